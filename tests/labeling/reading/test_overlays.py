"""Routes and areas, from the places' own file and from others."""

import json
import os
from types import SimpleNamespace

import geopandas
import pytest
import shapely

from labeling import InputError
from labeling.model.extras import Overlay
from labeling.reading.overlays import embed_shapes, read_overlays
from tests.labeling.reading.test_text_files import CLEAN, read

LINE = shapely.LineString([(8, 47), (9, 48)])
SEGMENT = '<trkseg><trkpt lon="8" lat="47"/><trkpt lon="9" lat="48"/></trkseg>'
TRACK = f"<trk><name>Round</name>{SEGMENT}{SEGMENT}</trk>"
PATH = "<Placemark><name>Round</name><LineString><coordinates>8,47,5 9,48,5</coordinates></LineString></Placemark>"
FIXES = "<gx:coord>8 47 0</gx:coord><gx:coord>9 48 0</gx:coord>"
RECORDED = f"<Placemark><name>Round</name><gx:Track>{FIXES}</gx:Track></Placemark>"
INN = "<Placemark><name>Inn</name><Point><coordinates>8,47</coordinates></Point></Placemark>"
WALK = f'<gpx><wpt lon="8" lat="47"><name>Inn</name></wpt>{TRACK}</gpx>'


def shapes(file, places=None):
    (overlay,) = read_overlays(places or read(CLEAN), SimpleNamespace(overlay=[Overlay(str(file))]))
    return overlay.geometries


@pytest.mark.parametrize(
    ("content", "lines"), [(WALK, 2), (f"<kml>{INN}{PATH}</kml>", 1), (f"<kml>{RECORDED}{INN}</kml>", 1)]
)
def test_a_track_is_a_route_and_no_place(content, lines):
    places = read(content)
    assert (places.names.tolist(), places.routes) == (["Inn"], (LINE,) * lines)
    assert "route" in places.reading.skipped[0].reason
    assert not read(content, rules=2).routes


def test_a_track_alone_keeps_its_name():
    places = read(f"<kml>{PATH}</kml>")
    assert (places.names.tolist(), places.routes) == (["Round"], (LINE,))


def test_an_overlay_without_a_file_colors_the_tracks():
    assert read_overlays(read(WALK), SimpleNamespace(overlay=[Overlay("", "#ff0000")])) == (((LINE, LINE), "#ff0000"),)


@pytest.mark.parametrize(
    "content",
    [
        f"<kml>{INN}{PATH}</kml>",
        '<gpx><rte><rtept lon="8" lat="47"/><rtept lon="?" lat="47"/><rtept lon="9" lat="48"/></rte></gpx>',
        shapely.to_geojson(LINE),
        json.dumps({"type": "Feature", "geometry": shapely.MultiLineString([LINE]).__geo_interface__}),
        f'name,WKT\nRound,"{LINE.wkt}"\n',
    ],
)
def test_text_formats(tmp_path, content):
    (tmp_path / "in").write_text(content)
    assert shapes(tmp_path / "in") == shapes(embed_shapes({"in": content.encode()})) == (LINE,)


@pytest.mark.parametrize("suffix", ["gpkg", "shp", "fgb", "parquet", ""])
def test_projected_files_and_frames(tmp_path, suffix):
    frame = geopandas.GeoDataFrame({"n": [1]}, geometry=[LINE.envelope], crs=4326).to_crs(2056)
    file = tmp_path / f"in.{suffix}" if suffix else embed_shapes(frame)
    if suffix:
        (frame.to_parquet if suffix == "parquet" else frame.to_file)(file)
    assert shapes(file)[0].bounds == pytest.approx(LINE.bounds)


def test_shapes_without_a_system_share_that_of_the_places(tmp_path):
    (tmp_path / "in.json").write_text(shapely.to_geojson(shapely.LineString([(2.6e6, 1.2e6), (2.7e6, 1.2e6)])))
    for crs in ("EPSG:2056", "plain"):
        places = read("name,x,y\nA,2600000,1200000\n", crs=crs)
        assert shapes(tmp_path / "in.json", places)[0].coords[0] == pytest.approx((places[0].lon, places[0].lat))
    with pytest.raises(InputError, match="not degrees"):
        shapes(tmp_path / "in.json")


def test_a_file_is_read_again_only_when_it_has_changed(tmp_path):
    (file := tmp_path / "in.json").write_text(shapely.to_geojson(LINE))
    assert shapes(file) is shapes(file)
    file.write_text(shapely.to_geojson(LINE.reverse()))
    os.utime(file, (1, 1))
    assert shapes(file) == (LINE.reverse(),)


@pytest.mark.parametrize(
    ("content", "cause"),
    [(None, "no such file"), ("", "empty"), (CLEAN, "no lines or polygons"), (WALK[:70], "cut short")],
)
def test_a_bad_file_is_named(tmp_path, content, cause):
    if content is not None:
        (tmp_path / "walk").write_text(content)
    with pytest.raises(InputError, match=f"^The overlay walk cannot be read: .*{cause}"):
        shapes(tmp_path / "walk")


@pytest.mark.parametrize(("source", "cause"), [(3, "has no shapes"), (shapely.Point(1, 2), "no lines or polygons")])
def test_a_bad_object_is_explained(source, cause):
    with pytest.raises(InputError, match=cause):
        embed_shapes(source)
