"""Drawing a scene's items with PDF's operators."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import groupby

import numpy as np
import uharfbuzz as hb

from labeling.drawing.scene import Item, Markers, Shape, Text, Tile, leaves
from labeling.drawing.symbols import outline
from labeling.export.encoding import data_of, number
from labeling.export.pdf.document import Document
from labeling.export.pdf.font import EM, EmbeddedFont
from labeling.export.picture import parts
from labeling.export.typesetting.line import typeset
from labeling.model.view import Floats

_KAPPA = 0.5523  # the reach of the control points with which four Bézier curves make a circle


class Canvas:
    """A page's content, and the fonts, pictures and opacities that it refers to."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self._operations: list[str] = []
        self._fonts: dict[hb.Font, EmbeddedFont] = {}
        self._images: list[str] = []
        self._opacities: dict[str, str] = {}

    def put(self, *operations: str) -> None:
        self._operations += operations

    def fill_page(self, width: float, height: float, color: str) -> None:
        self.put(f"{_color(color)} rg 0 0 {_numbers(width, height)} re f")

    @contextmanager
    def clipped(self, polygon: Floats) -> Iterator[None]:
        self.put("q", _path(polygon, closed=True), "W n")
        yield
        self.put("Q")

    def draw(self, *items: Item) -> None:
        for item in leaves(*items):
            self.put("q")
            match item:
                case Shape():
                    self._shape(item)
                case Markers():
                    self._markers(item)
                case Text():
                    self._text(item)
                case Tile():
                    self._image(item)
            self.put("Q")

    def finish(self) -> str:
        """The page's entries for its content and resources."""
        fonts = "".join(f"/{font.key} {font.embed(self._document)}" for font in self._fonts.values())
        images = "".join(f"/I{count} {image}" for count, image in enumerate(self._images))
        states = "".join(f"/{key}<</ca {opacity}/CA {opacity}>>" for opacity, key in self._opacities.items())
        content = self._document.add_stream("\n".join(self._operations).encode())
        return f"/Contents {content}/Resources<</Font<<{fonts}>>/XObject<<{images}>>/ExtGState<<{states}>>>>"

    def _choose_paint(self, fill: str | None, stroke: str | None, stroke_width: float) -> str:
        """Set the colors, and return the operator that paints a path with them."""
        if fill:
            self.put(f"{_color(fill)} rg")
        if not (stroke and stroke_width):  # In PDF, a width of 0 would be the thinnest visible line.
            return "f" if fill else "n"
        self.put(f"{_color(stroke)} RG {number(stroke_width)} w")
        return "B" if fill else "S"

    def _shape(self, shape: Shape) -> None:
        paint = self._choose_paint(shape.fill, shape.stroke, shape.stroke_width)
        self.put("1 J 1 j", *(_path(part, closed=shape.fill is not None) for part in parts(shape)), paint)

    def _markers(self, markers: Markers) -> None:
        if markers.opacity < 1:
            self.put(f"/{self._opacities.setdefault(number(markers.opacity), f'O{len(self._opacities)}')} gs")
        paint = self._choose_paint(markers.fill, markers.stroke, markers.stroke_width)
        self.put("4 M")  # SVG's miter limit
        form = outline(markers.symbol, markers.size)
        is_circle = markers.symbol == "circle"
        for x, y in markers.points.tolist():
            self.put(_circle(x, y, markers.size / 2) if is_circle else _path(np.add(form, (x, y)), closed=True), paint)

    def _text(self, text: Text) -> None:
        line = typeset(text)
        matrix = _numbers(line.squeeze, 0, 0, -1, line.left, text.y, digits=4)
        self.put(f"BT {_color(text.color)} rg {matrix} Tm")
        pen = 0.0  # thousandths of an em from the start of the line
        for source, clusters in groupby(line.clusters, lambda cluster: cluster.font):
            font = self._fonts.setdefault(source, EmbeddedFont(source, f"F{len(self._fonts)}"))
            shown = ""
            for cluster in clusters:
                if kerning := round(pen - cluster.x * EM, 1):
                    shown += f">{number(kerning)}<"
                codes, advance = font.encode(cluster)
                shown += codes
                pen += advance - kerning
            self.put(f"/{font.key} {number(text.size, 4)} Tf [<{shown}>] TJ")
        self.put("ET")

    def _image(self, tile: Tile) -> None:
        from PIL import Image

        content = data_of(tile.url)
        with Image.open(io.BytesIO(content)) as image:
            entries = (
                f"/Subtype/Image/Width {image.width}/Height {image.height}/ColorSpace/DeviceRGB/BitsPerComponent 8"
            )
            if image.format == "JPEG":
                reference = self._document.add_stream(content, entries, encoded_with="DCTDecode")
            else:
                reference = self._document.add_stream(image.tobytes(), entries)
        x0, y0, x1, y1 = tile.box
        self.put(f"{_numbers(x1 - x0, 0, 0, y0 - y1, x0, y1)} cm /I{len(self._images)} Do")
        self._images.append(reference)


def _numbers(*values: float, digits: int = 2) -> str:
    return " ".join(number(value, digits) for value in values)


def _color(color: str) -> str:
    return _numbers(*(channel / 255 for channel in bytes.fromhex(color[1:])), digits=4)


def _path(points: Floats, *, closed: bool) -> str:
    first, *rest = (f"{number(x)} {number(y)}" for x, y in points.tolist())
    return f"{first} m" + "".join(f" {point} l" for point in rest) + (" h" if closed else "")


def _circle(x: float, y: float, radius: float) -> str:
    path = f"{_numbers(x + radius, y)} m"
    u, v = radius, 0.0
    for _ in range(4):
        curve = (x + u - _KAPPA * v, y + v + _KAPPA * u, x - v + _KAPPA * u, y + u + _KAPPA * v, x - v, y + u)
        path += f" {_numbers(*curve)} c"
        u, v = -v, u
    return path + " h"
