"""The margin of one view: its tracks, the labels that the user has placed in it, and lineups for any other places."""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from labeling.model.label import Point
from labeling.model.view import Floats
from labeling.placement.routed.combing import comb, judge
from labeling.placement.routed.crowd import Crowd, Lineup
from labeling.placement.routed.leaders import Form, meetings
from labeling.placement.routed.lettering import Lettering, Typesetter, lettering
from labeling.placement.routed.lining_up import line_up, untangle
from labeling.placement.routed.spreading import limits
from labeling.placement.routed.tracks import Track, tracks_of
from labeling.placement.setup import Indices, Setup

_AIR = 0.34  # ems added to the spacing where there is room
_LEAP = 20  # pixels
_JUMP = 80  # pixels; once the places have moved so far, their old ports are no guide


class Spot(NamedTuple):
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
    def __init__(self, setup: Setup, form: Form) -> None:
        self.setup, self.form = setup, form
        self.sides = tracks_of(setup.page, setup.settings)
        self.spacing = float(max(math.ceil(setup.settings.spacing), 1))
        self.air = 0 if setup.settings.labels == "all" else round(_AIR * setup.settings.font_size)
        self.former = {} if _has_jumped(setup) else {label.id: label.leader[1] for label in setup.before}
        """The ports that labels should stay near, by id."""
        self._setter = Typesetter.of(setup.page, setup.settings)

    def lettering(self, index: int, axis: int) -> Lettering:
        return lettering(self.setup.caption(index), axis, self._setter)

    def sizes(self, indices: Indices, *, axes: set[int] | None = None) -> Floats:
        """Each label's length along a horizontal track, and along a vertical one. 0 for an axis that is not in use."""
        axes, sizes = axes or {track.axis for track in self.sides}, np.zeros((len(indices), 2))
        if 0 in axes:
            sizes[:, 0] = [self.lettering(index, 0).width for index in indices.tolist()]
        if 1 in axes:
            sizes[:, 1] = [self.lettering(index, 1).height for index in indices.tolist()]
        return sizes

    @cached_property
    def fixed(self) -> dict[int, Spot]:
        """The labels that the user has placed. Of two that would meet, the newer stays."""
        spots: dict[int, Spot] = {}
        for key, position in reversed(list(self.setup.settings.positions.items())):
            index = self.setup.places.index_of[key]
            spot = self._spot_at(index, position) if index in self.setup.pins else None
            if spot is not None and not any(self._meet(spot, other) for other in spots.values()):
                spots[index] = spot
        return spots

    @cached_property
    def tracks(self) -> tuple[Track, ...]:
        """What the placed labels leave of the sides."""
        return tuple(part for side in self.sides for part in self._parts(side) if part.last_port > part.first_port)

    def crowd(self, indices: Indices) -> Crowd:
        setup, fixed = self.setup, list(self.fixed.values())
        return Crowd(
            self.tracks,
            self.form,
            setup.points[indices],
            self.sizes(indices),
            self.spacing,
            self.air,
            self.paths(fixed, apart=False),
            setup.points[list(self.fixed)],
            np.array([self.former.get(key, (np.nan, np.nan)) for key in setup.places.ids[indices]]).reshape(-1, 2),
        )

    def rough(self, indices: Indices) -> tuple[Crowd, Lineup] | None:
        """A lineup without crossings for labels that are not fixed: near the last view's, if that is as good."""
        crowd = self.crowd(indices)
        found = [lineup for lineup in (*self._as_before(crowd), line_up(crowd)) if lineup is not None]
        if len(found) > 1:
            found.sort(key=lambda lineup: judge(crowd, lineup).costs.clip(max=2000).sum())
        return (crowd, found[0]) if found else None

    def combed(self, indices: Indices, crowd: Crowd, lineup: Lineup) -> tuple[list[Spot], Indices]:
        """The spots, and the rows of the leaders that still meet another."""
        lineup, verdict = comb(crowd, lineup, hurried=bool(self.setup.before))
        lengths = crowd.lengths[np.arange(len(indices)), lineup.track]
        columns = (indices, lineup.track, lineup.start, lengths, lineup.port)
        rows = zip(*(column.tolist() for column in columns), strict=True)
        return [Spot(index, self.tracks[track], *rest) for index, track, *rest in rows], verdict.meeting

    def paths(self, spots: list[Spot], *, apart: bool) -> Floats:
        ports = np.array([spot.point for spot in spots]).reshape(-1, 2)
        return self.form.paths(self.setup.points[[spot.place for spot in spots]], ports, apart=apart)

    def _as_before(self, crowd: Crowd) -> Iterator[Lineup | None]:
        """Lineups in the last view's order: with square leaders, and with the labels held that this would move far."""
        known = ~np.isnan(crowd.former[:, 0])
        if not known.any() or not self.tracks:
            return
        posts, rows = crowd.posts, np.arange(len(known))
        away = np.hypot(*(crowd.former[:, None] - posts.point).transpose(2, 0, 1))
        post = np.where(known[:, None], away, crowd.post_costs).argmin(axis=1)
        track = posts.track[post]
        along = crowd.former[rows, np.array([each.axis for each in self.tracks])[track]]
        port = np.where(known, along, posts.port[post])
        yield (square := untangle(crowd, track, port, np.zeros(len(post))))
        held = known if square is None else np.hypot(*(square.point - crowd.former).T) > _LEAP
        if held.any():
            yield untangle(crowd, track, port, np.where(held, port - crowd.feet[rows, track], 0))

    def _spot_at(self, index: int, position: Point) -> Spot | None:
        """On the side where the label's middle comes nearest to the position."""
        spots, point = [], self.setup.points[[index]]
        for side in self.sides:
            _, width, height = self.lettering(index, side.axis)
            length = np.array([height if side.axis else width], dtype=float)
            earliest, latest = limits(side, length)
            if earliest <= latest:
                start = np.clip(np.round(position[side.axis] - length / 2), earliest, latest)
                x0, y0, x1, y1 = side.box(float(start[0]), width, height)
                port = float(side.ports(start, length, side.feet(point))[0])
                miss = math.dist(position, ((x0 + x1) / 2, (y0 + y1) / 2))
                spots.append((miss, Spot(index, side, float(start[0]), float(length[0]), port)))
        return min(spots, key=lambda entry: entry[0])[1] if spots else None

    def _meet(self, first: Spot, second: Spot) -> bool:
        gap = max(first.start - second.start - second.length, second.start - first.start - first.length)
        paths = self.paths([first, second], apart=False)
        near = first.track == second.track and gap < self.spacing
        return bool(near or meetings(paths.round(2), paths.round(2)).any())

    def _parts(self, side: Track) -> Iterator[Track]:
        low = -math.inf
        for spot in sorted((spot for spot in self.fixed.values() if spot.track == side), key=lambda spot: spot.start):
            yield side.between(low, spot.start - self.spacing)
            low = spot.start + spot.length + self.spacing
        yield side.between(low, math.inf)


def _has_jumped(setup: Setup) -> bool:
    rows = setup.places.index_of
    moves = [math.dist(label.point, setup.points[rows[label.id]]) for label in setup.before if label.id in rows]
    return bool(moves and np.median(moves) > _JUMP)
