"""How problem packages are read, scored and refused."""
import os

import pytest

from support.grading import NEWER, SUM, pair, submit, sums, verdicts, warnings, write_files

SCORED = {"problem.yaml": "type: scoring"}
NEWER_SCORED = {"problem.yaml": NEWER + "type: scoring"}
ONE = pair("secret/1", "1 2\n", "3\n")


def marks(result):
    return "".join({"accepted": "+", "wrong_answer": "-", "skipped": "."}[verdict]
                   for verdict in verdicts(result))


def legacy(**folders):
    """testdata.yaml for data/, data/secret/ and groups in it."""
    places = {"data": "data", "secret": "data/secret"}
    return {f"{places.get(name, 'data/secret/' + name)}/testdata.yaml": text
            for name, text in folders.items()}


def newer(**folders):
    return {name.replace("testdata", "test_group"): text
            for name, text in legacy(**folders).items()}


def test_cases_run_in_order_of_name_and_other_files_are_passed_over(serve):
    names = ["sample/9", "secret/1", "secret/1-a", "secret/10", "secret/2", "secret/g/1"]
    files = {"data/secret/1.desc": "", "data/secret/.1.in": "", "data/secret/1 copy.in": "",
             "data/invalid_input/1.in": "", "output_validators/unused/v.py": "",
             "problem.yaml": "validation: default"}
    for name in reversed(names):
        files |= pair(name, "1 2", "3")
    daemon = serve(p=files)
    assert [case["name"] for case in submit(daemon, "p", SUM)["cases"]] == names
    assert "1 copy.in: is ignored" in warnings(daemon)[0]


FAILED_SAMPLE = pair("sample/1", "1 2", "4")
GO_ON = "on_reject: continue\n"
# A package, the verdicts of SUM on it, its score and the most that can be scored.
SCORINGS = [
    (sums(a="+-+"), "+-+", 2, 3),
    (sums(a="+-+", b="+") | legacy(data="on_reject: break"), "+-..", 1, 4),
    (SCORED | sums(a="+-+", b="+"), "+-..", 1, 4),
    (SCORED | sums(a="++", b="+-+", c="+") | legacy(
        secret=GO_ON, a="accept_score: 20\ngrader_flags: min", c="accept_score: 45",
        b="on_reject: break\naccept_score: 35\ngrader_flags: min"), "+++-.+", 65, 100),
    (SCORED | sums(a="+--+") | legacy(data=GO_ON + "accept_score: 10\nreject_score: 1",
                                      a="grader_flags: avg"), "+--+", 5.5, 10),
    (SCORED | sums(a="-+") | legacy(a=GO_ON + "grader_flags: max"), "-+", 1, 1),
    (SCORED | sums(a="-+", b="+") | legacy(a=GO_ON + "grader_flags: accept_if_any_accepted"),
     "-++", 2, 3),
    (SCORED | sums(a="-", b="+") | legacy(a="grader_flags: always_accept"), "-+", 1, 2),
    (SCORED | FAILED_SAMPLE | sums(a="++") | legacy(data="grader_flags: ignore_sample"),
     "-++", 2, 2),
    (NEWER_SCORED | FAILED_SAMPLE | sums(a="+++", b="++++"), "-+++++++", 100, 100),
    (NEWER_SCORED | sums(a="+-++"), "+-++", 75, 100),
    (NEWER_SCORED | sums(a="+-", b="+-", c="+-", d="++") | newer(
        a="max_score: 10", b="max_score: 20\nscore_aggregation: sum",
        c="max_score: 30\nscore_aggregation: min", d="max_score: 40"), "+-+-+-++", 50, 100),
    (NEWER_SCORED | sums(a="-", b="+", c="+", d="+") | newer(
        a="max_score: 10", b="max_score: 20\nrequire_pass: secret/a",
        c="max_score: 30\nrequire_pass: [secret/b]", d="max_score: 40\nrequire_pass: sample"),
     "-..+", 40, 100),
    (NEWER_SCORED | FAILED_SAMPLE | ONE | newer(secret="require_pass: sample"), "-.", 0, 100),
    (SCORED | sums(a="-", b="+") | legacy(a="grader_flags: no_errors"), "-+", 1, 2),
    ({"problem.yaml": "problem_format_version: 2023-07-draft\ntype: scoring"}
     | sums(a="++", b="-+") | legacy(secret=GO_ON, a="accept_score: 40\ngrader_flags: min",
                                     b="accept_score: 60\ngrader_flags: min"), "++-+", 40, 100),
    (NEWER_SCORED | sums(a="++", b="-+") | legacy(
        a="scoring: {score: 30, aggregation: min}", b="scoring: {score: 70}"), "++-+", 30, 100),
    (SCORED | sums(a="+") | legacy(a="accept_score: 3\naccept_score: 7"), "+", 7, 7),
]


