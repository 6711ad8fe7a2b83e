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

_LIST = regex.compile(r"\s*[,;/&+・、]\s*| (?:and|und|et|y|e|en|и) ")


def names() -> tuple[str, ...]:
    return tuple(_bundle()["outlines"])


def rings(name: str) -> list[list[tuple[int, int]]]:
    """Filled by the non-zero rule, y downwards."""
    found: list[list[tuple[int, int]]] = _bundle()["outlines"][name]
    return found


@lru_cache(maxsize=4096)
def pictogram_for(category: str) -> str:
    """Return the pictogram that the name clearly asks for, or "". A list of kinds gets that of the first.

    >>> [pictogram_for(name) for name in ("Museos", "fast_food", "Art museums", "Cafés & bars", "Food bank", "Spain")]
    ['museum', 'fast-food', 'museum', 'cafe', '', '']
    """
    bundle, (first, *others) = _bundle(), _LIST.split(category.lower())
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
def _bundle() -> dict[str, Any]:
    bundle: dict[str, Any] = json.loads(lzma.decompress((files(__package__) / "pictograms.json.xz").read_bytes()))
    return bundle
