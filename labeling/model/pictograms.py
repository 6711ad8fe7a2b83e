"""The bundled pictograms, and which of them fits a category's name. pictograms.md gives their sources."""

import json
import lzma
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any

import regex

from labeling.model.categories import fold

RADIUS = 1000
"""Of the disc that an outline fits, in the outline's units."""

MOST_POINTS = 4000
"""Of a user's pictogram."""

_POINT = "-?[0-9]{1,3} -?[0-9]{1,3}"
_RING = f"{_POINT}(?: {_POINT}){{2,}}"
_OWN = regex.compile(rf"own:[\p{{L}}\p{{M}}\d ]*:{_RING}(?:,{_RING})*")
_LIST = regex.compile(r"\s*[,;/&+・、]\s*| (?:and|und|et|y|e|en|и) ")


def names() -> tuple[str, ...]:
    return tuple(_read_bundle()["outlines"])


def is_pictogram(name: str) -> bool:
    return is_own(name) or name in _read_bundle()["outlines"]


@lru_cache(maxsize=256)
def is_own(name: str) -> bool:
    """Say whether this is a user's pictogram. Its name holds its outline, and so goes wherever the settings go."""
    return len(name) < 12 * MOST_POINTS and _OWN.fullmatch(name) is not None


def write_own(title: str, outline: list[list[list[int]]]) -> str:
    """Return the name of a user's pictogram with these rings.

    >>> name = write_own("My Flag", [[[0, 0], [9, 0], [0, -9]]])
    >>> name, rings(name), title_of(name)
    ('own:my flag:0 0 9 0 0 -9', [[(0, 0), (9, 0), (0, -9)]], 'my flag')
    """
    return f"own:{key_of(title)[:40]}:" + ",".join(" ".join(f"{x} {y}" for x, y in ring) for ring in outline)


def title_of(name: str) -> str:
    return name.split(":")[1] or "your own" if is_own(name) else name


def rings(name: str) -> list[list[tuple[int, int]]]:
    """Return the rings of a pictogram's outline. They are filled by the non-zero rule, and y runs downwards."""
    if is_own(name):
        numbers = [list(map(int, ring.split())) for ring in name.rpartition(":")[2].split(",")]
        return [list(zip(ring[::2], ring[1::2], strict=True)) for ring in numbers]
    found: list[list[tuple[int, int]]] = _read_bundle()["outlines"][name]
    return found


@lru_cache(maxsize=4096)
def find_pictogram(category: str) -> str:
    """Return the pictogram that the name clearly asks for, or "". A list of kinds gets that of the first.

    >>> [find_pictogram(name) for name in ("Museos", "fast_food", "Art museums", "Cafés & bars", "Food bank", "Spain")]
    ['museum', 'fast-food', 'museum', 'cafe', '', '']
    """
    bundle, (first, *others) = _read_bundle(), _LIST.split(category.lower())
    for text in (key_of(category), key_of(first)):
        if text in bundle["whole"]:
            return str(bundle["whole"][text])
    words = key_of(category).split()
    if others or not words or not {"no", "non", "not", "former", "near"}.isdisjoint(words):
        return ""
    return str(bundle["first"].get(words[0]) or bundle["last"].get(words[-1], ""))


def key_of(text: str) -> str:
    """Return the words of a name, without case, accents or punctuation."""
    return " ".join(regex.findall(r"[\p{L}\p{M}\d]+", fold(text)))


@cache
def _read_bundle() -> dict[str, Any]:
    bundle: dict[str, Any] = json.loads(lzma.decompress((files(__package__) / "pictograms.json.xz").read_bytes()))
    return bundle