def test_groups_are_scored_by_their_rules(serve):
    daemon = serve(**{f"p{number}": row[0] for number, row in enumerate(SCORINGS)})
    results = [submit(daemon, f"p{number}", SUM) for number in range(len(SCORINGS))]
    assert [(marks(r), r["score"], r["max_score"]) for r in results] == [r[1:] for r in SCORINGS]
    assert [(g["name"], g["verdict"], g["score"]) for g in results[3]["groups"]] == [
        ("secret", "wrong_answer", 65), ("secret/a", "accepted", 20),
        ("secret/b", "wrong_answer", 0), ("secret/c", "accepted", 45)]


def test_a_group_cut_short_earns_nothing_for_what_was_not_run(serve):
    daemon = serve("--max-grade-work", 1,
                   p=SCORED | sums(a="+++") | legacy(a="grader_flags: min\naccept_score: 9"))
    result = submit(daemon, "p", SUM)
    assert (marks(result), result["score"]) == ("+..", 0)
    assert result["cases"][2]["reason"] == "work_limit"


def test_validator_flags_come_from_the_nearest_place(serve):
    cases = (pair("secret/a/1", "Yes 1.04", "yes 1") | pair("secret/b/1", "Yes 1", "yes 1")
             | pair("secret/b/2", "yes 1.04", "yes 1"))
    daemon = serve(
        old=cases | {"problem.yaml": "validator_flags: float_tolerance 0.1"}
        | legacy(secret="output_validator_flags: case_sensitive", a="output_validator_flags: ''"),
        new=cases | {"problem.yaml": NEWER, "data/secret/b/1.yaml": "output_validator_args: []"}
        | newer(secret="output_validator_args: [float_tolerance, 0.1]", a="",
                b="output_validator_args: [case_sensitive]"))
    assert marks(submit(daemon, "old", "readline print")) == "+-+"
    assert marks(submit(daemon, "new", "readline print")) == "++-"


def test_the_files_of_a_case_reach_the_program(serve):
    daemon = serve(p={"problem.yaml": NEWER, "data/secret/1.files/lib/n": "push 1 65"}
                   | pair("secret/1", "", "A") | pair("secret/2", "", "B"))
    result = submit(daemon, "p", "include lib/n\nprint 1", language="stackscript",
                    files={"lib/n": "push 1 66"})
    assert marks(result) == "++"


def test_the_title_is_the_first_name_to_be_found(serve):
    latex = {"problem_statement/problem.en.tex": "\\problemname{From LaTeX}\nAdd $a$ and $b$.\n"}
    daemon = serve(a=ONE | latex | {"problem.yaml": "name: 2048"}, b=ONE | latex, c=ONE)
    assert [p["title"] for p in daemon.get("/problems").json] == ["2048", "From LaTeX", "c"]


def test_limits_become_ours(serve):
    rows = [
        ({}, "steps", 10**8),
        ({"problem.yaml": "limits: {steps: 3}"}, "steps", 3),
        ({"problem.yaml": NEWER + "limits: {time_limit: 2, steps: 7}"}, "steps", 7),
        ({"problem.yaml": NEWER + "limits: {time_limit: 2}", "jeru.yaml": "limits: {steps: 9}"},
         "steps", 9),
        ({"problem.yaml": NEWER + "limits: {time_limit: 20}"}, "time_ms", 20000),
        ({".timelimit": "1.5\n"}, "steps", 15_000_000),
        ({"domjudge-problem.ini": "name='x'\ntimelimit = '3'\n"}, "steps", 30_000_000),
        ({"problem.yaml": "limits: {memory: 2048}"}, "memory_bytes", 256 << 20),
        ({"data/secret/1.ans": "3" * 1_500_000}, "output_bytes", 3_000_000),
    ]
    daemon = serve(**{f"p{number}": ONE | row[0] for number, row in enumerate(rows)})
    problems = daemon.get("/problems").json
    assert [p["limits"][row[1]] for p, row in zip(problems, rows)] == [row[2] for row in rows]
    assert submit(daemon, "p1", SUM)["verdict"] == "step_limit"
    (warning,) = warnings(daemon)
    assert "limits.memory" in warning and "--max-memory-bytes" in warning


