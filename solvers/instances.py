"""The two kinds of input, checked once and immutable from then on."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from solvers.arrays import Floats, Ints
from solvers.kernels.graphs.prepare import compact, link, mark_runs

# Whole numbers above this lose digits as floats, which could make separate intervals touch.
_LARGEST_EXACT = 2**53
# Sums of weights, and the prices derived from them, must stay finite.
_LARGEST_WEIGHT = 1e150


@dataclass(frozen=True, eq=False, init=False)
class Intervals:
    """Closed, colored, weighted intervals: two that touch conflict.

    Parameters
    ----------
    start, end : array of numbers
        The two ends of each interval.
    color : iterable of labels
        The color of each interval: any hashable value, such as a category's name.
    weight : array of numbers, optional
        What choosing each interval is worth. The default is 1.

    Attributes
    ----------
    colors : tuple
        The distinct colors, in order of first appearance.
    codes : array of int
        For each interval, the position of its color in `colors`.

    Raises
    ------
    ValueError
        If the lengths differ, a number is not finite, or an interval starts after its end.

    Examples
    --------
    >>> intervals = Intervals([0, 5, 7], [5, 6, 9], ["cafe", "park", "cafe"])
    >>> len(intervals), intervals.colors
    (3, ('cafe', 'park'))
    >>> len(Intervals([], [], []))
    0
    """

    start: Floats
    end: Floats
    color: tuple[Hashable, ...] = field(repr=False)
    weight: Floats
    colors: tuple[Hashable, ...]
    codes: Ints = field(repr=False)

    def __init__(
        self, start: ArrayLike, end: ArrayLike, color: Iterable[Hashable], weight: ArrayLike | None = None
    ) -> None:
        _set_colors_and_weights(self, color, weight)
        starts, ends = _check_coordinates("start", start, len(self)), _check_coordinates("end", end, len(self))
        if (reversed_ := np.flatnonzero(starts > ends)).size:
            index = reversed_[0]
            raise ValueError(
                f"Interval {index} starts at {starts[index]:g}, after its end at {ends[index]:g}. Swap the two values."
            )
        vars(self).update(start=starts, end=ends)

    def __len__(self) -> int:
        return len(self.color)


@dataclass(frozen=True, eq=False, init=False)
class Graph:
    """A colored graph on the vertices 0..n-1, for `fair`, `balanced`, `max-weight`, `priority` and `vertex-cover`.

    Parameters
    ----------
    color : iterable of labels
        The color of each vertex: any hashable value, such as a category's name.
    edges : iterable of pairs of int
        The vertices that conflict, in any order and with any repeats. A NumPy array is the fastest to take in.
    weight : array of numbers, optional
        What choosing each vertex is worth. The default is 1.

    Attributes
    ----------
    colors : tuple
        The distinct colors, in order of first appearance.
    codes : array of int
        For each vertex, the position of its color in `colors`.

    Raises
    ------
    ValueError
        If an edge names a vertex that does not exist or joins one to itself, or a weight is not finite.

    Examples
    --------
    >>> Graph(["red", "blue", "red"], [(1, 0), (0, 1), (1, 2)]).edges.tolist()
    [[0, 1], [1, 2]]
    """

    color: tuple[Hashable, ...] = field(repr=False)
    pairs: NDArray[np.uint32] = field(repr=False)
    """The edges as they were given."""
    weight: Floats
    colors: tuple[Hashable, ...]
    codes: Ints = field(repr=False)

    def __init__(
        self, color: Iterable[Hashable], edges: Iterable[Iterable[int]], weight: ArrayLike | None = None
    ) -> None:
        _set_colors_and_weights(self, color, weight)
        vars(self).update(pairs=_check_pairs(edges, len(self)))

    @cached_property
    def edges(self) -> Ints:
        """The distinct edges, sorted, each with its lower vertex first."""
        return self._drop_repeats(self.pairs)

    @cached_property
    def adjacency(self) -> tuple[Ints, NDArray[np.uint32]]:
        """The arrays `first` and `neighbors`. The neighbors of v are `neighbors[first[v] : first[v + 1]]`."""
        first, neighbors = self._link()
        compact(first, neighbors, np.ones(len(self), np.bool_), np.full(len(self), -1))
        first.flags.writeable = neighbors.flags.writeable = False
        return first, neighbors

    @cached_property
    def runs(self) -> Ints:
        """The vertices that begin a run of alternatives: these share a color, are listed together, and all conflict.

        >>> Graph("aaaab", [(0, 1), (0, 2), (1, 2), (2, 3), (3, 4)]).runs.tolist()
        [0, 3, 4]
        """
        begins_run = np.zeros(len(self), np.bool_)
        mark_runs(*self.adjacency, self.codes, begins_run)
        return np.flatnonzero(begins_run)

    def edges_among(self, vertices: Ints) -> Ints:
        """Return those of `edges` that join two of these vertices, without the cost of sorting all.

        Parameters
        ----------
        vertices : array of int
            The numbers of the vertices.

        Returns
        -------
        array of int
            A row for each edge, with its lower vertex first.

        Examples
        --------
        >>> Graph("aaa", [(0, 1), (2, 1)]).edges_among(np.array([1, 2])).tolist()
        [[1, 2]]
        """
        (first, neighbors), inside = self.adjacency, np.zeros(len(self), np.bool_)
        inside[vertices] = True
        degrees = np.diff(first)[vertices]
        slots = np.arange(degrees.sum()) + np.repeat(first[vertices] - np.cumsum(degrees) + degrees, degrees)
        one, other = np.repeat(vertices, degrees), neighbors.take(slots)
        wanted = inside.take(other) & (one < other)
        return self._drop_repeats(np.column_stack([one[wanted], other[wanted]]))

    def _link(self) -> tuple[Ints, NDArray[np.uint32]]:
        first, neighbors = np.zeros(len(self) + 1, np.int64), np.empty(self.pairs.size, np.uint32)
        link(self.pairs, first, neighbors)
        return first, neighbors

    def _drop_repeats(self, pairs: NDArray[np.integer]) -> Ints:
        one, other = pairs.T.astype(np.int64)
        keys = np.sort(np.minimum(one, other) * len(self) + np.maximum(one, other))  # Quicker than np.unique.
        distinct = np.column_stack(np.divmod(keys[np.diff(keys, prepend=-1) > 0], len(self)))
        distinct.flags.writeable = False
        return distinct

    def __len__(self) -> int:
        return len(self.color)


class SimpleGraph(Graph):
    """A graph whose maker vouches that each edge comes once and joins two of its vertices, so that is not checked."""

    def __init__(self, color: Iterable[Hashable], edges: NDArray[np.int32], weight: ArrayLike) -> None:
        _set_colors_and_weights(self, color, weight)
        vars(self).update(pairs=edges.view(np.uint32))

    @cached_property
    def adjacency(self) -> tuple[Ints, NDArray[np.uint32]]:
        return self._link()


def _set_colors_and_weights(instance: Intervals | Graph, color: Iterable[Hashable], weight: ArrayLike | None) -> None:
    try:
        labels = tuple(color.tolist() if isinstance(color, np.ndarray) else color)
        code_of = {label: code for code, label in enumerate(dict.fromkeys(labels))}
    except TypeError:
        raise ValueError("color must be a sequence of labels, such as strings or whole numbers.") from None
    if any(isinstance(label, float) and np.isnan(label) for label in code_of):
        raise ValueError("A color is NaN. Give it a label, or leave that entry out.")
    codes = np.fromiter(map(code_of.__getitem__, labels), np.int64, len(labels))
    codes.flags.writeable = False
    weights = _check_numbers("weight", np.ones(len(labels)) if weight is None else weight, len(labels))
    if np.abs(weights).max(initial=0) > _LARGEST_WEIGHT:
        raise ValueError(f"A weight is beyond ±{_LARGEST_WEIGHT:g}. Scale the weights down.")
    vars(instance).update(color=labels, colors=tuple(code_of), codes=codes, weight=weights)


def _check_numbers(name: str, values: ArrayLike, size: int) -> Floats:
    try:
        numbers = np.array(values, dtype=np.float64)
    except (TypeError, ValueError, OverflowError) as error:
        raise ValueError(f"{name} must be a sequence of numbers ({error}).") from None
    if numbers.shape != (size,):
        found = len(numbers) if numbers.ndim == 1 else f"the shape {numbers.shape}"
        raise ValueError(f"{name} needs as many values as color, which has {size}, but it has {found}.")
    if (bad := np.flatnonzero(~np.isfinite(numbers))).size:
        raise ValueError(f"{name}[{bad[0]}] is {numbers[bad[0]]}. Use a finite number, or leave that entry out.")
    numbers.flags.writeable = False
    return numbers


def _check_coordinates(name: str, values: ArrayLike, size: int) -> Floats:
    numbers = _check_numbers(name, values, size)
    if np.abs(numbers).max(initial=0) >= _LARGEST_EXACT and np.asarray(values).dtype.kind != "f":
        raise ValueError(
            f"{name} holds whole numbers of 2**53 or more, which cannot be compared exactly. "
            "Subtract a common offset from all starts and ends."
        )
    return numbers


def _check_pairs(edges: Iterable[Iterable[int]], size: int) -> NDArray[np.uint32]:
    problem = "edges must be pairs of vertex numbers, such as [(0, 1), (1, 2)]."
    try:
        is_array = isinstance(edges, np.ndarray) and edges.dtype != object
        given = np.asarray(edges if is_array else [tuple(edge) for edge in edges])
        if not len(given):
            given = np.empty((0, 2), np.int64)
    except (TypeError, ValueError):
        raise ValueError(problem) from None
    if given.shape[1:] != (2,) or given.dtype.kind not in "iu":
        raise ValueError(problem)
    # Read as unsigned, a negative number is a very large one.
    if given.size and given.view(given.dtype.str.replace("i", "u")).max() >= min(size, np.iinfo(given.dtype).max + 1):
        outside = given[(given < 0) | (given >= size)]
        raise ValueError(f"An edge names vertex {outside[0]}, but the vertices are 0 to {size - 1}.")
    pairs = given.astype(np.uint32, order="C")
    ends = pairs.ravel()  # Comparing each end with the next is several times as quick as comparing the columns.
    if (loops := np.flatnonzero((ends[:-1] == ends[1:])[::2])).size:
        raise ValueError(f"An edge joins vertex {pairs[loops[0], 0]} to itself. Remove that edge.")
    pairs.flags.writeable = False
    return pairs
