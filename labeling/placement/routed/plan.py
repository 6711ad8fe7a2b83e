"""Settling the wish list: as many of the wishes as fit, in their final spots."""

from typing import NamedTuple

import numpy as np

from labeling.model.methods import WISHING_METHODS
from labeling.placement.routed.crowd import Crowd, Lineup
from labeling.placement.routed.margin import Margin, Spot
from labeling.placement.stage import Indices
from labeling.placement.wishes import asked_total, wish_list
from labeling.text.font import LINE_HEIGHT

_CALM = 40  # labels on the default page
_DEFAULT_PAGE_EMS = (2 * 700 + 0.6 * 1000) / 12
_WORTH_OF_WIDTH = 0.3  # A pixel along the top holds so much less label than one down the side.
_TALLEST = 1.15  # times the width; the ends of a taller page are far from most data
_SMALL_FILE = 1.5  # times the calm count; so many places are all labeled, if they fit
_SPARES_TO_PACK = 1200
_TRIED_PAST_A_WALL = 25


class Plan(NamedTuple):
    spots: list[Spot]
    spares: Indices
    """The places that could stand in, the wishes that found no spot first."""
    total: int | None
    complete: bool
    """Whether the spots are all that was asked for."""


def make_plan(margin: Margin) -> Plan:
    stage, calm = margin.stage, calm_count(margin)
    settings = stage.settings
    total = asked_total(stage, calm)
    open_ended = settings.labels is None and total is not None
    if open_ended and total is not None and total < len(stage.pool) <= _SMALL_FILE * calm:
        plan = _planned(margin, len(stage.pool))
        if plan.complete:
            return plan
    # With no count asked for, importance is not traded for shorter names.
    return _planned(margin, total, may_stop_short=open_ended and not settings.mix)


def calm_count(margin: Margin) -> int:
    """As many labels as leave some air. It depends on the page alone, so that it holds while the user pans."""
    settings = margin.stage.settings
    width, height = settings.size
    if settings.frame == "circle":
        height = min(height, width - 24 * settings.font_size)
    height = min(height, _TALLEST * width)
    room = sum(height if track.axis else _WORTH_OF_WIDTH * width for track in margin.sides)
    pitch = (3 * settings.font_size + max(settings.spacing - 4, 0)) / 3
    return max(round(_CALM * room / pitch / _DEFAULT_PAGE_EMS), 1)


def _planned(margin: Margin, total: int | None, *, may_stop_short: bool = False) -> Plan:
    stage, em = margin.stage, margin.stage.settings.font_size
    least = {0: em + margin.spacing, 1: LINE_HEIGHT * em + margin.spacing}
    most = int(sum(max(track.high - track.low, 0) / least[track.axis] + 1 for track in margin.sides)) + 1
    count = most if total is None else min(total, most)
    wishes, spares = wish_list(stage, count, spare=count * (1 if stage.settings.method in WISHING_METHODS else 3))
    free, spots = fit_in(margin, wishes)
    left = free[~np.isin(free, [spot.place for spot in spots])]
    is_start = left.tolist() == free[len(spots) :].tolist()
    spots = [*margin.fixed.values(), *spots]
    if not len(left):
        return Plan(spots, spares, total, complete=True)
    if np.isin(left, stage.pins).any():
        return Plan(spots, left[:0], total, complete=False)
    if may_stop_short:
        return Plan(spots, np.concatenate([left, spares]), len(spots), complete=is_start)
    return Plan(spots, np.concatenate([left, wish_list(stage, count, spare=_SPARES_TO_PACK)[1]]), total, complete=False)


def fit_in(margin: Margin, wishes: Indices) -> tuple[Indices, list[Spot]]:
    """The wishes whose labels are not fixed, in the order of their claims, and the spots of those that fit."""
    free = fitting = wishes[~np.isin(wishes, list(margin.fixed))]
    if (found := margin.rough(free)) is None:
        free = _pins_by_size(margin, free)
        fitting, found = _most_that_fit(margin, free)
    return free, _sound(margin, fitting, *found)


def _pins_by_size(margin: Margin, wishes: Indices) -> Indices:
    """If the pins do not all fit, more of the short ones do."""
    pins = wishes[np.isin(wishes, margin.stage.pins)]
    sizes = margin.sizes(pins)
    return np.concatenate([pins[np.lexsort(sizes.T)], wishes[len(pins) :]])


def _most_that_fit(margin: Margin, wishes: Indices) -> tuple[Indices, tuple[Crowd, Lineup]]:
    """A long start of the list that fits, by bisection. The whole list does not."""
    fits, fails, found = 0, len(wishes), margin.rough(wishes[:0])
    while fails - fits > 1:
        middle = (fits + fails) // 2
        if (tried := margin.rough(wishes[:middle])) is None:
            fails = middle
        else:
            fits, found = middle, tried
    assert found is not None, "No labels always fit."
    fitting = wishes[:fits]
    # A leader that the user has placed can wall one place in, while later ones still have room.
    later = wishes[fails:][np.isin(wishes[fails:], margin.stage.indices(margin.stage.shown)) | (not margin.stage.shown)]
    for index in later[:_TRIED_PAST_A_WALL] if margin.fixed else ():
        if (tried := margin.rough(np.append(fitting, index))) is not None:
            fitting, found = np.append(fitting, index), tried
    return fitting, found


def _sound(margin: Margin, indices: Indices, crowd: Crowd, lineup: Lineup) -> list[Spot]:
    """The combed spots, without those whose leaders could not be parted from another's."""
    while True:
        spots, meeting = margin.combed(indices, crowd, lineup)
        if not len(meeting):
            return spots
        kept = ~np.isin(np.arange(len(indices)), meeting[-max(len(meeting) // 3, 1) :])
        indices = indices[kept]
        crowd, lineup = margin.crowd(indices), Lineup._make(values[kept] for values in lineup)
