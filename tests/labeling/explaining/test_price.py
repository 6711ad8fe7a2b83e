"""The price of balance is a frontier."""

from itertools import pairwise

import pytest

from labeling import NoLayoutError, label
from labeling.explaining.price import Price, frontier, price_of_balance
from labeling.model.settings import Settings
from tests.builders import make_places, scattered
from tests.labeling.explaining.town import TOWN, every_way


def assert_frontier(prices):
    assert all(one.weight > other.weight and one.evenness < other.evenness for one, other in pairwise(prices))
    problems = [price.layout.problem for price in prices]
    assert len({(each.page, each.view, each.settings.leaders) for each in problems}) == 1


@every_way
def test_it_falls_from_blind_to_strictly_equal_and_each_point_is_what_its_request_gets(way):
    prices = price_of_balance(TOWN, Settings(**way), 18)
    layouts = [price.layout for price in prices]
    assert [layout.method for layout in layouts] == ["max-weight", *["fair"] * (len(prices) - 2), "balanced"]
    assert len(prices) >= 7
    assert (layouts[0].counts["zoo"], set(layouts[-1].counts.values())) == (0, {3})
    assert [len(layout.labels) for layout in layouts[:-1]] == [18] * (len(prices) - 1)
    assert_frontier(prices)
    for layout in layouts[::3]:
        again = label(TOWN, method=layout.method, mix=layout.problem.settings.mix, labels=18, **way)
        assert again.ids == layout.ids


def test_a_full_frame_has_a_frontier_without_proofs():
    prices = price_of_balance(TOWN, Settings(size=(560, 360)), 60)
    assert len(prices) >= 3
    assert any(price.layout.status == "feasible" for price in prices)
    assert_frontier(prices)


def test_a_mix_cannot_get_ahead_by_letting_markers_cover_each_other():
    heap = [(f"sight {number}", "sight", 10.01, 50.006, 9) for number in range(4)]
    prices = price_of_balance(make_places([*heap, *scattered({"cafe": 12})]), Settings(), 8)
    assert [price.layout.counts["sight"] for price in prices] == [1]


def test_a_map_that_another_beats_both_ways_is_no_part_of_the_frontier():
    found = {"blind": (90, 0.5), "lucky": (95, 0.6), "dip": (60, 0.7), "fair": (80, 0.9), "twin": (80, 0.9)}
    assert [price.layout for price in frontier(Price(name, *at) for name, at in found.items())] == ["lucky", "fair"]


def test_pins_hold_at_every_price_and_can_rule_out_equal_counts():
    settings = Settings(pin=("zoo 0", *(f"cafe {number}" for number in range(4))))
    layouts = [price.layout for price in price_of_balance(TOWN, settings, 18)]
    assert all(set(settings.pin) <= set(layout.ids) for layout in layouts)
    assert layouts[-1].method == "fair"
    with pytest.raises(NoLayoutError, match="pinned"):
        price_of_balance(TOWN, settings, 4)
