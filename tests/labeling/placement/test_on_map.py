"""Labels on the map itself."""

import random

import numpy as np
import pytest
from shapely import LineString, MultiPoint, Point, box

import labeling
from labeling.choosing.arrange import arrange
from labeling.explaining.why_unlabeled import Reasons
from labeling.model.markers import marker_size
from labeling.model.settings import Settings
from labeling.placement.contact.clashes import boxes_clash, leaders_clash
from labeling.placement.on_map.candidates import LEADERS, make_adjacent, make_on_leaders
from labeling.placement.on_map.conflicts import ConflictRules
from labeling.placement.problem import pose
from labeling.text.shapes import list_shapes
from tests.builders import in_a_ring, make_places, scattered
from tests.labeling.placement.inside_frame import assert_sound, by_id, laid_out, middle
from tests.random_views import patterned, samples


def on_map(places, **options):
    return laid_out(places, placement="map", **options)


def town(seed=0):
    """A crowded center in a ring of free places."""
    dice = random.Random(seed)
    crowd = [
        (f"Central Museum {n}", "abc"[n % 3], 10 + dice.gauss(0, 6e-4), 50 + dice.gauss(0, 4e-4), 1 + n / 100)
        for n in range(70)
    ]
    return make_places(crowd + [(*row, 1) for row in in_a_ring([f"Outer {n}" for n in range(30)], "abc" * 10)])


def test_a_free_label_stands_at_the_upper_right_on_a_map_that_fills_the_page():
    layout = on_map(make_places([("West", "a", 10, 50), ("Middle", "a", 10.01, 50.005), ("East", "a", 10.02, 50.01)]))
    label = by_id(layout)["Middle"]
    assert label.box[0] > label.point[0]
    assert label.box[3] < label.point[1]
    assert not label.path
    assert layout.problem.page.frame.box == pytest.approx(layout.problem.page.room, abs=1)


@pytest.mark.parametrize("places", samples(), ids=["helsinki", "world", "greece"])
def test_the_default_map_is_calm_and_shows_each_category_s_best(places):
    layout = on_map(places)
    problem, labels = layout.problem, layout.labels
    assert 40 <= len(labels) <= 50
    assert sum(bool(label.path) for label in labels) <= len(labels) / 4
    assert len({label.text for label in labels}) == len(labels)
    firsts = layout.candidates.selection.places[: 3 * len(problem.categories)]
    assert places.weights[np.intersect1d(firsts, layout.indices)].sum() >= 0.95 * places.weights[firsts].sum()


@pytest.mark.parametrize("places", [samples()[0], town()], ids=["helsinki", "town"])
def test_a_label_without_a_leader_is_nearest_to_its_own_marker(places):
    labels = on_map(places).labels
    for label in (label for label in labels if not label.path):
        assert min(labels, key=lambda other: box(*label.box).distance(Point(other.point))) is label


def test_free_places_stand_in_for_a_crowd_but_not_for_its_best():
    layout = on_map(town())
    assert_sound(layout)
    assert len(layout.labels) >= 40
    assert {"Central Museum 69", "Central Museum 68", "Central Museum 67"} <= set(layout.ids)
    assert sum(key.startswith("Outer") for key in layout.ids) >= 15
    assert layout.status == "feasible"


def test_a_count_is_met_in_a_crowd_too():
    assert list(on_map(town(), labels=45).counts.values()) == [15, 15, 15]


def test_a_packed_map_is_fairer_with_fair_and_heavier_with_max_weight():
    fair, heavy = (on_map(samples()[0], labels="all", spacing=0, method=method) for method in ("fair", "max-weight"))
    for layout in (fair, heavy):
        assert_sound(layout)
        assert len(layout.labels) > 250
    assert sorted(fair.counts.values()) > sorted(heavy.counts.values())
    assert heavy.weight > fair.weight


def test_places_without_weight_are_labeled_too():
    places = make_places([(*row[:4], 0) for row in scattered({"a": 200, "b": 200})])
    assert len(on_map(places, labels="all", size=(400, 300)).labels) > 30


