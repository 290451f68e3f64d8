"""Checks of the built image. `make image` runs them, as root; `make test` does not."""
import json
import os
import re
import signal
import subprocess
from pathlib import Path

import pytest

from deploy_support import DEPLOY, output_of, submit
from support import free_port, wait_until

BUILDAH = [DEPLOY / "image/buildah", os.environ["JERU_IMAGE_STORAGE"]]
IMAGE = "localhost/jeru"
MOST_BYTES = 35_000_000
PROFILE = os.environ.get("JERU_SECCOMP_PROFILE", "/usr/share/containers/seccomp.json")
USER = "65532"


def status_of(pid):
    lines = Path(f"/proc/{pid}/status").read_text().splitlines()
    return {name: value.split() for name, _, value in (line.partition(":") for line in lines)}


def daemon_under(pid):
    while status_of(pid)["Name"] != ["jerud"]:
        [pid] = output_of("pgrep", "--parent", pid).split()
    return int(pid)


class Container:
    def __init__(self):
        self.name = output_of(*BUILDAH, "from", "--pull-never", "--cap-drop", "ALL",
                              "--security-opt", f"seccomp={PROFILE}", IMAGE).strip()
        self.root = Path(output_of(*BUILDAH, "mount", self.name).strip())
        self.config = json.loads(output_of(*BUILDAH, "inspect", self.name))["Docker"]["config"]

    def command(self, *words, options=()):
        return [*BUILDAH, "run", "--cap-drop", "ALL", *options, self.name, "--", *words]


@pytest.fixture
def container():
    made = Container()
    yield made
    output_of(*BUILDAH, "rm", made.name)


@pytest.fixture
def serve(container, start_daemon):
    """Starts the entry point on loopback, since the container shares this machine's network."""
    started = []

    def start(*flags, command=None):
        command = command or container.command(*container.config["Entrypoint"])
        daemon = start_daemon("--listen", "127.0.0.1:0", *flags, program=command)
        daemon.inner_pid = daemon_under(daemon.pid)
        started.append(daemon)
        return daemon

    yield start
    for daemon in started:
        if daemon.process.poll() is None:
            os.kill(daemon.inner_pid, signal.SIGTERM)
        assert daemon.process.wait(90) == 0


def test_size(container):
    archive = subprocess.run(["tar", "-cC", container.root, "."], capture_output=True, check=True)
    print(f"\nThe image is {len(archive.stdout):,} bytes, as an uncompressed archive.")
    assert len(archive.stdout) <= MOST_BYTES


def test_it_serves_with_no_privileges_under_a_seccomp_profile(serve):
    daemon = serve()
    assert daemon.run("2 3 + print")["output"] == "5"
    for language in daemon.get("/languages").json:
        assert daemon.run(language["example"], language=language["language"])["status"] == "ok"
    status = status_of(daemon.inner_pid)
    assert status["Uid"] == status["Gid"] == [USER] * 4
    for held in ("CapEff", "CapPrm", "CapInh", "CapAmb"):
        assert int(status[held][0], 16) == 0, held
    assert int(status["Seccomp_filters"][0]) > int(status_of("self")["Seccomp_filters"][0])


def test_submissions_have_a_writable_volume(container, serve):
    daemon = serve()
    assert submit(daemon).json["stdout"] == "5"
    [volume] = container.config["Volumes"]
    assert Path(f"/proc/{daemon.inner_pid}/root{volume}/submissions.db").exists()


def test_libpq_and_libcurl_load(container, serve):
    (container.root / "secret").write_text("0123456789abcdef")
    (container.root / "secret").chmod(0o644)
    daemon = serve("--database", f"postgresql://jeru@127.0.0.1:{free_port()}/jeru",
                   "--callback-allow", "127.0.0.1", "--callback-secret-file", "/secret")
    assert "Connection refused" in submit(daemon).text + daemon.log()
    certificates = container.root / "etc/ssl/certs/ca-certificates.crt"
    assert "BEGIN CERTIFICATE" in certificates.read_text()


def test_the_health_check_follows_the_daemon(container, serve):
    daemon = serve()
    kind, *words = container.config["Healthcheck"]["Test"]
    check = container.command(*words, options=["--env", f"JERUD_LISTEN=127.0.0.1:{daemon.port}"])
    assert kind == "CMD"
    output_of(*check)
    os.kill(daemon.inner_pid, signal.SIGTERM)
    daemon.process.wait(90)
    assert subprocess.run(check, capture_output=True).returncode == 1


def as_process_1(container):
    """And on a read-only root. buildah's chroot isolation offers neither, so util-linux does."""
    script = f"""root=$1; shift
        mount --bind -o ro "$root" "$root"
        exec unshare --pid --fork --kill-child --mount-proc --root="$root" \
            --setuid={USER} --setgid={USER} "$@" """
    (container.root / "proc").mkdir(exist_ok=True)
    return ["unshare", "--mount", "env", *container.config["Env"], "/bin/sh", "-ec", script, "sh",
            container.root, *container.config["Entrypoint"]]


def test_it_is_a_good_process_1_on_a_read_only_root(container, serve):
    daemon = serve("--drain-delay-ms", 1000, command=as_process_1(container))
    assert status_of(daemon.inner_pid)["NSpid"][-1] == "1"
    assert os.statvfs(f"/proc/{daemon.inner_pid}/root").f_flag & os.ST_RDONLY
    for number in range(50):
        assert daemon.run(f"{number}")["stack"] == [number]
    wait_until(lambda: "Z" not in output_of("ps", "-o", "state=", "--ppid", daemon.inner_pid))
    os.kill(daemon.inner_pid, signal.SIGTERM)
    wait_until(lambda: daemon.get("/readyz").status == 503)
    assert daemon.process.wait(90) == 0


def test_jerud_reload_has_the_tokens_read_again(container, serve):
    tokens = container.root / "tokens"
    tokens.write_text(f"ann {'a' * 32}\n")
    tokens.chmod(0o644)
    daemon = serve("--token-file", "/tokens", command=as_process_1(container))
    bearer = {"Authorization": f"Bearer {'b' * 32}"}
    assert daemon.post("/run", json={"source": "1"}, headers=bearer).status == 401
    tokens.write_text(f"bob {'b' * 32}\n")
    output_of("nsenter", "--target", daemon.inner_pid, "--pid", "--mount", "--root",
              "--setuid", USER, "--setgid", USER, "/usr/bin/jerud-reload")
    wait_until(lambda: daemon.post("/run", json={"source": "1"}, headers=bearer).status == 200)


def test_every_library_has_its_notice(container):
    owners = set()
    for library in container.root.glob("lib/*/*.so*"):
        found = output_of("dpkg-query", "--search", f"*/{library.parent.name}/{library.name}")
        owners.add(re.match(r"[^:]+", found)[0])
    assert {"libc6", "libpq5", "libcurl4", "libzip4", "libexpat1"} <= owners
    for package in owners:
        assert (container.root / f"usr/share/doc/{package}/copyright").stat().st_size
    assert (container.root / "usr/share/common-licenses/LGPL-3").exists()
    assert "\ngmp=" in (container.root / "usr/share/doc/jeru/sources.txt").read_text()
