"""The candidates that a way of labeling offers to a solver, with their conflicts."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from labeling.model.ranking import Indices, among, in_turns
from labeling.model.view import Floats
from labeling.placement.request import LEADING
from labeling.placement.selection import Selection
from labeling.placement.setup import Setup
from solvers import Graph, Intervals


@dataclass(frozen=True, eq=False, kw_only=True)
class CandidateSet(ABC):
    """The positions that labels could take. A way adds the fields that it needs to place the chosen ones."""

    selection: Selection
    """The selection that the candidates were built around, with its request."""
    owners: Indices
    """The place of each candidate. A place's candidates conflict with each other."""
    required: Indices
    """The places of which the solver must choose a candidate."""
    start: Indices | None = None
    """Candidates that are known not to conflict, for the solver to prove or to improve on."""
    needs_search: bool = True
    """Whether the solver gets time to search. Without, it proves the start or returns it."""
    is_exhaustive: bool = False
    """Whether every map of the places in view is a choice of these candidates, so that the solver's proof holds."""

    @abstractmethod
    def make_instance(self, colors: Sequence[object], weights: Floats) -> Intervals | Graph:
        """Return the candidates and their conflicts as a solver takes them, with a color and a weight for each."""


@dataclass(frozen=True, eq=False, kw_only=True)
class GraphSet(CandidateSet):
    """Candidates whose conflicts are listed."""

    edges: ArrayLike = ()
    """The pairs of candidates that conflict."""

    def make_instance(self, colors: Sequence[object], weights: Floats) -> Graph:
        return Graph(colors, self.edges, weights)  # type: ignore[arg-type]


class CandidateIntervals(NamedTuple):
    """Possible label positions, as closed intervals of the unrolled frame."""

    owner: Indices
    """The row of the point that each candidate labels."""
    start: Floats
    end: Floats


@dataclass(frozen=True, eq=False, kw_only=True)
class IntervalSet(CandidateSet):
    """Candidates that are intervals of the unrolled frame. Two conflict if they meet."""

    intervals: CandidateIntervals

    def make_instance(self, colors: Sequence[object], weights: Floats) -> Intervals:
        return Intervals(self.intervals.start, self.intervals.end, colors, weights)

    def find_blockers(self, start: Floats, end: Floats, chosen: Indices, taken: Floats | None = None) -> Indices:
        """Return the places of the fewest chosen labels that leave none of these intervals free, or none if one is.

        `taken` holds the interval of each chosen label, if it has moved since it was chosen.
        """
        if taken is None:
            taken = np.column_stack([self.intervals.start, self.intervals.end])[chosen]
        meets = (start[:, None] <= taken[:, 1]) & (taken[:, 0] <= end[:, None])
        if not (len(start) and meets.any(axis=1).all()):
            return self.owners[:0]
        alone = np.flatnonzero(meets.all(axis=0))[:1]
        return self.owners[chosen[alone if len(alone) else np.unique(meets.argmax(axis=1))]]


def list_required(setup: Setup, selection: Selection, with_room: Indices) -> Indices:
    """Return the request's required places and the selected ones that tie for the lead, if they are `with_room`."""
    wanted = selection.request.required
    if setup.settings.method_traits.keeps_leading:
        selected = selection.places[: selection.clear]
        is_weighty = setup.places.weights[selected] > setup.places.weights[setup.ranked].min(initial=np.inf)
        is_tied = (in_turns(setup.codes[selected]) < LEADING) & is_weighty & ~among(selected, wanted)
        wanted = np.concatenate([wanted, selected[is_tied]])
    return np.compress(among(wanted, with_room), wanted)
