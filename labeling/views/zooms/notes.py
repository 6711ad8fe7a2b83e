"""What cannot be seen on a web map."""

from collections.abc import Iterator, Mapping

import numpy as np

from labeling.errors import Message, Remedy
from labeling.explaining.notes import name_most_important, remark_on_categories
from labeling.model.ranking import Indices, among
from labeling.placement.problem import Problem
from labeling.views.zooms.candidates import Labels

_IDLE_OPTIONS = (
    "margin", "bleed", "number", "key_order", "overlay_names", "journey", "grey_dots", "north_arrow", "grid",
    "index", "outlines",
)  # fmt: skip


def remark_on_options(stated: Mapping[str, object]) -> Iterator[str]:
    """Yield a note if the user has asked for what only a page can show. A project or a house style may, silently."""
    if idle := [name.replace("_", " ") for name in _IDLE_OPTIONS if stated.get(name)]:
        yield f"These options are for a page, and do nothing on a web map: {', '.join(idle)}."


def list_notes(
    problem: Problem, shown: Indices, selection: Indices, standing: Labels, zoom: tuple[int, int]
) -> Iterator[str]:
    """Yield the notes on a map that has points for the places `shown`, and whose counts allow the `selection`."""

    def name(indices: Indices) -> str:
        return name_most_important(problem, among(np.arange(len(problem.places)), indices))

    (first, last), pins = zoom, problem.indices(problem.settings.pin)
    if not len(shown):
        yield "No place of the chosen categories lies in the area."
    if len(polar := shown[~problem.inside[shown]]):
        yield f"A web map ends at 85° north and south, so these get no label: {name(polar)}."
    yield from remark_on_categories(problem, problem.inside)
    if len(outside := np.setdiff1d(pins, shown)):
        yield f"Pinned, but outside the area: {name(outside)}."
    late = standing[standing.is_pinned & (standing.minzoom > first)]
    for minzoom in np.unique(late.minzoom).tolist():
        names = name(late.place[late.minzoom == minzoom])
        yield f"Pinned, but other pins leave no room before zoom {minzoom}: {names}."
    if len(never := np.setdiff1d(problem.pins, standing.place)):
        yield f"Pinned, but other pins leave no room even at zoom {last}: {name(never)}. Unpin some of those."
    if len(selection) < len(problem.eligible):
        yield f"The counts hold for the whole map, and allow {len(selection):,} of {len(problem.eligible):,} labels."
    elif len(never := np.setdiff1d(problem.eligible, np.concatenate([standing.place, problem.pins]))):
        cause = f"No room for a label even at zoom {last}: {name(never)}."
        yield Message(cause, Remedy("Pin a place, or go closer", "zoom"))
