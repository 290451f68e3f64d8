"""Input and output as the program runs, through pipes and on a terminal, and signals."""
import fcntl
import os
import signal
import subprocess
import termios
import time
from pathlib import Path

import pytest

from cli_support import (ENDLESS, PATIENCE, Terminal, children_of, command, jeru, outcome,
                         read_some, start)
from support import wait_until

GREETER = ["-e", '"Name? " print "Hello, " readline + print']
CLEARER = ["-l", "stackscript", "-e", "push 1 5\nprntnum 1\ninput 2\nclrscr\nprntnum 2"]


def are_gone(pids):
    return not any(os.path.exists(f"/proc/{pid}") for pid in pids)


def test_a_prompt_appears_before_its_read_and_the_wait_is_free():
    with Terminal("--time-ms", 500, *GREETER) as terminal:
        terminal.expect("Name? ")
        time.sleep(3)  # past the limit and the worker's grace
        terminal.type("Ada\r")
        assert terminal.finish() == (0, "Ada\nHello, Ada\n")


def test_a_conversation_works_through_pipes():
    with start(*GREETER) as process:
        assert read_some(process.stdout) == b"Name? "
        process.stdin.write(b"Ada\n")
        assert process.wait(PATIENCE) == 0
        assert process.stdout.read() == b"Hello, Ada"


def test_a_program_that_reads_nothing_leaves_its_input_alone(daemon):
    for flags in ([], ["--server", daemon.url]):
        with start(*flags, "-e", "5 print") as process:
            assert (process.wait(PATIENCE), process.stdout.read()) == (0, b"5")
        with Terminal(*flags, "-e", "5 print") as terminal:
            assert terminal.finish() == (0, "5\n")


@pytest.mark.parametrize("arguments, sign", [(ENDLESS, "started"), (GREETER, "Name? ")])
def test_ctrl_c_ends_the_run_and_its_worker(arguments, sign):
    with Terminal(*arguments) as terminal:
        terminal.expect(sign)
        children = children_of(terminal.process)
        terminal.type("\x03")
        assert terminal.finish()[0] == -signal.SIGINT
        assert len(children) == 2 and are_gone(children)


def test_sigterm_ends_the_run_and_its_worker():
    with start(*ENDLESS) as process:
        read_some(process.stdout)
        children = children_of(process)
        process.terminate()
        assert process.wait(PATIENCE) == -signal.SIGTERM
        assert len(children) == 2 and are_gone(children)


def test_a_closed_pipe_ends_the_run_in_silence():
    with start("--steps", "1e15", "--output-bytes", "1e15", "-e", "[ 1 print ] while") as process:
        assert read_some(process.stdout).startswith(b"1")
        children = children_of(process)
        process.stdout.close()
        assert (process.wait(PATIENCE), process.stderr.read()) == (-signal.SIGPIPE, b"")
        assert len(children) == 2 and are_gone(children)


def test_output_that_cannot_be_written_ends_the_run():
    with open("/dev/full", "wb") as full:
        done = jeru(*ENDLESS, stdout=full)
    assert done.returncode == 2
    assert done.stderr == "jeru: cannot write to standard output: No space left on device\n"


def test_closed_standard_input_is_empty():
    assert jeru("-e", "eof print", preexec_fn=lambda: os.close(0)).stdout == b"1"


def test_clrscr_clears_a_terminal():
    with Terminal(*CLEARER) as terminal:
        terminal.expect("5")
        terminal.type("7\r")
        assert terminal.finish() == (0, "7\n\x1b[H\x1b[2J7\n")


def test_held_output_is_let_go_for_a_pipe_that_waits_for_it():
    with start(*CLEARER) as process:
        assert read_some(process.stdout) == b"5"
        assert process.communicate(b"7\n", PATIENCE) == (b"7", b"")


@pytest.mark.parametrize("env, has_colour", [
    ({"NO_COLOR": ""}, True), ({"NO_COLOR": "1"}, False), ({"NO_COLOR": "", "TERM": "dumb"}, False),
])
def test_colour_is_for_terminals_that_want_it(env, has_colour):
    with Terminal("-e", "oops", env=env) as terminal:
        code, shown = terminal.finish()
    assert code == 1 and "unknown word" in shown and ("\x1b[" in shown) == has_colour


def test_an_error_starts_its_own_line_and_fits_the_terminal():
    with Terminal("-e", "5 print " + "1 " * 99 + "oops" + " 1" * 99, columns=50) as terminal:
        output, heading, line, caret = terminal.finish()[1].splitlines()[:4]
    assert (output, heading) == ("5", "<eval>:1:207: unknown word 'oops'")
    assert len(line) <= 50 and line.index("oops") == caret.index("^")


@pytest.mark.parametrize("codec", ["utf-16-le", "utf-16-be", "utf-32-le"])
def test_wide_input_with_a_mark_reads_as_the_clean_file(either, codec):
    saved = ("\ufeff12\r\n-3\r\n" + "語😀" * 7000).encode(codec)
    done = either("-e", "read read + print pop read print", stdin=saved)
    assert outcome(done) == (0, ("9" + "語😀" * 7000).encode(), "")


def test_wide_input_flows_however_it_is_cut():
    with start("-e", "readline print readline print") as process:
        for line in "\ufeff😀é\n", "😀\n":
            for byte in line.encode("utf-16-le"):
                process.stdin.write(bytes([byte]))
                wait_until(lambda: not any(fcntl.ioctl(process.stdin, termios.FIONREAD, bytes(4))))
            assert read_some(process.stdout).decode() == line.strip("\ufeff\n")


def test_ctrl_z_pauses_the_worker_and_its_clock():
    def states(pids):
        return {Path(f"/proc/{pid}/stat").read_text().rsplit(") ")[1][0] for pid in pids}

    # The kernel stops only a process group that has a parent outside it in the same session.
    with subprocess.Popen(command([*ENDLESS, "--time-ms", 1000]), process_group=0, bufsize=0,
                          stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        try:
            read_some(process.stdout)
            for pause in 1.1, 0:
                process.send_signal(signal.SIGTSTP)
                wait_until(lambda: states([process.pid]) == {"T"})
                wait_until(lambda: states(children_of(process)) == {"S", "T"})
                time.sleep(pause)
                process.send_signal(signal.SIGCONT)
                wait_until(lambda: "R" in states(children_of(process)))
            assert process.wait(PATIENCE) == 1 and b"killed" not in process.stderr.read()
        finally:
            process.kill()
