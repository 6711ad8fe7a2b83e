"""`placement="auto"`: which placement a file gets, and which of its places get names."""

import json

import numpy as np
import pytest

import labeling
from labeling.composing import choose_placement
from labeling.model.settings import Settings
from labeling.ui.state.opening import opening_work
from labeling.ui.state.work import opening_settings, solve_map
from tests.builders import make_places


def scattered(count, name, *, spread=1.0, seed=0, weight=None):
    random = np.random.default_rng(seed)
    positions = random.uniform(-spread, spread, (count, 2)) + 10
    return [
        (f"{name} {row}", "ab"[row % 2], lon, lat, weight or row + 1)
        for row, (lon, lat) in enumerate(positions.tolist())
    ]


SHORT = make_places(scattered(75, "Inn"))


def test_short_names_stand_on_the_map_and_a_small_file_is_named_whole(tmp_path):
    assert len(labeling.label(SHORT, placement="map", compose=True).labels) < 75
    layout = labeling.label(SHORT, placement="auto")
    layout.save(tmp_path / "map.json")
    saved = json.loads((tmp_path / "map.json").read_text(encoding="utf-8"))
    assert (saved["placement"], len(saved["labels"])) == ("map", 75)
    layout.save(tmp_path / "work.blproj")
    assert labeling.open_project(tmp_path / "work.blproj", places=SHORT).labels == layout.labels


def test_long_names_in_a_crowd_get_the_key_and_a_stated_size_is_kept():
    places = make_places(scattered(40, "Royal Institute of Natural History and the Decorative Arts"))
    settings, reason = choose_placement(places, Settings(size=(800, 600), font_size=11), {"size", "font_size"})
    assert (settings.placement, settings.size) == ("key", (800, 600))
    assert "the map" in reason


@pytest.mark.parametrize(
    ("options", "placement"),
    [({"method": "greedy"}, "margin"), ({"leaders": "elbow"}, "margin"), ({"key_order": "file"}, "key")],
)
def test_a_request_gets_the_placement_that_it_needs(options, placement):
    layout = labeling.label(SHORT[:8], placement="auto", size=(600, 400), **options)
    assert layout.problem.settings.placement == placement


def test_labels_reach_the_lone_places_although_all_importance_lies_in_one_crowd():
    crowd = scattered(400, "Shop", spread=0.25, weight=50)
    ring = [(f"Hut {turn}", "a", 10 + np.cos(turn / 2), 10 + np.sin(turn / 2), 1) for turn in range(12)]
    places, page = make_places(crowd + ring), {"bbox": (8.8, 8.8, 11.2, 11.2), "size": (800, 800), "inset": []}
    huts = {name for name, *_ in ring}
    assert huts.isdisjoint(label.name for label in labeling.label(places, placement="map", **page).labels)
    layout = labeling.label(places, placement="auto", **page)
    assert huts <= {label.name for label in layout.labels}
    assert min(layout.counts.values()) >= 10
    assert len(labeling.label(places, placement="auto", labels=6, **page).labels) == 6


def test_the_app_picks_for_a_file_but_not_for_a_sample_or_against_a_flag(helsinki):
    places = SHORT[:10]
    work = solve_map(opening_work(places, opening_settings(places)), (800, 600))
    assert work.pick == ("map", "Every name fits on the map.")
    assert work.layout.problem.settings.placement == "map"
    assert opening_work(places, opening_settings(places), stated=["placement"]).settings.placement == "margin"
    assert opening_work(helsinki, opening_settings(helsinki)).settings.placement == "margin"
