"""Whole layouts, on real and on degenerate places."""

from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

from labeling import InputError, label, read_places
from labeling.choosing.arrange import arrange
from labeling.model.settings import SIDES, Settings
from labeling.model.view import View
from labeling.placement.problem import pose
from solvers import METHODS
from tests.builders import make_places, scattered
from tests.geometry import assert_legible

ALL_SIDES = [sides for count in range(1, 5) for sides in combinations(SIDES, count)]
both_frames = pytest.mark.parametrize("frame", ["rectangle", "circle"])


@pytest.mark.parametrize("sides", ALL_SIDES, ids="+".join)
@pytest.mark.parametrize("method", ["fair", "balanced", "max-weight", "priority"])
def test_helsinki_is_legible_on_any_sides(helsinki, method, sides):
    layout = label(helsinki, method=method, sides=sides, categories=["Café", "Bar", "Hotel"])
    assert len(layout.labels) >= 6
    assert {each.side for each in layout.labels} <= set(sides)
    assert_legible(layout)


@both_frames
@pytest.mark.parametrize("method", METHODS)
def test_every_method_runs_on_the_small_sample(method, frame):
    layout = label(read_places("sample:small"), method=method, frame=frame)
    assert sum(layout.counts.values()) >= 3
    assert_legible(layout)


@both_frames
@pytest.mark.parametrize("sample", ["helsinki", "world", "greece"])
def test_samples_give_full_maps(sample, frame):
    layout = label(read_places(f"sample:{sample}"), frame=frame, title="A title")
    assert len(layout.labels) >= 25
    assert_legible(layout)


def test_the_world_fills_the_frame_from_side_to_side():
    problem = label(read_places("sample:world"), size=(700, 700)).problem
    assert problem.view.scale >= problem.page.frame.width
    assert problem.inside.all()


def test_the_one_museum_is_shown_on_a_full_map():
    places = make_places(scattered({"cafe": 200, "bar": 40, "museum": 1}, weights={"cafe": 10, "museum": 0.1}))
    layout, blind = label(places, labels="all"), label(places, labels="all", method="max-weight")
    assert layout.counts["museum"] == 1
    assert blind.counts["museum"] == 0
    assert len(layout.labels) >= 0.9 * len(blind.labels) > 40
    assert_legible(layout)


@both_frames
@pytest.mark.parametrize("count", [1, 50, 6000])
def test_places_on_one_spot_get_one_straight_label_the_most_important(frame, count):
    layout = label(
        make_places([(f"p{n}", "cafe", 10, 50, n) for n in range(1, count + 1)]), frame=frame, leaders="straight"
    )
    assert [each.name for each in layout.labels] == [f"p{count}"]
    assert_legible(layout)


@pytest.mark.parametrize("sides", ALL_SIDES, ids="+".join)
def test_places_on_the_frame_and_in_its_corners(sides):
    settings = Settings(sides=sides, view=View(10, 50, 14), leaders="straight")
    frame = pose(make_places([("a", "x", 10, 50)]), settings).page.frame
    x0, y0, x1, y1 = frame.box
    spots = [(x, y) for x in (x0, frame.middle[0], x1) for y in (y0, frame.middle[1], y1)]
    degrees = settings.view.to_degrees(spots, frame.middle)
    layout = arrange(pose(make_places([(f"place {n}", "x", *spot) for n, spot in enumerate(degrees)]), settings))
    assert layout.problem.inside.all()
    # Places share a port or are far apart, so each port gets a label.
    assert len(layout.labels) == len(set(layout.problem.way.boundary.ports(layout.problem.points))) >= 3
    assert_legible(layout)


@pytest.mark.parametrize("method", METHODS)
def test_an_empty_view_says_so(helsinki, method):
    layout = label(helsinki, bbox=(0, 0, 1, 1), method=method)
    assert layout.labels == ()
    assert layout.notes == ("No place of the chosen categories is in view.",)


def test_one_category_is_as_full_as_the_blind_map():
    places = make_places([row[:4] for row in scattered({"cafe": 300})])
    assert len(label(places, labels="all").labels) == len(label(places, labels="all", method="max-weight").labels) > 40


def test_data_across_longitude_180_is_framed_the_short_way():
    layout = label(
        make_places([("Suva", "x", 178.4, -18.1), ("Apia", "x", -171.8, -13.8), ("Tonga", "x", -175.2, -21)])
    )
    assert [each.name for each in sorted(layout.labels, key=lambda each: each.point)] == ["Suva", "Tonga", "Apia"]
    assert layout.problem.view.zoom > 5
    assert_legible(layout)
    assert [each.name for each in label(layout.problem.places, bbox=(177, -20, -179, -16)).labels] == ["Suva"]


