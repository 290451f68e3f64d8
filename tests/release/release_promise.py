"""Which parts of an answer are promised, and which only by type.

Places are dotted paths with shell wildcards, such as "body.cases.*.steps". Beside those listed
here, a question may name its own as `exact`, `by_type`, `may_grow` and `unpromised`."""
from fnmatch import fnmatchcase
from typing import Any

from release_compare import AT_LEAST, WILDCARDS

VOLATILE = ["*.time_ms", "*.wall_time", "*.token", "*.created_at", "*.finished_at",
            "headers.X-Request-Id", "headers.Retry-After", "*.testsuite*.time"]
PROSE = ["*.message", "*.hint", "*.detail", "*.stderr", "*.compile_output", "*.example",
         "*.failure.*.text"]
MEMORY = ["*.memory_bytes", "*.memory"]
# Limits share their names with what is measured, but are promised by value.
LIMITS = ["*.limits.*", "*.defaults.*", "*.ceilings.*"]
MAY_GROW = ["headers.Allow", "headers.Access-Control-*s", "*.aliases",
            "*.languages", "*.labels", "*.property"]


def promise(question: dict[str, Any], answer: Any) -> Any:
    """What later releases must match: see release_compare.py."""
    def is_among(place: str, patterns: list[str]) -> bool:
        return any(fnmatchcase(place, pattern) for pattern in patterns)

    def is_by_type(place: str, value: Any) -> bool:
        if place == "body.error":  # Judge0's is a sentence, and that of a run an object
            return isinstance(value, str)
        if value == "" and is_among(place, PROSE):  # that nothing is said is no matter of wording
            return False
        return is_among(place, VOLATILE + PROSE + MEMORY + question.get("by_type", [])) \
            and not is_among(place, LIMITS + question.get("exact", []))

    def walk(place: str, value: Any) -> Any:
        if value is not None and is_by_type(place, value):
            return WILDCARDS[type(value)]
        if isinstance(value, dict):
            return fields(f"{place}.", value)
        if isinstance(value, list):
            members = [walk(f"{place}.{index}", member) for index, member in enumerate(value)]
            may_grow = is_among(place, MAY_GROW + question.get("may_grow", []))
            return {AT_LEAST: members} if may_grow else members
        return value

    def fields(prefix: str, value: dict[str, Any]) -> dict[str, Any]:
        return {name: walk(prefix + name, field) for name, field in value.items()
                if not is_among(prefix + name, question.get("unpromised", []))}

    return fields("", answer)
