"""Replays the kept inputs of each fuzz target, then runs a short seeded round."""
import subprocess

import pytest

from support import BUILD, ROOT

HERE = ROOT / "tests/fuzz"


@pytest.mark.parametrize("target, flags", [
    ("request", [f"-dict={HERE / 'request.dict'}"]),
    ("request_live", [f"-dict={HERE / 'request.dict'}"]),
    ("reply", []),
])
def test_a_short_round_finds_nothing(tmp_path, target, flags):
    command = [BUILD / f"tests/fuzz_{target}", "-seed=1", "-runs=20000", *flags, ".", HERE / target]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace")
    assert done.returncode == 0, done.stderr[-4000:]
    assert "Done 20000 runs" in done.stderr
