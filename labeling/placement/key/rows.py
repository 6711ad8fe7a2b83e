"""The badges of one map. Those of one spot stand in a block, which is placed as one large badge.

On a calm page, a run of numbers in a block shares one badge, such as "4–6", of which each entry has a slice.
"""

from dataclasses import dataclass, replace
from itertools import pairwise
from time import perf_counter
from typing import NamedTuple, TypeVar

import numpy as np

from labeling.model.label import Box, Point
from labeling.model.ranking import Indices
from labeling.page.key.entries import BADGE
from labeling.placement.contact import (
    Mask,
    Points,
    as_box,
    as_complex,
    as_point,
    extents,
    find_meeting_pairs,
    middle_of,
)
from labeling.placement.contact.regions import regions_of
from labeling.placement.key.badges import AIR, Wanted, arrange_badges
from labeling.placement.key.costs import find_leader_ends, is_led
from labeling.placement.setup import Setup

_Setup = TypeVar("_Setup", bound=Setup)

_SPOT, _SITE = 0.3, 100  # Places on one spot lie within so many badge sizes on the page, and meters on the ground.
_MOST_GATHERED = 400  # places in view; of more, most are dots
_LONGEST = 5  # badges in a row; more make several rows
_MOST_SYMBOLS = 300  # near the badges; more are small, and may be covered as dots are


class Badge(NamedTuple):
    box: Box
    path: tuple[Point, ...]
    """Its leader, or nothing if it stands on its place."""


@dataclass(frozen=True, eq=False)
class Block:
    """The badges of one point. Mostly there is one."""

    members: Indices
    """Positions in the arrays that the blocks were made from, in the order of the key."""
    halves: Points
    """Half the diagonal of each badge."""
    offsets: Points
    """From the block's middle to each badge's."""
    half: complex

    def badges(self, point: complex, middle: complex, slack: float) -> list[Badge]:
        """Return the block's badges.

        In a row, one leader runs to the middle, and on from there under the badges to each.
        """
        size, points, middles = 2 * self.halves[0].imag, np.array([point]), np.array([middle])
        if len(self.members) == 1:
            path = (as_point(point), as_point(find_leader_ends(points, middles, size)[0]))
            return [Badge(as_box(middle, self.half), path if is_led(points, middles, slack)[0] else ())]
        return [
            Badge(as_box(own, half), tuple(map(as_point, (point, middle, complex(middle.real, own.imag), own))))
            for own, half in zip(middle + self.offsets, self.halves, strict=True)
        ]


def gather_spots(setup: _Setup) -> _Setup:
    """Return the setup with the places of each spot moved to their common middle."""
    places = np.setdiff1d(setup.eligible, [*setup.symbolized, *(each.place for each in setup.pointers)]).astype(np.intp)
    if not 1 < len(places) <= _MOST_GATHERED:
        return setup
    places, points = places[np.argsort(setup.places.ids[places])], setup.points.copy()
    views, maps = [*(inset.view for inset in setup.insets), setup.view], setup.inset_of[places]
    sites = np.array([np.inf if view.is_plain else _SITE / view.meters_per_pixel for view in views])
    reach = np.minimum(sites[maps], _SPOT * BADGE * setup.settings.font_size)
    is_near = (setup.distances(places, places) < reach) & (maps[:, None] == maps)
    while len(rows := np.flatnonzero(is_near[is_near.sum(axis=1).argmax()])) > 1:
        points[places[rows]] = points[places[rows]].mean(axis=0).round(2)
        is_near[rows], is_near[:, rows] = False, False
    return replace(setup, points=points)


