"""The live map's places, as a Plotly figure, and the rule by which dots and ground are kept.

Both reach well past the frame and stay in the browser, which shifts them, until the view leaves them.
"""

import math
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field
from uuid import uuid4

import numpy as np

from labeling.choosing.result import Result
from labeling.drawing.figure import CONFIG, to_figure
from labeling.drawing.scene import Group, Markers, Scene, Shape, leaves
from labeling.drawing.whole_page import window_of
from labeling.model.label import Box, Point
from labeling.ui.live.elements import Json, camera_of

OVERSCAN = 240  # pixels past the frame

_REACH = 140  # pixels that a view may move before a layer is drawn anew
_IN_A_PATH, _RIMMED_PATHS = 200, 6  # dots, and the fewest paths for those with a rim, which parts only two paths' dots
_CLEAR = "rgba(0,0,0,0)"


@dataclass(frozen=True, eq=False)
class Dots:
    """The places' dots, as they were drawn for one view."""

    layer: Group
    look: Hashable
    view: Json
    middle: Point
    window: Box
    stamp: str = field(default_factory=lambda: uuid4().hex)

    def describe(self) -> Json:
        where = {"view": self.view, "middle": self.middle}
        return {
            **where,
            "figure": _make_figure(_to_strokes(self.layer), self.window),
            "targets": list_targets(self.layer),
        }


def choose_dots(layout: Result, layer: Group, held: Iterable[Dots], *, lasting: bool) -> Dots:
    """Return those of the `held` dots that can stand for the layer, or else new ones.

    A `lasting` layer has overscan.
    """
    problem, settings = layout.problem, layout.problem.settings
    paints = [(each.fill, each.tooltips[0][1]) for each in _list_markers(layer)]
    # Labels on the map hide the dots under them.
    covered = [label.badge or label.box for label in layout.labels if problem.traits.covers_map]
    covered += [note.box for note in problem.annotations]
    shown = (settings.categories, *settings.rename.items(), *settings.exclude)
    view, frame = camera_of(problem.view), problem.page.frame
    insets = tuple(inset.setting for inset in problem.insets)
    # An area that the frame cuts has its dot in the part that is in view.
    covered += [tuple(np.tile(problem.points[row], 2)) for row in problem.areas]
    look = (problem.places, view["projection"], frame.box, shown, insets, *paints, *covered) if lasting else layout
    for each in held:
        # A dot's size follows the number in view, but a small difference is not worth drawing them anew.
        if each.look == look and abs(_find_largest_size(each.layer) - _find_largest_size(layer)) < 0.3:
            reach = math.inf if _list_ids(layer) <= _list_ids(each.layer) else _REACH
            if covers(each.view, view, reach):
                return each
    return Dots(layer, look, view, frame.middle, window_of(layout, OVERSCAN))


def covers(held: Json, view: Json, reach: float = _REACH) -> bool:
    """Say whether a layer that was drawn for the view `held` will do for another."""
    moved = max(abs(held[axis] - view[axis]) for axis in "xy") * view["scale"]
    # A small world is cut at its far side, which moves with the view.
    return math.isclose(held["scale"], view["scale"]) and moved <= (reach if view["scale"] > 8000 else 0.01)


def _make_figure(layer: Group, window: Box) -> Json:
    """Return a map layer as a clear Plotly figure, whose axes span this part of the page."""
    x0, y0, x1, y1 = math.floor(window[0]), math.floor(window[1]), math.ceil(window[2]), math.ceil(window[3])
    whole = to_figure(Scene(x1 - x0, y1 - y0, "", np.empty((0, 2)), _CLEAR, (layer,), ()))
    layout = whole["layout"] | {"paper_bgcolor": _CLEAR}
    layout["xaxis"]["range"], layout["yaxis"]["range"] = [x0, x1], [y1, y0]
    return {"data": [], "layout": layout, "config": CONFIG}


def _to_strokes(layer: Group) -> Group:
    """Turn dots into strokes of no length with round ends. An element for each would slow every frame.

    A path does not darken where it covers itself, so a crowd is dealt out among several.
    """
    shapes = []
    for each in _list_markers(layer):
        paint = f"rgba({','.join(map(str, bytes.fromhex(each.fill[1:])))},{each.opacity})"
        strokes = np.stack([each.points, each.points, np.full_like(each.points, np.nan)], axis=1)
        paths = max(math.ceil(len(strokes) / _IN_A_PATH), min(len(strokes), _RIMMED_PATHS) if each.stroke_width else 0)
        for path in (strokes[turn::paths].reshape(-1, 2)[:-1] for turn in range(paths)):
            shapes += [Shape(path, None, each.stroke, each.size + each.stroke_width)] * bool(each.stroke_width)
            shapes.append(Shape(path, None, paint, each.size - each.stroke_width))
    return Group(layer.name, tuple(shapes))


def list_targets(*layers: Group) -> list[tuple[str, str, str, float, float]]:
    """Return what can be pointed at: id, name, category, x and y."""
    return [
        (key, name, category, x, y)
        for each in _list_markers(*layers)
        for key, (name, category), (x, y) in zip(each.ids, each.tooltips, each.points.tolist(), strict=True)
    ]


def _list_ids(layer: Group) -> set[str]:
    return {key for each in _list_markers(layer) for key in each.ids}


def _find_largest_size(layer: Group) -> float:
    return max((each.size for each in _list_markers(layer)), default=0)


def _list_markers(*layers: Group) -> list[Markers]:
    return [item for item in leaves(*layers) if isinstance(item, Markers) and item.ids]
