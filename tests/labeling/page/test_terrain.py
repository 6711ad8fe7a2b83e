"""What labels know of the ground under them, checked against geography that any atlas shows."""

import pytest
import shapely

import labeling
from labeling.basemaps.source import WATER
from labeling.drawing.scene import leaves
from labeling.drawing.whole_page import scene_of
from labeling.page.terrain import find_terrain
from tests.builders import make_places
from tests.labeling.basemaps.looking import layer

WEST_COAST = [("Surf Camp", "a", -8.68, 41.15), ("Big Wave", "a", -9.07, 39.6), ("Last Beach", "a", -8.8, 37.6)]


def draw(rows, bbox, **options):
    return labeling.label(make_places(rows), placement="auto", bbox=bbox, size=(600, 600), focus="none", **options)


def test_names_of_coastal_places_stand_in_the_sea_with_a_halo_of_its_color():
    layout = draw(WEST_COAST, (-12, 36.5, -6, 42))
    assert [label.box[2] < label.point[0] for label in layout.labels] == [True] * 3
    (names,) = (layer for layer in scene_of(layout).page_layers if layer.name == "labels")
    assert {text.halo for group in names.items for text in group.items} == {WATER}


@pytest.mark.parametrize("projection", ["mercator", "local"])
def test_land_and_sea_are_told_apart_on_both_sides_of_longitude_180(projection):
    spots = {"Anadyr hills": (175, 66), "Chukotka": (-176, 66.5), "Bering Sea": (179, 61), "Gulf": (-178, 64)}
    problem = draw([(name, "a", *at) for name, at in spots.items()], (170, 60, -170, 68), projection=projection).problem
    terrain = find_terrain(problem.places, problem.settings, problem.view, problem.page.frame)
    found = [terrain.find_main_ground((x - 4, y - 4, x + 4, y + 4)) for x, y in problem.points]
    assert found == ["land", "land", "sea", "sea"]


@pytest.mark.parametrize("spot", [(-0.1, 47.29), (0.45, 47.335), (1.2, 47.48), (1.62, 47.76)])
def test_a_name_on_the_bank_leaves_the_river_whole(spot):
    layout = draw([("Guinguette", "a", *spot)], (-0.6, 46.7, 2.2, 48.3), ground_names=False)
    (river,) = leaves(*(group for group in layer(layout, "basemap").items if group.name == "river"))
    assert not shapely.intersects_xy(shapely.box(*layout.labels[0].box).buffer(-3), river.points).any()
