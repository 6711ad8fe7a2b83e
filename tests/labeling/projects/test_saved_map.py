"""A saved map is drawn as it was saved, and a change of style leaves it so."""

import json

import numpy as np
import pytest
import shapely

from labeling import label, open_project, read_places
from labeling.cli import main
from labeling.model.extras import Overlay
from labeling.model.settings import Settings
from labeling.page import legend
from labeling.placement.problem import Problem
from labeling.placement.ways import way_of
from labeling.reading.overlays import embed_shapes
from labeling.ui.state import saves
from labeling.ui.state.work import Work, solve_map
from tests.builders import scattered, write_csv
from tests.released.record import FIXTURES

PLACEMENTS = ("margin", "map", "key")
SLOT = (800, 600)
# As a flag and as a setting. Pictograms would widen a key's badges, which must then be placed again.
SYMBOLS = dict.fromkeys(PLACEMENTS, ("icons", "icons")) | {"key": ("bar=star", {"bar": "star"})}


@pytest.fixture(scope="module")
def town(tmp_path_factory):
    rows = scattered({"cafe": 20, "bar": 14, "museum": 6})
    return read_places(write_csv(tmp_path_factory.mktemp("town") / "town.csv", rows))


@pytest.fixture
def forbid_solving(monkeypatch):
    """Once this is called, a way of labeling tells its traits and nothing else, so it has no candidates."""

    class Idle:
        def __init__(self, problem):
            self.traits = way_of(problem.settings).traits

    return lambda: monkeypatch.setattr(Problem, "way", property(Idle))


def dragged(places, placement, seed):
    """A map with eight labels dragged by up to 60 pixels, so that some have to give way to others."""
    first, steps = label(places, placement=placement, labels=24), np.random.default_rng(seed).uniform(-42, 42, (8, 2))
    middles = {each.id: np.reshape(each.badge or each.box, (2, 2)).mean(axis=0) for each in first.labels[:8]}
    positions = {key: (middle + step).tolist() for (key, middle), step in zip(middles.items(), steps, strict=True)}
    return label(places, placement=placement, labels=24, positions=positions)


def drawn(path):
    stored = json.loads(path.read_bytes())
    return stored["frame"], stored["labels"]


@pytest.mark.parametrize("placement", PLACEMENTS)
def test_a_project_with_dragged_labels_is_drawn_without_solving(town, tmp_path, forbid_solving, placement):
    layouts = [dragged(town, placement, seed) for seed in range(3)]
    for number, layout in enumerate(layouts):
        layout.save(tmp_path / f"{number}.blproj")
        layout.save(tmp_path / f"{number}.json")
    forbid_solving()
    for number, layout in enumerate(layouts):
        reopened = open_project(tmp_path / f"{number}.blproj")
        assert reopened.labels == layout.labels
        reopened.save(tmp_path / "again.json")
        assert (tmp_path / "again.json").read_bytes() == (tmp_path / f"{number}.json").read_bytes()
    reopened.save(tmp_path / "again.svg")


@pytest.mark.parametrize("name", ["2-dragged-map", "2-dragged-key", "2-straight", "3-fan", "3-composed-map"])
def test_an_older_project_is_drawn_without_solving(name, tmp_path, forbid_solving):
    forbid_solving()
    assert main(["label", str(FIXTURES / f"{name}.blproj"), "-o", str(tmp_path / "map.json")]) == 0


def test_the_notes_and_the_proof_hold_only_for_the_saved_data_and_request(tmp_path):
    rows = scattered({"cafe": 6, "bar": 3})
    layout = label(write_csv(tmp_path / "town.csv", rows), mix={"cafe": 2, "bar": 5})
    layout.save(path := tmp_path / "work.blproj")
    assert "5 were asked for" in layout.notes[0]
    write_csv(tmp_path / "town.csv", rows[::-1])
    assert (open_project(path).status, open_project(path).notes) == ("optimal", layout.notes)
    write_csv(tmp_path / "town.csv", [(*row[:4], 1 / row[4]) for row in rows])
    assert open_project(path).status == "feasible"
    write_csv(tmp_path / "town.csv", rows)
    path.write_text(path.read_text().replace('"cafe": 2', '"cafe": 4'))
    assert (open_project(path).status, open_project(path).labels) == ("feasible", layout.labels)


def test_a_release_that_divides_the_page_otherwise_moves_no_saved_label(town, tmp_path, monkeypatch):
    layout = label(town, labels=8)
    layout.save(tmp_path / "work.blproj")
    monkeypatch.setattr(legend, "LEGEND_PITCH", 2)
    assert label(town, labels=8).problem.page.frame != layout.problem.page.frame
    assert open_project(tmp_path / "work.blproj").labels == layout.labels


