"""CSV as people save and type it."""

import gzip
from functools import partial

import pytest
import shapely

from labeling import InputError
from labeling.errors import AmbiguousInputError
from labeling.model.places import ReadOptions
from labeling.reading import limits, read_upload

CLEAN = "name,category,lon,lat\nCafé Zürich,Cafe,8.5417,47.3769\nKunsthaus,Museum,8.5481,47.3702\n"
EXPECTED = [("Café Zürich", "Cafe", 8.5417, 47.3769), ("Kunsthaus", "Museum", 8.5481, 47.3702)]
GZIPPED = gzip.compress(CLEAN.encode(), mtime=0)


def read(content, file="in.csv", **options):
    return read_upload({file: content.encode() if isinstance(content, str) else content}, ReadOptions(**options))


def rows(places):
    return [(p.name, p.category, round(p.lon, 4), round(p.lat, 4)) for p in map(places.__getitem__, range(len(places)))]


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        CLEAN.encode("utf-8-sig"),
        "name,type,LatD,LatM,NS,LonD,LonM,EW\n"
        "Café Zürich,Cafe,47,22.614,N,8,32.502,E\nKunsthaus,Museum,47,22.212,N,8,32.886,E",
        CLEAN.replace(",", "\t").encode("utf-16"),
        CLEAN.encode("utf-16-le"),
        CLEAN.encode("cp1252"),
        CLEAN.encode("cp850"),
        CLEAN.replace("é", "e\u0301").replace("\n", "\r"),
        CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.replace(",", " | "),
        "sep=;\nMy places, 2024\n\n;;;\n" + CLEAN.replace(",", ";") + ";;;\n",
        "```csv\n" + CLEAN + "```\n",
        GZIPPED,
        CLEAN.replace("name,category,lon,lat", "BEZEICHNUNG,Art,Längengrad,Breitengrad"),
        CLEAN.replace("name,category,lon,lat", "Название,Тип,Долгота,Широта"),
        CLEAN.replace("name,category,lon,lat", "施設名称,種別,経度,緯度"),
        CLEAN.replace("name,category,lon,lat", "poiName,poi_type,Longitude (WGS84),Latitude (WGS84)"),
        CLEAN.replace("lon,lat", "reclong,reclat"),
        'nom,type,lat_lon\nCafé Zürich,Cafe,"47.3769, 8.5417"\nKunsthaus,Museum,47.3702 8.5481\n',
        "name,type,where\nCafé Zürich,Cafe,47.3769N 8.5417E\nKunsthaus,Museum,47.3702N 8.5481E\n",
        "name,type,shape\nCafé Zürich,Cafe,POINT (8.5417 47.3769)\nKunsthaus,Museum,MULTIPOINT ((8.5481 47.3702))\n",
        "name;type;lat;lon\nCafé Zürich;Cafe;47°22′36.8″N;8°32'30.1\"E\nKunsthaus;Museum;N 47 22.212;8:32:53.2\n",
    ],
)
def test_the_same_places_however_they_are_saved(content):
    places = read(content)
    assert rows(places) == EXPECTED
    assert places.reading.skipped == ()


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", ["Peñíscola", "Málaga"]),
        ("cp1252", ["L’Étoile", "Œuvre à côté"]),
        ("cp1252", ["Tromsø", "Ålesund"]),
        ("cp850", ["Düsseldorf", "Gießen"]),
        ("cp1250", ["Łódź", "Kraków Główny", "Częstochowa"]),
        ("cp1250", ["Plzeň", "České Budějovice", "Třebíč"]),
        ("cp1254", ["Şişli", "Kadıköy", "Beyoğlu"]),
        ("cp1251", ["Москва", "Нижний Новгород"]),
        ("cp866", ["Москва", "Нижний Новгород"]),
        ("koi8_r", ["Москва", "Нижний Новгород"]),
        ("cp1253", ["Αθήνα", "Θεσσαλονίκη"]),
        ("cp874", ["วัดพระแก้ว", "ตลาดน้ำอัมพวา"]),
        ("cp1255", ["חיפה", "מצדה", "נצרת", "עכו"]),
        ("cp932", ["東京タワー", "浅草寺"]),
        ("gbk", ["故宫博物院", "天安门广场"]),
        ("cp949", ["경복궁", "남산 서울타워"]),
        ("big5", ["國立故宮博物院", "台北車站"]),
    ],
)
def test_legacy_code_pages_are_guessed_and_the_guess_is_told(encoding, names):
    places = read(("name,lon,lat\n" + "".join(f"{name},1.5,2.5\n" for name in names)).encode(encoding))
    assert places.names.tolist() == names
    assert "--encoding" in places.reading.notes[0]


