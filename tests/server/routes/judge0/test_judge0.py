"""Judge0's wire contract, on both kinds of database."""
import base64
import datetime
import json
import re
import signal
import urllib.parse
from concurrent.futures import ThreadPoolExecutor

import pytest

from support.compat import (
    ADMIN, CHATTER, HOARD, IDS, SLOW, SPIN, create, encoded, greeting, judge, outcome, read,
    status_of, submission, submit)
from support import wait_until

UUID = r"[0-9a-f]{8}-[0-9a-f]{4}-4[0-9a-f]{3}-[89ab][0-9a-f]{3}-[0-9a-f]{12}"
UNKNOWN = "00000000-0000-4000-8000-000000000000"
USUAL = ["stdout", "time", "memory", "stderr", "token", "compile_output", "message", "status"]
WAIT = {"wait": "true"}
FORM = {"Content-Type": "application/x-www-form-urlencoded"}


def test_a_token_then_the_usual_fields(judge0):
    response = judge0.post("/submissions/", json=submission())
    assert response.status == 201 and list(response.json) == ["token"]
    token = response.json["token"]
    assert re.fullmatch(UUID, token)
    outcome(judge0, token)
    shown = judge0.get(f"/submissions/{token}/").json
    assert list(shown) == USUAL
    assert (shown["stdout"], shown["status"]) == ("5", {"id": 3, "description": "Accepted"})


def test_every_field_has_its_type_and_place(judge0):
    shown = read(judge0, judge(judge0, stdin="")["token"])
    now = datetime.datetime.now(datetime.timezone.utc)
    for name in ("created_at", "finished_at"):
        assert re.fullmatch(r"[\d-]{10}T[\d:]{8}\.\d{3}Z", shown[name])
        assert abs(datetime.datetime.fromisoformat(shown[name]) - now).total_seconds() < 120
    assert re.fullmatch(r"\d+\.\d{1,3}", shown["wall_time"]) and shown["memory"] > 0
    wanted = {
        "source_code": "2 3 + print", "language_id": 1001, "stdin": "", "expected_output": None,
        "stdout": "5", "status_id": 3, "created_at": shown["created_at"],
        "finished_at": shown["finished_at"], "time": "0.001", "memory": int(shown["memory"]),
        "stderr": None, "token": shown["token"], "number_of_runs": 1, "cpu_time_limit": "10.0",
        "cpu_extra_time": "0.0", "wall_time_limit": "10.0", "memory_limit": 65536,
        "stack_limit": 65536, "max_processes_and_or_threads": 1,
        "enable_per_process_and_thread_time_limit": False,
        "enable_per_process_and_thread_memory_limit": False, "max_file_size": 1024,
        "compile_output": None, "exit_code": 0, "exit_signal": None, "message": None,
        "wall_time": shown["wall_time"], "compiler_options": None, "command_line_arguments": None,
        "redirect_stderr_to_stdout": False, "callback_url": None, "additional_files": None,
        "enable_network": False, "status": {"id": 3, "description": "Accepted"},
        "language": {"id": 1001, "name": "Jeru (0.1)"}}
    assert json.dumps(shown) == json.dumps(wanted)


@pytest.mark.parametrize("language", IDS)
def test_each_language_runs(judge0, language):
    source, output = greeting(language)
    shown = judge(judge0, source, language_id=IDS[language], expected_output=output)
    assert (shown["status_id"], shown["stdout"]) == (3, output)


@pytest.mark.parametrize("source, fields, status, code, number, message", [
    ("pop", {}, 11, 1, None, "Exited with error status 1"),
    (SPIN, {"cpu_time_limit": 0.5}, 5, 0, None, "Time limit exceeded"),
    (SPIN, {"cpu_time_limit": 0, "wall_time_limit": 1}, 5, 0, None,
     "Time limit exceeded (wall clock)"),
    (HOARD, {"memory_limit": 2048}, 11, 137, None,
     "Exited with error status 137: the program reached its limit of 2097152 memory_bytes"),
    (CHATTER, {"max_file_size": 1}, 8, 0, 25,
     "Caught fatal signal 25: the program reached its limit of 1024 output_bytes"),
])
def test_endings(judge0, source, fields, status, code, number, message):
    shown = judge(judge0, source, expected_output="", **fields)
    assert [shown[name] for name in ("status_id", "exit_code", "exit_signal", "message")] == [
        status, code, number, message]
    assert shown["stderr"].startswith("script.jeru:1:") and shown["compile_output"] is None


