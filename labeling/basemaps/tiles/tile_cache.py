"""Fetched tiles on disk. A file's modification time is set to when it expires.

The cache only saves requests, so a folder that cannot be read or written is no error.
"""

import time
from contextlib import suppress
from hashlib import sha256
from pathlib import Path
from typing import NamedTuple

from platformdirs import user_cache_path

from labeling.model.atomic import write_atomically

DAY = 24 * 60 * 60
_KEPT_AFTER_EXPIRY = 30 * DAY  # An old tile is better than none when the server cannot be reached.
MAX_BYTES = 250_000_000
_MARK = b"tile 2"  # A file is this, the two validators and the content, on a line each.


class Entry(NamedTuple):
    content: bytes
    etag: str = ""
    modified: str = ""
    is_fresh: bool = True


def folder() -> Path:
    return user_cache_path("balanced-labeling", appauthor=False) / "tiles"


def load(url: str) -> Entry | None:
    with suppress(OSError, ValueError):
        path = _name_file(url)
        is_fresh = path.stat().st_mtime > time.time()
        mark, *validators, content = path.read_bytes().split(b"\n", 3)
        if mark == _MARK and len(validators) == 2:
            return Entry(content, validators[0].decode("latin-1"), validators[1].decode("latin-1"), is_fresh)
    return None


def store(url: str, entry: Entry, *, seconds: float) -> None:
    path, expiry = _name_file(url), time.time() + seconds
    validators = (" ".join(value.split()).encode("latin-1", "replace") for value in (entry.etag, entry.modified))
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(path, b"\n".join([_MARK, *validators, entry.content]), durable=False, modified=expiry)


def prune() -> None:
    """Delete what has long expired, and then what expires first, until the rest fits."""
    files = []
    with suppress(OSError):
        for path in folder().iterdir():
            with suppress(OSError):  # Another process may be pruning too.
                files.append((path.stat(), path))
    room = MAX_BYTES
    for status, path in sorted(files, key=lambda file: -file[0].st_mtime):
        room -= status.st_size
        if room < 0 or status.st_mtime < time.time() - _KEPT_AFTER_EXPIRY:
            with suppress(OSError):
                path.unlink()


def _name_file(url: str) -> Path:
    return folder() / sha256(url.encode(errors="replace")).hexdigest()  # The address may hold the user's key.
