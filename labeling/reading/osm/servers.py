"""Asks Nominatim and Overpass, and turns each way that they fail into a message.

These are two plain requests. OSMnx makes them too, but only its private functions take a query of ours, and it
retries without end, keeps its settings in globals, and leaves `socket.getaddrinfo` patched.
"""

import html
import json
import os
import re
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from http import HTTPStatus
from typing import Any, NamedTuple

import requests
import shapely

from labeling.errors import InputError, Remedy
from labeling.reading.coordinates.geometry import BROKEN

TIMEOUT = 120
"""The seconds that a server may stay silent, and that Overpass may spend on a query."""
PAUSE = 1.0
"""The seconds between two look-ups, which Nominatim's usage policy asks for."""

_PUBLIC = {"nominatim": "https://nominatim.openstreetmap.org", "overpass": "https://overpass-api.de/api"}
_HEADERS = {"User-Agent": "balanced-labeling (places by name)", "Accept-Language": "en"}
_TURN = threading.Lock()


class UnavailableError(InputError):
    """The servers gave no answer now, but may later."""


class Match(NamedTuple):
    name: str
    outline: shapely.Geometry
    """A point where no boundary is mapped."""


def find_matches(query: str, server: str) -> list[Match]:
    """The best match first."""
    options = {"q": query, "format": "json", "polygon_geojson": "1", "limit": "10"}
    _wait_for_a_turn()
    with _explained():
        answer = _json(requests.get(f"{server}/search", options, headers=_HEADERS, timeout=TIMEOUT))
        matches = [Match(str(each["display_name"]), shapely.geometry.shape(each["geojson"])) for each in answer]
    if not (matches := [match for match in matches if not match.outline.is_empty]):
        raise InputError(
            f"OpenStreetMap knows no place called {query!r}. Check the spelling, or add the town or country."
        )
    return matches


def ask_overpass(statements: str, server: str) -> list[dict[str, Any]]:
    """The elements that a query in Overpass QL returns."""
    with _explained():
        form = {"data": f"[out:json][timeout:{TIMEOUT}];{statements}"}
        answer = _json(requests.post(f"{server}/interpreter", form, headers=_HEADERS, timeout=TIMEOUT))
        elements: list[dict[str, Any]] = answer["elements"]
        # Overpass reports running out of time or memory with status 200 and a part of the elements.
        if "error" in answer.get("remark", ""):
            raise UnavailableError("OpenStreetMap's server gave up on this area. Try a smaller one, or again later.")
    return elements


def address(service: str, given: str | None) -> str:
    """The one given, or the environment's, or OSMnx's in a program that uses OSMnx, or the public one."""
    variable = f"BALANCED_LABELING_{service.upper()}_URL"
    of_osmnx = getattr(sys.modules.get("osmnx.settings"), f"{service}_url", None)
    url = str(given or os.environ.get(variable) or of_osmnx or _PUBLIC[service]).strip()
    if not url.startswith(("http://", "https://")):
        cause = f"The address of {service.title()} must start with https:// or http://."
        raise (
            InputError(cause, Remedy("Correct it", f"{service}_url"))
            if given
            else InputError(f"{cause} Correct {variable}.")
        )
    return url.rstrip("/").removesuffix("/search").removesuffix("/interpreter")


def _wait_for_a_turn() -> None:
    _TURN.acquire()
    pause = threading.Timer(PAUSE, _TURN.release)
    pause.daemon = True
    pause.start()


@contextmanager
def _explained() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except requests.Timeout as error:
        raise UnavailableError("OpenStreetMap's server did not answer in time. Try again later.") from error
    except requests.RequestException as error:
        raise UnavailableError(
            "OpenStreetMap cannot be reached. Check the connection, or open an .osm.pbf extract instead."
        ) from error
    except BROKEN as error:
        raise UnavailableError("OpenStreetMap's answer could not be read. Try again later.") from error


def _json(response: requests.Response) -> Any:  # noqa: ANN401
    status, is_json = response.status_code, response.content.lstrip().startswith((b"{", b"["))
    # Overpass sends some of its errors as a web page, with status 200.
    said = b"" if is_json or not re.search(rb"OSM3S Response|<osm\b", response.content[:2000]) else response.content
    if status == HTTPStatus.TOO_MANY_REQUESTS or b"rate_limited" in said:
        raise UnavailableError("OpenStreetMap's server is limiting requests from here. Wait a minute and try again.")
    if status >= HTTPStatus.INTERNAL_SERVER_ERROR:
        raise UnavailableError(f"OpenStreetMap's server is busy or down (HTTP {status}). Try again later.")
    if b"Dispatcher_Client" in said:
        raise UnavailableError("OpenStreetMap's server is too busy. Try again later.")
    if found := re.search(rb"(?:runtime|static|parse) error: ([^<]{1,200})", said):
        error = " ".join(html.unescape(found[1].decode(errors="replace")).split()).rstrip(".")
        raise UnavailableError(
            f"OpenStreetMap's server reported an error: {error}. Try a smaller area, or again later."
        )
    if status >= HTTPStatus.BAD_REQUEST:
        raise UnavailableError(f"OpenStreetMap's server refused the request (HTTP {status}). Try again later.")
    if not (is_json or said):
        raise UnavailableError(
            "A web page came back instead of OpenStreetMap's data. Check whether the network needs a login."
        )
    return json.loads(response.content)
