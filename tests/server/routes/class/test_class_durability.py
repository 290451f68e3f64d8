"""Every acknowledged attempt is graded, once, and so is every attempt of a regrade."""
import http.client
import shutil
from concurrent.futures import ThreadPoolExecutor

import pytest

from support import ENDLESS, wait_until
from support.classroom import (
    GUESS, TEACHER, Classroom, await_regrade, fetch, hand_in, regrade, rows_of, seat)
from support.grading import FOREVER, SUM
from support.processes import busy_worker

SHORT_LEASE = ("--lease-ms", 1000)
THIRTY = [f"Student {number}" for number in range(30)]
SLOW_SUM = "100000 [ 1 - copy ] while pop " + SUM
ANSWER_IS_3 = {"add/data/secret/1.ans": "3\n"}
# Counts each time that an attempt is given a grade.
COUNT_GRADINGS = {
    "sqlite": """CREATE TABLE gradings (id BIGINT);
        CREATE TRIGGER note AFTER UPDATE ON jeru_attempts
        BEGIN INSERT INTO gradings VALUES (NEW.id); END;""",
    "postgres": """CREATE TABLE gradings (id BIGINT);
        CREATE FUNCTION note() RETURNS trigger LANGUAGE plpgsql
        AS 'BEGIN INSERT INTO gradings VALUES (NEW.id); RETURN NEW; END';
        CREATE TRIGGER note AFTER UPDATE ON jeru_attempts FOR EACH ROW EXECUTE FUNCTION note();"""}


@pytest.fixture
def classroom(tmp_path):
    return Classroom(tmp_path, THIRTY)


def metric(daemon, name):
    return seat(daemon, TEACHER).metrics()[f"jerud_attempts_{name}_total"]


def store_many(daemon, count, source):
    for number in range(count):
        stored = seat(daemon, THIRTY[number % 30]).post("/problems/add/attempts?wait=false", source)
        assert (stored.status, stored.json["verdict"]) == (202, None)


def await_grading(database):
    wait_until(lambda: database.count("SELECT COUNT(*) FROM jeru_attempt_queue") == 0, 60)


def test_thirty_hand_in_while_a_daemon_is_killed(start_class, database):
    """On PostgreSQL a second replica serves throughout; on SQLite the daemon is restarted."""
    replicas = [start_class(*SHORT_LEASE) for _ in range(2 if database.kind == "postgres" else 1)]
    assert seat(replicas[0], TEACHER).request("DELETE", "/attempts?user=x").status == 200
    database.run(COUNT_GRADINGS[database.kind])
    acknowledged = {}

    def keep_handing_in(number):
        client = seat(replicas[number % len(replicas)], THIRTY[number])
        for turn in range(4):
            source = f"{SLOW_SUM} # {number} {turn} #"
            try:
                response = client.post(f"/problems/add/attempts?wait={turn % 2}", source)
            except (OSError, http.client.HTTPException):
                return
            assert response.status == (201 if turn % 2 else 202), response
            acknowledged[response.json["id"]] = (THIRTY[number], source)

    with ThreadPoolExecutor(30) as pool:
        students = pool.map(keep_handing_in, range(30))
        wait_until(lambda: len(acknowledged) >= 30)
        replicas[0].kill()
        assert database.count("SELECT COUNT(*) FROM jeru_attempt_queue")
        list(students)
    teacher = seat(replicas[1] if replicas[1:] else start_class(), TEACHER)
    await_grading(database)
    for number, (user, source) in acknowledged.items():
        attempt = fetch(teacher, f"/attempts/{number}")
        assert (attempt["user"], attempt["source"], attempt["verdict"]) == (
            user, source, "accepted")
    assert (database.count("SELECT COUNT(*) FROM gradings")
            == database.count("SELECT COUNT(DISTINCT id) FROM gradings")
            == database.count("SELECT COUNT(DISTINCT source) FROM jeru_programs")
            == database.count("SELECT COUNT(*) FROM jeru_attempts"))


def test_an_attempt_outlives_its_client(start_class, database):
    daemon = start_class()
    with seat(daemon, THIRTY[0]).connect() as connection:
        connection.send_request("POST", "/problems/add/attempts", FOREVER)
        wait_until(lambda: metric(daemon, "stored"))
    wait_until(lambda: database.count(
        "SELECT COUNT(*) FROM jeru_attempts WHERE verdict = 'step_limit'"))


