"""Short ids that follow a place however its file is sorted."""

import re
import zlib
from collections import Counter
from collections.abc import Callable

import numpy as np

from labeling.reading.records import Floats

_ALPHABET = np.array(list("0123456789abcdefghjkmnpqrstvwxyz"))
_LENGTH = 8
_TYPEABLE = re.compile(r"\w[\w./:-]{0,39}")


def place_ids(
    own: list[str | None] | None, names: list[str], lon: Floats, lat: Floats, content: Callable[[list[int]], list[str]]
) -> list[str]:
    """The file's `own` ids, else a digest of name and position. Repeats are numbered in order of `content`."""
    ids = _digests(names, lon, lat)
    if own is not None:
        short = _digests([value or "" for value in own], lon * 0, lat * 0)
        ids = [
            fallback if not value else value if _TYPEABLE.fullmatch(value) else digest
            for value, digest, fallback in zip(own, short, ids, strict=True)
        ]
    if len(set(ids)) == len(ids):
        return ids
    counts = Counter(ids)
    repeated = [index for index, value in enumerate(ids) if counts[value] > 1]
    last: dict[str, int] = {}
    for _, index in sorted(zip(content(repeated), repeated, strict=True)):
        base = ids[index]
        number = last.get(base, 0) + 1
        while number > 1 and f"{base}-{number}" in counts:
            number += 1
        last[base] = number
        ids[index] = base if number == 1 else f"{base}-{number}"
    return ids


def _digests(names: list[str], lon: Floats, lat: Floats) -> list[str]:
    state = np.fromiter(map(zlib.crc32, map(str.encode, names)), np.uint64, len(names))
    for degrees in (lon, lat):
        state = state * np.uint64(0x9E3779B97F4A7C15) + np.rint(degrees * 1e6).astype(np.int64).view(np.uint64)
        for factor in (0xBF58476D1CE4E5B9, 0x94D049BB133111EB):
            state = (state ^ (state >> np.uint64(31))) * np.uint64(factor)
    digits = np.column_stack([(state >> np.uint64(59 - 5 * i)).astype(np.uint8) & 31 for i in range(_LENGTH)])
    return list(_ALPHABET[digits].view(f"U{_LENGTH}").ravel().tolist())
