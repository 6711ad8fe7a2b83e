"""Emphasized labels, and notes."""

import json

import pytest
import shapely

import labeling
from labeling.drawing.scene import leaves
from labeling.drawing.whole_page import scene_of
from labeling.errors import InputError
from labeling.text.font import width
from tests.builders import make_places
from tests.labeling.export.samples import export, ring

PLACES = labeling.read_places("sample:helsinki")
WAYS = [{"placement": "map"}, {"placement": "key"}, {"leaders": "fan"}, {"leaders": "straight"}]


def label(**options):
    return labeling.label(PLACES, **{"labels": 20, "basemap": "none", **options})


@pytest.mark.parametrize("way", WAYS)
def test_emphasized_labels_are_larger_and_bold_and_fit_their_boxes(way):
    layout = label(emphasize=["Ateneum", "hotel"], accent="#c8102e", **way)
    labels = {each.id: each for each in layout.labels}
    assert [each.name for each in layout.labels if each.pinned] == ["Ateneum"]
    for text in (text for text in scene_of(layout).texts if text.id):
        ours = labels[text.id]
        is_loud = ours.name == "Ateneum" or ours.category == "Hotel"
        assert (text.font == "<bold>", text.size > 14, text.color == "#c8102e") == (is_loud,) * 3
        length = width(text.text, text.font) * text.size
        left = text.x - length * {"left": 0, "center": 0.5, "right": 1}[text.align]
        ink = shapely.box(left, text.y - 0.9 * text.size, left + length, text.y + 0.22 * text.size)
        assert shapely.box(*ours.box).buffer(0.05).contains(ink)
    boxes = [shapely.box(*each.box) for each in layout.labels]
    assert shapely.union_all(boxes).area == pytest.approx(sum(box.area for box in boxes))
    assert layout.colors["Hotel"] == "#c8102e" != layout.colors["Museum"]


@pytest.mark.parametrize("placement", ["margin", "key"])
def test_a_long_emphasized_word_is_not_broken(placement):
    layout = ring(["Kangchenjunga", "Jumla", "Gorkha"], emphasize="Kangchenjunga", placement=placement, size=(640, 480))
    assert ("Kangchenjunga",) in [each.lines for each in layout.labels]


@pytest.mark.parametrize("way", WAYS)
def test_labels_and_leaders_keep_clear_of_notes(way):
    plain = label(**way)
    middle = shapely.Point(plain.problem.page.frame.middle)
    first, _, _, _, second, *_ = sorted(plain.labels, key=lambda each: middle.distance(shapely.Point(each.point)))
    layout = label(
        note=(first.lon, first.lat, "The old harbor quarter"), callout=[(second.lon, second.lat, "Here")], **way
    )
    note, callout = json.loads(export(layout, ".json"))["annotations"]
    assert shapely.box(*note["box"]).centroid.distance(shapely.Point(first.point)) < 0.5
    assert callout["path"][0] == pytest.approx(second.point, abs=0.1)
    marks = [shapely.box(*(each.badge or each.box)) for each in layout.labels]
    marks += [shapely.LineString(each.path) for each in layout.labels if each.path]
    assert len(layout.labels) >= len(plain.labels) - 2
    assert not any(shapely.box(*each["box"]).intersects(mark) for each in (note, callout) for mark in marks)


def test_emphasis_and_notes_survive_a_project_and_reach_the_exports(tmp_path):
    layout = label(placement="map", emphasize="Ateneum", note=[(24.945, 60.17, "<b>Mind</b>"), (0, 0, "Far")])
    assert "The note “Far” is out of view." in layout.notes
    layout.save(tmp_path / "work.blproj")
    assert export(labeling.open_project(tmp_path / "work.blproj"), ".svg") == export(layout, ".svg")
    assert b">&lt;b&gt;Mind&lt;/b&gt;</text>" in export(layout, ".svg")
    rows = [each["properties"] for each in json.loads(export(layout, ".geojson"))["features"]]
    assert [row["name"] for row in rows if row.get("emphasized")] == ["Ateneum"]
    assert [row["text"] for row in rows if row["layer"] == "notes"] == ["<b>Mind</b>"]
    assert b"<b>Mind</b>" in export(layout, ".gpkg")


def test_an_area_has_its_name_inside_and_a_route_has_its_name_on_a_pointer(tmp_path):
    shapes = {"Old town": shapely.box(24.94, 60.165, 24.946, 60.169), "Far": shapely.box(0, 0, 1, 1)}
    shapes["Tram"] = shapely.LineString([(24.948, 60.166), (24.95, 60.171)])
    rows = [{"type": "Feature", "properties": {"name": n}, "geometry": s.__geo_interface__} for n, s in shapes.items()]
    (path := tmp_path / "parts.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": rows}))
    layout = label(overlay=path, overlay_names=True, placement="map", bbox=(24.935, 60.164, 24.955, 60.172))
    found = {each["text"]: each for each in json.loads(export(layout, ".json"))["annotations"]}
    assert {name: bool(each["path"]) for name, each in found.items()} == {"Old town": False, "Tram": True}
    assert all(shapes[name].distance(shapely.Point(each["lon"], each["lat"])) < 1e-5 for name, each in found.items())


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"emphasize": "Nowhere"}, "No place has the id"),
        ({"note": [(24, 160, "A")]}, "latitude"),
        ({"note": [(24, 60, " ")]}, "from 1 to 400"),
        ({"note": [("east", 60, "A")]}, "takes a list of notes"),
    ],
)
def test_bad_emphasis_and_notes_are_refused(options, cause):
    with pytest.raises(InputError, match=cause):
        label(**options)


def test_an_emphasized_shape_and_a_note_in_capitals_are_larger():
    places = make_places([("Ash", "a", 5, 50), ("Elm", "a", 6, 51)])
    notes = [(5.2, 50.7, "HIGH FENS"), (5.8, 50.3, "Low fens")]
    layout = labeling.label(places, placement="map", basemap="none", emphasize=["Elm"], note=notes)
    layers = {group.name: leaves(group) for group in scene_of(layout).page_layers}
    sizes = {name: markers.size for markers in layers["markers"] for name, _ in markers.tooltips}
    assert sizes["Elm"] > sizes["Ash"]
    area, remark = layers["notes"]
    assert area.size > remark.size
    left, _, right, _ = layout.problem.annotations[0].box
    assert right - left == pytest.approx(width(area.text, area.font) * area.size, abs=0.1)
