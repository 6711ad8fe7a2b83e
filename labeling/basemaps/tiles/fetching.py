"""Fetching tiles as providers ask: identified, two at a time, cached, revalidated, and no more after a refusal."""

import re
import threading
import time
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from email.utils import parsedate_to_datetime
from importlib.metadata import version
from typing import Generic, NamedTuple, TypeVar

import requests
import urllib3

from labeling.basemaps.tiles import tile_cache
from labeling.basemaps.tiles.tile_cache import Entry

CONNECTIONS = 2
TIMEOUT = 15.0
"""Seconds that a server may stay silent. OpenStreetMap's takes up to 10 to render a tile that it lacks."""
PATIENCE = 60.0
"""Seconds for all the tiles of one map."""
MAX_BYTES = 4_000_000

_CONNECT_TIMEOUT = 4.0
_DEFAULT_LIFE, _LONGEST_LIFE = 7 * tile_cache.DAY, 365 * tile_cache.DAY
_NO_SUCH_TILE = (204, 404, 410)
_connections = threading.BoundedSemaphore(CONNECTIONS)  # shared by all maps that are drawn at once
_Tile = TypeVar("_Tile")


class Fetched(NamedTuple, Generic[_Tile]):
    found: dict[str, _Tile]
    cause: str
    """Why the others could not be had, in words that leave out the address, which may hold a key."""
    failed: bool
    """Whether the server failed, and did not merely say that it has no such tile."""


class _TileError(Exception):
    """The server is asked for no more."""


class _LateTileError(_TileError):
    """One slow tile says nothing of the others."""


class _NoSuchTileError(_TileError):
    pass


def fetch(urls: Iterable[str], decode: Callable[[bytes], _Tile]) -> Fetched[_Tile]:
    """Return the decoded tiles, from the cache or their server.

    `decode` raises ValueError for an answer that is no tile, with words that can follow "the answer was".
    """
    distinct = list(dict.fromkeys(urls))  # A wide view shows the same tile more than once.
    with requests.Session() as session, ThreadPoolExecutor(CONNECTIONS) as pool:
        session.headers["User-Agent"] = f"balanced-labeling/{version('balanced-labeling')} (map labeling tool)"
        session.max_redirects = 3
        fetcher = _Fetcher(session, decode)
        tiles = dict(zip(distinct, pool.map(fetcher.tile, distinct), strict=True))
    if fetcher.has_answered:
        tile_cache.prune()
    return Fetched({url: tile for url, tile in tiles.items() if tile is not None}, fetcher.cause, fetcher.failed)


class _Fetcher(Generic[_Tile]):
    def __init__(self, session: requests.Session, decode: Callable[[bytes], _Tile]) -> None:
        self.cause = ""
        self.failed = self.has_answered = self._given_up = False
        self._session, self._decode = session, decode
        self._deadline = time.monotonic() + PATIENCE

    def tile(self, url: str) -> _Tile | None:
        entry, old = tile_cache.load(url), None
        if entry is not None:
            with suppress(ValueError):
                old = self._decode(entry.content)
            if old is not None and entry.is_fresh:
                return old
        with _connections:
            try:
                if not self._given_up:
                    return self._download(url, entry if old is not None else None)
            except _NoSuchTileError as error:
                self.cause = self.cause or str(error)
            except _TileError as error:
                self.cause, self.failed = self.cause if self._given_up else str(error), True
                self._given_up |= not (isinstance(error, _LateTileError) and self.has_answered)
        return old

    def _download(self, url: str, old: Entry | None) -> _Tile:
        validators = {"If-None-Match": old.etag, "If-Modified-Since": old.modified} if old else {}
        headers = {name: value for name, value in validators.items() if value}
        try:
            self._check_time()
            # Requests speaks only HTTP and HTTPS, also after a redirect.
            with self._session.get(url, headers=headers, timeout=(_CONNECT_TIMEOUT, TIMEOUT), stream=True) as response:
                self.has_answered = True
                if "X-Blocked" in response.headers:  # OpenStreetMap's refusal is a picture, and can have status 200.
                    raise _TileError("the server has blocked these requests; see its usage policy")
                if (status := response.status_code) != 200 and not (status == 304 and old):
                    raise (_NoSuchTileError if status in _NO_SUCH_TILE else _TileError)(f"the server answered {status}")
                entry = old if status == 304 and old else Entry(self._read_body(response))
        except (requests.Timeout, urllib3.exceptions.TimeoutError):
            raise _LateTileError("the server did not answer in time") from None
        except (OSError, ValueError, urllib3.exceptions.HTTPError):
            raise _TileError("the connection failed") from None
        try:
            tile = self._decode(entry.content)
        except ValueError as error:
            raise _TileError(f"the answer was {error}") from None
        given = response.headers
        if "no-store" not in given.get("Cache-Control", "").lower():
            entry = Entry(entry.content, given.get("ETag", entry.etag), given.get("Last-Modified", entry.modified))
            tile_cache.store(url, entry, seconds=_read_lifetime(given))
        return tile

    def _read_body(self, response: requests.Response) -> bytes:
        content = bytearray()
        # read1 returns whatever has arrived, so that a trickle cannot outlast the deadline.
        while chunk := response.raw.read1(65_536, decode_content=True):
            content += chunk
            if len(content) > MAX_BYTES:
                raise _TileError("the answer was too large for a tile")
            self._check_time()
        return bytes(content)

    def _check_time(self) -> None:
        if time.monotonic() > self._deadline:
            raise _TileError("the server was too slow")


def _read_lifetime(headers: Mapping[str, str]) -> float:
    rules = headers.get("Cache-Control", "").lower()
    if "no-cache" in rules:
        return 0
    if stated := re.search(r"\bmax-age=(\d{1,12})", rules):
        return min(int(stated[1]), _LONGEST_LIFE)
    with suppress(KeyError, ValueError, OverflowError):
        return min(max(parsedate_to_datetime(headers["Expires"]).timestamp() - time.time(), 0), _LONGEST_LIFE)
    return _DEFAULT_LIFE
