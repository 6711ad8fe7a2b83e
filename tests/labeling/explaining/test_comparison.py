"""Methods side by side."""

from dataclasses import replace

import pytest

from labeling import label
from labeling.explaining.comparison import NEEDS_INTERVALS, arrange_rival, compare, every_method, price_sentence, rival
from labeling.explaining.descriptions import DESCRIPTIONS
from labeling.explaining.example import EXAMPLE, example_places
from labeling.model.settings import Settings
from labeling.placement.problem import pose
from solvers import METHODS
from tests.builders import in_a_ring, make_places
from tests.labeling.explaining.town import TOWN, every_way


@every_way
def test_every_method_has_a_row_or_says_what_it_needs(way):
    rows = {row.method: row for row in compare(pose(TOWN, Settings(labels=9, **way)))}
    assert tuple(rows) == tuple(DESCRIPTIONS) == METHODS
    needy = [method for method, row in rows.items() if row.status == NEEDS_INTERVALS]
    assert needy == (["colorful", "dp", "vertex-cover", "greedy", "dominating"] if "placement" in way else [])
    assert all("margin" in rows[method].note for method in needy)
    assert [rows[method].labels for method in ("fair", "balanced", "max-weight", "priority")] == [9] * 4
    assert rows["fair"].smallest_count > rows["max-weight"].smallest_count
    assert rows["fair"].weight < rows["max-weight"].weight


def test_a_row_is_the_map_that_its_method_gives():
    places, categories = example_places(), ("Café", "Hotel", "Museum", "Monument")
    options = {"labels": 24, "categories": categories, "bbox": (24.9394, 60.1638, 24.9474, 60.1678)}
    rows = {row.method: row for row in compare(pose(places, Settings(**options)))}
    for method, row in rows.items():
        layout = label(places, **options, method=method)
        assert (row.labels, row.weight, row.status) == (len(layout.ids), layout.weight, layout.status), method
    assert rows["fair"].labels == rows["max-weight"].labels == 24
    assert rows["fair"].smallest_count > rows["max-weight"].smallest_count
    assert rows["fair"].weight < rows["max-weight"].weight


def test_a_method_past_its_limit_says_so():
    rows = {row.method: row for row in compare(pose(TOWN, Settings(labels=9, leaders="straight")))}
    assert (rows["vertex-cover"].status, rows["vertex-cover"].labels) == ("past its limit", None)
    assert "balanced" in rows["vertex-cover"].note


def test_on_the_example_all_nine_run_and_differ():
    maps = {row.method: layout for row, layout in every_method(example_places(), EXAMPLE)}
    # These two have one aim, so they must agree.
    assert maps.pop("vertex-cover").weight == pytest.approx(maps["balanced"].weight)
    assert len({frozenset(layout.ids) for layout in maps.values()}) == len({m.weight for m in maps.values()}) == 8
    assert min(maps["fair"].counts.values()) >= 3 * min(maps["max-weight"].counts.values())


@every_way
@pytest.mark.parametrize("request_", [{}, {"mix": {"shop": 2, "cafe": 9, "zoo": 1}}], ids=["calm", "mix"])
def test_the_blind_rival_has_as_many_labels_on_the_same_frame(way, request_):
    layout = label(TOWN, **way, **request_)
    blind = arrange_rival(replace(rival(layout, "max-weight"), matched=True))
    assert (len(blind.labels), blind.problem.page) == (len(layout.labels), layout.problem.page)
    assert blind.weight >= layout.weight


def test_a_rival_that_cannot_match_the_count_keeps_its_leaders():
    layout = label(TOWN, size=(420, 320), labels=4)
    blind = arrange_rival(replace(layout.problem.asking(method="max-weight", f=None, mix={}, labels=60), matched=True))
    assert 4 < len(blind.labels) < 60
    assert (blind.problem.page, blind.problem.settings.leaders) == (layout.problem.page, "fan")


def test_the_price_in_a_sentence():
    places = make_places([(*row, weight) for row, weight in zip(in_a_ring("ABC", "xxy"), (6, 4, 1), strict=True)])
    fair, blind, strict = (label(places, labels=2, method=method) for method in ("fair", "max-weight", "balanced"))
    said = "Balance costs 30% of the importance, and gives each category 1 label instead of 0 to 2."
    assert price_sentence(fair, blind) == price_sentence(blind, fair) == said
    assert price_sentence(label(places), label(places, method="priority")).startswith("Balance costs nothing here")
    assert price_sentence(fair, strict).startswith("Fair mix has an importance of 7, with 1 label a category. Strictly")
