"""What only --server does. Its results are checked beside the local ones, in the other files."""
import http.server
import json
import socket
import ssl
import subprocess
import threading
import time

import pytest

from cli_support import JERU, jeru, outcome, write_files

OK = {"status": "ok", "output": "5", "stack": [], "error": None}


@pytest.fixture
def stand_in():
    """A server that gives `answers` (status, headers, body) in turn, and repeats the last."""
    class Handler(http.server.BaseHTTPRequestHandler):
        def do_POST(self):
            server.requests.append(json.loads(self.rfile.read(int(self.headers["Content-Length"]))))
            server.times.append(time.monotonic())
            status, headers, body = server.answers[:len(server.requests)][-1]
            self.send_response(status)
            for name, value in headers.items():
                self.send_header(name, value)
            self.end_headers()
            self.wfile.write(json.dumps(body).encode())

    with http.server.HTTPServer(("127.0.0.1", 0), Handler) as server:
        server.requests, server.times = [], []
        server.url = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        yield server
        server.shutdown()


def wanting(name):
    return 200, {}, OK | {"status": "runtime_error", "error": {"missing_file": name}}


def test_libcurl_is_not_loaded_for_a_local_run():
    libraries = subprocess.run(["ldd", JERU], capture_output=True, text=True).stdout
    assert "libjansson" in libraries and "libcurl" not in libraries


@pytest.mark.parametrize("form", ["http://{}/", "http://{}/run", "{}"])
def test_the_address_may_be_written_in_several_ways(daemon, form):
    address = form.format(f"{daemon.host}:{daemon.port}")
    assert outcome(jeru("--server", address, "-e", "5 print")) == (0, b"5", "")


def test_the_token_comes_from_the_environment(start_daemon):
    token = "0123456789abcdef0123456789abcdef"
    write_files({"tokens": f"ada {token}\n"})
    arguments = ["--server", start_daemon("--token-file", "tokens").url, "-e", "5 print"]
    assert outcome(jeru(*arguments, env={"JERU_TOKEN": token + "\r\n"})) == (0, b"5", "")
    for env in ({}, {"JERU_TOKEN": "wrong"}, {"JERU_TOKEN": f"ada {token}"}):
        done = jeru(*arguments, env=env)
        assert done.returncode == 2 and "JERU_TOKEN" in done.stderr and token not in done.stderr


def test_a_private_authority_can_be_named(stand_in):
    subprocess.run(["openssl", "req", "-x509", "-newkey", "ed25519", "-nodes", "-subj", "/CN=own",
                    "-addext", "subjectAltName=IP:127.0.0.1", "-keyout", "key", "-out", "own.pem"],
                   check=True, capture_output=True)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain("own.pem", "key")
    accept = stand_in.get_request

    def accept_with_tls():
        connection, address = accept()
        return context.wrap_socket(connection, server_side=True), address

    stand_in.get_request = accept_with_tls
    stand_in.answers = [(200, {"Content-Length": len(json.dumps(OK))}, OK)]
    arguments = "--server", f"https://127.0.0.1:{stand_in.server_port}", "-e", "5 print"
    assert "certificate" in jeru(*arguments).stderr
    assert outcome(jeru(*arguments, env={"SSL_CERT_FILE": "own.pem"})) == (0, b"5", "")


def test_an_unreachable_server_exits_2():
    with socket.socket() as not_listening:
        not_listening.bind(("127.0.0.1", 0))
        url = f"http://127.0.0.1:{not_listening.getsockname()[1]}"
        done = jeru("--server", url, "-e", "1")
    assert done.returncode == 2 and done.stderr.startswith(f"jeru: cannot reach {url}: ")


def test_the_servers_own_limits_hold(start_daemon):
    url = start_daemon("--default-steps", 2, "--max-steps", 9).url
    assert "limit of 2 steps" in jeru("--server", url, "-e", "1 2 3").stderr
    done = jeru("--server", url, "--steps", 10, "-e", "1")
    assert done.returncode == 2 and "400: limits.steps is above" in done.stderr


def test_a_busy_server_is_tried_again_when_it_says(stand_in):
    stand_in.answers = [(429, {"Retry-After": "2"}, {}), (200, {}, OK)]
    assert outcome(jeru("--server", stand_in.url, "-e", "1")) == (0, b"5", "")
    assert stand_in.times[1] - stand_in.times[0] >= 2


@pytest.mark.parametrize("answer, requests, complaint", [
    ((503, {"Retry-After": "0"}, {"detail": "full\x1b"}), 6, "503: full\\x1b\n"),
    ((503, {"Retry-After": "3600"}, {}), 1, "a wait of 3600 s"),
    ((500, {}, "broken"), 1, "answered 500\n"),
    ((308, {"Location": "/new/run"}, ""), 1, "/new/run"),
    ((200, {}, ["something else"]), 1, "not that of a jerud"),
])
def test_retries_are_bounded_and_refusals_explained(stand_in, answer, requests, complaint):
    stand_in.answers = [answer]
    done = jeru("--server", stand_in.url, "-e", "1")
    assert (done.returncode, len(stand_in.requests)) == (2, requests)
    assert complaint in done.stderr


def test_only_needed_files_are_sent(stand_in):
    write_files({"a.stalch": '"needed" inc', "needed": "1", "other": "2"})
    stand_in.answers = [wanting("needed"), (200, {}, OK)]
    assert outcome(jeru("--server", stand_in.url, "a.stalch")) == (0, b"5", "")
    assert [request["files"] for request in stand_in.requests] == [{}, {"needed": "1"}]


def test_no_file_is_sent_for_a_program_that_cannot_read_one(stand_in):
    write_files({"other": "2"})
    stand_in.answers = [wanting("other")]
    assert jeru("--server", stand_in.url, "-e", "1").returncode == 1
    assert len(stand_in.requests) == 1


@pytest.mark.parametrize("count, code", [(100, 0), (101, 2)])
def test_the_search_for_files_is_bounded(daemon, count, code):
    write_files({str(number): f'"{number - 1}" inc' for number in range(1, count + 1)} | {"0": ""})
    done = jeru("--server", daemon.url, "-l", "stalch", count)
    assert (done.returncode, "more than 100 files" in done.stderr) == (code, code == 2)
