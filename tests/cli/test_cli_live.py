"""--server at a terminal."""
import http.server
import json
import threading

import pytest

from cli_support import Terminal, write_files
from support import wait_until

ASKS = '"Name? " print pop readline print'
TOKEN = "0123456789abcdef0123456789abcdef"


def test_a_program_asks_and_is_answered(daemon):
    with Terminal("--server", daemon.url, "-e", ASKS + " prnt") as terminal:
        terminal.expect("Name? ")
        terminal.type("Adé\r")
        code, shown = terminal.finish()
    assert code == 1 and shown.startswith("Adé\nAdé\n<eval>:1:35")


def test_ctrl_d_ends_the_input(daemon):
    with Terminal("--server", daemon.url, "--json", "-e", "readline readline 7 print") as terminal:
        terminal.type("a\r\x04")
        answer = json.loads(terminal.finish()[1].removeprefix("a\n"))
    assert (answer["output"], answer["stack"]) == ("7", ["a", "", 7])


def test_output_comes_from_a_loop_and_ctrl_c_cancels_it(start_daemon):
    daemon = start_daemon()
    with Terminal("--server", daemon.url, "--steps", "1e10", "-e", "7 print [ 1 ] while") as term:
        term.expect("7")
        term.type("\x03")
        assert term.finish()[0] == -2
    wait_until(lambda: daemon.metrics()["jerud_cancelled_runs_total"] == 1)


def test_a_file_that_is_needed_late_repeats_nothing(daemon):
    write_files({"a.stalch": '"first" _ read _ "lib" inc', "lib": '"second" _ read _'})
    with Terminal("--server", daemon.url, "a.stalch") as terminal:
        terminal.expect("first\n")
        terminal.type("one\r")
        assert terminal.expect("second\n") == "one\none\n"
        terminal.type("two\r")
        assert terminal.finish() == (0, "two\ntwo\n")


def test_the_token_is_sent_and_refusals_are_explained(start_daemon):
    write_files({"tokens": f"ada {TOKEN}\n"})
    url = start_daemon("--token-file", "tokens", "--max-steps", 9).url
    for token, flags, words in [(TOKEN, [], "5"), ("", [], "JERU_TOKEN"), ("no", [], "JERU_TOKEN"),
                                (TOKEN, ["--steps", 10], "400: limits.steps is above")]:
        with Terminal("--server", url, *flags, "-e", "5 print", env={"JERU_TOKEN": token}) as term:
            code, shown = term.finish()
        assert words in shown and code == (0 if words == "5" else 2)


@pytest.mark.parametrize("ends, code, words", [
    (lambda daemon: None, 1, "--live-idle-ms"), (lambda daemon: daemon.kill(), 2, "was lost")])
def test_the_end_of_the_run_is_noticed_while_the_user_thinks(start_daemon, ends, code, words):
    daemon = start_daemon("--live-idle-ms", 100 if code == 1 else 100_000)
    with Terminal("--server", daemon.url, "-e", ASKS) as terminal:
        terminal.expect("Name? ")
        ends(daemon)
        found, shown = terminal.finish()
    assert found == code and words in shown


def test_a_server_with_no_room_for_live_runs_gets_a_plain_one(start_daemon):
    with Terminal("--server", start_daemon("--max-live-runs", 0).url, "-e", ASKS) as terminal:
        code, shown = terminal.finish()
    assert code == 0 and "terminal is not read" in shown and "Name? " in shown


def test_a_server_from_before_live_runs_gets_a_plain_one():
    class Handler(http.server.BaseHTTPRequestHandler):
        def do_POST(self):
            self.rfile.read(int(self.headers["Content-Length"]))
            self.send_response(200)
            self.end_headers()
            self.wfile.write(b'{"status":"ok","output":"5","stack":[],"error":null}')

    with http.server.HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        with Terminal("--server", f"127.0.0.1:{server.server_port}", "-e", "5 print") as terminal:
            assert terminal.finish() == (0, "5\n")
        server.shutdown()
