"""A layout as layers of features, still in page pixels, for the geographic formats to put on the globe."""

from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from labeling.choosing.result import Result
from labeling.drawing.palette import looks
from labeling.model.view import project

_PLACE: dict[str, type] = {"id": str, "name": str, "category": str, "color": str}


class Layer(NamedTuple):
    name: str
    geometry_type: str
    fields: dict[str, type]
    """Stated, so that an empty layer has its columns too."""
    rows: list[tuple[object, ...]]
    geometries: NDArray[np.object_]


def layers(layout: Result) -> list[Layer]:
    """The places in view, the labels' boxes, their leaders and the frame."""
    problem, places, frame = layout.problem, layout.problem.places, layout.problem.page.frame
    colors = {name: look.color for name, look in looks(problem).items()}
    shown = np.flatnonzero(problem.inside & (problem.codes >= 0))
    shown = shown[np.argsort(places.ids[shown])]
    # The problem's points are rounded to the page, which on a map of the world is hundreds of meters.
    exact = problem.view.to_page(*project(places.lon, places.lat, problem.view.projection), frame.middle)

    def identity(index: int) -> tuple[object, ...]:
        category = problem.categories[problem.codes[index]]
        return places.ids[index], places.names[index], category, colors[category]

    chosen = set(layout.indices)
    labeled = [(places.index_of[label.id], label) for label in layout.labels]
    led = [(index, label) for index, label in labeled if label.path]
    numbered = {"number": int} if problem.settings.placement == "key" else {}
    return [
        Layer(
            "places",
            "Point",
            {**_PLACE, "lon": float, "lat": float, "weight": float, "chosen": bool},
            [(*identity(index), *places[index][3:], index in chosen) for index in shown.tolist()],
            shapely.points(exact[shown]),
        ),
        Layer(
            "labels",
            "Polygon",
            {**_PLACE, "text": str, "lines": str, "side": str, "pinned": bool, **numbered},
            [
                (*identity(index), label.text, "\n".join(label.lines), label.side, label.pinned)
                + (label.number,) * len(numbered)
                for index, label in labeled
            ],
            np.array([shapely.box(*label.box) for label in layout.labels], dtype=object),
        ),
        Layer(
            "leaders",
            "LineString",
            _PLACE,
            [identity(index) for index, _ in led],
            np.array([shapely.LineString([exact[index], *label.path[1:]]) for index, label in led], dtype=object),
        ),
        Layer(
            "frame",
            "LineString",
            {"title": str, "attribution": str},
            [(problem.settings.title, places.attribution)],
            np.array([shapely.LineString(shapely.LinearRing(frame.outline()))], dtype=object),
        ),
    ]
