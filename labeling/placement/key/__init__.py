"""Numbered badges on the map, and a key beside it.

A candidate is an entry. Entries never conflict, so they are the selection, as far as the key holds it.
"""

from bisect import bisect_left
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from time import perf_counter
from typing import NamedTuple

import numpy as np

from labeling.model.label import Box, Label
from labeling.model.markers import has_headings, has_pictogram, has_pictograms
from labeling.model.natural_order import DIGITS, natural_key
from labeling.model.places import Places
from labeling.model.ranking import among
from labeling.model.settings import Settings
from labeling.model.traits import Traits
from labeling.page.frame import Frame
from labeling.page.key import entries, plan
from labeling.page.key.order import choose_order
from labeling.page.key.own_numbers import drop_list_number, own_numbers, split_number
from labeling.page.key.sections import is_listed_by_area, name_parts
from labeling.page.key.survey import Survey, survey_of
from labeling.page.key.tour import find_tour
from labeling.placement.candidate_sets import GraphSet, list_required
from labeling.placement.contact import Points
from labeling.placement.key.rows import Badge, stand_badges
from labeling.placement.selection import Selection
from labeling.placement.setup import Indices, Setup
from labeling.placement.way import Placement, Way
from labeling.text.detail import caption
from labeling.text.full_wrap import is_cut, wrap_in_full

_MOST = 999


class _Listing(NamedTuple):
    indices: Indices
    names: list[tuple[str, ...]]
    heights: list[float]
    headed: list[bool]
    headings: list[str]
    """Those that name a part of the map, and "" for every other entry."""
    columns: int


@dataclass(frozen=True, eq=False, kw_only=True)
class Entries(GraphSet):
    """The entries of a key, as candidates."""

    order: Indices
    """The selected places in the key's order. Any part of them keeps that order."""
    held: Indices
    """The first of the selection, as many as the key holds."""
    badges: Mapping[int, Badge]
    """The badge of each held place that finds room on its map."""


