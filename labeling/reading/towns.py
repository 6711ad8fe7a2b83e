"""The atlas's towns, as evidence of where a file's places are and of how well they are known."""

import re
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from labeling.model.categories import fold
from labeling.model.places import BBox
from labeling.model.projections import Floats
from labeling.reading import atlas
from labeling.reading.editions import LATEST, Edition, read_towns_of_edition_2
from labeling.reading.table import Table

IN_TOWN = 0.1
"""Degrees of latitude from a town's middle."""

_MOST_COLUMNS = 60


class Town(NamedTuple):
    key: str
    """Its name, as `plain` gives it."""
    people: float
    lon: float
    lat: float


def plain(text: str) -> str:
    """Return the words of a text in small letters, without accents and punctuation.

    >>> plain("Münster(Westf)Hbf")
    'munster westf hbf'
    """
    return " ".join(re.findall(r"\w+", fold(text[:200])))


def list_towns_near(lon: Floats, lat: Floats, *, edition: Edition = LATEST) -> list[Town]:
    """Return the towns in the box around the positions, without the villages, and the largest first."""
    box = (lon.min() - 2 * IN_TOWN, lat.min() - IN_TOWN, lon.max() + 2 * IN_TOWN, lat.max() + IN_TOWN)
    towns: Sequence[tuple[str, float, float, float]]
    if edition.uses_checked_towns:
        towns = _list_towns_in([box], len(atlas.LEVELS) - 2)
    else:
        towns = [
            town for town in read_towns_of_edition_2() if box[0] <= town[2] <= box[2] and box[1] <= town[3] <= box[3]
        ]
    return sorted(map(Town._make, towns), key=lambda town: (-town.people, town))


def _list_towns_in(boxes: Sequence[BBox], level: int) -> list[Town]:
    """Return the towns in some boxes, each under its Latin and its local name."""
    names = [name for name in atlas.names(level, boxes) if name.kind in atlas.SETTLEMENTS]
    pairs = zip(names, shapely.get_coordinates([name.geometry for name in names]).tolist(), strict=True)
    return [Town(plain(text), name.rank, *point) for name, point in pairs for text in {name.latin, name.text} if text]


def sample_records(
    table: Table, x: Floats, y: Floats, usable: NDArray[np.bool_], most: int = 200
) -> tuple[Floats, Floats, list[list[str]]]:
    """Return the coordinates and cells of some usable records. The order of the rows has no say in which."""
    known = np.flatnonzero(usable)
    rows = known[np.lexsort((y[known], x[known]))][:: len(known) // most + 1]
    columns = list(table.columns.values())[:_MOST_COLUMNS]
    return x[rows], y[rows], [[cells[row] for cells in columns] for row in rows.tolist()]


def list_phrases(cells: Sequence[str]) -> set[str]:
    """Return the runs of up to three words in a record, any of which could be a town's name."""
    texts = [plain(cell).split() for cell in cells if len(cell) < 120]
    runs = (words[start : start + count] for words in texts for start in range(len(words)) for count in (1, 2, 3))
    return {phrase for phrase in map(" ".join, runs) if len(phrase) > 3}


def find_named_towns(records: Sequence[set[str]], lon: Floats, lat: Floats) -> list[Town]:
    """Return, for each record whose phrases name a town that it lies in, that town."""
    by_name = defaultdict(list)
    boxes = np.column_stack([lon - 2 * IN_TOWN, lat - IN_TOWN, lon + 2 * IN_TOWN, lat + IN_TOWN])
    for town in _list_towns_in(boxes.tolist(), len(atlas.LEVELS) - 1):
        by_name[town.key].append(town)
    found = []
    for record, x, y in zip(records, lon.tolist(), lat.tolist(), strict=True):
        named = (town for phrase in record & by_name.keys() for town in by_name[phrase])
        if around := [town for town in named if abs(town.lat - y) < IN_TOWN and abs(town.lon - x) < 1.5 * IN_TOWN]:
            found.append(min(around))
    return found
