"""What Judge0's clients really send, beyond its documented contract."""
import json
from concurrent.futures import ThreadPoolExecutor

import pytest

from support.compat import (
    ADMIN, HOARD, SLOW, SPIN, create, encoded, judge, outcome, read, status_of, submission, submit)
from support.grading import grade
from support import wait_until

WAIT = {"wait": "true"}
IN_BASE64 = WAIT | {"base64_encoded": "true"}


def judge_base64(daemon, source, **fields):
    return read(daemon, create(daemon, source, query=IN_BASE64, **fields).json["token"],
                "status_id,stderr,compile_output,message")


@pytest.mark.parametrize("value, text", [(5, "5"), (-2.5, "-2.5"), (5.0, "5.0"), (True, "true")])
def test_a_number_is_taken_as_text(daemon, value, text):
    shown = judge(daemon, "readline print", stdin=value, expected_output=value)
    assert (shown["status_id"], shown["stdout"], shown["expected_output"]) == (3, text, text)
    source = encoded(f'"{text}" print')
    assert judge_base64(daemon, source, expected_output=value)["status_id"] == 3


def test_half_a_surrogate_pair(daemon):
    assert judge(daemon, "readline print", stdin="a\ud83d")["stdout"] == "a\ufffd"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be"])
def test_texts_are_read_by_their_marks(daemon, encoding):
    def saved(text):
        return encoded(f"\ufeff{text}\r\n".encode(encoding))

    verdicts = [judge_base64(daemon, saved('"é" print'), expected_output=saved(expected))
                for expected in "ée"]
    assert [(each["status_id"], each["message"]) for each in verdicts] == [(3, None), (4, None)]


def test_input_in_utf16(daemon):
    data = encoded("12\r\n-3\r\n".encode("utf-16"))
    assert judge_base64(daemon, encoded("read read + print"), stdin=data,
                        expected_output=9)["status_id"] == 3
    case = {"stdin": {"base64": data}, "expected_output": "9"}
    assert grade(daemon, "read read + print", [case])["verdict"] == "accepted"


def test_loose_paths(daemon):
    token = daemon.post("//submissions/?wait=true", json=submission()).json["token"]
    assert daemon.get(f"/submissions/{token}.json").json["stdout"] == "5"
    batch = {"submissions": [submission()]}
    assert daemon.post("/submissions/batch.json", json=batch).status == 201
    for path in ("/languages", "/languages/1001", "/statuses", "/config_info"):
        assert daemon.get(f"/{path}.json").json == daemon.get(path).json


def test_judge0s_memory_ceiling_is_held_to_ours(start_daemon):
    daemon = start_daemon("--max-memory-bytes", "4MiB")
    shown = judge(daemon, HOARD, memory_limit=512000, stack_limit=128000)
    assert (shown["memory_limit"], shown["stack_limit"]) == (4096, 4096)
    assert "limit of 4194304 memory_bytes" in shown["message"]
    assert create(daemon, memory_limit=512001).json == {
        "memory_limit": ["must be less than or equal to 512000"]}


def test_base64_that_was_not_meant_gets_a_hint(daemon):
    def said(*source, **fields):
        return json.dumps(judge_base64(daemon, *source, **fields))

    plain = said("2 3 + print")
    assert "hint: source_code seems not to be base64" in plain and "1252" not in plain
    assert "stdin seems not to be base64" in said(encoded("readline"), stdin="2 3")
    assert "expected_output seems not" in said(encoded("1 print"), expected_output="2 3")
    assert "base64" not in said(encoded('"é" print'.encode("cp1252")))
    assert "base64" not in said(encoded("readline"), stdin=encoded(bytes(range(256))))
    assert "with base64_encoded=true" in judge(daemon, encoded("2 3 + print"))["stderr"]
    assert "base64" not in judge(daemon, "print")["stderr"]


def test_a_batch_can_be_waited_for(judge0):
    entries = [submission(SPIN, cpu_time_limit=1), submission(language_id=1), submission("2 print"),
               submission("*=p(200) . ;", language_id=1005, stdin="x"), submission("3 print")]
    response = judge0.post("/submissions/batch?wait=true&fields=status_id,stdout",
                           json={"submissions": entries})
    slow, refused, quick, _, last = response.json
    assert response.status == 201 and list(refused) == ["language_id"]
    assert [(each["status_id"], each["stdout"]) for each in (slow, quick, last)] == [
        (5, None), (3, "2"), (3, "3")]
    assert read(judge0, last["token"], "stdout") == {"stdout": "3"}


def test_a_waited_batch_loses_no_token_to_bytes_that_are_not_text(daemon):
    entries = [submission(encoded("readline print"), stdin=encoded(data))
               for data in (b"\xff", "a")]
    body = "&".join(f"submissions[][language_id]=1001&submissions[][source_code]=readline+print"
                    f"&submissions[][stdin]={data}" for data in ("%FF", "a"))
    broken, good = daemon.post("/submissions/batch?wait=true", body).json
    assert list(broken) == ["token", "error"] and good["stdout"] == "a"
    shown = daemon.post("/submissions/batch", query=IN_BASE64, json={"submissions": entries}).json
    assert [each["stdout"] for each in shown] == ["/w==\n", "YQ==\n"]


def test_a_waited_batch_gives_its_tokens_when_the_store_fails(start_judge, database):
    daemon = start_judge("--workers", 1, "--max-long-runs", 2)
    entries = [submission(**SLOW, wall_time_limit=1), submission(language_id=1), submission()]
    with ThreadPoolExecutor() as pool:
        waited = pool.submit(daemon.post, "/submissions/batch?wait=true",
                             json={"submissions": entries})
        wait_until(lambda: daemon.metrics()["jerud_submissions_accepted_total"])
        database.run("UPDATE jeru_schema SET version = 99")
        response = waited.result()
    assert response.status == 503
    assert [list(each) for each in response.json] == [
        ["token", "error"], ["language_id"], ["token", "error"]]


def test_only_an_admin_sees_the_client(start_judge, tmp_path):
    (tmp_path / "users").write_text("ann ann-0123456789abcdef\n")
    ann = start_judge("--token-file", tmp_path / "users").client(token="ann-0123456789abcdef")
    token = submit(ann)
    listed = ann.get("/submissions?fields=token,client", headers=ADMIN).json["submissions"]
    assert listed == [{"token": token, "client": "token:ann"}]
    assert "client" not in ann.get("/submissions?fields=*", headers=ADMIN).json["submissions"][0]
    assert ann.get(f"/submissions/{token}?fields=client").status == 403
    assert ann.post("/authorize", json=ADMIN).status == 200
    assert ann.get(f"/submissions/batch?tokens={token}&fields=client").status == 403


def test_a_submission_keeps_the_rate_that_it_was_accepted_at(start_judge, database):
    first = start_judge("--steps-per-second", 15_000)
    shown = judge(first, SPIN, cpu_time_limit=2)
    assert (shown["steps"], shown["time"]) == (30_000, "2.0")
    ceiling = first.get("/config_info").json["max_cpu_time_limit"]
    assert ceiling == 666666.6666667 and judge(first, cpu_time_limit=ceiling)["status_id"] == 3
    first.stop()

    second = start_judge("--steps-per-second", 1000)
    assert outcome(second, shown["token"])["time"] == "2.0"
    database.run("""UPDATE jeru_submissions
                    SET settings = REPLACE(settings, ',"steps_per_second":15000', '')""")
    assert status_of(second, shown["token"]) == 5
    assert read(second, shown["token"], "time") == {"time": "0.003"}
