"""Clients from npm, as they were published."""
from support.compat import IDS, SPIN, ask_peer, greeting


def test_piston_client(daemon):
    runs = [[language, greeting(language)[0]] for language in IDS] + [
        ["jeru", "read read + print", {"stdin": "20 22"}], ["jeru", "pop"], ["cobol", "1"]]
    answer = ask_peer("piston", url=daemon.url, runs=runs)
    assert [runtime["language"] for runtime in answer["runtimes"]] == list(IDS)
    *greetings, total, failure, unknown = answer["results"]
    assert [each["run"]["stdout"] for each in greetings] == [greeting(name)[1] for name in IDS]
    assert (total["run"]["output"], total["run"]["code"]) == ("42", 0)
    assert failure["run"]["code"] == 1 and "'pop' needs" in failure["run"]["stderr"]
    assert unknown == {"message": "version is required as a string"}


def test_judge0_client(judge0):
    runs = [{"language": number, "code": greeting(name)[0]} for name, number in IDS.items()] + [
        {"language": 1001, "code": "readline print", "stdin": "żółw"},
        {"language": 1001, "code": '"open'}, {"language": 1001, "code": SPIN, "timeout": 0.1}]
    answer = ask_peer("judge0", url=judge0.url, runs=runs)
    assert answer["healthy"] and [each["id"] for each in answer["languages"]] == [*IDS.values()]
    *greetings, echo, broken, slow = answer["results"]
    assert [each["output"] for each in greetings] == [greeting(name)[1] for name in IDS]
    assert (echo["success"], echo["output"]) == (True, "żółw")
    assert broken["error"].startswith("Compilation Error:\nscript.jeru:1:1: error: ")
    assert (slow["status"], slow["executionTime"]) == ("Time Limit Exceeded", 0.1)
