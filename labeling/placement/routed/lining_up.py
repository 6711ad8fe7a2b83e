"""Giving every label of a crowd a spot, with no two leaders crossing.

1. Share the labels out among the tracks at the least total cost: a transport problem.
2. Spread them along each track. A track that overflows hands a label to one with room.
3. Where leaders cross, swap their ports, and go back to 2, since labels differ in size.
"""

from dataclasses import replace

import lap
import numpy as np
from numpy.typing import NDArray

from labeling.model.view import Floats
from labeling.placement.routed.crowd import BARRED, Crowd, Lineup, posts_on
from labeling.placement.routed.leaders import crossings
from labeling.placement.setup import Indices

_SLACKS = (1.3, 1.12, 1.6, 1.0)  # a label's share of its track in the transport, in the order tried
_PARTS = 3  # a label is sent in so many parts, since the top and bottom hold few whole ones
_MOST_PARTS = 240
_ROUNDS = 12


def line_up(crowd: Crowd) -> Lineup | None:
    """None if no way was found, which nearly always means that the labels do not fit."""
    if not len(crowd.points):
        return Lineup(np.empty(0, np.intp), np.empty(0), np.empty(0), np.empty((0, 2)), np.empty(0))
    if not crowd.tracks or ((crowd.lengths + crowd.spacing) / crowd.capacity.sum()).min(axis=1).sum() > 1:
        return None
    for slack in _SLACKS:
        shared, tight = _share_out(crowd, slack)
        if (lineup := untangle(crowd, *shared, np.zeros(len(crowd.points)), shortest=2)) is not None:
            return lineup
        if tight:
            break
    # Labels of one size can swap ports freely, so this succeeds whenever that many of the largest fit.
    alike = replace(crowd, sizes=np.broadcast_to(crowd.sizes.max(axis=0), crowd.sizes.shape))
    roomy = untangle(alike, *_share_out(alike, 1.0)[0], np.zeros(len(crowd.points)), shortest=_ROUNDS)
    return roomy and _around_ports(crowd, roomy)


def untangle(
    crowd: Crowd, track: Indices, port: Floats, aim: Floats, *, shortest: int = 0, rounds: int = _ROUNDS
) -> Lineup | None:
    """From each label's track and rough port. The first `shortest` rounds reassign all ports, crossed or not."""
    track, port, aim = track.copy(), port.copy(), aim.copy()
    tried = np.zeros((len(track), len(crowd.posts.port) if len(crowd.walls) else 0))
    for number in range(rounds):
        lineup = _spread_all(crowd, track, port, aim)
        if lineup is None:
            return None
        paths = crowd.form.paths(crowd.points, lineup.point, apart=False)
        crossed = crossings(paths, paths)
        walled = len(crowd.walls) and crossings(paths, crowd.walls).any()
        if not crossed.any() and not walled and number >= min(shortest, 1):
            return lineup
        taken = _reassigned(crowd, lineup, everyone=number < shortest)
        track, port = lineup.track[taken], lineup.port[taken]
        aim = np.where(taken == np.arange(len(taken)), aim, 0)
        if len(crowd.walls):
            _step_aside(crowd, lineup._replace(track=track, port=port, point=lineup.point[taken], aim=aim), tried)
    return None


def _step_aside(crowd: Crowd, lineup: Lineup, tried: Floats) -> None:
    """Swaps cannot part a leader from a wall, or two that would cross one if they swapped. Send them elsewhere.

    Changes the lineup in place. `tried` makes the posts dearer that a label has already been sent to.
    """
    posts, done = crowd.posts, np.zeros(len(lineup.track), dtype=bool)
    while True:
        paths = crowd.form.paths(crowd.points, lineup.point, apart=False)
        faults = crossings(paths, paths).sum(axis=1) + len(paths) * crossings(paths, crowd.walls).any(axis=1)
        if not faults[~done].any():
            return
        row = int(np.where(done, 0, faults).argmax())
        post = int((crowd.prospects(lineup, row, crossing=600)[0] + tried[row]).argmin())
        track, port, done[row] = posts.track[post], posts.port[post], True
        tried[row, (posts.track == track) & (np.abs(posts.port - port) < 15)] += 200
        lineup.track[row], lineup.port[row], lineup.point[row] = track, port, posts.point[post]
        lineup.aim[row] = port - crowd.feet[row, track]


