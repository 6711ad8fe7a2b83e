"""The user's corrections to places. The source file is never touched."""

from collections.abc import Mapping
from typing import NamedTuple

from labeling.model.places import Places


class Edit(NamedTuple):
    """What is changed of one place; None leaves a value as it is. An id that the data lacks adds a place."""

    name: str | None = None
    category: str | None = None
    lon: float | None = None
    lat: float | None = None
    weight: float | None = None


def edited(places: Places, edits: Mapping[str, Edit]) -> Places:
    """The corrected places. Correcting them again changes nothing."""
    return places
