"""Forms, and the ways in which a call of curl goes wrong."""
import json
import subprocess

import pytest

from support.grading import write_files

FILES = {"a.jeru": "read read +\nprint", "wide.jeru": '"é" print'.encode("utf-16"),
         "in.txt": "2\r\n3\r\n".encode("utf-16"), "a;b.stalch.txt": '"lib.stalch" include _',
         "lib.stalch": "7", "cases.json": '[{"stdin": "1 2", "expected_output": "3"}]'}


@pytest.fixture
def curl(daemon, tmp_path):
    write_files(tmp_path, FILES)
    return lambda path, *words: json.loads(subprocess.check_output(
        ["curl", "-sS", "--noproxy", "*", daemon.url + path, *words], cwd=tmp_path))


@pytest.mark.parametrize("path, parts, expected", [
    ("/run", ["source=@a.jeru", "stdin=@in.txt"], {"output": "5"}),
    ("/run?stdin=1+2", ["source=<a.jeru"], {"output": "3"}),
    ("/run", ["source=@wide.jeru"], {"output": "é"}),
    ("/run", ['source=@"a;b.stalch.txt"', "files=@lib.stalch"], {"output": "7\n"}),
    ("/run?language=jeru", ["source=@lib.stalch"], {"stack": [7]}),
    ("/run", ["source=1 2 +", "stack=[0]", "steps=2", "seed=1"], {"stack": [0, 1, 2]}),
    ("/grade", ["source=@a.jeru", "cases=@cases.json"], {"verdict": "accepted"}),
    ("/run", ["sorce=1"], {"status": 400, "field": "sorce"}),
    ("/run", ["source=1", "source=2"], {"status": 400, "field": "source"}),
    ("/run", ["source=1", "steps=many"], {"status": 400, "field": "limits.steps"}),
    ("/run", ["source=1", "limits=1", "steps=1"], {"status": 400, "field": "limits"}),
    ("/run", ["source=1", "stack=[1,"], {"status": 400, "field": "stack"}),
    ("/run?steps=1", ["source=1", "steps=2"], {"status": 400, "field": "steps"}),
])
def test_a_form_stands_for_json(curl, path, parts, expected):
    answer = curl(path, *(f"-F{part}" for part in parts))
    assert {name: answer.get(name) for name in expected} == expected, answer


@pytest.mark.parametrize("content_type, disposition", [
    ('multipart/form-data; boundary="b"', "Content-Disposition: form-data; name=source"),
    ("multipart/form-data;boundary=b;charset=UTF-8",
     'content-disposition:form-data;filename="x; name=y";name="source"'),
], ids=[".net", "java"])
def test_forms_of_other_clients(daemon, content_type, disposition):
    body = f'--b\r\n{disposition}\r\nContent-Type: text/plain; charset=latin1\r\n\r\n"é"\r\n--b--'
    response = daemon.post("/run", body.encode("latin1"), headers={"Content-Type": content_type})
    assert response.json["stack"] == ["é"]


@pytest.mark.parametrize("path, words, hint", [
    ("/run?language=jeru", ["-d", '{"source":"1 print"}'], "Content-Type: application/json"),
    ("/run", ["-HContent-Type: text/plain", "-d", '{"source": "1"}'], "application/json"),
    ("/run", ["-d", '// A sum\n{"source": "1"}'], "something before it"),
    ("/run", ["-d", "source=2+3"], "URL-encoded form"),
    ("/run", ["-d", "language=jeru", "--data-urlencode", "source=2 3 +"], "URL-encoded form"),
    ("/run", ["-d", "'{source:"], "cmd"),
    ("/run", ["-d", "a.jeru"], "a file's name"),
    ("/run", ["-F", "source=a.jeru"], "a file's name"),
])
def test_what_was_not_meant_as_a_program_gets_a_hint(curl, path, words, hint):
    assert hint in curl(path, *words)["error"]["hint"]


def test_a_program_that_only_looks_like_a_form_runs(curl):
    assert curl("/run", "-d", '"a&source=b" print')["output"] == "a&source=b"
