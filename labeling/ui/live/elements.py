"""A scene's items as SVG elements, for static/layer.js: (tag, attributes, text or children)."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from labeling.drawing.scene import HALO, Group, Markers, Shape, Text, Tile, leaves
from labeling.drawing.symbols import relative_path
from labeling.model.view import MAX_ZOOM, MIN_ZOOM, TILE_SIZE, Floats, View
from labeling.text.font import drawable, is_right_to_left
from labeling.text.typefaces import FAMILY, family, font_stack

Json = dict[str, Any]
Element = tuple[str, Json, "str | Sequence[Element]"]

_ANCHORS = {"left": "start", "center": "middle", "right": "end"}
_REACH_ON_PLANE = {"mercator": 1.8, "north": 0.25, "south": 0.25}

fonts = {FAMILY: ""}
"""The fonts that the browser has been told of, by family. No others are served."""


def register_fonts(used: Iterable[str]) -> list[str]:
    named = {family(font): font for font in used}
    fonts.update(named)
    return list(named)


def camera_of(view: View) -> Json:
    """Return a view as static/camera.js holds it, with how far it may go."""
    return {
        "x": view.center[0],
        "y": view.center[1],
        "scale": view.scale,
        "projection": view.projection,
        "wraps": view.projection == "mercator",
        "reach": _REACH_ON_PLANE.get(view.projection, 2),
        "scales": [TILE_SIZE * 2**MIN_ZOOM, TILE_SIZE * 2**MAX_ZOOM],
    }


def to_svg_layer(group: Group) -> Element:
    attributes = {"data-layer": group.name}
    if group.clip is not None:
        attributes["clip-path"] = f"path('{_write_path(group.clip, closed=True)}') view-box"
    return "g", attributes, to_svg_elements(group)


def to_svg_elements(*groups: Group) -> list[Element]:
    return [_to_element(item) for item in leaves(*groups)]


def _to_element(item: Shape | Markers | Text | Tile) -> Element:
    match item:
        case Shape():
            path = _write_path(item.points, closed=item.fill is not None)
            tint = {"fill-opacity": item.opacity} if item.opacity < 1 else {}
            return "path", {"d": path, **_paint(item.fill, item.stroke, item.stroke_width), **tint}, ""
        case Markers():
            return _write_markers(item)
        case Text():
            return _write_text(item)
        case Tile(url, (x0, y0, x1, y1)):
            # Half a pixel of overlap hides the seams that antialiasing leaves.
            box = {"x": x0, "y": y0, "width": x1 - x0 + 0.5, "height": y1 - y0 + 0.5}
            return "image", {"href": url, "preserveAspectRatio": "none", **box}, ""


def _paint(fill: str | None, stroke: str | None, stroke_width: float) -> Json:
    return {"fill": fill or "none", **({"stroke": stroke, "stroke-width": stroke_width} if stroke else {})}


def _write_path(points: Floats, *, closed: bool) -> str:
    """Return the lines or rings as SVG path data, to a tenth of a pixel.

    A city's ground has 100,000 points. Each is written as the step from the last, which is shorter. Few steps
    differ, so each is formatted once.
    """
    is_gap = np.isnan(points[:, 0])
    if is_gap.all():
        return ""
    end, starts_line = "z" * closed, np.append(True, is_gap[:-1])[~is_gap]
    tenths = np.rint(points[~is_gap] * 10).astype(np.int64)
    origins = np.vstack([(0, 0), tenths[:-1]])
    if closed:  # Closing a ring returns to its first point.
        origins[starts_line] = np.vstack([(0, 0), tenths[starts_line][:-1]])
    steps, rows = np.unique((tenths - origins).ravel(), return_inverse=True)
    words = np.array(list(map(_write_tenths, steps.tolist())), object)[rows]
    words[::2][starts_line] = f"{end}m" + words[::2][starts_line]
    return "".join(words.tolist()).removeprefix(end) + end


@lru_cache(maxsize=50_000)
def _write_tenths(tenths: int) -> str:
    """Return the number after a space or a minus sign, which parts it from the one before."""
    return f"{tenths / 10: .10g}"


def _write_markers(markers: Markers) -> Element:
    paint, radius = _paint(markers.fill, markers.stroke, markers.stroke_width), markers.size / 2
    opacity = "opacity"
    if markers.symbol != "circle":
        form = relative_path(markers.symbol, markers.size)
    elif markers.stroke_width:
        form = f"m{-radius:.2f} 0" + "".join(
            f"a{radius:.2f} {radius:.2f} 0 0 0 {2 * x:.2f} 0" for x in (radius, -radius)
        )
    else:  # A line of no length, with its round caps, is the shortest way to write a dot.
        form, paint, opacity = "z", _paint(None, markers.fill, markers.size), "stroke-opacity"
    path = (f"M%.1f %.1f{form}" * len(markers.points)) % tuple(markers.points.ravel().tolist())
    return "path", {"d": path, **paint, **({opacity: markers.opacity} if markers.opacity < 1 else {})}, ""


def _write_text(text: Text) -> Element:
    attributes: Json = {"x": round(text.x, 2), "y": round(text.y, 2), "font-size": text.size}
    attributes |= {"text-anchor": _ANCHORS[text.align], **_paint(text.color, text.halo, 2 * HALO * text.size)}
    if text.font:
        attributes["font-family"] = font_stack(text.font)
    if text.angle:
        attributes["transform"] = f"rotate({text.angle:.1f} {text.x:.2f} {text.y:.2f})"
    words = drawable(text.text)
    return "text", attributes, f"\u2067{words}\u2069" if is_right_to_left(words) else words
