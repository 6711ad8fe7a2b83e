"""The result is told honestly."""

import json
from dataclasses import replace

import pytest

from labeling import label
from labeling.explaining.summary import headline, verdict
from labeling.explaining.top_places import standing
from tests.builders import in_a_ring, make_places, scattered

TWELVE = make_places(scattered({f"kind {n}": 20 - n for n in range(12)}))
HIDDEN = make_places([("A", "x", 10, 50, 6), ("B", "x", 10, 50, 3), ("C", "x", 10.01, 50.01, 1)])


def test_the_count_is_of_all_places_in_view(tmp_path):
    layout = label(TWELVE)
    assert headline(layout).startswith("40 of 174 places labeled, ")
    layout.save(tmp_path / "map.json")
    assert json.loads((tmp_path / "map.json").read_text("utf-8"))["in_view"] == 174


def test_an_optimal_map_can_fall_short_of_the_top_places():
    layout = label(HIDDEN, labels=2)
    assert headline(layout) == "2 of 3 places labeled, 77% of the top places' importance"
    assert (verdict(layout), standing(layout).missed) == ("proved optimal", (1,))


def test_a_label_that_geometry_costs_shows_in_the_share():
    places = make_places([("A", "x", 10, 50, 6), ("B", "x", 10.001, 50, 3), ("C", "x", 10.01, 50.01, 1)])
    assert standing(label(places, labels=2, leaders="straight", sides=["left"])).share == 7 / 9


def test_each_category_is_measured_in_its_own_number_and_an_equal_place_counts_as_well():
    weights = (9, 9, 8, 2, 1)
    places = make_places([(*row, weight) for row, weight in zip(in_a_ring("ABCDE", "xxxyy"), weights, strict=True)])
    for pin in "AB":
        assert standing(label(places, labels=2, pin=[pin, "E"])) == (10 / 11, (3,))


@pytest.mark.parametrize("weights", [(1, 1, 1), (5, 5, 2), (0, 0, 0), (-1, -2, 1)])
def test_no_share_is_given_where_it_would_mean_nothing(weights):
    places = make_places([(*row, weight) for row, weight in zip(in_a_ring("ABC", "xxy"), weights, strict=True)])
    assert headline(label(places, labels=2)) == "2 of 3 places labeled"


@pytest.mark.parametrize(
    ("bound", "said"),
    [
        (9, "feasible, within 22.3% of the best for these counts"),
        (7.001, "feasible, within 0.1% of the best for these counts"),
        (7, "feasible, the best for these counts"),
        (None, "feasible, no proof"),
    ],
)
def test_a_gap_is_never_understated(bound, said):
    assert verdict(replace(label(HIDDEN, labels=2), status="feasible", bound=bound)) == said
