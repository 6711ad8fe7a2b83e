"""Projects that a release saved still show what that release showed. Never edit or regenerate a fixture."""

import json
import shutil
from dataclasses import asdict

import numpy as np
import pytest

import labeling
from labeling import open_project
from labeling.cli import main
from labeling.drawing.dots import has_dot
from labeling.drawing.palette import looks
from labeling.model.settings import Settings
from labeling.projects.migration import FORMAT_3_SETTINGS, FORMAT_4_SETTINGS, FORMAT_5_SETTINGS
from tests.released.record import FIXTURES, digest, project_of

PLACES = {name: rest for name, *rest in map(str.split, (FIXTURES / "places.txt").read_text().splitlines())}
GEOMETRY = ("point", "box", "leader", "path", "badge")


def recorded(name):
    return json.loads((FIXTURES / f"{name}.layout.json").read_text(encoding="utf-8"))


def assert_same_labels(labels, expected):
    assert [label["id"] for label in labels] == [label["id"] for label in expected]
    for label, wanted in zip(json.loads(json.dumps(labels)), expected, strict=True):
        for key, value in wanted.items():
            if value and key in (*GEOMETRY, "lon", "lat"):
                value = pytest.approx(np.array(value), abs=0.011 if key in GEOMETRY else 1e-7)  # noqa: PLW2901
            assert label[key] == value, f"the {key} of {wanted['name']}"


def assert_same_map(layout, name):
    expected, page = recorded(name), layout.problem.page
    emphasis = ({"emphasized": bool(layout.problem.is_emphasized[index])} for index in layout.indices)
    labels = [asdict(label) | each for label, each in zip(layout.labels, emphasis, strict=False)]
    assert_same_labels(labels, expected["labels"])
    assert list(layout.ids) == [each["id"] for each in expected.get("representatives", expected["labels"])]
    assert (page.width, page.height) == (expected["page"]["width"], expected["page"]["height"])
    assert page.frame.box == pytest.approx(expected["frame"]["box"], abs=0.011)
    assert list(layout.counts) == list(expected["counts"])
    assert [str(len(layout.problem.places)), digest(layout.problem.places)] == PLACES[name]


@pytest.fixture(scope="module")
def copies(tmp_path_factory):
    return shutil.copytree(FIXTURES, tmp_path_factory.mktemp("released") / "fixtures")


@pytest.mark.parametrize("name", PLACES)
def test_a_project_shows_the_same_map_also_when_saved_again(name, copies):
    layout = open_project(project_of(name, copies))
    assert_same_map(layout, name)
    layout.save(copies / "again.blproj")
    assert_same_map(open_project(copies / "again.blproj"), name)


@pytest.mark.parametrize("name", ["rectangle", "dominating", "wrong-name", "repeated-rows", "6-inset"])
def test_the_command_line_writes_the_same_layout_file(name, tmp_path):
    assert main(["label", str(FIXTURES / f"{name}.blproj"), "-o", str(tmp_path / "map.json")]) == 0
    written, expected = json.loads((tmp_path / "map.json").read_text(encoding="utf-8")), recorded(name)
    for key in expected.keys() & {"labels", "representatives"}:
        assert_same_labels(written[key], expected.pop(key))
    for key in expected.keys() - {"notes"}:
        kept = {inner: written[key][inner] for inner in expected[key]} if key in ("view", "frame") else written[key]
        assert kept == expected[key], key


def test_every_project_is_listed():
    assert {*FIXTURES.glob("*.blproj"), *FIXTURES.glob("*-zip.zip")} == set(map(project_of, PLACES))


@pytest.mark.parametrize(
    ("name", "added"),
    [
        ("3-map", FORMAT_3_SETTINGS | FORMAT_4_SETTINGS | FORMAT_5_SETTINGS),
        ("4-key", FORMAT_4_SETTINGS | FORMAT_5_SETTINGS),
        ("5-inset", FORMAT_5_SETTINGS),
        ("6-inset", {}),
    ],
)
def test_every_later_setting_has_its_old_value(name, added):
    stored = json.loads(project_of(name).read_bytes())["settings"]
    assert vars(Settings()).keys() - stored.keys() - {"bbox", "tile_key", "frame_box"} == added.keys()


@pytest.mark.parametrize(("name", "was_composed"), [("4-inset", True), ("4-key", False)])
def test_a_composed_project_still_confines_its_leaders(name, was_composed):
    assert open_project(project_of(name)).problem.settings.confines_leaders == was_composed


@pytest.mark.parametrize(
    ("name", "edition"), [("2-map", 3), ("3-map", 3), ("4-key", 4), ("5-inset", 5), ("6-journey", 6)]
)
def test_a_project_keeps_the_edition_that_it_began_in(name, edition, copies):
    open_project(project_of(name, copies)).save(copies / "edition.blproj")
    assert json.loads((copies / "edition.blproj").read_bytes())["settings"]["edition"] == edition


def test_left_out_categories_get_no_dots_where_they_had_none():
    assert has_dot(open_project(FIXTURES / "2-one-kind.blproj").problem).sum() == 12
    assert has_dot(labeling.label(FIXTURES / "many-kinds.csv", categories=["Inn"], labels=1).problem).sum() == 77


def test_categories_keep_their_colors():
    shown = looks(open_project(FIXTURES / "2-rare-kinds.blproj").problem)
    assert {name: look.color for name, look in shown.items()} == {
        "Kiln": "#0072b2",
        "Mill": "#d55e00",
        "Ford": "#009e73",
    }
