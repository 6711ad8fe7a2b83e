"""The ground's names in other languages, and the seas as areas, as data/atlas/languages.py packs them."""

import json
import zipfile
from functools import cache
from typing import Any

import shapely

from labeling.model.basemap import Name
from labeling.reading.atlas import data_folder

FILE = "languages.zip"

_TABLES = {"focus": "region", "country": "region", "water": "water"}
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


@cache
def list_seas() -> list[Name]:
    """Return the seas, bays and straits, each with its rough area."""
    return [Name(text, "water", 0, shapely.from_wkt(area)) for text, area in _read_member("seas")]


@cache
def _read_member(name: str) -> Any:  # noqa: ANN401
    with zipfile.ZipFile(data_folder("ground") / FILE) as archive:
        return json.loads(archive.read(name)) if name in archive.namelist() else {}
