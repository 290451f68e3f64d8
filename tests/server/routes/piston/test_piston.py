import json
import random

import pytest

from support.compat import CHATTER, HOARD, SPIN, ask_peer, encoded
from support import wait_until


def request(source="1", **fields):
    return {"language": "jeru", "version": "*", "files": [{"content": source}]} | fields


def execute(client, *source, **fields):
    return client.post("/api/v2/execute", json=request(*source, **fields))


def run(client, *source, **fields):
    response = execute(client, *source, **fields)
    assert response.status == 200, response
    return response.json["run"]


def test_runtimes_and_packages(daemon):
    runtimes = daemon.get("/api/v2/runtimes/").json
    assert runtimes[0] == {"language": "jeru", "version": "0.1.0", "aliases": []}
    assert runtimes[3] == {"language": "starry", "version": "1.0.0", "aliases": ["sta"]}
    assert daemon.get("/api/v2/packages").json == [
        {"language": each["language"], "language_version": each["version"], "installed": True}
        for each in runtimes]


def test_the_whole_answer(daemon):
    answer = execute(daemon, '"é" print', args=["a", "b"], unknown=1).json
    assert answer["run"].pop("memory") > 0 and answer["run"].pop("wall_time") > 0
    assert answer == {"language": "jeru", "version": "0.1.0", "run": {
        "stdout": "é", "stderr": "", "output": "é", "code": 0, "signal": None, "status": None,
        "message": None, "cpu_time": 1}}


def test_an_alias_is_answered_with_the_name(daemon):
    answer = execute(daemon, "", language="sta", version="1.x").json
    assert (answer["language"], answer["version"]) == ("starry", "1.0.0")


@pytest.mark.parametrize("declared", [None, "text/plain;charset=UTF-8", "image/png",
                                      "application/x-www-form-urlencoded"])
def test_the_body_is_json_whatever_it_declares(daemon, declared):
    response = daemon.post("/api/v2/execute", json.dumps(request("7 print")),
                           headers={"Content-Type": declared} if declared else {})
    assert response.json["run"]["stdout"] == "7"


@pytest.mark.parametrize("given, seen", [(None, "\n"), ("", "\n"), ("ab", "ab\n"), ("a\n", "a\n")])
def test_input_ends_in_a_newline(daemon, given, seen):
    echo = " , ." * len(seen) + " ,."
    wanted = daemon.run(echo, language="starry", stdin=seen)["output"]
    assert wanted.startswith(seen)
    assert run(daemon, echo, language="starry", stdin=given)["stdout"] == wanted


@pytest.mark.parametrize("source, fields, ending, words", [
    ('"so far" print pop pop', {}, ("RE", 1, None, "Exited with error status 1"), "'pop' needs"),
    ('"open', {}, ("RE", 1, None, "Exited with error status 1"), "file0.code:1:1: error: "),
    (SPIN, {"run_cpu_time": 2}, ("TO", None, "SIGKILL", "Time limit exceeded"), " 20000 steps"),
    (SPIN, {"run_timeout": 50, "run_cpu_time": 1000000},
     ("TO", None, "SIGKILL", "Time limit exceeded (wall clock)"), "time_ms"),
    (CHATTER, {}, ("OL", None, "SIGKILL", "stdout length exceeded"), "output_bytes"),
    (HOARD, {"run_memory_limit": 100000},
     ("RE", 137, None, "the program reached its limit of 100000 memory_bytes"), "memory_bytes"),
])
def test_endings(daemon, source, fields, ending, words):
    stage = run(daemon, source, **fields)
    assert (stage["status"], stage["code"], stage["signal"], stage["message"]) == ending
    assert words in stage["stderr"] and stage["output"] == stage["stdout"] + stage["stderr"]


@pytest.mark.parametrize("asked, milliseconds", [(-1, 10000), (0, 10000), (1.5, 2)])
def test_cpu_time_is_steps_at_a_fixed_rate(daemon, asked, milliseconds):
    assert run(daemon, SPIN, run_cpu_time=asked, run_timeout=60000)["cpu_time"] == milliseconds


def test_the_operators_lower_limits_hold(start_daemon):
    daemon = start_daemon("--max-steps", 50000, "--max-time-ms", 5000)
    assert run(daemon, SPIN, compile_timeout=10000, compile_cpu_time=10000)["cpu_time"] == 5
    assert execute(daemon, run_cpu_time=6).json == {
        "message": "run_cpu_time cannot exceed the configured limit of 5"}


