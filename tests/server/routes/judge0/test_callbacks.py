"""Callbacks, to receivers of the tests' own on loopback."""
import contextlib
import hmac
import http.server
import json
import ssl
import subprocess
import threading
import time

import pytest

from support.compat import create, judge, read, submit
from support import wait_until

SECRET = b"a secret of some length"


class Handler(http.server.BaseHTTPRequestHandler):
    def do_PUT(self):
        body = self.rfile.read(int(self.headers["Content-Length"]))
        self.server.requests.append((self.path, self.headers, body))
        self.server.may_answer.wait(60)
        status = self.server.statuses.pop(0) if self.server.statuses else 200
        if status:
            with contextlib.suppress(OSError):
                self.send_response(status)
                self.send_header("Location", f"{self.server.url}/elsewhere")
                self.end_headers()
                self.wfile.write(b"thanks")

    def log_message(self, *_):
        pass


class Receiver(http.server.ThreadingHTTPServer):
    """Answers with its statuses in turn, and then with 200. None hangs up."""

    def __init__(self, host):
        super().__init__((host, 0), Handler)
        self.address = f"{host}:{self.server_port}"
        self.url = f"http://{self.address}"
        self.requests, self.statuses = [], []
        self.may_answer = threading.Event()
        self.may_answer.set()


@pytest.fixture
def start_receiver():
    with contextlib.ExitStack() as stack:
        def start(host="127.0.0.1", context=None):
            receiver = stack.enter_context(Receiver(host))
            if context:
                receiver.socket = context.wrap_socket(receiver.socket, server_side=True)
            threading.Thread(target=receiver.serve_forever, args=[0.01]).start()
            stack.callback(receiver.shutdown)
            stack.callback(receiver.may_answer.set)
            return receiver
        yield start


@pytest.fixture
def receiver(start_receiver):
    return start_receiver()


@pytest.fixture
def start_caller(start_judge, tmp_path):
    (tmp_path / "secret").write_bytes(SECRET + b"\n")
    return lambda allowed, *flags, **options: start_judge(
        "--callback-secret-file", tmp_path / "secret", "--callback-allow", allowed, *flags,
        **options)


def delivery(daemon, token):
    def settled():
        state = read(daemon, token, "callback")["callback"]
        return state["state"] != "pending" and state
    return wait_until(settled, 60)


def test_a_signed_put_that_ignores_proxies(start_caller, receiver, start_receiver):
    proxy = start_receiver()
    daemon = start_caller(receiver.address, env={"http_proxy": proxy.url, "no_proxy": ""})
    token = submit(daemon, callback_url=f"{receiver.url}/done?id=7")
    assert delivery(daemon, token) == {
        "state": "delivered", "tries": 1, "http_status": 200, "error": None}
    [(path, headers, body)] = receiver.requests
    assert (path, headers["Content-Type"]) == ("/done?id=7", "application/json")
    assert json.loads(body) == read(daemon, token, "", base64_encoded="true")
    assert json.loads(body)["stdout"] == "NQ==\n" and not proxy.requests
    parts = dict(part.split("=") for part in headers["X-Jeru-Signature"].split(","))
    signed = f"{parts['t']}.".encode() + body
    assert parts["sha256"] == hmac.new(SECRET, signed, "sha256").hexdigest()
    assert abs(int(parts["t"]) - time.time()) < 120
    assert read(daemon, token)["callback_url"] == f"{receiver.url}/done?id=7"
    assert daemon.get("/config_info").json["enable_callbacks"] is True
    assert read(daemon, judge(daemon)["token"], "callback") == {"callback": None}


def test_only_listed_destinations_are_accepted(start_caller, receiver, start_receiver):
    other_port, other_host = start_receiver(), start_receiver("127.0.0.2")
    daemon = start_caller(receiver.address)
    unlisted = [other_port.url, other_host.url, f"http://localhost:{receiver.server_port}",
                f"http://{receiver.address}@{other_host.address}/",
                f"{other_host.url}#@{receiver.address}"]
    malformed = [f"ftp://{receiver.address}", receiver.address, f"{receiver.url}/a\r\nB: c",
                 f"{receiver.url}/\0", f"{receiver.url}/{'a' * 2048}"]
    for urls, words in ((unlisted, "not a destination"), (malformed, "must be an http")):
        for url in urls:
            response = create(daemon, callback_url=url)
            assert response.status == 422 and words in response.json["callback_url"][0], url


def test_a_listed_name_is_checked_after_it_resolves(start_caller, receiver):
    name = f"localhost:{receiver.server_port}"
    by_name = start_caller(name)
    assert delivery(by_name, submit(by_name, callback_url=f"http://{name}/")) == {
        "state": "failed", "tries": 1, "http_status": None,
        "error": "resolves to an address that this server does not allow"}
    assert not receiver.requests and by_name.stop() == 0
    with_network = start_caller(f"{name},127.0.0.0/30:{receiver.server_port}")
    token = submit(with_network, callback_url=f"http://{name.upper()}/")
    assert delivery(with_network, token)["state"] == "delivered"


