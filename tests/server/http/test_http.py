"""HTTP itself: routes, framing, large bodies, and clients that are slow or gone."""
import contextlib
import json
import socket
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from support import ENDLESS, wait_until
from support.processes import wait_for_load

POST = "POST /run HTTP/1.1\r\nHost: localhost\r\n"


def test_the_small_routes(daemon):
    assert daemon.get("/healthz").json == daemon.get("/readyz").json == {"status": "ok"}
    limits = daemon.get("/limits").json
    assert limits["defaults"] == {"steps": 10**8, "memory_bytes": 64 << 20, "time_ms": 10_000,
                                  "output_bytes": 1 << 20, "stack_bytes": 1 << 20}
    assert limits["ceilings"] == {"steps": 10**10, "memory_bytes": 256 << 20, "time_ms": 60_000,
                                  "output_bytes": 16 << 20, "stack_bytes": 16 << 20}
    head = daemon.request("HEAD", "/healthz")
    assert (head.status, head.body) == (200, b"")


def test_each_listed_language_runs_its_example(daemon):
    languages = daemon.get("/languages").json
    assert (languages[0]["id"], languages[0]["name"]) == (1001, "Jeru (0.1)")
    for entry in languages:
        assert daemon.run(entry["example"], language=entry["language"])["status"] == "ok"


@pytest.mark.parametrize("path", ["/nowhere", "/run/", "/run/x", "//run", "/run%00x", "/%ff"])
def test_an_unknown_path_is_a_404(daemon, path):
    response = daemon.post(path, "1")
    assert (response.status, response.json["title"]) == (404, "Not Found")


@pytest.mark.parametrize("method, path, allowed", [
    ("GET", "/run", "POST"), ("OPTIONS", "/r%75n", "POST"), ("DELETE", "/limits", "GET, HEAD")])
def test_a_wrong_method_is_told_the_right_one(daemon, method, path, allowed):
    response = daemon.request(method, path)
    assert (response.status, response.headers["Allow"]) == (405, allowed)


def test_a_connection_outlasts_runs_and_refusals(daemon):
    with daemon.connect() as connection:
        for method, path, status in [("POST", "/run", 200), ("GET", "/healthz", 200),
                                     ("POST", "/nowhere", 404), ("POST", "http://x/run", 200)]:
            assert connection.send_request(method, path, "1").response().status == status


def test_pipelined_runs_are_answered_in_order(daemon):
    with daemon.connect() as connection:
        connection.send(f"{POST}Content-Length: 1\r\n\r\n1"
                        f"{POST}Connection: close\r\nContent-Length: 1\r\n\r\n2")
        answers = connection.read_to_end()
    assert answers.index(b'"stack":[1]') < answers.index(b'"stack":[2]')


def test_large_headers_in_small_pieces_are_taken(daemon):
    padding = "".join(f"X-{number}: {'a' * 1000}\r\nX-Empty:\r\n" for number in range(24))
    request = f"{POST}{padding}Content-Length: 1\r\n\r\n7"
    with daemon.connect() as connection:
        connection.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        for start in range(0, len(request), 97):
            connection.send(request[start:start + 97])
        assert connection.response().json["stack"] == [7]


@pytest.mark.parametrize("cookie_size", [100, 4000])
def test_cookies_may_be_as_large_as_the_manual_says(daemon, cookie_size):
    version = subprocess.check_output(["pkg-config", "--modversion", "libmicrohttpd"], text=True)
    count = (31_000 if version.startswith("0.") else 12_000) // cookie_size
    cookies = "; ".join(f"c{number}=".ljust(cookie_size - 2, "b") for number in range(count))
    with daemon.connect() as connection:
        for _ in range(2):
            connection.send_request("POST", "/run", "7", headers={"Cookie": cookies})
            assert connection.response().json["stack"] == [7]


def test_a_chunked_body_is_taken(daemon):
    assert daemon.post("/run", iter([b"2 3", b" +"])).json["stack"] == [5]


