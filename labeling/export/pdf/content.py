"""Drawing a scene's items with PDF's operators."""

import io
from hashlib import sha256
from itertools import groupby

import numpy as np
import uharfbuzz as hb

from labeling.drawing.scene import HALO, Group, Item, Markers, Shape, Text, Tile
from labeling.drawing.symbols import outline
from labeling.export.encoding import data_of, number
from labeling.export.pdf.document import Document
from labeling.export.pdf.font import EM, EmbeddedFont
from labeling.export.pdf.operands import PathPen, circle, numbers, polyline, text_matrix, write_color
from labeling.export.picture import passages
from labeling.export.typesetting.line import Cluster, Glyph, ShapedLine, draw_glyphs, typeset


class Canvas:
    """The content of one page after another, and the fonts, pictures and opacities that they share."""

    def __init__(self, document: Document, *, outlines: bool) -> None:
        self._document, self._outlines = document, outlines
        self._operations: list[str] = []
        self._fonts: dict[hb.Font, EmbeddedFont] = {}
        self._images: dict[bytes, tuple[str, str]] = {}
        self._forms: dict[tuple[hb.Font, tuple[Glyph, ...], str], tuple[str, str]] = {}
        self._opacities: dict[str, str] = {}

    def put(self, *operations: str) -> None:
        self._operations += operations

    def draw(self, *items: Item) -> None:
        for item in passages(items):
            self.put("q")
            match item:
                case Group():
                    if item.clip is not None:
                        self.put(polyline(item.clip, closed=True), "W n")
                    self.draw(*item.items)
                case Shape():
                    self._shape(item)
                case Markers():
                    self._markers(item)
                case list():
                    self._passage(item)
                case Tile():
                    self._image(item)
            self.put("Q")

    def end_page(self) -> str:
        """Add what was drawn since the last page to the document, and return its reference."""
        content, self._operations = "\n".join(self._operations), []
        return self._document.add_stream(content.encode())

    def finish(self) -> str:
        """Embed the fonts, and return the dictionary of all pages' resources."""
        fonts = "".join(f"/{font.key} {font.embed(self._document)}" for font in self._fonts.values())
        images = "".join(f"/{key} {image}" for key, image in self._images.values())
        forms = "".join(f"/{key} {form}" for key, form in self._forms.values())
        states = "".join(f"/{key}<<{state}>>" for state, key in self._opacities.items())
        return f"<</Font<<{fonts}>>/XObject<<{images}{forms}>>/ExtGState<<{states}>>>>"

    def _choose_paint(self, fill: str | None, stroke: str | None, stroke_width: float) -> str:
        """Set the colors, and return the operator that paints a path with them."""
        if fill:
            self.put(write_color(fill))
        if not (stroke and stroke_width):  # In PDF, a width of 0 would be the thinnest visible line.
            return "f" if fill else "n"
        self.put(f"{write_color(stroke, stroke=True)} {number(stroke_width)} w")
        return "B" if fill else "S"

    def _choose_opacity(self, fill: float, stroke: float) -> None:
        if min(fill, stroke) < 1:
            state = f"/ca {number(fill)}/CA {number(stroke)}"
            self.put(f"/{self._opacities.setdefault(state, f'O{len(self._opacities)}')} gs")

    def _shape(self, shape: Shape) -> None:
        self._choose_opacity(shape.opacity, 1)
        paint = self._choose_paint(shape.fill, shape.stroke, shape.stroke_width)
        self.put("1 J 1 j", polyline(shape.points, closed=shape.fill is not None), paint)

    def _markers(self, markers: Markers) -> None:
        self._choose_opacity(markers.opacity, markers.opacity)
        paint = self._choose_paint(markers.fill, markers.stroke, markers.stroke_width)
        self.put("4 M")  # SVG's miter limit
        form = outline(markers.symbol, markers.size)
        is_circle = markers.symbol == "circle"
        for x, y in markers.points.tolist():
            self.put(
                circle(x, y, markers.size / 2) if is_circle else polyline(np.add(form, (x, y)), closed=True), paint
            )

    def _passage(self, texts: list[Text]) -> None:
        lines = [(text, typeset(text)) for text in texts]
        for text, line in lines:
            if text.halo:  # Stroked outlines, not stroked text, which a viewer would find and copy twice.
                self._trace(text, line, f"{write_color(text.halo, stroke=True)} {number(2 * HALO * EM)} w 1 j", "S")
        for text, line in lines:
            if self._outlines:
                self._trace(text, line, write_color(text.color, text=True), "f")
            else:
                self._text(text, line)

    def _trace(self, text: Text, line: ShapedLine, style: str, paint: str) -> None:
        self.put("q", f"{text_matrix(text, line, text.size / EM)} cm {style}")
        for cluster in line.clusters:
            self.put(f"q 1 0 0 1 {number(cluster.x * EM)} 0 cm /{self._form(cluster, paint)} Do Q")
        self.put("Q")

    def _form(self, cluster: Cluster, paint: str) -> str:
        """The name of a form that paints the cluster's outline with that operator."""
        key = cluster.font, cluster.glyphs, paint
        if key not in self._forms:
            pen = PathPen()
            draw_glyphs(cluster.font, cluster.glyphs, pen, em=EM)
            bounds = numbers(-2 * EM, -2 * EM, (cluster.advance + 2) * EM, 3 * EM)
            entries = f"/Subtype/Form/BBox[{bounds}]/Resources<<>>"
            form = self._document.add_stream((pen.path and pen.path + paint).encode(), entries)
            self._forms[key] = f"H{len(self._forms)}", form
        return self._forms[key][0]

    def _text(self, text: Text, line: ShapedLine) -> None:
        self.put(f"BT {write_color(text.color, text=True)} {text_matrix(text, line)} Tm")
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
        content = data_of(tile.url)
        if (digest := sha256(content).digest()) not in self._images:
            self._images[digest] = f"I{len(self._images)}", self._embed_image(content)
        x0, y0, x1, y1 = tile.box
        self.put(f"{numbers(x1 - x0, 0, 0, y0 - y1, x0, y1)} cm /{self._images[digest][0]} Do")

    def _embed_image(self, content: bytes) -> str:
        from PIL import Image  # Imported late to save start-up time.

        with Image.open(io.BytesIO(content)) as image:
            form = f"/Subtype/Image/Width {image.width}/Height {image.height}/BitsPerComponent 8"
            mode = "L" if image.mode in ("1", "L", "LA") else "RGB"
            entries = f"{form}/ColorSpace/{'DeviceGray' if mode == 'L' else 'DeviceRGB'}"
            if image.has_transparency_data:
                opacity = image.convert("RGBA").getchannel("A").tobytes()
                mask = self._document.add_stream(opacity, f"{form}/ColorSpace/DeviceGray/Interpolate true")
                entries += f"/Interpolate true/SMask {mask}"
            if image.format == "JPEG" and image.mode == "RGB":
                return self._document.add_stream(content, entries, encoded_with="DCTDecode")
            return self._document.add_stream(image.convert("RGBA").convert(mode).tobytes(), entries)
