"""Places beyond the frame that an automatic page shows at its edge."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
import shapely
from pyproj import Geod

from labeling import label, open_project
from labeling.choosing.arrange import arrange
from labeling.drawing.scene import Markers, Text
from labeling.drawing.whole_page import scene_of
from labeling.model.extras import Inset
from labeling.placement.problem import pose
from tests.builders import make_places
from tests.labeling.composing.test_composing import cloud
from tests.labeling.drawing.test_drawing import layer, text_box

OUTLIERS = [("Airport", "a", 19.5, 48.3, 1), ("Summit", "b", 20.05, 47, 1), ("Lake", "a", 23, 48.1, 1)]
PLACES = make_places(cloud("Mill", 25, 20, 48, 0.06, 0.04) + OUTLIERS)


@cache
def automatic():
    return label(PLACES, placement="auto", overview=False)


def changed(**settings):
    return pose(PLACES, replace(automatic().problem.settings, **settings))


@pytest.mark.parametrize("settings", [{}, {"placement": "key"}, {"placement": "margin"}])
def test_outliers_stand_at_the_edge_with_a_true_direction_and_distance(settings):
    size = {"size": (1300, 900)} if settings else {}
    layout = arrange(changed(**settings, **size))
    problem, frame = layout.problem, layout.problem.page.frame
    assert not problem.insets
    assert {"Airport", "Summit", "Lake"} <= {each.name for each in layout.labels}
    assert problem.traits.in_margin or not any(each.path for each in layout.labels if " " not in each.name)
    assert np.ptp(problem.points[:25], axis=0).max() > 500
    distances = [item for item in layer(scene_of(layout), "inset frames") if isinstance(item, Text)]
    labels = shapely.union_all([shapely.box(*(each.badge or each.box)) for each in layout.labels])
    assert len(distances) == 3 * problem.traits.has_key
    said = [text.text for text in distances] or [problem.detail(each.place) for each in problem.pointers]
    printed = [text.text for text in scene_of(layout).texts]
    marked = {key for item in layer(scene_of(layout), "markers") if isinstance(item, Markers) for key in item.ids}
    assert problem.traits.has_key or marked == {each.id for each in layout.labels} - set(PLACES.ids[25:])
    for pointer, distance in zip(problem.pointers, said, strict=True):
        assert distance in printed
        place, (spot,) = PLACES[pointer.place], problem.view.to_degrees(problem.points[[pointer.place]], frame.middle)
        bearing, _, meters = Geod(ellps="WGS84").inv(*spot, place.lon, place.lat)
        assert float(distance.split()[-2]) == pytest.approx(meters / 1000, rel=0.05)
        assert abs(np.angle((pointer.tip - pointer.tail) * 1j / np.exp(1j * np.radians(bearing)), deg=True)) < 3
        assert shapely.box(*frame.box).exterior.distance(shapely.Point(problem.points[pointer.place])) < 40
        assert shapely.box(*frame.box).exterior.distance(shapely.Point(pointer.tip.real, pointer.tip.imag)) < 1
    for text in distances:
        assert shapely.box(*frame.box).contains(text_box(text))
        assert not labels.intersects(text_box(text))


def test_pointers_are_admitted_and_survive_a_project(tmp_path):
    assert any("arrow" in note and "Airport" in note for note in automatic().notes)
    automatic().save(tmp_path / "mills.blproj")
    again = open_project(tmp_path / "mills.blproj", places=PLACES)
    assert (again.labels, again.problem.pointers) == (automatic().labels, automatic().problem.pointers)


def test_only_a_few_wanted_places_of_an_automatic_page_get_pointers():
    view = automatic().problem.view
    assert not changed(auto=False).pointers
    assert not changed(view=replace(view, zoom=view.zoom + 2)).pointers
    assert not changed(view=None, bbox=(19.9, 47.9, 20.1, 48.1)).pointers
    assert [pointer.place for pointer in changed(exclude=tuple(PLACES.ids[25:27])).pointers] == [27]


def test_the_main_town_among_panels_is_not_squeezed_by_its_outlier():
    towns = cloud("Bouchon", 16, 4.85, 45.75, 0.03, 0.02) + cloud("Plage", 10, 7.265, 43.7, 0.02, 0.015)
    problem = label(make_places([*towns, ("Airport", "a", 5.08, 45.72, 1)]), placement="auto").problem
    assert problem.inset_of.tolist() == [-1] * 16 + [0] * 10 + [-1]
    assert [pointer.place for pointer in problem.pointers] == [26]


@pytest.mark.parametrize(
    ("name", "said"), [("Congress", "Erfurt, "), ("Erfurter Dom", ""), ("Hut 7", "Erfurt, "), ("LG10", None)]
)
def test_a_pointer_names_its_town_unless_its_name_does_and_a_bare_code_gets_none(name, said):
    places = make_places([*cloud("Mill", 25, 7, 51, 0.06, 0.04), (name, "a", 11.03, 50.98, 1)])
    settings = replace(automatic().problem.settings, view=replace(automatic().problem.view, lon=7, lat=51))
    assert [each.distance for each in pose(places, settings).pointers] == ([] if said is None else [f"{said}280 km"])
    assert [each.distance for each in pose(places, replace(settings, edition=5)).pointers] == ["280 km"]


def test_a_pointer_never_aims_into_an_inset():
    x0, y0, x1, y1 = automatic().problem.page.frame.box
    panel = Inset((30, 40, 31, 41), (x1 - 150, y0, x1, y1), (x0, y0, x1, y1))
    assert {PLACES.names[each.place] for each in changed(inset=(panel,)).pointers} <= {"Airport", "Summit"}
    assert "Lake" in {PLACES.names[each.place] for each in changed(inset=(panel,), edition=5).pointers}


def test_a_far_group_gets_no_pointers_and_an_island_goes_by_its_own_name():
    towns = cloud("Town", 25, 3, 47, 4, 3)
    canaries = [("Agaete", "a", -15.7, 28.05, 1), ("Telde", "a", -15.45, 28, 1), ("Tejeda", "a", -15.6, 27.99, 1)]
    settings = replace(automatic().problem.settings, view=replace(automatic().problem.view, lon=3, lat=47, zoom=6))
    assert not pose(make_places(towns + canaries), settings).pointers
    assert pose(make_places(towns + canaries[2:]), settings).pointers[0].distance.startswith("Canary Islands, ")


def test_an_island_is_not_cropped_for_two_outliers():
    djerba = [
        *cloud("Fondouk", 9, 10.91, 33.83, 0.1, 0.06),
        ("Potter", "a", 10.78, 33.69, 1),
        ("Cove", "a", 10.74, 33.8, 1),
    ]
    problem = label(make_places(djerba), placement="auto", overview=False).problem
    frame = problem.page.frame
    assert not problem.pointers
    assert frame.contains(problem.view.locate([10.74, 11.05, 10.87], [33.88, 33.81, 33.65], frame.middle)).all()


def test_a_place_on_another_continent_is_left_to_a_note():
    layout = label(
        make_places([*cloud("Mill", 25, 20, 48, 0.06, 0.04), ("Slip", "a", -100, 40, 1)]),
        placement="auto",
        overview=False,
    )
    assert layout.problem.pointers == layout.problem.insets == ()
    assert any("outside" in note and "Slip" in note for note in layout.notes)


def test_a_place_that_a_line_of_the_file_runs_to_stays_on_the_map():
    halls = [(f"Hall {n}", "a", 20 + n % 4 / 700, 48 + n // 4 / 1000) for n in range(12)]
    places = make_places([*halls, ("Home", "a", 20.002, 48.012)])
    options = {"placement": "auto", "size": (600, 500), "overview": False}
    assert label(places, **options).problem.pointers
    walk = shapely.LineString([(20.002, 48.012), (20, 48)])
    problem = label(replace(places, routes=(walk,)), **options).problem
    assert problem.inside.all()
    assert not problem.pointers
