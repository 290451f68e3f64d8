"""Fails on an #include that points up or across: `layers.py [ROOT]`. See docs/architecture.md."""
import re
import sys
from pathlib import Path
from typing import Iterator, Optional

# From the top down. A part may include itself and the lines below it, but not its neighbours.
LAYERS = [
    ["cli", "server"],
    ["judge"],
    ["codec"],
    ["sandbox"],
    ["interp"],
    ["base"],
]
SERVER_LAYERS = [
    ["main.c", "routes"],
    ["server.c"],
    ["feature.h"],
    ["server.h"],
    ["grading"],
    ["http", "jobs", "store"],
    ["access"],
    ["runtime"],
]
INCLUDE = re.compile(r'^\s*#\s*include\s*["<]([^">]+)[">]', re.MULTILINE)


def depth(layers: list[list[str]], part: str) -> Optional[int]:
    return next((index for index, layer in enumerate(layers) if part in layer), None)


def points_down(layers: list[list[str]], source: str, target: str) -> bool:
    above, below = depth(layers, source), depth(layers, target)
    return above is not None and below is not None and (source == target or above < below)


def is_allowed(source: tuple[str, ...], target: tuple[str, ...]) -> bool:
    if source[0] != "server" or target[0] != "server":
        return points_down(LAYERS, source[0], target[0])
    if source[1] == target[1] == "routes":
        # Features share only the files that lie beside them.
        return len(target) == 3 or source[2] == target[2]
    return points_down(SERVER_LAYERS, source[1], target[1])


def faults(root: Path) -> Iterator[str]:
    for folder in (part for layer in LAYERS for part in layer):
        for path in sorted((root / folder).rglob("*.[ch]")):
            for name in INCLUDE.findall(path.read_text()):
                found = [base / name for base in (path.parent, root) if (base / name).is_file()]
                source = path.relative_to(root)
                if found and not is_allowed(source.parts,
                                            found[0].resolve().relative_to(root).parts):
                    yield f"{source}: may not include {name}"


if __name__ == "__main__":
    sys.exit("\n".join(faults(Path(sys.argv[1] if sys.argv[1:] else ".").resolve())) or 0)
