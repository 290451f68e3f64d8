"""A program written against a release keeps working. record.py says how to add a release."""
import pytest

from release_recording import FOLDER, Take, load, replay

TAKES = {f"{path.stem}-{take.scene['scene']}": take
         for path in sorted(FOLDER.glob("*.jsonl")) for take in load(path)}


@pytest.mark.parametrize("name", TAKES)
def test_answers_as_the_release_did(name):
    broken = replay(TAKES[name])
    assert not broken, "\n".join(broken)


def test_a_replay_reports_a_changed_step_count():
    """Also fails if the recordings are lost, where the test above would only be skipped."""
    scene, exchanges = TAKES["b00d431-languages"]
    ask = exchanges[0]["ask"]
    (broken,) = replay(Take(scene, [{"ask": ask, "promise": {"body": {"steps": 9}}}]))
    assert broken.endswith("answer.body.steps: was 9, is 0")
