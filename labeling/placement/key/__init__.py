"""Numbered badges on the map, and a key beside it.

A candidate is an entry. Entries never conflict, so they are the selection, as far as the key holds it.
"""

from bisect import bisect_left
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from labeling.model.label import Box, Label
from labeling.model.markers import has_headings
from labeling.model.places import Places
from labeling.model.settings import Settings
from labeling.model.traits import Traits
from labeling.model.view import Floats
from labeling.page.frame import Frame
from labeling.page.key import entries, plan
from labeling.page.key.survey import Survey, survey_of
from labeling.placement.contact import as_box, as_complex, as_point, middle_of
from labeling.placement.contact.regions import regions_of
from labeling.placement.key.badges import arrange_badges
from labeling.placement.key.costs import is_led, leader_ends
from labeling.placement.key.numbering import in_key_order, numbers_of
from labeling.placement.setup import Indices
from labeling.placement.way import Placement, Way
from labeling.text.full_wrap import is_cut, wrap_in_full
from solvers import Graph

_MOST = 999


class _Listing(NamedTuple):
    indices: Indices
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
        return plan.usual_count(self.setup.page.room, self.setup.places, self.setup.settings)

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
        setup, size, placements = self.setup, self._badge_size, []
        listing = self._listing(self.owners[chosen], len(self._held))
        assert listing is not None, "The key holds any part of what it holds."
        boxes = entries.flow(listing.heights, listing.headed, self._area, listing.columns, setup.settings.font_size)
        indices, numbers = listing.indices.tolist(), numbers_of(setup, listing.indices)
        points, middles = as_complex(setup.points[indices]), np.array([self._badges[index] for index in indices])
        ends, led = leader_ends(points, middles, size), is_led(points, middles, size)
        for row, (index, lines, box, number) in enumerate(zip(indices, listing.names, boxes, numbers, strict=True)):
            leader, badge = (as_point(points[row]), as_point(ends[row])), as_box(middles[row], complex(size, size) / 2)
            placements.append(Placement(index, lines, box, leader, leader if led[row] else (), "key", number, badge))
        return placements

    def obstacle(self, index: int, chosen: Indices, labels: Sequence[Label]) -> str:
        if index in self._held and index not in self._badges:
            return "No room on the map for its number"
        return "The key is full" if len(self._held) < len(self.selection.places) else ""

    @cached_property
    def _area(self) -> Box:
        return plan.key_area(self.setup.page, self.setup.settings.font_size)

    @cached_property
    def _survey(self) -> Survey:
        return survey_of(self.setup.places, self.setup.settings)

    @property
    def _columns(self) -> int:
        return plan.columns_in((self._area[2] - self._area[0]) / self.setup.settings.font_size, self._survey)

    @cached_property
    def _held(self) -> Indices:
        """The first of the selection, as many as the key holds."""
        places = self.selection.places[:_MOST]
        if self._listing(places, len(places)) is not None:
            return places
        return places[: bisect_left(range(1, len(places)), True, key=lambda n: self._listing(places[:n], n) is None)]

    @property
    def _badge_size(self) -> float:
        return entries.badge_size(self._survey.digits(len(self._held))) * self.setup.settings.font_size

    @cached_property
    def _badges(self) -> dict[int, complex]:
        """The middle of each place's badge."""
        setup, held, size = self.setup, self._held, self._badge_size
        points, row_of = as_complex(setup.points[held]), {key: row for row, key in enumerate(setup.places.ids[held])}
        stated, earlier, pans, middles = np.full((4, len(held)), np.nan, np.complex128)
        for key in row_of.keys() & setup.settings.positions:
            stated[row_of[key]] = complex(*setup.settings.positions[key])
        for label in setup.before:
            if label.badge and label.id in row_of and not label.pinned:
                row = row_of[label.id]
                pans[row] = points[row] - complex(*label.point)
                earlier[row] = middle_of(label.badge) + pans[row]
        for inset in np.unique(setup.inset_of[held]).tolist():
            ours = setup.inset_of[held] == inset
            moves = pans[ours & ~np.isnan(pans)]
            if np.abs(moves - moves[:1]).max(initial=0) > size / 2:
                earlier[ours] = np.nan  # After a zoom, the crowds are others.
            middles[ours] = arrange_badges(points[ours], size, regions_of(setup)[inset], stated[ours], earlier[ours])
        return dict(zip(held[~np.isnan(middles)].tolist(), middles[~np.isnan(middles)].tolist(), strict=True))

    def _listing(self, indices: Indices, count: int) -> _Listing | None:
        """The entries in their order, with badges for `count`, or None if they do not fit."""
        setup, em, digits = self.setup, self.setup.settings.font_size, self._survey.digits(count)
        indices = in_key_order(setup, indices)
        captions = list(map(setup.caption, indices.tolist()))
        headed = ((np.diff(setup.codes[indices], prepend=-1) != 0) & has_headings(setup.settings)).tolist()
        across, down = (self._area[2] - self._area[0]) / em, (self._area[3] - self._area[1]) / em
        tries = [self._columns, self._columns + 1, self._columns - 1]
        if self._columns / 2 <= (categories := sum(headed)) < self._columns:
            tries.insert(0, categories)
        shortened, most = None, entries.most_lines(down)
        for columns in tries:
            if not columns or (limit := entries.column_width(across, columns) - entries.indent(digits)) < 3:
                continue
            names = [wrap_in_full(caption, limit, setup.settings.font, lines=most) for caption in captions]
            heights = [entries.entry_height(len(lines), digits) for lines in names]
            if entries.holds(heights, headed, down, columns):
                listing = _Listing(indices, names, heights, headed, columns)
                if not any(map(is_cut, captions, names)):
                    return listing
                shortened = shortened or listing
        return shortened
