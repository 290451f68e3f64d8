"""jeru tokens, jeru submit and jeru results."""
import csv
import io
import json
import stat
from urllib.parse import unquote

import pytest

from cli_support import jeru, outcome
from support.classroom import GUESS, TEACHER, Classroom, fetch, hand_in, seat, token_of
from support.grading import SUM

TWO = ["Zoë Lee", "Omar Haddad"]
LISTS = {
    "columns": "First name,Last name\r\nZoë,Lee\r\n\r\n Omar ,Haddad\r\n".encode("utf-8-sig"),
    "german": "sep=;\nKlasse 5b;;\nName;Vorname;Note\nLee;Zoë;1,5\nHaddad;Omar;2".encode("cp1252"),
    "utf-16": "Students\nID\tFull Name\n1\tZoë\u00a0Lee\n2\tOmar Haddad\n".encode("utf-16"),
    "no heading": "Zoe\u0308 Lee,zl@example.org\rOmar Haddad,oh@example.org\r".encode(),
    "whole and part": "Name,Surname\nZoë Lee,Lee\nOmar Haddad,Haddad\nTotal,\n".encode(),
    "listed twice": 'Name,ID\n"Zoë\nLee",1\nOmar Haddad,2\nZoë Lee,1\n'.encode()}


def make_tokens(folder, content, *arguments):
    (folder / "class.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
    return jeru("tokens", "class.csv", *arguments, cwd=folder)


def links_of(done):
    assert done.returncode == 0, done.stderr
    return {row["name"]: row["link"]
            for row in csv.DictReader(io.StringIO(done.stdout.decode("utf-8-sig")))}


@pytest.mark.parametrize("form", LISTS)
def test_a_list_is_read_as_spreadsheets_save_it(tmp_path, form):
    assert list(links_of(make_tokens(tmp_path, LISTS[form]))) == TWO


@pytest.mark.parametrize("content, cause", [
    ("Zoë,Lee\nOmar,Haddad\n", "put a heading above them"),
    ("ID,Section\n1,A\n", "put a heading above them"),
    ("Name\nAnn\nBo\nAnn\n", "lines 2 and 4 of class.csv both name Ann"),
    ('Name\n"Ann\nBo\n', "line 2 of class.csv opens a quotation"),
    ("Name\nAnn\nBo Li #2\n", "cannot hold the name Bo Li #2"),
    ("Name\n", "lists no student"), (b"PK\3\4", "save the sheet as CSV")])
def test_a_doubtful_list_is_refused_and_nothing_is_written(tmp_path, content, cause):
    done = make_tokens(tmp_path, content)
    assert (done.returncode, done.stdout) == (2, b"") and cause in done.stderr
    assert not (tmp_path / "tokens").exists()


@pytest.mark.parametrize("kept", ["", "# ours\nBo Li a-token/of+sixteen",
                                  "name;token\r\nBo Li;a-token/of+sixteen\r\n"])
def test_links_let_students_in_and_old_tokens_stay(tmp_path, start_daemon, kept):
    if kept:
        (tmp_path / "tokens").write_bytes(kept.encode())
    long_address = "a-rather-long-address-1@students.example.org"
    first = links_of(make_tokens(tmp_path, "Name\nBo Li\nLee, Zoë\n", "--server", "class.example/"))
    more = f'Name,Email\n"Lee, Zoë",\nBo Li,\nAnn,{long_address}\nAnn,b@example.org\n'
    links = links_of(make_tokens(tmp_path, more, "--server", "http://class.example"))
    assert first.items() < links.items() and f"Ann ({long_address})" in links
    assert (tmp_path / "tokens").read_bytes().startswith(kept.encode())
    assert kept or stat.S_IMODE((tmp_path / "tokens").stat().st_mode) == 0o600
    daemon = start_daemon("--token-file", tmp_path / "tokens")
    for name, link in links.items():
        token = unquote(link.removeprefix("http://class.example/#token="))
        assert fetch(daemon.client(token=token), "/me")["user"] == name
    assert list(links_of(make_tokens(tmp_path, "Name,Email\nAnn,b@example.org\n"))) == [
        "Ann (b@example.org)"]
    newcomer = make_tokens(tmp_path, "Name,ID\nBo Li,1\nBo Li,2\n")
    assert newcomer.returncode == 2 and "has a token for one Bo Li" in newcomer.stderr


def test_submit_and_results(tmp_path, start_daemon):
    daemon = start_daemon(*Classroom(tmp_path).flags)

    def as_user(name, *arguments, **options):
        return jeru(*arguments, env={"JERU_SERVER": daemon.url, "JERU_TOKEN": token_of(name)},
                    cwd=tmp_path, **options)

    (tmp_path / "guess.jeru").write_text("4 print")
    assert outcome(as_user("ann", "submit", "guess.jeru", "add")) == (1, (
        "handed in as attempt 1 of ann\nsample/1: wrong_answer\n"
        "  the output differs at line 1, column 1\n  expected: 3\n  actual:   4\n"
        "wrong_answer: 0 of 2 passed, score 0 of 2, 4 steps\n").encode(), "")
    done = as_user("Zoë Lee", "submit", "-", "add", "--json", stdin=SUM.encode())
    assert (done.returncode, json.loads(done.stdout)["source"]) == (0, SUM)
    (tmp_path / "main.stalch").write_text('"lib.stalch" inc')
    (tmp_path / "lib.stalch").write_text("3 prnt")
    attempt = json.loads(as_user("Bo", "submit", "main.stalch", "add", "--json").stdout)
    assert (attempt["files"], attempt["passed"]) == ({"lib.stalch": "3 prnt"}, 1)
    missing = as_user("Bo", "submit", "guess.jeru", "ad")
    assert (missing.returncode, missing.stdout) == (2, b"") and "404" in missing.stderr

    hand_in(seat(daemon, "ann"), "parts", GUESS)
    assert as_user(TEACHER, "results").stdout.decode().splitlines() == [
        "user     solved  score  add  parts",
        "ann      0       33.33  0    33.33",
        "Bo       0       1      1    -",
        "Zoë Lee  1       2      2    -"]
    assert as_user("Bo", "results", "--csv").stdout == seat(daemon, "Bo").get(
        "/results", headers={"Accept": "text/csv"}).body
    assert json.loads(as_user("Bo", "results", "--json").stdout) == fetch(
        seat(daemon, "Bo"), "/results")
