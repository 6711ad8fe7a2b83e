"""A set of labels that must all find a spot, and one way for them to stand."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from labeling.model.view import Floats
from labeling.placement.routed.leaders import Form, crossings
from labeling.placement.routed.spreading import spread
from labeling.placement.routed.tracks import Track
from labeling.placement.setup import Indices

Lined = tuple[Floats, Floats, Floats]

BARRED = 1e5
"""Added to the length of a leader that would cross one that the user has placed."""
_SQUEEZE = 25  # the cost of pushing another label aside
_ROW_AIR = 3  # Names that stand in a row need so much more air, or they read as one phrase.
_STEP = 10  # pixels between the ports that are tried


class Lineup(NamedTuple):
    """For each label: its track, its box's start, and its port, along the track and on the page."""

    track: Indices
    start: Floats
    port: Floats
    point: Floats
    aim: Floats
    """How far from its foot the label would like its port: away from a marker that its leader would run through."""


class Posts(NamedTuple):
    """Ports at even steps along all tracks."""

    track: Indices
    port: Floats
    point: Floats


@dataclass(frozen=True, eq=False)
class Crowd:
    tracks: tuple[Track, ...]
    form: Form
    points: Floats
    sizes: Floats
    """Each label's length along a horizontal track, and along a vertical one."""
    spacing: float
    air: float
    """The spacing to add where there is room."""
    walls: Floats
    """The paths of the leaders that the user has placed."""
    markers: Floats
    """Their places."""
    former: Floats
    """Where each label's port was a moment ago, or NaN."""
    _lined: dict[tuple[int, bytes, bytes], Lined | None] = field(default_factory=dict, init=False)

    @cached_property
    def lengths(self) -> Floats:
        """Of each label on each track."""
        return self.sizes[:, [track.axis for track in self.tracks]]

    @cached_property
    def feet(self) -> Floats:
        """Where each label would have its port on each track: square to the frame, or as near as the walls allow."""
        feet = np.column_stack([track.feet(self.points) for track in self.tracks])
        for number in range(len(self.tracks) if len(self.walls) else 0):
            ours = self.posts.track == number
            ports, barred = self.posts.port[ours], self.post_costs[:, ours] >= BARRED
            # One post further, so that a neighbor's push does not carry the leader across.
            barred[:, 1:] |= barred[:, :-1].copy()
            barred[:, :-1] |= barred[:, 1:].copy()
            away = np.abs(ports - feet[:, [number]])
            shut = barred[np.arange(len(feet)), away.argmin(axis=1)]
            feet[shut, number] = ports[(away + BARRED * barred).argmin(axis=1)][shut]
        return feet

    @cached_property
    def stiffness(self) -> Floats:
        return np.column_stack([track.stiffness(self.points) for track in self.tracks])

    @cached_property
    def capacity(self) -> Floats:
        """The most that the labels on each track can add up to, each with its spacing."""
        overhang = self.lengths.mean(axis=0) * 0.7
        ends = np.array([(track.low, track.high, track.first_port, track.last_port) for track in self.tracks]).T
        capacity: Floats = np.minimum(ends[1], ends[3] + overhang) - np.maximum(ends[0], ends[2] - overhang)
        return capacity + self.spacing

    @cached_property
    def posts(self) -> Posts:
        return posts_on(self.tracks, [int((track.last_port - track.first_port) / _STEP) + 1 for track in self.tracks])

    @cached_property
    def post_costs(self) -> Floats:
        return self.costs(self.posts)

    def costs(self, posts: Posts) -> Floats:
        """For each label and post, what its leader would cost."""
        lengths = self.form.lengths(self.points[:, None], posts.point)
        drift = self.drift(self.points[:, None], posts.point, posts.track)
        return leader_costs(lengths, drift) + BARRED * self.barred(posts.point)

    def lined(self, number: int, rows: Indices, aim: Floats) -> Lined | None:
        """The starts, ports and port points of these labels, in this order, on one track. None if they do not fit."""
        key = (number, rows.tobytes(), aim.tobytes())
        if key not in self._lined:  # Combing changes one track or two at a time.
            track, aims, lengths = self.tracks[number], self.feet[rows, number] + aim, self.lengths[rows, number]
            air = self.air * (1 if track.axis else _ROW_AIR)
            starts = spread(track, aims, self.stiffness[rows, number], lengths, spacing=self.spacing, air=air)
            ports = None if starts is None else track.ports(starts, lengths, aims)
            self._lined[key] = None if starts is None or ports is None else (starts, ports, track.points(ports))
        return self._lined[key]

    def prospects(self, lineup: Lineup, row: int, *, crossing: float) -> tuple[Floats, Floats]:
        """What each post would cost this label while the others stay, and the leader's path to each."""
        posts, others = self.posts, np.arange(len(self.points)) != row
        paths = self.form.paths(np.broadcast_to(self.points[row], posts.point.shape), posts.point, apart=False)
        crossed = crossings(paths, self.form.paths(self.points[others], lineup.point[others], apart=False))
        near = np.abs(posts.port[:, None] - lineup.port[others]) < self.lengths[others, lineup.track[others]]
        taken = near & (posts.track[:, None] == lineup.track[others])
        return self.post_costs[row] + crossing * crossed.sum(axis=1) + _SQUEEZE * taken.sum(axis=1), paths

    def drift(self, points: Floats, ports: Floats, tracks: Indices) -> Floats:
        """How far each place lies from the line through its port that is square to the frame."""
        if (center := getattr(self.tracks[0], "equator", None)) is None:
            upright = np.array([track.axis for track in self.tracks], dtype=bool)[tracks]
            return np.abs(np.where(upright, points[..., 1] - ports[..., 1], points[..., 0] - ports[..., 0]))
        middle = (self.tracks[0].line, center)
        place, port = points - middle, ports - middle
        turn = place[..., 0] * port[..., 1] - place[..., 1] * port[..., 0]
        drift: Floats = np.abs(turn) / np.hypot(port[..., 0], port[..., 1])
        return drift

    def barred(self, ports: Floats) -> NDArray[np.bool_]:
        """For each label and port, whether its leader would cross a wall."""
        shape = len(self.points), len(ports)
        if not len(self.walls):
            return np.zeros(shape, dtype=bool)
        paths = self.form.paths(np.repeat(self.points, shape[1], axis=0), np.tile(ports, (shape[0], 1)), apart=False)
        return np.asarray(crossings(paths, self.walls).any(axis=1)).reshape(shape)


def posts_on(tracks: tuple[Track, ...], counts: list[int]) -> Posts:
    ports = [
        track.first_port + (np.arange(count) + 0.5) / max(count, 1) * (track.last_port - track.first_port)
        for track, count in zip(tracks, counts, strict=True)
    ]
    points = [track.points(along) for track, along in zip(tracks, ports, strict=True)]
    return Posts(np.repeat(np.arange(len(tracks)), counts), np.concatenate(ports), np.concatenate(points))


def leader_costs(lengths: Floats, drift: Floats) -> Floats:
    """A leader costs its length, more the more it slants, and much more at a grazing angle."""
    slant = np.minimum(drift / lengths, 1)
    costs: Floats = lengths + drift * (0.3 + slant) + (lengths + 60) * 25 * np.maximum(slant - 0.62, 0) ** 2
    return costs
