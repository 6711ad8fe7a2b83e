"""Improving an assignment: a short local search for leaders that are short, square, and clear of other markers."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from labeling.model.view import Floats
from labeling.placement.leaders import clearances, meetings
from labeling.placement.routed.assigning import uncross
from labeling.placement.routed.ports import BARRED, Assignment, PortProblem, leader_costs
from labeling.placement.setup import Indices

_THROUGH, _NEAR = 0.33, 0.71  # from a leader to the middle of another marker, in sizes of a marker
_THROUGH_COST, _NEAR_COST = 700, 110
_SLANTED_COST, _SWAP_COST = 12, 60
_MOVING_COST, _UNNOTICED = 5, 15  # for each pixel that a label has moved since the last view, past the first few
_LOST_COST, _LOST = 300, 40  # for a label that has moved so far that the eye must look for it
_WORTH_A_TRY = 70  # A leader that costs so much more than at its best port is worked on.
_TRIALS = 24  # for 40 labels; a trial takes longer with more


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


def costs_of(task: PortProblem, assignment: Assignment) -> LeaderCosts:
    points, paths = task.points, task.shape.paths(task.points, assignment.point).round(2)
    drift = task.drift(points, assignment.point, assignment.track)
    costs = leader_costs(task.shape.lengths(points, assignment.point), drift) + _SLANTED_COST * (drift > 1)
    moved = np.nan_to_num(np.hypot(*(assignment.point - task.previous).T))
    costs += _MOVING_COST * np.maximum(moved - _UNNOTICED, 0) + _LOST_COST * (moved > _LOST)

    markers = np.concatenate([points, task.obstacles.leaders[:, 0]])
    distances = clearances(paths, markers)
    apart = np.hypot(points[:, 0, None] - markers[:, 0], points[:, 1, None] - markers[:, 1])
    # Where two markers touch, no leader can keep its distance from the other.
    fair = distances / np.clip(apart, 1e-9, task.marker)
    grazes = np.where(
        fair < _THROUGH, _THROUGH_COST, _NEAR_COST * np.maximum(1 - (fair - _THROUGH) / (_NEAR - _THROUGH), 0)
    )
    grazes = np.where(apart > 0, grazes, 0)
    fixed = task.obstacles.leaders
    grazes += BARRED * 10 * meetings(paths, np.concatenate([paths, fixed.round(2)]) if len(fixed) else paths)
    if len(task.obstacles.insets):
        costs += BARRED * 10 * task.obstacles.crossed(paths, task.inset_of)
    return LeaderCosts(costs + grazes.sum(axis=1), grazes)


def improve(task: PortProblem, assignment: Assignment, *, hurried: bool) -> tuple[Assignment, LeaderCosts]:
    """Work on the worst leader first. The number of trials is fixed, so the same input gives the same map.

    It is `hurried` while a user waits for the answer to a gesture.
    """
    if not len(task.points):
        return assignment, LeaderCosts(np.empty(0), np.empty((0, 0)))
    judged = costs_of(task, assignment)
    if task.held is not None and not (len(judged.meeting) or np.isnan(task.previous).any()):
        return assignment, judged
    least = task.port_costs.min(axis=1)
    moves: dict[int, Iterator[Assignment]] = {}
    tries, budget = np.zeros(len(least)), max(_TRIALS * 40 // max(len(least), 40), 8)
    patience = 2 * budget
    if hurried:
        budget //= 3
    newcomers = int(np.isnan(task.previous[:, 0]).sum())
    if newcomers < 0.2 * len(least):  # The last view's search carries over.
        budget = min(budget, 2 + newcomers)
    for trial in range(2 * patience):
        excess = judged.costs - least
        through = judged.grazes.max() >= _THROUGH_COST
        if not len(judged.meeting) and trial >= budget + (patience if through else 0):
            break
        if trial >= budget:
            excess = np.where(judged.grazes.max(axis=1) >= _THROUGH_COST, excess, 0)
        urgency = np.where(excess > _WORTH_A_TRY, excess / (1 + tries), 0)
        if urgency.max() <= 0:
            break
        row = int(urgency.argmax())
        tries[row] += 1
        if (moved := next(moves.setdefault(row, _moves(task, assignment, judged, row)), None)) is None:
            tries[row] = np.inf
            continue
        tried = uncross(task, moved.track, moved.port, moved.aim, rounds=3)
        if tried is not None and (new := costs_of(task, tried)).total < judged.total - 1:
            tries[np.abs(new.costs - judged.costs) > _WORTH_A_TRY] = 0
            assignment, judged, moves = tried, new, {}
    return assignment, judged


def _moves(task: PortProblem, assignment: Assignment, judged: LeaderCosts, row: int) -> Iterator[Assignment]:
    """Rough assignments in which this leader might fare better, the most promising first."""
    ports, here = task.ports, int(assignment.track[row])
    costs, paths = task.prospects(assignment, row, crossing=_SWAP_COST)
    near = clearances(paths, np.delete(task.points, row, axis=0)).min(axis=1, initial=np.inf)
    costs += _THROUGH_COST * (near < _THROUGH * task.marker + 1)
    grazing = judged.grazes[row].max() > _NEAR_COST / 2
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
