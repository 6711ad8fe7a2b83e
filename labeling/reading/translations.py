"""Names in other languages, the towns' standing, and named areas, as data/atlas/languages.py packs them."""

from functools import cache
from typing import Any, Literal

import shapely

from labeling.model.basemap import Name
from labeling.reading.atlas import read_bundled

FILE = "languages.zip"

_TABLES = {"focus": "region", "country": "region", "water": "water", "landform": "landform"}
_SAME_TOWN = 0.3  # degrees between two sources' positions
_NAMESAKE = 3.5  # A town with so many times fewer people than the translated one is another of that name.


def translate_name(name: Name, language: str) -> str:
    """Return the name in that language, or "" if none is known. The language "local" is that of the town itself.

    >>> munich, namesake = (Name("Munich", "town", people, None) for people in (1_300_000, 200))
    >>> translate_name(munich, "pl"), translate_name(munich, "local"), translate_name(namesake, "pl")
    ('Monachium', 'München', '')
    """
    tables, english = _read_member(language), name.latin or name.text
    if name.kind == "town":
        people, text = tables.get("town", {}).get(english, (0, ""))
        return str(text) if name.rank * _NAMESAKE >= people else ""
    return str(tables.get(_TABLES.get(name.kind), {}).get(english, ""))


def list_spellings(name: Name) -> set[str]:
    """Return a town's name in every language that is known for it."""
    return {name.text, name.latin, *_read_member("spellings").get(name.latin or name.text, ())} - {""}


def is_english(name: Name) -> bool:
    """Tell whether the atlas has this name in English, so that a page in another language must translate it."""
    if name.kind == "water":  # Only the atlas gives waters as areas.
        return bool(name.geometry.area) or name.text in _list_english()
    return name.kind in ("focus", "country", "landform")


def rate_town(town: Name, lon: float, lat: float) -> tuple[float, bool]:
    """Return a town's standing, and whether it is a country's capital.

    The standing is its people, multiplied if it is a seat of government or a town that small-scale maps show.

    >>> [rate_town(Name("London", "town", 1, None), *place)[1] for place in ((-0.1, 51.5), (-81.2, 43))]
    [True, False]
    """
    for x, y, factor, is_capital in _read_member("standing").get(town.latin or town.text, ()):
        if abs(x - lon) + abs(y - lat) < _SAME_TOWN:
            return town.rank * factor, is_capital
    return town.rank, False


@cache
def list_areas(kind: Literal["sea", "lake", "island", "range"]) -> list[Name]:
    """Return the names of that kind, each with its rough area. Bays count as seas, and deserts as ranges."""
    rows = ((text, shapely.from_wkt(area)) for text, own, area in _read_member("areas") if own == kind)
    return [Name(text, "water" if kind in ("sea", "lake") else "landform", area.area, area) for text, area in rows]


@cache
def _list_english() -> frozenset[str]:
    return frozenset(_read_member("english"))


@cache
def _read_member(name: str) -> Any:  # noqa: ANN401
    return read_bundled("ground", FILE, name)
