from dataclasses import replace

import numpy as np
import pytest
import shapely

from labeling import label, open_project
from labeling.composing import compose, would_help
from labeling.model.extras import Inset
from labeling.model.page_sizes import parse_size
from labeling.model.places import Reading
from labeling.model.settings import Settings
from labeling.placement.problem import pose
from tests.builders import make_places


def cloud(name, count, lon, lat, width, height, seed=0):
    random = np.random.default_rng(seed)
    offsets = random.uniform(-0.5, 0.5, (count, 2)) * (width, height)
    return [
        (f"{name} {n}", "ab"[n % 2], lon + x, lat + y, random.uniform(1, 9))
        for n, (x, y) in enumerate(offsets.tolist())
    ]


TALL = make_places(cloud("Pass", 30, 10, 0, 0.3, 1))
CLUSTER = make_places(cloud("Farm", 14, 10, 0, 2, 2) + cloud("Inn", 20, 10.1, 0.1, 0.02, 0.02))
ISLANDS = make_places(cloud("Town", 30, -4, 40, 9, 6) + cloud("Isle", 6, -16, 28, 3, 1))
WORLD = make_places(cloud("Port", 40, 20, 8, 280, 90))


def page_of(places, stated=(), **options):
    return pose(places, compose(places, Settings(**options), stated=(*stated, *options)))


def test_the_page_turns_with_the_places_and_keeps_its_area():
    tall, wide = (compose(each, Settings()).size for each in (TALL, make_places(cloud("Cove", 20, 10, 0, 1, 0.25))))
    assert tall[1] > 1.3 * tall[0]
    assert wide[0] > 1.5 * wide[1]
    assert (np.prod(tall), np.prod(wide)) == pytest.approx((700_000, 700_000), rel=0.002)


def test_what_the_user_states_is_kept():
    assert label(TALL, compose=True, size="A4-landscape").problem.settings.size == parse_size("A4-landscape")
    assert page_of(WORLD, ["paper"]).settings.size == (1000, 700)
    assert page_of(TALL, ["paper"]).settings.size == (700, 1000)
    width, height = page_of(TALL, ["bounds"]).settings.size
    assert width < 1000
    assert height == 700
    assert page_of(WORLD, projection="mercator").view.projection == "mercator"
    assert page_of(CLUSTER, inset=()).insets == ()
    area = (9.5, -0.5, 10, 0)
    assert [inset.setting.bbox for inset in page_of(CLUSTER, inset=(Inset(area),)).insets] == [area]
    boxed = page_of(CLUSTER, bbox=area)
    assert boxed.view == pose(CLUSTER, Settings(bbox=area, size=boxed.settings.size)).view
    assert page_of(CLUSTER, scale=2e6).view.meters_per_pixel == pytest.approx(2e6 * 0.0254 / 96, rel=1e-6)


@pytest.mark.parametrize("options", [{}, {"placement": "map"}, {"placement": "key"}, {"frame": "circle"}])
def test_a_cluster_is_enlarged_and_no_place_is_lost(options):
    problem = page_of(CLUSTER, **options)
    assert problem.inside.all()
    (inset,) = set(problem.inset_of[14:].tolist())
    assert np.ptp(problem.points[14:], axis=0).min() > 0.5 * problem.insets[inset].frame.width > 50


def test_islands_are_brought_in():
    problem = page_of(ISLANDS)
    assert problem.inside.all()
    assert problem.inset_of.tolist() == [-1] * 30 + [0] * 6
    assert problem.view.meters_per_pixel < 0.6 * page_of(ISLANDS, inset=()).view.meters_per_pixel


def test_the_projection_follows_the_extent_and_a_world_is_cropped():
    assert page_of(TALL).settings.projection == "mercator"
    assert page_of(make_places(cloud("Fort", 20, -97, 45, 50, 35))).settings.projection == "local"
    world = page_of(WORLD)
    assert world.settings.projection == "equal-earth"
    assert np.ptp(world.points[:, 1]) > 0.7 * world.page.frame.height
    assert page_of(WORLD, basemap="OpenTopoMap").settings.projection == "mercator"


def test_a_composed_project_opens_as_it_was(tmp_path):
    places = make_places(cloud("Park", 24, -97, 38, 48, 22) + cloud("Tundra", 5, -150, 63, 12, 8))
    layout = label(places, compose=True)
    assert layout.problem.view.projection.startswith("local")
    assert layout.problem.insets
    layout.save(tmp_path / "parks.blproj")
    assert open_project(tmp_path / "parks.blproj", places=places).labels == layout.labels


def test_no_place_of_a_large_file_is_hidden():
    places = make_places(cloud("Farm", 1200, 10, 0, 2, 2) + cloud("Inn", 6000, 10.1, 0.1, 0.04, 0.04))
    problem = page_of(places)
    assert problem.insets
    assert problem.inside.all()


@pytest.mark.parametrize(
    "positions",
    [
        [],
        [(10, 50)],
        [(10, 50)] * 6,
        [(10, 50), (10, 51)],
        [(179.9, 0), (-179.9, 0), (180, 0.1)],
        [(0, 90), (90, 88), (-90, 87)],
    ],
)
@pytest.mark.parametrize("crs", ["EPSG:4326", "plain"])
def test_degenerate_files_are_shown_whole(positions, crs):
    places = make_places([(f"p{n}", "a", x, y) for n, (x, y) in enumerate(positions)])
    assert page_of(replace(places, reading=Reading(crs=crs))).inside.all()


def test_a_route_stays_on_a_composed_page():
    route = shapely.LineString([(10, 0), (11.5, 0.2)])
    problem = page_of(replace(TALL, routes=(route,)))
    assert problem.page.frame.contains(problem.view.locate(*route.xy, problem.page.frame.middle)).all()


def test_composing_is_suggested_only_where_it_helps():
    assert "width" in would_help(label(TALL, labels=5))
    assert "inset" in would_help(label(CLUSTER, labels=20))
    assert "poles" in would_help(label(WORLD, labels=5))
    assert not would_help(label(TALL, labels=5, compose=True))
    assert not would_help(label(make_places(cloud("Mill", 25, 10, 0, 1.4, 1)), labels=5))
