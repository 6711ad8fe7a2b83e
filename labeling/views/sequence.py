"""Labeling views in turn, so that a place that is labeled in one view is required in the later ones that show it.

A view is known here only by the places that it shows. The caller says how one is labeled.
"""

from collections import deque
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Generic, Protocol, TypeVar

import numpy as np

from labeling.model.label import Box
from labeling.model.ranking import Indices
from labeling.model.view import Floats

Progress = Callable[[int, int], None]
"""Is told how many steps are done, and how many there are."""


@dataclass(frozen=True, eq=False)
class Turn:
    """One view that is to be labeled, with what the others have settled for its places."""

    view: int
    """Its position among the views."""
    places: Indices
    required: Indices
    """Those of its places that have a label in another view."""
    barred: Indices
    """Those of its places that another view shows without a label. Only unanimous views have any."""


class Labeled(Protocol):
    """A view with its labels, such as a `Result`."""

    @property
    def indices(self) -> Sequence[int] | Indices:
        """The places that have a label."""


Outcome = TypeVar("Outcome", bound=Labeled)


@dataclass(frozen=True, eq=False)
class LabeledViews(Generic[Outcome]):
    outcomes: tuple[Outcome, ...]
    """What the caller's function returned for each view."""
    first_view: Indices
    """For each place, the first view that labels it, or -1 if none does."""


def label_views(
    views: Sequence[Indices],
    label_view: Callable[[Turn], Outcome],
    *,
    place_count: int,
    unanimous: bool = False,
    required: Indices | None = None,
    progress: Progress | None = None,
) -> LabeledViews[Outcome]:
    """Label the views in order, each given as the places that it shows. The cost per view is linear in its places.

    Among `unanimous` views a place is labeled in all that show it, or in none. So what one view leaves out is barred
    from the others, and if it leaves out a required place, the views that have labeled that place get another turn.
    This ends, since a barred place stays barred. A place that only one of them shows is that view's own affair.
    The `required` places count as labeled from the start.
    """
    is_labeled, is_barred = np.zeros(place_count, bool), np.zeros(place_count, bool)
    if required is not None:
        is_labeled[required] = True
    if unanimous:
        is_shared = np.bincount(np.concatenate(views), minlength=place_count) > 1
    outcomes: dict[int, Outcome] = {}
    waiting = deque(range(len(views)))
    while waiting:
        view = waiting.popleft()
        places = views[view]
        bound = places[is_shared[places]] if unanimous else places
        outcomes[view] = label_view(Turn(view, places, bound[is_labeled[bound]], bound[is_barred[bound]]))
        chosen = _list_chosen(outcomes[view])
        assert not is_barred[chosen].any(), "A barred place got a label."
        is_labeled[chosen] = True
        if unanimous:
            left_out = np.setdiff1d(bound, chosen)
            withdrawn = left_out[is_labeled[left_out]]
            is_labeled[left_out], is_barred[left_out] = False, True
            if len(withdrawn):
                stale = (other for other, outcome in outcomes.items() if is_barred[_list_chosen(outcome)].any())
                waiting.extend([other for other in stale if other not in waiting])
        if progress:
            progress(len(views) - len(waiting), len(views))
    first_view = np.full(place_count, -1, np.intp)
    for view in reversed(range(len(views))):
        first_view[_list_chosen(outcomes[view])] = view
    return LabeledViews(tuple(outcomes[view] for view in range(len(views))), first_view)


def find_places_in(boxes: Iterable[Box], points: Floats) -> list[Indices]:
    """Return the indices of the points in each box, edges included, in ascending order.

    >>> find_places_in([(0, 0, 2, 2), (5, 5, 6, 6)], np.array([[2.0, 1], [1, 3], [0, 0]]))
    [array([0, 2]), array([], dtype=int64)]
    """
    order = np.argsort(points[:, 0], kind="stable")
    x, y = points[order, 0], points[order, 1]
    found = []
    for left, top, right, bottom in boxes:
        strip = slice(np.searchsorted(x, left, "left"), np.searchsorted(x, right, "right"))
        found.append(np.sort(order[strip][(top <= y[strip]) & (y[strip] <= bottom)]))
    return found


def _list_chosen(outcome: Labeled) -> Indices:
    return np.asarray(outcome.indices, dtype=np.intp)
