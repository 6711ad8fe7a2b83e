"""Every name, flag and key that the first release documented. These lists only grow."""

import csv
import json
import shlex
import sqlite3
from contextlib import closing
from xml.etree import ElementTree as ET

import pandas as pd
import pytest

import labeling
import solvers
from labeling.cli import main
from labeling.cli.parser import build_parser
from tests.released.record import FIXTURES

METHODS = ["fair", "balanced", "colorful", "dp", "vertex-cover", "greedy", "dominating", "max-weight", "priority"]
PLACE = "id name category lon lat weight"
LABEL = f"{PLACE} text lines point box leader side pinned"
LAYERS = {
    "places": f"{PLACE} color chosen",
    "labels": "id name category color text lines side pinned",
    "leaders": "id name category color",
    "frame": "title attribution",
}
READING_FLAGS = "--name a --category b --weight '' --x c --y d --crs EPSG:27700 --layer e --encoding cp1252 --data f"
SOLVER_FLAGS = "--method fair -f 2 --mix a=3,b=2 --labels 9 --time-limit 5"
MAP_FLAGS = (
    f"{READING_FLAGS} {SOLVER_FLAGS} --bbox 1 2 3 4 --frame circle --sides left,top --size A4 --categories a,b --pin a "
    "--pin b --exclude c --rename a=X,b=X --title T --font-size 11 --spacing 2 --colors a=#0072b2 --basemap none "
    "--tile-attribution Me"
)


def lacking(names, present):
    return set(names.split()) - set(present)


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(command, status=0):
        assert main(shlex.split(command)) == status
        return capsys.readouterr().out

    return run


@pytest.fixture(scope="module")
def small():
    return labeling.read_places("sample:small")


@pytest.fixture(scope="module")
def layout(small):
    return labeling.label(small, title="Ten")


def test_the_exported_names():
    from labeling.text.font import font_bytes

    for name in ("Label", "Layout", "Places", "label", "open_project", "read_places"):
        assert name in labeling.__all__
        assert callable(getattr(labeling, name))
    assert not lacking("Intervals Graph solve Solution METHODS LimitError", solvers.__all__)
    assert all(
        issubclass(kind, ValueError) for kind in (labeling.InputError, labeling.NoLayoutError, solvers.LimitError)
    )
    assert issubclass(labeling.ExportWarning, Warning)
    assert set(METHODS) <= set(solvers.METHODS)
    assert font_bytes().startswith((b"\0\1\0\0", b"OTTO"))


def test_reading():
    frame, stages = pd.DataFrame({"a": ["Pier", None], "b": "x", "c": 2, "d": [4.9, 4.8], "e": [52.3, 52.4]}), []
    columns = {"name": "a", "category": "b", "weight": "c", "x": "d", "y": "e"}
    places = labeling.read_places(frame, **columns, crs="EPSG:4326", layer=None, encoding=None, progress=stages.append)
    assert [getattr(places[0], key) for key in PLACE.split()] == ["647b908b0f", "Pier", "x", 4.9, 52.3, 2]
    assert (len(places), places.categories, places.reading.crs, places.reading.notes) == (1, ("x",), "EPSG:4326", ())
    assert columns.items() <= places.reading.columns.items()
    assert [(each.row, each.reason) for each in places.reading.skipped] == [(2, "unnamed")]
    assert stages


def test_the_options_of_label(small):
    first, second = [place for place in small if place.category == "Museum"][:2]
    layout = labeling.label(
        small,
        bbox=(24.9, 60.15, 25.0, 60.19),
        frame="rectangle",
        sides=["left", "right"],
        size=(900, 600),
        categories=["Art", "Café"],
        rename={"Museum": "Art"},
        method="fair",
        f=1,
        mix={"Art": 1},
        labels=5,
        pin=[first.id],
        exclude=[second.id],
        texts={first.id: "Mine"},
        time_limit=5,
        font_size=11,
        spacing=2,
        colors={"Art": "#0072b2"},
        title="T",
        basemap="countries",
        tile_attribution="Me",
    )
    assert (layout.counts, layout.method, layout.status) == ({"Art": 1, "Café": 1}, "fair", "optimal")
    assert [(label.id, label.text) for label in layout.labels if label.pinned] == [(first.id, "Mine")]


def test_the_layout(layout, small, tmp_path):
    assert isinstance(layout, labeling.Layout)
    assert not lacking("labels ids counts weight method status notes", dir(layout))
    assert isinstance(layout.labels[0], labeling.Label)
    assert not lacking(LABEL, dir(layout.labels[0]))
    assert layout.figure().data
    layout.save(tmp_path / "work.blproj", dpi=96)
    assert labeling.open_project(tmp_path / "work.blproj", places=small).ids == layout.ids


def test_the_nearest_request(small):
    request = {"method": "balanced", "f": 9}
    with pytest.raises(labeling.NoLayoutError) as refusal:
        labeling.label(small, **request)
    assert labeling.label(small, **request | refusal.value.nearest).labels


