"""The language and the script in which a name of the ground is written."""

import re
import unicodedata

import shapely

from labeling.model.basemap import Name
from labeling.model.label import Point
from labeling.model.languages import LANGUAGES, find_scripts, find_usual_scripts
from labeling.model.places import Places
from labeling.model.settings import Settings
from labeling.reading.translations import is_english, translate_name
from labeling.text.font import drawable, width
from labeling.text.typefaces import can_draw, shaper

_DENSE = 1.1  # times the size, for Chinese, Japanese and Korean, whose strokes would run together
_HALF_HEIGHT = 0.62  # ems from the middle of a name to its edge
_UNFIT = re.compile(r".{33}|\d{3}| \d+\b|, .*\(")  # GeoNames lists tracts, pairs and districts such as "Lyon 01".


def word_name(name: Name, places: Places, settings: Settings, font: str) -> str:
    """Return the name as the map's readers can read it, or "" if the map is better without it.

    That is its name in the map's language, or else its local one, or else its Latin one. A page in another language
    takes no English name, and an automatic page whose places are named in another script takes no Latin one.
    """
    if name.kind != "street" and _UNFIT.search(name.text):
        return ""
    usual, local = find_usual_scripts(places), name.text
    if language := LANGUAGES.get(settings.language):
        if text := translate_name(name, settings.language):
            return drawable(text if "GEORGIAN" in find_scripts(text) else text[0].upper() + text[1:])
        if settings.language == "en":
            local = name.latin or local
        elif is_english(name) and not (find_scripts(local) and language.can_write(local)):
            return ""
        elif not language.script:
            local = translate_name(name, "local") or local
        is_legible = language.can_write(local)
    else:
        is_legible = find_scripts(local) <= usual
    is_latin = not (is_legible and find_scripts(local))
    is_strict = settings.auto or (name.kind == "water" and shapely.get_dimensions(name.geometry) == 1)
    if is_latin and is_strict and usual and not (language and not language.script):
        return ""
    if not is_legible:
        local = next((text for text in (name.latin, local) if text and can_draw(shaper(font), text)), "")
    return drawable(local.replace("`", "‘"))  # GeoNames writes the Arabic ayn as a backtick.


def measure_name(text: str, font: str, size: float) -> tuple[float, Point]:
    """Return the size at which a name is set in place of this usual one, and half its width and height then."""
    size = round(size * (_DENSE if unicodedata.east_asian_width(text[0]) == "W" else 1), 2)
    return size, (width(text, font) / 2 * size + 1, _HALF_HEIGHT * size)


def capitalize_all(text: str, language: str) -> str:
    """Return the text in capitals. Turkish keeps the dot of its i, and Greek drops its accents.

    >>> capitalize_all("Çin", "tr"), capitalize_all("Ελλάδα", ""), capitalize_all("México", "es")
    ('ÇİN', 'ΕΛΛΑΔΑ', 'MÉXICO')
    """
    if "GREEK" in find_scripts(text):
        text = unicodedata.normalize("NFC", unicodedata.normalize("NFD", text).replace("\u0301", ""))
    if "GEORGIAN" in find_scripts(text):  # Its capitals are for headlines, and few fonts have them.
        return text
    return (text.replace("i", "İ") if language == "tr" else text).upper()
