"""Mixed requests on loopback, after which all returns to idle.

JERU_SOAK_REQUESTS=100000 makes it the long form."""
import os
import random
from concurrent.futures import ThreadPoolExecutor

import pytest

from support import BUILD, ENDLESS, wait_until
from support.live import PING, frame, open_bare, read_frames, typed
from support.processes import resident_kib, workers

REQUESTS = int(os.environ.get("JERU_SOAK_REQUESTS", 1200))
THREADS = 8
MAX_GROWTH_KIB = 2048

# The weight, the request, and its run's status or its refusal's.
MIX = [
    (40, {"source": "2 3 + print"}, "ok"),
    (2, {"source": "readline print", "stdin": "x" * 200_000}, "ok"),
    (8, {"source": "[ 1"}, "syntax_error"),
    (8, {"source": "prnt"}, "runtime_error"),
    (8, {"source": "[ 1 ] while", "limits": {"steps": 10_000}}, "step_limit"),
    (8, {"source": '"x" [ copy + 1 ] while', "limits": {"memory_bytes": 100_000}}, "memory_limit"),
    (8, {"source": "[ 1 print ] while", "limits": {"output_bytes": 5000}}, "output_limit"),
    (2, {"source": "[ 1 ] while", "limits": {"steps": 10**10, "time_ms": 1}}, "time_limit"),
    (8, {"sorce": "1"}, 400),
    (1, {"source": " " * 400_000}, 413),
    (4, {"source": "1"}, "abandoned"),
    (0.1, ENDLESS, "abandoned"),
    (2, {}, "half sent"),
    (12, {}, "live"),
]
ASKS = frame({"source": "readline print"})
LOUD = frame({"source": f'"{"x" * 500}" [ print 1 ] while', "limits": {"output_bytes": 8_000_000}})
# The weight, the frames, and the run's status, its refusal's or the close code.
LIVE_MIX = [
    (8, ASKS + frame(typed("a\n")), "ok"),
    (2, ASKS + frame(typed("x" * 200_000)) + frame({"type": "stop"}), "stopped"),
    (1, ASKS, "stopped"),
    (1, ASKS + frame(typed("x")) * 2000 + frame(b"", PING) * 2000 + frame(typed("\n")), "ok"),
    (2, ASKS + frame(b"{"), 400),
    (1, ASKS + frame(b" " * 400_000), 413),
    (2, ASKS + frame(b"{}", 3), 1002),
    (2, ASKS + frame(b"\xff"), 1007),
    (2, ASKS, "vanishes"),
    (2, ASKS[:9], "vanishes"),
    (2, frame({"source": "1", "stack": ["x"] * 20_000}), "vanishes"),
    (1, LOUD, "vanishes"),
    (0.3, LOUD, "stays deaf"),
    (0.3, b"", "stays deaf"),
]


def send_live(daemon, chance, deaf):
    [(_, frames, expected)] = chance.choices(LIVE_MIX, [row[0] for row in LIVE_MIX])
    connection = open_bare(daemon, frames)
    if expected == "stays deaf":
        deaf.append(connection)
        return
    with connection:
        if expected == "vanishes":
            connection.socket.recv(chance.randrange(2))
            return
        *messages, code = read_frames(connection)
    ends = [message["status"] for message in messages if "status" in (message or {})]
    assert (ends or [code]) == [expected]


def send_mix(daemon, seed, count, deaf):
    chance = random.Random(seed)
    for _, request, expected in chance.choices(MIX, [row[0] for row in MIX], k=count):
        if expected == "abandoned":
            daemon.begin_run(**request).close()
        elif expected == "live":
            send_live(daemon, chance, deaf)
        elif expected == "half sent":
            daemon.connect().send("POST /run HTTP/1.1\r\nContent-Length: 9\r\n\r\n1").close()
        else:
            assert daemon.post("/run", json=request).json["status"] == expected


def idle_descriptors(daemon):
    def when_idle():
        metrics = daemon.metrics()
        held = [metrics[f"jerud_{name}"] for name in
                ("connections", "busy_workers", "queue_depth", "queue_bytes", "live_runs")]
        return held == [1, 0, 0, 0, 0] and metrics["jerud_open_descriptors"]

    wait_until(when_idle)
    wait_until(lambda: len(workers(daemon)) == 4 and len(daemon.children()) == 5)
    return wait_until(when_idle)


def test_memory_is_given_back_after_large_requests(start_daemon):
    daemon = start_daemon(program=BUILD / "jerud")
    memory = resident_kib(daemon.pid)
    with daemon.connect() as connection:
        for fields in [{"stdin": "x" * 15_000_000}, {"stack": ["x"] * 500_000}] * 2:
            connection.send_request("POST", "/run", json={"source": "1"} | fields)
            assert connection.response().status == 200
        wait_until(lambda: resident_kib(daemon.pid) < memory + MAX_GROWTH_KIB)


@pytest.mark.parametrize("program", ["jerud", "jerud-sanitized"])
def test_all_returns_to_idle(start_daemon, program):
    daemon = start_daemon("--workers", 2, "--max-body-bytes", 300_000, "--client-timeout-ms", 3000,
                          "--live-idle-ms", 300, program=BUILD / program)
    deaf = []
    send_mix(daemon, "warming up", 100, deaf)
    descriptors, memory = idle_descriptors(daemon), resident_kib(daemon.pid)
    with ThreadPoolExecutor(THREADS) as threads:
        list(threads.map(lambda seed: send_mix(daemon, seed, REQUESTS // THREADS, deaf),
                         range(THREADS)))
    wait_until(lambda: idle_descriptors(daemon) == descriptors)
    for connection in deaf:
        connection.close()
    # The sanitizer holds on to freed memory, and finds leaks for itself when the daemon exits.
    if program == "jerud":
        wait_until(lambda: resident_kib(daemon.pid) < memory + MAX_GROWTH_KIB)
    print(f"\n{program}: {memory} KiB before, {resident_kib(daemon.pid)} KiB after")
