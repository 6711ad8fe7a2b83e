"""The plan of a series: the settings and the frame that all its sheets share, and where each sheet lies."""

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import shapely

from labeling.composing import choose_placement
from labeling.errors import InputError, Message, Remedy
from labeling.model.categories import code_shown_categories
from labeling.model.edits import apply_edits
from labeling.model.page_sizes import PIXELS_PER_UNIT
from labeling.model.places import BBox, Places
from labeling.model.projections import NOWHERE, Floats, project
from labeling.model.ranking import Indices
from labeling.model.settings import Settings
from labeling.model.view import View
from labeling.page.fitting import at_scale, fit_view
from labeling.page.frame import Frame, Rectangle
from labeling.page.insets import within
from labeling.page.opening_view import projection_name
from labeling.placement.problem import Problem, make_page, pose
from labeling.reading.overlays import NamedArea
from labeling.views.series.covering import Scale, cover_points

MAX_SHEETS = 200

_OVERLAP = 2  # ems
_LEAST_MAP = 0.55  # of the room that it shares with a key
_USUAL_SHEETS = (2, 12)  # the most that a series gets unasked, for the smallest and the largest files
_PLACES_PER_SHEET = 8  # between these two
_ROUND_SCALES = (1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 7.5)
_LARGEST_UNASKED = 1000


class Sheet(NamedTuple):
    view: View
    name: str = ""
    shape: shapely.Geometry | None = None
    """The polygons that it was laid on, if any, whose name it bears."""


@dataclass(frozen=True, eq=False)
class Plan:
    places: Places
    """With the user's corrections."""
    settings: Settings
    """Those of every sheet but for its view and its title, with the scale and the categories spelled out."""
    frame: Frame
    sheets: tuple[Sheet, ...]
    wanted: Indices
    """The places that should be on a sheet."""
    overlap: float
    """The pixels that two neighbors in a grid have in common, or 0 for sheets on polygons."""
    notes: tuple[str, ...] = ()
    has_index: bool = True
    """Whether the book prints one. No sheet has an index of its own."""

    def count_places(self, sheet: Sheet) -> int:
        """Count the wanted places that a sheet shows."""
        points = sheet.view.locate(self.places.lon[self.wanted], self.places.lat[self.wanted], self.frame.middle)
        return int(self.frame.contains(points).sum())


def plan_series(
    places: Places, settings: Settings, areas: Sequence[NamedArea] = (), *, stated: Collection[str] = ()
) -> Plan:
    """Lay a sheet on each of the `areas` or, without any, cover the places. This labels nothing but trial pages.

    The placement auto is chosen on the sheet with the most places, and keeps the settings that are `stated`.
    """
    has_idle_option = bool(settings.inset and {"inset", "overview"} & {*stated}) or settings.frame != "rectangle"
    places, has_index, settings = apply_edits(places, settings.edits), settings.index, _strip_single_page(settings)
    if not settings.method_traits.draws_labels:
        raise InputError(f"The method {settings.method} names no places.", Remedy("Take another", "method", "fair"))
    if len(areas) > MAX_SHEETS:
        cause = f"There are {len(areas):,} polygons, and a series has at most {MAX_SHEETS} sheets."
        raise InputError(f"{cause} Divide them among several files.")
    settings = replace(settings, bbox=None) if areas else settings
    if settings.placement == "auto":
        settings = _choose_placement(_lay_sheets(places, replace(settings, placement="map"), areas), settings, stated)
    plan = _lay_sheets(places, settings, areas)
    idle = ("The sheets of a series are rectangles, without insets or a globe.",) * has_idle_option
    return replace(plan, has_index=has_index, notes=(*idle, *plan.notes, *(_check_for_places(plan) if areas else ())))


def _check_for_places(plan: Plan) -> Iterator[str]:
    """Name the sheets without a place. If all are, and the plan's notes do not say why, the polygons are refused."""
    empty = [str(number) for number, sheet in enumerate(plan.sheets, 1) if not plan.count_places(sheet)]
    if len(empty) == len(plan.sheets) and not plan.notes:
        raise InputError("No place lies in any of the polygons. Check that both are of one area and coordinate system.")
    if empty:
        yield f"No place lies on sheet{'s' * (len(empty) > 1)} {', '.join(empty)}."


def _strip_single_page(settings: Settings) -> Settings:
    """Return the settings without what belongs to one view. A label that was dragged there is pinned."""
    pins = tuple(dict.fromkeys([*settings.pin, *settings.positions]))
    settings = replace(settings, view=None, inset=(), overview=False, frame="rectangle", pin=pins, positions={})
    return replace(settings, grid=settings.has_grid, index=False)


