"""Numbered badges, and their key."""

import random
from itertools import groupby

import numpy as np
import pytest
from shapely import Polygon, box

import labeling
from labeling.drawing.badge_shapes import SHAPES
from labeling.drawing.symbols import SYMBOLS
from labeling.explaining.why_unlabeled import Reasons
from labeling.page.key import entries
from tests.builders import make_places, scattered
from tests.labeling.placement.inside_frame import assert_sound, by_id, laid_out, middle
from tests.random_views import samples


def key(places, **options):
    return labeling.label(places, placement="key", **options)


def test_eighty_places_fit_a4_landscape_with_full_names():
    layout = key(samples()[0], labels=80, size="A4-landscape")
    assert_sound(layout)
    assert len(layout.labels) == 80
    assert all("".join(label.lines).replace(" ", "") == label.text.replace(" ", "") for label in layout.labels)


def test_a_city_of_museums_with_a_crowded_center_fits_a3():
    dice, spreads = random.Random(0), [0.025] * 80 + [0.06] * 37
    rows = [
        (f"Museum of {'Modern ' * (n % 3)}Art {n}", "abcde"[n % 5], dice.gauss(-74, spread), dice.gauss(40.7, spread))
        for n, spread in enumerate(spreads)
    ]
    layout = key(make_places(rows), labels="all", size="A3", bbox=(-74.3, 40.45, -73.7, 40.95))
    assert_sound(layout)
    assert len(layout.labels) == 117


def test_the_entries_run_through_each_category_and_down_the_columns():
    layout = key(samples()[0])
    assert [name for name, _ in groupby(label.category for label in layout.labels)] == list(layout.problem.categories)
    corners = [label.box[:2] for label in layout.labels]
    assert corners == sorted(corners)


def test_each_category_gets_a_column_where_that_is_possible():
    layout = key(samples()[1])
    columns = {(label.category, label.box[0]) for label in layout.labels}
    assert len(columns) == len({x for _, x in columns}) == len(layout.problem.categories)


def test_a_column_does_not_begin_with_the_last_entry_of_a_category():
    headed = [row in (0, 11) for row in range(20)]
    boxes = entries.flow([1.42] * 20, headed, (0, 0, 400, 300), 2, 10)
    assert [left == 0 for left, *_ in boxes] == [True] * 11 + [False] * 9


def test_a_badge_stands_on_its_place_unless_another_is_there():
    rows = [("Alone", "a", 10, 50), ("Twin", "a", 10.02, 50.01), ("Other twin", "a", 10.02, 50.01)]
    layout = key(make_places(rows))
    assert_sound(layout)
    for label in layout.labels:
        distance = np.hypot(*(middle(label) - label.point))
        assert distance < 0.02 if label.name == "Alone" else distance < 30
    assert any(label.path for label in layout.labels)


@pytest.mark.parametrize(("side", "axis", "sign"), [("left", 0, -1), ("right", 0, 1), ("top", 1, -1), ("bottom", 1, 1)])
def test_the_key_stands_on_the_side_that_is_allowed(side, axis, sign):
    layout = key(samples()[0], sides=[side], labels=20)
    assert_sound(layout)
    beyond = [sign * (label.box[axis] - layout.problem.page.frame.middle[axis]) for label in layout.labels]
    assert min(beyond) > 0
    assert len(beyond) == 20


@pytest.mark.parametrize("side", ["right", "bottom"])
def test_a_short_key_leaves_room_for_its_longest_name(side):
    name = "Former Customs House and Attached Railings, Gate Piers and Lamp Standards on the North Quay of the Old Dock"
    layout = key(
        make_places([(name, "a", 10, 50), ("Inn", "b", 10.02, 50.001), ("Mill", "b", 10.01, 50)]), sides=[side]
    )
    assert " ".join(by_id(layout)[name].lines) == name


def test_a_full_key_says_so():
    layout = laid_out(make_places(scattered({"a": 400})), placement="key", labels=400, size=(700, 500))
    assert 30 < len(layout.labels) < 400
    assert layout.status == "feasible"
    lightest = int(layout.problem.places.weights.argmin())
    assert Reasons(layout).of(lightest).startswith(("The key is full", "Blocked by"))


@pytest.mark.parametrize("symbol", SYMBOLS)
def test_every_symbol_has_a_badge_that_holds_a_number(symbol):
    outline, (x, y), room = SHAPES[symbol]
    digits = box(x - room / 2, y - 0.36, x + room / 2, y + 0.36)
    assert box(-1.001, -1.001, 1.001, 1.001).contains(Polygon(outline))
    assert digits.intersection(Polygon(outline)).area > 0.97 * digits.area


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"number": "no"}, [(2, "Well"), ("03", "Mill"), (11, "Gate"), ("11a", "Barn"), (12, "Ford")]),
        ({"key_order": "file"}, [(1, "Gate"), (2, "Well"), (3, "Ford"), (4, "Barn"), (5, "Mill")]),
        (
            {"number": "no", "key_order": "file"},
            [(11, "Gate"), (2, "Well"), (12, "Ford"), ("11a", "Barn"), ("03", "Mill")],
        ),
    ],
)
def test_the_user_s_numbers_and_order_are_kept(options, expected, tmp_path):
    rows = [
        "11,Gate,a,10.02,50",
        "2,Well,b,10,50.01",
        ",Ford,a,10.01,50.02",
        "11a,Barn,b,10,50",
        "03,Mill,a,10.03,50.01",
    ]
    (tmp_path / "walk.csv").write_text("\n".join(["no,name,category,lon,lat", *rows]))
    layout = key(labeling.read_places(tmp_path / "walk.csv"), **options)
    assert_sound(layout)
    assert [(label.number, label.name) for label in sorted(layout.labels, key=lambda label: label.box)] == expected
