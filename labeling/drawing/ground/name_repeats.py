"""Whether a label says a town's name already, so that the ground need not."""

import math
import re
import unicodedata
from collections.abc import Sequence
from difflib import SequenceMatcher

from labeling.model.basemap import Name
from labeling.model.label import Label

_ALIKE = 0.6  # as difflib rates two spellings; München and Munich reach it


def repeats_a_label(town: Name, labels: Sequence[Label], reach: float) -> bool:
    """Tell whether a label within `reach` pixels of the town holds its name, in this spelling or in another."""
    point, names = town.geometry.coords[0], [_words(text) for text in (town.text, town.latin) if text]
    near = [_words(label.text) for label in labels if math.dist(label.point, point) <= reach]
    return any(_is_alike(name[0], word) for name in names if name for words in near for word in words)


def _is_alike(name: str, word: str) -> bool:
    if len(name) < 5 or len(word) < 5:
        return name == word
    return name[:2] == word[:2] and SequenceMatcher(None, name, word).ratio() >= _ALIKE


def _words(text: str) -> list[str]:
    """Return them in lower case and without accents, and without short ones such as San or Bad.

    >>> _words("Bad Münder(Deister)")
    ['munder', 'deister']
    """
    letters = "".join(
        each for each in unicodedata.normalize("NFKD", text.casefold()) if not unicodedata.combining(each)
    )
    return re.findall(r"\w{4,}", letters)
