"""Choosing a font for each character: the label font where it can, else an installed one."""

import os
import sys
from collections.abc import Iterable
from functools import cache, lru_cache
from pathlib import Path

import regex
import uharfbuzz as hb

from labeling.text.font import font_bytes

_GRAPHEME = regex.compile(r"\X")
_SUFFIXES = (".ttf", ".otf", ".ttc", ".otc")
# Plain sans-serif families, which go with the label font, as their PostScript names begin.
_PREFERRED = (
    *("NotoSans", "SourceHanSans", "DejaVuSans"),
    *("HiraginoSans", "PingFang", "AppleSDGothic", "ArialUnicode"),
    *("YuGothic", "MicrosoftYaHei", "MicrosoftJhengHei", "MalgunGothic", "SegoeUI", "NirmalaUI"),
)
_PLACEHOLDERS = ("LastResort", "AdobeBlank", "AdobeNotDef")  # These claim every character and show none.
_REGULAR = 400
_NO_EMBEDDING, _BITMAPS_ONLY = 0x0002, 0x0200  # OS/2 fsType


@cache
def label_font() -> hb.Font:
    return hb.Font(hb.Face(font_bytes()))


def postscript_name(font: hb.Font) -> str:
    return str(font.face.get_name(hb.OTNameIdPredefined.POSTSCRIPT_NAME) or "Unnamed")


def font_of_each(text: str) -> list[hb.Font]:
    """A font for each character. A letter shares one with its marks, and a name takes as few fonts as it can."""
    graphemes = _GRAPHEME.findall(text)
    folders = font_folders()
    lacking = "".join(grapheme for grapheme in graphemes if not _can_draw(label_font(), grapheme))
    shared = _first_font(lacking, folders)
    fonts = []
    for grapheme in graphemes:
        if _can_draw(label_font(), grapheme):
            fonts += [label_font()] * len(grapheme)
        elif font := shared or _first_font(grapheme, folders):
            fonts += [font] * len(grapheme)
        else:
            fonts += [_first_font(character, folders) or label_font() for character in grapheme]
    return fonts


def missing_characters(lines: Iterable[str]) -> list[str]:
    """The characters that no font can draw, each once."""
    folders = font_folders()
    graphemes = dict.fromkeys(grapheme for line in lines for grapheme in _GRAPHEME.findall(line))
    suspects = dict.fromkeys("".join(grapheme for grapheme in graphemes if not _first_font(grapheme, folders)))
    return [character for character in suspects if not _first_font(character, folders)]


def name_of(character: str) -> str:
    """The character with its code point, since the user's terminal will lack it too.

    >>> name_of("東")
    '東 (U+6771)'
    """
    code = f"U+{ord(character):04X}"
    return f"{character} ({code})" if character.isprintable() else code


def font_folders() -> tuple[Path, ...]:
    folders: list[str]
    if sys.platform == "win32":
        folders = [os.path.expandvars(r"%WINDIR%\Fonts"), os.path.expandvars(r"%LOCALAPPDATA%\Microsoft\Windows\Fonts")]
    elif sys.platform == "darwin":
        folders = ["/System/Library/Fonts", "/Library/Fonts", "~/Library/Fonts"]
    else:
        shared = (os.environ.get("XDG_DATA_DIRS") or "").split(":")
        own = os.environ.get("XDG_DATA_HOME") or "~/.local/share"
        folders = [f"{root}/fonts" for root in ("/usr/share", "/usr/local/share", *shared, own) if root] + ["~/.fonts"]
    # Unlike its counterpart in pathlib, this does not fail for a user who has no home folder.
    return tuple(Path(os.path.expanduser(folder)) for folder in dict.fromkeys(folders))  # noqa: PTH111


@lru_cache(maxsize=20_000)
def _first_font(text: str, folders: tuple[Path, ...]) -> hb.Font | None:
    if _can_draw(label_font(), text):
        return label_font()
    return next((font for font in _installed(folders) if _can_draw(font, text)), None)


def _can_draw(font: hb.Font, text: str) -> bool:
    """Shaping decides, since it can compose a letter from parts and needs no glyph for a joiner."""
    buffer = hb.Buffer()
    buffer.add_codepoints([ord(character) for character in text])
    buffer.guess_segment_properties()
    hb.shape(font, buffer)
    return all(glyph.codepoint for glyph in buffer.glyph_infos or ())


@cache
def _installed(folders: tuple[Path, ...]) -> list[hb.Font]:
    """The usable fonts, the best match for the label font first. Files are mapped into memory, not read."""
    fonts = []
    for path in sorted(path for folder in folders for path in folder.rglob("*") if path.suffix.lower() in _SUFFIXES):
        try:
            blob = hb.Blob.from_file_path(path)
        except hb.HarfBuzzError:
            continue
        faces = (hb.Face(blob, index) for index in range(hb.Face(blob).count))
        fonts += [hb.Font(face) for face in faces if _is_usable(face)]
    for font in fonts:
        font.set_variations({"wght": _REGULAR})
    return sorted(fonts, key=_unlikeness)


def _is_usable(face: hb.Face) -> bool:
    """Whether the face has plain outlines, and a license that lets a document hold them."""
    tables = set(face.table_tags)
    if not tables & {"glyf", "CFF ", "CFF2"} or tables & {"sbix", "CBDT"}:
        return False
    name = face.get_name(hb.OTNameIdPredefined.POSTSCRIPT_NAME) or ""
    # Color fonts leave their plain outlines empty, except for that of Windows.
    if (tables & {"COLR", "SVG "} and not name.startswith("SegoeUI")) or name.lstrip(".").startswith(_PLACEHOLDERS):
        return False
    permissions = int.from_bytes(face.reference_table("OS/2").data[8:10]) if "OS/2" in tables else 0
    return permissions & 0x000F != _NO_EMBEDDING and not permissions & _BITMAPS_ONLY


def _unlikeness(font: hb.Font) -> tuple[bool, bool, bool, int, float]:
    name = postscript_name(font)
    boldness = abs(font.get_style_value(hb.StyleTag.WEIGHT) - _REGULAR)
    slanted = bool(font.get_style_value(hb.StyleTag.ITALIC))
    special = "Mono" in name or font.get_style_value(hb.StyleTag.WIDTH) != 100
    family = next((rank for rank, start in enumerate(_PREFERRED) if name.startswith(start)), len(_PREFERRED))
    return slanted, boldness > 100, special, family, boldness
