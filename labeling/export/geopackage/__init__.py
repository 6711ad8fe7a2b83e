"""A GeoPackage in the map's own projection, where boxes are rectangles and leaders are straight, styled for QGIS."""

import sqlite3
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import shapely
from pyogrio import raw
from pyproj import CRS

from labeling.export.encoding import storable
from labeling.export.features import Layer, layers
from labeling.export.geopackage.scenery import scenery, with_dots
from labeling.export.geopackage.styles import styles
from labeling.export.job import Job
from labeling.export.picture import scene_of
from labeling.model.projections import EQUATOR, RADIUS, crs_of, to_crs
from labeling.model.view import Floats
from labeling.placement.problem import Problem

_NO_DATE = "1970-01-01T00:00:00.000Z"


def write(job: Job) -> bytes:
    problem, content, scene = job.layout.problem, layers(job.layout), scene_of(job)
    view, middle = problem.view, problem.page.frame.middle
    meridian = _central_meridian(problem, content)

    crs = f"+proj=merc +lon_0={meridian} +R={RADIUS} +units=m" if meridian else crs_of(view.projection)

    def to_units(points: Floats) -> Floats:
        plane = (points - middle) / view.scale + view.center - (meridian / 360, 0)
        return np.column_stack(to_crs(plane[:, 0], plane[:, 1], view.projection))

    unit = float(np.diff(to_units(np.array([(0, 0), (1, 0)]))[:, 0])[0])
    # QGIS reckons a map's scale in the projection's own meters or, if it has degrees, in true ones.
    meters = view.meters_per_pixel if CRS.from_user_input(crs).is_geographic else EQUATOR / view.scale
    with TemporaryDirectory() as folder:
        path = Path(folder) / "map.gpkg"
        for layer in (with_dots(content[0], scene), *content[1:], *scenery(job.layout, scene)):
            raw.write(
                path,
                shapely.to_wkb(shapely.orient_polygons(shapely.transform(layer.geometries, to_units))),
                [_column(layer, position, kind) for position, kind in enumerate(layer.fields.values())],
                list(layer.fields),
                layer=layer.name,
                driver="GPKG",
                geometry_type=layer.geometry_type,
                crs=crs,
                dataset_options={"VERSION": "1.2"},  # Older QGIS warns of later versions, which add nothing we use.
            )
        _add_styles(path, styles(job.layout, scene, unit=unit, meters=meters))
        return _without_history(path)


def _add_styles(path: Path, by_layer: dict[str, str]) -> None:
    """QGIS applies the default style in the table layer_styles when it opens a layer."""
    count, unused = len(by_layer), ("f_table_catalog", "f_table_schema", "styleSLD", "description", "owner", "ui")
    columns = {
        "f_table_name": list(by_layer),
        "styleName": list(by_layer),
        "f_geometry_column": ["geom"] * count,
        "styleQML": list(by_layer.values()),
        **{name: [""] * count for name in unused},
    }
    arrays = {name: np.array(values, dtype=object) for name, values in columns.items()}
    arrays |= {"useAsDefault": np.ones(count, dtype=bool), "update_time": np.zeros(count, dtype="datetime64[ms]")}
    raw.write(path, None, list(arrays.values()), list(arrays), layer="layer_styles", driver="GPKG")


def _without_history(path: Path) -> bytes:
    """The file with no trace of the clock. GDAL's own switch for the date is global to the process.

    GDAL stamps a layer more than once. SQLite skips a write that changes nothing, so its count of changes tells
    whether two stamps fell in one millisecond. A copy starts counting anew, and holds no deleted dates either.
    """
    copy = path.with_stem("copy")
    with closing(sqlite3.connect(path, isolation_level=None)) as database:
        database.execute("UPDATE gpkg_contents SET last_change = ?", [_NO_DATE])
        database.execute("VACUUM INTO ?", [str(copy)])
    return copy.read_bytes()


def _central_meridian(problem: Problem, content: list[Layer]) -> int:
    """Greenwich, unless longitude 180 would then cut through the map."""
    view = problem.view
    if view.projection != "mercator":
        return 0
    corners = shapely.total_bounds(np.concatenate([layer.geometries for layer in content])).reshape(2, 2)
    longitudes = view.to_degrees(corners, problem.page.frame.middle)[:, 0]
    return round(view.lon) if np.abs(longitudes).max() > 180 else 0


def _column(layer: Layer, position: int, kind: type) -> np.ndarray:
    if kind is str:
        return np.array([storable(str(row[position])) for row in layer.rows], dtype=object)
    return np.array([row[position] for row in layer.rows], dtype=kind)