def test_a_syntax_error_is_a_compilation_error(judge0):
    shown = judge(judge0, '1 print\n "open')
    assert shown["status"] == {"id": 6, "description": "Compilation Error"}
    assert shown["compile_output"].startswith("script.jeru:2:2: error: ")
    assert {shown[name] for name in ("stdout", "stderr", "time", "wall_time", "memory", "message",
                                     "exit_code", "exit_signal")} == {None}


def test_cpu_time_is_steps_at_a_fixed_rate(judge0):
    slow = judge(judge0, SPIN, cpu_time_limit=0.25, cpu_extra_time=1)
    assert (slow["steps"], slow["time"]) == (2_500_000, "0.25")
    assert judge(judge0, cpu_time_limit=0.0000004)["status_id"] == 3
    assert judge(judge0, cpu_time_limit=0.0000003)["status_id"] == 5
    assert judge(judge0, cpu_time_limit=15)["wall_time_limit"] == "15.0"


@pytest.mark.parametrize("expected, printed, status", [
    ("1 2", "1 2 \r\n\n", 3), ("a\r\nb", "a\nb\n", 3), ("a\nb", "a\0\t\nb\v\f", 3), ("", "\n", 3),
    ("", "", 3), ("1 2", "1  2", 4), ("1 2", " 1 2", 4), ("1 2", "1\n2", 4), ("yes", "YES", 4),
    ("a\nb", "a\n\nb", 4), ("a", "\na", 4), ("a", "a\nb", 4), ("a\nb", "a", 4), ("a", "", 4)])
def test_expected_output(judge0, expected, printed, status):
    shown = judge(judge0, " , ." * len(printed) or "x", language_id=IDS["starry"], stdin=printed,
                  expected_output=expected)
    assert (shown["status_id"], shown["stdout"]) == (status, printed or None)


def test_errors_can_follow_the_output(judge0):
    shown = judge(judge0, '"x" print nothing', redirect_stderr_to_stdout=True)
    assert shown["stdout"].startswith("xscript.jeru:1:11: error: ") and shown["stderr"] is None


def test_output_cut_inside_a_character_is_still_text(judge0):
    assert judge(judge0, '[ "€" print 1 ] while', max_file_size=1)["stdout"] == "€" * 341


def test_users_text_is_kept_exactly(judge0):
    text = "'); DROP TABLE jeru_queue; -- $1 {now} \\x00 \0 żółw 🐢"
    shown = judge(judge0, "readline print", stdin=text, expected_output=text)
    assert (shown["stdin"], shown["stdout"], shown["status_id"]) == (text, text, 3)


def test_a_large_submission(judge0):
    text = "0123456789" * 500_000
    token = judge(judge0, "readline print", stdin=text, max_file_size=8192)["token"]
    with ThreadPoolExecutor(8) as pool:
        assert all(pool.map(lambda _: read(judge0, token)["stdout"] == text, range(8)))


def test_base64_goes_both_ways_and_wraps_as_ruby_does(judge0):
    data = bytes(range(128, 228))
    query = WAIT | {"base64_encoded": "true", "fields": "*"}
    shown = create(judge0, encoded("readline print x").rstrip("="), query=query,
                   stdin=base64.encodebytes(data).decode(), expected_output="").json
    assert [len(line) for line in shown["stdout"].split("\n")] == [60, 60, 16, 0]
    assert base64.b64decode(shown["stdout"]) == data and shown["stdin"] == shown["stdout"]
    assert shown["message"] == encoded("Exited with error status 1") + "\n"
    assert (shown["expected_output"], shown["compile_output"]) == ("", None)
    assert read(judge0, shown["token"], "source_code") == {"source_code": "readline print x"}


