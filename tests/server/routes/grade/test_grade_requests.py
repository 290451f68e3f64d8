"""POST /grade: its fields, its verdicts, its refusals and its JUnit."""
import xml.etree.ElementTree as ElementTree

import pytest

from support.grading import COUNTDOWN, FOREVER, SUM, grade, printing, timeless, verdicts

XML = {"Accept": "application/xml"}
RIGHT = {"stdin": "2 3", "expected_output": "5\n"}
WRONG = {"stdin": "2 2", "expected_output": "5\n"}
BROKEN = {"stdin": "2 x", "expected_output": "5\n"}


def test_a_case_has_the_fields_of_a_run(daemon):
    result = grade(daemon, SUM, [RIGHT | {"name": "small"},
                                 {"stack": [9], "stdin": "1 1", "expected_stack": [9, 2]}])
    cases = timeless(result)["cases"]
    assert result | {"cases": None} == {
        "verdict": "accepted", "passed": 2, "total": 2, "score": 2, "max_score": 2, "steps": 8,
        "truncated": False, "work_limit_reached": False, "cases": None}
    alone = daemon.run(SUM, stdin="2 3")
    del alone["time_ms"]
    assert cases[0] == alone | {"name": "small", "verdict": "accepted", "score": 1, "max_score": 1}
    assert cases[1]["name"] == "case 2"


def test_every_language_is_graded(daemon):
    for language in daemon.get("/languages").json:
        fields = {"language": language["language"], "seed": 7}
        alone = daemon.run(language["example"], **fields)
        cases = [{"expected_output": alone["output"], "expected_stack": alone["stack"]},
                 {"expected_output": alone["output"] + "!", "expected_stack": alone["stack"]},
                 {"expected_output": alone["output"], "expected_stack": alone["stack"] + [1]}]
        result = grade(daemon, language["example"], cases, **fields)
        assert verdicts(result) == ["accepted", "wrong_answer", "wrong_answer"]


def test_every_case_gets_the_files(daemon):
    result = grade(daemon, "include lib", [{"expected_stack": [4]}] * 2, language="stackscript",
                   files={"lib": "push 1 4"})
    assert result["passed"] == 2


def test_points_add_up_and_the_first_failure_is_the_verdict(daemon):
    result = grade(daemon, SUM, [RIGHT | {"points": 0.1}, BROKEN | {"points": 5},
                                 WRONG | {"points": 0}, RIGHT | {"points": 0.2}])
    assert verdicts(result) == ["accepted", "runtime_error", "wrong_answer", "accepted"]
    assert (result["verdict"], result["score"], result["max_score"]) == ("runtime_error", 0.3, 5.3)


def test_a_failed_run_is_not_saved_by_the_right_output(daemon):
    assert grade(daemon, "5 print +", [RIGHT])["verdict"] == "runtime_error"
    assert grade(daemon, "[", [{"expected_output": ""}])["verdict"] == "syntax_error"


def test_a_case_overrides_only_the_limits_that_it_names(daemon):
    case = {"expected_output": ""}
    result = grade(daemon, '"ab" [ copy + "." print pop 1 ] while', [
        case, case | {"limits": {"steps": 10000}}, case | {"limits": {"output_bytes": 2}},
    ], limits={"steps": 50, "memory_bytes": 100000})
    assert verdicts(result) == ["step_limit", "memory_limit", "output_limit"]


def test_stop_on_failure_goes_by_case_order(start_daemon):
    daemon = start_daemon("--workers", 3)
    cases = [{"stdin": "20000000", "expected_output": "0"}, {"stdin": "1", "expected_output": "1"},
             {"stdin": "x", "expected_output": "0"}] + [{"stdin": "0", "expected_output": "0"}] * 50
    result = grade(daemon, COUNTDOWN, cases, stop_on_failure=True, limits={"steps": 10**10})
    assert verdicts(result) == ["accepted", "wrong_answer"] + ["skipped"] * 51
    assert result["cases"][2] == {"name": "case 3", "verdict": "skipped", "score": 0,
                                  "max_score": 1, "reason": "stop_on_failure"}
    assert result["steps"] == sum(case["steps"] for case in result["cases"][:2])
    assert daemon.metrics()["jerud_busy_workers"] == 0


