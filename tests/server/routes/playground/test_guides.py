"""Every example that the playground's guides offer to try runs, and prints what the guide says."""
import re

import pytest

from support import ROOT

TUTORIAL = ROOT / "docs/languages/jeru-tutorial.md"
GUIDES = sorted(set(TUTORIAL.parent.glob("*.md")) - {TUTORIAL.with_name("adding.md")})
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)


def examples_of(guide):
    language = guide.stem.split("-")[0]
    examples = []
    for kind, text in BLOCK.findall(guide.read_text()):
        if kind in ("", language):
            examples.append({"language": language, "source": text, "input": ""})
        elif kind in ("input", "output"):
            examples[-1][kind] = text
    return [pytest.param(each, id=f"{guide.stem}-{n}") for n, each in enumerate(examples, 1)]


def run(daemon, example):
    return daemon.run(example["source"], language=example["language"], stdin=example["input"])


@pytest.mark.parametrize("example", examples_of(TUTORIAL))
def test_the_tutorial_prints_what_it_says(daemon, example):
    result = run(daemon, example)
    assert result["error"] is None
    assert result["output"].rstrip("\n") == example["output"].rstrip("\n")
    assert not result.get("read_past_end")


@pytest.mark.parametrize(
    "example", [each for guide in GUIDES if guide != TUTORIAL for each in examples_of(guide)])
def test_an_example_of_a_reference_runs(daemon, example):
    assert run(daemon, example)["error"] is None
