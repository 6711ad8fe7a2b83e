"""Insets, routes, pictograms, details and plain positions, in the files."""

import io
import json
import re
import sqlite3
from contextlib import closing
from dataclasses import replace
from xml.etree import ElementTree as ET

import geopandas
import numpy as np
import pytest
from PIL import Image, ImageColor

import labeling
from labeling.drawing.overlay import COLORS
from labeling.errors import InputError
from labeling.model.places import Reading
from tests.builders import make_places
from tests.labeling.export.likeness import DPI, pdf_picture
from tests.labeling.export.samples import export, export_with_warnings, leaflet, picture

IN_INSETS = {"Aster": 0, "Briar": 0, "Cedar": 1, "Dune": None, "Elm": None, "Fern": None}


def test_the_layout_file_has_the_insets():
    file = json.loads(export(leaflet(), ".json"))
    assert {label["id"]: label["inset"] for label in file["labels"]} == IN_INSETS
    for label in (each for each in file["labels"] if each["inset"] is not None):
        (x0, y0, x1, y1), (west, south, east, north) = (file["insets"][label["inset"]][key] for key in ("box", "bbox"))
        shares = (label["lon"] - west) / (east - west), (north - label["lat"]) / (north - south)
        assert label["point"] == pytest.approx((x0 + shares[0] * (x1 - x0), y0 + shares[1] * (y1 - y0)), abs=1.5)


@pytest.mark.parametrize("suffix", [".geojson", ".gpkg"])
def test_a_gis_has_the_places_of_insets_where_they_are(suffix, tmp_path):
    leaflet().save(path := tmp_path / f"map{suffix}")
    features = geopandas.read_file(path, layer="places" if suffix == ".gpkg" else None).to_crs(4326)
    places = features if suffix == ".gpkg" else features[features["layer"] == "places"]
    assert dict(zip(places["id"], places["inset"].replace(np.nan, None), strict=True)) == IN_INSETS
    assert np.column_stack([places.geometry.x, places.geometry.y]) == pytest.approx(places[["lon", "lat"]], abs=1e-7)


def test_a_geopackages_times_are_in_utc_and_its_font_weight_suits_any_qt(tmp_path):
    leaflet().save(tmp_path / "map.gpkg")
    with closing(sqlite3.connect(tmp_path / "map.gpkg")) as database:
        styles = database.execute("SELECT update_time, styleQML FROM layer_styles").fetchall()
    assert all(re.fullmatch(r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z", time) for time, _ in styles)
    assert {each.get("fontWeight") for _, qml in styles for each in ET.fromstring(qml).iter("text-style")} == {"-1"}


def test_the_svg_has_layers_for_route_and_insets_and_no_picture():
    root = ET.fromstring(export(leaflet(), ".svg"))
    layers = {group.get("data-name"): group for group in root.iterfind("{*}g")}
    assert list(layers)[1:3] == ["basemap", "overlay"]
    assert all(layers[name].get("clip-path") for name in ("overlay", "inset 1", "inset 2"))
    assert not list(root.iterfind(".//{*}image"))


def test_a_route_shows_on_the_main_map_and_in_the_inset_but_stays_inside_it():
    layout = leaflet()
    difference = np.abs(np.asarray(picture(layout, 192), dtype=int) - ImageColor.getrgb(COLORS[0]))
    rows, columns = np.nonzero((difference <= 12).all(axis=2))  # The inset's area is tinted.
    points = np.column_stack([columns, rows]) / 2
    in_inset = layout.problem.insets[0].frame.contains(points)
    start, end = layout.problem.view.locate([9.9996, 10.012], [49.9998, 50.002], layout.problem.page.frame.middle)
    assert in_inset.any()
    assert points[~in_inset].min(axis=0) == pytest.approx((start[0], end[1]), abs=3)
    assert points[~in_inset].max(axis=0) == pytest.approx((end[0], start[1]), abs=3)


@pytest.mark.parametrize("placement", ["margin", "map", "key"])
def test_a_detail_is_set_smaller_under_its_name_and_inside_the_box(placement):
    layout = leaflet(placement)
    name, detail = ET.fromstring(export(layout, ".svg")).iterfind(".//{*}text[@data-place='Dune']")
    bottom = next(label.box[3] for label in layout.labels if label.id == "Dune")
    assert (name.text, detail.text) == ("Dune", "closed")
    assert float(detail.get("font-size")) < float(name.get("font-size"))
    assert float(name.get("y")) + 10 < float(detail.get("y")) < bottom - 2


def test_own_numbers_reach_the_picture_and_the_gis_as_they_are(tmp_path):
    (tmp_path / "walk.csv").write_text("no,name,category,lon,lat\n7,Gate,a,10,50\n11a,Pond,b,10.01,50.01\n")
    layout = labeling.label(labeling.read_places(tmp_path / "walk.csv"), placement="key", number="no", basemap="none")
    layout.save(tmp_path / "walk.gpkg")
    texts = [text.text for text in ET.fromstring(export(layout, ".svg")).iterfind(".//{*}text")]
    assert (texts.count("7"), texts.count("11a")) == (2, 2)
    assert geopandas.read_file(tmp_path / "walk.gpkg", layer="labels")["number"].tolist() == ["7", "11a"]


@pytest.fixture
def plan(tmp_path):
    """Rooms on a picture whose upper half is yellow."""
    image = Image.new("RGB", (200, 100), "#00ffff")
    image.paste("#ffff00", (0, 0, 200, 50))
    image.save(tmp_path / "plan.png")
    places = replace(make_places([("Hall", "room", 50, 20), ("Lab", "room", 150, 80)]), reading=Reading(crs="plain"))
    return labeling.label(places, basemap=str(tmp_path / "plan.png"), size=(400, 300), north_arrow=True)


@pytest.mark.parametrize("suffix", [".png", ".pdf"])
def test_a_picture_lies_under_its_places(plan, suffix):
    content = export(plan, suffix, dpi=DPI)
    image = pdf_picture(content) if suffix == ".pdf" else Image.open(io.BytesIO(content)).convert("RGB")
    colors = {label.id: image.getpixel((2 * label.point[0] + 16, 2 * label.point[1] + 16)) for label in plan.labels}
    assert colors == {"Hall": pytest.approx((255, 255, 0), abs=8), "Lab": pytest.approx((0, 255, 255), abs=8)}


def test_plain_positions_have_no_scale_bar_and_no_north(plan):
    root = ET.fromstring(export(plan, ".svg"))
    assert {text.text for text in root.iterfind(".//{*}text")} == {"Hall", "Lab"}
    assert len(list(root.iterfind(".//{*}image"))) == 1


def test_gis_files_do_not_pass_plain_positions_off_as_degrees(plan, tmp_path):
    with pytest.raises(InputError, match="no CRS"):
        export(plan, ".geojson")
    content, (warning,) = export_with_warnings(plan, ".gpkg")
    (tmp_path / "plan.gpkg").write_bytes(content)
    places = geopandas.read_file(tmp_path / "plan.gpkg", layer="places")
    assert "no CRS" in warning
    assert not (places.crs and places.crs.is_geographic)
    assert places.get_coordinates().to_numpy() == pytest.approx(np.array([(50, 20), (150, 80)]))
    assert export(plan, ".csv").decode("utf-8-sig").startswith("id,name,category,x,y,")
