"""Jeru's library beyond its conformance cases: its manual, hints, sizes, prices and numbers."""
import decimal
import math
import random
import re

import pytest

from support import ROOT

MANUALS = ROOT / "docs/languages"
WORDS = re.findall(r'^    X\(\w+, "([^"]+)", "\w*", \d, \'.\', \w+, "([^"]+)", "[^"]+"\)',
                   (ROOT / "interp/jeru/words.h").read_text(), re.MULTILINE)


def run(daemon, source, **fields):
    return daemon.run(f"use std {source}", **fields)


def stack(daemon, source, **fields):
    result = run(daemon, source, **fields)
    assert result["status"] == "ok", result["error"]
    return [int(value["value"]) if isinstance(value, dict) and value["type"] == "bigint" else value
            for value in result["stack"]]


def manual_rows(name):
    """The effect that the manual's tables give each word."""
    rows = re.findall(r"^\| (`[^|]+`) \|([^|]*)\|", (MANUALS / name).read_text(), re.MULTILINE)
    return {word: effect.strip() for words, effect in rows for word in re.findall("`(.+?)`", words)}


def test_the_manuals_have_the_words_of_the_table_with_their_effects():
    library = manual_rows("jeru-std.md")
    known = {part for form in manual_rows("jeru.md") | library for part in form.split()}
    assert len(WORDS) > 100 and {word for word, _ in WORDS} <= known
    first = [word for word, _ in WORDS].index("over")
    assert {word for word in library if word.isalpha()} <= {word for word, _ in WORDS}
    for word, effect in WORDS[first:]:
        taken = library[word].split("→")[0].split()
        assert len(taken) == len(effect.split("→")[0].split()), word


@pytest.mark.parametrize("source, hint", [
    ("1 2 over", "'over' is in the library: begin the program with 'use std'"),
    ("1 2 mod", "'use std'"), ("1 len", "'use std'"), ("1 2 !=", "'use std'"), ("{ }", "'use std'"),
    ("1 store x", "'use std'"), ("-5", "'use std'"), ('"a" "b" <', "'use std'"),
    ("1 2 ==", "did you mean '='?"), ("1 dup", "'copy'"), ("1 drop", "'pop'"),
    ("1 2 %", "did you mean 'mod'? It is in the library"),
    ("# first\n2 3 + print\n# second", "a comment runs to the next #"),
    ("1 use std", "the first two words"),
    ("use std {1 2 }", "{ and } are words"), ("use std 1 (x)", "( and ) are words"),
    ("use std 1 store total totl", "did you mean 'total'?"),
    ("use std [ 1 ( x ) ] exec x", "a local can be seen only"),
    ("use std x 1 store x", "has not been reached yet"),
    ('use std "a" 1 +', "'str'"), ("use std 1 { } push", "list x →"),
    ("use std { 1 } -1 get", "'last'"),
])
def test_a_mistake_gets_its_hint(daemon, source, hint):
    assert hint in daemon.run(source)["error"]["hint"]


@pytest.mark.parametrize("source, megabytes", [
    ("{ } ( c ) 0 1000000 [ c swaptop push ] for", 20),
    ("{ 1 2 3 } ( c ) 3 1000000 [ c swaptop push ] for", 20),
    ("1000000 0 fill ( c )", 20),
    ("dict ( c ) 0 1000000 [ c swaptop 1 put ] for", 40),
])
def test_a_million_integers_fit(daemon, source, megabytes):
    result = run(daemon, f"{source} c len")
    assert result["stack"] == [10 ** 6] and result["memory_bytes"] < megabytes * 10 ** 6


@pytest.mark.parametrize("wrap", ["{ a }", "dict copy 0 a put"])
def test_deep_values_are_shown_refused_and_freed(daemon, wrap):
    deep = f"0 store a 200000 [ {wrap} store a ] times"
    assert "..." in run(daemon, f"{deep} a say 0 store a", variables=True)["output"]
    for word in ("a =", "clone", "1 swaptop fill"):
        result = run(daemon, f"{deep} a {word}", variables=True)
        assert "nested more than 1000 deep" in result["error"]["message"]
        assert '"elided"' in str(result["stack"]).replace("'", '"')
    for depth, status in ((1000, "ok"), (1001, "runtime_error")):
        for word in ("a =", "clone"):
            source = f"0 store a {depth} [ {wrap} store a ] times a {word}"
            assert run(daemon, source)["status"] == status


