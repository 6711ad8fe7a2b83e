"""Which records are places, and where a pair in one cell puts them."""

import pytest

from labeling import InputError, read_places
from labeling.errors import AmbiguousInputError
from labeling.reading import limits
from labeling.reading.formats import delimited
from tests.labeling.reading.test_formats import zipped
from tests.labeling.reading.test_text_files import read, rows

STOPS = """stop_id,stop_name,stop_lat,stop_lon,location_type,parent_station,wheelchair_boarding
p1,Central platform 1,50.001,8.001,0,c,1
c,Central,50,8,1,,
p2,Central platform 2,50.002,8.002,,c,2
e,North exit,50.003,8,2,c,
b,Front,50.001,8.001,4,p1,
m1,Mill Road,50.1,8.1,,,1
m2,Mill Road,50.1002,8.1001,,,1
m3,Mill Road,50.3,8.3,,,1
o,Orphan,50.2,8.2,0,gone,1
"""


def test_repeats_become_the_most_important_of_them_whatever_their_order():
    lines = ["Pier,Sight,2,4.5,52.5", "PIER,Sight,2,4.5,52.5", "Pier,Dock,7,4.500001,52.5", "Pier,Sight,1,4.6,52.5"]
    header = "name,type,weight,lon,lat"
    places, backwards = (read("\n".join([header, *each])) for each in (lines, lines[::-1]))
    assert [(place.category, place.weight) for place in places] == [("Dock", 7), ("Sight", 1)]
    assert sorted(places) == sorted(backwards)
    assert places.reading.skipped == ((2, "a repeat of row 4"), (3, "a repeat of row 4"))
    assert len(read("\n".join([header, *lines]), repeats="keep")) == 4


def test_a_repeat_does_not_change_a_places_id():
    once, twice = (read("name,lon,lat\n" + "Pier,4.5,52.5\n" * count) for count in (1, 2))
    assert once.ids.tolist() == twice.ids.tolist()


@pytest.mark.parametrize(
    "content",
    [
        STOPS,
        STOPS.replace(",", ";").encode("utf-16"),
        STOPS.replace("stop_", "STOP "),
        STOPS.replace(",1,,", ",1.0,,").replace(",2,c", ",2.0,c"),
    ],
)
def test_platforms_fold_into_their_stations(content):
    places = read(content, "stops.txt")
    assert [(each.name, each.weight) for each in places] == [
        ("Central", 2),
        ("Mill Road", 2),
        ("Mill Road", 1),
        ("Orphan", 1),
    ]
    assert places.categories == ("Place",)
    assert dict(places.reading.skipped) == {
        2: "a platform of the station in row 3",
        4: "a platform of the station in row 3",
        5: "an entrance of the station in row 3",
        6: "a boarding area of a station",
        8: "a platform of the station in row 7",
    }
    assert len(read(content, "stops.txt", repeats="keep")) == 9


def test_of_a_whole_feed_the_stops_are_read(tmp_path):
    shapes = "shape_id,shape_pt_lat,shape_pt_lon\nnorthbound,50.5,8.5\n"
    feed = zipped(tmp_path / "feed.zip", {"shapes.txt": shapes, "stops.txt": STOPS})
    assert read_places(feed).reading.layer == "stops"


def drawn(*marks, **options):
    shapes = {"point": "<Point>{}1,2{}</Point>", "line": "<LineString>{}1,2 3,4{}</LineString>"}
    body = (f"<name>{name}</name>" + shapes[kind].format("<coordinates>", "</coordinates>") for name, kind in marks)
    return read("<kml>" + "".join(f"<Placemark>{each}</Placemark>" for each in body) + "</kml>", **options)


@pytest.mark.parametrize("name", ["Line 12", "Untitled Path", "Unbenannter Pfad", "Línea 3", "ライン 1", "Track 001"])
def test_a_path_with_a_default_name_is_no_place(name):
    marks = (name, "line"), ("Coast Path", "line"), ("Line 2", "point")
    assert drawn(*marks, rules=2).names.tolist() == ["Coast Path", "Line 2"]
    assert "default name" in drawn(*marks).reading.skipped[0].reason


def test_a_file_of_nothing_but_numbered_lines_means_them():
    assert len(drawn(("Line 1", "line"), ("Line 2", "line"))) == 2


@pytest.mark.parametrize(
    ("cell", "position", "reason"),
    [
        ("48.39,-4.48", (-4.48, 48.39), "land"),
        ("(42.33, -83.05)", (-83.05, 42.33), "land"),
        ("-83.05 42.33", (-83.05, 42.33), "land"),
        ("37.62, 55.75", (37.62, 55.75), "city"),
        ("[45.46, 9.19]", (9.19, 45.46), "city"),
        ("22.5, 26.5", (26.5, 22.5), "custom"),
    ],
)
def test_the_evidence_decides_the_order_of_a_pair(cell, position, reason):
    content = f'name,where\nA,"{cell}"\n'
    places = read(content)
    assert rows(places)[0][2:] == position
    note = places.reading.notes[0]
    assert reason in note
    assert rows(read(content, x=note.remedies[0].value))[0][2:] == position[::-1]


@pytest.mark.parametrize("cell", ["-30.5, -20.5", "[22.5, 26.5]"])
def test_a_pair_that_is_truly_open_is_refused(cell):
    with pytest.raises(AmbiguousInputError, match=r"could be the latitude.*--x"):
        read(f'name,where\nA,"{cell}"\n')


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "cp1252", "utf-16"])
def test_a_long_table_is_refused_before_it_is_parsed(monkeypatch, ending, encoding):
    monkeypatch.setattr(limits, "MAX_RECORDS", 100)
    monkeypatch.setattr(delimited, "_read_records", None)
    with pytest.raises(InputError, match="more than 100 records"):
        read(ending.join(["name,lon,lat", *['"Café",1.5,2.5'] * 170]).encode(encoding))


def test_blank_lines_and_line_breaks_in_cells_are_no_records(monkeypatch):
    monkeypatch.setattr(limits, "MAX_RECORDS", 100)
    lines = (f'P{n},"first line\nsecond line\nthird line",1.5,2.5\r\n\r\n\r\n' for n in range(100))
    assert len(read("name,note,lon,lat\n" + "".join(lines))) == 100
