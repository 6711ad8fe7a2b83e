"""How a key is numbered, and badges that hold more than two digits."""

import json
import random
from dataclasses import replace
from itertools import groupby

import numpy as np
import pytest
from shapely import MultiPoint, Polygon, box

import labeling
from labeling.drawing.palette import MUTED, looks
from labeling.drawing.scene import Markers, Text, leaves
from labeling.drawing.symbols import outline
from labeling.drawing.whole_page import scene_of
from labeling.model.extras import Inset
from labeling.model.settings import Settings
from labeling.page.key.sections import name_parts
from labeling.page.key.tour import find_tour
from labeling.projects.restyling import restyle
from labeling.projects.saved_labels import read_label, record_label
from labeling.text.font import width
from tests.builders import make_places, scattered
from tests.labeling.placement.inside_frame import assert_sound, by_id, laid_out, middle


def key(rows, **options):
    layout = laid_out(make_places(rows), placement="key", **options)
    assert_sound(layout)
    return layout


def towns(seed, kinds):
    """Five towns that a sweep from any side would mix, with eight places each. A name begins with its town's letter."""
    dice, centers = random.Random(seed), {"A": (0, 0), "B": (1, 0.02), "C": (0.02, 0.6), "D": (1, 0.6), "E": (0.5, 0.3)}
    return [
        (f"{town}{n}", dice.choice(kinds), 10 + x + dice.uniform(0, 0.1), 50 + y + dice.uniform(0, 0.06))
        for n in range(8)
        for town, (x, y) in centers.items()
    ]


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(("kinds", "auto"), [("a", False), ("abc", True)])
def test_numbers_run_through_one_town_before_the_next(kinds, auto, seed):
    layout = key(towns(seed, kinds), auto=auto)
    assert len(layout.labels) == 40
    assert len(list(groupby(label.name[0] for label in layout.labels))) == 5
    assert len(layout.problem.page.legend) == 3 * auto


def test_categories_that_lie_apart_keep_their_headings():
    layout = key([(name, name[0], lon, lat) for name, _, lon, lat in towns(0, "a")], auto=True)
    assert set("ABCDE") <= {text.text for text in scene_of(layout).texts}
    assert not layout.problem.page.legend


def test_a_place_off_the_rough_coast_is_listed_under_the_country_of_its_shore():
    rows = [(f"Spot {n}", "a", (5.2, 10)[n % 2], 52.1 + n / 200) for n in range(48)] + [("Knock", "a", 7.03, 53.338)]
    headings = name_parts(make_places(rows), np.arange(len(rows)), Settings(language="en"))
    assert (headings[0], headings[1], headings[-1]) == ("Netherlands", "Germany", "Germany")


