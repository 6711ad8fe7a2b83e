"""Files that list the stops of a journey, and the line that joins the stops in their order.

A false line is worse than none. So the order must make a short path, and the more plainly a file says that it is of a
journey, the less short that path need be.
"""

import re
from itertools import pairwise
from pathlib import PurePath
from typing import NamedTuple

import numpy as np
import shapely

from labeling.model.categories import fold
from labeling.model.place_cache import per_places
from labeling.model.places import Places
from labeling.model.ranking import Indices
from labeling.model.settings import Settings
from labeling.model.view import project
from labeling.page.key.tour import find_tour

_ORDER_COLUMN = re.compile(
    r"(stop|visit|tour|route|trip)?[ _]?(order|seq|sequence)|(stop|step|stage|leg)([ _]?(no|nr|number))?"
    r"|orden|ordem|ordre|ordine|reihenfolge|volgorde|etapa|etape|etappe|tappa|parada|порядок|順番|顺序|순서"
)
_JOURNEY = re.compile(
    r"(?<![a-z])(walk|hike|trek|trail|route|tour|(road)?trip|journey|voyage|itinerar\w+|itineraire|procession|cruise"
    r"|pilgrimage|expedition|ruta|rota|recorrido|viaje|viagem|viaggio|percorso|parcours|balade|\w*(reise|rundgang)"
    r"|wanderung|wandeling|маршрут|путешествие)(?![a-z])|路线|路線|行程|ルート|코스"
)


class _Limits(NamedTuple):
    """A path is measured by the roots of its steps' lengths, so that many hops weigh more than one far-off stop."""

    stops: range = range(6, 120)
    spoken: tuple[tuple[float, float], ...] = ((0.5, 1.8), (0.75, 1.25))
    """Its most length, in times that of a random order and in times the shortest. Either pair will do."""
    with_column: tuple[float, float] = (0.75, 1.8)
    one_spot: float = 0.01
    """As a share of the stops' extent."""


_LIMITS = _Limits()


def is_journey(places: Places, settings: Settings) -> bool:
    """Say whether the page numbers the places as stops and joins them."""
    return settings.has_calm_signs and _lists_stops(places) if settings.journey is None else settings.journey


@per_places
def order_stops(places: Places) -> Indices:
    """Return the places in the order of a column that gives one, or else in that of the file.

    A story may open with an overview from the middle of its route, and end by looking back at several stops. Such
    entries follow the stop at which they lie.
    """
    if (turns := _read_order_column(places)) is not None:
        return np.argsort(turns)
    stops = np.argsort(range(len(places)) if places.rows is None else places.rows)
    if len(stops) not in _LIMITS.stops:
        return stops
    spots, steps = places.lon[stops] + 1j * places.lat[stops], np.arange(len(stops))
    is_same = np.abs(spots[:, None] - spots) <= _LIMITS.one_spot * np.abs(spots - spots[0]).max()
    is_new = ~np.tril(is_same, -1).any(axis=1)
    start, end = is_same[0].argmin(), np.flatnonzero(is_new)[-1] + 1
    if len(np.unique(is_same[end:].argmax(axis=1))) <= 3 or not start:
        return stops
    # Each takes the turn of the last entry on its spot that is on the way.
    on_way = is_same & (steps >= start) & (steps < end)
    moved = ((steps < start) | (steps >= end)) & on_way.any(axis=1)
    ordered: Indices = stops[np.argsort(np.where(moved, (on_way * steps).max(axis=1) + 0.5, steps), kind="stable")]
    return ordered


def join_stops(places: Places, settings: Settings) -> tuple[shapely.LineString, ...]:
    """Return the legs of the journey, each in its direction and only once."""
    stops = order_stops(places)
    stops = stops[~np.isin(places.ids[stops], settings.exclude)]
    spots = places.lon[stops] + 1j * places.lat[stops]
    spots = spots[np.diff(spots, prepend=np.inf) != 0]
    points = list(zip(spots.real.tolist(), spots.imag.tolist(), strict=True))
    legs = {frozenset(leg): leg for leg in reversed(list(pairwise(points)))}
    return tuple(map(shapely.LineString, reversed(legs.values())))


@per_places
def _lists_stops(places: Places) -> bool:
    if len(places) not in _LIMITS.stops or places.rows is None or places.routes or places.areas or places.featured:
        return False
    has_column = _read_order_column(places) is not None
    is_spoken = len(places.categories) == 1 and _JOURNEY.search(fold(PurePath(places.reading.source).stem))
    if not (has_column or is_spoken):  # Else the rows of a guide, town by town, would pass.
        return False
    stops = order_stops(places)
    lon, lat = places.lon[stops], places.lat[stops]
    points = np.column_stack((lon, lat) if places.is_plain else project(lon, lat, "mercator"))
    points /= np.ptp(points, axis=0).max() or 1
    spots = points @ (1, 1j)
    steps, shortest = np.abs(np.diff(spots)), np.abs(np.diff(spots[find_tour(points)]))
    length, chance = np.sqrt(steps).sum(), np.sqrt(np.abs(spots[:, None] - spots)).sum() / len(spots)
    limits = [_LIMITS.with_column] if has_column else _LIMITS.spoken
    return any(length < min(of_chance * chance, of_best * np.sqrt(shortest).sum()) for of_chance, of_best in limits)


def _read_order_column(places: Places) -> list[int] | None:
    """Return each place's turn, if a column with a name such as "stop" gives each another."""
    for column in places.reading.available_columns:
        if places.cells and _ORDER_COLUMN.fullmatch(fold(column)):
            cells = [cell.removesuffix(".0") for cell in places.cells(column)]
            if all(cell.isdecimal() and len(cell) < 9 for cell in cells) and len(set(cells)) == len(cells):
                return list(map(int, cells))
    return None
