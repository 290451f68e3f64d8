"""Where the database is, and what happens when it fails."""
import contextlib
import http.client
import os
import resource
import signal
import sqlite3
import stat
import subprocess
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from store_support import assert_unavailable
from support.compat import SLOW, SPIN, create, judge, outcome, read, submission, submit
from support import ENDLESS, JERUD, wait_until


def assert_the_rest_works(daemon):
    case = {"source": "1 print", "cases": [{"expected_output": "1"}]}
    execution = {"language": "jeru", "version": "*", "files": [{"content": "1 print"}]}
    assert daemon.run("1")["stack"] == [1] and daemon.get("/readyz").status == 200
    assert daemon.post("/grade", json=case).json["verdict"] == "accepted"
    assert daemon.post("/api/v2/execute", json=execution).json["run"]["stdout"] == "1"


@pytest.mark.parametrize("variable, folder", [("XDG_STATE_HOME", "."), ("HOME", ".local/state")])
def test_the_default_file_is_private_and_made_only_when_needed(
        start_daemon, tmp_path, variable, folder):
    environment = {"XDG_STATE_HOME": "", variable: str(tmp_path / "new")}
    daemon = start_daemon(env=environment)
    assert_the_rest_works(daemon)
    assert not (tmp_path / "new").exists()
    token = judge(daemon)["token"]
    files = list((tmp_path / "new" / folder / "jeru").glob("submissions.db*"))
    assert files and {stat.S_IMODE(path.stat().st_mode) for path in files} == {0o600}
    assert daemon.stop() == 0
    assert read(start_daemon(env=environment), token)["stdout"] == "5"


def test_a_state_folder_that_cannot_be_made_until_later(start_daemon, tmp_path):
    (tmp_path / "state").write_text("in the way")
    daemon = start_daemon(env={"XDG_STATE_HOME": str(tmp_path / "state")})
    assert_unavailable(create(daemon), "Not a directory")
    assert_unavailable(daemon.get("/submissions/x"), "Not a directory")
    assert_the_rest_works(daemon)
    (tmp_path / "state").unlink()
    assert judge(daemon)["stdout"] == "5"


def test_nowhere_to_keep_a_file(start_daemon, tmp_path):
    assert_unavailable(create(start_daemon(env={"XDG_STATE_HOME": "", "HOME": ""})), "--database")
    daemon = start_daemon("--database", tmp_path / "no/db")
    response = create(daemon)
    assert_unavailable(response, "No such file")
    assert "no/db" not in response.text
    wait_until(lambda: "no/db" in daemon.log())


def test_a_file_that_is_no_database_is_left_alone(start_daemon, tmp_path):
    text = "someone's notes\n" * 100
    (tmp_path / "notes").write_text(text)
    assert_unavailable(create(start_daemon("--database", tmp_path / "notes")), "not a database")
    assert (tmp_path / "notes").read_text() == text


def test_no_token_goes_to_a_file_that_was_removed(start_daemon, tmp_path):
    daemon = start_daemon("--database", tmp_path / "db")
    judge(daemon)
    for path in tmp_path.iterdir():
        path.unlink()
    token = judge(daemon)["token"]
    daemon.kill()
    assert read(start_daemon("--database", tmp_path / "db"), token)["stdout"] == "5"


def test_a_full_disk_refuses_what_does_not_fit_and_keeps_the_rest(start_daemon, tmp_path):
    limit = (1 << 20, resource.RLIM_INFINITY)
    daemon = start_daemon("--database", tmp_path / "db", "--quiet", "--workers", 1,
                          "--lease-ms", 1000,
                          preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, limit))
    token = judge(daemon)["token"]
    assert_unavailable(create(daemon, stdin="x" * 2_000_000), "disk")
    wordy = create(daemon, f'[ "{"x" * 200}" print 1 ] while', max_file_size=2048,
                   query={"wait": "true"})
    assert_unavailable(wordy, "disk")
    assert_unavailable(create(daemon, query={"wait": "true"}), "disk")
    assert_the_rest_works(daemon)
    assert read(daemon, token)["stdout"] == "5" and daemon.stop() == 0
    with_room = start_daemon("--database", tmp_path / "db")
    assert len(outcome(with_room, wordy.json["token"])["stdout"]) == 2 << 20


def test_a_locked_file_holds_up_nothing_else(start_daemon, tmp_path):
    daemon = start_daemon("--database", tmp_path / "db")
    judge(daemon)
    with contextlib.closing(sqlite3.connect(tmp_path / "db", timeout=30)) as rival:
        rival.execute("BEGIN IMMEDIATE")
        with daemon.connect() as blocked:
            blocked.send_request("POST", "/submissions", json=submission())
            assert_the_rest_works(daemon)
            assert_unavailable(blocked.response(), "locked")
    wait_until(lambda: create(daemon).status == 201)


def test_postgres_down_at_the_start_and_in_the_middle(start_daemon, cluster):
    database = cluster.new_database()
    cluster.crash()
    daemon = start_daemon("--database", database.location)
    assert_unavailable(create(daemon), "connection to server")
    assert_the_rest_works(daemon)
    cluster.start()
    wait_until(lambda: daemon.get("/workers").status == 200)
    token = submit(daemon, **SLOW, wall_time_limit=1)
    cluster.crash()
    wait_until(lambda: not daemon.metrics()["jerud_busy_workers"])
    cluster.start()
    wait_until(lambda: daemon.get("/workers").status == 200)
    assert outcome(daemon, token)["status_id"] == 5
    assert daemon.metrics()['jerud_runs_total{language="jeru",status="time_limit"}'] == 1


