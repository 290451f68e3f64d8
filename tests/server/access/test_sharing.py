"""Tokens, the rate limit, the fair queue and other origins."""
import contextlib
import re
import signal

import pytest

from support import ENDLESS, wait_until
from support.processes import wait_for_load, workers, zygote

ANN, BOB = "first-0123456789abcdef", "second-0123456789abcdef"


@pytest.fixture
def token_file(tmp_path):
    path = tmp_path / "tokens"
    path.write_text(f"# the class\r\nfirst {ANN}\r\n\r\n  second\t{BOB} # late", "utf-16")
    return path


def test_a_token_is_needed_to_run_but_not_to_probe(start_daemon, token_file):
    daemon = start_daemon("--token-file", token_file)
    for token in None, "wrong", ANN[:-1], ANN + "0", "first", "x" * 300:
        response = daemon.client(token=token).post("/run", "1")
        assert response.status == 401 and response.headers["WWW-Authenticate"].startswith("Bearer")
    assert daemon.post("/run", " " * 8_000_000).status == daemon.get("/metrics").status == 401
    assert daemon.post("/run", "1", headers={"Authorization": f"bearer  {BOB}"}).status == 200
    assert daemon.client(token=ANN).get("/metrics").status == 200
    for path in "/healthz", "/readyz", "/limits", "/languages":
        assert daemon.get(path).status == 200
    assert daemon.stop() == 0
    assert '"client":"token:first"' in daemon.log() and "0123456789abcde" not in daemon.log()


def test_sighup_reads_the_tokens_again_unless_they_are_broken(start_daemon, token_file):
    daemon = start_daemon("--token-file", token_file)
    token_file.write_text(f"third new-token\n{BOB}\n")
    daemon.process.send_signal(signal.SIGHUP)
    wait_until(lambda: "line 2" in daemon.log())
    assert daemon.client(token=ANN).post("/run", "1").status == 200 and BOB not in daemon.log()

    token_file.write_text("third new-token\n")
    daemon.process.send_signal(signal.SIGHUP)
    wait_until(lambda: daemon.client(token="new-token").post("/run", "1").status == 200)
    assert daemon.client(token=ANN).post("/run", "1").status == 401


def writable_memory(pid):
    pieces = []
    with open(f"/proc/{pid}/maps") as maps, open(f"/proc/{pid}/mem", "rb", 0) as memory:
        for start, end in re.findall(r"^(\w+)-(\w+) rw", maps.read(), re.MULTILINE):
            memory.seek(int(start, 16))
            pieces.append(memory.read(int(end, 16) - int(start, 16)))
    return b"".join(pieces)


def test_a_worker_holds_its_own_job_and_no_secret(start_daemon, token_file):
    daemon = start_daemon("--token-file", token_file, "--workers", 1, env={"X": "in-environment"})
    client = daemon.client(token=ANN)
    for _ in range(3):
        client.run('"an-earlier-program"')
    with client.begin_run(**ENDLESS, stdin="its-own-input"):
        wait_for_load(client, busy=1)
        wait_until(lambda: len(workers(daemon)) == 2)
        pids = [child["Pid"] for child in [zygote(daemon), *workers(daemon)]]
        try:
            wait_until(lambda: any(b"its-own-input" in writable_memory(pid) for pid in pids))
        except PermissionError:
            pytest.skip("needs the right to trace")
        memory = b"".join(map(writable_memory, pids))
    for secret in ANN, BOB, "in-environment", "an-earlier-program":
        assert secret.encode() not in memory


def test_the_rate_limit_is_for_each_client(start_daemon, token_file):
    daemon = start_daemon("--token-file", token_file, "--rate-limit", 1, "--rate-burst", 2)
    sources = ["127.0.0.1", "127.0.0.2", "127.0.0.3"]
    answers = [daemon.client(token=ANN, source=source).post("/run", "1") for source in sources]
    assert [answer.status for answer in answers] == [200, 200, 429]
    assert 1 <= int(answers[2].headers["Retry-After"]) <= 60
    assert daemon.client(token=BOB).post("/run", "1").status == 200
    assert daemon.client(token=ANN).get("/metrics").status == 200


@pytest.mark.parametrize("source, statuses", [
    ("127.0.0.2", [200, 200, 429]), ("127.0.0.3", [200, 429, 429])])
