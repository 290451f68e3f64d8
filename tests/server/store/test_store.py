"""The stored queue, on both kinds of database."""
import json
import os
import signal
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from support.classroom import TEACHER, await_regrade, fetch, hand_in, rows_of, seat
from support.compat import (
    SLOW, SPIN, create, judge, outcome, read, status_of, submission, submit)
from support import ENDLESS, wait_until
from support.processes import busy_worker

VERSION_1 = Path(__file__).with_name("version1")
VERSION_2 = Path(__file__).with_name("version2")
# With these, what is not short waits while a long run of its client lasts.
ONE_AT_A_TIME = ("--workers", 1, "--max-long-runs", 2)
SHORT_LEASE = ("--lease-ms", 1000)
# Holds a worker for just that long, however fast the machine.
ONE_SECOND = SLOW | {"wall_time_limit": 1}


def wait_for_status(client, token, status):
    wait_until(lambda: status_of(client, token) == status)


def unfinished(database):
    return database.count("SELECT COUNT(*) FROM jeru_queue")


def test_after_a_kill_a_restart_finishes_everything_unasked(start_judge, database):
    first = start_judge(*ONE_AT_A_TIME, *SHORT_LEASE)
    done = judge(first)
    with first.begin_run(**ENDLESS):
        busy_worker(first)
        tokens = [submit(first, f"{number} print 10000000 [ 1 - copy ] while", cpu_time_limit=10)
                  for number in range(30)]
        first.kill()
    assert unfinished(database) == 30
    second = start_judge()
    wait_until(lambda: unfinished(database) == 0)
    assert [read(second, token)["stdout"] for token in tokens] == [str(n) for n in range(30)]
    assert read(second, done["token"], "*,steps") == done


def test_a_submission_whose_worker_keeps_dying_is_an_internal_error(start_judge):
    daemon = start_judge(*ONE_AT_A_TIME)
    token = submit(daemon, **SLOW)
    runs = 'jerud_runs_total{language="jeru",status="internal_error"}'
    for deaths in (1, 2, 3):
        wait_until(lambda: daemon.metrics()["jerud_busy_workers"])
        os.kill(int(busy_worker(daemon)["Pid"]), signal.SIGKILL)
        wait_until(lambda: daemon.metrics()[runs] == deaths)
    shown = outcome(daemon, token)
    assert shown["status"] == {"id": 13, "description": "Internal Error"}
    assert "signal 9" in shown["message"] and daemon.get("/workers").json[0]["failed"] == 1
    assert judge(daemon)["stdout"] == "5"


def test_a_submission_whose_daemon_keeps_dying_is_an_internal_error(start_judge):
    daemon = start_judge(*SHORT_LEASE)
    token = submit(daemon, **SLOW)
    for _ in range(3):
        wait_until(lambda: daemon.metrics()["jerud_busy_workers"])
        daemon.kill()
        daemon = start_judge(*SHORT_LEASE)
    shown = outcome(daemon, token)
    assert shown["status_id"] == 13 and "each attempt" in shown["message"]


def test_a_lease_is_renewed_while_its_run_lasts(start_judge, database):
    daemon = start_judge()
    wait_for_status(daemon, submit(daemon, **SLOW), 2)
    first_end = database.count("SELECT due_at FROM jeru_queue")
    wait_until(lambda: database.count("SELECT due_at FROM jeru_queue") > first_end)
    assert database.count("SELECT attempts FROM jeru_queue") == 1


def test_a_daemon_that_wakes_late_cannot_change_the_result(start_judge):
    sleeper = start_judge("--workers", 1, *SHORT_LEASE)
    token = submit(sleeper, **ONE_SECOND)
    sleeper.process.send_signal(signal.SIGSTOP)
    try:
        other = start_judge("--max-steps", 100)
        # The sleeper may hold SQLite's lock, and the other must then wait for it to wake.
        wait_until(lambda: other.metrics()["jerud_store_failures_total"]
                   or other.get(f"/submissions/{token}").json.get("time"))
    finally:
        sleeper.process.send_signal(signal.SIGCONT)
    result = outcome(other, token, fields="*,steps")
    assert sleeper.stop() == 0
    assert read(other, token, "*,steps") == result