def test_a_label_keeps_off_an_unlabeled_dot():
    rows = [("Named", "a", 10.01, 50.005, 9), ("West", "a", 10, 50, 9), ("East", "a", 10.02, 50.01, 9)]
    layout = on_map(make_places([*rows, ("Dot", "a", 10.0105, 50.00513, 1)]), labels=3)
    dot = Point(layout.problem.points[3])
    assert box(*by_id(on_map(layout.problem.places, labels=3, dots=False))["Named"].box).contains(dot)
    assert not box(*by_id(layout)["Named"].box).intersects(dot)


@pytest.mark.parametrize(
    ("name", "first"),
    [
        ("Kiasma", ("Kiasma",)),
        ("Central Station", ("Central Station",)),
        ("Museum of Natural History", ("Museum of", "Natural History")),
        ("Saint-Germain-des-Prés Abbey Church", ("Saint-Germain-des-", "Prés Abbey Church")),
        ("東京国立近代美術館", ("東京国立近代美術館",)),
    ],
)
def test_a_long_name_is_wrapped_between_words(name, first):
    assert list_shapes(name, 40, "")[0].lines == first


@pytest.mark.parametrize("batch", [1, 128])
def test_the_sweep_finds_the_conflicts_that_testing_every_pair_does(batch, monkeypatch):
    monkeypatch.setattr("labeling.placement.contact.sweep._BATCH", batch)
    problem = pose(patterned("grid", 18, random.Random(0)), Settings(placement="map"))
    candidates = make_adjacent(problem, problem.pool) + make_on_leaders(problem, problem.pool, LEADERS[1][::9])
    candidates = candidates[np.random.default_rng(0).permutation(len(candidates))]
    rules, rows = (
        ConflictRules(problem.settings, problem.pool[:5], problem.pool[:3], roomy=True),
        np.arange(len(candidates)),
    )
    one, other = (rules._make_footprints(candidates).at(each) for each in (rows[:, None], rows))
    clash = np.triu(boxes_clash(one, other, rules.clearances) | leaders_clash(one, other, rules.clearances), 1)
    assert clash.sum() > len(candidates)
    for new in (len(candidates), 200):
        assert sorted(np.sort(rules.find_edges(candidates, new), axis=1).tolist()) == np.argwhere(clash[:new]).tolist()
    assert np.array_equal(rules.tabulate_conflicts(candidates[:200], candidates[200:]), clash[:200, 200:])


def test_a_blocked_place_names_the_labels_in_its_way():
    layout = on_map(town())
    reasons = [Reasons(layout).of(index) for index in range(70) if index not in layout.indices]
    blocked = [reason for reason in reasons if reason.startswith("Blocked by")]
    assert len(blocked) > len(reasons) / 2
    assert all(reason.split("“")[1].split("”")[0] in layout.ids for reason in blocked)


def test_a_label_dropped_on_its_own_marker_steps_aside():
    before = on_map(samples()[0])
    label = before.labels[20]
    after = laid_out(samples()[0], before, positions={label.id: label.point})
    assert_sound(after)
    assert np.abs(middle(by_id(after)[label.id]) - label.point).max() < 24


def test_the_same_request_gives_the_same_map():
    first, second = (arrange(pose(town(), Settings(placement="map", labels="all", size=(500, 400)))) for _ in range(2))
    assert first.labels == second.labels


def test_a_label_keeps_off_a_route(tmp_path):
    places = make_places([("West", "a", 10, 50), ("Middle", "a", 10.01, 50.005), ("East", "a", 10.02, 50.01)])
    route = tmp_path / "route.geojson"
    route.write_text('{"type": "LineString", "coordinates": [[10, 50], [10.02, 50.01]]}')
    for overlay, is_crossed in (([], True), ([route], False)):
        labels = by_id(labeling.label(places, placement="map", overlay=overlay))
        line = LineString([labels["West"].point, labels["East"].point])
        assert line.intersects(box(*labels["Middle"].box)) == is_crossed


@pytest.mark.parametrize("font_size", [12, 20])
def test_labels_keep_off_pictograms(font_size):
    layout = labeling.label(samples()[0], placement="map", symbols="icons", font_size=font_size)
    assert_sound(layout)
    markers = MultiPoint([label.point for label in layout.labels])
    assert min(box(*label.box).distance(markers) for label in layout.labels) > marker_size(layout.problem.settings) / 2
