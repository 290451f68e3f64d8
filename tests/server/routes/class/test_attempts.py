"""Handing in, and reading attempts back."""
import sqlite3

import pytest

from support import wait_until
from support.classroom import GUESS, TEACHER, fetch, hand_in, regrade, rows_of, seat
from support.grading import SUM, submit, timeless

FOR_TEACHERS = [("POST", "/problems/add/regrade"), ("GET", "/problems/add/regrade"),
                ("GET", "/problems/add/case?name=secret/1"), ("GET", "/sources"),
                ("DELETE", "/attempts?user=ann")]


def test_an_attempt_is_graded_as_a_grade_is_and_kept(start_class):
    daemon = start_class()
    zoe = seat(daemon, "Zoë Lee")
    source = SUM + ' # "żółw" \0 <b> #'
    files = {"a.txt": "text", "b": {"base64": "/wA="}}
    attempt = hand_in(zoe, source=source, files=files)
    assert timeless(submit(zoe, "add", source)).items() <= timeless(attempt).items()
    assert (attempt["verdict"], attempt["user"], attempt["late"], attempt["stale"]) == (
        "accepted", "Zoë Lee", False, False)
    assert attempt["created_at"] <= attempt["graded_at"] <= fetch(zoe, "/me")["now"]
    assert daemon.stop() == 0
    zoe = seat(start_class(), "Zoë Lee")
    assert fetch(zoe, f"/attempts/{attempt['id']}") == attempt | {"source": source, "files": files}
    [summary] = fetch(zoe, "/attempts")["attempts"]
    assert summary.items() <= attempt.items() and summary["steps"] == 8


def test_it_takes_what_a_grade_takes(start_class):
    ann = seat(start_class(), "ann")
    bare = ann.post("/problems/add/attempts?language=stalch&fail=true", b"\xff")
    assert (bare.status, bare.json["language"]) == (422, "stalch")
    assert fetch(ann, bare.headers["Location"])["source_base64"] == "/w=="
    assert hand_in(ann, source="")["verdict"] == "wrong_answer"
    assert ann.post("/problems/add/attempts", json={"source": SUM, "seed": 1}).status == 400
    assert ann.post("/problems/none/attempts", SUM).status == 404
    assert len(fetch(ann, "/attempts")["attempts"]) == 2


def test_a_student_reads_only_their_own(start_class):
    daemon = start_class()
    ann, bo, teacher = (seat(daemon, name) for name in ("ann", "Bo", TEACHER))
    path = f"/attempts/{hand_in(ann, source=GUESS)['id']}"
    hand_in(teacher)
    assert bo.get(path).status == 404
    assert bo.get(path).json["detail"] == bo.get("/attempts/99").json["detail"]
    assert bo.get("/attempts?user=ann").status == 403
    assert fetch(bo, "/attempts", problem="add")["attempts"] == []
    assert list(rows_of(bo)) == ["Bo"] and bo.get("/leaderboard").status == 403
    assert [bo.request(*route).status for route in FOR_TEACHERS] == [403] * len(FOR_TEACHERS)
    assert daemon.get(path).status == 401
    assert "diff" not in fetch(ann, path)["cases"][1]
    assert fetch(teacher, path)["cases"][1]["diff"]["expected"] == "42"
    case = fetch(teacher, "/problems/add/case", name="secret/1")
    assert (case["stdin"], case["expected_output"]) == ("20 22\n", "42\n")


def test_a_teacher_and_a_student_of_one_name_are_two_people(classroom, tmp_path, start_daemon):
    (tmp_path / "teachers").write_text("ann the-teacher-has-this-token\n")
    daemon = start_daemon(*classroom.flags)
    teacher = daemon.client(token="the-teacher-has-this-token")
    solution = hand_in(teacher)
    assert seat(daemon, "ann").get(f"/attempts/{solution['id']}").status == 404
    assert rows_of(teacher)["ann"]["solved"] == 0


def test_lists_are_filtered_and_paged(start_class):
    daemon = start_class()
    made = [hand_in(seat(daemon, name), problem)
            for _ in range(3) for name in ("Zoë Lee", "Bo") for problem in ("add", "parts")]
    teacher = seat(daemon, TEACHER)

    def walk(**query):
        page = fetch(teacher, "/attempts", limit=2, **query)
        ids = [each["id"] for each in page["attempts"]]
        while page["next"]:
            page = fetch(teacher, page["next"])
            ids += [each["id"] for each in page["attempts"]]
        return ids[::-1]

    ids = [each["id"] for each in made]
    assert walk() == ids and walk(problem="parts") == ids[1::2]
    assert walk(user="Zoe\u0308 Lee", problem="add") == ids[::4] and walk(user="nobody") == []
    for query in ("limit=0", "limit=201", "before=x", "usr=Bo", "user="):
        assert teacher.get(f"/attempts?{query}").status == 400


