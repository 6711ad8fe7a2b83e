"""The ground under a desk's maps. The browser asks for it after the labels, and keeps it across small pans."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from labeling.choosing.result import Result
from labeling.drawing.background import background, ground_names
from labeling.drawing.compose import window_of
from labeling.drawing.figure import Json
from labeling.drawing.scene import HALO, Group, Markers, Shape, Text, Tile, joined, leaves
from labeling.drawing.symbols import outline
from labeling.model.view import MAX_ZOOM, MIN_ZOOM, TILE_SIZE, View
from labeling.text.font import drawable, is_right_to_left
from labeling.text.typefaces import family, font_stack
from labeling.ui.desk import Desk, GroundState, explain

_OVERSCAN = 240  # pixels past the frame
_REACH = 140  # pixels that a view may move before its ground is sent anew
_REACH_ON_PLANE = {"mercator": 1.8, "north": 0.25, "south": 0.25}
_SETTINGS = ("basemap", "tile_attribution", "tile_key", "streets_url", "projection")

fonts: dict[str, str] = {}
"""The fonts that the browser has been told of, by family. No others are served."""


def served(used: Iterable[str]) -> list[str]:
    named = {family(font): font for font in used}
    fonts.update(named)
    return list(named)


def camera_of(view: View) -> Json:
    """A view as static/camera.js holds it, with how far it may go."""
    wraps = view.projection == "mercator"
    limits = {
        "wraps": wraps,
        "reach": _REACH_ON_PLANE.get(view.projection, 2),
        "scales": [TILE_SIZE * 2**z for z in (MIN_ZOOM, MAX_ZOOM)],
    }
    return {"x": view.center[0], "y": view.center[1], "scale": view.scale, "projection": view.projection, **limits}


def ground(desk: Desk, held: dict[str, Any] | None) -> Json:
    """`held` describes the ground that the browser has. This takes no lock, so a slow source delays no pan."""
    work = desk.work
    if work.solved is None:
        return {}
    layouts = {"main": work.solved.layout}
    if work.screen == "Compare" and work.rival is not None:
        layouts["rival"] = work.rival[2].layout
    try:
        answer, state = _made(layouts, held)
    except Exception as error:  # noqa: BLE001
        answer, state = {"base": None, "names": {}}, GroundState(warning=f"The map has no ground. {explain(error)}")
    stale, desk.ground = state != desk.ground, state
    return {**answer, "stale": stale}


def _made(layouts: dict[str, Result], held: dict[str, Any] | None) -> tuple[Json, GroundState]:
    layout = layouts["main"]
    problem = layout.problem
    under = background(problem, window_of(layout, _OVERSCAN))
    where: Json = {"view": camera_of(problem.view), "middle": problem.page.frame.middle}
    names = {role: ground_names(each, under) for role, each in layouts.items()}
    texts = [item for item in leaves(*names.values()) if isinstance(item, Text)]
    answer: Json = {
        "names": {role: {**where, "items": _items(group)} for role, group in names.items()},
        "fonts": served(text.font for text in texts),
    }
    chosen = [getattr(problem.settings, name) for name in _SETTINGS]
    chosen += [problem.view.projection]
    source = str(hash((problem.places, problem.page.frame.box, under.ground, under.attribution, *chosen)))
    # Tiles may cover only the frame, and a source that has failed may do better next time.
    lasting = not under.warning and not any(isinstance(item, Tile) for item in leaves(under.layer))
    if not (lasting and held and held["source"] == source and _covers(held["view"], where["view"])):
        items = _items(under.layer)
        answer["base"] = {**where, "source": source if lasting else "", "color": under.ground, "items": items}
    return answer, GroundState(under.attribution, under.warning)


def _covers(held: Json, view: Json) -> bool:
    moved = max(abs(held[axis] - view[axis]) for axis in "xy") * view["scale"]
    # A small world is cut at its far side, which moves with the view.
    return math.isclose(held["scale"], view["scale"]) and moved <= (_REACH if view["scale"] > 8000 else 0.01)


def _items(group: Group) -> list[Sequence[object]]:
    """SVG elements as (tag, attributes, text)."""
    items: list[Sequence[object]] = []
    for item in leaves(group):
        match item:
            case Shape():
                items.append(_shape(item))
            case Markers():
                rings = joined(outline(item.symbol, item.size) + point for point in item.points)
                items.append(_shape(Shape(rings.reshape(-1, 2), item.fill, item.stroke, item.stroke_width)))
            case Tile():
                x0, y0, x1, y1 = item.box
                # Half a pixel of overlap hides the seams that antialiasing leaves.
                place = {"x": x0, "y": y0, "width": x1 - x0 + 0.5, "height": y1 - y0 + 0.5}
                items.append(("image", {"href": item.url, "preserveAspectRatio": "none", **place}, ""))
            case Text():
                items.append(_text(item))
    return items


def _shape(shape: Shape) -> Sequence[object]:
    gaps = np.isnan(shape.points[:, 0])
    steps = np.where(gaps, "ZM" if shape.fill else "M", "%.1f %.1f ")
    path = "".join(steps.tolist()) % tuple(shape.points[~gaps].ravel().tolist())
    paint = {"fill": shape.fill or "none", "stroke": shape.stroke or "none", "stroke-width": shape.stroke_width}
    return "path", {"d": path and f"M{path}{'Z' if shape.fill else ''}", **paint}, ""


def _text(text: Text) -> Sequence[object]:
    attributes = {
        "transform": f"translate({text.x:.1f} {text.y:.1f}) rotate({text.angle:.1f})",
        "text-anchor": {"left": "start", "center": "middle", "right": "end"}[text.align],
        "font-family": font_stack(text.font),
        "font-size": text.size,
        "fill": text.color,
        "stroke": text.halo or "none",
        "stroke-width": 2 * HALO * text.size,
    }
    words = drawable(text.text)
    return "text", attributes, f"\u2067{words}\u2069" if is_right_to_left(words) else words
