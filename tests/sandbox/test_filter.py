"""The real filter and the real daemon, against workers that misbehave (see rogue.c)."""
import errno
import json
import platform
import random
import re
import struct
from base64 import b64encode

import pytest

from support import BUILD, Daemon, wait_until

(OUTPUT, CLEAR, WANT_INPUT, WANT_FILE, STACK, STACKS, FILES, VARIABLES, DIAGNOSTIC, ENDING,
 WANT_MEMORY, CHECK_IN) = range(5, 17)
STOPPED = 9
DIAGNOSTIC_SIZE = 20 + 2 * 320 + 2 * 256 + 10 * (8 + 2 * 48)


@pytest.fixture(scope="module")
def rogue():
    with Daemon(program=BUILD / "tests/rogue/jerud", env={"SECRET": "x"}) as daemon:
        yield daemon


@pytest.mark.parametrize("forbidden, twin", [
    ("open", "read-channel"),
    ("socket", "write-channel"),
    ("fork", "map-plain"),
    ("exec", "map-plain"),
    ("signal", "stopwatch"),
    ("trace", "stopwatch"),
    ("read-memory", "read-channel"),
    ("map-executable", "map-plain"),
    ("map-shared", "map-plain"),
    ("make-executable", "map-plain"),
    ("remap-fixed", "remap-plain"),
    ("write-elsewhere", "write-channel"),
    ("read-elsewhere", "read-channel"),
    ("outlive-parent", "stopwatch"),
    ("calendar", "stopwatch"),
    ("others-stopwatch", "stopwatch"),
    ("x32", "write-channel"),
])
def test_a_forbidden_call_kills_and_its_twin_lives(rogue, forbidden, twin):
    violations = rogue.metrics()["jerud_sandbox_violations_total"]
    killed = rogue.run(forbidden)
    assert (killed["status"], killed["output"], killed["stack"]) == (
        "sandbox_violation", "before", None)
    assert rogue.run(twin)["status"] == "ok"
    assert rogue.metrics()["jerud_sandbox_violations_total"] == violations + 1


def test_a_foreign_architecture_kills_the_whole_process():
    text = (BUILD / "generated/filter.inc").read_text()
    program = [[int(word, 0) for word in row.split(",")] for row in re.findall("{(.*)}", text)]
    native = {"x86_64": 0xC000003E, "aarch64": 0xC00000B7}[platform.machine()]
    idle_load, load_architecture, compare = program[:3]
    assert (idle_load, load_architecture) == ([0x20, 0, 0, 8], [0x20, 0, 0, 4])
    assert (compare[0], compare[3]) == (0x15, native)
    assert program[3 + compare[2]] == [0x06, 0, 0, 0x80000000]
    assert {step[3] for step in program if step[0] == 0x06} == {
        0x80000000, 0x7FFF0000, 0x50000 | errno.EINVAL}


def test_advice_on_memory_fails_and_does_nothing(rogue):
    result = rogue.run("advise")
    assert (result["status"], result["stack_size"]) == ("ok", errno.EINVAL)


def test_a_worker_lacks_the_daemons_environment(rogue):
    assert rogue.run("environment")["stack_size"] == 0


def test_the_address_space_is_bounded(rogue):
    assert 256 < rogue.run("hoard")["stack_size"] < 2048


def test_a_crash_is_not_taken_for_a_violation(rogue):
    result = rogue.run("crash")
    assert (result["status"], result["output"]) == ("internal_error", "before")
    assert "signal" in result["error"]["message"]


@pytest.mark.parametrize("way", ["hang", "spin"])
def test_a_worker_that_ignores_its_time_is_killed(rogue, way):
    result = rogue.run(way, limits={"time_ms": 10})
    assert (result["status"], result["output"], result["stack"]) == ("time_limit", "before", None)
    assert "time_ms: 10" in result["error"]["message"]
    wait_until(lambda: rogue.metrics()["jerud_busy_workers"] == 0)


