"""The cost of one small run, and of the daemon at rest.

With JERU_OTHER_BUILD naming another build's folder, each round measures that build too.
"""
import os
import re
import resource
import socket
import subprocess
import time
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from pathlib import Path
from statistics import median

from target import ROOT, ROUNDS, Target, print_table, running_daemon, spread

BODY = b'{"source": "2 3 + print"}'
SECONDS = 3
SAMPLES = 200
PAUSE = 0.003
SANDBOX, FLOOR, OTHER = "The worker and its zygote", "The floor", "The other build"


@dataclass
class Cost:
    """Of one small run. The parts are microseconds of a core, and page faults."""
    rate: float
    parts: dict[str, float]


def children_of(target: Target) -> list[str]:
    children = []
    for status in Path("/proc").glob("[0-9]*/status"):
        with suppress(FileNotFoundError, ProcessLookupError):
            if f"\nPPid:\t{target.pid}\n" in status.read_text():
                children.append(status.parent.name)
    return children


def idle_mebibytes(target: Target) -> float:
    time.sleep(1)
    rollups = [Path(f"/proc/{pid}/smaps_rollup").read_text()
               for pid in [target.pid, *children_of(target)]]
    return sum(int(re.findall(r"Pss:\s+(\d+)", rollup)[0]) for rollup in rollups) / 1024


def usage_so_far(target: Target) -> tuple[float, float, float]:
    """Seconds of the daemon, then seconds and page faults of its children, living and dead."""
    def fields(pid: int | str) -> list[int]:
        words = Path(f"/proc/{pid}/stat").read_text().rsplit(")", 1)[1].split()
        return [int(word) for word in words[7:15]]

    time.sleep(0.1)  # for the last workers to be waited for
    _, faults, _, _, user, system, dead_user, dead_system = fields(target.pid)
    living = [fields(pid) for pid in children_of(target)]
    tick = os.sysconf("SC_CLK_TCK")
    return ((user + system) / tick,
            (dead_user + dead_system + sum(each[4] + each[5] for each in living)) / tick,
            faults + sum(each[0] for each in living))


def run_tool(*command: str | Path) -> tuple[str, float, float]:
    """Its output, and the seconds and page faults of all its processes."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    output = subprocess.check_output(command, text=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return (output, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime,
            after.ru_minflt - before.ru_minflt)


def cost_of(rate: float, count: float, faults: float, seconds: dict[str, float]) -> Cost:
    parts = {name: 1e6 * spent / count for name, spent in seconds.items()}
    whole = 1e6 * len(os.sched_getaffinity(0)) / rate
    return Cost(rate, parts | {"Idle, or other programs": whole - sum(parts.values()),
                               "In all": whole, "Page faults in the first row": faults / count})


def floor_cost() -> Cost:
    output, seconds, faults = run_tool(ROOT / "build/floor", str(SECONDS))
    return cost_of(float(output), float(output) * SECONDS, faults, {SANDBOX: seconds})


def our_cost(target: Target) -> Cost:
    before = usage_so_far(target)
    report, seconds, _ = run_tool(
        "wrk", "--threads=1", "--connections=16", f"--duration={SECONDS}s",
        f"--script={Path(__file__).with_name('request.lua')}",
        f"http://127.0.0.1:{target.port}/run?fail=true")
    if "Non-2xx" in report or "Socket errors" in report:
        raise SystemExit(f"some requests failed:\n{report}")
    daemon, sandbox, faults = (now - then for now, then in zip(usage_so_far(target), before))
    return cost_of(float(re.findall(r"Requests/sec:\s+(\S+)", report)[0]),
                   int(re.findall(r"(\d+) requests in", report)[0]), faults,
                   {SANDBOX: sandbox, "The daemon": daemon, "wrk": seconds})


def measure_costs(target: Target) -> dict[str, list[Cost]]:
    """Each side's rounds, which are taken in turn."""
    with ExitStack() as stack:
        targets = {"Ours": target}
        if other := os.environ.get("JERU_OTHER_BUILD"):
            targets[OTHER] = stack.enter_context(running_daemon(build=Path(other)))
        rounds = [{name: our_cost(each) for name, each in targets.items()} | {FLOOR: floor_cost()}
                  for _ in range(ROUNDS)]
    return {name: [each[name] for each in rounds] for name in rounds[0]}


def print_costs(costs: dict[str, list[Cost]]) -> None:
    def cell(side: list[Cost], part: str) -> str:
        return spread([cost.parts[part] for cost in side], "", 0) if part in side[0].parts else ""

    print_table(["A small run, in µs of a core", *costs], [
        *([part, *(cell(side, part) for side in costs.values())]
          for part in costs["Ours"][0].parts),
        ["Runs a second",
         *(spread([cost.rate for cost in side], "", 0) for side in costs.values())]])


def latencies(target: Target) -> tuple[float, float]:
    """Median seconds for our request and for starting Lua, taken in turn."""
    head = b"POST /run HTTP/1.1\r\nHost: localhost\r\nContent-Length: %d\r\n\r\n" % len(BODY)
    ours, theirs = [], []
    with socket.create_connection(("127.0.0.1", target.port)) as connection:
        for _ in range(SAMPLES):
            time.sleep(PAUSE)
            start = time.perf_counter()
            connection.sendall(head + BODY)
            reply = connection.recv(4096)
            while reply and not reply.endswith(b"}\n"):
                reply += connection.recv(4096)
            ours.append(time.perf_counter() - start)
            if b'"output":"5"' not in reply:
                raise SystemExit(f"a wrong answer: {reply!r}")
            time.sleep(PAUSE)
            start = time.perf_counter()
            os.waitpid(os.posix_spawnp("lua5.4", ["lua5.4", "-e", ""], os.environ), 0)
            theirs.append(time.perf_counter() - start)
    return median(ours), median(theirs)


def measure(target: Target) -> list[list[str]]:
    """Prints the details, and returns rows for the summary."""
    try:
        memory = f"{idle_mebibytes(target):.1f} MiB"
    except PermissionError:
        memory = "only root can read it"
    costs = measure_costs(target)
    print_costs(costs)
    waits = [latencies(target) for _ in range(ROUNDS)]
    print_table(["Figure", "Ours", "The peer's"], [
        ["Latency", *(spread([wait * 1e6 for wait in side], " µs", 0) for side in zip(*waits))]])
    return [
        *(["`2 3 + print` over HTTP, 16 connections", against,
           spread([100 * ours.rate / peer.rate for ours, peer in zip(costs["Ours"], costs[side])],
                  "%", 0)]
          for side, against in [(FLOOR, "the rate of a bare fork and filter"),
                                (OTHER, "the rate of the other build")] if side in costs),
        ["Its median latency at low load", "starting `lua5.4 -e ''`",
         spread([ours / lua for ours, lua in waits])],
        ["Idle memory of all processes (PSS)", "", memory],
    ]
