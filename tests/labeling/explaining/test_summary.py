"""The result is told honestly."""

import json

import pytest

from labeling import label
from labeling.explaining.summary import headline
from labeling.explaining.why_unlabeled import Reasons
from tests.builders import make_places, scattered

TWELVE = make_places(scattered({f"kind {n}": 20 - n for n in range(12)}))


def test_the_count_is_of_all_places_in_view(tmp_path):
    layout = label(TWELVE)
    assert headline(layout).startswith("40 of 174 places labeled, ")
    layout.save(tmp_path / "map.json")
    assert json.loads((tmp_path / "map.json").read_text("utf-8"))["in_view"] == 174


def test_the_categories_left_out_are_named_with_their_places():
    (note,) = label(TWELVE).notes
    assert "kind 8 (12), kind 9 (11), kind 10 (10), kind 11 (9)" in note
    assert "--categories" in note


def test_a_label_that_geometry_costs_shows_in_the_share():
    places = make_places([("A", "x", 10, 50, 6), ("B", "x", 10.001, 50, 3), ("C", "x", 10.01, 50.01, 1)])
    layout = label(places, labels=2, leaders="straight", sides=["left"])
    assert headline(layout) == "2 of 3 places labeled, 77% of the top places' importance"


@pytest.mark.parametrize("weight", [0, -1])
def test_weights_that_add_up_to_nothing_give_no_share(weight):
    assert headline(label(make_places([("A", "x", 10, 50, weight)]))) == "1 of 1 place labeled"


def test_a_namesake_is_told_why_it_has_no_label():
    places = make_places([("A", "x", 10, 50, 6), ("B", "x", 10.01, 50, 3), ("C", "x", 10.01, 50.01, 1)])
    assert Reasons(label(places, labels=2, texts={"B": "A"})).of(1) == "Another place of this name is labeled"


def test_a_leading_place_that_lies_under_another_marker_is_named():
    places = make_places([("A", "x", 10, 50, 6), ("B", "y", 10, 50, 3), ("C", "x", 10.01, 50.01, 1)])
    assert label(places, labels=2).notes == (
        "Leading places without a label: “B” (blocked by “A”). Zoom in, or pin “B” with --pin B.",
    )
