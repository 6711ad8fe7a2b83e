import json
import os
import sys
from pathlib import Path
from string import ascii_lowercase

import pytest

from labeling import InputError, label, open_project, read_places
from labeling.drawing.palette import looks
from tests.builders import make_places, scattered, write_csv

FIXTURES = Path(__file__).with_name("fixtures")
ROWS = scattered({"cafe": 80, "bar": 40, "museum": 3})


@pytest.fixture
def saved(tmp_path):
    """A layout with pins and edits, saved as work.blproj beside town.csv."""
    places = read_places(write_csv(tmp_path / "town.csv", ROWS))
    ids = dict(zip(places.names, places.ids, strict=True))
    layout = label(places, f=9, pin=[ids["bar 3"]], exclude=[ids["museum 0"]], texts={ids["bar 3"]: "Mine"})
    layout.save(tmp_path / "work.blproj")
    return layout


@pytest.mark.parametrize("options", [{}, {"frame": "circle"}, {"method": "dominating"}, {"size": "A4", "labels": 0}])
def test_a_project_gives_the_same_map(tmp_path, options):
    layout = label(read_places("sample:small"), **options)
    layout.save(tmp_path / "work.blproj")
    reopened = open_project(tmp_path / "work.blproj")
    assert (reopened.labels, reopened.ids, reopened.status) == (layout.labels, layout.ids, layout.status)


def test_a_version_1_project_opens_whole():
    """Users keep such files. Never edit the fixture: a later format adds a migration, and a fixture of its own."""
    layout = open_project(FIXTURES / "version-1.blproj")
    assert [(each.text, each.category, each.side) for each in layout.labels] == [
        ("Hotel Leuchtfeuer", "Hotel", "left"),
        ("Café Möwe", "Café", "left"),
        ("Pension Boje", "Hotel", "left"),
        ("Teestube am Kai", "Café", "left"),
        ("Alte Werft", "Museum", "right"),
        ("Lotsenkeller", "Kneipe", "right"),
        ("Café Ebbe", "Café", "right"),
        ("Haus der Knoten", "Museum", "right"),
    ]
    assert layout.labels[0].point == pytest.approx((162.76, 148.95), abs=0.02)
    assert layout.labels[-1].box == pytest.approx((659, 431.81, 747, 445.81), abs=0.02)
    assert [each.name for each in layout.labels if each.pinned] == ["Pension Boje"]
    assert (layout.weight, layout.remarks) == (495, ())
    settings, places = layout.problem.settings, layout.problem.places
    assert [places.names[places.index_of[key]] for key in settings.exclude] == ["Kaffeekontor"]
    assert settings.mix == {"Café": 3, "Hotel": 2, "Kneipe": 1, "Museum": 2}
    assert (settings.title, settings.font_size, settings.colors) == ("Am Hafen", 11, {"Museum": "#882255"})


def test_reordered_and_added_rows_leave_the_map_as_it_was(saved, tmp_path):
    heavy = [(f"new {n}", category, 10.001 + n / 1000, 50.005, 99) for n, category in enumerate(["cafe", "zoo"] * 9)]
    write_csv(tmp_path / "town.csv", [*heavy, ("far", "bar", 11, 51, 1), *reversed(ROWS)])
    reopened = open_project(tmp_path / "work.blproj")
    assert reopened.labels == saved.labels
    assert reopened.status == "feasible"


def write_rows(path, header, rows):
    path.write_text("\n".join([header, *(",".join(map(str, row)) for row in rows)]), encoding="utf-8")
    return path


def drawn(layout):
    return [(each.text, each.category.casefold(), each.box, each.pinned) for each in layout.labels]


def test_renumbered_ids_still_mean_the_same_places(tmp_path):
    def numbered(rows):
        chains = ((number, f"{row[1]} chain", *row[1:4]) for number, row in enumerate(rows, 1))
        return write_rows(tmp_path / "town.csv", "id,name,category,lon,lat", chains)

    layout = label(read_places(numbered(ROWS)), f=3, pin=["5"], exclude=["7"], texts={"5": "Mine"})
    layout.save(tmp_path / "work.blproj")
    numbered([row for row in reversed(ROWS) if row != ROWS[6]])
    reopened = open_project(tmp_path / "work.blproj")
    assert drawn(reopened) == drawn(layout)
    assert reopened.problem.settings.exclude == ()
    assert "The excluded place “cafe chain” is no longer in the data." in reopened.notes


def test_a_place_with_an_id_stays_pinned_when_its_name_is_corrected(tmp_path):
    town = write_rows(tmp_path / "town.csv", "id,name,lon,lat", [("k1", "Musuem", 1.5, 2.5), ("k2", "Pier", 1.6, 2.6)])
    label(read_places(town), pin=["k1"]).save(tmp_path / "work.blproj")
    town.write_text(town.read_text().replace("Musuem", "Museum"))
    assert [each.name for each in open_project(tmp_path / "work.blproj").labels if each.pinned] == ["Museum"]


