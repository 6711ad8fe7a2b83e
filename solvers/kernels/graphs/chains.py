"""Ejection chains: choose a vertex, and let each of its blockers move to one of its own alternatives, and so on.

A chain that gains nothing is undone, so the set changes only where it gets better.
"""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, Ints
from solvers.jit import step, two_speed_kernel
from solvers.kernels.graphs.moves import LOW_HALF, flip, list_blockers
from solvers.kernels.graphs.records import Conflicts, IndependentSet

MOST_EJECTED = 4
"""The most blockers that one link of a chain may eject."""


class ChainTuning(NamedTuple):
    """How hard ejection chains are tried. A link is a step of a chain that ejects a vertex."""

    links_to_fill: int = 400
    links_to_improve: int = 800
    links_for_an_alternative: int = 10
    """The most links of either kind, for each vertex that is not the first of its run."""
    longest: int = 40
    longest_to_improve: int = 4
    passes: int = 3
    idle_passes: int = 1
    """The search ends after so many passes in a row that changed nothing."""
    handicap: float = 0.75
    """What counts against the lightest vertex of a run, measured in blockers."""
    repeat_penalty: float = 0.5
    """What counts against a vertex for each time that the chain has moved it, measured in blockers."""
    noise: float = 0.5
    """After the first pass, up to so much is added at random to what counts against a vertex."""


class Runs(NamedTuple):
    """The vertices in runs of alternatives, of which a set holds at most one. Run r is `first[r] : first[r + 1]`."""

    first: Ints
    of_vertex: Ints
    member: Ints
    """The chosen vertex of each run, or -1."""
    best: Floats
    """The largest weight in each run."""
    queue: Ints
    """The runs of color c are `queue[first_of_color[c] : first_of_color[c + 1]]`, from the heaviest down."""
    first_of_color: Ints
    weight: Floats
    """For each vertex, its weight, or minus infinity if it is not in play."""
    handicap: Floats
    """For each vertex, how much worse it is than the best of its run, measured in blockers."""


class Scratch(NamedTuple):
    """The room that the chains work in. `times_flipped` starts as zeros."""

    waiting: Ints
    """The ejected vertices, whose runs wait for a new one."""
    flipped: Ints
    times_flipped: Ints
    leaving: Ints
    next_of_color: Ints
    """For each color, the position in the queue of the first run that this pass has not tried."""
    member_before: Ints
    """The chosen vertex of each run before this pass."""


class Chain(NamedTuple):
    """The rules for the chains of one pass, and their room."""

    longest: int
    may_shrink: bool
    """Whether a chain may leave runs without a vertex, if the set still gains weight."""
    repeat_penalty: float
    noise: float
    seed: int
    scratch: Scratch


@two_speed_kernel
def follow_chains(
    graph: Conflicts,
    choice: IndependentSet,
    runs: Runs,
    tuning: ChainTuning,
    scratch: Scratch,
    cap: Ints,
    total: int,
    blind: bool,
) -> None:
    """In each pass, fill the set fairly up to `cap` and `total`, and then exchange vertices for heavier ones."""
    useful, idle = tuning.links_for_an_alternative * (len(runs.weight) - len(runs.member)), 0
    for_filling, for_improving = min(tuning.links_to_fill, useful), min(tuning.links_to_improve, useful)
    for turn in range(tuning.passes):
        for run in range(len(runs.member)):
            scratch.member_before[run] = runs.member[run]
        had, noise = for_filling, tuning.noise * (turn > 0)
        chain = Chain(tuning.longest, blind, tuning.repeat_penalty, noise, turn, scratch)
        for_filling = _fill(graph, choice, runs, chain, cap, total - _count_members(runs), for_filling)
        chain = Chain(tuning.longest_to_improve, blind, tuning.repeat_penalty, noise, turn, scratch)
        for_improving = _improve(graph, choice, runs, chain, not blind or _count_members(runs) == total, for_improving)
        idle += 1
        for run in range(len(runs.member)):
            if scratch.member_before[run] != runs.member[run]:
                idle = 0
        if idle == tuning.idle_passes or (turn > 0 and for_filling == had and for_improving <= 0):
            break


@step
def _count_members(runs: Runs) -> int:
    count = 0
    for run in range(len(runs.member)):
        count += runs.member[run] >= 0
    return count


@step
def _fill(graph: Conflicts, choice: IndependentSet, runs: Runs, chain: Chain, cap: Ints, room: int, budget: int) -> int:
    """Add up to `room` vertices. The color with the fewest goes next, with the heaviest run that it has not tried.

    Once the budget of links is spent, only free vertices are taken. Returns what is left of the budget.
    """
    counts, next_ = choice.counts, chain.scratch.next_of_color
    for color in range(len(next_)):
        next_[color] = runs.first_of_color[color]
    while room > 0:
        color, run = -1, -1
        for other in range(len(cap) - 1):
            end = runs.first_of_color[other + 1]
            while next_[other] < end and runs.member[runs.queue[next_[other]]] >= 0:
                next_[other] += 1
            if next_[other] == end or counts[other] >= cap[other]:
                continue
            rival = runs.queue[next_[other]]
            if color < 0 or (counts[other], -runs.best[rival], rival) < (counts[color], -runs.best[run], run):
                color, run = other, rival
        if color < 0:
            break
        next_[color] += 1
        room += counts[color]
        budget -= _try_chain(graph, choice, runs, chain, run, -1, budget)
        room -= counts[color]
    return budget


