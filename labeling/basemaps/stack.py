"""Laying the chosen ground over the offline one, which fills whatever that leaves bare."""

from typing import NamedTuple

from labeling.basemaps.checks import BUILT_IN_BASEMAPS, find_source
from labeling.basemaps.coverage import add_countries_and_seas, add_missing_sea, find_open_sea, name_bare_sides
from labeling.basemaps.local.pictures import cut_picture
from labeling.basemaps.offline import Atlas, rank_rivers
from labeling.basemaps.relief import has_relief
from labeling.basemaps.rough_shores import fit_to_places
from labeling.basemaps.source import NOT_ON_EARTH, GroundError
from labeling.basemaps.window import Window
from labeling.errors import InputError
from labeling.model.basemap import Basemap
from labeling.model.places import Places
from labeling.model.settings import Settings
from labeling.reading.picture import is_picture

_SPECK = 0.003  # of the frame; a street map that covers less is only a stain on the atlas
_MUCH = 0.3


class Ground(NamedTuple):
    basemaps: tuple[Basemap, ...]
    """From the bottom up."""
    warning: str = ""
    remark: str = ""
    """Where a source ends inside the frame. Unlike a failure, that will be the same next time."""


def read_plain_ground(window: Window, settings: Settings, *, embed: bool = False) -> Ground:
    """Return the ground under positions that are not on the Earth."""
    if not is_picture(settings.basemap):
        return Ground((), "" if settings.basemap in BUILT_IN_BASEMAPS else NOT_ON_EARTH)
    try:
        return Ground((cut_picture(window, settings, embed=embed),))
    except InputError as error:
        return Ground((), error.message)


def read_ground(window: Window, settings: Settings, places: Places, *, embed: bool = False) -> Ground:
    """Return the chosen ground over the offline one.

    The places' own ground lies between the two. A source that fails costs a warning, never the map.
    """
    if settings.basemap == "none":
        return Ground(())
    if window.is_off_the_globe:
        name = window.view.projection
        return Ground((), f"The projection {name} has no ground in this part of the world. Choose local.")
    if settings.basemap == "countries":
        return Ground((fit_to_places(Atlas(outlines_only=True).read(window), places, window),))
    chosen, warning = None, ""
    try:
        source = find_source(settings, embed=embed)
        chosen = source.read(window) if source else None
    except GroundError as error:
        chosen, warning = error.rest, str(error)
    except InputError as error:
        warning = error.message

    if chosen is not None and chosen.extent and not chosen.pictures:
        chosen = add_missing_sea(add_countries_and_seas(chosen, window, names=settings.ground_names), window)
    basemaps: list[Basemap] = []
    has_roads = False
    for basemap in (chosen, places.basemap):
        if basemap is None or not (basemap.layers or basemap.pictures or basemap.relief):
            continue
        share = window.share(basemap.extent)
        if basemap.extent is None or basemap.pictures or share >= _SPECK:
            basemaps.insert(0, basemap)
        # The atlas's rough roads would not meet the true ones, which matters only where those fill much of the map.
        has_roads |= "road" in basemap.layers or (share > _MUCH and not basemap.pictures)
        if share == 1:
            return Ground(tuple(basemaps), warning)
    coast = settings.basemap != "auto" and len(find_open_sea(window)) > 0
    built_up = settings.has_relief and not has_relief(window)  # Their tint and the shadows would mix into mud.
    offline = Atlas(roads=not has_roads, names=settings.ground_names, built_up=built_up, coast=coast).read(window)
    remark = ""
    if chosen is not None and chosen.extent is not None and not warning:
        sides = name_bare_sides(window, [each.extent for each in basemaps])
        remark = (
            sides and f"The basemap ends inside the frame. {sides.capitalize()}, the map has only the offline ground."
        )
    return Ground((rank_rivers(fit_to_places(offline, places, window), window), *basemaps), warning, remark)