def test_the_numbers_finish_one_cluster_before_they_enter_the_next():
    middles = np.array([(0, 0), (9, 0), (18, 0), (0, 9), (9, 9), (18, 9)])
    for seed in range(5):
        points = np.repeat(middles, 16, axis=0) + np.random.default_rng(seed).uniform(-3.5, 3.5, (96, 2))
        assert np.count_nonzero(np.diff(find_tour(points, by_cluster=True) // 16)) == 5


def test_a_route_is_numbered_by_its_rows_though_a_stop_is_not_shown():
    rows = [(f"Stop {chr(90 - n)}", "a", 10 + np.cos(n / 4) / 10, 50 + np.sin(n / 4) / 16) for n in range(20)]
    layout = laid_out(replace(make_places(rows), rows=np.arange(20)), placement="key", auto=True, exclude=(rows[4][0],))
    assert {label.name: label.number for label in layout.labels} == {
        row[0]: n for n, row in enumerate(rows, 1) if n != 5
    }


def test_numbered_names_lend_their_numbers_to_the_badges(tmp_path):
    names = ["10. Hall", "2. 840 River Road", "3 - 5. Courts", "Cafe", "10a. Annex"]
    (tmp_path / "campus.csv").write_text("name,lon,lat\n" + "".join(f"{x},10.0{n},50\n" for n, x in enumerate(names)))
    layout = labeling.label(tmp_path / "campus.csv", placement="key")
    expected = [(2, "840 River Road"), ("3–5", "Courts"), (10, "Hall"), ("10a", "Annex"), ("A", "Cafe")]
    assert [(label.number, " ".join(label.lines)) for label in layout.labels] == expected
    assert not layout.notes
    layout.save(tmp_path / "campus.blproj")
    assert labeling.open_project(tmp_path / "campus.blproj").labels == layout.labels


@pytest.mark.parametrize("names", [("10 High St", "221 Baker St", "4 Elm Rd"), ("1912 Hall", "1913 Mill", "1915 Inn")])
def test_house_numbers_and_years_stay_in_their_names(names):
    layout = key([(name, "a", 10 + n / 100, 50) for n, name in enumerate(names)])
    assert [(label.number, *label.lines) for label in layout.labels] == list(enumerate(names, 1))


@pytest.mark.parametrize(
    "names",
    [
        ("69 – Mill", "02-Inn", "25 Well", "7- Gate"),
        ("Stamp Nr.69 Mill", "Stamp Nr. 2 Inn", "Stamp Nr.25 Well", "7. Gate"),
    ],
)
def test_an_automatic_key_takes_own_numbers_in_any_form(names):
    layout = key([(name, "a", 10 + n / 100, 50) for n, name in enumerate(names)], auto=True)
    assert [(each.number, *each.lines) for each in layout.labels] == [
        (2, "Inn"),
        (7, "Gate"),
        (25, "Well"),
        (69, "Mill"),
    ]


def test_a_name_that_ends_with_its_number_keeps_it():
    names = ["Plaque 1 Mill", "Plaque 2 Inn", "Plaque 2a", "Plaque 3 Well"]
    layout = key([(name, "a", 10 + n / 100, 50) for n, name in enumerate(names)], auto=True, tidy_names=False)
    listed = [(label.number, label.lines[0]) for label in layout.labels]
    assert listed == [(1, "Mill"), (2, "Inn"), ("2a", "Plaque 2a"), (3, "Well")]


def test_places_a_kilometer_apart_share_no_badge():
    rows = [("Inn", "a", 10, 50), ("Mill", "a", 10.015, 50), ("Well", "a", 10, 50.01), ("Gate", "a", 15, 53)]
    assert len({label.point for label in key(rows, auto=True, basemap="none").labels}) == 4


def test_grades_run_from_green_to_red_and_the_largest_class_is_not_grey():
    def color(others):
        layout = key(scattered({"Hard": 3, "Easy": 2, "Other": others}), auto=True, basemap="none")
        return {name: look.color for name, look in looks(layout.problem).items()}

    assert list(color(4).items()) == [("Easy", "#009e73"), ("Hard", "#bb2244"), ("Other", "#0072b2")]
    assert color(1)["Other"] == MUTED


def test_an_invented_number_never_stands_beside_an_own_one():
    names = ["1. Mill", "1. Inn", "2. Well", "2. Gate", "10 High St"]
    layout = key([(name, "a", 10 + n / 100, 50) for n, name in enumerate(names)], auto=True)
    assert {label.lines[0] for label in layout.labels} == {"Mill", "Inn", "Well", "Gate", "10 High St"}


def test_entries_on_one_spot_share_a_badge_on_an_automatic_page():
    shops = [(f"Shop {letter}", "a", 10.01 + n / 1e6, 50.005) for n, letter in enumerate("ABCD")]
    rows = [("Inn", "a", 10, 50.01), *shops, ("Mill", "a", 10.02, 50)]
    numbers = [text.text for text in scene_of(key(rows, auto=True)).texts if text.font and text.text[0].isdigit()]
    assert sorted(numbers) == ["1", "1", "2", "2–5", "3", "4", "5", "6", "6"]
    assert middle(by_id(key(rows, auto=True, positions={"Shop B": (99, 99)}))["Shop B"]) == pytest.approx((99, 99))


def test_a_long_key_is_listed_by_town_and_a_project_keeps_that(tmp_path):
    towns = {"Ash": 10.0, "Birch": 10.1, "Cedar": 10.2}
    rows = [
        f"{town} {chr(97 + n)},{town},{x + n % 4 / 80},{50 + n // 4 / 80}\n"
        for town, x in towns.items()
        for n in range(16)
    ]
    (tmp_path / "inns.csv").write_text("name,town,lon,lat\n" + "".join(random.Random(0).sample(rows, len(rows))))
    places = labeling.read_places(tmp_path / "inns.csv", category="")
    layout = laid_out(places, placement="key", auto=True, inset=(Inset((10.09, 49.99, 10.15, 50.05)),))
    heads = [label for label in layout.labels if label.heading]
    assert [(label.number, label.inset) for label in heads] == [(1, None), (17, 0), (33, None)]
    assert all(label.name.startswith(label.heading) for label in heads)
    assert read_label(json.loads(json.dumps(record_label(heads[0]))), {}).heading == heads[0].heading


@pytest.mark.parametrize(
    ("file", "is_shuffled", "column", "options", "is_joined"),
    [
        ("coast_walk", False, "rank", {}, True),
        ("coast_walk", False, "rank", {"journey": False}, False),
        ("coast_walk", True, "rank", {}, False),
        ("beaches", False, "rank", {}, False),
        ("beaches", True, "stop", {}, True),
    ],
)
def test_only_a_journey_is_numbered_and_joined(file, is_shuffled, column, options, is_joined, tmp_path):
    ring = [f"Bay {chr(65 + n)},{n + 1},{10 + np.cos(n / 2) / 10},{50 + np.sin(n / 2) / 16}\n" for n in range(12)]
    rows = random.Random(0).sample(ring, 12) if is_shuffled else ring
    (tmp_path / f"{file}.csv").write_text(f"name,{column},lon,lat\n" + "".join(rows))
    places = labeling.read_places(tmp_path / f"{file}.csv")
    layout = laid_out(places, placement="map", auto=True, basemap="none", tidy_names=False, **options)
    texts = {" ".join(text.text.split()) for text in scene_of(layout).texts}
    assert ("Order of the stops" in texts, "3. Bay C" in texts) == (is_joined, is_joined)


def test_a_number_that_is_used_twice_gets_a_note():
    rows = [(name, "a", 10 + n / 100, 50) for n, name in enumerate(["1. Inn", "2. Mill", "2. Well", "3. Gate"])]
    assert "the same number more than once: 2 (2 places)" in labeling.label(make_places(rows), placement="key").notes[0]


@pytest.mark.parametrize("count", [2, 3, 5])
def test_entries_at_one_address_stand_in_a_row(count):
    rows = [(f"Shop {n}", "ab"[n % 2], 10.01, 50.005) for n in range(count)] + scattered({"a": 12})
    layout = key(rows)
    row = [label for label in layout.labels if label.name.startswith("Shop")]
    x, y = np.array([middle(label) for label in row]).T
    assert len(row) == count
    assert np.ptp(y) < 0.02
    assert ((np.diff(x) > 17) & (np.diff(x) < 18)).all()
    dragged = by_id(key(rows, positions={"Shop 0": (100, 100)}))
    assert len(dragged) == len(rows)
    assert middle(dragged["Shop 0"]) == pytest.approx((100, 100), abs=0.02)


@pytest.mark.parametrize("seed", range(4))
def test_rows_in_a_crowd_cost_no_entry_and_cross_no_leader(seed):
    dice = random.Random(seed)
    spots = [(dice.gauss(10, 0.001), dice.gauss(50, 0.0006)) for _ in range(14)]
    rows = [(f"Shop {n}", "a", *dice.choice(spots)) for n in range(24)]
    assert len(key(rows, bbox=(9.99, 49.994, 10.01, 50.006)).labels) == 24


@pytest.mark.parametrize("symbols", ["shapes", "icons"])
def test_every_code_is_set_at_full_size_inside_its_badge(symbols, tmp_path):
    codes = ["7", "11a", "1204", "DE-BY-004217"]
    rows = "".join(f"Site {n},museum,10.0{n},50,{code}\n" for n, code in enumerate(codes))
    (tmp_path / "sites.csv").write_text("name,category,lon,lat,code\n" + rows)
    layout = labeling.label(tmp_path / "sites.csv", placement="key", number="code", symbols=symbols)
    assert_sound(layout)
    items = leaves(*(layer for layer in scene_of(layout).page_layers if layer.name in ("markers", "labels")))
    drawn = [(each, at) for each in items if isinstance(each, Markers) for at in each.points]
    shapes = [(each.symbol, np.nan_to_num(outline(each.symbol, each.size)) + at) for each, at in drawn]
    badges = [Polygon(points) for symbol, points in shapes if symbol.startswith("badge")]
    pictograms = [MultiPoint(points).convex_hull for symbol, points in shapes if symbol == "museum"]
    numbers = [item for item in items if isinstance(item, Text) and item.text in codes]
    assert len(numbers) == len(badges) == 8
    assert len(pictograms) == 8 * (symbols == "icons")
    for text in numbers:
        half = width(text.text, text.font) * text.size / 2
        letters = box(text.x - half, text.y - 0.7 * text.size, text.x + half, text.y)
        assert text.size > 9
        assert any(badge.contains(letters) for badge in badges)
        assert not any(letters.intersects(pictogram) for pictogram in pictograms)


def test_pictograms_widen_the_badges_of_a_finished_key():
    plain = key(scattered({"cafe": 5, "bar": 5}))
    pictured = restyle(plain, {"symbols": "icons"})
    assert set(pictured.ids) == set(plain.ids)
    assert all(label.badge[2] - label.badge[0] > 28 for label in pictured.labels)


def test_hundreds_of_badges_in_one_crowd_stand_apart_when_the_time_is_up():
    dice = random.Random(0)
    rows = [(f"P{n}", "a", dice.gauss(10, 0.002), dice.gauss(50, 0.0013)) for n in range(220)]
    layout = key(rows, labels="all", size=(1600, 1100), bbox=(9.97, 49.98, 10.03, 50.02), time_limit=0.001)
    assert len(layout.labels) > 190
    widths = {len(str(label.number)): label.badge[2] - label.badge[0] for label in layout.labels[::-1]}
    assert widths[3] > widths[2] + 4


@pytest.mark.parametrize("auto", [False, True])
def test_long_categories_can_be_told_apart(auto):
    kinds = [f"Community centres and village halls with {end}" for end in ("stairs", "ramps")]
    layout = key([("Inn", kinds[0], 10, 50), ("Mill", kinds[1], 10.01, 50.01)], auto=auto, sides=("right",))
    texts = [text.text for text in scene_of(layout).texts if text.text.startswith("Comm")]
    assert {text.split()[-1] for text in texts} == {"stairs", "ramps"}
    assert (set(texts) == set(kinds)) == auto


def test_a_short_key_leaves_no_blank_column_on_an_automatic_page():
    layout = key([("Inn", "a", 10, 50), ("Mill", "a", 10.01, 50.01), ("Well", "a", 10, 50.01)], auto=True)
    assert all(label.box[1] > layout.problem.page.frame.box[3] for label in layout.labels)
