"""A package's own validators: their protocol, their limits and their confinement."""
import os
import signal
import socket
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from support import Daemon, wait_until
from support.daemon import BUILD, JERUD
from support.grading import (
    BISECTS, FOREVER, NEWER, pair, submit, verdicts, warnings, write_files)

CASES = pair("sample/1", "250\n", "answer\n") | pair("secret/1", "7\n", "")
# Does what the solver's output says, and tells in its message whether that worked.
OBEYS = r"""
#include <arpa/inet.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>
#define IS(name) if (!strcmp(verb, name))
int main(int argc, char **argv, char **environment) {
    char verb[99] = "", object[999] = "", text[99] = "";
    scanf("%s %s", verb, object);
    chdir(argv[3]);
    IS("link") { symlink(object, "judgemessage.txt"); link(object, "teammessage.txt"); return 43; }
    FILE *message = fopen("judgemessage.txt", "w"), *file;
    int worked = 0, number = atoi(object);
    IS("exit") return number;
    IS("score") return fputs(object, fopen("score.txt", "w")), 42;
    IS("share") return fputs(object, fopen("score_multiplier.txt", "w")), 42;
    IS("ramble") return fprintf(message, "%9999s", "the end"), 43;
    IS("loop") for (;;);
    IS("sleep") pause();
    IS("crash") abort();
    IS("print") for (;;) puts("flood");
    IS("fill") for (;;) fputs("flood", message);
    IS("litter") for (;; number++) sprintf(text, "%d", number), close(creat(text, 0600));
    IS("fork") for (int i = 0; i < 100; i++) if (!fork()) pause();
    IS("hoard") for (int i = 0; i < 100; i++) *(char *volatile)malloc(1 << 20) = 1;
    IS("describe") {
        for (int i = 1; i < 3; i++) fputs(fgets(text, 99, fopen(argv[i], "r")), message);
        for (int i = 4; i < argc; i++) fprintf(message, "[%s]", argv[i]);
        for (; *environment; environment++) fprintf(message, " %.4s", *environment);
        for (int i = 0; i < 99; i++) worked += fcntl(i, F_GETFD) >= 0;
        return fprintf(message, " root:%d open:%d", !getuid() || !getgid(), worked), 43;
    }
    IS("read") worked = (file = fopen(object, "r")) && fgets(text, 99, file);
    IS("write") worked = !!fopen(*object == '.' ? argv[2] : object, "a");
    IS("chmod") worked = !chmod(argv[2], 0);
    IS("signal") worked = !kill(number ? number : getppid(), 0);
    IS("tcp") {
        struct sockaddr_in to = {AF_INET, htons(number), {htonl(INADDR_LOOPBACK)}};
        worked = !connect(socket(AF_INET, SOCK_STREAM, 0), (void *)&to, sizeof to);
    }
    IS("unix") {
        struct sockaddr_un to = {AF_UNIX};
        strcpy(to.sun_path, object);
        worked = !connect(socket(AF_UNIX, SOCK_STREAM, 0), (void *)&to, sizeof to);
    }
    fprintf(message, "%s%s", worked ? "worked" : "refused", text);
    return 43;
}
"""
HIDES = """import sys
secret = int(open(sys.argv[1]).read())
for _, line in zip(range(10), sys.stdin):
    guess = int(line)
    print("=" if guess == secret else "<" if guess > secret else ">", flush=True)
    if guess == secret:
        exit(42)
open(sys.argv[3] + "teammessage.txt", "w").write("not found")
exit(43)
"""
TESTLIB = r"""
#include <cstdio>
int main(int, char **argv) {
    int code;
    std::fscanf(std::fopen(argv[2], "r"), "%d", &code);
    std::fputs("as told", stderr);
    return code;
}
"""
POLYGON = """<problem><judging><testset name="tests"><tests><test sample="true"/></tests>
<input-path-pattern>tests/%02d</input-path-pattern>
<answer-path-pattern>tests/%02d.a</answer-path-pattern></testset></judging>
<assets><checker><source path="check.cpp"/></checker></assets></problem>"""
LIMITS = "limits: {validation_time: 1, validation_memory: 64, validation_output: 1}\n"
OWN = CASES | {"output_validator/obey.c": OBEYS}
PACKAGES = {
    "obeys": pair("sample/1", "250\n", "answer\n") | pair("secret/1", "", "") | {
        "problem.yaml": NEWER + LIMITS, "output_validator/obey.c": OBEYS,
        "data/sample/test_group.yaml": "output_validator_args: [one word, two]"},
    "scored": OWN | {"problem.yaml": NEWER + "type: scoring"},
    "legacy": OWN | {"problem.yaml": "type: scoring\nvalidation: custom score"},
    "talks": CASES | {"problem.yaml": "validation: custom interactive",
                      "output_validators/v/hide.py": HIDES,
                      "data/sample/a.interaction": ">500\n<=\n"},
    "scripted": CASES | {
        "problem.yaml": NEWER + "type: interactive", "output_validator/hide": HIDES,
        "output_validator/build": "#!/bin/sh\nmv hide built && chmod +x run",
        "output_validator/run": '#!/bin/sh\npython3 built "$@"\nexit $?'},
    "polygon": {"problem.xml": POLYGON, "check.cpp": TESTLIB, "tests/01": "", "tests/01.a": ""},
    "broken": CASES | {"problem.yaml": NEWER, "output_validator/v.c": "int main( {"},
    "nosy": CASES | {"problem.yaml": NEWER, "output_validator/v.c": '#include "SECRET"'},
    "java": CASES | {"problem.yaml": NEWER, "output_validator/V.java": ""},
    "absent": CASES | {"problem.yaml": "validation: custom"},
}