@pytest.mark.parametrize("sign", [1, -1])
def test_data_about_a_pole_keeps_its_distances(sign):
    rows = [("pole", "x", 0, 90 * sign), *((f"camp {lon}", "x", lon, 87 * sign) for lon in (-160, -70, 20, 110))]
    layout = label(make_places(rows))
    pole, *camps = layout.problem.points
    assert np.hypot(*(camps - pole).T) * layout.problem.view.meters_per_pixel == pytest.approx([334_000] * 4, rel=0.01)
    assert len(layout.labels) == 5
    assert_legible(layout)


def test_far_off_places_do_not_shrink_the_opening_view():
    town = scattered({"cafe": 60})
    layout = label(make_places([*town, ("Null Island", "cafe", 0, 0, 1), ("Swapped", "cafe", 50, 10, 1)]))
    assert layout.problem.view == label(make_places(town)).problem.view
    assert any(note.startswith("2 of 62 places lie outside the opening view") for note in layout.notes)


@pytest.mark.parametrize("count", [150, 4000])
@pytest.mark.parametrize("method", ["fair", "priority"])
def test_shuffled_rows_give_the_same_map(count, method):
    rows = [row[:4] for row in scattered({"cafe": count, "bar": count})]
    shuffled = [rows[index] for index in np.random.default_rng(1).permutation(len(rows))]
    first, second = (label(make_places(each), method=method, labels=30) for each in (rows, shuffled))
    assert first.labels == second.labels


def test_a_crowded_view_measures_few_names_and_claims_no_proof():
    places = make_places(scattered({"cafe": 30_000, "museum": 1}))
    layout = label(places, labels=20, pin=["cafe 7"], leaders="straight")
    assert len(layout.candidates.selection.places) <= 5001
    assert layout.status == "feasible"
    assert any("not proved optimal" in note for note in layout.notes)
    assert {"cafe 7", "museum 0", places.ids[places.weights.argmax()]} <= set(layout.ids)


def test_labels_stay_after_a_small_pan(helsinki):
    before = arrange(pose(helsinki, Settings(labels=40)))
    view, frame = before.problem.view, before.problem.page.frame
    lon, lat = view.to_degrees([np.add(frame.middle, 0.02 * frame.width / 2**0.5)], frame.middle)[0]
    problem = pose(helsinki, Settings(labels=40, view=View(lon, lat, view.zoom)), shown=before.ids)
    steady, fresh = arrange(problem), arrange(replace(problem, shown=()))
    still_in_view = {key for key in before.ids if problem.inside[helsinki.index_of[key]]}
    assert len(still_in_view & set(steady.ids)) >= 0.9 * len(still_in_view)
    assert len(still_in_view & set(steady.ids)) >= len(still_in_view & set(fresh.ids))
    assert sorted(steady.counts.values()) == sorted(fresh.counts.values())


def test_steadiness_keeps_a_slightly_lighter_label_but_not_a_much_lighter_one():
    def kept(rival_weight):
        places = make_places([("old", "x", 10, 50, 2), ("new", "x", 10, 50, rival_weight)])
        return arrange(pose(places, Settings(labels=1), shown=["old"])).ids

    assert (kept(3), kept(30)) == (("old",), ("new",))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "best"}, "Unknown method 'best'. Choose from fair, balanced"),
        ({"sides": []}, "at least one side"),
        ({"sides": ["up"]}, "Unknown side 'up'"),
        ({"f": -1}, "whole number from 0"),
        ({"labels": 2.5}, "whole number from 0"),
        ({"size": (200, 100)}, "leaves no room for the map"),
        ({"size": "huge"}, "not a page size"),
        ({"bbox": (0, 10, 1, 5)}, "bounding box is empty"),
        ({"bbox": (0, 0, float("nan"), 5)}, "east must be a finite number"),
        ({"categories": ["Cafes"]}, "no category 'Cafes'. Choose from Café"),
        ({"pin": ["Espresso House"]}, "That name has the id"),
        ({"pin": [7]}, "Put it in quotes"),
        ({"pin": ["a"], "exclude": ["a"]}, "both pinned and excluded"),
        ({"colors": {"Café": "reddish"}}, "Write it as #0072b2"),
        ({"basemap": "file:///etc/{z}/{x}/{y}"}, "Unknown basemap"),
        ({"mix": 3}, "takes a dictionary"),
        ({"total": 3}, "Unknown option 'total'"),
    ],
)
def test_bad_options_name_cause_and_remedy(helsinki, options, message):
    with pytest.raises(InputError, match=message):
        label(helsinki, **options)
