"""Clients of live runs: the `websockets` package, and bare frames for what it will not send."""
import asyncio
import base64
import json
import struct

import websockets

from .client import TIMEOUT

HANDSHAKE = {"Connection": "Upgrade", "Upgrade": "websocket", "Sec-WebSocket-Version": "13",
             "Sec-WebSocket-Key": base64.b64encode(bytes(range(16))).decode()}
TEXT, CLOSE, PING, PONG = 1, 8, 9, 10


class LiveClient:
    """A WebSocket of the `websockets` package, without its `await`. Use it in a `with`."""

    def __init__(self, client, path="/run/live", **options):
        async def connect():
            return await websockets.connect(
                "ws" + client.url.removeprefix("http") + path, extra_headers=client.headers,
                local_addr=client.source and (client.source, 0), open_timeout=TIMEOUT,
                max_size=None, ping_interval=None, **options)

        self._loop = asyncio.new_event_loop()
        try:
            self.socket = self._wait(connect())
        except BaseException:
            self._loop.close()
            raise

    def _wait(self, work):
        return self._loop.run_until_complete(asyncio.wait_for(work, TIMEOUT))

    def send(self, *messages):
        """A dict goes as JSON. What comes too late for the run is dropped."""
        for message in messages:
            try:
                self._wait(self.socket.send(
                    json.dumps(message) if isinstance(message, dict) else message))
            except websockets.ConnectionClosed:
                break
        return self

    def receive(self):
        """The next message, or None once the socket has closed."""
        try:
            return json.loads(self._wait(self.socket.recv()))
        except websockets.ConnectionClosed:
            return None

    def rest(self):
        return list(iter(self.receive, None))

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self._wait(self.socket.close())
        self._loop.close()


def typed(data):
    """The message for some input, as text or as bytes."""
    if isinstance(data, str):
        return {"type": "input", "text": data}
    return {"type": "input", "base64": base64.b64encode(data).decode()}


def as_one_answer(messages):
    """The answer of /run that the messages of a live run amount to."""
    text, exact = "", b""
    for message in messages:
        if message["type"] == "clear":
            text, exact = "", b""
        elif message["type"] == "output":
            text += message["text"]
            exact += base64.b64decode(message.get("base64", "")) or message["text"].encode()
    answer = messages[-1] | {"output": text}
    assert answer.pop("type") == "result", answer
    if text.encode() != exact:
        answer["output_base64"] = base64.b64encode(exact).decode()
    return answer


def frame(payload, opcode=TEXT, *, first_bits=0x80, length=None):
    """A client's frame, under a mask of zeros."""
    payload = json.dumps(payload).encode() if isinstance(payload, dict) else payload
    length = len(payload) if length is None else length
    size = (bytes([0x80 | length]) if length < 126 else
            struct.pack(">BH", 0xFE, length) if length < 1 << 16 else
            struct.pack(">BQ", 0xFF, length))
    return bytes([first_bits | opcode]) + size + bytes(4) + payload


def open_bare(client, *frames, path="/run/live"):
    """A RawConnection that has sent the handshake and the frames, and read nothing."""
    connection = client.connect()
    headers = "".join(f"{name}: {value}\r\n"
                      for name, value in (connection.headers | HANDSHAKE).items())
    return connection.send(f"GET {path} HTTP/1.1\r\n{headers}\r\n".encode() + b"".join(frames))


def read_frames(connection):
    """Yields the server's messages as dicts, a pong as bytes, and last the close code."""
    with connection.socket.makefile("rb") as stream:
        assert stream.readline().startswith(b"HTTP/1.1 101")
        while stream.readline() != b"\r\n":
            continue
        while True:
            first, size = stream.read(2)
            if size >= 126:
                size = int.from_bytes(stream.read(2 if size == 126 else 8), "big")
            payload = stream.read(size)
            if first == 0x80 | CLOSE:
                yield int.from_bytes(payload[:2], "big")
                return
            if first != 0x80 | PING:
                yield payload if first == 0x80 | PONG else json.loads(payload)
