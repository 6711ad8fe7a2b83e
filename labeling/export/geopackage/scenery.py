"""The rest of the picture as layers: ground, title, legend and whatever else the data layers do not hold.

A GIS stacks layers by their order in the file, by kind of geometry or by name. The names put them right each way.
"""

from collections.abc import Iterator

import numpy as np
import shapely

from labeling.choosing.result import Result
from labeling.drawing.badge_shapes import SHAPES
from labeling.drawing.palette import looks
from labeling.drawing.scene import PAPER, Group, Markers, Scene, Shape, Text, leaves
from labeling.drawing.symbols import outline
from labeling.export.features import Layer
from labeling.export.picture import parts
from labeling.export.web_font import installed_as
from labeling.model.view import Floats
from labeling.text.font import drawable

_SPECK = 0.01  # square pixels; rounding may have turned a smaller ring over
_BADGE = "badge "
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
    leader_starts = {tuple(label.path[:2]) for label in layout.labels}
    for name, item, clipped in _items(layout, scene):
        clip = frame if clipped else None
        if isinstance(item, Text):
            lettering.append(_text(name, item))
        elif isinstance(item, Markers):
            lettering += _symbols(name, item)
        elif isinstance(item, Shape):
            rest = [part for part in parts(item) if tuple(map(tuple, part[:2].tolist())) not in leader_starts]
            if item.fill:
                surfaces.append(((name, item.fill), _within(_polygons(rest), clip, dimension=2)))
                rest = [np.vstack([ring, ring[:1]]) for ring in rest]
            if item.stroke:
                strokes = [shapely.LineString(part) for part in rest if len(part) > 1]
                lines.append(((name, item.stroke, item.stroke_width), _within(strokes, clip, dimension=1)))
    return [
        _layer("lettering", "Point", _LETTERING, lettering),
        _layer("underlay_lines", "MultiLineString", {"part": str, "color": str, "width": float}, lines),
        _layer("underlay_surfaces", "MultiPolygon", {"part": str, "color": str}, surfaces),
    ]


def with_dots(places: Layer, scene: Scene) -> Layer:
    """The places with the field `dot`. The picture leaves out dots in a crowd, and those under a label or a badge."""
    dotted = {key for item in leaves(*scene.map_layers) if isinstance(item, Markers) for key in item.ids}
    return places._replace(
        fields={**places.fields, "dot": bool}, rows=[(*row, row[0] in dotted) for row in places.rows]
    )


def forms(layout: Result, scene: Scene) -> dict[str, Floats]:
    """The outline at size 1 of each symbol in the lettering."""
    used = dict.fromkeys(item.symbol for _, item, _ in _items(layout, scene) if isinstance(item, Markers))
    return {
        symbol: SHAPES[symbol.removeprefix(_BADGE)].outline / 2 if symbol.startswith(_BADGE) else outline(symbol, 1)
        for symbol in used
    }


def _items(layout: Result, scene: Scene) -> Iterator[tuple[str, object, bool]]:
    """What the data layers do not show, each with its kind of ground or its layer, and whether the frame clips it."""
    label_lines = {(label.id, line) for label in layout.labels for line in label.lines}
    for layer in scene.map_layers + scene.page_layers:
        for member in layer.items if layer.name not in _IN_DATA_LAYERS else ():
            group = member.name if isinstance(member, Group) else layer.name
            for item in leaves(member):
                if layer.name == "markers" and isinstance(item, Shape):
                    yield layer.name, _badges(item, looks(layout.problem)[group].symbol), False
                elif not (
                    (isinstance(item, Text) and (item.id, item.text) in label_lines)
                    or (isinstance(item, Markers) and item.ids)
                ):
                    yield group if layer.name == "basemap" else layer.name, item, layer in scene.map_layers


def _badges(shape: Shape, symbol: str) -> Markers:
    """A key's badges as point symbols, since areas would lie under the streets."""
    rings, form = np.array(parts(shape)), SHAPES[symbol].outline / 2
    size = float(np.ptp(rings[0, :, 0]) / np.ptp(form[:, 0]))
    colors = shape.fill or PAPER, shape.stroke or PAPER
    return Markers(rings[:, 0] - form[0] * size, _BADGE + symbol, size, *colors, shape.stroke_width)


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


def _within(geometries: list[shapely.Geometry], clip: shapely.Polygon | None, *, dimension: int) -> shapely.Geometry:
    pieces = np.array(geometries, dtype=object)
    if clip is not None:
        shapely.prepare(clip)
        crossing = ~shapely.contains(clip, pieces)
        pieces[crossing] = shapely.intersection(pieces[crossing], clip)
    pieces = shapely.get_parts(shapely.get_parts(pieces))
    pieces = pieces[(shapely.get_dimensions(pieces) == dimension) & ~shapely.is_empty(pieces)]
    return shapely.MultiLineString(list(pieces)) if dimension == 1 else shapely.MultiPolygon(list(pieces))
