"""A layout as layers of features, still in page pixels, for the geographic formats to put on the globe."""

from collections.abc import Sequence
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from labeling.choosing.representatives import find_representatives
from labeling.choosing.result import Result
from labeling.drawing.palette import looks
from labeling.model.credits import split_credit
from labeling.model.label import INSIDE, Point
from labeling.model.places import Places
from labeling.page.grid import lay_out_grid
from labeling.placement.problem import Problem

_PLACE: dict[str, type] = {"id": str, "name": str, "category": str, "color": str}


class Layer(NamedTuple):
    name: str
    geometry_type: str
    fields: dict[str, type]
    """Stated, so that an empty layer has its columns too."""
    rows: list[tuple[object, ...]]
    """None stands for no value."""
    geometries: NDArray[np.object_]

    def with_field(self, name: str, kind: type, values: Sequence[object]) -> "Layer":
        rows = [(*row, value) for row, value in zip(self.rows, values, strict=True)]
        return self._replace(fields={**self.fields, name: kind}, rows=rows)


def layers(layout: Result, attribution: str) -> list[Layer]:
    """The places on the page, the labels' boxes, their leaders, the frame, and any insets.

    A place is always where it is in the world. The label of one in an inset stands where the page has it.
    """
    problem = layout.problem
    colors = {name: look.color for name, look in looks(problem).items()}
    frame = Layer(
        "frame",
        "LineString",
        {"title": str, "attribution": str, "license": str},
        [(problem.settings.title, *split_credit(attribution).values())],
        _array([shapely.LineString(shapely.LinearRing(problem.page.frame.outline()))]),
    )
    found = [_places(layout, colors), _labels(layout, colors), _leaders(layout, colors), frame]
    return [*found, _insets(problem)] if problem.insets else found


def list_notes(problem: Problem) -> Layer:
    """Return the box of each note. A GeoPackage has them in its lettering instead."""
    rows: list[tuple[object, ...]] = [(each.note.text, each.note.lon, each.note.lat) for each in problem.annotations]
    boxes = _array([shapely.box(*each.box) for each in problem.annotations])
    return Layer("notes", "Polygon", {"text": str, "lon": float, "lat": float}, rows, boxes)


def list_squares(problem: Problem) -> Layer:
    """Return each square of the grid, if there is one. A GeoPackage has its lines and letters instead."""
    grid = lay_out_grid(problem.page.frame, problem.settings)
    cells = product(*map(pairwise, grid.edges)) if problem.settings.has_grid else ()
    boxes = [shapely.box(left, top, right, bottom) for (left, right), (top, bottom) in cells]
    rows: list[tuple[object, ...]] = [(grid.find_square(box.centroid.coords[0]),) for box in boxes]
    return Layer("squares", "Polygon", {"square": str}, rows, _array(boxes))


def position_fields(places: Places) -> tuple[str, str]:
    return ("x", "y") if places.is_plain else ("lon", "lat")


def _places(layout: Result, colors: dict[str, str]) -> Layer:
    problem, places, chosen = layout.problem, layout.problem.places, set(layout.indices)
    shown = np.flatnonzero(problem.inside & (problem.codes >= 0))
    shown = shown[np.argsort(places.ids[shown])]
    # The problem's points are rounded to the page, which on a map of the world is hundreds of meters.
    points = problem.view.locate(places.lon[shown], places.lat[shown], problem.page.frame.middle)
    is_area = np.isin(shown, list(problem.areas)) & (problem.inset_of[shown] < 0)
    points[is_area] = problem.points[shown[is_area]]
    layer = Layer(
        "places",
        "Point",
        {**_PLACE, **dict.fromkeys(position_fields(problem.places), float), "weight": float, "chosen": bool},
        [(*_identity(problem, index, colors), *places[index][3:], index in chosen) for index in shown.tolist()],
        shapely.points(points),
    )
    if problem.areas:
        inside = {label.id for label in layout.labels if label.side == INSIDE}
        layer = layer.with_field("named_inside", bool, [key in inside for key in places.ids[shown]])
    if problem.insets:
        layer = layer.with_field("inset", int, [None if at < 0 else at for at in problem.inset_of[shown].tolist()])
    if not problem.settings.method_traits.draws_labels:
        ids = {place: places.ids[other] for place, other in find_representatives(layout).items()}
        layer = layer.with_field("represented_by", str, [ids.get(index) for index in shown.tolist()])
    return layer


def _labels(layout: Result, colors: dict[str, str]) -> Layer:
    problem, labels = layout.problem, layout.labels
    layer = Layer(
        "labels",
        "Polygon",
        {**_PLACE, "text": str, "lines": str, "side": str, "pinned": bool},
        [
            (*_identity(problem, index, colors), label.text, "\n".join(label.lines), label.side, label.pinned)
            for index, label in zip(layout.indices, labels, strict=False)
        ],
        _array([shapely.box(*label.box) for label in labels]),
    )
    if problem.traits.has_key:
        numbers = [label.number for label in labels]
        layer = layer.with_field("number", str if any(isinstance(each, str) for each in numbers) else int, numbers)
    if problem.settings.has_grid:
        layer = layer.with_field("square", str, [label.square for label in labels])
    if problem.is_emphasized.any():
        layer = layer.with_field(
            "emphasized", bool, problem.is_emphasized[list(layout.indices)].tolist()[: len(labels)]
        )
    if problem.settings.detail:
        layer = layer.with_field("detail", str, [label.detail for label in labels])
        layer = layer.with_field("detail_lines", str, ["\n".join(label.detail_lines) for label in labels])
    return layer.with_field("inset", int, [label.inset for label in labels]) if problem.insets else layer


def _leaders(layout: Result, colors: dict[str, str]) -> Layer:
    problem = layout.problem
    led = [(index, label) for index, label in zip(layout.indices, layout.labels, strict=False) if label.path]

    def start(index: int, inset: int | None) -> Point:
        frame, view = problem.get_map(inset)
        x, y = view.locate(problem.places.lon[[index]], problem.places.lat[[index]], frame.middle)[0]
        is_moved = index in problem.areas or any(index == pointer.place for pointer in problem.pointers)
        return tuple(problem.points[index]) if is_moved else (x, y)

    lines = [shapely.LineString([start(index, label.inset), *label.path[1:]]) for index, label in led]
    layer = Layer(
        "leaders", "LineString", _PLACE, [_identity(problem, index, colors) for index, _ in led], _array(lines)
    )
    return layer.with_field("inset", int, [label.inset for _, label in led]) if problem.insets else layer


def _insets(problem: Problem) -> Layer:
    shapes: dict[tuple[object, ...], shapely.Geometry] = {}
    for number, inset in enumerate(problem.insets):
        shapes[number, "box"] = shapely.box(*inset.frame.box)
        if len(inset.area) > 2:
            shapes[number, "area"] = shapely.Polygon(inset.area)
    return Layer("insets", "Polygon", {"inset": int, "part": str}, list(shapes), _array(list(shapes.values())))


def _identity(problem: Problem, index: int, colors: dict[str, str]) -> tuple[object, ...]:
    category = problem.categories[problem.codes[index]]
    return problem.places.ids[index], problem.places.names[index], category, colors[category]


def _array(geometries: Sequence[shapely.Geometry]) -> NDArray[np.object_]:
    return np.array(geometries, dtype=object)
