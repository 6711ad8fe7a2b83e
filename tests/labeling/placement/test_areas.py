"""A file's own polygons are drawn and named as areas."""

import json
from dataclasses import replace

import numpy as np
import pytest
import shapely
from shapely.geometry import shape

import labeling
from labeling.choosing.arrange import arrange
from labeling.drawing.palette import looks
from labeling.drawing.scene import Markers, Shape, leaves, pieces
from labeling.drawing.whole_page import scene_of
from labeling.model.extras import Inset
from labeling.model.settings import Settings
from labeling.placement.problem import pose

LOBES = shapely.box(10, 52, 10.3, 52.08), shapely.box(10.02, 52.16, 10.28, 52.24)
NECKED = shapely.union_all([*LOBES, shapely.box(10.148, 52.05, 10.152, 52.2)])
SQUARE, SHED = shapely.box(10.35, 52, 10.6, 52.24), shapely.box(10.32, 52.1, 10.326, 52.104)
PACIFIC = {
    "Split": shapely.MultiPolygon([shapely.box(178, -17, 180, -16), shapely.box(-180, -17, -179, -16)]),
    "Whole": shapely.Polygon([(179, -19), (-178.5, -19), (-178.5, -18), (179, -18)]),
    "Ferry": shapely.LineString([(178, -20), (-177, -20)]),
}


@pytest.fixture
def write(tmp_path):
    def write(**shapes):
        features = [
            {"type": "Feature", "properties": {"name": name, "category": name[0]}, "geometry": each.__geo_interface__}
            for name, each in shapes.items()
        ]
        (path := tmp_path / "areas.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": features}))
        return path

    return write


def label(path, rules=4, **settings):
    places = labeling.read_places(path, category="category", rules=rules)
    return arrange(pose(places, Settings(**{"placement": "map", "basemap": "none"} | settings)))


def in_degrees(layout, name):
    box = next(each.box for each in layout.labels if each.name == name)
    corners = layout.problem.view.to_degrees(np.reshape(box, (2, 2)), layout.problem.page.frame.middle)
    return shapely.MultiPoint(corners).envelope


def tints(*layers):
    overlay = next(layer for layer in layers if layer.name == "overlay")
    return {group.name: group.items[0] for group in overlay.items}


def test_an_area_is_tinted_and_named_inside_without_a_marker_where_the_name_fits(write):
    layout = label(write(Necked=NECKED, Quadrangle=SQUARE, Shed=SHED))
    scene, problem = scene_of(layout), layout.problem
    assert any(lobe.contains(in_degrees(layout, "Necked")) for lobe in LOBES)
    assert in_degrees(layout, "Quadrangle").centroid.distance(SQUARE.centroid) < 0.001
    assert not any(shapely.box(*each.box).contains(shapely.Point(each.point)) for each in layout.labels)
    marked = {name for item in leaves(*scene.layers) if isinstance(item, Markers) for name, _ in item.tooltips}
    assert marked == {"Shed"}
    legend = next(layer for layer in scene.layers if layer.name == "legend")
    assert {item.fill for item in legend.items if isinstance(item, Shape)} == {
        looks(problem)[name].color for name in "NQ"
    }
    drawn = tints(*scene.map_layers)
    assert {name: each.fill for name, each in drawn.items()} == {
        name: each.color for name, each in looks(problem).items()
    }
    outline = shapely.Polygon(problem.view.to_degrees(drawn["N"].points, problem.page.frame.middle))
    assert outline.symmetric_difference(NECKED).area < 0.01 * NECKED.area  # So all of it is in the opening view.


def test_older_reading_rules_give_the_same_ids_and_no_areas(write):
    path = write(Necked=NECKED, **PACIFIC)
    old, new = labeling.read_places(path, rules=3), labeling.read_places(path)
    assert old.ids.tolist() == new.ids.tolist()
    assert (old[0].lon, old[0].lat) == pytest.approx(NECKED.centroid.coords[0])
    assert any(lobe.buffer(-0.03).contains(shapely.Point(new[0].lon, new[0].lat)) for lobe in LOBES)
    assert not tints(*scene_of(label(path, rules=3)).map_layers)


@pytest.mark.parametrize("placement", ["map", "margin", "key"])
def test_an_area_is_labeled_in_the_part_that_is_in_view(write, placement):
    heath = shapely.box(8, 52, 10.16, 52.3)
    layout = label(write(Heath=heath, Quadrangle=SQUARE), bbox=(9.9, 52, 10.5, 52.3), placement=placement)
    problem, (named,) = layout.problem, [each for each in layout.labels if each.name == "Heath"]
    left, right = problem.page.frame.box[0], problem.view.locate([10.16], [52], problem.page.frame.middle)[0, 0]
    assert named.point[0] == pytest.approx((left + right) / 2, abs=5)


