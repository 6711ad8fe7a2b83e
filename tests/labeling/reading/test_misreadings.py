"""What files hold by accident. Each case also shows that an older project still reads as it did."""

import datetime as dt
import io
import json

import geopandas
import openpyxl
import pytest
import shapely

from labeling import read_places
from labeling.errors import AmbiguousInputError
from tests.labeling.reading.test_columns import table
from tests.labeling.reading.test_doubts import KINDS, NAMES
from tests.labeling.reading.test_text_files import read, rows

PERU = {"Lima": (-77.03, -12.05), "Cusco": (-71.97, -13.52), "Iquitos": (-73.25, -3.75), "Piura": (-80.63, -5.19)}
SPAIN = {"Toledo": (-4.02, 39.86), "Segovia": (-4.12, 40.95), "Cuenca": (-2.13, 40.07)}


@pytest.mark.parametrize(
    ("written", "drawn"),
    [
        ("Smith Hall_North", "Smith Hall North"),
        ("Red Lion,", "Red Lion"),
        ("*Red Lion", "Red Lion"),
        ("**Red** Lion", "**Red** Lion"),
        ("place du Tertre", "place du Tertre"),
        ("eBay Store", "eBay Store"),
        ("Quill, The", "The Quill"),
        ("Azul, Cerro del", "Cerro del Azul"),
        ("CafÃ© MÃ¶we", "Café Möwe"),
        ("SÃO JOÃO", "SÃO JOÃO"),
        ("Inn, Lakeside", "Inn, Lakeside"),
    ],
)
def test_a_name_is_mended_with_a_note_that_can_undo_it(written, drawn):
    columns = {"name": [written, *NAMES]}
    places = table(columns)
    assert places.names[0] == drawn
    assert any("--name 'name|'" in note for note in places.reading.notes) is (drawn != written)
    assert table(columns, name="name|").names[0] == table(columns, rules=3).names[0] == written


@pytest.mark.parametrize(
    ("junk", "reason"),
    [
        ("node/59009", "an id"),
        ("https://a.example/b", "a web address"),
        ("IMG 4.JPG", "a file"),
        ("(no name)", "unnamed"),
    ],
)
def test_a_stand_in_for_a_name_is_no_name(junk, reason):
    [skipped] = table({"name": [junk, *NAMES]}).reading.skipped
    assert (skipped.row, skipped.reason[: len(reason)]) == (2, reason)
    assert len(table({"name": [junk]})) == 12  # There is nothing better.


@pytest.mark.parametrize("form", ["{name} [PID:{id}]", "{id} - {name}", "{name} ({id})"])
def test_a_records_own_id_leaves_its_name(form):
    ids = [f"Ch{n}x9000" for n in range(len(NAMES))]
    columns = {"name": [form.format(name=name, id=key) for name, key in zip(NAMES, ids, strict=True)], "ref": ids}
    assert table(columns).names.tolist() == NAMES
    assert table(columns, name="name+ref").names[0].endswith(ids[0])


def test_names_lose_their_addresses_unless_only_those_differ():
    def names(start):
        return table(
            {"name": [f"{start or name} - Hamngatan {n}, 111 47 Stockholm" for n, name in enumerate(NAMES)]}
        ).names

    assert names("").tolist() == NAMES
    assert names("Coop")[0] == "Coop - Hamngatan 0, 111 47 Stockholm"


def test_names_that_are_written_as_in_a_sentence_get_a_capital():
    assert table({"name": [f"musée {name}" for name in NAMES]}).names[0] == "Musée Place Au"
    assert table({"name": [name.lower() for name in NAMES]}).names[0] == "place au"


def test_damaged_letters_are_named():
    [caveat] = table({"name": ["Gr\ufffdnring", "M?nster", "Why not?", *NAMES]}).reading.caveats
    assert caveat.startswith("2 names hold a damaged letter: Gr\ufffdnring, M?nster.")


@pytest.mark.parametrize(
    ("role", "columns", "earlier", "now"),
    [
        ("name", {"fichier": [f"{name}.jpg" for name in NAMES], "artiste": NAMES[:20]}, "fichier", "artiste"),
        ("category", {"name": NAMES, "municipio": ["Córdoba", "Córdoba", "Baena"]}, "municipio", None),
        ("category", {"name": NAMES, "more": ["www.camp.example", "www.tent.example"]}, "more", None),
        ("category", {"name": NAMES, "historic": ["castle"] * 7 + ["", "wayside_cross"]}, "historic", None),
        ("category", {"name": NAMES, "amenity": ["cafe", "bar", "pub", ""]}, "amenity", "amenity"),
        ("category", {"name": NAMES, "type": ["branch"] * 35 + ["adm_div"]}, "type", None),
        ("category", {"name": NAMES, "town type": KINDS}, "town type", "town type"),
    ],
)
def test_the_column_for_a_role(role, columns, earlier, now):
    assert [table(columns, rules=rules).reading.columns[role] for rules in (3, 4)] == [earlier, now]