def test_every_record_is_a_place_or_is_skipped_with_its_line():
    lines = [
        "name,lon,lat",
        "NA,1.5,2.5",
        ",1.5,2.5",
        "",
        "Nowhere,,",
        "Typo,1.5,about 2",
        "Too far,1.5,95",
        "Smith, Sons,1.5,2.5",
        '"Stray quote,1.5,2.5',
        '"Two\nlines",1.5,2.5',
        "Zero,0,0",
        f"{'x' * 1001},1.5,2.5",
    ]
    places = read("\n".join(lines))
    assert places.names.tolist() == ["NA", '"Stray quote', "Two\nlines"]
    assert [(row, reason.split()[0]) for row, reason in places.reading.skipped] == [
        (3, "unnamed"),
        (5, "no"),
        (6, "unreadable"),
        (7, "coordinates"),
        (8, "4"),
        (12, "coordinates"),
        (13, "a"),
    ]


def test_spellings_of_a_category_are_one_and_none_is_needed():
    places = read("name,kind,lon,lat\nA,Cafe,1,2\nB,cafe ,1,2\nC,Cafe,1,2\nD,,1,2\n")
    assert [row[1] for row in rows(places)] == ["Cafe", "Cafe", "Cafe", "Other"]
    assert read("name,lon,lat\nA,1,2\n").categories == read(CLEAN, category="").categories == ("Place",)


@pytest.mark.parametrize(
    ("cells", "weights"),
    [
        (["1,200", "7.5"], [1200, 7.5]),
        (["1.200", "7,5"], [1200, 7.5]),
        (["1 200,5", "-3"], [1200.5, -3]),
        (["12", "n/a"], [12, 1]),
    ],
)
def test_weights_follow_their_columns_convention(cells, weights):
    content = "name;lon;lat;Population\n" + "".join(f"A;1.5;2.5;{cell}\n" for cell in cells)
    assert read(content, repeats="keep").weights.tolist() == weights


def test_ids_do_not_depend_on_row_order_or_on_other_rows():
    lines = ["A,x,1,2", "A,y,1,2", "B,x,1,2", "A,x,3,4"]

    def ids(lines):
        places = read("\n".join(["name,type,lon,lat", *lines]), repeats="keep")
        return dict(zip(rows(places), places.ids, strict=True))

    assert len(set(ids(lines).values())) == 4
    assert ids(lines).items() <= ids(["New,z,5,6", *reversed(lines)]).items()
    assert read("id,name,lon,lat\nk7,A,1,2\n").ids.tolist() == ["k7"]


@pytest.mark.parametrize(
    ("content", "option", "answer", "place"),
    [
        ("name,x,y\nBen Nevis,216666,771288\n", "crs", "EPSG:27700", ("Ben Nevis", "Place", -5.0037, 56.7969)),
        ("name,a,b\nWell,22.51,26.52\n", "x", "b", ("Well", "Place", 26.52, 22.51)),
        ("Well,22.51,26.52\nDune,22.61,26.62\n", "x", "3", ("Well", "Place", 26.52, 22.51)),
    ],
)
def test_an_ambiguous_file_names_the_option_that_settles_it(content, option, answer, place):
    with pytest.raises(AmbiguousInputError, match=f"--{option}") as caught:
        read(content)
    assert caught.value.option == option
    assert not caught.value.choices or answer in caught.value.choices
    assert rows(read(content, **{option: answer}))[0] == place


def test_a_column_of_hemispheres_gives_the_sign():
    assert rows(read("name,lat,lat_dir,lon,lon_dir\nLima,12.05,S,77.04,W\n")) == [("Lima", "Place", -77.04, -12.05)]


