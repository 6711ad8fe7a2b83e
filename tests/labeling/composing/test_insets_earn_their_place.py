"""Which insets a composed page gets, where they stand, and what they say."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
import shapely

from labeling import label, open_project
from labeling.composing.trial import list_badge_positions, list_name_positions, try_labels
from labeling.drawing.scene import Markers, Shape, Text, leaves, pieces
from labeling.drawing.whole_page import scene_of
from labeling.model.settings import Settings
from labeling.page.frame import Circle, Rectangle
from labeling.page.whereabouts import list_area_names
from labeling.placement.problem import pose
from tests.builders import make_places
from tests.labeling.composing.test_composing import cloud, page_of
from tests.labeling.drawing.test_drawing import layer, text_box
from tests.labeling.drawing.test_orientation import texts

LYON, NICE, BREST = (4.85, 45.75), (7.265, 43.7), (-4.486, 48.39)
FILES = {
    "towns": cloud("Bouchon", 14, *LYON, 0.03, 0.02) + cloud("Plage", 10, *NICE, 0.02, 0.015),
    "three towns": (
        cloud("Bouchon", 12, *LYON, 0.03, 0.02)
        + cloud("Plage", 8, *NICE, 0.02, 0.015)
        + cloud("Quai", 7, *BREST, 0.02, 0.01)
    ),
    # France is full of places, so an inset on the map would cover some of it.
    "capital": cloud("Abbey", 40, 2.6, 46.8, 5.4, 5, seed=3) + cloud("Museum", 22, 2.349, 48.853, 0.05, 0.03),
}


@cache
def layout_of(name, placement="map"):
    return label(make_places(FILES[name]), compose=True, placement=placement, labels=len(FILES[name]), time_limit=2)


def boxes_of(problem):
    return [shapely.box(*inset.frame.box) for inset in problem.insets]


def main_map_of(problem):
    return shapely.box(*problem.page.frame.box).difference(shapely.union_all(boxes_of(problem)))


def test_a_trial_prices_leaders_and_lost_labels():
    def costs(points, positions, frame=Rectangle((0, 0, 400, 400)), obstacles=(), marker=0.6):  # noqa: B008
        return try_labels(np.array(points, float), [positions] * len(points), frame, obstacles, 10, marker=marker)

    name, badge = list_name_positions(((6, 1.25),)), list_badge_positions(9)
    assert costs([(100, 100), (300, 300), (395, 5)], name).tolist() == [0, 0, 0]
    assert costs([(100, 100)], name, obstacles=[(0, 0, 400, 400)]).tolist() == [1]
    assert costs([(-900, 200)], name, obstacles=[(0, 0, 200, 400)]).tolist() == [1]
    assert 0 < costs([(100, 100)], name, obstacles=[(85, 85, 115, 115)])[0] < 1
    assert costs([(20, 20), (200, 200)], name, Circle((0, 0, 400, 400)))[0] > 0
    assert (costs([(200, 200)] * 3, badge, marker=0) > 0).sum() == 2
    assert costs([(200, 200)] * 9, badge, marker=0).min() > 0.3  # In a knot, even a badge on its place is hard to read.
    assert (costs([(200, 200)] * 60, name) == 1).sum() > 30


@pytest.mark.parametrize("placement", ["map", "key"])
def test_a_cluster_whose_labels_fit_gets_no_inset(placement):
    loose = make_places(cloud("Farm", 14, 10, 47, 3, 2) + cloud("Inn", 6, 10.1, 47.1, 0.4, 0.3))
    problem = page_of(loose, placement=placement)
    assert not problem.insets
    frame = shapely.box(*problem.page.frame.box)
    assert 20 < shapely.distance(frame.exterior, shapely.multipoints(problem.points)) < 60


def test_an_inset_holds_one_knot_and_not_the_gap_to_the_next():
    knots = cloud("Plant", 16, 10.3, 0.3, 0.01, 0.01) + cloud("Depot", 12, 10.5, 0.45, 0.01, 0.01)
    problem = page_of(make_places(knots + cloud("Farm", 14, 10, 0, 2, 2)), placement="map")
    assert problem.inset_of[0] >= 0
    assert problem.inset_of[0] not in problem.inset_of[16:28]


def test_an_inset_is_sized_to_its_content():
    def share(count):
        places = make_places(cloud("Farm", 14, 10, 0, 2, 2) + cloud("Inn", count, 10.1, 0.1, 0.004, 0.004))
        problem = page_of(places, placement="map")
        return boxes_of(problem)[0].area / problem.page.frame.area

    assert 1.7 * share(9) < share(34) < 0.4


@pytest.mark.parametrize("placement", ["map", "key"])
def test_an_inset_stands_beside_land_that_the_reader_expects(placement):
    problem = layout_of("capital", placement).problem
    assert problem.inside.all()
    assert problem.inset_of[40:].tolist() == [0] * 22
    between = shapely.multipoints(problem.points[problem.inset_of < 0]).convex_hull
    assert not boxes_of(problem)[0].intersects(between)


@pytest.mark.parametrize(("east", "north"), [(-1, -1), (1, 1), (1, 0), (0, -1)])
def test_a_far_off_place_is_kept_on_the_side_where_it_lies(east, north):
    places = make_places([*cloud("Mill", 25, 20, 48, 0.3, 0.2), ("Outpost", "a", 20 + 3 * east, 48 + 2 * north, 1)])
    problem = page_of(places, placement="map")
    assert problem.inside.all()
    assert problem.inset_of.tolist() == [-1] * 25 + [0]
    frame = problem.page.frame
    x, y = np.subtract(problem.insets[0].frame.middle, frame.middle) / (frame.width, frame.height)
    assert abs(np.angle(complex(x, -y) / complex(east, north), deg=True)) < 50


def test_a_lone_place_far_out_at_sea_gets_no_inset():
    problem = page_of(make_places([*cloud("Mill", 25, 20, 48, 0.3, 0.2), ("Slip", "a", 0, 0, 1)]), placement="map")
    assert not problem.insets
    assert problem.inside.tolist() == [True] * 25 + [False]


@pytest.mark.parametrize(("name", "towns"), [("towns", ["Lyon", "Nice"]), ("three towns", ["Brest", "Lyon", "Nice"])])
def test_distant_towns_get_a_titled_panel_each(name, towns):
    layout = layout_of(name)
    problem, main = layout.problem, main_map_of(layout.problem)
    assert len(layout.labels) == len(FILES[name])
    assert len(problem.insets) == len(towns) - 1
    assert sorted(text for text in texts(scene_of(layout), "inset frames") if text.isalpha()) == towns
    assert problem.insets[0].frame.middle[0] > main.centroid.x or problem.insets[0].frame.middle[1] > main.centroid.y
    assert shapely.multipoints(problem.points[problem.inset_of < 0]).envelope.area > 0.25 * main.area


def test_a_panel_stays_beside_the_map_under_a_title_and_in_a_project(tmp_path):
    layout = layout_of("three towns")
    problem = pose(layout.problem.places, replace(layout.problem.settings, title="Eating out", subtitle="In France"))
    assert problem.page.frame.height < layout.problem.page.frame.height - 30
    main = main_map_of(problem).buffer(-5, join_style="mitre")
    assert main.area == pytest.approx(main.envelope.area)
    layout.save(tmp_path / "towns.blproj")
    again = open_project(tmp_path / "towns.blproj", places=layout.problem.places)
    assert (again.labels, boxes_of(again.problem)) == (layout.labels, boxes_of(layout.problem))


@pytest.mark.parametrize("placement", ["map", "key"])
def test_an_enlargement_names_its_area_and_keeps_labels_and_dots_apart(placement):
    layout = layout_of("capital", placement)
    problem, scene = layout.problem, scene_of(layout)
    assert texts(scene, "inset frames")[:3] == ["A", "A", "Paris"]
    labels = [shapely.box(*(each.badge or each.box)) for each in layout.labels]
    assert shapely.distance(boxes_of(problem)[0].exterior, labels).min() > 4
    dots = [item for group in scene.map_layers for item in leaves(group) if isinstance(item, Markers)]
    assert not {key for item in dots for key in item.ids} & set(problem.places.ids[40:])


def test_an_enlarged_area_keeps_a_dot_for_its_places_and_its_letter_has_no_plate():
    layout = layout_of("capital")
    items = layer(scene_of(layout), "inset frames")
    dots = np.vstack([item.points for item in items if isinstance(item, Markers)])
    assert shapely.Polygon(layout.problem.insets[0].area).buffer(0.1).contains(shapely.multipoints(dots))
    letter = text_box(next(item for item in items if isinstance(item, Text))).centroid
    plates = [item for item in items if isinstance(item, Shape) and item.fill and np.isfinite(item.points).all()]
    assert plates
    assert not any(shapely.Polygon(each.points).contains(letter) for each in plates)


def test_a_country_with_one_large_cluster_is_shown_whole_with_that_enlarged():
    towns = [("Chiang Mai", 99, 18.8), ("Nan", 100.8, 18.8), ("Tak", 99.1, 16.9), ("Loei", 101.7, 17.5)]
    rows = cloud("Firm", 12, 100.55, 13.76, 0.08, 0.08) + [(name, "a", lon, lat, 1) for name, lon, lat in towns]
    problem = page_of(make_places(rows), placement="map", auto=True)
    assert (problem.inset_of.tolist(), problem.pointers) == ([0] * 12 + [-1] * 4, ())
    assert main_map_of(problem).contains(
        shapely.multipoints(problem.view.locate([101.1, 105.6], [5.7, 15.6], problem.page.frame.middle))
    )


def test_an_insets_leaders_reach_the_margin_off_the_main_map_and_its_caption_is_clear():
    layout = label("sample:greece", compose=True)
    main = main_map_of(layout.problem).buffer(-8)
    leaders = [shapely.LineString(each.path) for each in layout.labels if each.inset is not None]
    assert len(leaders) > 12
    assert not main.intersects(leaders).any()
    scene = scene_of(layout)
    frame = shapely.MultiLineString(list(pieces(layer(scene, "frame")[0].points)))
    assert not frame.intersects(
        [text_box(item) for item in layer(scene, "inset frames") if isinstance(item, Text)]
    ).any()


@pytest.mark.parametrize(
    ("area", "caption"),
    [
        ((-9, 37, 24, 59), "Europe"),
        ((-18.3, 27.5, -13.3, 29.5), "Canary Islands"),
        ((-24.6, 63.2, -13.3, 66.6), "Iceland"),
        ((-4.5, 55.62, -4, 56.1), "Around Glasgow"),
        ((44.75, -13.15, 45.45, -12.5), "Mayotte"),
        ((-62, -31, -53, -17), "South America"),
        ((-40, -45, -39, -44), "15,000 km"),
    ],
)
def test_a_caption_names_the_area_and_not_a_place(area, caption):
    spots = shapely.box(*area).buffer(-0.2).exterior.coords[:4]
    rows = cloud("Yurt", 8, 70, 48, 2, 1) + [(f"Hut {n}", "a", *spot, 9) for n, spot in enumerate(spots)]
    layout = label(make_places(rows), inset=[area], labels=0, basemap="none", placement="map")
    assert texts(scene_of(layout), "inset frames")[0] == caption


@pytest.mark.parametrize(
    ("spot", "language", "caption"),
    [
        ((145.06, -37.75), "", "Around Heidelberg"),
        ((46.72, 24.78), "", "Riyadh (north)"),
        ((-118.25, 34.05), "", "Central Los Angeles"),
        ((20.5, -23.5), "de", "Norden"),  # No town is near, so the caption says where on the page it lies.
    ],
)
def test_an_enlargement_is_named_as_a_part_of_the_town_or_page_around_it(spot, language, caption):
    (lon, lat), spread = spot, 0.01
    rows = [(f"Hut {n}", "a", lon + spread * (n % 3 - 1), lat + spread * (n // 3 - 1), 1) for n in range(9)]
    rows += [(f"Inn {n}", "a", lon - 0.08, lat - 0.02 * n, 1) for n in range(5)]
    area = (lon - 1.2 * spread, lat - 1.2 * spread, lon + 1.2 * spread, lat + 1.2 * spread)
    layout = label(make_places(rows), inset=[area], labels=0, basemap="none", placement="map", language=language)
    assert (layout.problem.inset_of == 0).sum() == 9
    assert caption in texts(scene_of(layout), "inset frames")


def test_a_knot_within_an_inset_gets_one_of_its_own_which_is_outlined_there(tmp_path):
    rows = cloud("Abbey", 12, 2.6, 46.8, 5.4, 5, seed=3) + cloud("Park", 16, *LYON, 0.2, 0.14)
    rows += cloud("Bouchon", 18, *LYON, 0.008, 0.006)
    layout = label(make_places(rows), compose=True, placement="map")
    problem = layout.problem
    center, city = sorted(problem.insets, key=lambda inset: inset.view.meters_per_pixel)
    assert len(layout.labels) == len(rows)
    outline = shapely.Polygon(center.area)
    assert shapely.box(*city.frame.box).contains(outline)
    lon, lat = np.transpose([row[2:4] for row in rows[-18:]])
    assert shapely.contains_xy(outline, city.view.locate(lon, lat, city.frame.middle)).all()
    assert not any(outline.intersects(shapely.box(*each.box)) for each in layout.labels)
    lines = [shapely.multipoints(piece) for each in layer(scene_of(layout), "inset frames") if isinstance(each, Shape)
             for piece in pieces(each.points)]  # fmt: skip
    assert any(outline.boundary.buffer(3).contains(each) for each in lines)
    layout.save(tmp_path / "nested.blproj")
    assert open_project(tmp_path / "nested.blproj", places=problem.places).labels == layout.labels


def test_the_locator_keeps_off_the_areas_of_a_file():
    corner = shapely.box(9.99, 49.96, 10.1, 50.04)
    places = make_places([("Common", "a", 10.045, 50), ("Gate", "a", 10.04, 50.001)])
    assert label(places, placement="auto").problem.settings.overview
    problem = label(replace(places, areas={"Common": corner}), placement="auto").problem
    drawn = shapely.transform(corner, lambda points: problem.view.locate(*points.T, problem.page.frame.middle))
    assert not any(drawn.intersects(box) for box in boxes_of(problem))


def test_a_far_off_inset_is_named_by_what_tells_it_from_the_main_map():
    def name(home, far, across):
        places = make_places(cloud("Stop", 12, *home, 1, 1) + [(f"Far {n}", "a", *at) for n, at in enumerate(far)])
        return next(list_area_names(places, Settings(auto=True), *np.transpose(far), across, is_far=True))

    assert name((-100, 40), [(-147.17, 61.94), (-131.64, 55.34), (-149.63, 60.19)], 1.5e6) == "Alaska"
    assert name((99, 18.8), [(100.47, 7), (99.9, 6.9), (99.6, 7.55)], 2.5e5) == "Thailand (south)"


def test_the_middle_of_a_city_is_not_said_to_lie_near_it():
    places = make_places(cloud("Bouchon", 9, 4.832, 45.764, 0.008, 0.008))
    names = list(list_area_names(places, Settings(auto=True), places.lon, places.lat, 2500, is_far=False))
    assert "Central Lyon" in names
    assert "Near Lyon" not in names
