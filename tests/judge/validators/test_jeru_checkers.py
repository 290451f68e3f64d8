"""Checkers and interactors in Jeru, in a request and in a package."""
from concurrent.futures import ThreadPoolExecutor
from xml.etree import ElementTree

import pytest

from support import wait_until
from support.grading import (
    ADDS_UP, BISECTS, FOREVER, HIDES, NEWER, grade, pair, submit, timeless, verdicts)

SPLITS = 'use std read 1 - say 1 say'
BOTH = pair("sample/1", "5\n", "") | pair("secret/1", "77\n", "")


def judged(daemon, role, judge, source, case=None, **fields):
    return grade(daemon, source, [case or {}], **{role: {"source": judge} | fields})["cases"][0]


def test_a_checker_accepts_any_right_answer_and_explains_a_wrong_one(daemon):
    cases = [{"stdin": str(number)} for number in range(2, 40)]
    assert grade(daemon, SPLITS, cases, checker={"source": ADDS_UP})["passed"] == len(cases)
    answer = grade(daemon, '"1 2" print', cases, checker={"source": ADDS_UP})
    assert [case["name"] for case in answer["cases"] if "message" not in case] == ["case 2"]
    first = answer["cases"][0]
    assert (first["verdict"], first["message"]) == ("wrong_answer", "they do not add up")
    assert first["output"] == "1 2" and "diff" not in first


def test_a_checker_starts_with_both_texts_byte_for_byte(daemon):
    case = {"stdin": {"base64": "/wA="}, "expected_output": " é\n"}
    shows = 'use std ( given answer ) { given len answer readall } fail'
    assert judged(daemon, "checker", shows, "7 print", case)["message"] == r'{ 2 " é\n" "7" }'


@pytest.mark.parametrize("role", ["checker", "interactor"])
@pytest.mark.parametrize("judge, limits, status", [
    ("pop pop pop", {}, "runtime_error"), ("[", {}, "syntax_error"),
    (FOREVER, {"steps": 1000}, "step_limit"),
    ('[ "x" print ] while', {"output_bytes": 100}, "output_limit"),
    ('"x" [ copy + 1 ] while', {"memory_bytes": 1 << 20}, "memory_limit")])
def test_any_other_ending_is_a_judge_error(daemon, role, judge, limits, status):
    case = judged(daemon, role, judge, "1 print", limits=limits)
    assert (case["verdict"], case["status"]) == ("judge_error", "ok")
    assert case["message"].startswith(f"the {role} ended with {status}")


def test_the_solvers_limits_are_not_the_checkers_and_its_failure_needs_no_checker(daemon):
    slow = {"source": "use std 100000 [ ] times"}
    answer = grade(daemon, "read [ 1 - copy ] while", [{"stdin": "1"}, {"stdin": "99"}, {}],
                   limits={"steps": 20}, checker=slow)
    assert verdicts(answer) == ["accepted", "step_limit", "runtime_error"]


def test_a_judge_error_is_logged_once_and_is_an_error_in_junit(serve):
    daemon = serve(p=BOTH | {"checker.jeru": "use std pop readall get"})
    response = daemon.post("/problems/p/grade", json={"source": '"private" print'},
                           headers={"Accept": "application/xml"})
    assert ElementTree.fromstring(response.body).get("errors") == "2"
    wait_until(lambda: '"result":"judge_error"' in daemon.log())
    (line,) = [record for record in daemon.log_records() if record["level"] == "error"]
    assert "judge_error in problem p" in line["message"] and "private" not in line["message"]


@pytest.mark.parametrize("left, verdict, score", [
    ("2.5", "accepted", 2.5), ("0", "accepted", 0), ("", "accepted", 4), ("{ 1 }", "accepted", 4),
    ("5", "judge_error", 0), ("-1", "judge_error", 0), ("-1 sqrt", "judge_error", 0)])
def test_a_number_on_top_is_the_score_where_there_are_points(daemon, left, verdict, score):
    case = judged(daemon, "checker", "use std " + left, "", {"points": 4})
    assert (case["verdict"], case["score"]) == (verdict, score)
    assert judged(daemon, "checker", "use std " + left, "")["score"] == 1


