"""Splitting a problem in two so that neither half allows the relaxation's mix of paths."""

import numpy as np

from solvers.arrays import Flags, Floats
from solvers.exact.quota import split
from solvers.kernels.records import Network, Quota

_FRACTIONAL = 1e-6
_LIKELY = 0.3  # Taking a color settles more than refusing it, so it is tried first even below one half.


def split_counts(network: Network, quota: Quota, flow: Floats) -> list[Quota]:
    """Two quotas, the likelier first, if the mix leaves a color in the middle of a tier; otherwise none."""
    if quota.at_most or not quota.width.any():
        return []
    extra = np.bincount(network.color, flow, len(quota.lower) + 1)[:-1] - quota.lower
    below = quota.width.cumsum(axis=1) - quota.width
    filled = (extra[:, None] - below) / np.maximum(quota.width, 1)
    doubt = np.where(quota.width > 0, np.minimum(filled, 1 - filled), 0)
    color, tier = divmod(int(doubt.argmax()), doubt.shape[1])
    if doubt[color, tier] < _FRACTIONAL:
        return []
    stopping, going = split(quota, color, tier)
    return [going, stopping] if filled[color, tier] > 0.5 else [stopping, going]


def split_arcs(network: Network, flow: Floats, colors: int) -> list[Flags]:
    """Two sets of arcs to keep, the likelier first; none if there is only one path.

    Every path crosses the step from one node to the next exactly once: with a given color, or without.
    """
    used = np.flatnonzero(flow)
    tail, head, color = network.tail[used], network.head[used], network.color[used]
    steps = np.unique(np.concatenate([tail, head, [0]]))
    change = np.zeros((len(steps), colors))
    np.add.at(change, (np.searchsorted(steps, tail), color), flow[used])
    ended = np.zeros((len(steps), colors))
    np.add.at(ended, (np.searchsorted(steps, head), color), flow[used])
    cover = (change - ended).cumsum(axis=0)
    doubt = np.minimum(cover, 1 - cover)
    if doubt.max() > _FRACTIONAL:
        length = np.diff(steps, append=steps[-1])
        score = doubt * (1 + 1e-3 * length[:, None] / network.nodes)
        # Where a color's cover peaks, the split separates the most paths.
        padded = np.pad(cover, ((1, 1), (0, 0)))
        score *= 0.01 + ((cover >= padded[:-2] - 1e-9) & (cover >= padded[2:] - 1e-9))
        row, chosen = divmod(int(score.argmax()), colors)
        point = steps[row] + (length[row] - 1) // 2
        crossing = (network.tail <= point) & (point < network.head)
        inside = network.color == chosen
        halves = [~crossing | inside, ~(crossing & inside)]
        return halves if cover[row, chosen] >= _LIKELY else halves[::-1]

    # The colors agree everywhere, so split on one arc of a node with several ways in.
    rivals = np.flatnonzero(network.head[1:] == network.head[:-1])
    if not rivals.size:
        return []
    fractional = np.minimum(flow, 1 - flow)
    arc = fractional.argmax() if fractional.max() > _FRACTIONAL else rivals[0]
    point = network.head[arc] - 1
    alone = np.arange(len(flow)) == arc
    return [alone | (network.tail > point) | (network.head <= point), ~alone]