def stand_badges(setup: Setup, indices: Indices, halves: Points, turns: Indices, deadline: float) -> dict[int, Badge]:
    """Return the badges of these places, which lie on one map, as far as they find room. `turns` give the key's order.

    Rows are given up if single badges leave fewer places without one.
    """
    points, size = as_complex(setup.points[indices]), 2 * float(halves[0].imag)
    stated, earlier = _recall_middles(setup, indices, size)
    region, symbols = regions_of(setup)[setup.inset_of[indices[0]]], as_complex(setup.points[setup.symbolized])
    symbols = symbols[np.unique(find_meeting_pairs(extents(symbols, 0j), extents(points, (4 + 4j) * size))[0])]
    symbols = symbols if len(symbols) <= _MOST_SYMBOLS else symbols[:0]
    best: dict[int, Badge] = {}
    is_calm = setup.settings.has_calm_signs
    for is_single in (~np.isnan(stated), np.ones(len(indices), bool)):
        blocks = _form_blocks(points, halves, turns, is_single, is_calm)
        firsts, is_row = [each.members[0] for each in blocks], np.array([len(each.members) > 1 for each in blocks])
        before = earlier[firsts] - [each.offsets[0] for each in blocks]
        sizes = np.array([each.half for each in blocks])
        wanted = Wanted(points[firsts], sizes, is_row, stated[firsts], before, is_calm)
        slack = wanted.measure_slack(size)
        badges: dict[int, Badge] = {}
        middles = arrange_badges(wanted, size, region, symbols, deadline)
        for block, point, middle in zip(blocks, wanted.points, middles, strict=True):
            if not np.isnan(middle):
                badges |= zip(indices[block.members].tolist(), block.badges(point, middle, slack), strict=True)
        best = max(best, badges, key=len)
        if len(best) == len(indices) or not is_row.any() or perf_counter() > deadline:
            break
    return best


def _recall_middles(setup: Setup, indices: Indices, size: float) -> tuple[Points, Points]:
    """Return the middles that the user has stated, and those of a moment ago, moved with their places. NaN for none."""
    row_of = {key: row for row, key in enumerate(setup.places.ids[indices])}
    stated, earlier, pans = np.full((3, len(indices)), np.nan, np.complex128)
    for key in row_of.keys() & setup.settings.positions:
        stated[row_of[key]] = complex(*setup.settings.positions[key])
    for label in setup.before:
        if label.badge and label.id in row_of and not label.pinned:
            row = row_of[label.id]
            pans[row] = complex(*setup.points[indices[row]]) - complex(*label.point)
            earlier[row] = middle_of(label.badge) + pans[row]
    moves = pans[~np.isnan(pans)]
    if np.abs(moves - moves[:1]).max(initial=0) > size / 2:
        earlier[:] = np.nan  # After a zoom, the crowds are others.
    return stated, earlier


def _form_blocks(points: Points, halves: Points, turns: Indices, is_single: Mask, is_calm: bool) -> list[Block]:
    """Return a block for each point, in the order of their first badges. One that `is_single` has its own."""
    members: dict[object, list[int]] = {}
    for row, point in enumerate(points.tolist()):
        members.setdefault((point, row if is_single[row] else None), []).append(row)
    in_order = (np.array(sorted(rows, key=turns.__getitem__), dtype=np.intp) for rows in members.values())
    return [_form_block(rows, halves[rows], turns[rows], is_calm) for rows in in_order]


def _form_block(members: Indices, halves: Points, turns: Indices, is_calm: bool) -> Block:
    """Set the badges in lines. On a calm page the block is about as high as wide, and each line is centered."""
    count, height = len(members), 2 * halves[0].imag
    if count == 1:
        return Block(members, halves, np.zeros(1, np.complex128), complex(halves[0]))
    runs = np.split(np.arange(count), np.flatnonzero(np.diff(turns) != 1) + 1)
    air, halves, offsets = AIR * height, halves.copy(), np.zeros(count, np.complex128)
    for run in (run for run in runs if len(run) > 1):
        halves[run] = complex(0.95 * (halves[run[0]] + halves[run[-1]]).real / len(run), height / 2)
    longest = np.sqrt(len(runs) / (1 + (len(runs) < count) / 2)) if is_calm else max(_LONGEST, np.sqrt(count))
    across = int(np.ceil(len(runs) / np.ceil(len(runs) / (round(longest + 0.2) if is_calm else longest))))
    lines = [runs[first:last] for first, last in pairwise([*range(0, len(runs), across), len(runs)])]
    for number, line in enumerate(lines):
        rows, gaps = np.concatenate(line), np.repeat(np.arange(len(line)), list(map(len, line)))
        ends = np.cumsum(2 * halves[rows].real) + air * gaps
        offsets[rows] = ends - halves[rows].real - is_calm * ends[-1] / 2 + 1j * number * (height + air)
    low, high = (
        (offsets - halves).real.min() - 0.5j * height,
        (offsets + halves).real.max() + 1j * (offsets + halves)[-1].imag,
    )
    return Block(members, halves, offsets - (low + high) / 2, complex(high - low) / 2)
