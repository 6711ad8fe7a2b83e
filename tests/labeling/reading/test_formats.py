"""Each format gives the same two places, and none can make the reader open anything else."""

import json
import sqlite3
import zipfile
from contextlib import closing

import geopandas
import openpyxl
import pandas as pd
import pytest
import shapely

from labeling import InputError, label, read_places
from labeling.model.places import ReadOptions
from labeling.reading import read_upload
from tests.labeling.reading.test_text_files import CLEAN, EXPECTED, read, rows

RECORDS = [dict(zip(("name", "category", "lon", "lat"), row, strict=True)) for row in EXPECTED]
KML = """<?xml version="1.0"?><kml xmlns="http://www.opengis.net/kml/2.2"><Document><name>All</name>
<Folder><name>Cafe</name><Placemark><name><![CDATA[Café Zürich]]></name><gx:undeclared/>
<Point><coordinates> 8.5417, 47.3769, 0 </coordinates></Point></Placemark></Folder>
<Folder><name>Museum</name><Placemark><name>Kunsthaus</name><Polygon><outerBoundaryIs><LinearRing><coordinates>
8.5471,47.3692 8.5491,47.3692 8.5491,47.3712 8.5471,47.3712 8.5471,47.3692
</coordinates></LinearRing></outerBoundaryIs></Polygon></Placemark></Folder></Document></kml>"""
GPX = """<gpx xmlns="http://www.topografix.com/GPX/1/1" xmlns:gpxx="urn:garmin">{}</gpx>""".format(
    "".join(
        f'<wpt lon="{lon}" lat="{lat}"><name>{name}</name><sym>Flag</sym><extensions><gpxx:WaypointExtension>'
        f"<gpxx:Categories><gpxx:Category>{category}</gpxx:Category></gpxx:Categories></gpxx:WaypointExtension>"
        "</extensions></wpt>"
        for name, category, lon, lat in EXPECTED
    )
)
OSM = """<?xml version="1.0"?><osm version="0.6">
<node id="1" lon="8.5417" lat="47.3769"><tag k="amenity" v="cafe"/><tag k="name" v="Café Zürich"/></node>
<node id="2" lon="8.5481" lat="47.3702"><tag k="tourism" v="museum"/></node>
<way id="3"><nd ref="1"/><nd ref="2"/><tag k="highway" v="residential"/></way></osm>"""


@pytest.fixture
def frame():
    """In Swiss coordinates, with one place as an area."""
    table = pd.DataFrame(RECORDS)
    points = geopandas.points_from_xy(table.pop("lon"), table.pop("lat"), crs=4326).to_crs(2056)
    return geopandas.GeoDataFrame(table, geometry=[points[0], points[1].buffer(30)], crs=2056)


def collection(name, lon, lat):
    feature = {
        "type": "Feature",
        "properties": {"name": name},
        "geometry": {"type": "Point", "coordinates": [lon, lat]},
    }
    return {"type": "FeatureCollection", "features": [feature]}


def zipped(path, files):
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return path


@pytest.mark.parametrize("suffix", [".gpkg", ".fgb", ".geojson", ".parquet"])
def test_gis_files_in_a_declared_system(frame, tmp_path, suffix):
    path = tmp_path / f"in{suffix}"
    frame.to_parquet(path) if suffix == ".parquet" else frame.to_file(path)
    places = read_places(path)
    assert (sorted(rows(places)), places.reading.crs) == (EXPECTED, "EPSG:2056")


@pytest.mark.parametrize("encoding", ["WKB", "geoarrow"])
@pytest.mark.parametrize("shape", [shapely.Point(8, 47), shapely.MultiPolygon([shapely.box(7, 46, 9, 48)])], ids=repr)
def test_geoparquet_with_structures_as_overture_has_them(tmp_path, encoding, shape):
    fields = {"names": [{"common": {"de": "Steg"}, "primary": "Pier"}, None], "categories": [{"primary": "dock"}, None]}
    frame = geopandas.GeoDataFrame(fields, geometry=[shape, None], crs=4326)
    frame.to_parquet(tmp_path / "in.parquet", geometry_encoding=encoding)
    assert rows(read_places(tmp_path / "in.parquet")) == [("Pier", "dock", 8, 47)]