@pytest.mark.parametrize("word, status", [
    ("a =", "step_limit"), ("a <", "step_limit"), ("clone", "memory_limit"), ("str", "step_limit"),
    ("say", "output_limit"), ("stacklog", "output_limit"), ("fail", "runtime_error"), ("", "ok"),
])
def test_a_value_far_larger_than_memory_meets_a_limit(daemon, word, status):
    source = f"1 store a 30 [ {{ a a a a }} store a ] times a {word}"
    limits = {"steps": 2 * 10 ** 6, "memory_bytes": 2 ** 20 if word == "clone" else 2 ** 26,
              "output_bytes": 10 ** 5}
    assert run(daemon, source, limits=limits)["status"] == status


@pytest.mark.parametrize("setup, word", [
    ("0 128 range reverse", "sort"), ("0 128 range", "sum"), ("0 128 range copy", "="),
    ("0 128 range", "clone"), ("128 0.5", "fill"), ("128 0.5 fill", "str"),
    ('0 128 range ", "', "join"), ('"a " 128 *', "split"), ('"é" 128 *', "chars"),
    ('"ab" 128 * "a" "c"', "replace"), ("0 128 range 0 7", "insert"), ("3 300", "pow"),
    ("1 511 shl 1 - 1 500 shl", "gcd"), ("1 511 shl -1", "bxor"), ("0 128 range", "heappop"),
    ("1e300 100", "fixed"), ("0 100000 range 5", "get"), ("0 100000 range 5", "push"),
    ("dict 0 100000 [ over swaptop 1 put ] for 7", "remove"),
])
def test_work_within_the_free_sizes_is_one_step(daemon, setup, word):
    whole = run(daemon, f"{setup} {word}", limits={"stack_bytes": 0})
    assert (whole["status"], whole["steps"] - run(daemon, setup)["steps"]) == ("ok", 1)


@pytest.mark.parametrize("setup, word, extra", [
    ("1600 0", "fill", 400), ("0 1600 range", "reverse", 800), ("0 1600 range", "sum", 400),
    ("0 1600 range 0 0", "insert", 100), ("0 1600 range -1", "find", 400),
    ("0 1024 range", "sort", 2304), ('"a" 1600 * "bc"', "find", 400), ('"a" 1600 *', "upper", 200),
    ('"a" 1600 *', "chars", 1000), ('1600 "ab" fill ""', "join", 1800), ("1", "exp", 30),
    ("1", "log", 70), ("1", "sin", 70), ("1e30", "cos", 210), ("2 0.5", "pow", 280),
    ("3 1000000005 1000000007", "powmod", 11), ("1 6400", "shl", 53), ("3 32000", "pow", 6260),
    ('1600 "ab" fill', "reverse", 3200), ('1600 "ab" fill copy', "=", 4001),
    ('1600 "ab" fill 1', "find", 4000), ('1600 "ab" fill', "clone", 3202),
    ('"1" 320 *', "float", 246), ("1600 0.5 fill 1", "find", 400), ("1600 0.5 fill copy", "=", 401),
])
def test_large_work_has_its_price(daemon, setup, word, extra):
    assert run(daemon, f"{setup} {word}")["steps"] - run(daemon, setup)["steps"] == 1 + extra


@pytest.mark.parametrize("body", ['s "ab" + store s', 's "a" + 1 [ "b" ] if + store s'])
def test_building_a_string_piece_by_piece_takes_linear_steps(daemon, body):
    result = run(daemon, f'"" store s 200000 [ {body} ] times s "ab" 200000 * =')
    assert result["stack"] == [1] and result["steps"] < 12 * 200000


def test_strings_that_share_their_start_stay_apart(daemon):
    source = '"x" 300 * "a" + ( s ) s "b" + s "c" + s s + s 4 [ 299 304 slice say ] times'
    assert run(daemon, source)["output"].split() == ["xa", "xaxxx", "xac", "xab"]


