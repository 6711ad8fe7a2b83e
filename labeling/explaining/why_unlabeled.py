"""Why a place has no label."""

from functools import cached_property

import numpy as np

from labeling.choosing.result import Result
from labeling.choosing.solver_arguments import asked_counts
from labeling.model.methods import BLIND_METHODS, ONE_EACH_METHODS


class Reasons:
    """Answers for any place of one layout: `Reasons(layout).of(index)`."""

    def __init__(self, layout: Result) -> None:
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
        if obstacle := problem.way.obstacle(index, np.array(layout.chosen, dtype=np.intp), layout.labels):
            return obstacle
        category = problem.categories[problem.codes[index]]
        if category in self._full:
            return f"Category full ({self._full[category]} {category})"
        if layout.method in BLIND_METHODS:
            return "Less important than the labels shown"
        return "Passed over in a crowd" if problem.way.passed_over else "Not chosen by this method"

    @cached_property
    def _full(self) -> dict[str, int]:
        """The categories that take no further label, with their counts."""
        layout, counts = self._layout, self._layout.counts
        if layout.method in BLIND_METHODS:
            return {}
        if layout.method in ONE_EACH_METHODS:
            return {name: count for name, count in counts.items() if count}
        if layout.method != "fair" or len(self._chosen) == self._problem.way.total:
            return counts
        return {name: counts[name] for name, cap in asked_counts(self._problem).items() if counts[name] == cap}