@pytest.mark.parametrize("headers, statuses", [
    ("Content-Length: 1\r\nContent-Length: 2", [400]),
    ("Content-Length: 1\r\nTransfer-Encoding: chunked", [400]),
    ("Transfer-Encoding: gzip", [400, 501]),
    ("Transfer-Encoding : chunked", [400]),
    ("Content-Length: 1\r\n folded", [400]),
    ("Content-: 1\r\n\tLength\r\nConnection: close", [400]),
    ("Content-Encoding: br\r\nContent-Length: 1\r\nConnection: close", [415]),
])
def test_doubtful_framing_is_refused_and_closed(daemon, headers, statuses):
    """libmicrohttpd 1.0 refuses most of these itself, in HTML."""
    with daemon.connect() as connection:
        assert connection.send(f"{POST}{headers}\r\n\r\n1").response().status in statuses
        assert connection.read_to_end() == b""


@pytest.mark.parametrize("request_text", [
    "\x16\xffnonsense\r\n\r\n", POST + "Content-Length: x\r\n\r\n",
    POST + "Cookie: " + "a" * 40_000 + "\r\n\r\n", POST + "Transfer-Encoding: chunked\r\n\r\nz\r\n",
], ids=["garbage", "length", "cookie", "chunk"])
def test_what_is_not_http_does_no_harm(daemon, request_text):
    with daemon.connect() as connection:
        assert b" 200 " not in connection.send(request_text).read_to_end()
    assert daemon.run("1")["stack"] == [1]


def test_many_connections_ready_at_once_are_all_served(daemon):
    with contextlib.ExitStack() as stack:
        connections = [stack.enter_context(daemon.begin_run(str(n))) for n in range(256)]
        assert [each.response().json["stack"][0] for each in connections] == list(range(256))


NODE_POST = """fetch(process.argv[1], {method: "POST", body: "1".repeat(8e6)})
    .then(reply => reply.text()).then(console.log)"""


def test_a_413_states_the_limit_and_reaches_every_client(start_daemon):
    daemon = start_daemon("--max-body-bytes", 1000)
    assert daemon.post("/run", "1".ljust(1000)).status == 200
    large, url = b"1" * 8_000_000, daemon.url + "/run"
    curl = ["curl", "-sS", "--noproxy", "*", url, "--data-binary", "@-"]
    answers = [daemon.post("/run", body).body for body in (b"1" * 1001, large, iter([large]))]
    answers += [subprocess.check_output(curl + more, input=large)
                for more in ([], ["-HExpect:"], ["-HTransfer-Encoding: chunked"])]
    answers.append(subprocess.check_output(["node", "--no-warnings", "-e", NODE_POST, url]))
    for problem in map(json.loads, answers):
        assert problem["status"] == 413 and "1000 bytes" in problem["detail"]


@pytest.mark.parametrize("expect", ["Expect: 100-continue\r\n", ""])
def test_a_refusal_does_not_wait_for_a_body_that_never_comes(daemon, expect):
    with daemon.connect() as connection:
        connection.send(f"{POST}{expect}Content-Length: 99999999999\r\n\r\n")
        assert connection.response().json["status"] == 413


def test_health_is_answered_while_workers_are_busy_and_bodies_arrive(start_daemon):
    daemon = start_daemon("--workers", 1)
    with daemon.begin_run(**ENDLESS), daemon.connect() as uploader:
        wait_for_load(daemon, busy=1)
        uploader.send(f"{POST}Content-Length: 16000000\r\n\r\n" + " " * 8_000_000)
        assert daemon.get("/healthz").status == 200
        assert daemon.metrics()["jerud_busy_workers"] == 1


@pytest.mark.parametrize("start, drip", [
    ("", ""),
    (POST + "X-Slow: ", "a"),
    (POST + "Content-Length: 100000\r\n\r\n", " "),
    (POST + "Content-Length: 99999999999\r\n\r\n", " "),
    ("GET /healthz HTTP/1.1\r\nHost: localhost\r\n\r\n", ""),
], ids=["silent", "headers", "body", "refused body", "kept alive"])
def test_a_slow_client_loses_its_connection(start_daemon, start, drip):
    daemon = start_daemon("--client-timeout-ms", 700)
    with daemon.connect() as connection:
        def is_dropped():
            with contextlib.suppress(ConnectionError):
                connection.send(drip)
            return daemon.metrics()["jerud_connections"] == 1

        connection.send(start)
        wait_until(is_dropped)
    assert daemon.metrics()["jerud_dropped_connections_total"] >= 1


@pytest.mark.parametrize("stall", [
    POST, POST + "Content-Length: 9000000\r\n\r\n" + " " * 8_000_000], ids=["headers", "body"])
