"""Who may have a live run, for how long, and what a client that misbehaves can cost."""
import contextlib
import signal
import socket

import pytest
from websockets import InvalidStatusCode

from support import ENDLESS, wait_until
from support.live import (CLOSE, HANDSHAKE, PING, LiveClient, as_one_answer, frame, open_bare,
                          read_frames, typed)

ASKS = {"source": "readline print"}
FLOODS = {"source": f'"{"x" * 1000}" [ print 1 ] while', "limits": {"output_bytes": 16_000_000}}
WAITING = {"type": "waiting"}


def last_word(client, *messages):
    with LiveClient(client) as live:
        return live.send(*messages).rest()[-1]


def handshake_status(client, **options):
    with pytest.raises(InvalidStatusCode) as refused:
        LiveClient(client, **options)
    return refused.value.status_code


def wait_for_idle(daemon):
    wait_until(lambda: [daemon.metrics()[f"jerud_{name}"] for name in
                        ("live_runs", "busy_workers", "connections")] == [0, 0, 1])


def test_a_token_comes_in_a_header_or_in_the_first_message(start_daemon, tmp_path):
    token = "a-token-that-is-long-enough"
    (tmp_path / "tokens").write_text(f"ada {token}\n")
    daemon = start_daemon("--token-file", tmp_path / "tokens", "--rate-limit", 2)
    assert handshake_status(daemon.client(token="wrong")) == 401
    for request in [{"source": "1"}, {"source": "1", "token": "wrong"}, {"sorce": "1"}]:
        assert last_word(daemon, request)["status"] == 401
    assert last_word(daemon, {"source": "1", "token": token})["status"] == "ok"
    assert last_word(daemon.client(token=token), {"source": "1"})["status"] == "ok"
    refusal = last_word(daemon.client(source="127.0.0.2"), {"source": "1", "token": token})
    assert refusal["status"] == 429 and refusal["retry_after"] >= 1
    wait_until(lambda: [(line["client"], line["status"]) for line in daemon.log_records()
                        if line.get("result") == "ok"] == [("token:ada", 101)] * 2)
    assert token not in daemon.log()
    metrics = daemon.client(token=token).metrics()
    assert metrics['jerud_refusals_total{cause="unauthorized"}'] == 4
    assert metrics['jerud_runs_total{language="jeru",status="ok"}'] == 2


def test_a_foreign_page_is_refused_at_the_handshake(start_daemon):
    daemon = start_daemon("--cors-origin", "https://school.example")
    assert handshake_status(daemon, origin="https://other.example") == 403
    for origin in ("https://school.example", daemon.url):
        with LiveClient(daemon, origin=origin) as live:
            assert live.send(ASKS).receive() == WAITING


@pytest.mark.parametrize("method, query, headers, status", [
    ("GET", "", {}, 426),
    ("HEAD", "", HANDSHAKE, 426),
    ("GET", "", HANDSHAKE | {"Sec-WebSocket-Version": "8"}, 426),
    ("GET", "", HANDSHAKE | {"Sec-WebSocket-Key": "c2hvcnQ="}, 400),
    ("GET", "?token=secret", HANDSHAKE, 400),
    ("POST", "", HANDSHAKE, 405),
    ("GET", "", HANDSHAKE | {"Connection": "keep-alive, Upgrade", "Upgrade": "WebSocket"}, 101),
])
def test_the_handshake_is_checked(daemon, method, query, headers, status):
    assert daemon.request(method, "/run/live" + query, headers=headers).status == status


def test_a_hundred_runs_wait_with_no_core_and_one_more_is_refused(start_daemon):
    daemon = start_daemon("--workers", 1)
    with contextlib.ExitStack() as stack:
        runs = [stack.enter_context(LiveClient(daemon)).send(ASKS) for _ in range(100)]
        assert all(live.receive() == WAITING for live in runs)
        metrics = daemon.metrics()
        assert (metrics["jerud_live_runs"], metrics["jerud_busy_workers"]) == (100, 0)
        assert "--max-live-runs-per-client" in last_word(daemon, ASKS)["detail"]
        assert last_word(daemon.client(source="127.0.0.2"), {"source": "1"})["status"] == "ok"
        for number, live in enumerate(runs):
            assert as_one_answer(live.send(typed(f"{number}\n")).rest())["output"] == str(number)
    wait_for_idle(daemon)


