"""The candidates of labels on the map: one wrapping of a name, in one position. Constants are in ems.

A candidate's cost is what a cartographer would hold against it: 0 for the upper right, under 1 for the other adjacent
positions, and more with a leader.
"""

from dataclasses import dataclass, replace

import numpy as np

from labeling.model.markers import marker_size
from labeling.model.ranking import among, in_turns
from labeling.model.settings import Settings
from labeling.model.view import Floats
from labeling.placement.areas import AREA_RULES, fits_inside
from labeling.placement.contact import (
    Mask,
    Points,
    as_complex,
    extents,
    find_meeting_pairs,
    gap,
    overlap,
    pierces,
    rings,
)
from labeling.placement.contact.regions import regions_of
from labeling.placement.on_map.tuning import COSTS
from labeling.placement.setup import Indices, Setup
from labeling.placement.shortlist import CHIEFS, sample_dots
from labeling.placement.towns import list_outlines
from labeling.text.shapes import Wrapping, list_shapes

LEADERS = (
    rings(np.array([1.3, 2.0, 2.9]), 12),
    rings(np.array([2.8, 4.2, 5.2, 6.5]), 20),
    rings(np.array([5.8, 7.3, 8.6, 10.0]), 32),
    rings(np.geomspace(11, 24, 6), 44),
)
"""The tiers of leaders, from short ones to the last resort of a pin. Each leads from a place to its far end."""

# From the place to the nearest point of the box; the direction in which the box extends from there; the cost.
# A box has room for accents and descenders, so it may come nearer above and below than beside.
_ADJACENT = np.array(
    [
        (0.38 - 0.12j, 1 - 1j, 0.0),
        (0.55, 1, 0.2),
        (0.38 + 0.06j, 1 + 1j, 0.3),
        (-0.38 - 0.12j, -1 - 1j, 0.35),
        (-0.55, -1, 0.45),
        (-0.38 + 0.06j, -1 + 1j, 0.55),
        (-0.36j, -1j, 0.5),
        (0.3j, 1j, 0.6),
        (-0.36j, 0.6 - 1j, 0.55),
        (-0.36j, -0.6 - 1j, 0.7),
        (0.3j, 0.6 + 1j, 0.7),
        (0.3j, -0.6 + 1j, 0.8),
    ]
)
_SHIFTS = np.concatenate([[0], rings(np.array([0.3, 0.6, 1.0, 1.4]), 8), rings(np.array([2.0, 3.0, 4.5]), 12)])
"""The offsets by which a dropped label may give way to another pin."""
_MARKER = 7 / 12  # The distances here suit a marker of this size.
_LEADER_GAP, _MOST_GAP = 0.15, 3.0  # ems and pixels between a leader's end and its box
_ABOVE_CORNER = 0.3  # A slanting leader ends level with the text.
_NO_LEADER = 9.9  # pixels; a label farther from its place always has a leader


@dataclass(frozen=True)
class Candidates:
    """Parallel arrays, in page pixels. A candidate without a leader has its `end` at its `point`."""

    owner: Indices
    point: Points
    middle: Points
    half: Points
    end: Points
    wrapping: Indices
    own_cost: Floats
    cost: Floats
    """The own cost and that of the surroundings, once `Surroundings` has seen it."""

    def __len__(self) -> int:
        return len(self.owner)

    def __getitem__(self, rows: Indices | Mask | slice) -> "Candidates":
        rows = np.flatnonzero(rows) if isinstance(rows, np.ndarray) and rows.dtype == bool else rows
        return Candidates(*(column[rows] for column in vars(self).values()))

    def __add__(self, other: "Candidates") -> "Candidates":
        return Candidates(*map(np.concatenate, zip(vars(self).values(), vars(other).values(), strict=True)))

    @property
    def has_leader(self) -> Mask:
        return np.not_equal(self.end, self.point)

    def keep_best(self, badness: Floats, most: int) -> "Candidates":
        """Return the `most` candidates of each place that are least bad."""
        order = np.argsort(badness, kind="stable")
        return self[order[in_turns(self.owner[order]) < most]]

    def lie_in_region(self, setup: Setup, margin: float) -> Mask:
        """Tell which candidates lie in the region of their place, with so many pixels to spare."""
        held, regions = np.zeros(len(self), dtype=bool), regions_of(setup)
        for number, region in enumerate(regions):
            ours = setup.inset_of[self.owner] % len(regions) == number
            held |= ours & region.holds(self.middle, self.half + margin * (1 + 1j), self.point, self.end)
        return held

    def lie_in_own_area(self, setup: Setup) -> Mask:
        """Tell which boxes lie inside the area that they name."""
        held, boxes = np.zeros(len(self), dtype=bool), extents(self.middle, self.half)
        for index in setup.areas.keys() & set(self.owner.tolist()):
            ours = self.owner == index
            held[ours] = fits_inside(setup.areas[index], boxes[:, ours], setup.settings.font_size)
        return held


