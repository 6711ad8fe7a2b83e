"""One member of each required group, for the methods that place these first and never move them.

Groups can only be chosen in the order of their common points. A sweep from the right finds how late each
group may start; a sweep from the left then takes the heaviest member that leaves room for the rest.
O(r log r) for r required intervals.
"""

import numpy as np

from solvers.request import Request


def place_pins(request: Request) -> list[int] | None:
    """Return disjoint members, one of each group, from left to right; None if there are none."""
    start, end, weight = request.intervals.start, request.intervals.end, request.intervals.weight
    groups = sorted(request.groups, key=lambda group: end[group].min())

    leaving_room = []
    next_start = np.inf
    for group in reversed(groups):
        members = group[end[group] < next_start]
        if not members.size:
            return None
        leaving_room.append(members)
        next_start = start[members].max()

    pins = []
    last_end = -np.inf
    for members in reversed(leaving_room):
        fitting = members[start[members] > last_end]
        pins.append(int(fitting[weight[fitting].argmax()]))
        last_end = end[pins[-1]]
    return pins
