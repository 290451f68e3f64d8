"""Recordings: a JSON line for each scene, then one for each of its questions with the promise.

A recording holds its own questions and files, so changing the scenes cannot weaken an old one."""
import json
from pathlib import Path
from typing import NamedTuple

from release_compare import breaks
from release_stage import Json, play

FOLDER = Path(__file__).resolve().parent / "recordings"


class Take(NamedTuple):
    scene: Json
    exchanges: list[Json]


def save(path: Path, takes: list[Take]) -> None:
    lines = [line for take in takes for line in [take.scene, *take.exchanges]]
    path.write_text("".join(json.dumps(line, separators=(",", ":")) + "\n" for line in lines))


def load(path: Path) -> list[Take]:
    takes: list[Take] = []
    for line in map(json.loads, path.read_text().splitlines()):
        if "scene" in line:
            takes.append(Take(line, []))
        else:
            takes[-1].exchanges.append(line)
    return takes


def replay(take: Take) -> list[str]:
    """Each broken promise, under the question that shows it."""
    answers = list(play(take.scene, [exchange["ask"] for exchange in take.exchanges]))
    return [f"{json.dumps(exchange['ask']):.300}\n    {broken}"
            for exchange, answer in zip(take.exchanges, answers)
            for broken in breaks(exchange["promise"], answer)]
