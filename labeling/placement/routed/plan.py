"""Settling the wish list: as many of the wishes as fit, in their final spots."""

from typing import NamedTuple

import numpy as np

from labeling.placement.routed.crowd import Crowd, Lineup
from labeling.placement.routed.margin import Margin, Spot
from labeling.placement.stage import Indices, Stage
from labeling.placement.wishes import asked_total, wish_list
from labeling.text.font import LINE_HEIGHT

_CALM = 40  # labels on the default page
_DEFAULT_PAGE_EMS = (2 * 700 + 0.6 * 1000) / 12
_WORTH_OF_WIDTH = 0.3  # A pixel along the top holds so much less label than one down the side.
_SMALL_FILE = 1.5  # times the calm count; so many places are all labeled, if they fit
_SPARES, _SPARES_TO_PACK = 120, 1200


class Plan(NamedTuple):
    spots: list[Spot]
    spares: Indices
    """The places that could stand in, the wishes that found no spot first."""
    total: int | None
    complete: bool
    """Whether the spots are all that was asked for."""


def make_plan(margin: Margin, *, packed: bool = False) -> Plan:
    """With `packed`, no count means as many as fit."""
    stage, calm = margin.stage, calm_count(margin)
    settings = stage.settings
    total = asked_total(stage, calm)
    if packed and settings.labels is None:
        total = None
    open_ended = settings.labels is None and total is not None
    if open_ended and total is not None and total < len(stage.pool) <= _SMALL_FILE * calm:
        plan = _planned(margin, len(stage.pool))
        if plan.complete:
            return plan
    plan = _planned(margin, total)
    if open_ended and not plan.complete and len(plan.spots) >= len(stage.pins) and not settings.mix:
        # No count was asked for, so importance is not traded for shorter names.
        return plan._replace(total=len(plan.spots), complete=True)
    return plan


def calm_count(margin: Margin) -> int:
    """As many labels as leave some air. It depends on the page alone, so that it holds while the user pans."""
    settings = margin.stage.settings
    width, height = settings.size
    if settings.frame == "circle":
        height = min(height, width - 24 * settings.font_size)
    room = sum(height if track.axis else _WORTH_OF_WIDTH * width for track in margin.sides)
    pitch = (3 * settings.font_size + max(settings.spacing - 4, 0)) / 3
    return max(round(_CALM * room / pitch / _DEFAULT_PAGE_EMS), 1)


def _planned(margin: Margin, total: int | None) -> Plan:
    stage, em = margin.stage, margin.stage.settings.font_size
    least = {0: em + margin.spacing, 1: LINE_HEIGHT * em + margin.spacing}
    most = int(sum((track.high - track.low) / least[track.axis] + 1 for track in margin.sides)) + 1
    count = most if total is None else min(total, most)
    wishes, spares = wish_list(stage, count, spare=_SPARES)
    free = wishes[~np.isin(wishes, list(margin.fixed))]
    found = margin.rough(free)
    fitting = len(free)
    if found is None:
        free = _pins_by_size(margin, free)
        fitting, found = _most_that_fit(margin, free)
        spares = wish_list(stage, count, spare=_SPARES_TO_PACK)[1]
    spots, lost = _sound(margin, free[:fitting], *found)
    left = np.concatenate([lost, free[fitting:]])
    pinless = _lacks_pins(stage, left)
    spares = np.empty(0, np.intp) if pinless else np.concatenate([left, spares])
    return Plan([*margin.fixed.values(), *spots], spares, total, not len(left))


def _lacks_pins(stage: Stage, left: Indices) -> bool:
    return bool(np.isin(left, stage.pins).any())


def _pins_by_size(margin: Margin, wishes: Indices) -> Indices:
    """If the pins do not all fit, more of the short ones do."""
    pins = wishes[np.isin(wishes, margin.stage.pins)]
    sizes = margin.sizes(pins)
    return np.concatenate([pins[np.lexsort(sizes.T)], wishes[len(pins) :]])


def _most_that_fit(margin: Margin, wishes: Indices) -> tuple[int, tuple[Crowd, Lineup]]:
    """A long start of the list that fits, by bisection. The whole list does not."""
    fits, fails, found = 0, len(wishes), margin.rough(wishes[:0])
    while fails - fits > 1:
        middle = (fits + fails) // 2
        if (tried := margin.rough(wishes[:middle])) is None:
            fails = middle
        else:
            fits, found = middle, tried
    assert found is not None, "No labels always fit."
    return fits, found


def _sound(margin: Margin, indices: Indices, crowd: Crowd, lineup: Lineup) -> tuple[list[Spot], Indices]:
    """The combed spots, and the places that had to go because their leaders could not be parted from another's."""
    lost: list[int] = []
    while True:
        spots, meeting = margin.combed(indices, crowd, lineup)
        if not len(meeting):
            return spots, np.array(lost, dtype=np.intp)
        kept = np.arange(len(indices)) != meeting[-1]
        lost.append(int(indices[meeting[-1]]))
        indices = indices[kept]
        crowd, lineup = margin.crowd(indices), Lineup(*(values[kept] for values in lineup))