@step
def _improve(graph: Conflicts, choice: IndependentSet, runs: Runs, chain: Chain, is_full: bool, budget: int) -> int:
    """Let each run try to replace its vertex with a heavier one. Returns what is left of the budget of links.

    If the set `is_full`, a run without a vertex tries to replace the lightest of its color.
    """
    for color in range(len(runs.first_of_color) - 1):
        begin, end = runs.first_of_color[color], runs.first_of_color[color + 1]
        lightest = _find_lightest(runs, begin, end)
        for position in range(begin, end):
            run = runs.queue[position]
            giver = lightest if runs.member[run] < 0 and is_full else runs.member[run]
            if giver >= 0 and runs.best[run] > runs.weight[giver]:
                budget -= _try_chain(graph, choice, runs, chain, run, giver, budget)
                if is_full and not (choice.chosen[giver] and choice.chosen[lightest]):
                    lightest = _find_lightest(runs, begin, end)
    return budget


@step
def _find_lightest(runs: Runs, begin: int, end: int) -> int:
    """Return the lightest chosen vertex of the runs `queue[begin:end]`, or -1 if they have none."""
    lightest = -1
    for position in range(begin, end):
        vertex = runs.member[runs.queue[position]]
        if vertex >= 0 and (lightest < 0 or runs.weight[vertex] < runs.weight[lightest]):
            lightest = vertex
    return lightest


@step
def _try_chain(
    graph: Conflicts, choice: IndependentSet, runs: Runs, chain: Chain, run: int, giver: int, budget: int
) -> int:
    """Give a run a vertex, in place of `giver` unless that is -1. Returns the number of links that ejected any.

    The chain is undone back to the point where it had gained most.
    """
    pin_color, weight = len(choice.counts) - 1, runs.weight
    pins, flips, kept, links, served, ejected = choice.counts[pin_color], 0, 0, 0, 0, 0
    # The credit is what the chain would gain if each waiting run got its weight back. It must stay positive.
    gain, best_gain, credit = 0.0, 0.0, np.inf
    if giver >= 0:
        flips = _flip_in_chain(graph, choice, runs, chain, giver, flips)
        gain, best_gain, credit = -weight[giver], 1e-12 * abs(weight[giver]), -weight[giver]
    while True:
        most = MOST_EJECTED if links < budget and links < chain.longest else 0
        vertex = _pick(choice, runs, chain, run, best_gain - credit, most)
        if vertex < 0:
            break
        blocked = choice.blockers[2 * vertex] & LOW_HALF
        links += blocked > 0
        list_blockers(graph, choice, vertex, chain.scratch.leaving)
        for index in range(blocked):
            chain.scratch.waiting[ejected + index] = chain.scratch.leaving[index]
            gain -= weight[chain.scratch.leaving[index]]
            flips = _flip_in_chain(graph, choice, runs, chain, chain.scratch.leaving[index], flips)
        flips = _flip_in_chain(graph, choice, runs, chain, vertex, flips)
        ejected, gain, credit = ejected + blocked, gain + weight[vertex], credit + weight[vertex]

        is_whole = served == ejected
        if is_whole and (giver >= 0 or not chain.may_shrink or gain >= best_gain):
            kept = flips
        elif chain.may_shrink and gain > best_gain and choice.counts[pin_color] == pins:
            kept, best_gain = flips, gain
        if is_whole:
            break
        run, credit = runs.of_vertex[chain.scratch.waiting[served]], credit - weight[chain.scratch.waiting[served]]
        served += 1
    _undo(graph, choice, runs, chain, kept, flips)
    return links


@step
def _pick(choice: IndependentSet, runs: Runs, chain: Chain, run: int, to_beat: float, most_blockers: int) -> int:
    """Return the vertex of a run that has the least against it, or -1 if none is heavy enough and free enough."""
    picked, least = -1, np.inf
    for vertex in range(runs.first[run], runs.first[run + 1]):
        blocked = choice.blockers[2 * vertex] & LOW_HALF
        if blocked <= most_blockers and runs.weight[vertex] > to_beat:
            chance = ((vertex + 7919) * (chain.seed + 1) * 40503 % 1021) / 1021
            against = blocked + runs.handicap[vertex] + chain.repeat_penalty * chain.scratch.times_flipped[vertex]
            against += chain.noise * chance
            if against < least:
                picked, least = vertex, against
    return picked


@step
def _flip_in_chain(graph: Conflicts, choice: IndependentSet, runs: Runs, chain: Chain, vertex: int, flips: int) -> int:
    """Flip a vertex and note it after the `flips` before it. Returns their new number."""
    flip(graph, choice, vertex)
    chain.scratch.flipped[flips] = vertex
    chain.scratch.times_flipped[vertex] += 1
    return flips + 1


@step
def _undo(graph: Conflicts, choice: IndependentSet, runs: Runs, chain: Chain, kept: int, flips: int) -> None:
    """Take back all but the first `kept` flips, and bring the runs up to date."""
    for index in range(kept):
        chain.scratch.times_flipped[chain.scratch.flipped[index]] -= 1
    for index in range(kept, flips):
        vertex = chain.scratch.flipped[index]
        if chain.scratch.times_flipped[vertex] & 1:  # Two flips of a vertex have already undone each other.
            flip(graph, choice, vertex)
        chain.scratch.times_flipped[vertex] = 0
    for index in range(kept):
        vertex = chain.scratch.flipped[index]
        run = runs.of_vertex[vertex]
        if choice.chosen[vertex] or runs.member[run] == vertex:
            runs.member[run] = vertex if choice.chosen[vertex] else -1
