"""The conformance cases, the examples and the benchmark programs, through the real daemon."""
import json

import pytest

from samples import EXTENSIONS, LANGUAGES, conformance_cases
from support import ROOT

REQUEST_FIELDS = ("stdin", "stack", "files", "seed", "limits")
CASES = [pytest.param(language, case, id=f"{language}/{case['name']}")
         for language in LANGUAGES for case in conformance_cases(language)]
PROGRAMS = [pytest.param(language, path, id=str(path.relative_to(ROOT)))
            for folder in ("examples", "tests/bench/programs") for language in LANGUAGES
            for path in sorted((ROOT / folder).glob(f"{language}*/*.{EXTENSIONS[language]}"))]


@pytest.mark.parametrize("language, case", CASES)
def test_conformance(daemon, language, case):
    fields = {name: case[name] for name in REQUEST_FIELDS if name in case}
    result = daemon.run(case["source"], language=language, **fields)
    result["line"] = (result["error"] or {}).get("line")
    found = {name: result.get(name) for name in case["expect"]}
    # As text, so that 2 is not 2.0 and 1 is not true.
    assert json.dumps(found, sort_keys=True) == json.dumps(case["expect"], sort_keys=True)


@pytest.mark.parametrize("language, path", PROGRAMS)
def test_a_program_prints_its_out_file(daemon, language, path):
    given = path.with_suffix(".in")
    result = daemon.run(path.read_text(), language=language, limits={"steps": 10 ** 10},
                        stdin=given.read_text() if given.exists() else None)
    assert (result["status"], result["output"]) == ("ok", path.with_suffix(".out").read_text())


def test_each_listed_language_runs_its_example(daemon):
    listed = daemon.get("/languages").json
    assert [(entry["id"], entry["language"], entry["extension"]) for entry in listed] == [
        (1001 + index, language, EXTENSIONS[language]) for index, language in enumerate(LANGUAGES)]
    for entry in listed:
        result = daemon.run(entry["example"], language=entry["language"])
        assert result["status"] == "ok" and result["output"], result
