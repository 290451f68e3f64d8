"""What only an admin's token may do."""
import signal
import subprocess

import pytest

from support import wait_until
from support.daemon import JERUD

STUDENT, ADMIN = "student-0123456789abcdef", "admin-0123456789abcdef"


@pytest.fixture
def flags(tmp_path):
    (tmp_path / "students").write_text(f"student {STUDENT}\n")
    (tmp_path / "admins").write_text(f"admin {ADMIN}\n")
    return "--token-file", tmp_path / "students", "--admin-token-file", tmp_path / "admins"


def test_metrics_can_be_kept_to_admins(start_daemon, flags):
    assert start_daemon(*flags).client(token=STUDENT).get("/metrics").status == 200
    for given, statuses in (flags, [401, 403, 200]), (flags[2:], [403, 403, 200]):
        daemon = start_daemon(*given, "--admin-metrics")
        assert [daemon.client(token=token).get("/metrics").status
                for token in (None, STUDENT, ADMIN)] == statuses


def test_that_needs_admins():
    done = subprocess.run([JERUD, "--listen=127.0.0.1:0", "--admin-metrics"], capture_output=True,
                          text=True, timeout=30)
    assert done.returncode == 2 and "--admin-token-file" in done.stderr


def test_an_admin_is_known_by_either_header_until_the_file_changes(start_daemon, flags):
    daemon = start_daemon(*flags)
    student, admin = daemon.client(token=STUDENT), daemon.client(token=ADMIN)
    assert student.post("/authorize").status == 403
    assert student.post("/authorize", headers={"X-Auth-User": ADMIN}).status == 200
    assert admin.post("/authorize").status == admin.post("/run", "1").status == 200
    flags[3].write_text("")
    daemon.process.send_signal(signal.SIGHUP)
    wait_until(lambda: admin.post("/run", "1").status == 401)
