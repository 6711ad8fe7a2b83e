"""Choosing a font for each character: the text's own where it can, then FiraGO, then an installed one."""

import os
import sys
from collections.abc import Iterable
from functools import cache, lru_cache
from pathlib import Path

import regex
import uharfbuzz as hb

from labeling.drawing.scene import Text
from labeling.model.languages import tell_language
from labeling.text.typefaces import GRAPHEME, REGULAR_WEIGHT, can_draw, find_flaw, shaper

_SUFFIXES = (".ttf", ".otf", ".ttc", ".otc")
# Plain sans-serif families, which go with the label font, as their PostScript names begin.
_PREFERRED = (
    *("NotoSans", "SourceHanSans", "DejaVuSans"),
    *("HiraginoSans", "PingFang", "AppleSDGothic", "ArialUnicode"),
    *("YuGothic", "MicrosoftYaHei", "MicrosoftJhengHei", "MalgunGothic", "SegoeUI", "NirmalaUI"),
)
_CJK = regex.compile(r"[\p{Han}\p{Hiragana}\p{Katakana}\p{Hangul}]")
# What the PostScript names of the fonts for each language hold.
_MADE_FOR = {
    "ja": "JP|CJKjp|Hiragino(?!SansGB)|YuGothic|Meiryo",
    "ko": "KR|CJKkr|AppleSDGothic|Malgun",
    "zh": "SC|CJKsc|YaHei",
    "zht": "TC|CJKtc|JhengHei",
}
_PLACEHOLDERS = ("LastResort", "AdobeBlank", "AdobeNotDef")  # These claim every character and show none.


def postscript_name(font: hb.Font) -> str:
    return str(font.face.get_name(hb.OTNameIdPredefined.POSTSCRIPT_NAME) or "Unnamed")


def choose_cjk_font(texts: Iterable[Text], language: str) -> hb.Font | None:
    """Return the one installed font for a page's Chinese, Japanese and Korean, or None if it needs or finds none.

    That is the font with most of their characters and, of equals, the one that is made for the page's language.
    """
    letters = {ord(each) for text in texts for each in _CJK.findall(text.text) if not can_draw(shaper(text.font), each)}
    if not letters:
        return None
    if language not in _MADE_FOR:
        language = tell_language("".join(map(chr, letters)))

    def rate(font: hb.Font) -> tuple[int, bool]:
        is_native = bool(regex.search(_MADE_FOR.get(language, "^$"), postscript_name(font)))
        return sum(bool(font.get_nominal_glyph(letter)) for letter in letters), is_native and not any(
            _unlikeness(font)[:3]
        )

    fonts = [
        font
        for font in _installed(font_folders())
        if font.get_nominal_glyph(min(letters)) or font.get_nominal_glyph(max(letters))
    ]
    return max(fonts, key=rate, default=None)


def font_of_each(text: str, font: str = "", fallback: str = "") -> list[hb.Font]:
    """A font for each character. A letter shares one with its marks, and a name takes as few fonts as it can."""
    graphemes, folders, ours = GRAPHEME.findall(text), font_folders(), [shaper(font), shaper("")]
    if can_draw(ours[0], text):
        return [ours[0]] * len(text)
    ours += _find_installed(fallback, folders) * bool(_CJK.search(text))
    own = [next((each for each in ours if can_draw(each, grapheme)), None) for grapheme in graphemes]
    shared = _first_font("".join(grapheme for grapheme, has in zip(graphemes, own, strict=True) if not has), folders)
    fonts = []
    for grapheme, preferred in zip(graphemes, own, strict=True):
        if found := preferred or shared or _first_font(grapheme, folders):
            fonts += [found] * len(grapheme)
        else:
            fonts += [_first_font(character, folders) or shaper("") for character in grapheme]
    return fonts


def missing_characters(texts: Iterable[Text]) -> list[str]:
    """The characters that no font can draw, each once."""
    folders = font_folders()
    graphemes = dict.fromkeys((grapheme, text.font) for text in texts for grapheme in GRAPHEME.findall(text.text))
    lacking = (grapheme for grapheme, font in graphemes if not can_draw(shaper(font), grapheme))
    suspects = dict.fromkeys("".join(grapheme for grapheme in lacking if not _first_font(grapheme, folders)))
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
    if can_draw(shaper(""), text):
        return shaper("")
    return next((font for font in _installed(folders) if can_draw(font, text)), None)


@lru_cache(maxsize=8)
def _find_installed(name: str, folders: tuple[Path, ...]) -> list[hb.Font]:
    """Return the installed font of that PostScript name as a list of one, or an empty list."""
    return [font for font in _installed(folders) if postscript_name(font) == name][:1] if name else []


@cache
def _installed(folders: tuple[Path, ...]) -> list[hb.Font]:
    """Return the usable fonts, the best match for the label font first. Most files are mapped, and not read."""
    fonts = []
    for path in sorted(path for folder in folders for path in folder.rglob("*") if path.suffix.lower() in _SUFFIXES):
        try:
            # On Windows, HarfBuzz may look a name up in the old code page, and so miss the fonts of C:\Users\Jürgen.
            blob = hb.Blob.from_file_path(path) if str(path).isascii() else hb.Blob(path.read_bytes())
        except (hb.HarfBuzzError, OSError):
            continue
        faces = (hb.Face(blob, index) for index in range(hb.Face(blob).count))
        fonts += [hb.Font(face) for face in faces if _is_usable(face)]
    for font in fonts:
        font.set_variations({"wght": REGULAR_WEIGHT})
    return sorted(fonts, key=_unlikeness)


def _is_usable(face: hb.Face) -> bool:
    name = face.get_name(hb.OTNameIdPredefined.POSTSCRIPT_NAME) or ""
    return not find_flaw(face) and not name.lstrip(".").startswith(_PLACEHOLDERS)


def _unlikeness(font: hb.Font) -> tuple[bool, bool, bool, int, float]:
    name = postscript_name(font)
    boldness = abs(font.get_style_value(hb.StyleTag.WEIGHT) - REGULAR_WEIGHT)
    slanted = bool(font.get_style_value(hb.StyleTag.ITALIC))
    special = "Mono" in name or font.get_style_value(hb.StyleTag.WIDTH) != 100
    family = next((rank for rank, start in enumerate(_PREFERRED) if name.startswith(start)), len(_PREFERRED))
    return slanted, boldness > 100, special, family, boldness
