"""Signs of importance in a table that has no figure for it. Each becomes a column that the user can turn down."""

import re
from dataclasses import replace

import numpy as np

from labeling.model.categories import fold
from labeling.reading.positions import Positions
from labeling.reading.samples import load_sample
from labeling.reading.table import MISSING, Cells, Table
from labeling.reading.vocabulary import spelling

SIGNS = ("links to Wikipedia", "size of the city that it is named after")

_IN_TOWN = 0.1  # degrees
_FEW_PLACES, _FEW_CITIES = 100, 5


def with_renown(table: Table, names: Cells, positions: Positions) -> tuple[Table, str | None]:
    """The table with such a column, and its name, or None if nothing tells the places apart."""
    links = _links(table)
    column, weights = (SIGNS[0], links) if links is not None else (SIGNS[1], _cities(names, positions))
    if weights is None:
        return table, None
    return replace(table, columns={**table.columns, column: list(map(repr, weights.tolist()))}), column


def _links(table: Table) -> np.ndarray | None:
    """1, and 1 more for each link that not every place has."""
    linking = [name for name in table.columns if re.match("(url)?wiki(pedia|data|link|url|$)", spelling(name))]
    filled = [
        [cell.strip() not in MISSING for cell in table.columns[name]] for name in linking if table.filled(name) < 1
    ]
    return 1 + np.sum(filled, axis=0) if any(map(any, filled)) else None


def _cities(names: Cells, positions: Positions) -> np.ndarray | None:
    """In a country's list of towns, stations or airports, one place stands for each large city: its namesake.

    That place weighs as many as the city has hundreds of thousands of people, and 1 more.
    """
    if len(names) < _FEW_PLACES:
        return None
    world, order = load_sample("world"), np.argsort(positions.y)
    starts, ends = (np.searchsorted(positions.y[order], world.lat + step) for step in (-_IN_TOWN, _IN_TOWN))
    weights = np.ones(len(names))
    for city in np.flatnonzero(starts < ends).tolist():
        band = order[starts[city] : ends[city]]
        near = band[np.abs(positions.x[band] - world.lon[city]) < 1.5 * _IN_TOWN]
        distances = np.hypot(positions.x[near] - world.lon[city], positions.y[near] - world.lat[city])
        # Three letters bridge most languages, as from Munich to München.
        start = fold(world.names[city])[:3]
        namesakes = [
            place for place in near[np.argsort(distances)[:12]].tolist() if fold(names[place]).startswith(start)
        ]
        if namesakes:
            # A hyphen joins a suburb's name to its city's.
            place = min(namesakes, key=lambda place: ("-" in names[place], len(names[place]), names[place]))
            weights[place] = max(weights[place], round(1 + world.weights[city] / 1e5, 1))
    return weights if np.count_nonzero(weights > 1) >= _FEW_CITIES else None
