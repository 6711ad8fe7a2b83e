from dataclasses import replace

import numpy as np
import pytest
import shapely
from PIL import ImageColor

import labeling
from labeling.basemaps.advice import is_mercator_world, list_ground_hints
from labeling.basemaps.offline import Atlas
from labeling.basemaps.window import Window
from labeling.choosing.arrange import arrange
from labeling.drawing.ground import shapes as ground_shapes
from labeling.drawing.ground.background import background
from labeling.drawing.ground.style import pens
from labeling.drawing.palette import looks
from labeling.drawing.scene import leaves
from labeling.model.settings import Settings
from labeling.model.view import MIN_ZOOM, View, project
from labeling.page.fitting import bbox_view
from labeling.page.frame import Rectangle
from labeling.placement.problem import pose
from labeling.reading import atlas
from labeling.reading.atlas import data_folder
from tests.builders import make_places
from tests.labeling.basemaps.looking import Look, around, drawn, layer, map_of, names

# A view, and positions in it that are land and water.
VIEWS = {
    "world": ((-179, -60, 179, 75), [(10, 23), (-100, 45), (134, -25)], [(-30, 20), (75, -20), (51, 42)]),
    "britain": (around(-3, 54.5, 1300), [(-1, 52.3), (-4.52, 54.22), (-8, 53)], [(-5, 53.6), (2, 56), (-6.41, 54.61)]),
    "aegean": (around(25.3, 37.1, 90), [(25.48, 37.05), (25.19, 37.05)], [(25.32, 37.06), (25.3, 37.3)]),
    "hong kong": (around(114.17, 22.29, 30), [(114.21, 22.245), (114.17, 22.35)], [(114.175, 22.288), (114.1, 22.25)]),
    "new york": (around(-74, 40.72, 30), [(-73.965, 40.782), (-73.95, 40.66)], [(-74.02, 40.73), (-74.05, 40.66)]),
    "kowloon": (around(114.17, 22.29, 8), [(114.172, 22.3), (114.16, 22.28)], [(114.175, 22.288)]),
    "lake geneva": (around(6.5, 46.4, 90), [(6.6, 46.25)], [(6.55, 46.45)]),
    "lagoon of venice": (around(12.3, 45.4, 40), [(12.15, 45.48)], [(12.27, 45.37)]),
    "sydney": (around(151.2, -33.87, 30), [(151.2, -33.89)], [(151.25, -33.852)]),
    "fiji": ((176.5, -19.5, -178, -15.5), [(178, -17.8), (-179.96, -16.83)], [(179.8, -18), (-179.5, -17.5)]),
}


@pytest.mark.parametrize(
    ("view", "projection"),
    [
        *((view, "mercator") for view in VIEWS),
        *(("world", "equal-earth"), ("britain", "EPSG:27700"), ("fiji", "local"), ("fiji", "equal-earth")),
    ],
)
def test_land_and_water_lie_where_they_do(view, projection):
    bbox, land, water = VIEWS[view]
    places = make_places([("Here", "place", bbox[0] + 1e-3, bbox[1] + 1e-3)])
    look = Look(labeling.label(places, bbox=bbox, projection=projection, ground_names=False))
    assert [look.kind(*at) == "water" for at in land + water] == [False] * len(land) + [True] * len(water)
    assert look.warnings == []


def test_the_index_accounts_for_every_byte_of_every_layer():
    index = np.load(data_folder("ground") / "index.npy")
    sizes = {file.stem: file.stat().st_size for file in data_folder("ground").glob("*.bin")}
    assert {name: index["size"][index["layer"] == name.encode()].sum() for name in sizes} == sizes


def test_detail_follows_the_scale():
    world, country, region = (drawn(map_of(around(7.5, 49.5, km))) for km in (9000, 900, 120))
    assert world == {"land", "water", "river", "border"}
    assert (country - world, region - country) == ({"province", "stream"}, {"road"})


