"""What ten times the source, the input, the stack or a container costs."""
from collections.abc import Callable
from typing import Any

from target import Target, print_table

SMALL = 20_000
SMALL_CONTAINER = 50_000
Request = Callable[[int], dict[str, Any]]


def source_of(unit: str, end: str = "") -> Request:
    return lambda count: {"source": "".join(unit % n for n in range(count)) + end}


def input_for(source: str, line: str = "12345\n") -> Request:
    return lambda count: {"source": source, "stdin": line * count + "0\n"}


def size_for(source: str) -> Request:
    return lambda count: {"source": f"use std {count} {source}"}


def stack_for(source: str) -> Request:
    return lambda count: {"source": source, "stack": list(range(count))}


REQUESTS = {
    "jeru": (source_of("[ 1 ] word w%d "), input_for("[ read copy ] while"), stack_for("")),
    "stalch": (source_of("{1} w%d := "),
               input_for('{ read dup { more () } {} ? () } more := more ()'),
               stack_for("")),
    "stackscript": (source_of("label w%d\npush 1 1\n"), input_for("input 1\ncmp 0\njump ne 1"),
                    stack_for("")),
    "starry": (source_of("      +%d"), input_for("`, +'"), stack_for("")),
    "stare": (source_of("#%d=p(1)\n", "*=;"), input_for("#-1=;\n*=,"), stack_for("*=;")),
}

# Each finds its size on the stack.
CONTAINERS = {
    "Pushing to a list, and adding it up": "{ } ( n xs ) 0 n [ xs swaptop push ] for xs sum",
    "Putting and getting integer keys":
        "dict ( n d ) 0 n [ d swaptop 1 put ] for 0 0 n [ d swaptop get + ] for",
    "Putting and getting string keys":
        "dict ( n d ) 0 n [ str d swaptop 1 put ] for 0 0 n [ str d swaptop get + ] for",
    "Sorting random integers": "( n ) { n [ 1000000000 random ] times } sort len",
    "Building a string piece by piece": '( n ) "" store s n [ s "piece" + store s ] times s len',
}


def costs(target: Target, language: str, request: dict[str, Any]) -> tuple[float, int]:
    results = [target.run(language=language, limits={"stack_bytes": 16 << 20}, **request)
               for _ in range(5)]
    if results[0]["status"] != "ok":
        raise SystemExit(f"{language}: {results[0]['error']}")
    return min(result["time_ms"] for result in results), results[0]["memory_bytes"]


def growth(target: Target, language: str, request: Request, count: int = SMALL) -> str:
    small, large = (costs(target, language, request(size)) for size in (count, 10 * count))
    return f"{large[0] / small[0]:.1f}×, {large[1] / small[1]:.1f}×"


def measure(target: Target) -> list[list[str]]:
    """Prints the details; there are no rows for the summary."""
    print_table(["Time and memory at ten times the", "source", "input", "stack"], [
        [language, *(growth(target, language, request) for request in requests)]
        for language, requests in REQUESTS.items()])
    print_table(["With `use std`", "Time and memory at ten times the size"], [
        [title, growth(target, "jeru", size_for(source), SMALL_CONTAINER)]
        for title, source in CONTAINERS.items()])
    return []
