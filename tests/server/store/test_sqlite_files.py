"""What operators and hosts do to a SQLite store's files."""
import os
import shutil
import signal
import sqlite3
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

from store_support import assert_unavailable, preloading
from support.compat import create, judge, read
from support.databases import SqliteFile
from support import JERUD, wait_until


@pytest.fixture
def path(tmp_path):
    (tmp_path / "live").mkdir()
    return tmp_path / "live/db"


def count_results(path):
    return SqliteFile(path).count("SELECT COUNT(*) FROM jeru_results")


def back_up_and_go_on(start_daemon, path):
    """A daemon whose -wal has more than the backup, the backup, and a token that is in it."""
    first = start_daemon("--database", path)
    token = judge(first)["token"]
    for _ in range(10):
        judge(first, stdin="old" * 3000)
    backup = path.parent.with_name("backup")
    with closing(sqlite3.connect(path)) as live, closing(sqlite3.connect(backup)) as copy:
        live.backup(copy)
    for _ in range(10):
        judge(first, stdin="between" * 3000)
    assert first.stop() == 0 and os.listdir(path.parent) == ["db"]
    daemon = start_daemon("--database", path)
    judge(daemon)
    return daemon, backup, token


@pytest.mark.parametrize("is_running", [True, False], ids=["running", "crashed"])
@pytest.mark.parametrize("restore", [os.rename, shutil.copyfile])
def test_a_backup_beside_the_old_wal_is_refused_and_unharmed(
        start_daemon, path, restore, is_running):
    daemon, backup, token = back_up_and_go_on(start_daemon, path)
    saved = backup.read_bytes()
    if is_running:
        # Stopped, so that it meets no half-written copy.
        daemon.process.send_signal(signal.SIGSTOP)
        restore(backup, path)
        daemon.process.send_signal(signal.SIGCONT)
        assert_unavailable(daemon.get(f"/submissions/{token}"), "replaced beside an old -wal")
        assert_unavailable(create(daemon), "remove the old -wal and -shm")
        assert daemon.stop() == 0
    else:
        daemon.kill()
        # The last commit was in an earlier second than the restore, but later within its second.
        os.utime(f"{path}-wal", ns=(0, int(time.time()) * 10**9 - 1))
        restore(backup, path)
    again = start_daemon("--database", path)
    assert_unavailable(create(again), "replaced beside an old -wal")
    assert again.stop() == 0 and path.read_bytes() == saved

    for suffix in ("-wal", "-shm"):
        os.remove(f"{path}{suffix}")
    restored = start_daemon("--database", path)
    assert read(restored, token)["stdout"] == judge(restored)["stdout"] == "5"
    assert SqliteFile(path).count("PRAGMA integrity_check") == "ok" and count_results(path) == 12


def test_a_folder_copied_after_a_crash_opens_whole(start_daemon, path, tmp_path):
    daemon = start_daemon("--database", path)
    token = judge(daemon)["token"]
    daemon.kill()
    shutil.copytree(path.parent, tmp_path / "copy")
    assert read(start_daemon("--database", tmp_path / "copy/db"), token)["stdout"] == "5"


def test_a_file_that_is_moved_aside_keeps_its_last_commits(start_daemon, path):
    daemon = start_daemon("--database", path)
    judge(daemon)
    aside = path.rename(path.with_name("aside"))
    judge(daemon)
    assert count_results(aside) == count_results(path) == 1


def test_no_commit_goes_to_a_wal_that_was_removed(start_daemon, path):
    daemon = start_daemon("--database", path)
    tokens = [judge(daemon)["token"]]
    os.remove(f"{path}-wal")
    tokens.append(judge(daemon)["token"])
    daemon.kill()
    again = start_daemon("--database", path)
    assert [read(again, token)["stdout"] for token in tokens] == ["5", "5"]


def test_someone_elses_checkpoint_is_no_restore(start_daemon, path):
    daemon = start_daemon("--database", path)
    for mode in ("PASSIVE", "TRUNCATE"):
        token = judge(daemon)["token"]
        SqliteFile(path).run(f"PRAGMA wal_checkpoint({mode})")
        assert read(daemon, token)["stdout"] == "5"
    assert daemon.metrics()["jerud_store_failures_total"] == 0


def test_daemons_that_share_a_file_bear_each_others_checkpoints(start_daemon, path):
    daemons = [start_daemon("--database", path, "--quiet") for _ in range(3)]
    with ThreadPoolExecutor(6) as pool:
        results = pool.map(lambda daemon: judge(daemon, stdin="x" * 500_000), daemons * 20)
        assert {result["stdout"] for result in results} == {"5"}
    assert [daemon.metrics()["jerud_store_failures_total"] for daemon in daemons] == [0, 0, 0]
    assert path.stat().st_size > 4 << 20


def test_retention_works_on_a_read_only_root(start_daemon, path):
    unshare = ["unshare", "--mount", *(["--map-root-user"] if os.geteuid() else [])]
    if subprocess.run([*unshare, "true"], capture_output=True).returncode:
        pytest.skip("this user may not make a mount namespace")
    # These are where SQLite looks. The daemon must not be root of a namespace with no other user.
    script = f"""mount --bind "$0" "$0"
        for folder in / /tmp /var/tmp; do
            ! mountpoint -q $folder || mount -o remount,bind,ro $folder
        done
        cd /; exec {"unshare --map-user=1 --map-group=1" if os.geteuid() else ""} "$@" """
    daemon = start_daemon("--database", path, "--retention-seconds", 1, env={"TMPDIR": "/tmp"},
                          program=[*unshare, "sh", "-ec", script, path.parent, JERUD])
    for folder in ("", "tmp", "var/tmp"):
        assert os.statvfs(f"/proc/{daemon.pid}/root/{folder}").f_flag & os.ST_RDONLY
    for _ in range(20):
        judge(daemon, stdin="x" * 100_000)
    wait_until(lambda: count_results(path) == 0, 15)
    assert daemon.metrics()["jerud_store_failures_total"] == 0


def test_an_old_sqlite_is_named_and_gives_no_token(start_daemon, path):
    daemon = start_daemon("--database", path, env=preloading("old_sqlite"))
    assert_unavailable(create(daemon), "needs SQLite 3.35 or later, and has 3.34.1")
    assert not path.exists() and daemon.run("1")["stack"] == [1]
