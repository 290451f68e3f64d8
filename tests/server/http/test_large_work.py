"""Bodies and answers that are read and written off the event loop, under the sanitizers."""
import contextlib
import gzip
import json
import socket
import struct

import pytest

from support import BUILD, wait_until
from support.live import frame, open_bare

STACK = [f"value {number}" for number in range(40_000)] + [1, 2.5]
RUN = {"source": "", "stack": STACK, "limits": {"stack_bytes": 10**7}}
LOUD = '"x" 900000 * print'
TEXT = "é" * 300_000
RESET = struct.pack("ii", 1, 0)
REQUESTS = [
    ("/run", json.dumps(RUN).encode(), {}),
    ("/run", gzip.compress(json.dumps(RUN).encode()), {"Content-Encoding": "gzip"}),
    ("/api/v2/execute", json.dumps({"language": "jeru", "version": "*", "stdin": TEXT,
                                    "files": [{"content": LOUD}]}), {}),
    ("/submissions?wait=true", json.dumps({"language_id": 1001, "source_code": LOUD,
                                           "stdin": TEXT}), {"Content-Type": "application/json"}),
    ("/submissions/batch", json.dumps({"other": STACK}), {"Content-Type": "application/json"}),
]


@pytest.fixture
def sanitized(start_daemon):
    return start_daemon("--workers", 2, "--drain-grace-ms", 0, "--client-timeout-ms", 3000,
                        program=BUILD / "jerud-sanitized")


def send_all(daemon):
    yield open_bare(daemon, frame(RUN))
    for path, body, headers in REQUESTS:
        yield daemon.connect().send_request("POST", path, body, headers=headers)


def test_a_job_that_is_sent_in_pieces_arrives_whole(sanitized):
    files = {"empty": "", "large": " " * 600_000 + "read"}
    answer = sanitized.run('"large" inc', language="stalch",
                           stack=STACK, files=files, stdin=TEXT, limits={"stack_bytes": 10**7})
    assert answer["stack"] == STACK + [TEXT]


def test_clients_may_leave_in_the_middle(sanitized):
    for _ in range(3):
        for connection in list(send_all(sanitized)):
            connection.socket.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, RESET)
            connection.close()
    wait_until(lambda: sanitized.metrics()["jerud_connections"] == 1)
    assert sanitized.run(**RUN)["stack"] == STACK


def test_the_daemon_may_stop_in_the_middle(sanitized):
    with contextlib.ExitStack() as stack:
        for connection in [*send_all(sanitized), *send_all(sanitized)]:
            stack.enter_context(connection)
        assert sanitized.stop() == 0, sanitized.log()[-4000:]
