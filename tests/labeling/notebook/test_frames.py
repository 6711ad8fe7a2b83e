import io
import json
from pathlib import Path

import geopandas as gpd
import numpy as np
import pandas as pd
import pyproj
import pytest
import shapely

from labeling import InputError, label, open_project, read_places
from labeling.reading.overlays import read_overlays

NAMES = ["Pier", None, "Mill", "Inn", "Inn"]
GRID = gpd.GeoDataFrame(
    {"name": NAMES, "kind": list("aabba")},
    geometry=gpd.points_from_xy(530_000 + np.array([0, 50, 900, 400, 700]), 180_000 + np.array([0, 90, 100, 600, 500])),
    crs=27700,
    index=pd.Index([50, 40, 30, 20, 10], name="ref"),
)
ROUTE = gpd.GeoDataFrame(geometry=[shapely.LineString(GRID.geometry)], crs=27700)


@pytest.fixture(scope="module")
def places():
    return read_places(GRID, category="kind")


@pytest.mark.parametrize("placement", ["margin", "map", "key"])
def test_the_chosen_places_come_back_under_their_index_and_in_their_crs(placement):
    layout = label(GRID, category="kind", placement=placement)
    chosen = layout.to_geopandas()
    assert (chosen.index.name, list(chosen.index)) == ("ref", [50, 30, 20, 10])
    assert list(chosen.name) == list(GRID.name[chosen.index])
    assert chosen.crs == chosen.box.crs == chosen.leader.crs == GRID.crs
    assert chosen.distance(GRID.loc[chosen.index]).max() < 0.01
    drawn = {each.id: each for each in layout.labels}
    meters = layout.problem.view.meters_per_pixel
    for row in chosen.itertuples():
        own = drawn[row.id]
        assert row.box.distance(row.geometry) == pytest.approx(
            shapely.box(*own.box).distance(shapely.Point(own.point)) * meters, rel=0.02
        )
        assert (row.leader and row.leader.coords[0]) == (row.geometry.coords[0] if own.path else None)


def test_an_index_that_repeats_or_has_levels_and_an_added_place():
    added = {"mine": {"name": "Well", "lon": -0.12, "lat": 51.506}}
    assert list(label(GRID.set_axis([7] * 5), edits=added).to_geopandas().index) == [7, 7, 7, 7, "mine"]
    levels = GRID.set_index("kind", append=True)
    assert list(label(levels, edits=added).to_geopandas().index)[-2:] == [(10, "a"), ("mine", "")]


def test_no_labels_representatives_and_plain_positions(places):
    assert list(label(places, labels=0).to_geopandas().columns)[-3:] == ["geometry", "box", "leader"]
    assert label("sample:small", method="dominating").to_geopandas().box.isna().all()
    plain = label(pd.DataFrame({"name": ["A", "B"], "x": [300, 900], "y": [40, 500]}), crs="plain").to_geopandas()
    assert (plain.crs, plain.get_coordinates().to_numpy().tolist()) == (None, [[300, 40], [900, 500]])


def test_parts_of_places(places):
    part = label(places[1:3]).to_geopandas()
    assert (set(part.id), list(part.name)) == ({each.id for each in places[1:3]}, list(GRID.name[part.index]))
    inns = [each for each in places if each.name == "Inn"]
    assert set(label(inns).ids) == {each.id for each in inns}


def test_natural_arguments(places):
    colors = {"a": "tomato", "b": (0, 0.5, 1)}
    layout = label(
        places, projection=pyproj.CRS(27700), basemap=None, colors=colors, pin=["mill"], font_size="9pt", mix=None
    )
    settings = layout.problem.settings
    assert (settings.projection, settings.basemap, settings.font_size) == ("EPSG:27700", "none", 12)
    assert layout.colors == {"a": "#ff6347", "b": "#0080ff"}
    assert [each.name for each in layout.labels if each.pinned] == ["Mill"]


def test_a_frame_as_ground_and_as_an_overlay_that_a_project_holds(tmp_path):
    layout = label(GRID, overlay=ROUTE, overlay_color="red", basemap=ROUTE.buffer(30))
    layout.save(tmp_path / "work.blproj")
    again = open_project(tmp_path / "work.blproj", places=GRID)
    ground = Path(again.problem.settings.basemap)
    assert (ground.parent, gpd.read_file(ground).area.sum()) == (tmp_path, pytest.approx(ROUTE.buffer(30).area.sum()))
    [(shapes, color)] = read_overlays(again.problem.places, again.problem.settings)
    assert (again.labels, color) == (layout.labels, "#ff0000")
    assert shapes[0].equals_exact(ROUTE.to_crs(4326).geometry[0], 1e-6)


def test_saving_to_open_files(places, tmp_path):
    layout = label(places, basemap=None, title="Åland")
    layout.save(picture := io.BytesIO(), format="PDF")
    layout.save(text := io.StringIO(), format=".json")
    with (tmp_path / "map.json").open("w", encoding="ascii") as file:
        layout.save(file)
    assert picture.getvalue().startswith(b"%PDF")
    assert json.loads(text.getvalue()) == json.loads((tmp_path / "map.json").read_bytes())
    for target, suffix, message in [
        (io.BytesIO(), None, "Give format="),
        (text, "png", "not text"),
        (3, "svg", "path"),
    ]:
        with pytest.raises(InputError, match=message):
            layout.save(target, format=suffix)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"pin": ["Inn"]}, r"That name has the id \w+ or \w+"),
        ({"category": "kind"}, "Give category= to read_places"),
        ({"colors": {"a": "blurple"}}, "'blurple' is not a color"),
        ({"colors": {"a": (1, 0, 0, 0.5)}}, "translucent"),
        ({"basemap": GRID}, "no lines or polygons"),
        ({"basemap": 3}, "basemap takes a name, a path"),
        ({"overlay": 3}, "has no shapes"),
        ({"projection": [1]}, "pyproj.CRS"),
        ({"inset": [1, 2, 3]}, "An inset is four numbers"),
        ({"inset": (0, 80, 1, 99)}, "latitude, in degrees"),
        ({"scale": "large"}, "1:10,000"),
        ({"symbols": {"a": "dragonfruit"}}, "no shape or pictogram"),
        ({"detail": "hours"}, "hours"),
        ({"y_axis": "down"}, "say so with crs='plain'"),
        ({"titel": "T"}, "Did you mean title"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_what_cannot_work_says_why(places, options, message):
    with pytest.raises(InputError, match=message):
        label(places, **options)


def test_a_doubtful_reading_warns():
    with pytest.warns(UserWarning, match="crs='plain'"):
        label(pd.DataFrame({"name": ["A", "B"], "x": [30, 60], "y": [40, 70]}))
