"""The result of labeling: which places are labeled, and where their labels stand on the page."""

from collections import Counter
from dataclasses import dataclass

from labeling.model.label import Label
from labeling.placement.problem import Problem


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """A labeled map, as plain values. `labeling.Layout` adds saving and drawing."""

    problem: Problem
    labels: tuple[Label, ...]
    """In the order of their ports."""
    chosen: tuple[int, ...]
    """The candidate that the solver chose for each label, or for each representative."""
    status: str
    seconds: float
    remarks: tuple[str, ...] = ()
    """What happened on the way here that the user should know. `explaining.notes` adds what the result shows."""

    def __repr__(self) -> str:
        return f"<Layout: {self.summary()}>"

    @property
    def steadied(self) -> bool:
        """Whether labels shown before were given extra weight."""
        return bool(self.problem.shown)

    @property
    def method(self) -> str:
        return self.problem.settings.method

    @property
    def indices(self) -> list[int]:
        """The chosen places: those labeled or, with the method `dominating`, the representatives."""
        indices: list[int] = self.problem.owners[list(self.chosen)].tolist()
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

    def summary(self) -> str:
        noun = "representative" if self.method == "dominating" else "label"
        shown = sum(count > 0 for count in self.counts.values())
        return (
            f"{len(self.chosen)} {noun}{'' if len(self.chosen) == 1 else 's'} in {shown} of "
            f"{len(self.counts)} categories ({self.method}, {self.status})"
        )
