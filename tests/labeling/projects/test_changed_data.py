import json
from dataclasses import replace

import pytest

from labeling import label, open_project, read_places
from labeling.cli import main
from labeling.projects.changed_data import resembles
from labeling.projects.reopening import carry_map_over
from tests.builders import in_a_ring, make_places, scattered, write_csv

RING = in_a_ring(["Prado", "Sorolla", "Cerralbo", "Naval", "Traje", "Geominero"], ["Art", "Art", "History"] * 2)
WAYS = [{}, {"leaders": "straight"}, {"placement": "map"}, {"placement": "key"}]
METER = 1 / 111_000


def moved(row, north):
    return (*row[:3], row[3] + north * METER, *row[4:])


@pytest.fixture
def reopened(tmp_path):
    def reopen(before, after, *, as_format_2=False, **options):
        first = label(write_csv(tmp_path / "data.csv", before), **options)
        first.save(path := tmp_path / "work.blproj")
        if as_format_2:
            path.write_text(json.dumps(json.loads(path.read_bytes()) | {"balanced_labeling_project": 2}))
        write_csv(tmp_path / "data.csv", after)
        return first, open_project(path)

    return reopen


def pinned(layout):
    return [(each.name, each.text) for each in layout.labels if each.pinned]


@pytest.mark.parametrize("way", WAYS, ids=str)
def test_a_moved_place_keeps_its_work_and_a_new_one_is_labeled(reopened, way):
    after = [moved(RING[0], -100), *RING[1:], ("Ferrocarril", "Science", 10.001, 50.001)]
    _, layout = reopened(RING, after, pin=["Prado"], texts={"Prado": "El Prado"}, **way)
    assert pinned(layout) == [("Prado", "El Prado")]
    assert {each.name for each in layout.labels} == {row[0] for row in after}
    assert layout.notes[0] == "New or moved in the data, and now labeled: “Ferrocarril”."


def test_a_project_of_format_2_follows_a_moved_place(reopened):
    _, layout = reopened(RING, [moved(RING[0], -100), *RING[1:]], as_format_2=True, pin=["Prado"])
    assert (pinned(layout), len(layout.labels)) == ([("Prado", "Prado")], 6)


def test_a_full_map_names_the_new_place_and_stays_as_it_was(reopened):
    first, layout = reopened(RING, [*RING, ("Ferrocarril", "Art", 10.001, 50.001)], labels=4)
    assert layout.labels == first.labels
    assert "no room on the saved map: “Ferrocarril”" in layout.notes[0]


@pytest.mark.parametrize(
    ("row", "found"),
    [
        (("Museo del Prado", *RING[0][1:]), True),
        (("PRADÓ", *moved(RING[0], -200)[1:]), True),
        (("Burger Bar", *RING[0][1:]), False),
        (moved(RING[0], 50_000), False),
    ],
    ids=["renamed", "respelled and moved", "replaced", "a far namesake"],
)
def test_what_counts_as_the_same_place(reopened, row, found):
    town = [each[:4] for each in scattered({"Art": 20})]
    _, layout = reopened([*RING, *town], [row, *RING[1:], *town], pin=["Prado"], labels=3)
    assert pinned(layout) == [(row[0], row[0])] * found
    assert ("The pinned place “Prado” is no longer in the data." in layout.notes) is not found


@pytest.mark.parametrize("as_format_2", [False, True])
def test_a_closed_branch_does_not_hand_its_pin_to_the_next(reopened, tmp_path, as_format_2):
    chain = [("Grocer", "Shop", 10, 50 + north * METER) for north in (0, 120, 240)]
    key = read_places(write_csv(tmp_path / "ids.csv", chain[:1]))[0].id
    _, layout = reopened([*RING, *chain], [*RING, *chain[1:]], as_format_2=as_format_2, pin=[key], labels=1)
    assert pinned(layout) == []


