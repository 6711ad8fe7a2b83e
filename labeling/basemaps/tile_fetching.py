"""Fetching tiles as providers ask: identified, two at a time, cached, and no more after a refusal."""

import io
import re
import threading
import time
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from importlib.metadata import version

import requests
import urllib3
from PIL import Image

from labeling.basemaps import tile_cache

CONNECTIONS = 2
TIMEOUT = 4.0
"""Seconds that a server may stay silent."""
PATIENCE = 45.0
"""Seconds for all the tiles of one map."""
MAX_BYTES = 4_000_000
MAX_SIDE = 1024

_DEFAULT_LIFE, _LONGEST_LIFE = 7 * tile_cache.DAY, 365 * tile_cache.DAY
_NO_SUCH_TILE = (204, 404, 410)
_connections = threading.BoundedSemaphore(CONNECTIONS)  # shared by all exports that run at once


class _TileError(Exception):
    """Its message is the cause, in words that leave out the address, which may hold a key."""

    def __init__(self, cause: str, *, only_this_tile: bool = False) -> None:
        super().__init__(cause)
        self.only_this_tile = only_this_tile


def fetch(urls: Iterable[str]) -> tuple[dict[str, Image.Image], str]:
    """The pictures that could be had, and why the others could not."""
    distinct = list(dict.fromkeys(urls))  # A wide view shows the same tile more than once.
    tile_cache.prune()
    with requests.Session() as session, ThreadPoolExecutor(CONNECTIONS) as pool:
        session.headers["User-Agent"] = f"balanced-labeling/{version('balanced-labeling')} (map export)"
        session.max_redirects = 3
        fetcher = _Fetcher(session)
        images = dict(zip(distinct, pool.map(fetcher.tile, distinct), strict=True))
    return {url: image for url, image in images.items() if image is not None}, fetcher.cause


class _Fetcher:
    def __init__(self, session: requests.Session) -> None:
        self.cause = ""
        self._session = session
        self._deadline = time.monotonic() + PATIENCE
        self._given_up = False

    def tile(self, url: str) -> Image.Image | None:
        if image := _decode(tile_cache.load(url)):
            return image
        with _connections:
            try:
                if not self._given_up:
                    return self._download(url)
            except _TileError as error:
                self.cause = str(error)
                self._given_up |= not error.only_this_tile
        return _decode(tile_cache.load(url, even_expired=True))

    def _download(self, url: str) -> Image.Image:
        try:
            # Requests speaks only HTTP and HTTPS, also after a redirect.
            with self._session.get(url, timeout=TIMEOUT, stream=True) as response:
                if (status := response.status_code) != 200:
                    raise _TileError(f"the server answered {status}", only_this_tile=status in _NO_SUCH_TILE)
                content = self._body(response)
        except (requests.Timeout, urllib3.exceptions.TimeoutError):
            raise _TileError("the server did not answer in time") from None
        except (OSError, ValueError, urllib3.exceptions.HTTPError):
            raise _TileError("the connection failed") from None
        image = _decode(content)
        if image is None:
            raise _TileError(f"the answer was not a PNG, JPEG or WebP picture of at most {MAX_SIDE} pixels a side")
        rules = response.headers.get("Cache-Control", "").lower()
        if "no-store" not in rules:
            tile_cache.store(url, content, seconds=_life(rules))
        return image

    def _body(self, response: requests.Response) -> bytes:
        content = bytearray()
        # read1 returns whatever has arrived, so that a trickle cannot outlast the deadline.
        while chunk := response.raw.read1(65_536, decode_content=True):
            content += chunk
            if len(content) > MAX_BYTES:
                raise _TileError("the answer was too large for a tile")
            if time.monotonic() > self._deadline:
                raise _TileError("the server was too slow")
        return bytes(content)


def _life(cache_control: str) -> int:
    if "no-cache" in cache_control:
        return 0
    stated = re.search(r"\bmax-age=(\d{1,12})", cache_control)
    return min(int(stated[1]), _LONGEST_LIFE) if stated else _DEFAULT_LIFE


def _decode(content: bytes | None) -> Image.Image | None:
    try:
        image = Image.open(io.BytesIO(content or b""), formats=("PNG", "JPEG", "WEBP"))
        if max(image.size) > MAX_SIDE:
            return None
        image.load()
    except (OSError, SyntaxError, ValueError, Image.DecompressionBombError):
        return None
    return image
