"""Posing a problem: the page is divided, and the places become points on it."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

import numpy as np

from labeling.errors import InputError
from labeling.model.categories import code_shown_categories, fold, spell_out
from labeling.model.edits import apply_edits
from labeling.model.label import Box, Label
from labeling.model.places import Places
from labeling.model.settings import Count, Settings
from labeling.model.shared_names import list_shared_names
from labeling.model.traits import Traits
from labeling.model.view import Floats
from labeling.page.division import Page, divide_page
from labeling.page.frame import Circle, Rectangle
from labeling.page.grid import measure_index
from labeling.page.insets import positions_of
from labeling.page.journey import is_journey
from labeling.page.legend import LegendNames
from labeling.page.opening_view import view_of
from labeling.placement.areas import place_area_points
from labeling.placement.candidate_sets import CandidateSet
from labeling.placement.displacement import displace_markers
from labeling.placement.key.rows import gather_spots
from labeling.placement.setup import Setup
from labeling.placement.way import IntervalWay, Way
from labeling.placement.ways import way_of
from labeling.text.category_names import name_categories
from labeling.text.tidy_names import find_subject
from solvers import Graph, Intervals


@dataclass(frozen=True, eq=False)
class Problem(Setup):
    """A setup with its way of labeling, ready to be solved."""

    @cached_property
    def way(self) -> Way[Any]:
        return way_of(self.settings)(self)

    @property
    def traits(self) -> Traits:
        return self.way.traits

    @property
    def interval_way(self) -> IntervalWay[Any]:
        if not isinstance(self.way, IntervalWay):
            raise InputError("Only labels in the margin are intervals. Choose the placement margin.")
        return self.way

    def make_instance(self, candidates: CandidateSet, weights: Floats | None = None) -> Intervals | Graph:
        """Return the candidates for a solver, colored by category. Without `weights`, they weigh their importance."""
        colors = np.array(self.categories, dtype=object)[self.codes[candidates.owners]].tolist()
        return candidates.make_instance(colors, self.places.weights[candidates.owners] if weights is None else weights)

    def make_intervals(self, candidates: CandidateSet) -> Intervals:
        """Return the instance of `make_instance`, for labels in the margin."""
        instance = self.make_instance(candidates)
        assert isinstance(instance, Intervals), "Only labels in the margin are intervals."
        return instance

    def change_request(self, *, method: str, f: int | None, mix: Mapping[str, int], labels: Count) -> "Problem":
        """Return the same page and view with another method and other counts."""
        return replace(self, settings=replace(self.settings, method=method, f=f, labels=labels, mix=mix))


def pose(
    places: Places,
    settings: Settings,
    *,
    shown: Collection[str] = (),
    before: Sequence[Label] = (),
    frame: Box | None = None,
) -> Problem:
    """Put the places on the page. The `shown` ones are preferred, and stay near where they stood `before`.

    `frame` is the box of a saved map's frame. Without one, the way of labeling decides.
    """
    places = apply_edits(places, settings.edits)
    _check_ids(places, [*settings.pin, *settings.exclude, *settings.texts, *settings.positions])
    settings = way_of(settings).spell_out(places, spell_out(places, settings))
    page = make_page(places, settings, frame)
    view = view_of(places, settings, page.frame)
    points, inside, inset_of, insets, pointers = positions_of(places, settings, page.frame, view)
    codes, traits = code_shown_categories(places, settings), way_of(settings).traits
    problem = Problem(
        places,
        settings,
        page,
        view,
        points,
        codes,
        inside,
        inset_of,
        insets,
        tuple(shown),
        tuple(before),
        pointers=pointers,
        has_badges=traits.has_key,
        merges_doubles=not (traits.square_leaders or (traits.has_key and is_journey(places, settings))),
    )
    problem = place_area_points(problem, names_inside=traits.names_on_map)
    if settings.has_calm_signs and traits.has_key:
        return gather_spots(problem)
    may_move = settings.auto and traits.names_on_map and not settings.shows_distribution
    return displace_markers(problem) if may_move else problem


def build_candidates(problem: Problem) -> CandidateSet:
    """Select places and build their candidates, for a caller that wants no map of them."""
    candidates: CandidateSet = problem.way.build_candidates(problem.way.select())
    return candidates


def make_page(places: Places, settings: Settings, frame: Box | None = None) -> Page:
    """Divide the page, around the `frame` if one is given. Raises InputError if the page is too small."""
    way, shared = way_of(settings), [name.text for name in list_shared_names(places, settings)]
    names = LegendNames(name_categories(places, settings), shared, find_subject(places, settings))
    kept = frame and (Circle if settings.frame == "circle" else Rectangle)(frame)
    index_height = partial(measure_index, places, settings)
    return divide_page(
        settings, way.traits, names, lambda room: kept or way.frame(room, places, settings), index_height
    )


def _check_ids(places: Places, ids: Iterable[str]) -> None:
    for key in ids:
        if key not in places.index_of:
            named = [place for place, name in zip(places.ids, places.names, strict=True) if fold(name) == fold(key)]
            hint = f"That name has the id {' or '.join(named[:5])}" if named else "`inspect --json` lists the ids"
            raise InputError(f"No place has the id {key!r}. {hint}.")
