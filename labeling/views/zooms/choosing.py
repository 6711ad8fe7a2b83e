"""Choosing the labels of a web map, from its first zoom to its last."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from numbers import Integral
from typing import Any, NamedTuple

import numpy as np

from labeling.errors import InputError, Remedy
from labeling.model.methods import METHODS
from labeling.model.option_list import PAGE
from labeling.model.places import BBox, Places
from labeling.model.projections import project
from labeling.model.ranking import Indices, among
from labeling.model.settings import LAST_ZOOM, MAX_PAGE, Settings
from labeling.page.insets import within
from labeling.placement.contact import as_point, extents
from labeling.placement.problem import Problem, pose
from labeling.text.detail import split_lines
from labeling.text.shapes import Wrapping, wrap_best
from labeling.views.sequence import Progress, Turn, label_views
from labeling.views.zooms import solving
from labeling.views.zooms.balance import measure_prominence, number_cells
from labeling.views.zooms.candidates import ANCHORS, WORLD, Labels, list_offsets, make_labels
from labeling.views.zooms.conflicts import OpenLabels
from labeling.views.zooms.counts import apply_counts
from labeling.views.zooms.levels import ZoomLevels, ZoomPoint
from labeling.views.zooms.notes import list_notes, remark_on_options

_PHONE = 21  # ems; a wider label would not fit on a phone's screen
_EARTH, _WEB_WORLD = (-180, -90, 180, 90), (-180, -85.051129, 180, 85.051129)
_CLOSEST_SUGGESTED = 15, 19  # of the first zoom and the last
_PHONE, _LABEL = 390, (100, 30)  # pixels
_NEARLY_ALL = 0.95


def choose_zoom_levels(
    places: Places,
    settings: Settings,
    zoom: tuple[int, int] | None = None,
    *,
    area: BBox | None = None,
    stated: Mapping[str, object] | None = None,
    progress: Progress | None = None,
) -> ZoomLevels:
    """Label the places in the area at each zoom in turn. Of the settings, those of the page play no part.

    `stated` holds the options that the user gave, so that a note can name those that do nothing.
    """
    zoom, problem = check_zoom(settings.web_zoom if zoom is None else zoom), _pose_for_web(places, settings, area)
    selection = apply_counts(problem, problem.eligible)
    shown = np.flatnonzero(within(area or _EARTH, problem.places) & (problem.codes >= 0))
    wrappings = {index: wrap_best(problem.caption(index), _PHONE, *problem.type_of(index)) for index in shown.tolist()}
    labels = make_labels(problem, wrappings)
    first, last = zoom or suggest_zoom(problem.places, labels.place)
    # The pins get their zooms before all others, so that nothing can stand where a pin will need room.
    views = [
        _View(each, wanted) for wanted in (problem.pins, selection) if len(wanted) for each in range(first, last + 1)
    ]
    if 0 < len(selection) < len(labels):
        views.append(_View(last, labels.place))  # The reserve stands in for selected places that never find room.
    standing = _Labeler(problem, labels, views, progress).label_all()
    standing = standing[among(standing.place, apply_counts(problem, standing.place))]
    notes = *remark_on_options(stated or {}), *list_notes(problem, shown, selection, standing, (first, last))
    return ZoomLevels(problem, (first, last), tuple(_make_points(problem, wrappings, standing)), notes)


def check_zoom(zoom: object) -> tuple[int, int] | None:
    """Return the first and the last zoom, if they are given. Raises InputError if they are no such range."""
    if zoom is None:
        return None
    pair = list(zoom) if isinstance(zoom, list | tuple) else []
    if len(pair) != 2 or not all(isinstance(each, Integral) and not isinstance(each, bool) for each in pair):
        raise InputError(f"The zooms are two whole numbers, the first and the last, such as (12, 17), not {zoom!r}.")
    first, last = map(int, pair)
    if first > last:
        raise InputError(f"The first zoom, {first}, is closer than the last, {last}.", Remedy("Swap them", "zoom"))
    if first < 0 or last > LAST_ZOOM:
        cause = f"A web map's zooms run from 0 to at most {LAST_ZOOM}, so {first} to {last} are past the limit."
        raise InputError(cause, Remedy("Give a range within it, such as 12 to 17 for a city,", "zoom"))
    return first, last


def check_web_options(options: Mapping[str, object]) -> None:
    """Raise InputError if an option is one that only a page has."""
    if stated := [each.name for each in PAGE if each.name != "bbox" and options.get(each.name) is not None]:
        raise InputError(f"A web map has no page, so the option {stated[0]} does not apply. Leave it out.")


def drop_page_limits(settings: Settings) -> Settings:
    """Return a saved map's settings without its number of labels and its area, which were chosen for its page."""
    return replace(settings, labels=None, bbox=None)


class _View(NamedTuple):
    """Some places at one zoom."""

    zoom: int
    indices: Indices


