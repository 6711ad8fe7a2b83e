"""The rest of the picture as layers: ground, title, legend and whatever else the data layers do not hold.

A GIS stacks layers by their order in the file, by kind of geometry or by name. The names put them right each way.
"""

from collections.abc import Iterator

import numpy as np
import shapely

from labeling.choosing.result import Result
from labeling.drawing.scene import Group, Markers, Scene, Shape, Text, leaves
from labeling.export.features import Layer
from labeling.export.picture import parts
from labeling.export.web_font import installed_as
from labeling.text.font import drawable

_IN_DATA_LAYERS = ("places", "frame")
_LETTERING: dict[str, type] = {
    "part": str,
    "text": str,
    "symbol": str,
    "size": float,
    "color": str,
    "outline": str,
    "outline_width": float,
    "align": str,
    "angle": float,
    "bold": bool,
    "italic": bool,
}

Feature = tuple[tuple[object, ...], shapely.Geometry]


def scenery(layout: Result, scene: Scene) -> list[Layer]:
    frame = shapely.Polygon(scene.clip)
    lettering: list[Feature] = []
    lines: list[Feature] = []
    surfaces: list[Feature] = [(("ground", scene.ground), shapely.MultiPolygon([frame]))]
    label_lines = {(label.id, line) for label in layout.labels for line in label.lines}
    leader_starts = {tuple(label.path[:2]) for label in layout.labels}
    for layer in scene.map_layers + scene.page_layers:
        clip = frame if layer in scene.map_layers else None
        for name, item in _named(layer) if layer.name not in _IN_DATA_LAYERS else ():
            if isinstance(item, Text) and (item.id, item.text) not in label_lines:
                lettering.append(_text(name, item))
            elif isinstance(item, Markers) and (not item.ids or layout.problem.settings.placement == "key"):
                lettering += _symbols(name, item)
            elif isinstance(item, Shape):
                rest = [part for part in parts(item) if tuple(map(tuple, part[:2].tolist())) not in leader_starts]
                if item.fill:
                    surfaces.append(((name, item.fill), _within(_polygons(rest), clip, dimension=2)))
                if item.stroke:
                    strokes = [
                        shapely.LineString(np.vstack([p, p[:1]]) if item.fill else p) for p in rest if len(p) > 1
                    ]
                    lines.append(((name, item.stroke, item.stroke_width), _within(strokes, clip, dimension=1)))
    return [
        _layer("lettering", "Point", _LETTERING, lettering),
        _layer("underlay_lines", "MultiLineString", {"part": str, "color": str, "width": float}, lines),
        _layer("underlay_surfaces", "MultiPolygon", {"part": str, "color": str}, surfaces),
    ]


def _named(layer: Group) -> Iterator[tuple[str, object]]:
    """The layer's items, each with the name of its kind of ground or else of the layer."""
    for item in layer.items:
        name = item.name if isinstance(item, Group) and layer.name == "basemap" else layer.name
        yield from ((name, leaf) for leaf in leaves(item))


def _layer(name: str, geometry_type: str, fields: dict[str, type], features: list[Feature]) -> Layer:
    kept = [feature for feature in features if not feature[1].is_empty]
    return Layer(name, geometry_type, fields, [row for row, _ in kept], np.array([each for _, each in kept], object))


def _text(name: str, text: Text) -> Feature:
    _, weight, style = installed_as(text.font)
    look = (text.size, text.color, text.halo, 0, text.align, text.angle, weight > 500, style == "italic")
    return (name, drawable(text.text), "", *look), shapely.Point(text.x, text.y)


def _symbols(name: str, markers: Markers) -> list[Feature]:
    row = (name, "", markers.symbol, markers.size, markers.fill, markers.stroke, markers.stroke_width, "", 0, 0, 0)
    return [(row, point) for point in shapely.points(markers.points)]


def _polygons(rings: list[np.ndarray]) -> list[shapely.Geometry]:
    """Each ring that winds as the first does starts a polygon, and the others are its holes."""
    closed = [
        shapely.LinearRing(ring) for ring in rings if len(ring) > 3 or (len(ring) == 3 and any(ring[0] != ring[2]))
    ]
    shells: list[list[shapely.LinearRing]] = []
    for ring in closed:
        if not shells or ring.is_ccw == shells[0][0].is_ccw:
            shells.append([ring])
        else:
            shells[-1].append(ring)
    polygons = [shapely.Polygon(shell, holes) for shell, *holes in shells]
    return list(shapely.make_valid(np.array(polygons, dtype=object), method="structure", keep_collapsed=False))


def _within(geometries: list[shapely.Geometry], clip: shapely.Polygon | None, *, dimension: int) -> shapely.Geometry:
    pieces = np.array(geometries, dtype=object)
    if clip is not None:
        shapely.prepare(clip)
        crossing = ~shapely.contains(clip, pieces)
        pieces[crossing] = shapely.intersection(pieces[crossing], clip)
    pieces = shapely.get_parts(shapely.get_parts(pieces))
    pieces = pieces[(shapely.get_dimensions(pieces) == dimension) & ~shapely.is_empty(pieces)]
    return shapely.MultiLineString(list(pieces)) if dimension == 1 else shapely.MultiPolygon(list(pieces))
