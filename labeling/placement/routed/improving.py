"""Improving an assignment: a short local search for leaders that are short, square, and clear of other markers."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from labeling.model.view import Floats
from labeling.placement.leaders import measure_clearances, tabulate_meetings
from labeling.placement.routed.assigning import uncross
from labeling.placement.routed.ports import BARRED, Assignment, PortProblem, price_leaders
from labeling.placement.setup import Indices


class _Tuning(NamedTuple):
    """A cost of 1 is as bad as a leader that is one pixel longer."""

    through: float = 0.33
    """A leader so near the middle of another marker, in sizes of a marker, runs through it."""
    through_cost: int = 700
    near: float = 0.71
    """A leader so near grazes the marker."""
    near_cost: int = 110
    slanted_cost: int = 12
    swap_cost: int = 60
    """For each leader that a move would cross, and so swap ports with."""
    unnoticed: int = 15
    """The pixels that a label may move from one view to the next for nothing."""
    moving_cost: int = 5
    """For each pixel that it moves farther."""
    lost: int = 40
    """A label that has moved so many pixels must be looked for."""
    lost_cost: int = 300
    worth_a_try: int = 70
    """A leader that costs so much more than at its best port is worked on."""
    trials: int = 24
    """The moves that are tried for 40 labels. With more labels a move takes longer, so there are fewer."""


_TUNING = _Tuning()


class LeaderCosts(NamedTuple):
    costs: Floats
    """Of each leader."""
    grazes: Floats
    """For each leader and marker, the part of the cost that comes from their being too near."""

    @property
    def total(self) -> float:
        return float(self.costs.sum())

    @property
    def meeting(self) -> Indices:
        """The leaders that meet another."""
        return np.flatnonzero(self.costs >= BARRED * 10)


def price_assignment(task: PortProblem, assignment: Assignment) -> LeaderCosts:
    points, paths = task.points, task.shape.paths(task.points, assignment.point).round(2)
    drift = task.drift(points, assignment.point, assignment.track)
    costs = price_leaders(task.shape.lengths(points, assignment.point), drift) + _TUNING.slanted_cost * (drift > 1)
    moved = np.nan_to_num(np.hypot(*(assignment.point - task.previous).T))
    costs += _TUNING.moving_cost * np.maximum(moved - _TUNING.unnoticed, 0) + _TUNING.lost_cost * (moved > _TUNING.lost)

    markers = np.concatenate([points, task.obstacles.leaders[:, 0]])
    distances = measure_clearances(paths, markers)
    apart = np.hypot(points[:, 0, None] - markers[:, 0], points[:, 1, None] - markers[:, 1])
    # Where two markers touch, no leader can keep its distance from the other.
    clearance = distances / np.clip(apart, 1e-9, task.marker)
    grazes = np.where(
        clearance < _TUNING.through,
        _TUNING.through_cost,
        _TUNING.near_cost * np.maximum(1 - (clearance - _TUNING.through) / (_TUNING.near - _TUNING.through), 0),
    )
    grazes = np.where(apart > 0, grazes, 0)
    fixed = task.obstacles.leaders
    grazes += BARRED * 10 * tabulate_meetings(paths, np.concatenate([paths, fixed.round(2)]) if len(fixed) else paths)
    if len(task.obstacles.insets):
        costs += BARRED * 10 * task.obstacles.mark_crossed(paths, task.inset_of)
    return LeaderCosts(costs + grazes.sum(axis=1), grazes)


def improve(task: PortProblem, assignment: Assignment, *, hurried: bool) -> tuple[Assignment, LeaderCosts]:
    """Work on the worst leader first. The number of trials is fixed, so the same input gives the same map.

    It is `hurried` while a user waits for the answer to a gesture.
    """
    if not len(task.points):
        return assignment, LeaderCosts(np.empty(0), np.empty((0, 0)))
    judged = price_assignment(task, assignment)
    if task.held is not None and not (len(judged.meeting) or np.isnan(task.previous).any()):
        return assignment, judged
    least = task.port_costs.min(axis=1)
    moves: dict[int, Iterator[Assignment]] = {}
    tries, budget = np.zeros(len(least)), max(_TUNING.trials * 40 // max(len(least), 40), 8)
    patience = 2 * budget
    if hurried:
        budget //= 3
    newcomers = int(np.isnan(task.previous[:, 0]).sum())
    if newcomers < 0.2 * len(least):  # The last view's search carries over.
        budget = min(budget, 2 + newcomers)
    for trial in range(2 * patience):
        excess = judged.costs - least
        through = judged.grazes.max() >= _TUNING.through_cost
        if not len(judged.meeting) and trial >= budget + (patience if through else 0):
            break
        if trial >= budget:
            excess = np.where(judged.grazes.max(axis=1) >= _TUNING.through_cost, excess, 0)
        urgency = np.where(excess > _TUNING.worth_a_try, excess / (1 + tries), 0)
        if urgency.max() <= 0:
            break
        row = int(urgency.argmax())
        tries[row] += 1
        if (moved := next(moves.setdefault(row, _list_moves(task, assignment, judged, row)), None)) is None:
            tries[row] = np.inf
            continue
        tried = uncross(task, moved.track, moved.port, moved.aim, rounds=3)
        if tried is not None and (new := price_assignment(task, tried)).total < judged.total - 1:
            tries[np.abs(new.costs - judged.costs) > _TUNING.worth_a_try] = 0
            assignment, judged, moves = tried, new, {}
    return assignment, judged


def _list_moves(task: PortProblem, assignment: Assignment, judged: LeaderCosts, row: int) -> Iterator[Assignment]:
    """Yield rough assignments in which this leader might fare better, the most promising first."""
    ports, here = task.ports, int(assignment.track[row])
    costs, paths = task.price_moving(assignment, row, crossing=_TUNING.swap_cost)
    near = measure_clearances(paths, np.delete(task.points, row, axis=0)).min(axis=1, initial=np.inf)
    costs += _TUNING.through_cost * (near < _TUNING.through * task.marker + 1)
    grazing = judged.grazes[row].max() > _TUNING.near_cost / 2
    costs[(ports.track == here) & ((np.abs(ports.along - assignment.port[row]) < 6) | (not grazing))] = np.inf
    for _ in range(8 if grazing else 2):
        best = int(costs.argmin())
        if costs[best] >= BARRED:
            break
        track, port = int(ports.track[best]), float(ports.along[best])
        moved = Assignment._make(map(np.copy, assignment))
        moved.track[row], moved.port[row], moved.aim[row] = track, port, (port - task.feet[row, track]) * grazing
        yield moved
        costs[(ports.track == track) & ((np.abs(ports.along - port) < 25) | (not grazing))] = np.inf
