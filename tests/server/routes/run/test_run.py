"""POST /run: its fields, its limits and its refusals."""
from concurrent.futures import ThreadPoolExecutor

import pytest

from support import ENDLESS

BIG = {"type": "bigint", "value": "-" + "9" * 30}


def test_the_whole_answer(daemon):
    response = daemon.post("/run", json={"source": "2 3 + print"})
    assert response.headers["Content-Type"] == "application/json"
    result = response.json
    assert result.pop("memory_bytes") > 0 and result.pop("time_ms") >= 0
    assert result == {"status": "ok", "output": "5", "stack": [5], "stack_size": 1,
                      "stack_truncated": False, "steps": 4, "error": None}


def test_null_counts_as_absent(daemon):
    fields = dict.fromkeys(["language", "stdin", "stack", "files", "seed", "limits"])
    assert daemon.run("1", **fields)["stack"] == [1]
    assert daemon.run("1", language="JeRu", limits={"steps": None})["stack"] == [1]


def test_every_value_comes_back_as_it_went(daemon):
    stack = [0, -2**63, 2**63 - 1, BIG, 2.0, 0.1, 1e300, "", "a\0é😀",
             {"type": "bytes", "base64": "/w=="},
             *({"type": "float", "value": name} for name in ("inf", "-inf", "nan"))]
    assert repr(daemon.run("", stack=stack)["stack"]) == repr(stack)


def test_long_forms_of_plain_values_are_made_plain(daemon):
    stack = [{"type": "bigint", "value": "12"}, {"type": "bytes", "base64": "aGk="}]
    assert daemon.run("", stack=stack)["stack"] == [12, "hi"]


def test_output_that_is_not_utf8_also_comes_as_base64(daemon):
    result = daemon.run("readline print", stdin={"base64": "Yf9i"})
    assert (result["output"], result["output_base64"]) == ("a\ufffdb", "Yf9i")


def test_an_error_has_its_place_hint_and_trace(daemon):
    error = daemon.run("[ 1 prnt ] word f\n\"é\" f")["error"]
    assert (error["line"], error["column"]) == (1, 5) and "print" in error["hint"]
    assert error["trace"] == [{"name": "f", "line": 2, "column": 5}]
    assert daemon.run("[ 1")["error"]["incomplete"] is True


@pytest.mark.parametrize("source, limits, status", [
    ("[ 1 ] while", {"steps": 1000}, "step_limit"),
    ("[ f 1 ] word f f", {"memory_bytes": 1 << 20}, "memory_limit"),
    ("[ copy + 1 ] while", {"memory_bytes": 1 << 20}, "memory_limit"),
    ("[ print 1 ] while", {"output_bytes": 1001}, "output_limit"),
    ("[ 1 ] while", {"steps": 10**10, "time_ms": 50}, "time_limit"),
])
def test_each_limit_ends_in_its_status_with_the_output_so_far(daemon, source, limits, status):
    result = daemon.run('"so far" print ' + source, limits=limits)
    assert result["status"] == status
    assert result["output"].startswith("so far") and result["stack"] is not None
    assert str(list(limits.values())[-1]) in result["error"]["message"]


def test_the_ceilings_can_be_used_to_the_full(daemon):
    most = daemon.get("/limits").json["ceilings"]
    result = daemon.run('"x" 4096 * [ print 1 ] while', limits=most)
    assert (result["status"], len(result["output"])) == ("output_limit", most["output_bytes"])
    result = daemon.run("[ 1 1 ] while", limits=most)
    assert (result["status"], result["stack_truncated"]) == ("memory_limit", True)
    assert result["memory_bytes"] > most["memory_bytes"] / 2


@pytest.mark.parametrize("room, stack", [(0, []), (4, [30]), (6, [30]), (7, [20, 30])])
def test_a_large_stack_keeps_its_top(daemon, room, stack):
    result = daemon.run("10 20 30", limits={"stack_bytes": room})
    assert (result["stack"], result["stack_size"], result["stack_truncated"]) == (stack, 3, True)


def test_time_rises_with_steps_up_to_its_ceiling(start_daemon):
    daemon = start_daemon("--default-time-ms", 2, "--max-time-ms", 70)
    for steps, time in (2 * 10**9, "40"), (10**10, "70"):
        result = daemon.run(ENDLESS["source"], limits={"steps": steps})
        assert result["status"] == "time_limit" and time in result["error"]["message"]


def test_a_bare_program_takes_its_fields_from_the_query(daemon):
    query = {"stdin": "a\0 +é", "steps": "1e0", "seed": 1, "language": "jeru"}
    result = daemon.post("/run", "readline 2", query=query).json
    assert (result["status"], result["stack"]) == ("step_limit", ["a\0 +é"])


