"""Quotas: which counts a set must have. Counts here are those of a line, whose last color is the pinned one."""

import numpy as np

from solvers.arrays import Flags, Ints
from solvers.kernels.records import Quota


def require_exactly(counts: Ints) -> Quota:
    """Return the quota that only these counts meet."""
    return Quota(counts, np.zeros((len(counts), 0), np.int64), np.zeros(0, np.int64), at_most=False)


def require_in_any_order(profile: Ints, held: Ints, most: Ints, pins: int) -> Quota | None:
    """Return the quota that the real colors' counts meet if, each from `held` to `most`, they sort into `profile`.

    Each tier is the step between two distinct values of the profile. Returns None if that is plainly
    impossible.
    """
    values = np.unique(profile)
    reaching = len(profile) - np.searchsorted(profile, values)
    must = held[:, None] > np.concatenate([[-1], values[:-1]])
    may = most[:, None] >= values
    if held.max() > values[-1]:
        return None
    while True:
        forced, allowed = must.sum(axis=0), may.sum(axis=0)
        if (forced > reaching).any() or (allowed < reaching).any() or (must & ~may).any():
            return None
        undecided = may & ~must
        all_go, none_go = undecided & (allowed == reaching), undecided & (forced == reaching)
        if not (all_go | none_go).any():
            break
        must |= np.logical_or.accumulate(all_go[:, ::-1], axis=1)[:, ::-1]
        may &= ~np.logical_or.accumulate(none_go, axis=1)
    steps = np.diff(values, prepend=0)
    is_open = forced < reaching
    width = np.zeros((len(held) + 1, is_open.sum()), np.int64)
    width[:-1] = (undecided * steps)[:, is_open]
    lower = np.append(must @ steps - held, pins)
    return Quota(lower, width, ((reaching - forced) * steps)[is_open], at_most=False)


def reaches(quota: Quota, counts: Ints) -> Flags:
    """Tell, for each row of counts, whether leaving some out can make it meet the quota."""
    if not quota.width.size:
        return np.asarray((counts >= quota.lower).all(axis=1))
    extra = counts - quota.lower
    filled = np.minimum(extra[:, :, None], quota.width.cumsum(axis=1)).sum(axis=1)
    return np.asarray((extra >= 0).all(axis=1) & (quota.at_most | (filled >= quota.demand.cumsum()).all(axis=1)))


def admits(quota: Quota, counts: Ints) -> Flags:
    """Tell, for each row of counts, whether it meets the quota, or has the same sum and is more even."""
    if not quota.width.size:
        return np.asarray((counts == quota.lower).all(axis=1))
    extra = counts - quota.lower
    within = (extra <= quota.width.sum(axis=1)).all(axis=1) & (extra.sum(axis=1) <= quota.demand.sum())
    return np.asarray(within & reaches(quota, counts))


def split(quota: Quota, color: int, tier: int) -> tuple[Quota, Quota]:
    """Return the quota if `color` stops before `tier`, and the quota if it completes that tier."""
    stopping, going = quota.width.copy(), quota.width.copy()
    stopping[color, tier:] = 0
    going[color, : tier + 1] = 0
    settled = quota.width - going
    return (
        quota._replace(width=stopping),
        Quota(quota.lower + settled.sum(axis=1), going, quota.demand - settled[color], quota.at_most),
    )