def _share_out(crowd: Crowd, slack: float) -> tuple[tuple[Indices, Floats], bool]:
    """Each label's track and rough port, and whether the frame was too full for that much slack."""
    count = len(crowd.points)
    parts = max(min(_PARTS, _MOST_PARTS // count), 1)
    holds = parts * np.maximum(crowd.capacity, 0) / (crowd.lengths.mean(axis=0) + crowd.spacing)
    needed = parts * count / holds.sum()
    counts = np.ceil(holds * max(1 / slack, needed) + 1e-9).astype(int)
    posts = posts_on(crowd.tracks, counts.tolist())
    sent = lap.lapjv(np.repeat(crowd.costs(posts), parts, axis=0), extend_cost=True)[1].reshape(count, parts)
    middle = np.sort(sent, axis=1)[:, parts // 2]
    return (posts.track[middle], posts.port[middle]), bool(needed > 1 / _SLACKS[1])


def _spread_all(crowd: Crowd, track: Indices, port: Floats, aim: Floats) -> Lineup | None:
    """Changes its arguments where a label is handed to another track."""
    start, final, point = np.empty(len(track)), np.empty(len(track)), np.empty((len(track), 2))
    waiting, refused = set(range(len(crowd.tracks))), np.zeros(crowd.lengths.shape, dtype=bool)
    while waiting:
        number = waiting.pop()
        rows = np.flatnonzero(track == number)
        if not len(rows):
            continue
        rows = rows[np.argsort(port[rows], kind="stable")]
        if (lined := crowd.lined(number, rows, aim[rows])) is not None:
            start[rows], final[rows], point[rows] = lined
            continue
        if (move := _cheapest_move(crowd, track, port, rows, refused)) is None:
            return None
        row, post = move
        refused[row, number] = True
        track[row], port[row], aim[row] = crowd.posts.track[post], crowd.posts.port[post], 0
        waiting |= {number, int(track[row])}
    return Lineup(track, start, final, point.round(2), aim)


def _cheapest_move(
    crowd: Crowd, track: Indices, port: Floats, rows: Indices, refused: NDArray[np.bool_]
) -> tuple[int, int] | None:
    """Which of these labels should leave its track, and for which post."""
    number, posts = track[rows[0]], crowd.posts
    rooms = crowd.lengths + crowd.spacing
    used = np.bincount(track, rooms[np.arange(len(track)), track], len(crowd.tracks))
    welcome = (rooms[rows] <= crowd.capacity - used) & ~refused[rows]
    welcome[:, number] = False
    staying = crowd.form.lengths(crowd.points[rows], crowd.tracks[number].points(port[rows]))
    extra = np.where(welcome[:, posts.track], crowd.post_costs[rows] - staying[:, None], np.inf)
    row, post = np.unravel_index(extra.argmin(), extra.shape)
    return (int(rows[row]), int(post)) if extra[row, post] < BARRED / 2 else None


def _reassigned(crowd: Crowd, lineup: Lineup, *, everyone: bool) -> Indices:
    """Whose port each label takes, so that no two leaders cross."""
    lengths = crowd.form.lengths(crowd.points[:, None], lineup.point) + BARRED * crowd.barred(lineup.point)
    if everyone:
        return np.asarray(lap.lapjv(lengths)[1], dtype=np.intp)
    taken = np.arange(len(lengths))
    while True:
        paths = crowd.form.paths(crowd.points, lineup.point[taken], apart=False)
        swapped = False
        for first, second in np.argwhere(np.triu(crossings(paths, paths))).tolist():
            ours, theirs = taken[first], taken[second]
            if lengths[first, theirs] + lengths[second, ours] < lengths[first, ours] + lengths[second, theirs] - 1e-12:
                taken[first], taken[second], swapped = theirs, ours, True
        if not swapped:
            return taken


def _around_ports(crowd: Crowd, roomy: Lineup) -> Lineup:
    """The same ports, with each label shrunk to its own size inside the room of the largest."""
    start = roomy.start.copy()
    for number, track in enumerate(crowd.tracks):
        rows = np.flatnonzero(roomy.track == number)
        lengths = crowd.lengths[rows, number]
        centered = np.round(np.mean(track.starts(roomy.port[rows], lengths), axis=0))
        start[rows] = np.clip(centered, start[rows], start[rows] + crowd.lengths[:, number].max() - lengths)
    return roomy._replace(start=start)
