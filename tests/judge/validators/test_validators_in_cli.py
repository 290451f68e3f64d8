"""`jeru test` and `jeru check` judge as the daemon does."""
import json
import subprocess

import pytest

from support.daemon import BUILD
from support.grading import (
    ADDS_UP, BISECTS, FOREVER, HIDES, NEWER, pair, submit, timeless, write_files)

CASES = pair("sample/1", "250\n", "") | pair("secret/1", "3\n", "") | {
    "jeru.yaml": "limits: {steps: 9999}"}
PACKAGES = {
    "checked": CASES | {"problem.yaml": "", "checker.jeru": ADDS_UP},
    "talking": CASES | {"problem.yaml": "", "interactor.jeru": HIDES},
    "native": CASES | {"problem.yaml": NEWER, "output_validator/run":
                       '#!/bin/sh\nread a; echo "got $a" >"$3/judgemessage.txt"; exit "$a"'},
    "native_talking": CASES | {"problem.yaml": NEWER + "type: interactive", "output_validator/run":
                               '#!/bin/sh\nread a || exit 43; echo =; exit "$a"'}}
PROGRAMS = [BISECTS, FOREVER, "read", "use std 42 say 208 say", "use std 43 say read pop pop", "["]


def jeru(*arguments):
    return subprocess.run([BUILD / "jeru", *map(str, arguments)], capture_output=True, text=True,
                          timeout=60)


@pytest.mark.parametrize("name", PACKAGES)
def test_a_sample_is_judged_alike_in_both(serve, tmp_path, name):
    daemon = serve("--run-validators", p=PACKAGES[name])
    seen = set()
    for source in PROGRAMS:
        (tmp_path / "try.jeru").write_text(source)
        done = jeru("test", tmp_path / "try.jeru", tmp_path / "p", "--json", "--run-validators")
        here, there = timeless(json.loads(done.stdout)), timeless(submit(daemon, "p", source))
        assert here["cases"][0] == there["cases"][0] and here["verdict"] == there["verdict"]
        seen.add(here["cases"][0]["verdict"])
    assert {"accepted", "step_limit", "syntax_error"} < seen


def test_a_failure_shows_its_message_and_dialogue(tmp_path):
    write_files(tmp_path, PACKAGES["talking"] | {"try.jeru": 'use std 1 say read "x" say read'})
    done = jeru("test", tmp_path / "try.jeru", tmp_path)
    assert done.returncode == 1
    assert "    that is no number\n    >1\n    <>\n    >x\n" in done.stdout


def test_a_judge_error_keeps_no_promise_and_a_partial_score_does(tmp_path):
    write_files(tmp_path, CASES | {
        "problem.yaml": NEWER + "type: scoring", "checker.jeru": "use std read abs",
        "submissions/accepted/word.jeru": '"x" print',
        "submissions/rejected/much.jeru": "101 print",
        "submissions/partially_accepted/half.jeru": "50 print"})
    lines = jeru("check", tmp_path).stdout.splitlines()
    assert [line.split()[0] for line in lines if ".jeru: " in line] == ["WRONG", "ok", "WRONG"]


def test_a_packages_own_validator_needs_the_flag(tmp_path):
    write_files(tmp_path, PACKAGES["native"])
    done = jeru("check", tmp_path)
    assert done.returncode == 2 and "--run-validators" in done.stderr
    assert jeru("check", tmp_path, "--run-validators").returncode == 0
