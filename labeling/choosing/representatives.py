"""What the representatives of a dominating set stand for."""

import numpy as np

from labeling.choosing.recalling import recall_candidates
from labeling.choosing.result import Result


def list_represented(layout: Result) -> dict[int, list[int]]:
    """List for each representative the other places with an interval that meets its own. Places are given by index."""
    problem, chosen = layout.problem, list(layout.chosen)
    candidates = recall_candidates(layout)
    intervals, found = problem.make_intervals(candidates), {}
    for place in layout.indices:
        own = [candidate for candidate in chosen if candidates.owners[candidate] == place]
        meets = (intervals.start[:, None] <= intervals.end[own]) & (intervals.start[own] <= intervals.end[:, None])
        found[place] = np.setdiff1d(candidates.owners[meets.any(axis=1)], layout.indices).tolist()
    return found


def find_representatives(layout: Result) -> dict[int, int]:
    """Find for each place that is represented the nearest on the page of those that stand for it."""
    points = layout.problem.points
    pairs = [(other, place) for place, others in list_represented(layout).items() for other in others]
    return dict(sorted(pairs, key=lambda pair: -np.hypot(*(points[pair[0]] - points[pair[1]]))))
