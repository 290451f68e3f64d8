"""Each limit in each language, and the prices of large work."""
import json

import pytest

from samples import starry

FOREVER = 10 ** 15
RUNAWAYS = [
    ("jeru", '"A" print [ 1 ] while', "step_limit"),
    ("jeru", '"A" print [ f 1 ] word f f', "memory_limit"),
    ("jeru", '"A" print [ copy + 1 ] while', "memory_limit"),
    ("jeru", '"A" print 3 [ copy * 1 ] while', "memory_limit"),
    ("jeru", '"A" print [ 1 1 ] while', "memory_limit"),
    ("jeru", '"A" print [ [ ] 1 ] while', "memory_limit"),
    ("jeru", '"A" print 99999999999999999999999 *', "memory_limit"),
    ("jeru", '"A" [ print 1 ] while', "output_limit"),
    ("stalch", f'"A" -> {{1 drop}} {FOREVER} * ()', "step_limit"),
    ("stalch", '"A" -> { g () } g := g ()', "memory_limit"),
    ("stalch", '"A" dup -> { dup + } 99 * ()', "memory_limit"),
    ("stalch", '"A" -> {1} { dup + } 99 * ()', "memory_limit"),
    ("stalch", f'"A" -> {{1}} {FOREVER} * pack', "memory_limit"),
    ("stalch", '"A" -> "self" inc', "memory_limit"),
    ("stalch", f'{{"A" ->}} {FOREVER} * ()', "output_limit"),
    ("stackscript", "push 1 65\nprint 1\njump 3", "step_limit"),
    ("stackscript", "push 1 65\nprint 1\ncall 3", "memory_limit"),
    ("stackscript", "push 1 65\nprint 1\nclone 1 s\njump 3", "memory_limit"),
    ("stackscript", "push 1 65\nprint 1\nclone 1 1\nmul 1 2\njump 3", "memory_limit"),
    ("stackscript", f"push 1 65\nprint 1\nclone 1 {10 ** 30}", "memory_limit"),
    ("stackscript", "push 1 65\nprint 1\njump 2", "output_limit"),
    ("starry", starry("65 put L0 1 J0"), "step_limit"),
    ("starry", starry("65 put L0 1 1 J0"), "memory_limit"),
    ("starry", starry("65 put 3 L0 dup mul 1 J0"), "memory_limit"),
    ("starry", starry("L0 65 put 1 J0"), "output_limit"),
    ("stare", "=[65]\n#65=.", "step_limit"),
    ("stare", "=[65]\n#65=.\n*=p(1)", "memory_limit"),
    ("stare", "*=p(65) .", "output_limit"),
]


@pytest.mark.parametrize("language, source, status", RUNAWAYS)
def test_a_runaway_ends_in_its_own_status_with_its_output(daemon, language, source, status):
    result = daemon.run(source, language=language, files={"self": '"self" inc'},
                        limits={"time_ms": 60_000, "stack_bytes": 1000})
    assert result["status"] == status
    assert result["output"] == "A" * (1 << 20 if status == "output_limit" else 1)
    assert result["stack"] is not None and result["error"]["line"] >= 1
    assert result["memory_bytes"] <= 64 << 20
    assert (result["steps"] == 100_000_000) == (status == "step_limit")


