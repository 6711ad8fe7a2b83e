"""What a cartographer would hold against a position for a badge."""

import numpy as np

from labeling.model.view import Floats
from labeling.placement.contact import Mask, Points, cross, overlap

NUDGE, CALM_NUDGE = 0.36, 0.47
"""How far a badge may stand from its place without a leader, in badge sizes."""

# What a position costs, in badge sizes of leader.
_CROSSING = 200.0
_HIDING = 6.0  # a badge over another's place or leader
LEADER = 0.6

_LANE = 0.66  # from a leader to the middle of a badge that is clear of it


def is_led(points: Points, middles: Points, slack: float) -> Mask:
    """Say which badges stand more than `slack` pixels from their places, and so need a leader."""
    return np.abs(middles - points) > slack + 1e-6


def find_leader_ends(points: Points, middles: Points, size: float) -> Points:
    """Return where the leaders end.

    A leader runs on under its badge, whose shape may leave the rim of its box empty.
    """
    ends: Points = middles + (points - middles) * (size / 4 / np.maximum(np.abs(points - middles), size / 4))
    return ends


def price_positions(
    points: Points, middles: Points, halves: Points, row: int, tried: Points, size: float, slack: float
) -> Floats:
    """Return the cost of each position `tried` for one row, among the `middles` of the others.

    Those not yet standing are NaN.
    """
    point, positions, lengths = points[row : row + 1], tried[:, None], np.abs(tried - points[row])
    near = np.abs(points - point) < lengths.max() + 1.5 * size + np.nan_to_num(np.abs(middles - points))
    near[row] = False
    places, standing, leading = points[near], near & ~np.isnan(middles), near & is_led(points, middles, slack)
    starts, dot = points[leading], (1 + 1j) * size / 9
    hiding = 3 * overlap(positions - places, halves[row] + dot).sum(axis=1)
    hiding = hiding + _measure_depth(starts, middles[leading], positions, halves[row : row + 1], size).sum(axis=1)
    leader = LEADER + _HIDING * _measure_depth(point, positions, middles[standing], halves[standing], size).sum(axis=1)
    ours, theirs = find_leader_ends(point, positions, size), find_leader_ends(starts, middles[leading], size)
    leader += _CROSSING * cross(point, ours, starts, theirs).sum(axis=1)
    costs: Floats = lengths / size + _HIDING * hiding + is_led(point, tried, slack) * leader
    return costs


def _measure_depth(start: Points, end: Points, middle: Points, half: Points, size: float) -> Floats:
    """Return how deep a leader runs under a badge: 0 past its corner, and 1 or more inside its rim."""
    length = np.maximum(np.abs(end - start), 1e-9)
    seen = (middle - start) * ((end - start).conj() / length)
    wider = (half.real - size / 2) * np.abs((end - start).imag) / length  # than a square badge, seen along the leader
    depth = (_LANE - (np.abs(seen.imag) - wider).clip(0) / size).clip(0) / (_LANE - 0.5)
    deep: Floats = np.minimum(depth**2, 1 + depth / 4) * ((seen.real > 0) & (seen.real < length))
    return deep
