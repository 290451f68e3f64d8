"""jeru FILE: languages, flags, results and the display of errors."""
import json
import os
import re
import subprocess

import pytest

from cli_support import JERU, environment, jeru, outcome, write_files
from support import ROOT

# language: extension, a program that prints 5, one that fails on its first line, one that echoes
PROGRAMS = {
    "jeru": ("jeru", "2 3 + print\n", "pop\n", "read print"),
    "stalch": ("stalch", "2 3 + ->\n", "drop\n", "<- ->"),
    "stackscript": ("stksc", "push 1 5\nprntnum 1\n", "nonsense\n", "INPUT 1\nprntnum 1"),
    "starry": ("sta", "          +.\n", ".\n", ",."),
    "stare": ("stare", "*=p(53) PUTCH HALT\n", "*=DROP\n", "*=GETCH PUTCH HALT"),
}


@pytest.mark.parametrize("language", PROGRAMS)
def test_the_language_comes_from_the_extension_or_the_flag(either, language):
    extension, five, _, _ = PROGRAMS[language]
    write_files({f"a.{extension}": five, "b.jeru": five})
    assert outcome(either(f"a.{extension}")) == (0, b"5", "")
    assert outcome(either("b.jeru", "--language", language.upper())) == (0, b"5", "")


@pytest.mark.parametrize("language, source", [
    *((language, programs[3]) for language, programs in PROGRAMS.items()),
    ("jeru", "7 eof - print"), ("stalch", "READ ->"), ("stare", "*=, . ;"),
    ("stalch", '"echo" inc'), ("stackscript", "include echo"),
])
def test_every_way_to_read_gets_its_input(either, language, source):
    write_files({"echo": PROGRAMS[language][3]})
    assert outcome(either("-l", language, "-e", source, stdin=b"7\n")) == (0, b"7", "")


@pytest.mark.parametrize("arguments", [["-"], []])
def test_the_program_may_come_from_standard_input(either, arguments):
    assert outcome(either(*arguments, stdin=b"eof print")) == (0, b"1", "")


@pytest.mark.parametrize("language", PROGRAMS)
@pytest.mark.parametrize("line", ["#!jeru --language {}\n", "#! jeru -l{}\r\n",
                                  "#!/usr/bin/env -S jeru --seed 1 --language={}\n"])
def test_a_script_with_no_extension_runs_and_keeps_its_line_numbers(language, line):
    _, five, failing, _ = PROGRAMS[language]
    os.symlink(JERU, "jeru")
    line = line.format(language).replace("jeru", os.path.abspath("jeru"), 1)
    write_files({"good": line + five, "bad": line + failing})
    os.chmod("good", 0o755)
    done = subprocess.run(["./good"], capture_output=True, env=environment(), input=b"")
    assert outcome(done) == (0, b"5", b"")
    assert jeru("bad").stderr.startswith("bad:2:")


def test_a_jeru_script_may_close_its_first_line_as_a_comment():
    write_files({"script": "#! /usr/bin/jeru\n#\n5 print"})
    assert outcome(jeru("script")) == (0, b"5", "")


@pytest.mark.parametrize("language", PROGRAMS)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le"])
def test_a_program_saved_on_windows_runs_like_a_clean_one(language, encoding):
    extension, five, failing, _ = PROGRAMS[language]
    for source in (five, "#!/usr/bin/jeru\n\n" + failing):
        write_files({f"a.{extension}": source})
        clean = outcome(jeru(f"a.{extension}"))
        write_files({f"a.{extension}": ("\ufeff" + source.replace("\n", "\r\n")).encode(encoding)})
        assert outcome(jeru(f"a.{extension}")) == clean


def test_output_is_exact_bytes(either):
    done = either("-l", "stare", "-e", "*=p(255) . p(0) . p(27) . ;")
    assert outcome(done) == (0, b"\xff\x00\x1b", "")


def test_input_is_exact_bytes(either):
    assert either("-e", "readline print", stdin=b"\xff\x00a\n").stdout == b"\xff\x00a"


@pytest.mark.parametrize("language, source, shown", [
    ("jeru", r'1 0.1 2.0 1 0 / 99999999999999999999 "a\n\"é"',
     r'stack: [1, 0.1, 2.0, inf, 99999999999999999999, "a\n\"é"]'),
    ("jeru", "read", r'stack: ["\xff\x1b\u{9b}"]'),
    ("stalch", "true null {1} name", "stack: [true, null, {...}, name]"),
    ("stackscript", "push 1 5", "stack: [5]"),
    ("stackscript", "push 1 5\npush 2 6 7", "stack: [6, 7]\nstack 1: [5]\nstack 2: [6, 7]"),
])
def test_the_stack_is_shown_on_standard_error(either, language, source, shown):
    done = either("--stack", "-l", language, "-e", source, stdin=b"\xff\x1b\xc2\x9b")
    assert outcome(done) == (0, b"", shown + "\n")


