"""Builds grade requests and problem packages."""
import base64
import io
import warnings as python_warnings
import zipfile

from .daemon import ROOT

EXAMPLES = ROOT / "examples/problems"
SUM = "read read + print"
# Loops as many times as its input says, and prints 0.
COUNTDOWN = "read [ 1 - copy ] while print"
FOREVER = "[ 1 ] while"
NEWER = "problem_format_version: 2025-09\n"


def grade(client, source, cases, **fields):
    response = client.post("/grade", json={"source": source, "cases": cases} | fields)
    assert response.status == 200, response
    return response.json


def submit(client, problem, source, **fields):
    response = client.post(f"/problems/{problem}/grade", json={"source": source} | fields)
    assert response.status == 200, response
    return response.json


def verdicts(answer):
    return [case["verdict"] for case in answer["cases"]]


def timeless(answer):
    cases = [{k: v for k, v in case.items() if k != "time_ms"} for case in answer["cases"]]
    return answer | {"cases": cases}


def to_bytes(text):
    return text.encode() if isinstance(text, str) else text


def to_base64(text):
    return base64.b64encode(to_bytes(text)).decode()


def printing(output, expected):
    """A case in which the program `print` writes exactly this output."""
    return {"stack": [{"type": "bytes", "base64": to_base64(output)}],
            "expected_output": {"base64": to_base64(expected)}}


def write_files(folder, files):
    for name, content in files.items():
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        if content is not None:
            path.write_bytes(to_bytes(content))


def zipped(files, links=(), compression=zipfile.ZIP_DEFLATED):
    """The bytes of an archive. `files` may be a list of pairs, and those in `links` are links."""
    into = io.BytesIO()
    with zipfile.ZipFile(into, "w") as archive, python_warnings.catch_warnings(action="ignore"):
        for name, content in files.items() if isinstance(files, dict) else files:
            entry = zipfile.ZipInfo(name)
            entry.external_attr = (0o120777 if name in links else 0o100644) << 16
            archive.writestr(entry, content, compression)
    return into.getvalue()


def under(folder, files):
    return {f"{folder}/{name}": content for name, content in files.items()}


def pair(name, given, answer):
    return {f"data/{name}.in": given, f"data/{name}.ans": answer}


def sums(**groups):
    """Cases for SUM under data/secret: sums(a="+-") has one it passes and one it fails in a/."""
    files = {}
    for group, marks in groups.items():
        for number, mark in enumerate(marks):
            files |= pair(f"secret/{group}/{number}", "1 2\n", "3\n" if mark == "+" else "4\n")
    return files


def warnings(daemon):
    return [record["message"] for record in daemon.log_records() if record["level"] == "warning"]


# Accepts any two numbers that add up to the input.
ADDS_UP = 'use std pop int read read + != [ "they do not add up" fail ] if'
# The input is a number to be guessed. It answers "<", ">" or "=", ten times at most.
HIDES = """use std pop int store secret
10 [ read store guess  guess type "integer" != [ "that is no number" fail ] if
  guess secret = [ "=" say halt ] if
  guess secret > [ "<" ] [ ">" ] ifelse say ] times
"too many guesses" fail"""
BISECTS = """use std 1 store low 1000 store high
[ 1 ] [ low high + 2 div store guess  guess say  readword store reply
  reply "=" = [ halt ] if
  reply "<" = [ guess 1 - store high ] [ guess 1 + store low ] ifelse ] loop"""
