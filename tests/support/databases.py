"""A SQLite file and a PostgreSQL cluster of the tests' own, behind one small interface."""
import contextlib
import itertools
import os
import pwd
import shutil
import signal
import sqlite3
import subprocess
import tempfile
from pathlib import Path

from .daemon import wait_until


class SqliteFile:
    kind = "sqlite"

    def __init__(self, path):
        self.location = path

    def run(self, script):
        with contextlib.closing(sqlite3.connect(self.location, timeout=30)) as connection:
            connection.executescript(script)

    def count(self, query):
        with contextlib.closing(sqlite3.connect(self.location, timeout=30)) as connection:
            return connection.execute(query).fetchone()[0]

    def dump(self):
        with contextlib.closing(sqlite3.connect(self.location, timeout=30)) as connection:
            return "\n".join(connection.iterdump()) + "\n"


def postgres_program(name):
    """Debian keeps most of them off the PATH."""
    found = sorted(Path("/usr/lib/postgresql").glob(f"*/bin/{name}"))
    return found[-1] if found else name


def client_environment():
    return {key: value for key, value in os.environ.items() if not key.startswith("PG")}


class PostgresDatabase:
    kind = "postgres"

    def __init__(self, cluster, name):
        self.name = name
        self.location = f"postgresql://jeru@/{name}?host={cluster.folder}&port=5432"

    def _call(self, program, *flags, script=None):
        done = subprocess.run([postgres_program(program), *flags, "--dbname", self.location],
                              input=script, env=client_environment(), capture_output=True,
                              text=True, timeout=120)
        assert done.returncode == 0, done.stderr
        return done.stdout

    def run(self, script):
        return self._call("psql", "-XqAt", "--set", "ON_ERROR_STOP=1", script=script)

    def count(self, query):
        return int(self.run(query))

    def dump(self):
        lines = self._call("pg_dump", "--inserts", "--no-owner").splitlines()
        return "".join(f"{line}\n" for line in lines if line and not line.startswith(("--", "\\")))


class Cluster:
    """Listens only on a socket in a private folder. PostgreSQL refuses to run as root.

    Given a primary, it is a streaming standby of that one."""

    def __init__(self, primary=None):
        self._primary = primary
        self.folder = Path(tempfile.mkdtemp(prefix="jeru-postgres-", dir="/tmp"))
        self._options = {"cwd": self.folder, "env": client_environment()}
        self._numbers = itertools.count()
        self._server = None
        if os.geteuid() == 0:
            user = pwd.getpwnam("nobody")
            os.chown(self.folder, user.pw_uid, user.pw_gid)
            self._options |= {"user": user.pw_uid, "group": user.pw_gid, "extra_groups": []}

    def __enter__(self):
        try:
            if self._primary:
                self._call("pg_basebackup", "-h", self._primary.folder, "-p", "5432",
                           "--username=jeru", "--checkpoint=fast", "--no-sync",
                           "--write-recovery-conf")
            else:
                self._call("initdb", "--username=jeru", "--auth=trust", "--no-sync", "--no-locale",
                           "--encoding=UTF8")
            self.start()
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_):
        self.crash()
        shutil.rmtree(self.folder)

    def _call(self, program, *flags):
        subprocess.run([postgres_program(program), "--pgdata=data", *flags], check=True,
                       stdout=subprocess.DEVNULL, **self._options)

    def promote(self):
        self._call("pg_ctl", "promote", "--wait")

    def return_as_standby(self):
        self.crash()
        (self.folder / "data/standby.signal").touch()
        self.start()

    def start(self):
        if self._server:
            return
        self._server = subprocess.Popen(
            [postgres_program("postgres"), "-D", "data", "-k", self.folder, "-p", "5432",
             "-c", "listen_addresses=", "-c", "shared_buffers=16MB",
             "-c", "wal_retrieve_retry_interval=100ms"],
            stderr=subprocess.DEVNULL, **self._options)
        probe = [postgres_program("pg_isready"), "-q", "-h", self.folder, "-p", "5432"]
        wait_until(lambda: subprocess.run(probe, env=client_environment()).returncode == 0, 120)

    def crash(self):
        """Stops with no checkpoint, so that the next start must recover."""
        if self._server:
            self._server.send_signal(signal.SIGQUIT)
            self._server.wait(60)
        self._server = None

    def new_database(self):
        self.start()
        name = f"test{next(self._numbers)}"
        PostgresDatabase(self, "postgres").run(f"CREATE DATABASE {name}")
        return PostgresDatabase(self, name)
