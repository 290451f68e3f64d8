"""Runs take turns on the cores, within bounds, and no answer shows it."""
import contextlib
import os
from concurrent.futures import ThreadPoolExecutor

import pytest

from support import ENDLESS, wait_until
from support.processes import cpu_ticks, resident_kib, wait_for_load, workers

LOOP = ENDLESS | {"limits": {"steps": 10**10, "time_ms": 60_000}}
COUNT_DOWN = "10000000 [ 1 - copy ] while"
# One step of this squares a number of millions of digits.
LONG_STEPS = {"language": "starry", "source": "        +" + " +  *" * 26,
              "limits": {"steps": 10**10, "time_ms": 60_000}}
HOARD = '"xxx" ' + "copy + " * 22  # 12 MiB


@pytest.fixture
def stack():
    with contextlib.ExitStack() as opened:
        yield opened


def begin(stack, client, count, request=LOOP):
    return [stack.enter_context(client.begin_run(**request)) for _ in range(count)]


def timeless(result):
    return {name: value for name, value in result.items() if name != "time_ms"}


def ended_runs(daemon):
    return sum(count for name, count in daemon.metrics().items()
               if name.startswith("jerud_runs_total"))


@pytest.mark.parametrize("request_", [LOOP, LONG_STEPS], ids=["loops", "long steps"])
def test_a_short_run_does_not_wait_for_long_ones_of_its_own_client(start_daemon, stack, request_):
    daemon = start_daemon("--workers", 1)
    begin(stack, daemon, 20, request_)
    wait_for_load(daemon, busy=1, waiting=19)
    assert daemon.run("2 3 + print")["output"] == "5"
    assert ended_runs(daemon) == 1


def test_past_the_bound_long_runs_queue_and_short_ones_do_not(start_daemon, stack):
    daemon = start_daemon("--workers", 1, "--max-long-runs", 4)
    loops = begin(stack, daemon, 10)
    wait_for_load(daemon, busy=1, waiting=9)
    assert daemon.run("7")["stack"] == [7]
    late = stack.enter_context(daemon.begin_run(f'"once" print pop {COUNT_DOWN}'))
    assert daemon.client(source="127.0.0.2").run(COUNT_DOWN)["stack"] == [0]
    wait_until(lambda: len(workers(daemon)) <= 2 + 2)
    for loop in loops:
        loop.close()
    assert timeless(late.response().json) == timeless(daemon.run(f'"once" print pop {COUNT_DOWN}'))


def test_clients_get_equal_time_however_many_runs_they_have(start_daemon, stack):
    daemon = start_daemon("--workers", 1)
    begin(stack, daemon.client(source="127.0.0.2"), 1)
    (alone,) = wait_until(lambda: [w["Pid"] for w in workers(daemon) if cpu_ticks(w["Pid"]) > 1])
    begin(stack, daemon, 7)
    wait_for_load(daemon, busy=1, waiting=7)

    def ticks():
        each = {worker["Pid"]: cpu_ticks(worker["Pid"]) for worker in workers(daemon)}
        return each[alone], sum(each.values())

    own_before, all_before = ticks()
    wait_until(lambda: ticks()[1] > all_before + 100, timeout=60)
    own, everyone = ticks()
    assert 0.3 < (own - own_before) / (everyone - all_before) < 0.7


def test_a_flood_of_short_runs_does_not_starve_a_long_one(start_daemon, stack):
    daemon = start_daemon("--workers", 1, "--quiet")
    begin_grade = {"source": "100000 [ 1 - copy ] while", "cases": [{"expected_output": ""}] * 1000}
    for _ in range(2):
        stack.enter_context(daemon.connect()).send_request("POST", "/grade", json=begin_grade)
    wait_until(lambda: ended_runs(daemon))
    assert daemon.run(COUNT_DOWN)["stack"] == [0]
    assert ended_runs(daemon) < 2000


def test_long_runs_that_come_among_tiny_ones_keep_to_the_cores(start_daemon, stack):
    cores = len(os.sched_getaffinity(0))
    daemon = start_daemon("--workers", cores)
    with ThreadPoolExecutor(16) as pool:
        stacks = pool.map(lambda number: daemon.run(str(number))["stack"], range(400))
        assert list(stacks) == [[number] for number in range(400)]
    begin(stack, daemon, cores + 12)
    wait_for_load(daemon, busy=cores, waiting=12)
    assert daemon.run("2 3 + print")["output"] == "5"


def test_fifty_copies_among_long_runs_get_the_answer_of_one_alone(start_daemon, stack):
    daemon = start_daemon("--workers", 2)
    request = {"source": 'read "ab" ' + "copy + " * 18 + "pop [ 1 - copy ] while print",
               "stdin": "2000000\n"}
    alone = daemon.run(**request)
    assert (alone["status"], alone["output"]) == ("ok", "0")
    # Far less than the copies take together, so a clock that ran during a pause would show.
    request["limits"] = {"time_ms": int(10 * alone["time_ms"]) + 100}
    begin(stack, daemon, 3)
    begin(stack, daemon.client(source="127.0.0.2"), 2)
    with ThreadPoolExecutor(50) as pool:
        copies = list(pool.map(lambda _: daemon.run(**request), range(50)))
    assert [timeless(copy) for copy in copies] == [timeless(alone)] * 50


def test_paused_time_is_not_charged(start_daemon, stack):
    daemon = start_daemon("--workers", 1)
    request = ENDLESS | {"limits": {"steps": 10**10, "time_ms": 100}}
    results = [run.response().json for run in begin(stack, daemon, 6, request)]
    assert all(result["status"] == "time_limit" and 100 <= result["time_ms"] < 200
               for result in results)


def test_runs_that_need_much_memory_stay_within_the_budget_and_all_finish(start_daemon):
    daemon = start_daemon("--workers", 2, "--max-memory-bytes", "32MiB")
    source = f"{HOARD} 3000000 [ 1 - copy ] while pop pop"

    def held_mebibytes():
        total = 0
        for worker in workers(daemon):
            with contextlib.suppress(OSError, StopIteration):
                total += resident_kib(worker["Pid"])
        return total / 1024

    with ThreadPoolExecutor(16) as pool:
        runs = [pool.submit(daemon.client(source=f"127.0.0.{2 + i % 8}").run, source)
                for i in range(16)]
        peak = 0
        while not all(run.done() for run in runs):
            peak = max(peak, held_mebibytes())
            os.sched_yield()
    assert [run.result()["status"] for run in runs] == ["ok"] * 16
    assert 12 < peak < 2 * 32 + 16 + 20
