"""The daemon recovers by itself from what happens to its processes."""
import os
import signal

import pytest

from support import ENDLESS, wait_until
from support.processes import busy_worker, set_soft_limit, workers, zygote


def send(child, number=signal.SIGKILL):
    os.kill(int(child["Pid"]), number)


@pytest.fixture
def daemon(start_daemon):
    started = start_daemon("--workers", 1)
    wait_until(lambda: len(workers(started)) == 2)
    return started


def assert_recovered(daemon):
    assert [daemon.run("1")["status"] for _ in range(5)] == ["ok"] * 5
    wait_until(lambda: len(workers(daemon)) == 2 and len(daemon.children()) == 3)
    assert daemon.get("/readyz").status == 200


@pytest.mark.parametrize("number", [signal.SIGKILL, signal.SIGTERM])
def test_a_killed_worker_fails_its_run_alone(daemon, number):
    with daemon.begin_run('"so far" print [ 1 ] while', limits=ENDLESS["limits"]) as run:
        send(busy_worker(daemon), number)
        result = run.response().json
    assert (result["status"], result["output"], result["stack"]) == (
        "internal_error", "so far", None)
    assert_recovered(daemon)


def test_a_job_sent_to_a_dying_worker_goes_to_another(daemon):
    idle = workers(daemon)
    for worker in idle:
        send(worker, signal.SIGSTOP)
    wait_until(lambda: all(worker["State"].startswith("T") for worker in workers(daemon)))
    with daemon.begin_run("7") as run:
        wait_until(lambda: daemon.metrics()["jerud_busy_workers"])
        for worker in idle:
            send(worker)
        assert run.response().json["stack"] == [7]
    assert_recovered(daemon)


def test_a_killed_zygote_spoils_no_run(daemon):
    with daemon.begin_run(ENDLESS["source"], limits={"steps": 10**10, "time_ms": 500}) as run:
        send(zygote(daemon))
        assert run.response().json["status"] == "time_limit"
    assert_recovered(daemon)


def test_every_child_killed_at_once(daemon):
    with daemon.begin_run(**ENDLESS) as run:
        busy_worker(daemon)
        for child in daemon.children():
            send(child)
        assert run.response().json["status"] == "internal_error"
    assert_recovered(daemon)


def test_a_stuck_zygote_is_replaced(daemon):
    send(zygote(daemon), signal.SIGSTOP)
    assert_recovered(daemon)


def test_while_fork_fails_runs_are_answered(daemon):
    pid = zygote(daemon)["Pid"]
    before = set_soft_limit(pid, "nproc", 0)
    results = [daemon.run("1") for _ in range(3)]
    assert [result["status"] for result in results] == ["ok", "ok", "internal_error"]
    assert "cannot fork" in results[2]["error"]["message"]
    assert (daemon.get("/healthz").status, daemon.get("/readyz").status) == (200, 503)
    set_soft_limit(pid, "nproc", before)
    assert_recovered(daemon)


def test_while_descriptors_run_out_runs_are_answered(daemon):
    with daemon.connect() as connection:
        def run():
            return connection.send_request("POST", "/run", "1").response().json

        assert run()["status"] == "ok"
        before = set_soft_limit(daemon.pid, "nofile", 3)
        with daemon.begin_run("7") as newcomer:
            failed = wait_until(lambda: (result := run())["status"] != "ok" and result)
            assert failed["status"] == "internal_error"
            assert "Too many open files" in failed["error"]["message"]
            set_soft_limit(daemon.pid, "nofile", before)
            assert newcomer.response().json["stack"] == [7]
    assert_recovered(daemon)
