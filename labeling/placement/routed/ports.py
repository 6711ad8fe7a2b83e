"""The port problem of boundary labeling: some labels, the tracks that must hold them all, and what a leader costs."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from labeling.model.ranking import Indices
from labeling.model.view import Floats
from labeling.placement.leaders import LeaderShape, Obstacles, tabulate_crossings
from labeling.placement.routed.spreading import Range, bound_starts, spread
from labeling.placement.routed.tracks import Arc, Track

Spread = tuple[Floats, Floats, Floats]

BARRED = 1e5
"""Added to the length of a leader that would cross an obstacle."""
_SQUEEZE = 25  # the cost of pushing another label aside
_ROW_AIR = 3  # Names that stand in a row need so much more air, or they read as one phrase.
_STEP = 10  # pixels between the ports that are tried


class Assignment(NamedTuple):
    """For each label: its track, its box's start, and its port, along the track and on the page."""

    track: Indices
    start: Floats
    port: Floats
    point: Floats
    aim: Floats
    """How far from its foot the label would like its port: away from a marker that its leader would run through."""


class Ports(NamedTuple):
    """Ports at even steps along all tracks."""

    track: Indices
    along: Floats
    point: Floats


@dataclass(frozen=True, eq=False)
class PortProblem:
    tracks: tuple[Track, ...]
    shape: LeaderShape
    points: Floats
    inset_of: Indices
    sizes: Floats
    """Each label's length along a horizontal track, and along a vertical one."""
    spacing: float
    air: float
    """The spacing to add where there is room."""
    marker: float
    """The size of a place's marker."""
    obstacles: Obstacles
    previous: Floats
    """Where each label's port was a moment ago, or NaN."""
    held: Floats | None = None
    """For each label and track, a start that it should leave only if it is pushed, or NaN."""
    _spread: dict[tuple[int, bytes, bytes], Spread | None] = field(default_factory=dict, init=False)

    @cached_property
    def lengths(self) -> Floats:
        """Of each label on each track."""
        return self.sizes[:, [track.axis for track in self.tracks]]

    @cached_property
    def feet(self) -> Floats:
        """Where each label would have its port on each track, with its leader square to the frame."""
        return np.column_stack([track.feet(self.points) for track in self.tracks])

    @cached_property
    def capacity(self) -> Floats:
        """The most that the labels on each track can add up to, each with its spacing."""
        overhang = self.lengths.mean(axis=0) * 0.7
        ends = np.array([(track.low, track.high, track.first_port, track.last_port) for track in self.tracks]).T
        capacity: Floats = np.minimum(ends[1], ends[3] + overhang) - np.maximum(ends[0], ends[2] - overhang)
        return capacity + self.spacing

    @cached_property
    def ports(self) -> Ports:
        return space_ports(self.tracks, _STEP)

    @cached_property
    def port_costs(self) -> Floats:
        return self.costs(self.ports)

    def costs(self, ports: Ports) -> Floats:
        """Return for each label and port what its leader would cost."""
        lengths = self.shape.lengths(self.points[:, None], ports.point)
        drift = self.drift(self.points[:, None], ports.point, ports.track)
        return price_leaders(lengths, drift) + BARRED * self.barred(ports.point)

    def spread_on(self, number: int, rows: Indices, port: Floats, aim: Floats) -> Spread | None:
        """Return the starts, ports and port points of these labels, in this order, on one track.

        None if they do not fit.

        Each stays on the same side of every obstacle as its rough `port`.
        """
        free = self._find_free_range(number, rows, port) if self.obstacles else None
        key = (number, rows.tobytes(), aim.tobytes() + (b"" if free is None else np.array(free).tobytes()))
        if key not in self._spread:  # A local search changes one track or two at a time.
            self._spread[key] = self._spread_anew(number, rows, self.feet[rows, number] + aim, free)
        return self._spread[key]

    def price_moving(self, assignment: Assignment, row: int, *, crossing: float) -> tuple[Floats, Floats]:
        """Return what each port would cost this label while the others stay, and the leader's path to each."""
        ports, others = self.ports, np.arange(len(self.points)) != row
        paths = self.shape.paths(np.broadcast_to(self.points[row], ports.point.shape), ports.point, apart=False)
        crossed = tabulate_crossings(
            paths, self.shape.paths(self.points[others], assignment.point[others], apart=False)
        )
        near = np.abs(ports.along[:, None] - assignment.port[others]) < self.lengths[others, assignment.track[others]]
        taken = near & (ports.track[:, None] == assignment.track[others])
        return self.port_costs[row] + crossing * crossed.sum(axis=1) + _SQUEEZE * taken.sum(axis=1), paths

    def drift(self, points: Floats, ports: Floats, tracks: Indices) -> Floats:
        """Return how far each place lies from the line through its port that is square to the frame."""
        if not isinstance(arc := self.tracks[0], Arc):
            upright = np.array([track.axis for track in self.tracks], dtype=bool)[tracks]
            return np.abs(np.where(upright, points[..., 1] - ports[..., 1], points[..., 0] - ports[..., 0]))
        place, port = points - (arc.line, arc.equator), ports - (arc.line, arc.equator)
        turn = place[..., 0] * port[..., 1] - place[..., 1] * port[..., 0]
        drift: Floats = np.abs(turn) / np.hypot(port[..., 0], port[..., 1])
        return drift

    def barred(self, ports: Floats) -> NDArray[np.bool_]:
        """Say for each label and port whether its leader would cross an obstacle."""
        size = len(self.points), len(ports)
        if not self.obstacles:
            return np.zeros(size, dtype=bool)
        paths = self.shape.paths(np.repeat(self.points, size[1], axis=0), np.tile(ports, (size[0], 1)), apart=False)
        return self.obstacles.mark_crossed(paths, np.repeat(self.inset_of, size[1])).reshape(size)

    def _spread_anew(self, number: int, rows: Indices, aims: Floats, free: Range | None) -> Spread | None:
        track, lengths = self.tracks[number], self.lengths[rows, number]
        aims = aims if free is None else np.clip(aims, *free)
        wanted, air = track.starts(aims, lengths), self.air * (1 if track.axis else _ROW_AIR)
        if self.held is not None:
            held, air = self.held[rows, number], 0
            wanted = np.where(np.isnan(held), wanted[0], held), np.where(np.isnan(held), wanted[1], held)
        starts = spread(bound_starts(track, lengths, free), wanted, lengths, spacing=self.spacing, air=air)
        if starts is None:
            return None
        ports = track.ports(starts, lengths, aims)
        ports = ports if free is None else np.clip(ports, *free)
        return starts, ports, track.points(ports)

    def _find_free_range(self, number: int, rows: Indices, port: Floats) -> Range:
        """Return for each label the run of ports nearest to `port` that it reaches past the obstacles."""
        track, ours = self.tracks[number], self.ports.track == number
        along, barred = self.ports.along[ours], self.port_costs[rows][:, ours] >= BARRED
        nearest = (np.abs(along - port[:, None]) + BARRED * barred).argmin(axis=1)[:, None]
        column = np.arange(len(along))
        before = np.where(barred & (column < nearest), column, -1).max(axis=1)
        after = np.where(barred & (column > nearest), column, len(along)).min(axis=1)
        return (
            np.where(before < 0, track.first_port, along[before + 1]),
            np.where(after == len(along), track.last_port, along[after - 1]),
        )


def space_ports(tracks: tuple[Track, ...], step: float) -> Ports:
    return spread_ports(tracks, [int((track.last_port - track.first_port) / step) + 1 for track in tracks])


def spread_ports(tracks: tuple[Track, ...], counts: list[int]) -> Ports:
    along = [
        track.first_port + (np.arange(count) + 0.5) / max(count, 1) * (track.last_port - track.first_port)
        for track, count in zip(tracks, counts, strict=True)
    ]
    points = [track.points(each) for track, each in zip(tracks, along, strict=True)]
    return Ports(np.repeat(np.arange(len(tracks)), counts), np.concatenate(along), np.concatenate(points))


def price_leaders(lengths: Floats, drift: Floats) -> Floats:
    """Return each leader's cost: its length, more the more it slants, and much more at a grazing angle."""
    slant = np.minimum(drift / lengths, 1)
    costs: Floats = lengths + drift * (0.3 + slant) + (lengths + 60) * 25 * np.maximum(slant - 0.62, 0) ** 2
    return costs
