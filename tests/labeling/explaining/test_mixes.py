"""Mixes, their price, and the comparison of methods, for every way of labeling."""

from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from labeling.choosing.arrange import arrange
from labeling.errors import NoLayoutError
from labeling.explaining.comparison import NEEDS_INTERVALS, compare, rival
from labeling.explaining.mixes import asked_for, blended, budget, evenness, with_share
from labeling.explaining.price import price_of_balance
from labeling.model.settings import Settings
from labeling.placement.problem import pose
from solvers import METHODS
from tests.builders import make_places, scattered

TOWN = make_places(scattered({"shop": 60, "cafe": 30, "zoo": 3}, weights={"shop": 4, "cafe": 2}))
WAYS = {
    "fan": {},
    "circle": {"frame": "circle"},
    "elbow": {"leaders": "elbow"},
    "straight": {"leaders": "straight"},
    "map": {"placement": "map"},
    "key": {"placement": "key"},
}
every_way = pytest.mark.parametrize("way", WAYS.values(), ids=WAYS)
sizes = st.dictionaries(st.sampled_from("abcdef"), st.integers(0, 60), min_size=1)


def solved(**fields):
    return arrange(pose(TOWN, Settings(**fields)))


@given(sizes, st.integers(0, 100), st.floats(0, 1))
def test_a_blend_shares_out_the_total_within_what_is_in_view(in_view, total, part):
    mix = blended(total, in_view, part)
    assert sum(mix.values()) == min(total, sum(in_view.values()))
    assert all(mix[name] <= size for name, size in in_view.items())
    equal = blended(total, in_view, 0)
    assert all(count >= max(equal.values()) - 1 or count == in_view[name] for name, count in equal.items())
    assert evenness(equal, in_view) >= evenness(mix, in_view)


def test_the_proportional_mix_has_the_shares_of_the_view():
    assert blended(20, {"a": 500, "b": 300, "c": 200, "d": 0}, 1) == {"a": 10, "b": 6, "c": 4, "d": 0}


@given(sizes, st.integers(0, 100), st.data())
def test_a_share_keeps_the_total(in_view, total, data):
    counts, name = blended(total, in_view, 0.5), next(iter(in_view))
    count = data.draw(st.integers(0, in_view[name]))
    mix = with_share(counts, name, count, in_view)
    room = sum(in_view.values()) - in_view[name]
    assert sum(mix.values()) == sum(counts.values())
    assert mix[name] == max(min(count, sum(counts.values())), sum(counts.values()) - room)
    assert with_share(counts, name, counts[name], in_view) == counts


@pytest.mark.parametrize(
    ("fields", "asked", "total"),
    [
        ({"labels": 20}, [9, 8, 3], 20),
        ({"labels": 20, "method": "balanced"}, [3, 3, 3], 20),
        ({"labels": 20, "method": "max-weight"}, [None] * 3, 20),
        ({"labels": 20, "method": "greedy"}, [1, 1, 1], 20),
        ({"f": 5}, [5, 5, 5], 15),
        ({"mix": {"shop": 2, "cafe": 4, "zoo": 10}}, [2, 4, 10], 16),
        ({"mix": {"shop": 2}, "labels": 12, "categories": ("shop", "cafe", "zoo")}, [2, None, None], 12),
    ],
)
def test_what_is_asked_of_each_category(fields, asked, total):
    layout = solved(**fields)
    assert (list(asked_for(layout, layout.problem.settings).values()), budget(layout)) == (asked, total)


@every_way
def test_the_budget_is_what_the_map_has_when_no_number_is_given(way):
    layout = solved(labels="all", size=(700, 400), **way)
    assert budget(layout) == len(layout.labels) > 10
    assert set(asked_for(layout, layout.problem.settings).values()) == {None}


@every_way
def test_the_price_runs_from_blind_to_strictly_equal_and_each_point_is_what_its_request_gets(way):
    prices = list(price_of_balance(TOWN, Settings(**way), 18))
    assert [price.method for price in prices] == ["max-weight", *["fair"] * (len(prices) - 2), "balanced"]
    assert len(prices) >= 7
    assert (prices[0].counts["zoo"], set(prices[-1].counts.values())) == (0, {3})
    assert [sum(price.counts.values()) for price in prices[:-1]] == [18] * (len(prices) - 1)
    weights = [price.weight for price in prices]
    even = [evenness(price.counts, dict.fromkeys(price.counts, 1)) for price in prices]
    assert (weights, even) == (sorted(weights, reverse=True), sorted(even))
    for price in prices[::3]:
        layout = solved(method=price.method, mix=price.mix, labels=18, **way)
        assert (layout.counts, layout.weight) == (price.counts, price.weight)


def test_pins_hold_at_every_price_and_can_rule_out_equal_counts():
    settings = Settings(pin=("zoo 0", *(f"cafe {number}" for number in range(4))))
    prices = list(price_of_balance(TOWN, settings, 18))
    assert all(price.counts["zoo"] >= 1 and price.counts["cafe"] >= 4 for price in prices)
    assert prices[-1].method == "fair"
    with pytest.raises(NoLayoutError, match="pinned"):
        list(price_of_balance(TOWN, settings, 4))


@every_way
def test_every_method_has_a_row_or_says_what_it_needs(way):
    rows = {row.method: row for row in compare(pose(TOWN, Settings(labels=9, **way)))}
    assert tuple(rows) == METHODS
    needy = [method for method, row in rows.items() if row.status == NEEDS_INTERVALS]
    assert needy == (["colorful", "dp", "vertex-cover", "greedy", "dominating"] if "placement" in way else [])
    assert all("margin" in rows[method].note for method in needy)
    assert [rows[method].labels for method in ("fair", "balanced", "max-weight", "priority")] == [9] * 4
    assert rows["fair"].smallest_count > rows["max-weight"].smallest_count
    assert rows["fair"].weight < rows["max-weight"].weight


@every_way
@pytest.mark.parametrize("request_", [{}, {"mix": {"shop": 2, "cafe": 9, "zoo": 1}}], ids=["calm", "mix"])
def test_the_blind_rival_has_as_many_labels_on_the_same_frame(way, request_):
    layout = solved(**way, **request_)
    blind = arrange(replace(rival(layout, "max-weight"), matched=True))
    assert (len(blind.labels), blind.problem.page) == (len(layout.labels), layout.problem.page)
    assert blind.weight >= layout.weight