def test_bytes_that_are_not_text_need_base64(judge0):
    complaint = ("some attributes for {} cannot be converted to UTF-8, use base64_encoded=true "
                 "query parameter")
    body = "language_id=1001&source_code=readline+print&stdin=%FF"
    waited = judge0.post("/submissions?wait=true", body, headers=FORM)
    token = waited.json["token"]
    assert (waited.status, waited.json["error"]) == (201, complaint.format("this submission"))
    one = judge0.get(f"/submissions/{token}")
    many = judge0.get(f"/submissions/batch?tokens={token}")
    assert (one.status, one.json) == (400, {"error": complaint.format("this submission")})
    assert (many.status, many.json) == (400, {"error": complaint.format("one or more submissions")})
    assert read(judge0, token, "stdout", base64_encoded="true") == {"stdout": "/w==\n"}


def test_values_are_coerced_and_the_query_wins(judge0):
    shown = create(
        judge0, language_id="1001", cpu_time_limit="2.50", memory_limit="4096", stack_limit="",
        wall_time_limit=None, number_of_runs=3, max_file_size=2.9, enable_network="off",
        redirect_stderr_to_stdout="1", enable_per_process_and_thread_time_limit=0, stdin="body",
        compiler_options="", additional_files=None, callback_url=False, unknown=[],
        query=WAIT | {"fields": "*", "stdin": "query", "base64_encoded": "True"}).json
    wanted = {"cpu_time_limit": "2.5", "memory_limit": 4096, "stack_limit": 65536, "stdin": "query",
              "wall_time_limit": "10.0", "number_of_runs": 3, "max_file_size": 2, "status_id": 3,
              "redirect_stderr_to_stdout": True, "enable_per_process_and_thread_time_limit": False}
    assert {name: shown[name] for name in wanted} == wanted
    assert list(create(judge0, query={"wait": "1"}).json) == ["token"]


MULTIPART = ("--cut\r\nContent-Disposition: form-data; name=language_id\r\n\r\n1001\r\n"
             '--cut\r\ncontent-disposition: form-data; filename="a;b"; name="source_code"\r\n'
             "Content-Type: text/plain\r\n\r\n2 3 +\r\nprint\r\n--cut--\r\n")


@pytest.mark.parametrize("declared, body", [
    (FORM["Content-Type"], urllib.parse.urlencode(submission())),
    (FORM["Content-Type"], json.dumps(submission())),
    ('multipart/form-data; boundary="cut"', MULTIPART),
    ("application/json; charset=utf-16", json.dumps(submission()).encode("utf-16"))])
def test_kinds_of_body(judge0, declared, body):
    response = judge0.post("/submissions?wait=true", body, headers={"Content-Type": declared})
    assert (response.status, response.json["stdout"]) == (201, "5")


@pytest.mark.parametrize("declared, body, status, words", [
    ("application/json", '{"source_code":', 400, "line 1"),
    ("application/json", "[]", 400, "must be an object"),
    ("application/xml", "<a/>", 415, "JSON or a form"),
    ("multipart/form-data", MULTIPART, 400, "boundary"),
    ("multipart/form-data; boundary=cut", MULTIPART[:-12], 400, "cut short"),
    (FORM["Content-Type"], "a=1&" * 1025, 400, "more than 1024"),
    (FORM["Content-Type"], "a=\0", 400, "NUL")])
def test_broken_bodies(judge0, declared, body, status, words):
    response = judge0.post("/submissions", body, headers={"Content-Type": declared})
    assert response.status == status and words in response.json["error"]


