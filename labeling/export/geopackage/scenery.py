"""The rest of the picture as layers: ground, title, legend and whatever else the data layers do not hold.

A GIS stacks layers by their order in the file, by kind of geometry or by name. The names put them right each way.
"""

from collections.abc import Iterator

import numpy as np
import shapely

from labeling.choosing.result import Result
from labeling.drawing.scene import PAPER, Group, Item, Markers, Scene, Shape, Text, leaves, pieces, rectangle
from labeling.drawing.symbols import outline
from labeling.export.features import Layer
from labeling.export.web_font import installed_as
from labeling.model.view import Floats
from labeling.text.font import drawable

_SPECK = 0.01  # square pixels; rounding may have turned a smaller ring over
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
    lettering: list[Feature] = []
    lines: list[Feature] = []
    surfaces: list[Feature] = []
    leader_starts = {tuple(label.path[:2]) for label in layout.labels}
    for name, item, clip in _items(layout, scene):
        if isinstance(item, Text):
            lettering.append(_text(name, item))
        elif isinstance(item, Markers):
            lettering += _symbols(name, item.only(shapely.intersects_xy(clip, *item.points.T)) if clip else item)
        elif isinstance(item, Shape):
            rest = [part for part in pieces(item.points) if tuple(map(tuple, part[:2].tolist())) not in leader_starts]
            if item.fill:
                surfaces.append(((name, item.fill, item.opacity), _within(_polygons(rest), clip, dimension=2)))
                rest = [np.vstack([ring, ring[:1]]) for ring in rest]
            if item.stroke:
                strokes = [shapely.LineString(part) for part in rest if len(part) > 1]
                lines.append(((name, item.stroke, item.stroke_width), _within(strokes, clip, dimension=1)))
    return [
        _layer("lettering", "Point", _LETTERING, lettering),
        _layer("underlay_lines", "MultiLineString", {"part": str, "color": str, "width": float}, lines),
        _layer("underlay_surfaces", "MultiPolygon", {"part": str, "color": str, "opacity": float}, surfaces),
    ]


def with_dots(places: Layer, scene: Scene) -> Layer:
    """The places with the field `dot`. The picture leaves out dots in a crowd, and those under a label or a badge."""
    dotted = {key for item in leaves(*scene.map_layers) if isinstance(item, Markers) for key in item.ids}
    return places.with_field("dot", bool, [row[0] in dotted for row in places.rows])


def forms(layout: Result, scene: Scene) -> dict[str, Floats]:
    """The outline at size 1 of each symbol in the lettering."""
    return {item.symbol: outline(item.symbol, 1) for _, item, _ in _items(layout, scene) if isinstance(item, Markers)}


def _items(layout: Result, scene: Scene) -> Iterator[tuple[str, Item, shapely.Geometry | None]]:
    """What the data layers do not show, each with its part of the picture and the area that clips it.

    A GIS draws all lines above all surfaces, so the main map is cut away under the insets, and each map under
    its captions and scale bars.
    """
    boxes = [shapely.Polygon(inset.clip) for inset in scene.insets]
    frames = leaves(*(layer for layer in scene.page_layers if layer.name in ("inset frames", "overview")))
    opaque = [item for item in frames if isinstance(item, Shape) and item.fill and item.opacity == 1]
    plates = shapely.union_all([polygon for item in opaque for polygon in _polygons(list(pieces(item.points)))])
    main = shapely.Polygon(scene.clip).difference(shapely.union_all([*boxes, plates]))
    if scene.paper != PAPER:  # The title and the labels may be too pale for a GIS's white.
        yield "paper", Shape(rectangle((0, 0, scene.width, scene.height)), fill=scene.paper), None
    yield "ground", Shape(scene.clip, fill=scene.ground), main
    for layer in scene.map_layers:
        for member in layer.items:
            name = member.name if isinstance(member, Group) else layer.name
            if not (layer.name == "places" and name in layout.problem.categories):
                yield from ((name if layer.name == "basemap" else layer.name, item, main) for item in leaves(member))
    for inset, box in zip(scene.insets, boxes, strict=True):
        yield from ((inset.name, item, box.difference(plates)) for item in leaves(inset))
    label_lines = {(label.id, line) for label in layout.labels for line in label.lines}
    for layer in scene.page_layers:
        for item in leaves(layer) if layer.name != "frame" or scene.insets else ():
            if isinstance(item, Markers) and layer.name == "markers" and not layout.problem.traits.has_key:
                yield layer.name, item.only(shapely.intersects_xy(shapely.union_all(boxes), *item.points.T)), None
            elif not (isinstance(item, Text) and (item.id, item.text) in label_lines):
                yield layer.name, item, None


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


def _polygons(rings: list[Floats]) -> list[shapely.Geometry]:
    """Each ring that winds as the largest does starts a polygon, and those that follow it are its holes."""
    areas = [float(np.sum(ring[:, 0] * np.roll(ring[:, 1], 1) - ring[:, 1] * np.roll(ring[:, 0], 1))) for ring in rings]
    outward = np.sign(max(areas, key=abs, default=0))
    shells: list[list[Floats]] = []
    for ring, area in zip(rings, areas, strict=True):
        if area * outward > _SPECK:
            shells.append([ring])
        elif area * outward < -_SPECK and shells:
            shells[-1].append(ring)
    polygons = [shapely.Polygon(shell, holes) for shell, *holes in shells]
    return list(shapely.make_valid(np.array(polygons, dtype=object), method="structure", keep_collapsed=False))


def _within(geometries: list[shapely.Geometry], clip: shapely.Geometry | None, *, dimension: int) -> shapely.Geometry:
    parts = np.array(geometries, dtype=object)
    if clip is not None:
        shapely.prepare(clip)
        crossing = ~shapely.contains(clip, parts)
        parts[crossing] = shapely.intersection(parts[crossing], clip)
    parts = shapely.get_parts(shapely.get_parts(parts))
    parts = parts[(shapely.get_dimensions(parts) == dimension) & ~shapely.is_empty(parts)]
    return shapely.MultiLineString(list(parts)) if dimension == 1 else shapely.MultiPolygon(list(parts))
