"""A grade's bounds on work, on its answer and on memory, and its share of the workers."""
import contextlib
import random
import re
import select
from pathlib import Path

from support.grading import COUNTDOWN, FOREVER, SUM, grade, timeless, verdicts
from support import wait_until

MEBIBYTE = 1 << 20
NOTHING = {"expected_output": ""}
# Counts down from the top of its stack, then prints the value beneath it and leaves that.
DAWDLER = "[ 1 - copy ] while pop read * print"


def runs(daemon):
    return sum(v for name, v in daemon.metrics().items() if name.startswith("jerud_runs_total"))


def begin_grade(client, source, cases, **fields):
    body = {"source": source, "cases": cases} | fields
    return client.connect().send_request("POST", "/grade", json=body)


def test_endless_cases_stop_at_the_work_limit(start_daemon):
    daemon = start_daemon("--max-grade-work", 10_000_000)
    result = grade(daemon, FOREVER, [NOTHING] * 1000, limits={"steps": 1_000_000})
    assert verdicts(result) == ["step_limit"] * 10 + ["skipped"] * 990
    assert (result["verdict"], result["work_limit_reached"]) == ("step_limit", True)
    assert result["cases"][-1]["reason"] == "work_limit"


def test_a_grade_cut_short_is_not_accepted(start_daemon):
    daemon = start_daemon("--max-grade-work", 2500)
    result = grade(daemon, "", [NOTHING | {"stdin": "x" * 1000}] * 5)
    assert verdicts(result) == ["accepted"] * 3 + ["skipped"] * 2
    assert (result["verdict"], result["score"]) == ("skipped", 3)


def test_dozens_of_cases_may_reach_the_default_step_limit(daemon):
    result = grade(daemon, FOREVER, [NOTHING] * 24, limits={"time_ms": 60000})
    assert verdicts(result) == ["step_limit"] * 24 and result["steps"] == 24 * 10**8


def test_endless_printing_gives_a_small_answer(daemon):
    body = {"source": "[ print 1 ] while", "limits": {"output_bytes": 65536},
            "cases": [NOTHING | {"stack": [{"type": "bytes", "base64": "/wEm" * 999}]}] * 1000}
    response = daemon.post("/grade", json=body)
    assert len(response.body) < 11 * MEBIBYTE
    assert verdicts(response.json) == ["output_limit"] * 1000 and response.json["truncated"]
    first, *_, last = response.json["cases"]
    assert len(first["output"]) == 65536 and "truncated" not in first
    assert (last["truncated"], last["output_size"]) == (["output", "stack"], 65536)
    assert last["output"] and first["output"].startswith(last["output"])
    as_xml = daemon.post("/grade", json=body, headers={"Accept": "application/xml"})
    assert len(as_xml.body) < 11 * MEBIBYTE and "of its 65536 bytes" in as_xml.text


def test_trimming_changes_no_verdict(daemon):
    text = "é" * 300_000
    filler = {"stack": ["\1", 1], "stdin": "900000"} | NOTHING
    case = {"stack": ["é", 1], "stdin": "300000"}
    result = grade(daemon, DAWDLER, [filler] * 2 + [
        case | {"expected_output": text, "expected_stack": [text]},
        case | {"expected_output": text[:-1] + "e"}, case | {"expected_stack": [text[:-1] + "e"]}])
    assert verdicts(result)[2:] == ["accepted", "wrong_answer", "wrong_answer"]
    right, wrong = result["cases"][2:4]
    assert (right["output"], right["stack"], right["stack_truncated"]) == ("é" * 512, [], True)
    assert wrong["diff"]["column"] == 300_000


def test_stacks_and_files_are_trimmed_too(daemon):
    case = {"stack": [123456789] * 20000} | NOTHING
    result = grade(daemon, "save 1 copy", [case] * 20, language="stackscript")
    first, *_, last = result["cases"]
    assert result["passed"] == 20 and first["files"] and first["stacks"]
    assert last["truncated"] == ["stack", "stacks", "files"]
    assert "files" not in last and "stacks" not in last and last["stack"][-1] == 123456789


