"""Puts a scene's questions to the programs in build/, for recording and replaying alike.

A scene is a daemon's `flags` and `env`, the `files` in its folder, and questions in order. In any
of them, @NAME@ stands for a value that is known only now, or that an earlier question kept."""
import contextlib
import hmac
import http.server
import json
import re
import socket
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from release_formats import READERS
from support import BUILD, ENDLESS, JERUD, Daemon, wait_until
from support.processes import wait_for_load

Json = dict[str, Any]

TIMEOUT = 60
PROGRAMS = {"jeru": BUILD / "jeru", "jerud": JERUD}
HEADERS = ["Retry-After", "WWW-Authenticate", "Access-Control-Allow-Origin"]
LIST_HEADERS = ["Allow", "Access-Control-Allow-Methods", "Access-Control-Allow-Headers",
                "Access-Control-Expose-Headers"]


class CallbackHandler(http.server.BaseHTTPRequestHandler):
    server: "CallbackServer"

    def do_PUT(self) -> None:
        body = self.rfile.read(int(self.headers["Content-Length"]))
        self.server.received.append((self.path, self.headers.get("X-Jeru-Signature", ""), body))
        self.send_response_only(204)
        self.end_headers()


class CallbackServer(http.server.HTTPServer):
    timeout = TIMEOUT

    def __init__(self) -> None:
        super().__init__(("127.0.0.1", 0), CallbackHandler)
        self.received: list[tuple[str, str, bytes]] = []


class Stage:
    def __init__(self, scene: Json, stack: contextlib.ExitStack) -> None:
        self.stack = stack
        self.folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        for name, text in scene["files"].items():
            (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
            (self.folder / name).write_text(text, encoding="utf-8")
        self.callbacks = stack.enter_context(CallbackServer())
        # Bound and not listening: it refuses connections, and nobody else can take the port.
        closed = stack.enter_context(socket.socket())
        closed.bind(("127.0.0.1", 0))
        self.values = {"folder": str(self.folder),
                       "callbacks": f"127.0.0.1:{self.callbacks.server_port}",
                       "closed": f"127.0.0.1:{closed.getsockname()[1]}"}
        self.daemon = stack.enter_context(
            Daemon(*self.fill(scene["flags"]), env=self.fill(scene["env"]), cwd=self.folder))
        self.values["daemon"] = f"127.0.0.1:{self.daemon.port}"

    def fill(self, value: Any) -> Any:
        text = json.dumps(value)
        for name, known in self.values.items():
            text = text.replace(f"@{name}@", known)
        return json.loads(text)

    def ask(self, question: Json) -> Json:
        kinds = {"request": self.request, "command": self.command, "file": self.file,
                 "callback": self.callback, "occupy": self.occupy, "drain": self.drain}
        (kind,) = kinds.keys() & question.keys()
        return kinds[kind](self.fill(question))

    def request(self, question: Json) -> Json:
        method, path = question["request"].split()
        response = self.daemon.request(method, path, question.get("body"),
                                       json=question.get("json"), headers=question.get("headers"))
        text = response.body.decode(errors="replace")
        for name, pattern in question.get("keep", {}).items():
            if found := re.search(pattern, text):
                self.values[name] = found[1]
        headers = {name: response.headers[name] for name in HEADERS + question.get("show", [])
                   if name in response.headers}
        headers |= {name: re.split(r",\s*", response.headers[name]) for name in LIST_HEADERS
                    if name in response.headers}
        media_type = response.headers.get("Content-Type", "").split(";")[0]
        usual = "json" if text and media_type.endswith("json") else "text"
        return {"status": response.status, "type": media_type, "headers": headers,
                "body": read(question.get("format", usual), text)}

    def command(self, question: Json) -> Json:
        program, *arguments = question["command"]
        env = {"JERUD_LISTEN": "127.0.0.1:0", "XDG_STATE_HOME": str(self.folder)}
        done = subprocess.run(
            [PROGRAMS[program], *arguments], input=question.get("stdin", "").encode(),
            env=env | question.get("env", {}), cwd=self.folder, capture_output=True,
            timeout=TIMEOUT)
        stdout = done.stdout.decode(errors="backslashreplace")
        return {"exit": done.returncode, "stdout": read(question.get("format", "text"), stdout),
                "stderr": done.stderr.decode(errors="backslashreplace")}

    def file(self, question: Json) -> Json:
        path = self.folder / question["file"]
        if not path.exists():
            return {}
        text = path.read_bytes().decode(errors="backslashreplace")
        return {"content": read(question.get("format", "text"), text)}

    def callback(self, question: Json) -> Json:
        self.callbacks.handle_request()
        if not self.callbacks.received:
            return {}
        path, signature, body = self.callbacks.received.pop()
        parts = dict(re.findall(r"(\w+)=(\w+)", signature))
        signed = f"{parts.get('t')}.".encode() + body
        wanted = hmac.new(question["callback"].encode(), signed, "sha256").hexdigest()
        return {"path": path, "is_signed": parts.get("sha256") == wanted, "body": json.loads(body)}

    def occupy(self, question: Json) -> Json:
        """Keeps the only worker busy, with this many requests behind it."""
        for waiting in range(question["occupy"] + 1):
            self.stack.enter_context(self.daemon.begin_run(**ENDLESS))
            wait_for_load(self.daemon, 1, waiting)
        return {}

    def drain(self, _: Json) -> Json:
        self.daemon.process.terminate()
        wait_until(lambda: self.daemon.get("/readyz").status != 200)
        return {}


def read(format_name: str, text: str) -> Any:
    """Text that is not in the format stays text, for the comparison to show."""
    try:
        return READERS[format_name](text)
    except (ValueError, SyntaxError):
        return text


def play(scene: Json, questions: list[Json]) -> Iterator[Json]:
    with contextlib.ExitStack() as stack:
        stage = Stage(scene, stack)
        for question in questions:
            yield stage.ask(question)
