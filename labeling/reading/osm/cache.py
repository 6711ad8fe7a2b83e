"""Keeps downloaded towns in the user's cache folder."""

import gzip
import hashlib
import json
import unicodedata
import zlib
from datetime import date
from pathlib import Path
from typing import Any, NamedTuple

import platformdirs

from labeling.model.atomic import write_atomically
from labeling.model.places import BBox
from labeling.reading.formats import TOWN_ENDING

_FORMAT = 1


class Download(NamedTuple):
    """What the servers said of a town."""

    name: str
    box: BBox
    day: date
    elements: list[dict[str, Any]]


def folder() -> Path:
    """Return the folder in which downloads are kept. Deleting it is safe."""
    return platformdirs.user_cache_path("balanced-labeling", appauthor=False) / "osm"


def load(query: str) -> Download | None:
    """Return the kept download, or None if there is none or it is damaged."""
    try:
        return parse(gzip.decompress(_name_file(query).read_bytes()))
    except (OSError, EOFError, ValueError, TypeError, zlib.error):
        return None


def parse(text: bytes) -> Download:
    name, box, day, elements = json.loads(text)
    return Download(str(name), tuple(map(float, box)), date.fromisoformat(day), elements)  # type: ignore[arg-type]


def read_as_files(query: str) -> dict[str, bytes]:
    """Return the kept download by a name that `read_download` knows, or nothing if there is none."""
    try:
        return {query + TOWN_ENDING: _name_file(query).read_bytes()}
    except OSError:
        return {}


def store(query: str, download: Download) -> bool:
    """Keep a download, and say whether that worked."""
    packed = gzip.compress(json.dumps(download, default=date.isoformat).encode(), compresslevel=3)
    try:
        folder().mkdir(parents=True, exist_ok=True)
        write_atomically(_name_file(query), packed, durable=False)
    except OSError:
        return False
    return True


def _name_file(query: str) -> Path:
    key = unicodedata.normalize("NFC", query).casefold()
    return folder() / f"{hashlib.sha256(key.encode(errors='replace')).hexdigest()[:24]}.v{_FORMAT}.json.gz"