@pytest.mark.parametrize("projection", ["mercator", "equal-earth", "local", "EPSG:27700", "EPSG:3031"])
def test_far_out_the_map_is_not_blank(projection):
    places = make_places([("Here", "place", -2, -75 if projection == "EPSG:3031" else 53)])
    view = labeling.label(places, projection=projection).problem.view
    far = arrange(pose(places, Settings(projection=projection, view=replace(view, zoom=MIN_ZOOM))))
    assert "land" in drawn(far)


@pytest.mark.parametrize(
    ("name", "too_close", "true_enough"),
    [
        ("road", (126.98, 37.54, 18), (126.98, 37.54, 80)),  # Seoul
        ("road", (10.9, 33.76, 36), (10.9, 33.76, 150)),  # Djerba's causeway
        ("water", (32.6, 0.3, 16), (32.63, 0.25, 90)),  # Lake Victoria's Murchison Bay
        ("water", (13.19, 52.45, 12), (-87.62, 41.88, 12)),  # The Wannsee, and Lake Michigan
        ("river", (-7.05, 53.35, 16), (-6.9, 53.5, 90)),  # The source of the Boyne
        ("border", (12.46, 41.9, 12), (7.59, 47.57, 12)),  # The Vatican, and Basel
    ],
)
def test_what_would_look_like_an_error_is_left_out(name, too_close, true_enough):
    def count(lon, lat, km):
        frame = Rectangle((0, 0, 700, 500))
        window = Window(bbox_view(around(lon, lat, km), frame), frame.box, frame.box)
        shapes = Atlas(names=False).read(window).layers.get(name, [])
        return shapely.intersects(shapes, shapely.box(*window.span)).sum()

    assert count(*too_close) == 0 < count(*true_enough)


def test_a_river_is_named_close_in_and_never_without_its_line():
    view = around(2.38, 48.85, 14)
    assert "Seine" in names(map_of(view))
    assert "Seine" not in names(labeling.label(make_places([("Inn", "a", 2.411, 48.8165)]), bbox=view))


