"""Flags, the log, metrics, the health check and stopping."""
import os
import re
import subprocess

import pytest

from support import ENDLESS, JERUD, Client, free_port, wait_until
from support.processes import wait_for_load


def jerud(*arguments, **environment):
    return subprocess.run([JERUD, *map(str, arguments)], env=environment, capture_output=True,
                          text=True, timeout=60)


def test_help_and_version():
    assert re.fullmatch(r"jerud \d+\.\d+\.\d+\n", jerud("--version").stdout)
    done = jerud("--help")
    assert done.returncode == 0 and "--max-steps N  [JERUD_MAX_STEPS]" in done.stdout


@pytest.mark.parametrize("arguments, words", [
    (["--wrokers", 1], "--wrokers is not a flag; did you mean --workers?"),
    (["stray"], "stray"),
    (["--workers"], "--workers needs a value"),
    (["--workers", "--quiet"], "--workers needs a value"),
    (["--workers", 0], "--workers must be a whole number from 1"),
    (["--max-steps=-1"], "--max-steps"),
    (["--max-steps", "9" * 20], "--max-steps"),
    (["--max-body-bytes", "99999999999GiB"], "--max-body-bytes"),
    (["--quiet=perhaps"], "--quiet"),
    (["--default-steps", 11, "--max-steps", 10], "--default-steps is 11"),
    (["--listen", "8080"], "--listen"),
    (["--listen", "127.0.0.1:65536"], "--listen"),
    (["--trusted-proxy", "10.0.0.0/33"], "--trusted-proxy"),
    (["--cors-origin", "example.org"], "--cors-origin"),
    (["--token-file", "/nonexistent"], "--token-file"),
    (["--token-file", "/dev/null"], "holds no token"),
])
def test_a_bad_flag_exits_2_and_is_named(arguments, words):
    done = jerud(*arguments, JERUD_LISTEN="127.0.0.1:0")
    assert done.returncode == 2 and words in done.stderr


def test_a_bad_variable_is_named():
    done = jerud(JERUD_MAX_STEPS="many")
    assert done.returncode == 2 and "JERUD_MAX_STEPS" in done.stderr


def test_a_flag_wins_over_its_variable_and_a_ceiling_lowers_its_default(start_daemon):
    daemon = start_daemon("--max-steps=3", env={
        "JERUD_MAX_STEPS": "many", "JERUD_DEFAULT_MEMORY_BYTES": "2MiB", "JERUD_WORKERS": ""})
    defaults = daemon.get("/limits").json["defaults"]
    assert (defaults["steps"], defaults["memory_bytes"]) == (3, 2 << 20)
    assert daemon.run("1 2 3 4")["status"] == "step_limit"


def test_workers_default_to_the_cores_that_may_be_used(start_daemon):
    daemon = start_daemon(program=["taskset", "-c", min(os.sched_getaffinity(0)), JERUD])
    assert daemon.get("/limits").json["workers"] == 1


def test_the_start_states_the_memory_and_warns_only_beyond_loopback(start_daemon):
    log = start_daemon("--workers", 3, "--max-queue-bytes", "10MiB").log()
    assert "memory budget: 1419 MiB" in log and "warning" not in log
    assert "warning: there is no --token-file" in start_daemon("--listen", "0.0.0.0:0").log()


def test_a_port_in_use_exits_1(daemon):
    done = jerud("--listen", f"127.0.0.1:{daemon.port}")
    assert done.returncode == 1 and "Address already in use" in done.stderr


def test_the_health_check(daemon):
    assert jerud("--health-check", JERUD_LISTEN=f"127.0.0.1:{daemon.port}").returncode == 0
    done = jerud("--health-check", "--listen", f"127.0.0.1:{free_port()}")
    assert done.returncode == 1 and "refused" in done.stderr


