"""One sight that OpenStreetMap has several times, such as a bridge with its decks, its tracks and a viewpoint on it."""

import math
import re
from collections import defaultdict
from collections.abc import Sequence

from labeling.model.categories import fold
from labeling.model.places import Place
from labeling.reading.editions import FROZEN_DEGREE

# Two shops or cafés of one name in one street are branches, and so two places.
_SINGULAR = frozenset(("Landmark", "Monument", "Museum", "Place of worship", "Theatre", "Park", "Square", "Station"))
_ONE_SIGHT = 150 / FROZEN_DEGREE  # degrees of latitude
_MOST_COMPARED = 200  # sights of one kind whose names begin and end alike


def find_doubles(places: Sequence[Place]) -> dict[int, int]:
    """Return, for each sight near a more important one of its category and name, the position of that one.

    A remark in brackets does not count, nor does one more word in the middle of a name.

    >>> names = ("Ponte Luís I", "Ponte Dom Luís I", "Ponte Dom Luís I (tabuleiro inferior)", "Ponte Dona Maria II")
    >>> find_doubles([Place("", name, "Landmark", 0, 0, weight) for name, weight in zip(names, (1, 3, 2, 1))])
    {2: 1, 0: 1}
    """
    kept: defaultdict[tuple[str, ...], list[tuple[int, set[str]]]] = defaultdict(list)
    doubles = {}
    sights = (at for at, place in enumerate(places) if place.category in _SINGULAR)
    for at in sorted(sights, key=lambda at: (-places[at].weight, len(places[at].name), places[at].id)):
        if not (words := re.findall(r"\w+", re.sub(r"\([^()]*\)$", "", fold(places[at].name)))):
            continue
        alike = kept[places[at].category, words[0], words[-1]]
        same = (other for other, its in alike if len(its ^ {*words}) <= 1 and _are_near(places[at], places[other]))
        if (first := next(same, None)) is not None:
            doubles[at] = first
        elif len(alike) < _MOST_COMPARED:
            alike.append((at, {*words}))
    return doubles


def _are_near(one: Place, other: Place) -> bool:
    return math.hypot((one.lon - other.lon) * math.cos(math.radians(one.lat)), one.lat - other.lat) < _ONE_SIGHT