def test_a_rough_river_does_not_run_through_the_places():
    view = around(-8.61, 41.147, 14)
    (line,) = leaves(*(group for group in layer(map_of(view), "basemap").items if group.name == "river"))
    problem = map_of(view).problem
    seen = line.points[problem.page.frame.contains(line.points)]
    ((lon, lat),) = problem.view.to_degrees(seen[len(seen) // 2 :][:1], problem.page.frame.middle)
    assert "river" not in drawn(labeling.label(make_places([("Inn", "a", lon, lat)]), bbox=view))
    assert "river" in drawn(labeling.label(make_places([("Inn", "a", lon, lat)]), bbox=around(lon, lat, 100)))


def test_a_rough_shore_gives_way_to_a_place_on_it_but_not_to_boats():
    quay, boat, town = (13.19, 52.459), (13.186, 52.4545), [(13.22, 52.44 + n / 200) for n in range(3)]

    def kinds(points):
        places = make_places([(f"Place {n}", "a", *point) for n, point in enumerate(points)])
        look = Look(labeling.label(places, bbox=around(13.2, 52.45, 26), labels=0, dots=False, ground_names=False))
        return [look.kind(*point) for point in (quay, boat)]

    assert (kinds([quay, boat, *town]), kinds([quay, boat])) == (["land", "water"], ["water", "water"])


def test_ground_that_is_kept_from_an_earlier_view_is_the_same_as_new(helsinki):
    def paths(view):
        problem = pose(replace(helsinki), Settings(view=view))
        return np.concatenate([shape.points for shape in leaves(background(problem, problem.page.frame.box).layer)])

    first = pose(helsinki, Settings()).view
    second = replace(first, lon=first.lon + 0.003)
    paths(first)
    after_a_pan = paths(second)
    ground_shapes._kept.cache_clear()
    np.testing.assert_array_equal(after_a_pan, paths(second))


def test_the_ground_is_paler_than_any_label(helsinki):
    def grey(color):
        return ImageColor.getcolor(color, "L")

    palest = max(grey(look.color) for look in looks(labeling.label(helsinki).problem).values())
    ground = {pen.color for meters in (1, 100) for pen in pens(meters, street_map=False).values()}
    assert min(map(grey, ground)) > palest


def test_streets_are_advised_for_an_inset_and_where_the_file_s_own_end(helsinki):
    (hint,) = list_ground_hints(map_of(around(10, 50, 300), inset=[around(10, 50, 5)]).problem)
    assert "no streets for an inset" in hint
    west, _, _, north = helsinki.basemap.extent.bounds
    (hint,) = list_ground_hints(
        labeling.label(helsinki, bbox=(west - 0.004, north - 0.008, west + 0.012, north - 0.001)).problem
    )
    assert "own streets end inside the frame, which is bare in the west." in hint


def test_a_ring_that_grazes_the_window_is_clipped():
    rows = [
        ("A", "a", 155.0533711457071, -16.789816372815608),
        ("B", "b", -31.9181209, 50.9051101),
        ("C", "c", -32.1201639, 50.283353),
    ]
    assert "land" in drawn(labeling.label(make_places(rows), projection="local", compose=True))


def test_advice(helsinki):
    assert len(list_ground_hints(map_of(around(10, 50, 20)).problem)) == 1
    for lon, lat in ((10, 50), (7, 51.4)):  # At this scale, it depends on how many roads the offline ground has.
        layout = map_of(around(lon, lat, 60))
        assert len(list_ground_hints(layout.problem)) == (lon == 10)
    for layout in (map_of(around(10, 50, 150)), map_of(basemap="none"), labeling.label(helsinki)):
        assert list_ground_hints(layout.problem) == ()
    world = VIEWS["world"][0]
    layouts = map_of(world), map_of(world, projection="equal-earth"), map_of(VIEWS["britain"][0])
    assert [is_mercator_world(layout.problem) for layout in layouts] == [True, False, False]


def test_a_small_world_ends_at_its_rim_and_becomes_the_whole_globe_in_equal_earth():
    places, far = make_places([("Here", "place", 11, 44)]), View(11, 44, 0)
    look = Look(arrange(pose(places, Settings(view=far, ground_names=False))))
    assert [look.kind(60, -80), look.kind(60, -88), look.kind(-30, 30)] == ["land", "white", "water"]
    problem = pose(places, Settings(view=far, projection="equal-earth"))
    ends = problem.view.to_page(*project([-179.9, 179.9], [0, 0], "equal-earth"), problem.page.frame.middle)
    assert ends[:, 0] == pytest.approx(problem.page.frame.box[::2], abs=8)


def test_rivers_run_on_to_the_sea_and_the_main_one_is_the_widest():
    washington, touraine = map_of(around(-77.05, 38.8, 60)), map_of(around(-0.9, 47.5, 250))
    rivers = Atlas().read(Window(washington.problem.view, *[washington.problem.page.frame.box] * 2)).layers["river"]
    assert shapely.dwithin(rivers, shapely.Point(-77.03, 38.79), 0.02).any(), "The Potomac passes Alexandria."
    widths = {group.name: group.items[0].stroke_width for group in layer(touraine, "basemap").items}
    assert widths["river"] >= 2 * max(widths["stream"], widths["road"])


@pytest.mark.parametrize("level", [1, 2])
def test_the_borders_of_states_are_complete(level):
    lines = shapely.union_all(atlas.shapes("province", level, [(-125, 25, -66, 50)]))
    crossings = [(-120, 40.5), (-104.05, 43.8), (-103, 34), (-80.52, 41)]  # as of California and Nevada
    assert shapely.distance(lines, shapely.points(crossings)).max() < 0.1