def test_integers_agree_with_python(daemon):
    chance = random.Random(1)
    words = {"div": int.__floordiv__, "mod": int.__mod__, "band": int.__and__, "bor": int.__or__,
             "bxor": int.__xor__, "gcd": math.gcd, "min": min, "max": max}

    def integer():
        edge = 2 ** chance.choice([0, 1, 5, 31, 62, 63, 64, 128, 700])
        return chance.choice([-1, 1]) * chance.choice([edge, edge + 1, chance.randint(1, edge)])

    cases = []
    for _ in range(150):
        a, b, m, n = integer(), integer(), abs(integer()), chance.choice([0, 1, 7, 63, 64, 70])
        cases += [(f"{a} {b} {word}", function(a, b)) for word, function in words.items()]
        cases += [(f"{a} {n} shl", a << n), (f"{a} {n} shr", a >> n), (f"{a} abs", abs(a)),
                  (f"{a} {n % 9} pow", a ** (n % 9)),
                  (f"{a} {abs(b)} {m} powmod", pow(a, abs(b), m))]
    # Often enough for the last answer to come from optimised code.
    source = " ".join(f"0 150 [ pop {text} ] times" for text, _ in cases)
    assert stack(daemon, source, limits={"stack_bytes": 2 ** 22}) == [value for _, value in cases]


def test_functions_are_correctly_rounded(daemon):
    chance = random.Random(2)
    exact = decimal.Context(prec=60)
    cases = [("-745.1 exp", 5e-324), ("1e22 sin", -0.8522008497671888), ("1 1 atan2", math.pi / 4),
             ("0 -1 atan2", math.pi), ("2 -1074 pow", 5e-324), ("-8 3.0 pow", -512.0)]
    powers = []
    for _ in range(300):
        x, y = chance.uniform(0.001, 700), chance.uniform(-50, 50)
        a, b = decimal.Decimal(x), decimal.Decimal(y)
        cases += [(f"{x} exp", float(exact.exp(a))), (f"{x} log", float(exact.ln(a))),
                  (f"{x} {y} pow", float(exact.power(a, b)))]
        powers.append((f"{x} {abs(y)} **", float(exact.power(a, b.copy_abs()))))
    assert stack(daemon, " ".join(text for text, _ in cases)) == [value for _, value in cases]
    stalch = daemon.run(" ".join(text for text, _ in powers), language="stalch")
    assert stalch["stack"] == [value for _, value in powers]


def test_dicts_heaps_and_sorts_agree_with_python(daemon):
    chance = random.Random(3)
    model, lines = {}, []
    for step in range(6000):
        key = chance.choice([int, str, lambda n: n << 70])(chance.randrange(300))
        literal = f'"{key}"' if isinstance(key, str) else key
        if chance.random() < (0.2 if step // 1500 % 2 == 0 else 0.98):
            model.pop(key, None)
            lines.append(f"d {literal} remove")
        else:
            model[key] = step
            lines.append(f"d {literal} {step} put")
    rows = [[chance.randrange(9), chance.choice("abc"), n] for n in range(500)]
    found = stack(daemon, f"""( rows ) dict ( d ) {' '.join(lines)} d values
        rows sort  rows [ 1 get ] sortby
        {{ }} ( h ) rows [ h swaptop heappush ] each {{ 500 [ h heappop ] times }}""", stack=[rows])
    assert found == [list(model.values()), sorted(rows), sorted(rows, key=lambda row: row[1]),
                     sorted(rows)]


def test_variables_are_those_that_can_be_seen(daemon):
    source = """1 store g 2 3 ( x y ) [ 4 ( x ) 0 9999 range ( big ) 5 ( z ) halt ] word f
                [ 6 ( unseen ) f ] exec"""
    shown = run(daemon, source, variables=True, limits={"stack_bytes": 200})["variables"]
    big = shown["locals"].pop("big")
    assert shown == {"globals": {"g": 1}, "locals": {"x": 4, "y": 3, "z": 5}}
    assert big == [*range(len(big) - 1), {"type": "elided"}] and len(big) > 10
    gone = run(daemon, '[ "a" "b" + ( s ) [ halt ] ] exec exec', variables=True)
    assert gone["variables"] == {"globals": {}, "locals": {}}
    assert "variables" not in run(daemon, source)
