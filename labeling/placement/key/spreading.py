"""A first spreading of the badges of a crowd, by letting them push each other. Lengths are in badge sizes.

A badge is drawn toward its place, and pushed off other badges, places and leaders. That opens lanes between the inner
badges for the leaders of the outer ones, which placing them one by one would wall in.
"""

from typing import NamedTuple

import numpy as np

from labeling.placement.contact import Points, extents, find_meeting_pairs
from solvers.assignment import assign_columns


class _Tuning(NamedTuple):
    """How badges push each other apart. Lengths are in badge sizes, from a badge's middle."""

    steps: int = 9
    """For each badge, up to `most_steps` in all."""
    most_steps: int = 800
    reassign_every: int = 6
    """The steps between two assignments of badges to places."""
    from_badge: float = 1.1
    from_place: float = 0.95
    from_leader: float = 0.72
    pull: float = 0.12
    """The force toward the place. All forces must be weak, or the badges never come to rest."""
    off_leader: float = 0.3
    out_of_crowd: float = 0.5
    stride: float = 0.7
    """The longest move of the first step."""
    lattice: float = 1.3
    """The distance between two cells, which lets the leaders show."""


_TUNING = _Tuning()


def spread(points: Points, standing: Points, corner: complex) -> Points:
    """Return rough middles for the badges of these points, which keep off those `standing` and between ±`corner`."""
    count = len(points)
    apart = points[:, None] - points
    # Places at one point leave it in all directions, by the golden angle.
    outward = (apart * np.exp(-np.abs(apart) / 2.5)).sum(axis=1) + 0.05 * np.exp(2.4j * np.arange(count))
    middles = points + _normalize(outward) * np.sqrt(np.exp(-np.abs(apart) / 2.5).sum(axis=1))
    steps = min(_TUNING.steps * count, _TUNING.most_steps)
    for step in range(steps):
        if step % _TUNING.reassign_every == 0:
            middles = _reassign(points, middles)
        leaders, badges = middles - points, np.concatenate([middles, standing])
        push = -_TUNING.pull * (1 - step / steps) * _normalize(leaders)
        push += _compute_repulsion(middles[:, None] - badges, _TUNING.from_badge) / 2
        push += _compute_repulsion(middles[:, None] - points, _TUNING.from_place) / 2
        # Each badge as seen along each leader: the real part runs from 0 at the place to 1 at its badge.
        seen = (badges - points[:, None]) * (leaders.conj() / np.maximum(np.abs(leaders) ** 2, 1e-9))[:, None]
        aside = seen.imag * np.abs(leaders)[:, None]
        rows, columns = np.nonzero((seen.real > 0) & (seen.real < 0.999) & (np.abs(aside) < _TUNING.from_leader))
        intrusion = np.copysign(_TUNING.from_leader - np.abs(aside[rows, columns]), aside[rows, columns])
        shove = _TUNING.off_leader * intrusion * 1j * _normalize(leaders[rows])
        np.add.at(push, rows, -shove)
        np.add.at(push, columns[columns < count], shove[columns < count])
        # Where the lanes leave no room, the badge moves out to where there is more.
        push += _TUNING.out_of_crowd * np.bincount(columns, np.abs(shove), len(badges))[:count] * _normalize(leaders)
        middles = middles + push / np.maximum(np.abs(push) / (_TUNING.stride * (1.05 - step / steps)), 1)
        middles = middles.real.clip(-corner.real, corner.real) + 1j * middles.imag.clip(-corner.imag, corner.imag)
    return np.asarray(middles, dtype=np.complex128)


def spread_on_lattice(points: Points, standing: Points, corner: complex) -> Points:
    """Do as `spread` does, for hundreds of points: each takes the nearest free cell, and then all trade to uncross
    leaders.

    The points that find no cell get NaN.
    """
    across, down = (np.arange(-reach, reach, _TUNING.lattice) for reach in (corner.real, corner.imag))
    cells = (across + 1j * down[:, None]).ravel()
    cells = np.delete(cells, find_meeting_pairs(extents(cells, 0.52 + 0.52j), extents(standing, 0.52 + 0.52j))[0])
    middles, count = np.full(len(points), np.nan, np.complex128), min(len(points), len(cells))
    x, y = cells.real.astype(np.float32), cells.imag.astype(np.float32)
    for row, point in enumerate(points[:count].tolist()):
        nearest = ((x - point.real) ** 2 + (y - point.imag) ** 2).argmin()
        middles[row], x[nearest] = cells[nearest], np.inf
    if count:
        middles[:count] = _reassign(points[:count], middles[:count])
    return middles


def _normalize(vectors: Points) -> Points:
    units: Points = vectors / np.maximum(np.abs(vectors), 1e-9)
    return units


def _compute_repulsion(apart: Points, reach: float) -> Points:
    """Return for each row the push that would clear squares of that reach around all columns."""
    short = reach - np.maximum(np.abs(apart.real), np.abs(apart.imag))
    rows, columns = np.nonzero(short > 0)
    push = np.zeros(len(apart), dtype=np.complex128)
    np.add.at(push, rows, short[rows, columns] * _normalize(apart[rows, columns]))
    return push


def _reassign(points: Points, middles: Points) -> Points:
    """Return the assignment of least total length, in which no leaders cross."""
    reassigned: Points = middles[assign_columns(np.abs(points[:, None] - middles))]
    return reassigned