class Key(Way[Entries]):
    traits = Traits("in the key", has_key=True)

    def __init__(self, setup: Setup) -> None:
        super().__init__(setup)
        self._started = perf_counter()

    @staticmethod
    def spell_out(places: Places, settings: Settings) -> Settings:
        return replace(settings, key_order=choose_order(places, settings)) if settings.key_order == "auto" else settings

    @staticmethod
    def frame(room: Box, places: Places, settings: Settings) -> Frame:
        return plan.frame_beside_key(room, places, settings)

    @property
    def usual_count(self) -> int:
        return plan.usual_count(self.setup.page.room, self.setup.places, self.setup.settings)

    @property
    def capacity(self) -> int:
        rows = (self._area[3] - self._area[1]) / self.setup.settings.font_size / entries.BADGE
        return min(int(rows * (self._columns + 1)), _MOST) + 1

    def build_candidates(self, selection: Selection) -> Entries:
        selected = selection.places[:_MOST]
        order = _sort_for_key(self.setup, selected, self._parts)
        held = selected[: self._count_held(order, selected)]
        badges = self._stand_badges(order, held)
        owners = np.array(list(badges), dtype=np.intp)
        return Entries(
            selection=selection,
            owners=owners,
            required=list_required(self.setup, selection, owners),
            start=np.arange(len(owners)),
            order=order,
            held=held,
            badges=badges,
        )

    def place(self, candidates: Entries, chosen: Indices) -> list[Placement]:
        if not len(chosen):
            return []
        setup, placements = self.setup, []
        listing = self._list_entries(candidates.order, candidates.owners[chosen], len(candidates.held))
        assert listing is not None, "The key holds any part of what it holds."
        em, fills = setup.settings.font_size, setup.settings.has_calm_signs and not has_headings(setup.settings)
        boxes = entries.flow(listing.heights, listing.headed, self._area, listing.columns, em, fills=fills)
        if setup.settings.reads_leftward:
            across = self._area[0] + self._area[2]
            boxes = [(across - right, top, across - left, bottom) for left, top, right, bottom in boxes]
        numbers = _list_numbers(setup, listing.indices)
        listed = zip(listing.indices.tolist(), listing.names, boxes, numbers, listing.headings, strict=True)
        for index, lines, box, number, heading in listed:
            (badge, path), (x, y) = candidates.badges[index], setup.points[index].tolist()
            leader = (x, y), path[-1] if path else (x, y)
            placements.append(Placement(index, lines, box, leader, path, "key", number, badge, heading))
        return placements

    def explain_blocking(self, candidates: Entries, index: int, chosen: Indices, labels: Sequence[Label]) -> str:
        if index in candidates.held and index not in candidates.badges:
            return "No room on the map for its number"
        return "The key is full" if len(candidates.held) < len(candidates.selection.places) else ""

    @cached_property
    def _area(self) -> Box:
        return plan.key_area(self.setup.page, self.setup.settings.font_size)

    @cached_property
    def _survey(self) -> Survey:
        return survey_of(self.setup.places, self.setup.settings)

    @cached_property
    def _parts(self) -> dict[int, str]:
        """The heading of each place, or nothing if the key is not divided by the parts of the map."""
        setup = self.setup
        if not (is_listed_by_area(setup.settings) and self._survey.style.area_headings) or setup.numbers is not None:
            return {}
        return dict(zip(setup.pool.tolist(), name_parts(setup.places, setup.pool, setup.settings), strict=True))

    @property
    def _columns(self) -> int:
        return plan.columns_in((self._area[2] - self._area[0]) / self.setup.settings.font_size, self._survey)

    def _count_held(self, order: Indices, selected: Indices) -> int:
        """Count how many of the selected places, from the first, the key holds."""
        if self._list_entries(order, selected, len(selected)) is not None:
            return len(selected)
        counts = range(1, len(selected))
        return bisect_left(counts, True, key=lambda count: self._list_entries(order, selected[:count], count) is None)

    def _stand_badges(self, order: Indices, held: Indices) -> dict[int, Badge]:
        """Return the badge of each held place that finds room on its map."""
        setup = self.setup
        deadline = self._started + setup.settings.time_limit
        turns = np.zeros(len(setup.places), np.intp)
        turns[order] = np.cumsum(among(order, held))
        halves = self._measure_badges(held, (turns if setup.numbers is None else setup.numbers)[held])
        counted = _count_along(setup, order[among(order, held)])
        badges: dict[int, Badge] = {}
        for inset in np.unique(setup.inset_of[held]).tolist():
            ours = setup.inset_of[held] == inset
            badges |= stand_badges(setup, held[ours], halves[ours], counted[held[ours]], deadline)
        return {index: badges[index] for index in held.tolist() if index in badges}

    def _measure_widest(self, indices: Indices, count: int) -> entries.BadgeSize:
        """Return the size of the widest badge that these places can get in a key of `count` entries."""
        numbers = self.setup.numbers
        return self._survey.badge(count if numbers is None else int(numbers[indices].max(initial=1)))

    def _measure_badges(self, held: Indices, turns: Indices) -> Points:
        """Return half the diagonal of each held place's badge.

        Unless it has its own, its number is at most its turn.
        """
        setup, settings, largest = self.setup, self.setup.settings, self._measure_widest(held, len(held))
        sizes = [largest] * len(held)
        if settings.whole_entries:
            own = own_numbers(setup.places, settings)
            pictured = [has_pictogram(settings, name) for name in setup.categories]
            numbers = ["8" * len(str(turn)) for turn in turns.tolist()] if own is None else own[held].tolist()
            sizes = [
                min(entries.wide_badge(number, settings.bold, with_pictogram=pictured[code]), largest)
                for number, code in zip(numbers, setup.codes[held].tolist(), strict=True)
            ]
        return np.array([complex(*size) for size in sizes], np.complex128) * settings.font_size / 2

    def _list_entries(self, order: Indices, indices: Indices, count: int) -> _Listing | None:
        """Return the entries of these places in their order, with badges for `count`, or None if they do not fit.

        The headings that name parts of the map give way before any entry does.
        """
        indices = order[among(order, indices)]
        parts = [self._parts.get(index, "") for index in indices.tolist()]
        headings = [part * (part != last) for last, part in pairwise(["", *parts])]
        listing = self._fit_entries(indices, headings, count)
        return self._fit_entries(indices, [""] * len(indices), count) if any(headings) and not listing else listing

    def _fit_entries(self, indices: Indices, headings: list[str], count: int) -> _Listing | None:
        setup, em, badge = self.setup, self.setup.settings.font_size, self._measure_widest(indices, count)
        captions = [_word_entry(setup, index, self._survey) for index in indices.tolist()]
        is_first = np.diff(setup.codes[indices], prepend=-1) != 0
        headed = is_first.tolist() if has_headings(setup.settings) else list(map(bool, headings))
        across, down = (self._area[2] - self._area[0]) / em, (self._area[3] - self._area[1]) / em
        tries = [self._columns, self._columns + 1, self._columns - 1]
        if self._columns / 2 <= (categories := sum(headed) * has_headings(setup.settings)) < self._columns:
            tries.insert(0, categories)
        shortened, most = None, entries.most_lines(down)
        for columns in tries:
            if not columns or (limit := entries.column_width(across, columns) - badge.indent) < 3:
                continue
            names, heights = [], []
            for text, (font, scale) in zip(captions, map(setup.type_of, indices.tolist()), strict=True):
                lines = max(int(most / scale), 1)
                names.append(wrap_in_full(text, limit / scale, font, lines=lines, by_sense=setup.settings.is_proofread))
                heights.append(entries.entry_height(len(names[-1]), badge, scale))
            if entries.holds(heights, headed, down, columns):
                listing = _Listing(indices, names, heights, headed, headings, columns)
                if limit >= self._survey.word and not any(map(is_cut, captions, names)):
                    return listing
                shortened = shortened or listing
        return shortened


