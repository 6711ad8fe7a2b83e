"""Categories from a column, with spellings that differ only in case or spacing taken as one."""

import re
import unicodedata

import numpy as np
from numpy.typing import NDArray

from labeling.reading.limits import MAX_NAME_LENGTH
from labeling.reading.records import Column

UNCATEGORIZED = "Other"
ONLY_CATEGORY = "Place"


def categorize(column: Column) -> tuple[tuple[str, ...], NDArray[np.int32]]:
    """The categories in alphabetical order, each in its commonest spelling, and each cell's index."""
    encoded = column.fill_null(UNCATEGORIZED).dictionary_encode()
    codes = encoded.indices.to_numpy()
    spellings = [
        " ".join(_leaf(text).split())[:MAX_NAME_LENGTH] or UNCATEGORIZED for text in encoded.dictionary.to_pylist()
    ]
    keys = [unicodedata.normalize("NFKC", text).casefold() for text in spellings]
    best: dict[str, str] = {}
    for _, _, text, key in sorted(zip(-np.bincount(codes), map(str.isupper, spellings), spellings, keys, strict=True)):
        best.setdefault(key, text)
    index_of = {key: index for index, key in enumerate(sorted(best))}
    return tuple(best[key] for key in index_of), np.array([index_of[key] for key in keys], dtype=np.int32)[codes]


def _leaf(text: str) -> str:
    """Linked data names a category by an address, of which only the end is meant for reading."""
    return text.rstrip("/").rsplit("/", 1)[1] if re.fullmatch(r"(https?:/)?(/[^/\s]+){2,}/?", text) else text
