"""Counts, pins and categories, and what the user is told about them."""

from dataclasses import fields

import pytest

from labeling import NoLayoutError, label, read_places
from labeling.explaining.why_unlabeled import Reasons
from labeling.model.option_list import OPTIONS
from labeling.model.options import convert_options
from labeling.model.settings import Settings
from solvers import METHODS
from tests.builders import in_a_ring, make_places, scattered

TOWN = make_places(scattered({"cafe": 120, "bar": 60, "museum": 1}))
BBOX = (9.99, 49.99, 10.03, 50.02)


def test_options_are_the_settings():
    folded_into_others = {"overlay_color", "style", "callout"}
    assert set(OPTIONS) - folded_into_others == {field.name for field in fields(Settings)} - {
        "view",
        "auto",
        "frame_box",
        "name_widths",
        "edition",
        "scenarios",
        "marker_gap",
        "confines_leaders",
        "is_calm",
        "series",
        "web_zoom",
    }


def test_a_mix_names_its_categories_in_any_spelling(helsinki):
    assert label(helsinki, mix={"cafe": 3, "BAR": 2}).counts == {"Café": 3, "Bar": 2}


def test_a_blind_method_gets_the_sum_of_the_counts():
    assert len(label(TOWN, method="max-weight", f=4).labels) == 12


def test_a_scarce_category_is_named():
    with pytest.raises(NoLayoutError, match="Only 1 museum is in view, and 3 were asked for") as caught:
        label(TOWN, method="balanced", f=3)
    nearest = label(TOWN, f=3, **caught.value.nearest)
    assert nearest.counts == {"cafe": 3, "bar": 3, "museum": 1}
    assert nearest.notes == ("Only 1 museum is in view, and 3 were asked for.",)


def test_a_full_frame_says_how_many_fit():
    options = {"method": "balanced", "categories": ["cafe", "bar"], "sides": ["top"], "leaders": "straight"}
    largest = label(TOWN, **options).counts["bar"]
    with pytest.raises(NoLayoutError, match=f"At most {largest} of each fit"):
        label(TOWN, f=largest + 1, **options)


def test_a_category_out_of_view_is_left_out_of_the_balance():
    places = make_places([*scattered({"cafe": 30, "bar": 30}), ("far", "zoo", 20, 20, 1)])
    layout = label(places, method="balanced", f=2, bbox=BBOX)
    assert layout.counts == {"bar": 2, "cafe": 2, "zoo": 0}
    assert layout.notes == ("Not in view, so left out of the balance: zoo.",)


@pytest.mark.parametrize("method", METHODS)
def test_every_method_honors_pins_and_exclusions(method):
    places = read_places("sample:small")
    f = None if method == "dominating" else 1
    free = label(places, method=method, f=f)
    unchosen = next(key for key in places.ids if key not in free.ids)
    assert unchosen in label(places, method=method, f=f, pin=[unchosen]).ids
    assert free.ids[0] not in label(places, method=method, exclude=[free.ids[0]]).ids


def test_a_pin_counts_toward_its_category():
    lightest = TOWN.ids[TOWN.weights[:120].argmin()]
    layout = label(TOWN, f=2, pin=[lightest])
    assert layout.counts["cafe"] == 2
    assert [each.id for each in layout.labels if each.pinned] == [lightest]


def test_pins_that_cannot_both_fit_are_both_named():
    places = make_places([("Alpha", "x", 10, 50), ("Beta", "y", 10, 50), ("Gamma", "y", 10.01, 50.01)])
    with pytest.raises(
        NoLayoutError, match=r"“Alpha” and “Beta” are pinned, but their labels cannot both fit"
    ) as caught:
        label(places, pin=["Alpha", "Gamma", "Beta"], leaders="straight")
    assert caught.value.nearest == {"pin": ("Alpha", "Gamma")}


def test_more_pins_than_labels_are_refused():
    places = make_places(in_a_ring("ABC", "xxy"))
    with pytest.raises(NoLayoutError, match="“A” and “B” are pinned, but x is limited to 1"):
        label(places, f=1, pin=["A", "B"])
    with pytest.raises(NoLayoutError, match="the labels are limited to 2"):
        label(places, labels=2, pin=["A", "B", "C"])


def test_a_pin_out_of_view_is_reported():
    assert label(TOWN, bbox=(0, 0, 1, 1), pin=["bar 1"]).notes[-1] == "The pinned place “bar 1” is out of view."


def test_edited_text_is_what_gets_measured():
    places = make_places(in_a_ring("A", "x"))
    (short,), (long,) = (
        label(places, leaders="straight", texts=texts).labels for texts in ({}, {"A": "A much longer text"})
    )
    assert (long.name, long.lines) == ("A", ("A much longer text",))
    assert long.box[2] - long.box[0] > 5 * (short.box[2] - short.box[0])


def test_every_unlabeled_place_has_a_reason():
    places = make_places(
        [
            ("winner", "cafe", 10, 50, 9),
            ("twin", "cafe", 10, 50, 1),
            ("surplus", "cafe", 10.02, 50.01, 1),
            ("banned", "cafe", 10.01, 50.015, 99),
            ("away", "cafe", 12, 50, 1),
            ("other", "bar", 10.01, 50, 1),
        ]
    )
    reasons = Reasons(label(places, f=1, categories=["cafe"], exclude=["banned"], bbox=BBOX))
    assert [reasons.of(index) for index in range(len(places))] == [
        "Labeled",
        "Blocked by “winner”",
        "Category full (1 cafe)",
        "Excluded",
        "Out of view",
        "Category not shown",
    ]


@pytest.mark.parametrize("frame", ["rectangle", "circle"])
def test_on_a_full_map_every_unlabeled_place_is_blocked(frame):
    layout = label(TOWN, frame=frame, leaders="straight")
    reasons = Reasons(layout)
    assert {reasons.of(index).split()[0] for index in range(len(TOWN))} == {"Labeled", "Blocked"}


def test_options_given_as_text_mean_what_the_flags_do():
    as_text = {"sides": "left,right", "mix": "a=3,b=2", "bbox": "1 2 3 4", "labels": "5", "symbols": "icons,a=star"}
    assert convert_options(as_text) == {
        "sides": ("left", "right"),
        "mix": {"a": 3, "b": 2},
        "bbox": (1, 2, 3, 4),
        "labels": 5,
        "symbols": {"*": "icons", "a": "star"},
    }
    places = make_places(
        [("Inn", "Food, drink", 10, 50, 1), ("Zoo", "Park", 10.1, 50, 1), ("Bus", "Stop", 10, 50.1, 1)]
    )
    assert label(places, categories="Food, drink").counts == {"Food, drink": 1}
    assert label(places, categories="park, stop").counts == {"Park": 1, "Stop": 1}