def test_any_answer_ends_the_tries_and_no_redirect_is_followed(start_caller, receiver):
    daemon = start_caller(receiver.address)
    for status in (307, 500):
        receiver.statuses = [status]
        assert delivery(daemon, submit(daemon, "pop", callback_url=receiver.url)) == {
            "state": "failed", "tries": 1, "http_status": status, "error": None}
    assert [path for path, _, _ in receiver.requests] == ["/", "/"]


@pytest.fixture
def tls_receiver(start_receiver, tmp_path):
    """Has a certificate for 127.0.0.1 from a private authority, which is in authorities/ca.pem."""
    def openssl(*words):
        subprocess.run(["openssl", *words], cwd=tmp_path, check=True, capture_output=True)

    request = ("req", "-x509", "-newkey", "ed25519", "-nodes")
    (tmp_path / "authorities").mkdir()
    openssl(*request, "-subj", "/CN=authority", "-keyout", "ca.key", "-out", "authorities/ca.pem")
    openssl(*request, "-subj", "/CN=receiver", "-keyout", "key", "-out", "certificate",
            "-CA", "authorities/ca.pem", "-CAkey", "ca.key",
            "-addext", "subjectAltName=IP:127.0.0.1")
    openssl("rehash", "authorities")
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(tmp_path / "certificate", tmp_path / "key")
    return start_receiver(context=context)


@pytest.mark.parametrize("variable, path", [("SSL_CERT_FILE", "authorities/ca.pem"),
                                            ("SSL_CERT_DIR", "authorities")])
def test_https_under_a_private_authority(start_caller, tls_receiver, tmp_path, variable, path):
    port = tls_receiver.server_port
    daemon = start_caller(f"127.0.0.1,localhost:{port}", env={variable: str(tmp_path / path)})
    misnamed = submit(daemon, callback_url=f"https://localhost:{port}/misnamed")
    token = submit(daemon, callback_url=f"https://127.0.0.1:{port}/")
    assert delivery(daemon, token)["state"] == "delivered"
    assert "certificate" in wait_until(
        lambda: read(daemon, misnamed, "callback")["callback"]["error"])
    assert [json.loads(body)["token"] for _, _, body in tls_receiver.requests] == [token]


def test_a_bundle_that_cannot_be_read_is_named(start_caller, tmp_path):
    daemon = start_caller("127.0.0.1", env={"SSL_CERT_FILE": str(tmp_path / "none")})
    assert "callbacks ignore SSL_CERT_FILE: cannot read" in daemon.log()


def test_with_no_answer_there_are_three_tries(start_caller, start_receiver, tls_receiver):
    late, mute, untrusted = start_receiver(), start_receiver(), tls_receiver
    late.statuses, mute.statuses = [None], [None] * 9
    daemon = start_caller(f"{late.address},{mute.address},{untrusted.address}")
    tokens = [submit(daemon, callback_url=url)
              for url in (late.url, mute.url, f"https://{untrusted.address}")]
    deliveries = [delivery(daemon, token) for token in tokens]
    assert [(each["state"], each["tries"]) for each in deliveries] == [
        ("delivered", 2), ("failed", 3), ("failed", 3)]
    assert [len(each.requests) for each in (late, mute, untrusted)] == [2, 3, 0]
    assert "certificate" in deliveries[2]["error"]


def test_a_slow_receiver_holds_no_worker(start_caller, receiver):
    daemon = start_caller(receiver.address, "--workers", 1)
    receiver.may_answer.clear()
    tokens = [submit(daemon, callback_url=receiver.url) for _ in range(20)]
    wait_until(lambda: len(receiver.requests) >= 16)
    assert daemon.run("1")["status"] == "ok" and judge(daemon)["stdout"] == "5"
    assert read(daemon, tokens[0], "callback")["callback"]["state"] == "pending"
    receiver.may_answer.set()
    assert {delivery(daemon, token)["state"] for token in tokens} == {"delivered"}


def test_callbacks_survive_a_kill_and_meet_the_new_list(
        start_caller, receiver, start_receiver, database):
    dropped = start_receiver()
    first = start_caller(f"{receiver.address},{dropped.address}")
    receiver.may_answer.clear(), dropped.may_answer.clear()
    kept, delisted, spent = (submit(first, callback_url=each.url)
                             for each in (receiver, dropped, receiver))
    wait_until(lambda: len(receiver.requests) >= 2 and dropped.requests)
    first.kill()
    receiver.may_answer.set()
    database.run("UPDATE jeru_callbacks SET due_at = 0;"
                 f"UPDATE jeru_callbacks SET tries = 3 WHERE token = '{spent}'")
    second = start_caller(receiver.address)
    assert delivery(second, kept)["state"] == "delivered"
    assert delivery(second, delisted)["error"] == "is not a destination that this server allows"
    assert delivery(second, spent)["error"] == "the server stopped during the last try"