def test_a_waiting_client_gets_what_another_daemon_ran(start_judge):
    busy = start_judge(*ONE_AT_A_TIME)
    wait_for_status(busy, submit(busy, **SLOW), 2)
    idle = start_judge()
    assert judge(busy)["stdout"] == "5"
    wait_until(lambda: idle.metrics()["jerud_submissions_finished_total"] == 1)


def test_a_submission_outlives_the_client_who_waited(start_judge, database):
    daemon = start_judge()
    with daemon.connect() as connection:
        connection.send_request("POST", "/submissions?wait=true", json=submission(**ONE_SECOND))
        wait_until(lambda: daemon.metrics()["jerud_submissions_accepted_total"])
    wait_until(lambda: database.count("SELECT COUNT(*) FROM jeru_results WHERE status = 5"))


def test_a_stop_answers_who_waits_and_leaves_the_rest_stored(start_judge, database):
    daemon = start_judge(*ONE_AT_A_TIME)
    submit(daemon, **ONE_SECOND)
    with daemon.connect() as waiting:
        waiting.send_request("POST", "/submissions?wait=true", json=submission())
        wait_until(lambda: daemon.metrics()["jerud_submissions_accepted_total"] == 2)
        later = [submit(daemon, **ONE_SECOND) for _ in range(5)]
        daemon.process.terminate()
        assert waiting.response().json["stdout"] == "5"
    assert daemon.process.wait(60) == 0 and unfinished(database) > 0
    assert outcome(start_judge("--max-steps", 100), later[-1])["status_id"] == 5


def test_a_run_that_a_stop_cuts_short_is_given_back_uncounted(start_judge, database):
    daemon = start_judge("--drain-grace-ms", 0)
    wait_for_status(daemon, submit(daemon, **SLOW), 2)
    assert daemon.stop() == 0
    assert database.count("SELECT COUNT(*) FROM jeru_queue WHERE attempts = 0 AND holder IS NULL")


def test_a_submission_waits_out_a_queue_that_runs_have_filled(start_judge):
    daemon = start_judge("--workers", 1, "--max-queue", 0)
    with daemon.begin_run(**ENDLESS):
        busy_worker(daemon)
        token = submit(daemon)
        wait_for_status(daemon, token, 1)
    assert outcome(daemon, token)["stdout"] == "5"


def test_clients_take_turns(start_judge):
    daemon = start_judge(*ONE_AT_A_TIME)
    batch = {"submissions": [submission(**ONE_SECOND)] * 20}
    flood = [each["token"] for each in daemon.post("/submissions/batch", json=batch).json]
    assert judge(daemon.client(source="127.0.0.2"))["stdout"] == "5"
    assert status_of(daemon, flood[12]) == 1


def test_a_backlog_advances_among_clients_who_come_and_go(start_judge):
    daemon = start_judge(*ONE_AT_A_TIME)
    work = submission(SPIN, cpu_time_limit=1)
    backlog = []

    def keep_asking(number):
        client = daemon.client(source=f"127.0.0.{number}")
        for asked in range(40):
            judge(client, **work)
            if number == 2 and not asked:
                backlog.extend(daemon.post("/submissions/batch",
                                           json={"submissions": [work] * 3}).json)
            if backlog and status_of(daemon, backlog[-1]["token"]) > 2:
                return True
        return False

    with ThreadPoolExecutor(4) as pool:
        assert all(pool.map(keep_asking, range(2, 6)))


def test_one_client_cannot_fill_the_queue_and_all_together_can(start_judge):
    daemon = start_judge(*ONE_AT_A_TIME, "--max-queue", 2)
    clients = [daemon.client(source=f"127.0.0.{number}") for number in range(1, 6)]
    for client in clients[:4]:
        assert [create(client, **SLOW).status for _ in range(4)] == [201, 201, 201, 503]
    full = create(clients[4])
    assert (full.status, full.json) == (503, {"error": "queue is full"})
    assert full.headers["Retry-After"] == "1"


def test_the_queue_is_bounded_in_bytes_and_a_batch_is_all_or_nothing(start_judge, database):
    daemon = start_judge(*ONE_AT_A_TIME, "--max-queue-bytes", 50000)
    submit(daemon, **SLOW)
    batch = {"submissions": [submission(stdin="x" * 10000)] * 3}
    assert [daemon.post("/submissions/batch", json=batch).status for _ in range(2)] == [201, 503]
    assert unfinished(database) == 4


