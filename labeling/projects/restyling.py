"""Giving a finished map another style. The work starts again at the latest step that the change affects."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from labeling.choosing.continuity import carried_positions, refitted
from labeling.choosing.given_places import arrange_keeping
from labeling.choosing.result import Result
from labeling.choosing.verdict import bound_weight
from labeling.model.markers import has_headings, has_pictogram, marker_size
from labeling.model.option_list import OPTIONS
from labeling.model.settings import Settings
from labeling.placement.problem import Problem, pose
from labeling.projects.saved_map import SavedMap, Verdict

DRAWN = frozenset(name for name, option in OPTIONS.items() if option.affects == "drawing")
"""The settings that move no label, unless they take room from the map, as a first title does."""

STYLE = frozenset(name for name, option in OPTIONS.items() if option.affects != "choice")
"""The settings that do not change which places are labeled."""


def changes_between(old: Settings, new: Settings) -> dict[str, Any]:
    """Return the new value of each setting that differs."""
    return {name: value for name, value in vars(new).items() if value != getattr(old, name)}


def restyle(layout: Result, changes: Mapping[str, Any]) -> Result:
    """Show the same places with these settings of `STYLE`, and with the same labels if the page leaves them room."""
    if (same := redraw(layout, changes)) is not None:
        return same
    old = layout.problem
    settings, _ = refitted(old, replace(old.settings, **changes), None, chosen_page=True)
    settings, _ = carried_positions(old, settings, {})
    placed = arrange_keeping(pose(old.places, settings, shown=layout.ids, before=layout.labels), layout.ids)
    return replace(placed, remarks=(*layout.remarks, *placed.remarks))


def redraw(layout: Result, changes: Mapping[str, Any]) -> Result | None:
    """Return the very same labels with these settings, or None if they would have to be placed again."""
    if not changes.keys() <= DRAWN:
        return None
    old = layout.problem
    saved = replace(SavedMap.of(layout), settings=replace(old.settings, **changes))
    if marker_size(saved.settings) < marker_size(old.settings):  # Smaller markers may leave room for a better map.
        saved = replace(saved, verdict=replace(Verdict.of(layout), status="feasible", bound=bound_weight(layout)))
    problem = saved.pose_on(old.places)
    return replace(saved.layout_of(problem), remarks=layout.remarks) if _is_same_page(layout, problem) else None


def _is_same_page(layout: Result, new: Problem) -> bool:
    """Say whether the labeled places stand on the same spots, and the labels have the same room."""
    old, rows = layout.problem, layout.indices
    has_same_key = not new.traits.has_key or _key_form(old.settings) == _key_form(new.settings)
    has_same_view = old.view == new.view and np.array_equal(old.points[rows], new.points[rows])
    has_same_room = old.page.room == new.page.room and np.array_equal(old.symbolized, new.symbolized)
    return has_same_key and has_same_view and has_same_room


def _key_form(settings: Settings) -> list[bool]:
    """Say whether a key has headings, and for each category whether a pictogram widens its badges."""
    return [has_headings(settings), *(has_pictogram(settings, name) for name in settings.categories or ())]
