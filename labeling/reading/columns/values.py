"""Turning cells into names, categories, weights and ids. None of it depends on the order of the rows."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Container, Sequence
from hashlib import blake2b

import numpy as np
from numpy.typing import NDArray

from labeling.model.places import NO_CATEGORY
from labeling.model.projections import Floats
from labeling.reading.columns.contents import is_sign
from labeling.reading.editions import Edition
from labeling.reading.limits import MAX_NAME_LENGTH
from labeling.reading.table import MISSING, Cells

_TERMINAL_CODE = re.compile(r"\x1b\[[0-9;]*m")
_NOT_TEXT = re.compile(r"[\x00-\x1f\x7f\ud800-\udfff\ufeff]")
# An indented line goes on from the one before, as in XML that an editor has laid out.
_LINE_BREAK = re.compile(r"(?:\r\n?+|[\n\v\u2028\u2029])(?! {2}|\t)")
_PATH = re.compile(r"(https?:/)?(/[^/\s]+){2,}/?")


def tidy(cell: str, missing: Container[str] = MISSING) -> str:
    """Return a cell on one line, without control characters, and blank if it stands for a missing value.

    >>> tidy(" Old\\u00a0 Town\\x00"), tidy("nan"), tidy("NA")
    ('Old Town', '', 'NA')
    """
    if not cell.isprintable():
        cell = _NOT_TEXT.sub(" ", _TERMINAL_CODE.sub("", cell))
    text = unicodedata.normalize("NFC", " ".join(cell.split()))
    return "" if text in missing else text


def tidy_lines(cell: str) -> str:
    """Return a cell as `tidy` does, but with its intended line breaks.

    >>> tidy_lines("Old Mill \\r\\n\\nYr Hen\\n    Felin\\n")
    'Old Mill\\nYr Hen Felin'
    """
    if cell.isprintable() or not tidy(cell):
        return tidy(cell)
    return "\n".join(filter(None, (tidy(line, missing=()) for line in _LINE_BREAK.split(cell))))


def categories_of(cells: Cells, edition: Edition) -> tuple[NDArray[np.int32], tuple[str, ...]]:
    """Return each cell's code, and the categories. Spellings that differ in case or spaces become the commonest."""
    counts = Counter(cells)
    texts = {cell: tidy(cell)[:MAX_NAME_LENGTH] for cell in counts}
    if all(_PATH.fullmatch(text) for text in texts.values() if text):
        texts = {cell: text.rstrip("/").rpartition("/")[2] for cell, text in texts.items()}
        if edition.divides_categories:  # The end of an address runs its words together.
            texts = {cell: re.sub("(?<=[a-z])(?=[A-Z][a-z])", " ", text) for cell, text in texts.items()}
    if edition.doubts_categories and not all(map(is_sign, texts.values())):
        texts = {cell: "" if is_sign(text) else text for cell, text in texts.items()}
    spellings: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for cell, text in texts.items():
        spellings[(text or NO_CATEGORY).casefold()][text or NO_CATEGORY] += counts[cell]
    keys = {key: code for code, key in enumerate(sorted(spellings))}
    code_of = {cell: keys[(text or NO_CATEGORY).casefold()] for cell, text in texts.items()}
    names = tuple(max(sorted(spellings[key]), key=spellings[key].__getitem__) for key in keys)
    return np.fromiter(map(code_of.__getitem__, cells), np.int32, len(cells)), names


def ids_of(
    own: Cells | None, names: Sequence[str], lon: Floats, lat: Floats, *rest: NDArray[np.generic], plain: bool = False
) -> list[str]:
    """Return the file's own ids, or else digests of name and position. Twins are numbered in the order of `rest`."""
    points = np.column_stack([lon, lat])
    spots = (points.astype("<f4") if plain else np.round(points * 1e6).astype("<i4")).tobytes()

    def digest(row: int) -> str:
        return blake2b(names[row].encode() + spots[8 * row : 8 * row + 8], digest_size=5).hexdigest()

    rows = range(len(names))
    ids = list(map(digest, rows)) if own is None else [tidy(own[row])[:100] or digest(row) for row in rows]
    used = Counter(ids)
    if len(used) < len(ids):
        twins = [row for row in rows if used[ids[row]] > 1]
        seen: Counter[str] = Counter()
        for row in sorted(twins, key=lambda row: (names[row], lon[row], lat[row], *(values[row] for values in rest))):
            shared = ids[row]
            seen[shared] += 1
            if seen[shared] > 1:
                while (numbered := f"{shared}-{seen[shared]}") in used:
                    seen[shared] += 1
                ids[row] = numbered
    return ids