@pytest.fixture(scope="module")
def open_folder():
    """Any user may read and write here, so only the confinement stands in the way."""
    with tempfile.TemporaryDirectory() as folder:
        os.chmod(folder, 0o777)
        Path(folder, "secret").write_text("int main() { return 42; }\n")
        Path(folder, "secret").chmod(0o666)
        yield Path(folder)


@pytest.fixture(scope="module")
def judge(tmp_path_factory, open_folder):
    folder = tmp_path_factory.mktemp("problems")
    for name, files in PACKAGES.items():
        write_files(folder / name, {path: text.replace("SECRET", str(open_folder / "secret"))
                                    for path, text in files.items()})
    with Daemon("--problems", folder, "--run-validators", env={"PRIVATE": "1"}) as daemon:
        wait_until(lambda: " loaded, " in daemon.log(), 120)
        yield daemon


def order(daemon, words, problem="obeys"):
    return submit(daemon, problem, f'"{words}" print')


def first_case(daemon, words):
    case = order(daemon, words)["cases"][0]
    return case["verdict"], case.get("message", "")


def test_it_gets_the_case_and_its_arguments_and_nothing_of_the_daemons(judge):
    answer = order(judge, "describe")
    assert answer["cases"][0]["message"] == (
        "250\nanswer\n[one word][two] PATH TMPD LC_A root:0 open:6")
    assert "message" not in answer["cases"][1]
    assert first_case(judge, "ramble")[1].split() == ["...", "the", "end"]


def test_only_42_and_43_are_verdicts(judge):
    assert [first_case(judge, f"exit {code}")[0] for code in (42, 43, 0, 1)] == [
        "accepted", "wrong_answer", "judge_error", "judge_error"]
    assert verdicts(submit(judge, "obeys", "pop")) == ["runtime_error"] * 2


def test_polygons_checkers_have_their_own_codes(judge):
    cases = [order(judge, code, "polygon")["cases"][0] for code in (0, 1, 2, 3, 42)]
    assert [case["verdict"] for case in cases] == [
        "accepted", "wrong_answer", "wrong_answer", "judge_error", "judge_error"]
    assert cases[1]["message"] == "as told"


def test_scores_come_from_the_feedback_folder(judge):
    def outcome(problem, words):
        answer = order(judge, words, problem)
        return answer["score"] if answer["verdict"] == "accepted" else answer["verdict"]
    assert [outcome("scored", words) for words in (
        "score 12.5", "share 0.25", "exit 42", "score 101", "share 2", "score 1x")] == [
        12.5, 25, 100, "judge_error", "judge_error", "judge_error"]
    assert [outcome("legacy", words) for words in ("score 400", "exit 42")] == [800, "judge_error"]
    assert outcome("obeys", "score 0") == 2


def test_one_that_loops_floods_or_crashes_is_a_judge_error(judge):
    causes = {"loop": "ran for more than 1 s", "sleep": "ran for more than 1 s",
              "crash": "signal 6", "print": "wrote more than 1 MiB", "fill": "",
              "litter": "wrote more than 1 MiB", "fork": "more than 64 processes",
              "hoard": "signal 11"}
    with ThreadPoolExecutor(len(causes)) as pool:
        outcomes = dict(zip(causes, pool.map(lambda verb: first_case(judge, verb), causes)))
    for verb, (verdict, message) in outcomes.items():
        assert verdict == "judge_error" and causes[verb] in message, verb
    wait_until(lambda: "judge_error in problem obeys" in judge.log())
    assert first_case(judge, "exit 42")[0] == "accepted"


