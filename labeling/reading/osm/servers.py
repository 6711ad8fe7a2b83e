"""Asks Nominatim and Overpass, and turns each way that they fail into a message.

These are plain requests. OSMnx makes them too, but only its private functions take a query of ours, and it
retries without end, keeps its settings in globals, and leaves `socket.getaddrinfo` patched.
"""

import html
import json
import os
import re
import ssl
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from http import HTTPStatus
from typing import Any, NamedTuple

import requests
import shapely
import truststore

from labeling.errors import InputError, Remedy
from labeling.reading.coordinates.geometry import BROKEN

TIMEOUT = 120
"""The seconds that a server may stay silent, and that Overpass may spend on a query."""
PAUSE = 1.0
"""The seconds between two look-ups, which Nominatim's usage policy asks for."""

WAITS = (30.0, 60.0)
"""The seconds before each further try at a busy Overpass server, unless it asks for more."""

_LONGEST_WAIT = 180
_PUBLIC = {"nominatim": "https://nominatim.openstreetmap.org", "overpass": "https://overpass-api.de/api"}
_HEADERS = {"User-Agent": "balanced-labeling (places and addresses by name)", "Accept-Language": "en"}
_TURN = threading.Lock()


class UnavailableError(InputError):
    """The servers gave no answer now, but may later."""


class _BusyError(UnavailableError):
    """The server has turned the request down for now, and it may be sent again after a pause."""


class _SystemTrust(requests.adapters.HTTPAdapter):
    """Also trusts the certificates in the system's store, where a company installs that of its proxy."""

    def build_connection_pool_key_attributes(self, *arguments: Any, **options: Any) -> Any:  # noqa: ANN401
        host, pool = super().build_connection_pool_key_attributes(*arguments, **options)
        return host, {**pool, "ssl_context": truststore.SSLContext(ssl.PROTOCOL_TLS_CLIENT)}


class Match(NamedTuple):
    name: str
    outline: shapely.Geometry
    """A point where no boundary is mapped."""


def find_matches(query: str, server: str) -> list[Match]:
    """Return Nominatim's matches for a town's name, the best first."""
    options = {"q": query, "format": "json", "polygon_geojson": "1", "limit": "10"}
    _wait_for_a_turn()
    with _explain_failures():
        answer = _read_answer(_send("GET", f"{server}/search", params=options), "nominatim")
        matches = [Match(str(each["display_name"]), shapely.geometry.shape(each["geojson"])) for each in answer]
    if not (matches := [match for match in matches if not match.outline.is_empty]):
        raise InputError(
            f"OpenStreetMap knows no place called {query!r}. Check the spelling, or add the town or country."
        )
    return matches


def find_address(text: str, server: str) -> list[tuple[str, float, float, int]]:
    """Return the title, longitude, latitude and rank of each result for an address, the best first."""
    _wait_for_a_turn()
    with _explain_failures():
        answer = _read_answer(
            _send("GET", f"{server}/search", params={"q": text, "format": "jsonv2", "limit": "5"}), "nominatim"
        )
        found = [
            (str(each["display_name"]), float(each["lon"]), float(each["lat"]), int(each.get("place_rank", 0)))
            for each in answer
        ]
    return [each for each in found if abs(each[1]) <= 180 and abs(each[2]) <= 90]


def ask_overpass(statements: str, server: str, progress: Callable[[str], object]) -> list[dict[str, Any]]:
    """Return the elements that a query in Overpass QL finds. A busy server is asked again after each of `WAITS`."""
    form = {"data": f"[out:json][timeout:{TIMEOUT}];{statements}"}
    with _explain_failures():
        for wait in (*WAITS, None):
            response = _send("POST", f"{server}/interpreter", data=form)
            try:
                answer = _read_answer(response, "overpass")
                break
            except _BusyError:
                asked = int(text) if (text := response.headers.get("Retry-After", "")).isdecimal() else 0
                if wait is None or asked > _LONGEST_WAIT:
                    raise
                progress(f"The server is busy. Trying again in {max(wait, asked):.0f} seconds")
                time.sleep(max(wait, asked))
        elements: list[dict[str, Any]] = answer["elements"]
        # Overpass reports running out of time or memory with status 200 and a part of the elements.
        if "error" in answer.get("remark", ""):
            raise UnavailableError("OpenStreetMap's server gave up on this area. Try a smaller one, or again later.")
    return elements


def find_server(service: str, given: str | None) -> str:
    """Return a service's address: the given one, the environment's, OSMnx's if that is in use, or the public one."""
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


def is_public(server: str) -> bool:
    return server in _PUBLIC.values()


def _wait_for_a_turn() -> None:
    _TURN.acquire()
    pause = threading.Timer(PAUSE, _TURN.release)
    pause.daemon = True
    pause.start()


@contextmanager
def _explain_failures() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except requests.Timeout as error:
        raise UnavailableError("OpenStreetMap's server did not answer in time. Try again later.") from error
    except requests.exceptions.SSLError as error:
        raise UnavailableError(
            "The server's certificate is not trusted, as happens behind a proxy that opens encrypted connections. "
            "Add the proxy's certificate to the system's store, or name its file in REQUESTS_CA_BUNDLE."
            if "certificate" in str(error).lower()
            else "No encrypted connection to OpenStreetMap could be made. Check the server's address, and any proxy."
        ) from error
    except requests.exceptions.ProxyError as error:
        raise UnavailableError("The proxy cannot be reached, or refuses the connection. Check HTTPS_PROXY.") from error
    except requests.RequestException as error:
        raise UnavailableError(
            "OpenStreetMap cannot be reached. Check the connection, or open an .osm.pbf extract instead."
        ) from error
    except BROKEN as error:
        raise UnavailableError("OpenStreetMap's answer could not be read. Try again later.") from error


def _send(method: str, url: str, **content: Any) -> requests.Response:  # noqa: ANN401
    with requests.Session() as session:
        session.mount("https://", _SystemTrust())
        return session.request(method, url, headers=_HEADERS, timeout=TIMEOUT, **content)


def _read_answer(response: requests.Response, service: str) -> Any:  # noqa: ANN401
    """Return the content of an answer, or raise the error that says why it has none."""
    other = Remedy("Or use another server", f"{service}_url")
    status, is_json = response.status_code, response.content.lstrip().startswith((b"{", b"["))
    # Overpass sends some of its errors as a web page, with status 200.
    said = b"" if is_json or not re.search(rb"OSM3S Response|<osm\b", response.content[:2000]) else response.content
    if status == HTTPStatus.TOO_MANY_REQUESTS or b"rate_limited" in said:
        raise _BusyError("OpenStreetMap's server is limiting requests from here. Wait a minute and try again.", other)
    if status in (HTTPStatus.FORBIDDEN, HTTPStatus.NOT_ACCEPTABLE):
        cause = f"OpenStreetMap's server has blocked requests from here (HTTP {status}), so trying again will not help."
        raise UnavailableError(f"{cause} Open an .osm.pbf extract instead.", other)
    if status >= HTTPStatus.INTERNAL_SERVER_ERROR:
        raise _BusyError(f"OpenStreetMap's server is busy or down (HTTP {status}). Try again later.", other)
    if b"Dispatcher_Client" in said:
        raise _BusyError("OpenStreetMap's server is too busy. Try again later.", other)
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
