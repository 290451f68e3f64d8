"""Programs and calls that the tests of Piston's and Judge0's APIs share."""
import base64
import json
import os
import subprocess

from .daemon import ROOT, wait_until

PEERS = ROOT / "tests/server/routes/clients/peers.js"
IDS = {"jeru": 1001, "stalch": 1002, "stackscript": 1003, "starry": 1004, "stare": 1005}
ADMIN = {"X-Auth-User": "admin-secret"}
SPIN = "[ 1 ] while"
# Holds a worker for many seconds.
SLOW = {"source_code": SPIN, "cpu_time_limit": 0}
HOARD = "[ 1 1 ] while"
CHATTER = '[ "abc" print 1 ] while'


def greeting(language):
    """An example program, and what it prints."""
    paths = {path.suffix == ".out": path for path in (ROOT / "examples" / language).glob("hello.*")}
    return paths[False].read_text(), paths[True].read_text()


def encoded(data):
    return base64.b64encode(data.encode() if isinstance(data, str) else data).decode()


def submission(source_code="2 3 + print", **fields):
    return {"language_id": 1001, "source_code": source_code} | fields


def create(client, *source, query=None, **fields):
    return client.post("/submissions", json=submission(*source, **fields), query=query)


def submit(client, *source, **fields):
    response = create(client, *source, **fields)
    assert response.status == 201, response
    return response.json["token"]


def judge(client, *source, **fields):
    """The finished submission, with all of its fields."""
    response = create(client, *source, query={"wait": "true", "fields": "*,steps"}, **fields)
    assert response.status == 201, response
    return response.json


def read(client, token, fields="*", **query):
    response = client.get(f"/submissions/{token}", query={"fields": fields} | query)
    assert response.status == 200, response
    return response.json


def status_of(client, token):
    return read(client, token, "status_id")["status_id"]


def outcome(client, token, **query):
    wait_until(lambda: status_of(client, token) > 2, timeout=60)
    return read(client, token, **query)


def ask_peer(name, **arguments):
    """Runs a function of peers.js, with no proxy between it and the daemon."""
    environment = {key: value for key, value in os.environ.items() if "proxy" not in key.lower()}
    done = subprocess.run(["node", PEERS, name], input=json.dumps(arguments),
                          env=environment, capture_output=True, text=True, timeout=120)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout.splitlines()[-1])
