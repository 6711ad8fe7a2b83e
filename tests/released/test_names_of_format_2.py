"""What the release with project format 2 documented, beyond the first. These lists only grow."""

import csv
import json
import shlex
import sqlite3
from contextlib import closing
from inspect import signature
from xml.etree import ElementTree as ET

import pytest

import labeling
import solvers
from labeling.cli import main
from labeling.cli.parser import build_parser
from tests.released.record import FIXTURES
from tests.released.test_names import lacking

READING_FLAGS = "--level last --repeats keep --nominatim-url http://127.0.0.1/ --overpass-url http://127.0.0.1/"
MAP_FLAGS = (
    f"{READING_FLAGS} --placement key --leaders elbow --projection EPSG:27700 --labels all --subtitle S --font f.ttf "
    "--source-line L --text-color black --margin 10mm --no-dots --no-legend --no-scale-bar --outlines --font-size 9.5 "
    "--basemap streets --streets-url http://127.0.0.1/ --tile-key K --no-ground-names"
)


@pytest.fixture(scope="module")
def town():
    return labeling.read_places(FIXTURES / "town.osm")


@pytest.fixture(scope="module")
def key(town):
    return labeling.label(town, placement="key", title="Town", labels=12)


@pytest.mark.parametrize("command", ["app s", "label s --output a", "compare s", "inspect s"])
def test_the_flags(command):
    flags = READING_FLAGS if command == "inspect s" else MAP_FLAGS
    assert build_parser().parse_args(shlex.split(f"{command} {flags}")).repeats == "keep"


def test_reading():
    assert not lacking("level repeats nominatim_url overpass_url", signature(labeling.read_places).parameters)
    assert "Cafe" in labeling.read_places(FIXTURES / "paths.csv", level=2).categories
    kept, merged = (labeling.read_places(FIXTURES / "repeated-rows.csv", repeats=each) for each in ("keep", "merge"))
    assert len(kept) > len(merged)


def test_the_options_of_label(town, tmp_path):
    from labeling.text.typefaces import font_bytes, styled

    (tmp_path / "bold.ttf").write_bytes(font_bytes(styled("", "bold")))
    texts = {"subtitle": "S", "source_line": "L", "streets_url": "http://127.0.0.1/", "tile_key": "K"}
    switches = {"dots": False, "legend": False, "scale_bar": False, "ground_names": False, "outlines": True}
    page = {"font": tmp_path / "bold.ttf", "margin": "10mm", "text_color": "black", "projection": "local"}
    way = {"placement": "map", "leaders": "fan", "labels": "all", "positions": {town[0].id: (300, 200)}}
    [placed] = (each for each in labeling.label(town, **texts, **switches, **page, **way).labels if each.pinned)
    left, top, right, bottom = placed.box
    assert ((left + right) / 2, (top + bottom) / 2) == pytest.approx((300, 200), abs=1)


def test_a_graph():
    graph = solvers.Graph(color=["cafe", "cafe", "park"], edges=[(0, 1), (1, 2)], weight=[1, 9, 1])
    chosen = [solvers.solve(graph, method).chosen for method in ("fair", "balanced", "max-weight", "priority")]
    assert chosen == [(0, 2), (0, 2), (1,), (1,)]


def test_methods_that_need_intervals_are_listed(capsys):
    assert main(["compare", "sample:small", "--json", "--placement", "map"]) == 0
    row = next(row for row in json.loads(capsys.readouterr().out) if row["method"] == "dp")
    assert (row["status"], row["labels"], row["weight"]) == ("needs intervals", None, None)


def test_the_keys_of_the_layout_and_the_project(key, tmp_path):
    for name in ("map.json", "work.blproj"):
        key.save(tmp_path / name)
    stored, project = (json.loads((tmp_path / name).read_bytes()) for name in ("map.json", "work.blproj"))
    assert not lacking("placement leaders spacing in_view", stored)
    for label in (stored["labels"][0], dir(key.labels[0])):
        assert not lacking("path number badge", label)
    assert [(label["number"], label["side"]) for label in stored["labels"]] == [(n, "key") for n in range(1, 13)]
    assert not lacking("labels placed_with", project)
    assert not lacking("level repeats rules", project["reading"])
    assert not lacking("name_widths positions", project["settings"])
    assert not lacking("id text lines point box leader path side number badge", project["labels"][0])


def test_the_fields_of_the_data_files(key, tmp_path):
    for suffix in ("csv", "gpkg"):
        key.save(tmp_path / f"map.{suffix}")
    assert next(csv.reader((tmp_path / "map.csv").read_text(encoding="utf-8-sig").splitlines()))[9] == "number"
    layers = {"labels": "number", "places": "dot", "layer_styles": "styleQML"}
    layers |= dict.fromkeys(("lettering", "underlay_lines", "underlay_surfaces"), "part")
    with closing(sqlite3.connect(tmp_path / "map.gpkg")) as database:
        for layer, fields in layers.items():
            assert not lacking(fields, [row[1] for row in database.execute(f"PRAGMA table_info({layer})")])


def test_the_layers_of_an_svg(tmp_path):
    labeling.label(labeling.read_places("sample:greece"), labels=8).save(tmp_path / "map.svg")
    svg = ET.parse(tmp_path / "map.svg").getroot()
    assert {"places", "ground names"} <= {
        each.get("{http://www.inkscape.org/namespaces/inkscape}label") for each in svg
    }
