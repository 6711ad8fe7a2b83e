"""Why a place has no label."""

from functools import cached_property

import numpy as np

from labeling.layout import Layout
from labeling.request import BLIND_METHODS, ONE_EACH_METHODS, asked_counts
from labeling.view import Floats


class Reasons:
    """Answers for any place of one layout: `Reasons(layout).of(index)`."""

    def __init__(self, layout: Layout) -> None:
        self._layout, self._problem = layout, layout.problem
        self._chosen = layout.indices

    def of(self, index: int) -> str:
        problem, key = self._problem, self._problem.places.ids[index]
        if index in self._chosen:
            if self._layout.method == "dominating":
                return "Representative"
            return "Pinned" if key in problem.settings.pin else "Labeled"
        if key in problem.settings.exclude:
            return "Excluded"
        if problem.codes[index] < 0:
            return "Category not shown"
        if not problem.inside[index]:
            return "Out of view"
        return self._in_view(index)

    def _in_view(self, index: int) -> str:
        layout, problem = self._layout, self._problem
        _, start, end = problem.candidates_of(np.array([index]))
        if not len(start):
            return "Too long for its side of the frame"
        if layout.method == "dominating":
            return f"Represented by {self._blockers(start, end, self._solved) or 'a neighbor'}"
        if blockers := self._blockers(start, end, self._drawn):
            return f"Blocked by {blockers}"
        category = problem.categories[problem.codes[index]]
        if category in self._full:
            return f"Category full ({self._full[category]} {category})"
        # Labels are centered after solving, which can open a gap that the solver did not have.
        if blockers := self._blockers(start, end, self._solved):
            return f"Blocked by {blockers}"
        if layout.method in BLIND_METHODS:
            return "Less important than the labels shown"
        return "Passed over for a more important neighbor" if problem.passed_over else "Not chosen by this method"

    def _blockers(self, start: Floats, end: Floats, taken: Floats) -> str:
        """The fewest labels that leave none of the candidates free, by name, or "" if one is free."""
        meets = (start[:, None] <= taken[:, 1]) & (taken[:, 0] <= end[:, None])
        if not meets.any(axis=1).all():
            return ""
        alone = np.flatnonzero(meets.all(axis=0))[:1]
        rows = alone if len(alone) else np.unique(meets.argmax(axis=1))
        return " and ".join(f"“{self._problem.text(self._chosen[row])}”" for row in rows)

    @cached_property
    def _full(self) -> dict[str, int]:
        """The categories that take no further label, with their counts."""
        layout, counts = self._layout, self._layout.counts
        if layout.method in BLIND_METHODS:
            return {}
        if layout.method in ONE_EACH_METHODS:
            return {name: count for name, count in counts.items() if count}
        if layout.method != "fair" or len(self._chosen) == self._problem.settings.labels:
            return counts
        return {name: counts[name] for name, cap in asked_counts(self._problem).items() if counts[name] == cap}

    @cached_property
    def _solved(self) -> Floats:
        _, start, end = self._problem.candidates
        return np.column_stack([start, end])[list(self._layout.chosen)]

    @cached_property
    def _drawn(self) -> Floats:
        indices = np.array(self._chosen, dtype=np.intp)
        placements = self._problem.page.frame.place(self._problem.points[indices], self._problem.measure(indices))
        return np.array([placement.interval for placement in placements]).reshape(-1, 2)
