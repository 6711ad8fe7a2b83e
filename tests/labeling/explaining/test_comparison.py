"""Methods side by side."""

from dataclasses import replace

import numpy as np
import pytest

from labeling import label
from labeling.choosing.arrange import arrange
from labeling.explaining.comparison import Side, list_differences, pose_rival, state_comparison
from labeling.explaining.descriptions import DESCRIPTIONS
from labeling.explaining.every_method import NEEDS_INTERVALS, run_every_method
from labeling.explaining.measure import pose_blind, solve_blind
from labeling.explaining.summary import name_map
from labeling.model.settings import Settings
from labeling.placement.problem import pose
from labeling.ui.screens.example import EXAMPLE, read_example_places
from solvers import METHODS
from tests.builders import in_a_ring, make_places, scattered
from tests.labeling.explaining.town import TOWN, every_way


@every_way
def test_every_method_has_a_row_or_says_what_it_needs(way):
    rows = {row.method: row for row, _ in run_every_method(TOWN, Settings(labels=9, **way))}
    assert tuple(rows) == tuple(DESCRIPTIONS) == METHODS
    needy = [method for method, row in rows.items() if row.status == NEEDS_INTERVALS]
    assert needy == (["colorful", "dp", "vertex-cover", "greedy", "dominating"] if "placement" in way else [])
    assert all("margin" in rows[method].note for method in needy)
    assert [rows[method].labels for method in ("fair", "balanced", "max-weight", "priority")] == [9] * 4
    assert rows["fair"].smallest_count > rows["max-weight"].smallest_count
    assert rows["fair"].weight < rows["max-weight"].weight
    assert rows["fair"].share == pytest.approx([rows["fair"].weight / rows["max-weight"].weight] * 2)


def test_a_row_is_the_map_that_its_method_gives():
    places, categories = read_example_places(), ("Café", "Hotel", "Museum", "Monument")
    options = {"labels": 24, "categories": categories, "bbox": (24.9394, 60.1638, 24.9474, 60.1678)}
    rows = {row.method: row for row, _ in run_every_method(places, Settings(**options))}
    for method, row in rows.items():
        layout = label(places, **options, method=method)
        assert (row.labels, row.weight, row.status) == (len(layout.ids), layout.weight, layout.status), method
    assert rows["fair"].labels == rows["max-weight"].labels == 24
    assert rows["fair"].smallest_count > rows["max-weight"].smallest_count
    assert rows["fair"].weight < rows["max-weight"].weight


def test_a_method_past_its_limit_says_so():
    rows = {row.method: row for row, _ in run_every_method(TOWN, Settings(labels=9, leaders="straight"))}
    assert (rows["vertex-cover"].status, rows["vertex-cover"].labels) == ("past its limit", None)
    assert "balanced" in rows["vertex-cover"].note


def test_on_the_example_all_nine_run_and_differ():
    maps = {row.method: layout for row, layout in run_every_method(read_example_places(), EXAMPLE)}
    # These two have one aim, so they must agree.
    assert maps.pop("vertex-cover").weight == pytest.approx(maps["balanced"].weight)
    assert len({frozenset(layout.ids) for layout in maps.values()}) == len({m.weight for m in maps.values()}) == 8
    assert min(maps["fair"].counts.values()) >= 3 * min(maps["max-weight"].counts.values())


@every_way
@pytest.mark.parametrize("request_", [{}, {"mix": {"shop": 2, "cafe": 9, "zoo": 1}}], ids=["calm", "mix"])
def test_the_blind_rival_has_as_many_labels_on_the_same_frame(way, request_):
    layout = label(TOWN, **way, **request_)
    blind = solve_blind(pose_rival(layout, "max-weight"), layout)
    assert (len(blind.labels), blind.problem.page) == (len(layout.labels), layout.problem.page)
    assert blind.weight >= layout.weight