def list_adjacent(settings: Settings) -> tuple[Points, Points, Floats]:
    """Return the positions around the usual marker: the pixels to each box, the way that it extends, and its cost."""
    near, direction, cost = _ADJACENT.T
    # Even in large type, a label stays within a few pixels of its marker's rim.
    return near * min(settings.font_size, 17), direction, cost.real


def make_adjacent(setup: Setup, places: Indices) -> Candidates:
    """Return the usual positions around the marker, and for an area that in its middle."""
    usual = _make_around(setup, places, *list_adjacent(setup.settings), led=False)
    return usual + _make_in_areas(setup, places) if setup.areas else usual


def _make_in_areas(setup: Setup, places: Indices) -> Candidates:
    """Return the names that fit into their areas, centered under their points. They need no room for a marker."""
    areas = places[among(places, np.array(list(setup.areas), dtype=np.intp))]
    below = _make_around(setup, areas, np.array([0.1j]), np.array([1j]), np.array([COSTS.inside_area]), led=False)
    drop = 1j * (below.half.imag + AREA_RULES.gap * setup.settings.font_size)
    new = replace(below, middle=below.point + drop, end=below.point)
    return new[new.lie_in_own_area(setup)]


def make_on_leaders(setup: Setup, places: Indices, leaders: Points) -> Candidates:
    """Return a candidate for each place, wrapping and leader, as far as it lies in its region.

    A leader meets the middle of the box's near edge or, if it slants, the end of the nearest line.
    """
    steep, level = np.abs(leaders.real) < 0.35 * np.abs(leaders), np.abs(leaders.imag) < 0.35 * np.abs(leaders)
    direction = np.sign(leaders.real) * ~steep + 1j * np.sign(leaders.imag) * ~level
    return _make_around(setup, places, leaders * setup.settings.font_size, direction, price_leaders(leaders), led=True)


def make_near_drop(setup: Setup, index: int) -> Candidates:
    """Return candidates where the user has dropped the label, or as near as its region allows, and around there."""
    em, point, wrapping = setup.settings.font_size, complex(*setup.points[index]), list_wrappings(setup, index)[0]
    half, stated = wrapping.half * em, complex(*setup.settings.positions[setup.places.ids[index]])
    middle = regions_of(setup)[setup.inset_of[index]].pull_inside(stated, half, point) + _SHIFTS * em
    offset, rim = point - middle, half + (1 + 1j) * measure_leader_gap(em)
    level = np.abs(offset.real) - half.real > 0.35 * (np.abs(offset.imag) - half.imag).clip(0)
    above = offset.real.clip(-0.6 * half.real, 0.6 * half.real) + 1j * np.sign(offset.imag) * rim.imag
    end = middle + np.where(level & (np.abs(offset.real) > rim.real), np.sign(offset.real) * rim.real, above)
    end = np.where(gap(offset, half) <= min(0.8 * em + measure_bulge(setup.settings), _NO_LEADER), point, end)
    owner, zeros = np.full(len(end), index), np.zeros(len(end))
    new = Candidates(owner, np.full(len(end), point), middle, np.full(len(end), half), end, 0 * owner, zeros, zeros)
    new = replace(new, end=np.where(new.lie_in_own_area(setup), point, end))
    return new[new.lie_in_region(setup, 0) & ~overlap(offset, half + (0.25 + 0.03j) * em)]


def price_leaders(leaders: Points) -> Floats:
    """Return the cost of each leader, given in ems from its place to its far end."""
    cost: Floats = COSTS.leader + COSTS.leader_em * np.abs(leaders) + COSTS.leftward_leader * (leaders.real < 0)
    return cost + COSTS.level_leader * (np.abs(leaders.imag) < 0.1)