def test_all_wrong_fields_are_named_at_once(judge0):
    wrong = {
        "source_code": (" \n", "can't be blank"),
        "language_id": (71, "language with id 71 doesn't exist"),
        "stdin": ([5], "must be a string, not an array"),
        "cpu_time_limit": ("soon", "is not a number"),
        "cpu_extra_time": (-1, "must be greater than or equal to 0"),
        "wall_time_limit": (61, "must be less than or equal to 60.0"),
        "memory_limit": (2047, "must be greater than or equal to 2048"),
        "stack_limit": ("0x10", "is not a number"),
        "max_file_size": (1e300, "must be less than or equal to 16384"),
        "number_of_runs": (0, "must be greater than 0"),
        "max_processes_and_or_threads": ([], "is not a number"),
        "enable_network": (True, "enabling network is not allowed"),
        "additional_files": ("UEsF", "is not a zip archive, or is cut short"),
        "compiler_options": ("-O2", "setting compiler options is not allowed"),
        "command_line_arguments": ("a", "setting command line arguments is not allowed"),
        "callback_url": (judge0.url, "setting callback is not allowed")}
    response = create(judge0, **{name: value for name, (value, _) in wrong.items()})
    assert response.status == 422
    assert response.json == {name: [message] for name, (_, message) in wrong.items()}
    assert judge0.post("/submissions").json == {
        "source_code": ["can't be blank"], "language_id": ["can't be blank"]}
    assert create(judge0, "2 + 3!", query={"base64_encoded": "true"}).json == {
        "source_code": ["is not base64: it breaks at character 6"]}


def test_unknown_fields_and_tokens(judge0):
    response = create(judge0, "", query={"fields": "stdout,a,b"})
    assert (response.status, response.json) == (400, {"error": "invalid fields: [a, b]"})
    for token in (UNKNOWN, "x", "%27%20OR%201=1", "%FF" * 36):
        response = judge0.get(f"/submissions/{token}")
        assert (response.status, response.json) == (404, {"status": 404, "error": "Not Found"})


def test_batches(judge0):
    entries = [submission("1 print"), submission(language_id=1), 7, submission("2 print")]
    response = judge0.post("/submissions/batch?fields=x", json={"submissions": entries})
    first, unknown, empty, last = response.json
    assert response.status == 201 and list(first) == list(last) == ["token"]
    assert unknown == {"language_id": ["language with id 1 doesn't exist"]}
    assert empty["source_code"] == ["can't be blank"]
    outcome(judge0, first["token"]), outcome(judge0, last["token"])
    tokens = ",".join([last["token"], UNKNOWN, first["token"]])
    wanted = {"submissions": [{"stdout": "2"}, None, {"stdout": "1"}]}
    assert judge0.get("/submissions/batch?fields=stdout&tokens=" + tokens).json == wanted
    assert judge0.get("/submissions/batch?fields=stdout&tokens=x",
                      headers={"tokens": tokens}).json == wanted
    assert judge0.post("/submissions/batch", json={"submissions": [{}]}).status == 422


def test_a_batch_in_a_form(judge0):
    pairs = [(f"submissions[][{name}]", value)
             for source in ("1 print", "2 print") for name, value in submission(source).items()]
    created = judge0.post("/submissions/batch", urllib.parse.urlencode(pairs), headers=FORM).json
    assert [outcome(judge0, each["token"])["stdout"] for each in created] == ["1", "2"]


@pytest.mark.parametrize("size, error", [
    (0, "there should be at least one submission in a batch"), (20, None),
    (21, "number of submissions in a batch should be less than or equal to 20")])
def test_the_size_of_a_batch(judge0, size, error):
    made = judge0.post("/submissions/batch", json={"submissions": [submission()] * size})
    found = judge0.get("/submissions/batch", query={"tokens": ",".join([UNKNOWN] * size)})
    assert (made.status, found.status) == ((400, 400) if error else (201, 200))
    assert not error or made.json == found.json == {"error": error}


def test_an_answer_is_bounded(judge0):
    token = judge(judge0, stdin="x" * 4_000_000)["token"]
    query = {"tokens": ",".join([token] * 20)}
    response = judge0.get("/submissions/batch", query=query | {"fields": "stdin"})
    assert response.status == 400 and "ask for fewer" in response.json["error"]
    assert judge0.get("/submissions/batch", query=query).status == 200


