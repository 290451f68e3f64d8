"""What record.py asks, and how the daemon is set up for it."""
from typing import Any

import release_commands
import release_compat
import release_languages
import release_native
from release_compat import execute, submission, submit
from release_questions import command, get, post
from release_stage import Json


def scene(name: str, questions: list[Json], flags: str = "--workers 2",
          **setting: Any) -> tuple[Json, list[Json]]:
    return {"scene": name, "flags": flags.split(), "env": {}, "files": {}} | setting, questions


TOKENS = {name: f"{name}-0123456789abcdef" for name in ("ann", "bob", "cyd")}
TOKEN_FILE = {"tokens": "".join(f"{name} {token}\n" for name, token in TOKENS.items())}
ANN, BOB = ({"Authorization": f"Bearer {TOKENS[name]}"} for name in ("ann", "bob"))
FRIEND = {"Origin": "https://friend.example"}
PREFLIGHT = {"Access-Control-Request-Method": "POST",
             "Access-Control-Request-Headers": "authorization, content-type"}
GRADE = {"source": "[ 1 ] while", "cases": [{"expected_output": ""}] * 3}
# A refusal has another shape in each API.
EACH_API = [post("/run", "1"), post("/grade", GRADE), execute("1"), submit("1")]

GUARDED = [
    *EACH_API, post("/run", "1", headers={"Authorization": "Bearer wrong"}),
    *(get(path) for path in ("/metrics", "/problems", "/statuses", "/healthz", "/limits")),
    *(get(path, unpromised=["body"]) for path in ("/", "/languages", "/api/v2/runtimes")),
    post("/authenticate"), post("/authenticate", headers={"X-Auth-Token": TOKENS["ann"]}),
    post(f"/authenticate?X-Auth-Token={TOKENS['ann']}"), post("/authorize", headers=ANN),
    get("/problems", headers=ANN), post("/run", "1", headers=ANN | FRIEND),
    execute("1") | {"headers": {"Authorization": TOKENS["ann"]}},
    *(question | {"headers": ANN | FRIEND} for question in EACH_API),
    submit("1") | {"headers": BOB},
    post("/run", "1", headers=BOB | {"Origin": "https://elsewhere.example"}),
    {"request": "OPTIONS /run", "headers": FRIEND | PREFLIGHT},
    {"request": "OPTIONS /run", "headers": {"Origin": "https://elsewhere.example"} | PREFLIGHT},
    command("jeru", "--server", "http://@daemon@", "-e", "1 print"),
    command("jeru", "--server", "http://@daemon@", "-e", "1 print",
            env={"JERU_TOKEN": TOKENS["cyd"]}),
]

SETTINGS = {
    "workers": 1, "default-steps": 1000, "max-steps": 50000, "default-memory-bytes": "4MiB",
    "max-memory-bytes": "8MiB", "default-time-ms": 20000, "max-time-ms": 30000,
    "default-output-bytes": "1KiB", "max-output-bytes": "2KiB", "default-stack-bytes": 100,
    "max-stack-bytes": 200, "max-body-bytes": 300, "max-grade-work": 1500, "rate-limit": 1,
    "rate-burst": 1, "trusted-proxy": "127.0.0.0/8", "cors-origin": "*", "max-queue": 7,
    "max-queue-bytes": "1GiB", "max-connections": 50, "client-timeout-ms": 20000,
    "drain-delay-ms": 0, "drain-grace-ms": 1000, "database": "own.db", "retention-seconds": 600,
    "retention-bytes": "1MiB", "lease-ms": 6000,
}
SETTINGS_AS_FLAGS = " ".join(f"--{name} {value}" for name, value in SETTINGS.items())
SETTINGS_AS_ENV = {"JERUD_" + name.upper().replace("-", "_"): str(value)
                   for name, value in SETTINGS.items()}


def forwarded(client: int, question: Json) -> Json:
    return question | {"headers": FRIEND | {"X-Forwarded-For": f"192.0.2.{client}"}}


CONFIGURED = [
    get("/limits"), forwarded(1, post("/run", "[ 1 ] while")), forwarded(1, post("/run", "1")),
    forwarded(2, post("/run?steps=50001", "1")), forwarded(3, post("/grade", GRADE)),
    forwarded(4, post("/run", "1" * 301)), forwarded(5, execute("1" * 301)),
    forwarded(6, post("/submissions", submission("1" * 301))),
    forwarded(7, submit("[ 1 ] while", "&fields=steps,cpu_time_limit,memory_limit")),
    {"file": "own.db", "by_type": ["content"]},
]

SCENES = [
    scene("languages", release_languages.QUESTIONS),
    scene("native", release_native.QUESTIONS, "--workers 2 --problems problems",
          files=release_native.PROBLEMS),
    scene("compat", [*release_compat.QUESTIONS,
                     {"file": "state/jeru/submissions.db", "by_type": ["content"]}],
          "--workers 2 --admin-token-file admins --callback-allow @callbacks@"
          " --callback-secret-file secret",
          files=release_compat.FILES, env={"XDG_STATE_HOME": "@folder@/state"}),
    scene("commands", release_commands.QUESTIONS, files=release_commands.FILES),
    scene("guarded", GUARDED, "--workers 2 --token-file tokens --rate-limit 1 --rate-burst 2"
          f" --cors-origin {FRIEND['Origin']}", files=TOKEN_FILE),
    scene("flags", CONFIGURED, f"{SETTINGS_AS_FLAGS} --quiet", env={"JERUD_MAX_STEPS": "7777"}),
    scene("environment", CONFIGURED, "", env=SETTINGS_AS_ENV | {"JERUD_QUIET": "true"}),
    scene("busy", [{"occupy": 1}, post("/run", "1"), post("/grade", GRADE), execute("1"),
                   get("/healthz"), {"drain": True}, get("/readyz"), get("/healthz")],
          "--workers 1 --max-queue 1 --drain-delay-ms 60000"),
]
