"""Rounding a mix of paths to one path with given counts.

Where two paths differ, they do so in stretches that do not touch, and either version of a stretch fits. The paths of
an optimal mix all have the best priced weight, so every blend has it too, and one with the right counts is optimal.
"""

from solvers.arrays import Ints, Table
from solvers.jit import kernel, step
from solvers.kernels.records import Indices, Network

_ROUNDS = 24


@kernel
def blend(
    network: Network, paths: Table[Indices], lengths: Ints, mix: Ints, over: int, missing: Ints, rows: Table[Indices]
) -> int:
    """Take stretches from the paths `mix` while that brings the counts no farther from the wanted ones.

    `missing` starts as the wanted counts. `over` is 1 if having too many is a fault, and else 0. The blend is left in
    the first of the two `rows`, from right to left like the paths, and its length is returned.
    """
    tail, head, color = network.tail, network.head, network.color
    ours, blended = rows[0], rows[1]
    length = fault = coin = 0
    for wanted in missing:
        fault += wanted * wanted
    for turn in range(_ROUNDS * len(mix) if len(mix) > 1 else len(mix)):
        path = mix[turn % len(mix)]
        theirs, their_length = paths[path], lengths[path]
        mine = other = size = 0
        while mine < length or other < their_length:
            first_mine, first_other, change, leftmost = mine, other, 0, network.nodes
            while True:
                my_head = head[ours[mine]] if mine < length else 0
                their_head = head[theirs[other]] if other < their_length else 0
                if leftmost < network.nodes and my_head <= leftmost and their_head <= leftmost:
                    break
                is_mine = my_head >= their_head
                arc = ours[mine] if is_mine else theirs[other]
                change += _shift(missing, color[arc], 2 * is_mine - 1, over)
                leftmost = tail[arc] if tail[arc] < leftmost else leftmost
                mine, other = mine + is_mine, other + 1 - is_mine

            # Changes that neither help nor harm are made at random, since a chain of them can help.
            coin = coin * 6364136223846793005 + 1442695040888963407
            if turn == 0 or (fault > 0 and change < (coin < 0)):
                fault += change
                for position in range(first_other, other):
                    blended[size] = theirs[position]
                    size += 1
                continue
            for position in range(first_other, other):
                missing[color[theirs[position]]] += 1
            for position in range(first_mine, mine):
                missing[color[ours[position]]] -= 1
                blended[size] = ours[position]
                size += 1
        length = size
        for position in range(length):
            ours[position] = blended[position]
        if fault == 0:
            break
    return length


@step
def _shift(missing: Ints, color: int, amount: int, over: int) -> int:
    """Add to what a color misses, and return how the sum of the squared faults changes."""
    before = missing[color]
    after = missing[color] = before + amount
    return int(after * after * (over | (after > 0)) - before * before * (over | (before > 0)))
