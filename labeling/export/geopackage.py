"""A GeoPackage in the map's own projection, where boxes are rectangles and leaders are straight."""

import math
import sqlite3
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import shapely
from pyogrio import raw

from labeling.export.encoding import storable
from labeling.export.features import Layer, layers
from labeling.export.job import Job
from labeling.model.view import Floats
from labeling.placement.problem import Problem

_RADIUS = 6_378_137  # of Web Mercator's sphere, in meters
_NO_DATE = "1970-01-01T00:00:00.000Z"


def write(job: Job) -> bytes:
    problem, content = job.layout.problem, layers(job.layout)
    view, middle = problem.view, problem.page.frame.middle
    meridian = _central_meridian(problem, content)

    def to_meters(points: Floats) -> Floats:
        plane = (points - middle) / view.scale + view.center - (meridian / 360, 0)
        return plane * (1, -1) * math.tau * _RADIUS

    with TemporaryDirectory() as folder:
        path = Path(folder) / "map.gpkg"
        for layer in content:
            raw.write(
                path,
                shapely.to_wkb(shapely.orient_polygons(shapely.transform(layer.geometries, to_meters))),
                [_column(layer, position, kind) for position, kind in enumerate(layer.fields.values())],
                list(layer.fields),
                layer=layer.name,
                driver="GPKG",
                geometry_type=layer.geometry_type,
                crs=_crs(view.projection, meridian),
                dataset_options={"VERSION": "1.2"},  # Older QGIS warns of later versions, which add nothing we use.
            )
        # GDAL's own switch for the date is global to the process.
        with closing(sqlite3.connect(path)) as database, database:
            database.execute("UPDATE gpkg_contents SET last_change = ?", [_NO_DATE])
        return path.read_bytes()


def _central_meridian(problem: Problem, content: list[Layer]) -> int:
    """Greenwich, unless longitude 180 would then cut through the map."""
    view = problem.view
    if view.projection != "mercator":
        return 0
    corners = shapely.total_bounds(np.concatenate([layer.geometries for layer in content])).reshape(2, 2)
    longitudes = view.to_degrees(corners, problem.page.frame.middle)[:, 0]
    return round(view.lon) if np.abs(longitudes).max() > 180 else 0


def _crs(projection: str, meridian: int) -> str:
    if projection != "mercator":
        return f"+proj=aeqd +lat_0={90 if projection == 'north' else -90} +R={_RADIUS} +units=m"
    return f"+proj=merc +lon_0={meridian} +R={_RADIUS} +units=m" if meridian else "EPSG:3857"


def _column(layer: Layer, position: int, kind: type) -> np.ndarray:
    if kind is str:
        return np.array([storable(str(row[position])) for row in layer.rows], dtype=object)
    return np.array([row[position] for row in layer.rows], dtype=kind)
