"""Fetched tiles on disk. A file's modification time is set to when it expires.

The cache only saves requests, so a folder that cannot be read or written is no error.
"""

import os
import secrets
import time
from contextlib import suppress
from hashlib import sha256
from pathlib import Path

from platformdirs import user_cache_path

DAY = 24 * 60 * 60
_KEPT_AFTER_EXPIRY = 30 * DAY  # An old tile is better than none when the server cannot be reached.


def folder() -> Path:
    return user_cache_path("balanced-labeling", appauthor=False) / "tiles"


def load(url: str, *, even_expired: bool = False) -> bytes | None:
    path = _path(url)
    with suppress(OSError):
        if even_expired or path.stat().st_mtime > time.time():
            return path.read_bytes()
    return None


def store(url: str, content: bytes, *, seconds: float) -> None:
    path, expiry = _path(url), time.time() + seconds
    partial = path.with_suffix(f".{secrets.token_hex(4)}")
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        partial.write_bytes(content)
        os.utime(partial, (expiry, expiry))
        partial.replace(path)


def prune() -> None:
    with suppress(OSError):
        for path in folder().iterdir():
            if path.stat().st_mtime < time.time() - _KEPT_AFTER_EXPIRY:
                path.unlink()


def _path(url: str) -> Path:
    return folder() / sha256(url.encode(errors="replace")).hexdigest()  # The address may hold the user's key.