def test_data_frames(frame):
    assert rows(read_places(frame)) == rows(read_places(pd.DataFrame(RECORDS))) == EXPECTED
    with pytest.raises(InputError, match="give a path"):
        read_places(42)


def test_shapefiles_loose_zipped_and_without_a_declared_encoding(frame, tmp_path):
    frame.set_geometry(frame.centroid).to_file(tmp_path / "sights.shp", encoding="cp850")
    (tmp_path / "sights.cpg").unlink()
    frame.set_geometry(frame.buffer(500)).to_file(tmp_path / "areas.shp")
    assert rows(read_places(tmp_path / "sights.shp")) == EXPECTED
    files = {f"../deep/{path.name}": path.read_bytes() for path in tmp_path.iterdir()}
    places = read_places(zipped(tmp_path / "in.zip", {**files, "README.md": "Hello"}))
    assert (rows(places), places.reading.available_layers) == (EXPECTED, ("sights", "areas"))
    assert read_places(tmp_path / "in.zip", layer="areas").reading.layer == "areas"
    with pytest.raises(InputError, match=r"needs its \.shx and \.dbf"):
        read((tmp_path / "sights.shp").read_bytes(), "sights.shp")


def test_a_workbooks_places_are_found_on_a_later_sheet(tmp_path):
    workbook = openpyxl.Workbook()
    workbook.active.append(["About this file", "Made in 2024"])
    sheet = workbook.create_sheet("Data")
    for row in [[], [None, "Sights"], [None, *RECORDS[0]], *([None, *row] for row in EXPECTED), [None, "Total"]]:
        sheet.append(row)
    workbook.save(tmp_path / "in.xlsx")
    places = read_places(tmp_path / "in.xlsx")
    assert (rows(places), places.reading.layer) == (EXPECTED, "Data")
    assert places.reading.skipped == ((6, "no coordinates"),)


@pytest.mark.parametrize(
    "content",
    [
        KML,
        GPX,
        json.dumps(RECORDS),
        "\n".join(map(json.dumps, RECORDS)),
        json.dumps({"status": "ok", "result": {"records": RECORDS}}),
        json.dumps([{"title": n, "types": 1, "kind": [c], "geo": {"lat": y, "lng": x}} for n, c, x, y in EXPECTED]),
        json.dumps([{"name": n, "categories": [{"id": 1, "name": c}], "lat": y, "lng": x} for n, c, x, y in EXPECTED]),
        json.dumps([{key: {"type": "literal", "value": value} for key, value in each.items()} for each in RECORDS]),
        json.dumps({c: [{"name": n, "lon": x, "lat": y}] for n, c, x, y in EXPECTED}),
        json.dumps([{"title": c, "places": [{"name": n, "lon": x, "lat": y}]} for n, c, x, y in EXPECTED]),
        json.dumps({c: collection(n, x, y) for n, c, x, y in EXPECTED}),
        json.dumps([{"name": c, **collection(n, x, y)} for n, c, x, y in EXPECTED]),
        json.dumps(pd.DataFrame(RECORDS).to_dict("list")),
        *(pd.DataFrame(RECORDS).to_json(orient=orient) for orient in ("columns", "index", "split", "table")),
    ],
    ids=lambda text: text[:20],
)
def test_markup_is_told_by_its_content(content):
    assert rows(read(content, "download")) == EXPECTED


def test_esri_json_declares_its_system(frame):
    features = [
        {"attributes": {"name": name, "category": category}, "geometry": {"x": point.x, "y": point.y}}
        for name, category, point in zip(frame["name"], frame["category"], frame.centroid, strict=True)
    ]
    assert rows(read(json.dumps({"spatialReference": {"wkid": 2056}, "features": features}))) == EXPECTED


def test_a_bare_ampersand_in_kml_is_text():
    assert read(KML.replace("Kunsthaus", "B & B &amp; R&D;")).names[1] == "B & B & R&D;"


def test_an_extract_that_overflows_its_declared_bounds_opens_on_its_places():
    nodes = "".join(
        f'<node id="{n + 1}" lon="{8 + n % 20 / 1000}" lat="{47 + n // 20 / 1500}">'
        f'<tag k="amenity" v="cafe"/><tag k="name" v="Café {n}"/></node>'
        for n in range(400)
    )
    bounds = '<bounds minlon="8.004" maxlon="8.015" minlat="47.003" maxlat="47.01"/>'
    layout = label(read(f'<osm version="0.6">{bounds}{nodes}</osm>'), leaders="straight")
    assert layout.problem.inside.mean() > 0.7


