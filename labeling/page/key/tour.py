"""A short path through some points, along which a key's numbers run through one cluster before the next."""

import numpy as np

from labeling.model.ranking import Indices
from labeling.model.view import Floats

_CONCAVITY = 0.7  # A step costs its length to this power, so that one long jump is cheaper than two middling ones.
_MOST_ROUNDS = 6


def find_tour(points: Floats) -> Indices:
    """The rows in the order of a short path, from the end that is nearer to the top left.

    It steps to the nearest point left, and then reverses stretches for as long as that shortens it (2-opt).

    >>> find_tour(np.array([(9.0, 0), (0, 1), (8, 1), (0, 0), (1, 1)])).tolist()
    [3, 1, 4, 2, 0]
    """
    count, corner = len(points), points.sum(axis=1)
    if count < 3:
        return np.argsort(corner, kind="stable")
    x, y = (points - points.min(axis=0)).round(6).astype(np.float32).T
    # A last point that is next to all others closes the path, and so leaves both of its ends free.
    costs = np.pad(((x[:, None] - x) ** 2 + (y[:, None] - y) ** 2) ** (_CONCAVITY / 2), (0, 1))
    path, visited = [count, int(corner.argmin())], np.zeros(count, np.float32)
    for _ in range(count - 1):
        visited[path[-1]] = np.inf
        path.append(int((costs[path[-1], :count] + visited).argmin()))
    tour = np.array([*path, count], dtype=np.intp)
    for _ in range(_MOST_ROUNDS):
        if not _reverse_stretches(tour, costs):
            break
    return tour[1:-1] if corner[tour[1]] <= corner[tour[-2]] else tour[-2:0:-1]


def _reverse_stretches(tour: Indices, costs: Floats) -> bool:
    """From each step on, reverse the stretch that saves most. Return whether any saved something."""
    steps, is_shorter = costs[tour[:-1], tour[1:]], False
    for first in range(1, len(tour) - 2):
        old = steps[first - 1] + steps[first:]
        savings = 0.9999 * old - costs[tour[first - 1]][tour[first:-1]] - costs[tour[first]][tour[first + 1 :]]
        if savings[best := int(savings.argmax())] > 0:
            tour[first : first + best + 1] = tour[first : first + best + 1][::-1].copy()
            steps, is_shorter = costs[tour[:-1], tour[1:]], True
    return is_shorter
