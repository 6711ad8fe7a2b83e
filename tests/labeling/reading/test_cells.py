"""What a place keeps of its record: its row, its cells, and a name with lines and parts."""

import pickle

import pandas as pd
import pyproj
import pytest

from labeling import InputError, read_places
from tests.labeling.reading.test_text_files import read

INNS = """name,name_fr,kind,hours,lon,lat
Swan,Cygne,TAVERN,9 to 5,8.1,47.1
,,TAVERN,never,8.2,47.2
Swan,Cygne,TAVERN,9 to 5,8.1,47.1
Bear,,HOSTEL,"Mon
Tue",8.3,47.3
Fox,Renard,HOSTEL,nan,8.4,47.4
"""
EXTRACT = """<osm version="0.6">
<node id="1" lon="8" lat="47"><tag k="amenity" v="cafe"/><tag k="name" v="Eule"/><tag k="name:it" v="Gufo"/></node>
<node id="2" lon="8.1" lat="47"><tag k="amenity" v="cafe"/><tag k="name" v="Igel"/><tag k="type" v="x"/></node></osm>"""


def test_rows_and_cells_pass_over_skipped_and_merged_records():
    places = read(INNS)
    assert places.rows.tolist() == [0, 3, 4]
    assert places.cells("Hours").tolist() == ["9 to 5", "Mon\nTue", ""]
    assert pickle.loads(pickle.dumps(places)).cells("hours|name_fr")[2] == "Renard"
    with pytest.raises(InputError, match=r"no column 'price'\. Choose one of name, name_fr"):
        places.cells("name+price")


def test_a_zero_byte_does_not_shift_the_cells():
    frame = pd.DataFrame({"name": ["A", "B"], "note": ["x\0y", "z"], "lon": [1, 2], "lat": [3, 4]})
    assert read_places(frame).cells("note").tolist() == ["x y", "z"]


def test_a_frame_keeps_its_index():
    frame = pd.DataFrame({"name": ["A", None, "C"], "lon": [1, 2, 3], "lat": [4, 5, 6]}, index=[30, 20, 10])
    places = read_places(frame)
    assert places.frame_index[places.rows].tolist() == [30, 10]


@pytest.mark.parametrize("index", [slice(1, None), [1, -1, 1], [False, True, True]])
def test_a_part_of_the_places_is_places(index):
    part = read(INNS, category="kind")[index]
    assert (part[0].name, part[0].category, part.categories) == ("Bear", "HOSTEL", ("HOSTEL",))
    assert (part.rows.tolist(), part.cells("name_fr").tolist()) == ([3, 4], ["", "Renard"])
    with pytest.raises(TypeError, match="not by this str"):
        part["Bear"]


def test_an_extracts_tags_can_be_named_but_are_not_guessed():
    places = read(EXTRACT, name="name:it")
    assert (places.names.tolist(), places.categories) == (["Gufo", "Igel"], ("Café",))
    assert places.cells("type").tolist() == ["", "x"]


def test_a_sample_has_cells():
    places = read_places("sample:small")
    assert places.cells("category").tolist() == [places[n].category for n in range(len(places))]


@pytest.mark.parametrize(
    ("name", "names"),
    [
        ("name_fr", ["Cygne", "Bear", "Renard"]),
        ("name_fr|", ["Cygne", "Renard"]),
        ("name_fr|kind+name", ["Cygne", "Tavern", "Hostel Bear", "Renard"]),
    ],
)
def test_names_are_joined_and_fall_back(name, names):
    assert read(INNS, name=name).names.tolist() == names


def test_abbreviations_keep_their_capitals_in_a_joined_name():
    frame = pd.DataFrame({"kind": ["CEIP", "IES"], "name": ["Goya", "Lope"], "lon": [1, 2], "lat": [3, 4]})
    assert read_places(frame, name=["kind", "name"]).names.tolist() == ["CEIP Goya", "IES Lope"]


def test_names_that_lack_their_first_word_get_a_remedy():
    content = "name,type,lon,lat\ndu Loup,Chapelle,1,45\nde la Croix,Fontaine,2,46\n"
    (remedy,) = read(content).reading.notes[0].remedies
    assert read(content, name=remedy.value).names.tolist() == ["Chapelle du Loup", "Fontaine de la Croix"]


def test_line_breaks_and_soft_hyphens_are_kept_and_change_no_id():
    content = 'name,lon,lat\n"Rat\u00adhaus \r\n\r\nTown Hall\n",8,47\n"Old\n      Mill",9,47\n'
    places, earlier = read(content), read(content, rules=2)
    assert places.names.tolist() == ["Rat\u00adhaus\nTown Hall", "Old Mill"]
    assert (earlier.names[0], earlier.ids.tolist()) == ("Rat\u00adhaus Town Hall", places.ids.tolist())


@pytest.mark.parametrize("crs", [27700, pyproj.CRS(27700), pyproj.CRS("+proj=tmerc +lat_0=49 +lon_0=-2.5")])
def test_a_system_may_be_an_object_and_its_definition_leads_back(crs):
    places = read_places(pd.DataFrame({"name": ["A"], "x": [400_000], "y": [300_000]}), crs=crs)
    back = pyproj.Transformer.from_crs(4326, places.reading.crs_definition, always_xy=True).transform
    assert back(places[0].lon, places[0].lat) == pytest.approx((400_000, 300_000), abs=0.1)
    with pytest.raises(InputError, match="no coordinate system"):
        read_places(pd.DataFrame(), crs=object())
