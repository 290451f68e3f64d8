"""The interpreters, against gforth, LuaJIT and Lua, and against each other.

With JERU_OTHER_BUILD naming another build's folder, it runs the programs without the library too.
"""
import os
import subprocess
import time
from collections import defaultdict
from contextlib import ExitStack
from pathlib import Path
from statistics import geometric_mean, median

from target import ROOT, ROUNDS, Target, print_table, running_daemon, spread

PROGRAMS = Path(__file__).with_name("programs")
# The others are in different styles, to check that the optimiser's gains are general.
HEADLINE = ("collatz", "fib", "logistic", "strings", "sum")
LIBRARY_HEADLINE = ("distance", "maze", "orbits", "quicksort", "sieve", "tally", "trees")
MILLIONS = {"list": "{ } ( c ) 0 1000000 [ c swaptop push ] for",
            "dict": "dict ( c ) 0 1000000 [ c swaptop 1 put ] for"}
PEERS = {
    "gforth-fast": (["gforth-fast"], ".fs"),
    "luajit -joff": (["luajit", "-joff"], ".lua"),
    "lua5.4": (["lua5.4"], ".lua"),
    "luajit": (["luajit"], ".lua"),
}
RIVALS = ("gforth-fast", "luajit -joff")
OTHERS = {"stalch": "*.stalch", "stackscript": "*.stksc", "starry": "sum.sta", "stare": "*.stare"}

Seconds = dict[tuple[Path, str], list[float]]


def check_output(path: Path, output: str) -> None:
    if output != path.with_suffix(".out").read_text():
        raise SystemExit(f"{path} printed {output!r}")


def input_of(path: Path) -> str:
    return path.with_suffix(".in").read_text() if path.with_suffix(".in").exists() else ""


def time_ours(target: Target, path: Path) -> tuple[float, int]:
    """Seconds for the whole request, and steps."""
    start = time.perf_counter()
    result = target.run(language=path.parent.name.removesuffix("-std"), source=path.read_text(),
                        stdin=input_of(path), limits={"steps": 10 ** 10})
    seconds = time.perf_counter() - start
    check_output(path, result["output"])
    return seconds, result["steps"]


def time_peer(command: list[str], path: Path) -> float:
    start = time.perf_counter()
    done = subprocess.run([*command, path], input=input_of(path), capture_output=True, text=True,
                          check=True)
    seconds = time.perf_counter() - start
    check_output(path, done.stdout)
    return seconds


def ratios_to_rival(seconds: Seconds, path: Path) -> list[float]:
    rivals = [peer for peer in RIVALS if (path, peer) in seconds]
    return ratios_to(seconds, path, min(rivals, key=lambda peer: median(seconds[path, peer])))


def ratios_to(seconds: Seconds, path: Path, runner: str) -> list[float]:
    return [ours / theirs for ours, theirs in zip(seconds[path, "ours"], seconds[path, runner])]


def mean_by_round(series: list[list[float]]) -> list[float]:
    return [geometric_mean(samples) for samples in zip(*series)]


def draw_chart(seconds: Seconds, paths: list[Path]) -> str:
    colours = {"ours": "#d9480f", "gforth-fast": "#495057", "luajit -joff": "#868e96",
               "lua5.4": "#ced4da", "luajit": "#1c7ed6"}
    scale = 440 / max(median(samples) for (path, _), samples in seconds.items() if path in paths)
    shapes, top = [], 34
    for path in paths:
        shapes.append(f'<text x="8" y="{top + 10}" font-weight="bold">{path.stem}</text>')
        for runner, colour in colours.items():
            if (path, runner) in seconds:
                value = median(seconds[path, runner])
                name = {"ours": "Jeru", "luajit": "luajit, JIT on"}.get(runner, runner)
                shapes.append(f'<rect x="80" y="{top}" width="{value * scale:.0f}" height="11" '
                              f'fill="{colour}"/><text x="{85 + value * scale:.0f}" '
                              f'y="{top + 10}">{name} {value:.2f}</text>')
                top += 13
        top += 10
    return "\n".join([
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 660 {top}" width="660" '
        'font-family="sans-serif" font-size="11"><rect width="100%" height="100%" fill="#fff"/>',
        '<text x="8" y="20" font-size="13">Seconds for each program (shorter is faster)</text>',
        *shapes, "</svg>\n"])