def test_a_truncated_stack_says_what_is_missing(either):
    done = either("-s", "--stack-bytes", 5, "-e", "1 2 3 4 5")
    assert done.stderr == "stack: [... 3 more, 4, 5]\n"


@pytest.mark.parametrize("language, source, code", [
    ("jeru", '0.1 1 3 / 0 0 / "é" print read', 0),
    ("jeru", "[ prnt ] word f 1 f", 1),
    ("jeru", "[ 1", 1),
    ("stackscript", "push 1 r r\npush 2 1\nsave 1 out\nload 1 nowhere", 1),
])
def test_json_is_what_the_daemon_answers(either, daemon, language, source, code):
    def without_time(body):
        return re.sub(rb'"time_ms":[^,]*', b"", body)

    request = {"language": language, "source": source, "stdin": "in", "seed": 42}
    done = either("--json", "--seed=42", "-l", language, "-e", source, stdin=b"in")
    assert (done.returncode, done.stderr) == (code, "")
    assert without_time(done.stdout) == without_time(daemon.post("/run", json=request).body)


@pytest.mark.parametrize("flag, value, source, status, limit", [
    ("--steps", "1e3", "[ 1 ] while", "step_limit", 1000),
    ("--memory-bytes", "1MiB", "[ 1 1 ] while", "memory_limit", 1 << 20),
    ("--output-bytes", "3", "[ 1 print ] while", "output_limit", 3),
    ("--time-ms", "1", "[ 1 ] while", "time_limit", 1),
])
def test_limits_are_flags(either, flag, value, source, status, limit):
    assert json.loads(either(flag, value, "--json", "-e", source).stdout)["status"] == status
    done = either(flag, value, "-e", source)
    assert done.returncode == 1
    assert f"limit of {limit} " in done.stderr and f"hint: {flag} raises" in done.stderr


def test_an_error_shows_its_line_hint_and_calls(either):
    write_files({"a.jeru": '"before" print\n[ prnt ] word show\nshow\n'})
    assert outcome(either("a.jeru")) == (1, b"before", (
        "a.jeru:2:3: unknown word 'prnt'\n"
        "    2 | [ prnt ] word show\n"
        "      |   ^\n"
        "  hint: did you mean 'print'?\n"
        "  in show, called at a.jeru:3:1\n"))


@pytest.mark.parametrize("before, shown, columns", [
    ("\t1\t", " " * 8 + "1" + " " * 7, 16),
    ('"日本😀" ', '"日本😀" ', 9),
    ('"e\u0301" ', '"e\u0301" ', 4),
    ('"\x1b[2J\u202e" ', r'"\x1b[2J\u{202e}" ', 18),
])
def test_the_caret_lines_up(before, shown, columns):
    lines = jeru("-e", before + "oops", env={"LC_ALL": "C"}).stderr.splitlines()
    assert lines[1:3] == [f"    1 | {shown}oops", "      | " + " " * columns + "^"]


@pytest.mark.parametrize("before, after", [(0, 5000), (5000, 0), (5000, 5000), (40, 40)])
def test_a_long_line_is_cut_around_the_caret(before, after):
    _, line, caret = jeru("-e", "1 " * before + "oops" + " 1" * after).stderr.splitlines()[:3]
    assert len(line) <= 130 and line.index("oops") == caret.index("^")


def test_a_lone_cr_ends_a_line_of_stackscript():
    assert "    2 | nonsense\n" in jeru("-l", "stackscript", "-e", "push 1 1\rnonsense\r").stderr


def test_no_control_character_passes_through_a_message(either):
    write_files({"\x1b[1m.jeru": b"[ \x1b]0;\x07\xc2\x9b\xff ] word \x08 \x08"})
    done = either("\x1b[1m.jeru")
    assert done.returncode == 1 and r"\x1b]0;\x07\u{9b}" in done.stderr
    assert done.stderr.replace("\n", "").isprintable()