def test_the_answer_does_not_depend_on_which_case_ends_first(start_daemon):
    chance = random.Random(9)
    cases = [NOTHING | {"stack": [chance.choice("aé\1"), chance.choice([1, 1, 1, 2_000_000])],
                        "stdin": str(chance.choice([0, 700, 150_000]))} for _ in range(150)]
    first, second = (
        timeless(grade(start_daemon("--workers", workers, "--max-grade-work", 150_000_000),
                       DAWDLER, cases))
        for workers in (1, 5))
    assert first["truncated"] and first["work_limit_reached"]
    assert first == second


def peak_memory(daemon):
    status = Path(f"/proc/{daemon.pid}/status").read_text()
    return int(re.search(r"VmHWM:\s*(\d+)", status).group(1)) * 1024


def test_results_do_not_pile_up_behind_a_slow_case(start_daemon):
    daemon = start_daemon("--workers", 2, env={"ASAN_OPTIONS": "quarantine_size_mb=1"})
    before = peak_memory(daemon)
    slow = NOTHING | {"stack": ["x", 100_000_000], "stdin": "0", "limits": {"steps": 10**10}}
    loud = NOTHING | {"stack": ["x", 1], "stdin": "1000000"}
    result = grade(daemon, DAWDLER, [slow] + [loud] * 150)
    assert verdicts(result) == ["accepted"] + ["wrong_answer"] * 150
    assert peak_memory(daemon) - before < 100 * MEBIBYTE


def test_when_grades_together_hold_too_much_the_heaviest_is_refused(start_daemon):
    daemon = start_daemon("--workers", 2, "--max-queue-bytes", "1MiB")
    loud = NOTHING | {"stack": ["x", 1], "stdin": "1000000"}
    endless = NOTHING | {"stack": [-1], "limits": {"steps": 10**10}}
    with begin_grade(daemon, DAWDLER, [loud, endless]) as connection:
        wait_until(lambda: runs(daemon) == 1)
        cases = [{"stdin": "2 3", "expected_output": "5"}] * 3
        while not select.select([connection.socket], [], [], 0)[0]:
            assert grade(daemon.client(source="127.0.0.2"), SUM, cases)["passed"] == 3
        response = connection.response()
    assert (response.status, response.headers["Retry-After"]) == (503, "1")
    assert "hold too much output" in response.json["detail"]


def test_cases_run_side_by_side_and_end_with_their_client(start_daemon):
    daemon = start_daemon("--workers", 3)
    with begin_grade(daemon, FOREVER, [NOTHING] * 1000, limits={"steps": 10**10}):
        wait_until(lambda: daemon.metrics()["jerud_busy_workers"] == 3)
    wait_until(lambda: daemon.metrics()["jerud_busy_workers"] == 0)
    metrics = daemon.metrics()
    assert (metrics["jerud_cancelled_runs_total"], metrics["jerud_queue_bytes"]) == (3, 0)
    assert runs(daemon) == 0


def test_a_flood_of_grades_delays_another_client_by_about_one_run(start_daemon):
    daemon = start_daemon("--workers", 1)
    cases = [{"stdin": "30000000", "expected_output": "0"}] * 1000
    with contextlib.ExitStack() as stack:
        for _ in range(8):
            stack.enter_context(begin_grade(daemon, COUNTDOWN, cases))
        wait_until(lambda: daemon.metrics()["jerud_queue_depth"] >= 7)
        delays = []
        for _ in range(5):
            before = runs(daemon)
            assert daemon.client(source="127.0.0.2").run(SUM, stdin="2 3")["output"] == "5"
            delays.append(runs(daemon) - before - 1)
    assert sorted(delays)[2] <= 2


def test_a_grade_that_outlasts_the_drain_is_refused(start_daemon):
    daemon = start_daemon("--drain-grace-ms", 50)
    with begin_grade(daemon, FOREVER, [NOTHING] * 10, limits={"steps": 10**10}) as connection:
        wait_until(lambda: daemon.metrics()["jerud_busy_workers"])
        assert daemon.stop() == 0
        assert connection.response().status == 503