def test_a_light_case_after_a_heavy_one_costs_what_it_does_alone(start_daemon):
    daemon = start_daemon("--workers", 1)
    source = 'read "x" * pop'
    light, heavy = ({"stdin": size, "expected_stack": []} for size in ("3", "30000000"))
    both = grade(daemon, source, [heavy, light])["cases"]
    alone = daemon.run(source, stdin="3")
    assert both[0]["memory_bytes"] > 30_000_000 and both[0]["steps"] > alone["steps"]
    assert (both[1]["steps"], both[1]["memory_bytes"]) == (alone["steps"], alone["memory_bytes"])


def test_a_thousand_cases_are_graded_whole(daemon):
    cases = [{"stdin": f"{n} {n}", "expected_output": str(2 * n)} for n in range(1000)]
    result = grade(daemon, SUM, cases)
    assert (result["passed"], result["truncated"]) == (1000, False)
    assert [case["output"] for case in result["cases"]] == [str(2 * n) for n in range(1000)]


@pytest.mark.parametrize("fields, field, hint", [
    ({"cases": [RIGHT, {"stdin": "1"}]}, "cases[1]", "expected_output or expected_stack"),
    ({"cases": [{"expected_output": None}]}, "cases[0]", "expects nothing"),
    ({"cases": [None]}, "cases[0]", "object"),
    ({"cases": None}, "cases", "required"),
    ({"cases": []}, "cases", "1 to 1000"),
    ({"cases": [RIGHT] * 1001}, "cases", "1 to 1000"),
    ({"source": None}, "source", "required"),
    ({"stdin": "1"}, "stdin", "unknown"),
    ({"cases": [{"expected_ouput": "1"}]}, "cases[0].expected_ouput", '"expected_output"'),
    ({"cases": [{"expected_output": 5}]}, "cases[0].expected_output", "string"),
    ({"cases": [{"expected_stack": 5}]}, "cases[0].expected_stack", "array"),
    ({"cases": [{"expected_stack": [1, True]}]}, "cases[0].expected_stack[1]", "Jeru"),
    ({"cases": [RIGHT | {"points": -1}]}, "cases[0].points", "negative"),
    ({"cases": [RIGHT | {"points": 1e300}]}, "cases[0].points", "at most"),
    ({"cases": [RIGHT | {"name": "n" * 257}]}, "cases[0].name", "256"),
    ({"cases": [RIGHT | {"limits": {"steps": 1e11}}]}, "cases[0].limits.steps", "ceiling"),
    ({"stop_on_failure": "yes"}, "stop_on_failure", "true or false"),
    ({"compare": "tokens"}, "compare", "object"),
    ({"compare": {"mode": "fuzzy"}}, "compare.mode", '"tokens"'),
    ({"compare": {"mode": "tokens", "tolerance": 1}}, "compare.tolerance", "unknown"),
    ({"compare": {"case_sensitive": False}}, "compare.case_sensitive", "tokens"),
    ({"compare": {"mode": "exact", "float_tolerance": 1}}, "compare.float_tolerance", "tokens"),
    ({"compare": {"mode": "tokens", "float_absolute_tolerance": -1}},
     "compare.float_absolute_tolerance", "negative"),
    ({"compare": {"mode": "tokens", "float_relative_tolerance": "1e-6"}},
     "compare.float_relative_tolerance", "number"),
    ({"compare": {"mode": "tokens", "float_tolerance": 1, "float_relative_tolerance": 1}},
     "compare.float_tolerance", "both"),
])
def test_a_refusal_names_the_field(daemon, fields, field, hint):
    response = daemon.post("/grade", json={"source": SUM, "cases": [RIGHT]} | fields)
    assert (response.status, response.json["field"]) == (400, field)
    assert field in response.json["detail"] and hint in response.json["detail"]


