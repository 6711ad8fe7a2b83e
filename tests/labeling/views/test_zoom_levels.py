"""Zoom levels. Positions on the screen are worked out here with pyproj, and overlaps with Shapely."""

import io
import json
from collections import Counter

import numpy as np
import pyproj
import pytest
import shapely

import labeling
from labeling.cli import main
from labeling.views.zooms import solving
from labeling.views.zooms.choosing import choose_zoom_levels
from tests.builders import SCRIPTS, make_places, scattered, write_csv

ROWS = scattered({"Café": 120, "Hotel": 12, "Museum": 6}, weights={"Café": 5})
TOWN = make_places(ROWS)
TO_METERS = pyproj.Transformer.from_crs(4326, 3857, always_xy=True)
EQUATOR = 40_075_016.686


def locate(points, zoom):
    x, y = TO_METERS.transform([point.lon for point in points], [point.lat for point in points])
    return np.column_stack([x, np.negative(y)]) / EQUATOR * 512 * 2**zoom


def find_overlaps(levels, zoom):
    """Return the names of the labels that meet another's box or marker, on a world that repeats to the east."""
    shown = [point for point in levels.points if point.minzoom is not None and point.minzoom <= zoom]
    centers = locate(shown, zoom)
    centers = np.vstack([centers, centers + np.array([512 * 2**zoom, 0])])
    boxes = shapely.box(*(np.tile(centers, 2) + [point.box for point in shown] * 2).T)
    markers = shapely.buffer(shapely.points(centers), 3.5, quad_segs=2)
    pairs = shapely.STRtree([*boxes, *markers]).query(boxes, "intersects") % len(shown)
    return [(shown[one].name, shown[other].name) for one, other in pairs.T if one != other]


def count_labels(levels, zoom):
    return Counter(point.category for point in levels.points if point.minzoom is not None and point.minzoom <= zoom)


def by_name(levels):
    return {point.name: point for point in levels.points}


@pytest.mark.parametrize(
    ("method", "lon", "lat", "first"),
    [("fair", 180, -17, 9), ("fair", 15, 79, 6), ("max-weight", 0, 0, 12), ("priority", 180, 30, 0)],
)
def test_no_label_meets_another_at_any_zoom(method, lon, lat, first, monkeypatch):
    monkeypatch.setattr(solving, "_TUNING", solving._TUNING._replace(block=25))  # Many blocks must agree.
    random, degrees = np.random.default_rng(first), 50 / 2**first
    names = [f"{random.choice([*SCRIPTS, 'Inn', 'The Old Town Hall'])} {number}" for number in range(110)]
    east, north = random.normal(0, degrees, (2, len(names)))
    lons, lats = (lon + east + 180) % 360 - 180, lat + north * np.cos(np.radians(lat)) / 4
    rows = list(
        zip(names, random.choice(list("AABC"), len(names)), lons, lats, random.normal(size=len(names)), strict=True)
    )
    levels = labeling.zoom_levels(
        make_places(rows), zoom=(first, first + 2), method=method, pin=names[:6], emphasize=names[:1], time_limit=0.01
    )
    counts = list(levels.counts.values())
    assert 5 < counts[0] < counts[1] < counts[2] < len(names)
    for zoom in first + np.concatenate([[0, 1, 2], random.uniform(0, 5, 12)]):
        assert find_overlaps(levels, zoom) == []


def test_pins_on_nearly_one_spot_do_not_slide_through_each_other():
    # At the first zoom either may stand on either side, but only one choice keeps them apart on the way in.
    pixel, turns = 360 / 512 / 2**10, np.exp(2j * np.pi * np.arange(8) / 8)
    rows = [(f"First {number}", "A", number, 0, 2) for number in range(8)]
    rows += [
        (f"Second {n}", "A", n + turn.real * pixel / 50, turn.imag * pixel / 50, 1) for n, turn in enumerate(turns)
    ]
    levels = labeling.zoom_levels(make_places(rows), zoom=(10, 10), pin=[row[0] for row in rows])
    assert levels.counts == {10: 16}
    assert not any(find_overlaps(levels, zoom) for zoom in np.arange(10, 22, 0.5))


def test_a_label_waits_until_its_marker_is_out_from_under_another():
    # From zoom 12 the cafe's marker is clear of the hall's, but it slides along under the hall's label until zoom 16.
    pixel = 360 / 512 / 2**10
    rows = [("Hall of the long name", "A", 0, 0, 2), ("Cafe", "A", 3 * pixel, 0.5 * pixel, 1)]
    levels = labeling.zoom_levels(make_places(rows), zoom=(10, 17), method="priority")
    assert [point.minzoom for point in levels.points] == [10, 16]
    assert not any(find_overlaps(levels, zoom) for zoom in np.arange(10, 19, 0.25))


