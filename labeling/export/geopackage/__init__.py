"""A GeoPackage in the map's own projection, where boxes are rectangles and leaders are straight, styled for QGIS."""

import sqlite3
from collections.abc import Callable
from contextlib import closing
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import shapely
from pyogrio import raw
from pyproj import CRS

from labeling.export.encoding import storable
from labeling.export.features import Layer, layers
from labeling.export.geopackage.relief import add_relief
from labeling.export.geopackage.scenery import scenery, with_dots
from labeling.export.geopackage.styles import styles
from labeling.export.job import Job
from labeling.export.picture import scene_for
from labeling.model.credits import write_data_credit
from labeling.model.projections import EQUATOR, RADIUS, crs_of, to_crs
from labeling.model.view import Floats
from labeling.placement.problem import Problem

_NO_DATE = "1970-01-01T00:00:00.000Z"
_UTC = 100  # as GDAL numbers time zones
_NO_CRS = 'LOCAL_CS["Undefined Cartesian SRS"]'  # GDAL writes this as the standard's srs_id -1.


def write(job: Job) -> bytes:
    layout, problem = job.layout, job.layout.problem
    with TemporaryDirectory() as folder:
        path = Path(folder) / "map.gpkg"
        if problem.places.is_plain:
            job.warn("The GeoPackage has no CRS: it holds your own x and y, and neither ground nor styles.")
            attribution = problem.places.attribution
            _add_layers(path, layers(layout, attribution), _NO_CRS, partial(_in_units, problem=problem, meridian=0))
        else:
            attribution = _add_map(path, job)
        return _finished(path, write_data_credit(attribution, problem.settings.source_line))


def _add_map(path: Path, job: Job) -> str:
    """Returns the attribution, which includes the ground's."""
    layout, problem, view, scene = job.layout, job.layout.problem, job.layout.problem.view, scene_for(job)
    places, *others = content = layers(layout, scene.attribution)
    meridian = _central_meridian(problem, content)
    crs = f"+proj=merc +lon_0={meridian} +R={RADIUS} +units=m" if meridian else crs_of(view.projection)
    to_units = partial(_in_units, problem=problem, meridian=meridian)
    _add_layers(path, [with_dots(places, scene), *others, *scenery(layout, scene)], crs, to_units)
    unit = float(np.diff(to_units(np.array([(0, 0), (1, 0)]))[:, 0])[0])
    # QGIS reckons a map's scale in the projection's own meters or, if it has degrees, in true ones.
    meters = view.meters_per_pixel if CRS.from_user_input(crs).is_geographic else EQUATOR / view.scale
    _add_styles(path, styles(layout, scene, unit=unit, meters=meters))
    add_relief(path, scene, to_units)
    return scene.attribution


def _in_units(points: Floats, problem: Problem, meridian: float) -> Floats:
    plane = (points - problem.page.frame.middle) / problem.view.scale + problem.view.center - (meridian / 360, 0)
    return np.column_stack(to_crs(plane[:, 0], plane[:, 1], problem.view.projection))


def _add_layers(path: Path, content: list[Layer], crs: str, to_units: Callable[[Floats], Floats]) -> None:
    for layer in content:
        columns = [[row[position] for row in layer.rows] for position in range(len(layer.fields))]
        raw.write(
            path,
            shapely.to_wkb(shapely.orient_polygons(shapely.transform(layer.geometries, to_units))),
            [_column(values, kind) for values, kind in zip(columns, layer.fields.values(), strict=True)],
            list(layer.fields),
            field_mask=[np.array([value is None for value in values], dtype=bool) for values in columns],
            layer=layer.name,
            driver="GPKG",
            geometry_type=layer.geometry_type,
            crs=crs,
            dataset_options={"VERSION": "1.2"},  # Older QGIS warns of later versions, which add nothing we use.
        )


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
    in_utc = {"update_time": np.full(count, _UTC)}  # The standard allows no other time, and wants its Z written.
    raw.write(
        path, None, list(arrays.values()), list(arrays), layer="layer_styles", driver="GPKG", gdal_tz_offsets=in_utc
    )


def _finished(path: Path, credit: str) -> bytes:
    """The file, with the credit on every layer and no trace of the clock. GDAL's switch for that is global.

    GDAL stamps a layer more than once. SQLite skips a write that changes nothing, so its count of changes tells
    whether two stamps fell in one millisecond. A copy starts counting anew, and holds no deleted dates either.
    """
    copy = path.with_stem("copy")
    with closing(sqlite3.connect(path, isolation_level=None)) as database:
        database.execute("UPDATE gpkg_contents SET last_change = ?, description = ?", [_NO_DATE, storable(credit)])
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


def _column(values: list[object], kind: type) -> np.ndarray:
    if kind is str:
        return np.array([None if value is None else storable(str(value)) for value in values], dtype=object)
    return np.array([value or 0 for value in values], dtype=kind)
