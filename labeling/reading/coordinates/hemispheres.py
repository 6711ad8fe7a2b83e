"""Hemispheres as other languages write them, turned into N, S, E and W."""

import math
import re
from dataclasses import replace

from labeling.errors import InputError
from labeling.reading.columns.vocabulary import match, spelling
from labeling.reading.coordinates.numerals import parse_coordinate, split_pair
from labeling.reading.table import Table

_WORDS = {
    "N": "north nord norte noord nb сш с 北 北緯 北纬 북위",
    "S": "south süd sud sur sul zuid z zb юш ю 南 南緯 南纬 남위",
    "E": "east ost oost est este leste l ol вд в 東 东 東経 東經 东经 동경",
    "W": "west ouest oeste ovest wl зд з 西 西経 西經 西经 서경",
}
_LETTERS = {word: letter for letter, text in _WORDS.items() for word in text.split()}
# A word, or an abbreviation such as "с. ш.". The marks for degrees, minutes and seconds are no part of it.
_LETTER = r"[^\W\d_º度分秒]"
_WORD = re.compile(rf"{_LETTER}+(?:\.\s?{_LETTER}\b)?\.?")


def translate_hemispheres(table: Table) -> Table:
    """Return the table with N, S, E and W for the words of other languages in its coordinates."""
    columns, notes = dict(table.columns), list(table.notes)
    for name in table.columns:
        if not any(match(name, role) for role in ("lon", "lat", "position")):
            continue
        angles = [cell for cell in table.sample(name) if _WORD.search(cell) and _is_angle(cell)]
        used = {_strip_dots(word) for cell in angles for word in _WORD.findall(cell)}
        letters = _LETTERS
        if "o" in used:
            letters = {**_LETTERS, "o": _interpret_o(name, used)}
            notes.append(f"O in {name} was read as {'east' if letters['o'] == 'E' else 'west'}.")
        if used & letters.keys():
            columns[name] = [_translate(cell, letters) for cell in table.columns[name]]
    return replace(table, columns=columns, notes=tuple(notes))


def _strip_dots(word: str) -> str:
    return re.sub(r"[.\s]", "", word).casefold()


def _translate(cell: str, letters: dict[str, str]) -> str:
    return _WORD.sub(lambda found: letters.get(_strip_dots(found[0]), found[0]), cell)


def _is_angle(cell: str) -> bool:
    """Say whether a cell is an angle or a pair of them, and not an address."""
    english = _translate(cell[:100], _LETTERS | {"o": "E"})
    return not math.isnan(parse_coordinate(english)) or all(split_pair(english))


def _interpret_o(header: str, used: set[str]) -> str:
    """Return E or W for the letter O, which is east in German and Dutch, and west in the Romance languages."""
    if "w" in used or re.search(r"lange|laenge|lengte|koordinat", spelling(header)):
        return "E"
    if used & {"e", "l"} or re.search(r"longitud(?!e)|coordonn|coordenad", spelling(header)):
        return "W"
    raise InputError(f"the letter O in {header} could mean east (Ost) or west (oeste, ouest); write E or W instead")
