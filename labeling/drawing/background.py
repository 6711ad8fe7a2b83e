"""Choosing and drawing what lies under the places."""

from typing import NamedTuple

from labeling.basemaps.raster_tiles import cover, tile_source
from labeling.choosing.result import Result
from labeling.drawing.scene import Group
from labeling.drawing.vector_map import LAND, WATER, draw_basemap
from labeling.model.basemap import Basemap
from labeling.model.label import Box
from labeling.placement.problem import Problem
from labeling.reading.samples import country_outlines

_OUTLINES_FROM = 400  # meters per pixel; closer in, the outlines are too coarse and put coastal towns at sea


class Background(NamedTuple):
    layer: Group
    ground: str
    attribution: str
    warning: str = ""
    """Why a source of ground is missing, if one is."""


def background(problem: Problem, window: Box) -> Background:
    settings, view, frame = problem.settings, problem.view, problem.page.frame
    source = tile_source(settings.basemap, settings.tile_attribution)
    if source is not None and view.projection == "mercator":
        return Background(Group("basemap", cover(source, view, frame.middle, frame.box)), LAND, source.attribution)
    basemap = _vector_basemap(problem)
    if basemap is None:
        return Background(Group("basemap", ()), LAND, "")
    layers = draw_basemap(basemap, view, frame.middle, window)
    return Background(Group("basemap", layers), WATER if "land" in basemap.layers else LAND, basemap.attribution)


def ground_names(layout: Result, under: Background) -> Group:
    """Names of towns, waters and streets, in the room that the layout leaves."""
    return Group("ground names", ())


def is_blank(problem: Problem) -> bool:
    """Whether the default basemap has nothing to draw."""
    return problem.settings.basemap == "auto" and _vector_basemap(problem) is None


def _vector_basemap(problem: Problem) -> Basemap | None:
    choice = problem.settings.basemap
    if choice == "none":
        return None
    if choice == "auto" and problem.places.basemap is not None:
        return problem.places.basemap
    if choice == "countries" or problem.view.meters_per_pixel >= _OUTLINES_FROM:
        return country_outlines()
    return None
