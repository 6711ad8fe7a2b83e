"""Giving every label a port, with no two leaders crossing.

1. Share the labels out among the tracks at the least total cost: a transport problem.
2. Spread them along each track. A track that overflows hands a label to one with room.
3. Where leaders cross, swap their ports, and go back to 2, since labels differ in size.
"""

import numpy as np
from numpy.typing import NDArray

from labeling.model.view import Floats
from labeling.placement.leaders import tabulate_crossings
from labeling.placement.routed.ports import BARRED, Assignment, PortProblem, spread_ports
from labeling.placement.setup import Indices
from solvers.assignment import assign_columns

_SLACK = 1.3  # times its length: a label's share of its track in the transport
_ROUNDS = 12
_STEPS_ASIDE = 6  # in one round


def assign(task: PortProblem) -> Assignment | None:
    """Give each label a port.

    Returns None if no way was found, which nearly always means that the labels do not fit.
    """
    if not len(task.points):
        return Assignment(np.empty(0, np.intp), np.empty(0), np.empty(0), np.empty((0, 2)), np.empty(0))
    if not task.tracks or ((task.lengths + task.spacing) / task.capacity.sum()).min(axis=1).sum() > 1:
        return None
    # The shortest leaders change least with a pan.
    return uncross(task, *_share_out(task), np.zeros(len(task.points)), full_rounds=2)


def uncross(
    task: PortProblem, track: Indices, port: Floats, aim: Floats, *, full_rounds: int = 0, rounds: int = _ROUNDS
) -> Assignment | None:
    """Spread the labels from their tracks and rough ports, and swap ports until no two leaders cross.

    The first `full_rounds` rounds reassign all ports, crossed or not.
    """
    track, port, aim = track.copy(), port.copy(), aim.copy()
    tried = np.zeros((len(track), len(task.ports.along) if task.obstacles else 0))
    for number in range(rounds):
        assignment = _spread_all(task, track, port, aim)
        if assignment is None:
            return None
        paths = task.shape.paths(task.points, assignment.point, apart=False)
        crossed = tabulate_crossings(paths, paths)
        if not (crossed.any() or task.obstacles.mark_crossed(paths, task.inset_of).any()) and number >= min(
            full_rounds, 1
        ):
            return assignment
        taken = _reassign_ports(task, assignment, everyone=number < full_rounds)
        track, port = assignment.track[taken], assignment.port[taken]
        aim = np.where(taken == np.arange(len(taken)), aim, 0)
        if task.obstacles:
            _step_aside(
                task, assignment._replace(track=track, port=port, point=assignment.point[taken], aim=aim), tried
            )
    return None


def _step_aside(task: PortProblem, assignment: Assignment, tried: Floats) -> None:
    """Send leaders to other ports if no swap can part them from an obstacle or from each other.

    Changes the assignment in place. `tried` makes the ports dearer that a label has already been sent to.
    """
    ports, done = task.ports, np.zeros(len(assignment.track), dtype=bool)
    for _ in range(_STEPS_ASIDE):
        paths = task.shape.paths(task.points, assignment.point, apart=False)
        faults = tabulate_crossings(paths, paths).sum(axis=1) + len(paths) * task.obstacles.mark_crossed(
            paths, task.inset_of
        )
        if not faults[~done].any():
            return
        row = int(np.where(done, 0, faults).argmax())
        best = int((task.price_moving(assignment, row, crossing=600)[0] + tried[row]).argmin())
        track, port, done[row] = ports.track[best], ports.along[best], True
        tried[row, (ports.track == track) & (np.abs(ports.along - port) < 15)] += 200
        assignment.track[row], assignment.port[row], assignment.point[row] = track, port, ports.point[best]
        assignment.aim[row] = port - task.feet[row, track]


def _share_out(task: PortProblem) -> tuple[Indices, Floats]:
    """Return each label's track and rough port."""
    holds = np.maximum(task.capacity, 0) / (task.lengths.mean(axis=0) + task.spacing)
    needed = len(task.points) / holds.sum()
    ports = spread_ports(task.tracks, np.ceil(holds * max(1 / _SLACK, needed) + 1e-9).astype(int).tolist())
    sent = assign_columns(task.costs(ports))
    return ports.track[sent], ports.along[sent]


def _spread_all(task: PortProblem, track: Indices, port: Floats, aim: Floats) -> Assignment | None:
    """Spread the labels along every track. The arguments are changed where a label is handed to another track."""
    start, final, point = np.empty(len(track)), np.empty(len(track)), np.empty((len(track), 2))
    waiting, refused = set(range(len(task.tracks))), np.zeros(task.lengths.shape, dtype=bool)
    while waiting:
        number = waiting.pop()
        rows = np.flatnonzero(track == number)
        if not len(rows):
            continue
        rows = rows[np.argsort(port[rows], kind="stable")]
        if (spread := task.spread_on(number, rows, port[rows], aim[rows])) is not None:
            start[rows], final[rows], point[rows] = spread
            continue
        if (move := _find_cheapest_move(task, track, port, rows, refused)) is None:
            return None
        row, best = move
        refused[row, number] = True
        track[row], port[row], aim[row] = task.ports.track[best], task.ports.along[best], 0
        waiting |= {number, int(track[row])}
    return Assignment(track, start, final, point.round(2), aim)


def _find_cheapest_move(
    task: PortProblem, track: Indices, port: Floats, rows: Indices, refused: NDArray[np.bool_]
) -> tuple[int, int] | None:
    """Choose which of these labels should leave its track, and for which port."""
    number, ports = track[rows[0]], task.ports
    rooms = task.lengths + task.spacing
    used = np.bincount(track, rooms[np.arange(len(track)), track], len(task.tracks))
    welcome = (rooms[rows] <= task.capacity - used) & ~refused[rows]
    welcome[:, number] = False
    staying = task.shape.lengths(task.points[rows], task.tracks[number].points(port[rows]))
    extra = np.where(welcome[:, ports.track], task.port_costs[rows] - staying[:, None], np.inf)
    row, best = np.unravel_index(extra.argmin(), extra.shape)
    return (int(rows[row]), int(best)) if extra[row, best] < BARRED / 2 else None


def _reassign_ports(task: PortProblem, assignment: Assignment, *, everyone: bool) -> Indices:
    """Return whose port each label takes, so that no two leaders cross."""
    lengths = task.shape.lengths(task.points[:, None], assignment.point) + BARRED * task.barred(assignment.point)
    if everyone:
        return assign_columns(lengths)
    taken = np.arange(len(lengths))
    while True:
        paths = task.shape.paths(task.points, assignment.point[taken], apart=False)
        swapped = False
        for first, second in np.argwhere(np.triu(tabulate_crossings(paths, paths))).tolist():
            ours, theirs = taken[first], taken[second]
            if lengths[first, theirs] + lengths[second, ours] < lengths[first, ours] + lengths[second, theirs] - 1e-12:
                taken[first], taken[second], swapped = theirs, ours, True
        if not swapped:
            return taken
