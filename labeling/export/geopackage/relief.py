"""The main map's relief as a raster layer of a GeoPackage, which is a pyramid of one tile."""

import io
import sqlite3
from collections.abc import Callable
from contextlib import closing
from pathlib import Path

import numpy as np

from labeling.drawing.scene import Scene, Tile, leaves
from labeling.export.encoding import data_of
from labeling.model.view import Floats

_NAME = "underlay_relief"  # By its name, it lies between the ground's lines and its surfaces.
_TABLES = f"""
CREATE TABLE IF NOT EXISTS gpkg_tile_matrix_set (
    table_name TEXT NOT NULL PRIMARY KEY, srs_id INTEGER NOT NULL,
    min_x DOUBLE NOT NULL, min_y DOUBLE NOT NULL, max_x DOUBLE NOT NULL, max_y DOUBLE NOT NULL);
CREATE TABLE IF NOT EXISTS gpkg_tile_matrix (
    table_name TEXT NOT NULL, zoom_level INTEGER NOT NULL, matrix_width INTEGER NOT NULL,
    matrix_height INTEGER NOT NULL, tile_width INTEGER NOT NULL, tile_height INTEGER NOT NULL,
    pixel_x_size DOUBLE NOT NULL, pixel_y_size DOUBLE NOT NULL, PRIMARY KEY (table_name, zoom_level));
CREATE TABLE {_NAME} (
    id INTEGER PRIMARY KEY AUTOINCREMENT, zoom_level INTEGER NOT NULL, tile_column INTEGER NOT NULL,
    tile_row INTEGER NOT NULL, tile_data BLOB NOT NULL, UNIQUE (zoom_level, tile_column, tile_row));
"""


def add_relief(path: Path, scene: Scene, to_units: Callable[[Floats], Floats]) -> None:
    """Add the relief, if the map has any, to a file that holds other layers in the same coordinate system."""
    from PIL import Image, ImageDraw  # Imported late to save start-up time.

    layers = (layer for layer in scene.map_layers if layer.name == "relief")
    if (tile := next((item for item in leaves(*layers) if isinstance(item, Tile)), None)) is None:
        return
    shadows, corners = Image.open(io.BytesIO(data_of(tile.url))).convert("RGBA"), np.reshape(tile.box, (2, 2))
    # A GIS clips nothing, so the picture is cleared outside the frame and under the insets.
    shown = Image.new("1", shadows.size)
    for number, outline in enumerate([scene.clip, *(inset.clip for inset in scene.insets)]):
        pixels = (outline - corners[0]) / (corners[1] - corners[0]) * shadows.size
        ImageDraw.Draw(shown).polygon(pixels.ravel().tolist(), fill=int(not number))
    Image.composite(shadows, Image.new("RGBA", shadows.size), shown).save(file := io.BytesIO(), "png")
    (left, bottom), (right, top) = np.sort(to_units(corners), axis=0).tolist()
    with closing(sqlite3.connect(path)) as database, database:
        database.executescript(_TABLES)
        (system,) = database.execute("SELECT srs_id FROM gpkg_contents WHERE data_type = 'features'").fetchone()
        where, steps = [system, left, bottom, right, top], np.divide((right - left, top - bottom), shadows.size)
        database.execute(
            "INSERT INTO gpkg_contents (table_name, data_type, identifier, srs_id, min_x, min_y, max_x, max_y) "
            "VALUES (?, 'tiles', ?, ?, ?, ?, ?, ?)",
            [_NAME, _NAME, *where],
        )
        database.execute("INSERT INTO gpkg_tile_matrix_set VALUES (?, ?, ?, ?, ?, ?)", [_NAME, *where])
        matrix = [_NAME, *shadows.size, *steps.tolist()]
        database.execute("INSERT INTO gpkg_tile_matrix VALUES (?, 0, 1, 1, ?, ?, ?, ?)", matrix)
        database.execute(f"INSERT INTO {_NAME} VALUES (1, 0, 0, 0, ?)", [file.getvalue()])
