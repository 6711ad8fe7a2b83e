"""The Unicode bidirectional algorithm (UAX #9) for one line. Comments name its rules.

The rules for embeddings and isolates are left out: `drawable` has removed those controls from every line.
"""

import unicodedata
from collections.abc import Sequence
from itertools import groupby

from fontTools.unicodedata import mirrored

_STRONG = {"L": "L", "R": "R", "EN": "R", "AN": "R"}  # Toward neutrals, numbers act as right-to-left letters.


def levels(text: str, *, right_to_left: bool) -> list[int]:
    """Each character's embedding level, which is odd where the text runs from the right.

    >>> levels("a אב 12", right_to_left=False)
    [0, 0, 1, 1, 1, 2, 2]
    """
    base = "R" if right_to_left else "L"
    kept = [at for at, character in enumerate(text) if unicodedata.bidirectional(character) != "BN"]  # X9
    letters = "".join(text[at] for at in kept)
    kinds = _resolve_weak(letters, base)
    _resolve_brackets(letters, kinds, base)
    _resolve_neutral(kinds, base)
    level_of = {"L": 2, "R": 1} if right_to_left else {"L": 0, "R": 1}  # I1, I2
    resolved = {at: level_of.get(kind, 2) for at, kind in zip(kept, kinds, strict=True)}
    result = [int(right_to_left)]
    for at in range(len(text)):
        result.append(resolved.get(at, result[-1]))  # A joiner stays with the letter before it.
    return result[1:]


def visual_order(run_levels: Sequence[int]) -> list[int]:
    """The positions of runs with these levels, from left to right (L2)."""
    order = list(range(len(run_levels)))
    for level in range(max(run_levels, default=0), 0, -1):
        for start, end in _stretches([run_levels[run] >= level for run in order]):
            order[start:end] = reversed(order[start:end])
    return order


def _resolve_weak(text: str, base: str) -> list[str]:
    kinds: list[str] = []
    strong = previous = base
    for character in text:
        kind = unicodedata.bidirectional(character) or "L"
        previous = kind = previous if kind == "NSM" else kind  # W1
        strong = kind if kind in ("L", "R", "AL") else strong
        kinds.append("AN" if (kind, strong) == ("EN", "AL") else "R" if kind == "AL" else kind)  # W2, W3
    for at in range(1, len(kinds) - 1):  # W4
        if kinds[at - 1] == kinds[at + 1] and (kinds[at], kinds[at - 1]) in (("ES", "EN"), ("CS", "EN"), ("CS", "AN")):
            kinds[at] = kinds[at - 1]
    for start, end in _stretches([kind == "ET" for kind in kinds]):  # W5
        if "EN" in kinds[max(start - 1, 0) : end + 1]:
            kinds[start:end] = ["EN"] * (end - start)
    strong = base
    for at, kind in enumerate(kinds):  # W7; what W6 would make neutral is simply not in _STRONG
        strong = kind if kind in ("L", "R") else strong
        kinds[at] = "L" if (kind, strong) == ("EN", "L") else kind
    return kinds


def _resolve_brackets(text: str, kinds: list[str], base: str) -> None:
    """N0: a pair of brackets takes one direction."""
    for opening, closing in _bracket_pairs(text):
        inside = {_STRONG[kind] for kind in kinds[opening:closing] if kind in _STRONG}
        if not inside:
            continue
        before = next((_STRONG[kind] for kind in reversed(kinds[:opening]) if kind in _STRONG), base)
        for bracket in (opening, closing):
            end = bracket + 1
            while end < len(text) and unicodedata.bidirectional(text[end]) == "NSM":
                end += 1
            kinds[bracket:end] = [base if base in inside else before] * (end - bracket)


def _bracket_pairs(text: str) -> list[tuple[int, int]]:
    pairs = []
    waiting: list[tuple[int, int]] = []
    for at, character in enumerate(text):
        if unicodedata.category(character) == "Ps" and (partner := mirrored(ord(character))):
            waiting.append((at, partner))
        elif matches := [depth for depth, (_, partner) in enumerate(waiting) if partner == ord(character)]:
            pairs.append((waiting[matches[-1]][0], at))
            del waiting[matches[-1] :]
    return sorted(pairs)


def _resolve_neutral(kinds: list[str], base: str) -> None:
    """N1 and N2: neutrals follow their neighbors where those agree, and the line where they do not."""
    around = [base, *(_STRONG.get(kind, "") for kind in kinds), base]
    for start, end in _stretches([kind not in _STRONG for kind in kinds]):
        kinds[start:end] = [around[start] if around[start] == around[end + 1] else base] * (end - start)


def _stretches(flags: list[bool]) -> list[tuple[int, int]]:
    groups = (list(group) for flag, group in groupby(range(len(flags)), flags.__getitem__) if flag)
    return [(group[0], group[-1] + 1) for group in groups]
