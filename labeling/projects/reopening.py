"""Showing a project's labels where they stood, in data that may have changed since."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from labeling.choosing.arrange import arrange
from labeling.choosing.restoring import restore
from labeling.choosing.result import Result
from labeling.errors import Message, NoLayoutError, Remedy
from labeling.model.categories import category_of
from labeling.model.edits import unedited
from labeling.model.places import Places
from labeling.placement.problem import pose
from labeling.projects.changed_data import carry_over, name_of
from labeling.projects.first_wrapping import restore_format_1
from labeling.projects.migration import with_format_2_key
from labeling.projects.recognizing import changed_since
from labeling.projects.saved_labels import placed_with
from labeling.projects.stored import Project
from solvers import LimitError

_NAMED = 5


def reopen(project: Project, places: Places) -> Result:
    """The saved labels, even if other places would now be preferred. New places are labeled if there is room."""
    settings, losses = carry_over(project.settings, places, project.known, project.checksums)
    if project.version == 2:
        settings = with_format_2_key(places, settings)
    shown = project.shown_in(places)
    problem = pose(places, settings, shown=shown.values())
    boxes_hold = placed_with(settings) == project.placed_with
    if project.version > 1:
        layout = restore(problem, shown.values(), project.labels_in(places) if boxes_hold else ())
    else:
        layout = restore_format_1(problem, shown.values())
    reported = {*project.settings.pin, *project.settings.positions}
    if lost := [key for key in project.shown if shown.get(key) not in layout.ids and key not in reported]:
        names = _listed([name_of(key, project.known) for key in lost])
        losses.append(f"Saved labels whose places have gone, or no longer have room: {names}.")
    changed = changed_since(project.checksums, unedited(places))
    if changed is not None and changed.any():
        recognized = problem.indices([*project.ids_in(places).values(), *layout.ids])
        new = np.setdiff1d(np.flatnonzero(changed), recognized).tolist()
        layout = _with_new(layout, new)
        losses += _news(layout, new)
    return replace(_with_proof(layout), remarks=(*losses, *layout.remarks))


def carried_over(layout: Result, places: Places) -> Result:
    """The same map of a corrected or renamed file. Its remarks say what has gone and what is new."""
    return reopen(Project.of(layout), places)


def _with_new(layout: Result, new: list[int]) -> Result:
    """The saved request is put again, with the saved labels required and only the new places to choose from."""
    problem, settings, places = layout.problem, layout.problem.settings, layout.problem.places
    new = [index for index in new if problem.inside[index]]
    if not new or not layout.labels:
        return layout
    # A map that showed every category, with no count for each, shows the new ones too.
    if not settings.mix and settings.f is None and (np.delete(problem.codes, new) >= 0).all():
        categories = (*problem.categories, *(category_of(places, index, settings.rename) for index in new))
        settings = replace(settings, categories=tuple(dict.fromkeys(categories)))
    others = np.delete(places.ids, [*new, *layout.indices, *problem.indices(settings.pin)]).tolist()
    asked = replace(settings, pin=tuple(dict.fromkeys((*settings.pin, *layout.ids))), exclude=tuple(others))
    with suppress(NoLayoutError, LimitError):
        ids = arrange(pose(places, asked, shown=layout.ids, before=layout.labels)).ids
        if set(ids) > set(layout.ids):
            more = restore(pose(places, settings, shown=ids), ids, layout.labels)
            return more if set(more.ids) > set(layout.ids) else layout
    return layout


def _news(layout: Result, new: list[int]) -> list[str]:
    places, labeled = layout.problem.places, set(layout.indices)
    heaviest = sorted(new, key=lambda index: -places.weights[index])
    shown, others = (
        [places.names[each] for each in heaviest if (each in labeled) is wanted] for wanted in (True, False)
    )
    notes: list[str] = [f"New or moved in the data, and now labeled: {_listed(shown)}."] if shown else []
    if others:
        cause = f"New or moved in the data, with no room on the saved map: {_listed(others)}."
        notes.append(Message(cause, Remedy("Ask for one", "pin")))
    return notes


def _listed(names: Sequence[str]) -> str:
    more = f" and {len(names) - _NAMED:,} more" if len(names) > _NAMED else ""
    return ", ".join(f"“{name}”" for name in names[:_NAMED]) + more


def _with_proof(layout: Result) -> Result:
    """The saved labels inherit a proof only if nothing better exists in today's data."""
    with suppress(NoLayoutError, LimitError):
        fresh = arrange(replace(layout.problem, shown=()))
        # The same weights, added in another order, can differ in the last digit.
        as_heavy = layout.weight >= fresh.weight or math.isclose(layout.weight, fresh.weight, rel_tol=1e-12)
        if sorted(fresh.counts.values()) == sorted(layout.counts.values()) and as_heavy:
            return replace(layout, status=fresh.status, seconds=fresh.seconds, bound=fresh.bound)
    return layout
