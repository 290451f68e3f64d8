"""What a real worker looks like from outside, however the daemon was installed and started."""
import os
import shutil
import signal
import subprocess
import tempfile
from pathlib import Path

import pytest

from support import BUILD, ENDLESS, JERUD, wait_until
from support.processes import as_ordinary_user, busy_worker, workers, zygote

needs_root = pytest.mark.skipif(os.getuid() != 0, reason="needs root")


@pytest.fixture
def prefix():
    """An installed copy that any user can reach."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for program, place in (JERUD, "bin/jerud"), (BUILD / "jeru-zygote", "libexec/jeru/"):
            (folder / os.path.dirname(place)).mkdir(parents=True)
            shutil.copy(program, folder / place)
        subprocess.run(["chmod", "-R", "a+rX", folder], check=True)
        yield folder


def assert_locked_down(daemon):
    with daemon.begin_run(**ENDLESS):
        status = busy_worker(daemon)
    assert (status["Seccomp"], status["NoNewPrivs"]) == ("2", "1")
    assert {int(status[name], 16) for name in ("CapInh", "CapPrm", "CapEff", "CapAmb")} == {0}
    assert "0" not in status["Uid"].split() + status["Gid"].split() + status["Groups"].split()
    assert daemon.run("2 3 + print")["output"] == "5"


def test_a_busy_worker_is_locked_down(start_daemon):
    assert_locked_down(start_daemon())


def test_an_ordinary_user_can_serve(start_daemon, prefix):
    daemon = start_daemon(program=prefix / "bin/jerud", cwd="/", **as_ordinary_user())
    assert_locked_down(daemon)


def test_a_host_that_knows_no_seccomp_flags_can_serve(start_daemon):
    daemon = start_daemon(program=[BUILD / "tests/without_seccomp", "no-flags", JERUD])
    assert_locked_down(daemon)


def test_the_folder_need_not_be_open_to_the_workers(start_daemon, prefix):
    prefix.chmod(0o700)
    assert_locked_down(start_daemon(program=prefix / "bin/jerud", cwd=prefix))


def test_the_daemon_can_be_process_1_with_no_capabilities(start_daemon, prefix):
    as_process_1 = ["unshare", "--pid", "--kill-child", "--mount-proc", "setpriv", "--reuid=1000",
                    "--regid=1000", "--clear-groups", "--bounding-set=-all", "--pdeathsig=KILL"]
    if subprocess.run([*as_process_1, "true"], capture_output=True).returncode:
        pytest.skip("needs the right to make namespaces")
    wrapper = start_daemon(program=[*as_process_1, prefix / "bin/jerud"], cwd="/")
    (first,) = wrapper.children()
    assert first["NSpid"].split()[-1] == "1" and int(first["CapBnd"], 16) == 0
    assert [wrapper.run("2 3 + print")["output"] for _ in range(20)] == ["5"] * 20
    os.kill(int(first["Pid"]), signal.SIGTERM)
    assert wrapper.process.wait(30) == 0


@needs_root
def test_a_worker_holds_only_its_channel(start_daemon):
    with open(__file__) as inherited:
        daemon = start_daemon(pass_fds=[inherited.fileno()])
    with daemon.begin_run(**ENDLESS):
        assert os.listdir(f"/proc/{busy_worker(daemon)['Pid']}/fd") == ["1"]


def test_a_worker_has_no_memory_both_writable_and_executable(start_daemon):
    daemon = start_daemon()
    with daemon.begin_run(**ENDLESS):
        try:
            maps = Path(f"/proc/{busy_worker(daemon)['Pid']}/maps").read_text()
        except PermissionError:
            pytest.skip("needs the right to trace")
    assert "[stack]" in maps and " rwx" not in maps


def test_no_worker_is_used_twice(start_daemon):
    daemon = start_daemon("--workers", 1)
    first = wait_until(lambda: len(found := workers(daemon)) == 2 and found)
    for _ in first:
        daemon.run("1")
    pids = {worker["Pid"] for worker in first}
    wait_until(lambda: not pids & {child["Pid"] for child in daemon.children()})


def test_the_zygote_is_replaced_now_and_then(start_daemon):
    daemon = start_daemon("--quiet")
    first = zygote(daemon)["Pid"]
    with daemon.connect() as connection:
        for _ in range(4200):
            assert connection.send_request("POST", "/run", "1").response().json["stack"] == [1]
    assert zygote(daemon)["Pid"] != first


def test_workers_and_the_zygote_die_with_the_daemon(start_daemon):
    def is_alive(child):
        try:
            return "\nState:\tZ" not in Path(f"/proc/{child['Pid']}/status").read_text()
        except OSError:
            return False

    daemon = start_daemon()
    with daemon.begin_run(**ENDLESS):
        busy_worker(daemon)
        children = daemon.children()
        daemon.kill()
        wait_until(lambda: not any(map(is_alive, children)), timeout=5)


def refusal_to_start(*command):
    done = subprocess.run([*command, "--listen", "127.0.0.1:0"], capture_output=True, text=True,
                          timeout=60)
    assert done.returncode == 1 and done.stderr.count("\n") == 1, done.stderr
    return done.stderr


def test_a_missing_zygote_is_named(prefix):
    (prefix / "libexec/jeru/jeru-zygote").unlink()
    assert "cannot find jeru-zygote" in refusal_to_start(prefix / "bin/jerud")


def test_a_zygote_that_cannot_run_is_named(prefix):
    (prefix / "libexec/jeru/jeru-zygote").chmod(0o644)
    assert "cannot run jeru-zygote: Permission denied" in refusal_to_start(prefix / "bin/jerud")


@pytest.mark.parametrize("way, cause", [
    ("refuse", "cannot attach the seccomp filter"),
    ("pretend", "the seccomp filter did not kill"),
])
def test_the_daemon_will_not_serve_without_its_filter(way, cause):
    assert cause in refusal_to_start(BUILD / "tests/without_seccomp", way, JERUD)


@needs_root
def test_root_that_cannot_change_user_will_not_serve():
    message = refusal_to_start("setpriv", "--bounding-set=-setuid,-setgid", JERUD)
    assert "cannot change from root" in message
