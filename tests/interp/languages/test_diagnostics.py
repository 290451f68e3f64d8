"""Errors name their place, their calls, and the likely cause."""
import base64

import pytest

from samples import starry


def place(entry):
    return entry["line"], entry["column"]


@pytest.mark.parametrize("language, source, where, hint", [
    ("jeru", '"é" prnit', (1, 5), "'print'"),
    ("jeru", "\ufeff[ 1 ] word total\n  totl", (2, 3), "'total'"),
    ("jeru", "late [ 1 ] word late", (1, 1), "not been reached"),
    ("jeru", "1 -5", (1, 3), "0 5 -"),
    ("jeru", "[1 +] exec", (1, 1), "white space"),
    ("jeru", '"a\\q"', (1, 3), "escapes"),
    ("stalch", "{} double := doubel ()", (1, 21), "'double'"),
    ("stalch", "1 n := n 2 :=", (1, 12), "put it last"),
    ("stackscript", "push 1 1\r  prnt 1", (2, 3), "'print'"),
    ("stackscript", "label again\njump agian", (2, 1), "'again'"),
    ("stare", "*=p(1) DUPE", (1, 8), "'DUP'"),
    ("stare", "*=5", (1, 3), "p(5)"),
])
def test_a_slip_gets_its_place_and_a_hint(daemon, language, source, where, hint):
    error = daemon.run(source, language=language)["error"]
    assert place(error) == where and hint in error["hint"]


@pytest.mark.parametrize("language, source, column, cause", [
    ("jeru", "“hi” print", 1, "curly quote"),
    ("jeru", '"hi” print', 4, "curly quote"),
    ("jeru", "2\u00a03 +", 2, "no-break space"),
    ("jeru", "[\u00a01 ] exec", 2, "no-break space"),
    ("jeru", "[ 1 ] word\u00a0one", 11, "no-break space"),
    ("jeru", "[ 1 ] word one\u00a0one", 15, "no-break space"),
    ("jeru", "5 3 – print", 5, "dash"),
    ("jeru", b"\x93hi\x94 print", 1, "code page"),
    ("jeru", b'"caf\xe9" print', 5, "code page"),
    ("jeru", '"привет"'.encode("cp1251"), 2, "code page"),
    ("stalch", "“hi” _", 1, "curly quote"),
    ("stalch", "‘ a comment", 1, "curly quote"),
    ("stalch", '"hi” _', 4, "curly quote"),
    ("stalch", b'"caf\xe9" _', 5, "code page"),
    ("stackscript", "push 1 “hi”", 8, "curly quote"),
    ("stackscript", "push 1\u00a05", 7, "no-break space"),
    ("stackscript", "label N\u00a05", 8, "no-break space"),
    ("stackscript", b'push 1 "caf\xe9"', 12, "code page"),
    ("starry", "   \u00a0  +.", 4, "no-break space"),
    ("starry", "      + ’", 9, "curly quote"),
    ("stare", "*=p(1)\u00a0;", 7, "no-break space"),
    ("stare", "=[1 2]\u00a0\n*=;", 7, "no-break space"),
])
def test_a_word_processors_changes_are_named(daemon, language, source, column, cause):
    if isinstance(source, bytes):
        source = {"base64": base64.b64encode(source).decode()}
    hint = daemon.run(source, language=language)["error"]["hint"]
    assert cause in hint and f"line 1, column {column} " in hint


@pytest.mark.parametrize("language, source, output", [
    ("jeru", '# “quoted” # "“a\u00a0b”" print', "“a\u00a0b”"),
    ("stalch", '"“a”"\u00a0-> \' it’s fine', "“a”"),
    ("stackscript", 'push 1 "“a\u00a0b”" ; it’s fine\nprint 1', "“a\u00a0b”"),
    ("starry", "it’s\u00a0fine" + starry("7 print"), "7"),
])
def test_the_same_characters_are_fine_in_strings_and_comments(daemon, language, source, output):
    result = daemon.run(source, language=language)
    assert (result["status"], result["output"]) == ("ok", output)


def test_a_jeru_string_may_hold_bytes_that_are_not_text(daemon):
    result = daemon.run({"base64": base64.b64encode(b'"a\xff \x80\xc3" print').decode()})
    assert base64.b64decode(result["output_base64"]) == b"a\xff \x80\xc3"


@pytest.mark.parametrize("language, source, where, calls", [
    ("jeru", "[ [ pop ] 1 if ] word inner\n[ inner ] word outer\n[ outer ] exec", (1, 5),
     [("inner", 2, 3), ("outer", 3, 3), ("exec", 3, 11)]),
    ("stalch", "{ drop } inner :=\n{ inner () } ()", (1, 3), [("inner", 2, 9), ("apply", 2, 14)]),
    ("stackscript", "call 2\ncall 3\ninv 1", (3, 1), [("call", 2, 1), ("call", 1, 1)]),
])
def test_the_trace_lists_the_calls_innermost_first(daemon, language, source, where, calls):
    error = daemon.run(source, language=language)["error"]
    assert place(error) == where
    assert [(call["name"], *place(call)) for call in error["trace"]] == calls


def test_an_error_in_an_included_file_names_it(daemon):
    error = daemon.run('\n"lib" inc', language="stalch", files={"lib": "\n\n drop"})["error"]
    assert (error["file"], place(error), place(error["trace"][0])) == ("lib", (3, 2), (2, 7))
    error = daemon.run("\ninclude lib", language="stackscript", files={"lib": "\n\ninv 1"})["error"]
    assert place(error) == (2, 1) and "'lib', line 3" in error["message"]
    assert daemon.run("load 1 a/../b", language="stackscript")["error"]["missing_file"] == "b"
