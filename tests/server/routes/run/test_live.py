"""What /run/live says, to an independent client."""
import base64
import random

import pytest

from support import ENDLESS, ROOT
from support.live import LiveClient, as_one_answer, typed

WAITING, EOF, STOP = {"type": "waiting"}, {"type": "eof"}, {"type": "stop"}
ECHO_BYTES = {"language": "stare", "source": "#-1=;\n_1=.\n*=,\n"}
LANGUAGES = {".jeru": "jeru", ".stalch": "stalch", ".stksc": "stackscript", ".sta": "starry",
             ".stare": "stare"}
READERS = sorted(path for path in ROOT.glob("examples/*/*")
                 if path.suffix in LANGUAGES and path.with_suffix(".in").exists())


def output(text):
    return {"type": "output", "text": text}


def comparable(answer):
    return {name: value for name, value in answer.items()
            if name not in ("time_ms", "memory_bytes")}


def cut_up(data, chance):
    cuts = sorted(chance.choices(range(len(data) + 1), k=chance.choice([1, 5, 40])))
    return [data[start:end] for start, end in zip([0] + cuts, cuts + [len(data)])]


def run_in_pieces(daemon, request, pieces, is_patient):
    """A patient client sends nothing until it is asked."""
    first, *later = pieces
    later = [typed(piece) for piece in later] + [EOF]
    with LiveClient(daemon) as live:
        live.send(request | {"stdin": {"base64": base64.b64encode(first).decode()}})
        if not is_patient:
            return as_one_answer(live.send(*later).rest())
        messages = []
        for message in iter(live.receive, None):
            messages.append(message)
            if message == WAITING:
                live.send(later.pop(0))
        return as_one_answer(messages)


def assert_cuts_make_no_difference(daemon, request, data):
    whole = daemon.run(**request, stdin={"base64": base64.b64encode(data).decode()})
    chance = random.Random(data)
    bytewise = [data[i:i + 1] for i in range(min(len(data), 300))] + [data[300:]]
    for pieces in [[data], [b"", data], bytewise] + [cut_up(data, chance) for _ in range(3)]:
        for is_patient in (False, True):
            answer = run_in_pieces(daemon, request, pieces, is_patient)
            assert comparable(answer) == comparable(whole), pieces
    return whole


def test_a_program_asks_and_is_answered(daemon):
    with LiveClient(daemon) as live:
        live.send({"source": '"Name? " print pop readline print'})
        assert [live.receive(), live.receive()] == [output("Name? "), WAITING]
        assert live.send(typed("Ad")).receive() == WAITING
        said, result = live.send(typed("a\n")).rest()
        assert said == output("Ada")
        assert (result["type"], result["status"], result["stack"]) == ("result", "ok", ["Ada"])
        assert "output" not in result and live.socket.close_code == 1000


def test_every_language_has_an_example_that_reads():
    assert {path.suffix for path in READERS} == set(LANGUAGES)


@pytest.mark.parametrize("path", READERS, ids=lambda path: path.name)
def test_however_the_input_is_cut_the_answer_is_that_of_run(daemon, path):
    request = {"language": LANGUAGES[path.suffix], "source": path.read_text()}
    whole = assert_cuts_make_no_difference(daemon, request, path.with_suffix(".in").read_bytes())
    assert whole["output"] == path.with_suffix(".out").read_text()


@pytest.mark.parametrize("data", [
    "é€😀\r\n".encode() * 3, b"\xe2\x82 \xf0\x9f\x98\xff\xc3", b"\xef\xbb\xbfa", b"\0", b"\xff",
    "é€😀\n".encode("utf-16") * 40, "a😀".encode("utf-32"), b"\0\0\xfe\xff\0\0\0a",
    b"\xff\xfe" + b"a\0" * 100 + b"\1\0",
], ids=range(9))
def test_characters_and_stray_bytes_survive_any_cut(daemon, data):
    assert assert_cuts_make_no_difference(daemon, ECHO_BYTES, data)["status"] == "ok"


@pytest.mark.parametrize("request_", [
    {"source": "[ 1"},
    {"source": "1 print prnt"},
    {"source": '[ "€" print ] while', "limits": {"output_bytes": 200_000}},
    {"source": "+", "stack": list(range(100_000))},
    {"source": "use std 1 ->x", "variables": True},
    {"source": "clrscr", "language": "stackscript"},
], ids=range(6))
def test_the_result_has_the_fields_of_run(daemon, request_):
    with LiveClient(daemon) as live:
        answer = as_one_answer(live.send(request_).rest())
    assert comparable(answer) == comparable(daemon.run(**request_))


def test_input_larger_than_any_window_arrives_whole(daemon):
    text = "0123456789" * 300_000
    with LiveClient(daemon) as live:
        live.send({"source": "readline print pop", "limits": {"output_bytes": 7_000_000}})
        assert as_one_answer(live.send(typed(text), typed(text), EOF).rest())["output"] == text * 2


def test_a_clearing_of_the_output_is_announced(daemon):
    with LiveClient(daemon) as live:
        live.send({"language": "stackscript",
                   "source": "push 1 1\nprntnum 1\ninput 1\nclrscr\nprntnum 1"})
        assert [live.receive(), live.receive()] == [output("1"), WAITING]
        assert live.send(typed("2\n")).rest()[:-1] == [{"type": "clear"}, output("2")]


def test_output_comes_from_a_program_that_then_loops_and_stop_ends_it(daemon):
    with LiveClient(daemon) as live:
        assert live.send(ENDLESS | {"source": "7 print [ 1 ] while"}).receive() == output("7")
        [result] = live.send(STOP).rest()
    assert (result["status"], result["stack"][0]) == ("stopped", 7)


@pytest.mark.parametrize("messages", [[STOP], [STOP, STOP], [typed("x" * 500_000), STOP]])
def test_stop_may_come_at_any_time(daemon, messages):
    with LiveClient(daemon) as live:
        assert live.send(ENDLESS, *messages).rest()[-1]["status"] == "stopped"


@pytest.mark.parametrize("messages, words", [
    (["{"], "JSON"),
    ([""], "empty"),
    (["[]"], "must be an object"),
    ([{}], "source is required"),
    ([{"sorce": "1"}], 'did you mean "source"'),
    ([{"source": "1", "limits": {"steps": 10**11}}], "limits.steps"),
    ([{"source": "1", "token": 1}], "token must be a string"),
    ([typed("1")], "first message"),
    ([ENDLESS, ENDLESS], "once the run has begun"),
    ([ENDLESS, "nul"], "JSON"),
    ([ENDLESS, {"type": "inptu"}], '"input", "eof" or "stop"'),
    ([ENDLESS, {"type": "input"}], "text is required"),
    ([ENDLESS, {"type": "input", "text": 1}], "text must be a string"),
    ([ENDLESS, {"type": "input", "base64": "?"}], "base64"),
    ([ENDLESS, {"type": "input", "text": "", "base64": ""}], "only one"),
    ([ENDLESS, {"type": "stop", "now": 1}], "unknown field"),
    ([ENDLESS, EOF, typed("1")], "follow eof"),
])
def test_a_wrong_message_is_refused(daemon, messages, words):
    with LiveClient(daemon) as live:
        [refusal] = live.send(*messages).rest()
    assert (refusal["type"], refusal["title"], refusal["status"]) == ("refusal", "Bad Request", 400)
    assert words in refusal["detail"]