def test_the_first_text_file_is_the_program_and_the_rest_lie_beside_it(daemon):
    files = [{"name": "lib/a", "content": encoded("push 1 1\n"), "encoding": "base64"},
             {"content": "include lib/a\ninclude file2.code\ninclude c\nprntraw 1\n"},
             {"name": "", "content": b"push 1 2\n".hex(), "encoding": "hex"},
             {"name": "c", "content": "push 1 0\n"},
             {"name": "c", "content": "push 1 3\n", "encoding": "utf8"}]
    assert run(daemon, language="stackscript", files=files)["output"] == "1 2 3\n"


@pytest.mark.parametrize("named, included", [
    ("./lib.s", "lib.s"), ("./lib.s", "./lib.s"), ("lib.s", "./lib.s"), ("/a//b/../c", "a/./c")])
def test_names_are_paths(daemon, named, included):
    files = [{"content": f'"{included}" include _'}, {"name": named, "content": "7"}]
    assert run(daemon, language="stalch", files=files)["output"] == "7\n"


@pytest.mark.parametrize("encoding", ["utf-8", "UTF8", "ascii", "", False])
def test_any_file_that_is_not_base64_or_hex_is_text(daemon, encoding):
    files = [{"content": encoded("0 print"), "encoding": "Base64"},
             {"content": "1 print", "encoding": encoding}, {"content": "2 print"}]
    assert run(daemon, files=files)["stdout"] == "1"


def test_a_cpu_limit_that_is_not_set_follows_a_longer_timeout(daemon):
    assert run(daemon, "10000000 [ 1 - copy ] while print", run_timeout=15000)["stdout"] == "0"
    assert run(daemon, SPIN, run_timeout=4000)["cpu_time"] == 4000
    assert run(daemon, SPIN, run_timeout=15000, run_cpu_time=7)["cpu_time"] == 7
    assert run(daemon, SPIN, run_timeout=2900)["cpu_time"] == 3000


@pytest.mark.parametrize("nothing", ["", False])
def test_what_javascript_takes_for_false_is_not_set(daemon, nothing):
    limits = {f"{stage}_{name}": nothing for stage in ("run", "compile")
              for name in ("timeout", "cpu_time", "memory_limit")}
    stage = run(daemon, files=[{"content": SPIN, "name": nothing}], stdin=nothing, **limits)
    assert stage["cpu_time"] == 3000 and stage["stderr"].startswith("file0.code:")


def test_any_memory_limit_is_held_to_the_ceiling(start_daemon):
    daemon = start_daemon("--max-memory-bytes", 3_000_000)
    stage = run(daemon, HOARD, compile_memory_limit=512_000_000, run_memory_limit=1e30)
    assert stage["message"] == "the program reached its limit of 3000000 memory_bytes"


def test_half_a_surrogate_pair_is_the_replacement_character(daemon):
    choose = random.Random(2).choices
    pieces = ["\ud83d", "\ude00", "\udbff", "\\", "\\ud83d", "\ud7ff", "a"]
    for _ in range(60):
        text = "".join(choose(pieces, k=6))
        wanted = text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
        assert run(daemon, "readline print", stdin=text)["stdout"] == wanted


def test_a_base_url_may_end_in_a_slash(daemon):
    assert daemon.post("//api/v2//execute/", json=request("7 print")).json["run"]["stdout"] == "7"


def test_the_operator_sets_the_rate_of_steps(start_daemon):
    daemon = start_daemon("--steps-per-second", 2500, "--max-steps", 10_000)
    stage = run(daemon, SPIN, run_cpu_time=1000, compile_cpu_time=10000)
    assert stage["cpu_time"] == 1000 and " 2500 steps" in stage["stderr"]
    assert " 7500 steps" in run(daemon, SPIN)["stderr"]
    assert run(daemon, SPIN, run_timeout=9000)["cpu_time"] == 4000
    assert execute(daemon, run_cpu_time=4001).json["message"].endswith("limit of 4000")


