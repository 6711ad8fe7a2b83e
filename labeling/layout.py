"""The result of labeling: which places are labeled, and where their labels stand on the page."""

from collections import Counter
from dataclasses import dataclass
from os import PathLike
from typing import TYPE_CHECKING

from labeling.frames import Box, Point
from labeling.problem import Problem

if TYPE_CHECKING:
    from plotly.graph_objects import Figure


@dataclass(frozen=True)
class Label:
    """A labeled place. `point`, `box` and `leader` are in page pixels, y downwards."""

    id: str
    name: str
    category: str
    lon: float
    lat: float
    weight: float
    text: str
    """The name, or the user's edit of it, in full."""
    lines: tuple[str, ...]
    """The text as drawn: wrapped, and shortened if two lines cannot hold it."""
    point: Point
    box: Box
    leader: tuple[Point, Point]
    side: str
    pinned: bool


@dataclass(frozen=True, eq=False, repr=False)
class Layout:
    """A labeled map. docs/python-api.md lists the attributes that programs may rely on."""

    problem: Problem
    labels: tuple[Label, ...]
    """In the order of their ports."""
    chosen: tuple[int, ...]
    """The candidate that the solver chose for each label, or for each representative."""
    status: str
    seconds: float
    notes: tuple[str, ...]
    steadied: bool = False
    """Whether labels shown before were given extra weight."""

    def __repr__(self) -> str:
        return f"<Layout: {self.summary()}>"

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

    def save(self, path: str | PathLike[str], *, dpi: float = 192) -> None:
        """Write the map in the format that the file's extension names. `dpi` is a PNG's resolution."""
        from labeling.saving import save

        save(self, path, dpi=dpi)

    def figure(self) -> "Figure":
        """The map as a Plotly figure."""
        from plotly.graph_objects import Figure

        from labeling.drawing.compose import compose
        from labeling.drawing.figure import to_figure

        return Figure(to_figure(compose(self)))
