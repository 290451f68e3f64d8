"""The worst wait of a small run, and of /healthz, while the daemon is kept busy in several ways."""
import json
import multiprocessing
import os
import socket
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from multiprocessing.synchronize import Event
from pathlib import Path
from statistics import median
from typing import Any

from target import Target, print_table, spread

ROUNDS = 5
SECONDS = 3
PAUSE = 0.005
# A hypervisor may stop a core for this many seconds or more, whatever runs on it.
STALL = 0.05


@dataclass
class Load:
    """Requests that are sent again and again, from the same address as the small ones."""
    name: str
    senders: int
    request: bytes


def request_for(path: str, body: dict[str, Any]) -> bytes:
    text = json.dumps(body).encode()
    return b"POST %s HTTP/1.1\r\nHost: localhost\r\nContent-Length: %d\r\n\r\n%s" % (
        path.encode(), len(text), text)


def loads() -> list[Load]:
    return [
        Load("8 loops of half a second", 8, request_for("/run", {
            "source": "[ 1 ] while", "limits": {"steps": 10**10, "time_ms": 500}})),
        Load("2 bodies of 14 MB", 2, request_for("/run", {
            "source": "1", "stdin": "12345\n" * 2_000_000})),
        Load("2 answers of 16 MiB", 2, request_for("/run", {
            "source": '[ "0123456789abcde\\n" print ] while',
            "limits": {"output_bytes": 16 << 20}})),
        Load("2 stacks of a million values, there and back", 2, request_for("/run", {
            "source": "1", "stack": [123456789] * 1_000_000,
            "limits": {"stack_bytes": 16 << 20}})),
        Load("A grade of 1,000 cases", 1, request_for("/grade", {
            "source": "read 2 * print",
            "cases": [{"stdin": str(n), "expected_output": str(2 * n)} for n in range(1000)]})),
    ]


def exchange(connection: socket.socket, request: bytes, room: bytearray) -> None:
    """Reads the answer and keeps none of it, to leave the cores to the daemon."""
    connection.sendall(request)
    head = b""
    while b"\r\n\r\n" not in head:
        head += connection.recv(4096) or b"closed\r\n\r\n"
    head, _, start = head.partition(b"\r\n\r\n")
    if not head.startswith(b"HTTP/1.1 200"):
        raise SystemExit(f"a request failed: {head!r} {start!r}")
    left = int(head.lower().split(b"content-length:")[1].split()[0]) - len(start)
    while left > 0:
        count = connection.recv_into(room)
        if not count:
            raise SystemExit("an answer was cut short")
        left -= count


def keep_sending(port: int, request: bytes, answered: Event) -> None:
    room = bytearray(1 << 18)
    with socket.create_connection(("127.0.0.1", port)) as connection:
        while True:
            exchange(connection, request, room)
            answered.set()


@contextmanager
def under(load: Load, target: Target) -> Iterator[None]:
    """Each sender is a process, so that none can hold up the one that keeps the time."""
    answered = multiprocessing.Event()
    senders = [multiprocessing.Process(target=keep_sending,
                                       args=(target.port, load.request, answered))
               for _ in range(load.senders)]
    for sender in senders:
        sender.start()
    try:
        yield
        while not answered.wait(PAUSE) and all(sender.is_alive() for sender in senders):
            continue
        if not all(sender.is_alive() for sender in senders):
            raise SystemExit(f"the load did not get its answers: {load.name}")
    finally:
        for sender in senders:
            sender.kill()
            sender.join()


def stolen_seconds() -> float:
    return int(Path("/proc/stat").read_text().split()[8]) / os.sysconf("SC_CLK_TCK")


def sample_waits(target: Target, stalled: list[float]) -> list[list[float]]:
    """Milliseconds for small runs and for /healthz, asked in turn. Those during which the
    hypervisor held a core go to `stalled` instead."""
    requests = [request_for("/run", {"source": "2 3 + print"}),
                b"GET /healthz HTTP/1.1\r\nHost: localhost\r\n\r\n"]
    waits: list[list[float]] = [[], []]
    room = bytearray(4096)
    with socket.create_connection(("127.0.0.1", target.port)) as connection:
        until = time.monotonic() + SECONDS
        while time.monotonic() < until:
            for request, samples in zip(requests, waits):
                stolen = stolen_seconds()
                start = time.perf_counter()
                exchange(connection, request, room)
                wait = 1000 * (time.perf_counter() - start)
                time.sleep(PAUSE)
                (samples if stolen_seconds() - stolen < STALL else stalled).append(wait)
    return waits


def measure(target: Target) -> list[list[str]]:
    """Prints the details, and returns rows for the summary."""
    rows, worst = [], [0.0] * ROUNDS
    stalled: list[float] = []
    for load in loads():
        with under(load, target):
            rounds = [sample_waits(target, stalled) for _ in range(ROUNDS)]
        cells = [spread(samples, " ms", 1) for kind in zip(*rounds)
                 for samples in ([median(each) for each in kind], [max(each) for each in kind])]
        rows.append([load.name, *cells])
        worst = [max(so_far, *each[0], *each[1]) for so_far, each in zip(worst, rounds)]
    print_table(["Behind", "A small run, median", "Worst", "`/healthz`, median", "Worst"], rows)
    return [["Worst wait of a small run or `/healthz`, behind any load", "",
             spread(worst, " ms", 0)],
            ["Requests set aside because the hypervisor held a core", "",
             f"{len(stalled)}, the worst {max(stalled, default=0):.0f} ms"]]
