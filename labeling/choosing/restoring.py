"""Showing saved labels again."""

from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from labeling.choosing.arrange import arrange
from labeling.choosing.labels import result_of
from labeling.choosing.result import Result
from labeling.model.label import Label
from labeling.placement.problem import Problem
from solvers import solve

_SLIP = 1.0  # pixels between a stated position and a saved label that stands there


def restore(problem: Problem, ids: Collection[str], saved: Sequence[Label] = ()) -> Result:
    """The layout that shows just these places, or as many of them as are still in view and fit.

    `saved` are their labels as they were drawn, with today's ids. Those stand as they are if nothing has moved.
    """
    wanted = np.intersect1d(problem.indices(ids), problem.eligible)
    by_index = {problem.places.index_of[label.id]: label for label in saved if label.id in problem.places.index_of}
    labels = tuple(_renewed(problem, index, label) for index, label in by_index.items() if index in wanted)
    # A key is numbered without gaps, unless the numbers are the user's own.
    numbered = problem.settings.number or all(label.number in (None, row + 1) for row, label in enumerate(labels))
    if not (len(labels) == len(wanted) and numbered and _stand(problem, labels)):
        if problem.traits.square_leaders:
            return _straight(problem, ids)
        labels = _placed_anew(replace(problem, before=tuple(saved)), np.union1d(wanted, problem.pins).tolist())
    owners, first = np.unique(problem.owners, return_index=True)
    chosen = first[np.isin(owners, problem.indices(label.id for label in labels))]
    return Result(problem, labels, tuple(chosen.tolist()))


def _straight(problem: Problem, ids: Collection[str]) -> Result:
    """The places alone decide where straight leaders put their labels."""
    kept = np.isin(problem.owners, problem.indices(ids))
    chosen = np.flatnonzero(kept)
    if problem.settings.method_traits.draws_labels:
        weights = np.where(kept, np.where(np.isin(problem.owners, problem.pins), len(chosen), 1.0), -1.0)
        chosen = np.array(solve(problem.way.instance([0] * len(kept), weights), "max-weight").chosen, dtype=np.intp)
    return result_of(problem, chosen)


def _renewed(problem: Problem, index: int, label: Label) -> Label:
    """The saved label with what today's data says of its place."""
    place = problem.places[index]._replace(category=problem.categories[problem.codes[index]])
    return replace(label, **place._asdict(), pinned=index in problem.pins)


def _stand(problem: Problem, labels: Sequence[Label]) -> bool:
    """Whether the places, the texts and the stated positions are still those of the labels."""
    middles, cells = {}, problem.places.cells
    numbers = cells(problem.settings.number) if problem.settings.number and cells else None
    for label, index in zip(labels, problem.indices(label.id for label in labels).tolist(), strict=True):
        today = problem.text(index), problem.detail(index), problem.points[index].tolist()
        if (label.text, label.detail, list(label.point)) != today:
            return False
        if numbers is not None and label.number is not None and numbers[index] not in ("", str(label.number)):
            return False
        middles[index] = np.reshape(label.badge or label.box, (2, 2)).mean(axis=0)
    # In the margin, a position only says how far along its side a label stands.
    agrees = np.any if problem.traits.in_margin else np.all
    stated = {index: problem.settings.positions.get(problem.places.ids[index]) for index in problem.pins.tolist()}
    return all(
        index in middles and agrees(np.abs(middles[index] - position) <= _SLIP)
        for index, position in stated.items()
        if position is not None
    )


def _placed_anew(problem: Problem, indices: list[int]) -> tuple[Label, ...]:
    codes = np.full_like(problem.codes, -1)
    codes[indices] = problem.codes[indices]
    return arrange(replace(problem, codes=codes).asking(method="fair", f=None, mix={}, labels=len(indices))).labels
