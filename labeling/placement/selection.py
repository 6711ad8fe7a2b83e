"""Selection: the places that the method would choose if labels took no room.

Two places conflict if their markers would cover each other. That is a colored, weighted conflict graph, and the solvers
choose on it. No map can be better than its optimum, so a map that shows a proved selection is optimal.

Only the first places of each category enter the graph with their conflicts. Those that follow enter without, in such
numbers that no later one could be wanted. That relaxes the problem, so an optimum whose places do not in fact conflict
is an optimum over all places in view. If they do, more places get their conflicts.
"""

from dataclasses import dataclass, replace
from time import perf_counter
from typing import NamedTuple

import numpy as np

from labeling.model.ranking import DEPTH, Indices, among, in_turns
from labeling.placement.request import LabelRequest, most_of_each, resolve_request, stated_caps
from labeling.placement.setup import Setup
from solvers import Graph, solve
from solvers.graphs.tuning import LIMITS

_ELBOW_ROOM = 2.0  # ems; of equally important places, one with so much room is as good as any
_TIES_TRIED, _MOST_SPREAD = 200, 150  # places


@dataclass(frozen=True, eq=False)
class Selection:
    places: Indices
    """By their claims: pins, leading places, the categories in turns, and last those that cover a marker."""
    clear: int
    """How many of them, from the start, keep their markers apart."""
    is_proved: bool
    """Whether no map that meets the request is better."""
    request: LabelRequest
    plain: "Selection | None" = None
    """Where labels were shown before: the selection without their extra weight, which a map is judged by."""


class _Choice(NamedTuple):
    places: Indices
    is_proved: bool


def select(setup: Setup, request: LabelRequest, capacity: int) -> Selection:
    """At most `capacity` places are selected, which forfeits the proof if the request allows more."""
    plain = (
        _selected(setup.unsteadied, resolve_request(setup.unsteadied, request.total), capacity) if setup.shown else None
    )
    # One that keeps all that was shown has all of the extra weight too.
    kept = np.concatenate([setup.pool[among(setup.pool, setup.indices(setup.shown))], request.required])
    found = plain if plain and among(kept, plain.places[: plain.clear]).all() else _selected(setup, request, capacity)
    clear, covering = np.split(found.places, [found.clear])
    clear = _by_claim(setup, clear if len(covering) else _spread(setup, clear, request.required), request.required)
    return replace(found, places=np.concatenate([clear, covering]), plain=plain)


def _selected(setup: Setup, request: LabelRequest, capacity: int) -> Selection:
    caps, count = _limits(setup, request)
    is_whole, count = count <= capacity, max(min(count, capacity), len(request.required))
    method = _method(setup)
    if _wants_all(setup, request, count):
        first, rest = np.split(_by_claim(setup, setup.pool, request.required), [len(request.required)])
        first = np.concatenate([first, _uncovered(setup, rest, first, count)])
        return Selection(_by_claim(setup, setup.pool, first), len(first), True, request)
    clear = _apart(setup, method, request.required, caps, count)
    places = clear.places
    if len(places) < count and (extra := _shortfall(setup, request, count, capacity, found=len(places))):
        ideal = _regardless(setup, method, request.required, caps, count)
        count, filled = min(count, len(places) + extra), places
        if setup.settings.marker_gap:  # Markers that are merely near come before those that cover each other.
            nearer = replace(setup, settings=replace(setup.settings, marker_gap=0))
            filled = _apart(nearer, method, filled, caps, count).places
        filled = _regardless(setup, method, filled, caps, count)
        is_proved = is_whole and is_as_good(setup, filled, ideal)
        return Selection(_by_claim(setup, filled, places), len(places), is_proved, request)
    return Selection(places, len(places), clear.is_proved and is_whole, request)