def test_a_bare_program_is_refused(daemon):
    response = daemon.post("/grade", SUM)
    assert response.status == 400 and "cases" in response.json["detail"]


def test_a_stack_too_large_to_compare_is_refused(start_daemon):
    daemon = start_daemon("--max-stack-bytes", 100)
    response = daemon.post("/grade", json={"source": "", "cases": [{"expected_stack": [1] * 99}]})
    assert (response.status, response.json["field"]) == (400, "cases[0].expected_stack")


@pytest.mark.parametrize("case, status", [(RIGHT, 200), (WRONG, 422)])
@pytest.mark.parametrize("headers", [{}, XML])
def test_fail_turns_a_rejection_into_422(daemon, case, status, headers):
    body = {"source": SUM, "cases": [case]}
    assert daemon.post("/grade?fail=true", json=body, headers=headers).status == status


@pytest.mark.parametrize("accept, kind", [
    ("application/xml", "xml"), ("TEXT/XML; charset=utf-8", "xml"), ("application/xml, */*", "xml"),
    ("application/json;q=0.5, application/xml", "xml"), ("*/*", "json"), ("text/html", "json"),
    ("application/xml;q=0", "json"), ("application/json, application/xml", "json"),
    ("application/xml; q=0.5, */*", "json"),
])
def test_accept_chooses_the_format(daemon, accept, kind):
    body = {"source": SUM, "cases": [RIGHT]}
    response = daemon.post("/grade", json=body, headers={"Accept": accept})
    assert response.headers.get_content_type() == f"application/{kind}"


def junit(daemon, source, cases, **fields):
    response = daemon.post("/grade", json={"source": source, "cases": cases} | fields, headers=XML)
    return ElementTree.fromstring(response.body).find("testsuite")


def test_junit_tells_each_outcome(daemon):
    suite = junit(daemon, SUM, [RIGHT, WRONG, BROKEN])
    assert [suite.get(key) for key in ("tests", "failures", "errors", "skipped")] == list("3200")
    right, wrong, broken = (case.find("failure") for case in suite.iter("testcase"))
    assert right is None
    assert wrong.get("type") == "wrong_answer" and "expected: 5\nactual:   4" in wrong.text
    assert broken.get("type") == "runtime_error" and "line 1, column 11" in broken.text
    suite = junit(daemon, SUM, [WRONG, RIGHT], stop_on_failure=True)
    assert suite.get("skipped") == "1" and suite.find("testcase[2]/skipped") is not None


def test_junit_keeps_output_and_names_as_text(daemon):
    markup = '</system-out><failure/>]]>&amp;"\r\n\té'
    cases = [printing(markup.encode() + b"\0\x1b\xff\xef\xbf\xbe", "") | {"name": markup + "\1"},
             printing(bytes(range(256)), bytes(range(256)))]
    first, second = junit(daemon, "print", cases).iter("testcase")
    assert first.get("name") == markup + "\\x01"
    assert first.find("system-out").text == markup + "\\x00\\x1B\\xFF\\uFFFE"
    assert [child.tag for child in second] == ["system-out"]


def test_junit_does_not_pass_a_grade_that_was_cut_short(start_daemon):
    daemon = start_daemon("--max-grade-work", 1)
    suite = junit(daemon, SUM, [RIGHT, RIGHT])
    assert (suite.get("errors"), suite.get("skipped")) == ("1", "0")


def test_a_case_that_runs_out_of_time_is_charged_that_time(start_daemon):
    daemon = start_daemon("--max-grade-work", 500_000)
    result = grade(daemon, FOREVER, [RIGHT] * 5, limits={"steps": 10**10, "time_ms": 20})
    assert verdicts(result) == ["time_limit"] * 3 + ["skipped"] * 2