@pytest.mark.parametrize("fields, message", [
    ({"language": "", "version": None}, "language is required as a string"),
    ({"version": 1, "files": None}, "version is required as a string"),
    ({"files": {}, "language": "x"}, "files is required as an array"),
    ({"files": [{"content": ""}, None]}, "files[1].content is required as a string"),
    ({"language": "JERU"}, "JERU-* runtime is unknown"),
    ({"version": "latest", "files": []}, "jeru-latest runtime is unknown"),
    ({"files": []}, "files must include at least one utf8 encoded file"),
    ({"files": [{"content": "", "encoding": "hex"}]},
     "files must include at least one utf8 encoded file"),
    ({"compile_timeout": "1", "run_timeout": "1"},
     "If specified, compile_timeout must be a number"),
    ({"run_timeout": 60001}, "run_timeout cannot exceed the configured limit of 60000"),
    ({"compile_timeout": 1e9}, "compile_timeout cannot exceed the configured limit of 60000"),
    ({"run_memory_limit": -2, "run_timeout": 1e9}, "run_memory_limit must be non-negative"),
    ({"stdin": 5}, "stdin must be a string, not a number"),
    ({"files": [{"content": "", "name": "a/../../b"}]},
     "files[0].name leads out of the job's folder"),
    ({"files": [{"content": "", "name": "n" * 256}]}, "files[0].name may be at most 255 bytes"),
    ({"files": [{"content": "abc", "encoding": "hex"}]},
     "files[0].content is not hex: it breaks at character 4"),
    ({"files": [{"content": ""}] * 1026}, "files may hold the program and at most 1024 more"),
])
def test_refusals(daemon, fields, message):
    response = execute(daemon, **fields)
    assert (response.status, response.json) == (400, {"message": message})


def test_the_servers_own_refusals_have_a_message(start_daemon, tmp_path):
    (tmp_path / "tokens").write_text("bot sesame\n")
    daemon = start_daemon("--token-file", tmp_path / "tokens", "--rate-limit", 2)
    assert daemon.get("/api/v2/runtimes").status == 200
    bare = {"Authorization": "sesame"}
    responses = [execute(daemon), daemon.get("/api/v2/execute"),
                 daemon.post("/api/v2/execute", "{", headers=bare),
                 daemon.post("/api/v2/execute", "[]", headers=bare),
                 execute(daemon.client(token="sesame"))]
    assert [each.status for each in responses] == [401, 405, 400, 400, 429]
    assert all(list(each.json) == ["message"] for each in responses)


def test_a_client_who_leaves_frees_the_worker(start_daemon):
    daemon = start_daemon("--workers", 1)
    with daemon.connect() as connection:
        connection.send_request("POST", "/api/v2/execute", json=request(SPIN, run_cpu_time=1e6))
        wait_until(lambda: daemon.metrics()["jerud_busy_workers"])
    wait_until(lambda: daemon.metrics()["jerud_cancelled_runs_total"])


def random_range(choose):
    def version():
        parts = [choose("0001133") for _ in range(choose([0, 1, 2, 2, 3, 3, 3]))]
        if len(parts) == 3:
            return choose(["", "", "v"]) + ".".join(parts) + choose(["", "", "", "-rc.1", "+b2"])
        return ".".join(parts + [choose("xX*")] * choose([not parts, 1]))

    def alternative():
        signs = ["", "=", "<", "<=", ">", ">=", ">= ", "^", "~", "~>"]
        if choose(range(6)) == 0:
            return f"{version()} - {version()}"
        return " ".join(choose(signs) + version() for _ in range(choose([1, 1, 2])))

    return choose([" || ", "||"]).join(alternative() for _ in range(choose([1, 1, 2])))


def test_ranges_are_read_as_npm_reads_them(daemon):
    choose = random.Random(9).choice
    odd = ["latest", "1.2.3.4", "01.0.0", "1 |", "1 ||", " ", ">", "1.0.0-", "1 -", "1,2", "9" * 30]
    ranges = odd * 3 + [random_range(choose) for _ in range(900)]
    runtimes = daemon.get("/api/v2/runtimes").json
    cases = [(runtimes[number % 3], text) for number, text in enumerate(ranges)]
    wanted = ask_peer("semver", pairs=[(runtime["version"], text) for runtime, text in cases])
    assert 200 < sum(wanted) < 700
    assert [(runtime["version"], text) for (runtime, text), is_met in zip(cases, wanted)
            if (execute(daemon, "", language=runtime["language"], version=text).status == 200)
            != is_met] == []
