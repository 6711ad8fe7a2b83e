"""Esri JSON, TopoJSON, GeoNames, uMap, edited JSON, JOSM's XML, KML's areas and a shapefile's code page."""

import html
import json

import geopandas
import pyproj
import pytest
import shapely

from labeling import InputError, read_places
from tests.labeling.reading.test_formats import GPX, KML, RECORDS, collection
from tests.labeling.reading.test_text_files import EXPECTED, read, rows

TOPOLOGY = {
    "type": "Topology",
    "transform": {"scale": [0.01, 0.01], "translate": [8, 47]},
    "arcs": [[[10, 0], [0, 10]], [[10, 10], [-10, 0], [0, -10], [10, 0]], [[10, 0], [20, 0], [0, 10], [-20, 0]]],
    "objects": {
        "fields": {
            "type": "GeometryCollection",
            "geometries": [
                {"type": "Polygon", "arcs": [[0, 1]], "properties": {"name": "West"}},
                {"type": "MultiPolygon", "arcs": [[[2, -1]]], "properties": {"name": "East"}},
                {"type": "LineString", "arcs": [0], "properties": {"name": "Hedge"}},
                {"type": "Polygon", "arcs": [[9]], "properties": {"name": "Broken"}},
            ],
        },
        "wells": {"type": "Point", "coordinates": [4, 6], "properties": {"name": "Well"}},
    },
}
GEONAMES = (
    '11\tÉcluse "Haute\tEcluse\ta,b;c\t47.5\t8.5\tP\tPPL\tCH\t\tZH\t\t\t\t900\t\t400\tEurope/Zurich\t2021-02-03\n'
    "12\tHorn\tHorn\t\t47\t9.25\tT\tMT\tCH\t\tGL\t\t\t\t0\t2500\t2480\tEurope/Zurich\t2021-02-03\n"
)
UMAP = {
    "type": "umap",
    "geometry": {"type": "Point", "coordinates": [0, 0]},
    "properties": {"name": "A walk"},
    "layers": [
        collection(name, lon, lat) | {key: {"name": category}}
        for key, (name, category, lon, lat) in zip(("_umap_options", "properties"), EXPECTED, strict=True)
    ],
}
JOSM = """<?xml version='1.0' encoding='UTF-8'?>
<osm version='0.6' upload='never' generator='JOSM'>
  <way id='-9' action='modify'><nd ref='-1' /><nd ref='-2' /><nd ref='4' /><nd ref='-1' />
    <tag k='leisure' v='park' /><tag k='name' v='New Green' /></way>
  <node id='-1' lat='47' lon='8'><tag k='amenity' v='cafe' /><tag k='name' v='Ann&apos;s "Cafe"' /></node>
  <node id='-2' lat='47' lon='8.3' />
  <node id='4' lat='47.3' lon='8' />
  <node id='5' action='delete' lat='47' lon='8.1'><tag k='amenity' v='bar' /><tag k='name' v='Gone' /></node>
</osm>"""


def square(x, y, reach):
    return [list(corner) for corner in shapely.box(x - reach, y - reach, x + reach, y + reach).exterior.coords]


def esri(reference, crs):
    x, y = pyproj.Transformer.from_crs(4326, crs, always_xy=True).transform(8.5, 47.25)
    shapes = [
        {"x": x, "y": y, "z": 3},
        {"points": [[x, y, 0]]},
        {"paths": [[[x - 1, y], [x + 1, y]]]},
        {"rings": [square(x + 9, y, 0.1), square(x, y, 1)]},
        {"x": "NaN", "y": None},
        None,
    ]
    features = [{"attributes": {"LABEL": f"P{n}", "TYPE": 4}, "geometry": shape} for n, shape in enumerate(shapes)]
    fields = [{"name": "TYPE", "domain": {"codedValues": [{"code": 4, "name": "Gate"}]}}]
    return json.dumps({"spatialReference": reference, "fields": fields, "features": features})


@pytest.mark.parametrize(
    ("reference", "crs"),
    [
        ({"wkid": 4326}, 4326),
        ({"wkid": 102100}, 3857),
        ({"wkid": "2056"}, 2056),
        ({"wkid": 54009}, "ESRI:54009"),
        ({"wkid": 102329, "latestWkid": 25832}, 25832),
        ({"wkt": pyproj.CRS(32632).to_wkt("WKT1_ESRI")}, 32632),
    ],
    ids=lambda value: str(value)[:20],
)
def test_esri_shapes_in_any_system(reference, crs):
    places = read(esri(reference, crs))
    assert rows(places) == [(f"P{n}", "Gate", 8.5, 47.25) for n in range(4)]
    assert [row for row, _ in places.reading.skipped] == [5, 6]


