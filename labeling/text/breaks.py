"""Unseen places where a line may break: soft hyphens, zero-width spaces, and the gaps between Thai words."""

import lzma
from functools import cache
from importlib.resources import files
from itertools import pairwise

import regex

SOFT_HYPHEN, _GAP = "\xad", "\u200b"
HINTS = SOFT_HYPHEN + _GAP
LONGEST_THAI_WORD = 16  # characters; a longer entry of a dictionary is a phrase

_THAI = regex.compile(r"\p{Thai}{5,}")
# Marks and some vowels belong to the consonant before them, and five vowels are written before theirs.
_THAI_CLUSTER = regex.compile(r"[เแโใไ]?.[\p{M}ะาำๅๆฯ]*(?:.[ิุ]?์)?")
_CASED_PAIR = regex.compile(r"(?<=\p{Cased}\p{M}*)\p{Cased}")
_UNSEEN = str.maketrans("", "", HINTS)


def hint_breaks(text: str) -> str:
    """Return the text with a zero-width space between any two Thai words."""
    return text if text.isascii() else str(_THAI.sub(lambda run: _GAP.join(_split_thai_words(run[0])), text))


def cut_line(text: str, start: int = 0, end: int | None = None) -> str:
    r"""Return a stretch of a hinted text as it is drawn, with a hyphen if it ends inside a word.

    >>> cut_line("Ober\xadland\xadsee", 0, 10), cut_line("Ober\xadland\xadsee")
    ('Oberland-', 'Oberlandsee')
    """
    inside_word = end is not None and end < len(text) and (text[end - 1] == SOFT_HYPHEN or _CASED_PAIR.match(text, end))
    line = text[start:end]
    return (line if line.isascii() else line.translate(_UNSEEN)).strip() + ("-" if inside_word else "")


def _split_thai_words(run: str) -> list[str]:
    """Return the division with the fewest unknown characters, and then the fewest words.

    A stretch that the dictionary lacks is most likely part of a name, so it stays joined to both of its neighbors.
    """
    ends = [match.end() for match in _THAI_CLUSTER.finditer(run)]
    best: dict[int, tuple[int, int, tuple[tuple[int, bool], ...]]] = {0: (0, 0, ())}
    for previous, end in pairwise([0, *ends]):
        known = [start for start in best if end - start <= LONGEST_THAI_WORD and run[start:end] in _read_dictionary()]
        best[end] = min(
            (best[start][0] + (0 if is_word else end - start), best[start][1] + 1, (*best[start][2], (start, is_word)))
            for start, is_word in [(previous, False), *((start, True) for start in known)]
        )
    pieces = best[len(run)][2]
    starts = [0, *(start for (_, before), (start, after) in pairwise(pieces) if before and after)]
    return [run[start:end] for start, end in pairwise([*starts, len(run)])]


@cache
def _read_dictionary() -> frozenset[str]:
    return frozenset(lzma.decompress((files(__package__) / "thai_words.xz").read_bytes()).decode("tis-620").split())
