"""Questions for the daemon's own routes, and the problem packages that they need."""
from release_questions import get, post, run
from release_stage import Json


def cases(folder: str, *pairs: tuple[object, object]) -> dict[str, str]:
    return {f"{folder}/{number}.{ending}": f"{text}\n" for number, pair in enumerate(pairs, 1)
            for ending, text in zip(("in", "ans"), pair)}


PROBLEMS = {
    "problems/double/problem.yaml":
        "name: Double\nvalidator_flags: float_tolerance 0.01\nlimits:\n  memory: 16\n  code: 1\n",
    "problems/double/.timelimit": "1\n",
    "problems/double/problem_statement/problem.en.md": "Print twice the number.\n",
    **cases("problems/double/data/sample", (2, 4)),
    **cases("problems/double/data/secret", (21, 42), (0.25, 0.501)),
    "problems/square/problem.yaml":
        "problem_format_version: 2025-09\nname: Square\ntype: scoring\nlanguages: [jeru]\n",
    "problems/square/jeru.yaml": "limits:\n  steps: 1000\n",
    "problems/square/statement/problem.en.md": "Print the square of the number.\n",
    "problems/square/data/secret/a/test_group.yaml": "max_score: 30\n",
    "problems/square/data/secret/b/test_group.yaml": "max_score: 70\nrequire_pass: secret/a\n",
    **cases("problems/square/data/sample", (2, 4)),
    **cases("problems/square/data/secret/a", (0, 0)),
    **cases("problems/square/data/secret/b", (3, 9)),
}

TEXT = {"Content-Type": "text/plain"}
JUNIT: Json = {"headers": {"Accept": "application/xml"}, "format": "xml"}
STATUS_AND_TYPE: Json = {"unpromised": ["body"]}

RUNS = [
    post("/run", {"source": "1", "language": None}, show=["X-Request-Id"]),
    post("/run", "1", headers={"X-Request-Id": "mine-1"}, show=["X-Request-Id"],
         exact=["headers.X-Request-Id"]),
    post("/run", '{"source": "2 3 +"}'),
    post("/run", "2 3 +", headers={"Content-Type": "application/x-www-form-urlencoded"}),
    post("/run?language=STALCH&stdin=hi&steps=2&seed=1", "<- _ 1", headers=TEXT),
    post("/run?memory_bytes=1000000&time_ms=9000&output_bytes=1&stack_bytes=4", "1 2 33 print"),
    post("/run?fail=true", "1"), post("/run?fail=true", "pop"),
    post("/run", {"source": {"base64": "//4xACAAMgA="}}),
    run("jeru", "readline print", stdin={"base64": "Yf8"}),
    run("jeru", "[ 1 ] while", limits={"steps": 10_000_000_000, "time_ms": 20})
    | {"unpromised": ["body.stack*", "body.steps", "body.error.line", "body.error.column",
                      "body.error.trace"]},
    post("/run", {}), post("/run", {"source": 1}), post("/run", {"source": "1", "sauce": 1}),
    post("/run", '{"source":\n }', headers={"Content-Type": "application/json"}),
    post("/run", '{"source": "1", "source": "2"}'), post("/run", {"source": {"base64": "!"}}),
    post("/run?seed=1", {"source": "1", "seed": 1}), run("no such", "1"), run("jeru", "1", seed=-1),
    run("jeru", "1", limits={"step": 1}), run("jeru", "1", limits={"steps": 10_000_000_001}),
    run("starry", "", stack=["a"]), post("/run", "1", headers={"Content-Type": "image/png"}),
    post("/run", "1", headers={"Origin": "https://elsewhere.example"}),
    post("/run", "1", headers={"Origin": "http://@daemon@"}),
    get("/run"), get("/nowhere"),
]


def echo(output: str, expected: str, **compare: object) -> Json:
    return post("/grade", {"source": "print", "compare": compare,
                           "cases": [{"stack": [output], "expected_output": expected}]})


SUMS = {"source": "read read + print", "cases": [
    {"name": "right", "stdin": "2 3", "expected_output": "5\n", "points": 2.5},
    {"stdin": "2 3", "expected_output": "6"},
    {"stack": [9], "stdin": "1 1", "expected_stack": [9, 2.0]},
    {"stack": [9], "stdin": "1 1", "expected_stack": [8, 2]},
    {"stdin": "1 a", "expected_output": "1"},
    {"stdin": "1 1", "expected_output": "2", "limits": {"steps": 2}}]}

GRADES = [
    post("/grade", SUMS), post("/grade?fail=true", SUMS | {"stop_on_failure": True}),
    post("/grade", SUMS, **JUNIT), post("/grade", SUMS | {"stop_on_failure": True}, **JUNIT),
    post("/grade", {"source": "[", "cases": [{"expected_output": ""}]}),
    post("/grade", {"language": "stackscript", "source": "include a", "files": {"a": "push 1 r"},
                    "seed": 42, "limits": {"steps": 1}, "cases": [{"expected_stack": [189]}]}),
    echo("a \r\nb\n\n", "a\nb"), echo("a b", "a c", mode="exact"),
    echo("A  b", "a\nb", mode="tokens"), echo("A", "a", mode="tokens", case_sensitive=True),
    echo("a  b", "a b", mode="tokens", space_change_sensitive=True) | {"by_type": ["*.diff.*"]},
    echo("1.05", "1", mode="tokens", float_tolerance=0.1),
    echo("105", "100", mode="tokens", float_relative_tolerance=0.1),
    echo("105", "100", mode="tokens", float_absolute_tolerance=0.1) | {"by_type": ["*.diff.*"]},
    echo("", "", mode="no such"), echo("", "", mode="exact", case_sensitive=True),
    post("/grade", {"source": "1", "cases": []}), post("/grade", {"source": "1", "cases": [{}]}),
    get("/problems"), get("/problems/double"), get("/problems/square"), get("/problems/none"),
    post("/problems/double/grade", "read 2 * print"),
    post("/problems/double/grade?fail=true", {"source": "read 2 + print"}),
    post("/problems/double/grade?language=stalch", "<- f 2 * _", **JUNIT),
    post("/problems/double/grade", "1 " * 513),
    post("/problems/double/grade", {"source": "1", "seed": 1}),
    post("/problems/square/grade", "read copy * print"),
    post("/problems/square/grade", "read 2 * print"), post("/problems/square/grade", "[ 1 ] while"),
    post("/problems/square/grade?language=stalch", "1"), post("/problems/none/grade", "1"),
]

STATUS = [
    get("/healthz"), get("/readyz"), get("/limits"), post("/healthz"),
    get("/languages", may_grow=["body"]), get("/languages/", may_grow=["body"]),
    get("/metrics", format="metrics"),
]

# The names of the page's files are not promised, so they are taken from the page.
PAGES = [
    get("/", keep={"script": r'(playground/[^"]+\.js)"', "style": r'(playground/[^"]+\.css)"'},
        **STATUS_AND_TYPE),
    *(get(path, **STATUS_AND_TYPE)
      for path in ("/@script@", "/@style@", "/playground/0/none", "/reference", "/openapi.yaml")),
]

QUESTIONS = RUNS + GRADES + STATUS + PAGES