def _choose_placement(trial: Plan, settings: Settings, stated: Collection[str]) -> Settings:
    places, view = trial.places, max(trial.sheets, key=trial.count_places).view
    page = replace(settings, view=view, bbox=trial.settings.bbox, title=settings.title or "1")
    pick = choose_placement(places, page, {*stated, "size", "view", "bbox", "inset", "projection"} - {"paper"}).settings
    pick = replace(pick, is_calm=False)  # A series is there to name many places.
    return replace(pick, view=None, inset=(), bbox=settings.bbox, title=settings.title, projection=settings.projection)


def _lay_sheets(places: Places, settings: Settings, areas: Sequence[NamedArea]) -> Plan:
    page = pose(places, replace(settings, title="1", subtitle="", scale=None))  # Any title of one line will do.
    if page.traits.has_key:
        page = _make_room_for_map(page, may_reorder=settings.key_order == "auto")
    settings = replace(page.settings, title=settings.title, subtitle=settings.subtitle, scale=settings.scale)
    frame = page.page.frame
    overlap = 0 if areas else _OVERLAP * settings.font_size
    cell = frame.width - overlap, frame.height - overlap
    if min(cell) < 2 * overlap:
        raise InputError("This page leaves its map too little room for a series.", Remedy("Take a larger one", "size"))
    wanted = _list_wanted(places, settings)
    covered = _drop_strays(places, settings, wanted)
    lon, lat = places.lon[covered], places.lat[covered]
    if areas:
        lon, lat = shapely.get_coordinates([area.shape for area in areas]).T
    whole = fit_view(lon, lat, projection_name(places, settings), frame, 1)
    notes: tuple[str, ...] = ()
    if areas:
        scale, sheets, notes = _lay_on_areas(areas, whole, settings.scale, (frame.width - 2, frame.height - 2))
    else:
        scale, sheets = _cover_places(_to_plane(lon, lat, whole), whole, settings.scale, cell)
    # With a box, no sheet points at the places on the others.
    settings = replace(settings, scale=scale.denominator, bbox=settings.bbox or _find_bounds(lon, lat))
    if not places.is_plain:
        settings = replace(settings, projection=whole.projection)
    return Plan(places, settings, frame, sheets, wanted, overlap, notes)


def _make_room_for_map(problem: Problem, *, may_reorder: bool) -> Problem:
    """Return a page whose key leaves most of it to the map, unless the user has stated the counts.

    Headings would take a third of a small key, so the categories are listed together if the order is left open.
    """
    places, settings = problem.places, problem.settings
    if may_reorder and settings.key_order == "position" and not settings.number:
        problem = pose(places, settings := replace(settings, key_order="area"))
    if (settings.labels, settings.f, settings.mix) != (None, None, {}):
        return problem
    page, count = problem.page, problem.way.usual_count or 0
    while page.frame.area < _LEAST_MAP * Rectangle(page.room).area and count > len(problem.categories):
        count = int(0.9 * count)
        page = make_page(places, replace(settings, labels=count))
    return replace(problem, page=page)


def _list_wanted(places: Places, settings: Settings) -> Indices:
    is_wanted = code_shown_categories(places, settings) >= 0
    is_wanted[[places.index_of[key] for key in settings.exclude if key in places.index_of]] = False
    if settings.bbox:
        is_wanted &= within(settings.bbox, places)
    if not is_wanted.any():
        raise InputError("There is no place to make sheets of. Choose other categories, or another area.")
    return np.flatnonzero(is_wanted)


def _drop_strays(places: Places, settings: Settings, wanted: Indices) -> Indices:
    """Drop the few places that an extract holds beyond its streets, where a sheet would be bare."""
    if settings.bbox or settings.basemap != "auto" or not (extent := places.basemap and places.basemap.extent):
        return wanted
    is_kept = shapely.intersects_xy(extent, places.lon[wanted], places.lat[wanted])
    is_kept |= np.isin(places.ids[wanted], [*settings.pin, *settings.edits])
    return np.compress(is_kept, wanted) if is_kept.any() else wanted


def _find_bounds(lon: Floats, lat: Floats) -> BBox:
    """Return a box around the positions, which has some size even if they are one."""
    west, south, east, north = map(float, (lon.min(), lat.min(), lon.max(), lat.max()))
    return west - 1e-6 * (west == east), south - 1e-6 * (south == north), east, north