@pytest.mark.parametrize(
    ("content", "position"),
    [
        ("nombre;latitud;longitud\nA;19°30′ N;99°15′ O\n", (-99.25, 19.5)),
        ("Name;Breite;Länge\nA;52°30′ N;13°15′ O\n", (13.25, 52.5)),
        ("name;lat;lon\nA;52.5 N;13.25 O\nB;51 N;1 W\n", (13.25, 52.5)),
        ("nom;coordonnées\nA;21° 30′ sud, 4° 15′ ouest\n", (-4.25, -21.5)),
        ("имя;широта;долгота\nA;55°45′ с. ш.;37°30′ в. д.\n", (37.5, 55.75)),
        ("名称,緯度,経度\nA,北緯35度45分,東経139度30分\n", (139.5, 35.75)),
        ("name,location,lat,lon\nA,12 O Street North,1.5,2.5\n", (2.5, 1.5)),
    ],
)
def test_hemispheres_in_other_languages(content, position):
    assert rows(read(content))[0][2:] == position


@pytest.mark.parametrize(
    "write", [lambda point: f"SRID=27700;{point}", partial(shapely.to_wkb, hex=True, include_srid=True)]
)
def test_postgis_declares_its_system_in_the_cell(write):
    point = shapely.set_srid(shapely.Point(216666, 771288), 27700)
    assert rows(read(f"name,geom\nBen Nevis,{write(point)}\n")) == [("Ben Nevis", "Place", -5.0037, 56.7969)]


@pytest.mark.parametrize(
    ("header", "column"), [("iso,city,admin_name", "city"), ("iso,country_name,part", "country_name")]
)
def test_the_name_of_a_region_is_the_places_name_only_for_want_of_a_better(header, column):
    places = read(f"{header},lon,lat\nAT,Graz,Styria,15.4,47.1\nAU,Leoben,Styria,15.1,47.4\n")
    assert places.reading.columns["name"] == column


def test_values_overrule_swapped_headers_and_say_so():
    places = read("name,lon,lat\nTokyo,35.68,139.77\n")
    assert rows(places) == [("Tokyo", "Place", 139.77, 35.68)]
    assert "beyond 90" in places.reading.notes[0]


@pytest.mark.parametrize(
    ("file", "content", "options", "message"),
    [
        ("in.csv", "", {}, "is empty"),
        ("in.csv", "name,lon,lat\n", {}, "no records"),
        ("in.csv", "name,street\nA,Main\n", {}, "no coordinates"),
        ("in.csv", "name,lat,lon\nA,unknown,tbd\n", {}, "“unknown” in lat is no coordinate"),
        ("in.csv", "name,lat,lon\nA,48.3 N,4.4 O\n", {}, "east .* or west"),
        ("in.csv", CLEAN, {"name": "title"}, "no column 'title'"),
        ("in.csv", CLEAN, {"crs": "nonsense"}, "no known coordinate system"),
        ("in.csv", CLEAN, {"encoding": "ascii"}, "not in ascii"),
        ("in.csv", b"%PDF-1.7 ...", {}, "a PDF"),
        ("in.csv", bytes(range(256)) * 9, {}, "not text"),
        ("in.csv", "<!DOCTYPE html><html><body>Not found", {}, "a web page"),
        ("in.csv.gz", GZIPPED[:-12], {}, "cut short"),
        ("in.json", '{"features": [{"type": "Feat', {}, "cut short"),
        ("in.json", "[" * 50_000, {}, "nested more than"),
        ("in.xlsx", b"PK\x03\x04 truncated", {}, "cut short"),
        ("in.gpkg", b"SQLite format 3\0 truncated", {}, "cut short"),
        ("in.fgb", b"fgb\x03fgb\0 truncated", {}, "cut short"),
        ("in.parquet", b"PAR1 truncated", {}, "cut short"),
        ("in.osm", "<osm version='0.6'><node id='1'", {}, "cut short"),
    ],
    ids=lambda value: repr(value)[:20],
)
def test_a_bad_file_gets_one_sentence(file, content, options, message):
    with pytest.raises(InputError, match=f"^{file} cannot be read: .*{message}.*(; | with --).*[.]$"):
        read(content, file, **options)


@pytest.mark.parametrize(
    ("limit", "message"), [("MAX_FILE_BYTES", "larger"), ("MAX_UNPACKED_BYTES", "unpacks"), ("MAX_RECORDS", "records")]
)
def test_a_file_past_a_limit_is_refused(monkeypatch, limit, message):
    monkeypatch.setattr(limits, limit, 1)
    with pytest.raises(InputError, match=message):
        read(GZIPPED, "in.csv.gz")
