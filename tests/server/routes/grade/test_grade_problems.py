"""The routes under /problems, and the secrecy of secret cases."""
import re
import signal
import subprocess

import pytest

from support.grading import (
    COUNTDOWN, EXAMPLES, NEWER, SUM, pair, submit, sums, to_base64, verdicts, write_files)
from support import JERUD, ROOT, wait_until

FOLDER_VERDICTS = {"accepted": "accepted", "wrong_answer": "wrong_answer",
                   "run_time_error": "runtime_error", "time_limit_exceeded": "step_limit"}


def test_the_example_solutions_get_the_verdicts_of_their_folders(start_daemon):
    daemon = start_daemon("--problems", EXAMPLES)
    assert [problem["id"] for problem in daemon.get("/problems").json] == sorted(
        path.name for path in EXAMPLES.iterdir())
    scores = {}
    for path in EXAMPLES.glob("*/submissions/*/*"):
        result = daemon.post(f"/problems/{path.parents[2].name}/grade", path.read_bytes()).json
        assert result["verdict"] == FOLDER_VERDICTS[path.parent.name], path
        scores[path.stem] = result["score"]
    assert (scores["formula"], scores["recursion"], scores["square"]) == (100, 30, 0)


def test_the_guide_leads_to_the_verdicts_that_it_shows(start_daemon, tmp_path):
    blocks = re.findall(r"```\w+\n(.*?)```", (ROOT / "docs/problems.md").read_text(), re.DOTALL)
    writing, serving, asking, shown = blocks[:4]
    subprocess.run(["sh", "-ec", writing], cwd=tmp_path, check=True)
    daemon = start_daemon(*serving.split()[1:], cwd=tmp_path)
    asking = asking.replace("localhost:8080", daemon.url)
    assert subprocess.check_output(["sh", "-ec", asking], text=True) == shown


def test_a_problem_shows_its_statement_limits_and_samples(serve):
    daemon = serve(p=pair("sample/1", "1 2\n", "3\n") | pair("secret/1", "5 6\n", "11\n") | {
        "problem.yaml": NEWER + "name: {de: Summe, en: Sum}\nlanguages: [jeru, cpp]\n"
                                "limits: {time_limit: 0.5, memory: 8, output: 2, code: 1}",
        "statement/problem.de.md": "Addiere.\n", "statement/problem.en.md": "Add.\n"})
    summary = {"id": "p", "title": "Sum", "type": "pass-fail", "total": 2, "max_score": 2,
               "languages": ["jeru"], "max_source_bytes": 1024, "feedback": "costs",
               "judged_by": "comparison", "attempts_only": False, "opens": None, "closes": None,
               "version": daemon.get("/problems/p").json["version"],
               "limits": {"steps": 5_000_000, "memory_bytes": 8 << 20, "time_ms": 10000,
                          "output_bytes": 2 << 20, "stack_bytes": 1 << 20}}
    compare = {"mode": "tokens", "case_sensitive": False, "space_change_sensitive": False}
    assert daemon.get("/problems").json == [summary]
    assert daemon.get("/problems/p").json == summary | {
        "statement": "Add.\n", "statement_format": "markdown", "statement_language": "en",
        "statement_languages": ["en", "de"], "statement_pdf": None, "statement_files": [],
        "samples": [
            {"name": "sample/1", "stdin": "1 2\n", "expected_output": "3\n", "compare": compare}]}
    for fields in ({"source": SUM + " " * 1024}, {"language": "stare"}, {"limits": {}},
                   {"cases": []}, {"compare": {}}):
        response = daemon.post("/problems/p/grade", json={"source": SUM} | fields)
        assert (response.status, response.json["field"]) == (400, *fields)


def test_a_bare_program_names_its_language_in_the_query(serve):
    daemon = serve(p=pair("secret/1", "7\n", "7\n"))
    assert daemon.post("/problems/p/grade?language=starry", ",.").json["verdict"] == "accepted"
    assert daemon.post("/problems/p/grade?steps=9", SUM).json["field"] == "steps"


