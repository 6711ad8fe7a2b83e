"""What lies under the places. It does not depend on the labels, and may take as long as its source does."""

from collections.abc import Sequence
from typing import NamedTuple

from labeling.basemaps.checks import BUILT_IN_BASEMAPS
from labeling.basemaps.shores import Shores
from labeling.basemaps.source import LAND
from labeling.basemaps.stack import Ground, ground_in, plain_ground_in
from labeling.basemaps.window import Window
from labeling.choosing.result import Result
from labeling.drawing.dots import map_of
from labeling.drawing.ground.name_choice import names_on_page
from labeling.drawing.ground.name_placing import place_names
from labeling.drawing.ground.vector_map import color_of, draw_basemaps, draw_globe, draw_pictures
from labeling.drawing.scene import PAPER, Group
from labeling.model.basemap import Basemap, Name
from labeling.model.credits import merged
from labeling.model.label import Box
from labeling.model.place_cache import per_places
from labeling.model.places import Places
from labeling.model.settings import Settings
from labeling.placement.problem import Problem


class Background(NamedTuple):
    layer: Group
    ground: str
    """The color under everything."""
    attribution: str
    warning: str = ""
    """Why a source of ground is missing, if one is."""
    names: tuple[Name, ...] = ()
    """Those that suit the scale, the most helpful first, with their geometry in page pixels."""
    basemaps: tuple[Basemap, ...] = ()
    inset: int | None = None
    """The position in `problem.insets` of the map that it lies under, or None for the main map."""
    remark: str = ""
    """Where a source ends inside the frame, if one does."""


def background(
    problem: Problem, window: Box, *, embed: bool = False, shapes: bool = True, inset: int | None = None
) -> Background:
    """The ground of `window`, on the main map or in an inset.

    Raster tiles from a server are left to a browser, unless they are to be embedded. A caller that has drawn this
    ground before can do without its `shapes`.
    """
    settings, places, (frame, view) = problem.settings, problem.places, map_of(problem, inset)
    area = Window(view, frame.box, window)
    if places.is_plain:
        under = _drawn_plain(plain_ground_in(area, settings, embed=embed), area)
    elif settings.basemap in BUILT_IN_BASEMAPS:
        under = _offline(places, area, settings.basemap, settings.ground_names, shapes)
    else:
        under = _drawn(ground_in(area, settings, places, embed=embed), area, shapes)
    return under._replace(inset=inset)


def ground_names(layout: Result, under: Background, taken: Sequence[Box] = ()) -> Group:
    """A few names of towns, waters and streets, in the room that the layout and the `taken` boxes leave."""
    wanted = layout.problem.settings.ground_names and under.names
    items = place_names(layout, under.names, Shores(under.basemaps), under.inset, taken) if wanted else ()
    return Group("ground names", items)


@per_places
def _offline(places: Places, window: Window, basemap: str, names: bool, shapes: bool) -> Background:
    return _drawn(ground_in(window, Settings(basemap=basemap, ground_names=names), places), window, shapes)


def _drawn_plain(ground: Ground, window: Window) -> Background:
    tiles = tuple(tile for basemap in ground.basemaps for tile in draw_pictures(basemap, window))
    credit = merged(*(basemap.attribution for basemap in ground.basemaps))
    return Background(Group("basemap", tiles), PAPER, credit, ground.warning)


def _drawn(ground: Ground, window: Window, shapes: bool) -> Background:
    basemaps = ground.basemaps
    color = color_of(basemaps[0]) if basemaps else LAND
    globe, rim = draw_globe(color, window)
    layer = Group("basemap", (*globe, *draw_basemaps(basemaps, window), *rim) if shapes else ())
    credit = merged(*(basemap.attribution for basemap in reversed(basemaps)))
    names = names_on_page(basemaps, window)
    return Background(
        layer, color if window.edge is None else PAPER, credit, ground.warning, names, basemaps, None, ground.remark
    )