def test_variants_of_a_category_are_one():
    kinds = [
        "Volcano",
        "Volcanoes",
        "Volcano?",
        "Lava dome",
        "Lava-domes",
        "Maars",
        "Pass",
        "Pas",
        "Gallery",
        "Galleries",
    ]
    columns = {"name": NAMES, "type": kinds}
    assert table(columns).categories == ("Gallery", "Lava dome", "Maars", "Pas", "Pass", "Volcano")
    assert len(table(columns, rules=3).categories) == len(kinds)


def test_accents_and_rare_slips_do_not_divide_a_category():
    kinds = ["grass"] * 9 + ["grasss", "cafe", "cafe", "Café", "Hotel", "Hostel", "Class I", "Class II", "cá", "cà"]
    places = table({"name": NAMES, "type": kinds})
    assert places.categories == ("Café", "Class I", "Class II", "cà", "cá", "grass", "Hostel", "Hotel")
    assert "--level whole" in places.reading.notes[0]
    assert len(table({"name": NAMES, "type": kinds}, level="whole").categories) == 10


def test_descriptions_that_few_places_share_give_their_nouns():
    nouns = ["Arch", "Church", "Garden", "Hall", "Market", "Museum", "Park", "Square", "Tower"]
    columns = {"name": NAMES, "type": [f"{name[-2:]} {nouns[n % 9].lower()}" for n, name in enumerate(NAMES)]}
    assert table(columns).categories == table(columns, level="noun").categories == tuple(nouns)
    assert len(table(columns, level="whole").categories) == 36


def test_the_stops_of_directions_are_no_places():
    mark = "<Placemark><name>{}</name><Point><coordinates>8.5,47.3</coordinates></Point></Placemark>"
    folders = {"Sights": "Tower", "Directions from Home to Tower": "Home"}
    kml = "".join(f"<Folder><name>{folder}</name>{mark.format(name)}</Folder>" for folder, name in folders.items())
    assert rows(read(f"<kml>{kml}</kml>", "in.kml")) == [("Tower", "Sights", 8.5, 47.3)]


def test_a_title_does_not_hide_the_header():
    content = "Pubs 2026;;;\nSchild;Ost;Nord;Gäste\nAnker;565120;5933480;40\nBoje;565480;5933390;60\n"
    with pytest.raises(AmbiguousInputError) as caught:
        read(content)
    assert caught.value.choices == ("Ost", "Nord", "Gäste")
    assert "no header row" not in str(caught.value)


def test_a_letter_that_a_shapefiles_field_cuts_in_two_is_dropped(tmp_path):
    frame = geopandas.GeoDataFrame({"name": ["Old Mill of Arx"]}, geometry=[shapely.Point(8, 47)], crs=4326)
    frame.to_file(tmp_path / "in.shp")
    (tmp_path / "in.dbf").write_bytes((tmp_path / "in.dbf").read_bytes().replace(b"Arx", b"Ar\xc3"))
    places = read_places(tmp_path / "in.shp")
    assert (places.names[0], places.reading.encoding, places.reading.notes) == ("Old Mill of Ar", "utf-8", ())


def test_a_workbooks_cells_keep_their_format_but_coordinates_their_digits():
    cells = {
        '"£"#,##0.00': (1207.5, "£1,207.50"),
        "#,##0.00\\ [$€-407];[Red]\\-0.00": (-3, "-3.00"),
        "hh:mm": (dt.time(9, 30), "09:30"),
        "d mmm yyyy": (dt.date(2026, 3, 1), "1 Mar 2026"),
        "0.0%": (0.256, "25.6%"),
        "00000": (1067, "01067"),
        "0.00E+00": (1500, "1500"),
    }
    book, file = openpyxl.Workbook(), io.BytesIO()
    for column, header in enumerate(["name", "lon", "lat", "fact"], 2):
        book.active.cell(2, column, header)
    for row, (code, (value, _)) in enumerate(cells.items(), 3):
        for column, cell in enumerate([NAMES[row], 8.5417, 47.3769, value], 2):
            book.active.cell(row, column, cell).number_format = code if column == 5 else "0.0"
    book.save(file)
    places = read(file.getvalue(), "in.xlsx")
    assert places.cells("fact").tolist() == [text for _, text in cells.values()]
    assert set(places.lon) == {8.5417}
    assert read(file.getvalue(), "in.xlsx", rules=3).cells("fact")[2] == "09:30:00"