def test_scores_follow_the_rules_of_each_format(serve):
    files = BOTH | pair("secret/2", "", "") | {"checker.jeru": "read"}
    daemon = serve(new=files | {"problem.yaml": NEWER + "type: scoring"}, plain=files, old=files | {
        "problem.yaml": "type: scoring\nvalidation: custom score",
        "data/testdata.yaml": "grader_flags: ignore_sample\nrange: 0 200"})
    outcomes = [(answer["verdict"], answer["score"], answer["max_score"])
                for problem in ("new", "old", "plain") for given in (20, 60)
                for answer in [submit(daemon, problem, f"{given} print")]]
    assert outcomes == [("accepted", 40, 100), ("judge_error", 0, 100), ("accepted", 40, 200),
                        ("accepted", 120, 200), ("accepted", 3, 3), ("accepted", 3, 3)]


def test_an_interactor_talks_with_the_solver(daemon):
    case = judged(daemon, "interactor", HIDES, BISECTS, {"stdin": "250"})
    assert (case["verdict"], case["output"]) == ("accepted", "500\n250\n")
    assert [(remark["from"], remark["text"]) for remark in case["dialogue"]] == [
        ("solver", "500\n"), ("interactor", "<\n"), ("solver", "250\n"), ("interactor", "=\n")]


@pytest.mark.parametrize("source, verdict, message", [
    ("use std [ 1 ] [ 1 say read pop ] loop", "wrong_answer", "too many guesses"),
    ("read", "wrong_answer", "both waiting"),
    ("250 print read", "wrong_answer", "both waiting"),
    ("", "wrong_answer", "no number"),
    ('use std "x" say pop', "wrong_answer", "no number"),
    ("use std 1 say read pop pop", "runtime_error", ""),
    ("use std 250 say read pop pop", "runtime_error", ""),
    ("[", "syntax_error", ""), (FOREVER, "step_limit", ""),
    ("use std 250 say readall pop", "accepted", "")])
def test_whoever_goes_wrong_first_decides(daemon, source, verdict, message):
    case = judged(daemon, "interactor", HIDES, source, {"stdin": "250", "limits": {"steps": 9999}})
    assert case["verdict"] == verdict and message in case.get("message", "")


def test_a_dialogue_is_the_same_under_any_load_and_is_bounded(start_daemon):
    daemon = start_daemon("--workers", 1)
    chatter = "use std 0 600 [ say 200 [ ] times read pop ] for"

    def talk(_):
        return timeless(grade(daemon, chatter, [{}] * 2, interactor={"source": chatter}))
    with ThreadPoolExecutor(4) as pool:
        first, *others = pool.map(talk, range(4))
    assert first["verdict"] == "accepted" and others == [first] * 3
    assert first["cases"][0]["dialogue_truncated"] and 100 < len(first["cases"][0]["dialogue"])


def test_a_package_shows_messages_and_dialogues_only_of_samples(serve):
    daemon = serve(sums=BOTH | {"checker.jeru": ADDS_UP, "output_validators/v.cc": "broken"},
                   talk=BOTH | {"interactor.jeru": HIDES})
    assert [problem["judged_by"] for problem in daemon.get("/problems").json] == [
        "checker", "interactor"]
    for problem, right in ("sums", SPLITS), ("talk", BISECTS):
        assert submit(daemon, problem, right)["verdict"] == "accepted"
        sample, secret = submit(daemon, problem, "use std 1 say 1 say")["cases"]
        assert sample["message"] and secret["verdict"] == "wrong_answer"
        assert not {"message", "dialogue", "output"} & set(secret)


def test_a_package_may_limit_its_checker(serve):
    daemon = serve(p=BOTH | {"checker.jeru": ADDS_UP, "jeru.yaml": "limits: {checker_steps: 3}"})
    assert "step_limit" in submit(daemon, "p", SPLITS)["cases"][0]["message"]


@pytest.mark.parametrize("fields, field", [
    ({"checker": "pop"}, "checker"), ({"checker": {}}, "checker.source"),
    ({"interactor": {"source": "", "language": "stare"}}, "interactor.language"),
    ({"checker": {"source": ""}, "interactor": {"source": ""}}, "checker"),
    ({"checker": {"source": ""}, "compare": {}}, "compare"),
    ({"checker": {"source": "", "limits": {"steps": 1e15}}}, "checker.limits.steps")])
def test_a_wrong_request_names_its_field(daemon, fields, field):
    response = daemon.post("/grade", json={"source": "", "cases": [{}]} | fields)
    assert (response.status, response.json["field"]) == (400, field)
