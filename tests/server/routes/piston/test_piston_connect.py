"""Piston's WebSocket."""
import pytest

from support.live import LiveClient

PATH = "/api/v2/connect"
EXIT = {"type": "exit", "stage": "run", "code": 0, "signal": None}


def init(source, **fields):
    return {"type": "init", "language": "jeru", "version": "*",
            "files": [{"name": "main.jeru", "content": source}]} | fields


def data(text, stream="stdin"):
    return {"type": "data", "stream": stream, "data": text}


def signal(name):
    return {"type": "signal", "signal": name}


def talk(daemon, *messages):
    with LiveClient(daemon, PATH) as live:
        return live.send(*messages).rest(), live.socket.close_code


def test_a_program_talks(daemon):
    with LiveClient(daemon, PATH) as live:
        live.send(init('"?" print readline print'))
        assert [live.receive() for _ in range(3)] == [
            {"type": "runtime", "language": "jeru", "version": "0.1.0"},
            {"type": "stage", "stage": "run"}, data("?", "stdout")]
        live.send(signal("SIGWINCH"), {"type": "unknown"}, data("é\n"))
        assert (live.rest(), live.socket.close_code) == ([data("é", "stdout"), EXIT], 4999)


@pytest.mark.parametrize("request_", [
    init("prnt"), init("[ 1 ] while", run_cpu_time=1), init("readline prnt", stdin="a")])
def test_a_failure_is_that_of_execute(daemon, request_):
    run = daemon.post("/api/v2/execute", json=request_).json["run"]
    messages, _ = talk(daemon, request_)
    assert messages[2:] == [data(run["stderr"], "stderr"),
                            EXIT | {"code": run["code"], "signal": run["signal"]}]


def test_a_signal_ends_the_program(daemon):
    messages, code = talk(daemon, init("readline"), signal("SIGINT"))
    assert (messages[2:], code) == ([EXIT | {"code": None, "signal": "SIGINT"}], 4999)


def test_a_refusal_is_an_error(daemon):
    assert talk(daemon, init("1", language="cobol")) == (
        [{"type": "error", "message": "cobol-* runtime is unknown"}], 4002)


@pytest.mark.parametrize("messages, code", [
    ([init("readline"), init("1")], 4000),
    ([{"type": "unknown"}], 4001),
    (["{"], 4002),
    ([data("a")], 4003),
    ([signal("SIGINT")], 4003),
    ([init("readline"), data("a", "stdout")], 4004),
    ([init("readline"), signal("SIGNOPE")], 4005),
])
def test_each_mistake_has_its_close_code(daemon, messages, code):
    assert talk(daemon, *messages)[1] == code