def test_each_request_is_one_line_with_its_id_and_none_of_its_text(start_daemon):
    daemon = start_daemon()
    responses = [
        daemon.post("/run?stdin=private", '"private" print private'),
        daemon.get("/private", headers={"X-Request-Id": "from-a-proxy"}),
        daemon.post("/run", '{"private": 1}', headers={"X-Request-Id": 'private"'}),
    ]
    assert daemon.stop() == 0
    records = [record for record in daemon.log_records() if "request_id" in record]
    assert [(record["request_id"], record["status"]) for record in records] == [
        (response.headers["X-Request-Id"], response.status) for response in responses]
    assert (records[0]["route"], records[0]["result"]) == ("/run", "runtime_error")
    assert records[1]["request_id"] == "from-a-proxy" and "private" not in daemon.log()


def test_a_stalled_log_reader_stalls_nothing(tmp_path):
    with subprocess.Popen([JERUD, "--listen", "127.0.0.1:0"], stderr=subprocess.PIPE, text=True,
                          env={"XDG_STATE_HOME": str(tmp_path)}) as process:
        try:
            client = Client("127.0.0.1", int(process.stderr.readline().rsplit(":", 1)[1]))
            with client.connect() as connection:
                for _ in range(4000):
                    assert connection.send_request("GET", "/healthz").response().status == 200
            assert client.metrics()["jerud_dropped_log_lines_total"] > 0
            process.terminate()
            assert process.wait(30) == 0
        finally:
            process.kill()


def test_metrics_count_and_pass_promtool(start_daemon):
    daemon = start_daemon()
    for source in "1", "2", "pop":
        daemon.run(source)
    daemon.get("/made-up")
    metrics, text = daemon.metrics(), daemon.get("/metrics").text
    assert metrics['jerud_runs_total{language="jeru",status="ok"}'] == 2
    assert metrics['jerud_runs_total{language="jeru",status="runtime_error"}'] == 1
    assert metrics['jerud_refusals_total{cause="not_found"}'] == 1
    assert metrics["jerud_run_duration_seconds_count"] == 3
    assert metrics['jerud_queue_wait_seconds_bucket{le="+Inf"}'] == 3
    assert all(name.startswith("jerud_") for name in metrics) and "made-up" not in text
    subprocess.run(["promtool", "check", "metrics"], input=text, text=True, check=True)


def test_sigterm_refuses_new_work_and_finishes_the_old(start_daemon):
    daemon = start_daemon("--workers", 1, "--max-long-runs", 2)
    long_seven = "7 20000000 [ 1 - copy ] while pop"
    with daemon.connect() as idle, daemon.connect() as uploader:
        uploader.send("POST /run HTTP/1.1\r\nContent-Length: 2\r\n\r\n4")
        with daemon.begin_run(**ENDLESS) as running, daemon.begin_run(long_seven) as waiting:
            wait_for_load(daemon, busy=1, waiting=1)
            daemon.process.terminate()
            wait_until(lambda: daemon.get("/readyz").status == 503)
            assert daemon.get("/healthz").status == 200
            refused = daemon.post("/run", "1")
            assert (refused.status, refused.headers["Retry-After"]) == (503, "1")
            running.close()
            assert waiting.response().json["stack"] == [7]
        assert uploader.send("2").response().json["stack"] == [42]
        assert daemon.process.wait(30) == 0 and idle.read_to_end() == b""


def test_during_the_delay_work_is_still_taken(start_daemon):
    daemon = start_daemon("--drain-delay-ms", 60_000)
    daemon.process.terminate()
    wait_until(lambda: daemon.get("/readyz").status == 503)
    response = daemon.post("/run", "1")
    assert (response.status, response.headers["Connection"]) == (200, "close")
    assert daemon.stop(30) == 0


def test_work_that_outlasts_the_grace_is_answered_503(start_daemon):
    daemon = start_daemon("--workers", 1, "--drain-grace-ms", 100)
    with daemon.begin_run(**ENDLESS) as running, daemon.begin_run(**ENDLESS) as waiting:
        wait_for_load(daemon, busy=1, waiting=1)
        assert daemon.stop() == 0
        assert (running.response().status, waiting.response().status) == (503, 503)
