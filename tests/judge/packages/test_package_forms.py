"""Problems as people have them: archives, plain folders, odd names, and other judges' formats."""
import struct
import zipfile

import pytest

from support import wait_until
from support.grading import (
    NEWER, SUM, pair, submit, under, verdicts, warnings, write_files, zipped)

BASE = pair("sample/1", "1 1", "2") | pair("secret/1", "21 21", "42") | {"problem.yaml": "name: D"}


@pytest.fixture
def serve_files(start_daemon, tmp_path):
    def start(files, path=""):
        write_files(tmp_path, files)
        daemon = start_daemon("--problems", tmp_path / path)
        wait_until(lambda: " loaded, " in daemon.log())
        return daemon
    return start


def ids(daemon):
    return [problem["id"] for problem in daemon.get("/problems").json]


def versions(daemon):
    lines = [record["message"].split() for record in daemon.log_records()
             if " is at version " in record.get("message", "")]
    return {words[1]: words[-1] for words in lines}


def has_warning(daemon, *words):
    return any(all(word in warning for word in words) for warning in warnings(daemon))


def test_a_package_is_the_same_in_any_wrapping(serve_files):
    litter = {"__MACOSX/d/._problem.yaml": "x", "d/.DS_Store": "x", "d/data/secret/._2.in": "x"}
    links = {"data/secret/1.ans": "../../here/answer", "here": "."}
    daemon = serve_files(under("folder", BASE) | under("deep/deep", BASE) | {
        "flat.zip": zipped(BASE), "kattis.KPP": zipped(BASE),
        "mac.zip": zipped(under("d", BASE) | litter), "__MACOSX/folder/._x": "x",
        "windows.zip": zipped({"d\\" + name.replace("/", "\\"): BASE[name] for name in BASE}),
        "linked.zip": zipped(BASE | links | {"answer": "42"}, links),
        "contest.zip": zipped(under("2030/a", BASE) | under("2030/b", BASE))})
    assert ids(daemon) == ["a", "b", "deep", "flat", "folder", "kattis", "linked", "mac", "windows"]
    assert warnings(daemon) == [] and len(set(versions(daemon).values())) == 1
    assert verdicts(submit(daemon, "linked", SUM)) == ["accepted"] * 2


def test_the_version_follows_what_can_change_a_verdict(serve):
    alike = [{}, {"problem.yaml": "name: E"}, {"problem.txt": "Add."}, {"data/secret/1.hint": "x"},
             {"jeru.yaml": "feedback: overall\nattempts_only: true\nopens: 2020-09-01\n"
                           "closes: 2030-09-01T17:00:30+02:00"}]
    unlike = [{"data/secret/1.in": "2 40"}, {"data/secret/1.ans": "43"}, {".timelimit": "1"},
              pair("secret/2", "", ""), {"problem.yaml": "validator_flags: float_tolerance 1"},
              {"problem.yaml": "languages: jeru"}, {"problem.yaml": "type: scoring"},
              {"data/testdata.yaml": "on_reject: break"}]
    found = versions(serve(**{f"p{i}": BASE | row for i, row in enumerate(alike + unlike)}))
    assert len({found[f"p{i}"] for i in range(len(alike))}) == 1
    assert len(set(found.values())) == 1 + len(unlike)


def stating_size(archive, size):
    """The archive, with a false unpacked size for every entry."""
    parts = archive.split(b"PK\1\2")
    entries = [part[:20] + struct.pack("<I", size) + part[24:] for part in parts[1:]]
    return b"PK\1\2".join(parts[:1] + entries)


def test_a_bad_archive_is_left_out_with_its_cause(serve_files):
    link = "data/secret/1.ans"
    stored = zipped(BASE, compression=zipfile.ZIP_STORED)
    rows = {"up": (zipped(BASE | {"../x": ""}), "leads outside"),
            "root": (zipped(BASE | {"/x": ""}), "leads outside"),
            "twice": (zipped([*BASE.items(), (link, "0")]), "twice"),
            "cut": (zipped(BASE)[:-30], "cut short"),
            "damaged": (stored.replace(b"21 21", b"21 22"), "CRC"),
            "huge": (stating_size(zipped(BASE), 2**31), "unpacks to more than"),
            "false": (stating_size(zipped(BASE), 1), "cannot be unpacked"),
            "out": (zipped(under("p", BASE | {link: "../../../x"}) | {"x": "42"}, ["p/" + link]),
                    "outside the package"),
            "loop": (zipped(BASE | {link: "1.ans"}, [link]), "loop"),
            "good": (zipped(BASE), "another problem is called good")}
    daemon = serve_files({f"{name}.zip": rows[name][0] for name in rows} | under("good", BASE))
    assert ids(daemon) == ["good"]
    for name, (_, cause) in rows.items():
        assert has_warning(daemon, "left out", f"/{name}.zip", cause), warnings(daemon)


