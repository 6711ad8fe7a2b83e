"""Seating the places that matter most. One that finds no room beside its marker gets a leader, or a stand-in."""

import numpy as np

from labeling.placement.on_map import seats as make
from labeling.placement.on_map.conflicts import Rules
from labeling.placement.on_map.costs import stays
from labeling.placement.on_map.demand import Demand
from labeling.placement.on_map.hall import Hall
from labeling.placement.on_map.seats import Seats
from labeling.placement.on_map.stand_ins import StandIns
from labeling.placement.setup import Indices, Setup

_ROUNDS, _STEADY_ROUNDS, _MOST_ROUNDS = 5, 2, 8  # the most for pins, or for the last few places of a small file
_FEW = 2
_STEADY = 0.6  # of the wishes; if so many sit where they sat, the view has only been panned
_DWINDLING = 0.7  # Unless each round leaves at most this share without a seat, a solver does better.
_STACKING_ROUNDS = (2, 3, 5)
_MOST_GROWING = 30  # places in one round
_STEPS = 60  # for each place that lacks a seat
_MOST_STEPS = 300


def seat_favorites(setup: Setup, rules: Rules, demand: Demand) -> tuple[Seats, Indices]:
    """The seats that were tried, and those of them that are taken.

    Seats are added in rounds, and only near a wish that has none, so that leaders are few and short.
    """
    hall, stand_ins = Hall(setup, rules, demand), StandIns(setup, rules, demand)
    places, is_pin = demand.favored, np.isin(demand.favored, setup.pins)
    is_first = is_pin | np.isin(places, demand.stars)
    # How many of the lengths of leader each may use: the more, the harder it is to replace.
    reach = np.where(is_pin, len(make.LEADERS), np.where(is_first | demand.is_scarce, 3, 2))
    tried = np.zeros(len(places), dtype=np.intp)
    lacking, stuck = hall.fill(4 * len(places)), False
    # After a pan, those that had no seat a moment ago will hardly find one now.
    is_steady = demand.is_open and stays(setup, hall.seats[hall.taken]).sum() > _STEADY * len(places)
    rounds = _STEADY_ROUNDS if is_steady else _ROUNDS - demand.is_roomy
    for round_ in range(1, _MOST_ROUNDS + 1):
        is_nearly_whole = demand.is_scarce and not is_steady and lacking.sum() <= _FEW
        is_dwindling = lacking.sum() <= len(places) * _DWINDLING**round_
        hopeful = is_nearly_whole or (round_ <= rounds and (demand.is_open or is_dwindling))
        if not (wanting := lacking & (hopeful | is_pin)).any() or hall.is_full:
            break
        # Those in the way get leaders too: soon for a star, and for another wish once nothing else helps.
        urgent = wanting & (stuck | (is_first & (round_ > 1)))
        growing = wanting | hall.in_the_way(places[urgent])
        order = np.lexsort((tried[growing], ~wanting[growing], ~is_first[growing]))
        leading = np.flatnonzero(growing)[order[:_MOST_GROWING]]
        tried[leading] = np.minimum(tried[leading] + 1, reach[leading])
        hall.add_leaders(places[leading], tried[leading])
        if hopeful and (round_ > 1 or is_steady):
            hall.add_stand_ins(*stand_ins.offer(places[growing], hall.seats[hall.taken]))
        if round_ in _STACKING_ROUNDS and (lacking & is_pin).any():
            hall.stack(np.roll(places[lacking & is_pin], round_))
        had = lacking.sum()
        lacking = hall.fill(_MOST_STEPS if is_nearly_whole else min(_STEPS * int(lacking.sum()), _MOST_STEPS))
        stuck = lacking.sum() >= had
    return hall.seats, hall.finish()
