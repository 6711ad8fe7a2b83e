"""GeoJSON and GeoPackage, read back with GeoPandas and projected with PROJ."""

import json

import geopandas
import numpy as np
import pytest
import shapely
from pyproj import Transformer

import labeling
from labeling.choosing.arrange import arrange
from labeling.model.settings import Settings
from labeling.model.view import View
from labeling.placement.problem import pose
from tests.builders import make_places, scattered
from tests.labeling.export.samples import city, export, hostile, keyed

LAYERS = ("places", "labels", "leaders", "frame")
BOTH = pytest.mark.parametrize("suffix", [".geojson", ".gpkg"])


def around(positions, **options):
    rows = [(f"place {number}", "stop", lon, lat) for number, (lon, lat) in enumerate(positions)]
    return labeling.label(make_places(rows), **options)


def over_the_pole(zoom=9.37):
    """At the default zoom, the pole lies inside the only label."""
    places = make_places([("A station with a long name", "stop", 90, 89)])
    return arrange(pose(places, Settings(view=View(90, 89, zoom, "north"), sides=("left",), leaders="straight")))


VIEWS = {
    "city": city,
    "lens": lambda: city("circle"),
    "elbows": lambda: around([(10, 50), (10.001, 50), (10.002, 50.0001), (10.1, 50.1)], leaders="elbow"),
    "date line": lambda: around([(179.9, -16), (-179.9, -17), (178, -16.4), (-178, -18), (179.5, -19)]),
    "north": lambda: around([(0, 86), (100, 87), (-170, 85), (175, 88), (-80, 86)]),
    "south": lambda: around([(0, -86), (100, -87), (-170, -85), (175, -88)], frame="circle"),
    "label on the pole": over_the_pole,
    "leader through the pole": lambda: over_the_pole(zoom=8),
}


def read(layout, suffix, folder):
    path = folder / f"map{suffix}"
    path.write_bytes(export(layout, suffix))
    if suffix == ".gpkg":
        return {name: geopandas.read_file(path, layer=name) for name in LAYERS}
    features = geopandas.read_file(path)
    return {name: features[features["layer"] == name] for name in LAYERS}


def on_page(layer, layout):
    """The layer's geometries by id, in page pixels."""
    view, middle = layout.problem.view, layout.problem.page.frame.middle
    projection = {"mercator": f"merc +lon_0={view.lon}", "north": "aeqd +lat_0=90", "south": "aeqd +lat_0=-90"}
    crs = f"+proj={projection[view.projection]} +R=6378137"
    center = Transformer.from_crs("EPSG:4326", crs, always_xy=True).transform(*view.to_degrees([middle], middle)[0])
    scale = 256 * 2**view.zoom / (2 * np.pi * 6378137)
    if layer.crs.is_geographic:
        layer = layer.set_geometry(shapely.segmentize(layer.geometry.to_numpy(), 0.2), crs=layer.crs)
    shapes = shapely.transform(
        layer.to_crs(crs).geometry.to_numpy(), lambda xy: (xy - center) * (scale, -scale) + middle
    )
    return dict(zip(layer["id"], shapes, strict=True))


@BOTH
@pytest.mark.parametrize("view", VIEWS)
def test_features_project_back_onto_the_layout(view, suffix, tmp_path):
    layout = VIEWS[view]()
    layers = read(layout, suffix, tmp_path)
    places, boxes, leaders = (on_page(layers[name], layout) for name in LAYERS[:3])
    assert layout.labels
    assert dict(zip(layers["labels"]["id"], layers["labels"]["name"], strict=True)) == {
        label.id: label.name for label in layout.labels
    }
    assert len(places) == sum(layout.problem.in_view.values())
    assert all(layer.is_valid.all() for layer in layers.values())
    for label in layout.labels:
        assert places[label.id].distance(shapely.Point(label.point)) < 0.02
        assert boxes[label.id].bounds == pytest.approx(label.box, abs=0.05)
        assert boxes[label.id].area == pytest.approx(shapely.box(*label.box).area, rel=0.005)
        assert leaders[label.id].length == pytest.approx(shapely.LineString(label.path).length, abs=0.05)
        assert shapely.LineString(label.path).buffer(0.05).contains(leaders[label.id])


