"""The three ways to compare output, the comparison of stacks, and the diff."""
import random
import re

import pytest

from support.grading import grade, pair, printing, submit, verdicts

# Validator flags, the answer, the outputs that pass, and the outputs that do not.
VALIDATOR_EXAMPLES = [
    ("", "1 2\n", ["\n 1\r\n2"], []),
    ("", "Yes", ["yES"], []),
    ("", "é", [], ["É"]),
    ("", "1 2", [], ["1 2 3", "1", "12"]),
    ("", "1.0", [], ["1.00"]),
    ("", "", ["\n"], []),
    ("", "a\0b", ["A\0B"], ["a\0c", "a"]),
    ("case_sensitive", "Yes", [], ["yes"]),
    ("space_change_sensitive", "a b\n", ["A B\n"], ["a b", "a\tb\n", "a b\r\n", " a b\n"]),
    ("float_tolerance 1e-6", "0.25", ["2.5E-1", "+.25"], ["0x1p-2", "0,25", ".", "0.25e"]),
    ("float_tolerance 1e-6", "10000000", ["10000001"], []),
    ("float_tolerance 1e-6", "1", ["1.", "0" * 200 + "1." + "0" * 200], ["1x", "nan"]),
    ("float_tolerance 1e-6", "inf", ["INF"], ["1e999"]),
    ("float_tolerance 1e-6", "x=1.0", [], ["x=1.00"]),
    ("float_absolute_tolerance 0.5", "1", ["1.5"], ["1.5000001"]),
    ("float_relative_tolerance 0.5", "2", ["1"], []),
    ("float_relative_tolerance 0.5", "1", [], ["2"]),
    ("float_relative_tolerance 0.5", "0", ["-0.0"], ["1e-9"]),
]


def judge(daemon, output, expected, **compare):
    return grade(daemon, "print", [printing(output, expected)], compare=compare)["cases"][0]


@pytest.mark.parametrize("flags, answer, right, wrong", VALIDATOR_EXAMPLES)
def test_tokens_follow_the_default_validator(daemon, flags, answer, right, wrong):
    name, _, value = flags.partition(" ")
    compare = {"mode": "tokens"} | ({name: float(value) if value else True} if name else {})
    result = grade(daemon, "print", [printing(o, answer) for o in right + wrong], compare=compare)
    assert verdicts(result) == ["accepted"] * len(right) + ["wrong_answer"] * len(wrong)


def test_packages_follow_the_default_validator(serve):
    daemon = serve(**{
        f"p{number}": {"problem.yaml": f"validator_flags: {flags}"} | pair("secret/1", "", answer)
        for number, (flags, answer, _, _) in enumerate(VALIDATOR_EXAMPLES)})
    for number, (_, _, right, wrong) in enumerate(VALIDATOR_EXAMPLES):
        for output in right + wrong:
            pushes = "".join(f"push 1 {ord(character)}\n" for character in output)
            result = submit(daemon, f"p{number}", pushes + "print 1", language="stackscript")
            assert result["verdict"] == ("accepted" if output in right else "wrong_answer"), output


def test_a_number_is_read_as_the_nearest_double(daemon):
    chance = random.Random(1)
    texts = [f"{chance.uniform(-1, 1) * 10 ** chance.randint(0, 9):.{chance.randint(0, 12)}f}"
             for _ in range(5000)]
    longhand = [f"{float(text):.25e}" for text in texts]
    case = judge(daemon, " ".join(texts), " ".join(longhand), mode="tokens", float_tolerance=0)
    assert case["verdict"] == "accepted", case["diff"]


def as_lines(text):
    return [line.rstrip() for line in text.rstrip().split(b"\n")]


@pytest.mark.parametrize("compare, normal_form", [
    ({}, as_lines),
    ({"mode": "exact"}, bytes),
    ({"mode": "tokens"}, lambda text: text.lower().split()),
    ({"mode": "tokens", "case_sensitive": True}, bytes.split),
    ({"mode": "tokens", "space_change_sensitive": True}, bytes.lower),
])
def test_each_mode_agrees_with_its_definition(daemon, compare, normal_form):
    chance = random.Random(4)
    alphabet = [b"a", b"A", b" ", b"\n", b"\r\n", b"\t", b"\f", b"\xc3\xa9", b"\xc3", b"\x80", b""]
    pairs = []
    for _ in range(300):
        pieces = chance.choices(alphabet, k=chance.randint(1, 7))
        expected = b"".join(pieces)
        pieces[chance.randrange(len(pieces))] = chance.choice(alphabet)
        pairs.append((b"".join(pieces), expected))
    result = grade(daemon, "print", [printing(*texts) for texts in pairs], compare=compare)
    assert verdicts(result) == [
        "accepted" if normal_form(a) == normal_form(b) else "wrong_answer" for a, b in pairs]
    assert 0 < result["passed"] < len(pairs)
    diffs = [case["diff"] for case in result["cases"] if "diff" in case]
    assert all(diff["expected"] != diff["actual"] for diff in diffs)


