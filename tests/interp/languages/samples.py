"""The programs that the language tests share."""
import json
from pathlib import Path

LANGUAGES = ["jeru", "stalch", "stackscript", "starry", "stare"]
EXTENSIONS = dict(zip(LANGUAGES, ["jeru", "stalch", "stksc", "sta", "stare"]))


def conformance_cases(language):
    """Each has a name, request fields, and `expect`. A `basis` of "reference" means that the
    language author's interpreter agrees; "ruling", that the values follow from our manual."""
    folder = Path(__file__).with_name("conformance")
    paths = [folder / f"{language}.jsonl", *sorted(folder.glob(f"{language}-*.jsonl"))]
    return [json.loads(line) for path in paths for line in path.read_bytes().splitlines()]


def starry(words):
    """Starry from words: numbers push, L3 marks label 3, and J3 jumps to it."""
    spellings = {
        "dup": " +", "swap": "  +", "rotate": "   +", "pop": "    +", "add": "*", "sub": " *",
        "mul": "  *", "div": "   *", "mod": "    *", "print": ".", "put": " .", "read": ",",
    }

    def spell(word):
        if word.isdigit():
            return " " * (int(word) + 5) + "+"
        return spellings.get(word) or " " * int(word[1:]) + {"L": "`", "J": "'"}[word[0]]

    return "".join(map(spell, words.split()))