def exists(client, token):
    return client.get(f"/submissions/{token}").status == 200


def test_finished_submissions_expire_and_unfinished_ones_do_not(start_judge, database):
    daemon = start_judge("--retention-seconds", 3600, "--workers", 2)
    old, recent, running = judge(daemon)["token"], judge(daemon)["token"], submit(daemon, **SLOW)
    database.run("UPDATE jeru_submissions SET created_at = 0;"
                 "UPDATE jeru_results SET finished_at = finished_at - "
                 f"CASE token WHEN '{old}' THEN 3601000 ELSE 3000000 END")
    judge(daemon)
    wait_until(lambda: not exists(daemon, old))
    assert exists(daemon, recent) and exists(daemon, running)


def test_past_the_bytes_the_oldest_go(start_judge, database):
    daemon = start_judge("--retention-bytes", 350000)
    tokens = []
    for _ in range(6):
        tokens.append(judge(daemon, stdin="x" * 100000)["token"])
        time.sleep(0.002)
    wait_until(lambda: not exists(daemon, tokens[2]))
    assert [exists(daemon, token) for token in tokens] == [False] * 3 + [True] * 3
    assert database.count("SELECT COUNT(*) FROM jeru_results") == 3


def test_many_daemons_may_begin_on_one_empty_database(start_judge, database):
    with ThreadPoolExecutor(6) as pool:
        daemons = list(pool.map(lambda _: start_judge("--workers", 1), range(6)))
        results = list(pool.map(judge, daemons * 5))
    assert [read(daemons[0], each["token"])["stdout"] for each in results] == ["5"] * 30
    assert database.count("SELECT COUNT(*) FROM jeru_schema") == 1


@pytest.mark.parametrize("folder", [VERSION_1, VERSION_2], ids=lambda folder: folder.name)
def test_the_submissions_of_each_version_are_read_and_resumed(start_judge, database, folder):
    database.run((folder / f"{database.kind}.sql").read_text())
    answers = json.loads((VERSION_1 / f"{database.kind}.json").read_text())
    daemon = start_judge("--retention-seconds", 2**32 - 1)
    for answer in answers["finished"]:
        shown = read(daemon, answer["token"], "*,steps,callback", base64_encoded="true")
        assert shown == answer
    assert {token: outcome(daemon, token)["stdout"] for token in answers["unfinished"]} == (
        answers["unfinished"])
    assert judge(daemon)["stdout"] == "5"
    assert database.count("SELECT version FROM jeru_schema") == 2


def test_the_class_of_version_2_is_read_and_resumed(start_class, database):
    database.run((VERSION_2 / f"{database.kind}.sql").read_text())
    daemon = start_class("--problems", VERSION_2 / "problems")
    teacher = seat(daemon, TEACHER)
    for answer in json.loads((VERSION_2 / f"{database.kind}.json").read_text()):
        assert answer.items() < fetch(teacher, f"/attempts/{answer['id']}").items()
    wait_until(lambda: fetch(teacher, "/attempts/5")["verdict"] == "accepted")
    assert [(each["id"], each["verdict"]) for each in await_regrade(teacher)["changed"]] == [
        (1, "accepted"), (2, "wrong_answer"), (3, "accepted"), (6, "wrong_answer")]
    assert hand_in(seat(daemon, "Bo"))["id"] == 7
    assert [row["solved"] for row in rows_of(teacher).values()] == [1, 1, 1]


def test_a_newer_schema_is_refused_untouched(start_judge, database):
    database.run((VERSION_1 / f"{database.kind}.sql").read_text())
    database.run("UPDATE jeru_schema SET version = 3")

    def content():
        return database.location.read_bytes() if database.kind == "sqlite" else database.dump()

    before = content()
    daemon = start_judge()
    response = create(daemon)
    assert response.status == 503 and "version 3, newer than the version 2" in response.text
    assert daemon.run("1")["status"] == "ok" and daemon.stop() == 0
    assert content() == before and "version 3" in daemon.log()


def test_writing_stops_when_another_release_migrates(start_judge, database):
    daemon = start_judge()
    judge(daemon)
    database.run("UPDATE jeru_schema SET version = 3")
    assert create(daemon).status == 503
    assert database.count("SELECT COUNT(*) FROM jeru_submissions") == 1
