"""The options of one call of `solve`, checked and turned into arrays."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from numbers import Integral, Real
from typing import Any

import numpy as np

from solvers.arrays import Ints
from solvers.instances import Graph, Intervals


@dataclass(frozen=True)
class Request:
    """What to solve. Colors are codes: positions in `colors`.

    Attributes:
        colors: The instance's colors.
        f: The count or cap of each color, if given.
        total: The most that may be chosen; beyond reach if the caller set no limit.
        groups: The required groups, each ascending.
        held: The number of required groups of each color.
        deadline: When to stop, by `solvers.jit.clock`.
        quick: Whether the annealing on a graph is short, and no proof follows it.
    """

    instance: Intervals | Graph
    colors: tuple[Hashable, ...]
    f: Ints | None
    total: int
    groups: tuple[Ints, ...]
    held: Ints
    deadline: float
    quick: bool = False

    @property
    def intervals(self) -> Intervals:
        assert isinstance(self.instance, Intervals), "`solve` gives a graph only to the methods that take one."
        return self.instance

    @property
    def graph(self) -> Graph:
        assert isinstance(self.instance, Graph), "`solve` gives intervals to their own methods."
        return self.instance

    @property
    def sizes(self) -> Ints:
        """How many there are of each color."""
        return np.bincount(self.instance.codes, minlength=len(self.colors))

    @property
    def overdrawn(self) -> bool:
        """Whether the required groups alone exceed `f` or `total`."""
        return len(self.groups) > self.total or (self.f is not None and bool(np.count_nonzero(self.held > self.f)))

    @property
    def f_range(self) -> range:
        """The values of one f for all colors that the sizes, `required` and `total` leave open."""
        if not self.colors:
            return range(1)
        return range(self.held.max(), min(self.sizes.min(), self.total // len(self.colors)) + 1)

    @property
    def f_is_too_large(self) -> bool:
        """Whether `f`, as exact counts, asks for more than there is or than `total` allows."""
        return self.f is not None and bool(np.count_nonzero(self.f > self.sizes) or sum(self.f.tolist()) > self.total)

    def pinned_codes(self) -> Ints:
        """Return the color codes, with every member of a required group moved to one extra color.

        A group is a clique, so an independent set with as many of the extra color as there are groups holds
        exactly one member of each. That turns `required` into an ordinary count.
        """
        codes = self.instance.codes.copy()
        for group in self.groups:
            codes[group] = len(self.colors)
        return codes

    def pinned_counts(self, counts: Ints | int) -> Ints:
        """Return counts of the real colors, or one count for all, restated for `pinned_codes`."""
        return np.concatenate([counts - self.held, [len(self.groups)]])


def check_time_limit(time_limit: object) -> None:
    """Raise ValueError unless this is a number of seconds, 0 or more."""
    if isinstance(time_limit, bool) or not isinstance(time_limit, Real) or not float(time_limit) >= 0:
        raise ValueError(f"time_limit must be a number of seconds, 0 or more, not {time_limit!r}.")


def make_request(
    instance: Intervals | Graph,
    *,
    f: int | Mapping[Any, int] | None,
    total: int | None,
    required: Iterable[Iterable[int]],
    deadline: float,
    f_is_exact: bool,
) -> Request:
    """Check the options of `solve`, and return them as a request. With `f_is_exact`, `f` must name every color."""
    if not isinstance(instance, Intervals | Graph):
        raise ValueError(f"solve needs Intervals or a Graph, not {type(instance).__name__}.")
    # Every count above the instance's size means the same, and this one is safe to add and multiply.
    unlimited = len(instance) + 1
    colors = instance.colors
    counts = None
    if isinstance(f, Mapping):
        if f_is_exact and (missing := [color for color in colors if color not in f]):
            raise ValueError(
                f"f gives no count for the color {missing[0]!r}. Name every color, with 0 to leave one out."
            )
        if unknown := [color for color in f if color not in colors]:
            offers = ", ".join(map(repr, colors[:10])) + (", …" if len(colors) > 10 else "")
            item = "vertex" if isinstance(instance, Graph) else "interval"
            raise ValueError(f"No {item} has the color {unknown[0]!r}. Leave it out of f; the colors are: {offers}.")
        counts = [_check_count(f"f[{color!r}]", f.get(color, unlimited), unlimited) for color in colors]
    elif f is not None:
        counts = [_check_count("f", f, unlimited)] * len(colors)
    groups = _check_groups(instance, required)
    return Request(
        instance=instance,
        colors=colors,
        f=None if counts is None else np.array(counts, np.int64),
        total=unlimited if total is None else _check_count("total", total, unlimited),
        groups=groups,
        held=np.bincount(instance.codes[[group[0] for group in groups]], minlength=len(colors)),
        deadline=deadline,
    )


def _check_count(name: str, value: object, ceiling: int) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < 0:
        raise ValueError(f"{name} must be a whole number, 0 or more, not {value!r}.")
    return min(int(value), ceiling)


def _check_groups(instance: Intervals | Graph, required: Iterable[Iterable[int]]) -> tuple[Ints, ...]:
    try:
        listed = [frozenset(group) for group in required]
    except TypeError:
        raise ValueError("required must be a sequence of groups of indices, such as [[0, 1], [7]].") from None
    groups = []
    seen: set[int] = set()
    for members in dict.fromkeys(listed):
        if not members:
            raise ValueError("A required group is empty. Give it an index, or leave it out.")
        for index in members:
            if isinstance(index, bool) or not isinstance(index, Integral) or not 0 <= index < len(instance):
                raise ValueError(f"required names {index!r}, but the indices are 0 to {len(instance) - 1}.")
        if shared := seen & members:
            raise ValueError(f"Index {min(shared)} is in two required groups. Keep it in one of them.")
        seen |= members
        group = np.array(sorted(members), np.int64)
        if len({instance.color[index] for index in members}) > 1:
            raise ValueError(f"The required group {group.tolist()} mixes colors. Give each group one color.")
        groups.append(group)
    for group, is_clique in zip(groups, _are_cliques(instance, groups), strict=True):
        if not is_clique:
            raise ValueError(
                f"The members of the required group {group.tolist()} do not all conflict with each other. "
                "A group lists alternatives that share a point; put the others in groups of their own."
            )
    return tuple(groups)


def _are_cliques(instance: Intervals | Graph, groups: list[Ints]) -> list[bool]:
    if isinstance(instance, Intervals):
        return [instance.start[group].max() <= instance.end[group].min() for group in groups]
    if all(len(group) == 1 for group in groups):
        return [True] * len(groups)
    # Nearly every group lies within one run of alternatives, which spares counting its edges.
    first, last = np.searchsorted(instance.runs, [group[[0, -1]] for group in groups], "right").T
    return [
        is_in_run or len(instance.edges_among(group)) == len(group) * (len(group) - 1) // 2
        for group, is_in_run in zip(groups, (first == last).tolist(), strict=True)
    ]
