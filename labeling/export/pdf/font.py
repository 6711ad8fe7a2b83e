"""Embedding a font so that its text can be copied and searched.

Shaping merges, splits and reorders characters, but a PDF reader can only turn each glyph back into fixed text. So the
embedded font is made for the document, with one glyph for each character: the first of a cluster carries the whole
cluster's outline, and the others are blank. Tracing outlines also makes TrueType, CFF, collections and variable fonts
all alike.
"""

import io
from hashlib import sha256
from typing import NamedTuple

import uharfbuzz as hb
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.cu2quPen import Cu2QuPen
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import TTFont

from labeling.export.pdf.document import Document
from labeling.export.typesetting.fonts import postscript_name
from labeling.export.typesetting.line import Cluster, Glyph, draw_glyphs
from labeling.text.font import ASCENT, LINE_HEIGHT

EM = 1000
"""PDF measures glyphs in thousandths of an em."""

_ASCENT, _DESCENT = round(ASCENT * EM), round((ASCENT - LINE_HEIGHT) * EM)
_CURVE_ERROR = 0.5  # thousandths of an em
_MAPPINGS_A_BLOCK = 100  # the most that a CMap allows


class _Letter(NamedTuple):
    character: str
    glyphs: tuple[Glyph, ...]
    advance: int


class EmbeddedFont:
    def __init__(self, source: hb.Font, key: str) -> None:
        self.key = key
        self._source = source
        self._codes = {_Letter("\ufffd", (), 0): 0}  # Glyph 0 is reserved for "not defined".

    def encode(self, cluster: Cluster) -> tuple[str, int]:
        """The hexadecimal codes that show a cluster, and how far they advance before kerning."""
        natural = sum(self._source.get_glyph_h_advance(glyph.id) for glyph in cluster.glyphs) / self._source.face.upem
        # Invisible characters are shaped as a space that does not advance.
        share = round(natural * EM / len(cluster.characters)) if cluster.advance else 0
        letters = [_Letter(text, () if at else cluster.glyphs, share) for at, text in enumerate(cluster.characters)]
        codes = (self._codes.setdefault(letter, len(self._codes)) for letter in letters)
        return "".join(f"{code:04x}" for code in codes), share * len(letters)

    def embed(self, document: Document) -> str:
        """Add the font, with all that was encoded so far, to the document."""
        tag = "".join(chr(ord("A") + byte % 26) for byte in sha256(repr(self._codes).encode()).digest()[:6])
        name = (
            tag + "+" + "".join(c for c in postscript_name(self._source) if c.isascii() and (c.isalnum() or c == "-"))
        )
        font, file = self._build(name), io.BytesIO()
        font.save(file)
        head, program = font["head"], file.getvalue()
        descriptor = document.add(
            f"<</Type/FontDescriptor/FontName/{name}/Flags 4/FontBBox[{head.xMin} {head.yMin} {head.xMax} {head.yMax}]"
            f"/ItalicAngle 0/Ascent {_ASCENT}/Descent {_DESCENT}/CapHeight 700/StemV 80"
            f"/FontFile2 {document.add_stream(program, f'/Length1 {len(program)}')}>>"
        )
        glyphs = document.add(
            f"<</Type/Font/Subtype/CIDFontType2/BaseFont/{name}/FontDescriptor {descriptor}/CIDToGIDMap/Identity"
            "/CIDSystemInfo<</Registry(Adobe)/Ordering(Identity)/Supplement 0>>"
            f"/W[0[{' '.join(str(letter.advance) for letter in self._codes)}]]>>"
        )
        return document.add(
            f"<</Type/Font/Subtype/Type0/BaseFont/{name}/Encoding/Identity-H/DescendantFonts[{glyphs}]"
            f"/ToUnicode {document.add_stream(self._unicode_map())}>>"
        )

    def _build(self, name: str) -> TTFont:
        letters = {f"g{code}" if code else ".notdef": letter for letter, code in self._codes.items()}
        outlines = {}
        for key, letter in letters.items():
            pen = TTGlyphPen(None)
            draw_glyphs(self._source, letter.glyphs, Cu2QuPen(pen, _CURVE_ERROR), em=EM)
            outlines[key] = pen.glyph()
        builder = FontBuilder(EM)
        builder.updateHead(created=0, modified=0)
        builder.setupGlyphOrder(list(letters))
        builder.setupGlyf(outlines)
        builder.setupHorizontalMetrics({key: (letter.advance, outlines[key].xMin) for key, letter in letters.items()})
        builder.setupHorizontalHeader(ascent=_ASCENT, descent=_DESCENT)
        notice = self._source.face.get_name(hb.OTNameIdPredefined.COPYRIGHT) or ""
        builder.setupNameTable({"psName": name, "copyright": notice}, mac=False)
        builder.setupPost(keepGlyphNames=False)
        return builder.font

    def _unicode_map(self) -> bytes:
        pairs = [f"<{code:04x}> <{letter.character.encode('utf-16-be').hex()}>" for letter, code in self._codes.items()]
        lines = [
            "/CIDInit /ProcSet findresource begin 12 dict begin begincmap",
            "/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def",
            "/CMapName /Adobe-Identity-UCS def /CMapType 2 def",
            "1 begincodespacerange <0000> <ffff> endcodespacerange",
        ]
        for start in range(0, len(pairs), _MAPPINGS_A_BLOCK):
            block = pairs[start : start + _MAPPINGS_A_BLOCK]
            lines += [f"{len(block)} beginbfchar", *block, "endbfchar"]
        return "\n".join([*lines, "endcmap CMapName currentdict /CMap defineresource pop end end"]).encode()
