import io
import shutil
import sqlite3
from contextlib import closing
from functools import partial
from pathlib import PurePosixPath, PureWindowsPath
from urllib.parse import unquote, urlsplit

import geopandas
import numpy as np
import osmium
import pytest
import shapely
from PIL import Image

import labeling
from labeling.basemaps.local import databases, gis, osm
from labeling.cli import main
from tests.builders import in_a_ring, write_csv
from tests.labeling.basemaps import town
from tests.labeling.basemaps.looking import Look, around, assert_shows_the_town, credit, drawn, map_of, names
from tests.labeling.basemaps.tile_server import tile, tile_color

ARCHIVES = ["town.pmtiles", "town.mbtiles"]


def vector(path, schema="openmaptiles"):
    return town.write_tiles(path, partial(town.vector_tile, schema))


def raster(path):
    return town.write_tiles(path, lambda _, x, y: tile(x, y), kind="PNG")


def write_gis(path, shapes, crs="EPSG:25832", **options):
    geopandas.GeoDataFrame({"n": range(len(shapes))}, geometry=shapes, crs=4326).to_crs(crs).to_file(path, **options)
    return path


@pytest.mark.parametrize("name", ARCHIVES)
def test_vector_tiles(tmp_path, name):
    layout = map_of(basemap=vector(tmp_path / name))
    assert_shows_the_town(layout)
    assert credit(layout) == "© The town · © OpenMapTiles · © OpenStreetMap contributors"


@pytest.mark.parametrize("name", ARCHIVES)
def test_raster_tiles_lie_where_their_numbers_say(tmp_path, name):
    look = Look(map_of(basemap=raster(tmp_path / name)))
    for lon, lat in [(9.992, 50.005), (10.009, 49.995)]:
        assert look.color(lon, lat) == tile_color(*map(int, town.tile_at(lon, lat, 14)))
    assert look.warnings == []


@pytest.mark.parametrize("name", ARCHIVES)
def test_only_the_tiles_in_view_are_read(tmp_path, name):
    x, y = town.tile_at(10, 50, 14)

    def mostly_damaged(z, column, row):
        is_near = z == 14 and abs(column + 0.5 - x) < 1.3 and abs(row + 0.5 - y) < 1.3
        return town.vector_tile("shortbread", z, column, row) if is_near else b"damaged"

    path = town.write_tiles(tmp_path / name, mostly_damaged)
    assert_shows_the_town(map_of(basemap=path))
    assert "damaged" in Look(map_of(town.BOUNDS, basemap=path)).warnings[0]


def test_tilemakers_stock_tiles_get_their_names_and_credit(tmp_path):
    path = vector(tmp_path / "town.mbtiles", "tilemaker")
    with closing(sqlite3.connect(path)) as database, database:
        database.execute("DELETE FROM metadata WHERE name = 'attribution'")
    layout = map_of(basemap=str(path))
    assert (names(layout), credit(layout)) == (town.NAMES, "© OpenMapTiles · © OpenStreetMap contributors")


@pytest.mark.parametrize(
    ("fields", "is_dashed"),
    [({"disputed": False}, False), ({"disputed": True}, True), ({"claimed_by": "XX"}, True)],
)
def test_a_disputed_border_is_dashed(tmp_path, monkeypatch, fields, is_dashed):
    monkeypatch.setitem(town.SCHEMAS, "border", {"boundary": [("street", {"admin_level": "2", **fields})]})
    look = Look(map_of(basemap=str(vector(tmp_path / "town.pmtiles", "border"))))
    inked = [min(look.color(lon, 50 + up)[0] for up in (-2e-5, 0, 2e-5)) < 235 for lon in np.linspace(10, 10.005, 200)]
    assert 0.4 < np.mean(inked) < 0.85 if is_dashed else all(inked)


def test_a_database_on_a_network_drive_opens(tmp_path):
    """A path with two slashes is what Windows gives for a share, and here it names a local file."""
    path = vector(tmp_path / "a town #1?.mbtiles")
    share = PurePosixPath(f"/{path}")
    with closing(sqlite3.connect(databases.address_of(share), uri=True)) as database:
        assert database.execute("SELECT count(*) FROM metadata").fetchone() == (2,)
        with pytest.raises(sqlite3.OperationalError, match="readonly"):
            database.execute("DELETE FROM tiles")
    address = urlsplit(databases.address_of(PureWindowsPath(r"\\server\maps\town.mbtiles")))
    assert (address.netloc, unquote(address.path)) == ("", r"\\server\maps\town.mbtiles")


def test_a_locked_database_is_not_called_damaged(tmp_path, monkeypatch):
    path = vector(tmp_path / "town.mbtiles")
    with closing(sqlite3.connect(path, isolation_level=None)) as writer:
        writer.execute("BEGIN EXCLUSIVE")
        monkeypatch.setattr(sqlite3, "connect", partial(sqlite3.connect, timeout=0))
        with pytest.raises(labeling.InputError, match="is locked"):
            map_of(basemap=str(path))


def test_tiles_of_an_unknown_schema_are_plain_shapes(tmp_path):
    assert drawn(map_of(basemap=vector(tmp_path / "own.pmtiles", "unknown"))) == {"area", "line"}


@pytest.mark.parametrize("whole_up_to", [10**9, 0], ids=["small", "large"])
def test_an_openstreetmap_extract(tmp_path, monkeypatch, whole_up_to):
    monkeypatch.setattr(osm, "WHOLE_UP_TO", whole_up_to)
    xml, path = town.write_osm(tmp_path / "town.osm"), tmp_path / "town.osm.pbf"
    elements = osmium.FileProcessor(xml)
    with osmium.SimpleWriter(path, header=elements.header) as writer:
        for element in elements:
            writer.add(element)
    assert_shows_the_town(map_of(basemap=path))


