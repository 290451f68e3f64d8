"""Compressed bodies."""
import gzip
import json
import zlib

import pytest

PROGRAM = b"2 3 + print"


def post(daemon, body, coding="gzip", path="/run"):
    return daemon.post(path, body, headers={"Content-Encoding": coding})


@pytest.mark.parametrize("body, coding", [
    (gzip.compress(PROGRAM), "gzip"),
    (gzip.compress(PROGRAM[:3]) + gzip.compress(PROGRAM[3:]), "X-GZIP"),
    (iter([gzip.compress(PROGRAM)[:12], gzip.compress(PROGRAM)[12:]]), "gzip"),
    (gzip.compress(b" " * 3_000_000 + PROGRAM), "gzip"),
    (zlib.compress(PROGRAM), "deflate"),
], ids=["plain", "joined", "chunked", "large", "deflate"])
def test_a_compressed_program_runs(daemon, body, coding):
    assert post(daemon, body, coding).json["output"] == "5"


@pytest.mark.parametrize("path, request_json, answer", [
    ("/grade", {"source": "5 print", "cases": [{"expected_output": "5"}]}, '"accepted"'),
    ("/submissions?wait=true", {"source_code": "5 print", "language_id": 1001}, '"stdout":"5"'),
    ("/api/v2/execute", {"language": "jeru", "version": "*", "files": [{"content": "5 print"}]},
     '"stdout":"5"'),
])
def test_every_route_takes_one(daemon, path, request_json, answer):
    response = daemon.post(path, gzip.compress(json.dumps(request_json).encode()),
                           headers={"Content-Encoding": "gzip", "Content-Type": "application/json"})
    assert answer in response.text


def test_the_limit_is_on_the_inflated_size(start_daemon):
    daemon = start_daemon("--max-body-bytes", 100_000)
    assert post(daemon, gzip.compress(PROGRAM.ljust(100_000))).status == 200
    for size in 100_001, 20_000_000:
        problem = post(daemon, gzip.compress(PROGRAM.ljust(size))).json
        assert problem["status"] == 413 and "inflates" in problem["detail"]


@pytest.mark.parametrize("body, coding, status, words", [
    (PROGRAM, "gzip", 400, "incorrect header"),
    (gzip.compress(PROGRAM)[:-3], "gzip", 400, "cut short"),
    (gzip.compress(PROGRAM)[:-8] + bytes(8), "gzip", 400, "incorrect data check"),
    (PROGRAM, "zstd", 415, "use gzip"),
    (gzip.compress(PROGRAM), "identity", 400, "Content-Encoding: gzip"),
], ids=["not gzip", "short", "checksum", "zstd", "undeclared"])
def test_a_body_that_is_not_as_declared_is_explained(daemon, body, coding, status, words):
    problem = post(daemon, body, coding).json
    assert problem["status"] == status and words in problem["detail"]
