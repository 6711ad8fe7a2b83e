"""Whether a name of the ground is written in its own script or in Latin letters."""

import unicodedata
from collections import Counter

from labeling.model.basemap import Name
from labeling.model.place_cache import per_places
from labeling.model.places import Places
from labeling.text.font import drawable
from labeling.text.typefaces import can_draw, shaper

_SHARE = 0.25  # of the places' names
_SAMPLE = 400
_JAPANESE = ("HIRAGANA", "KATAKANA", "IDEOGRAPHIC")


def wording(name: Name, places: Places, font: str) -> str:
    """The name as readers of these places can read it, or "" if that would take a font that their labels do not."""
    if _scripts(name.text) <= _scripts_of(places):
        return drawable(name.text)
    return drawable(next((text for text in (name.latin, name.text) if text and can_draw(shaper(font), text)), ""))


def is_in_script_of(name: Name, places: Places) -> bool:
    """Tell whether the name and the places' names share a script other than Latin."""
    return set() < _scripts(name.text) <= _scripts_of(places)


@per_places
def _scripts_of(places: Places) -> set[str]:
    names = places.names[:: len(places) // _SAMPLE + 1]
    counts = Counter(script for name in names for script in _scripts(name))
    return {script for script, count in counts.items() if count >= _SHARE * len(names)}


def _scripts(text: str) -> set[str]:
    """Those other than Latin, by the first word of the letters' Unicode names.

    >>> _scripts("São Bento"), _scripts("Кафе No. 1"), _scripts("さいたま市")
    (set(), {'CYRILLIC'}, {'CJK'})
    """
    letters = (letter for letter in unicodedata.normalize("NFKC", text) if letter.isalpha())
    words = {unicodedata.name(letter, "").replace("-", " ").partition(" ")[0] for letter in letters}
    return {"CJK" if word in _JAPANESE else word for word in words} - {"LATIN", "MODIFIER"}
