"""Installs from `git clone file://...` and from the package, deletes the clone, and uses them.

The clone has what is committed, not what is only in the working tree."""
import os
import re
import shutil
import tempfile
import types
from pathlib import Path

import pytest

from deploy_support import DEPLOY, attempt, daemon_flags, output_of, submit
from support import ROOT

NOBODY = 65534
ORDINARY_USER = {"user": NOBODY, "group": NOBODY, "extra_groups": []} if os.getuid() == 0 else {}


def files_in(folder):
    return {str(path.relative_to(folder)) for path in folder.rglob("*") if not path.is_dir()}


def install_every_way(top):
    clone = top / "clone"
    # As Git for Windows would make it.
    output_of("git", "clone", "--quiet", "--config", "core.autocrlf=true", ROOT.as_uri(), clone)
    output_of("make", "-C", clone, "deb")
    [package] = clone.glob("build/deb/jeru_*.deb")
    shutil.copy(package, top / "jeru.deb")
    output_of("dpkg-deb", "--extract", package, top / "package")

    # With the package's objects, so that everything is compiled once.
    [objects] = clone.glob("build/deb/jeru-*/build")
    make = ["make", "-C", clone, f"BUILD={objects.relative_to(clone)}"]
    output_of(*make, "install", f"PREFIX={top / 'my prefix'}")
    output_of(*make, "install", f"DESTDIR={top / 'staged'}", "PREFIX=/opt/jeru")
    shutil.rmtree(clone)


@pytest.fixture(scope="module")
def top():
    """A folder that another user can enter, as pytest's own are not."""
    if not (ROOT / ".git").exists():
        pytest.skip("there is no repository to clone")
    with tempfile.TemporaryDirectory(prefix="jeru-install-") as name:
        os.chmod(name, 0o755)
        install_every_way(Path(name))
        yield Path(name)


@pytest.fixture(params=["my prefix", "package/usr"])
def prefix(request, top):
    return top / request.param


@pytest.fixture
def user(top):
    """Options that run a program as an ordinary user, in an empty home."""
    home = Path(tempfile.mkdtemp(dir=top))
    if ORDINARY_USER:
        os.chown(home, NOBODY, NOBODY)
    env = {"HOME": str(home), "XDG_STATE_HOME": str(home / "state")}
    return types.SimpleNamespace(home=home, options=ORDINARY_USER | {"cwd": home, "env": env})


def test_the_daemon_serves(prefix, user, start_daemon):
    daemon = start_daemon(program=prefix / "bin/jerud", **user.options)
    assert daemon.run("2 3 + print")["output"] == "5"
    for language in daemon.get("/languages").json:
        assert daemon.run(language["example"], language=language["language"])["status"] == "ok"
    assert "<html" in daemon.get("/").text
    assert submit(daemon).json["stdout"] == "5"
    assert (user.home / "state/jeru/submissions.db").exists()


def test_the_command_line_runs(prefix, user):
    (user.home / "sum.jeru").write_text("2 3 + print")
    assert output_of(prefix / "bin/jeru", "sum.jeru", **user.options) == "5"
    assert "jeru test" in output_of("man", "-M", prefix / "share/man", "jeru")
    assert (prefix / "share/bash-completion/completions/jeru").exists()


def test_the_manual_page_names_every_flag(prefix):
    done = attempt("man", "--warnings", "-M", prefix / "share/man", "jerud",
                   env={"MANWIDTH": "80", "LC_ALL": "C"})
    assert (done.returncode, done.stderr) == (0, "")
    assert set(re.findall(r"^ {7}(--[a-z0-9-]+)", done.stdout, re.MULTILINE)) >= daemon_flags()


@pytest.mark.parametrize("words, expected", [
    (["--lis"], ["--listen"]),
    (["--quiet", "--drain-d"], ["--drain-delay-ms"]),
    (["--token-file", "to"], ["tokens"]),
    (["--token-file", "=", "to"], ["tokens"]),
    (["--workers", ""], []),
])
def test_completion(top, tmp_path, words, expected):
    (tmp_path / "tokens").touch()
    script = """source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))
        _jerud "$1" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"; echo "${COMPREPLY[@]}" """
    usr = top / "package/usr"
    assert output_of("bash", "-c", script, usr / "share/bash-completion/completions/jerud",
                     usr / "bin/jerud", *words, cwd=tmp_path).split() == expected