def test_the_solvers():
    intervals = solvers.Intervals(start=[0, 2, 4], end=[3, 5, 6], color=["cafe", "cafe", "park"], weight=[1, 9, 1])
    found = solvers.solve(intervals, "balanced", f=1, total=2, required=[[0]], time_limit=5)
    assert (found.chosen, found.counts, found.weight, found.bound) == ((0, 2), {"cafe": 1, "park": 1}, 2, 2)
    assert found.status == "optimal"
    assert solvers.solve(intervals, "balanced", f={"cafe": 2, "park": 0}).status == "infeasible"
    assert solvers.solve(solvers.Graph(color="aab", edges=[(1, 2)]), "vertex-cover").chosen == (0, 2)


@pytest.mark.parametrize(
    "command",
    [
        f"app s --port 8600 --no-browser {MAP_FLAGS}",
        "app",
        f"label s -o a -o b --dpi 300 {MAP_FLAGS}",
        f"compare s --json {MAP_FLAGS}",
        f"inspect s --json {READING_FLAGS}",
        f"solve s --json {SOLVER_FLAGS}",
        *(f"label s -o a --size {size}" for size in ("1000x700", "200x150mm", "8x6in", "A3", "A5", "Letter-landscape")),
    ],
    ids=lambda command: command[:30],
)
def test_the_flags(command):
    assert build_parser().parse_args(shlex.split(command)).command == command.split()[0]


@pytest.mark.parametrize("basemap", ["auto", "none", "OpenStreetMap.Mapnik", "http://127.0.0.1/{z}/{x}/{y}.png"])
def test_the_basemaps(small, basemap):
    assert labeling.label(small, basemap=basemap).labels


def test_the_exit_status(run):
    run("label sample:small --method balanced -f 9 -o map.json", 1)
    run("label missing.csv -o map.json", 2)


def test_the_printed_json(run, tmp_path):
    rows = json.loads(run("compare sample:small --json"))
    assert set(METHODS) <= {row["method"] for row in rows}
    assert not lacking("method status labels categories_shown smallest_count weight seconds note", rows[0])

    (tmp_path / "few.csv").write_text("name,lon,lat\nPier,4.9,52.3\n,4.8,52.4\n")
    report = json.loads(run("inspect few.csv --json"))
    assert not lacking("columns crs encoding layer notes places skipped", report)
    assert not lacking(PLACE, report["places"][0])
    assert report["skipped"] == [{"row": 3, "reason": "unnamed"}]

    (tmp_path / "line.csv").write_text("start,end,color,weight\n0,3,a,1\n2,5,a,9\n4,6,b,1\n")
    solution = json.loads(run("solve line.csv --json"))
    assert not lacking("method status weight bound seconds counts chosen", solution)
    assert solution["chosen"] == [0, 2]


def test_a_project_whose_data_has_moved(run):
    data = shlex.quote(str(FIXTURES / "hours.csv"))
    run(f"label {data} -o work.blproj")
    assert run(f"label work.blproj --data {data} -o map.json")


def test_the_keys_of_the_layout_and_the_project(layout, tmp_path):
    for name in ("map.json", "work.blproj"):
        layout.save(tmp_path / name)
    stored, project = (json.loads((tmp_path / name).read_bytes()) for name in ("map.json", "work.blproj"))
    assert stored["format"] == 1
    assert not lacking("method status title attribution page frame view font_size counts weight notes", stored)
    for key, inner in (("page", "width height"), ("frame", "shape box"), ("view", "lon lat zoom projection")):
        assert not lacking(inner, stored[key])
    assert not lacking(LABEL, stored["labels"][0])
    assert len(stored["labels"][0]["leader"]) == 2
    assert not lacking("balanced_labeling_project source reading read_as settings shown places", project)
    assert not lacking("view palette_order", project["settings"])
    assert not lacking("name lon lat", project["places"][project["shown"][0]])


def test_the_fields_of_the_data_files(layout, tmp_path):
    for suffix in ("csv", "geojson", "gpkg"):
        layout.save(tmp_path / f"map.{suffix}")
    header = next(csv.reader((tmp_path / "map.csv").read_text(encoding="utf-8-sig").splitlines()))
    assert header[:9] == f"{PLACE} text side pinned".split()
    features = json.loads((tmp_path / "map.geojson").read_bytes())["features"]
    properties = {feature["properties"]["layer"]: feature["properties"] for feature in features}
    with closing(sqlite3.connect(tmp_path / "map.gpkg")) as database:
        for layer, fields in LAYERS.items():
            assert not lacking(fields, properties[layer])
            assert not lacking(fields, [row[1] for row in database.execute(f"PRAGMA table_info({layer})")])


def test_the_pictures(layout, tmp_path):
    for suffix, start in (("pdf", b"%pdf"), ("png", b"\x89png"), ("html", b"<!doctype html")):
        layout.save(tmp_path / f"map.{suffix}", dpi=20)
        assert (tmp_path / f"map.{suffix}").read_bytes().lower().startswith(start)
    layout.save(tmp_path / "map.svg")
    svg = ET.parse(tmp_path / "map.svg").getroot()
    layers = {group.get("{http://www.inkscape.org/namespaces/inkscape}label") for group in svg}
    assert not lacking("paper basemap frame leaders markers labels title legend attribution", layers)
    assert "scale bar" in layers
    assert {text.get("data-place") for text in svg.iterfind(".//{*}text")} - {None} == set(layout.ids)
