"""The margin of one view: its tracks, the labels that the user has placed in it, and ports for any other places."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from labeling.model.label import Point
from labeling.model.markers import marker_size
from labeling.model.ranking import Indices
from labeling.model.view import Floats
from labeling.page.lettering import Lettering, Typesetter, lettering
from labeling.placement.leaders import LeaderShape, Obstacles, outline_obstacles, tabulate_crossings, tabulate_meetings
from labeling.placement.routed.assigning import assign, uncross
from labeling.placement.routed.improving import improve, price_assignment
from labeling.placement.routed.ports import Assignment, PortProblem
from labeling.placement.routed.spreading import bound_starts
from labeling.placement.routed.tracks import Track, lay_tracks
from labeling.placement.setup import Setup
from labeling.placement.way import Placement


class _Tuning(NamedTuple):
    air: float = 0.34
    """The ems that are added to the spacing where there is room."""
    leap: int = 20
    """After a pan, a label that would move so many pixels is rather held."""
    small_change: float = 0.25
    """This share of the labels may come or go, and the others still keep their order."""
    nudge: int = 30
    """After a pan of so few pixels, labels keep their order."""
    push_cost: int = 5
    """What a new label pays for each pixel that it pushes another."""
    crossing_cost: int = 1500
    """What a new label pays for each leader that its own would cross."""
    jump: int = 80
    """Once the places have moved so many pixels, their old ports are no guide."""


_TUNING = _Tuning()


class MarginLabel(NamedTuple):
    """Where the label of one place stands."""

    place: int
    track: Track
    start: float
    length: float
    port: float

    @property
    def point(self) -> Floats:
        point: Floats = self.track.points(np.array([self.port]))[0].round(2)
        return point


class Margin:
    def __init__(self, setup: Setup, shape: LeaderShape) -> None:
        self.setup, self.shape = setup, shape
        self.sides = lay_tracks(setup.page, setup.settings)
        self.spacing = float(max(math.ceil(setup.settings.spacing), 1))
        self.air = 0 if setup.settings.labels == "all" else round(_TUNING.air * setup.settings.font_size)
        rows = setup.places.index_of
        before = {rows[label.id]: label for label in setup.before if label.id in rows}
        before = {index: label for index, label in before.items() if index in setup.pins or not label.pinned}
        moves = [math.dist(label.point, setup.points[index]) for index, label in before.items()]
        self._shift = shift = float(np.median(moves)) if moves else math.inf
        self.previous = {index: label.leader[1] for index, label in before.items() if shift <= _TUNING.jump}
        """The ports that labels should stay near. One that the user has let go of starts afresh."""
        self._before = before
        self._setter = Typesetter.of(setup.page, setup.settings)

    def lettering(self, index: int, axis: int) -> Lettering:
        setter = self._setter.enlarge(*self.setup.type_of(index)) if self.setup.is_emphasized[index] else self._setter
        return lettering(self.setup.caption(index), axis, setter)

    def sizes(self, indices: Indices, *, axes: set[int] | None = None) -> Floats:
        """Return each label's length along a horizontal track, and along a vertical one.

        0 for an axis that is not in use.
        """
        axes, sizes = axes or {track.axis for track in self.sides}, np.zeros((len(indices), 2))
        if 0 in axes:
            sizes[:, 0] = [self.lettering(index, 0).width for index in indices.tolist()]
        if 1 in axes:
            sizes[:, 1] = [self.lettering(index, 1).height for index in indices.tolist()]
        return sizes

    @cached_property
    def fixed(self) -> dict[int, MarginLabel]:
        """The labels that the user has placed. Of two that would meet, the newer stays. None stays across an inset."""
        labels: dict[int, MarginLabel] = {}
        insets = Obstacles(np.empty(0), outline_obstacles(self.setup))
        for key, position in reversed(list(self.setup.settings.positions.items())):
            index = self.setup.places.index_of[key]
            label = self._snap_dragged_label(index, position) if index in self.setup.pins else None
            if label is None or insets.mark_crossed(self.paths([label], apart=False), self.setup.inset_of[[index]])[0]:
                continue
            if not any(self._meet(label, other) for other in labels.values()):
                labels[index] = label
        return labels

    @cached_property
    def obstacles(self) -> Obstacles:
        return Obstacles(
            self.paths(list(self.fixed.values()), apart=False),
            outline_obstacles(self.setup),
            self._allowed_leader_boxes,
        )

    @property
    def _allowed_leader_boxes(self) -> Floats | None:
        """Keep the leaders of an inset at the frame's side off the main map, unless a stated count comes first."""
        settings, frame = self.setup.settings, self.setup.page.frame
        if (
            not (self.setup.insets and settings.confines_leaders)
            or settings.has_stated_count
            or frame.shape != "rectangle"
        ):
            return None
        boxes = np.array([*(inset.frame.box for inset in self.setup.insets), frame.box])
        at_edge = boxes == frame.box
        is_open = at_edge | ~at_edge[:, ::2].any(axis=1, keepdims=True)  # The top or the bottom alone holds too few.
        homes: Floats = boxes + np.where(is_open, np.inf, settings.font_size / 2) * (-1, -1, 1, 1)
        return homes

    @cached_property
    def tracks(self) -> tuple[Track, ...]:
        """What the placed labels leave of the sides."""
        return tuple(part for side in self.sides for part in self._split_side(side) if part.last_port > part.first_port)

    def make_port_problem(self, indices: Indices) -> PortProblem:
        previous = np.array([self.previous.get(index, (np.nan, np.nan)) for index in indices.tolist()]).reshape(-1, 2)
        points, inset_of, sizes = self.setup.points[indices], self.setup.inset_of[indices], self.sizes(indices)
        marker = marker_size(self.setup.settings)
        return PortProblem(
            self.tracks, self.shape, points, inset_of, sizes, self.spacing, self.air, marker, self.obstacles, previous
        )

    def assign_ports(self, indices: Indices) -> tuple[PortProblem, Assignment] | None:
        """Find ports without crossings for labels that the user has not placed, or None if they do not fit.

        After an edit, only those move that must. After a pan, they stay near the last view's if that is as good.
        """
        task, found = self.make_port_problem(indices), []
        changed = self._before.keys() ^ {*indices.tolist(), *self.fixed}
        is_small = (
            self._shift <= _TUNING.nudge and len(changed) <= _TUNING.small_change * len(indices) and bool(self.tracks)
        )
        if is_small:
            holding = replace(task, held=self._hold_starts(indices))
            found += [(holding, held) for held in [uncross(holding, *_recall_ports(holding))] if held]
        if self._shift or not found:
            found += [(task, assignment) for assignment in _keep_last_order(task) if assignment]
        if not (found and is_small):
            found += [(task, assignment) for assignment in [assign(task)] if assignment]
        if len(found) > 1:
            found.sort(key=lambda option: price_assignment(*option).costs.clip(max=2000).sum())
        return found[0] if found else None

    def improve_labels(
        self, indices: Indices, task: PortProblem, rough: Assignment
    ) -> tuple[list[MarginLabel], Indices]:
        """Improve an assignment.

        Return its labels, and the rows of the leaders that still meet another or an obstacle.
        """
        assignment, costs = improve(task, rough, hurried=bool(self.setup.before))
        lengths = task.lengths[np.arange(len(indices)), assignment.track]
        columns = (indices, assignment.track, assignment.start, lengths, assignment.port)
        rows = zip(*(column.tolist() for column in columns), strict=True)
        return [MarginLabel(index, self.tracks[track], *rest) for index, track, *rest in rows], costs.meeting

    def paths(self, labels: list[MarginLabel], *, apart: bool) -> Floats:
        ports = np.empty((len(labels), 2))
        for track in {id(label.track): label.track for label in labels}.values():
            rows = [row for row, label in enumerate(labels) if label.track is track]
            ports[rows] = track.points(np.array([labels[row].port for row in rows]))
        return self.shape.paths(self.setup.points[[label.place for label in labels]], ports.round(2), apart=apart)

    def placements(self, labels: list[MarginLabel]) -> list[Placement]:
        """Return the boxes and leaders that are drawn, side by side and along each side."""
        order = [side.side for side in self.sides]
        free = [label for label in labels if label.place not in self.fixed]
        fixed = [label for label in labels if label.place in self.fixed]
        # As they were judged: the free leaders dodge each other, and the fixed ones stay as they are.
        paths = [*self.paths(free, apart=True).round(2).tolist(), *self.paths(fixed, apart=False).round(2).tolist()]
        placed = []
        for label, corners in zip([*free, *fixed], paths, strict=True):
            lines, width, height = self.lettering(label.place, label.track.axis)
            path, box = _drop_repeats(corners), label.track.box(label.start, width, height)
            placement = Placement(label.place, lines, box, (path[0], path[-1]), path, label.track.side)
            placed.append((order.index(placement.side), label.start, placement))
        return [placement for *_, placement in sorted(placed)]

    def _hold_starts(self, indices: Indices) -> Floats:
        held = np.full((len(indices), len(self.tracks)), np.nan)
        for row, label in enumerate(map(self._before.get, indices.tolist())):
            if label is not None:
                held[row] = [label.box[track.axis] if track.side == label.side else np.nan for track in self.tracks]
        return held

    def _snap_dragged_label(self, index: int, position: Point) -> MarginLabel | None:
        """Put the place's label on the side where its middle comes nearest to the position."""
        labels, point = [], self.setup.points[[index]]
        for side in self.sides:
            _, width, height = self.lettering(index, side.axis)
            length = np.array([height if side.axis else width], dtype=float)
            earliest, latest = bound_starts(side, length)
            if earliest <= latest:
                start = np.clip(np.round(position[side.axis] - length / 2), earliest, latest)
                x0, y0, x1, y1 = side.box(float(start[0]), width, height)
                port = float(side.ports(start, length, side.feet(point))[0])
                miss = math.dist(position, ((x0 + x1) / 2, (y0 + y1) / 2))
                labels.append((miss, MarginLabel(index, side, float(start[0]), float(length[0]), port)))
        return min(labels, key=lambda entry: entry[0])[1] if labels else None

    def _meet(self, first: MarginLabel, second: MarginLabel) -> bool:
        gap = max(first.start - second.start - second.length, second.start - first.start - first.length)
        paths = self.paths([first, second], apart=False)
        near = first.track == second.track and gap < self.spacing
        return bool(near or tabulate_meetings(paths.round(2), paths.round(2)).any())

    def _split_side(self, side: Track) -> Iterator[Track]:
        low = -math.inf
        for label in sorted((each for each in self.fixed.values() if each.track == side), key=lambda each: each.start):
            yield side.between(low, label.start - self.spacing)
            low = label.start + label.length + self.spacing
        yield side.between(low, math.inf)


