"""A class of 1,000 students, 50 problems and 200,000 attempts, on SQLite."""
import http.client
import json
import sqlite3
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from contextlib import closing
from pathlib import Path
from socket import create_connection
from statistics import median
from typing import Any, Optional

from target import Target, print_table, running_daemon, spread
from waits import PAUSE, Load, exchange, under

STUDENTS, PROBLEMS, ATTEMPTS, CASES = 1000, 50, 200_000, 5
ROUNDS = 3
# Problems 0 and 1 have so many attempts, and the others share the rest.
FEW, MANY = 1000, 4000
TEACHER, STUDENT = "token-of-the-teacher", "token-of-student-0"
PROGRAM = "read read + print"
SENDERS, SECONDS = 4, 2

# The first attempt on each problem is real, and the rest are copies of those, dealt out evenly.
FILL = f"""
CREATE TEMPORARY TABLE plan AS WITH RECURSIVE numbers (n) AS (
    SELECT {PROBLEMS + 1} UNION ALL SELECT n + 1 FROM numbers WHERE n < {ATTEMPTS})
  SELECT n, CASE WHEN n % {ATTEMPTS // FEW} = 0 THEN 1 WHEN n % {ATTEMPTS // MANY} = 1 THEN 2
                 ELSE 3 + n % {PROBLEMS - 2} END AS model FROM numbers;
INSERT INTO jeru_attempts
  SELECT n, 1 + (n + n / {STUDENTS}) % {STUDENTS}, problem, created_at, graded_at, version,
    feedback, verdict, passed, total, score, max_score, steps + n % 7, language, size, token
  FROM plan JOIN jeru_attempts ON id = model ORDER BY n;
INSERT INTO jeru_programs
  SELECT n, source, files FROM plan JOIN jeru_programs ON attempt = model ORDER BY n;
INSERT INTO jeru_grades
  SELECT n, for_student, for_teacher FROM plan JOIN jeru_grades ON attempt = model ORDER BY n;
"""


def ask(target: Target, path: str, token: str = TEACHER, body: Optional[str] = None,
        accept: str = "*/*") -> bytes:
    with closing(http.client.HTTPConnection("127.0.0.1", target.port, timeout=120)) as connection:
        connection.request("GET" if body is None else "POST", path, body,
                           {"Authorization": f"Bearer {token}", "Accept": accept})
        reply = connection.getresponse()
        answer = reply.read()
    if reply.status >= 300:
        raise SystemExit(f"{path} failed: {answer!r}")
    return answer


def request_for(path: str, token: str = TEACHER, body: str = "") -> bytes:
    return (f"{'POST' if body else 'GET'} {path} HTTP/1.1\r\nHost: localhost\r\n"
            f"Authorization: Bearer {token}\r\nContent-Length: {len(body)}\r\n\r\n{body}").encode()


def write_class(folder: Path) -> list[str]:
    """Returns the daemon's flags."""
    for problem in range(PROBLEMS):
        cases = folder / f"problems/p{problem}/data/secret"
        cases.mkdir(parents=True)
        (cases.parents[1] / "problem.yaml").write_text(f"name: Problem {problem}\n")
        for case in range(CASES):
            (cases / f"{case}.in").write_text(f"{problem} {case}\n")
            (cases / f"{case}.ans").write_text(f"{problem + case}\n")
    (folder / "students").write_text("".join(
        f"Student {number} token-of-student-{number}\n" for number in range(STUDENTS)))
    (folder / "teachers").write_text(f"Teacher {TEACHER}\n")
    return [f"--problems={folder}/problems", f"--token-file={folder}/students",
            f"--admin-token-file={folder}/teachers"]


def hand_in_models(target: Target) -> None:
    for problem in range(PROBLEMS):
        ask(target, f"/problems/p{problem}/attempts", STUDENT, PROGRAM)


def fill(path: Path) -> None:
    with closing(sqlite3.connect(path)) as database:
        database.executemany("INSERT INTO jeru_users (name, is_teacher) VALUES (?, 0)",
                             [(f"Student {number}".encode(),) for number in range(1, STUDENTS)])
        database.executescript(FILL)


