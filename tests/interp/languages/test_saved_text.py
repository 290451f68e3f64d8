"""Programs and input as editors save them, in every language."""
import pytest

from samples import EXTENSIONS, LANGUAGES, starry
from support import ROOT

EXAMPLES = [pytest.param(language, path, id=f"{language}/{path.stem}") for language in LANGUAGES
            for path in sorted((ROOT / "examples" / language).glob(f"*.{EXTENSIONS[language]}"))]


@pytest.mark.parametrize("language, path", EXAMPLES)
def test_cr_line_ends_and_a_marked_input_change_nothing(daemon, language, path):
    given = path.with_suffix(".in")
    stdin = "\ufeff" + (given.read_text() if given.exists() else "")
    result = daemon.run(path.read_text().replace("\n", "\r"), language=language, stdin=stdin)
    assert (result["status"], result["output"]) == ("ok", path.with_suffix(".out").read_text())


@pytest.mark.parametrize("language, source", [
    ("jeru", "read read + print"), ("stalch", "read int read int + ->"),
    ("starry", starry("read read add print")),
])
def test_a_mark_before_a_number_is_skipped(daemon, language, source):
    assert daemon.run(source, language=language, stdin="\ufeff12\n-3\n")["output"] == "9"


@pytest.mark.parametrize("language, source", [
    ("jeru", "#!/usr/bin/env jeru\r1\rnope"), ("stalch", "' note\r1\r+"), ("stare", "=[1]\r\r?"),
])
def test_an_error_counts_cr_as_a_line_end(daemon, language, source):
    assert daemon.run(source, language=language)["error"]["line"] == 3


@pytest.mark.parametrize("language, source", [
    ("jeru", "readline"), ("stalch", "read"), ("stackscript", "input 1"), ("starry", ","),
])
def test_input_lines_that_end_in_cr_earn_a_warning(daemon, language, source):
    assert "CR alone" in daemon.run(source, language=language, stdin="1\r2\r")["warning"]
    assert "warning" not in daemon.run(source, language=language, stdin="1\r\n2\r\n")


def test_a_dash_in_a_stalch_name_is_named(daemon):
    result = daemon.run("7 2 – _", language="stalch")
    assert result["status"] == "ok"
    assert "line 1, column 5 is a typographic dash" in result["warning"]


@pytest.mark.parametrize("source, is_noted", [
    ("read read", True), ("read readline", True), ("read", False), ("read eof", False),
])
def test_a_read_past_the_end_is_noted(daemon, source, is_noted):
    assert daemon.run(source, stdin="5\n").get("read_past_end", False) == is_noted