def test_listing(start_judge):
    daemon = start_judge()

    def page(**query):
        return daemon.get("/submissions", query={"fields": "token"} | query, headers=ADMIN).json

    assert page() == {"submissions": [], "meta": {
        "current_page": 1, "next_page": None, "prev_page": None, "total_pages": 1,
        "total_count": 0}}
    newest_first = [{"token": submit(daemon)} for _ in range(5)][::-1]
    assert page(per_page=10**30)["submissions"] == newest_first
    assert page(page=2, per_page=2) == {"submissions": newest_first[2:4], "meta": {
        "current_page": 2, "next_page": 3, "prev_page": 1, "total_pages": 3, "total_count": 5}}
    assert page(page=10**30)["submissions"] == page(per_page=0)["submissions"] == []
    assert page(page="x") == {"error": "invalid page: 0"}
    assert page(per_page=-1) == {"error": "invalid per_page: -1"}


def test_deleting_and_the_statuses_on_the_way(start_judge, database):
    daemon = start_judge("--workers", 1, "--max-long-runs", 2)
    done, running, queued = judge(daemon)["token"], submit(daemon, **SLOW), submit(daemon)
    wait_until(lambda: status_of(daemon, running) == 2)
    assert daemon.get(f"/submissions/{queued}").json == dict.fromkeys(USUAL) | {
        "token": queued, "status": {"id": 1, "description": "In Queue"}}
    assert daemon.get("/workers").json == [{"queue": "default", "size": 1, "available": 1,
                                            "idle": 0, "working": 1, "paused": 0, "failed": 0}]

    def delete(token):
        response = daemon.request("DELETE", f"/submissions/{token}?fields=stdout", headers=ADMIN)
        return response.status, response.json

    refusal = "submission cannot be deleted because its status is "
    assert delete(queued) == (400, {"error": refusal + "1 (In Queue)"})
    assert delete(running) == (400, {"error": refusal + "2 (Processing)"})
    assert delete(done) == (200, {"stdout": "NQ==\n"})
    assert delete(done)[0] == daemon.get(f"/submissions/{done}").status == 404
    assert database.count("SELECT COUNT(*) FROM jeru_results") == 0


def test_statistics(start_judge, database):
    daemon = start_judge()
    judge(daemon, "pop"), judge(daemon), judge(daemon, "x", language_id=1004)
    database.run("UPDATE jeru_submissions SET created_at = created_at - 3 * 86400000 WHERE id = 1")
    shown = daemon.get("/statistics").json
    days = shown["submissions"].pop("last_30_days")
    assert len(days) == 30 and sum(days.values()) + shown["submissions"]["today"] == 3
    assert shown["submissions"]["total"] == 3 and max(days) < shown["created_at"][:10]
    assert shown["languages"] == [{"language": {"id": 1001, "name": "Jeru (0.1)"}, "count": 2},
                                  {"language": {"id": 1004, "name": "Starry (1.0)"}, "count": 1}]
    assert shown["statuses"] == [{"status": {"id": 3, "name": "Accepted"}, "count": 2},
                                 {"status": {"id": 11, "name": "Runtime Error (NZEC)"}, "count": 1}]
    assert shown["database"]["size_in_bytes"] > 10000
    assert daemon.metrics()["jerud_submissions_finished_total"] == 3