def _to_plane(lon: Floats, lat: Floats, whole: View) -> Floats:
    """Return the positions that the projection can show, on a plane where no cut runs through them."""
    x, y = project(lon, lat, whole.projection)
    points: Floats = whole.to_page(x, y, (0, 0))[x != NOWHERE] / whole.scale + whole.center
    return points


def _cover_places(
    points: Floats, whole: View, denominator: float | None, cell: tuple[float, float]
) -> tuple[Scale, tuple[Sheet, ...]]:
    if whole.is_plain:
        raise InputError(
            "Plain positions have no scale to cover them at.", Remedy("Give each sheet a polygon", "sheets")
        )
    usual = int(np.clip(len(points) // _PLACES_PER_SHEET, *_USUAL_SHEETS))
    denominator = denominator or _find_largest_scale(points, whole, cell, usual, _LARGEST_UNASKED)
    scale = Scale(at_scale(whole, denominator), denominator)
    if (views := cover_points(points, scale, cell, MAX_SHEETS)) is None:
        fitting = _find_largest_scale(points, whole, cell, MAX_SHEETS, denominator)
        raise InputError(
            f"At 1:{denominator:,.0f} these places take more than {MAX_SHEETS} sheets, the most that a series has. "
            "Choose a larger paper or fewer places.",
            Remedy(f"Or take a scale of 1:{fitting:,.0f} or smaller", "scale", f"1:{fitting:.0f}"),
        )
    return scale, tuple(map(Sheet, views))


def _find_largest_scale(points: Floats, whole: View, cell: tuple[float, float], most: int, least: float) -> float:
    """Return the denominator of the largest round scale, from `least` on, at which `most` sheets hold the points."""
    scales = list(_list_round_scales(least, 2 * _measure_scale(whole)))
    low, high = 0, len(scales) - 1
    while low < high:
        denominator = scales[middle := (low + high) // 2]
        fits = cover_points(points, Scale(at_scale(whole, denominator), denominator), cell, most)
        low, high = (low, middle) if fits else (middle + 1, high)
    return scales[low]


def _lay_on_areas(
    areas: Sequence[NamedArea], whole: View, denominator: float | None, room: tuple[float, float]
) -> tuple[Scale, tuple[Sheet, ...], tuple[str, ...]]:
    """Center a sheet on each area. Unless a scale is given, it is the largest round one at which all areas fit."""
    middles, closest = [], []
    for area in areas:
        lon, lat = shapely.get_coordinates(area.shape).T
        if not len(corners := _to_plane(lon, lat, whole)):
            raise InputError("A polygon lies where the projection ends.", Remedy("Take another", "projection", "local"))
        x, y = ((corners.min(axis=0) + corners.max(axis=0)) / 2).tolist()
        middles.append((x, y))
        pixels = float(np.divide(room, np.maximum(np.ptp(corners, axis=0), 1e-12)).min())
        closest.append(View.from_plane(x, y, pixels, whole.projection))
    notes = []
    if whole.is_plain:
        scale = Scale(min(closest, key=lambda view: view.zoom), None)
    else:
        needed = [_measure_scale(view) for view in closest]
        fitting = next(_list_round_scales(max(needed), max(needed)))
        denominator = denominator or fitting
        scale = Scale(at_scale(whole, denominator), denominator)
        if cut := [str(number) for number, each in enumerate(needed, 1) if each > 1.01 * denominator]:
            cause = f"At 1:{denominator:,.0f}, these sheets show only the middle of their polygon: {', '.join(cut)}."
            notes.append(
                Message(cause, Remedy(f"To show all of each, take 1:{fitting:,.0f}", "scale", f"1:{fitting:.0f}"))
            )
    sheets = (Sheet(scale.view_at(*middle), *area) for middle, area in zip(middles, areas, strict=True))
    return scale, tuple(sheets), tuple(notes)


def _measure_scale(view: View) -> float:
    """Return the denominator of a view's scale on paper."""
    return view.meters_per_pixel * 1000 * PIXELS_PER_UNIT["mm"]


def _list_round_scales(least: float, enough: float) -> Iterator[float]:
    """Yield the round denominators from `least` on, up to the first that is `enough`.

    >>> list(_list_round_scales(4500, 9000))
    [5000.0, 6000.0, 7500.0, 10000.0]
    """
    power = 10.0 ** max(math.floor(math.log10(least)), 2)
    while True:
        for denominator in (each * power for each in _ROUND_SCALES if each * power >= least):
            yield denominator
            if denominator >= enough:
                return
        power *= 10
