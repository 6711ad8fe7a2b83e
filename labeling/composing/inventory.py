"""What composing needs to know of the places, whatever the page."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from labeling.composing.trial import Positions, list_badge_positions, list_name_positions
from labeling.model.categories import code_shown_categories
from labeling.model.places import Places
from labeling.model.ranking import in_turns, make_tie_breaks
from labeling.model.settings import Settings
from labeling.model.shared_names import list_shared_names
from labeling.model.traits import Traits
from labeling.model.view import Floats
from labeling.page.counts import MOST_NAMED_WHOLE, count_in_key, count_in_margin, count_on_map
from labeling.page.far_off import flat, near_places
from labeling.placement.request import LEADING
from labeling.text.font import LINE_HEIGHT, drawable, width
from labeling.text.shapes import list_shapes
from labeling.text.tidy_names import word_place

Rows = NDArray[np.intp]
Mask = NDArray[np.bool_]


class _Tuning(NamedTuple):
    grid: int = 48
    """The cells a side of the grid that thins places out."""
    sample: int = 4000
    """The places that stand for a larger file."""
    most_wanted: int = 120
    """Twice as many are tried on a map that is to name them all."""
    with_auto: float = 1.8
    """With `auto`, the page makes room for so many times the map's calm count."""
    whole: float = 2.5
    """A file without importance may get all its labels if it has at most so many times the usual count."""
    least_need: tuple[float, float] = (0.2, 0.4)
    """For a place with many equals, in the margin and on the map."""


_TUNING = _Tuning()


@dataclass(frozen=True, eq=False)
class Inventory:
    places: Places
    """All of them, or a sample that holds the wanted ones."""
    near: Mask
    """Which are not far off."""
    counted: Floats
    """Each place's share of those that may get a label."""
    wanted: Rows
    """The places that would be labeled if labels took no room."""
    is_leading: Mask
    """Which of those are among the most important of their category."""
    need: Floats
    """How much the page needs each: 1 if nothing could replace it, and less if its equals can stand in."""
    widths: Floats
    """The widths of their names on one line, in ems. It is empty where badges take the room."""
    name_areas: Floats
    """The square ems that their names take on the map. It is empty for other placements."""
    positions: list[Positions]
    """The positions that a trial gives their names or badges. It is empty for labels in the margin."""
    pinned: Rows
    is_whole: bool
    """Whether every place is wanted."""

    @cached_property
    def worth(self) -> Floats:
        """What each wanted place matters. The sum is 1."""
        return (1 + self.is_leading / 2) / max(len(self.wanted) + self.is_leading.sum() / 2, 1)

    @cached_property
    def latitude(self) -> float:
        return float(np.median(self.places.lat))


