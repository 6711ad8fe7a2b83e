"""OpenStreetMap's attribution guidelines: the licence is clear, and the address is printed or linked."""

import csv
import io
import json
import sqlite3
from contextlib import closing
from xml.etree import ElementTree as ET

import pypdfium2
import pytest

import labeling
from labeling.drawing.scene import Text
from labeling.drawing.whole_page import scene_of
from tests.builders import make_places, scattered
from tests.labeling.drawing.test_drawing import layer
from tests.labeling.export.samples import export, leaflet

ADDRESS, LICENSE = "openstreetmap.org/copyright", "https://opendatacommons.org/licenses/odbl/"


@pytest.mark.parametrize(
    ("suffix", "read"),
    [
        (".pdf", lambda content: pypdfium2.PdfDocument(content)[0].get_textpage().get_text_range()),
        (".svg", lambda content: " ".join(text.text for text in ET.fromstring(content).iterfind(".//{*}text"))),
        (".html", bytes.decode),
    ],
)
def test_a_picture_prints_licence_and_address(suffix, read):
    text = read(export(leaflet(), suffix))
    assert ["© OpenStreetMap contributors" in text, "ODbL" in text, ADDRESS in text] == [True] * 3


@pytest.mark.parametrize("suffix", [".json", ".geojson"])
def test_json_links_to_the_licence(suffix):
    file = json.loads(export(leaflet(), suffix))
    assert file["attribution"] == "© OpenStreetMap contributors"
    assert LICENSE in file["license"]


def test_every_row_of_a_table_has_the_credit():
    rows = list(csv.DictReader(io.StringIO(export(leaflet(), ".csv").decode("utf-8-sig"))))
    (credit,) = {row["attribution"] for row in rows}
    assert credit.startswith("© OpenStreetMap contributors")
    assert LICENSE in credit


def test_a_geopackage_credits_the_ground_that_it_holds(tmp_path):
    layout = labeling.label(make_places([("Pier", "stop", -9.4, 38.7), ("Cape", "stop", -9.1, 38.5)]), size=(400, 300))
    layout.save(tmp_path / "map.gpkg")
    with closing(sqlite3.connect(tmp_path / "map.gpkg")) as database:
        (description,) = {text for (text,) in database.execute("SELECT description FROM gpkg_contents")}
        (attribution,) = database.execute("SELECT attribution FROM frame").fetchone()
    assert "OpenStreetMap" in attribution
    assert LICENSE in description


def test_the_address_stays_whole_and_legible_on_the_smallest_paper():
    rows = scattered({"cafe": 30, "bar": 3})
    options = {"size": "A6", "labels": 0, "categories": ["cafe"], "north_arrow": True, "placement": "map"}
    layout = labeling.label(make_places(rows), bbox=(4, 50, 12, 56), **options)
    lines = [text for text in layer(scene_of(layout), "attribution") if isinstance(text, Text)]
    assert any(ADDRESS in line.text for line in lines)
    assert lines[0].size >= 6


def test_other_data_gets_no_licence_of_openstreetmap():
    layout = labeling.label(make_places(scattered({"cafe": 2})), basemap="none")
    assert not any(b"ODbL" in export(layout, suffix) for suffix in (".csv", ".json", ".geojson"))
