"""Fixtures for tests of the real daemon. The helpers are in `support`."""
import contextlib

import pytest

from support import Daemon, wait_until
from support.grading import write_files


@pytest.fixture(scope="session")
def daemon():
    """One daemon with default flags, shared by all tests. Leave it as you found it."""
    with Daemon() as shared:
        yield shared


@pytest.fixture
def start_daemon():
    """start_daemon("--workers", 1, env={...}): a daemon that lasts until the test ends."""
    with contextlib.ExitStack() as stack:
        yield lambda *flags, **options: stack.enter_context(Daemon(*flags, **options))


@pytest.fixture
def serve(start_daemon, tmp_path):
    """serve("--workers", 1, name={path: content}): a daemon with those packages in tmp_path."""
    def start(*flags, **packages):
        for name, files in packages.items():
            write_files(tmp_path / name, {"problem.yaml": ""} | files)
        daemon = start_daemon("--problems", tmp_path, *flags)
        wait_until(lambda: " loaded, " in daemon.log())
        return daemon
    return start