def test_the_routes_that_describe_the_service(daemon):
    listed = [{"id": each["id"], "name": each["name"], "is_archived": False}
              for each in daemon.get("/languages").json]
    assert daemon.get("/languages/all").json == listed
    assert daemon.get("/languages/1004").json == listed[3] | {
        "source_file": "script.sta", "compile_cmd": None, "run_cmd": "jeru script.sta"}
    assert [daemon.get(f"/languages/{number}").status for number in (1000, 1006, "x")] == [404] * 3
    statuses = daemon.get("/statuses").json
    assert [each["id"] for each in statuses] == list(range(1, 15))
    assert statuses[-1]["description"] == "Exec Format Error"
    about = daemon.get("/about").json
    assert list(about) == ["version", "homepage", "source_code", "maintainer"]
    assert about["version"] == daemon.get("/version").text == "1.13.1"
    assert "seccomp" in daemon.get("/isolate").text and "jerud" in daemon.get("/license").text
    assert int(daemon.get("/system_info").json["CPU(s)"]) > 0


def test_config_info_states_the_real_bounds(start_judge):
    daemon = start_judge("--max-steps", 25_000_000, "--default-steps", 1000, "--max-queue", 7,
                         "--max-memory-bytes", "1MiB")
    config = daemon.get("/config_info").json
    wanted = {"cpu_time_limit": 0.0001, "max_cpu_time_limit": 2.5, "max_wall_time_limit": 60.0,
              "max_memory_limit": 1024, "max_queue_size": 7, "enable_callbacks": False,
              "enable_submission_delete": True, "enable_additional_files": True,
              "max_extract_size": 10240}
    assert len(config) == 39 and repr({name: config[name] for name in wanted}) == repr(wanted)
    assert judge(daemon, SPIN)["steps"] == 1000
    dials = [name for name in config if f"max_{name}" in config]
    assert len(dials) == 8
    assert create(daemon, **{name: config[name] for name in dials}).status == 201
    assert create(daemon, **{name: config[f"max_{name}"] for name in dials}).status == 201
    beyond = create(daemon, **{name: config[f"max_{name}"] + 1 for name in dials})
    assert set(dials) - set(beyond.json) == {"memory_limit", "stack_limit"}


def test_tokens(start_daemon, database, tmp_path):
    (tmp_path / "users").write_text("student sesame\n")
    (tmp_path / "admins").write_text("teacher first\n")
    daemon = start_daemon("--database", database.location, "--token-file", tmp_path / "users",
                          "--admin-token-file", tmp_path / "admins")
    user = {"X-Auth-Token": "sesame"}
    token = judge(daemon.client(token="sesame"))["token"]
    for path in ("/submissions", f"/submissions/{token}", "/submissions/batch", "/statistics",
                 "/workers", "/config_info", "/system_info", "/statuses", "/about"):
        assert daemon.get(path, headers={"X-Auth-User": "first"}).status == 401
    assert create(daemon).status == daemon.post("/authenticate").status == 401
    assert daemon.post("/authenticate", headers=user).status == 200
    assert daemon.get(f"/submissions/{token}?X-Auth-Token=sesame").json["stdout"] == "5"
    for method, path in [("GET", "/submissions"), ("POST", "/authorize"),
                         ("DELETE", f"/submissions/{token}")]:
        assert daemon.request(method, path, headers=user).status == 403
        assert daemon.request(method, path, headers=user | {"X-Auth-User": "sesame"}).status == 403
        assert daemon.request(method, f"{path}?X-Auth-User=first", headers=user).status == 200

    (tmp_path / "admins").write_text("teacher second\n")
    daemon.process.send_signal(signal.SIGHUP)
    wait_until(lambda: daemon.post("/authorize?X-Auth-User=second", headers=user).status == 200)
    assert daemon.post("/authorize?X-Auth-User=first", headers=user).status == 403
    assert not any(secret in daemon.log() for secret in (token, "sesame", "first"))


def test_with_no_admin_file_nobody_is_an_admin(daemon):
    assert daemon.get("/submissions", headers={"X-Auth-User": ""}).status == 403
    assert daemon.get("/config_info").json["enable_submission_delete"] is False


def test_a_short_submission_does_not_wait_for_long_ones(start_judge):
    daemon = start_judge("--workers", 1)
    slow = [submit(daemon, **SLOW) for _ in range(3)]
    assert judge(daemon)["stdout"] == "5"
    assert [status_of(daemon, token) for token in slow] == [2, 2, 2]
