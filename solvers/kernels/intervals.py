"""Single passes over intervals whose ends are nodes. Two are disjoint if one's head is at most the other's tail."""

import numpy as np

from solvers.arrays import Flags, Floats, Ints
from solvers.jit import kernel, step


@kernel
def keep_undominated(
    tail: Ints, head: Ints, color: Ints, weight: Floats, heaviest: Floats, owner: Ints, order: Ints
) -> int:
    """Move to the front of `order` the intervals that contain no other of their color and at least their weight.

    They come sorted by color, head and falling tail, so whatever one contains comes before it. A Fenwick tree
    gives the heaviest so far from each tail on; its entries count only for the color `owner - 1`, which starts as
    none. Returns how many are kept.
    """
    first = kept = 0
    while first < len(order):
        best = order[first]
        own, start, end = color[best] + 1, tail[best], head[best]
        first += 1
        while first < len(order) and (tail[order[first]] == start) & (head[order[first]] == end):
            if color[order[first]] + 1 != own:
                break
            best = order[first] if weight[order[first]] > weight[best] else best
            first += 1

        entry, own_weight = start + 1, weight[best]
        while entry < len(owner) and not (owner[entry] == own) & (heaviest[entry] >= own_weight):
            entry += entry & -entry
        if entry < len(owner):
            continue
        order[kept] = best
        kept += 1
        entry = start + 1
        while entry:
            heaviest[entry] = heaviest[entry] if (owner[entry] == own) & (heaviest[entry] > own_weight) else own_weight
            owner[entry] = own
            entry -= entry & -entry
    return kept


@kernel
def rank_from_the_top(weight: Floats, by_weight: Ints, rank: Ints) -> None:
    """Give each interval the number of distinct weights above its own."""
    above, last = -1, np.inf
    for position in range(len(rank) - 1, -1, -1):
        index = by_weight[position]
        above += weight[index] < last
        rank[index], last = above, weight[index]


@kernel
def count_alone(tail: Ints, head: Ints, color: Ints, reached: Ints, most: Ints) -> None:
    """Count how many of each color fit if no other color is there. The intervals are sorted by head."""
    for index in range(len(tail)):
        if tail[index] >= reached[color[index]]:
            reached[color[index]] = head[index]
            most[color[index]] += 1


@kernel
def take_first_fits(start: Floats, end: Floats, color: Ints, missing: Ints, chosen: Ints) -> int:
    """Take each interval that fits and whose color is still missing, until `chosen` is full. Returns how many.

    `chosen` is kept in order along the line.
    """
    count = 0
    for index in range(len(start)):
        if count == len(chosen):
            break
        if missing[color[index]] == 0:
            continue
        low, high = 0, count
        while low < high:
            middle = (low + high) >> 1
            low, high = (middle + 1, high) if end[chosen[middle]] < start[index] else (low, middle)
        if low == count or end[index] < start[chosen[low]]:
            for position in range(count, low, -1):
                chosen[position] = chosen[position - 1]
            chosen[low] = index
            missing[color[index]] -= 1
            count += 1
    return count


@kernel
def take_turns(
    tail: Ints,
    head: Ints,
    queue: Ints,
    queue_end: Ints,
    first_turn: Ints,
    last_turn: Ints,
    players: Ints,
    room: int,
    heads_so_far: Ints,
    taken: Flags,
) -> None:
    """In each round, let each color add the next interval in its queue that fits, up to `room` in all.

    Color c's queue is `queue[c]:queue_end[c]`, and it plays the rounds `first_turn[c]:last_turn[c]`, in the
    order of `players`. `heads_so_far` is a Fenwick tree of the farthest head among the taken, by tail.
    """
    for index in range(len(taken)):
        if taken[index]:
            _occupy(heads_so_far, tail[index], head[index])
    playing, turn = len(players), 0
    while playing:
        still_playing = 0
        for position in range(playing):
            color = players[position]
            if turn >= first_turn[color]:
                index = queue[color]
                while index < queue_end[color] and _find_farthest_head(heads_so_far, head[index]) > tail[index]:
                    index += 1
                queue[color] = index
                if index == queue_end[color] or turn >= last_turn[color] or room == 0:
                    continue
                taken[index] = True
                _occupy(heads_so_far, tail[index], head[index])
                room -= 1
            players[still_playing] = color
            still_playing += 1
        playing = still_playing
        turn += 1


@step
def _occupy(heads_so_far: Ints, tail: int, head: int) -> None:
    """Enter a taken interval into the Fenwick tree."""
    entry = tail + 1
    while entry < len(heads_so_far):
        heads_so_far[entry] = head if head > heads_so_far[entry] else heads_so_far[entry]
        entry += entry & -entry


@step
def _find_farthest_head(heads_so_far: Ints, before: int) -> int:
    """Return the farthest head among the taken intervals whose tail is below `before`."""
    farthest, entry = np.int64(0), before
    while entry:
        farthest = heads_so_far[entry] if heads_so_far[entry] > farthest else farthest
        entry -= entry & -entry
    return int(farthest)
