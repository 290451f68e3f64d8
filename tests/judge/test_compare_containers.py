"""Lists and dicts in `expected_stack`, and their diffs."""
import random
from xml.etree import ElementTree

import pytest

from support.grading import grade, verdicts


def as_json(value):
    if isinstance(value, dict):
        return {"type": "dict", "entries": [[as_json(k), as_json(v)] for k, v in value.items()]}
    if isinstance(value, list):
        return [as_json(item) for item in value]
    if isinstance(value, int) and abs(value) >= 2**63:
        return {"type": "bigint", "value": str(value)}
    return value


def case(actual, expected, **fields):
    return {"stack": as_json(actual), "expected_stack": as_json(expected)} | fields


def nested(depth, inner, wrap=lambda value: [value]):
    for _ in range(depth):
        inner = wrap(inner)
    return inner


SCALARS = [0, 1, 1.0, -7, 2.5, 2**70, 2.0**70, "", "1", '],["\\', '{"type":"dict","entries":[']
KEYS = [0, 1, "1", "", 'a"]', 2**70, "type"]


def random_value(chance, depth):
    kind = chance.randrange(3) if depth else 0
    if kind == 1:
        return [random_value(chance, depth - 1) for _ in range(chance.randrange(4))]
    if kind == 2:
        keys = chance.sample(KEYS, chance.randrange(4))
        return {key: random_value(chance, depth - 1) for key in keys}
    return chance.choice(SCALARS)


def respelt(chance, value):
    """Mostly an equal value, in another order and with floats for integers."""
    if chance.random() < 0.04:
        return random_value(chance, 1)
    if isinstance(value, dict):
        keys = chance.sample(list(value), len(value))
        return {key: respelt(chance, value[key]) for key in keys if chance.random() > 0.03}
    if isinstance(value, list):
        return [respelt(chance, item) for item in value if chance.random() > 0.03]
    return float(value) if isinstance(value, int) and chance.random() < 0.5 else value


@pytest.mark.parametrize("stack_bytes", [0, 1 << 20])
def test_containers_compare_as_pythons_do_however_little_is_shown(daemon, stack_bytes):
    chance = random.Random(stack_bytes)
    stacks = [[random_value(chance, 4), random_value(chance, 2)] for _ in range(300)]
    pairs = [chance.sample([stack, [respelt(chance, each) for each in stack]], 2)
             for stack in stacks]
    result = grade(daemon, "use std", [case(*pair) for pair in pairs],
                   limits={"stack_bytes": stack_bytes})
    assert verdicts(result) == ["accepted" if a == b else "wrong_answer" for a, b in pairs]
    assert 75 < result["passed"] < 225


@pytest.mark.parametrize("actual, expected, path, shown", [
    ([1, [2, 3]], [1, [2, 4]], "[1][1]", ("3", "4")),
    ([1], [1, [2]], "[1]", ("(end of list)", "[2]")),
    ([[], 5], [[]], "[1]", ("5", "(end of list)")),
    ({7: 0, 'a"': [0]}, {'a"': [1], 7: 0}, '["a\\""][0]', ("0", "1")),
    ({1: 2}, {1: 2, "1": 3}, '["1"]', ("(no such key)", "3")),
    ([{2**70: "x"}], [{}], f"[0][{2**70}]", ('"x"', "(no such key)")),
    ([[]], [{}], "[0]", ("[]", '{"type":"dict","entries":[]}')),
    ([1], 1, None, ("[1]", "1")),
    (nested(32, 1), nested(32, 2), "[0]" * 32, ("1", "2")),
    (nested(32, 1, lambda value: {"key": value}), nested(32, 2, lambda value: {"key": value}),
     '["key"]' * 22 + "…", ("1", "2")),
], ids=range(10))
def test_the_diff_has_the_path_to_the_difference(daemon, actual, expected, path, shown):
    diff = grade(daemon, "use std", [case([0, actual], [0, expected])])["cases"][0]["diff"]
    assert (diff["index"], diff.get("path"), (diff["actual"], diff["expected"])) == (1, path, shown)
    assert diff["message"].endswith(f"inside it at {path}" if path else "from the bottom")


def test_tolerances_reach_values_and_not_keys(daemon):
    cases = [case([{1: [1.0499999999999998] * 99}], [{1: [1] * 99}], limits={"stack_bytes": 0}),
             case([{1: [1.2]}], [{1: [1]}]), case([{100: 0}], [{101: 0}])]
    result = grade(daemon, "use std", cases, compare={"float_relative_tolerance": 0.1})
    assert verdicts(result) == ["accepted", "wrong_answer", "wrong_answer"]
    assert result["cases"][1]["diff"]["message"].endswith(
        "at [1][0]: the relative error is 0.2, above the tolerance of 0.1")


def test_a_large_dict_in_the_other_order(daemon):
    expected = as_json([{key: 0 for key in reversed(range(100_000))}])
    source = "use std dict store d 0 100000 [ ( k ) d k 0 put ] for d"
    assert grade(daemon, source, [{"expected_stack": expected}])["verdict"] == "accepted"


def test_what_a_worker_elides_matches_nothing(daemon):
    ring = "use std { } copy copy push"
    diff = grade(daemon, ring, [{"expected_stack": [[[]]]}])["cases"][0]["diff"]
    assert (diff["path"], diff["actual"]) == ("[0]", '{"type":"elided"}')
    response = daemon.post("/grade", json={"source": ring,
                                           "cases": [{"expected_stack": [nested(33, 1)]}]})
    assert response.status == 400 and "[0] is nested more than 32 deep" in response.json["detail"]


def test_a_key_stays_text_in_junit(daemon):
    body = {"source": "use std", "cases": [case([{'<a "&>': 1}], [{'<a "&>': 2}])]}
    report = daemon.post("/grade", json=body, headers={"Accept": "application/xml"}).text
    assert '["<a \\"&>"]' in ElementTree.fromstring(report).find(".//failure").text