@pytest.mark.parametrize("content_type, query, is_json", [
    ("application/json", {}, True),
    ("Application/JSON; charset=UTF-8", {"language": "jeru"}, True),
    ("application/x-www-form-urlencoded", {}, True),
    (None, {"steps": 5}, True),
    (None, {"language": "jeru"}, False),
    ("text/plain", {}, False),
])
def test_json_is_told_from_a_program(daemon, content_type, query, is_json):
    headers = {"Content-Type": content_type} if content_type else {}
    result = daemon.post("/run", ' \n{"source": "1"}', headers=headers, query=query).json
    assert (result["status"] == "ok") == is_json


def test_fail_turns_a_failed_run_into_422(daemon):
    assert daemon.post("/run?fail=true", "1").status == 200
    assert daemon.post("/run?fail=false", "pop").status == 200
    response = daemon.post("/run?fail=true", "pop")
    assert (response.status, response.json["status"]) == (422, "runtime_error")


@pytest.mark.parametrize("fields, field, words", [
    ({"source": None}, "source", "required"),
    ({"source": 5}, "source", "not a number"),
    ({"source": {}}, "source.base64", "required"),
    ({"source": {"base64": "a?"}}, "source.base64", "character 2"),
    ({"stdn": ""}, "stdn", '"stdin"'),
    ({"language": "jru"}, "language", '"jeru"?'),
    ({"limits": []}, "limits", "an object"),
    ({"limits": {"step": 1}}, "limits.step", '"steps"'),
    ({"limits": {"steps": -1}}, "limits.steps", "negative"),
    ({"limits": {"steps": 1.5}}, "limits.steps", "whole"),
    ({"limits": {"steps": "5"}}, "limits.steps", "not a string"),
    ({"limits": {"steps": 10**10 + 1}}, "limits.steps", "10000000000"),
    ({"limits": {"memory_bytes": 1e30}}, "limits.memory_bytes", "268435456"),
    ({"seed": True}, "seed", "whole number"),
    ({"stack": {}}, "stack", "an array"),
    ({"stack": [1, True]}, "stack[1]", "Jeru does not have"),
    ({"stack": [None]}, "stack[0]", "Jeru does not have"),
    ({"stack": [[]], "language": "stalch"}, "stack[0]", "a list, which Stalch does not have"),
    ({"stack": [{"type": "elided"}]}, "stack[0]", "left out"),
    ({"stack": [{"type": "block"}]}, "stack[0]", "block"),
    ({"stack": [{"type": "bigint", "value": "1 2"}]}, "stack[0].value", "digits"),
    ({"stack": [{"type": "float", "value": "1"}]}, "stack[0].value", '"inf"'),
    ({"stack": [2**63]}, None, '{"type":"bigint"'),
    ({"files": {"a": 1}}, "files.a", "a string"),
    ({"files": {str(n): "" for n in range(1025)}}, "files", "1024"),
])
def test_a_wrong_field_is_named(daemon, fields, field, words):
    response = daemon.post("/run", json={"source": "1"} | fields)
    assert (response.status, response.headers["Content-Type"]) == (400, "application/problem+json")
    problem = response.json
    assert (problem["status"], problem.get("field")) == (400, field)
    assert words in problem["detail"]


@pytest.mark.parametrize("path, body, field, words", [
    ("/run", "", "source", "empty"),
    ("/run", '{"source": "1", "source": "2"}', "source", "repeated"),
    ("/run?stesp=1", "1", "stesp", '"steps"'),
    ("/run?steps=1&steps=1", "1", "steps", "repeated"),
    ("/run?steps=many", "1", "steps", "whole number"),
    ("/run?steps=" + "9" * 30, "1", "steps", "ceiling"),
    ("/run?fail=maybe", "1", "fail", "true or false"),
    ("/run?steps=1", '{"source": "1", "limits": {"steps": 2}}', "steps", "both"),
])
def test_a_wrong_query_or_body_is_named(daemon, path, body, field, words):
    problem = daemon.post(path, body).json
    assert (problem["status"], problem["field"]) == (400, field) and words in problem["detail"]


def test_broken_json_has_its_line_and_column(daemon):
    problem = daemon.post("/run", '{"source": "é",\n  "stdin" 1}').json
    assert (problem["status"], problem["line"], problem["column"]) == (400, 2, 11)
    assert "line 2, column 11" in problem["detail"]


def test_fifty_copies_at_once_give_one_answer(daemon):
    def run(_):
        result = daemon.run("0 [ 1 + copy 1333333 < ] while print", limits={"steps": 8_333_333})
        return result | {"time_ms": None}

    with ThreadPoolExecutor(50) as threads:
        first, *rest = threads.map(run, range(50))
    assert (first["status"], first["steps"]) == ("ok", 6_666_669)
    assert rest == [first] * 49