def test_the_notices_are_installed(prefix):
    documents = prefix / "share/doc/jeru"
    assert (documents / "NOTICES.md").read_text() == (DEPLOY / "install/NOTICES.md").read_text()
    for package, holder in [("libc6-dev", "Free Software Foundation"),
                            ("libgmp-dev", "Free Software Foundation"),
                            ("libmpfr-dev", "Free Software Foundation"),
                            ("libjs-codemirror", "Haverbeke"), ("libjs-katex", "Khan Academy"),
                            ("libjs-marked", "Jeffrey")]:
        assert holder in (documents / f"licences/{package}.copyright").read_text()


def test_the_zygote_can_be_linked_again_as_the_notices_say(prefix, tmp_path, start_daemon):
    shutil.copy(prefix / "bin/jerud", tmp_path)
    notices = (prefix / "share/doc/jeru/NOTICES.md").read_text()
    command = re.search(r"^cc .*?(?=^```)", notices, re.MULTILINE | re.DOTALL)[0]
    output_of("sh", "-c", command.replace("/usr/lib/", '"$0"/lib/').replace(
        "/usr/libexec/jeru/", "./"), prefix, cwd=tmp_path)
    assert start_daemon(program=tmp_path / "jerud").run("6 7 *")["stack"] == [42]


def test_destdir_moves_the_files_and_not_the_paths_in_them(top):
    assert files_in(top / "staged") == {f"opt/jeru/{name}" for name in files_in(top / "my prefix")}
    unit = (top / "staged/opt/jeru/lib/systemd/system/jerud.service").read_text()
    assert 'ExecStart="/opt/jeru/bin/jerud"\n' in unit


def test_uninstall_removes_what_install_made_and_no_more(top, tmp_path):
    shutil.copytree(top / "staged", tmp_path, dirs_exist_ok=True)
    (tmp_path / "opt/jeru/bin/other").touch()
    output_of("make", "-C", ROOT, "uninstall", f"DESTDIR={tmp_path}", "PREFIX=/opt/jeru")
    assert files_in(tmp_path) == {"opt/jeru/bin/other"}


def test_systemd_accepts_the_unit_and_rates_it_as_confined(top):
    prefix = top / "my prefix"
    unit = prefix / "lib/systemd/system/jerud.service"
    done = attempt("systemd-analyze", "verify", unit.name, cwd=unit.parent,
                   env={"MANPATH": str(prefix / "share/man")})
    assert done.returncode == 0 and unit.name not in done.stderr, done.stderr
    # In tenths: an exposure of at most 2.0, where an unconfined service has 9.6.
    output_of("systemd-analyze", "security", "--offline=true", "--threshold=20", unit)


def test_lintian_finds_no_error(top):
    output_of("lintian", "--fail-on", "error", top / "jeru.deb")


def test_the_package_describes_itself(top):
    def field(name):
        return output_of("dpkg-deb", "--field", top / "jeru.deb", name).strip()

    assert output_of(top / "package/usr/bin/jerud", "--version") == f"jerud {field('Version')}\n"
    assert set(re.findall(r"(\S+) \(=", field("Built-Using"))) == {
        "codemirror-js", "glibc", "gmp", "mpfr4", "node-katex", "node-marked"}
    assert {"etc/default/jerud", "lib/systemd/system/jerud.service"} <= files_in(top / "package")


def test_the_package_builds_with_the_listed_packages():
    listed = re.findall(r"^build (\S+)", (DEPLOY / "packages.txt").read_text(), re.MULTILINE)
    declared = re.findall(r"^ (\S+),$", (DEPLOY / "debian/control").read_text(), re.MULTILINE)
    assert set(listed) - {"gcc", "make", "libc6-dev"} == set(declared)


def test_no_listed_package_names_a_compilers_version():
    assert not re.findall(r"(?:clang|llvm|gcc|g\+\+)\S*-\d+", (DEPLOY / "packages.txt").read_text())
