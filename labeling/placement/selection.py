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
from labeling.placement.request import LabelRequest, bound_each_category, list_stated_caps, resolve_request
from labeling.placement.setup import Setup
from solvers import Graph, solve
from solvers.graphs.tuning import LIMITS


class _Tuning(NamedTuple):
    elbow_room: float = 2.0
    """In ems. Of equally important places, one with so much room around it is as good as any."""
    ties_tried: int = 200
    """The equals of a crowded place among which one with room is sought."""
    most_spread: int = 150
    """A larger selection is not spread out."""


_TUNING = _Tuning()


@dataclass(frozen=True, eq=False)
class Selection:
    """The places that the method would choose for a request if labels took no room."""

    places: Indices
    """In order of precedence: pins, leading places, the categories in turns, and last those that cover a marker."""
    clear: int
    """How many of them, from the start, keep their markers apart."""
    is_proved: bool
    """Whether no map that meets the request is better."""
    request: LabelRequest
    plain: "Selection | None" = None
    """Where labels were shown before: the selection without their extra merit, which a map is judged by."""


class _Choice(NamedTuple):
    places: Indices
    is_proved: bool


def select(setup: Setup, request: LabelRequest, capacity: int) -> Selection:
    """Select the best places, but at most `capacity`, which forfeits the proof if the request allows more."""
    plain = None
    if setup.shown:
        plain = _select_best(setup.unsteadied, resolve_request(setup.unsteadied, request.total), capacity)
    # One that keeps all that was shown has all of the extra merit too.
    kept = np.concatenate([setup.pool[among(setup.pool, setup.indices(setup.shown))], request.required])
    if plain and among(kept, plain.places[: plain.clear]).all():
        found = replace(plain, request=request)
    else:
        found = _select_best(setup, request, capacity)
    (clear, covering), required = np.split(found.places, [found.clear]), found.request.required
    clear = _sort_by_precedence(setup, clear if len(covering) else _spread(setup, clear, required), required)
    return replace(found, places=np.concatenate([clear, covering]), plain=plain)


def _select_best(setup: Setup, request: LabelRequest, capacity: int) -> Selection:
    """Select places whose markers are apart. Only if no method could reach the counts so, add some that are not."""
    caps, count = _find_limits(setup, request)
    is_whole, count = count <= capacity, max(min(count, capacity), len(request.required))
    method = _choose_method(setup)
    if _wants_all(setup, request, count):
        first, rest = np.split(_sort_by_precedence(setup, setup.pool, request.required), [len(request.required)])
        first = np.concatenate([first, setup.take_uncovered(rest, first, count)])
        return Selection(_sort_by_precedence(setup, setup.pool, first), len(first), True, request)
    places, is_proved = _choose_apart(setup, method, request.required, caps, count)
    if len(places) < count:
        most = _choose_most_apart(setup, request, count)
        if missing := _count_missing(setup, request, capacity, count - len(most)):
            filled = _add_covering(setup, method, places, caps, min(count, len(most) + missing))
            ideal = _choose_ignoring_markers(setup, method, request.required, caps, count)
            is_proved = is_whole and is_as_good(setup, filled, ideal)
            return Selection(_sort_by_precedence(setup, filled, places), len(places), is_proved, request)
        if len(most) > len(places) and method != "max-weight":  # The count comes before the leading places.
            return Selection(most, len(most), False, request.require_only(most))
    return Selection(places, len(places), is_proved and is_whole, request)


def _wants_all(setup: Setup, request: LabelRequest, count: int) -> bool:
    """Say whether there is nothing to choose: every place is asked for, and none does harm."""
    is_all = count == len(setup.pool) == len(setup.ranked) and not setup.settings.exclude
    return is_all and bool((setup.merits(setup.pool) >= 0).all())


def list_stand_ins(setup: Setup, selection: Selection, request: LabelRequest, count: int) -> Indices:
    """Return up to `count` places that could stand in, the categories in turns. None covers another marker."""
    ranked = setup.ranked
    ranked = ranked[
        (_find_limits(setup, request)[0][_get_colors(setup, ranked)] > 0) & ~among(ranked, selection.places)
    ]
    return setup.take_uncovered(_sort_in_turns(setup, ranked), selection.places, count)


def is_as_good(setup: Setup, chosen: Indices, best: Indices) -> bool:
    """Say whether the chosen places are as good as the best, by the method's aim."""
    traits = setup.settings.method_traits
    ours, theirs = (np.sort(np.bincount(setup.codes[each], minlength=len(setup.categories))) for each in (chosen, best))
    is_as_fair = len(chosen) >= len(best) * setup.matched if traits.counts == "blind" else bool((ours == theirs).all())
    merits = setup.merits(best)
    is_as_heavy = setup.merits(chosen).sum() >= merits.sum() - 1e-9 * np.abs(merits).sum()
    return is_as_fair and (bool(is_as_heavy) or not traits.weighs)


def _choose_method(setup: Setup) -> str:
    """Return the method that selects. With the counts as caps, all that mind the categories select as `fair` does."""
    is_blind = setup.settings.method_traits.counts == "blind"
    return setup.settings.method if is_blind and not setup.matched else "fair"


def _get_colors(setup: Setup, indices: Indices) -> Indices:
    return setup.codes[indices] * (setup.settings.method_traits.counts != "blind")


def _find_limits(setup: Setup, request: LabelRequest) -> tuple[Indices, int]:
    """Return the most of each color, and the most in all."""
    caps = np.maximum(request.most, np.bincount(setup.codes[request.required], minlength=len(request.most)))
    is_blind = setup.settings.method_traits.counts == "blind"
    return caps.sum(keepdims=True) if is_blind else caps, replace(request, most=caps).count


