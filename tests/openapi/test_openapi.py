"""openapi.yaml is valid, lists every route, and describes what the real daemon answers."""
import copy
import re
import subprocess

import jsonschema
import pytest
import yaml

from support import ROOT, Daemon
from support.live import HANDSHAKE, LiveClient, typed

FILE = ROOT / "openapi.yaml"
DESCRIPTION = yaml.safe_load(FILE.read_text())
OPERATIONS = {(method.upper(), path) for path, item in DESCRIPTION["paths"].items()
              for method in item}
# It holds itself, so it stays a reference.
VALUE = "#/components/schemas/Value"
VALIDATOR = ROOT / "tests/openapi/node_modules/.bin/validate-api"


def resolved(node):
    while "$ref" in node:
        target = DESCRIPTION
        for part in node["$ref"].split("/")[1:]:
            target = target[part]
        properties = target.get("properties", {}) | node.get("properties", {})
        node = target | {key: value for key, value in node.items() if key != "$ref"}
        node |= {"properties": properties} if properties else {}
    return node


def closed(node):
    """Clients should allow for fields to come, but here a field that is not described fails."""
    if isinstance(node, list):
        return [closed(item) for item in node]
    if not isinstance(node, dict):
        return node
    if node.get("$ref") == VALUE:
        return {"$ref": "#/$defs/value"}
    node = {key: {name: closed(schema) for name, schema in value.items()} if key == "properties"
            else closed(value) for key, value in resolved(node).items()}
    return {"additionalProperties": False} | node if "properties" in node else node


def validate(value, schema):
    definitions = {"$defs": {"value": closed(resolved({"$ref": VALUE}))}}
    jsonschema.Draft202012Validator(closed(schema) | definitions).validate(value)


class Checker:
    """Makes requests, and checks each exchange against its operation."""

    def __init__(self, client):
        self.client, self.seen = client, set()

    def __call__(self, status, method, template, *parts, **options):
        operation = DESCRIPTION["paths"][template][method.lower()]
        response = self.client.request(method, re.sub(r"{\w+}", "{}", template).format(*parts),
                                       **options)
        assert response.status == status, response
        self.seen.add((method, template))
        parameters = {resolved(entry)["name"] for entry in operation.get("parameters", [])}
        assert set(options.get("query", {})) <= parameters
        if status < 300 and "json" in options and template != "/submissions/batch":
            validate(options["json"],
                     operation["requestBody"]["content"]["application/json"]["schema"])
        described = resolved(operation["responses"][str(status)])
        assert all(name in response.headers for name in described.get("headers", {}))
        if "content" not in described:
            return response
        media_type = response.headers.get_content_type()
        body = response.json if media_type.endswith("json") else response.body.decode("latin-1")
        validate(body, described["content"][media_type]["schema"])
        return body


def exercise_runs(check):
    big = {"type": "bigint", "value": "9" * 30}
    for request in [
        {"source": "1 0 / readline print 2.5", "stack": [big], "stdin": {"base64": "/w=="}},
        {"source": "[ prnit ] word f f"},
        {"source": "[ 1"},
        {"source": "[ 1 1 ] while", "limits": {"steps": 100, "stack_bytes": 20}},
        {"source": 'true null {} a "lib" inc', "language": "Stalch", "files": {"lib": '"no" inc'}},
        {"source": "push 2 r\nsave 2 out", "language": "stackscript", "seed": 1},
    ]:
        check(200, "POST", "/run", json=request)
    check(200, "POST", "/run", json={
        "source": "use std ( d ) d 1 d put d read", "variables": True,
        "stack": [{"type": "dict", "entries": [["a", [1, [2.5]]]]}]})
    check(422, "POST", "/run", body="pop", query={"fail": "true", "steps": 5, "language": "jeru"})
    check(400, "POST", "/run", json={"sauce": ""})
    check(400, "POST", "/run", body='{"source"', headers={"Content-Type": "application/json"})
    check(403, "POST", "/run", body="1", headers={"Origin": "http://elsewhere.example"})
    check(413, "POST", "/run", body="1 " * 200_000)
    check(415, "POST", "/run", body="1", headers={"Content-Type": "image/png"})


def exercise_live_runs(check):
    for path in ("/run/live", "/api/v2/connect"):
        check(101, "GET", path, headers=HANDSHAKE)
        check(426, "GET", path)
    echo = {"language": "stare", "source": "*=, ."}
    for messages in [[echo, typed("a"), typed(b"\xff"), {"type": "stop"}], [{"sauce": ""}]]:
        for message in messages[1:]:
            validate(message, {"$ref": "#/components/schemas/LiveInput"})
        with LiveClient(check.client) as live:
            for message in live.send(*messages).rest():
                validate(message, {"$ref": "#/components/schemas/LiveOutput"})


def exercise_class(check, teacher):
    hand_in = ("POST", "/problems/{id}/attempts", "stairs")
    attempt = check(201, *hand_in, json={"source": "1 print", "files": {"a": "b"}})
    check(422, *hand_in, body="pop", query={"fail": "true"})
    check(202, *hand_in, body="1", query={"wait": "false"})
    check(200, "GET", "/attempts", query={"limit": 1, "problem": "stairs"})
    check(200, "GET", "/results")
    check(200, "GET", "/results", headers={"Accept": "text/csv"})
    check(403, "GET", "/leaderboard")
    for status, method, *path in [
        (200, "GET", "/attempts/{id}", attempt["id"]), (200, "GET", "/leaderboard"),
        (200, "GET", "/sources"), (202, "POST", "/problems/{id}/regrade", "stairs"),
        (200, "GET", "/problems/{id}/regrade", "stairs"),
    ]:
        check(status, method, *path, headers=teacher)
    check(200, "GET", "/problems/{id}/case", "stairs", headers=teacher,
          query={"name": attempt["cases"][-1]["name"]})
    check(200, "DELETE", "/attempts", headers=teacher, query={"user": attempt["user"]})