def test_rare_categories_get_the_labels_that_rank_alone_denies_them():
    fair, ranked = (labeling.zoom_levels(TOWN, zoom=(12, 13), method=method) for method in ("fair", "priority"))
    assert count_labels(fair, 12).keys() == {"Café", "Hotel", "Museum"}
    assert count_labels(ranked, 12).keys() == {"Café"}
    assert fair.counts[12] >= ranked.counts[12]
    for levels in (fair, ranked):
        assert max(levels.points, key=lambda point: point.weight).minzoom == 12


def test_the_first_places_of_a_window_come_before_its_rare_categories():
    # Three sights of one category stand in a crowd of many categories, which has room for about ten labels.
    pixel, random = 360 / 512 / 2**12, np.random.default_rng(0)
    rows = [(f"Great cathedral {n}", "Sight", 0, 25 * (n - 1) * pixel, 9 - n / 2) for n in range(3)]
    rows += [(f"Shop {n}", f"Kind {n % 7}", *random.uniform(-40, 40, 2) * pixel, 3 + n / 100) for n in range(70)]
    levels = labeling.zoom_levels(make_places(rows), zoom=(12, 12), categories=sorted({row[1] for row in rows}))
    assert [point.minzoom for point in levels.points[:3]] == [12, 12, 12]


def test_a_village_does_not_take_the_spot_of_a_city():
    pixel = 360 / 512 / 2**5
    # The pins leave room between them for a short name, but not for the city's.
    walls = [(f"Wall {x} {y}", "Pin", x * pixel, y * pixel, 1) for x in (-22, 22) for y in (-14, 0, 14)]
    rows = [*walls, ("Alexandroupolis", "Town", 0, 0, 100), ("Io", "Town", pixel, 0, 1)]
    for method, expected in (("fair", ["Alexandroupolis"]), ("priority", ["Io"])):
        levels = labeling.zoom_levels(make_places(rows), zoom=(5, 7), method=method, pin=[row[0] for row in walls])
        assert [point.name for point in levels.points[-2:] if point.minzoom] == expected


def test_the_order_of_the_rows_plays_no_part():
    rows = [row[:4] for row in ROWS[100:]]
    one, other = (labeling.zoom_levels(make_places(each), zoom=(12, 13)) for each in (rows, rows[::-1]))
    assert by_name(one) == by_name(other)


def test_pins_are_delayed_only_by_other_pins():
    door = [(f"Door {number}", "Hotel", 10.01, 50.006, 0.1) for number in range(5)]
    pins = [row[0] for row in door]
    levels = labeling.zoom_levels(make_places(ROWS + door), zoom=(12, 13), pin=pins)
    assert Counter(by_name(levels)[name].minzoom for name in pins) == {12: 3, None: 2}
    assert any(note.startswith("Pinned, but other pins leave no room even at zoom 13") for note in levels.notes)


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"mix": {"Café": 4, "Museum": 2, "Hotel": 0}}, {"Café": 4, "Museum": 2}),
        ({"labels": 9}, {"Café": 3, "Hotel": 3, "Museum": 3}),
        ({"method": "balanced"}, {"Café": 6, "Hotel": 6, "Museum": 6}),
        ({"method": "priority", "f": 2, "pin": ["Museum 0"]}, {"Café": 5, "Museum": 1}),
    ],
)
def test_counts_hold_for_the_whole_map(options, expected):
    assert count_labels(labeling.zoom_levels(TOWN, zoom=(14, 15), **options), 15) == expected


def test_the_reserve_stands_in_for_a_place_without_room():
    rows = [
        ("First", "A", 10, 50, 3),
        ("Same door", "A", 10, 50, 2),
        ("Far", "A", 10.1, 50, 1),
        ("Last", "A", 11, 50, 0),
    ]
    levels = labeling.zoom_levels(make_places(rows), zoom=(12, 13), labels=2)
    assert [point.minzoom for point in levels.points] == [12, None, 13, None]


def test_a_project_brings_its_work_but_not_its_page(tmp_path, capsys):
    source, work, target = tmp_path / "town.csv", tmp_path / "work.blproj", tmp_path / "out.geojson"
    write_csv(source, ROWS[90:])
    edits = {"Hotel 1": {"name": "Ritz", "category": "Museum"}, "home": {"name": "Flat", "lon": 10.05, "lat": 50}}
    choices = {"pin": ["Museum 2"], "exclude": ["Hotel 0"], "texts": {"Museum 2": "Modern\nart"}, "edits": edits}
    labeling.label(source, labels=4, bbox=(10, 50, 10.02, 50.012), rename={"Café": "Bar"}, **choices).save(work)
    assert main(["zooms", str(work), "--zoom", "11", "17", "-o", str(target)]) == 0
    assert "48 of 49 places get a label" in capsys.readouterr().out
    features = json.loads(target.read_text(encoding="utf-8"))["features"]
    found = {feature["properties"]["name"]: feature["properties"] for feature in features}
    assert (found["Museum 2"]["minzoom"], found["Museum 2"]["text"]) == (11, "Modern\nart")
    assert (found["Hotel 0"]["minzoom"], found["Hotel 0"]["box"]) == (None, None)
    assert (found["Ritz"]["category"], found["Café 99"]["category"], found["Flat"]["minzoom"]) == ("Museum", "Bar", 11)
    labeling.zoom_levels(work, zoom=(11, 17)).save(file := io.BytesIO(), format="geojson")
    assert file.getvalue() == target.read_bytes()


