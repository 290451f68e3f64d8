"""jeru check, and jeru test on many programs."""
import json
from xml.etree import ElementTree

import pytest

from cli_support import jeru, write_files
from support.grading import COUNTDOWN, EXAMPLES, FOREVER, SUM, pair, under, zipped

CASES = {"cases/1.in": "2 2", "cases/1.out": "4", "cases/2.in": "3 4", "cases/2.out": "7"}
CLASS = {"class/ann.jeru": SUM, "class/bo/main.jeru": "read read * print", "class/notes.txt": ""}
COUNTING = {"problem.yaml": "limits: {steps: 100000}"} | pair("secret/1", "1000", "0")


def test_one_report_covers_a_folder_of_programs(either):
    write_files(CASES | CLASS)
    done = either("test", "class", "cases", "--junit", "out/deep/r.xml")
    assert (done.returncode, done.stdout.decode().splitlines()) == (1, [
        "class/ann.jeru: accepted: 2 of 2 passed",
        "class/bo/main.jeru: wrong_answer: 1 of 2 passed",
        "    [2/2] 2  wrong_answer   4 steps", "    the output differs at line 1, column 1",
        "    expected: 7", "    actual:   12", "1 of 2 programs accepted"])
    report = ElementTree.parse("out/deep/r.xml").getroot()
    assert (report.get("tests"), report.get("failures")) == ("4", "1")
    assert [suite.get("name") for suite in report] == ["class/ann.jeru", "class/bo/main.jeru"]


def test_a_report_may_take_standard_output():
    write_files(CASES | CLASS)
    as_json = json.loads(jeru("test", "--json", "class/ann.jeru", "cases").stdout)
    assert (as_json["verdict"], as_json["cases"][1]["output"]) == ("accepted", "7")
    as_xml = jeru("test", "--junit", "-", "class/ann.jeru", "cases").stdout
    assert ElementTree.fromstring(as_xml).get("tests") == "2"


def test_a_program_that_cannot_be_graded_does_not_stop_the_others():
    write_files(CASES | CLASS)
    done = jeru("test", "--json", "--junit", "r.xml", "gone.jeru", "class/ann.jeru", "cases")
    report = json.loads(done.stdout)
    assert (done.returncode, report["accepted"], report["total"]) == (2, 1, 2)
    assert "error" in report["programs"][0] and "gone.jeru" in done.stderr
    assert ElementTree.parse("r.xml").getroot().get("errors") == "1"


def test_programs_are_tested_on_the_cases_beside_them():
    write_files(under("t", {
        "hi.jeru": '"hi" print', "hi.out": "hi", "sum.jeru": SUM, "sum.1.in": "1 2",
        "sum.1.out": "3", "sum/2.in": "2 2", "sum/2.out": "4", "sum-one.jeru": "1 print",
        "sum-one.out": "1", "lib.stalch": "", "own/main.jeru": SUM} | under("own", CASES)))
    done = jeru("test", "--json", "t")
    assert done.returncode == 0 and "lib.stalch has no cases" in done.stderr
    assert {row["program"]: row["total"] for row in json.loads(done.stdout)["programs"]} == {
        "t/hi.jeru": 1, "t/own/main.jeru": 2, "t/sum-one.jeru": 1, "t/sum.jeru": 2}
    write_files({"t/other.out": ""})
    done = jeru("test", "t")
    assert done.returncode == 2 and "the case other is for no one program" in done.stderr


def test_the_examples_keep_their_promises():
    done = jeru("check", EXAMPLES)
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.count(b"\nok ") == len(list(EXAMPLES.glob("*/submissions/*/*")))


@pytest.mark.parametrize("folder, source, is_kept", [
    ("accepted", "1 print", False), ("wrong_answer", "1 print", True),
    ("wrong_answer", COUNTDOWN, False), ("wrong_answer", FOREVER, False),
    ("time_limit_exceeded", FOREVER, True), ("run_time_error", "+", True),
    ("run_time_error", "[", False), ("rejected", FOREVER, True), ("brute_force", "1 print", False),
])
def test_a_submission_is_held_to_its_folder(folder, source, is_kept):
    write_files({"p.zip": zipped(COUNTING | {f"submissions/{folder}/a.jeru": source})})
    done = jeru("check", "p.zip")
    assert (done.returncode, b"WRONG" in done.stdout) == (0 if is_kept else 1, not is_kept)


def test_a_step_limit_is_suggested_even_if_the_present_one_is_too_low():
    write_files(under("p", COUNTING | {
        "jeru.yaml": "limits: {steps: 100}", "data/secret/input2.txt": "",
        "submissions/accepted/a.jeru": COUNTDOWN, "submissions/accepted/a.cpp": ""}))
    done = jeru("check", "p")
    assert done.returncode == 1 and "warning: p/data/secret/input2.txt" in done.stderr
    assert b"other languages: 1\n" in done.stdout
    suggestion = done.stdout.split(b"jeru.yaml: ")[1]
    assert suggestion == b"limits: {steps: 10000}\n"
    write_files({"p/jeru.yaml": suggestion})
    assert jeru("check", "p").returncode == 0


def test_the_suggestion_leaves_a_partial_solution_its_groups():
    assert jeru("check", EXAMPLES / "stairs").stdout.endswith(b"{steps: 9000}\n")


def test_a_submission_may_be_a_folder_of_files():
    write_files(under("p", COUNTING | under("submissions/accepted/two", {
        "main.stalch": '"lib.stalch" inc', "lib.stalch": "0 _"})))
    assert b"ok    accepted/two: accepted" in jeru("check", "p").stdout


def test_a_package_that_does_not_load_exits_2():
    write_files({"p/problem.yaml": ""})
    done = jeru("check", "p")
    assert done.returncode == 2 and "p/data/secret: is missing" in done.stderr