def measure_library(target: Target) -> list[list[str]]:
    paths = sorted((PROGRAMS / "jeru-std").glob("*.jeru"),
                   key=lambda path: (path.stem not in LIBRARY_HEADLINE, path))
    peers = ("luajit -joff", "luajit")
    seconds: Seconds = defaultdict(list)
    for _ in range(ROUNDS):
        for path in paths:
            seconds[path, "ours"].append(time_ours(target, path)[0])
            for peer in peers:
                seconds[path, peer].append(time_peer(PEERS[peer][0], path.with_suffix(".lua")))
    print_table(["With `use std`", "Seconds", *peers, *(f"To {peer}" for peer in peers)], [
        [path.stem, *(f"{median(seconds[path, runner]):.3f}" for runner in ("ours", *peers)),
         *(spread(ratios_to(seconds, path, peer)) for peer in peers)] for path in paths])

    def row(title: str, group: list[Path], peer: str = "luajit -joff") -> list[str]:
        return [title, peer, spread(mean_by_round([ratios_to(seconds, p, peer) for p in group]))]

    headline, others = paths[:len(LIBRARY_HEADLINE)], paths[len(LIBRARY_HEADLINE):]
    worst = max(headline, key=lambda path: median(ratios_to(seconds, path, "luajit -joff")))
    return [row("Jeru with its library, seven programs", headline),
            row(f"The worst of them, `{worst.stem}`", [worst]),
            row("The seven programs", headline, "luajit"),
            row("Jeru with its library, four other styles", others),
            *([f"A {name} of a million integers", "",
               f"{target.run(source=f'use std {source}')['memory_bytes'] / 1e6:.1f} MB"]
              for name, source in MILLIONS.items())]


def measure_plain(target: Target, other: Target | None) -> list[list[str]]:
    jeru = sorted((PROGRAMS / "jeru").glob("*.jeru"))
    others = {language: sorted((PROGRAMS / language).glob(pattern))
              for language, pattern in OTHERS.items()}
    seconds: Seconds = defaultdict(list)
    nanoseconds: dict[Path, list[float]] = defaultdict(list)
    for _ in range(ROUNDS):
        for path in sum(others.values(), jeru):
            taken, steps = time_ours(target, path)
            seconds[path, "ours"].append(taken)
            nanoseconds[path].append(taken / steps * 1e9)
            if other:
                seconds[path, "other"].append(time_ours(other, path)[0])
            for peer, (command, suffix) in PEERS.items():
                if path.with_suffix(suffix).exists():
                    seconds[path, peer].append(time_peer(command, path.with_suffix(suffix)))

    print_table(["Program", "ns a step", "Seconds", *PEERS, "To the faster rival"], [
        [f"{path.parent.name}/{path.stem}", f"{median(nanoseconds[path]):.2f}",
         *(f"{median(seconds[path, runner]):.3f}" if (path, runner) in seconds else ""
           for runner in ("ours", *PEERS)),
         spread(ratios_to_rival(seconds, path)) if path in jeru else ""] for path in nanoseconds])
    (ROOT / "build/speed.svg").write_text(draw_chart(seconds, jeru))

    headline = [path for path in jeru if path.stem in HEADLINE]
    rows = []
    for title, paths in (("five programs", headline),
                         ("three other styles", [path for path in jeru if path not in headline])):
        ratios = mean_by_round([ratios_to_rival(seconds, path) for path in paths])
        rows.append([f"Jeru, {title}", "the faster of gforth-fast and luajit -joff",
                     spread(ratios)])
    if other:
        rest = [path for paths in others.values() for path in paths]
        for title, paths in (("Jeru, those eight", jeru), ("The other languages", rest)):
            rows.append([title, "the other build", spread(
                mean_by_round([ratios_to(seconds, path, "other") for path in paths]))])
    base = mean_by_round([nanoseconds[path] for path in headline])
    for language, paths in others.items():
        own = mean_by_round([nanoseconds[path] for path in paths])
        rows.append([f"{language}, time a step", "Jeru's",
                     spread([theirs / jerus for theirs, jerus in zip(own, base)])])
    return rows


def measure(target: Target) -> list[list[str]]:
    """Prints the details, and returns rows for the summary."""
    with ExitStack() as stack:
        build = os.environ.get("JERU_OTHER_BUILD")
        other = stack.enter_context(running_daemon(build=Path(build))) if build else None
        rows = measure_plain(target, other)
    return measure_library(target) + rows