def test_a_nameless_member_of_an_archive_is_ignored(tmp_path):
    content = zipped(tmp_path / "in.zip", {"@@": "x", "doc.kml": KML}).read_bytes().replace(b"@@", b"\0@")
    assert rows(read(content, "in.zip")) == EXPECTED


def test_kmz(tmp_path):
    assert rows(read_places(zipped(tmp_path / "in.kmz", {"doc.kml": KML, "images/a.png": "x"}))) == EXPECTED


def test_a_broken_feature_spoils_only_itself():
    shapes = [shapely.Point(1, 2).__geo_interface__, None, {"type": "Polygon", "coordinates": [[[1]]]}, "x"]
    features = [{"type": "Feature", "properties": {"name": "A"}, "geometry": shape} for shape in shapes]
    places = read(json.dumps({"type": "FeatureCollection", "features": [*features, None]}), "in.geojson")
    assert (len(places), [row for row, _ in places.reading.skipped]) == (1, [2, 3, 4, 5])


def test_overpass_elements_take_their_category_from_tags():
    elements = [
        {"type": "node", "id": 1, "lon": 1, "lat": 2, "tags": {"name": "A", "amenity": "fast_food"}},
        {"type": "way", "id": 1, "center": {"lon": 3, "lat": 4}, "tags": {"name": "B", "shop": "yes"}},
        {"type": "way", "id": 2, "nodes": [1, 5], "tags": {"name": "C", "tourism": "museum", "wikidata": "Q1"}},
        {"type": "node", "id": 5, "lon": 1, "lat": 4},
    ]
    places = read(json.dumps({"elements": elements}), "in.json")
    assert rows(places) == [("A", "Fast food", 1, 2), ("B", "Shop", 3, 4), ("C", "Museum", 1, 3)]
    assert (places.ids.tolist(), places.weights.argmax()) == (["n1", "w1", "w2"], 2)
    assert "OpenStreetMap" in places.attribution


def test_an_extract_brings_its_basemap():
    places = read(OSM, "in.osm")
    assert (rows(places), places.reading.skipped) == ([("Café Zürich", "Café", 8.5417, 47.3769)], ((2, "unnamed"),))
    assert len(places.basemap.layers["street"]) == 1
    assert len(label(places).labels) == 1


@pytest.mark.parametrize("file", ["in.vrt", "in.gpkg", "in.shp", "in.fgb", "in.geojson", "in.kml", "in.csv"])
def test_an_upload_cannot_point_at_a_local_file(tmp_path, file):
    private = tmp_path / "private.csv"
    private.write_text(CLEAN, encoding="utf-8")
    pointers = [
        f'<OGRVRTDataSource><OGRVRTLayer name="private"><SrcDataSource>{private}</SrcDataSource>'
        '<GeometryField encoding="PointFromColumns" x="lon" y="lat"/></OGRVRTLayer></OGRVRTDataSource>',
        f"<kml><NetworkLink><Link><href>{private}</href></Link></NetworkLink></kml>",
        f'<!DOCTYPE kml [<!ENTITY x SYSTEM "{private.as_uri()}">]><kml><Placemark><name>&x;</name></Placemark></kml>',
    ]
    for content in (*pointers, "fgb\x03" + pointers[0]):
        files = {file: content.encode(), "in.shx": b"x", "in.dbf": b"x"}
        with pytest.raises(InputError) as caught:
            read_upload(files, ReadOptions())
        assert "Kunsthaus" not in str(caught.value)


def test_a_geopackages_views_are_not_read(frame, tmp_path):
    frame.to_file(tmp_path / "in.gpkg", layer="sights")
    with closing(sqlite3.connect(tmp_path / "in.gpkg")) as database, database:
        database.execute("CREATE VIEW outside AS SELECT * FROM sights")
        database.execute("INSERT INTO gpkg_geometry_columns VALUES ('outside', 'geom', 'POINT', 2056, 0, 0)")
    with pytest.raises(InputError, match="no layer 'outside'"):
        read_places(tmp_path / "in.gpkg", layer="outside")