def milliseconds(target: Target, path: str, **options: Any) -> list[float]:
    samples = []
    for _ in range(ROUNDS + 2):
        start = time.perf_counter()
        ask(target, path, **options)
        samples.append(1000 * (time.perf_counter() - start))
    return samples


def time_reading(target: Target) -> list[list[str]]:
    rows = json.loads(ask(target, "/results"))["rows"]
    counted = sum(best["attempts"] for row in rows for best in row["problems"].values())
    if (len(rows), counted) != (STUDENTS, ATTEMPTS):
        raise SystemExit(f"/results has {len(rows)} students and {counted} attempts")
    pages = ["", "?problem=p7&before=100000", "?user=Student+7", "?user=Student+7&problem=p7"]
    readings = {
        "`/results`": milliseconds(target, "/results"),
        "`/results` as CSV": milliseconds(target, "/results", accept="text/csv"),
        "A student's `/results`": milliseconds(target, "/results", token=STUDENT),
        "A page of attempts, by the slowest filter":
            max((milliseconds(target, "/attempts" + page) for page in pages), key=median)}
    return [[name, "", spread(samples, " ms", 1)] for name, samples in readings.items()]


def time_small_requests(target: Target) -> list[str]:
    runs, hand_ins = [], []
    for number in range(200):
        time.sleep(PAUSE)
        start = time.perf_counter()
        ask(target, "/run", STUDENT, "2 3 + print")
        between = time.perf_counter()
        ask(target, "/problems/p9/attempts", f"token-of-student-{number}", PROGRAM)
        runs.append(1000 * (between - start))
        hand_ins.append(1000 * (time.perf_counter() - between))
    return [spread(runs, " ms", 1), spread(hand_ins, " ms", 1)]


def time_waits(target: Target) -> None:
    """It leaves a regrade running."""
    rows = [["Nothing", *time_small_requests(target)]]
    for path in ("/results", "/attempts", "/sources"):
        with under(Load(path, 1, request_for(path)), target):
            rows.append([f"`{path}`, again and again", *time_small_requests(target)])
    for problem in range(10, 20):
        ask(target, f"/problems/p{problem}/regrade", body="")
    rows.append(["A regrade", *time_small_requests(target)])
    print_table(["In a large class, behind", "A small run", "A hand-in"], rows)


def count_grades(port: int) -> int:
    request, room = request_for("/problems/p1/grade", STUDENT, PROGRAM), bytearray(4096)
    count, until = 0, time.monotonic() + SECONDS
    with create_connection(("127.0.0.1", port)) as connection:
        while time.monotonic() < until:
            exchange(connection, request, room)
            count += 1
    return count


def plain_rate(target: Target) -> float:
    with ProcessPoolExecutor(SENDERS) as senders:
        return sum(senders.map(count_grades, [target.port] * SENDERS)) / SECONDS


def regrade_rate(target: Target, problem: str) -> float:
    path, start = f"/problems/{problem}/regrade", time.perf_counter()
    progress = json.loads(ask(target, path, body=""))
    while progress["state"] != "done":
        time.sleep(0.05)
        progress = json.loads(ask(target, path))
    return float(progress["done"]) / (time.perf_counter() - start)


def time_regrades(target: Target) -> list[list[str]]:
    rounds = [(regrade_rate(target, "p0"), plain_rate(target), regrade_rate(target, "p1"))
              for _ in range(ROUNDS)]
    return [[f"The rate of a regrade of {MANY:,} attempts", "Plain grading",
             spread([many / plain for _, plain, many in rounds])],
            [f"The rate of a regrade of {MANY:,} attempts", f"One of {FEW:,}",
             spread([many / few for few, _, many in rounds])]]


def measure(_: Target) -> list[list[str]]:
    """With a daemon of its own. Prints the details, and returns rows for the summary."""
    with tempfile.TemporaryDirectory() as name:
        database = Path(name, "class.db")
        flags = [*write_class(Path(name)), f"--database={database}"]
        with running_daemon(*flags) as target:
            hand_in_models(target)
        fill(database)
        with running_daemon(*flags) as target:
            rows = time_reading(target) + time_regrades(target)
            time_waits(target)
    return rows
