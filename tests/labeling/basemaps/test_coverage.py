"""What a street map leaves out is said, or filled from the offline ground. Nothing that it holds is dropped."""

import numpy as np
import pytest
import shapely

from labeling.basemaps.tiles import vector
from labeling.basemaps.tiles.grid import Cell
from labeling.basemaps.window import Window
from labeling.drawing.ground.shapes import paths_on_page
from labeling.drawing.scene import pieces
from labeling.model.view import View
from tests.labeling.basemaps import town
from tests.labeling.basemaps.looking import Look, around, drawn, map_of, names

PORTO, ATLANTIC = (-8.62, 41.16), (-8.72, 41.15)


@pytest.fixture
def tiles(tmp_path, monkeypatch):
    """Writes tiles of one zoom level that hold nothing but a road."""

    def write(bounds, zoom, road):
        monkeypatch.setattr(town, "BOUNDS", bounds)
        monkeypatch.setitem(town.SHAPES, "street", shapely.LineString(road))
        monkeypatch.setitem(town.SCHEMAS, "road", {"transportation": [("street", {"class": "primary"})]})
        return town.write_tiles(tmp_path / "road.mbtiles", lambda *cell: town.vector_tile("road", *cell), (zoom,))

    return write


def test_no_shape_is_dropped_for_being_one_of_many():
    lon, lat = (values.ravel() for values in np.meshgrid(*[np.linspace(0, 0.01, 120)] * 2))
    houses, frame = shapely.box(lon, lat, lon + 5e-5, lat + 5e-5), (0, 0, 600, 600)
    assert len(pieces(paths_on_page(houses, Window(View(0.005, 0.005, 16), frame, frame), smallest=1))) == 120**2


def test_the_pieces_of_a_road_are_joined(monkeypatch):
    ends = [(lon, 50) for lon in np.linspace(10, 10.1, 41)]
    for number in range(40):
        monkeypatch.setitem(town.SHAPES, number, shapely.LineString(ends[number : number + 2]))
    monkeypatch.setitem(town.SCHEMAS, "bits", {"transportation": [(n, {"class": "primary"}) for n in range(40)]})
    cell = Cell(8, *map(int, town.tile_at(10, 50, 8)))
    (road,) = vector.join_tiles({cell: vector.unpack_tile(town.vector_tile("bits", *cell))}, "").layers["main_street"]
    assert road.length == pytest.approx(0.1, abs=0.001)


def test_countries_and_seas_keep_their_names_and_borders_over_tiles(tiles):
    path = tiles((-11, 45, 22, 61), 4, [(-10, 50), (21, 52)])
    layout = map_of((0, 50, 10, 57), basemap=path)
    assert names(layout) >= {"GERMANY", "North Sea"}
    assert "border" in drawn(layout)


@pytest.mark.parametrize("km", [20, 1.5])
def test_an_empty_tile_leaves_the_sea(tiles, km):
    path = tiles((-9, 41, -8.4, 41.3), 13, [PORTO, (-8.61, 41.16)])
    assert Look(map_of(around(*ATLANTIC, km), basemap=path)).kind(*ATLANTIC) == "water"


def test_tiles_without_a_coast_get_that_of_the_offline_ground(tiles):
    look = Look(map_of(around(-8.67, 41.15, 20), basemap=tiles((-9, 41, -8.4, 41.3), 8, [PORTO, (-8.61, 41.16)])))
    assert (look.kind(*ATLANTIC), look.kind(-8.65, 41.18), look.warnings) == ("water", "land", [])


@pytest.mark.parametrize(
    ("lon", "lat", "where"), [(10.04, 50, "In the east,"), (9.96, 50.025, "In the north and west,")]
)
def test_the_end_of_an_extract_is_told(tmp_path, lon, lat, where):
    path = town.write_tiles(tmp_path / "town.pmtiles", lambda *cell: town.vector_tile("protomaps", *cell), (12,))
    (warning,) = Look(map_of(around(lon - 0.008, lat, 3), basemap=path)).warnings
    assert warning.startswith(f"The basemap ends inside the frame. {where}")
