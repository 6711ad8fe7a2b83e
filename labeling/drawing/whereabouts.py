"""Saying in words what an inset shows, when its area is not on the main map."""

import numpy as np
import shapely

from labeling.drawing.ground.name_scripts import wording
from labeling.model.projections import RADIUS
from labeling.page.insets import InsetMap
from labeling.placement.problem import Problem
from labeling.reading import atlas
from labeling.text.detail import paragraphs

GAZETTEER = "GeoNames (CC BY 4.0)"

_POINTS = ("N", "NE", "E", "SE", "S", "SW", "W", "NW")
_UNITS = {"metric": ("km", 1000), "miles": ("mi", 1609.344)}
_NAMED_FROM = 15_000  # meters across; a smaller inset shows only a part of a town


def whereabouts(problem: Problem, number: int) -> tuple[str, str, bool]:
    """A name, the way there, such as "1,400 km SW", and whether the name is from the gazetteer."""
    inset, places = problem.insets[number], problem.places
    name = known = "" if places.is_plain else _from_gazetteer(inset, problem)
    if not known and len(ours := np.flatnonzero(problem.inset_of == number).tolist()):
        chief = min(ours, key=lambda index: (-places.weights[index], places.ids[index]))
        name = paragraphs(problem.text(chief))[0][0]
    return name, "" if places.is_plain else _way_to(inset, problem), bool(known)


def _from_gazetteer(inset: InsetMap, problem: Problem) -> str:
    """The one country that the inset holds, or else its largest town."""
    (west, south, east, north), meters = inset.bbox, inset.view.meters_per_pixel
    across = max(inset.frame.width, inset.frame.height) * meters
    boxes = [(west, south, east, north)] if west < east else [(west, south, 180, north), (-180, south, east, north)]
    area = shapely.MultiPolygon([shapely.box(*box) for box in boxes])
    names = [name for name in atlas.names(atlas.level_for(meters), boxes) if name.kind in ("country", "town")]
    names = [
        name
        for name, held in zip(names, shapely.contains(area, [name.geometry for name in names]), strict=True)
        if held
    ]
    countries = [name for name in names if name.kind == "country"]
    if len(countries) == 1 and across / 20 < countries[0].rank < across:
        return wording(countries[0], problem.places, problem.settings.font)
    town = max((name for name in names if name.kind == "town"), key=lambda name: name.rank, default=None)
    return wording(town, problem.places, problem.settings.font) if town and across > _NAMED_FROM else ""


def _way_to(inset: InsetMap, problem: Problem) -> str:
    """From the middle of the main map: the shortest distance, and the direction as a map with north up shows it."""
    east = np.radians((inset.view.lon - problem.view.lon + 180) % 360 - 180)
    here, there = np.radians([problem.view.lat, inset.view.lat])
    haversine = np.sin((there - here) / 2) ** 2 + np.cos(here) * np.cos(there) * np.sin(east / 2) ** 2
    unit, meters = _UNITS[problem.settings.units]
    distance = float(f"{2 * RADIUS * np.arcsin(np.sqrt(haversine)) / meters:.2g}")
    bearing = np.degrees(np.arctan2(east * np.cos((here + there) / 2), there - here))
    return f"{distance:,g} {unit} {_POINTS[round(bearing / 45) % 8]}"
