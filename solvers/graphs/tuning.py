"""The numbers that steer the search on a graph. Those of ejection chains are in their kernel's module."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Limits:
    """The sizes of graph up to which each step is worth its time. Pairs give vertices, and then edges."""

    small_vertices: int = 2_000
    small_edges: int = 4_000
    """A small graph goes from the ejection chains straight to the proof."""
    edges_to_shrink: int = 200_000
    """A graph with more is dense, and there the search repays the time better than looking for dominated vertices."""
    steps_to_shrink: int = 8_000_000
    provable: tuple[int, int] = (1_000, 6_000)
    """HiGHS is asked for a proof up to this size."""
    last_resort: tuple[int, int] = (2_000, 20_000)
    """If the search found nothing, there is no answer to hold up, and HiGHS may try these until the time limit."""
    efforts_for_pins: tuple[int, ...] = (1, 8)
    """The multiples of the usual budget with which crowded required groups are annealed, in turn."""


@dataclass(frozen=True)
class AnnealingTuning:
    """The schedule and the budgets of the annealing. A step of a budget takes less than a nanosecond."""

    rounds: int = 24
    first_cold_round: int = 20
    packing: tuple[float, float] = (0.2, 0.08)
    """The first and the last temperature."""
    trading: tuple[float, float] = (0.1, 0.003)
    steepness: tuple[float, float] = (2.0, 12.0)
    """The n-th vertex of a color is worth n to the power of minus this, from the first round to the last. In the end
    the scarcer color nearly always wins."""
    bonus: float = 0.2
    """While the counts are annealed, a typical weight is worth this share of a vertex, and none over half of one."""
    sparse_budget: tuple[int, int, int] = (24_000, 120_000_000, 3_000)
    """Steps for each vertex, the most in all, so that a caller can count on the time, and the least for each vertex."""
    steps_for_a_neighbor: int = 24
    """A dense graph is a packed map, where a move's work grows with the degree. More steps gain only about 1%."""
    dense_budget: tuple[int, int] = (50_000_000, 2_000)
    """The most steps in all, and the least for each vertex."""
    quick_share: tuple[tuple[int, int], tuple[float, float]] = (1_000, 3_000), (0.2, 0.6)
    """Two numbers of vertices, and the share of the steps that a quick search takes for each."""
    generous: int = 100
    """On a map, a move that gives up two vertices nearly always loses. A quick search judges it only with so many of
    the largest of the 1,024 tolerances."""


LIMITS, ANNEALING = Limits(), AnnealingTuning()
