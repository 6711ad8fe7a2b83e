"""Giving a finished map another style. The work starts again at the latest step that the change affects."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import shapely

from labeling.choosing.arrange import arrange
from labeling.choosing.continuity import carry_positions, refit_view
from labeling.choosing.given_places import place_labels
from labeling.choosing.result import Result
from labeling.choosing.verdict import bound_weight
from labeling.model.markers import has_headings, has_pictogram, marker_size
from labeling.model.option_list import OPTIONS
from labeling.model.settings import Settings
from labeling.page.overlays import overlays_on_page
from labeling.placement.problem import Problem, pose
from labeling.projects.saved_map import SavedMap, Verdict

DRAWN = frozenset(name for name, option in OPTIONS.items() if option.affects == "drawing") | {
    "scenarios",
    "series",
    "web_zoom",
}
"""The settings that move no label, unless they take room from the map, as a first title does."""

STYLE = frozenset(name for name, option in OPTIONS.items() if option.affects != "choice") | DRAWN
"""The settings that do not change which places are labeled."""


def list_changes(old: Settings, new: Settings) -> dict[str, Any]:
    """Return the new value of each setting that differs."""
    return {name: value for name, value in vars(new).items() if value != getattr(old, name)}


def restyle(layout: Result, changes: Mapping[str, Any]) -> Result:
    """Show the same places with these settings of `STYLE`, and with the same labels if the page leaves them room."""
    if (same := redraw(layout, changes)) is not None:
        return same
    old = layout.problem
    settings, _ = refit_view(old, replace(old.settings, **changes), None, chosen_page=True)
    settings, _ = carry_positions(old, settings, {})
    placed = place_again(layout, pose(old.places, settings, shown=layout.ids, before=layout.labels))
    return replace(placed, remarks=(*layout.remarks, *placed.remarks))


def place_again(layout: Result, problem: Problem) -> Result:
    """Label the layout's places on another page. A key keeps its numbers, unless its order is what has changed."""
    old, new = layout.problem.settings, problem.settings
    if (old.key_order, old.number) == (new.key_order, new.number):
        problem = replace(problem, listed=layout.ids)
    best = arrange(problem)  # If the method still chooses these places, the map has its proof.
    return best if set(best.ids) == set(layout.ids) else place_labels(problem, layout.ids)


def redraw(layout: Result, changes: Mapping[str, Any]) -> Result | None:
    """Return the map with these settings and each place where it stands, or None if the page must be divided anew.

    The labels are the very same, unless a pictogram needs a wider badge or a new route runs through a name.
    """
    if not changes.keys() <= DRAWN:
        return None
    old = layout.problem
    saved = replace(SavedMap.of(layout), settings=replace(old.settings, **changes))
    if marker_size(saved.settings) < marker_size(old.settings):  # Smaller markers may leave room for a better map.
        verdict = replace(Verdict.of(layout), status="feasible", bound=bound_weight(layout), blind_range=None)
        saved = replace(saved, verdict=verdict)
    problem = saved.pose_on(old.places)
    if not _is_same_page(layout, problem):
        return None
    has_other_badges = problem.traits.has_key and _describe_key_form(old.settings) != _describe_key_form(
        problem.settings
    )
    crossed = _find_names_on_new_routes(layout, problem)
    if not (has_other_badges or crossed):
        return replace(saved.restore_layout(problem), remarks=layout.remarks)
    placed = place_again(
        layout, replace(problem, before=tuple(each for each in layout.labels if each.id not in crossed))
    )
    return replace(placed, remarks=layout.remarks) if _count_whole(placed) >= _count_whole(layout) else None


def _is_same_page(layout: Result, new: Problem) -> bool:
    """Say whether the labeled places stand on the same spots, and the labels have the same room."""
    old, rows = layout.problem, layout.indices
    has_same_view = old.view == new.view and np.array_equal(old.points[rows], new.points[rows])
    has_same_room = old.page.room == new.page.room and (old.annotations, old.pointers) == (
        new.annotations,
        new.pointers,
    )
    return has_same_view and has_same_room and np.array_equal(old.symbolized, new.symbolized)


def _count_whole(layout: Result) -> int:
    """Count the labels whose text is not cut short."""
    return sum(not label.lines[-1].endswith("…") for label in layout.labels)


def _describe_key_form(settings: Settings) -> list[bool]:
    """Say whether a key has headings, and for each category whether a pictogram widens its badges."""
    return [has_headings(settings), *(has_pictogram(settings, name) for name in settings.categories or ())]


def _find_names_on_new_routes(layout: Result, new: Problem) -> set[str]:
    """Return the ids of the labels on the map that a route runs through which was not there before."""
    had = {"", *(each.file for each in layout.problem.settings.overlay)}
    added = tuple(each for each in new.settings.overlay if each.file not in had)
    if not (added and new.traits.names_on_map and layout.labels):
        return set()
    routes = overlays_on_page(new.places, replace(new.settings, overlay=added), new.view, new.page.frame)[-len(added) :]
    names = shapely.STRtree([shapely.box(*label.box) for label in layout.labels])
    shapes = (shape for route in routes for shape in route.geometries)
    return {layout.labels[row].id for shape in shapes for row in names.query(shape, "crosses")}