def test_the_caps_hold_until_a_teacher_deletes(start_class, database):
    daemon = start_class("--max-attempts", 2, "--max-attempt-bytes", 100)
    ann, bo, teacher = (seat(daemon, name) for name in ("ann", "Bo", TEACHER))
    hand_in(bo)
    assert bo.post("/problems/add/attempts", " " * 90 + "1").status == 409
    last = [hand_in(ann), hand_in(ann)][-1]
    full = ann.post("/problems/add/attempts", SUM)
    assert full.status == 409 and full.json["detail"].startswith("not handed in: ")
    assert teacher.request("DELETE", "/attempts").status == 400
    assert teacher.request("DELETE", "/attempts?user=ann").json == {"deleted": 2}
    for table in ("users", "attempts", "programs", "grades"):
        assert database.count(f"SELECT COUNT(*) FROM jeru_{table}") == 1
    assert hand_in(ann)["id"] > last["id"]


def test_a_stored_grade_holds_little_of_a_flood_of_output(classroom, start_daemon):
    ann = seat(start_daemon(*classroom.flags), "ann")
    flood = hand_in(ann, source='[ "0123456789" print 1 ] while')
    assert flood["truncated"] and len(flood["cases"][0]["output"]) <= 65 * 1024


def test_without_tokens_there_is_one_local_student_and_no_file_before_a_hand_in(
        classroom, start_daemon, tmp_path):
    daemon = start_daemon("--problems", classroom.problems,
                          env={"XDG_STATE_HOME": str(tmp_path / "state")})
    me = fetch(daemon, "/me")
    assert (me["user"], me["teacher"], me["tokens"]) == ("local", False, False)
    submit(daemon, "add", SUM)
    assert rows_of(daemon)["local"]["problems"] == {} and daemon.get("/attempts/1").status == 404
    assert fetch(daemon, "/attempts") == {"attempts": [], "next": None}
    assert not (tmp_path / "state").exists()
    hand_in(daemon)
    assert rows_of(daemon.client(source="127.0.0.2"))["local"]["solved"] == 1


def test_a_store_that_is_down_is_said_plainly(classroom, start_daemon, tmp_path):
    daemon = start_daemon(*classroom.flags, "--database", tmp_path / "missing/class.db")
    ann = seat(daemon, "ann")
    refused = ann.post("/problems/add/attempts", SUM)
    assert refused.status == 503 and refused.headers["Retry-After"]
    assert refused.json["detail"].startswith("not handed in: the store is unavailable: ")
    assert seat(daemon, TEACHER).get("/results").status == 503
    (tmp_path / "missing").mkdir()
    assert hand_in(ann)["verdict"] == "accepted"


def test_reports_keep_the_locks_of_the_other_connection(classroom, start_daemon, tmp_path):
    """With them lost, the next program to close the file would remove the -wal."""
    daemon = start_daemon(*classroom.flags, "--database", tmp_path / "class.db")
    hand_in(seat(daemon, "ann"))
    rows_of(seat(daemon, TEACHER))
    other = sqlite3.connect(tmp_path / "class.db")
    assert other.execute("SELECT COUNT(*) FROM jeru_attempts").fetchone() == (1,)
    other.close()
    assert (tmp_path / "class.db-wal").exists()


def test_dates_hide_a_problem_and_make_attempts_late(classroom, start_daemon):
    daemon = start_daemon(*classroom.flags)
    ann, teacher = seat(daemon, "ann"), seat(daemon, TEACHER)
    classroom.change([daemon], {"add/jeru.yaml": "closes: 2020-01-01T00:00:00Z\n",
                                "parts/jeru.yaml": "opens: 2999-01-01T00:00:00Z\n"})
    assert ann.post("/problems/parts/attempts", SUM).status == 404
    assert [each["id"] for each in fetch(ann, "/results")["problems"]] == ["add"]
    assert hand_in(teacher, "parts")["verdict"] == "accepted"
    assert hand_in(ann)["late"]
    row = rows_of(teacher)["ann"]
    assert (row["score"], row["problems"]["add"]["late"], row["problems"]["add"]["score"]) == (
        0, 1, None)
    classroom.change([daemon], {"add/jeru.yaml": "closes: 2999-01-01T00:00:00Z\n"})
    wait_until(lambda: rows_of(teacher)["ann"]["solved"] == 1)


@pytest.mark.parametrize("feedback, hidden", [("verdicts", {"steps"}),
                                              ("overall", {"steps", "score", "passed"})])
def test_what_feedback_hides_is_hidden_everywhere(classroom, start_daemon, feedback, hidden):
    daemon = start_daemon(*classroom.flags, "--feedback", feedback, "--leaderboard")
    ann, teacher = seat(daemon, "ann"), seat(daemon, TEACHER)
    hand_in(ann, "parts", GUESS)
    regrade(teacher, "parts")
    for client, lacking in ((ann, hidden), (teacher, set())):
        [summary] = fetch(client, "/attempts")["attempts"]
        assert {"steps", "score", "passed"} - summary.keys() == lacking
        best = rows_of(client)["ann"]["problems"]["parts"]
        assert {name for name in best if best[name] is None} == lacking - {"passed"}
    [leader] = fetch(ann, "/leaderboard")["rows"]
    assert leader["steps"] == 0 and (leader["score"] == 0) == ("score" in hidden)
