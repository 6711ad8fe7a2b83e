"""The count, the selection, and final positions for as many of the selected places as fit."""

from typing import NamedTuple

import numpy as np

from labeling.model.ranking import among
from labeling.page import counts
from labeling.placement.request import resolve_request
from labeling.placement.routed.margin import Margin, MarginLabel
from labeling.placement.routed.ports import Assignment, PortProblem
from labeling.placement.selection import Selection, list_stand_ins, select
from labeling.placement.setup import Indices
from labeling.text.font import LINE_HEIGHT


class _Tuning(NamedTuple):
    retries: int = 3
    """How often fewer labels are tried, where the calm count does not fit."""
    reserve_to_pack: int = 1200
    """The places among which the solver finds those whose names fit a full frame."""
    most_shut_in: int = 5
    """If more places find no port, it is not an obstacle that shuts them in, but a full frame."""


_TUNING = _Tuning()


class Plan(NamedTuple):
    """The selection that was routed, and the labels of those places that found a port."""

    selection: Selection
    labels: list[MarginLabel]
    reserve: Indices
    """The places that could stand in, the selected ones that found no room first."""
    complete: bool
    """Whether the labels are all that was asked for."""


def count_to_try(margin: Margin) -> int:
    """Return the first count to try where the user names none: all places of a small file, or else the page's."""
    setup, capacity = margin.setup, bound_capacity(margin)
    # Only a whole file counts as one without importance: else the count would leap about during a pan.
    most = capacity * (len(setup.places) <= capacity)
    return counts.calm_count(counts.count_in_margin(setup.settings), setup.places.weights[setup.pool], most)


def make_plan(margin: Margin, selection: Selection) -> Plan:
    """Route the selection. If the user named no count and it does not fit, try the page's count, and then fewer."""
    setup, request = margin.setup, selection.request
    if not request.is_open or request.total is None:
        return _route(margin, selection)
    # A dragged leader can run over another place and cost it its label. A lower count would not mend that.
    is_dragged = bool(margin.fixed and setup.shown)
    usual = counts.count_in_margin(setup.settings)
    if request.total > usual and (fewer := resolve_request(setup, usual)).total != request.total:
        whole = _route(margin, selection, may_stop_short=True)
        if whole.complete or (is_dragged and len(setup.shown) > (fewer.total or 0)):
            return whole
        selection = select(setup, fewer, bound_capacity(margin))
    may_stop_short = not setup.settings.mix
    plan = _route(margin, selection, may_stop_short=may_stop_short)
    # Importance is not traded for shorter names unless a count demands it.
    for retry in range(_TUNING.retries if may_stop_short and not is_dragged else 0):
        count = len(plan.labels) - retry
        if plan.complete or (fewer := resolve_request(setup, count)).total != count:
            break
        plan = _route(margin, select(setup, fewer, bound_capacity(margin)), may_stop_short=True)
    return plan


def bound_capacity(margin: Margin) -> int:
    """Return a number of labels that the margin could not hold even if each were as short as can be."""
    em = margin.setup.settings.font_size
    least = {0: em + margin.spacing, 1: LINE_HEIGHT * em + margin.spacing}
    return int(sum(max(track.high - track.low, 0) / least[track.axis] + 1 for track in margin.sides)) + 1


def _route(margin: Margin, selection: Selection, *, may_stop_short: bool = False) -> Plan:
    """Give ports to as many of the selected places as fit, and name the places that could stand in."""
    setup, request = margin.setup, selection.request
    free, labels = route_those_that_fit(margin, selection.places)
    left = free[~among(free, np.array([label.place for label in labels], np.intp))]
    labels = [*margin.fixed.values(), *labels]
    if among(left, setup.pins).any():
        return Plan(selection, labels, left[:0], complete=False)
    # Where the selection fits, only a method that is blind to importance can want others.
    count = 2 * len(setup.present) if setup.settings.method_traits.weighs else 3 * len(selection.places)
    others = list_stand_ins(
        setup, selection, request, _TUNING.reserve_to_pack if len(left) and not may_stop_short else count
    )
    # A marker may cover another only if the count cannot be reached without.
    clear = selection.places[: selection.clear]
    offered = left[among(left, clear)] if among(left, clear).any() else left
    return Plan(selection, labels, np.concatenate([offered, others]), complete=not len(left))


def route_those_that_fit(margin: Margin, selected: Indices) -> tuple[Indices, list[MarginLabel]]:
    """Return the selected places whose labels the user has not placed, and the labels of those that fit."""
    free = fitting = selected[~among(selected, np.array(list(margin.fixed), np.intp))]
    if (found := margin.assign_ports(free)) is None:
        fitting, found = _find_most_that_fit(margin, free)
    return free, _drop_crossing_labels(margin, fitting, *found)


def _find_most_that_fit(margin: Margin, selected: Indices) -> tuple[Indices, tuple[PortProblem, Assignment]]:
    """Find, by bisection, a long start of the list that fits, and its ports. The whole list does not fit."""
    fits, fails, found = 0, len(selected), margin.assign_ports(selected[:0])
    while fails - fits > 1:
        middle = (fits + fails) // 2
        if (tried := margin.assign_ports(selected[:middle])) is None:
            fails = middle
        else:
            fits, found = middle, tried
    assert found is not None, "No labels always fit."
    fitting = selected[:fits]
    # An obstacle can shut one place in, while later ones still have room.
    later, shown = selected[fails:], margin.setup.indices(margin.setup.shown)
    failures = 0
    for index in later[among(later, shown) | (not len(shown))] if margin.obstacles else ():
        if (tried := margin.assign_ports(np.append(fitting, index))) is not None:
            fitting, found = np.append(fitting, index), tried
        elif (failures := failures + 1) == _TUNING.most_shut_in:
            break
    return fitting, found


def _drop_crossing_labels(
    margin: Margin, indices: Indices, task: PortProblem, assignment: Assignment
) -> list[MarginLabel]:
    """Improve the labels, and return them without those whose leaders could not be parted from another's."""
    while True:
        labels, meeting = margin.improve_labels(indices, task, assignment)
        if not len(meeting):
            return labels
        kept = ~among(np.arange(len(indices)), meeting[-max(len(meeting) // 3, 1) :])
        indices = indices[kept]
        task, assignment = margin.make_port_problem(indices), Assignment._make(values[kept] for values in assignment)
