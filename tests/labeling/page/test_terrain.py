"""What labels know of the ground under them, checked against geography that any atlas shows."""

import pytest

import labeling
from labeling.basemaps.source import WATER
from labeling.drawing.whole_page import scene_of
from labeling.page.terrain import find_terrain
from tests.builders import make_places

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
