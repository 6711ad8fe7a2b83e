"""What lies under the places. It does not depend on the labels, and may take as long as its source does."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from labeling.basemaps.checks import BUILT_IN_BASEMAPS
from labeling.basemaps.relief import has_relief, read_relief
from labeling.basemaps.shores import Shores
from labeling.basemaps.source import LAND, WATER
from labeling.basemaps.stack import Ground, read_ground, read_plain_ground
from labeling.basemaps.window import Window
from labeling.choosing.result import Result
from labeling.drawing.ground.focus import divide_land, draw_focus, mark_focus
from labeling.drawing.ground.name_choice import names_on_page
from labeling.drawing.ground.name_placing import place_names
from labeling.drawing.ground.vector_map import color_of, draw_basemaps, draw_globe, draw_picture, draw_pictures
from labeling.drawing.scene import PAPER, Group
from labeling.drawing.theme import adapt_ground, repaint_ground
from labeling.model.basemap import Basemap, Name
from labeling.model.credits import merge_credits
from labeling.model.label import Box
from labeling.model.place_cache import per_places
from labeling.model.places import Places
from labeling.model.projections import ANTARCTIC, family
from labeling.model.settings import Settings
from labeling.page.focus import find_focus
from labeling.placement.problem import Problem
from labeling.reading.regions import Region

_NATURAL_EARTH = "Natural Earth"
_NEARLY_ALL = 0.975  # of the frame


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
    finish: tuple[Group, ...] = ()
    """The layers "relief" and "focus", if the map has them. They lie over the basemap."""

    @property
    def layers(self) -> tuple[Group, ...]:
        return self.layer, *self.finish


def background(
    problem: Problem, window: Box, *, embed: bool = False, shapes: bool = True, inset: int | None = None
) -> Background:
    """The ground of `window`, on the main map or in an inset.

    Raster tiles from a server are left to a browser, unless they are to be embedded. A caller that has drawn this
    ground before can do without its `shapes`.
    """
    settings, places, (frame, view) = problem.settings, problem.places, problem.get_map(inset)
    # An automatic map of the world has no Antarctica, unless for a place.
    is_world = settings.auto and family(view.projection) == "equal-earth" and not (places.lat < ANTARCTIC).any()
    area = Window(view, frame.box, window, ANTARCTIC if is_world else -90)
    focus, relief = find_focus(places, settings), settings.has_relief
    if places.is_plain:
        under = _draw_plain(read_plain_ground(area, settings, embed=embed), area)
    elif settings.basemap in BUILT_IN_BASEMAPS:
        under = _draw_offline(places, area, settings.basemap, settings.ground_names, focus, relief, shapes)
    else:
        under = _draw_ground(read_ground(area, settings, places, embed=embed), area, focus, relief, shapes)
    layer, *finish = (repaint_ground(each, settings) for each in under.layers)
    return under._replace(layer=layer, finish=tuple(finish), ground=adapt_ground(under.ground, settings), inset=inset)


def ground_names(
    layout: Result, under: Background, taken: Sequence[Box] = (), captions: Mapping[int, str] | None = None
) -> Group:
    """A few names of towns, waters and streets, in the room that the layout and the `taken` boxes leave.

    The `captions` are those of the insets by number, and of the main map as -1.
    """
    caption = (captions or {}).get(-1 if under.inset is None else under.inset, "")
    wanted = layout.problem.settings.ground_names and under.names
    items = place_names(layout, under.names, Shores(under.basemaps), under.inset, taken, caption) if wanted else ()
    return repaint_ground(Group("ground names", items), layout.problem.settings)


@per_places
def _draw_offline(
    places: Places, window: Window, basemap: str, names: bool, focus: Region | None, relief: bool, shapes: bool
) -> Background:
    ground = read_ground(window, Settings(basemap=basemap, ground_names=names, relief=relief), places)
    return _draw_ground(ground, window, focus, relief, shapes)


def _draw_plain(ground: Ground, window: Window) -> Background:
    tiles = tuple(tile for basemap in ground.basemaps for tile in draw_pictures(basemap, window))
    credit = merge_credits(*(basemap.attribution for basemap in ground.basemaps))
    return Background(Group("basemap", tiles), PAPER, credit, ground.warning)


def _draw_ground(ground: Ground, window: Window, focus: Region | None, relief: bool, shapes: bool) -> Background:
    basemaps, finish = ground.basemaps, []
    color = color_of(basemaps[0]) if basemaps else LAND
    sources = [basemap.attribution for basemap in reversed(basemaps)]
    if own := [basemap.relief for basemap in basemaps if basemap.relief]:
        finish.append(Group("relief", (draw_picture(own[0], window),)))
    # A picture shows its own terrain.
    elif relief and not any(basemap.pictures for basemap in basemaps) and has_relief(window):
        sources.append(_NATURAL_EARTH)
        if shapes and (picture := read_relief(window)):
            finish.append(Group("relief", (draw_picture(picture, window),)))
    if focus and (division := divide_land(focus, window)):
        sources.append(_NATURAL_EARTH)
        if shapes:
            basemaps = (
                *(each if each.pictures else mark_focus(each, division, window) for each in basemaps[:1]),
                *basemaps[1:],
            )
            finish.append(draw_focus(division, basemaps, window))
    # Wedges or a sliver of paper in the corners would look like a fault, so the sea runs on.
    is_open = color == WATER and (
        window.south == ANTARCTIC or (window.edge and window.share(window.edge) > _NEARLY_ALL)
    )
    shows_globe = window.edge is not None and not is_open
    globe, rim = draw_globe(color, window) if shows_globe else ([], [])
    return Background(
        Group("basemap", (*globe, *draw_basemaps(basemaps, window), *rim) if shapes else ()),
        PAPER if shows_globe else color,
        merge_credits(*sources),
        ground.warning,
        names_on_page(basemaps, window, focus),
        basemaps,
        remark=ground.remark,
        finish=tuple(layer for layer in finish if layer.items),
    )
