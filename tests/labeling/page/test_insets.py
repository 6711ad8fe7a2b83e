from dataclasses import replace

import numpy as np
import pytest
import shapely

from labeling.errors import InputError
from labeling.model.extras import Inset
from labeling.model.settings import Settings
from labeling.page import inset_edits
from labeling.page.insets import under_insets
from labeling.placement.problem import pose
from tests.builders import make_places, scattered

TOWN = (10.004, 50.002, 10.008, 50.005)
PLACES = make_places(scattered({"cafe": 60, "park": 40}))
PAGES = [
    {},
    {"frame": "circle"},
    {"placement": "map", "size": (500, 900)},
    {"placement": "key", "title": "Walks"},
    {"projection": "local"},
    {"projection": "equal-earth", "frame": "circle"},
    {"projection": "EPSG:25832", "size": (1400, 600)},
]


def shapes(problem):
    return shapely.Polygon(problem.page.frame.outline()), [shapely.box(*each.frame.box) for each in problem.insets]


def assert_sound(problem):
    frame, insets = shapes(problem)
    assert len(insets) == len(problem.settings.inset)
    for number, inset in enumerate(insets):
        assert frame.buffer(0.1).contains(inset)
        assert all(inset.distance(other) >= 8 for other in insets[:number])
        on_it = shapely.intersects_xy(inset, problem.points) & problem.inside
        assert (on_it == (problem.inset_of == number)).all()


def random_areas(random, count):
    corners = random.uniform((10, 50), (10.016, 50.009), (count, 2))
    return tuple(Inset((*corner, *(corner + random.uniform(0.001, 0.004, 2)))) for corner in corners)


@pytest.mark.parametrize("seed", range(len(PAGES) * 2))
def test_insets_touch_the_frame_and_hide_no_place(seed):
    settings = Settings(inset=random_areas(np.random.default_rng(seed), 1 + seed % 3), **PAGES[seed % len(PAGES)])
    problem = pose(PLACES, settings)
    assert_sound(problem)
    frame, insets = shapes(problem)
    assert problem.inside.all()
    assert all(frame.exterior.distance(inset) < 2 for inset in insets)
    for inset in problem.insets:
        west, south, east, north = inset.setting.bbox
        assert (
            problem.inset_of[shapely.contains_xy(shapely.box(west, south, east, north), PLACES.lon, PLACES.lat)] >= 0
        ).all()
        assert frame.intersects(shapely.Polygon(inset.area))


@pytest.mark.parametrize("page", PAGES)
def test_stored_insets_stay_and_follow_to_another_page(page):
    first = pose(PLACES, Settings(inset=random_areas(np.random.default_rng(1), 3)))
    stored = {"view": first.view, "inset": tuple(inset.setting for inset in first.insets)}
    assert (pose(PLACES, Settings(**stored)).points == first.points).all()
    other = pose(PLACES, Settings(**stored, **page))
    assert_sound(other)
    again = pose(PLACES, replace(other.settings, inset=tuple(inset.setting for inset in other.insets)))
    assert [inset.frame for inset in again.insets] == [inset.frame for inset in other.insets]


def test_a_box_keeps_its_corner_and_shape_on_another_page():
    frame = pose(PLACES, Settings()).page.frame.box
    inset = Inset(TOWN, (frame[2] - 200, frame[1], frame[2], frame[1] + 100), frame)
    problem = pose(PLACES, Settings(inset=(inset,), placement="map", size=(600, 900)))
    own = problem.insets[0].frame
    assert (own.box[2], own.box[1]) == (problem.page.frame.box[2], problem.page.frame.box[1])
    assert own.width / own.height == pytest.approx(2, rel=0.02)


@pytest.mark.parametrize("projection", ["mercator", "local", "EPSG:5070", "equal-earth"])
def test_far_off_islands_stand_upright_and_leave_the_main_map_to_the_rest(projection):
    random = np.random.default_rng(0)
    mainland = [(f"m{n}", "x", random.uniform(-120, -75), random.uniform(30, 47)) for n in range(20)]
    islands = [("South", "x", 179.5, 51), ("North", "x", 179.5, 53), ("East", "x", -177.2, 51), ("Mid", "x", -179, 52)]
    settings = Settings(inset=(Inset((178, 50, -176, 54)),), projection=projection)
    problem, alone = (
        pose(make_places(mainland + islands), settings),
        pose(make_places(mainland), replace(settings, inset=())),
    )
    assert problem.inside.all()
    assert problem.inset_of.tolist() == [-1] * 20 + [0] * 4
    assert problem.view.scale > 0.7 * alone.view.scale
    south, north, east, _ = problem.points[20:]
    assert abs(north[0] - south[0]) < 0.1 * (south[1] - north[1])
    assert np.hypot(*(east - south)) / np.hypot(*(north - south)) == pytest.approx(231 / 222, rel=0.05)


def test_a_place_is_drawn_where_it_is_largest():
    problem = pose(
        PLACES,
        Settings(inset=(Inset((9, 49, 11, 51)), Inset((10, 50, 10.006, 50.005)), Inset((10, 50, 10.002, 50.002)))),
    )
    assert problem.inside.all()
    assert 0 not in problem.inset_of
    innermost = (PLACES.lon < 10.002) & (PLACES.lat < 50.002)
    assert innermost.any()
    assert (problem.inset_of[innermost] == 2).all()


def test_an_inset_is_drawn_moved_and_removed():
    problem = pose(PLACES, Settings(inset=(Inset(TOWN),)))
    frame, (x, y) = problem.page.frame, problem.page.frame.middle

    def changed(insets):
        return pose(PLACES, Settings(view=problem.view, inset=insets))

    two = changed(inset_edits.add_inset(problem.insets, (x + 60, y + 40, x, y), problem.view, frame))
    assert two.insets[0].frame == problem.insets[0].frame
    assert shapely.Polygon(two.insets[1].area).bounds == pytest.approx((x, y, x + 60, y + 40), abs=1.5)
    pushed = changed(inset_edits.move_inset(two.insets, 1, two.insets[0].frame.box, frame))
    assert pushed.insets[1].frame == two.insets[0].frame
    assert_sound(pushed)
    outside = changed(inset_edits.move_inset(two.insets, 0, (-500, -500, -499, -300), frame))
    assert outside.insets[0].frame.box == (*frame.box[:2], frame.box[0] + 40, frame.box[1] + 200)
    assert [inset.frame for inset in changed(inset_edits.remove_inset(two.insets, 0)).insets] == [two.insets[1].frame]


def test_too_many_insets_are_refused():
    with pytest.raises(InputError, match="no room for 40 insets"):
        pose(PLACES, Settings(inset=(Inset(TOWN),) * 40, bbox=(10, 50, 10.02, 50.012)))


def test_a_full_box_gives_way_to_an_inset_but_a_stated_view_does_not():
    places, bbox = make_places(scattered({"cafe": 3000})), (10.006, 50.003, 10.014, 50.008)
    asked = shapely.contains_xy(shapely.box(*bbox), places.lon, places.lat)
    inset = (Inset((10.009, 50.005, 10.01, 50.006)),)
    assert pose(places, Settings(bbox=bbox, inset=inset)).inside[asked].all()
    before = pose(places, Settings(bbox=bbox))
    after = pose(places, Settings(view=before.view, inset=inset))
    hidden = under_insets(after.points, after.inside, after.insets)
    assert after.view == before.view
    assert hidden.any()
    assert (hidden == before.inside & ~after.inside).all()