def _wants_all(setup: Setup, request: LabelRequest, count: int) -> bool:
    """Whether there is nothing to choose: every place is asked for, and none does harm."""
    is_all = count == len(setup.pool) == len(setup.ranked) and not setup.settings.exclude
    return is_all and bool((setup.merits(setup.pool) >= 0).all())


def reserve(setup: Setup, selection: Selection, request: LabelRequest, count: int) -> Indices:
    """Up to `count` further places to stand in, the categories in turns. None covers another, or a selected one."""
    ranked = setup.ranked
    ranked = ranked[(_limits(setup, request)[0][_colors(setup, ranked)] > 0) & ~among(ranked, selection.places)]
    return _uncovered(setup, _in_turn_order(setup, ranked), selection.places, count)


def is_as_good(setup: Setup, chosen: Indices, best: Indices) -> bool:
    """Whether the chosen places are as good as the best, by the method's aim."""
    traits = setup.settings.method_traits
    ours, theirs = (np.sort(np.bincount(setup.codes[each], minlength=len(setup.categories))) for each in (chosen, best))
    is_as_fair = len(chosen) >= len(best) * setup.matched if traits.counts == "blind" else bool((ours == theirs).all())
    merits = setup.merits(best)
    is_as_heavy = setup.merits(chosen).sum() >= merits.sum() - 1e-9 * np.abs(merits).sum()
    return is_as_fair and (bool(is_as_heavy) or not traits.weighs)


def _method(setup: Setup) -> str:
    """With the counts as caps, every method that minds the categories selects as `fair` does."""
    is_blind = setup.settings.method_traits.counts == "blind"
    return setup.settings.method if is_blind and not setup.matched else "fair"


def _colors(setup: Setup, indices: Indices) -> Indices:
    return setup.codes[indices] * (setup.settings.method_traits.counts != "blind")


def _limits(setup: Setup, request: LabelRequest) -> tuple[Indices, int]:
    """The most of each color, and the most in all."""
    caps = np.maximum(request.most, np.bincount(setup.codes[request.required], minlength=len(request.most)))
    is_blind = setup.settings.method_traits.counts == "blind"
    return caps.sum(keepdims=True) if is_blind else caps, replace(request, most=caps).count


