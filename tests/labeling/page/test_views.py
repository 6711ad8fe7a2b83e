from dataclasses import replace

import numpy as np
import pytest
import shapely
from PIL import Image
from pyproj import Geod

from labeling.errors import InputError
from labeling.model.extras import Inset
from labeling.model.places import Reading
from labeling.model.settings import Settings
from labeling.model.view import View
from labeling.page.opening_view import released_view
from labeling.page.overlays import overlays_on_page
from labeling.page.plain import page_view
from labeling.placement.problem import pose
from tests.builders import make_places, scattered

TOWN = scattered({"cafe": 60})


def plain(positions):
    places = make_places([(f"p{number}", "x", x, y) for number, (x, y) in enumerate(positions)])
    return replace(places, reading=Reading(crs="plain"))


def test_a_few_far_off_places_are_left_out_but_a_second_town_is_not():
    few = pose(make_places([*TOWN, ("Far", "cafe", 10.06, 50, 1), ("Farther", "cafe", 10, 49.97, 1)]), Settings())
    assert few.inside.tolist() == [True] * 60 + [False] * 2
    other = [(f"{name} 2", kind, lon + 0.06, lat, weight) for name, kind, lon, lat, weight in TOWN[:15]]
    assert pose(make_places(TOWN + other), Settings()).inside.all()
    assert pose(make_places([*TOWN, ("Near", "cafe", 10.025, 50, 1)]), Settings()).inside.all()


def test_work_that_was_saved_without_a_view_keeps_its_far_off_place():
    problem = pose(places := make_places([*TOWN, ("Far", "cafe", 10.06, 50, 1)]), Settings())
    view = released_view(places, problem.settings, problem.page.frame)
    assert not problem.inside.all()
    assert pose(places, Settings(view=view)).inside.all()


def test_a_route_is_in_view_and_on_the_page_across_longitude_180():
    route = shapely.LineString([(178, -17), (-179, -16), (-177, -19)])
    places = replace(make_places([("Start", "x", 178, -17), ("Next", "x", 178.2, -17)]), routes=(route,))
    problem = pose(places, Settings())
    ((line,),) = (
        shapes.geometries for shapes in overlays_on_page(places, problem.settings, problem.view, problem.page.frame)
    )
    assert shapely.box(*problem.page.frame.box).contains(line)
    assert line.coords[0] == pytest.approx(problem.points[0], abs=0.01)
    assert line.bounds[2] - line.bounds[0] > 0.8 * problem.page.frame.width


@pytest.mark.parametrize("projection", ["mercator", "local", "EPSG:25832"])
def test_a_stated_scale_is_true_on_paper(projection):
    places = make_places([("West", "x", 10, 50), ("East", "x", 10.01, 50)])
    problem = pose(places, Settings(scale=10_000, projection=projection))
    on_paper = np.hypot(*np.diff(problem.points, axis=0)[0]) * 0.0254 / 96
    assert Geod(ellps="WGS84").inv(10, 50, 10.01, 50)[2] / on_paper == pytest.approx(10_000, rel=0.003)
    assert pose(places, replace(problem.settings, view=problem.view)).view == problem.view
    with pytest.raises(InputError, match="cannot be drawn at 1:2"):
        pose(places, Settings(scale=2, projection=projection))


@pytest.mark.parametrize(("unit", "offset"), [(1, 0), (1e-6, 0), (800, 0), (1e6, -3e7), (0.01, 5e5)])
def test_plain_positions_of_any_range_fill_the_frame_and_pan(unit, offset):
    places = plain(np.array([(0, 0), (1, 0), (0, 1), (1, 1), (0.5, 0.5), (0.52, 0.52)]) * unit + offset)
    problem = pose(places, Settings())
    frame, view, (origin, right, up, *_) = problem.page.frame, problem.view, problem.points
    side = 0.92 * frame.height
    assert (*(right - origin), *(up - origin)) == pytest.approx((side, 0, 0, -side), abs=0.1)
    panned = View.from_plane(view.center[0] + 50 / view.scale, view.center[1], view.scale, view.projection)
    assert pose(places, Settings(view=panned)).points == pytest.approx(problem.points - (50, 0), abs=0.02)
    down = pose(places, Settings(view=view, y_axis="down")).points
    assert down[2] - down[0] == pytest.approx((0, side), abs=0.1)
    middle = tuple(np.array([0.45, 0.45, 0.55, 0.55]) * unit + offset)
    assert pose(places, Settings(bbox=middle)).inside.tolist() == [False] * 4 + [True] * 2
    assert pose(places, Settings(inset=(Inset(middle),))).inset_of.tolist() == [-1] * 4 + [0] * 2


def test_axes_in_unlike_units_each_get_a_scale():
    problem = pose(plain(np.random.default_rng(0).uniform(0, (1, 1e6), (30, 2))), Settings())
    assert (np.ptp(problem.points, axis=0) > 400).all()


@pytest.mark.parametrize(
    ("options", "top_left", "bottom_right"),
    [
        ({}, (0, 0), (300, 100)),
        ({"y_axis": "up"}, (0, 100), (300, 0)),
        ({"extent": (0, 0, 1, 1)}, (0, 1), (1, 0)),
        ({"extent": (0, 1, 1, 0)}, (0, 0), (1, 1)),
        ({"extent": (0, 0, 1, 1), "y_axis": "down"}, (0, 0), (1, 1)),
    ],
)
def test_a_picture_opens_whole_and_in_its_own_shape(tmp_path, options, top_left, bottom_right):
    Image.new("RGB", (300, 100)).save(tmp_path / "plan.png")
    problem = pose(plain([(0.5, 0.5)]), Settings(basemap=str(tmp_path / "plan.png"), **options))
    first, second = problem.view.locate(*np.transpose([top_left, bottom_right]), problem.page.frame.middle)
    assert second - first == pytest.approx(np.array([1, 1 / 3]) * (problem.page.frame.width - 2), abs=2)


def test_on_a_bare_page_positions_are_pixels():
    box, positions = (80.5, 40.25, 570, 420.75), [(100.25, 50.5), (560, 400.75)]
    problem = pose(plain(positions), Settings(size=(640, 480), frame_box=box, view=page_view(box), placement="map"))
    assert problem.page.frame.box == box
    assert problem.points.tolist() == [list(position) for position in positions]


def test_a_place_beside_the_picture_is_shown_too(tmp_path):
    Image.new("RGB", (300, 100)).save(tmp_path / "plan.png")
    assert pose(plain([(10, 10), (150, 900)]), Settings(basemap=str(tmp_path / "plan.png"))).inside.all()
