"""The typefaces that text is set in. A `font` is "" for FiraGO, one of its two other styles, or the path of a file."""

from collections.abc import Callable
from functools import lru_cache
from hashlib import sha256
from pathlib import Path
from typing import Literal

import pymupdf_fonts
import regex
import uharfbuzz as hb

from labeling.errors import InputError

FAMILY = "FiraGO"
SUBSET_FAMILY = "Map Labels"
"""The license reserves the name FiraGO for the unchanged font, so a part of it goes by another."""
REGULAR_WEIGHT = 400
GRAPHEME = regex.compile(r"\X")

_BUILT_IN = {"": ("figo", FAMILY), "<bold>": ("figbo", "Map-Bold"), "<italic>": ("figit", "Map-Italic")}
_MAX_BYTES = 100_000_000
_NO_EMBEDDING, _BITMAPS_ONLY = 0x0002, 0x0200  # OS/2 fsType


MEASURES: dict[str, Callable[[str], float]] = {}


def register_measure(measure: Callable[[str], float]) -> str:
    """Return a font for text that another program draws.

    `measure` gives a line's width in ems; all else is FiraGO's.
    """
    font = next((known for known, same in MEASURES.items() if same == measure), f"<measured {len(MEASURES)}>")
    MEASURES[font], _BUILT_IN[font] = measure, _BUILT_IN[""]
    return font


def styled(font: str, style: Literal["bold", "italic"]) -> str:
    """Return the font for emphasis. A user's typeface is one file, so it stands in for every style."""
    return font or f"<{style}>"


def is_built_in(font: str) -> bool:
    return font in _BUILT_IN


@lru_cache(maxsize=16)
def font_bytes(font: str = "") -> bytes:
    """Return a TrueType or OpenType file with one face, by default FiraGO Regular.

    Raises InputError if it cannot be used.
    """
    if is_built_in(font):
        return bytes(pymupdf_fonts.myfont(_BUILT_IN[font][0]))
    path = Path(font)
    content = _read(path)
    face = hb.Face(content)
    if _is_cut_short(content):
        raise InputError(f"The font {path.name} is damaged: its end is missing. Copy or download it again.")
    if content.startswith((b"wOFF", b"wOF2")) or not face.glyph_count or not face.unicodes:
        raise InputError(f"{path.name} is not a TrueType or OpenType font. Choose a .ttf, .otf or .ttc file.")
    if flaw := find_flaw(face):
        raise InputError(f"The font {path.name} {flaw}. Choose another.")
    return _extract_one_face(face) if content.startswith(b"ttcf") or face.has_var_data else content


@lru_cache(maxsize=16)
def shaper(font: str = "") -> hb.Font:
    return hb.Font(hb.Face(font_bytes(font)))


@lru_cache(maxsize=16)
def family(font: str = "") -> str:
    """Return the name under which a browser must be given `font_bytes(font)`.

    It is safe in CSS and as a file's name.
    """
    return _BUILT_IN[font][1] if is_built_in(font) else f"Own-{sha256(font_bytes(font)).hexdigest()[:12]}"


def font_stack(font: str = "") -> str:
    """Return the value of CSS's font-family."""
    usual = f"{FAMILY}, '{SUBSET_FAMILY}', 'Fira Sans', Arial, sans-serif"
    return f"{family(font)}, {usual}" if font else usual


def can_draw(font: hb.Font, text: str) -> bool:
    """Say whether the font has the text's glyphs.

    Shaping decides, since it can compose a letter from parts and needs no glyph for a joiner.
    """
    buffer = hb.Buffer()
    buffer.add_codepoints([ord(character) for character in text])
    buffer.guess_segment_properties()
    hb.shape(font, buffer)
    return all(glyph.codepoint for glyph in buffer.glyph_infos or ())


def find_flaw(face: hb.Face) -> str:
    """Return why a document cannot hold the face, as the end of a sentence, or ""."""
    tables = set(face.table_tags)
    name = face.get_name(hb.OTNameIdPredefined.POSTSCRIPT_NAME) or ""
    # Color fonts leave their plain outlines empty, except for that of Windows.
    in_color = tables & {"sbix", "CBDT"} or (tables & {"COLR", "SVG "} and not name.startswith("SegoeUI"))
    if in_color or not tables & {"glyf", "CFF ", "CFF2"}:
        return "has no plain outlines"
    permissions = int.from_bytes(face.reference_table("OS/2").data[8:10]) if "OS/2" in tables else 0
    if permissions & 0x000F == _NO_EMBEDDING or permissions & _BITMAPS_ONLY:
        return "has a license that forbids embedding it"
    return ""


def _read(path: Path) -> bytes:
    try:
        real = path.expanduser()
        if not real.is_file():
            raise InputError(f"There is no font file {path}. Give the path of a .ttf or .otf file, not a font's name.")
        if real.stat().st_size > _MAX_BYTES:
            raise InputError(f"{path.name} is larger than any font, at over {_MAX_BYTES // 10**6} MB. Choose another.")
        return real.read_bytes()
    except (OSError, RuntimeError) as error:
        raise InputError(f"The font file {path} could not be read: {error}. Choose another.") from None


def _is_cut_short(content: bytes) -> bool:
    """Say whether a table lies past the file's end. HarfBuzz would take it for empty, and draw nothing."""
    if not content.startswith((b"\0\1\0\0", b"OTTO", b"true")):
        return False
    records = range(12, 12 + 16 * int.from_bytes(content[4:6]), 16)
    ends = (int.from_bytes(content[at + 8 : at + 12]) + int.from_bytes(content[at + 12 : at + 16]) for at in records)
    return max(ends, default=0) > len(content)


def _extract_one_face(face: hb.Face) -> bytes:
    """Return a collection's first face, or a variable font at regular weight: programs would each make their own
    choice.
    """
    request = hb.SubsetInput()
    request.keep_everything()
    if face.has_var_data:
        request.pin_all_axes_to_default(face)
        request.pin_axis_location(face, "wght", REGULAR_WEIGHT)
    return bytes(hb.subset(face, request).blob.data)
