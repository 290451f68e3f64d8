"""Questions for Piston's routes and Judge0's."""
from typing import Any

from release_questions import get, post
from release_stage import Json

ADMIN = {"X-Auth-User": "admin-0123456789abcdef"}
SECRET = "secret-0123456789abcdef"
FILES = {"admins": f"ada {ADMIN['X-Auth-User']}\n", "secret": SECRET + "\n"}


def execute(source: str, **fields: Any) -> Json:
    return post("/api/v2/execute",
                {"language": "jeru", "version": "*", "files": [{"content": source}]} | fields)


# `output` then holds the message too.
FAILS: Json = {"by_type": ["body.run.output"]}
GREEDY = '"a" 9000000 *'

PISTON = [
    get("/api/v2/runtimes", may_grow=["body"]), get("/api/v2/packages", may_grow=["body"]),
    execute("read read + print", stdin="2 3", args=["a"], version="0.x"),
    execute("100000 [ 1 - copy ] while print", run_timeout=3000, run_cpu_time=3000,
            run_memory_limit=-1, compile_timeout=10000, compile_memory_limit=-1),
    execute("push 1 7\nprntnum 1", language="stksc", version="1.0.0"),
    execute("       +.", language="sta"), execute("*=p(65) . ;", language="stare"),
    execute("", language="stalch", version=">=0.1 <2", files=[
        {"name": "main", "content": '"a" include "b" include + _'},
        {"name": "a", "content": "MQ==", "encoding": "base64"},
        {"name": "b", "content": "32", "encoding": "hex"}]),
    execute("1 print pop pop") | FAILS, execute("[") | FAILS,
    execute("[ 1 ] while", run_cpu_time=5) | FAILS,
    execute(GREEDY, run_memory_limit=4_000_000) | FAILS,
    execute('"a" 2000000 * print') | {"by_type": ["body.run.output", "body.run.stdout"]},
    execute("1", language="no such"), execute("1", version="99"), execute("1", files=[]),
    execute("1", stdin=1), execute("1", run_timeout="soon"), post("/api/v2/execute", "{"),
    get("/api/v2/execute"),
]


def submission(source: str, **fields: Any) -> Json:
    return {"language_id": 1001, "source_code": source} | fields


def submit(source: str, query: str = "", **fields: Any) -> Json:
    return post(f"/submissions?wait=true{query}", submission(source, **fields))


ENDING = "&fields=status,stdout,stderr,compile_output,message,exit_code,exit_signal,time,steps"
COMPLAINTS: Json = {"by_type": ["body.*.*"]}
TOKEN = r'"token":\s*"([^"]+)"'
MULTIPART = "".join(f'--b\r\nContent-Disposition: form-data; name="{name}"\r\n\r\n{value}\r\n'
                    for name, value in submission("1 print").items()) + "--b--\r\n"

SUBMISSIONS = [
    submit("read 1 + print", "&fields=*", stdin="4", expected_output="5 \n")
    | {"keep": {"first": TOKEN}},
    get("/submissions/@first@"), get("/submissions/@first@?fields=stdout,steps,callback"),
    get("/submissions/@first@?base64_encoded=true&fields=source_code,stdin,stdout"),
    get("/submissions/@first@?fields=nothing"), get("/submissions/none"),
    submit("1 print", ENDING, expected_output="2"), submit("[", ENDING), submit("pop", ENDING),
    submit("[ 1 ] while", ENDING, cpu_time_limit=0.01), submit(GREEDY, ENDING, memory_limit=4096),
    submit('"a" 2000 * print', ENDING, max_file_size=1),
    submit("pop", ENDING, redirect_stderr_to_stdout=True) | {"by_type": ["body.stdout"]},
    submit("MSBwcmludA==", "&base64_encoded=true"), submit("1 _", language_id=1002),
    submit("push 1 7\nprntnum 1", language_id=1003), submit("       +.", language_id=1004),
    submit("*=p(200) . ;", language_id=1005),
    submit("1", "&fields=*", cpu_time_limit=2, wall_time_limit=5, cpu_extra_time=1,
           stack_limit=1000, number_of_runs=2, max_processes_and_or_threads=60,
           enable_per_process_and_thread_time_limit=True, compiler_options=""),
    post("/submissions/?wait=true", "language_id=1001&source_code=2+3+%2B+print",
         headers={"Content-Type": "application/x-www-form-urlencoded"}),
    post("/submissions?wait=true", MULTIPART,
         headers={"Content-Type": "multipart/form-data; boundary=b"}),
    post("/submissions", {}, **COMPLAINTS), submit("1", language_id=1) | COMPLAINTS,
    submit("1", cpu_time_limit=-1, number_of_runs=99) | COMPLAINTS,
    submit("1", enable_network=True) | COMPLAINTS,
    submit("1", callback_url="http://@closed@/") | COMPLAINTS, post("/submissions", "{"),
    post("/submissions", "1", headers={"Content-Type": "image/png"}),
    get("/submissions/batch?tokens=@first@,none&fields=stdout,status_id"),
    get("/submissions/batch"), post("/submissions/batch", {"submissions": []}),
    post("/submissions/batch", {"submissions": [{}]}, by_type=["body.*.*.*"]),
]

ADMINISTRATION = [
    get("/submissions?page=2&per_page=2&fields=source_code,status", headers=ADMIN),
    get("/submissions?per_page=1", headers=ADMIN), get("/submissions?page=x", headers=ADMIN),
    get("/submissions"), post("/authorize"), post("/authorize", headers=ADMIN),
    post(f"/authorize?X-Auth-User={ADMIN['X-Auth-User']}"), post("/authenticate"),
    {"request": "DELETE /submissions/@first@"},
    {"request": "DELETE /submissions/@first@", "headers": ADMIN},
    {"request": "DELETE /submissions/@first@", "headers": ADMIN},
]

INFORMATION = [
    get("/languages/all", may_grow=["body"]), get("/languages/1001"), get("/languages/1005"),
    get("/languages/1"), get("/statuses", may_grow=["body"]),
    # These three tell of refusals that may be lifted.
    get("/config_info", by_type=["body.enable_additional_files", "body.max_extract_size",
                                 "body.max_memory_limit"]),
    get("/system_info", by_type=["body.*"]), get("/about", by_type=["body.maintainer"]),
    get("/statistics", by_type=["*.cached_until", "*.today", "*.last_30_days", "*.database.*"],
        may_grow=["body.statuses"]),
    get("/workers", by_type=["*.idle", "*.working"]), get("/version"),
    get("/license", by_type=["body"]), get("/isolate", by_type=["body"]),
]

# Nothing waits for these, so they come after whatever counts submissions.
UNAWAITED = [
    post("/submissions", submission("1 print", callback_url="http://@callbacks@/done")),
    {"callback": SECRET},
    post("/submissions/batch", {"submissions": [submission("1"), {"source_code": "1"}]},
         by_type=["body.*.*.*"]),
]

QUESTIONS = PISTON + SUBMISSIONS + ADMINISTRATION + INFORMATION + UNAWAITED
