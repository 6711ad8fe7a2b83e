"""A short path through some points, along which a key's numbers run through one cluster before the next."""

import numpy as np
from numpy.typing import NDArray

from labeling.model.ranking import Indices
from labeling.model.view import Floats

_CONCAVITY = 0.7  # A step costs its length to this power, so that one long jump is cheaper than two middling ones.
_MOST_ROUNDS = 6
_CLUSTER = 18  # points, on average


def find_tour(points: Floats, *, by_cluster: bool = False) -> Indices:
    """The rows in the order of a short path, from the end that is nearer to the top left.

    It steps to the nearest point left, and then reverses stretches for as long as that shortens it (2-opt). The
    shortest path may pass through a cluster twice, which one `by_cluster` does not.

    >>> find_tour(np.array([(9.0, 0), (0, 1), (8, 1), (0, 0), (1, 1)])).tolist()
    [3, 1, 4, 2, 0]
    """
    count, corner = len(points), points.sum(axis=1)
    if count < 3:
        return np.argsort(corner, kind="stable")
    x, y = (points - points.min(axis=0)).round(6).astype(np.float32).T
    # A last point that is next to all others closes the path, and so leaves both of its ends free.
    costs = np.pad(((x[:, None] - x) ** 2 + (y[:, None] - y) ** 2) ** (_CONCAVITY / 2), (0, 1))
    if by_cluster:
        clusters = _find_clusters(x + 1j * y)
        costs[:count, :count] += costs.max() * (clusters[:, None] != clusters)
    path, visited = [count, int(corner.argmin())], np.zeros(count, np.float32)
    for _ in range(count - 1):
        visited[path[-1]] = np.inf
        path.append(int((costs[path[-1], :count] + visited).argmin()))
    tour = np.array([*path, count], dtype=np.intp)
    for _ in range(_MOST_ROUNDS):
        if not _reverse_stretches(tour, costs):
            break
    return tour[1:-1] if corner[tour[1]] <= corner[tour[-2]] else tour[-2:0:-1]


def _find_clusters(spots: NDArray[np.complex128]) -> Indices:
    """Return the number of each spot's cluster, by k-means from seeds that lie far apart."""
    middles = spots[:1]
    for _ in range(len(spots) // _CLUSTER):
        middles = np.append(middles, spots[np.abs(spots[:, None] - middles).min(axis=1).argmax()])
    for _ in range(_MOST_ROUNDS):
        clusters: Indices = np.abs(spots[:, None] - middles).argmin(axis=1)
        middles = np.array([spots[clusters == each].mean() for each in np.unique(clusters)])
    return clusters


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
