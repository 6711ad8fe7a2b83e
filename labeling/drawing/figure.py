"""A scene as a Plotly figure, in plain dictionaries: building graph objects would take longer than solving.

The axes are the page's pixels. Plotly cannot clip to a frame, so a mat in the paper's color covers the rest.
An inset is a subplot, which clips it; the page is then one more subplot above them.
Each trace's uid starts with its layer's name. The basemap is drawn as shapes: a trace makes an element for each
street and building, which takes several times as long.
"""

import gzip
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import groupby

import numpy as np
import shapely

from labeling.drawing.figure_text import Json as Json
from labeling.drawing.figure_text import literal as literal
from labeling.drawing.figure_text import text_shape, text_trace
from labeling.drawing.palette import INK
from labeling.drawing.scene import PAPER, Group, Markers, Scene, Shape, Text, Tile, joined, leaves, pieces, rectangle
from labeling.drawing.symbols import SYMBOLS, outline
from labeling.model.label import Box
from labeling.model.view import Floats
from labeling.reading.atlas import data_folder
from labeling.text.typefaces import font_stack

CONFIG = {"displayModeBar": False, "typesetMath": False, "showSendToCloud": False, "doubleClick": False}

_CLEAR = "rgba(0,0,0,0)"


def read_plotly_script() -> bytes:
    """Return plotly.js in its basic bundle, which can draw these figures and has a quarter of the whole's size."""
    return gzip.decompress((data_folder("plotly") / "plotly-basic.min.js.gz").read_bytes())


def to_figure(scene: Scene) -> Json:
    width, height = scene.width, scene.height
    page = (0.0, 0.0, width, height)
    around, holes = rectangle((-2, -2, width + 2, height + 2))[::-1], _windows(scene)
    mat = Group("mat", (Shape(joined([around, *holes]), fill=scene.paper),))
    layout: Json = {
        "width": width,
        "height": height,
        "margin": {"l": 0, "r": 0, "t": 0, "b": 0},
        "paper_bgcolor": scene.paper,
        "plot_bgcolor": scene.ground,
        "font": {"family": font_stack()},
        "showlegend": False,
        "dragmode": False,
        "hovermode": "closest",
        "hoverdistance": 8,
        "hoverlabel": {"bgcolor": PAPER, "font": {"family": font_stack(), "color": INK}, "align": "left"},
        "images": [],
        "shapes": [],
    }
    boxes = [_bounds(inset) for inset in scene.insets]
    subplots = [(page, scene.map_layers), *zip(boxes, ((inset,) for inset in scene.insets), strict=True)]
    if scene.insets:  # All subplots have the one background, so the main map's color becomes a shape.
        layout |= {"plot_bgcolor": _CLEAR, "shapes": [_path(Shape(scene.clip, fill=scene.ground))]}
        subplots.append((page, ()))
    data: list[Json] = []
    for number, (box, layers) in enumerate(subplots, 1):
        suffix = str(number) if number > 1 else ""
        refs, axes = {"xref": f"x{suffix}", "yref": f"y{suffix}"}, {"xaxis": f"x{suffix}", "yaxis": f"y{suffix}"}
        layout |= _axes(box, scene, suffix)
        layout["images"] += [_image(item) | refs for item in leaves(*layers) if isinstance(item, Tile)]
        layout["shapes"] += [shape | refs for shape in _shapes(*layers)]
    on_page = (item for item in leaves(*scene.page_layers) if isinstance(item, Tile))
    layout["images"] += [_image(item) | refs | {"layer": "above"} for item in on_page]
    # Only the topmost subplot answers the pointer, so it has the dots of all.
    main_dots, inset_dots = tuple(_dots(scene.map_layers, boxes)), tuple(_dots(scene.insets, []))
    for layer in (Group("places", main_dots), mat, Group("inset places", inset_dots), *scene.page_layers):
        data += [trace | axes for trace in _traces(layer)]
    return {"data": data, "layout": layout}


def _windows(scene: Scene) -> list[Floats]:
    """Where the mat leaves the map to be seen. An inset may stick out of a round frame."""
    if not scene.insets:
        return [scene.clip]
    whole = shapely.union_all([shapely.Polygon(scene.clip), *(shapely.box(*_bounds(inset)) for inset in scene.insets)])
    return [
        shapely.get_coordinates(ring) for ring in shapely.get_rings(shapely.get_parts(shapely.orient_polygons(whole)))
    ]


def _bounds(inset: Group) -> Box:
    assert inset.clip is not None, "An inset is clipped to its box."
    return *inset.clip.min(axis=0).tolist(), *inset.clip.max(axis=0).tolist()


