"""Mixes, and what they ask of each category."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from labeling.choosing.arrange import arrange
from labeling.explaining.mixes import blend_mix, change_share, count_budget, list_asked_counts, measure_evenness
from labeling.model.settings import Settings
from labeling.placement.problem import pose
from tests.labeling.explaining.town import TOWN, every_way

sizes = st.dictionaries(st.sampled_from("abcdef"), st.integers(0, 60), min_size=1)


def solved(**fields):
    return arrange(pose(TOWN, Settings(**fields)))


@given(sizes, st.integers(0, 100), st.floats(0, 1))
def test_a_blend_shares_out_the_total_within_what_is_in_view(in_view, total, part):
    mix = blend_mix(total, in_view, part)
    assert sum(mix.values()) == min(total, sum(in_view.values()))
    assert all(mix[name] <= size for name, size in in_view.items())
    equal = blend_mix(total, in_view, 0)
    assert all(count >= max(equal.values()) - 1 or count == in_view[name] for name, count in equal.items())
    assert measure_evenness(equal, in_view) >= measure_evenness(mix, in_view)


def test_the_proportional_mix_has_the_shares_of_the_view():
    assert blend_mix(20, {"a": 500, "b": 300, "c": 200, "d": 0}, 1) == {"a": 10, "b": 6, "c": 4, "d": 0}


@given(sizes, st.integers(0, 100), st.data())
def test_a_share_keeps_the_total(in_view, total, data):
    counts, name = blend_mix(total, in_view, 0.5), next(iter(in_view))
    count = data.draw(st.integers(0, in_view[name]))
    mix = change_share(counts, name, count, in_view)
    room = sum(in_view.values()) - in_view[name]
    assert sum(mix.values()) == sum(counts.values())
    assert mix[name] == max(min(count, sum(counts.values())), sum(counts.values()) - room)
    assert change_share(counts, name, counts[name], in_view) == counts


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
    assert (list(list_asked_counts(layout, layout.problem.settings).values()), count_budget(layout)) == (asked, total)


@every_way
def test_the_budget_is_what_the_map_has_when_no_number_is_given(way):
    layout = solved(labels="all", size=(700, 400), **way)
    assert count_budget(layout) == len(layout.labels) > 10
    assert set(list_asked_counts(layout, layout.problem.settings).values()) == {None}


def test_a_total_that_exceeds_the_view_is_kept():
    assert count_budget(solved(labels=500, bbox=(10, 50, 10.002, 50.002))) == 500