@pytest.mark.parametrize("save", [
    lambda text: text.replace("\n", "\r\n").encode(),
    lambda text: text.replace("\n", "\r").encode(),
    lambda text: text.encode("utf-8-sig"),
    lambda text: text.replace("\n", "\r\n").encode("utf-16"),
])
def test_files_from_any_editor_judge_alike(serve, save):
    files = pair("sample/1", "é 2\nb\n", "é 2\nb\n") | pair("secret/1", "x\ny\n", "x\ny\n") | {
        "problem.yaml": "name: Café\nvalidator_flags: space_change_sensitive\n",
        ".timelimit": "2\n", "problem_statement/problem.txt": "Copy.\n"}
    daemon = serve(clean=files, saved={name: save(text) for name, text in files.items()})
    assert daemon.get("/problems/saved").json == daemon.get("/problems/clean").json | {
        "id": "saved"}
    assert marks(submit(daemon, "saved", '[ readline "\\n" + print eof 0 = ] while')) == "++"


# What spoils a good package, the file that is blamed, and words of the cause.
FAULTS = [
    ({"problem.yaml": "name: Week 1: sums"}, "problem.yaml", 'quotes: name: "Week 1: sums"'),
    ({"problem.yaml": "time_limit: 1"}, "problem.yaml", "time_limit"),
    ({"problem.yaml": "limits: {memmory: 1}"}, "problem.yaml", '"memory"?'),
    ({"domjudge-problem.ini": "special_compare = 'cmp'"}, "domjudge-problem.ini", "validator"),
    ({"domjudge-problem.ini": "special_run=talk"}, "domjudge-problem.ini", "interactive"),
    ({"checker.jeru": "", "interactor.jeru": ""}, "checker.jeru", "one or other"),
    ({"checker.jeru": "", "problem.yaml": "type: interactive"}, "checker.jeru", "interactor.jeru"),
    ({"jeru.yaml": "feedback: none"}, "jeru.yaml", "costs, verdicts or overall"),
    ({"jeru.yaml": "opens: 2030-09-01 17:00"}, "jeru.yaml", "zone"),
    ({"jeru.yaml": "closes: 2030-02-30"}, "jeru.yaml", "2030-02-30"),
    ({"jeru.yaml": "opens: 2030-09-01T23:00-01:00\ncloses: 2030-09-01"}, "jeru.yaml", "after"),
    ({"jeru.yaml": "attempts_only: maybe"}, "jeru.yaml", "true or false"),
    ({"problem.yaml": "name: a\nlimits: [1"}, "problem.yaml", "not valid YAML"),
    ({"problem.yaml": b"\nname: caf\xe9 x"}, "problem.yaml", "save the file as UTF-8"),
    ({"problem.yaml": "limits:\n\tmemory: 1"}, "problem.yaml", "line 2 starts with a tab"),
    ({"problem.yaml": "name:\u00a0a\ntype: scoring"}, "problem.yaml", "line 1 has a no-break"),
    ({"problem.yaml": "- a"}, "problem.yaml", "mapping"),
    ({"problem.yaml": "name: a\n---\ntype: interactive"}, "problem.yaml", "second"),
    ({"problem.yaml": "source: &a [*a]"}, "problem.yaml", "nested"),
    ({"problem.yaml": "validator_flag: case_sensitive"}, "problem.yaml", '"validator_flags"?'),
    ({"problem.yaml": "validator_flags: sloppy"}, "problem.yaml", "sloppy"),
    ({"problem.yaml": "validator_flags: float_tolerance"}, "problem.yaml", "needs a number"),
    ({"problem.yaml": "validation: custom"}, "problem.yaml", "custom"),
    ({"problem.yaml": "validation: custom interactive"}, "problem.yaml", "interactive"),
    ({"problem.yaml": "problem_format_version: 2031-01"}, "problem.yaml", "2031-01"),
    ({"problem.yaml": "limits: {memory: lots}"}, "problem.yaml", "limits.memory"),
    ({"problem.yaml": "limits: {steps: -1}"}, "problem.yaml", "limits.steps"),
    ({"problem.yaml": "limits: 5"}, "problem.yaml", "mapping"),
    ({"problem.yaml": NEWER + "type: [scoring, interactive]"}, "problem.yaml", "interactive"),
    ({"problem.yaml": NEWER + "type: multi-pass"}, "problem.yaml", "multi-pass"),
    ({"problem.yaml": NEWER + "validator_flags: x"}, "problem.yaml", "validator_flags"),
    ({"problem.yaml": NEWER + "limits: {memory: 2048}"}, "problem.yaml", "--max-memory-bytes"),
    ({"problem.yaml": NEWER + "languages: [cpp]"}, "problem.yaml", "no language"),
    ({"problem.yaml": NEWER + "embargo_until: 2999-01-01"}, "problem.yaml", "2999"),
    ({"problem.yaml": NEWER, "output_validator/v.py": ""}, "output_validator", "custom validator"),
    ({"output_validators/v/v.py": ""}, "output_validators", "custom validator"),
    ({"include/default/main": ""}, "include/default", "each submission"),
    ({"jeru.yaml": "limits: {step: 1}"}, "jeru.yaml", '"steps"?'),
    ({".timelimit": "soon"}, ".timelimit", "number"),
    ({"data/secret/2.in": ""}, "data/secret/2.in", ".ans"),
    ({"data/sample/2.ans": ""}, "data/sample/2.ans", ".in"),
    ({"data/secret/1.in": None, "data/secret/1.ans": None}, "data/secret", "no cases"),
    ({"data/secret/1.ans": "12345\n".encode("utf-16-le")}, "data/secret/1.ans", "UTF-16"),
    ({"problem.yaml": "limits: {output: 1}", "data/secret/1.ans": "3" * 1_100_000},
     "data/secret/1.ans", "larger"),
    (legacy(secret="grading: custom"), "data/secret/testdata.yaml", "custom"),
    (legacy(secret="on_reject: stop"), "data/secret/testdata.yaml", "on_reject"),
    (SCORED | legacy(data="grader_flags: median"), "data/testdata.yaml", "median"),
    (newer(secret="max_score: 5"), "data/secret/test_group.yaml", "2025-09"),
    (NEWER_SCORED | legacy(secret="max_score: 5") | newer(secret=""), "data/secret/testdata.yaml",
     "test_group.yaml"),
    (NEWER_SCORED | newer(secret="args: [-n]"), "data/secret/test_group.yaml", "arguments"),
    (NEWER_SCORED | newer(secret="output_validator_args: [float_tolerance, 1, float_tolerance, 2]"),
     "data/secret/test_group.yaml", "again"),
    (NEWER_SCORED | sums(a="+") | newer(a="max_score: 5"), "data/secret", "both groups"),
    (NEWER_SCORED | sums(a="+") | newer(a=""), "data/secret/a/test_group.yaml", "max_score"),
    (NEWER_SCORED | sums(a="+") | newer(a="require_pass: secret/b"),
     "data/secret/a/test_group.yaml", "secret/b"),
    (NEWER_SCORED | sums(a="+") | newer(a="max_score: 101") | dict.fromkeys(ONE),
     "data/secret", "add up to 101"),
]


