"""The layout JSON and the CSV table."""

import csv
import io
import json
from collections import Counter

import pytest

import labeling
from tests.builders import make_places, scattered
from tests.labeling.export.samples import HOSTILE, city, export, hostile, keyed, ring


def rows_of(content, **dialect):
    return list(csv.reader(io.StringIO(content.decode("utf-8-sig"), newline=""), **dialect))


@pytest.mark.parametrize("frame", ["rectangle", "circle"])
def test_json_holds_the_layout(frame):
    layout = city(frame)
    file = json.loads(export(layout, ".json"))
    assert (file["format"], file["method"], file["status"]) == (1, "fair", layout.status)
    assert file["page"] == {"width": 1000, "height": 700}
    assert file["frame"] == {"shape": frame, "box": list(layout.problem.page.frame.box)}
    assert Counter(label["category"] for label in file["labels"]) == file["counts"]
    for saved, label in zip(file["labels"], layout.labels, strict=True):
        assert (saved["id"], saved["name"], saved["lon"], saved["lat"]) == (label.id, label.name, label.lon, label.lat)
        assert (tuple(saved["point"]), tuple(saved["box"])) == (label.point, label.box)
        assert tuple(map(tuple, saved["leader"])) == label.leader


def test_json_keeps_any_name_exactly():
    assert {label["name"] for label in json.loads(export(hostile(), ".json"))["labels"]} == set(HOSTILE)


def test_representatives_are_listed_apart_from_labels():
    layout = labeling.label(make_places(scattered({"cafe": 12, "bar": 12})), method="dominating")
    file = json.loads(export(layout, ".json"))
    assert layout.ids
    assert (file["labels"], file["counts"]) == ([], {"cafe": 0, "bar": 0})
    assert tuple(place["id"] for place in file["representatives"]) == layout.ids
    header, *rows = rows_of(export(layout, ".csv"))
    assert tuple(row[0] for row in rows) == layout.ids
    stood_for = [place["stands_for"] for place in file["representatives"]]
    assert [json.loads(row[header.index("stands_for")]) for row in rows] == stood_for
    assert {key for keys in stood_for for key in keys} == set(layout.problem.places.ids) - set(layout.ids)


def test_csv_lists_the_labels_with_edits_and_pins():
    places = make_places([("Café, «Ö»", "cafe", -70.5, -33.25, 2), ("Bar", "bar", -70.51, -33.26, 1)])
    content = export(labeling.label(places, pin=["Bar"], texts={"Bar": "The Bar"}, sides=["left"]), ".csv")
    header, *rows = rows_of(content)
    assert content.startswith(b"\xef\xbb\xbf")
    assert header == ["id", "name", "category", "lon", "lat", "weight", "text", "side", "pinned"]
    assert sorted(rows) == [
        ["Bar", "Bar", "bar", "-70.51", "-33.26", "1.0", "The Bar", "left", "1"],
        ["Café, «Ö»", "Café, «Ö»", "cafe", "-70.5", "-33.25", "2.0", "Café, «Ö»", "left", "0"],
    ]


def test_csv_gives_the_numbers_of_a_key():
    header, *rows = rows_of(export(keyed(), ".csv"))
    assert header[9] == "number"
    assert {row[0]: int(row[9]) for row in rows} == {label.id: label.number for label in keyed().labels}


@pytest.mark.parametrize("delimiter", ",;\t")
def test_no_cell_is_a_formula_whatever_the_list_separator(delimiter):
    names = ("=1+1", "+1+2", "-1+3", "@SUM(4)", " =1+5", "\t=1+6", "a;=1+7", "a\n=1+8", 'a;"=1+9', "＝1+1")
    content = export(ring(names, names), ".csv")
    cells = [cell for row in rows_of(content, delimiter=delimiter) for cell in row]
    assert [cell for cell in cells if cell.lstrip().startswith(tuple("=+-@＝"))] == []
    assert {row[1].replace("'", "") for row in rows_of(content)[1:]} == set(names)
