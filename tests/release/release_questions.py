"""Short ways to write a question. release_stage.py asks them."""
from typing import Any

from release_stage import Json


def get(path: str, **options: Any) -> Json:
    return {"request": f"GET {path}"} | options


def post(path: str, content: Any = "", **options: Any) -> Json:
    """Text is sent as it is, and anything else as JSON."""
    kind = "body" if isinstance(content, str) else "json"
    return {"request": f"POST {path}", kind: content} | options


def run(language: str, source: str, **fields: Any) -> Json:
    return post("/run", {"language": language, "source": source} | fields)


def command(*words: str, **options: Any) -> Json:
    return {"command": list(words), "unpromised": ["stderr"]} | options