@pytest.mark.parametrize("whole_up_to", [10**9, 0], ids=["small", "large"])
@pytest.mark.parametrize("suffix", [".gpkg", ".shp", ".fgb", ".geojson"])
def test_a_gis_file_in_any_system(tmp_path, monkeypatch, suffix, whole_up_to):
    monkeypatch.setattr(gis, "WHOLE_UP_TO", whole_up_to)
    look = Look(map_of(basemap=write_gis(tmp_path / f"lakes{suffix}", [town.SHAPES["lake"]])))
    assert (look.kinds("lake", "park"), look.warnings) == (["water", "land"], [])


def test_a_large_gis_file_is_read_only_in_the_window(tmp_path, monkeypatch):
    monkeypatch.setattr(gis, "WHOLE_UP_TO", 0)
    monkeypatch.setattr(gis, "MOST_SHAPES", 3)
    far = [shapely.box(10.1 + n / 100, 50, 10.105 + n / 100, 50.01) for n in range(9)]
    path = write_gis(tmp_path / "land use.gpkg", [town.SHAPES["park"], *far], layer="parks")
    write_gis(path, [town.SHAPES["lake"]], layer="water")
    assert Look(map_of(basemap=path)).kinds("lake", "park") == ["water", "park"]
    assert "zoom in" in Look(map_of(around(10.1, 50, 40), basemap=path)).warnings[0]


def test_a_users_own_lines_show_at_any_scale(tmp_path):
    path = write_gis(tmp_path / "railways.geojson", [shapely.LineString([(7, 50), (13, 52)])], "EPSG:4326")
    assert {"rail", "land", "border"} <= drawn(map_of(around(10, 51, 1200), basemap=path))


def test_a_district_that_reaches_out_to_sea_hides_no_coast(tmp_path):
    path = write_gis(tmp_path / "districts.geojson", [shapely.box(3.8, 52.1, 4.8, 52.5)], "EPSG:4326")
    look = Look(map_of(around(4.4, 52.3, 100), basemap=path, ground_names=False))
    assert look.kind(4, 52.4) == "water"
    assert max((look.color(4.6 + step / 100, 52.3) for step in range(9)), key=min) == (252, 251, 249)


def test_the_offline_ground_lies_around_a_small_file(tmp_path):
    layout = map_of(around(10, 50, 45), basemap=vector(tmp_path / "town.pmtiles"))
    assert Look(layout).kinds("lake") == ["water"]
    assert "Schweinfurt" in names(layout)


@pytest.mark.parametrize(
    ("write", "options", "message"),
    [
        (vector, {"bbox": around(-3, 54, 400)}, "do not cover this part"),
        (raster, {"bbox": around(10, 50, 900), "projection": "local"}, "cannot be drawn in the projection local"),
    ],
)
def test_a_file_that_does_not_suit_the_view_leaves_the_offline_ground(tmp_path, write, options, message):
    layout = map_of(basemap=write(tmp_path / "town.pmtiles"), **options)
    (warning,) = Look(layout).warnings
    assert message in warning
    assert "land" in drawn(layout)


@pytest.mark.parametrize("name", [*ARCHIVES, "town.osm.pbf", "town.gpkg", "town.shp", "town.geojson", "town.zip"])
@pytest.mark.parametrize("content", [None, b"", b"<html>Not found</html>"])
def test_a_bad_file_is_refused_by_name(tmp_path, name, content):
    if content is not None:
        (tmp_path / name).write_bytes(content)
    with pytest.raises(labeling.InputError, match=f"The basemap {name} cannot be used: .*; "):
        map_of(basemap=tmp_path / name)


def test_a_download_that_was_cut_short_and_a_file_of_points(tmp_path):
    path = vector(tmp_path / "town.pmtiles")
    path.write_bytes(path.read_bytes()[:-50])
    with pytest.raises(labeling.InputError, match="cut short"):
        map_of(basemap=path)
    with pytest.raises(labeling.InputError, match="no lines or polygons"):
        map_of(basemap=write_gis(tmp_path / "points.gpkg", [town.SHAPES["district"]]))


def test_a_project_remembers_its_basemap_and_outlives_it(tmp_path, capsys):
    (first := tmp_path / "first").mkdir()
    places, path = write_csv(first / "inns.csv", in_a_ring(["One", "Two"], "aa")), vector(first / "town.pmtiles")
    assert main(["label", str(places), "--basemap", str(path), "-o", str(first / "map.blproj")]) == 0
    moved, svg = shutil.move(first, tmp_path / "moved"), tmp_path / "map.svg"
    command = ["label", str(moved / "map.blproj"), "-o", str(svg)]
    assert (main(command), "High Street" in svg.read_text("utf-8")) == (0, True)
    (moved / "town.pmtiles").unlink()
    capsys.readouterr()
    assert (main(command), "High Street" in svg.read_text("utf-8")) == (0, False)
    assert "".join(capsys.readouterr()).count("town.pmtiles cannot be used") == 1


def test_busy_pictures_are_made_paler(tmp_path):
    stripes, file = Image.new("L", (256, 256), 255), io.BytesIO()
    for x in range(0, 256, 32):
        stripes.paste(0, (x, 0, x + 16, 256))
    stripes.save(file, "png")
    look = Look(map_of(basemap=town.write_tiles(tmp_path / "busy.mbtiles", lambda *_: file.getvalue(), kind="PNG")))
    greys = [look.color(10 + step / 5000, 49.996)[0] for step in range(30)]
    assert (min(greys), max(greys)) == (pytest.approx(115, abs=12), 255)
