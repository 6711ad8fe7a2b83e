"""Showing a project's labels where they stood, in data that may have changed since."""

import math
from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np
import regex

from labeling.choosing.arrange import arrange
from labeling.choosing.given_places import place_labels
from labeling.choosing.result import Result
from labeling.errors import Message, NoLayoutError, Remedy, join_first
from labeling.model.categories import category_of
from labeling.model.edits import undo_edits
from labeling.model.label import Label
from labeling.model.places import Places
from labeling.placement.problem import Problem, pose
from labeling.projects.changed_data import carry_over, name_of
from labeling.projects.migration import keep_format_2_key
from labeling.projects.recognizing import fingerprint, mark_changed
from labeling.projects.saved_labels import list_shaping_settings
from labeling.projects.saved_map import SavedMap
from labeling.projects.stored import Project
from solvers import LimitError

_NAMED = 5
_ROUNDING = 0.011  # pixels; another machine may round a point the other way
_HINTS, _JOINERS = "\xad\u200b", "\u2060\u2061"
_THAI_LETTER = regex.compile(r"(?=\p{Thai})\X")
_NON_JOINER = "\u200c"


def reopen(project: Project, places: Places) -> Result:
    """Show the saved labels, even if other places would now be preferred. New places are labeled if there is room.

    With unchanged data, nothing is solved or placed.
    """
    settings, losses = carry_over(project.settings, places, project.known, project.checksums)
    if project.version == 2:
        settings = keep_format_2_key(places, settings)
    shown = project.shown_in(places)
    saved = SavedMap(settings, tuple(shown.values()))
    if project.version == 1:
        layout = _place_format_1(pose(places, settings, shown=saved.ids), saved.ids)
    elif project.placed_with != list_shaping_settings(replace(settings, positions=project.settings.positions)):
        layout = place_labels(pose(places, settings, shown=saved.ids), saved.ids)
    else:
        verdict = project.verdict if project.fingerprint == fingerprint(undo_edits(places)) else None
        saved = replace(saved, labels=project.labels_in(places), frame=project.frame, verdict=verdict)
        layout = _show_saved(saved, places, len(project.labels))
    reported = {*project.settings.pin, *project.settings.positions}
    if lost := [key for key in project.shown if shown.get(key) not in layout.ids and key not in reported]:
        names = _quote_names([name_of(key, project.known) for key in lost])
        losses.append(f"Saved labels whose places have gone, or no longer have room: {names}.")
    changed = mark_changed(project.checksums, undo_edits(places))
    if changed is not None and changed.any():
        recognized = layout.problem.indices([*project.ids_in(places).values(), *layout.ids])
        new = np.setdiff1d(np.flatnonzero(changed), recognized).tolist()
        layout = _label_new_places(layout, new)
        losses += _describe_new_places(layout, new)
    return replace(layout, remarks=(*losses, *layout.remarks))


def carry_map_over(layout: Result, places: Places) -> Result:
    """Return the same map of a corrected or renamed file. Its remarks say what has gone and what is new."""
    return reopen(Project.of(layout), places)


def _show_saved(saved: SavedMap, places: Places, count: int) -> Result:
    """Keep the labels that are left of `count`, unless one of them has moved or reads otherwise now."""
    problem = saved.pose_on(places)
    in_view = set(problem.places.ids[np.intersect1d(problem.indices(saved.ids), problem.eligible)])
    labels = tuple(_update_label(problem, label) for label in saved.labels if label.id in in_view)
    has_gap = problem.traits.has_key and not problem.settings.number and len(labels) < count
    if not has_gap and all(_still_holds(problem, label) for label in labels):
        verdict = saved.verdict if len(labels) == count else None
        ids = tuple(key for key in saved.ids if key in in_view)
        return replace(saved, ids=ids, labels=labels, verdict=verdict).restore_layout(problem)
    problem = pose(places, saved.settings, shown=saved.ids, before=saved.labels)
    return place_labels(replace(problem, listed=saved.ids), saved.ids)


