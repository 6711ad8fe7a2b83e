import gc
import io
import weakref
from dataclasses import replace

import pytest

from labeling import InputError, label, open_project, read_places
from labeling.model.edits import Edit, apply_edits, make_new_id, undo_edits

TABLE = "id,name,kind,lon,lat,weight,hours\nb,Pier,Sight,10,50,2,always\n,,Inn,0,0,1,\na,=Inn,Inn,10.01,50.01,6,9-5\n"
EDITS = {"a": Edit(lat=50.02, category="Hotel"), "added-1": Edit("Mill", "Sight", 10.02, 50.0)}


@pytest.fixture
def places(tmp_path):
    (tmp_path / "few.csv").write_text(TABLE)
    return read_places(tmp_path / "few.csv", category="kind")


def test_edits_change_and_add_places_and_keep_the_columns_aligned(places):
    before, mine = list(places), apply_edits(places, EDITS)
    assert sorted(zip(mine, mine.rows.tolist(), mine.cells("hours"), strict=True)) == [
        (("a", "=Inn", "Hotel", 10.01, 50.02, 6), 2, "9-5"),
        (("added-1", "Mill", "Sight", 10.02, 50, 2), 3, ""),
        (("b", "Pier", "Sight", 10, 50, 2), 0, "always"),
    ]
    assert list(places) == before
    assert make_new_id(places, EDITS) == "added-2"


def test_the_same_edits_give_the_same_places_and_none_give_the_source(places):
    mine = apply_edits(places, EDITS)
    assert apply_edits(places, dict(EDITS)) is apply_edits(mine, EDITS) is mine
    assert apply_edits(mine, {}) is undo_edits(mine) is places
    assert len(apply_edits(mine, {"a": EDITS["a"]})) == 2


def test_replaced_data_leaves_the_memory(places):
    source = replace(places)
    gone = [weakref.ref(source), weakref.ref(apply_edits(source, EDITS))]
    del source
    gc.collect()
    assert [each() for each in gone] == [None, None]


def test_edits_live_in_the_project_and_the_corrected_places_read_back(places, tmp_path):
    layout = label(places, edits=EDITS, pin=["Mill"])
    assert {each.name: each.category for each in layout.labels} == {"Pier": "Sight", "=Inn": "Hotel", "Mill": "Sight"}
    assert list(layout.counts) == ["Sight", "Hotel"]
    layout.save(tmp_path / "work.blproj")
    assert open_project(tmp_path / "work.blproj").labels == layout.labels

    layout.save_places(file := io.StringIO())
    assert file.getvalue().splitlines() == [
        "id,name,category,lon,lat,weight,hours",
        "b,Pier,Sight,10.0,50.0,2.0,always",
        "a,'=Inn,Hotel,10.01,50.02,6.0,9-5",
        "added-1,Mill,Sight,10.02,50.0,2.0,",
    ]
    with pytest.raises(InputError, match="is the input"):
        layout.save_places(tmp_path / "few.csv")
    assert (tmp_path / "few.csv").read_text() == TABLE


@pytest.mark.parametrize(
    ("edits", "message"),
    [
        ({"z": {"weight": 2}}, "No place has the id 'z'. To add one, give its name, lon and lat"),
        ({"a": {"lat": 95}}, "latitude, in degrees, must be a number from -90 to 90"),
        ({"a": {"weight": float("nan")}}, "weight of 'a' must be a finite number"),
        ({"a": {"name": " "}}, "name of 'a' must be some text"),
        ({"a": {"colour": "red"}}, "dictionaries of name, category, lon, lat, weight"),
    ],
)
def test_bad_edits(places, edits, message):
    with pytest.raises(InputError, match=message):
        label(places, edits=edits)
