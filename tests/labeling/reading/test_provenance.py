"""What a file says about itself: its source, its coordinate system, and what is wrong with it."""

import io
import json

import pyarrow as pa
import pyarrow.parquet as pq
import pyproj
import pytest
import shapely

from labeling import InputError, read_places
from tests.labeling.reading.test_formats import zipped
from tests.labeling.reading.test_text_files import CLEAN, read, rows

ESRI = [{"attributes": {"name": "Inn"}, "geometry": {"x": 8, "y": 47}}]
FEATURES = [{"type": "Feature", "properties": {"name": "Inn"}, "geometry": {"type": "Point", "coordinates": [8, 47]}}]
NODES = [{"type": "node", "id": 1, "lon": 8, "lat": 47, "tags": {"name": "Halt", "railway": "halt"}}]
NODE = '<node id="1" lon="8" lat="47"><tag k="name" v="Inn"/><tag k="amenity" v="pub"/></node>'
WAYPOINT = '<wpt lon="8" lat="47"><name>Inn</name></wpt>'


def text(content):
    return content if isinstance(content, str) else json.dumps(content)


@pytest.mark.parametrize(
    ("content", "short"),
    [
        ({"features": ESRI, "exceededTransferLimit": True}, True),
        ({"features": ESRI, "exceededTransferLimit": False}, False),
        ({"features": FEATURES, "properties": {"exceededTransferLimit": True}}, True),
        ({"features": FEATURES, "numberMatched": 900}, True),
        ({"features": FEATURES, "numberMatched": 1}, False),
        ({"result": {"total": 9, "records": [{"name": "Inn", "lon": 8, "lat": 47}]}}, True),
        ({"elements": NODES, "remark": "runtime error: Query timed out"}, True),
        (f'<osm version="0.6">{NODE}<remark> runtime error: Query timed out </remark></osm>', True),
    ],
)
def test_a_download_that_was_cut_short_gets_a_caveat(content, short):
    assert ["download short" in caveat for caveat in read(text(content)).reading.caveats] == [True] * short


def test_an_empty_answer_gives_the_servers_reason():
    with pytest.raises(InputError, match="out of memory"):
        read(text({"elements": [], "remark": "runtime error: out of memory"}))


def test_closed_places_are_named():
    lines = ["name,operating_status,lon,lat", "A,open,8,47", ",permanently_closed,8,48", "B,permanently_closed,8,49"]
    (caveat,) = read("\n".join([*lines, "C,temporarily_closed,8,50"])).reading.caveats
    assert caveat.startswith("1 place is permanently closed, by the column operating_status: B.")


@pytest.mark.parametrize(
    "content",
    [
        {"elements": NODES},
        {"generator": "overpass-turbo", "features": FEATURES},
        {"features": [FEATURES[0] | {"id": "node/1"}]},
        f'<gpx creator="overpass-ide">{WAYPOINT}</gpx>',
        "@lat\t@lon\tname\n47\t8\tInn\n",
        "osm_id,fclass,name,lon,lat\n1,pub,Inn,8,47\n",
        "name,link,lon,lat\nInn,https://www.openstreetmap.org/way/1,8,47\n",
        [{"name": "Inn", "licence": "Data © OpenStreetMap contributors, ODbL 1.0.", "lon": 8, "lat": 47}],
    ],
)
def test_places_from_openstreetmap_carry_its_credit(content):
    assert "OpenStreetMap" in read(text(content)).attribution


def test_a_readme_gives_the_credit_and_a_background_map_does_not(tmp_path):
    archive = zipped(tmp_path / "in.zip", {"a/README": "From OpenStreetMap.", "a/inns.csv": CLEAN})
    assert "OpenStreetMap" in read_places(archive).attribution
    assert not read(text({"tilelayer": "© OpenStreetMap contributors", "features": FEATURES})).attribution


class Wkb(pa.ExtensionType):
    def __init__(self, crs):
        self.about = json.dumps({"crs": crs}).encode()
        super().__init__(pa.binary(), "geoarrow.wkb")

    def __arrow_ext_serialize__(self):
        return self.about

    @classmethod
    def __arrow_ext_deserialize__(cls, _, about):
        return cls(json.loads(about)["crs"])


@pytest.mark.skipif(int(pa.__version__.split(".")[0]) < 21, reason="Parquet's geometry type came with pyarrow 21")
@pytest.mark.parametrize("crs", ["EPSG:2056", "srid:2056", "projjson:grid", pyproj.CRS(2056).to_json_dict()])
def test_parquets_own_geometry_has_a_system(crs):
    shapes = pa.ExtensionArray.from_storage(Wkb(crs), pa.array([shapely.Point(2.6e6, 1.2e6).wkb]))
    table, file = pa.table({"name": ["Bern"], "shape": shapes}), io.BytesIO()
    with pq.ParquetWriter(file, table.schema, store_schema=False) as writer:
        writer.write_table(table)
        writer.add_key_value_metadata({"grid": pyproj.CRS(2056).to_json()})
    assert rows(read(file.getvalue())) == [("Bern", "Place", 7.4386, 46.9511)]


def test_a_programs_message_before_the_xml_is_passed_over():
    assert len(read(f'Found 1 inn\n<?xml version="1.0"?>\n<gpx>{WAYPOINT}</gpx>')) == 1
