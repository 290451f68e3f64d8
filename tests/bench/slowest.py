"""Looks for the slowest program per step. The default limits allow 100 ns for each."""
from collections.abc import Iterable, Iterator
from typing import Any

from slow_library import SPEND_ALLOWANCE, Loop, library_loops
from target import Target, print_table

DEFAULT_STEPS = 100_000_000
DEFAULT_MS = 10_000
# Every case is run for this long; those that look slow are then run in full.
TRIAL_MS = 100
SUSPECT_MS = 6000
SHOWN = 3
MOST_FINALISTS = 12
# Bytes of strings, bits of integers and counts of values: the largest that is free, then beyond.
BYTES = (32, 48, 256, 300, 10_000, 1_000_000, 15_000_000)
BITS = (192, 512, 600, 2048, 1 << 14, 1 << 18, 1 << 21)
VALUES = (8, 9, 128, 130, 10_000, 500_000)

Case = tuple[str, dict[str, Any]]
Trial = tuple[float, str, dict[str, Any]]


def big(bits: int, digit: str = "7") -> dict[str, str]:
    return {"type": "bigint", "value": digit * int(bits * 0.30103)}


def jeru_cases() -> Iterator[Case]:
    def loop(size: int, setup: str, body: str, **fields: Any) -> Case:
        return f"`{body}` ({size})", {"source": f"{setup} [ {f'{body} ' * 20} 1 ] while"} | fields

    for size in BYTES:
        for body in ("nopop + pop", "nopop = pop", 'copy "a" + pop', f'"a" {size} * pop'):
            yield loop(size, f'"a" {size} * "a" {size} *', body)
    for bits in BITS:
        for body in ("nopop + pop", "nopop * pop", "nopop / pop", "nopop < pop", "print"):
            yield loop(bits, "", body, stack=[big(bits), big(bits, "3")])
    for body in ("copy floor pop", "nopop / pop", "nopop * pop", "stacklog"):
        yield loop(1, "", body, stack=[5e-324, 1.7e308])
    yield loop(1, "[ ] word a", "[ ] word a a")
    yield loop(1, "", "eof pop", stdin=" " * 10_000_000)
    yield loop(1, "", "read pop", stdin=("0." + "3" * 250 + " ") * 50_000)
    words = "".join(f"[ ] word w{n} " for n in range(20_000))
    calls = "".join(f"120 [ w{n} 1 - copy ] while pop [ ] word w{n} " for n in range(20_000))
    yield "a word redefined after each hot loop", {"source": f"{words} {calls}"}


def stalch_cases() -> Iterator[Case]:
    def loop(size: object, setup: str, body: str) -> Case:
        return f"`{body}` ({size})", {"source": f"{setup} {{ {f'{body} ' * 20} }} 1000000000 * ()"}

    for size in BYTES:
        for body in ("len ~", "dup 1 split ~ ~", f"dup {size // 2 - 1} get ~ ~",
                     f"{size // 2 - 1} ; ~", "dup dup + ~", "dup dup < ~"):
            yield loop(size, f'"é" {size // 2} *', body)
        for body in ("dup float ~", "dup int ~"):
            yield loop(size, f'"0" {size - 30} * "1" 30 * +', body)
            yield loop(size, f'"1" {size - 5} * "e-500" +', body)
    for count in VALUES:
        for item in ('"a"', "1.5", "{}"):
            for body in ("dup dup + ~", "dup dup == ~", "dup 1 split ~ ~", "dup {x} + ~",
                         "dup {x} $ + ()"):
                yield loop(f"{count} of {item}", f"{{{item}}} {count} * {count} split $ ~", body)
            yield loop(f"{count} of {item}", f"{{{item}}} {count} * ()", f"{count - 1} #")
        yield loop(count, f'{{"a"}} {count - 2} * l := l {{}} +', "dup 0 <> $ ~ pack ()")
    for body in ('"" 1.2345678901234567e300 + ~', '"" 0.1 + ~', "1e308 tiny % ~", "2.5 0.3 ** ~",
                 "1.0000001 9223372036854775807 ** ~", "tiny tiny * ~",
                 "123456.789 57.31 ** ~", "1.0000000000000002 1.5 ** ~"):
        yield loop(1, '"5e-324" float tiny :=', body)


