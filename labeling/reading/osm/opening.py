"""Opening an extract by its path, whatever letters are in it.

libosmium opens a file with a narrow string. Windows reads that in its old code page, and so misses `München.osm.pbf`.
"""

import ctypes
import os
import sys
from pathlib import Path

import osmium

OsmInput = osmium.io.File | osmium.io.FileBuffer

_LONGEST_PATH = 259  # characters, on Windows


def open_extract(path: Path) -> OsmInput:
    """Return the file for libosmium: by a name that it can open, or else as its content, which takes more memory."""
    kind = path.suffix.lower().removeprefix(".")  # A short name has another suffix, and libosmium knows no capitals.
    for name in (os.fspath(path.absolute()), _find_short_name(path.absolute())):
        if _can_open(name):
            return osmium.io.File(name, kind)
    return osmium.io.FileBuffer(path.read_bytes(), kind)


def _can_open(name: str) -> bool:
    """Say whether libosmium finds a file by this name. Outside Windows, any name in UTF-8 will do."""
    if sys.platform == "win32":
        return name.isascii() and 0 < len(name) <= _LONGEST_PATH
    return bool(name) and name.isprintable()


def _find_short_name(path: Path) -> str:
    """Return the second name that most Windows drives keep for a path, or "" if there is none."""
    name = ctypes.create_unicode_buffer(_LONGEST_PATH + 1)
    if sys.platform == "win32" and ctypes.windll.kernel32.GetShortPathNameW(str(path), name, len(name)) >= len(name):
        return ""
    return name.value
