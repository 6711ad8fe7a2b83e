"""The legend: its entries, the symbols of shared names, and the count of the places that are named."""

from dataclasses import replace

import numpy as np
import pytest
from shapely import Point, box

from labeling.drawing.scene import Markers, Text, leaves
from labeling.drawing.whole_page import scene_of
from labeling.explaining.notes import list_notes
from labeling.explaining.why_unlabeled import Reasons
from tests.builders import make_places, scattered
from tests.labeling.placement.inside_frame import laid_out


def named(rows):
    """Places whose names may repeat. Their ids are their rows."""
    return replace(make_places(rows), ids=np.array([str(n) for n in range(len(rows))], dtype=object))


def drawn(layout, layer, kind):
    layers = [each for each in scene_of(layout).page_layers if each.name == layer]
    return [item for item in leaves(*layers) if isinstance(item, kind)]


def words(layout, layer):
    return [text.text for text in drawn(layout, layer, Text)]


TOWN = scattered({"sight": 12})
LOTS = [(name, "sight", 10 + n / 300, 50.006, 9) for n, name in enumerate(["Parking"] * 4 + ["parking", "Parkings"])]
STOPS = [("Mill Lane", "stop", 10.01, 50.002, 3), ("Mill Lane", "stop", 10.01001, 50.002, 3)]


@pytest.mark.parametrize("placement", ["margin", "map", "key"])
def test_a_shared_name_gets_a_symbol_and_one_entry_and_no_label(placement):
    layout = laid_out(named(LOTS + TOWN), placement=placement, auto=True, labels=10)
    assert sum(label.name.startswith("sight") for label in layout.labels) == 10
    disc, pictogram = drawn(layout, "symbols", Markers)
    assert (sorted(disc.ids), pictogram.symbol) == (list("012345"), "parking")
    assert words(layout, "legend") == ["Parking", "Other, named on the map"][: 1 if placement == "key" else 2]
    assert words(layout, "dot legend") == ["16 of 18 named", "Unlabeled place"]
    assert Reasons(layout).of(0).startswith("Shown by a symbol")
    assert not list_notes(layout)


def test_a_badge_keeps_off_a_symbol():
    layout = laid_out(named([*LOTS, *TOWN, ("Kiosk", *LOTS[2][1:])]), placement="key", auto=True)
    kiosk = next(label for label in layout.labels if label.name == "Kiosk")
    assert box(*kiosk.badge).distance(Point(kiosk.point)) > 7


@pytest.mark.parametrize("options", [{"pin": ("0",)}, {"texts": {"0": "Main car park"}}])
def test_a_pin_or_a_text_labels_a_place_with_a_shared_name(options):
    layout = laid_out(named(LOTS + TOWN), placement="map", auto=True, **options)
    assert set(layout.ids) & set("012345") == {"0"}
    assert not words(layout, "dot legend")


@pytest.mark.parametrize("options", [{}, {"auto": True, "legend": False}])
def test_shared_names_are_labeled_on_other_pages(options):
    layout = laid_out(named(LOTS + TOWN), placement="key", **options)
    assert (len(layout.labels), drawn(layout, "symbols", Markers)) == (18, [])


@pytest.mark.parametrize("placement", ["margin", "map", "key"])
def test_a_file_with_one_name_needs_no_label(placement):
    layout = laid_out(named(LOTS), placement=placement, auto=True)
    assert (layout.labels, list_notes(layout), words(layout, "legend")) == ((), (), ["Parking"])


def test_a_category_and_a_shared_name_that_read_alike_have_one_entry():
    lots = [(name, "Parking", *rest) for name, _, *rest in LOTS] + [("North Lot", "Parking", 10.01, 50.01, 1)]
    assert words(laid_out(named(lots + TOWN), placement="map", auto=True), "legend") == ["Sight", "Parking"]


@pytest.mark.parametrize("placement", ["margin", "map", "key"])
@pytest.mark.parametrize("auto", [False, True])
def test_two_entries_on_one_spot_get_one_label(placement, auto):
    layout = laid_out(named([*STOPS, ("Mill Lane", "stop", 10.018, 50.01, 3), *TOWN]), placement=placement, auto=auto)
    assert len(layout.labels) == 14
    assert {"0", "1"} - set(layout.ids) == {"1"}
    assert "namesake" in Reasons(layout).of(1)
    assert not list_notes(layout)
    assert not words(layout, "dot legend")


def test_no_note_says_that_a_place_is_blocked_by_its_namesake():
    layout = laid_out(named([*STOPS, ("Quay", "stop", 10.002, 50.01, 1), *TOWN]), labels=6)
    assert [label.name for label in layout.labels].count("Mill Lane") == 1
    assert not list_notes(layout)


def test_the_count_of_names_includes_grey_dots_and_admits_places_beyond_the_frame():
    far = [(f"Far {number}", "sight", 11, 50 + number / 100, 1) for number in range(3)]  # A group gets no pointers.
    places = named([*TOWN, ("Inn", "inn", 10.01, 50.005, 1), *far])
    view = laid_out(named(TOWN), placement="map").problem.view
    layout = laid_out(places, placement="map", auto=True, categories=("sight",), view=view)
    assert words(layout, "dot legend") == ["12 of 13 named", "3 more beyond the frame", "Other category"]


@pytest.mark.parametrize("size", [(1000, 700), (300, 700)])
def test_long_entries_are_whole_or_at_least_distinct(size):
    kinds = [f"Community centres and village halls with {end}" for end in ("stairs only", "step-free access")]
    texts = words(laid_out(make_places(scattered(dict.fromkeys(kinds, 1))), placement="map", size=size), "legend")
    assert [text.split()[-1] for text in texts] == ["only", "access"]
    assert (texts == kinds) == (size[0] == 1000)


@pytest.mark.parametrize(
    "kinds",
    [
        ["Day 1", "Day 2", "Day 10", "Hotel"],
        ["9:30 am", "12 pm", "1 pm"],
        ["Friday", "Saturday", "Sunday"],
        ["Under 500", "500 to 1,000", "1,000 or more"],
        ["30.12.2025", "2.1.2026", "1.2.2026"],
    ],
)
def test_numbered_or_timed_categories_stand_in_their_natural_order(kinds):
    places = make_places(scattered({kind: size for size, kind in enumerate(kinds, 1)}))
    assert words(laid_out(places), "legend") == kinds
    assert words(laid_out(places, categories=tuple(kinds[::-1])), "legend") == kinds[::-1]
