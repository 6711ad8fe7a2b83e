"""The price of balance is a whole curve."""

from dataclasses import replace
from itertools import pairwise

import pytest

from labeling import NoLayoutError, label
from labeling.choosing.result import Result
from labeling.explaining.price import plot_curve, solve_curve
from labeling.model.settings import Settings
from labeling.placement.problem import pose
from tests.builders import make_places, scattered
from tests.labeling.explaining.town import TOWN, every_way


def make_curve(total, places=TOWN, **settings):
    layouts = solve_curve(Result(pose(places, Settings(**settings)), ()), total)
    return plot_curve(layouts, layouts[1])


def assert_whole(curve):
    line = [point for point in curve.points if point.is_on_line]
    assert all(one.layout.weight >= other.layout.weight for one, other in pairwise(line))
    assert all(one.evenness < other.evenness for one, other in pairwise(curve.points))
    assert curve.points[0].title.startswith("Category-blind")
    assert curve.points[0].layout.weight >= curve.yours.layout.weight
    assert curve.points[-1].evenness >= curve.yours.evenness
    problems = [point.layout.problem for point in curve.points]
    assert len({(each.page, each.view, each.settings.leaders) for each in problems}) == 1


@every_way
def test_it_falls_from_blind_to_strictly_equal_and_each_point_is_what_its_request_gets(way):
    curve = make_curve(18, **way)
    layouts = [point.layout for point in curve.points]
    assert [layout.method for layout in layouts] == ["max-weight", *["fair"] * (len(layouts) - 2), "balanced"]
    assert len(layouts) >= 7
    assert (layouts[0].counts["zoo"], set(layouts[-1].counts.values())) == (0, {3})
    assert [len(layout.labels) for layout in layouts[:-1]] == [18] * (len(layouts) - 1)
    assert_whole(curve)
    shares = [100 * layout.weight / layouts[0].weight for layout in layouts[:-1]]
    assert curve.measure_heights()[: len(shares)] == pytest.approx(shares)
    assert f"of 18 labels costs {100 - int(shares[-1])}% of the importance. Equal counts leave 9" in curve.summarize()
    for layout in layouts[::3]:
        again = label(TOWN, method=layout.method, mix=layout.problem.settings.mix, labels=18, **way)
        assert again.ids == layout.ids


def test_a_full_frame_has_a_curve_without_proofs():
    curve = make_curve(60, size=(560, 360))
    assert len(curve.points) >= 3
    assert "costs at most" in curve.summarize()
    assert_whole(curve)


def test_no_map_lies_above_the_blind_one_even_if_its_search_fell_short():
    blind, fair, *others = solve_curve(label(TOWN), 6)
    poor = replace(label(TOWN, mix={"shop": 0, "cafe": 3, "zoo": 3}), status="feasible", problem=blind.problem)
    curve = plot_curve([poor, fair, *others], fair)
    assert poor.weight < fair.weight
    assert_whole(curve)


def test_a_mix_cannot_get_ahead_by_letting_markers_cover_each_other():
    heap = [(f"sight {number}", "sight", 10.01, 50.006, 9) for number in range(4)]
    places = make_places([*heap, *scattered({"cafe": 12})])
    assert [point.layout.counts["sight"] for point in make_curve(8, places).points if point.is_on_line] == [1]
    yours = label(places, mix={"sight": 4, "cafe": 4})
    assert_whole(plot_curve(solve_curve(yours, 8), yours))


def test_where_places_weigh_alike_the_price_is_in_labels():
    curve = make_curve(12, make_places([(*row[:4], 1) for row in scattered({"shop": 30, "zoo": 2})]))
    assert (curve.axis, curve.measure_heights()[len(curve.points) - 1]) == ("Labels", 4)
    assert curve.summarize().endswith("Equal counts leave 4 labels of 12.")


def test_pins_hold_at_every_price_and_can_rule_out_equal_counts():
    pins = ("zoo 0", *(f"cafe {number}" for number in range(4)))
    layouts = [point.layout for point in make_curve(18, pin=pins).points]
    assert all(set(pins) <= set(layout.ids) for layout in layouts)
    assert layouts[-1].method == "fair"
    with pytest.raises(NoLayoutError, match="pinned"):
        make_curve(4, pin=pins)
