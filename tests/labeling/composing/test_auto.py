"""`placement="auto"`: which placement a file gets, and which of its places get names."""

import json
from dataclasses import replace

import numpy as np
import pytest

import labeling
from labeling.composing import choose_placement
from labeling.model.settings import Settings
from labeling.ui.state.opening import open_work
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


def test_the_app_picks_for_a_file_but_not_for_a_sample_or_against_a_flag(helsinki):
    places = SHORT[:10]
    work = solve_map(open_work(places, opening_settings(places)), (800, 600))
    assert work.pick == ("map", "In a trial, every name fit on the map.")
    assert work.layout.problem.settings.placement == "map"
    assert open_work(places, opening_settings(places), stated=["placement"]).settings.placement == "margin"
    assert open_work(helsinki, opening_settings(helsinki)).settings.placement == "margin"


@pytest.mark.parametrize(("common", "expected"), [(12, {"Inn": 12, "Shop": 12, "Other": 12}), (2, {"Other": 16})])
def test_rare_categories_are_merged_so_that_the_legend_stays_short(common, expected):
    kinds = ["Inn"] * common + ["Shop"] * common + [f"Kind {number}" for number in range(12)]
    places = make_places(
        [(name, kind, *rest) for kind, (name, _, *rest) in zip(kinds, scattered(len(kinds), "At"), strict=True)]
    )
    assert labeling.label(places, placement="auto", size=(900, 700)).counts == expected
    assert labeling.label(places, placement="auto", categories=["Kind 3"]).counts == {"Kind 3": 1}


def test_markers_on_one_spot_are_moved_apart_and_the_others_stay():
    places = make_places([*scattered(6, "Inn"), ("Lazio", "a", 10, 10, 1), ("Roma", "b", 10, 10, 1)])
    page = {"bbox": (8.8, 8.8, 11.2, 11.2), "size": (800, 800), "inset": []}
    true, moved = (
        {label.name: complex(*label.point) for label in labeling.label(places, placement=placement, **page).labels}
        for placement in ("map", "auto")
    )
    assert abs(moved["Lazio"] - moved["Roma"]) > 8.4  # the width of a marker
    assert {name for name in true if moved[name] != true[name]} == {"Lazio", "Roma"}
    assert max(abs(moved[name] - true[name]) for name in true) < 7


def test_a_guessed_category_that_most_places_lack_is_dropped():
    rows = [(name, "Gym" if row < 2 else "Other", *rest) for row, (name, _, *rest) in enumerate(scattered(12, "Hall"))]
    assert labeling.label(make_places(rows), placement="auto", size=(900, 700)).counts == {"Other": 12}


def test_the_app_chooses_the_placement_when_asked_by_name():
    places = SHORT[:6]
    work = open_work(places, replace(opening_settings(places), placement="auto"), stated=["placement", "paper"])
    assert (work.settings.placement, work.stated) == (work.pick[0], {"size"})
