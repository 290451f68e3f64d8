"""jeru test. The rules of comparison and of packages have their own tests, with the judge."""
from xml.etree import ElementTree

import pytest

from cli_support import outcome, read_some, start, write_files

CASES = {"cases/large.in": "100 200\n", "cases/large.ans": "300\n",
         "cases/twos.in": "2 2\r\n", "cases/twos.ans": "4 \r\n",
         "cases/zeros.in": "0 0\n", "cases/zeros.out": "0\n"}
PACKAGE = {"sum/problem.yaml": "name: Sum\nlimits:\n  steps: 4\n",
           "sum/data/sample/1.in": "2 2\n", "sum/data/sample/1.ans": "4\n",
           "sum/data/secret/1.in": "3 4\n", "sum/data/secret/1.ans": "7\n"}
NEW_FORMAT = "problem_format_version: 2025-09\nname: Sum\n"


def verdicts(done):
    return [line.split()[2] for line in done.stdout.decode().splitlines() if line[0] == "["]


@pytest.mark.parametrize("name, source", [
    ("a.jeru", "read read + print"),
    ("a.stalch", '<- dup len 2 / split int swap 1 split drop int + _'),
])
def test_a_right_program_is_accepted(either, name, source):
    write_files(CASES | {name: source})
    done = either("test", name, "cases")
    assert (done.returncode, verdicts(done), done.stderr) == (0, ["accepted"] * 3, "")
    assert done.stdout.endswith(b"\naccepted: 3 of 3 passed\n")


def test_a_wrong_answer_shows_its_first_difference(either):
    write_files(CASES | {"a.jeru": "read read * print"})
    assert outcome(either("test", "a.jeru", "cases")) == (1, (
        b"[1/3] large  wrong_answer   4 steps\n"
        b"    the output differs at line 1, column 1\n"
        b"    expected: 300\n"
        b"    actual:   20000\n"
        b"[2/3] twos   accepted       4 steps\n"
        b"[3/3] zeros  accepted       4 steps\n"
        b"wrong_answer: 2 of 3 passed\n"), "")


def test_an_error_in_every_case_is_explained_once(either):
    write_files(CASES | {"a.jeru": "[ read"})
    done = either("test", "a.jeru", "cases")
    assert (done.returncode, verdicts(done)) == (1, ["syntax_error"] * 3)
    assert done.stdout.count(b"    a.jeru:1:1: ") == 1


def test_junit_reports_failures_and_skips(either):
    write_files(CASES | {"a.jeru": "read read * print"})
    done = either("test", "a.jeru", "cases", "--junit", "report.xml", "--stop-on-failure")
    assert verdicts(done) == ["wrong_answer", "skipped", "skipped"]
    suite = ElementTree.parse("report.xml").find("testsuite")
    assert [suite.get(name) for name in ("tests", "failures", "skipped")] == ["3", "1", "2"]
    assert "expected: 300" in suite.find("testcase/failure").text


def test_a_package_brings_its_limits_and_flags_replace_them(either):
    write_files(PACKAGE | {"a.jeru": "read read + 0 + print"})
    assert verdicts(either("test", "a.jeru", "sum"))[0] == "step_limit"
    done = either("test", "--steps", 6, "a.jeru", "sum")
    assert (done.returncode, verdicts(done)) == (0, ["accepted"] * 2)


def test_a_scored_package_shows_its_score_and_secret_cases(either):
    write_files(PACKAGE | {"sum/problem.yaml": NEW_FORMAT + "type: scoring\n",
                           "sum/data/secret/2.in": "0 0\n", "sum/data/secret/2.ans": "0\n",
                           "a.jeru": "read read * print"})
    done = either("test", "a.jeru", "sum")
    assert b"expected: 7\n" in done.stdout
    assert done.stdout.endswith(b"wrong_answer: 2 of 3 passed, score 50 of 100\n")


def test_the_files_of_a_case_come_before_those_beside_the_program(either):
    write_files(PACKAGE | {"sum/problem.yaml": NEW_FORMAT, "sum/data/secret/1.files/part": "7 _",
                           "sum/data/secret/2.in": "", "sum/data/secret/2.ans": "4\n",
                           "a.stalch": '"part" inc', "part": "4 _"})
    assert verdicts(either("test", "a.stalch", "sum")) == ["accepted"] * 3


@pytest.mark.parametrize("answer", ["cases/large.ans", "cases/zeros.out", "tests/01.a",
                                    "output1.txt", "output/1.txt", "cases.zip"])
def test_a_program_cannot_read_the_answers(either, answer):
    write_files({answer: ""} | CASES | {"a.stalch": f'"{answer}" inc _'})
    done = either("test", "a.stalch", "cases")
    assert verdicts(done) == ["runtime_error"] * 3 and b"an expected answer" in done.stdout


def test_a_verdict_shows_while_the_next_case_runs():
    write_files({"1.in": "0", "1.ans": "", "2.in": "1", "2.ans": "",
                 "a.jeru": "read [ copy ] while"})
    with start("test", "--steps", "1e15", "a.jeru", ".") as process:
        try:
            assert read_some(process.stdout).startswith(b"[1/2] 1  accepted")
            assert process.poll() is None
        finally:
            process.terminate()


@pytest.mark.parametrize("files, arguments, complaint", [
    ({}, ["nowhere"], "nowhere: No such file"),
    ({"empty/notes": ""}, ["empty"], "has no cases"),
    ({"odd/1.in": ""}, ["odd"], "odd/1.in: has no .ans"),
    (PACKAGE | {"sum/problem.yaml": "name: ["}, ["sum"], "sum/problem.yaml"),
    (PACKAGE | {"sum/problem.yaml": NEW_FORMAT + "languages: [stalch]\n"}, ["sum"],
     "a.jeru: its language is jeru, which this problem does not allow"),
    (CASES, ["cases", "--junit", "a.jeru/report.xml"], "cannot write a.jeru/report.xml"),
    (CASES, ["cases", "--junit", "-", "--json"], "both need standard output"),
    (PACKAGE | {"more/problem.yaml": ""}, ["."], "name one of them: more, sum"),
    (PACKAGE | {"1.in": "", "1.ans": ""}, ["."], "holds several problems"),
])
def test_what_cannot_be_graded_exits_2(either, files, arguments, complaint):
    write_files(files | {"a.jeru": "1"})
    done = either("test", "a.jeru", *arguments)
    assert (done.returncode, done.stdout) == (2, b"") and complaint in done.stderr
