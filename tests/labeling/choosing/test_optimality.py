"""`optimal` is true: by brute force over places, with the manual's rules written out afresh, and by properties."""

import math
import random
from collections import Counter
from dataclasses import replace
from itertools import combinations, product

import pytest

from labeling import label, read_places
from labeling.choosing import arrange, solving
from labeling.model.settings import Settings
from labeling.placement.problem import pose
from tests.builders import make_places, scattered

BBOX = (10, 50, 10.02, 50.012)
MARKER = 7


def clustered(seed, count=10):
    """Knots of places a few pixels apart, with a pixel being about 0.00003° of longitude."""
    dice = random.Random(seed)
    knots = [(dice.uniform(10.003, 10.017), dice.uniform(50.002, 50.01)) for _ in range(4)]
    rows = [
        (f"P{n}", dice.choice("abc"), x + dice.uniform(0, 5e-4), y + dice.uniform(0, 2e-4), dice.randint(1, 30))
        for n in range(count)
        for x, y in [dice.choice(knots)]
    ]
    return make_places(rows)


def standing(places, method):
    counts = Counter(place.category for place in places)
    return sorted(counts[name] for name in "abc") if method == "fair" else [], sum(place.weight for place in places)


def leading(places, points, count, gap=MARKER):
    """Those that at most two of their category match, within its share, unless a weightier one hides them."""
    sizes = Counter(place.category for place in places)
    share = max(level for level in range(4) if sum(min(level, size) for size in sizes.values()) <= count)
    kept = []
    for place in sorted(places, key=lambda place: -place.weight):
        rivals = sum(other.category == place.category and other.weight >= place.weight for other in places) - 1
        has_room = sum(other.category == place.category for other in kept) < share
        if rivals < 3 and has_room and all(math.dist(points[place], points[other]) >= gap for other in kept):
            kept.append(place)
    return set(kept)


@pytest.mark.parametrize("method", ["fair", "max-weight"])
@pytest.mark.parametrize(("placement", "seed"), [*product(["margin"], range(25)), *product(["map", "key"], range(12))])
def test_no_set_of_places_beats_an_optimal_map(seed, method, placement):
    places, count = clustered(seed), 2 + seed % 3
    rows = [place._replace(weight=place.weight + index / 1000) for index, place in enumerate(places)]  # No ties.
    places = make_places([row[1:] for row in rows])
    layout = label(places, method=method, labels=count, bbox=BBOX, placement=placement)
    points = dict(zip(places, layout.problem.points.tolist(), strict=True))
    required = leading(list(places), points, count) if method == "fair" else set()
    allowed = [
        chosen
        for size in range(count + 1)
        for chosen in combinations(places, size)
        if required <= set(chosen)
        and all(math.dist(points[a], points[b]) >= MARKER for a, b in combinations(chosen, 2))
    ]
    best = max(allowed, key=lambda chosen: standing(chosen, method))
    if max(map(len, allowed)) == count == len(best) or (method == "max-weight" and max(map(len, allowed)) == count):
        assert layout.status == "optimal"
        assert set(layout.ids) == {place.id for place in best} or standing(layout.labels, method) == pytest.approx(
            standing(best, method)
        )
    else:
        assert len(layout.labels) == count, "Markers may cover each other where the count demands it."


@pytest.mark.parametrize("placement", ["margin", "map", "key"])
@pytest.mark.parametrize("seed", range(6))
def test_less_freedom_never_improves_an_optimum(seed, placement):
    places, options = clustered(seed, 12), {"method": "max-weight", "bbox": BBOX, "placement": placement}
    layout = label(places, labels=4, **options)
    others = [label(places, labels=4, exclude=[key], **options) for key in layout.ids]
    others.append(label(places, labels=3, **options))
    assert layout.status == "feasible" or max(other.weight for other in others) <= layout.weight
    assert max(other.weight for other in others) <= layout.bound


@pytest.mark.parametrize("seed", range(6))
def test_excluding_a_place_that_does_not_lead_never_improves_a_fair_optimum(seed):
    places = make_places(scattered({"a": 150, "b": 150}, seed))
    options = {"labels": 12, "bbox": (9.9, 49.94, 10.12, 50.07)}
    layout = label(places, **options)
    assert layout.status == "optimal"
    for each in sorted(layout.labels, key=lambda each: each.weight)[:3]:
        other = label(places, exclude=[each.id], **options)
        assert (sorted(other.counts.values()), other.weight) <= (sorted(layout.counts.values()), layout.weight)


