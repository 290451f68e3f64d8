"""main.py [PART]...: measures a real daemon beside its peers, and prints Markdown tables."""
import sys

import checking
import class_size
import scaling
import service
import slowest
import speed
import waits
from target import print_table, running_daemon

PARTS = {"speed": speed.measure, "service": service.measure, "slowest": slowest.measure,
         "scaling": scaling.measure, "waits": waits.measure, "class": class_size.measure,
         "checking": checking.measure}


def main(names: list[str]) -> None:
    if not set(names) <= set(PARTS):
        raise SystemExit(f"the parts are: {' '.join(PARTS)}")
    rows = []
    for name in names or PARTS:
        with running_daemon() as target:
            rows += PARTS[name](target)
    if rows:
        print_table(["What", "Against", "Median (lowest–highest)"], rows)


if __name__ == "__main__":
    main(sys.argv[1:])
