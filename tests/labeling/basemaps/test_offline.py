import csv
import itertools
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
import shapely
from PIL import ImageColor

import labeling
from labeling.basemaps.advice import ground_hints, is_mercator_world
from labeling.basemaps.offline import Atlas
from labeling.basemaps.window import Window
from labeling.choosing.arrange import arrange
from labeling.drawing.ground_style import pens
from labeling.drawing.name_choice import names_on_page
from labeling.drawing.palette import looks
from labeling.drawing.scene import Markers, Text, leaves
from labeling.model.settings import Settings
from labeling.model.view import MIN_ZOOM, View, project
from labeling.placement.problem import pose
from labeling.reading import atlas
from labeling.text.font import width
from tests.builders import make_places
from tests.labeling.basemaps.looking import Look, around, credit, drawn, layer, map_of, names

# A view, and positions in it that are land and water.
VIEWS = {
    "world": ((-179, -60, 179, 75), [(10, 23), (-100, 45), (134, -25)], [(-30, 20), (75, -20), (51, 42)]),
    "britain": (around(-3, 54.5, 1300), [(-1, 52.3), (-4.52, 54.22), (-8, 53)], [(-5, 53.6), (2, 56), (-6.41, 54.61)]),
    "aegean": (around(25.3, 37.1, 90), [(25.48, 37.05), (25.19, 37.05)], [(25.32, 37.06), (25.3, 37.3)]),
    "hong kong": (around(114.17, 22.29, 30), [(114.21, 22.245), (114.17, 22.35)], [(114.175, 22.288), (114.1, 22.25)]),
    "new york": (around(-74, 40.72, 30), [(-73.965, 40.782), (-73.95, 40.66)], [(-74.02, 40.73), (-74.05, 40.66)]),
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


def test_detail_follows_the_scale():
    world, country, region = (drawn(map_of(around(7.5, 49.5, km))) for km in (9000, 900, 120))
    assert world == {"land", "water", "river", "border"}
    assert (country - world, region - country) == ({"province"}, {"road"})


@pytest.mark.parametrize("projection", ["mercator", "equal-earth", "local", "EPSG:27700", "EPSG:3031"])
def test_far_out_the_map_is_not_blank(projection):
    places = make_places([("Here", "place", -2, -75 if projection == "EPSG:3031" else 53)])
    view = labeling.label(places, projection=projection).problem.view
    far = arrange(pose(places, Settings(projection=projection, view=replace(view, zoom=MIN_ZOOM))))
    assert "land" in drawn(far)


def test_names_suit_the_scale():
    assert {"London", "Dublin", "North Sea", "IRELAND"} <= names(map_of(VIEWS["britain"][0]))
    assert {"Lausanne", "Lake Geneva"} <= names(map_of(VIEWS["lake geneva"][0]))


def test_names_can_be_switched_off_and_take_their_credit_along():
    on, off = (map_of(VIEWS["britain"][0], ground_names=wanted) for wanted in (True, False))
    assert (names(off), "GeoNames" in credit(on), "GeoNames" in credit(off)) == (set(), True, False)


def test_every_named_water_is_water():
    with (Path(__file__).parents[3] / "data/atlas/seas.csv").open(encoding="utf-8") as file:
        rows = [(row["name"], float(row["lon"]), float(row["lat"])) for row in csv.DictReader(file)]

    def within(name, lon, lat):
        return shapely.intersects_xy(atlas.shapes(name, 2, [(lon, lat) * 2]), lon, lat).any()

    assert [name for name, *at in rows if within("land", *at) and not within("water", *at)] == []


@pytest.mark.parametrize("placement", ["margin", "map", "key"])
@pytest.mark.parametrize("source", ["helsinki", "strewn"])
def test_names_touch_no_label_leader_marker_or_other_name(helsinki, source, placement):
    random = np.random.default_rng(3)
    rows = [(f"Place {n}", "ab"[n % 2], random.uniform(5, 12), random.uniform(46, 51)) for n in range(150)]
    layout = labeling.label(helsinki if source == "helsinki" else make_places(rows), placement=placement, labels=24)
    boxes = []
    for text in (item for item in leaves(layer(layout, "ground names")) if isinstance(item, Text)):
        half = width(text.text, text.font) * text.size / 2
        box = shapely.box(text.x - half, text.y - 0.8 * text.size, text.x + half, text.y + 0.2 * text.size)
        boxes.append(shapely.affinity.rotate(box, text.angle, origin=(text.x, text.y)))
    others = [shapely.box(*box) for label in layout.labels for box in (label.box, label.badge) if box]
    others += [shapely.LineString(label.path) for label in layout.labels if label.path]
    others += [shapely.Point(label.point).buffer(5) for label in layout.labels]
    dots = [item for item in leaves(layer(layout, "places")) if isinstance(item, Markers)]
    others += [shapely.multipoints(item.points).buffer(item.size / 2) for item in dots]
    assert 3 <= len(boxes) <= 16 * max(shapely.box(*layout.problem.page.frame.box).area / 400_000, 1) + 1
    assert not shapely.intersects(np.array(boxes)[:, None], others).any()
    assert not any(one.intersects(other) for one, other in itertools.combinations(boxes, 2))
    assert shapely.box(*layout.problem.page.frame.box).contains(shapely.union_all(boxes))


def test_a_suburb_does_not_stand_in_for_a_city_just_outside_the_frame():
    def towns(east):
        frame, view = (0, 0, 600, 400), View(0, 40.416, 6)
        window = Window(replace(view, lon=east - 300 * 360 / view.scale), frame, frame)
        return {name.text for name in names_on_page([Atlas().read(window)], window)}

    assert {"Madrid", "Salamanca"} <= towns(east=-3.6)
    assert towns(east=-3.72) & {"Madrid", "Latina", "Móstoles", "Salamanca"} == {"Salamanca"}


def test_the_ground_is_paler_than_any_label(helsinki):
    def grey(color):
        return ImageColor.getcolor(color, "L")

    palest = max(grey(look.color) for look in looks(labeling.label(helsinki).problem).values())
    ground = {pen.color for meters in (1, 100) for pen in pens(meters, street_map=False).values()}
    assert min(map(grey, ground)) > palest


def test_advice(helsinki):
    assert len(ground_hints(map_of(around(10, 50, 20)).problem)) == 1
    for layout in (map_of(around(10, 50, 60)), map_of(basemap="none"), labeling.label(helsinki)):
        assert ground_hints(layout.problem) == ()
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
