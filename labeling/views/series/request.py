"""From what a user asks for, by options or in the app, to the plan of a series."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import groupby
from typing import Any

import shapely

from labeling.arguments.options import apply_options, list_stated
from labeling.errors import InputError, Remedy
from labeling.model.edits import apply_edits
from labeling.model.page_sizes import is_paper, parse_size
from labeling.model.places import Places
from labeling.model.series_request import SeriesRequest
from labeling.model.settings import Settings
from labeling.page.insets import bbox_of
from labeling.placement.problem import pose
from labeling.reading.overlays import NamedArea, list_polygons
from labeling.views.series.plan import Plan, plan_series

_USUAL = Settings(size=parse_size(SeriesRequest.size), placement="map")


def plan_requested(
    places: Places, options: Mapping[str, Any], *, sheets: object = None, work: Settings | None = None
) -> Plan:
    """Plan the series of these options. They change the settings of a project or of the app's `work`, if there is one.

    `sheets` holds a polygon for each sheet, as `read_areas` takes it.
    """
    base = _USUAL if work is None else _adopt_work(places, work)
    settings = apply_options(places, options, replace(base, grid=True, index=True))
    areas: list[NamedArea] = []
    if sheets is not None:
        from labeling.reading.shapes import read_areas  # Late, to save start-up time.

        areas = read_areas(sheets, places.reading.crs_definition)
        settings = settings if options.get("scale") else replace(settings, scale=None)
    elif work is not None and work.series.is_on and work.series.cover == "overlay":
        areas = _list_overlay_areas(places, settings)
    return plan_series(places, settings, areas, stated=list_stated(options, settings))


def choose_series_placement(work: Settings) -> str:
    """Return where a series of the app's work has its names. The margins of a small page would leave little map."""
    return work.series.placement or ("map" if work.placement == "margin" else work.placement)


def _adopt_work(places: Places, work: Settings) -> Settings:
    """Return the settings of a single map for its series. One without a series keeps its paper, if it has one."""
    request = work.series
    if not request.is_on:
        return replace(work, size=work.size if is_paper(work.size) else _USUAL.size, bbox=None)
    bbox = None
    if request.cover == "view":
        problem = pose(places, work)
        bbox = bbox_of(problem.page.frame.box, problem.view, problem.page.frame.middle)
    placement = choose_series_placement(work)
    return replace(work, size=parse_size(request.size), scale=request.scale, placement=placement, bbox=bbox)


def _list_overlay_areas(places: Places, settings: Settings) -> list[NamedArea]:
    """List the polygons of the overlays. Those that follow each other under one name are one area."""
    runs = groupby(list_polygons(apply_edits(places, settings.edits), settings), lambda each: each[0] or object())
    areas = [list(run) for _, run in runs]
    if not areas:
        raise InputError("No overlay has a polygon to lay a sheet on.", Remedy("Add a file of polygons", "overlay"))
    return [NamedArea(parts[0][0], shapely.MultiPolygon([shape for _, shape in parts])) for parts in areas]
