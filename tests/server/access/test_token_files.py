"""Token files as people type them and spreadsheets save them."""
import signal
import subprocess

import pytest

from support import wait_until
from support.daemon import JERUD

ANN, ZOE = "ann-0123456789abcdef", "zoe-0123456789abcdef"


@pytest.fixture
def save(tmp_path):
    def write(content):
        path = tmp_path / "tokens"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path
    return write


def name_of(daemon, token):
    """Whose token it is by the log, or None."""
    response = daemon.client(token=token).post("/run", "1")
    if response.status == 401:
        return None
    request = response.headers["X-Request-Id"]
    lines = wait_until(lambda: [r for r in daemon.log_records() if r.get("request_id") == request])
    return lines[0]["client"].removeprefix("token:")


def warnings(daemon):
    return [record["message"] for record in daemon.log_records() if record["level"] == "warning"]


@pytest.mark.parametrize("content, second", [
    (f"name token\nann {ANN}\nZoë Lee {ZOE}\n", "Zoë Lee"),
    (f"Student Token\rann {ANN}\rZoë  Lee\t{ZOE} # late\r", "Zoë Lee"),
    (f"ann\u00a0{ANN}\u00a0\n\ufeff李 小龙\u3000{ZOE}", "李 小龙"),
    (f"ann,{ANN}\r\nZoë Lee,{ZOE}\r\n,\r\n", "Zoë Lee"),
    (f"\ufeffFull name;API token;\nann;{ANN};\nZoë Lee; {ZOE};\n", "Zoë Lee"),
    (f'"Name","Token"\n"ann","{ANN}"\n"Lee, Zoë","{ZOE}"\n', "Lee, Zoë"),
    (f"ann, {ANN}\nZoë \\\"Lee, {ZOE}\n", 'Zoë \\"Lee'),
    (f"Name\tToken\r\nann\t{ANN}\r\nZoë Lee\t{ZOE}\r\n".encode("utf-16"), "Zoë Lee"),
])
def test_a_saved_file_gives_the_same_clients(start_daemon, save, content, second):
    daemon = start_daemon("--token-file", save(content))
    assert [name_of(daemon, token) for token in (ANN, ZOE, "token", "Token")] == [
        "ann", second, None, None]
    assert warnings(daemon) == []


def test_columns_of_full_names_need_no_heading(start_daemon, save):
    daemon = start_daemon("--token-file", save(f"Ann Wu,{ANN}\nZoe Lee,{ZOE}\n"))
    assert [name_of(daemon, token) for token in (ANN, ZOE)] == ["Ann Wu", "Zoe Lee"]


@pytest.mark.parametrize("token, warning", [
    ("secret", "under 16 characters"), (f"Lee,{ZOE}", "comma"), (f'"{ZOE}"', "quotes")])
def test_a_doubtful_token_works_as_written_with_a_warning(start_daemon, save, token, warning):
    daemon = start_daemon("--token-file", save(f"ann #{ANN},1;\nzoe {token}\n"))
    assert [name_of(daemon, each) for each in (f"#{ANN},1;", token)] == ["ann", "zoe"]
    daemon.process.send_signal(signal.SIGHUP)
    wait_until(lambda: len(warnings(daemon)) == 2)
    assert all("line 2" in each and warning in each for each in warnings(daemon))
    assert token not in daemon.log()


@pytest.mark.parametrize("content, words", [
    (f"# é\nZoë {ZOE}".encode("cp1252"), ["line 2", "not UTF-8 at column 3"]),
    (f"ann {ANN}\u200b", ["U+200B at column 25"]),
    (f"a\x1b[2Jnn {ANN}", ["U+001B at column 2"]),
    (f"ann\u202e {ANN}", ["U+202E at column 4"]),
    (f"ann {ANN.replace('-', '–')}", ["U+2013 as character 4 of its token"]),
    (f"Class of 2026\nann {ANN}", ["line 1", "start a title or a note with #"]),
    (f"ann {ANN} until June", ["start a title or a note with #"]),
    (f"ann,{ANN},ann.with.a.long.name@example.org", ["more than the two columns"]),
    (f'"ann","{ANN}","group one"\nzoe,{ZOE}', ["line 1", "more than the two columns"]),
    (f"Class list\nann,{ANN}", ["line 1", "start a title or a note with #"]),
    (f"token,name\n{ANN},ann", ["puts the token first"]),
    (f"ann,{ANN}\nzoe,", ["line 2", "is not NAME,TOKEN"]),
    ("name token\n", ["holds no token"]),
    (f"{'é' * 65} {ANN}", ["over 128 bytes"]),
    (f"ann {ANN}".encode("utf-16-le"), ["UTF-16 with no byte-order mark"]),
])
def test_what_cannot_be_read_is_named_and_never_quoted(save, content, words):
    done = subprocess.run([JERUD, "--listen=127.0.0.1:0", "--token-file", save(content)],
                          capture_output=True, text=True, timeout=30)
    assert done.returncode == 2 and "0123456789" not in done.stderr
    assert [word for word in words if word not in done.stderr] == []