def exercise_grades(check):
    cases = [{"stdin": "1", "expected_output": "1", "points": 2, "name": "right"},
             {"stdin": "1", "expected_output": "2"}, {"stack": [1], "expected_stack": [2]},
             {"stdin": "x" * 5000, "expected_output": "", "limits": {"steps": 1}}]
    request = {"source": "read print", "cases": cases, "compare": {"mode": "tokens"}}
    check(200, "POST", "/grade", json=request)
    check(200, "POST", "/grade", json=request, headers={"Accept": "application/xml"})
    check(422, "POST", "/grade", json=request | {"stop_on_failure": True}, query={"fail": "true"})
    check(400, "POST", "/grade", json=request | {"cases": [{}]})
    loud = {"source": '"x" 1000000 * print', "cases": [{"expected_output": ""}] * 10}
    assert check(200, "POST", "/grade", json=loud)["truncated"]
    for problem in check(200, "GET", "/problems"):
        check(200, "GET", "/problems/{id}", problem["id"])
        check(200, "POST", "/problems/{id}/grade", problem["id"],
              json={"source": "", "language": problem["languages"][0]})
    check(404, "GET", "/problems/{id}", "none")
    check(200, "GET", "/problems/{id}/statement-file", "stairs", query={"name": "stairs.svg"})


def exercise_piston(check):
    for program in ["1 print", "pop", "[ 1 ] while"]:
        request = {"language": "jeru", "version": "*", "files": [{"content": program}]}
        check(200, "POST", "/api/v2/execute", json=request)
    check(400, "POST", "/api/v2/execute", json={})


def exercise_judge0(check):
    admin = {"X-Auth-User": "admin-token-for-this-test"}
    for program in ["1 print", "pop", "[", "[ 1 ] while"]:
        request = {"source_code": program, "language_id": 1001, "cpu_time_limit": 0.1}
        token = check(201, "POST", "/submissions", json=request,
                      query={"wait": "true", "fields": "*"})["token"]
    check(422, "POST", "/submissions", json={})
    check(200, "GET", "/submissions/{token}", token, query={"fields": "steps,callback"})
    check(201, "POST", "/submissions/batch", json={"submissions": [request, {}]})
    check(200, "GET", "/submissions/batch", query={"tokens": f"{token},none"})
    check(200, "GET", "/submissions", headers=admin, query={"per_page": 2})
    check(403, "GET", "/submissions")
    check(200, "DELETE", "/submissions/{token}", token, headers=admin)
    check(404, "GET", "/submissions/{token}", token)
    check(200, "GET", "/languages/{id}", 1001)
    check(200, "POST", "/authenticate")
    check(200, "POST", "/authorize", headers=admin)


def test_every_operation_answers_as_described(tmp_path):
    (tmp_path / "tokens").write_text("user user-token-for-this-test\n")
    (tmp_path / "admins").write_text("admin admin-token-for-this-test\n")
    with Daemon("--problems", ROOT / "examples/problems", "--max-body-bytes", 100_000,
                "--token-file", tmp_path / "tokens",
                "--admin-token-file", tmp_path / "admins") as daemon:
        check = Checker(daemon.client(token="user-token-for-this-test"))
        for exercise in (exercise_runs, exercise_grades, exercise_piston, exercise_judge0):
            exercise(check)
        exercise_live_runs(check)
        exercise_class(check, {"Authorization": "Bearer admin-token-for-this-test"})
        asset = re.search(r"playground/([^/]+)/([\w.-]+)", check(200, "GET", "/"))
        check(200, "GET", "/playground/{version}/{name}", *asset.groups())
        check(200, "GET", "/playground/{version}/{folder}/{name}", asset[1], "prose", "draw.js")
        for method, path in OPERATIONS - check.seen:
            check(200, method, path)

        stranger = Checker(daemon)
        for path in ("/run", "/grade", "/api/v2/execute", "/submissions"):
            stranger(401, "POST", path, json={})


def test_a_rate_limit_answers_as_described(start_daemon):
    check = Checker(start_daemon("--rate-limit", 1))
    check(200, "POST", "/run", body="1")
    for path in ("/run", "/grade", "/api/v2/execute", "/submissions"):
        check(429, "POST", path, json={})


def test_a_field_that_is_not_described_is_noticed(daemon):
    schema = {"$ref": "#/components/schemas/RunResult"}
    result = daemon.run("pop")
    validate(result, schema)
    for drifted in (result | {"new": 1}, result | {"error": result["error"] | {"new": 1}}):
        with pytest.raises(jsonschema.ValidationError):
            validate(drifted, schema)


def test_every_route_in_the_source_is_described():
    sources = "".join(path.read_text() for path in (ROOT / "server").rglob("*.c"))
    routes = re.findall(r'\{"(GET|POST|PUT|DELETE)", "(/[^"]*)"', sources)
    assert {(method, path.rstrip("/") or "/") for method, path in routes} == OPERATIONS


def test_a_standard_validator_accepts_it_and_refuses_a_broken_copy(tmp_path):
    done = subprocess.run([VALIDATOR, FILE], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    broken = copy.deepcopy(DESCRIPTION)
    del broken["paths"]["/run"]["post"]["responses"]["200"]["description"]
    (tmp_path / "broken.yaml").write_text(yaml.safe_dump(broken))
    assert subprocess.run([VALIDATOR, tmp_path / "broken.yaml"], capture_output=True).returncode