def test_a_stop_tells_who_waits_that_it_is_in(start_class, database):
    daemon = start_class("--workers", 1, "--max-queue", 0, "--drain-grace-ms", 0)
    student = seat(daemon, THIRTY[0])
    with student.begin_run(**ENDLESS), student.connect() as waiting:
        busy_worker(daemon)
        waiting.send_request("POST", "/problems/add/attempts", SUM)
        wait_until(lambda: metric(daemon, "stored"))
        assert rows_of(student)[THIRTY[0]]["problems"]["add"]["pending"] == 1
        assert daemon.stop() == 0
        receipt = waiting.response()
    assert (receipt.status, receipt.json["verdict"]) == (202, None)
    student = seat(start_class(), THIRTY[0])
    await_grading(database)
    assert fetch(student, receipt.headers["Location"])["verdict"] == "accepted"


def test_a_regrade_lists_what_changed(start_class, classroom):
    daemon = start_class()
    student, teacher = seat(daemon, THIRTY[0]), seat(daemon, TEACHER)
    assert teacher.get("/problems/add/regrade").status == 404
    assert regrade(teacher)["total"] == 0
    was_right, was_wrong, _ = [hand_in(student, source=each) for each in (SUM, GUESS, "1")]
    hand_in(student, "parts")
    classroom.change([daemon], ANSWER_IS_3)
    wait_until(lambda: fetch(student, f"/attempts/{was_right['id']}")["stale"])
    assert [best["stale"] for best in rows_of(student)[THIRTY[0]]["problems"].values()] == [
        True, False]
    done = regrade(teacher)
    assert (done["total"], done["done"], done["changed_count"]) == (3, 3, 2)
    assert done["changed"] == [
        {"id": was_right["id"], "user": THIRTY[0], "old_verdict": "accepted",
         "verdict": "wrong_answer", "old_score": 2, "score": 1},
        {"id": was_wrong["id"], "user": THIRTY[0], "old_verdict": "wrong_answer",
         "verdict": "accepted", "old_score": 1, "score": 2}]
    best = rows_of(student)[THIRTY[0]]["problems"]["add"]
    assert (best["attempt"], best["stale"]) == (was_wrong["id"], False)
    assert regrade(teacher)["changed"] == []


def test_a_regrade_survives_a_kill_and_is_shared(start_class, classroom, database):
    first = start_class(*SHORT_LEASE, "--workers", 1)
    store_many(first, 150, SUM)
    await_grading(database)
    database.run(COUNT_GRADINGS[database.kind])
    classroom.change([first], ANSWER_IS_3)
    teacher = seat(first, TEACHER)
    wait_until(lambda: fetch(teacher, "/attempts/1")["stale"])
    # It gets no core while anyone else wants it.
    with teacher.begin_run(**ENDLESS):
        busy_worker(first)
        assert teacher.post("/problems/add/regrade").json["state"] == "running"
        wait_until(lambda: database.count("SELECT COUNT(holder) FROM jeru_regrade_queue"))
        assert fetch(teacher, "/problems/add/regrade")["done"] == 0
        first.kill()
    heirs = [start_class(), start_class()]
    done = await_regrade(seat(heirs[0], TEACHER))
    assert done["done"] == done["changed_count"] == 150
    assert database.count("SELECT COUNT(*) FROM gradings") == 150
    wait_until(lambda: sum(metric(each, "regraded") for each in heirs) == 150)


def test_a_program_that_the_problem_no_longer_allows_says_so(classroom, start_daemon):
    daemon = start_daemon(*classroom.flags)
    teacher = seat(daemon, TEACHER)
    path = f"/attempts/{hand_in(seat(daemon, THIRTY[0]))['id']}"
    classroom.change([daemon], {"add/problem.yaml": "name: Add\nlanguages: [stalch]\n"})
    wait_until(lambda: fetch(teacher, path)["stale"])
    regrade(teacher)
    attempt = fetch(teacher, path)
    assert (attempt["verdict"], attempt["stale"]) == ("not_allowed", False)
    assert "does not allow" in attempt["message"]
    shutil.rmtree(classroom.problems / "add")
    classroom.change([daemon], {})
    wait_until(lambda: fetch(teacher, path)["stale"])
