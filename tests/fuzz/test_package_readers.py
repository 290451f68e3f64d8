"""A short seeded round for the readers of archives and statements."""
import subprocess
import zipfile

import pytest

from support import BUILD, ROOT
from support.grading import write_files, zipped

LINKS = {"p/link": "data/1.in", "p/data/up": "../../q", "p/loop": "loop", "p/here": "./data/.."}
FILES = {"p/data/1.in": "1 2\n" * 9, "p\\a": "", "q": "x", "__MACOSX/._q": "x"} | LINKS
ARCHIVES = {"deflated": zipped(FILES, LINKS), "stored": zipped(FILES, LINKS, zipfile.ZIP_STORED)}


@pytest.mark.parametrize("target, made, kept", [
    ("archive", ARCHIVES, []),
    ("statement", {}, [ROOT / "tests/fuzz/statement"]),
])
def test_a_short_round_finds_nothing(tmp_path, target, made, kept):
    write_files(tmp_path, made)
    command = [BUILD / f"tests/fuzz_{target}", "-seed=1", "-runs=10000", ".", *kept]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace")
    assert done.returncode == 0, done.stderr[-4000:]
    assert "Done 10000 runs" in done.stderr