def _update_label(problem: Problem, label: Label) -> Label:
    """Return the saved label with what today's data says of its place."""
    index = problem.places.index_of[label.id]
    return replace(label, **problem.get_place(index)._asdict(), pinned=index in problem.pins)


def _still_holds(problem: Problem, label: Label) -> bool:
    """Say whether the label's place has the same point, text and number of its own as when it was saved."""
    index, cells, column = problem.places.index_of[label.id], problem.places.cells, problem.settings.number
    if column and cells and label.number is not None and cells(column)[index] not in ("", str(label.number)):
        return False
    is_there = bool(np.allclose(label.point, problem.points[index], rtol=0, atol=_ROUNDING))
    # A pointer's label keeps what it said of the way, which differs between releases and their gazetteers.
    is_pointed = any(pointer.place == index for pointer in problem.pointers)
    is_kept = is_pointed and label.detail.startswith(problem.column_detail(index))
    return is_there and label.text == problem.text(index) and (is_kept or label.detail == problem.detail(index))


def _label_new_places(layout: Result, new: list[int]) -> Result:
    """Put the saved request again, with the saved labels required and only the new places to choose from."""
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
            more = place_labels(pose(places, settings, shown=ids, before=layout.labels), ids)
            return more if set(more.ids) > set(layout.ids) else layout
    return layout


def _describe_new_places(layout: Result, new: list[int]) -> list[str]:
    places, labeled = layout.problem.places, set(layout.indices)
    heaviest = sorted(new, key=lambda index: -places.weights[index])
    shown, others = (
        [places.names[each] for each in heaviest if (each in labeled) is wanted] for wanted in (True, False)
    )
    notes: list[str] = [f"New or moved in the data, and now labeled: {_quote_names(shown)}."] if shown else []
    if others:
        cause = f"New or moved in the data, with no room on the saved map: {_quote_names(others)}."
        notes.append(Message(cause, Remedy("Ask for one", "pin")))
    return notes


def _quote_names(names: Sequence[str]) -> str:
    return join_first([f"“{name}”" for name in names], _NAMED)


def _place_format_1(problem: Problem, ids: Collection[str]) -> Result:
    texts = {problem.places.ids[index]: problem.text(index) for index in problem.indices(ids).tolist()}
    masked = {key: _mask_breaks(text) for key, text in texts.items() if _mask_breaks(text) != text}
    settings = replace(problem.settings, texts={**problem.settings.texts, **masked})
    layout = place_labels(replace(problem, settings=settings), ids)
    labels = tuple(
        replace(label, text=texts[label.id], lines=tuple(map(_unmask_breaks, label.lines)))
        if label.id in masked
        else label
        for label in layout.labels
    )
    return _add_proof(replace(layout, problem=problem, labels=labels, candidates=None, chosen=()) if masked else layout)


def _add_proof(layout: Result) -> Result:
    """Give the layout the proof of today's best map, if it is as good."""
    with suppress(NoLayoutError, LimitError):
        fresh = arrange(replace(layout.problem, shown=()))
        # The same weights, added in another order, can differ in the last digit.
        as_heavy = layout.weight >= fresh.weight or math.isclose(layout.weight, fresh.weight, rel_tol=1e-12)
        if sorted(fresh.counts.values()) == sorted(layout.counts.values()) and as_heavy:
            return replace(layout, status=fresh.status, seconds=fresh.seconds, bound=fresh.bound)
    return layout


def _mask_breaks(text: str) -> str:
    one_line = " ".join(text.splitlines()).translate(str.maketrans(_HINTS, _JOINERS))
    return str(_THAI_LETTER.sub(rf"\g<0>{_NON_JOINER}", one_line))


def _unmask_breaks(line: str) -> str:
    return str(regex.sub(rf"(?<=\p{{Thai}}){_NON_JOINER}", "", line.translate(str.maketrans(_JOINERS, _HINTS))))