def test_a_silent_client_is_timed_out(start_daemon):
    daemon = start_daemon("--live-idle-ms", 100, "--client-timeout-ms", 1000)
    with LiveClient(daemon) as silent, open_bare(daemon, frame(FLOODS)):
        result = last_word(daemon, {"source": "7 readline", "limits": {"time_ms": 50}})
        assert (result["status"], result["stack"]) == ("stopped", [7])
        assert "100 ms for input (--live-idle-ms)" in result["error"]["message"]
        assert silent.rest()[0]["status"] == 408
        wait_until(lambda: daemon.metrics()["jerud_live_runs"] == 0)


def test_a_client_that_does_not_read_pauses_its_program(start_daemon):
    daemon = start_daemon()
    with open_bare(daemon) as connection:
        connection.socket.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1 << 16)
        connection.send(frame(FLOODS))
        wait_until(lambda: (load := daemon.metrics())["jerud_live_runs"]
                   and not load["jerud_busy_workers"])
        answer = as_one_answer(list(read_frames(connection))[:-1])
    assert (answer["status"], len(answer["output"])) == ("output_limit", 16_000_000)


def test_frames_may_be_fragmented_around_a_ping(daemon):
    frames = [frame(b'{"source":"\\"\xc3', first_bits=0), frame(b"there?", PING),
              frame(b'\xa9\\""}', 0)]
    with open_bare(daemon, *frames) as connection:
        pong, result, code = read_frames(connection)
    assert (pong, result["stack"], code) == (b"there?", ["é"], 1000)


@pytest.mark.parametrize("before", [b"", frame(ENDLESS)], ids=["first", "later"])
@pytest.mark.parametrize("broken, code", [
    (b"\x81\x02{}", 1002),
    (frame(b"{}", first_bits=0xC0), 1002),
    (frame(b"{}", 3), 1002),
    (frame(b"{}", 0), 1002),
    (frame(b"{", first_bits=0) + frame(b"}"), 1002),
    (frame(b"x" * 126, PING), 1002),
    (frame(b"", PING, first_bits=0), 1002),
    (frame(b"", length=1 << 63), 1002),
    (frame(b"\0\1", CLOSE), 1002),
    (frame(b'"\xff"'), 1007),
    (frame(b"\x03\xe8", CLOSE), 1000),
], ids=range(11))
def test_a_broken_frame_closes_the_socket(daemon, before, broken, code):
    with open_bare(daemon, before, broken) as connection:
        assert list(read_frames(connection)) == [code]
        assert connection.read_to_end() == b""


@pytest.mark.parametrize("large", [
    frame(b" " * 100_001),
    frame(b" ", length=1 << 62),
    frame(b" " * 60_000, first_bits=0) + frame(b" " * 60_000, 0),
], ids=["whole", "claimed", "fragments"])
def test_a_message_may_be_as_large_as_a_body(start_daemon, large):
    daemon = start_daemon("--max-body-bytes", 100_000)
    assert last_word(daemon, '{"source":"1"}'.ljust(100_000))["status"] == "ok"
    with open_bare(daemon, frame(ENDLESS), large) as connection:
        refusal, code = read_frames(connection)
    assert (refusal["status"], code) == (413, 1009)
    wait_for_idle(daemon)


def test_unfinished_messages_count_as_bytes_in_transit(start_daemon):
    daemon = start_daemon("--max-queue-bytes", 300_000)
    with open_bare(daemon, frame(b" " * 200_000, length=10**6)) as first:
        with open_bare(daemon, frame(b" " * 200_000, length=10**6)) as second:
            refusal, _ = read_frames(second)
        assert "in transit" in refusal["detail"]
        assert next(read_frames(first.send(b" " * 800_000)))["status"] == 400


def test_a_drain_lets_a_run_finish_and_then_refuses_the_rest(start_daemon):
    daemon = start_daemon()
    with LiveClient(daemon) as prompt, LiveClient(daemon) as slow, LiveClient(daemon) as late:
        assert prompt.send(ASKS).receive() == slow.send(ASKS).receive() == WAITING
        daemon.process.send_signal(signal.SIGTERM)
        wait_until(lambda: daemon.post("/run", "1").status == 503)
        assert handshake_status(daemon) == late.send(ASKS).rest()[0]["status"] == 503
        assert as_one_answer(prompt.send(typed("a\n")).rest())["output"] == "a"
        daemon.process.send_signal(signal.SIGTERM)
        assert slow.rest()[0]["status"] == 503
    assert daemon.process.wait(30) == 0
