"""Single passes over intervals whose ends are nodes. Two are disjoint if one's head is at most the other's tail."""

import numpy as np

from solvers.arrays import Flags, Floats, Ints
from solvers.kernels.jit import kernel, step


@kernel
def mark_undominated(
    tail: Ints, head: Ints, color: Ints, weight: Floats, heaviest: Floats, owner: Ints, keep: Flags
) -> None:
    """Keep the intervals that contain no other of their color and at least their weight.

    They come sorted by color, head and falling tail, so whatever one contains comes before it. A Fenwick
    tree gives the heaviest so far from each tail on; its entries count only for the color in `owner`.
    """
    first = 0
    while first < len(tail):
        best, stop = first, first + 1
        while stop < len(tail) and (color[stop], head[stop], tail[stop]) == (color[best], head[best], tail[best]):
            best = stop if weight[stop] > weight[best] else best
            stop += 1
        first = stop

        entry = tail[best] + 1
        while entry < len(owner) and not (owner[entry] == color[best] and heaviest[entry] >= weight[best]):
            entry += entry & -entry
        if entry < len(owner):
            continue
        keep[best] = True
        entry = tail[best] + 1
        while entry:
            if owner[entry] != color[best] or heaviest[entry] < weight[best]:
                owner[entry], heaviest[entry] = color[best], weight[best]
            entry -= entry & -entry


@kernel
def count_alone(tail: Ints, head: Ints, color: Ints, reached: Ints, most: Ints) -> None:
    """Count how many of each color fit if no other color is there. The intervals are sorted by head."""
    for index in range(len(tail)):
        if tail[index] >= reached[color[index]]:
            reached[color[index]] = head[index]
            most[color[index]] += 1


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
    reach: Ints,
    taken: Flags,
) -> None:
    """In each round, let each color add the next interval in its queue that fits, up to `room` in all.

    Color c's queue is `queue[c]:queue_end[c]`, and it plays the rounds `first_turn[c]:last_turn[c]`, in the
    order of `players`. `reach` is a Fenwick tree of the farthest head among the taken, by tail.
    """
    for index in range(len(taken)):
        if taken[index]:
            _occupy(reach, tail[index], head[index])
    playing, turn = len(players), 0
    while playing:
        still_playing = 0
        for seat in range(playing):
            color = players[seat]
            if turn >= first_turn[color]:
                index = queue[color]
                while index < queue_end[color] and _farthest_head(reach, head[index]) > tail[index]:
                    index += 1
                queue[color] = index
                if index == queue_end[color] or turn >= last_turn[color] or room == 0:
                    continue
                taken[index] = True
                _occupy(reach, tail[index], head[index])
                room -= 1
            players[still_playing] = color
            still_playing += 1
        playing = still_playing
        turn += 1


@step
def _occupy(reach: Ints, tail: int, head: int) -> None:
    entry = tail + 1
    while entry < len(reach):
        reach[entry] = head if head > reach[entry] else reach[entry]
        entry += entry & -entry


@step
def _farthest_head(reach: Ints, before: int) -> int:
    """Among the taken intervals whose tail is below `before`."""
    farthest, entry = np.int64(0), before
    while entry:
        farthest = reach[entry] if reach[entry] > farthest else farthest
        entry -= entry & -entry
    return int(farthest)
