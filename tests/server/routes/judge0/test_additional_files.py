"""`additional_files`: a zip in base64, whose entries are the files of the run."""
import base64
import io
import stat
import zipfile

import pytest

from support.compat import IDS, SLOW, create, encoded, judge, outcome, status_of, submission, submit
from support import wait_until

SUM = {"source_code": '"lib/a" include "é" include + _', "language_id": IDS["stalch"]}
PARTS = {"lib/": "", "lib/a": "40", "é": "2"}
MOST = 10 << 20


def zipped(files, method=zipfile.ZIP_DEFLATED):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", method) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return data.getvalue()


def link(name):
    entry = zipfile.ZipInfo(name)
    entry.external_attr = (stat.S_IFLNK | 0o777) << 16
    return entry


def test_they_are_the_files_of_the_run_and_come_back(judge0):
    data = zipped(PARTS)
    shown = judge(judge0, **SUM, additional_files=base64.encodebytes(data).decode())
    assert (shown["stdout"], shown["additional_files"]) == ("42\n", encoded(data))
    assert "no file named 'lib/a'" in judge(judge0, **SUM)["stderr"]
    assert judge(judge0, additional_files=encoded(zipped({})))["stdout"] == "5"


def test_another_daemon_runs_them_after_a_crash(start_judge, database):
    first = start_judge("--workers", 1, "--max-long-runs", 2)
    blocker = submit(first, **SLOW)
    wait_until(lambda: status_of(first, blocker) == 2)
    token = submit(first, **SUM, additional_files=encoded(zipped(PARTS)))
    assert status_of(first, token) == 1
    first.kill()
    database.run(f"DELETE FROM jeru_queue WHERE token = '{blocker}'")
    second = start_judge()
    assert outcome(second, token)["stdout"] == "42\n"
    assert database.count("SELECT version FROM jeru_schema") == 2


def test_they_count_as_stored_and_are_read_only_when_asked_for(start_judge, database):
    daemon = start_judge()
    sent = encoded(zipped({"a": bytes(3_000_000)}, zipfile.ZIP_STORED))
    token = judge(daemon, additional_files=sent)["token"]
    assert database.count("SELECT size FROM jeru_results") > len(sent)
    path = "/submissions/batch?tokens=" + ",".join([token] * 20)
    shown = daemon.get(path + "&fields=time,enable_network").json["submissions"]
    assert shown == [{"time": "0.001", "enable_network": False}] * 20
    assert "ask for fewer" in daemon.get(path + "&fields=additional_files").json["error"]


@pytest.mark.parametrize("sent, words", [
    (5, "must be a string of base64"),
    ("a.zip!", "is not base64"),
    (encoded("plain text"), "is not a zip archive"),
    (encoded(zipped(PARTS)[:-30]), "zip"),
    (encoded(zipped({"a": "same"}, zipfile.ZIP_STORED).replace(b"same", b"lame")), "a"),
    (encoded(zipped({"../a": ""})), "../a"),
    (encoded(zipped({link("a"): "b"})), 'holds the link "a"'),
    (encoded(zipped({str(number): "" for number in range(1025)})), "1024"),
    (encoded(zipped({"a": bytes(MOST), "b": "1"})), str(MOST)),
], ids=range(9))
def test_a_bad_archive_is_refused_at_once(daemon, sent, words):
    response = create(daemon, additional_files=sent)
    assert response.status == 422 and words in response.json["additional_files"][0]


def test_a_batch_unpacks_only_so_much(start_daemon):
    daemon = start_daemon("--max-queue-bytes", "1MiB")
    entry = submission(additional_files=encoded(zipped({"a": bytes(MOST)})))
    *run, refused = daemon.post("/submissions/batch?wait=true",
                                json={"submissions": [entry] * 4}).json
    assert [each["stdout"] for each in run] == ["5"] * 3
    assert "send it in another" in refused["additional_files"][0]
