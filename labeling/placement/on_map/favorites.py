"""Seating the places that matter most, with leaders for those that find no room beside their markers."""

import numpy as np

from labeling.model.view import Floats
from labeling.placement.contact import Mask, gap, middle_of, overlap, rings, spots
from labeling.placement.on_map import seats as make
from labeling.placement.on_map.conflicts import Rules
from labeling.placement.on_map.seating import Seating
from labeling.placement.on_map.seats import Seats
from labeling.placement.stage import Indices, Stage

_SHIFTS = np.concatenate([rings(np.array([0.3, 0.6, 1.0, 1.4]), 8), rings(np.array([2.0, 3.0, 4.5]), 12)])
"""Ems by which a dropped label may give way to another pin."""

# In the units of a seat's cost.
_STAYING = 1.2  # taken off the seat that a label had a moment ago
_DOUBT = 1.5  # another marker that is as near to a label as its own
_PIN, _STAR, _WISH = 1e6, 300.0, 60.0  # the worth of a seated place
_IN_THE_WAY = 2.0

_DOUBT_REACH = 1.4  # ems
_NEW_SEATS = 18  # for one place in one round; four times as many for a pin
_ROUNDS = 6
_STEPS = 30  # for each place that lacks a seat
_MOST_STEPS = 900


def seat_favorites(stage: Stage, rules: Rules, places: Indices, reach: Indices) -> tuple[Seats, Indices]:
    """The seats that were tried, and those of them that are taken.

    The places come in the order of the wish list. `reach` says how many of the lengths of `seats.LEADERS` each may
    use: all for a pin. A longer one is tried only while a place nearby has no seat.
    """
    is_pin, was_shown = np.isin(places, stage.pins), np.isin(places, stage.indices(stage.shown))
    worth = np.where(is_pin, _PIN, np.where(reach > 1, _STAR, _WISH)) * np.linspace(2, 1, len(places))
    worth_of = dict(zip(places.tolist(), (worth + 2 * _STAR * was_shown).tolist(), strict=True))
    is_dropped = np.isin(places, stage.indices(stage.settings.positions))
    new = make.beside(stage, places[~is_dropped]) + _as_before(stage, places[~is_dropped])
    for index in places[is_dropped].tolist():
        new += make.dropped(stage, index, np.zeros(1, dtype=np.complex128))
    seats, edges, cost = new, rules.edges(new), costs(stage, new, places)
    taken, tried = np.empty(0, dtype=np.intp), np.zeros(len(places), dtype=np.intp)
    for rounds_left in reversed(range(_ROUNDS)):
        seating = Seating(seats.owner, cost, edges, taken)
        lacking = ~np.isin(places, seats.owner[taken])
        steps = min(_STEPS * int(lacking.sum()), _MOST_STEPS) if tried.any() else 5 * len(places)
        seating.fill(worth_of, steps * (4 if (lacking & is_pin & (tried > 0)).any() else 1))
        taken = seating.seats
        growing = _troubled(stage, rules, places, seats, taken, tried < reach)
        if not (rounds_left and growing.any()):
            break
        new = seats[:0]
        for level, leaders in enumerate(make.LEADERS):
            ours = growing & (tried == level)
            new += make.on_leaders(stage, places[ours & ~is_dropped], leaders)
            for index in places[ours & is_dropped].tolist():
                new += _instead_of_drop(stage, index, level)
        new = _most_promising(stage, rules, new, seats[taken])
        edges = np.concatenate([edges, rules.edges(seats + new, since=len(seats))])
        seats, cost, tried = seats + new, np.concatenate([cost, costs(stage, new, places)]), tried + growing
    return seats, taken


def costs(stage: Stage, seats: Seats, labeled: Indices) -> Floats:
    """The seats' costs among these markers: higher where a reader could doubt whose label it is, lower for staying."""
    em, points = stage.settings.font_size, spots(stage.points[labeled])
    reach = seats.half + _DOUBT_REACH * em * (1 + 1j)
    rows, columns = np.nonzero(overlap(seats.middle[:, None] - points, reach[:, None]))
    distance = gap(seats.middle[rows] - points[columns], seats.half[rows]) / em
    doubt = np.interp(distance, [0.5, _DOUBT_REACH], [_DOUBT, 0]) * (labeled[columns] != seats.owner[rows])
    total: Floats = seats.cost + np.bincount(rows, doubt, len(seats)) * np.where(seats.led, 0.5, 1)
    return total - _STAYING * _stays(stage, seats) if stage.before else total


def _stays(stage: Stage, seats: Seats) -> Mask:
    """Which seats stand, seen from their places, where a label stood a moment ago."""
    earlier = {label.id: middle_of(label.box) - complex(*label.point) for label in stage.before}
    offsets = np.array([earlier.get(key, np.nan) for key in stage.places.ids[seats.owner]], dtype=np.complex128)
    stays: Mask = np.abs(seats.middle - seats.point - offsets) < 0.05
    return stays


def _as_before(stage: Stage, places: Indices) -> Seats:
    """The seats on leaders that these places had a moment ago."""
    led = places[np.isin(places, stage.indices(label.id for label in stage.before if label.path))]
    seats = make.on_leaders(stage, led, np.concatenate(make.LEADERS))
    return seats[_stays(stage, seats)]


def _troubled(stage: Stage, rules: Rules, places: Indices, seats: Seats, taken: Indices, may: Mask) -> Mask:
    """Who gets longer leaders: the places without a seat or, once they have had their turn, those in their way."""
    lacking = ~np.isin(places, seats.owner[taken])
    troubled: Mask = lacking & may
    if lacking.any() and not troubled.any():
        in_the_way = rules.between(seats[np.isin(seats.owner, places[lacking])], seats[taken]).any(axis=0)
        troubled = np.isin(places, seats.owner[taken[in_the_way]]) & may
    # A label that the user has placed gives way only to a pin.
    if not np.isin(places[lacking], stage.pins).any():
        troubled &= ~np.isin(places, stage.indices(stage.settings.positions))
    return troubled


def _most_promising(stage: Stage, rules: Rules, new: Seats, standing: Seats) -> Seats:
    """Of each place's new seats, the few with the least in their way. That keeps the graph small."""
    others = new.owner[:, None] != standing.owner
    in_the_way = (rules.between(new, standing) & others).sum(axis=1)
    # Labels can make way, but markers cannot.
    in_the_way += 3 * (rules.over_markers(new, standing.point) & others).sum(axis=1)
    order = np.lexsort((new.cost + _IN_THE_WAY * in_the_way, new.owner))
    turn = np.arange(len(order)) - np.searchsorted(new.owner[order], new.owner[order])
    return new[order[turn < _NEW_SEATS * np.where(np.isin(new.owner[order], stage.pins), 4, 1)]]


def _instead_of_drop(stage: Stage, index: int, level: int) -> Seats:
    if level == 0:
        return make.dropped(stage, index, _SHIFTS)
    alone = np.array([index])
    return make.given_up(make.beside(stage, alone) + make.on_leaders(stage, alone, make.LEADERS[level]))