def _choose_apart(setup: Setup, method: str, required: Indices, caps: Indices, count: int) -> _Choice:
    """Choose the best places whose markers cover neither each other nor a required one."""
    free = setup.ranked[~among(setup.ranked, required)]
    colors = _get_colors(setup, free)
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
        chosen = _solve_graph(setup, method, required, np.concatenate([known, rest]), edges, caps, count)
        unchecked = chosen.places[among(chosen.places, rest)]
        wrong = unchecked[setup.covering(unchecked, chosen.places).sum(axis=1) > 1]
        if not len(wrong):
            return chosen._replace(is_proved=chosen.is_proved and setup.outrank_the_rest(free[near]))
        if perf_counter() > deadline:
            break
        depth[np.unique(_get_colors(setup, unchecked))] *= 2
    # A crowd too dense for a proof in time: the solver gets places that are apart anyway.
    apart = setup.take_uncovered(_sort_in_turns(setup, free[caps[colors] > 0]), required, 3 * count)
    return _solve_graph(setup, method, required, apart, [], caps, count)._replace(is_proved=False)


def _choose_ignoring_markers(setup: Setup, method: str, required: Indices, caps: Indices, count: int) -> Indices:
    """Choose the best places, whether or not they cover each other."""
    free = setup.ranked[~among(setup.ranked, required)]
    return _solve_graph(
        setup, method, required, free[in_turns(_get_colors(setup, free)) < count], [], caps, count
    ).places


def _solve_graph(
    setup: Setup, method: str, required: Indices, free: Indices, edges: Indices | list[int], caps: Indices, count: int
) -> _Choice:
    """Have the solver add free places to the required ones. `edges` are between positions in `free`."""
    places = np.concatenate([free, required])
    graph = Graph(_get_colors(setup, places), edges, setup.merits(places))  # type: ignore[arg-type]
    solution = solve(
        graph,
        method,
        f={color: int(caps[color]) for color in graph.colors} if method == "fair" else None,  # type: ignore[call-overload]
        total=count,
        required=[[vertex] for vertex in range(len(free), len(places))],
        time_limit=setup.settings.time_limit,
    )
    return _Choice(places[list(solution.chosen)], solution.status == "optimal")


def _choose_most_apart(setup: Setup, request: LabelRequest, count: int) -> Indices:
    """Choose up to `count` places whose markers are apart, as many as the counts allow, whatever the method prefers."""
    if not (request.caps or setup.settings.method_traits.counts in ("exact", "blind")):
        setup = replace(setup, settings=replace(setup.settings, method="max-weight"))
    return _choose_apart(setup, "fair", request.pins, _find_limits(setup, request)[0], count).places


def _count_missing(setup: Setup, request: LabelRequest, capacity: int, missing: int) -> int:
    """Count the markers that may cover another, given that the count is `missing` so many without.

    For a stated count, excluded places count as present. Else excluding one could lift the rule, and beat an optimum.
    """
    if not (setup.settings.exclude and (setup.settings.count is not None or list_stated_caps(setup))):
        return missing
    setup = replace(setup, settings=replace(setup.settings, exclude=()))
    request = replace(request, most=bound_each_category(setup, request.caps, request.total))
    count = min(_find_limits(setup, request)[1], capacity)
    return max(count - len(_choose_most_apart(setup, request, count)), 0)


def _add_covering(setup: Setup, method: str, places: Indices, caps: Indices, count: int) -> Indices:
    """Add places up to the count: first those whose markers are merely too near, and then those that cover others."""
    if setup.settings.marker_gap:
        nearer = replace(setup, settings=replace(setup.settings, marker_gap=0))
        places = _choose_apart(nearer, method, places, caps, count).places
    return _choose_ignoring_markers(setup, method, places, caps, count)


def _sort_in_turns(setup: Setup, ranked: Indices) -> Indices:
    return ranked[np.argsort(in_turns(_get_colors(setup, ranked)), kind="stable")]


def _sort_by_precedence(setup: Setup, places: Indices, first: Indices) -> Indices:
    """Put the `first` places first, and let the categories take turns with the others, the greatest merit first."""
    rest = setup.ranked[among(setup.ranked, places) & ~among(setup.ranked, first)]
    turns = in_turns(_get_colors(setup, np.concatenate([first, rest])))[len(first) :]
    return np.concatenate([first, rest[np.argsort(turns, kind="stable")]])


def _spread(setup: Setup, chosen: Indices, required: Indices) -> Indices:
    """Return an equally good selection, in which a crowded place has yielded to the nearest equal that has room."""
    if not 1 < len(chosen) <= _TUNING.most_spread:
        return chosen
    chosen, ranked, room = chosen.copy(), setup.ranked, _TUNING.elbow_room * setup.settings.font_size
    merits, colors = setup.merits(ranked), _get_colors(setup, ranked)
    is_crowded = (setup.distances(chosen, chosen) < room).sum(axis=1) > 1
    for row in np.flatnonzero(is_crowded & ~among(chosen, required)).tolist():
        one, others = chosen[[row]], np.delete(chosen, row)
        equals = ranked[(merits == setup.merits(one)) & (colors == _get_colors(setup, one))][: _TUNING.ties_tried]
        if len(equals) > 1:
            equals = np.append(one, equals)
            air = np.minimum(setup.distances(equals, others).min(axis=1), room)
            chosen[row] = equals[np.lexsort((setup.distances(equals, one)[:, 0], -air))[0]]
    return chosen