@pytest.mark.parametrize("placement", PLACEMENTS)
def test_flags_of_style_keep_the_places_and_their_numbers(town, tmp_path, forbid_solving, capsys, placement):
    layout = dragged(town, placement, 0)
    layout.save(project := tmp_path / "work.blproj")
    layout.save(tmp_path / "first.json")
    command = ["label", str(project), "-o", str(tmp_path / "map.json")]
    assert main([*command, "--title", "Town", "--no-legend"]) == 0
    titled = drawn(tmp_path / "map.json")[1]
    assert {each["id"]: each.get("number") for each in titled} == {each.id: each.number for each in layout.labels}
    forbid_solving()
    capsys.readouterr()
    assert (
        main([*command, "--symbols", SYMBOLS[placement][0], "--north-arrow", "--colors", "bar=teal", "--no-scale-bar"])
        == 0
    )
    assert drawn(tmp_path / "map.json") == drawn(tmp_path / "first.json")
    assert "fair proved that" in capsys.readouterr().out


@pytest.mark.parametrize("placement", PLACEMENTS)
def test_the_app_restyles_undoes_and_reloads_without_solving(town, tmp_path, forbid_solving, placement):
    layout = dragged(town, placement, 1)
    work = solve_map(Work(town, layout.problem.settings, fit_window=False), SLOT)
    titled = solve_map(work.changed(title="Town"), SLOT)
    assert set(titled.layout.ids) == set(work.layout.ids)
    saves.save(titled, tmp_path / "save.json")
    forbid_solving()
    restyled = solve_map(titled.changed(symbols=SYMBOLS[placement][1], title="Our town", basemap="none"), SLOT)
    reloaded, _ = saves.load(tmp_path / "save.json", Work(town, Settings()))
    assert restyled.layout.problem.settings.symbols == SYMBOLS[placement][1]
    for same in (restyled, solve_map(restyled.make_compact(), SLOT), solve_map(reloaded, SLOT)):
        assert (same.layout.labels, same.layout.status) == (titled.layout.labels, titled.layout.status)


def test_a_key_keeps_its_numbers_under_a_title_and_takes_another_order_when_asked(tmp_path):
    saved = json.loads((FIXTURES / "3-key.layout.json").read_bytes())["labels"]
    for flags, is_same in ((["--title", "Village"], True), (["--key-order", "file"], False)):
        assert main(["label", str(FIXTURES / "3-key.blproj"), *flags, "-o", str(tmp_path / "map.json")]) == 0
        numbers = {each["id"]: each["number"] for each in drawn(tmp_path / "map.json")[1]}
        assert numbers.keys() == {each["id"] for each in saved}
        assert (numbers == {each["id"]: each["number"] for each in saved}) is is_same


def test_pictograms_widen_the_badges_of_a_key_and_move_no_place_or_number(town, tmp_path):
    layout = label(town, placement="key")
    layout.save(tmp_path / "work.blproj")
    assert main(["label", str(tmp_path / "work.blproj"), "--symbols", "icons", "-o", str(tmp_path / "map.json")]) == 0
    now = [(each["id"], tuple(each["point"]), each["number"]) for each in drawn(tmp_path / "map.json")[1]]
    assert now == [(each.id, each.point, each.number) for each in layout.labels]


def test_a_name_steps_aside_for_a_new_route(town):
    work = solve_map(Work(town, label(town, placement="map", labels=6).problem.settings, fit_window=False), SLOT)
    problem, (left, top, right, bottom) = work.layout.problem, work.layout.labels[0].box
    work = solve_map(work.changed(view=problem.view), SLOT)
    through = [((left + right) / 2, top - 30), ((left + right) / 2, bottom + 30)]
    route = embed_shapes(shapely.LineString(problem.view.to_degrees(through, problem.page.frame.middle)))
    routed = solve_map(work.changed(overlay=(Overlay(route),)), SLOT).layout
    assert set(routed.ids) == set(work.layout.ids)
    assert not any(shapely.LineString(through).crosses(shapely.box(*each.box)) for each in routed.labels)


def test_a_plan_stays_upright_without_its_picture(tmp_path):
    assert main(["label", str(FIXTURES / "3-plan.blproj"), "--basemap", "none", "-o", str(tmp_path / "map.json")]) == 0
    assert drawn(tmp_path / "map.json") == drawn(FIXTURES / "3-plan.layout.json")
