"""The direction of each character in a line, and the order of its runs, by Unicode's Bidirectional Algorithm (UAX #9).

Shaping needs the characters' levels in logical order, and Python's libraries give only reordered text. A drawable line
has no embeddings, isolates or tabs, so the algorithm's implicit rules (W1 to I2) are all that apply.
"""

import re
import unicodedata
from collections.abc import Callable, Sequence
from itertools import groupby, takewhile

from fontTools.unicodedata import mirrored

# One letter for each class, so that the rules can be written as patterns. Any other class is neutral: "n".
_LETTERS = {"L": "L", "R": "R", "AL": "A", "EN": "1", "AN": "2", "ES": "+", "ET": "%", "CS": ",", "NSM": "m"}


def levels(text: str, *, right_to_left: bool) -> list[int]:
    """Each character's embedding level, which is odd where the text runs from the right.

    >>> levels("a אב 12", right_to_left=False)
    [0, 0, 1, 1, 1, 2, 2]
    """
    base = "R" if right_to_left else "L"
    # X9: joiners and the like take no part, and get the level of the character before them.
    kept = [at for at, character in enumerate(text) if unicodedata.bidirectional(character) != "BN"]
    characters = "".join(text[at] for at in kept)
    classes = "".join(_LETTERS.get(unicodedata.bidirectional(character), "n") for character in characters)
    resolved = _resolve_neutrals(_resolve_brackets(characters, _resolve_weak_classes(classes, base), base), base)
    level_of = {"L": 2, "R": 1, "1": 2, "2": 2} if right_to_left else {"L": 0, "R": 1, "1": 2, "2": 2}
    known = {at: level_of[letter] for at, letter in zip(kept, resolved, strict=True)}
    found = [int(right_to_left)]
    for at in range(len(text)):
        found.append(known.get(at, found[-1]))
    return found[1:]


def _resolve_weak_classes(classes: str, base: str) -> str:
    """Apply rules W1 to W7, which leave only L, R, the two kinds of digit, and neutrals."""
    rules: Sequence[tuple[str, Callable[[str], str]]] = (
        (r"[^m]m+", lambda run: run[0] * len(run)),  # A mark goes with its letter.
        (r"A[^LRA]*", lambda run: run.replace("1", "2").replace("A", "R")),  # After Arabic, digits are Arabic.
        (r"(?<=1)[+,](?=1)", lambda _: "1"),
        (r"(?<=2),(?=2)", lambda _: "2"),
        (r"%+(?=1)|(?<=1)%+", lambda run: "1" * len(run)),
        (r"[+,%]", lambda _: "n"),
        (r"L[^LR]*", lambda run: run.replace("1", "L")),
    )
    line = base + classes
    for pattern, rewrite in rules:
        line = "".join(rewrite(part) if at % 2 else part for at, part in enumerate(re.split(f"({pattern})", line)))
    return line[1:]


def _resolve_brackets(text: str, classes: str, base: str) -> str:
    """Apply rule N0, which gives both brackets of a pair one direction."""
    letters, opposite = list(classes), "L" if base == "R" else "R"
    for opening, closing in _find_bracket_pairs(text):
        inside = _strong("".join(letters[opening:closing]))
        if base in inside:
            direction = base
        elif opposite in inside:
            direction = _strong(base + "".join(letters[:opening])).replace("n", "")[-1]
        else:
            continue
        for at in (opening, closing):
            marks = takewhile(lambda character: unicodedata.bidirectional(character) == "NSM", text[at + 1 :])
            length = 1 + len(list(marks))
            letters[at : at + length] = direction * length
    return "".join(letters)


def _find_bracket_pairs(text: str) -> list[tuple[int, int]]:
    """The positions of matching brackets, in the order in which they open (definition BD16)."""
    pairs: list[tuple[int, int]] = []
    unclosed: list[int] = []
    for at, character in enumerate(text):
        if unicodedata.category(character) == "Ps":
            unclosed.append(at)
        elif unicodedata.category(character) == "Pe":
            partners = [depth for depth, start in enumerate(unclosed) if mirrored(ord(text[start])) == ord(character)]
            if partners:
                pairs.append((unclosed[partners[-1]], at))
                del unclosed[partners[-1] :]
    return sorted(pairs)


def _resolve_neutrals(classes: str, base: str) -> str:
    """Apply rules N1 and N2: neutrals take the direction on both sides of them, or else that of the line."""
    around = _strong(base + classes + base)

    def direct(run: re.Match[str]) -> str:
        before, after = around[run.start()], around[run.end() + 1]
        return (before if before == after else base) * len(run[0])

    return re.sub("n+", direct, classes)


def _strong(classes: str) -> str:
    """The classes as neutrals see them, for which digits run from the right."""
    return re.sub("[12]", "R", classes)


def visual_order(run_levels: Sequence[int]) -> list[int]:
    """The positions of runs with these levels, from left to right (rule L2 of UAX #9)."""
    order = list(range(len(run_levels)))
    for level in range(max(run_levels, default=0), 0, -1):
        stretches = groupby(order, [own >= level for own in run_levels].__getitem__)
        order = [run for turned, runs in stretches for run in list(runs)[:: -1 if turned else 1]]
    return order