def _sort_for_key(setup: Setup, indices: Indices, headings: Mapping[int, str]) -> Indices:
    """Sort the places by their numbers in a series, under each heading. Where those do not decide, as on one map."""
    order = _order_on_one_map(setup, indices, headings)
    if setup.numbers is None:
        return order
    return order[np.lexsort((setup.numbers[order], setup.codes[order] * has_headings(setup.settings)))]


def _order_on_one_map(setup: Setup, indices: Indices, headings: Mapping[int, str]) -> Indices:
    """Sort the places as the file does, by their own numbers, or along a short path through each map in turn.

    Under headings, each category or part of the map has a path of its own.
    """
    places, settings = setup.places, setup.settings
    if settings.key_order == "file":
        return indices[np.argsort(indices if places.rows is None else places.rows[indices], kind="stable")]
    indices = indices[np.argsort(places.ids[indices].astype(str))]
    if (numbers := own_numbers(places, settings)) is not None:
        return np.array(sorted(indices.tolist(), key=lambda at: natural_key(str(numbers[at]))), np.intp)
    groups = setup.codes[indices] * has_headings(settings)
    if headings and len(indices):
        codes = np.unique([headings.get(index, "") for index in indices.tolist()], return_inverse=True)[1]
        ground = np.column_stack([places.lon[indices], -places.lat[indices]])  # On the page, insets lie elsewhere.
        middles = np.array([ground[codes == code].mean(axis=0) for code in range(codes.max() + 1)])
        groups = np.argsort(find_tour(middles))[codes]
    parts = groups * (len(setup.insets) + 1) + setup.inset_of[indices]
    row_of = {key: row for row, key in enumerate(setup.listed)}
    if row_of and row_of.keys() >= set(places.ids[indices]):
        return indices[np.lexsort((np.array([row_of[key] for key in places.ids[indices]]), parts))]
    paths = [indices[parts == part] for part in np.unique(parts)]
    return np.concatenate([indices[:0], *(_walk_through(setup, path) for path in paths)])


def _walk_through(setup: Setup, indices: Indices) -> Indices:
    """Sort the places along a short path. Those that share a spot follow each other, category by category."""
    if not setup.settings.has_calm_signs:
        return indices[find_tour(setup.points[indices])]
    spots, spot_of = np.unique(setup.points[indices], axis=0, return_inverse=True)
    rows = indices if setup.places.rows is None else setup.places.rows[indices]
    turns = np.argsort(find_tour(spots, by_cluster=True))
    return indices[np.lexsort((rows, setup.codes[indices], turns[spot_of.ravel()]))]


def _count_along(setup: Setup, listed: Indices) -> Indices:
    """Give the listed places rising turns. Two differ by 1 only if their numbers do, and one badge may show both."""
    numbers, codes = _list_numbers(setup, listed), setup.codes[listed].tolist()
    may_share = setup.settings.has_calm_signs and not has_pictograms(setup.settings)
    turns = np.zeros(len(setup.places), np.intp)
    turns[listed[1:]] = np.cumsum([
        1 if may_share and isinstance(last, int) and (last + 1, last_code) == entry else 2
        for (last, last_code), entry in pairwise(zip(numbers, codes, strict=True))
    ])  # fmt: skip
    return turns


def _list_numbers(setup: Setup, listed: Indices) -> Sequence[int | str]:
    if (numbers := own_numbers(setup.places, setup.settings)) is None:
        return range(1, len(listed) + 1) if setup.numbers is None else list(map(int, setup.numbers[listed]))
    return [int(text) if DIGITS.fullmatch(text) and text == str(int(text)) else text for text in numbers[listed]]


def _word_entry(setup: Setup, index: int, survey: Survey) -> str:
    """Return the caption without the number that it begins with, if the badge shows that or would contradict it."""
    settings, text, detail = setup.settings, setup.text(index), setup.detail(index)
    is_ours = settings.has_calm_signs and setup.places.ids[index] not in settings.texts
    if (numbers := own_numbers(setup.places, settings)) is not None:
        number, rest = split_number(text, loosely=settings.has_calm_signs and not settings.number)
        text = rest if rest and number == numbers[index] else text
    if is_ours and settings.key_order != "names" and not settings.number:
        text = drop_list_number(text)
    if is_ours and not setup.column_detail(index):
        return entries.set_clause_apart(text, settings.font, always=survey.has_long_clauses)
    return caption(text, detail)