def test_an_unknown_problem_is_named(serve, daemon):
    served = serve(hello=sums(a="+"))
    for response in (served.get("/problems/helo"), served.post("/problems/helo/grade", SUM)):
        assert response.status == 404
        assert response.json["detail"] == 'there is no problem "helo"; did you mean "hello"?'
    assert daemon.get("/problems").json == []
    assert "--problems" in daemon.post("/problems/hello/grade", SUM).json["detail"]


def test_problems_need_a_token(serve, tmp_path):
    (tmp_path / "tokens").write_text("class 0123456789abcdef0123\n")
    daemon = serve("--token-file", tmp_path / "tokens", p=sums(a="+"))
    responses = [daemon.get("/problems"), daemon.get("/problems/p"), daemon.post("/grade", "{}"),
                 daemon.post("/problems/p/grade", SUM)]
    assert [response.status for response in responses] == [401] * 4
    assert submit(daemon.client(token="0123456789abcdef0123"), "p", SUM)["passed"] == 1


def test_a_missing_folder_is_a_bad_flag(tmp_path):
    ended = subprocess.run([JERUD, "--problems", tmp_path / "none"], capture_output=True, text=True)
    assert ended.returncode == 2 and "--problems" in ended.stderr


def test_the_folder_may_be_a_single_package(start_daemon):
    assert submit(start_daemon("--problems", f"{EXAMPLES}/sum/"), "sum", SUM)["passed"] == 5


TELLTALES = [
    ("jeru", "readline print", "wrong_answer"),
    ("jeru", "read", "wrong_answer"),
    ("jeru", "[ read 1 - ] word f f", "runtime_error"),
    ("jeru", "read [ print 1 ] while", "output_limit"),
    ("stalch", "read include", "runtime_error"),
    ("stackscript", "input 1\nprint 1\nsave 1 copy", "wrong_answer"),
]


@pytest.mark.parametrize("language, source, verdict", TELLTALES)
def test_nothing_of_a_secret_case_comes_back(serve, language, source, verdict):
    daemon = serve(p=pair("sample/1", "openinput\n", "openanswer\n")
                   | pair("secret/1", "hiddeninput\n", "hiddenanswer\n"))
    body = {"source": source, "language": language}
    as_json = daemon.post("/problems/p/grade", json=body)
    as_xml = daemon.post("/problems/p/grade", json=body, headers={"Accept": "application/xml"})
    sample, secret = as_json.json["cases"]
    assert verdicts(as_json.json) == [verdict] * 2 and "openinput" in str(sample)
    assert set(secret) == {"name", "verdict", "secret", "status", "steps", "memory_bytes",
                           "time_ms"}
    assert as_xml.text.partition('name="secret/1"')[2].split("\n")[1:3] == [
        f'      <failure message="{verdict}: the case is secret" type="{verdict}">'
        f"{verdict}: the case is secret</failure>", "    </testcase>"]
    shown = as_json.text + as_xml.text + daemon.get("/problems/p").text + daemon.log()
    assert "hidden" not in shown and to_base64("hidden") not in shown


def test_the_size_of_secret_output_does_not_show(serve):
    daemon = serve(p=pair("secret/1", "", "") | {"problem.yaml": "limits: {output: 16}"})
    result = submit(daemon, "p", '"x" 12000000 * print')
    assert (result["verdict"], result["truncated"]) == ("wrong_answer", False)


def test_sighup_reloads_and_a_grade_keeps_the_cases_it_began_with(serve, tmp_path):
    daemon = serve("--workers", 1, p={"jeru.yaml": "limits: {steps: 1e10}"}
                   | pair("secret/1", "200000000", "0") | pair("secret/2", "1", "0"))
    with daemon.connect().send_request("POST", "/problems/p/grade", COUNTDOWN) as connection:
        wait_until(lambda: daemon.metrics()["jerud_busy_workers"])
        write_files(tmp_path / "p", pair("secret/1", "1", "0") | pair("secret/2", "1", "9"))
        write_files(tmp_path / "q", sums(a="+") | {"problem.yaml": ""})
        daemon.process.send_signal(signal.SIGHUP)
        wait_until(lambda: daemon.get("/problems/q").status == 200)
        assert connection.response().json["verdict"] == "accepted"
    assert submit(daemon, "p", COUNTDOWN)["verdict"] == "wrong_answer"