WORD = 1 << 64
# The extra steps of the last command, on each side of the free size.
PRICES = [
    ("jeru", "+", ["a" * 256, "b" * 256], 0),
    ("jeru", "+", ["a" * 257, "b" * 63], 5),
    ("jeru", "*", ["ab", 128], 0),
    ("jeru", "*", ["ab", 320], 10),
    ("jeru", "=", ["a" * 640, "a" * 6400], 10),
    ("jeru", "print", ["a" * 256], 0),
    ("jeru", "print", ["a" * 800], 100),
    ("jeru", "stacklog", [0] * 128, 0),
    ("jeru", "stacklog", [0] * 129, 129),
    ("jeru", "*", [WORD ** 8 - 1, WORD ** 8 - 1], 0),
    ("jeru", "*", [WORD ** 16 - 1, WORD ** 4 - 1], 16 * 3 * 3 // 8),
    ("jeru", "+", [WORD ** 32 - 1, 1], 0),
    ("jeru", "+", [WORD ** 80 - 1, 1], 10),
    ("jeru", "*", ["a", 1 << 21], 1 << 17),
    ("jeru", "print", [WORD ** 8 - 1], 0),
    ("jeru", "print", [WORD ** 16 - 1], 5 * (16 * 5 * 5 // 8)),
    ("starry", "   *", [WORD ** 16 - 1, WORD ** 4 - 1], 3 * (16 * 3 * 3 // 8)),
    ("stalch", "pack", [0] * 128, 0),
    ("stalch", "pack", [0] * 200, 100),
    ("stalch", "grab", [0] * 300 + [200], 100),
    ("stalch", "len", ["a" * 6400], 100),
    ("stackscript", "add 1 128", [1] * 128, 0),
    ("stackscript", "add 1 129", [1] * 129, 129),
    ("stackscript", "div 1 128", [1] * 128, 0),
    ("stalch", "float", ["1" * 256], 0),
    ("stalch", "float", ["1" * 400], 104),
    ("stackscript", "clone 1 200", [1], 100),
    ("stackscript", "save 1 f", [1] * 128, 0),
    ("stackscript", "save 1 f", [1] * 200, 100),
]


@pytest.mark.parametrize("language, source, stack, extra", PRICES, ids=range(len(PRICES)))
def test_large_work_is_charged_before_it_is_done(daemon, language, source, stack, extra):
    stack = [{"type": "bigint", "value": str(value)} if isinstance(value, int) and value > 1 << 63
             else value for value in stack]
    paid = daemon.run(source, language=language, stack=stack, limits={"steps": 1 + extra})
    assert (paid["status"], paid["steps"]) == ("ok", 1 + extra)
    short = daemon.run(source, language=language, stack=stack, limits={"steps": extra})
    assert (short["status"], short["steps"], short["output"]) == ("step_limit", extra, "")
    assert short["stack"] == stack


def test_heavy_work_is_waived_only_up_to_the_allowance(daemon):
    def steps(rounds):
        source = f"push 1 {rounds}\nclone 1 100 2\nclear 2\ndec 1\ncmp 0\njump gr 2"
        return daemon.run(source, language="stackscript")["steps"] - (1 + 5 * rounds)

    assert (steps(1_000_000), steps(1_000_003)) == (0, 3 * 50)


def test_memory_is_checked_before_the_extra_steps(daemon):
    result = daemon.run('"a" 1000000000 *', limits={"steps": 3})
    assert (result["status"], result["steps"]) == ("memory_limit", 3)


@pytest.mark.parametrize("source", [
    '"a" 100000 * copy +', '"a" 1001 * "b" 33 * +', "9" * 3000 + " copy * print"], ids=range(3))
def test_the_peak_is_exactly_the_memory_that_a_run_needs(daemon, source):
    peak = daemon.run(source)["memory_bytes"]
    assert daemon.run(source, limits={"memory_bytes": peak})["status"] == "ok"
    assert daemon.run(source, limits={"memory_bytes": peak - 1})["status"] == "memory_limit"


def test_a_stack_is_cut_to_the_topmost_values_that_fit(daemon):
    stack = [1, "two\n", 3.5, {"type": "bigint", "value": "9" * 30}, 55]
    sizes = [len(json.dumps(stack[start:], separators=(",", ":"))) for start in range(6)]
    for room in range(2, sizes[0] + 1):
        start = next(start for start, size in enumerate(sizes) if size <= room)
        result = daemon.run("", stack=stack, limits={"stack_bytes": room})
        assert (result["stack"], result["stack_truncated"]) == (stack[start:], start > 0)
        assert result["stack_size"] == 5


def test_files_that_include_each_other_twice_over_meet_the_memory_limit(daemon):
    files = {f"f{level}": f"include f{level + 1}\n" * 2 for level in range(60)} | {"f60": ""}
    assert daemon.run("include f0", language="stackscript", files=files)["status"] == "memory_limit"


@pytest.mark.parametrize("language, unit, end", [
    ("jeru", "[ 1 ] word w%d ", ""), ("stalch", "{1} w%d := ", ""),
    ("stackscript", "label w%d\npush 1 1\n", ""), ("starry", "      +%d", ""),
    ("stare", "#%d=p(1)\n", "*=;")])
def test_ten_times_the_source_takes_about_ten_times_the_memory(daemon, language, unit, end):
    small, large = (daemon.run("".join(unit % n for n in range(count)) + end, language=language)
                    for count in (10_000, 100_000))
    assert small["status"] == large["status"] == "ok"
    # Arrays double, so the ratio can be out by that much.
    assert 5 <= large["memory_bytes"] / small["memory_bytes"] <= 20