def test_an_esri_ring_inside_another_is_a_hole():
    moat = {"attributes": {"name": "Moat"}, "geometry": {"rings": [square(8, 47, 1), square(8, 47, 0.9)]}}
    (place,) = read(json.dumps({"layers": [{"featureSet": {"features": [moat]}}]}))
    assert 0.9 < max(abs(place.lon - 8), abs(place.lat - 47)) < 1


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_topojson(encoding):
    content = json.dumps(TOPOLOGY).encode(encoding)
    assert rows(read(content, "in.topojson")) == [("Well", "Place", 8.04, 47.06)]
    fields = read(content, "in.json", layer="fields")
    assert [(name, lon, lat) for name, _, lon, lat in rows(fields)] == [
        ("West", 8.05, 47.05),
        ("East", 8.2, 47.05),
        ("Hedge", 8.1, 47.05),
    ]
    assert fields.reading.skipped == ((4, "no coordinates"),)


@pytest.mark.parametrize(
    "content",
    [
        GEONAMES,
        GEONAMES.replace("\t", " | "),
        "# Extract\n\n" + GEONAMES.replace("\n", "\r\n\r\n"),
        GEONAMES.encode("utf-16"),
    ],
)
def test_the_geonames_dump_of_one_country_goes_by_feature_class(content):
    places = read(content, "CH.txt")
    assert rows(places) == [('Écluse "Haute', "Settlement", 8.5, 47.5), ("Horn", "Mountain or landform", 9.25, 47)]
    assert (places.ids.tolist(), places.weights.tolist()) == (["11", "12"], [900, 0])
    assert "GeoNames" in places.attribution


def test_the_width_of_a_line_in_umap_is_no_importance():
    layer = collection("Pier", 8, 47)
    layer["features"][0]["properties"]["_umap_options"] = {"weight": 9}
    assert read(json.dumps(layer)).weights.tolist() == [1]


def test_topojson_copied_with_its_code_fence():
    assert rows(read(f"```json\n{json.dumps(TOPOLOGY)}\n```")) == [("Well", "Place", 8.04, 47.06)]


def test_a_code_page_is_judged_far_into_a_file_of_one_line():
    names = ("Łódź", "Kraków Główny", "Częstochowa")
    records = [{"note": "x" * 3000, "name": name, "lon": 1, "lat": 2} for name in names]
    assert read(json.dumps(records, ensure_ascii=False).encode("cp1250")).names[0] == "Łódź"


def test_an_overpass_element_without_a_type_is_only_skipped():
    elements = [{"type": kind, "id": 1, "lon": 1, "lat": 2, "tags": {"name": "A"}} for kind in ("node", "")]
    assert len(read(json.dumps({"elements": elements})).reading.skipped) == 1


def test_the_geonames_dump_of_several_goes_by_country_and_still_takes_column_numbers():
    assert read(GEONAMES.replace("MT\tCH", "MT\tLI")).categories == ("CH", "LI")
    assert rows(read(GEONAMES, name="3", x="6", y="5", category=""))[0] == ("Ecluse", "Place", 8.5, 47.5)


def test_geonames_postal_codes():
    content = "CH\t8001\tZürich\tKanton Zürich\tZH\t\t\t\t\t47.37\t8.54\t4\n"
    assert rows(read(content)) == [("Zürich", "Place", 8.54, 47.37)]


@pytest.mark.parametrize(
    "content",
    [
        json.dumps(UMAP),
        "/* Sights,\n by hand */\n"
        + json.dumps(RECORDS, indent=1).replace("\n }", ", // done\n }").replace("}\n]", "},]"),
        "[ // sights\n" + json.dumps(RECORDS)[1:],
        f"var sights = {json.dumps(RECORDS)};\n",
        KML.replace('"', "'"),
        GPX.replace('"', "'"),
    ],
    ids=lambda text: text[:20],
)
def test_the_same_two_places(content):
    assert rows(read(content, "download")) == EXPECTED


def test_what_looks_like_a_comment_in_a_name_stays_and_errors_keep_their_line():
    assert read('[{"name": "A // b, ] /* \\" */", "lon": 1, "lat": 2,},]').names[0] == 'A // b, ] /* " */'
    with pytest.raises(InputError, match="line 4"):
        read('/* a\nb */\n[{"name": "A",},\n{name}]')


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "utf-16-be"])
def test_josms_new_and_deleted_elements(encoding):
    places = read(JOSM.encode(encoding), "edit.osm")
    assert rows(places) == [('Ann\'s "Cafe"', "Café", 8, 47), ("New Green", "Park", 8.1, 47.1)]
    assert places.ids.tolist() == ["n-1", "w-9"]


