"""A scene as a Plotly figure, in plain dictionaries: building graph objects would take longer than solving.

The axes are the page's pixels. Plotly cannot clip to a frame, so a mat in the paper's color covers the rest.
Each trace's uid starts with its layer's name. The basemap is drawn as shapes: a trace makes an element for each
street and building, which takes several times as long.
"""

from collections.abc import Iterator
from itertools import groupby
from math import isnan

import numpy as np

from labeling.drawing.figure_text import Json as Json
from labeling.drawing.figure_text import literal as literal
from labeling.drawing.figure_text import text_shape, text_trace
from labeling.drawing.palette import INK
from labeling.drawing.scene import PAPER, Group, Markers, Scene, Shape, Text, Tile, joined, leaves
from labeling.drawing.symbols import outline
from labeling.model.view import Floats
from labeling.text.typefaces import font_stack

CONFIG = {"displayModeBar": False, "typesetMath": False, "showSendToCloud": False, "doubleClick": False}

_CLEAR = "rgba(0,0,0,0)"


def to_figure(scene: Scene) -> Json:
    width, height = scene.width, scene.height
    paper = np.array([(-2, -2), (-2, height + 2), (width + 2, height + 2), (width + 2, -2), (np.nan, np.nan)])
    mat = Group("mat", (Shape(np.vstack([paper, scene.clip]), fill=PAPER),))
    on_map = leaves(*scene.map_layers)
    dots = tuple(item for item in on_map if isinstance(item, Markers) and item.ids)
    layers = (Group("places", dots), mat, *scene.page_layers)
    axis = {"visible": False, "fixedrange": True}
    layout = {
        "width": width,
        "height": height,
        "margin": {"l": 0, "r": 0, "t": 0, "b": 0},
        "xaxis": {**axis, "range": [0, width]},
        "yaxis": {**axis, "range": [height, 0]},
        "paper_bgcolor": PAPER,
        "plot_bgcolor": scene.ground,
        "font": {"family": font_stack()},
        "showlegend": False,
        "dragmode": False,
        "hovermode": "closest",
        "hoverdistance": 8,
        "hoverlabel": {"bgcolor": PAPER, "font": {"family": font_stack(), "color": INK}, "align": "left"},
        "images": [_image(item) for item in on_map if isinstance(item, Tile)],
        "shapes": _shapes(*scene.map_layers),
    }
    return {"data": [trace for layer in layers for trace in _traces(layer)], "layout": layout}


def _shapes(*layers: Group) -> list[Json]:
    """What map layers hold, but for tiles and the places' dots."""
    shapes = []
    for item in leaves(*layers):
        match item:
            case Shape():
                shapes.append(_path(item))
            case Text():
                shapes.append(text_shape(item))
            case Markers(ids=()):
                rings = joined((item.points[:, None] + outline(item.symbol, item.size)).tolist())
                shapes += [_path(Shape(rings, item.fill, item.stroke, item.stroke_width))] if len(rings) else []
    return shapes


def _traces(layer: Group) -> Iterator[Json]:
    items = leaves(layer)
    traces = [_shape(item) for item in items if isinstance(item, Shape)]
    traces += [_markers(item) for item in items if isinstance(item, Markers)]
    texts = (item for item in items if isinstance(item, Text))
    traces += [text_trace(list(alike)) for _, alike in groupby(texts, lambda text: (text.font, text.halo))]
    for number, trace in enumerate(traces):
        yield {"type": "scatter", "uid": f"{layer.name.replace(' ', '-')}-{number}", "hoverinfo": "skip", **trace}


def _xy(points: Floats) -> Json:
    values = np.where(np.isnan(points), None, points.round(2))  # type: ignore[call-overload]
    return {"x": values[:, 0].tolist(), "y": values[:, 1].tolist()}


def _shape(shape: Shape) -> Json:
    line = {"color": shape.stroke, "width": shape.stroke_width} if shape.stroke else {"width": 0}
    trace = {**_xy(shape.points), "mode": "lines", "line": {**line, "simplify": False}}
    return {**trace, "fill": "toself", "fillcolor": shape.fill} if shape.fill else trace


def _path(shape: Shape) -> Json:
    close = "Z" if shape.fill else ""
    steps = "".join(f"{close}M" if isnan(x) else f"L{x:.1f},{y:.1f}" for x, y in shape.points.tolist())
    return {
        "type": "path",
        "layer": "below",
        "path": f"M{steps}{close}".replace("ML", "M"),
        "fillcolor": shape.fill or _CLEAR,
        "fillrule": "nonzero",
        "line": {"color": shape.stroke or _CLEAR, "width": shape.stroke_width if shape.stroke else 0},
    }


def _markers(markers: Markers) -> Json:
    marker = {
        "symbol": markers.symbol,
        "size": markers.size,
        "color": markers.fill,
        "opacity": markers.opacity,
        "line": {"color": markers.stroke, "width": markers.stroke_width},
    }
    trace = {**_xy(markers.points), "mode": "markers", "marker": marker}
    if not markers.ids:
        return trace
    return {
        **trace,
        "customdata": list(markers.ids),
        "hovertext": [f"{literal(name)}<br>{literal(category)}" for name, category in markers.tooltips],
        "hoverinfo": "text",
        "hoverlabel": {"bordercolor": markers.stroke if markers.fill == PAPER else markers.fill},
    }


def _image(tile: Tile) -> Json:
    x0, y0, x1, y1 = tile.box
    return {
        "source": tile.url,
        "xref": "x",
        "yref": "y",
        "x": x0,
        "y": y0,
        # Half a pixel of overlap hides the seams that antialiasing leaves.
        "sizex": x1 - x0 + 0.5,
        "sizey": y1 - y0 + 0.5,
        "sizing": "stretch",
        "layer": "below",
    }