def _axes(box: Box, scene: Scene, suffix: str) -> Json:
    (x0, y0, x1, y1), axis = box, {"visible": False, "fixedrange": True}
    across, up = [x0 / scene.width, x1 / scene.width], [1 - y1 / scene.height, 1 - y0 / scene.height]
    return {
        f"xaxis{suffix}": {**axis, "range": [x0, x1], "domain": across, "anchor": f"y{suffix}"},
        f"yaxis{suffix}": {**axis, "range": [y1, y0], "domain": up, "anchor": f"x{suffix}"},
    }


def _dots(layers: Iterable[Group], hidden: list[Box]) -> Iterator[Markers]:
    for item in leaves(*layers):
        if isinstance(item, Markers) and item.ids:
            x, y = item.points.T
            seen = ~np.any([(x > x0) & (x < x1) & (y > y0) & (y < y1) for x0, y0, x1, y1 in hidden], axis=0)
            yield item.only(seen) if hidden else item


def _shapes(*layers: Group) -> list[Json]:
    """What map layers hold, but for tiles and the places' dots. Plotly puts tiles above the shapes that are below."""
    shapes, level = [], "below"
    for item in leaves(*layers):
        match item:
            case Tile():
                level = "between"
            case Shape():
                shapes.append(_path(item) | {"layer": level})
            case Text():
                shapes.append(text_shape(item) | {"layer": level})
            case Markers(ids=()) if len(item.points):
                shapes.append(_path(_outlined(item)) | {"layer": level})
    return shapes


def _traces(layer: Group) -> Iterator[Json]:
    items, traces = leaves(layer), []
    for item in items:
        if isinstance(item, Shape):
            traces.append(_shape(item))
        elif isinstance(item, Markers) and item.symbol in SYMBOLS:
            traces.append(_markers(item))
        elif isinstance(item, Markers):  # Only markers have tooltips, so one lies unseen on each.
            traces.append(_shape(_outlined(item)))
            traces += [_markers(replace(item, symbol="circle", opacity=0))] if item.ids else []
    texts = (item for item in items if isinstance(item, Text))
    traces += [text_trace(list(alike)) for _, alike in groupby(texts, lambda text: (text.font, text.halo))]
    for number, trace in enumerate(traces):
        yield {"type": "scatter", "uid": f"{layer.name.replace(' ', '-')}-{number}", "hoverinfo": "skip", **trace}


def _outlined(markers: Markers) -> Shape:
    form = outline(markers.symbol, markers.size)
    rings = joined(np.vstack([ring, ring[:1]]) + point for point in markers.points for ring in pieces(form))
    return Shape(rings, markers.fill, markers.stroke if markers.stroke_width else None, markers.stroke_width)


def _xy(points: Floats) -> Json:
    values = np.where(np.isnan(points), None, points.round(2))  # type: ignore[call-overload]
    return {"x": values[:, 0].tolist(), "y": values[:, 1].tolist()}


def _fill(shape: Shape) -> str:
    if shape.fill and shape.opacity < 1:
        return f"rgba({','.join(map(str, bytes.fromhex(shape.fill[1:])))},{shape.opacity})"
    return shape.fill or _CLEAR


def _shape(shape: Shape) -> Json:
    line = {"color": shape.stroke, "width": shape.stroke_width} if shape.stroke else {"width": 0}
    trace = {**_xy(shape.points), "mode": "lines", "line": {**line, "simplify": False}}
    return {**trace, "fill": "toself", "fillcolor": _fill(shape)} if shape.fill else trace


def _path(shape: Shape) -> Json:
    """Plotly reads only absolute steps."""
    gaps, close = np.isnan(shape.points[:, 0]), "Z" if shape.fill else ""
    pattern = np.where(gaps, close, np.where(np.append(True, gaps[:-1]), "M%s,%s", "L%s,%s"))
    path = "".join(pattern.tolist()) % tuple(_tenths(shape.points[~gaps].ravel())) + close
    return {
        "type": "path",
        "layer": "below",
        "path": path,
        "fillcolor": _fill(shape),
        "fillrule": "nonzero",
        "line": {"color": shape.stroke or _CLEAR, "width": shape.stroke_width if shape.stroke else 0},
    }


def _tenths(values: Floats) -> list[str]:
    """A page has few different ones, and writing a number costs more than looking it up."""
    distinct, rows = np.unique(np.rint(values * 10).astype(int), return_inverse=True)
    written: list[str] = np.array([f"{tenths / 10}" for tenths in distinct.tolist()], dtype=object)[rows].tolist()
    return written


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
        "x": x0,
        "y": y0,
        # Half a pixel of overlap hides the seams that antialiasing leaves.
        "sizex": x1 - x0 + 0.5,
        "sizey": y1 - y0 + 0.5,
        "sizing": "stretch",
        "layer": "below",
    }