def test_every_part_and_hole_of_a_kml_area():
    def ring(side, corners):
        text = " ".join(f"{x},{y}" for x, y in corners)
        return f"<{side}BoundaryIs><LinearRing><coordinates>{text}</coordinates></LinearRing></{side}BoundaryIs>"

    islet = f"<Polygon>{ring('outer', square(3, 40, 0.01))}</Polygon>"
    atoll = f"<Polygon>{ring('outer', square(8, 47, 1))}{ring('inner', square(8, 47, 0.9))}</Polygon>"
    (place,) = read(f"<kml><Placemark><name>A</name><MultiGeometry>{islet}{atoll}</MultiGeometry></Placemark></kml>")
    assert 0.9 < max(abs(place.lon - 8), abs(place.lat - 47)) < 1


@pytest.mark.parametrize(
    ("encoding", "cpg", "name"),
    [
        *(("utf-8", cpg, "Żółta Łąka") for cpg in ("65001", "System", "", "utf8\r\n", "1252", "rot13")),
        *(("cp1251", cpg, "Старый мост") for cpg in ("ANSI 1251", "windows-1251", "System", "", "UTF-8")),
        ("iso8859-2", "88592", "Šťáva"),
        ("cp437", "OEM 437", "Ågård"),
        ("cp932", "SJIS", "髙橋"),
    ],
)
def test_a_shapefiles_code_page(tmp_path, encoding, cpg, name):
    frame = geopandas.GeoDataFrame({"name": [name]}, geometry=[shapely.Point(8, 47)], crs=4326)
    frame.to_file(tmp_path / "in.shp", encoding=encoding)
    (tmp_path / "in.cpg").write_text(cpg)
    assert read_places(tmp_path / "in.shp").names.tolist() == [name]


def balloon(name, category):
    cells = {"NAME": f"<b>{html.escape(name)}</b>", "TYPE": category, "NOTE": "&lt;Null&gt;"}
    body = "".join(f'<tr bgcolor="#eee">\n<th>{key}</th> <td>{value}</td></tr>' for key, value in cells.items())
    return f"<table><tr><th colspan='2'>Attributes</th></tr><tr><td><table>{body}</table></td></tr></table>"


def each(template):
    return "".join(template.format(*place, n=n, balloon=balloon(*place[:2])) for n, place in enumerate(EXPECTED))


SOCRATA = {
    "meta": {
        "view": {
            "name": "Sights",
            "columns": [
                {"name": name, "dataTypeName": kind}
                for name, kind in (("id", "meta_data"), ("Site", "text"), ("Type", "text"), ("Location 1", "location"))
            ],
        }
    },
    "data": [[n, name, kind, ["{}", str(y), str(x), None, False]] for n, (name, kind, x, y) in enumerate(EXPECTED)],
}


@pytest.mark.parametrize(
    "content",
    [
        json.dumps(SOCRATA),
        "<kml>"
        + each(
            "<Placemark><name>kml_{n}</name><description><![CDATA[{balloon}]]></description>"
            "<Point><coordinates>{2},{3}</coordinates></Point></Placemark>"
        )
        + "</kml>",
        "<answer><head><code>0</code></head><body><items>"
        + each("<item><title>{0}</title><type>{1}</type><pos><lon>{2}</lon><lat>{3}</lat></pos></item>")
        + "</items></body></answer>",
        "<markers>" + each("<marker name='{0}' type='{1}' lng='{2}' lat='{3}'/>") + "</markers>",
        "<rss><channel><title>Sights</title>"
        + each("<item><title>{0}</title><category>{1}</category><georss:point>{3} {2}</georss:point></item>")
        + "</channel></rss>",
        "<list>"
        + each('<row><f name="name">{0}</f><f name="kind">{1}</f><f name="lon">{2}</f><f name="lat">{3}</f></row>')
        + "</list>",
    ],
    ids=["Socrata", "KML with balloons", "an API's XML", "attributes", "GeoRSS", "named fields"],
)
def test_the_same_two_places_as_portals_publish_them(content):
    assert rows(read(content, "download")) == EXPECTED


def test_kml_from_google_earth_has_attributes_with_prefixes():
    content = (
        '<kml xmlns:kml="k" xmlns:gx="g"><Document><gx:CascadingStyle kml:id="a" other:x="1"/><Placemark kml:id="b">'
        '<name>Pier no:x="7"</name><Point><coordinates>8.5,47.5</coordinates></Point></Placemark></Document></kml>'
    )
    assert rows(read(content, "trip.kml")) == [('Pier no:x="7"', "Place", 8.5, 47.5)]


def test_ids_serve_as_names_only_if_they_are_worded():
    assert read("id,lon,lat\nOld Mill,8.5,47.5\nKelp Pond,8.6,47.4\n").names.tolist() == ["Old Mill", "Kelp Pond"]
    with pytest.raises(InputError, match="holds names"):
        read("id,lon,lat\nnode/abcd,8.5,47.5\nnode/efgh,8.6,47.4\n")