def test_a_rival_that_cannot_match_the_count_keeps_its_leaders():
    layout = label(TOWN, size=(420, 320), labels=4)
    blind = solve_blind(pose_blind(layout, 60), layout)
    assert 4 < len(blind.labels) < 60
    assert (blind.problem.page, blind.problem.settings.leaders) == (layout.problem.page, "fan")


def ring(categories, weights, names="ABCDEFGH"):
    rows = in_a_ring(names[: len(weights)], categories)
    return make_places([(*row, weight) for row, weight in zip(rows, weights, strict=True)])


def compare(places, *methods, **options):
    layouts = [label(places, method=method, **options) for method in methods]
    return [Side(name_map(layout), layout) for layout in layouts]


def test_the_price_in_a_sentence_and_the_labels_that_it_buys():
    fair, blind, strict = compare(ring("xxy", (6, 4, 1)), "fair", "max-weight", "balanced", labels=2)
    said = "Balance costs 30% of the importance, and gives each category 1 label instead of 0 to 2."
    assert state_comparison(fair, blind) == state_comparison(blind, fair) == said
    listed = [(heading, [each.id for each in labels]) for heading, labels in list_differences(blind, fair)]
    assert listed == [("What it cost", ["B"]), ("What balance won", ["C"])]
    assert state_comparison(fair, strict).startswith("Fair mix has 2 labels, 1 a category, with at least 70% of the")


def test_what_a_method_gives_away_is_not_charged_to_balance():
    dp, blind, strict = compare(TOWN, "dp", "max-weight", "balanced", labels=9)
    kept, best = (int(100 * side.layout.weight / blind.layout.weight) for side in (dp, strict))
    assert kept < best
    said = state_comparison(dp, blind)
    assert said.startswith(f"Balance costs {100 - best}% of the importance")
    assert said.endswith(f"Dynamic program ignores importance, and gives away {best - kept}% more.")


def test_keeping_the_names_of_a_distribution_map_apart_is_not_charged_to_balance():
    town = make_places(scattered({"shop": 60, "cafe": 30}, weights={"shop": 3}))
    town = replace(town, names=np.array([f"Inn {'x' * (row + 1)}" for row in range(len(town))], object))
    is_central = np.hypot(town.lon - np.median(town.lon), town.lat - np.median(town.lat)) < 0.006
    town = replace(town, weights=town.weights * (1 + 9 * is_central))  # The best places stand close together.
    fair = arrange(pose(town, Settings(auto=True, is_calm=True, placement="map", bbox=(9.97, 49.98, 10.05, 50.03))))
    said = state_comparison(Side("Fair mix", fair), Side("", solve_blind(pose_rival(fair, "max-weight"), fair)))
    assert "Fair mix keeps its names well apart, and gives away" in said


def test_avoiding_a_repeated_name_is_not_passed_off_as_balance():
    sides = compare(ring("xxxxy", (9, 8, 7, 6, 1)), "fair", "max-weight", labels=3, texts={"B": "A"})
    assert state_comparison(*sides).startswith("Balance and avoiding repeated names together cost 30%")


def test_a_cost_without_a_proof_is_a_bound():
    fair, blind = compare(ring("xxy", (6, 4, 1)), "fair", "max-weight", labels=2)
    unproved = fair._replace(layout=replace(fair.layout, status="feasible"))
    assert state_comparison(unproved, blind).startswith("Balance costs at most 30% of the importance")


def test_places_that_weigh_alike_are_compared_by_labels_and_representatives_are_no_labels():
    fair, blind = compare(ring("xxxxxxyy", [1] * 8), "fair", "max-weight", labels=2)
    pinned = Side("", label(ring("xxxxxxyy", [1] * 8), method="max-weight", labels=2, pin=["A", "B"]))
    assert state_comparison(fair, pinned).startswith("All places weigh alike, and both maps have 2 labels.")
    assert "%" not in state_comparison(fair, blind)
    said = state_comparison(*compare(ring("xy", (1, 2)), "dominating", "max-weight"))
    assert said.startswith("Representatives: no labels, but 1 of each category")