def test_a_postgres_that_falls_silent_is_given_up(start_daemon, cluster):
    database = cluster.new_database()
    daemon = start_daemon("--database", database.location)
    token = judge(daemon)["token"]
    backend = database.count("SELECT pid FROM pg_stat_activity "
                             "WHERE application_name = 'jerud' AND datname = current_database()")
    os.kill(backend, signal.SIGSTOP)
    try:
        assert_unavailable(daemon.get(f"/submissions/{token}"), "has not answered")
        assert read(daemon, token)["stdout"] == "5"
    finally:
        os.kill(backend, signal.SIGCONT)


def test_two_replicas_lose_nothing_to_a_kill_and_a_database_crash(start_daemon, cluster):
    database = cluster.new_database()
    flags = ("--database", database.location, "--workers", 2, "--quiet")
    doomed, survivor = start_daemon(*flags), start_daemon(*flags)
    tokens, may_go_on = {}, threading.Semaphore(400)

    def send(number):
        assert may_go_on.acquire(timeout=300)
        deadline = time.monotonic() + 120
        replica = doomed if number % 2 else survivor
        while number not in tokens:
            assert time.monotonic() < deadline
            try:
                response = create(replica, f"{number} print {SPIN}", cpu_time_limit=0.1)
            except (OSError, http.client.HTTPException):
                replica = survivor
                continue
            assert response.status in (201, 503), response
            if response.status == 201:
                tokens[number] = response.json["token"]
            else:
                time.sleep(0.05)

    def read_all():
        ordered = [tokens[number] for number in sorted(tokens.copy())]
        pages = (",".join(ordered[at:at + 20]) for at in range(0, len(ordered), 20))
        return [each for page in pages for each in survivor.get(
            "/submissions/batch", query={"tokens": page, "fields": "*"}).json["submissions"]]

    with ThreadPoolExecutor(8) as pool:
        sending = pool.map(send, range(1000))
        try:
            wait_until(lambda: len(tokens) >= 300, 120)
            early = [each for each in read_all() if each["status_id"] > 2]
            assert early and doomed.metrics()["jerud_submissions_finished_total"]
            # So that it is sure to die with leases in hand.
            with doomed.begin_run(**ENDLESS), doomed.begin_run(**ENDLESS):
                may_go_on.release(150)
                wait_until(lambda: len(tokens) >= 450, 120)
                doomed.kill()
            may_go_on.release(250)
            wait_until(lambda: len(tokens) >= 650, 120)
            cluster.crash()
        finally:
            may_go_on.release(1000)
        cluster.start()
        list(sending)

    wait_until(lambda: database.count("SELECT COUNT(*) FROM jeru_queue") == 0, 120)
    results = read_all()
    assert [(each["stdout"], each["status_id"]) for each in results] == [
        (str(number), 5) for number in range(1000)]
    assert all(each in results for each in early)
    assert survivor.metrics()["jerud_store_failures_total"] > 0
    assert database.count("SELECT COUNT(*) FROM jeru_submissions s WHERE 1 <> "
                          "(SELECT COUNT(*) FROM jeru_results r WHERE r.token = s.token)") == 0


def try_to_start(folder, flags, **environment):
    return subprocess.run([JERUD, "--listen", "127.0.0.1:0", *flags], cwd=folder, env=environment,
                          capture_output=True, text=True, timeout=60)


def test_libraries_are_loaded_only_on_demand():
    linked = subprocess.run(["ldd", JERUD], capture_output=True, text=True, check=True).stdout
    assert "libsqlite3" in linked and "libpq" not in linked and "libcurl" not in linked


@pytest.mark.parametrize("flags, words", [
    (["--database", "postgresql:///jeru?host=/nonexistent"], "needs libpq"),
    (["--callback-allow", "localhost", "--callback-secret-file", "secret"], "needs libcurl")])
def test_a_library_that_cannot_be_loaded_is_named(tmp_path, flags, words):
    for name in ("libpq.so.5", "libcurl.so.4", "libcurl-gnutls.so.4", "secret"):
        (tmp_path / name).write_text("this is no library")
    done = try_to_start(tmp_path, flags, LD_LIBRARY_PATH=str(tmp_path))
    assert done.returncode == 2 and words in done.stderr


@pytest.mark.parametrize("flags, words", [
    (["--database", "mysql://localhost/jeru"], "--database must be"),
    (["--database", ":memory:"], "--database must be"),
    (["--database", "postgresql://jeru:hunter2@[::1"], "--database is not a URL"),
    (["--database", "postgresql://jeru:hunter2%@localhost/jeru"], "% as %25"),
    (["--database", "host=localhost password=hunter2"], "--database must be"),
    (["--database", "postgresql:/jeru:hunter2@localhost"], "--database must be"),
    (["--lease-ms", "999"], "--lease-ms"),
    (["--admin-token-file", "missing"], "--admin-token-file: cannot read missing"),
    (["--callback-allow", "localhost"], "needs --callback-secret-file"),
    (["--callback-allow", "localhost", "--callback-secret-file", "missing"], "cannot read missing"),
    (["--callback-allow", "localhost", "--callback-secret-file", "short"], "from 16 to 1024"),
    *((["--callback-allow", entry, "--callback-secret-file", "short"], "--callback-allow must be")
      for entry in ("http://localhost/", "localhost:0", "127.0.0.0/33", "127.1", "*"))])
def test_a_bad_flag_exits_2(tmp_path, flags, words):
    (tmp_path / "short").write_text("fifteen letters\n")
    done = try_to_start(tmp_path, flags)
    assert done.returncode == 2 and words in done.stderr and "hunter2" not in done.stderr