def test_added_rows_change_neither_a_guessed_column_nor_a_category_by_its_spelling(tmp_path):
    rows = [row[:4] for row in ROWS]
    town = write_rows(tmp_path / "town.csv", "name,offer,lon,lat", rows)
    layout = label(read_places(town), mix={"cafe": 3, "bar": 2})
    layout.save(tmp_path / "work.blproj")
    added = scattered({"Cafe": 100, **{f"rare {letter}{letter}": 1 for letter in ascii_lowercase}}, seed=1)
    write_rows(town, "name,offer,lon,lat", [*rows, *(row[:4] for row in added)])
    assert read_places(town).reading.columns["category"] is None
    assert drawn(open_project(tmp_path / "work.blproj")) == drawn(layout)


def test_colors_survive_when_another_category_becomes_the_commonest(saved, tmp_path):
    write_csv(tmp_path / "town.csv", [*ROWS, *scattered({"zoo": 200}, seed=1)])
    assert looks(open_project(tmp_path / "work.blproj").problem) == looks(saved.problem)


def test_a_pin_whose_place_has_gone_is_reported(saved, tmp_path):
    write_csv(tmp_path / "town.csv", [row for row in ROWS if row[0] != "bar 3"])
    reopened = open_project(tmp_path / "work.blproj")
    assert "The pinned place “bar 3” is no longer in the data." in reopened.notes
    assert set(reopened.ids) == {each.id for each in saved.labels if each.name != "bar 3"}


def test_a_project_moves_with_its_folder(saved, tmp_path, tmp_path_factory):
    moved = tmp_path_factory.mktemp("elsewhere")
    for name in ("town.csv", "work.blproj"):
        (tmp_path / name).rename(moved / name)
    assert open_project(moved / "work.blproj").labels == saved.labels


@pytest.mark.skipif(sys.platform != "linux", reason="Other systems have only Unicode file names.")
def test_data_whose_name_is_not_unicode(tmp_path):
    layout = label(read_places(write_csv(tmp_path / "caf\udce9.csv", ROWS)), f=2, title="caf\udce9")
    layout.save(tmp_path / "work.blproj")
    reopened = open_project(tmp_path / "work.blproj")
    assert (reopened.labels, reopened.problem.settings.title) == (layout.labels, "caf\udce9")


def test_places_from_python_are_given_again(tmp_path):
    layout = label(make_places(ROWS), f=2)
    layout.save(tmp_path / "work.blproj")
    with pytest.raises(InputError, match="places="):
        open_project(tmp_path / "work.blproj")
    assert open_project(tmp_path / "work.blproj", places=make_places(ROWS)).labels == layout.labels


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda stored: stored.update(balanced_labeling_project=8), "format 8.*Upgrade"),
        (lambda stored: stored.clear(), "not a project file"),
        (lambda stored: stored.pop("shown"), "damaged"),
        (lambda stored: stored["settings"].update(font_size="big"), "font size"),
        (lambda stored: stored["settings"].update(view={"lon": 1}), "damaged"),
        (lambda stored: stored["settings"].update(view=[]), "damaged"),
        (lambda stored: stored["settings"].update(labels=True), "whole number"),
        (lambda stored: stored["settings"].update(time_limit=True), "time limit"),
        (lambda stored: stored["labels"][0].update(box=[0, 0, float("nan"), 9]), "damaged"),
        (lambda stored: stored["labels"][0].update(lines="text"), "no lines"),
        (lambda stored: stored["labels"][0].pop("leader"), "damaged"),
        (lambda stored: stored["settings"].update(sparkle=1), "damaged.*sparkle"),
        (lambda stored: stored["reading"].update(crs="\ud800"), "no known coordinate system"),
    ],
)
def test_newer_and_damaged_projects_are_refused(saved, tmp_path, damage, message):
    path = tmp_path / "work.blproj"
    stored = json.loads(path.read_text(encoding="utf-8"))
    damage(stored)
    path.write_text(json.dumps(stored))
    with pytest.raises(InputError, match=message):
        open_project(path)


def test_a_failed_write_leaves_the_old_file_whole(saved, tmp_path, monkeypatch):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    (tmp_path / "map.svg").write_text("old")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(InputError, match="No space left"):
        saved.save(tmp_path / "map.svg")
    assert (tmp_path / "map.svg").read_text() == "old"
    assert sorted(path.name for path in tmp_path.iterdir()) == ["map.svg", "town.csv", "work.blproj"]
