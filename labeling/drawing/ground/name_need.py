"""Which names of the ground a map needs most, and which would repeat a label or pass for one."""

import math
from collections import Counter
from collections.abc import Sequence

import numpy as np
import shapely

from labeling.choosing.result import Result
from labeling.drawing.dots import points_on
from labeling.model.basemap import Name
from labeling.model.label import INSIDE, Label
from labeling.model.pictograms import key_of
from labeling.placement.problem import Problem
from labeling.placement.towns import FEW_LABELS, Town
from labeling.reading import atlas
from labeling.reading.translations import list_spellings

_MOST_COUNTED = 500  # places
_MANY_COUNTRIES = 10  # in view; an automatic page then names only those that hold places
_WORLD_FROM, _GREAT = 14_000, 0.42  # From so many meters per pixel, a country needs this share of the largest's width.
_MOSTLY = 0.65  # of the frame
_OFF_COAST = 0.15  # degrees from a country's rough area within which a place is in it
_MANY_AREAS, _CHIEF_TOWNS = 6, 3  # Inside so many named areas, any name but theirs would pass for an area's.
_NEAR, _SOME = 0.05, 0.03  # of the map's side, and the share of places so near to a river or a range that is named
_CENTRAL = 0.3  # of the map's side
_SAID_WITHIN = 2.5  # ems from a town's middle; a label that is farther names only a part of it
_ECHOES = 3  # times as far, a label that is only the town's name still says it
_ECHO_WITHIN = 9  # ems


def sort_by_need(problem: Problem, names: Sequence[Name], inset: int | None) -> list[Name]:
    """On an automatic page, put the countries and streets with most places first, and drop what is far from them."""
    rows, frame = problem.eligible[:: len(problem.eligible) // _MOST_COUNTED + 1], problem.get_map(inset)[0]
    rows = rows[frame.contains(points_on(problem, inset)[rows])]
    if not (problem.settings.auto and len(rows)):
        return list(names)
    points = shapely.STRtree(shapely.points(points_on(problem, inset)[rows]))

    def count_near(name: Name, reach: float) -> int:
        return len(points.query(name.geometry, "dwithin", reach))

    streets, countries = ([name for name in names if name.kind == kind] for kind in ("street", "country"))
    lined = np.array([count_near(street, problem.settings.font_size) for street in streets])
    worth = (1 + lined) / np.sqrt(len(streets) / 4 + np.arange(len(streets)))
    streets = [streets[row] for row in np.argsort(-worth, kind="stable")]
    if len(countries) > 1:
        lands = atlas.find_country_areas([(-180, -90, 180, 90)])
        spots = shapely.points(problem.places.lon[rows], problem.places.lat[rows])
        nearest = shapely.STRtree([land.geometry for land in lands]).query_nearest(spots, _OFF_COAST)[1]
        held = Counter(lands[row].text for row in nearest)
        held.update({name.text: count_near(name, 0) for name in countries if not name.rank})  # These are provinces.
        has_few = len(countries) < _MANY_COUNTRIES or any(name.kind == "focus" for name in names)
        countries = [name for name in countries if held[name.text] or (has_few and name.rank)]
        countries.sort(key=lambda name: -held[name.text])
        if problem.get_map(inset)[1].meters_per_pixel > _WORLD_FROM:
            countries.sort(key=lambda name: -name.rank)
            countries = [name for name in countries if name.rank > _GREAT * countries[0].rank]
    rivers = [name for name in names if name.kind == "water" and shapely.get_dimensions(name.geometry) == 1]
    nature = rivers + [name for name in names if name.kind == "landform"]
    remote = {id(name) for name in nature if count_near(name, _NEAR * frame.area**0.5) < max(_SOME * len(rows), 3)}
    if rivers and math.dist(rivers[0].geometry.centroid.coords[0], frame.middle) < _CENTRAL * frame.area**0.5:
        remote.discard(id(rivers[0]))  # A main river through the middle is a landmark anyway.
    ordered = {"street": iter(streets), "country": iter(countries)}
    found = (next(ordered[name.kind], None) if name.kind in ordered else name for name in names)
    return [name for name in found if name is not None and id(name) not in remote]


def needless_names(problem: Problem, labels: Sequence[Label], names: Sequence[Name], inset: int | None) -> set[int]:
    """Return their positions in `names`, whose geometry is in page pixels."""
    needless, em = set(), problem.settings.font_size
    for number, name in enumerate(names if problem.traits.names_on_map else ()):
        if name.kind == "district":  # It is often called after its church or its square.
            point = name.geometry.centroid.coords[0]
            near = (label.text for label in labels if math.dist(label.point, point) <= _ECHO_WITHIN * em)
            needless |= {number for text in near if f" {key_of(name.text)} " in f" {key_of(text)} "}
    areas = [problem.areas.get(problem.places.index_of[label.id]) for label in labels if label.side == INSIDE]
    for number, name in enumerate(names if len(areas) >= _MANY_AREAS else ()):
        is_lesser = number >= _CHIEF_TOWNS if name.kind == "town" else isinstance(name.geometry, shapely.Point)
        needless |= {number} if is_lesser and name.geometry.within(areas).any() else set()
    lands = {number for number, name in enumerate(names) if name.kind in ("focus", "country")}
    if len(lands) > 1 and problem.settings.overview:  # That names the land all around.
        around = _MOSTLY * problem.get_map(inset)[0].area
        needless |= {at for at in lands if names[at].kind == "country" and names[at].geometry.area > around}
    return needless | (lands if inset is not None and len(lands) == 1 else set())  # The main map names that one.


def is_said_by_label(layout: Result, town: Town) -> bool:
    """Tell whether a label or a key's entry at the town is its name in any spelling, or says little more.

    On the map, it is enough that a label begins with the name, or that one of a few mentions it.
    """
    reach, on_map = _SAID_WITHIN * layout.problem.settings.font_size, not layout.problem.traits.has_key
    near = [f" {key_of(label.text)} " for label in layout.labels if abs(complex(*label.point) - town.point) < reach]
    around = [label for label in layout.labels if abs(complex(*label.point) - town.point) < reach * _ECHOES]
    for name in {f" {key_of(text)} " for text in list_spellings(town.name)} if around else ():
        if any(name == f" {key_of(label.text)} " for label in around):
            return True
        if on_map and any(name in text if len(near) <= FEW_LABELS else text.startswith(name) for text in near):
            return True
        if any(name in text and len(text.split()) <= len(name.split()) + on_map for text in near):
            return True
    return False
