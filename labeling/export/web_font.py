"""A document's fonts, cut down to its characters, as CSS rules."""

import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

import regex
import uharfbuzz as hb

from labeling.export.encoding import data_url
from labeling.text.typefaces import SUBSET_FAMILY, family, shaper

_COPYRIGHT_AND_LICENSE = {0, 13, 14}  # OpenType name ids


class Installed(NamedTuple):
    """How a program asks for a font that is installed. Drawing programs and GIS ignore embedded ones."""

    family: str
    weight: int
    style: str


def installed_as(font: str) -> Installed:
    source, ids = shaper(font), hb.OTNameIdPredefined
    name = source.face.get_name(ids.TYPOGRAPHIC_FAMILY) or source.face.get_name(ids.FONT_FAMILY) or family(font)
    return Installed(
        regex.sub(r"[^\w .-]", "", name),
        round(source.get_style_value(hb.StyleTag.WEIGHT)),
        "italic" if source.get_style_value(hb.StyleTag.ITALIC) else "normal",
    )


def embedded_family(font: str) -> str:
    return family(font) if font else SUBSET_FAMILY


def cut_font(texts: Iterable[str], font: str) -> str:
    """Return the data URL of the font, with only the glyphs that the texts need."""
    face, text = shaper(font).face, " ".join(texts)
    # A shaper may take letters apart and compose others from the parts, and puts a stray mark on a dotted circle.
    parts = set(text + unicodedata.normalize("NFD", text) + unicodedata.normalize("NFKD", text) + " ◌")
    composed = (chr(code) for code in face.unicodes if parts.issuperset(unicodedata.normalize("NFD", chr(code))))
    characters = parts.union(composed)
    request = hb.SubsetInput()
    request.unicode_set.update(hb.Set(map(ord, characters)))
    request.name_id_set.set(hb.Set(_COPYRIGHT_AND_LICENSE))
    request.flags = hb.SubsetFlags.NO_HINTING | hb.SubsetFlags.NOTDEF_OUTLINE
    return data_url("font/ttf", hb.subset(face, request).blob.data)


def font_face(texts: Iterable[str], font: str = "") -> str:
    url, (_, weight, style) = cut_font(texts, font), installed_as(font)
    return (
        f"@font-face {{ font-family: '{embedded_family(font)}'; font-weight: {weight}; font-style: {style}; "
        f"src: url({url}); }}"
    )


def font_faces(texts: Iterable[tuple[str, str]]) -> str:
    """The rules for pairs of a text and its font. FiraGO stands in for what any other font lacks."""
    by_font: dict[str, list[str]] = {"": []}
    for text, font in texts:
        by_font.setdefault(font, []).append(text)
        by_font[""].append(text)
    return "\n".join(font_face(ours, font) for font, ours in sorted(by_font.items()))