def measure_leader_gap(em: float) -> float:
    """Return the pixels between the end of a leader and its box."""
    return min(_LEADER_GAP * em, _MOST_GAP)


def measure_bulge(settings: Settings) -> float:
    """Return the pixels by which a marker, such as a pictogram, extends farther than the usual one."""
    return max(marker_size(settings) - _MARKER * settings.font_size, 0) / 2


def list_wrappings(setup: Setup, index: int) -> tuple[Wrapping, ...]:
    """Return the one or two ways in which a place's caption can be set in its frame, the better first."""
    frame, _ = setup.get_map(setup.inset_of[index])
    room = frame.width / setup.settings.font_size * (0.5 if frame is setup.page.frame else 0.8)
    return list_shapes(setup.caption(index), max(room, 4), *setup.type_of(index), by_sense=setup.settings.is_proofread)


def _make_around(
    setup: Setup, places: Indices, near: Points, direction: Points, cost: Floats, *, led: bool
) -> Candidates:
    """Return boxes whose nearest points lie at the offsets `near`, and that extend from there in each `direction`."""
    em = setup.settings.font_size
    shapes = ((index, *each) for index in places.tolist() for each in enumerate(list_wrappings(setup, index)))
    rows = [(index, n, each.half, each.is_awkward) for index, n, each in shapes]
    owner, wrapping, half, is_awkward = np.array(rows, dtype=complex).reshape(-1, 4).T
    owner, wrapping, half = owner.real.astype(np.intp), wrapping.real.astype(np.intp), half[:, None] * em
    bulge = measure_bulge(setup.settings)
    # A marker that another program has drawn may be larger still.
    excess = (setup.artwork.radius_of[owner, None] - _MARKER * em / 2 - bulge).clip(0) if setup.artwork else 0
    near = near * (1 + (bulge + excess) / np.abs(near))
    slanted = direction.real * direction.imag != 0
    tip = near - np.where(slanted, direction.real, direction) * measure_leader_gap(em)
    if led:
        near = near - 1j * direction.imag * _ABOVE_CORNER * em * slanted
    else:
        tip = near * (1 - 1 / np.abs(near)) * (np.abs(near) - excess > _NO_LEADER)
    point = as_complex(setup.points[owner])[:, None]
    middle = point + near + direction.real * half.real + 1j * direction.imag * half.imag
    cost = cost + (COSTS.second_wrapping * wrapping + COSTS.awkward_wrapping * is_awkward.real)[:, None]
    columns = np.broadcast_arrays(owner[:, None], point, middle, half, point + tip, wrapping[:, None], cost, cost)
    new = Candidates(*(column.ravel() for column in columns))
    new = new[new.lie_in_region(setup, em / 8)]
    return _spare_dots(setup, new) if setup.is_selective and not setup.is_ranked else new


def _spare_dots(setup: Setup, new: Candidates) -> Candidates:
    """Drop the candidates whose box or leader touches too many dots, or an inset's outline.

    Another place will do as well. Only a pin keeps them, and a chief place that has no better one beside it.
    """
    sample, most_hidden = sample_dots(setup.eligible)
    em, dots = setup.settings.font_size, as_complex(setup.points[sample])
    around = new.half + (np.abs(new.end - new.point) + em) * (1 + 1j)
    rows, columns = find_meeting_pairs(extents(new.middle, around), extents(dots, 0j))
    near, dots = new[rows], dots[columns]
    touches = overlap(near.middle - dots, near.half + (0.35 + 0.15j) * em)
    touches |= near.has_leader & pierces(near.point, near.end, dots, (0.3 + 0.3j) * em)
    is_clear = np.bincount(rows[touches & (np.abs(dots - near.point) > 0.3 * em)], minlength=len(new)) <= most_hidden
    for inset in range(-1, len(setup.insets)):
        for middle, half in list_outlines(setup, inset):
            is_clear &= ~overlap(new.middle - middle, new.half + half) | (setup.inset_of[new.owner] != inset)
    is_clear |= among(new.owner, setup.ranked[:CHIEFS]) & ~new.has_leader & ~among(new.owner, new.owner[is_clear])
    return new[is_clear | among(new.owner, setup.pins)]