def assert_left_out(daemon, path, cause):
    lead = f"problem left out: {path}: "
    assert any(w.startswith(lead) and cause in w[len(lead):] for w in warnings(daemon)), (
        lead, cause, warnings(daemon))


def test_a_package_that_cannot_be_judged_is_reported_and_left_out(serve, tmp_path):
    (tmp_path / "packed.zip").write_bytes(b"PK")
    daemon = serve(good=ONE, **{f"p{number}": ONE | row[0] for number, row in enumerate(FAULTS)})
    assert [problem["id"] for problem in daemon.get("/problems").json] == ["good"]
    assert daemon.metrics()["jerud_problems_left_out"] == len(FAULTS) + 1
    assert_left_out(daemon, tmp_path / "packed.zip", "not a zip archive")
    for number, (_, file, cause) in enumerate(FAULTS):
        assert_left_out(daemon, tmp_path / f"p{number}" / file, cause)


def test_links_must_stay_inside_the_package(serve, tmp_path):
    links = {
        "inside": ("data/secret/1.ans", "../../answer", None),
        "file": ("data/secret/1.ans", "../../../inside/answer", "outside"),
        "in": ("data/secret/1.ans", tmp_path / "inside/answer", "outside"),
        "folder": ("data/sample", "../../inside/data/secret", "outside"),
        "hidden": (".timelimit", "../inside/answer", "outside"),
        "dangling": ("data/secret/1.ans", "nothing", "link to nothing"),
    }
    for name, (link, target, _) in (links | {"loop": ("data/secret/g", ".", "")}).items():
        write_files(tmp_path / name, ONE | {"problem.yaml": "", "answer": "3\n", link: None})
        (tmp_path / name / link).symlink_to(target)
    write_files(tmp_path / "pipe", ONE | {"problem.yaml": "", "data/secret/1.in": None})
    os.mkfifo(tmp_path / "pipe/data/secret/1.in")
    daemon = serve()
    assert [problem["id"] for problem in daemon.get("/problems").json] == ["inside"]
    assert submit(daemon, "inside", SUM)["verdict"] == "accepted"
    for name, (link, _, cause) in links.items():
        if cause:
            assert_left_out(daemon, tmp_path / name / link, cause)
    assert_left_out(daemon, tmp_path / "pipe/data/secret/1.in", "regular")
    assert any("form a loop" in warning for warning in warnings(daemon))