def test_idling_has_a_limit_of_its_own_that_a_stalled_request_does_not_get(start_daemon, stall):
    daemon = start_daemon("--client-timeout-ms", 900, "--idle-timeout-ms", 600_000)
    slow = ENDLESS | {"limits": {"steps": 10**10, "time_ms": 150}}
    with daemon.connect() as idler:
        assert idler.send_request("POST", "/run", json=slow).response().status == 200
        with daemon.connect() as staller:
            assert staller.send_request("POST", "/run", json=slow).response().status == 200
            assert staller.send(stall).read_to_end() == b""
        assert idler.send_request("GET", "/healthz").response().status == 200


def test_an_idle_connection_is_closed_at_that_limit(start_daemon):
    daemon = start_daemon("--client-timeout-ms", 600_000, "--idle-timeout-ms", 100)
    with daemon.connect() as connection:
        assert b" 200 " in connection.send_request("GET", "/healthz").read_to_end()


def test_a_long_run_is_not_a_slow_client(start_daemon):
    daemon = start_daemon("--client-timeout-ms", 900)
    result = daemon.run(ENDLESS["source"], limits={"steps": 10**10, "time_ms": 1300})
    assert result["status"] == "time_limit"


def test_a_client_that_never_reads_holds_no_worker_and_is_dropped(start_daemon):
    daemon = start_daemon("--workers", 1, "--client-timeout-ms", 900)
    with daemon.begin_run('"x" 16000000 * print pop', limits={"output_bytes": 16 << 20}):
        assert daemon.run("1")["stack"] == [1]
        wait_until(lambda: daemon.metrics()["jerud_connections"] == 1)


def test_a_vanished_client_frees_its_worker_and_its_place(start_daemon):
    daemon = start_daemon("--workers", 1)
    with daemon.begin_run(**ENDLESS):
        with daemon.begin_run(**ENDLESS):
            wait_for_load(daemon, busy=1, waiting=1)
    wait_for_load(daemon, busy=0)
    metrics = daemon.metrics()
    assert metrics["jerud_cancelled_runs_total"] >= 1
    assert not any(count for name, count in metrics.items() if name.startswith("jerud_runs_total"))


@pytest.mark.parametrize("time_ms", [1, 700])
def test_a_client_that_only_stops_sending_gets_its_answer(daemon, time_ms):
    limits = {"steps": 10**10, "time_ms": time_ms}
    with daemon.begin_run(ENDLESS["source"], limits=limits) as connection:
        connection.socket.shutdown(socket.SHUT_WR)
        assert connection.response().json["status"] == "time_limit"


def test_whoever_hoards_connections_loses_them(start_daemon):
    daemon = start_daemon("--max-connections", 20)
    with contextlib.ExitStack() as stack:
        patient = stack.enter_context(daemon.connect())
        hoard = [stack.enter_context(daemon.client(source="127.0.0.2").connect())
                 for _ in range(60)]
        assert hoard[0].read_to_end() == b""
        assert daemon.get("/healthz").status == 200
        assert patient.send_request("POST", "/run", "1").response().status == 200


def test_whoever_hoards_bytes_in_transit_is_refused(start_daemon):
    daemon = start_daemon("--max-queue-bytes", "1MiB")
    with daemon.client(source="127.0.0.2").connect() as hoarder:
        hoarder.send(f"{POST}Content-Length: 2000000\r\n\r\n" + " " * 900_000)

        def is_refused():
            assert daemon.run("1", stdin="x" * 300_000)["stack"] == [1]
            time.sleep(0.1)
            return daemon.metrics()['jerud_refusals_total{cause="queue_full"}']

        wait_until(is_refused)
        response = hoarder.response()
    assert (response.status, response.headers["Retry-After"]) == (503, "1")


def test_large_bodies_at_once_are_each_read_whole(daemon):
    def echo(number):
        return daemon.run("read", stdin=" " * 300_000 + str(number))["stack"][0]

    with ThreadPoolExecutor(12) as threads:
        assert list(threads.map(echo, range(24))) == list(range(24))


@pytest.mark.parametrize("path, status", [
    ("//languages", 200), ("/languages.json", 200), ("///languages//", 200),
    ("/languages.xml", 404), ("//metrics", 404), ("/metrics.json", 404)])
def test_only_routes_that_foreign_clients_use_take_loose_paths(daemon, path, status):
    assert daemon.get(path).status == status
