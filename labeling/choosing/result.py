"""The result of labeling: which places are labeled, and where their labels stand on the page."""

from collections import Counter
from dataclasses import dataclass, replace
from functools import cached_property

from labeling.model.label import Label
from labeling.page.grid import lay_out_grid
from labeling.placement.candidate_sets import CandidateSet
from labeling.placement.problem import Problem


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """A labeled map, as plain values. `labeling.Layout` adds saving and drawing."""

    problem: Problem
    labels: tuple[Label, ...]
    """In the order of their ports."""
    candidates: CandidateSet | None = None
    """What the labels were chosen from. Saved labels have none; `recalling.recall_candidates` builds theirs."""
    chosen: tuple[int, ...] = ()
    """The candidate chosen for each label or representative. Saved labels have none."""
    status: str = "feasible"
    seconds: float = 0.0
    """What the whole choice took, from the selection to the final positions."""
    remarks: tuple[str, ...] = ()
    """What happened on the way here that the user should know. `explaining.notes` adds what the result shows."""
    bound: float | None = None
    """A weight that no map with these counts exceeds, under the method's rules. None if the method gives none."""
    findings: tuple[str, ...] | None = None
    """Why places went without a label, if that was saved with the map. Else the problem's candidates tell."""
    blind_range: tuple[float, float] | None = None
    """What `explaining.measure.find_blind_range` gave, if that was saved with the map."""

    def __post_init__(self) -> None:
        """Give each label its square. That follows from the page, whether the label is new or saved."""
        settings = self.problem.settings
        if settings.has_grid or any(label.square for label in self.labels):
            grid = lay_out_grid(self.problem.page.frame, settings)
            labels = (
                replace(each, square=grid.find_square(each.point) if settings.has_grid else None)
                for each in self.labels
            )
            object.__setattr__(self, "labels", tuple(labels))

    def __repr__(self) -> str:
        return f"<Layout: {len(self.indices)} of {len(self.problem.places):,} places ({self.method}, {self.status})>"

    @property
    def steadied(self) -> bool:
        """Whether labels shown before were given extra weight."""
        return bool(self.problem.shown)

    @property
    def method(self) -> str:
        return self.problem.settings.method

    @cached_property
    def indices(self) -> list[int]:
        """The chosen places: those labeled or, with the method `dominating`, the representatives."""
        if self.candidates is not None and self.chosen and not self.labels:
            chosen = self.candidates.owners[list(self.chosen)]
        else:
            chosen = self.problem.indices(label.id for label in self.labels)
        indices: list[int] = chosen.tolist()
        return indices

    @property
    def ids(self) -> tuple[str, ...]:
        return tuple(self.problem.places.ids[self.indices])

    @property
    def counts(self) -> dict[str, int]:
        """The number of chosen places in each category shown, zeros included."""
        tally = Counter(self.problem.codes[self.indices].tolist())
        return {name: tally[code] for code, name in enumerate(self.problem.categories)}

    @property
    def weight(self) -> float:
        """The total importance of the chosen places."""
        return float(self.problem.places.weights[self.indices].sum())