def test_a_worker_cannot_write_past_its_output_limit(rogue):
    result = rogue.run("flood", stdin="x" * 999, limits={"output_bytes": 10_000})
    assert result["status"] == "internal_error"
    assert len(result["output"]) <= 10_000


def frame(kind, payload=b""):
    return struct.pack("=QQ", kind, len(payload)) + payload


def ending(status=0, steps=0):
    return frame(ENDING, struct.pack("=7Q", status, steps, 0, 0, 0, 0, 0))


def reply_with(rogue, data):
    return rogue.run("send-input", stdin={"base64": b64encode(data).decode()},
                     limits={"steps": 100, "stack_bytes": 100})


def test_a_well_formed_reply_is_believed(rogue):
    stack = [1, -2.5e-7, "é\n", None, {"type": "block"}]
    text = json.dumps(stack, separators=(",", ":")).encode()
    message = bytes(20) + b"\xff<b>".ljust(DIAGNOSTIC_SIZE - 20, b"\0")
    result = reply_with(rogue, frame(CLEAR) + frame(OUTPUT, b"hi") + frame(STACK, text)
                        + frame(DIAGNOSTIC, message) + ending(status=2, steps=100))
    assert (result["status"], result["output"], result["stack"]) == ("runtime_error", "hi", stack)
    assert result["error"]["message"] == "\ufffd<b>"


BREACHES = {
    "nothing": b"",
    "half a frame": frame(STACK, b"[]")[:-1],
    "unknown type": frame(99),
    "the parent's type": frame(0),
    "huge size": struct.pack("=QQ", OUTPUT, 2**64 - 1),
    "no stack": ending(),
    "two stacks": frame(STACK, b"[") + frame(STACK, b"]") + ending(),
    "stack too large": frame(STACK, b"[" + b"1," * 60 + b"1]") + ending(),
    "asks for input": frame(WANT_INPUT, bytes(8)),
    "asks for a file": frame(WANT_FILE, b"name"),
    "checks in": frame(CHECK_IN),
    "speaks before its answer": frame(WANT_MEMORY, bytes(8)) + frame(STACK, b"[]") + ending(),
    "says that it was stopped": frame(STACK, b"[]") + frame(
        DIAGNOSTIC, bytes(DIAGNOSTIC_SIZE)) + ending(status=STOPPED),
    "unknown status": frame(STACK, b"[]") + ending(status=99),
    "too many steps": frame(STACK, b"[]") + ending(steps=101),
    "failure with no error": frame(STACK, b"[]") + ending(status=2),
    "endless message": frame(STACK, b"[]") + frame(
        DIAGNOSTIC, bytes(20).ljust(DIAGNOSTIC_SIZE, b"x")) + ending(status=2),
    "stacks of the wrong kind": frame(STACK, b"[]") + frame(STACKS, b"[]") + ending(),
    "broken files": frame(STACK, b"[]") + frame(FILES, b'{"a"}') + ending(),
} | {
    f"stack {text[:20]!r}": frame(STACK, text) + ending()
    for text in [b'[],"status":"ok"', b"[1,]", b"[01]", b"[1.]", b"[NaN]", b'["\xff"]', b'["\n"]',
                 b'["\\x"]', b'["\\ud800"]', b'["', b"{}", b"[" * 9 + b"]" * 8]
}


@pytest.mark.parametrize("name", BREACHES)
def test_a_malformed_reply_is_an_internal_error(rogue, name):
    result = reply_with(rogue, BREACHES[name])
    assert (result["status"], result["stack"]) == ("internal_error", None)


def test_damaged_replies_always_give_valid_json(rogue):
    chance = random.Random(5)
    good = frame(OUTPUT, b"hi") + frame(STACK, b'[1,"a",{"b":2.0}]') + ending()
    statuses = set()
    for _ in range(150):
        data = bytearray(good)
        data[chance.randrange(len(data))] = chance.randrange(256)
        statuses.add(reply_with(rogue, data)["status"])
    assert statuses == {"ok", "internal_error"}
