"""What lies under the places. It does not depend on the labels, and may take as long as its source does."""

from typing import NamedTuple

from labeling.basemaps.checks import BUILT_IN_BASEMAPS
from labeling.basemaps.shores import Shores
from labeling.basemaps.source import LAND
from labeling.basemaps.stack import Ground, ground_in
from labeling.basemaps.window import Window
from labeling.choosing.result import Result
from labeling.drawing.name_choice import names_on_page
from labeling.drawing.name_placing import place_names
from labeling.drawing.scene import PAPER, Group
from labeling.drawing.vector_map import color_of, draw_basemaps, draw_globe
from labeling.model.basemap import Name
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
    shores: Shores = Shores()


def background(problem: Problem, window: Box, *, embed: bool = False, shapes: bool = True) -> Background:
    """The ground of `window`. Raster tiles from a server are left to a browser, unless they are to be embedded.

    A caller that has drawn this ground before can do without its `shapes`.
    """
    settings, own = problem.settings, problem.places.basemap
    area = Window(problem.view, problem.page.frame.box, window)
    if settings.basemap in BUILT_IN_BASEMAPS:
        return _offline(problem.places, area, settings.basemap, settings.ground_names, shapes)
    return _drawn(ground_in(area, settings, own, embed=embed), area, shapes)


def ground_names(layout: Result, under: Background) -> Group:
    """A few names of towns, waters and streets, in the room that the layout leaves."""
    wanted = layout.problem.settings.ground_names and under.names
    return Group("ground names", place_names(layout, under.names, under.shores) if wanted else ())


@per_places
def _offline(places: Places, window: Window, basemap: str, names: bool, shapes: bool) -> Background:
    return _drawn(ground_in(window, Settings(basemap=basemap, ground_names=names), places.basemap), window, shapes)


def _drawn(ground: Ground, window: Window, shapes: bool) -> Background:
    basemaps = ground.basemaps
    color = color_of(basemaps[0]) if basemaps else LAND
    globe, rim = draw_globe(color, window)
    layer = Group("basemap", (*globe, *draw_basemaps(basemaps, window), *rim) if shapes else ())
    parts = [part for basemap in reversed(basemaps) for part in basemap.attribution.split(" · ") if part]
    credit = " · ".join(dict.fromkeys(parts))
    names = names_on_page(basemaps, window)
    return Background(layer, color if window.edge is None else PAPER, credit, ground.warning, names, Shores(basemaps))
