"""A map is told honestly, by one measure."""

import json
import random
from dataclasses import replace
from itertools import combinations

import pytest

from labeling import label, open_project
from labeling.explaining.measure import measure_share, pose_blind, solve_blind
from labeling.explaining.notes import find_missed_places
from labeling.explaining.summary import measure_gap, name_map, summarize, summarize_at_length
from labeling.placement.way import Way
from tests.builders import in_a_ring, make_places, scattered
from tests.labeling.explaining.town import TOWN, every_way

TWELVE = make_places(scattered({f"kind {n}": 20 - n for n in range(12)}))
HIDDEN = make_places([("A", "x", 10, 50, 6), ("B", "x", 10, 50, 3), ("C", "x", 10.01, 50.01, 1)])


def ring(categories, weights):
    rows = in_a_ring("ABCDEFGH"[: len(weights)], categories)
    return make_places([(*row, weight) for row, weight in zip(rows, weights, strict=True)])


def test_the_count_is_of_all_places_in_view(tmp_path):
    layout = label(TWELVE)
    assert summarize(layout).startswith("40 of 174 places are labeled, ")
    layout.save(tmp_path / "map.json")
    assert json.loads((tmp_path / "map.json").read_text("utf-8"))["in_view"] == 174


def test_a_place_that_no_map_could_show_does_not_count_against_one():
    layout = label(HIDDEN, labels=2)
    assert summarize(layout) == "2 of 3 places are labeled, with 100% of the importance possible for 2. Proved optimal."
    assert find_missed_places(layout) == [1]


@pytest.mark.parametrize("seed", range(6))
def test_the_share_is_that_of_the_best_places_whose_markers_are_apart(seed):
    rng = random.Random(seed)
    spots = [row[2:] for row in in_a_ring("ABCDEF", "xxxxxx")]
    rows = [(f"p{n}", "xy"[n > 6], *spots[n % 6], rng.randint(1, 9) * (1 if n > 6 else 5)) for n in range(9)]
    best = max(sum(row[4] for row in four) for four in combinations(rows, 4) if len({row[2:4] for row in four}) == 4)
    layout = label(make_places(rows), labels=4)
    assert measure_share(layout) == pytest.approx((layout.weight / best, 1))


@every_way
def test_the_bound_holds_and_the_solved_blind_map_makes_the_share_exact(way):
    layout = label(TOWN, labels=12, **way)
    blind = solve_blind(pose_blind(layout, 12), layout)
    share = layout.weight / label(TOWN, labels=12, method="max-weight", **way).weight
    assert measure_share(layout).least == pytest.approx(share)
    assert measure_share(layout, blind) == pytest.approx((share, share))
    assert f"with {int(100 * share)}% of the importance" in summarize(layout, blind)
    assert f" {int(100 * share)}% of the importance" in summarize_at_length(layout)[1]
    assert ("at least" in summarize(layout)) == (way.get("leaders") != "straight")
    assert measure_share(blind) == (1, 1)


def test_a_project_brings_its_share_along(tmp_path, monkeypatch):
    layout = label("sample:small", labels=4)
    layout.save(tmp_path / "work.blproj")
    said = summarize(layout)
    monkeypatch.delattr(Way, "select")
    assert "%" in said
    assert summarize(open_project(tmp_path / "work.blproj")) == said


def test_a_leading_place_is_not_missed_if_its_equal_is_labeled():
    for pin in "AB":
        assert find_missed_places(label(ring("xxxyy", (9, 9, 8, 2, 1)), labels=2, pin=[pin, "E"])) == [3]


@pytest.mark.parametrize("weights", [(1, 1, 1), (0, 0, 0), (-1, -2, 1)])
def test_no_share_is_given_where_it_would_mean_nothing(weights):
    assert (
        summarize(label(ring("xxy", weights), labels=2)) == "2 of 3 places are labeled. Proved best for this request."
    )


def test_a_map_of_every_place_says_just_that():
    assert summarize_at_length(label(ring("xxx", (3, 2, 1)))) == ["All 3 places are labeled."]


@pytest.mark.parametrize(("bound", "gap"), [(10, 0.3), (7, 0), (None, None)])
def test_the_gap_is_a_part_of_the_bound(bound, gap):
    assert measure_gap(replace(label(HIDDEN, labels=2), status="feasible", bound=bound)) == gap


def test_only_equal_counts_are_called_strictly_balanced():
    titles = [name_map(label(TOWN, method="balanced", mix={"shop": shops, "zoo": 2})) for shops in (2, 3)]
    assert titles == ["Strictly balanced", "Chosen mix"]
