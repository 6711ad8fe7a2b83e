"""What tells a reader where things are and what they mean: insets' frames, scale bars, north, and the dots' legend."""

from itertools import combinations

import numpy as np
import pytest
import shapely
from pyproj import Geod

from labeling import label
from labeling.drawing.figure import to_figure
from labeling.drawing.scene import Shape, Text, leaves, pieces
from labeling.drawing.whole_page import scene_of
from tests.builders import make_places, scattered
from tests.labeling.drawing.test_drawing import layer, text_box
from tests.labeling.export.samples import leaflet

METERS = {"m": 1, "km": 1000, "ft": 0.3048, "mi": 1609.344}
EARTH = Geod(ellps="WGS84")


def texts(scene, name):
    return [item.text for item in layer(scene, name) if isinstance(item, Text)]


def assert_true(bar, caption, frame, view):
    count, unit = caption.text.split()[:2]
    ends = view.to_degrees(np.add(frame.middle, [(0, 0), (np.ptp(bar.points[:, 0]), 0)]), frame.middle)
    assert EARTH.inv(*ends.ravel())[2] == pytest.approx(float(count.replace(",", "")) * METERS[unit], rel=0.01)


@pytest.mark.parametrize(("degrees", "unit"), [(0.01, "ft"), (1, "mi")])
def test_a_scale_bar_in_miles_is_true(degrees, unit):
    layout = label(make_places([("a", "x", 10, 60), ("b", "x", 10, 60 + degrees)]), units="miles", basemap="none")
    bar, caption = layer(scene_of(layout), "scale bar")
    assert caption.text.endswith(unit)
    assert_true(bar, caption, layout.problem.page.frame, layout.problem.view)


def test_each_inset_has_a_true_scale_bar():
    layout = leaflet()
    frames = next(group for group in scene_of(layout).page_layers if group.name == "inset frames")
    for inset, group in zip(layout.problem.insets, frames.items[-2:], strict=True):
        assert_true(*group.items[-3:-1], inset.frame, inset.view)


@pytest.mark.parametrize("placement", ["margin", "map", "key"])
def test_an_inset_is_tied_to_its_area_or_says_where_it_is(placement):
    layout = leaflet(placement)
    scene, problem = scene_of(layout), layout.problem
    said = " ".join(texts(scene, "inset frames"))
    assert said.split().count("A") == 2
    assert "Madeira 2,900 km" in said
    assert "GeoNames" in scene.attribution
    cafes = shapely.multipoints(problem.view.locate([10.0001, 10.0009], [50.0001, 50.0005], problem.page.frame.middle))
    rings = [ring for item in layer(scene, "inset frames") if isinstance(item, Shape) for ring in pieces(item.points)]
    assert any(shapely.Polygon(ring).contains(cafes) for ring in rings if len(ring) > 4)
    lettering = [text_box(item) for item in layer(scene, "inset frames") if isinstance(item, Text)]
    assert not any(shapely.box(*(each.badge or each.box)).intersects(lettering).any() for each in layout.labels)


def test_a_figure_clips_each_inset_to_its_box():
    layout = leaflet()
    axes = to_figure(scene_of(layout))["layout"]
    for number, inset in enumerate(layout.problem.insets, 2):
        assert np.multiply(axes[f"xaxis{number}"]["domain"], 700) == pytest.approx(inset.frame.box[::2])
        assert any(shape.get("xref") == f"x{number}" for shape in axes["shapes"])


@pytest.mark.parametrize(("projection", "tilt"), [("mercator", 0), ("EPSG:3035", -15.2)])
def test_the_arrow_points_north(projection, tilt):
    """The tilt is the convergence of the meridian, as PROJ gives it."""
    places = make_places([("a", "x", 29, 50), ("b", "x", 29.1, 50.1)])
    arrow = layer(scene_of(label(places, projection=projection, north_arrow=True, basemap="none")), "north arrow")[0]
    x, y = arrow.points[0] - arrow.points[2]
    assert np.degrees(np.arctan2(x, -y)) == pytest.approx(tilt, abs=1)


def test_around_a_pole_there_is_no_arrow():
    places = make_places([(str(lon), "x", lon, 86) for lon in (0, 100, -170, -80)])
    assert not layer(scene_of(label(places, north_arrow=True, basemap="none")), "north arrow")


@pytest.mark.parametrize(
    ("options", "entries"),
    [
        ({"labels": "all"}, []),
        ({"labels": 1}, ["Unlabeled place"]),
        ({"categories": ["cafe"]}, ["Other category"]),
        ({"labels": 1, "dots": False}, []),
    ],
)
def test_the_legend_explains_the_dots_that_there_are(options, entries):
    layout = label(make_places(scattered({"cafe": 3, "bar": 1})), basemap="none", **options)
    assert texts(scene_of(layout), "dot legend") == entries


def test_every_representative_is_drawn_with_a_line_from_each_place_that_it_stands_for():
    layout = label(make_places(scattered({"cafe": 30, "bar": 30})), method="dominating", basemap="none")
    scene, points = scene_of(layout), layout.problem.points
    markers = leaves(*layer(scene, "markers"))
    assert sorted(key for each in markers for key in each.ids) == sorted(layout.ids)
    lines = np.array([line for shape in layer(scene, "representation") for line in pieces(shape.points)])
    assert {*map(tuple, lines[:, 0])} >= {*map(tuple, np.delete(points, layout.indices, axis=0))}
    assert {*map(tuple, lines[:, 1])} <= {tuple(point) for each in markers for point in each.points}


def test_representatives_of_one_spot_do_not_hide_each_other():
    places = make_places([(name, name, 10, 50) for name in "abcd"])
    layout = label(places, method="dominating", basemap="none", bbox=(9, 49, 11, 51))
    points = [each.points[0] for each in layer(scene_of(layout), "markers")]
    assert len(points) == 4
    assert min(np.hypot(*(one - other)) for one, other in combinations(points, 2)) >= 12
