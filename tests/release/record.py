"""Records what the programs in build/ answer, for every later release to be held to.

At a release, from the top of its tree:

    make && PYTHONPATH=tests /usr/bin/python3 tests/release/record.py $(git rev-parse --short HEAD)

Commit the new file in recordings/ beside the others. First add questions for whatever is new to
release_scenes.py and the files that it imports.

Never record an old release again to make its test pass. If a recorded answer was wrong, correct
or delete its line, and say why in the commit."""
import argparse
import sys

from release_promise import promise
from release_recording import FOLDER, Take, replay, save
from release_scenes import SCENES
from release_stage import Json, play


def record(scene: Json, questions: list[Json]) -> Take:
    answers = list(play(scene, questions))
    # Only the promise needs these, and it now shows their effect.
    notes = {"exact", "by_type", "may_grow", "unpromised"}
    return Take(scene, [
        {"ask": {name: value for name, value in question.items() if name not in notes},
         "promise": promise(question, answer)} for question, answer in zip(questions, answers)])


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("release", help="the name of the recording")
    path = FOLDER / f"{parser.parse_args().release}.jsonl"
    if path.exists():
        sys.exit(f"{path} is already recorded")
    takes = [record(scene, questions) for scene, questions in SCENES]
    if unsteady := [broken for take in takes for broken in replay(take)]:
        sys.exit("These differ from run to run, so cannot be promised:\n" + "\n".join(unsteady))
    save(path, takes)
    print(f"{path}: {sum(len(take.exchanges) for take in takes)} answers")


if __name__ == "__main__":
    main()
