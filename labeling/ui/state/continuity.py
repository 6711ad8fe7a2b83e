"""What one layout hands on to the next: its area, its labels, and the positions that the user gave them."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from labeling.choosing.restoring import restore
from labeling.choosing.result import Result
from labeling.model.label import Box, Label, Point
from labeling.model.places import Places
from labeling.model.settings import Settings
from labeling.model.view import MAX_ZOOM, MIN_ZOOM, View
from labeling.placement.problem import Problem, pose


class Area(NamedTuple):
    """The view and the frame's size in which the user chose what to show, and the view that shows it now.

    Each new page is fitted to the first two, so that trying pages in turn does not zoom out step by step.
    """

    view: View
    width: float
    height: float
    fitted: View


@dataclass(frozen=True)
class CompactLayout:
    """A layout in few bytes, for the undo list and the disk."""

    asked: Settings
    used: Settings
    """What was asked, spelled out, less what had to give way."""
    ids: tuple[str, ...]
    labels: tuple[Label, ...]
    status: str
    steadied: bool
    remarks: tuple[str, ...]
    warnings: tuple[str, ...]

    @classmethod
    def of(cls, asked: Settings, layout: Result, warnings: tuple[str, ...]) -> "CompactLayout":
        used = layout.problem.settings
        return cls(asked, used, layout.ids, layout.labels, layout.status, layout.steadied, layout.remarks, warnings)

    def restored(self, places: Places) -> Result:
        problem = pose(places, self.used, shown=self.ids if self.steadied else (), before=self.labels)
        ideal = problem.way.ideal  # Where that is the layout, no solver has to be loaded.
        is_ideal = ideal is not None and set(places.ids[problem.owners[ideal]]) == set(self.ids)
        chosen = (
            tuple(ideal.tolist()) if ideal is not None and is_ideal else restore(problem, self.ids, self.labels).chosen
        )
        return Result(problem, self.labels, chosen, self.status, 0.0, self.remarks)


def carried(last: Result, settings: Settings, area: Area | None, *, chosen_page: bool) -> tuple[Settings, Area | None]:
    """The settings, with the view fitted to a new frame, and dragged labels moved with their frame or place."""
    old = last.problem
    new = pose(old.places, settings)
    # An opening view of all places is best framed anew. One of a home region would show another part of it.
    leaves_home = chosen_page and settings.size != old.settings.size and old.places.home is not None
    has_area = settings.view is not None or (leaves_home and settings.bbox is None)
    frame, old_frame = new.page.frame, old.page.frame
    same_view = settings.view == old.settings.view and settings.projection == old.settings.projection
    if has_area and same_view and frame.box != old_frame.box:
        if area is None or area.fitted != old.view:
            area = Area(old.view, old_frame.width, old_frame.height, old.view)
        zoom = area.view.zoom + math.log2(min(frame.width / area.width, frame.height / area.height))
        area = area._replace(fitted=replace(area.view, zoom=min(max(zoom, MIN_ZOOM), MAX_ZOOM)))
        settings = replace(settings, view=area.fitted)
        new = pose(old.places, settings)
    return replace(settings, positions=_positions(old, new)), area


def steadied_by(last: Result, settings: Settings) -> tuple[tuple[str, ...], tuple[Label, ...]]:
    """The places that should keep their labels, and the labels that should stay near where they stand."""
    old = last.problem.settings
    if last.method != settings.method or _is_leap(last.problem, settings):
        return (), ()
    shape = ("size", "frame", "sides", "placement", "leaders", "margin", "font_size")
    if any(getattr(old, name) != getattr(settings, name) for name in shape):
        # The labels stand afresh. Their places are kept on a page of another size, and in a view that the user chose.
        return (last.ids if old.size != settings.size or settings.view is not None else ()), ()
    freed = old.positions.keys() - settings.positions.keys()
    return last.ids, tuple(label for label in last.labels if label.id not in freed)


def _is_leap(old: Problem, settings: Settings) -> bool:
    if settings.view is None:
        return old.settings.view is not None
    return settings.size == old.settings.size and abs(settings.view.zoom - old.view.zoom) > 1.01


def _positions(old: Problem, new: Problem) -> dict[str, Point]:
    positions = dict(new.settings.positions)
    for key, position in old.settings.positions.items():
        if positions.get(key) != position:
            continue
        if (old.settings.placement, old.settings.frame) != (new.settings.placement, new.settings.frame):
            del positions[key]
        elif new.settings.placement == "margin":
            positions[key] = _along_frame(position, old.page.frame.box, new.page.frame.box)
        else:
            index = new.places.index_of[key]
            x, y = (position + new.points[index] - old.points[index]).clip(-1e9, 1e9).round(2).tolist()
            positions[key] = (x, y)
    return positions


def _along_frame(position: Point, old: Box, new: Box) -> Point:
    """At the same share of its side, and as far outside the frame."""

    def moved(axis: int) -> float:
        value, was, now = position[axis], old[axis::2], new[axis::2]
        return round(float(np.interp(value, was, now) + value - np.clip(value, was[0], was[1])), 2)

    return position if old == new else (moved(0), moved(1))
