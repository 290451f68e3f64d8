"""Lists and dicts in a request's stack."""
import pytest


def dictionary(*entries):
    return {"type": "dict", "entries": [list(entry) for entry in entries]}


def bigint(digits):
    return {"type": "bigint", "value": digits}


def test_they_come_back_as_they_were_sent(daemon):
    keys = 1, "1", bigint("9" * 20), bigint("-" + "9" * 20), {"type": "bytes", "base64": "/w=="}
    stack = [[], [1, [2.5, "a"]], dictionary(), dictionary(*((key, [key]) for key in keys)), 7]
    result = daemon.run("use std", stack=stack)
    assert (result["stack"], result["stack_size"]) == (stack, 5)
    assert daemon.run('use std "a" get sum', stack=[dictionary(("a", [1, 2]))])["stack"] == [3]


def test_the_deepest_stack_that_is_shown_can_be_sent_back(daemon):
    source = 'use std 1 70 shl 32 [ ( inner ) dict copy "k" inner put ] times'
    stack = daemon.run(source)["stack"]
    assert str(stack).count("dict") == 32 and "elided" not in str(stack)
    assert daemon.run("use std", stack=stack)["stack"] == stack
    request = {"source": "use std", "cases": [{"stack": stack, "expected_stack": stack}]}
    assert daemon.post("/grade", json=request).json["verdict"] == "accepted"


@pytest.mark.parametrize("value, field, words", [
    ([1, [None]], "[1][0]", "Jeru does not have"),
    ([{"type": "elided"}], "[0]", "left out"),
    ({"type": "dict"}, ".entries", "required"),
    ({"type": "dict", "entries": {"a": 1}}, ".entries", "must be an array"),
    (dictionary(("a",)), ".entries[0]", "a key and a value"),
    (dictionary((1.5, 1)), ".entries[0][0]", "an integer or a string"),
    (dictionary(([], 1)), ".entries[0][0]", "an integer or a string"),
    (dictionary((7, 1), (bigint("007"), 2)), ".entries[1][0]", "already has"),
    (dictionary((bigint("9" * 20), 1), (bigint("0" + "9" * 20), 2)), ".entries[1][0]", "already"),
    (dictionary(("a", 1), ({"type": "bytes", "base64": "YQ"}, 2)), ".entries[1][0]", "already"),
])
def test_a_wrong_one_is_named(daemon, value, field, words):
    problem = daemon.post("/run", json={"source": "use std", "stack": [value]}).json
    assert problem["field"] == "stack[0]" + field and words in problem["detail"]
