"""Combing a lineup: a short local search for leaders that are short, square, and clear of other markers."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from labeling.model.view import Floats
from labeling.placement.routed.crowd import BARRED, Crowd, Lineup, leader_costs
from labeling.placement.routed.leaders import clearances, meetings
from labeling.placement.routed.lining_up import untangle
from labeling.placement.setup import Indices

_THROUGH, _NEAR = 2.3, 5.0  # pixels from a leader to another marker
_THROUGH_COST, _NEAR_COST = 700, 110
_SLANTED_COST, _SWAP_COST = 12, 60
_MOVING_COST, _UNNOTICED = 5, 15  # for each pixel that a label has moved since the last view, past the first few
_WORTH_A_TRY = 70  # A leader that costs so much more than at its best post is worked on.
_TRIALS = 24  # for a crowd of 40; a trial takes longer in a larger one


class Verdict(NamedTuple):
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


def judge(crowd: Crowd, lineup: Lineup) -> Verdict:
    points, paths = crowd.points, crowd.form.paths(crowd.points, lineup.point).round(2)
    drift = crowd.drift(points, lineup.point, lineup.track)
    costs = leader_costs(crowd.form.lengths(points, lineup.point), drift) + _SLANTED_COST * (drift > 1)
    costs += _MOVING_COST * np.fmax(np.hypot(*(lineup.point - crowd.former).T) - _UNNOTICED, 0)

    markers = np.concatenate([points, crowd.markers])
    distances = clearances(paths, markers)
    apart = np.hypot(points[:, 0, None] - markers[:, 0], points[:, 1, None] - markers[:, 1])
    # Where two markers touch, no leader can keep its distance from the other.
    fair = distances * np.maximum(7 / np.maximum(apart, 1e-9), 1)
    grazes = np.where(
        fair < _THROUGH, _THROUGH_COST, _NEAR_COST * np.maximum(1 - (fair - _THROUGH) / (_NEAR - _THROUGH), 0)
    )
    grazes = np.where(apart > 0, grazes, 0)
    others = np.concatenate([paths, crowd.walls.round(2)]) if len(crowd.walls) else paths
    grazes += BARRED * 10 * meetings(paths, others)
    return Verdict(costs + grazes.sum(axis=1), grazes)


def comb(crowd: Crowd, lineup: Lineup, *, hurried: bool) -> tuple[Lineup, Verdict]:
    """Work on the worst leader first. The number of trials is fixed, so the same input gives the same map.

    It is `hurried` while a user waits for the answer to a gesture.
    """
    if not len(crowd.points):
        return lineup, Verdict(np.empty(0), np.empty((0, 0)))
    verdict = judge(crowd, lineup)
    least = crowd.post_costs.min(axis=1)
    moves: dict[int, Iterator[Lineup]] = {}
    tries, budget = np.zeros(len(least)), max(_TRIALS * 40 // max(len(least), 40), 8)
    patience = 2 * budget
    if hurried:
        budget //= 3
    newcomers = int(np.isnan(crowd.former[:, 0]).sum())
    if newcomers < 0.2 * len(least):  # The last view's combing carries over.
        budget = min(budget, 2 + newcomers)
    for trial in range(2 * patience):
        excess = verdict.costs - least
        through = verdict.grazes.max() >= _THROUGH_COST
        if not len(verdict.meeting) and trial >= budget + (patience if through else 0):
            break
        if trial >= budget:
            excess = np.where(verdict.grazes.max(axis=1) >= _THROUGH_COST, excess, 0)
        urgency = np.where(excess > _WORTH_A_TRY, excess / (1 + tries), 0)
        if urgency.max() <= 0:
            break
        row = int(urgency.argmax())
        tries[row] += 1
        if (moved := next(moves.setdefault(row, _moves(crowd, lineup, verdict, row)), None)) is None:
            tries[row] = np.inf
            continue
        tried = untangle(crowd, moved.track, moved.port, moved.aim, rounds=3)
        if tried is not None and (new := judge(crowd, tried)).total < verdict.total - 1:
            tries[np.abs(new.costs - verdict.costs) > _WORTH_A_TRY] = 0
            lineup, verdict, moves = tried, new, {}
    return lineup, verdict


def _moves(crowd: Crowd, lineup: Lineup, verdict: Verdict, row: int) -> Iterator[Lineup]:
    """Rough lineups in which this leader might fare better, the most promising first."""

    def sent(who: int, track: int, port: float, aim: float) -> Lineup:
        moved = lineup._replace(track=lineup.track.copy(), port=lineup.port.copy(), aim=lineup.aim.copy())
        moved.track[who], moved.port[who], moved.aim[who] = track, port, aim
        return moved

    posts, here = crowd.posts, int(lineup.track[row])
    costs, paths = crowd.prospects(lineup, row, crossing=_SWAP_COST)
    near = clearances(paths, np.delete(crowd.points, row, axis=0)).min(axis=1, initial=np.inf)
    costs += _THROUGH_COST * (near < _THROUGH + 1)
    grazing = verdict.grazes[row].max() > _NEAR_COST / 2
    costs[(posts.track == here) & ((np.abs(posts.port - lineup.port[row]) < 6) | (not grazing))] = np.inf
    victim = int(verdict.grazes[row].argmax())
    for rank in range(8 if grazing else 2):
        post = int(costs.argmin())
        if costs[post] >= BARRED:
            break
        track, port = int(posts.track[post]), float(posts.port[post])
        yield sent(row, track, port, port - crowd.feet[row, track] if grazing else 0)
        costs[(posts.track == track) & ((np.abs(posts.port - port) < 25) | (not grazing))] = np.inf
        if rank == 0 and grazing and victim < len(crowd.points):
            swapped = sent(row, int(lineup.track[victim]), lineup.port[victim], 0)
            swapped.track[victim], swapped.port[victim], swapped.aim[victim] = here, lineup.port[row], 0
            yield swapped
