"""Numbered badges on the map, and a key beside it.

Any places can be listed together, so the wish list is the answer, as far as the key holds it.
"""

from bisect import bisect_left
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from labeling.model.label import Box, Label
from labeling.model.places import Places
from labeling.model.settings import Settings
from labeling.model.traits import Traits
from labeling.model.view import Floats
from labeling.page.frame import Frame
from labeling.placement.contact import as_box, as_complex, as_point, middle_of
from labeling.placement.contact.regions import regions_of
from labeling.placement.key import entries, plan
from labeling.placement.key.badges import arrange_badges
from labeling.placement.key.spot_costs import is_led, leader_ends
from labeling.placement.setup import Indices
from labeling.placement.way import Placement, Way
from labeling.text.full_wrap import is_cut, wrap_in_full
from solvers import Graph

_WIDE = 1.3  # A frame this much wider than high is numbered from left to right.
_MOST = 999


class _Listing(NamedTuple):
    indices: list[int]
    names: list[tuple[str, ...]]
    heights: list[float]
    headed: list[bool]
    columns: int


class Key(Way):
    traits = Traits("in the key", has_key=True)

    @staticmethod
    def frame(room: Box, places: Places, settings: Settings) -> Frame:
        return plan.frame_beside_key(room, places, settings)

    @property
    def usual_count(self) -> int:
        return plan.calm_count(self.setup.page.room, self.setup.settings.font_size, len(self.setup.pool))

    @property
    def capacity(self) -> int:
        rows = (self._area[3] - self._area[1]) / self.setup.settings.font_size / entries.badge_size(1)
        return min(int(rows * (self._columns + 1)), _MOST) + 1

    @cached_property
    def owners(self) -> Indices:
        return np.array(list(self._badges), dtype=np.intp)

    @property
    def start(self) -> Indices:
        return np.arange(len(self.owners))

    def instance(self, colors: Sequence[object], weights: Floats) -> Graph:
        return Graph(colors, [], weights)

    def place(self, chosen: Indices) -> list[Placement]:
        if not len(chosen):
            return []
        size, placements = self._badge_size, []
        listing = self._listing(self.owners[chosen], len(self._held))
        assert listing is not None, "The key holds any part of what it holds."
        indices, names, heights, headed, columns = listing
        boxes = entries.flow(heights, headed, self._area, columns, self.setup.settings.font_size)
        points, middles = as_complex(self.setup.points[indices]), np.array([self._badges[index] for index in indices])
        ends, led = leader_ends(points, middles, size), is_led(points, middles, size)
        for row, (index, lines, box) in enumerate(zip(indices, names, boxes, strict=True)):
            leader, badge = (as_point(points[row]), as_point(ends[row])), as_box(middles[row], complex(size, size) / 2)
            placements.append(Placement(index, lines, box, leader, leader if led[row] else (), "key", row + 1, badge))
        return placements

    def obstacle(self, index: int, chosen: Indices, labels: Sequence[Label]) -> str:
        if index in self._held and index not in self._badges:
            return "No room on the map for its number"
        if index in self._wishes and index not in self._held:
            return "The key is full"
        return "The key is full" if len(self.owners) < len(self._wishes) else ""

    @cached_property
    def _area(self) -> Box:
        return plan.key_area(self.setup.page, self.setup.settings.font_size)

    @cached_property
    def _columns(self) -> int:
        return plan.columns_in(self._area, self.setup.places, self.setup.settings)

    @cached_property
    def _wishes(self) -> Indices:
        return self.selection.places

    @cached_property
    def _held(self) -> Indices:
        """The first wishes, as many as the key holds."""
        wishes = self._wishes[:_MOST]
        if self._listing(wishes, len(wishes)) is not None:
            return wishes
        return wishes[: bisect_left(range(1, len(wishes)), True, key=lambda n: self._listing(wishes[:n], n) is None)]

    @property
    def _badge_size(self) -> float:
        return entries.badge_size(len(self._held)) * self.setup.settings.font_size

    @cached_property
    def _badges(self) -> dict[int, complex]:
        """The middle of each place's badge."""
        setup, middles = self.setup, {}
        for inset in np.unique(setup.inset_of[self._held]).tolist():
            middles |= self._badges_of(self._held[setup.inset_of[self._held] == inset], inset)
        return middles

    def _badges_of(self, held: Indices, inset: int) -> dict[int, complex]:
        setup = self.setup
        row_of = {key: row for row, key in enumerate(setup.places.ids[held])}
        dropped = {row_of[key]: complex(*at) for key, at in setup.settings.positions.items() if key in row_of}
        kept = {row_of[label.id]: label for label in setup.before if label.id in row_of and not label.pinned}
        earlier = {row: middle_of(label.badge) - complex(*label.point) for row, label in kept.items() if label.badge}
        shifts = setup.points[held[list(kept)]] - np.array([label.point for label in kept.values()]).reshape(-1, 2)
        if kept and np.ptp(shifts, axis=0).max() > self._badge_size / 2:
            earlier = {}  # After a zoom, the crowds are others.
        middles = arrange_badges(
            as_complex(setup.points[held]), self._badge_size, regions_of(setup)[inset], dropped, earlier
        )
        return {
            index: middle for index, middle in zip(held.tolist(), middles.tolist(), strict=True) if middle == middle
        }

    def _listing(self, indices: Indices, count: int) -> _Listing | None:
        """The entries in the order of their numbers, with badges for `count`, or None if they do not fit.

        Numbers run through each category in turn, and inside it across the map, so they can be found both ways.
        """
        setup, em, font = self.setup, self.setup.settings.font_size, self.setup.settings.font
        x, y = setup.points[indices].T
        sweep = (y, x) if setup.page.frame.width > _WIDE * setup.page.frame.height else (x, y)
        indices = indices[np.lexsort((setup.places.ids[indices].astype(str), *sweep, setup.codes[indices]))]
        headed = ((np.diff(setup.codes[indices], prepend=-1) != 0) & (len(setup.categories) > 1)).tolist()
        across, down = (self._area[2] - self._area[0]) / em, (self._area[3] - self._area[1]) / em
        tries = [self._columns, self._columns + 1, self._columns - 1]
        if self._columns / 2 <= (categories := sum(headed)) < self._columns:
            tries.insert(0, categories)
        shortened = None
        for columns in tries:
            if not columns or (limit := entries.column_width(across, columns) - entries.indent(count)) < 3:
                continue
            names = [
                wrap_in_full(setup.caption(index), limit, font, lines=entries.most_lines(down)) for index in indices
            ]
            heights = [entries.entry_height(len(lines), count) for lines in names]
            if entries.holds(heights, headed, down, columns):
                listing = _Listing(indices.tolist(), names, heights, headed, columns)
                if not any(map(is_cut, map(setup.caption, listing.indices), names)):
                    return listing
                shortened = shortened or listing
        return shortened
