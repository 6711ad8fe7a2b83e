"""A GeoTIFF, or a picture with a world file, as the ground."""

import numpy as np
import pytest
from PIL import Image
from pyproj import Transformer

import labeling
from labeling.basemaps.local import rasters
from labeling.drawing.whole_page import scene_of
from tests.labeling.basemaps.looking import Look, map_of

RED, BLUE = (200, 30, 30), (30, 30, 200)
LEFT, TOP, STEP = 650_000, 5_240_000, 100  # meters in UTM zone 32, near Innsbruck
VIEW = (10.9, 47.05, 11.4, 47.35)


def locate(column, row):
    return Transformer.from_crs(32632, 4326, always_xy=True).transform(LEFT + column * STEP, TOP - row * STEP)


def paint_quarter():
    """Return a blue picture whose top right quarter is red."""
    image = Image.new("RGB", (200, 200), BLUE)
    image.paste(RED, (100, 0, 200, 100))
    return image


def write_geotiff(path, image, code=32632):
    keys = (1, 1, 0, 1, 3072, 0, 1, code)
    image.save(
        path, tiffinfo={33550: (100.0, 100.0, 0.0), 33922: tuple(map(float, (0, 0, 0, LEFT, TOP, 0))), 34735: keys}
    )
    return path


def write_picture(folder):
    paint_quarter().save(folder / "map.png")
    (folder / "map.pgw").write_text(f"{STEP}\n0\n0\n{-STEP}\n{LEFT + STEP / 2}\n{TOP - STEP / 2}\n")
    (folder / "map.prj").write_text("EPSG:32632")
    return folder / "map.png"


@pytest.mark.parametrize("kind", ["geotiff", "world file", "zip"])
def test_a_raster_lies_where_it_says(tmp_path, kind):
    path = write_geotiff(tmp_path / "map.tif", paint_quarter()) if kind == "geotiff" else write_picture(tmp_path)
    layout = map_of(VIEW, basemap=path, size=(500, 400))
    if kind == "zip":
        layout.save(tmp_path / "work.zip")
        path.unlink()
        layout = labeling.open_project(tmp_path / "work.zip")
    look = Look(layout)
    assert [warning.partition(".")[0] for warning in look.warnings] == ["The basemap ends inside the frame"]
    for spot, color in {(105, 95): RED, (95, 95): BLUE, (105, 105): BLUE, (194, 6): RED}.items():
        assert np.allclose(look.color(*locate(*spot)), color, atol=20)
    assert min(look.color(*locate(208, 50))) > 190


def test_heights_are_shaded_from_the_upper_left(tmp_path):
    column, row = np.meshgrid(np.arange(200), np.arange(200))
    cone = (3000 - 40 * np.hypot(column - 100, row - 100)).clip(0).astype(np.float32)
    layout = map_of(VIEW, basemap=write_geotiff(tmp_path / "dem.tif", Image.fromarray(cone)), size=(500, 400))
    look = Look(layout)
    assert sum(look.color(*locate(70, 70))) > sum(look.color(*locate(130, 130))) + 60
    assert "relief" in [group.name for group in scene_of(layout).layers]


def test_a_raster_that_cannot_be_used_is_refused_with_the_reason(tmp_path, monkeypatch):
    def refuse(path, message):
        with pytest.raises(labeling.InputError, match=message):
            map_of(VIEW, basemap=path)

    paint_quarter().save(tmp_path / "bare.tif")
    refuse(tmp_path / "bare.tif", "does not say where it lies")
    refuse(write_geotiff(tmp_path / "own.tif", paint_quarter(), 32767), "own.prj")
    whole = write_geotiff(tmp_path / "whole.tif", paint_quarter())
    (tmp_path / "cut.tif").write_bytes(whole.read_bytes()[:5000])
    refuse(tmp_path / "cut.tif", "cut short")
    picture = write_picture(tmp_path)
    (tmp_path / "map.pgw").write_text("1 2 3")
    refuse(picture, "not six numbers")
    monkeypatch.setattr(rasters, "MAX_PIXELS", 1000)
    refuse(whole, "200 by 200 pixels")