def test_edits_follow_their_place_and_give_way_to_a_file_that_has_them(reopened):
    edits = {"Naval": {"weight": 7}, "mine": {"name": "Ferrocarril", "lon": 10.001, "lat": 50.001, "category": "art"}}
    after = [*(moved(row, 40) for row in RING), ("Ferrocarril", "Art", 10.0011, 50.001)]
    first, layout = reopened(RING, after, edits=edits, pin=["mine"])
    assert len(first.problem.places) == len(layout.problem.places) == 7
    assert pinned(layout) == [("Ferrocarril", "Ferrocarril")]
    assert [each.weight for each in layout.labels if each.name == "Naval"] == [7]


def test_an_edit_does_not_bring_back_a_place_that_has_gone(reopened):
    _, layout = reopened(RING, RING[1:], edits={"Prado": {"name": "El Prado", "lon": 10, "lat": 50}})
    assert len(layout.problem.places) == 5
    assert "The edited place “Prado” is no longer in the data." in layout.notes


def test_a_column_or_an_overlay_that_has_gone_costs_only_itself(tmp_path):
    (route := tmp_path / "route.geojson").write_text('{"type": "LineString", "coordinates": [[10, 50], [10.01, 50]]}')
    data = write_csv(tmp_path / "data.csv", [(*row, 1) for row in RING])
    label(data, detail="weight", overlay=route).save(tmp_path / "work.blproj")
    write_csv(data, RING)
    route.unlink()
    layout = open_project(tmp_path / "work.blproj")
    assert len(layout.labels) == 6
    assert [note.split(".")[0] for note in layout.notes[:2]] == [
        "The column weight is no longer in the data",
        "An overlay is left out",
    ]


def test_work_is_carried_over_to_a_renamed_file(tmp_path):
    first = label(write_csv(tmp_path / "old.csv", RING), pin=["Naval"], title="Museums")
    same = carry_map_over(first, read_places(write_csv(tmp_path / "new.csv", RING[::-1])))
    assert (same.labels, same.remarks, same.problem.settings.title) == (first.labels, (), "Museums")


def test_which_data_resembles_which():
    town = make_places(rows := scattered({"cafe": 40}))
    assert resembles(town, make_places([moved(row, 80) for row in rows[:25]] + RING))
    assert not resembles(town, make_places([*rows[:3], *RING]))
    assert not resembles(town, replace(town, lon=town.lon + 1))


@pytest.mark.parametrize(
    ("name", "north", "found"), [("Burger Bar", 850, False), ("Burger Bar", 0, True), ("Prado", 8500, True)]
)
def test_an_id_vouches_for_a_new_name_or_a_new_spot_but_not_for_both(tmp_path, name, north, found):
    def write(first):
        rows = [f"k{row},{each[0]},{each[2]},{each[3]}" for row, each in enumerate([first, *RING[1:]])]
        (tmp_path / "data.csv").write_text("\n".join(["id,name,lon,lat", *rows]))
        return tmp_path / "data.csv"

    label(write(RING[0]), pin=["k0"]).save(tmp_path / "work.blproj")
    write(moved((name, *RING[0][1:]), north))
    layout = open_project(tmp_path / "work.blproj")
    assert layout.problem.settings.pin == ("k0",) * found
    assert ("The pinned place “Prado” is no longer in the data." in layout.notes) is not found


def test_another_name_column_on_the_command_line_keeps_the_pins(tmp_path):
    rows = [f"{each[0]},Hall {'ABCDEF'[row]},{each[2]},{each[3]}" for row, each in enumerate(RING)]
    (tmp_path / "data.csv").write_text("\n".join(["name,sign,lon,lat", *rows]))
    label(tmp_path / "data.csv", pin=["Naval"], labels=2).save(tmp_path / "work.blproj")
    assert main(["label", str(tmp_path / "work.blproj"), "--name", "sign", "-o", str(tmp_path / "signs.blproj")]) == 0
    assert pinned(open_project(tmp_path / "signs.blproj")) == [("Hall D", "Hall D")]