def test_only_a_named_proxy_can_speak_for_others(start_daemon, source, statuses):
    client = start_daemon("--rate-limit", 1, "--trusted-proxy", "127.0.0.2").client(source=source)
    chains = ["192.0.2.1", "192.0.2.2", "192.0.2.3, 192.0.2.1"]
    assert [client.post("/run", "1", headers={"X-Forwarded-For": chain}).status
            for chain in chains] == statuses


def test_a_flood_neither_delays_nor_displaces_another_client(start_daemon):
    daemon = start_daemon("--workers", 1, "--max-queue", 5)
    flooder = daemon.client(source="127.0.0.2")
    with contextlib.ExitStack() as stack:
        flood = []
        for waiting in range(6):
            flood.append(stack.enter_context(flooder.begin_run(**ENDLESS)))
            wait_for_load(daemon, busy=1, waiting=waiting)
        # One that had not begun would be evicted before the newest.
        wait_until(lambda: daemon.metrics()["jerud_queue_wait_seconds_count"] == len(flood))
        refused = flooder.post("/run", "1")
        assert (refused.status, refused.headers["Retry-After"]) == (503, "1")

        small = stack.enter_context(daemon.begin_run("7", limits={"time_ms": 200}))
        assert flood[-1].response().status == 503
        flood[0].close()
        assert small.response().json["stack"] == [7]
        wait_for_load(daemon, busy=1, waiting=3)


def test_the_queue_is_bounded_in_bytes(start_daemon):
    daemon = start_daemon("--workers", 1, "--max-queue-bytes", "1MiB")
    with daemon.begin_run(**ENDLESS, stdin="x" * 600_000):
        wait_for_load(daemon, busy=1)
        response = daemon.post("/run", json={"source": "1", "stdin": "x" * 600_000})
    assert response.status == 503 and "--max-queue-bytes" in response.json["detail"]


def page(origin, host, site=None):
    return {"Origin": origin, "Host": host} | ({"Sec-Fetch-Site": site} if site else {})


@pytest.mark.parametrize("headers, status", [
    (page("http://localhost:8080", "localhost:8080"), 200),
    (page("http://127.0.0.1:8080", "127.0.0.1:8080", "same-origin"), 200),
    (page("http://[::1]:8080", "[::1]:8080"), 200),
    (page("https://jeru.example", "jeru.example:443"), 200),
    (page("https://jeru.example", "127.0.0.1:8080", "same-origin"), 200),
    (page("https://other.example", "localhost:8080"), 403),
    (page("http://localhost:3000", "localhost:8080"), 403),
    (page("http://localhost", "localhost", "cross-site"), 403),
    (page("null", "localhost:8080"), 403),
    (page("http://rebound.example:8080", "rebound.example:8080"), 403),
    (page("http://localhost.example", "localhost.example", "same-origin"), 403),
])
def test_only_our_own_pages_may_run_programs(daemon, headers, status):
    response = daemon.post("/run", "1", headers=headers)
    assert response.status == status and "Access-Control-Allow-Origin" not in response.headers


def test_with_tokens_a_plain_host_name_is_our_own(start_daemon, token_file):
    client = start_daemon("--token-file", token_file).client(token=ANN)
    assert client.post("/run", "1", headers=page("http://lab:81", "lab:81")).status == 200


def test_the_operator_can_allow_an_origin(start_daemon, token_file):
    origin = "https://course.example"
    daemon = start_daemon("--cors-origin", f"http://a.test,{origin}/", "--token-file", token_file)
    asking = {"Access-Control-Request-Method": "POST",
              "Access-Control-Request-Headers": "authorization"}
    preflight = daemon.request("OPTIONS", "/run", headers=asking | {"Origin": origin})
    assert (preflight.status, preflight.headers["Access-Control-Allow-Headers"]) == (
        204, "authorization")
    for token, status in (ANN, 200), (None, 401):
        response = daemon.client(token=token).post("/run", "1", headers={"Origin": origin})
        assert response.status == status
        assert response.headers["Access-Control-Allow-Origin"] == origin
    foreign = asking | {"Origin": origin + ".other.example"}
    assert daemon.request("OPTIONS", "/run", headers=foreign).status == 403
