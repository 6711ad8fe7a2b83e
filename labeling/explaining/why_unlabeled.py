"""Why a place has no label."""

from functools import cached_property

import numpy as np

from labeling.choosing.result import Result
from labeling.choosing.solver_arguments import asked_counts


class Reasons:
    """Answers for any place of one layout: `Reasons(layout).of(index)`."""

    def __init__(self, layout: Result) -> None:
        self._layout, self._problem = layout, layout.problem
        self._chosen, self._method = layout.indices, layout.problem.settings.method_traits

    def of(self, index: int) -> str:
        problem, key = self._problem, self._problem.places.ids[index]
        if index in self._chosen:
            if not self._method.draws_labels:
                return "Representative"
            return "Pinned" if key in problem.settings.pin else "Labeled"
        if key in problem.settings.exclude:
            return "Excluded"
        if problem.codes[index] < 0:
            return "Category not shown"
        if not problem.inside[index]:
            return "Out of view"
        return self._in_view(index)

    def obstacle(self, index: int) -> str:
        """What leaves an unlabeled place of the pool no room, or ""."""
        return self._problem.way.obstacle(index, np.array(self._layout.chosen, dtype=np.intp), self._layout.labels)

    def _in_view(self, index: int) -> str:
        problem = self._problem
        if obstacle := self.obstacle(index):
            return obstacle
        category = problem.categories[problem.codes[index]]
        if category in self._full:
            return f"Category full ({self._full[category]} {category})"
        if self._method.counts == "blind":
            return "Less important than the labels shown"
        return "Not chosen by this method"

    @cached_property
    def _full(self) -> dict[str, int]:
        """The categories that take no further label, with their counts."""
        counts = self._layout.counts
        if self._method.counts == "blind":
            return {}
        if self._method.counts == "one each":
            return {name: count for name, count in counts.items() if count}
        if self._method.counts == "exact" or len(self._chosen) == self._problem.way.total:
            return counts
        return {name: counts[name] for name, cap in asked_counts(self._problem).items() if counts[name] == cap}
