"""A scene as SVG elements in named layers. How text is drawn is left to the caller."""

import re
from collections.abc import Callable
from functools import lru_cache
from xml.etree.ElementTree import Element, SubElement

import numpy as np
import uharfbuzz as hb
from fontTools.pens.recordingPen import RecordingPen

from labeling.drawing.scene import HALO, Group, Markers, Scene, Shape, Text, Tile, pieces
from labeling.drawing.symbols import outline
from labeling.export.encoding import number
from labeling.export.picture import passages
from labeling.export.typesetting.line import Glyph, draw_glyphs, typeset
from labeling.model.view import Floats
from labeling.text.font import drawable

_COMMANDS = {"moveTo": "M", "lineTo": "L", "qCurveTo": "Q", "curveTo": "C", "closePath": "Z"}
_NAMESPACES = {
    "xmlns": "http://www.w3.org/2000/svg",
    "xmlns:xlink": "http://www.w3.org/1999/xlink",
    "xmlns:inkscape": "http://www.inkscape.org/namespaces/inkscape",
}


def draw(scene: Scene, draw_text: Callable[[Text], Element]) -> Element:
    """The root element, still without a width and a height."""
    start, width, height = map(number, (0 - scene.bleed, scene.width + 2 * scene.bleed, scene.height + 2 * scene.bleed))
    root = Element("svg", {**_NAMESPACES, "viewBox": f"{start} {start} {width} {height}"})
    root.attrib |= {"xml:lang": scene.language} if scene.language else {}
    painter = _Painter(SubElement(root, "defs"), draw_text)
    SubElement(
        painter.layer(root, Group("paper", ())), "rect", x=start, y=start, width=width, height=height, fill=scene.paper
    )
    bottom, *others = scene.map_layers[0], *(layer for layer in scene.map_layers[1:] if layer.items)
    frame = painter.clip("frame", scene.clip)
    for layer in (Group(bottom.name, (Shape(scene.clip, fill=scene.ground), *bottom.items)), *others):
        painter.layer(root, layer).set("clip-path", frame)
    for layer in scene.insets + scene.page_layers:
        painter.layer(root, layer)
    return root


def outlined(text: Text) -> Element:
    """The line as one path."""
    line, path = typeset(text), ""
    for cluster in line.clusters:
        template, points = _trace_cluster(cluster.font, cluster.glyphs)
        on_page = np.add(points, (cluster.x, 0)) * (text.size * line.squeeze, -text.size) + (line.left, text.y)
        path += template.format(*on_page.round(2).ravel().tolist())
    return Element("path", fill=text.color, d=path)


@lru_cache(maxsize=4096)
def _trace_cluster(font: hb.Font, glyphs: tuple[Glyph, ...]) -> tuple[str, Floats]:
    """Return the glyphs' path with a field for each coordinate, and the points for those fields in ems."""
    draw_glyphs(font, glyphs, pen := RecordingPen())
    template = "".join(_COMMANDS[name] + " ".join(["{:z.9g} {:z.9g}"] * len(points)) for name, points in pen.value)
    return template, np.array([point for _, points in pen.value for point in points]).reshape(-1, 2)


class _Painter:
    def __init__(self, definitions: Element, draw_text: Callable[[Text], Element]) -> None:
        self._definitions, self._draw_text = definitions, draw_text
        self._ids: set[str] = set()

    def clip(self, name: str, polygon: Floats) -> str:
        """The value of a clip-path."""
        key = self._new_id(f"{name} clip")
        SubElement(SubElement(self._definitions, "clipPath", id=key), "path", d=_path(polygon, closed=True))
        return f"url(#{key})"

    def layer(self, parent: Element, group: Group) -> Element:
        """Inkscape shows a layer under its label; Illustrator under its data-name or its id."""
        name = drawable(group.name)
        names = {"id": self._new_id(f"{parent.get('id', '')} {name}"), "data-name": name, "inkscape:label": name}
        element = SubElement(parent, "g", {**names, "inkscape:groupmode": "layer"})
        if group.clip is not None:
            element.set("clip-path", self.clip(name, group.clip))
        for item in passages(group.items):
            match item:
                case Group():
                    self.layer(element, item)
                case Shape():
                    element.append(_shape(item))
                case Markers():
                    element.append(_markers(item))
                case Tile():
                    element.append(_image(item))
                case list():
                    element.extend(self._passage(item))
        return element

    def _passage(self, texts: list[Text]) -> list[Element]:
        """A halo is a stroked clone under its line: it follows edits, and unlike paint-order it works everywhere."""
        lines, halos = [], []
        for text in texts:
            lines.append(line := self._draw_text(text))
            if text.id:
                line.set("data-place", drawable(text.id))
            if text.angle:
                line.set("transform", f"rotate({number(text.angle)} {number(text.x)} {number(text.y)})")
            if text.halo:
                line.set("id", key := self._new_id(f"line {len(self._ids)}"))
                pen = _paint(text.halo, text.halo, 2 * HALO * text.size)
                halos.append(Element("use", {"xlink:href": f"#{key}", **pen, "stroke-linejoin": "round"}))
        if not halos:
            return lines
        group = Element("g")
        group.extend(halos + lines)
        return [group]

    def _new_id(self, name: str) -> str:
        key = stem = "-".join(re.findall(r"[^\W_]+", name))
        copies = 1
        while key in self._ids:
            copies += 1
            key = f"{stem}-{copies}"
        self._ids.add(key)
        return key


def _path(points: Floats, *, closed: bool) -> str:
    lines = (" ".join(f"{number(x)},{number(y)}" for x, y in piece.tolist()) for piece in pieces(points))
    return "".join(f"M{line}{'Z' * closed}" for line in lines)


def _paint(fill: str | None, stroke: str | None, stroke_width: float) -> dict[str, str]:
    pen = {"stroke": stroke, "stroke-width": number(stroke_width)} if stroke and stroke_width else {}
    return {"fill": fill or "none", **pen}


def _shape(shape: Shape) -> Element:
    path = _path(shape.points, closed=shape.fill is not None)
    ends = {"stroke-linecap": "round", "stroke-linejoin": "round"} if shape.stroke else {}
    tint = {"fill-opacity": number(shape.opacity)} if shape.opacity < 1 else {}
    return Element("path", {**_paint(shape.fill, shape.stroke, shape.stroke_width), **ends, **tint, "d": path})


def _markers(markers: Markers) -> Element:
    group = Element("g", _paint(markers.fill, markers.stroke, markers.stroke_width))
    if markers.opacity < 1:  # Unlike a group's opacity, these let markers darken one another.
        group.attrib |= dict.fromkeys(("fill-opacity", "stroke-opacity"), number(markers.opacity))
    form = outline(markers.symbol, markers.size)
    for row, (x, y) in enumerate(markers.points.tolist()):
        if markers.symbol == "circle":
            marker = SubElement(group, "circle", cx=number(x), cy=number(y), r=number(markers.size / 2))
        else:
            marker = SubElement(group, "path", d=_path(form + markers.points[row], closed=True))
        if markers.tooltips:
            SubElement(marker, "title").text = drawable(markers.tooltips[row][0])
    return group


def _image(tile: Tile) -> Element:
    x0, y0, x1, y1 = tile.box
    place = {"x": number(x0), "y": number(y0), "width": number(x1 - x0), "height": number(y1 - y0)}
    return Element("image", {**place, "preserveAspectRatio": "none", "xlink:href": tile.url})