class _Labeler:
    """The labels that stand so far. Each view adds to them, and moves none."""

    def __init__(self, problem: Problem, labels: Labels, views: list[_View], progress: Progress | None) -> None:
        self._problem, self._labels, self._views, self._progress = problem, labels, views, progress
        self._standing = labels.fix(labels.place[:0], labels.place[:0], 0)

    def label_all(self) -> Labels:
        label_views([view.indices for view in self._views], self._label_view, place_count=len(self._problem.places))
        return self._standing

    def _label_view(self, turn: Turn) -> _View:
        zoom, settings = self._views[turn.view].zoom, self._problem.settings
        labels = self._labels[among(self._labels.place, turn.places)]
        if settings.method_traits.counts != "blind":
            labels = replace(labels, prominence=measure_prominence(labels, 2**zoom / settings.font_size))
        waiting = OpenLabels(labels[~among(labels.place, turn.required)], settings, zoom)
        waiting.keep_clear_of(self._standing)
        for new in self._choose(waiting):
            self._standing += new
            self._report(turn.view, 1 - waiting.has_room.mean())
        self._report(turn.view, 1)
        return _View(zoom, self._standing.place[among(self._standing.place, turn.places)])

    def _choose(self, waiting: OpenLabels) -> Iterator[Labels]:
        settings, zoom = self._problem.settings, waiting.zoom
        if waiting.labels.is_pinned.all():  # As many as fit; importance only breaks ties.
            return solving.choose_by_merit(waiting, lambda labels: 1 + labels.importance / len(labels))
        if settings.method == "priority":
            return solving.choose_by_rank(waiting)
        solving.look_ahead(waiting, self._views[-1].zoom)
        if settings.method_traits.counts == "blind":
            return solving.choose_by_merit(waiting, lambda labels: labels.importance)
        return solving.choose_for_balance(waiting, lambda: self._standing[self._standing.minzoom <= zoom])

    def _report(self, view: int, share: float) -> None:
        """Tell how far the work is, when this share of a view is done. A view counts for as much as it has places."""
        if self._progress:
            sizes = [len(each.indices) for each in self._views]
            self._progress(sum(sizes[:view]) + int(share * sizes[view]), sum(sizes))


def _pose_for_web(places: Places, settings: Settings, area: BBox | None) -> Problem:
    """Pose the problem with every place of the area in view that a web map can show."""
    if places.is_plain:
        cause = "Plain positions are not on the Earth, so they have no zoom levels."
        raise InputError(cause, Remedy("Make a page with `label`, or name their coordinate system", "crs"))
    if settings.method_traits.needs_intervals:
        others = ", ".join(name for name, method in METHODS.items() if not method.needs_intervals)
        cause = f"The method {settings.method} needs intervals, which only labels in the margin are."
        raise InputError(cause, Remedy(f"For zoom levels, choose one of {others}", "method"))
    no_page: dict[str, Any] = {option.name: getattr(Settings, option.name) for option in PAGE}
    no_page.update(placement="map", size=(MAX_PAGE, MAX_PAGE))
    problem = pose(places, replace(settings, view=None, **no_page))
    inside = within(_WEB_WORLD, problem.places) & within(area or _EARTH, problem.places)
    return replace(problem, inside=inside, merges_doubles=False)


def suggest_zoom(places: Places, rows: Indices) -> tuple[int, int]:
    """Return the zoom at which a phone's width holds nearly all of these places, and that at which they lie apart."""
    x, y = WORLD * np.array(project(places.lon[rows], places.lat[rows], "mercator")) if len(rows) else np.zeros((2, 1))
    spans = np.quantile([x, x % WORLD, y], [0.02, 0.98], axis=1)
    width, width_across_180, height = spans[1] - spans[0]
    first = int(np.clip(np.log2(_PHONE / max(min(width, width_across_180), height, 1e-9)), 0, _CLOSEST_SUGGESTED[0]))
    zooms = range(first + 2, _CLOSEST_SUGGESTED[1] + 1)
    spots = [len(np.unique(number_cells(x * 2**zoom / _LABEL[0], y * 2**zoom / _LABEL[1]))) for zoom in zooms]
    return first, next(zoom for zoom, count in zip(zooms, spots, strict=True) if count >= _NEARLY_ALL * spots[-1])


def _make_points(problem: Problem, wrappings: Mapping[int, Wrapping], standing: Labels) -> Iterator[ZoomPoint]:
    """Yield a point for each place that was wrapped, with its label's zoom and position if that stands."""
    offsets = list_offsets(problem.settings)[standing.position] / problem.settings.font_size
    offsets = (offsets / [wrappings[index].scale for index in standing.place.tolist()]).round(4).tolist()
    boxes = extents(standing.middle[:, 0], standing.half).T.round(2).tolist()
    row_of = {index: row for row, index in enumerate(standing.place.tolist())}
    for index, wrapping in wrappings.items():
        key, name, _, lon, lat, weight = problem.places[index]
        text, detail = map("\n".join, split_lines(wrapping.lines))
        category, is_emphasized = problem.categories[problem.codes[index]], bool(problem.is_emphasized[index])
        facts = key, name, category, lon, lat, weight, text, detail, is_emphasized
        if (row := row_of.get(index)) is None:
            yield ZoomPoint(*facts, None, None, None, None)
        else:
            anchor = ANCHORS[standing.position[row]]
            yield ZoomPoint(*facts, int(standing.minzoom[row]), tuple(boxes[row]), anchor, as_point(offsets[row]))
