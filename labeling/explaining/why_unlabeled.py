"""Why a place has no label."""

from functools import cached_property

import numpy as np

from labeling.choosing.recalling import recall_candidates, recall_chosen, recall_request
from labeling.choosing.representatives import find_representatives
from labeling.choosing.result import Result
from labeling.page.insets import under_insets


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
            row = slice(index, index + 1)
            is_covered = under_insets(problem.points[row], problem.inside[row], problem.insets).any()
            return "Under an inset" if is_covered else "Out of view"
        if index in problem.symbolized:
            return "Shown by a symbol, since many places have this name"
        if self.has_labeled_namesake(index):
            return "Named by the label of its namesake on this spot"
        if index in problem.cut_by_frame:
            return "Its marker would lie on the frame"
        if index not in problem.nameable and index in problem.pool:
            return "Of so many places, others have more merit or more room. Pin it to name it"
        return self._explain_in_view(index)

    def has_labeled_namesake(self, index: int) -> bool:
        """Say whether another entry for the same thing, on the same spot, has the label."""
        return bool(self._problem.namesakes(np.array([index]), np.array(self._chosen, dtype=np.intp)).any())

    def obstacle(self, index: int) -> str:
        """Say what leaves an unlabeled place of the pool no room, or return ""."""
        problem, chosen = self._problem, self._chosen
        if self.has_labeled_namesake(index):
            return ""
        if not problem.traits.square_leaders:
            covering = np.flatnonzero(problem.covering(np.array([index]), np.array(chosen, dtype=np.intp))[0])
            if len(covering):
                return f"Blocked by “{problem.text(chosen[covering[0]])}”"
        layout = self._layout
        obstacle = problem.way.explain_blocking(recall_candidates(layout), index, recall_chosen(layout), layout.labels)
        return "" if obstacle == f"Blocked by “{problem.text(index)}”" else obstacle

    def _explain_in_view(self, index: int) -> str:
        problem = self._problem
        if not self._method.draws_labels and index in self._representatives:
            return f"Represented by “{problem.text(self._representatives[index])}”"
        if obstacle := self.obstacle(index):
            return obstacle
        if self._method.counts == "blind":
            return "Less important than the labels shown"
        if problem.text(index) in self._names:
            return "Another place of this name is labeled"
        category = problem.categories[problem.codes[index]]
        if category not in self._full:
            return "Not chosen by this method"
        count = self._full[category]
        return f"Category full ({count} {category})" if count else f"No label is left for {category}"

    @cached_property
    def _representatives(self) -> dict[int, int]:
        return find_representatives(self._layout)

    @cached_property
    def _names(self) -> set[str]:
        return {label.text for label in self._layout.labels}

    @cached_property
    def _full(self) -> dict[str, int]:
        """The categories that take no further label, with their counts."""
        counts, request = self._layout.counts, recall_request(self._layout)
        if self._method.counts == "exact" or len(self._chosen) == request.total:
            return counts
        return {name: cap for name, cap in request.caps.items() if counts[name] == cap}