@pytest.mark.parametrize("compare, output, expected, diff", [
    ({}, "ok\nnaïve cot\n", "ok\nnaïve cat\n", (2, 8, "naïve cat", "naïve cot")),
    ({}, "é", "è", (1, 1, "è", "é")),
    ({}, "a\u00a0b", "a b", (1, 2, "a b", "a\\u00A0b")),
    ({"mode": "exact"}, "5", "\ufeff5", (1, 1, "\\uFEFF5", "5")),
    ({}, b"a\0\x1b\xff\\", "a\tb", (1, 2, "a\\tb", "a\\x00\\x1B\\xFF\\\\")),
    ({}, "1\n", "1\n2\n", (2, 1, "2", "(end of output)")),
    ({}, "1\n\n2", "1", (2, 1, "(end of output)", "(empty line)")),
    ({"mode": "exact"}, "5", "5\n", (1, 2, "5\\n", "5")),
    ({"mode": "exact"}, "5 \r\n", "5\n", (1, 2, "5\\n", "5␣\\r\\n")),
    ({"mode": "tokens"}, "a\n  b 17", "A B 18", (2, 5, "18", "17")),
    ({"mode": "tokens"}, "1", "1 2", (1, 2, "2", "(end of output)")),
    ({"mode": "tokens", "space_change_sensitive": True}, "a  b", "a b", (1, 3, "␣", "␣␣")),
])
def test_the_diff_shows_the_first_difference(daemon, compare, output, expected, diff):
    found = judge(daemon, output, expected, **compare)["diff"]
    assert (found["line"], found["column"], found["expected"], found["actual"]) == diff
    assert found["in"] == "output" and f"line {diff[0]}, column {diff[1]}" in found["message"]


