"""Marks, the leaderboard and the sources."""
import csv
import io
import zipfile
from concurrent.futures import ThreadPoolExecutor

from support.classroom import (
    GUESS, SLOWER_SUM, TEACHER, Classroom, fetch, hand_in, rows_of, seat)
from support.grading import SUM

ODD_NAMES = ["=1+1", "Lee, Ann", 'Al "B" C', "../x", "Émile", "bo", "Bo", "a;@b c"]


def archive_of(client, **query):
    response = client.get("/sources", query=query)
    assert response.headers["Content-Type"] == "application/zip", response
    with zipfile.ZipFile(io.BytesIO(response.body)) as archive:
        return {name: archive.read(name).decode() for name in archive.namelist()}


def test_the_best_attempt_counts(start_class):
    daemon = start_class("--leaderboard")
    zoe, bo, teacher = (seat(daemon, name) for name in ("Zoë Lee", "Bo", TEACHER))
    best = [hand_in(zoe, source=source) for source in (GUESS, SLOWER_SUM, SUM, SUM, GUESS)][2]
    third = hand_in(zoe, "parts", GUESS)
    hand_in(bo, source=SLOWER_SUM)
    hand_in(bo, "parts", GUESS)
    hand_in(teacher)
    rows = rows_of(teacher)
    assert list(rows) == ["ann", "Bo", "Zoë Lee"]
    assert rows["ann"] == {"user": "ann", "solved": 0, "score": 0, "steps": 0, "problems": {}}
    assert rows["Zoë Lee"]["problems"]["add"] == {
        "solved": True, "score": 2, "steps": best["steps"], "attempts": 5, "late": 0, "pending": 0,
        "stale": False, "attempt": best["id"]}
    assert rows["Zoë Lee"]["problems"]["parts"]["score"] == third["score"] == 33.3333333333333
    assert (rows["Zoë Lee"]["solved"], rows["Zoë Lee"]["score"]) == (1, 35.3333333333333)
    assert rows_of(zoe) == {"Zoë Lee": rows["Zoë Lee"]}

    def ranks():
        return [(row["rank"], row["user"]) for row in fetch(bo, "/leaderboard")["rows"]]

    assert ranks() == [(1, "Zoë Lee"), (2, "Bo")]
    hand_in(bo)
    with ThreadPoolExecutor(8) as crowd:
        assert list(crowd.map(lambda _: ranks(), range(16))) == [[(1, "Bo"), (1, "Zoë Lee")]] * 16


def test_a_student_who_has_left_the_token_file_keeps_a_row(classroom, start_daemon, tmp_path):
    daemon = start_daemon(*classroom.flags)
    hand_in(seat(daemon, "ann"))
    (tmp_path / "students").write_text("Cy a-token-of-sixteen-bytes\n")
    classroom.change([daemon], {})
    assert {name: row["solved"] for name, row in rows_of(seat(daemon, TEACHER)).items()} == {
        "ann": 1, "Cy": 0}


def test_names_stay_text_in_the_marks_and_the_archive(start_daemon, tmp_path):
    daemon = start_daemon(*Classroom(tmp_path, ODD_NAMES).flags)
    teacher = seat(daemon, TEACHER)
    assert archive_of(teacher) == {}
    for name in ODD_NAMES:
        hand_in(seat(daemon, name))
    marks = teacher.get("/results", headers={"Accept": "text/csv"})
    assert marks.body.startswith(b"\xef\xbb\xbfuser,") and marks.body.endswith(b"\r\n")
    table = list(csv.reader(io.StringIO(marks.body.decode("utf-8-sig"))))
    assert table[0] == ["user", "solved", "score", "add", "parts", "add attempts",
                        "parts attempts", "add steps", "parts steps"]
    assert [row[0] for row in table[1:]] == [
        "../x", "'=1+1", "a;'@b c", 'Al "B" C', "Bo", "bo", "Émile", "Lee, Ann"]
    assert table[1][1:] == ["1", "2", "2", "", "1", "0", "8", ""]
    folders = {name.removesuffix("/add.jeru").lower() for name in archive_of(teacher)}
    assert len(folders) == len(ODD_NAMES) and {"%2e.%2fx", "émile", "al %22b%22 c"} < folders


def test_the_archive_has_what_counts_or_everything(start_class):
    daemon = start_class()
    ann, teacher = seat(daemon, "ann"), seat(daemon, TEACHER)
    first = hand_in(ann, files={"lib/a.txt": "A"})["id"]
    second = hand_in(ann, source=GUESS)["id"]
    hand_in(seat(daemon, "Bo"), "parts", "1", language="stalch")
    assert archive_of(teacher) == {
        "ann/add.jeru": SUM, "ann/add.files/lib%2Fa.txt": "A", "Bo/parts.stalch": "1"}
    assert archive_of(teacher, problem="parts") == {"Bo/parts.stalch": "1"}
    assert archive_of(teacher, user="ann", all="true") == {
        f"ann/add-{first}.jeru": SUM, f"ann/add-{first}.files/lib%2Fa.txt": "A",
        f"ann/add-{second}.jeru": GUESS}
