"""The intervals that a user can edit: bars on a short row of cells, each with a letter for its color."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from labeling.errors import InputError
from labeling.ui.tour.figure import join_words
from solvers import Intervals

CELLS = 24
LETTERS = "ABCDEF"
MAX_BARS, MAX_F, MAX_WEIGHT = 16, 4, 9


class Bar(NamedTuple):
    """Covers the cells from `start` to `end`, both included, so two bars conflict if they share a cell."""

    color: str
    start: int
    end: int
    weight: int = 1


@dataclass(frozen=True)
class Board:
    bars: tuple[Bar, ...]
    f: int = 1

    @classmethod
    def of(cls, *bars: tuple[Any, ...], f: int = 1) -> "Board":
        return cls(tuple(Bar(*bar) for bar in bars), f)

    @classmethod
    def from_edit(cls, edit: Mapping[str, Any]) -> "Board":
        """Return the board that the browser describes. Its storage may hold anything, such as an older board."""
        try:
            bars = [(bar["color"], int(bar["start"]), int(bar["end"]), int(bar["weight"])) for bar in edit["bars"]]
            board = cls.of(*bars, f=int(edit["f"]))
        except (KeyError, TypeError, ValueError):
            raise InputError("These intervals cannot be read.") from None
        on_board = all(
            color in tuple(LETTERS) and 0 <= start <= end < CELLS and 1 <= weight <= MAX_WEIGHT
            for color, start, end, weight in bars
        )
        if not (on_board and len(bars) <= MAX_BARS and 1 <= board.f <= MAX_F):
            raise InputError("These intervals do not fit the board.")
        return board

    @cached_property
    def intervals(self) -> Intervals:
        color, start, end, weight = zip(*self.bars, strict=True) if self.bars else ((), (), (), ())
        return Intervals(start, end, color, weight)

    @cached_property
    def order(self) -> list[int]:
        """The bars by right end, as the paper's algorithms visit them."""
        return sorted(range(len(self.bars)), key=lambda index: self.bars[index].end)

    @cached_property
    def letters(self) -> list[str]:
        return sorted({bar.color for bar in self.bars})

    def name(self, index: int) -> str:
        """Return a bar's name: its color, and its rank by right end.

        >>> Board.of(("A", 0, 9), ("B", 2, 3)).name(0)
        'A2'
        """
        return f"{self.bars[index].color}{self.order.index(index) + 1}"

    def names(self, indices: Iterable[int]) -> str:
        return join_words(map(self.name, sorted(indices, key=self.order.index)))

    def others(self, indices: Iterable[int]) -> list[int]:
        return sorted(set(range(len(self.bars))).difference(indices))

    def counts(self, indices: Iterable[int]) -> list[int]:
        """Count these bars by color, in the order of `letters`."""
        colors = [self.bars[index].color for index in indices]
        return [colors.count(letter) for letter in self.letters]

    def drawing(self) -> dict[str, Any]:
        bars = [{**bar._asdict(), "name": self.name(index)} for index, bar in enumerate(self.bars)]
        return {"bars": bars, "f": self.f, "letters": self.letters}
