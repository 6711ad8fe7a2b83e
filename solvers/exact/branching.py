"""Splitting a problem in two so that neither half allows the relaxation's mix of paths. O(n + k · nodes)."""

import numpy as np

from solvers.arrays import Flags, Floats
from solvers.exact.quota import split
from solvers.exact.tuning import ENGINE
from solvers.kernels.records import Network, Quota

_FRACTIONAL = 1e-6


def split_counts(quota: Quota, counts: Floats) -> list[Quota]:
    """Return two quotas, the likelier first, if the mix leaves a color in the middle of a tier; otherwise none."""
    if quota.at_most or not quota.width.any():
        return []
    below = quota.width.cumsum(axis=1) - quota.width
    filled = ((counts - quota.lower)[:, None] - below) / np.maximum(quota.width, 1)
    doubt = np.where(quota.width > 0, np.minimum(filled, 1 - filled), 0)
    color, tier = divmod(int(doubt.argmax()), doubt.shape[1])
    if doubt[color, tier] < _FRACTIONAL:
        return []
    stopping, going = split(quota, color, tier)
    return [going, stopping] if filled[color, tier] > 0.5 else [stopping, going]


def split_arcs(network: Network, flow: Floats, colors: int) -> list[Flags]:
    """Return two sets of arcs to keep, the likelier first; none if there is only one path.

    Every path crosses the step from one node to the next exactly once: with a given color, or without.
    """
    used = np.flatnonzero(flow)
    tail, head, color = network.tail[used], network.head[used], network.color[used]
    stops = np.unique(np.concatenate([tail, head, [0]]))
    change = np.zeros((len(stops), colors))
    np.add.at(change, (np.searchsorted(stops, tail), color), flow[used])
    np.add.at(change, (np.searchsorted(stops, head), color), -flow[used])
    cover = change.cumsum(axis=0)
    doubt = np.minimum(cover, 1 - cover)
    if doubt.max() <= _FRACTIONAL:
        return _split_on_one_arc(network, flow)

    # Away from a peak of its cover, a color can just slide aside, and the bound stays where it was.
    around = np.pad(cover, ((1, 1), (0, 0)))
    is_peak = cover >= np.maximum(around[:-2], around[2:]) - _FRACTIONAL
    length = np.diff(stops, append=stops[-1])
    score = doubt * (0.01 + is_peak) * (1 + 1e-3 * length[:, None] / network.nodes)
    row, chosen = divmod(int(score.argmax()), colors)
    point = stops[row] + (length[row] - 1) // 2
    crossing = (network.tail <= point) & (point < network.head)
    inside = network.color == chosen
    halves = [~crossing | inside, ~(crossing & inside)]
    return halves if cover[row, chosen] >= ENGINE.likely_cover else halves[::-1]


def _split_on_one_arc(network: Network, flow: Floats) -> list[Flags]:
    rivals = np.flatnonzero(network.head[1:] == network.head[:-1])
    if not rivals.size:
        return []
    doubt = np.minimum(flow, 1 - flow)
    arc = doubt.argmax() if doubt.max() > _FRACTIONAL else rivals[0]
    point = network.head[arc] - 1
    alone = np.arange(len(flow)) == arc
    return [alone | (network.tail > point) | (network.head <= point), ~alone]
