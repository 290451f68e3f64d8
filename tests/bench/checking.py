"""What a checker adds to a grade of 1,000 cases."""
import json
import time
import urllib.request
from typing import Any

from target import ROUNDS, Target, print_table, spread

CASES = [{"stdin": str(n), "expected_output": str(2 * n)} for n in range(1000)]
REQUEST = {"source": "read 2 * print", "cases": CASES}
CHECKER = {"source": 'use std int read != [ "not twice the input" fail ] if'}


def seconds_to_grade(target: Target, request: dict[str, Any]) -> float:
    body = json.dumps(request).encode()
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    start = time.perf_counter()
    with opener.open(f"http://127.0.0.1:{target.port}/grade", body, timeout=120) as reply:
        answer = reply.read()
    seconds = time.perf_counter() - start
    if json.loads(answer)["passed"] != len(CASES):
        raise SystemExit(f"a right program did not pass: {answer[:500]!r}")
    return seconds


def measure(target: Target) -> list[list[str]]:
    """Prints the details, and returns a row for the summary."""
    pairs = [(seconds_to_grade(target, REQUEST),
              seconds_to_grade(target, REQUEST | {"checker": CHECKER})) for _ in range(ROUNDS)]
    print_table(["1,000 cases, compared", "With a checker in Jeru"],
                [[spread([1000 * each for each in kind], " ms", 0) for kind in zip(*pairs)]])
    return [["Time for a grade of 1,000 cases with a checker", "The same with none",
             spread([checked / plain for plain, checked in pairs])]]
