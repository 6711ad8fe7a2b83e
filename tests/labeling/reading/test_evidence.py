"""Positions that no header declares, but that the rest of the file gives away."""

import pyproj
import pytest

from labeling import label, open_project, read_places
from labeling.errors import AmbiguousInputError
from tests.labeling.reading.test_text_files import read, rows

SPAIN = {"Toledo": (-4.02, 39.86), "Segovia": (-4.12, 40.95), "Cuenca": (-2.13, 40.07)}
FRANCE = {"Dijon": (5.04, 47.32), "Tours": (0.69, 47.39), "Limoges": (1.26, 45.83)}
FINLAND = {"Tampere": (23.76, 61.5), "Oulu": (25.47, 65.01), "Kuopio": (27.68, 62.89)}
KENYA = {"Nakuru": (36.07, -0.3), "Machakos": (37.26, -1.52), "Nyeri": (36.95, -0.42)}


def projected(towns, crs, header, line):
    forth = pyproj.Transformer.from_crs(4326, crs, always_xy=True).transform
    return "\n".join([header, *(line.format(*forth(*towns[town]), n=n, town=town) for n, town in enumerate(towns))])


def assert_at(places, towns, reason):
    for place, position in zip(places, towns.values(), strict=True):
        assert (place.lon, place.lat) == pytest.approx(position, abs=1e-4)
    assert reason in places.reading.notes[0]
    assert "--crs" in places.reading.notes[0]


@pytest.mark.parametrize(("towns", "crs"), [(SPAIN, 25830), (FRANCE, 2154), (FINLAND, 3067), (KENYA, 32737)])
def test_the_towns_in_the_addresses_tell_the_grid(towns, crs):
    content = projected(towns, crs, "name,address,x,y", "Hall {n},1 Long Lane {town},{0:.0f},{1:.0f}")
    assert_at(read(content), towns, "towns")


@pytest.mark.parametrize(
    ("header", "end", "towns", "crs"),
    [
        ("X_L93,Y_L93", "", FRANCE, 2154),
        ("x_utm30,y_utm30", "", SPAIN, 25830),
        ("x (EPSG:3035),y (EPSG:3035)", "", SPAIN, 3035),
        ("x,y,srid", ",3035", SPAIN, 3035),
    ],
)
def test_a_header_or_a_column_names_the_grid(header, end, towns, crs):
    assert_at(read(projected(towns, crs, f"name,{header}", "Hall {n},{0:.0f},{1:.0f}" + end)), towns, "since")


def test_british_grid_references_count_only_if_they_agree():
    content = "name,ref,x,y\nBen Nevis,NN 166 712,216666,771288\nSnowdon,SH6098554375,260985,354375\n"
    assert rows(read(content))[0] == ("Ben Nevis", "Place", -5.0037, 56.7969)
    with pytest.raises(AmbiguousInputError, match="British National Grid"):
        read(content.replace("NN", "NO"))


def test_without_a_witness_the_grids_that_fit_are_offered():
    with pytest.raises(AmbiguousInputError, match=r"--crs plain. .* such as EPSG:2154") as caught:
        read(projected(FRANCE, 2154, "name,x,y", "Hall {n},{0:.0f},{1:.0f}"))
    assert "EPSG:27700" not in caught.value.choices


def test_a_project_remembers_the_grid_when_the_witness_has_gone(tmp_path):
    halls = tmp_path / "halls.csv"
    halls.write_text(projected(SPAIN, 25830, "name,town,x,y", "Hall {n},{town},{0:.0f},{1:.0f}"))
    layout = label(read_places(halls))
    layout.save(tmp_path / "work.blproj")
    halls.write_text(projected(SPAIN, 25830, "name,x,y", "Hall {n},{0:.0f},{1:.0f}"))
    assert open_project(tmp_path / "work.blproj").labels == layout.labels


@pytest.mark.parametrize(
    ("content", "position"),
    [
        ("name,a,b\nHill,56.7969,-5.0037\n", (-5.0037, 56.7969)),
        ("-5.0037,56.7969,Hill\n-3.6444,57.1167,Top\n", (-5.0037, 56.7969)),
        ("name,x,y\nHall,51.51,-0.12\n", (-0.12, 51.51)),
        ('name,town,where\nHall,Biberach an der Riß,"9.79, 48.09"\nInn,Memmingen,"10.18, 47.99"\n', (9.79, 48.09)),
        ('name,link\nHall,"https://maps.example/place/Hall/@48.2,16.3,17z/data=!3d48.21!4d16.37"\n', (16.37, 48.21)),
        ("name,link\nHall,https://maps.example/?q=48.21%2C16.37\n", (16.37, 48.21)),
    ],
)
def test_the_map_tells_which_number_is_the_latitude(content, position):
    places = read(content)
    assert rows(places)[0][2:] == position
    assert "--x" in places.reading.notes[0]


def test_a_wreck_stays_at_sea():
    assert rows(read("name,x,y\nWreck,3.5,55.5\n"))[0][2:] == (3.5, 55.5)
    assert rows(read("name,x,y\nWreck,20.5,35.5\n"))[0][2:] == (20.5, 35.5)


@pytest.mark.parametrize(
    "content",
    [
        "name,latitudeE7,longitudeE7\nA,225000000,265000000\n",
        "Nazwa;Szer. geogr.;Dł. geogr.\nA;22,5;26,5\n",
        "n,Ylatitude,Xlongitude\nWell,22.5,26.5\n",
    ],
)
def test_more_ways_to_head_coordinates(content):
    assert rows(read(content))[0][2:] == (26.5, 22.5)


def test_a_description_is_not_cut_at_its_spaces_to_make_a_header():
    lines = [f"Hall {n},The long name on its label is old,121.5{n},25.0{n}" for n in range(5)]
    assert rows(read("\n".join(["Name,Text,Px,Py", *lines])))[0] == ("Hall 0", "Place", 121.5, 25)


def test_a_bare_count_is_importance_but_not_in_an_old_project(tmp_path):
    path = tmp_path / "stops.csv"
    path.write_text("name,lat,lon,cnt\nPier,50,10,12\nMill,50.1,10.1,7\nFord,50.2,10.3,40\n")
    assert read_places(path).weights.tolist() == [12, 7, 40]
    assert set(read_places(path, rules=2).weights) == {1}