def _recall_ports(task: PortProblem) -> tuple[Indices, Floats, Floats]:
    """Return each label's previous track and port, and the aim that keeps it there.

    A newcomer goes where it pushes least.
    """
    ports, known, rows = task.ports, ~np.isnan(task.previous[:, 0]), np.arange(len(task.points))
    track = ports.track[np.nan_to_num(np.hypot(*(task.previous[:, None] - ports.point).T)).argmin(axis=0)]
    along = task.previous[rows, np.array([each.axis for each in task.tracks])[track]]
    aim = np.where(known, along - task.feet[rows, track], 0)
    paths = task.shape.paths(task.points[known], task.previous[known], apart=False)
    for row in np.flatnonzero(~known):
        reach = (task.lengths[rows, track] + task.lengths[row, track]) / 2 + task.spacing
        pushes = np.fmax(reach - np.abs(ports.along[:, None] - along), 0) * (ports.track[:, None] == track)
        ours = task.shape.paths(np.broadcast_to(task.points[row], ports.point.shape), ports.point, apart=False)
        crossed = tabulate_crossings(ours, paths).sum(axis=1)
        best = (
            task.port_costs[row] + _TUNING.push_cost * pushes.sum(axis=1) + _TUNING.crossing_cost * crossed
        ).argmin()
        track[row], along[row] = ports.track[best], ports.along[best]
        aim[row] = along[row] - task.feet[row, track[row]]
    return track, along, aim


def _keep_last_order(task: PortProblem) -> Iterator[Assignment | None]:
    """Yield assignments in the last view's order: with square leaders, and with the labels held that would move far."""
    if np.isnan(task.previous).all() or not task.tracks:
        return
    track, port, aim = _recall_ports(task)
    yield (square := uncross(task, track, port, np.zeros(len(port))))
    if square is None or (far := np.hypot(*(square.point - task.previous).T) > _TUNING.leap).any():
        yield uncross(task, track, port, aim if square is None else np.where(far, aim, 0))


def _drop_repeats(corners: list[list[float]]) -> tuple[Point, ...]:
    points = tuple(dict.fromkeys((x, y) for x, y in corners))
    return (points[0], points[-1]) if all(y == points[0][1] for _, y in points) else points