@pytest.mark.parametrize("mode", ["lines", "tokens"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le"])
def test_an_expected_output_is_read_by_its_mark(daemon, mode, encoding):
    saved = "\ufeffżółw\r\n5\r\n".encode(encoding)
    assert judge(daemon, "żółw\n5", saved, mode=mode)["verdict"] == "accepted"
    assert judge(daemon, saved, saved, mode=mode)["verdict"] == "accepted"
    diff = judge(daemon, "żółw\n6", saved, mode=mode)["diff"]
    assert (diff["expected_line"], diff["expected"], diff["actual"]) == (2, "5", "6")
    assert judge(daemon, "żółw\r\n5\r\n", saved, mode="exact")["verdict"] == "wrong_answer"


@pytest.mark.parametrize("output, expected, compare, reason", [
    ("1.2", "1.0", {"float_absolute_tolerance": 0.1},
     "the absolute error is 0.2, above the tolerance of 0.1"),
    ("1.1", "1.0", {"float_absolute_tolerance": 0.1},
     "the absolute error is 0.10000000000000009, above the tolerance of 0.1"),
    ("3", "2", {"float_tolerance": 0.1}, "the absolute error is 1, above the tolerance of 0.1, and "
     "the relative error is 0.5, above the tolerance of 0.1"),
    ("1", "0", {"float_relative_tolerance": 2},
     "a relative tolerance allows no error where 0 is expected"),
    ("abc", "1.0", {"float_tolerance": 0.1}, "a number was expected"),
    ("1e999", "1.0", {"float_tolerance": 0.1}, "the number is too large"),
    ("1.00", "1.0", {}, "with no tolerance, numbers are compared as text"),
    ("2", "1", {}, ""), ("1", "abc", {"float_tolerance": 0.1}, ""),
    ("", "1", {"float_tolerance": 0.1}, ""),
])
def test_the_diff_says_why_a_number_failed(daemon, output, expected, compare, reason):
    message = judge(daemon, output, expected, mode="tokens", **compare)["diff"]["message"]
    assert message.partition(": ")[::2] == ("the output differs at line 1, column 1", reason)


@pytest.mark.parametrize("filler", ["x", "😀", "\U000e0001", "\0"])
def test_the_diff_of_a_long_line_is_the_part_that_differs(daemon, filler):
    around = filler * 5000
    diff = judge(daemon, around + "A" + around, around + "B" + around)["diff"]
    assert diff["column"] == 5001
    assert re.fullmatch("….+B.+…", diff["expected"]) and re.fullmatch("….+A.+…", diff["actual"])
    assert len(diff["actual"].encode()) < 320


def big(number):
    return {"type": "bigint", "value": str(number)}


NAN = {"type": "float", "value": "nan"}
INFINITY = {"type": "float", "value": "inf"}


@pytest.mark.parametrize("stack, expected, compare, is_right", [
    ([], [], {}, True),
    ([2, 0.0], [2.0, -0.0], {}, True),
    ([2], ["2"], {}, False),
    ([1, 2], [2, 1], {}, False),
    ([1, 2], [2], {}, False),
    ([1], [1, 2], {}, False),
    ([2**53 + 1], [2**53], {}, False),
    ([2**53 + 1], [2.0**53], {}, False),
    ([big(2**100)], [2.0**100], {}, True),
    ([big(2**100 + 1)], [2.0**100], {}, False),
    ([big(-2**100)], [big(f"-00{2**100}")], {}, True),
    ([big(10**400)], [big(10**400 + 1)], {}, False),
    ([NAN, INFINITY], [NAN, INFINITY], {}, True),
    ([INFINITY], [1e308], {"float_tolerance": 1e308}, False),
    (['a,"}\\', "\0"], ['a,"}\\', {"type": "bytes", "base64": "AA=="}], {}, True),
    (["Yes"], ["yes"], {"mode": "tokens"}, False),
    ([0.1 + 0.2], [0.3], {}, False),
    ([0.1 + 0.2], [0.3], {"float_absolute_tolerance": 1e-9}, True),
    ([101, big(10**30 + 1)], [100, 1e30], {"mode": "tokens", "float_tolerance": 0.01}, True),
    ([102], [100], {"float_relative_tolerance": 0.01}, False),
    ([big(10**300)], [0], {"float_absolute_tolerance": 1e301}, True),
    ([-1.2345678901234567e-300] * 9, [0] * 9, {"float_absolute_tolerance": 1}, True),
    ([1] * 5000, [1.0] * 5000, {}, True),
    ([2] + [1] * 5000, [1] * 5001, {}, False),
    ([1] * 5000, [1] * 3, {}, False),
    (["x" * 5000, 1], [1], {}, False),
    (["x" * 5000, 1], ["x", 1], {}, False),
])
def test_stacks_compare_by_value_however_little_is_shown(daemon, stack, expected, compare,
                                                         is_right):
    sizes = [0, 10, 1 << 20]
    result = grade(daemon, "", [{"stack": stack, "expected_stack": expected,
                                 "limits": {"stack_bytes": size}} for size in sizes],
                   compare=compare)
    assert verdicts(result) == ["accepted" if is_right else "wrong_answer"] * len(sizes)
    for case, size in zip(result["cases"], sizes):
        alone = daemon.run("", stack=stack, limits={"stack_bytes": size})
        assert all(case[key] == alone[key] for key in ("stack", "stack_size", "stack_truncated"))


def test_the_diff_of_a_stack_names_the_value(daemon):
    result = grade(daemon, "", [{"stack": [1, "a\u200b"], "expected_stack": [1, "a"]},
                                {"stack": [1], "expected_stack": [1, 2]}])
    assert [(c["diff"]["in"], c["diff"]["index"], c["diff"]["expected"], c["diff"]["actual"])
            for c in result["cases"]] == [
        ("stack", 1, '"a"', '"a\\u200B"'), ("stack", 1, "2", "(end of stack)")]


def test_a_stack_from_any_language_may_be_expected(daemon):
    stack = [{"type": "block"}, True, None, {"type": "name", "value": "plum"}]
    cases = [{"expected_stack": stack}, {"expected_stack": [None] + stack[1:]}]
    assert verdicts(grade(daemon, "{ 1 } true null plum", cases, language="stalch")) == [
        "accepted", "wrong_answer"]
    cases = [{"stack": [2], "expected_stack": [2.0]}]
    assert grade(daemon, "", cases, language="starry")["verdict"] == "accepted"


def test_other_stacks_that_are_cut_do_not_change_the_verdict(daemon):
    source = "push 1 " + "7 " * 100 + "\npush 2 5"
    case = grade(daemon, source, [{"expected_stack": [5], "limits": {"stack_bytes": 20}}],
                 language="stackscript")["cases"][0]
    assert (case["verdict"], case["stack"], case["stack_truncated"]) == ("accepted", [5], True)
