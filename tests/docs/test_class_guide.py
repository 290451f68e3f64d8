"""docs/class.md takes a teacher from a class list to exported marks."""
import re
import subprocess
import zipfile

from support import ROOT

BLOCKS = re.findall(r"```sh\n(.*?)```\n(?:```\n(.*?)```)?", (ROOT / "docs/class.md").read_text(),
                    re.DOTALL)


def test_its_commands_print_what_it_shows(start_daemon, tmp_path):
    for name in ("build", "examples"):
        (tmp_path / name).symlink_to(ROOT / name)

    def run(commands):
        return subprocess.run(["bash", "-eo", "pipefail", "-c", commands], cwd=tmp_path, check=True,
                              env={"PATH": "/usr/bin:/bin"}, stdout=subprocess.PIPE,
                              encoding="utf-8-sig").stdout

    (tokens, _), (serving, _), *steps = BLOCKS
    copying, flags = serving.split("build/jerud")
    run(tokens + copying)
    daemon = start_daemon(*flags.replace("\\\n", "").split(), cwd=tmp_path)
    script = "".join(commands for commands, _ in steps)
    printed = run(script.replace("localhost:8080", f"127.0.0.1:{daemon.port}"))
    assert printed.replace("\ufeff", "") == "".join(shown for _, shown in steps)
    with zipfile.ZipFile(tmp_path / "sources.zip") as sources:
        assert sources.read("Zoë Lee/sum.jeru") == (tmp_path / "sum.jeru").read_bytes()


def test_it_names_every_problem_of_the_course():
    course = re.search(r"From easy to hard(.*?)\. \[", (ROOT / "docs/class.md").read_text(), re.S)
    assert sorted(re.findall(r"`(\w+)`", course[1])) == sorted(
        path.name for path in (ROOT / "examples/problems").iterdir())