NAMINGS = [("2.in", "2.out"), ("2.IN", "2.ANS"), ("2.in.txt", "2.ans.txt"), ("02", "02.a"),
           ("input2.txt", "output2.txt"), ("input/2.txt", "output/2.txt"), ("in.2", "out.2"),
           ("input/input02.txt", "output/output02.txt"), ("my case.in", "my case.ans"),
           ("t2_input.txt", "t2_expected_output.txt"), ("2.txt", "2.ans")]


def test_a_case_is_judged_however_it_is_named(serve_files):
    files = {}
    for number, (given, answer) in enumerate(NAMINGS):
        case = {given: "0 5", answer: "5"}
        files |= under(f"package{number}", BASE | under("data/secret", case))
        files |= under(f"plain{number}", case | {"sample1.in": "1 1", "sample1.ans": "2"})
    daemon = serve_files(files | {"zipped.zip": zipped({"z/1.in": "0 5", "z/1.out": "5"})})
    assert len(ids(daemon)) == 2 * len(NAMINGS) + 1 and warnings(daemon) == []
    for name in ids(daemon):
        assert submit(daemon, name, SUM)["verdict"] == "accepted", name
        assert submit(daemon, name, "read 2 * print")["verdict"] == "wrong_answer", name
    assert [case["name"] for case in daemon.get("/problems/plain0").json["samples"]] == ["sample1"]
    assert "output" not in submit(daemon, "plain0", SUM)["cases"][0]


def test_a_plain_case_that_may_have_lost_its_input_is_named(serve_files):
    daemon = serve_files({"mixed/1.in": "0 5", "mixed/1.ans": "5", "mixed/2.ans": "7",
                          "greeting/1.ans": "hello"})
    assert ids(daemon) == ["greeting", "mixed"]
    assert len(warnings(daemon)) == 1 and has_warning(daemon, "mixed/2.ans: has no input")


# What is added to a good package, and words of the warning.
HARMLESS = [
    ({"data/secret/input2.txt": ""}, "input2.txt: is ignored"),
    ({"data/secret/2.in.bak": ""}, "2.in.bak: is ignored"),
    (pair("more/2", "", ""), "data/more: is ignored"),
    ({"problem.yaml": NEWER + "source_url: x"}, "source_url"),
    ({"problem.yaml": "difficulty: 3"}, "difficulty"),
    ({"problem.yaml": "name: [Easy]"}, "name is ignored"),
    ({"problem.yaml": "name: a\nname: b"}, "line 2: name is repeated"),
    ({"problem.yaml": NEWER, "data/secret/testdata.yaml": "# nothing"}, "test_group.yaml"),
    ({"problem.yaml": NEWER + "limits: {time_limit: 1}", ".timelimit": "5"}, "another time limit"),
    ({"data/secret/1.in": "21\u00a021"}, "no-break space (U+00A0)"),
    ({"data/secret/1.in": "63 \u201321"}, "en dash (U+2013) beside a number at line 1, column 4"),
    ({"problem.txt": "Add.".encode("utf-16-le")}, "problem.txt: looks like UTF-16"),
    ({"problem.yaml": "type: scoring", "data/testdata.yaml": "accept_score: 60\nrange: 0 100"},
     "scores 120 here, which is outside range"),
]


def test_what_cannot_change_a_verdict_only_warns(serve, tmp_path):
    write_files(tmp_path / "links", BASE | {"submissions/accepted/a.jeru": None, "../x.pdf": "x"})
    (tmp_path / "links/problem.pdf").symlink_to("../x.pdf")
    (tmp_path / "links/submissions/accepted/a.jeru").symlink_to("nothing")
    twice = {"data/secret/testdata.yaml": "input_validator_flags: a\ninput_validator_flags: b"}
    daemon = serve(twice=BASE | twice, **{f"p{i}": BASE | row[0] for i, row in enumerate(HARMLESS)})
    assert len(ids(daemon)) == len(HARMLESS) + 2 and len(warnings(daemon)) == len(HARMLESS) + 1
    for number, (_, words) in enumerate(HARMLESS):
        assert has_warning(daemon, f"/p{number}/", words), (words, warnings(daemon))
    assert has_warning(daemon, "problem.pdf", "outside")
    assert daemon.get("/problems/links").json["statement_files"] == []


def test_settings_are_found_under_their_other_names(serve_files):
    data = BASE | {"problem.yaml": None}
    names = ["problem.yml", "Problem.yaml", "problem.yaml.txt", "jeru.yml"]
    files = under("ini", data | {"domjudge-problem.ini": "name = 'Two; words'\ntimelimit=2 ; s\n"})
    for number, name in enumerate(names):
        files |= under(f"p{number}", data | {name: "limits: {steps: 7}"})
    files |= under("tests", {"problem.yaml": "limits: {steps: 7}", "1.in": "", "1.ans": ""})
    problems = serve_files(files).get("/problems").json
    assert [problem["limits"]["steps"] for problem in problems] == [20_000_000] + [7] * 5
    assert problems[0]["title"] == "Two; words"


