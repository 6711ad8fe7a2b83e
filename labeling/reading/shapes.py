"""The lines and areas in a file or a GeoDataFrame, for overlays and for the ground."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import repeat
from os import PathLike, fspath
from pathlib import PurePath

import numpy as np
import shapely

from labeling.errors import InputError
from labeling.model.basemap import Geometries
from labeling.model.places import PLAIN, RULES, WGS84, ReadOptions
from labeling.reading.coordinates.geometry import find_declared_crs, find_shape_column, parse_shapes
from labeling.reading.editions import Edition
from labeling.reading.formats import list_layers
from labeling.reading.overlays import NamedArea
from labeling.reading.sources import blame, read_files_at
from labeling.reading.table import Table

NO_SHAPES = "it holds no lines or polygons; choose a file that has some, or open it as the places"

_Record = tuple[str, Geometries, str | None]
"""A record's name, its single lines and polygons, and their coordinate system."""


def read_shapes(files: Mapping[str, bytes], places_crs: str = WGS84) -> dict[str, Geometries]:
    """Return the lines and areas of each layer that has any: in degrees, or unchanged for a plain plane."""
    found, failure = {}, InputError(NO_SHAPES)
    for name, read in list_layers(files, ReadOptions()).items():
        try:
            shapes, crs = _extract_shapes(read())
            if len(shapes):
                found[name] = shapes if places_crs == PLAIN else convert_to_degrees(shapes, crs, otherwise=places_crs)
        except InputError as error:  # One bad layer must not hide the others.
            failure = error
    if not found:
        raise failure
    return found


def name_shapes(files: Mapping[str, bytes]) -> list[str]:
    """Return the name of the record behind each shape of `read_shapes`, or "". Shapes that it drops count too."""
    return [name for name, parts, _ in _list_records(files) for _ in parts]


def read_areas(source: object, places_crs: str = WGS84) -> list[NamedArea]:
    """Return the polygons of each record of a file or a GeoDataFrame, or of each Shapely shape, in their order."""
    if isinstance(source, str | PathLike):
        with blame(f"The file {PurePath(source).name}"):
            return _gather_areas(_list_records(read_files_at(fspath(source))), places_crs)
    with blame("The list of sheets"):
        shapes = np.ravel(np.array(getattr(source, "geometry", source), dtype=object))
        if not shapely.is_valid_input(shapes).all():
            raise InputError("it holds no shapes; give a path, a GeoDataFrame or Shapely polygons")
        crs = getattr(source, "crs", None)
        names = source["name"].fillna("") if "name" in getattr(source, "columns", ()) else [""] * len(shapes)  # type: ignore[index]
        records = zip(map(str, names), map(keep_lines_and_areas, shapes[:, None]), repeat(crs and crs.to_wkt()))
        return _gather_areas(records, places_crs)


def _list_records(files: Mapping[str, bytes]) -> Iterator[_Record]:
    from labeling.reading.columns.roles import guess_name_column  # Late, to save start-up time.

    layers, failures = list_layers(files, ReadOptions()), []
    for read in layers.values():
        try:
            table = read()
            column = find_shape_column(table, table.columns) if table.geometry is None else None
            geometry = table.geometry if column is None else parse_shapes(table.columns[column])
            crs = table.crs if column is None else find_declared_crs(table.sample(column)[:30])
            cells: Sequence[str] = [""] * len(table.rows)
            with suppress(InputError, KeyError):
                named_by = table.roles.get("name") or guess_name_column(table, [column or ""], Edition(RULES))[0]
                cells = table.columns[named_by]
            if geometry is not None:
                for cell, shape in zip(cells, geometry[:, None], strict=True):
                    yield cell.strip(), keep_lines_and_areas(shape), crs
        except InputError as error:  # One bad layer must not hide the others.
            failures.append(error)
    if failures and len(failures) == len(layers):
        raise failures[0]


def _gather_areas(records: Iterable[_Record], places_crs: str) -> list[NamedArea]:
    areas = []
    for name, parts, crs in records:
        if len(polygons := parts[shapely.get_dimensions(parts) == 2]):
            polygons = polygons if places_crs == PLAIN else convert_to_degrees(polygons, crs, otherwise=places_crs)
            areas.append(NamedArea(name, shapely.multipolygons(polygons)))
    if not areas:
        raise InputError("it holds no polygons; choose one with a polygon for each sheet")
    return areas


def keep_lines_and_areas(geometries: Geometries) -> Geometries:
    """Return the single lines and polygons among the shapes, flat, and with finite corners."""
    while (shapely.get_type_id(geometries) >= shapely.GeometryType.MULTIPOINT).any():
        geometries = shapely.get_parts(geometries)
    parts = shapely.force_2d(geometries[(shapely.get_dimensions(geometries) > 0) & ~shapely.is_empty(geometries)])
    corners, owners = shapely.get_coordinates(parts, return_index=True)
    kept: Geometries = np.delete(parts, owners[~np.isfinite(corners).all(axis=1)])
    return kept


def convert_to_degrees(shapes: Geometries, crs: str | None, *, otherwise: str = WGS84) -> Geometries:
    """Return shapes in degrees. Those that name no system and cannot be degrees are taken to be in `otherwise`."""
    if not len(shapes):
        return shapes
    crs = crs or (WGS84 if _lie_on_earth(shapes).mean() >= 0.5 else otherwise)
    if crs != WGS84:
        import pyproj  # Late, to save start-up time.

        try:
            transformer = pyproj.Transformer.from_crs(crs, WGS84, always_xy=True)
        except pyproj.exceptions.ProjError:
            raise InputError("its coordinate system is unknown; export it in WGS 84") from None
        shapes = shapely.transform(shapes, transformer.transform, interleaved=False)
    if (on_earth := _lie_on_earth(shapes)).mean() < 0.5:
        raise InputError("its coordinates are not degrees, and it names no system that fits; export it in WGS 84")
    kept: Geometries = shapes[on_earth]
    return kept


def _lie_on_earth(shapes: Geometries) -> np.ndarray:
    return np.asarray((np.abs(shapely.bounds(shapes)) <= (360, 90.001, 360, 90.001)).all(axis=1))


def _extract_shapes(table: Table) -> tuple[Geometries, str | None]:
    if table.geometry is not None:
        shapes = keep_lines_and_areas(table.geometry)
        if table.routes:  # These have the gaps of a track, which its record's one shape bridges.
            shapes = np.append(shapes[shapely.get_dimensions(shapes) == 2], table.routes)
        return shapes, table.crs
    if (name := find_shape_column(table, table.columns)) is None:
        return np.empty(0, object), None
    return keep_lines_and_areas(parse_shapes(table.columns[name])), find_declared_crs(table.sample(name)[:30])