def test_the_polar_case_does_hold_the_pole():
    layout = over_the_pole()
    pole = layout.problem.view.to_page(np.zeros(1), np.zeros(1), layout.problem.page.frame.middle)[0]
    assert shapely.box(*layout.labels[0].box).contains(shapely.Point(pole))


def test_a_box_round_the_pole_is_valid_at_any_zoom():
    for zoom in np.arange(9.2, 9.5, 0.02).tolist():
        features = json.loads(export(over_the_pole(zoom), ".geojson"))["features"]
        assert all(shapely.geometry.shape(feature["geometry"]).is_valid for feature in features)


def test_geojson_is_cut_at_longitude_180_and_wound_counterclockwise():
    features = json.loads(export(VIEWS["date line"](), ".geojson"))["features"]
    shapes = [shapely.geometry.shape(feature["geometry"]) for feature in features]
    parts = shapely.get_parts(shapes)
    west, _, east, _ = shapely.bounds(parts).T
    assert len(parts) > len(shapes)
    assert (west.min(), east.max()) == (-180, 180)
    assert (east - west).max() < 20
    assert all(part.exterior.is_ccw for part in parts if part.geom_type == "Polygon")


@BOTH
def test_labels_beside_the_whole_world_stay_beside_it(suffix, tmp_path):
    layout = around(
        [(-170, 10), (170, -10), (0, 0), (-90, 5), (90, 5)], bbox=(-180, -60, 180, 60), sides=["left", "right"]
    )
    layers = read(layout, suffix, tmp_path)
    frame = shapely.box(*layers["frame"].total_bounds)
    assert len(layers["labels"]) > 1
    assert not layers["labels"].intersects(frame).any()


@BOTH
def test_representatives_are_the_chosen_places(suffix, tmp_path):
    layout = labeling.label(make_places(scattered({"cafe": 40, "bar": 40})), method="dominating")
    layers = read(layout, suffix, tmp_path)
    assert set(layers["places"].query("chosen == 1")["id"]) == set(layout.ids)
    assert layers["labels"].empty


@BOTH
def test_a_key_has_numbers_and_only_the_leaders_that_are_drawn(suffix, tmp_path):
    layout = keyed()
    layers = read(layout, suffix, tmp_path)
    assert layers["labels"].set_index("id")["number"].to_dict() == {label.id: label.number for label in layout.labels}
    assert set(layers["leaders"]["id"]) == {label.id for label in layout.labels if label.path} != set(layout.ids)


@BOTH
@pytest.mark.parametrize("projection", ["local", "equal-earth", "EPSG:27700", "EPSG:4326", "EPSG:2263"])
def test_leaders_start_at_their_places_in_any_projection(projection, suffix, tmp_path):
    positions = [(-1, 52), (-2, 53), (0, 51.5)] if projection != "EPSG:2263" else [(-74, 40.7), (-73.9, 40.8)]
    layers = read(around(positions, projection=projection, basemap="none"), suffix, tmp_path)
    places, starts = (layers[name].to_crs(4326).set_index("id").sort_index().geometry for name in ("places", "leaders"))
    assert shapely.get_coordinates(places) == pytest.approx(np.array(positions), abs=1e-6)
    assert shapely.get_coordinates(shapely.get_point(starts, 0)) == pytest.approx(np.array(positions), abs=1e-6)


def test_geojson_leaves_out_what_lies_beside_the_globe(tmp_path):
    positions = [(-170, 10), (170, -10), (0, 0), (-90, 55), (90, -50)]
    layout = around(positions, projection="equal-earth", bbox=(-180, -80, 180, 80), sides=["left", "right"])
    layers = read(layout, ".geojson", tmp_path)
    assert layers["labels"].geometry.isna().tolist() == [True] * 5
    assert layers["leaders"].is_valid.tolist() == [True] * 5


def test_a_geopackage_keeps_names_but_for_what_it_cannot_store(tmp_path):
    names = {label.name.replace("\x00", "\ufffd").replace("\ud83d", "\ufffd") for label in hostile().labels}
    assert set(read(hostile(), ".gpkg", tmp_path)["labels"]["name"]) == names
