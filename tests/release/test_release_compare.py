"""What counts as breaking a recorded answer, and what does not."""
import pytest

from release_compare import breaks
from release_formats import read_flags, read_metrics
from release_promise import promise

ANSWER = {"steps": 4, "stack": [1, 0.0], "time_ms": 0.5, "memory_bytes": 9, "signal": None,
          "error": {"message": "no", "line": 1}, "limits": {"memory_bytes": 64},
          "languages": ["jeru", "stare"]}


def broken_places(body):
    return [line.split(":")[0].removeprefix("answer.body.")
            for line in breaks(promise({}, {"body": ANSWER}), {"body": body})]


@pytest.mark.parametrize("change", [
    {}, {"new": 1}, {"time_ms": 3}, {"memory_bytes": 10},
    {"error": {"message": "other words", "line": 1, "hint": "new"}},
    {"languages": ["stare", "forth", "jeru"]},
])
def test_is_no_break(change):
    assert broken_places(ANSWER | change) == []


@pytest.mark.parametrize("change, place", [
    ({"steps": 5}, "steps"), ({"steps": 4.0}, "steps"), ({"steps": "4"}, "steps"),
    ({"stack": [True, 0.0]}, "stack[0]"), ({"stack": [1, -0.0]}, "stack[1]"),
    ({"stack": [1]}, "stack"), ({"stack": [1, 0.0, 2]}, "stack"),
    ({"time_ms": "0.5"}, "time_ms"), ({"time_ms": None}, "time_ms"), ({"signal": 0}, "signal"),
    ({"error": None}, "error"), ({"error": {"line": 1}}, "error.message"),
    ({"limits": {"memory_bytes": 32}}, "limits.memory_bytes"),
    ({"languages": ["jeru", "forth"]}, "languages"), ({"languages": "jeru stare"}, "languages"),
])
def test_is_a_break(change, place):
    assert broken_places(ANSWER | change) == [place]


def test_a_null_field_may_not_go():
    assert list(breaks({"signal": None}, {})) == ["answer.signal: is gone"]


def test_flags_are_read_whatever_the_layout():
    text = "  -q, --quiet  Hush\n  --size N  [JERUD_SIZE]\n      How large (default:\n      2KiB)\n"
    assert read_flags(text) == {
        "--quiet": {"takes_value": False, "short": "-q"},
        "--size": {"takes_value": True, "variable": "JERUD_SIZE", "default": 2048}}


def test_metrics_are_read_without_their_values():
    text = '# TYPE wait histogram\nwait_bucket{le="1"} 3\nwait_sum 2\n'
    assert read_metrics(text) == {"wait": {
        "type": "histogram", "wait_bucket": {"labels": ["le"]}, "wait_sum": {"labels": []}}}