def test_a_place_between_two_lighter_ones_yields_to_them_unless_it_leads():
    rows = [("Mid", "x", 10.01, 50.006, 10), ("West", "x", 10.00985, 50.006, 9), ("East", "x", 10.01015, 50.006, 9)]
    places = make_places([*rows, ("Far", "x", 10.001, 50.001, 1)])
    heaviest, fair = (label(places, labels=2, method=method, bbox=BBOX) for method in ("max-weight", "fair"))
    assert (set(heaviest.ids), heaviest.status) == ({"West", "East"}, "optimal")
    assert (set(fair.ids), fair.status) == ({"Mid", "Far"}, "optimal")


def test_excluding_lifts_the_rule_on_markers_only_where_no_count_is_stated():
    places = make_places([("A", "x", 10, 50, 9), ("Twin", "x", 10, 50, 8), ("B", "x", 10.01, 50.01, 1)])
    assert set(label(places, labels="all", exclude=["B"]).ids) == {"A", "Twin"}
    assert label(places, labels=2, exclude=["B"]).weight < label(places, labels=2).weight == 10


def test_a_composed_page_keeps_markers_an_em_apart_where_the_count_allows():
    places = make_places(scattered({"a": 200, "b": 200}))
    settings = Settings(labels=14, bbox=(9.9, 49.94, 10.12, 50.07))
    plain, composed = (arrange.arrange(pose(places, replace(settings, marker_gap=gap))) for gap in (0, 1))
    gaps = [
        min(math.dist(a.point, b.point) for a, b in combinations(layout.labels, 2) if min(a.weight, b.weight) < 1.95)
        for layout in (plain, composed)
    ]
    assert MARKER <= gaps[0] < 12 <= gaps[1]
    assert len(composed.labels) == 14


def test_a_full_frame_claims_no_proof_and_gives_a_true_bound(helsinki):
    full, fewer = (label(helsinki, method="max-weight", labels=count, time_limit=1) for count in ("all", 50))
    assert (full.status, fewer.status) == ("feasible", "optimal")
    weights = sorted(helsinki.weights[full.problem.pool], reverse=True)
    assert fewer.weight <= full.weight <= full.bound == pytest.approx(sum(weights[: len(full.labels)]))


def test_a_repeated_name_does_not_starve_its_category():
    rows = scattered({"grocer": 14, "park": 14})
    layout = label(make_places(rows), labels=8, texts={row[0]: "Chain" for row in rows[:14]})
    assert layout.counts == {"grocer": 4, "park": 4}


def test_the_proof_reaches_past_the_first_places_of_a_category():
    knot = [(f"K{n}", "x", 10.01, 50.006 + n * 1e-8, 100 + n) for n in range(60)]
    layout = label(make_places([*knot, *scattered({"x": 5})]), labels=4, method="max-weight", bbox=BBOX)
    lighter = sorted(row[4] for row in scattered({"x": 5}))
    assert (layout.weight, layout.status) == (pytest.approx(159 + sum(lighter[-3:])), "optimal")


@pytest.mark.parametrize("placement", ["margin", "map", "key"])
def test_the_default_map_is_the_solver_s_answer(monkeypatch, placement):
    def one_fewer(*arguments, **options):
        solution = solve(*arguments, **options)
        return replace(solution, chosen=solution.chosen[1:])

    places = read_places("sample:world")
    usual, solve = label(places, placement=placement), solving.solve
    monkeypatch.setattr(solving, "solve", one_fewer)
    thinned = label(places, placement=placement)
    assert (len(thinned.labels), thinned.status) == (len(usual.labels) - 1, "feasible")


@pytest.mark.parametrize("placement", ["margin", "map", "key"])
@pytest.mark.parametrize("method", ["fair", "max-weight"])
def test_where_all_are_asked_for_only_a_map_that_leaves_out_nothing_of_worth_is_optimal(method, placement):
    proved = 0
    for seed in range(6):
        rows = [
            (p.name, p.category, p.lon, p.lat, p.weight * (-1 if seed % 2 and n < 2 else 1))
            for n, p in enumerate(clustered(seed))
        ]
        layout = label(make_places(rows), method=method, labels="all", bbox=BBOX, placement=placement)
        if layout.status == "optimal":
            proved += 1
            assert layout.weight == pytest.approx(sum(row[4] for row in rows if row[4] > 0 or method == "fair"))
            assert len(layout.labels) == len(rows) or method == "max-weight"
    assert proved >= 3
