"""A class with a teacher, some students and a few problems."""
import signal

from .daemon import wait_until
from .grading import NEWER, SUM, pair, under, write_files

STUDENTS = ["Zoë Lee", "ann", "Bo"]
TEACHER = "Ms Diaz"
# Passes the sample of `add`, and no secret case.
GUESS = "3 print"
SLOWER_SUM = "1 pop " + SUM
ADD = ({"problem.yaml": "name: Add\n"} | pair("sample/1", "1 2\n", "3\n")
       | pair("secret/1", "20 22\n", "42\n"))
PARTS = ({"problem.yaml": NEWER + "name: Parts\ntype: scoring\n"}
         | pair("sample/1", "1 2\n", "3\n") | pair("secret/1", "2 1\n", "3\n")
         | pair("secret/2", "5 5\n", "10\n") | pair("secret/3", "6 6\n", "12\n"))


def token_of(name):
    return "token-of-sixteen-" + name.encode().hex()


class Classroom:
    """The files of a class, in a folder."""

    def __init__(self, folder, students=STUDENTS):
        self.problems = folder / "problems"
        write_files(self.problems, under("add", ADD) | under("parts", PARTS))
        for file, names in (("students", students), ("teachers", [TEACHER])):
            (folder / file).write_text("".join(f"{name} {token_of(name)}\n" for name in names))
        self.flags = ["--problems", self.problems, "--token-file", folder / "students",
                      "--admin-token-file", folder / "teachers"]

    def change(self, daemons, files):
        """Writes files under the problems, and has the daemons read them."""
        write_files(self.problems, files)
        for daemon in daemons:
            assert seat(daemon, TEACHER).get("/problems").status == 200
            wait_until(lambda: " loaded, " in daemon.log())
            loads = daemon.log().count(" loaded, ")
            daemon.process.send_signal(signal.SIGHUP)
            wait_until(lambda: daemon.log().count(" loaded, ") > loads)


def seat(daemon, name):
    return daemon.client(token=token_of(name))


def hand_in(client, problem="add", source=SUM, **fields):
    response = client.post(f"/problems/{problem}/attempts", json={"source": source} | fields)
    assert response.status == 201, response
    return response.json


def fetch(client, path, **query):
    response = client.get(path, query=query)
    assert response.status == 200, response
    return response.json


def rows_of(client):
    return {row["user"]: row for row in fetch(client, "/results")["rows"]}


def await_regrade(client, problem="add"):
    def progress():
        found = fetch(client, f"/problems/{problem}/regrade")
        return found["state"] == "done" and found
    return wait_until(progress, 60)


def regrade(client, problem="add"):
    assert client.post(f"/problems/{problem}/regrade").status == 202
    return await_regrade(client, problem)
