"""Choosing how a key is numbered, from the file and whatever the view."""

from dataclasses import dataclass

import numpy as np

from labeling.model.place_cache import per_places
from labeling.model.places import Places
from labeling.model.settings import Settings
from labeling.model.view import Floats, project
from labeling.page.journey import is_journey
from labeling.page.key.own_numbers import are_numbered
from labeling.page.key.survey import Listed, listed_places, survey_of
from labeling.page.key.tour import find_tour
from labeling.text.font import drawable, width


@dataclass(frozen=True)
class _Limits:
    """An order may be so many times as long as the shortest path that was found."""

    file: float = 1.15
    categories: float = 1.2
    route_sizes: range = range(8, 150)
    """Fewer places can be in a good order by chance."""
    usual_steps: float = 0.9
    """The share of a route's steps that is measured, since a misplaced stop makes two long ones."""
    least_heading: float = 0.85
    """Headings that must be set smaller than this, in ems, go in a legend."""
    longest_category: int = 45
    """Under one heading. With more entries, the parts of the map make better headings."""
    sample: int = 300


_LIMITS = _Limits()


def choose_order(places: Places, settings: Settings) -> str:
    """The order that "auto" stands for.

    Numbered names keep their numbers. On an automatic page, a file that lists a route is numbered by its rows, and
    categories that mingle on the map are numbered together, or else the numbers would hop. So are those whose names
    are too long for headings.
    """
    if settings.number:
        return "position"
    order = _choose_order(places, listed_places(places, settings), settings.auto, settings.has_calm_signs)
    if order != "names" and is_journey(places, settings):
        return "rows"
    if settings.auto and order == "position" and len(categories := settings.categories or ()) > 1:
        longest = max(width(drawable(name), settings.bold) for name in categories)
        return "area" if _LIMITS.least_heading * longest > survey_of(places, settings).column else order
    return order


@per_places
def _choose_order(places: Places, listed: Listed, is_automatic: bool, is_calm: bool) -> str:
    indices, codes = listed.indices, listed.codes
    if are_numbered(places.names[listed.likeliest].tolist(), loosely=is_calm):
        return "names"
    if not is_automatic or len(indices) < 3:
        return "position"
    could_be_route = len(indices) in _LIMITS.route_sizes and places.rows is not None
    indices = listed.likeliest[: _LIMITS.sample]
    lon, lat = places.lon[indices], places.lat[indices]
    points = np.column_stack((lon, lat) if places.is_plain else project(lon, lat, "mercator"))
    points /= np.ptp(points, axis=0).max() or 1
    shortest = _measure_steps(points[find_tour(points)])
    in_file = _measure_steps(points[np.argsort(indices if places.rows is None else places.rows[indices])])
    usual = slice(int(_LIMITS.usual_steps * len(points)))
    if could_be_route and in_file[usual].sum() < _LIMITS.file * shortest[usual].sum():
        return "rows"
    parts = [points[codes[indices] == code] for code in np.unique(codes[indices])]
    if is_calm and len(parts) > 1 and max(map(len, parts)) > _LIMITS.longest_category:
        return "area"
    by_category = _measure_steps(np.concatenate([part[find_tour(part)] for part in parts]))
    return "position" if by_category.sum() <= _LIMITS.categories * shortest.sum() else "area"


def _measure_steps(points: Floats) -> Floats:
    """The roots of the lengths of a path's steps, ascending. Many hops then weigh more than one far-off place."""
    return np.sort(np.sqrt(np.hypot(*np.diff(points, axis=0).T)))