def stackscript_cases() -> Iterator[Case]:
    def loop(size: object, setup: str, body: str, **fields: Any) -> Case:
        source = f"{setup}; label again; {f'{body}; ' * 20} jump again"
        return f"`{body}` ({size})", {"source": source.replace("; ", "\n")} | fields

    for count in (5, *VALUES):
        for name, value in (("1", 1), ("2", 2), ("1.0", 1.0), ("512 bits", big(512))):
            for command in ("add", "mul", "div", "lgand", "pop"):
                if count <= 130 or command != "mul":
                    yield loop(f"of {name}", "", f"clone 1 {count} 2; {command} 2 {count}; clear 2",
                               stack=[value])
        for body in ("save 1 f", "load 2 f; clear 2", "pull 1 1",
                     f"move 1 2 {count}; move 2 1 {count}"):
            yield loop(count, f"clone 1 {count}; save 1 f", body)
    for bits in BITS:
        for command in ("mul 2 2", "div 2 2", "mod 2", "cmpstk 2"):
            yield loop(bits, "move 1 3 1", f"clone 1 1 2; clone 3 1 2; {command}; clear 2",
                       stack=[big(bits // 2 + 40), big(bits // 2 + 256)])
    yield loop(1, "", "prntnum 1; clrscr", stack=[1.2345678901234567e300])


def starry_cases() -> Iterator[Case]:
    for bits in BITS:
        for name, code in (("multiply", "  *"), ("divide", "   *"), ("add", "*")):
            body = f" + +{code}    +" * 20
            yield f"{name} ({bits})", {"source": f"`{body}      +'", "stack": [big(bits)]}


def stare_cases() -> Iterator[Case]:
    yield "`DIV`", {"source": "*=" + "p(9223372036854775807) p(3) / $ " * 20}
    yield "`PRINTS`", {"source": "*=p(0) " + "p(65) " * 128 + "PRINTS"}
    yield "lines that never match", {"source": "#1=\n" * 100_000}


CASES = {"jeru": jeru_cases, "stalch": stalch_cases, "stackscript": stackscript_cases,
         "starry": starry_cases, "stare": stare_cases}


def run_case(target: Target, language: str, request: dict[str, Any],
             time_ms: int) -> dict[str, Any]:
    result = target.run(language=language, limits={"stack_bytes": 0, "time_ms": time_ms}, **request)
    was_killed = result["status"] == "time_limit" and not result["steps"]
    if was_killed or result["status"] in ("syntax_error", "runtime_error"):
        raise SystemExit(f"{request['source'][:200]}: {result['error']}")
    return result


def trial_rate(target: Target, language: str, request: dict[str, Any]) -> float:
    """Milliseconds a step; 0 for a run that another limit ends early."""
    result = run_case(target, language, request, TRIAL_MS)
    rate: float = result["time_ms"] / max(result["steps"], 1)
    return rate if result["status"] == "time_limit" else 0.0


def library_trials(target: Target, loops: Iterable[Loop]) -> Iterator[Trial]:
    """Trials begin with the allowance spent. It can add half as much again to a full run."""
    setups: dict[str, dict[str, Any]] = {}
    for loop in loops:
        if loop.setup not in setups:
            setups[loop.setup] = run_case(target, "jeru", loop.request(SPEND_ALLOWANCE, 0), 60_000)
        setup = setups[loop.setup]
        result = run_case(target, "jeru", loop.request(SPEND_ALLOWANCE),
                          int(1.5 * setup["time_ms"]) + TRIAL_MS)
        if result["status"] == "memory_limit":
            raise SystemExit(f"{loop.title} needs too much memory")
        steps = result["steps"] - setup["steps"]
        rate = (result["time_ms"] - setup["time_ms"]) / steps if steps > 0 else 0.0
        yield rate, loop.title, loop.request()


def seconds_in_full(target: Target, language: str, request: dict[str, Any]) -> float:
    """A run that meets the time limit is taken to go on at its pace."""
    result = run_case(target, language, request, DEFAULT_MS)
    share = result["steps"] / DEFAULT_STEPS if result["status"] == "time_limit" else 1
    seconds: float = result["time_ms"] / 1000 / share
    return seconds


def slowest_of(target: Target, language: str, trials: Iterable[Trial]) -> list[tuple[float, str]]:
    ranked = sorted(trials, key=lambda trial: -trial[0])
    finalists = [trial for rank, trial in enumerate(ranked[:MOST_FINALISTS])
                 if rank < SHOWN or trial[0] * DEFAULT_STEPS > SUSPECT_MS]
    return sorted(((seconds_in_full(target, language, request), title)
                   for _, title, request in finalists), reverse=True)


def measure(target: Target) -> list[list[str]]:
    """Prints the details, and returns rows for the summary."""
    found = {language: slowest_of(target, language, (
        (trial_rate(target, language, request), title, request) for title, request in cases()))
        for language, cases in CASES.items()}
    found["jeru, `use std`"] = slowest_of(target, "jeru", library_trials(target, library_loops()))
    print_table(["Language", "Loop (size)", "Seconds"], [
        [language, title, f"{taken:.1f}"]
        for language, seconds in found.items() for taken, title in seconds[:SHOWN]])
    worst = max(seconds[0][0] for seconds in found.values())
    return [["The slowest program found, to the default step limit", "the default 10 s",
             f"{worst:.1f} s"]]
