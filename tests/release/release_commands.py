"""Questions for the command lines of jeru and jerud, and the files that they need."""
from typing import Any

from release_languages import COUNTED
from release_native import PROBLEMS, cases
from release_questions import command
from release_stage import Json

EXTENSIONS = {"jeru": "jeru", "stalch": "stalch", "stackscript": "stksc", "starry": "sta",
              "stare": "stare"}
PROGRAMS = {f"a.{EXTENSIONS[language]}": source for language, (source, _) in COUNTED.items()}
FILES = PROGRAMS | PROBLEMS | cases("cases", (2, 4), (3, 6), (0, 0)) | {
    "double.jeru": "read 2 * print", "square.jeru": "read copy * print",
    "script": '#!/usr/bin/env -S jeru --language stalch\n"lib" include _', "lib": "42",
}


def jeru(*words: str, **options: Any) -> Json:
    return command("jeru", *words, **options)


def report(*words: str) -> Json:
    return jeru("test", *words, format="report")


RUNS = [
    *(jeru(name) for name in PROGRAMS), *(jeru(name, "--json", format="json") for name in PROGRAMS),
    jeru("script"), jeru("double.jeru", stdin="21\n"), jeru("--", "double.jeru", stdin="1"),
    jeru("-", stdin="1 print"), jeru(stdin="2 print"), jeru("-l", "stalch", "-e", "1 _"),
    jeru("-e", '1 2.5 "a"', "--stack", unpromised=[]), jeru("-s", "-e", "1", unpromised=[]),
    jeru("--language", "stackscript", "--seed", "42", "--eval", "push 1 r\nprntnum 1"),
    jeru("-l", "stackscript", "--save-dir", "saved", "-e", "push 1 65\nsave 1 a"),
    {"file": "saved/a"},
    jeru("-e", "1 print pop pop"), jeru("-e", "["), jeru("--json", "-e", "pop", format="json"),
    jeru("a.jeru", "--steps", "12"), jeru("a.jeru", "--steps", "11"),
    jeru("--json", "--steps=1e3", "-e", "[ 1 ] while", format="json"),
    jeru("--output-bytes", "3", "-e", "[ 1 print ] while"),
    jeru("--memory-bytes", "512KiB", "-e", '"a" 1000000 *'),
    jeru("--time-ms", "20", "--steps", "1e10", "-e", "[ 1 ] while"),
    jeru("--json", "--stack-bytes", "4", "-e", "1 2 3", format="json"),
    jeru("none.jeru"), jeru("--no-such-flag"), jeru("-l", "no such", "-e", "1"),
    jeru("--steps", "many", "a.jeru"), jeru("-e"),
    jeru("--server", "http://@daemon@", "script"), jeru("--server", "http://@daemon@", "-e", "pop"),
    jeru("--server", "http://@daemon@", "--json", "double.jeru", stdin="4", format="json"),
    jeru("--server", "http://@closed@", "a.jeru"),
]

GRADES = [
    report("double.jeru", "cases"), report("square.jeru", "cases", "--junit", "report.xml"),
    {"file": "report.xml", "format": "xml"}, report("square.jeru", "cases", "--stop-on-failure"),
    report("double.jeru", "cases", "--steps", "2"), report("double.jeru", "problems/double"),
    report("double.jeru", "problems/square"), report("double.jeru", "none"),
    report("--server", "http://@daemon@", "square.jeru", "problems/square"),
]

USAGE = [
    *(command(program, "--help", format="flags") for program in ("jeru", "jerud")),
    *(command(*words, by_type=["stdout"])
      for words in (("jeru", "-h"), ("jeru", "--version"), ("jerud", "--version"))),
    command("jerud", "--no-such-flag"), command("jerud", "--workers", "many"),
    command("jerud", env={"JERUD_MAX_STEPS": "many"}), command("jerud", "--listen", "@daemon@"),
    command("jerud", "--token-file", "none"),
    command("jerud", "--health-check", "--listen", "@daemon@"),
    command("jerud", "--health-check", "--listen", "@closed@"),
]

QUESTIONS = RUNS + GRADES + USAGE
