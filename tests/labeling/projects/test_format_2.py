import json
from dataclasses import fields, replace

import pytest

from labeling import label, open_project, read_places
from labeling.choosing.arrange import arrange
from labeling.model.settings import Settings
from labeling.placement.problem import pose
from labeling.saving import save
from labeling.text.font import font_bytes
from tests.builders import scattered, write_csv
from tests.labeling.projects.test_project import FIXTURES, write_rows

ROWS = scattered({"cafe": 30, "bar": 20})
WAYS = [{}, {"leaders": "elbow"}, {"frame": "circle"}, {"placement": "map"}, {"placement": "key"}]


@pytest.fixture
def town(tmp_path):
    return read_places(write_csv(tmp_path / "town.csv", ROWS))


def edit(path, **settings):
    stored = json.loads(path.read_bytes())
    stored["settings"].update(settings)
    path.write_text(json.dumps(stored))


@pytest.mark.parametrize("way", WAYS, ids=str)
def test_labels_that_a_pan_has_left_behind_stand_where_they_stood(town, tmp_path, way):
    first = label(town, labels=24, **way)
    view = replace(first.problem.view, lon=first.problem.view.lon + 0.002)
    panned = arrange(pose(town, replace(first.problem.settings, view=view), shown=first.ids, before=first.labels))
    save(panned, tmp_path / "work.blproj", dpi=96)
    assert open_project(tmp_path / "work.blproj").labels == panned.labels


def test_every_setting_but_the_key_is_stored(town, tmp_path):
    options = {"subtitle": "Sub", "margin": 20, "dots": False, "projection": "local", "labels": "all"}
    layout = label(town, tile_key="s3cret", **options)
    layout.save(tmp_path / "work.blproj")
    text = (tmp_path / "work.blproj").read_text(encoding="utf-8")
    assert (json.loads(text)["balanced_labeling_project"], "s3cret" in text) == (7, False)
    assert {each.name for each in fields(Settings)} - json.loads(text)["settings"].keys() == {
        "bbox",
        "tile_key",
        "frame_box",
    }
    expected = replace(layout.problem.settings, view=layout.problem.view, tile_key="")
    assert open_project(tmp_path / "work.blproj").problem.settings == expected


def test_an_edited_font_size_gives_new_boxes(town, tmp_path):
    layout = label(town, placement="map", labels=6, legend=False)
    layout.save(tmp_path / "work.blproj")
    edit(tmp_path / "work.blproj", font_size=18)
    reopened = open_project(tmp_path / "work.blproj")
    assert set(reopened.ids) == set(layout.ids)
    assert all(each.box[3] - each.box[1] >= 18 for each in reopened.labels)


def test_a_position_follows_its_place_through_renumbering_and_is_reported_when_that_goes(tmp_path):
    def numbered(rows):
        return write_rows(tmp_path / "t.csv", "id,name,type,lon,lat", [(n, *row[:4]) for n, row in enumerate(rows)])

    layout = label(read_places(numbered(ROWS)), labels=6, placement="map", positions={"3": (300, 200)})
    layout.save(tmp_path / "work.blproj")
    numbered(ROWS[::-1])
    reopened = open_project(tmp_path / "work.blproj")
    assert reopened.problem.settings.positions == {"46": (300, 200)}
    assert [(each.name, each.box) for each in reopened.labels] == [(each.name, each.box) for each in layout.labels]
    numbered(ROWS[4:])
    assert "The pinned place “cafe 3” is no longer in the data." in open_project(tmp_path / "work.blproj").notes


def test_the_font_and_the_basemap_move_with_the_folder_and_may_go(tmp_path, monkeypatch):
    (tmp_path / "old/art").mkdir(parents=True)
    monkeypatch.chdir(tmp_path / "old/art")
    (tmp_path / "old/art/own.ttf").write_bytes(font_bytes("<bold>"))
    (tmp_path / "old/art/river.geojson").write_text('{"type": "FeatureCollection", "features": []}')
    places = read_places(write_csv(tmp_path / "old/town.csv", ROWS))
    layout = arrange(pose(places, Settings(font="own.ttf", basemap="river.geojson", f=3)))
    save(layout, "../work.blproj", dpi=96)
    monkeypatch.chdir(tmp_path)
    new = (tmp_path / "old").rename(tmp_path / "new").resolve()
    reopened = open_project(new / "work.blproj")
    settings = reopened.problem.settings
    assert (settings.font, settings.basemap) == (str(new / "art/own.ttf"), str(new / "art/river.geojson"))
    assert reopened.labels == layout.labels

    edit(new / "work.blproj", font="gone.ttf", basemap="gone.geojson")
    bare = open_project(new / "work.blproj")
    assert (set(bare.ids), bare.problem.settings.font) == (set(layout.ids), "")
    assert "gone.ttf" in bare.notes[0]


def test_format_1_gets_what_it_had_no_choice_about():
    problem = open_project(FIXTURES / "version-1.blproj").problem
    assert (problem.settings.leaders, problem.settings.placement) == ("straight", "margin")
    assert problem.places.reading.options.rules == 1
