"""Replays the kept inputs of each language's fuzz target, then runs a short seeded round."""
import subprocess
from pathlib import Path

import pytest

from samples import LANGUAGES, conformance_cases
from support import BUILD


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_short_round_finds_nothing(tmp_path, language):
    for index, case in enumerate(conformance_cases(language)):
        (tmp_path / str(index)).write_text(case["source"])
    findings = Path(__file__).parent.glob(f"findings/{language}")
    command = [BUILD / f"tests/fuzz_{language}", "-seed=1", "-runs=10000", ".", *findings]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace")
    assert done.returncode == 0, done.stderr[-4000:]
    assert "Done 10000 runs" in done.stderr
