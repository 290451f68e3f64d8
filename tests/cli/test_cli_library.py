"""What the command line shows of the standard library's values, and of odd runs."""
import pytest

from cli_support import Terminal, jeru


def test_the_stack_shows_lists_and_dicts(either):
    source = 'use std { } dict { 1 { 2.5 "a" } } dict copy "a" 1 put { } copy copy push'
    assert either("--stack", "-e", source).stderr == (
        'stack: [{ }, { : }, { 1 { 2.5 "a" } }, { "a": 1 }, { ... }]\n')


def test_the_prompt_takes_the_library_and_its_brackets():
    with Terminal() as terminal:
        terminal.expect_prompt()
        assert terminal.enter("use std") == "[]\n"
        assert terminal.enter("{ 1", "  ... ") == ""
        assert terminal.enter("2 }") == "[{ 1 2 }]\n"
        assert terminal.enter("(", "  ... ") == ""
        assert terminal.enter("xs ) xs sum") == "[3]\n"
        shown = terminal.enter("pop { 0 1000 range 5 }")
        assert shown.startswith("[{ { 0 1 2 ") and shown.endswith(" more } ... 1 more }]\n")
        assert len(shown) < 500


@pytest.mark.parametrize("is_remote", [False, True])
def test_only_a_terminal_is_told_of_a_read_past_the_end(daemon, is_remote):
    arguments = ["--server", daemon.url] * is_remote + ["-e", "read read + print"]
    with Terminal(*arguments, wrapper=["sh", "-c", 'exec "$@" </dev/null', "sh"]) as terminal:
        assert terminal.finish() == (0, "note: the program read past the end of its input\n")
    assert jeru(*arguments).stderr == ""