def test_plain_cases_are_not_judged_without_their_checker(serve_files):
    case = {"1.in": "", "1.ans": "", ".timelimit": "1"}
    daemon = serve_files(under("a", case) | under("b", case | {"check.cpp": ""}))
    assert [problem["limits"]["steps"] for problem in daemon.get("/problems").json] == [10**7]
    assert has_warning(daemon, "left out", "b/check.cpp")


def test_seconds_become_steps_at_the_operators_rate(serve):
    daemon = serve("--steps-per-second", 10**8, p=BASE | {".timelimit": "2"})
    assert daemon.get("/problems/p").json["limits"]["steps"] == 2 * 10**8


@pytest.mark.parametrize("files, path", [
    ({"flat/1.in": "1 2", "flat/1.out": "3"}, "flat"),
    ({"flat/input/1.txt": "1 2", "flat/output/1.txt": "3"}, "flat"),
    ({"flat.zip": zipped(BASE)}, "flat.zip"),
])
def test_the_flag_may_name_one_problem(serve_files, files, path):
    assert submit(serve_files(files, path), "flat", SUM)["verdict"] == "accepted"


def test_a_package_unpacked_among_the_others_names_them(serve_files):
    daemon = serve_files(BASE | under("sums", BASE) | {"stairs.zip": zipped(BASE)})
    assert has_warning(daemon, "itself a package", "stairs, sums")


def test_a_case_that_many_groups_link_to_is_held_once(serve, tmp_path):
    write_files(tmp_path / "p", BASE | {"data/secret/1.in": "1" * (8 << 20)})
    for number in range(20):
        (tmp_path / f"p/data/secret/g{number}").mkdir()
        for name in ("1.in", "1.ans"):
            (tmp_path / f"p/data/secret/g{number}" / name).symlink_to(f"../{name}")
    daemon = serve()
    assert daemon.get("/problems/p").json["total"] == 22
    with open(f"/proc/{daemon.process.pid}/statm") as file:
        assert int(file.read().split()[1]) * 4096 < 120 << 20


def polygon(checker="std::rcmp4.cpp", tests='<test sample="true"/><test/><test/>', groups=""):
    files = {"problem.xml": f"""<?xml version="1.0" encoding="utf-8"?>
        <problem><names><name language="russian" value="A &amp; B"/></names>
        <statements><statement language="russian" path="statements/russian/problem.tex"/>
        </statements><judging><testset name="tests">
        <time-limit>1500</time-limit><memory-limit>8388608</memory-limit>
        <input-path-pattern>tests/%02d</input-path-pattern>
        <answer-path-pattern>tests/%02d.a</answer-path-pattern>
        <tests>{tests}</tests><groups>{groups}</groups></testset></judging>
        <assets><checker name="{checker}"/></assets></problem>""",
             "statement-sections/russian/legend.tex": "Add.",
             "statement-sections/russian/input.tex": "Two numbers."}
    for number, answer in enumerate(["3", "3.00001", "4"], 1):
        files |= {f"tests/0{number}": "1 2\r\n", f"tests/0{number}.a": answer}
    return files


def test_a_polygon_package_is_judged_by_its_manifest(serve_files):
    scored = polygon(
        tests='<test group="a" points="20"/><test group="b" points="50"/>'
              '<test group="a" points="30"/>',
        groups='<group name="a" points-policy="complete-group"/><group name="b">'
               '<dependencies><dependency group="a"/></dependencies></group>')
    daemon = serve_files(
        under("p", polygon()) | {"scored.zip": zipped(scored)} | under("own", polygon("mine.cpp"))
        | under("lean", polygon() | {"tests/02.a": None}) | {"torn/problem.xml": "<problem>"})
    problem = daemon.get("/problems/p").json
    assert (problem["title"], problem["statement_language"]) == ("A & B", "ru")
    assert problem["statement"] == "Add.\n\n\\section*{Input}\nTwo numbers."
    assert (problem["limits"]["steps"], problem["limits"]["memory_bytes"]) == (15_000_000, 8 << 20)
    assert [sample["name"] for sample in problem["samples"]] == ["01"]
    assert verdicts(submit(daemon, "p", SUM)) == ["accepted", "accepted", "wrong_answer"]
    result = submit(daemon, "scored", SUM)
    assert verdicts(result) == ["accepted", "wrong_answer", "skipped"]
    assert (result["score"], result["max_score"]) == (0, 100)
    assert has_warning(daemon, "own/problem.xml", "custom validator")
    assert has_warning(daemon, "lean/tests/02.a", "full package")
    assert has_warning(daemon, "torn/problem.xml", "not valid XML")
