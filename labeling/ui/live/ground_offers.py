"""What the app offers under the map, and the user's consent to go online.

`local` says that the visitor is the user who started the app. Only that user's answer is kept on the disk, with
the address that it was given for: a yes to one server is no yes to another.
"""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path, PurePath
from typing import Any, NamedTuple

from labeling.basemaps.advice import describe_lack_of_streets, is_mercator_world
from labeling.basemaps.checks import BUILT_IN_BASEMAPS, is_file
from labeling.basemaps.tiles.addresses import blank_out_key, host_of
from labeling.choosing.result import Result
from labeling.model.places import Places
from labeling.model.settings import Settings
from labeling.ui.state import state_folder


class Offer(NamedTuple):
    name: str
    text: str
    title: str


_EQUAL_EARTH = Offer("equal-earth", "Mercator makes the far north and south look too large.", "Use Equal Earth")


def list_offers(layout: Result, *, local: bool) -> list[Offer]:
    settings = layout.problem.settings
    if (lack := describe_lack_of_streets(layout.problem)) and not (local and _read_reply()[0] == "no"):
        provider = host_of(settings.streets_url) or "OpenFreeMap"
        text = f"{lack} Streets come from {provider}, which sees the area in view."
        return [Offer("streets", text, "Add streets")]
    can_follow = settings.basemap in (*BUILT_IN_BASEMAPS, "streets")
    return [_EQUAL_EARTH] if can_follow and is_mercator_world(layout.problem) else []


def answer(name: str, *, accepted: bool, local: bool, address: str) -> dict[str, Any]:
    """Take the user's reply to an offer, and return the settings to change.

    `address` is that of the streets that were offered.
    """
    if name == "streets" and local:
        remember("yes" if accepted else "no", address)
    changes: dict[str, dict[str, Any]] = {
        "streets": {"basemap": "streets"},
        "equal-earth": {"projection": "equal-earth"},
    }
    return changes.get(name, {}) if accepted else {}


def choose_opening_ground(places: Places, settings: Settings, *, local: bool) -> Settings:
    """Give new data streets if the user has said yes to them, unless it brings its own."""
    reply, address = _read_reply()
    wanted = local and settings.basemap == "auto" and places.basemap is None and not places.is_plain and reply == "yes"
    return replace(settings, basemap="streets", streets_url=settings.streets_url or address) if wanted else settings


def admit_ground(settings: Settings, *, local: bool) -> tuple[Settings, list[str]]:
    """Return an uploaded project's settings, without a ground that would make the app read a path or ask a server
    unasked.
    """
    basemap, plain = settings.basemap, replace(settings, streets_url="", tile_key="")
    if basemap in BUILT_IN_BASEMAPS:
        return plain, []
    if basemap == "streets" and local and _read_reply() == ("yes", settings.streets_url):
        return replace(settings, tile_key=""), []
    if is_file(basemap):
        message = f"Upload the project's basemap under Style: {PurePath(basemap).name}"
    else:
        address = blank_out_key((basemap == "streets" and settings.streets_url) or basemap)
        message = f"The project's online basemap is off until you pick it under Style: {address}"
    return replace(plain, basemap="auto"), [message]


def remember(reply: str, address: str = "") -> None:
    """Keep "yes" or "no" to streets, or forget the answer with ""."""
    with suppress(OSError):  # The user is then merely asked again.
        state_folder.write(_name_reply_file(), f"{reply} {blank_out_key(address)}".encode(errors="replace"))


def _read_reply() -> tuple[str, str]:
    try:
        reply, _, address = _name_reply_file().read_text("utf-8", errors="replace").partition(" ")
    except OSError:
        return "", ""
    return reply, address


def _name_reply_file() -> Path:
    return state_folder.root() / "streets"
