"""The daemon under measurement, and how figures are shown."""
import http.client
import json
import statistics
import subprocess
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
ROUNDS = 7


@dataclass
class Target:
    pid: int
    port: int

    def run(self, **request: Any) -> dict[str, Any]:
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=120)
        try:
            connection.request("POST", "/run", json.dumps(request).encode())
            reply = connection.getresponse()
            answer: dict[str, Any] = json.load(reply)
        finally:
            connection.close()
        if reply.status != 200:
            raise SystemExit(f"the daemon refused a run: {answer}")
        return answer


@contextmanager
def running_daemon(*flags: str, build: Path = ROOT / "build") -> Iterator[Target]:
    """The request log is written, and thrown away."""
    with tempfile.TemporaryDirectory() as state:
        daemon = subprocess.Popen([build / "jerud", "--listen", "127.0.0.1:0", *flags], bufsize=0,
                                  env={"XDG_STATE_HOME": state}, stderr=subprocess.PIPE)
        try:
            assert daemon.stderr
            line = next(line for line in daemon.stderr if line.startswith(b"listening on"))
            reader = subprocess.Popen(["cat"], stdin=daemon.stderr, stdout=subprocess.DEVNULL)
            yield Target(daemon.pid, int(line.rsplit(b":", 1)[1]))
        finally:
            daemon.terminate()
            daemon.wait()
        reader.wait()


def spread(samples: Sequence[float], unit: str = "×", digits: int = 2) -> str:
    """The median, then the lowest and highest."""
    return (f"{statistics.median(samples):.{digits}f}{unit} "
            f"({min(samples):.{digits}f}–{max(samples):.{digits}f})")


def print_table(heading: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    print()
    for row in [heading, ["---"] * len(heading), *rows]:
        print("| " + " | ".join(row) + " |", flush=True)
