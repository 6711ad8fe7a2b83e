"""What may stand on a page together does not depend on the method, so a proved `max-weight` bounds every other map."""

import math
import random
from collections import Counter
from dataclasses import replace
from itertools import combinations, product

import pytest

from labeling import NoLayoutError, label
from labeling.choosing.arrange import arrange_as_posed
from labeling.model.methods import METHODS
from labeling.model.settings import Settings
from labeling.placement.problem import build_candidates, pose
from tests.builders import make_places
from tests.labeling.choosing.test_optimality import BBOX, MARKER, clustered, leading

EM = 12
PAGES = {
    "margin": {},
    "straight": {"leaders": "straight"},
    "map": {"placement": "map"},
    "key": {"placement": "key"},
    "composed margin": {"compose": True},
    "composed map": {"compose": True, "placement": "map"},
    "composed key": {"compose": True, "placement": "key"},
    "auto": {"placement": "auto"},
}


def knots(seed, count):
    """The places of `clustered`, without ties."""
    return make_places([(*place[1:5], place.weight + row / 1000) for row, place in enumerate(clustered(seed, count))])


def pose_page(places, page):
    """The inset is stated, and holds no place, so that composing leaves the knots as they are."""
    inset = {"inset": (9, 49, 9.01, 49.01)} if page.startswith("composed") else {}
    return label(places, bbox=BBOX, size=(800, 600), labels=6, **inset, **PAGES[page]).problem


def ask(problem, method, labels=None, mix=None):
    return arrange_as_posed(problem.change_request(method=method, f=None, mix=mix or {}, labels=labels))


def too_near(problem, indices, page):
    """The places among these whose markers break the manual's rule."""
    gap = 0 if page == "straight" else EM if page == "auto" or page.startswith("composed") else MARKER
    pairs = (pair for pair in combinations(indices, 2) if math.dist(*problem.points[list(pair)]) < gap)
    return {index for pair in pairs for index in pair}


def list_apart(problem, page, count):
    """Every set of so many places that keeps the rule."""
    return [each for each in combinations(problem.pool.tolist(), count) if not too_near(problem, each, page)]


def count_categories(problem, indices):
    return Counter(problem.places[index].category for index in indices)


@pytest.mark.parametrize(("page", "seed"), list(product(PAGES, range(2))))
def test_a_proved_max_weight_bounds_every_map_with_no_more_labels(page, seed):
    dice, problem = random.Random(f"{page} {seed}"), pose_page(knots(seed, 11), page)
    usable = (name for name, method in METHODS.items() if problem.traits.in_margin or not method.needs_intervals)
    heaviest, compared = {count: ask(problem, "max-weight", count) for count in range(1, 8)}, 0
    for method, has_mix in product((name for name in usable if METHODS[name].draws_labels), (False, True)):
        mix = {name: dice.randint(0, min(size, 2)) for name, size in problem.in_view.items()} if has_mix else None
        try:
            other = ask(problem, method, None if mix else dice.randint(2, 7), mix)
        except NoLayoutError:
            continue
        rivals = [each for count, each in heaviest.items() if count >= len(other.labels)]
        near = too_near(problem, other.indices, page)
        if near and (apart := list_apart(problem, page, len(other.labels))):
            # Only counts for the categories can force markers together on a page with room. The rival may do the same.
            assert METHODS[method].counts != "blind"
            assert mix or method != "fair"
            assert count_categories(problem, other.indices) not in [count_categories(problem, each) for each in apart]
            rivals = [ask(replace(problem, excused=tuple(near)), "max-weight", len(other.labels))]
        for rival in (each for each in rivals if each.status == "optimal"):
            assert other.weight <= rival.weight + 1e-9, (method, mix)
            compared += 1
    assert compared >= 4


@pytest.mark.parametrize(("page", "seed"), list(product(["margin", "composed margin"], range(4))))
def test_each_method_is_as_good_as_brute_force(page, seed):
    problem = pose_page(knots(seed, 10), page)
    places, gap = problem.places, EM if page.startswith("composed") else MARKER
    points = dict(zip(places, problem.points, strict=True))
    required = {places.index_of[each.id] for each in leading(list(places), points, 3, gap)}
    apart = list_apart(problem, page, 3)
    even = [each for each in apart if len(count_categories(problem, each)) == 3]
    assert even, "These seeds have room for one label of each category."

    def weigh_best(sets):
        return pytest.approx(max(places.weights[list(each)].sum() for each in sets))

    assert ask(problem, "max-weight", 3).weight == weigh_best(
        each for count in (1, 2, 3) for each in list_apart(problem, page, count)
    )
    assert ask(problem, "colorful", 3).weight == weigh_best(even)
    for method in ("fair", "balanced", "vertex-cover", "dp", "greedy"):
        layout, keeping = ask(problem, method, 3), [each for each in even if required <= set(each)]
        assert tuple(sorted(layout.indices)) in (apart if method == "fair" else even), method
        if METHODS[method].keeps_leading and keeping:
            assert (layout.weight, layout.status) == (weigh_best(keeping), "optimal"), method
    greedy = []
    for index in sorted(problem.pool.tolist(), key=lambda index: -places.weights[index]):
        greedy += [index] * (len(greedy) < 3 and not too_near(problem, [*greedy, index], page))
    assert set(ask(problem, "priority", 3).indices) == set(greedy)


def test_leading_places_keep_the_gap_of_a_composed_page():
    rows = [("A", "a", 10.01, 50.006, 9), ("B", "b", 10.01035, 50.006, 8), ("C", "b", 10.002, 50.002, 1)]
    problem = pose_page(make_places(rows), "composed margin")
    assert MARKER < math.dist(*problem.points[:2]) < EM
    assert set(ask(problem, "fair", 2).ids) == set(ask(problem, "max-weight", 2).ids) == {"A", "C"}


@pytest.mark.parametrize("method", ["fair", "priority"])
def test_a_count_that_can_be_reached_with_markers_apart_is_reached_so(method):
    rows = [("Mid", "x", 10.01, 50.006, 10), ("West", "x", 10.00985, 50.006, 9), ("East", "x", 10.01015, 50.006, 9)]
    assert set(label(make_places(rows), labels=2, method=method, bbox=BBOX).ids) == {"West", "East"}


@pytest.mark.parametrize(("seed", "f"), list(product(range(4), (1, 2))))
def test_representatives_are_the_heaviest_that_dominate(seed, f):
    problem = pose(knots(seed, 10), Settings(method="dominating", f=f, bbox=BBOX))
    candidates = build_candidates(problem)
    spans = dict(zip(candidates.owners.tolist(), zip(*candidates.intervals[1:], strict=True), strict=True))
    assert len(spans) == len(candidates.owners) == 10
    weights = [
        problem.places.weights[list(chosen)].sum()
        for chosen in combinations(spans, 3 * f)
        if {*count_categories(problem, chosen).values()} == {f}
        and all(any(spans[one][0] <= high and low <= spans[one][1] for one in chosen) for low, high in spans.values())
    ]
    if weights:
        assert arrange_as_posed(problem).weight == pytest.approx(max(weights))
    else:
        with pytest.raises(NoLayoutError):
            arrange_as_posed(problem)