def listing(towns, line, header="name,town,lon,lat"):
    return "\n".join([header, *(line.format(*towns[town], town=town, n=n) for n, town in enumerate(towns))])


@pytest.mark.parametrize(
    ("towns", "content", "cause"),
    [
        (PERU, listing(PERU, "Hall {n},{town},{1},{0}"), "headers lon and lat are swapped"),
        (SPAIN, listing(SPAIN, "Hall {n},{town},{1},{0}"), "headers lon and lat are swapped"),
        (PERU, listing(PERU, "Hall {n},{town},{0},{1}").replace("-", ""), "wrong sign"),
        (PERU, listing(PERU, "Hall {n},,{1},{0}"), "would lie in Antarctica"),
    ],
)
def test_clear_evidence_corrects_positions(towns, content, cause):
    places = read(content)
    assert [row[2:] for row in rows(places)] == list(towns.values())
    assert cause in places.reading.notes[0]
    assert rows(read(content, crs="EPSG:4326")) == rows(read(content, rules=3)) != rows(places)


def test_swapped_shapes_are_corrected_with_their_areas():
    boxes = {town: shapely.Point(lat, lon).buffer(0.01) for town, (lon, lat) in SPAIN.items()}
    features = [
        {"properties": {"name": "Park", "city": town}, "geometry": boxes[town].__geo_interface__} for town in boxes
    ]
    places = read(json.dumps({"type": "FeatureCollection", "features": features}), "in.geojson")
    assert places.areas[places.ids[0]].contains(shapely.Point(SPAIN["Toledo"]))


QATAR = {"Doha Fort": (51.53, 25.29), "Dukhan Beach": (50.78, 25.43), "Al Wakrah Souq": (51.6, 25.16)}
QATAR |= {f"Well {letter}": (51.1, 25 + step / 10) for step, letter in enumerate("ABCDEFG")}


@pytest.mark.parametrize(("line", "start"), [("25.29,51.53 25.43,50.78", 51.53), ("51.53,25.29 50.78,25.43", None)])
def test_a_few_towns_in_the_names_swap_places_that_are_on_land_either_way(line, start):
    marks = listing(QATAR, "<Placemark><name>{town}</name><Point><coordinates>{1},{0}</coordinates></Point>", "")
    track = f"<Placemark><LineString><coordinates>{line}</coordinates></LineString></Placemark>"
    content = f"<kml><Document>{marks.replace('</Point>', '</Point></Placemark>')}{track}</Document></kml>"
    places, written = read(content, "in.kml"), read(content, "in.kml", rules=6)
    assert written.lon[0] == read(content, "in.kml", crs="EPSG:4326").lon[0] == 25.29
    if start:
        assert (places.lon[0], places.routes[0].coords[0][0]) == (start, start)
        assert "swapped in the file, to judge by the towns" in places.reading.notes[0]
    else:  # The track is right as it is, so the two cannot be corrected together.
        assert (rows(places), "were swapped" in places.reading.caveats[0]) == (rows(written), True)


@pytest.mark.parametrize(("old", "new"), [("Doha Fort", "Fort"), ("Well A,25.0,51.1", "Kovel Station,24.71,51.22")])
def test_two_mentions_or_one_to_the_contrary_swap_nothing(old, new):
    content = listing(QATAR, "{town},{1},{0}", "name,lon,lat")
    assert (read(content).lon[0], read(content.replace(old, new)).lon[0]) == (51.53, 25.29)


def test_weak_evidence_only_warns_and_right_positions_get_no_note():
    places = read("name,lon,lat\nWell,-25.1,-63.1\nHut,-25.3,-62.2\nFord,-24.2,-62.4\n")
    assert places.lon[0] == -25.1
    assert "--x lat" in places.reading.caveats[0]
    assert read(listing(PERU, "Hall {n},{town},{0},{1}")).reading.notes == ()
    assert read("name,lon,lat\nWreck,-30,40\nBuoy,-31,41\nReef,-32,42\n").reading.notes == ()


def test_the_countries_in_the_rows_correct_a_file_or_point_to_a_row():
    lines = ["A,Bolivia,-66.9,-19.2", "B,BO,-64.3,-13.9", "C,Bolivia,-61.2,-16.4", "D,Paraguay,-60.8,-21.5"]
    swapped = read("\n".join(["name,country,lat,lon", *lines]))
    assert (swapped.lon[0], "the countries" in swapped.reading.notes[0]) == (-66.9, True)
    [caveat] = read("\n".join(["name,country,lon,lat", *lines, "E,Paraguay,58.1,-23.2"])).reading.caveats
    assert "row 6 is far from the country" in caveat
