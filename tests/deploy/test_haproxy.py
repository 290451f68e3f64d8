"""Real HAProxy, with the shipped configuration, in front of two real daemons."""
import collections
import contextlib
import http.client
import itertools
import json
import ssl
import subprocess
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
import yaml

from deploy_support import DEPLOY, ENVIRONMENT, attempt, output_of
from support import ENDLESS, Client, free_port, wait_until
from support.live import LiveClient, as_one_answer, typed

COMPOSED = yaml.safe_load((DEPLOY / "compose/compose.yaml").read_text())["services"]["jerud-1"]
SETTINGS = {name: COMPOSED["environment"][name]
            for name in ("JERUD_DRAIN_DELAY_MS", "JERUD_TRUSTED_PROXY")}
# Past HAProxy's buffer, so that no retry can hide a refusal.
PADDING = " " * 40_000


def runs_of(replica):
    return replica.metrics()['jerud_runs_total{language="jeru",status="ok"}']


def is_listening(client):
    with contextlib.suppress(ConnectionError), client.connect():
        return True
    return False


@pytest.fixture
def start_replica(start_daemon):
    return lambda port=0: start_daemon("--listen", f"127.0.0.1:{port}", env=SETTINGS)


@pytest.fixture
def replicas(start_replica):
    return [start_replica(), start_replica()]


@pytest.fixture
def start_proxy(replicas):
    def start(**variables):
        proxy = Client("127.0.0.1", free_port())
        variables["JERU_BIND"] = f"127.0.0.1:{proxy.port}"
        for number, replica in enumerate(replicas, 1):
            variables[f"JERU_REPLICA_{number}"] = f"127.0.0.1:{replica.port}"
        process = subprocess.Popen(["haproxy", "-db", "-f", DEPLOY / "haproxy.cfg"],
                                   env=ENVIRONMENT | variables)
        stack.callback(process.wait)
        stack.callback(process.kill)
        wait_until(lambda: process.poll() is not None or is_listening(proxy))
        assert process.poll() is None
        return proxy

    with contextlib.ExitStack() as stack:
        yield start


def send_steadily(proxy, stop, padding, keeps_alive):
    """Counts what came of each request. It never sends one again."""
    outcomes = collections.Counter()
    with contextlib.closing(http.client.HTTPConnection(proxy.host, proxy.port, 60)) as connection:
        for number in itertools.count():
            if stop.wait(0.005):
                return outcomes
            try:
                connection.request("POST", "/run", f"{number} 1 + print{padding}")
                reply = connection.getresponse()
                body = reply.read()
                is_right = reply.status == 200 and json.loads(body)["stack"] == [number + 1]
                outcomes["right" if is_right else f"{reply.status} {body[:200]}"] += 1
            except (OSError, http.client.HTTPException) as error:
                outcomes[repr(error)] += 1
                connection.close()
            if not keeps_alive:
                connection.close()


@contextlib.contextmanager
def flawless_load(proxy, paddings):
    stop = threading.Event()
    with ThreadPoolExecutor(2 * len(paddings)) as pool:
        senders = [pool.submit(send_steadily, proxy, stop, padding, keeps_alive)
                   for padding in paddings for keeps_alive in (True, False)]
        try:
            yield
        finally:
            stop.set()
    for sender in senders:
        assert list(sender.result()) == ["right"], sender.result()


def test_no_request_fails_while_each_replica_restarts(start_proxy, replicas, start_replica):
    with flawless_load(start_proxy(), ["", PADDING]):
        wait_until(lambda: min(map(runs_of, replicas)) >= 50)
        for replica in replicas:
            assert replica.stop() == 0
            successor = start_replica(replica.port)
            wait_until(lambda: runs_of(successor) >= 50)


def test_small_requests_outlive_a_killed_replica(start_proxy, replicas):
    doomed, survivor = replicas
    with flawless_load(start_proxy(), [""]):
        wait_until(lambda: runs_of(doomed) >= 20)
        doomed.kill()
        before = runs_of(survivor)
        wait_until(lambda: runs_of(survivor) >= before + 100)


def test_work_avoids_a_busy_replica_until_its_client_leaves(start_proxy, replicas):
    def busy():
        return [replica for replica in replicas if replica.metrics()["jerud_busy_workers"]]

    proxy = start_proxy()
    with proxy.begin_run(**ENDLESS):
        [occupied] = wait_until(busy)
        for _ in range(10):
            proxy.run("1")
        # Taking turns would give it 5. HAProxy may still count a request that has just ended.
        assert runs_of(occupied) < 5
    wait_until(lambda: occupied.metrics()["jerud_cancelled_runs_total"] == 1)


def test_replicas_see_the_true_client(start_proxy, replicas):
    client = start_proxy().client(source="127.0.0.7")
    assert client.post("/run", "1", headers={"X-Forwarded-For": "127.0.0.9"}).status == 200
    clients = wait_until(lambda: [record["client"] for replica in replicas
                                  for record in replica.log_records()
                                  if record.get("route") == "/run"])
    assert clients == ["127.0.0.7"]


def assert_talks(client, **options):
    with LiveClient(client, origin=client.url, **options) as live:
        assert live.send({"source": "readline print"}).receive() == {"type": "waiting"}
        assert as_one_answer(live.send(typed("a\n")).rest())["output"] == "a"
        assert live.socket.close_code == 1000


def test_a_live_run_goes_through_and_ends_with_its_client(start_proxy, replicas):
    def total(name):
        return sum(replica.metrics()[name] for replica in replicas)

    proxy = start_proxy()
    assert_talks(proxy)
    with LiveClient(proxy) as live:
        assert live.send({"source": "readline"}).receive() == {"type": "waiting"}
        live.socket.transport.abort()
    wait_until(lambda: total("jerud_cancelled_runs_total") == 1)


def test_a_certificate_turns_tls_on_and_plain_http_off(start_proxy, tmp_path):
    certificate, key, both = (tmp_path / name for name in ("certificate", "key", "both.pem"))
    output_of("openssl", "req", "-x509", "-newkey", "rsa:2048", "-nodes", "-subj", "/CN=test",
              "-addext", "subjectAltName=IP:127.0.0.1", "-keyout", key, "-out", certificate)
    both.write_text(certificate.read_text() + key.read_text())
    proxy = start_proxy(JERU_CERTIFICATE=str(both))
    curl = ["curl", "-fsS", "--noproxy", "*", "--cacert", certificate, "-d", "2 3 + print"]
    answer = output_of(*curl, f"https://127.0.0.1:{proxy.port}/run")
    assert json.loads(answer)["output"] == "5"
    assert attempt(*curl, f"{proxy.url}/run").returncode != 0
    proxy.url = f"https://127.0.0.1:{proxy.port}"
    assert_talks(proxy, ssl=ssl.create_default_context(cafile=certificate))