def test_it_reaches_no_file_socket_or_process(judge, open_folder):
    secret, place = open_folder / "secret", open_folder / "socket"
    with socket.create_server(("127.0.0.1", 0)) as tcp, socket.socket(socket.AF_UNIX) as unix:
        unix.bind(str(place))
        unix.listen()
        place.chmod(0o777)
        for words in (f"read {secret}", f"write {secret}", f"write {open_folder}/new", "write .",
                      "chmod", "signal 0", f"tcp {tcp.getsockname()[1]}", f"unix {place}"):
            assert first_case(judge, words) == ("wrong_answer", "refused"), words
        for listener in tcp, unix:
            listener.setblocking(False)
            pytest.raises(BlockingIOError, listener.accept)
    assert first_case(judge, f"link {secret}") == ("wrong_answer", "")
    assert first_case(judge, "write mine") == ("wrong_answer", "worked")


def test_what_cannot_be_built_is_left_out_with_its_cause(judge):
    causes = {"broken": "v.c:1:11: error", "nosy": "Permission denied", "java": "not in C, C++",
              "absent": "source is not in the package"}
    for name, cause in causes.items():
        assert any(f"/{name}/" in line and cause in line for line in warnings(judge)), name
    assert len(judge.get("/problems").json) == len(PACKAGES) - len(causes)


@pytest.mark.parametrize("problem", ["talks", "scripted"])
def test_an_interactive_one_talks_with_the_solver(judge, problem):
    answer = submit(judge, problem, BISECTS)
    assert answer["verdict"] == "accepted"
    assert [remark["text"] for remark in answer["cases"][0]["dialogue"]] == [
        "500\n", "<\n", "250\n", "=\n"]
    for source, verdict, message in (
            ("read", "wrong_answer", "both waiting"), ("", "wrong_answer", "not found"),
            ("use std 1 say read pop pop", "runtime_error", ""),
            ('use std "x" say read', "judge_error", "ValueError")):
        case = submit(judge, problem, source)["cases"][0]
        assert case["verdict"] == verdict and message in case.get("message", ""), source


def test_a_problem_shows_the_dialogues_that_its_setter_wrote(judge):
    assert judge.get("/problems/talks").json["sample_dialogues"] == [
        [{"from": "solver", "text": "500\n"}, {"from": "interactor", "text": "=\n"}]]


def test_many_grades_share_the_few_validators_that_may_run(judge):
    jobs = [("obeys", '"exit 42" print'), ("talks", BISECTS)] * 12
    with ThreadPoolExecutor(len(jobs)) as pool:
        assert {answer["verdict"] for answer in pool.map(
            lambda job: submit(judge, *job), jobs)} == {"accepted"}


def test_a_reload_keeps_the_build_and_a_killed_daemon_leaves_nothing(start_daemon, tmp_path):
    write_files(tmp_path / "p", PACKAGES["talks"])
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor() as pool:
        os.chmod(folder, 0o777)
        daemon = start_daemon("--problems", tmp_path, "--run-validators", env={"TMPDIR": folder})
        wait_until(lambda: " loaded, " in daemon.log() and len(os.listdir(folder)) == 1)
        built = os.listdir(folder)
        daemon.process.send_signal(signal.SIGHUP)
        wait_until(lambda: daemon.log().count(" loaded, ") == 2)
        assert os.listdir(folder) == built
        pool.submit(submit, daemon, "p", FOREVER)
        wait_until(lambda: list(Path(folder).glob("*/case-*")))
        daemon.process.kill()
        daemon.process.wait()
        wait_until(lambda: not os.listdir(folder))


def test_without_the_flag_the_message_names_both_cures(serve):
    daemon = serve(p=PACKAGES["legacy"], q=PACKAGES["talks"])
    first, second = [line for line in warnings(daemon) if "left out" in line]
    assert "--run-validators" in first and "checker.jeru" in first and "interactor.jeru" in second


def test_the_flag_is_refused_where_there_is_no_confinement():
    done = subprocess.run(
        [BUILD / "tests/without_landlock", JERUD, "--listen=127.0.0.1:0", "--run-validators"],
        capture_output=True, text=True, timeout=30)
    assert done.returncode == 2 and "--run-validators is refused" in done.stderr
    assert "Landlock" in done.stderr