def _apart(setup: Setup, method: str, required: Indices, caps: Indices, count: int) -> _Choice:
    """The best places whose markers do not cover each other. Pins may."""
    free = setup.ranked[~among(setup.ranked, required)]
    colors = _colors(setup, free)
    turns, most = in_turns(colors), np.minimum(caps, count)
    depth = np.minimum(most, -(-count // max(int(np.count_nonzero(caps)), 1))) * 3 // 2 + 2
    deadline = perf_counter() + setup.settings.time_limit
    while True:
        exact, near = turns < depth[colors], turns < (depth + most)[colors]
        hidden = np.zeros(len(free), bool)
        hidden[exact] = setup.covering(free[exact], required).any(axis=1)
        known, rest = free[exact & ~hidden & (caps[colors] > 0)], free[near & ~exact]
        edges = setup.conflicts(known)
        if len(edges) > LIMITS.small_edges or (depth + most).max(initial=0) > DEPTH:
            break
        chosen = _solved(setup, method, required, np.concatenate([known, rest]), edges, caps, count)
        unchecked = chosen.places[among(chosen.places, rest)]
        wrong = unchecked[setup.covering(unchecked, chosen.places).sum(axis=1) > 1]
        if not len(wrong):
            return chosen._replace(is_proved=chosen.is_proved and setup.outrank_the_rest(free[near]))
        if perf_counter() > deadline:
            break
        depth[np.unique(_colors(setup, unchecked))] *= 2
    # A crowd too dense for a proof in time: the solver gets places that are apart anyway.
    apart = _uncovered(setup, _in_turn_order(setup, free[caps[colors] > 0]), required, 3 * count)
    return _solved(setup, method, required, apart, [], caps, count)._replace(is_proved=False)


def _regardless(setup: Setup, method: str, required: Indices, caps: Indices, count: int) -> Indices:
    """The best places, whether or not they cover each other."""
    free = setup.ranked[~among(setup.ranked, required)]
    return _solved(setup, method, required, free[in_turns(_colors(setup, free)) < count], [], caps, count).places


def _solved(
    setup: Setup, method: str, required: Indices, free: Indices, edges: Indices | list[int], caps: Indices, count: int
) -> _Choice:
    """`edges` are between positions in `free`."""
    places = np.concatenate([free, required])
    graph = Graph(_colors(setup, places), edges, setup.merits(places))  # type: ignore[arg-type]
    solution = solve(
        graph,
        method,
        f={color: int(caps[color]) for color in graph.colors} if method == "fair" else None,  # type: ignore[call-overload]
        total=count,
        required=[[vertex] for vertex in range(len(free), len(places))],
        time_limit=setup.settings.time_limit,
    )
    return _Choice(places[list(solution.chosen)], solution.status == "optimal")


def _shortfall(setup: Setup, request: LabelRequest, count: int, capacity: int, *, found: int) -> int:
    """How many markers must cover another if the count is to be reached.

    For a stated count, excluded places count as present. Else excluding one could lift the rule, and beat an optimum.
    """
    method = "priority" if setup.settings.method == "priority" else "fair"
    if setup.settings.exclude and (setup.settings.count is not None or stated_caps(setup)):
        setup = replace(setup, settings=replace(setup.settings, exclude=()))
        request = replace(request, most=most_of_each(setup, request.caps, request.total))
    elif method == _method(setup):
        return count - found
    caps, count = _limits(setup, request)
    count = min(count, capacity)
    return max(count - len(_apart(setup, method, request.required, caps, count).places), 0)


def _in_turn_order(setup: Setup, ranked: Indices) -> Indices:
    return ranked[np.argsort(in_turns(_colors(setup, ranked)), kind="stable")]


def _by_claim(setup: Setup, places: Indices, first: Indices) -> Indices:
    rest = setup.ranked[among(setup.ranked, places) & ~among(setup.ranked, first)]
    turns = in_turns(_colors(setup, np.concatenate([first, rest])))[len(first) :]
    return np.concatenate([first, rest[np.argsort(turns, kind="stable")]])


def _uncovered(setup: Setup, order: Indices, taken: Indices, count: int) -> Indices:
    """The first `count` places that cover neither a taken one nor each other."""
    kept = taken
    for first in range(0, len(order), 128):
        if len(kept) - len(taken) >= count:
            break
        batch = order[first : first + 128]
        batch = batch[~setup.covering(batch, kept).any(axis=1)]
        is_free = np.ones(len(batch), bool)
        for earlier, later in setup.conflicts(batch).tolist():
            is_free[later] &= ~is_free[earlier]
        kept = np.concatenate([kept, batch[is_free]])
    return kept[len(taken) :][:count]


def _spread(setup: Setup, chosen: Indices, required: Indices) -> Indices:
    """An equally good selection with more air: a crowded place yields to the nearest of its equals that has room."""
    if not 1 < len(chosen) <= _MOST_SPREAD:
        return chosen
    chosen, ranked, room = chosen.copy(), setup.ranked, _ELBOW_ROOM * setup.settings.font_size
    merits, colors = setup.merits(ranked), _colors(setup, ranked)
    is_crowded = (setup.distances(chosen, chosen) < room).sum(axis=1) > 1
    for row in np.flatnonzero(is_crowded & ~among(chosen, required)).tolist():
        one, others = chosen[[row]], np.delete(chosen, row)
        equals = ranked[(merits == setup.merits(one)) & (colors == _colors(setup, one))][:_TIES_TRIED]
        if len(equals) > 1:
            equals = np.append(one, equals)
            air = np.minimum(setup.distances(equals, others).min(axis=1), room)
            chosen[row] = equals[np.lexsort((setup.distances(equals, one)[:, 0], -air))[0]]
    return chosen
