"""The label font, cut down to the characters of one document, as a CSS rule."""

import unicodedata
from collections.abc import Iterable

import uharfbuzz as hb

from labeling.export.encoding import data_url
from labeling.text.font import FAMILY, font_bytes

# The font's license reserves its name for the unchanged font, so the subset goes by another.
SUBSET_FAMILY = "Map Labels"
# Drawing programs ignore embedded fonts and look for the first family among those installed.
FONT_STACK = f"{FAMILY}, '{SUBSET_FAMILY}', 'Fira Sans', sans-serif"

_COPYRIGHT_AND_LICENSE = {0, 13, 14}  # OpenType name ids


def font_face(texts: Iterable[str]) -> str:
    face, text = hb.Face(font_bytes()), " ".join(texts)
    # A shaper may take letters apart and compose others from the parts, and puts a stray mark on a dotted circle.
    parts = set(text + unicodedata.normalize("NFD", text) + unicodedata.normalize("NFKD", text) + " ◌")
    composed = (chr(code) for code in face.unicodes if parts.issuperset(unicodedata.normalize("NFD", chr(code))))
    characters = parts.union(composed)
    request = hb.SubsetInput()
    request.unicode_set.update(hb.Set(map(ord, characters)))
    request.name_id_set.set(hb.Set(_COPYRIGHT_AND_LICENSE))
    request.flags = hb.SubsetFlags.NO_HINTING | hb.SubsetFlags.NOTDEF_OUTLINE
    subset = hb.subset(face, request)
    return f"@font-face {{ font-family: '{SUBSET_FAMILY}'; src: url({data_url('font/ttf', subset.blob.data)}); }}"