@pytest.mark.parametrize("projection", ["mercator", "local", "equal-earth"])
def test_shapes_across_longitude_180_stay_whole(write, projection, tmp_path):
    layout = labeling.label(
        write(**PACIFIC), category="category", placement="map", projection=projection, basemap="none"
    )
    assert {each.name: each.lon for each in layout.labels} == pytest.approx(
        {"Split": 179.5, "Whole": -179.75, "Ferry": -179.5}
    )
    layout.save(tmp_path / "out.geojson")
    features = json.loads((tmp_path / "out.geojson").read_text())["features"]
    areas = {
        each["properties"]["name"]: shape(each["geometry"])
        for each in features
        if each["properties"]["layer"] == "areas"
    }
    assert {name: area.area for name, area in areas.items()} == pytest.approx({"Split": 3, "Whole": 2.5})
    drawn = tints(*scene_of(label(write(**PACIFIC), projection=projection)).map_layers)
    assert [len(pieces(each.points)) for each in drawn.values()] == [1, 1]


def test_a_world_map_shows_an_area_on_both_of_its_edges(write):
    layout = label(write(**PACIFIC), bbox=(-180, -60, 180, 60))
    assert len(pieces(tints(*scene_of(layout).map_layers)["S"].points)) == 2


def test_an_inset_draws_and_names_its_areas(write):
    layout = label(write(Necked=NECKED, Quadrangle=SQUARE, Shed=SHED), inset=(Inset((10.318, 52.099, 10.328, 52.105)),))
    assert [(each.side, each.inset) for each in layout.labels if each.name == "Shed"] == [("inside", 0)]
    assert set(tints(*scene_of(layout).insets[0].items)) == {"S"}


def test_a_name_avoids_what_lies_in_its_area_and_needs_no_leader_when_dragged_within_it(write):
    court = SQUARE.centroid.buffer(0.04)
    layout = label(write(Quadrangle=SQUARE, Court=court))
    assert SQUARE.difference(court).contains(in_degrees(layout, "Quadrangle"))
    problem, key = layout.problem, layout.problem.places.ids[0]
    for lon, is_led in ((10.57, False), (10.64, True)):
        position = tuple(problem.view.locate([lon], [52.02], problem.page.frame.middle)[0].tolist())
        dragged = arrange(pose(problem.places, replace(problem.settings, positions={key: position})))
        assert [bool(each.path) for each in dragged.labels if each.id == key] == [is_led]


@pytest.mark.parametrize(
    "odd",
    [
        "POLYGON ((10 52, 10.3 52.2, 10.3 52, 10 52.2, 10 52))",
        "POLYGON ((10 52, 10.1 52, 10.2 52, 10 52))",
        "POLYGON Z ((10 52 1, 10.3 52 2, 10.3 52.2 3, 10 52 1))",
        "GEOMETRYCOLLECTION (POINT (10 52), POLYGON ((10 52, 10.3 52, 10.3 52.2, 10 52)))",
        "POLYGON ((-180 -90, 180 -90, 180 -70, 0 -65, -180 -70, -180 -90))",
        "POLYGON ((0 80, 120 80, -120 81, 0 80))",
    ],
)
@pytest.mark.parametrize("projection", ["mercator", "local"])
def test_odd_polygons_are_labeled_and_drawn_without_failing(write, odd, projection):
    layout = label(write(Odd=shapely.from_wkt(odd), Quadrangle=SQUARE), projection=projection)
    assert len(layout.labels) == 2
    assert all(np.nanmax(np.abs(each.points)) < 1100 for each in tints(*scene_of(layout).map_layers).values())


def test_among_many_areas_only_the_chief_towns_are_named(write):
    wards = {f"Ward {n}": shapely.box(10 + n / 10, 52, 10.1 + n / 10, 52.25) for n in range(6)}

    def count_towns(placement):
        layout = label(write(**wards), basemap="auto", placement=placement)
        rings = [item.points for item in leaves(scene_of(layout).map_layers[-1]) if isinstance(item, Markers)]
        degrees = layout.problem.view.to_degrees(rings[0], layout.problem.page.frame.middle)
        return shapely.contains_xy(shapely.box(10, 52, 10.6, 52.25), degrees).sum()

    assert count_towns("map") <= 3 < count_towns("key")


def test_a_project_shows_its_names_inside_again(write, tmp_path):
    layout = labeling.label(write(Necked=NECKED, Quadrangle=SQUARE), placement="map", bbox=(10.2, 52, 10.6, 52.3))
    layout.save(tmp_path / "map.blproj")
    assert {each.side for each in layout.labels} == {"inside"}
    assert labeling.open_project(tmp_path / "map.blproj").labels == layout.labels
