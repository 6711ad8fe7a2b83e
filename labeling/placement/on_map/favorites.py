"""Seating the places that matter most, with leaders for those that find no room beside their markers."""

import numpy as np

from labeling.model.view import Floats
from labeling.placement.contact import Mask, extents, gap, meeting, middle_of, rings, spots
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
_ROUNDS, _ROUNDS_FOR_PINS = 5, 14
_STEPS = 30  # for each place that lacks a seat
_MOST_STEPS = 400


def seat_favorites(stage: Stage, rules: Rules, places: Indices, reach: Indices) -> tuple[Seats, Indices]:
    """The seats that were tried, and those of them that are taken.

    The places come in the order of the wish list. `reach` says how many of the lengths of `seats.LEADERS` each may
    use: all for a pin. A longer one is tried only while a place nearby has no seat.
    """
    is_pin, was_shown = np.isin(places, stage.pins), np.isin(places, stage.indices(stage.shown))
    worth = np.where(is_pin, _PIN, np.where(reach > 2, _STAR, _WISH)) * np.linspace(2, 1, len(places))
    worth_of = dict(zip(places.tolist(), (worth + 2 * _STAR * was_shown).tolist(), strict=True))
    is_dropped = np.isin(places, stage.indices(stage.settings.positions))
    new = make.beside(stage, places[~is_dropped]) + _as_before(stage, places[~is_dropped])
    for index in places[is_dropped].tolist():
        new += make.dropped(stage, index, np.zeros(1, dtype=np.complex128))
    seats, edges, cost = new, rules.edges(new), costs(stage, new, places)
    taken, tried = np.empty(0, dtype=np.intp), np.zeros(len(places), dtype=np.intp)
    for round_ in range(_ROUNDS_FOR_PINS):
        seating, had = Seating(seats.owner, cost, edges, taken), len(taken)
        steps = min(_STEPS * (len(places) - had), _MOST_STEPS) if round_ else 4 * len(places)
        seating.fill(worth_of, steps * (4 if round_ >= _ROUNDS else 1))
        taken = seating.seats
        lacking = ~np.isin(places, seats.owner[taken])
        # With many left, a solver does better.
        hopeful = round_ + 1 < _ROUNDS and 0 < lacking.sum() <= len(places) / 2**round_ / 1.5
        if not (hopeful or (lacking & is_pin).any()):
            break
        lacking &= hopeful | is_pin
        stuck = round_ and len(taken) <= had
        growing = lacking | _in_the_way(stage, rules, places, seats, taken) if stuck else lacking
        tried = np.minimum(tried + growing, reach)
        new = _new_seats(stage, places[growing], tried[growing], seats)
        new = _most_promising(stage, rules, new, seats[taken])
        edges = np.concatenate([edges, rules.edges(seats + new, since=len(seats))])
        seats, cost = seats + new, np.concatenate([cost, costs(stage, new, places)])
    return seats, taken


def costs(stage: Stage, seats: Seats, labeled: Indices) -> Floats:
    """The seats' costs among these markers: higher where a reader could doubt whose label it is, lower for staying."""
    em, points = stage.settings.font_size, spots(stage.points[labeled])
    reach = seats.half + _DOUBT_REACH * em * (1 + 1j)
    rows, columns = meeting(extents(seats.middle, reach), extents(points, 0j))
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


def _in_the_way(stage: Stage, rules: Rules, places: Indices, seats: Seats, taken: Indices) -> Mask:
    """Which places have a seat that those without one could use. A dropped label gives way only to a pin."""
    lacking = places[~np.isin(places, seats.owner[taken])]
    blocking = seats.owner[taken[rules.between(seats[np.isin(seats.owner, lacking)], seats[taken]).any(axis=0)]]
    if not np.isin(lacking, stage.pins).any():
        blocking = np.setdiff1d(blocking, stage.pins)
    return np.isin(places, blocking)


def _new_seats(stage: Stage, places: Indices, lengths: Indices, old: Seats) -> Seats:
    """The seats on each place's first so many lengths of leader that it does not have yet."""
    is_dropped, new = np.isin(places, stage.indices(stage.settings.positions)), old[:0]
    for level, leaders in enumerate(make.LEADERS):
        new += make.on_leaders(stage, places[(lengths > level) & ~is_dropped], leaders)
    for index, length in zip(places[is_dropped].tolist(), lengths[is_dropped].tolist(), strict=True):
        new += make.dropped(stage, index, _SHIFTS)
        if length == len(make.LEADERS):
            new += make.given_up(make.on_leaders(stage, np.array([index]), np.concatenate(make.LEADERS)))
    return new[~np.isin(new.middle + new.owner * 1e5, old.middle + old.owner * 1e5)]


def _most_promising(stage: Stage, rules: Rules, new: Seats, standing: Seats) -> Seats:
    """Of each place's new seats, the few with the least in their way. That keeps the graph small."""
    others = new.owner[:, None] != standing.owner
    in_the_way = (rules.between(new, standing) & others).sum(axis=1)
    # Labels can make way, but markers cannot.
    in_the_way += 3 * (rules.over_markers(new, standing.point) & others).sum(axis=1)
    most = _NEW_SEATS * np.where(np.isin(new.owner, stage.pins), 4, 1)
    return make.best_of_each(new, new.cost + _IN_THE_WAY * in_the_way, most)