@pytest.mark.parametrize("arguments, complaint", [
    (["--step", "3"], "did you mean --steps?"),
    (["-x"], "-x is not a flag"),
    (["--steps"], "--steps needs a value"),
    (["--steps", "-1"], "--steps must be a whole number"),
    (["--steps", "1.5"], "--steps must be a whole number"),
    (["--steps", "99e18"], "--steps must be at most"),
    (["--memory-bytes=65GiB"], "--memory-bytes must be at most"),
    (["--json=yes"], "--json takes no value"),
    (["--server="], "--server needs a value"),
    (["-l", "forth"], "one of jeru, stalch"),
    (["-e", "1", "-e", "2"], "--eval is given twice"),
    (["-e", "1", "a.jeru"], '"a.jeru" is one argument too many'),
    (["--junit", "a.xml", "-e", "1"], "--junit is only for jeru test"),
    (["test", "a.jeru"], "jeru test PROGRAM DIR"),
    (["test", "--stack", "a", "b"], "--stack is not for jeru test"),
    (["check"], "check needs a package"),
    (["--steps", "100.000", "-e", "1"], "whole number"),
    (["--steps", "1.25e1", "-e", "1"], "whole number"),
    (["test", "--steps-per-second", "0", "a", "b"], "at least 1000"),
    (["nowhere.jeru"], "cannot read nowhere.jeru: No such file"),
    (["--", "--help"], "cannot read --help"),
    (["."], "cannot read .: Is a directory"),
    (["unmarked"], "UTF-16 with no byte-order mark"),
    (["broken"], "not in the encoding of its byte-order mark"),
    (["huge"], "larger than 64 MiB"),
    (["--save-dir", "broken", "-e", "1 print"], "cannot save into broken"),
])
def test_a_wrong_call_exits_2_and_names_the_cause(arguments, complaint):
    write_files({"unmarked": "2 3 + print".encode("utf-16-le"), "broken": b"\xff\xfe1", "huge": ""})
    os.truncate("huge", (64 << 20) + 1)
    done = jeru(*arguments)
    assert (done.returncode, done.stdout) == (2, b"")
    assert complaint in done.stderr


def test_every_flag_is_in_the_manuals():
    flags = re.findall(r"^  ....(--[a-z-]+)", jeru("--help").stdout.decode(), re.MULTILINE)
    page = subprocess.run(["man", "--warnings", "-l", ROOT / "cli/jeru.1"], capture_output=True,
                          text=True, env=environment({"LC_ALL": "C"}))
    assert "--steps" in flags and (page.returncode, page.stderr) == (0, "")
    for manual in (page.stdout, (ROOT / "docs/cli.md").read_text()):
        assert [flag for flag in flags if flag not in manual] == []


@pytest.mark.parametrize("words, offers", [
    (["--sta"], ["--stack", "--stack-bytes"]),
    (["--ev"], ["--eval"]),
    (["-l", "star"], ["starry", "stare"]),
    (["--language", "=", "j"], ["jeru"]),
    (["--steps", ""], []),
    (["--save-dir", "te"], ["tests"]),
    (["ten"], ["ten lines.jeru"]),
    (["tes"], ["tests", "test"]),
])
def test_bash_completion(words, offers):
    write_files({"ten lines.jeru": "", "tests/1.in": ""})
    script = ('source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _jeru "$1"; '
              'for offer in "${COMPREPLY[@]}"; do echo "$offer"; done')
    done = subprocess.run(["bash", "-c", script, ROOT / "cli/jeru.bash", JERU, *words],
                          capture_output=True, text=True, check=True)
    assert done.stdout.splitlines() == offers


def test_run_is_a_command_unless_it_is_the_only_file_named():
    write_files({"a.jeru": "1 print", "run": "2 print", "check": "3 print"})
    calls = ["run", "a.jeru"], ["run"], ["run", "run"], ["check"], ["--", "run"]
    assert [jeru(*call).stdout for call in calls] == [b"1", b"2", b"2", b"3", b"2"]
    assert jeru("help").stdout == jeru("--help").stdout


@pytest.mark.parametrize("text, steps", [
    ("1e3", 1000), ("1E3", 1000), ("2.5e+3", 2500), ("1_000", 1000), ("1.5KiB", 1536)])
def test_both_programs_read_a_count_alike(start_daemon, text, steps):
    assert json.loads(jeru("--json", "--steps", text, "-e", "[ 1 ] while").stdout)["steps"] == steps
    assert start_daemon("--max-steps", text).get("/limits").json["ceilings"]["steps"] == steps


@pytest.mark.parametrize("name, language", [
    ("h.stalch.txt", "stalch"), ("h.starry", "starry"), ("h.StackScript", "stackscript"),
    ("h.stare.TXT.txt", "stare"), ("h.stalch.jeru", "jeru")])
def test_a_file_may_end_in_its_language_or_in_txt(daemon, name, language):
    example = next(each["example"] for each in daemon.get("/languages").json
                   if each["language"] == language)
    write_files({name: example})
    assert outcome(jeru(name)) == (0, daemon.run(example, language=language)["output"].encode(), "")


def test_a_failure_says_when_the_language_was_only_assumed():
    write_files({"h.stlch": "1 _", "h.jeru": "1 _"})
    assert "it ran as Jeru" in jeru("h.stlch").stderr
    assert "it ran as Jeru" not in jeru("h.jeru").stderr + jeru("-l", "jeru", "h.stlch").stderr
