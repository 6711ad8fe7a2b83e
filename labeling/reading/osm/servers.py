"""Asks Nominatim and Overpass through OSMnx, and turns each way that they fail into a message."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from http import HTTPStatus
from typing import Any

import shapely

from labeling.errors import InputError

TIMEOUT = 120
"""The seconds that a server may stay silent, and that Overpass may spend on a query."""

_USER_AGENT = "balanced-labeling (through OSMnx)"
_SETTINGS_IN_USE = threading.Lock()


class UnavailableError(InputError):
    """The servers gave no answer now, but may later."""


def find_outline(query: str) -> tuple[str, shapely.Geometry]:
    """The full name and the shape of the best match, which is a point where no boundary is mapped."""
    with _osmnx() as osmnx:
        try:
            # OSMnx's default takes the first match with an outline, which can be a namesake far away.
            found = osmnx.geocode_to_gdf(query, which_result=1).iloc[0]
        except osmnx._errors.InsufficientResponseError as error:
            if "0 results" not in str(error):  # OSMnx raises the same error for a garbled answer.
                raise
            raise InputError(
                f"OpenStreetMap knows no place called {query!r}. Check the spelling, or add the town or country."
            ) from None
    return str(found["display_name"]), found["geometry"]


def ask_overpass(statements: str) -> list[dict[str, Any]]:
    """The elements that a query in Overpass QL returns."""
    with _osmnx() as osmnx:
        # The public features_from_* cannot ask for named elements only, and make a column of every tag key.
        answer = osmnx._overpass._overpass_request({"data": f"[out:json][timeout:{TIMEOUT}];{statements}"})
        elements: list[dict[str, Any]] = answer["elements"]
    # Overpass reports running out of time or memory with status 200 and a part of the elements.
    if "error" in answer.get("remark", ""):
        raise UnavailableError("OpenStreetMap's server gave up on this area. Try a smaller one, or again later.")
    return elements


@contextmanager
def _osmnx() -> Iterator[Any]:
    """OSMnx, set to fail at once. Its settings are global, so they are put back for the caller's own use."""
    try:
        import osmnx
        import requests
    except ImportError:
        raise UnavailableError('Places by name need OSMnx. Add it with: pip install "balanced-labeling[osm]"') from None

    with _SETTINGS_IN_USE:
        ours = {
            "use_cache": False,
            "overpass_rate_limit": False,  # It waits a minute when offline, and without limit for a free slot.
            "doh_url_template": None,  # It would ask a third party when a name does not resolve.
            "http_user_agent": _USER_AGENT,
            "requests_timeout": TIMEOUT,
            "requests_kwargs": osmnx.settings.requests_kwargs | {"hooks": {"response": _check_response}},
        }
        theirs = {name: getattr(osmnx.settings, name) for name in ours}
        vars(osmnx.settings).update(ours)
        try:
            yield osmnx
        except InputError:
            raise
        except requests.Timeout as error:
            raise UnavailableError("OpenStreetMap's server did not answer in time. Try again later.") from error
        except requests.RequestException as error:
            raise UnavailableError(
                "OpenStreetMap cannot be reached. Check the connection, or open an .osm.pbf extract instead."
            ) from error
        except (ValueError, KeyError, TypeError) as error:
            raise UnavailableError("OpenStreetMap's answer could not be read. Try again later.") from error
        finally:
            vars(osmnx.settings).update(theirs)


def _check_response(response: Any, **_: object) -> None:  # noqa: ANN401 (requests is imported only with OSMnx)
    """Raise before OSMnx sees a refusal, which it would retry for ever."""
    status = response.status_code
    if status == HTTPStatus.TOO_MANY_REQUESTS:
        raise UnavailableError("OpenStreetMap's server is limiting requests from here. Wait a minute and try again.")
    if status >= HTTPStatus.INTERNAL_SERVER_ERROR:
        raise UnavailableError(f"OpenStreetMap's server is busy or down (HTTP {status}). Try again later.")
    if status >= HTTPStatus.BAD_REQUEST:
        raise UnavailableError(f"OpenStreetMap's server refused the request (HTTP {status}). Try again later.")
    if not response.is_redirect and not response.content.lstrip().startswith((b"{", b"[")):
        raise UnavailableError(
            "A web page came back instead of OpenStreetMap's data. Check whether the network needs a login."
        )
