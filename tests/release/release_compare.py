"""Whether an answer keeps what a recording promised.

A promise is JSON that must be matched exactly, but for three things: an object may gain fields,
"<any string>" and its like match by type, and {"<at least>": [...]} is a list that may gain
members, in any order."""
from collections.abc import Iterator
from typing import Any

AT_LEAST = "<at least>"
WILDCARDS = {str: "<any string>", int: "<any number>", float: "<any number>",
             bool: "<any boolean>", list: "<any array>", dict: "<any object>"}


def breaks(promised: Any, actual: Any, place: str = "answer") -> Iterator[str]:
    """A line for each place where `actual` breaks the promise."""
    if promised in WILDCARDS.values():
        if WILDCARDS.get(type(actual)) != promised:
            yield _changed(promised, actual, place)
    elif isinstance(promised, dict) and AT_LEAST in promised and isinstance(actual, list):
        for member in promised[AT_LEAST]:
            if all(any(breaks(member, candidate)) for candidate in actual):
                yield f"{place}: no longer has {member!r:.300}"
    elif type(promised) is not type(actual):  # Python has 1 == 1.0 == True; clients do not
        yield _changed(promised, actual, place)
    elif isinstance(promised, dict):
        for name, value in promised.items():
            if name in actual:
                yield from breaks(value, actual[name], f"{place}.{name}")
            else:
                yield f"{place}.{name}: is gone"
    elif isinstance(promised, list) and len(promised) == len(actual):
        for index, value in enumerate(promised):
            yield from breaks(value, actual[index], f"{place}[{index}]")
    elif repr(promised) != repr(actual):  # == would take -0.0 for 0.0
        yield _changed(promised, actual, place)


def _changed(promised: Any, actual: Any, place: str) -> str:
    return f"{place}: was {promised!r:.300}, is {actual!r:.300}"