def test_a_box_is_as_large_as_its_text_and_lies_at_its_anchor():
    rows = [("東京国立博物館", "A", 139.77, 35.72), ("Kiasma", "A", 139.771, 35.72), ("Oodi", "A", 139.77, 35.7202)]
    points = labeling.zoom_levels(make_places(rows), zoom=(17, 17), font_size=20, emphasize=["Kiasma"]).points
    assert np.subtract(points[0].box[2:], points[0].box[:2]) == pytest.approx([7 * 20, 24], abs=0.02)
    for point in points:
        left, top, right, bottom = point.box
        x = left if "left" in point.anchor else right if "right" in point.anchor else (left + right) / 2
        y = top if "top" in point.anchor else bottom if "bottom" in point.anchor else (top + bottom) / 2
        assert np.multiply(point.offset, 24 if point.emphasized else 20) == pytest.approx([x, y], abs=0.02)


def test_places_off_the_map_or_outside_the_area_get_no_label():
    places = make_places([("Pole", "A", 0, -90), ("Suva", "A", 178.4, -18.1), ("Apia", "A", -171.8, -13.8)])
    levels = labeling.zoom_levels(places)
    assert levels.zoom == (4, 6)
    assert [point.minzoom for point in levels.points] == [None, 4, 4]
    assert levels.notes == ("A web map ends at 85° north and south, so these get no label: “Pole”.",)
    assert list(by_name(labeling.zoom_levels(places, bbox=(179, -20, -170, 0)))) == ["Apia"]
    assert labeling.zoom_levels(places, zoom=(3, 4), bbox=(0, 0, 1, 1)).counts == {3: 0, 4: 0}


def test_a_note_names_the_options_that_do_nothing(tmp_path, capsys):
    source, note = tmp_path / "town.csv", "These options are for a page, and do nothing on a web map: "
    write_csv(source, ROWS[:3])
    assert main(["zooms", str(source), "--grid", "--index", "--title", "Town", "-o", str(tmp_path / "a.geojson")]) == 0
    assert f"{note}grid, index." in capsys.readouterr().err
    assert labeling.zoom_levels(source, north_arrow=True, grid=False).notes == (f"{note}north arrow.",)
    assert labeling.zoom_levels(source, style="newspaper").notes == ()


def test_progress_only_advances_and_ends_complete():
    steps = []
    settings = labeling.zoom_levels(TOWN[:30], zoom=(12, 12), pin=["Café 0"]).settings
    choose_zoom_levels(TOWN[:30], settings, (12, 14), progress=lambda done, total: steps.append(done / total))
    assert steps == sorted(steps)
    assert steps[0] < 0.1
    assert steps[-1] == 1


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"zoom": (0, 23)}, labeling.InputError, "at most 22.*zoom="),
        ({"zoom": (14, 12)}, labeling.InputError, "Swap them"),
        ({"zoom": (12.5, 14)}, labeling.InputError, "two whole numbers"),
        ({"size": "A4"}, labeling.InputError, "no page"),
        ({"method": "dp"}, labeling.InputError, "choose one of fair"),
        ({"method": "balanced", "f": 7}, labeling.NoLayoutError, "Museum is to have 7 labels, but only 6"),
        ({"labels": 1, "pin": ["Café 0", "Café 1"]}, labeling.NoLayoutError, "limited to 1"),
    ],
)
def test_a_request_that_cannot_be_met_is_refused(options, error, message):
    with pytest.raises(error, match=message):
        labeling.zoom_levels(TOWN, **options)


def test_the_command_refuses_bad_zooms_before_reading_and_plain_positions_after(tmp_path, capsys):
    source, target = tmp_path / "town.csv", tmp_path / "out.geojson"
    assert main(["zooms", str(source), "--zoom", "12", "30", "-o", str(target)]) == 2
    assert "at most 22" in capsys.readouterr().err
    write_csv(source, ROWS[:5])
    assert main(["zooms", str(source), "--crs", "plain", "-o", str(target)]) == 2
    assert "not on the Earth" in capsys.readouterr().err
    assert not target.exists()
