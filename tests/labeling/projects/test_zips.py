"""A project travels in a zip, with every file that it needs."""

import io
import json
import shutil
import zipfile

import geopandas as gpd
import pandas as pd
import pytest
import shapely

from labeling import ExportWarning, InputError, label, open_project, read_places
from labeling.cli import main
from labeling.export import render
from labeling.projects.zips import write_zip
from labeling.reading import limits
from labeling.text.font import font_bytes
from tests.released.record import FIXTURES


@pytest.fixture
def desk(tmp_path):
    """A folder of the user's files, which the test removes before it opens the zip."""
    (desk := tmp_path / "desk").mkdir()
    for name in ("village.csv", "walk.geojson", "areas.geojson", "plan.csv", "plan.png"):
        shutil.copy(FIXTURES / name, desk)
    return desk


def svg(layout):
    return render(layout, ".svg", dpi=96, warn=pytest.fail)


def members(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def test_a_zip_holds_the_data_ground_routes_and_font(desk, tmp_path):
    (desk / "own.ttf").write_bytes(font_bytes("<bold>"))
    gpd.read_file(desk / "areas.geojson").to_file(desk / "parks.shp")
    files = {"basemap": desk / "parks.shp", "overlay": desk / "walk.geojson", "font": desk / "own.ttf"}
    layout = label(desk / "village.csv", labels=6, **files)
    picture = svg(layout)
    layout.save(tmp_path / "work.zip")
    shutil.rmtree(desk)
    assert members(tmp_path / "work.zip").keys() == {
        "village.blproj",
        "village.csv",
        "parks.zip",
        "walk.geojson",
        "own.ttf",
    }
    reopened = open_project(tmp_path / "work.zip")
    assert (svg(reopened), reopened.status, reopened.notes) == (picture, layout.status, layout.notes)


def test_a_plan_goes_from_zip_to_zip_and_to_a_project_with_its_files_beside_it(desk, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    plan = ["desk/plan.csv", "--crs", "plain", "--basemap", "desk/plan.png"]
    assert main(["label", *plan, "-o", "a.zip", "-o", "a.svg"]) == 0
    shutil.rmtree(desk)
    assert main(["label", "a.zip", "-o", "b.zip", "-o", "b.blproj", "-o", "b.svg"]) == 0
    assert (tmp_path / "b.svg").read_bytes() == (tmp_path / "a.svg").read_bytes()
    assert (tmp_path / "b.zip").read_bytes() == (tmp_path / "a.zip").read_bytes()
    stored = json.loads((tmp_path / "b.blproj").read_bytes())
    for file, name in ((stored["source"], "plan.csv"), (stored["settings"]["basemap"], "plan.png")):
        assert not file.startswith(("..", "/"))
        assert (tmp_path / file).read_bytes() == (FIXTURES / name).read_bytes()


@pytest.mark.parametrize("kind", ["table", "areas", "part", "sample"])
def test_places_from_python_travel_too(kind, tmp_path):
    table = {"name": ["=Pier", "Mill", "Mill"], "kind": ["a, b", "a, c", "d"], "lon": [10, 10.1, 10.1], "lat": 50}
    places, options = {
        "table": lambda: (pd.DataFrame(table), {"category": "kind", "level": "whole", "detail": "kind"}),
        "areas": lambda: (gpd.read_file(FIXTURES / "areas.geojson"), {"placement": "map"}),
        "part": lambda: (read_places(FIXTURES / "village.csv")[:9], {}),
        "sample": lambda: ("sample:small", {}),
    }[kind]()
    layout = label(places, **options)
    layout.save(tmp_path / "work.zip")
    reopened = open_project(tmp_path / "work.zip")
    assert (reopened.labels, svg(reopened)) == (layout.labels, svg(layout))


def test_a_zipped_shapefile_is_places_and_a_zipped_folder_with_a_project_is_that_project(desk, tmp_path, capsys):
    points = gpd.GeoDataFrame({"name": ["Pier", "Mill"]}, geometry=shapely.points([(10, 50), (10.1, 50)]), crs=4326)
    (folder := tmp_path / "town").mkdir()
    points.to_file(folder / "town.shp")
    shapes = shutil.make_archive(tmp_path / "shapes", "zip", folder)
    assert main(["label", shapes, "-o", str(tmp_path / "work.zip")]) == 0
    assert len(open_project(tmp_path / "work.zip").labels) == 2
    with pytest.raises(InputError, match="not a project file"):
        open_project(shapes)
    label(folder / "town.shp", labels=1).save(folder / "work.blproj")
    assert len(open_project(shutil.make_archive(tmp_path / "folder", "zip", tmp_path, "town")).labels) == 1


def test_a_zip_leads_to_no_file_outside_itself(desk, tmp_path):
    label(desk / "village.csv", labels=3).save(tmp_path / "work.blproj")
    stored, data = json.loads((tmp_path / "work.blproj").read_bytes()), (desk / "village.csv").read_bytes()

    def zipped(source, others):
        (tmp_path / "odd.zip").write_bytes(write_zip({"a.blproj": json.dumps(stored | {"source": source}), **others}))
        return tmp_path / "odd.zip"

    for source in ("desk/village.csv", str(desk / "village.csv"), "../desk/village.csv"):
        with pytest.raises(InputError, match="is not there"):
            open_project(zipped(source, {}))
    for source in ("../../escaped.csv", str(tmp_path / "escaped.csv")):
        path = open_project(zipped(source, {source: data})).problem.places.reading.source
        assert "balanced-labeling-files-" in path
        assert ".." not in path
    assert not (tmp_path / "escaped.csv").exists()


def test_a_zip_that_is_too_large_damaged_or_ambiguous_is_refused(desk, tmp_path, monkeypatch):
    label(desk / "village.csv", labels=3).save(path := tmp_path / "work.zip")
    good, content = members(path), path.read_bytes()
    path.write_bytes(write_zip(good | {"other.blproj": good["village.blproj"]}))
    with pytest.raises(InputError, match="holds 2 projects"):
        open_project(path)
    path.write_bytes(content[:100] + bytes(50) + content[150:])
    with pytest.raises(InputError, match="damaged"):
        open_project(path)
    path.write_bytes(write_zip(good | {"zeros.bin": bytes(2_000_000)}))
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 2**20)
    with pytest.raises(InputError, match="unpacks to more than 1 MB"):
        open_project(path)


def test_a_route_too_long_for_a_project_is_a_file_of_its_own(tmp_path, monkeypatch):
    walk = shapely.LineString([(5.08, 51.29), (5.11, 51.31)]).segmentize(4e-6)
    layout = label(FIXTURES / "village.csv", labels=3, overlay=walk)
    layout.save(tmp_path / "work.zip")
    monkeypatch.setattr("labeling.projects.stored.MAX_BYTES", 100_000)
    assert svg(open_project(tmp_path / "work.zip")) == svg(layout)


def test_a_file_that_has_gone_is_reported_and_the_rest_is_packed(desk):
    layout = label(desk / "village.csv", labels=3, overlay=desk / "walk.geojson")
    shutil.rmtree(desk)
    with pytest.warns(ExportWarning, match=r"walk\.geojson is not in the zip"):
        layout.save(file := io.BytesIO(), format="zip")
    assert members(file).keys() == {"places.blproj", "places.csv"}