def take_inventory(places: Places, settings: Settings, traits: Traits, *, may_be_whole: bool = True) -> Inventory:
    """Find the places that matter to the page. The settings have their categories spelled out."""
    if settings.names_by_merit:  # The page is for the dots, of which a fair sample stands for all.
        places = replace(places, weights=np.ones(len(places))) if np.ptp(places.weights) else places
    codes, ties = code_shown_categories(places, settings), make_tie_breaks(places.lon, places.lat)
    pinned = _find_rows(places, (*settings.pin, *settings.positions))
    codes[_find_rows(places, settings.exclude)] = -1
    is_named = codes >= 0
    for shared in list_shared_names(places, settings):
        is_named[shared.indices] = False
    pool = np.flatnonzero(is_named)
    count, is_flat = _estimate_count(settings, traits), not len(pool) or not np.ptp(places.weights[pool])
    is_open = may_be_whole and settings.labels is None and settings.f is None
    if traits.covers_map and settings.auto:
        is_whole = len(pool) <= (
            max(MOST_NAMED_WHOLE * _measure_room(settings), count) if is_open and not settings.is_calm else count
        )
    else:
        is_whole = (is_open and is_flat and len(pool) <= _TUNING.whole * count) or (
            traits.covers_map and len(pool) <= count
        )
    count = min(len(pool) if is_whole else count, _TUNING.most_wanted * (1 + (is_whole and traits.covers_map)))

    ranked = pool[np.lexsort((-ties[pool], -places.weights[pool], codes[pool]))]
    turn = in_turns(codes[ranked])
    ranked, turn = ranked[turn < 10 * count], turn[turn < 10 * count]
    best = np.lexsort((-places.weights[ranked], turn, ~np.isin(ranked, pinned)))[:count]
    wanted = ranked[best]
    equals = [(codes[ranked] == codes[row]) & (places.weights[ranked] == places.weights[row]) for row in wanted]
    is_wanted = np.isin(ranked, wanted)
    need = np.array(
        [np.interp(is_wanted[each].mean(), (0, 1), (_TUNING.least_need[traits.covers_map], 1)) for each in equals]
    )
    is_leading = (turn[best] < LEADING) & np.array([each.sum() <= LEADING for each in equals], bool) & (not is_flat)

    near, rows, counted = near_places(places), np.arange(len(places)), codes >= 0
    if len(places) > _TUNING.sample:
        # Chance says where the places are many, and a place from every cell says how far they reach.
        by_chance, points = np.argpartition(ties, _TUNING.sample)[: _TUNING.sample], np.column_stack(flat(places))
        counted &= np.isin(rows, by_chance)
        cells = pick_one_per_cell(points), np.flatnonzero(near)[pick_one_per_cell(points[near])]
        rows = np.unique(np.concatenate([by_chance, *cells, wanted, pinned]))
    shares = counted[rows] / max(counted.sum(), 1)
    names = [] if traits.has_key else [word_place(places, index, settings)[:200] for index in wanted.tolist()]
    widths = np.array([width(drawable(name), settings.font) for name in names])
    wanted, pinned = np.searchsorted(rows, wanted), np.searchsorted(rows, pinned)
    sample, areas, positions = _take_part(places, rows), [], []
    if traits.has_key:
        positions = [list_badge_positions(len(wanted))] * len(wanted)
    for name in names if traits.names_on_map else ():
        sizes = [(each.width, len(each.lines) * LINE_HEIGHT) for each in list_shapes(name, 40, settings.font)]
        areas.append(math.prod(sizes[0]))
        positions.append(list_name_positions(tuple((round(4 * across) / 4, down) for across, down in sizes)))
    return Inventory(
        sample, near[rows], shares, wanted, is_leading, need, widths, np.array(areas), positions, pinned, is_whole
    )


def pick_one_per_cell(points: Floats) -> Rows:
    """Pick the outermost points, and one from each cell of a grid."""
    cells = ((points - points.min(axis=0)) / (np.ptp(points, axis=0).max() or 1) * _TUNING.grid).astype(np.intp)
    last = np.full((_TUNING.grid + 1) ** 2, -1)
    last[cells @ (_TUNING.grid + 1, 1)] = np.arange(len(points))
    return np.concatenate([last[last >= 0], points.argmin(axis=0), points.argmax(axis=0)])


def _estimate_count(settings: Settings, traits: Traits) -> int:
    """Estimate how many labels the page will get."""
    if settings.count is not None:
        return settings.count
    caps = [settings.mix.get(name, settings.f) for name in settings.categories or ()]
    if None not in caps:
        return sum(filter(None, caps))
    if traits.in_margin:
        # The page's shape is still open, so plan for the frame that holds the most.
        usual: float = count_in_margin(Settings(size=settings.size, font_size=settings.font_size))
    elif settings.auto:
        usual = _TUNING.with_auto * count_on_map(settings)
    else:
        usual = count_in_key((0, 0, *settings.size), settings) if traits.has_key else count_on_map(settings)
    return math.ceil(usual * (2 if settings.labels == "all" else 1))


def _measure_room(settings: Settings) -> float:
    """Return the page's area in square ems, in times the usual one."""
    return math.prod(settings.size) / math.prod(Settings.size) * (Settings.font_size / settings.font_size) ** 2


def _find_rows(places: Places, ids: tuple[str, ...]) -> Rows:
    return np.array([places.index_of[key] for key in ids if key in places.index_of], dtype=np.intp)


def _take_part(places: Places, rows: Rows) -> Places:
    if len(rows) == len(places):
        return places
    arrays = {name: getattr(places, name)[rows] for name in ("ids", "names", "category_codes", "lon", "lat", "weights")}
    return replace(places, rows=None, cells=None, **arrays)
