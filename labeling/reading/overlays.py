"""The routes and areas that are drawn over the ground.

An overlay's `file` is a path, or the shapes themselves as the text of GeoJSON, which a project can hold.
"""

import json
import re
from collections.abc import Mapping
from functools import lru_cache
from pathlib import Path, PurePath
from typing import Any, NamedTuple

import numpy as np
import shapely

from labeling.errors import InputError
from labeling.model.places import PLAIN, WGS84, Places
from labeling.model.settings import Settings

_EMBEDDED = '{"type":"GeometryCollection"'
_NAMED = re.compile(re.escape(_EMBEDDED) + r',"name":("(?:[ !#-\[\]-~]|\\["\\bfnrt]|\\u[0-9a-f]{4})*")')


class NamedArea(NamedTuple):
    name: str
    shape: shapely.Geometry


class Shapes(NamedTuple):
    geometries: tuple[Any, ...]
    """Single Shapely lines and polygons, in the places' coordinates."""
    color: str = ""


def read_overlays(places: Places, settings: Settings) -> tuple[Shapes, ...]:
    """Return the places' own tracks, and then each overlay's shapes. A file is read again only when it has changed."""
    # An overlay without a file only gives the color of the tracks.
    color = next((each.color for each in settings.overlay if not each.file), "")
    own = (Shapes(places.routes, color),) if places.routes else ()
    crs = places.reading.crs_definition
    files = (each for each in settings.overlay if each.file)
    return own + tuple(Shapes(_read(each.file, _read_modified_time(each.file), crs), each.color) for each in files)


def list_polygons(places: Places, settings: Settings) -> list[tuple[str, shapely.Polygon]]:
    """Return the polygons of the overlays, each with the name that its file gives it, or ""."""
    return [(name, shape) for name, shape in list_named(places, settings) if isinstance(shape, shapely.Polygon)]


def list_named(places: Places, settings: Settings) -> list[tuple[str, shapely.Geometry]]:
    """Return the lines and polygons of the overlays, each with the name that its file gives it, or ""."""
    found: list[tuple[str, Any]] = []
    for file in filter(None, (each.file for each in settings.overlay)):
        shapes = _read(file, _read_modified_time(file), places.reading.crs_definition)
        names = _read_names(file, _read_modified_time(file))
        found += zip(names if len(names) == len(shapes) else [""] * len(shapes), shapes, strict=True)
    return found


def is_embedded(file: str) -> bool:
    return file.startswith(_EMBEDDED)


def embed_shapes(source: object, places_crs: str = WGS84) -> str:
    """Return an overlay's `file` for a GeoDataFrame, a GeoSeries, Shapely shapes, or files by name and content.

    >>> embed_shapes(shapely.LineString([(0, 0), (1, 2)]))
    '{"type":"GeometryCollection","geometries":[{"type":"LineString","coordinates":[[0.0,0.0],[1.0,2.0]]}]}'
    """
    from labeling.reading import shapes, sources  # Late, to save start-up time.
    from labeling.reading.formats import list_main_files

    if isinstance(source, Mapping):
        with sources.blame(f"The overlay {next(iter(source), '')}"):
            found = np.concatenate(list(shapes.read_shapes(source, places_crs).values()))
    else:
        with sources.blame("The overlay"):
            given = np.ravel(np.array(getattr(source, "geometry", source), dtype=object))
            if not shapely.is_valid_input(given).all():
                raise InputError(
                    f"a {type(source).__name__} has no shapes; give a path, a GeoDataFrame or a Shapely shape"
                )
            if not len(found := shapes.keep_lines_and_areas(given)):
                raise InputError(shapes.NO_SHAPES)
            if places_crs != PLAIN:
                crs = getattr(source, "crs", None)
                found = shapes.convert_to_degrees(found, crs and crs.to_wkt(), otherwise=places_crs)
    lines = shapely.get_type_id(found) == shapely.GeometryType.LINEARRING  # GeoJSON has no rings.
    found[lines] = [shapely.LineString(ring.coords) for ring in found[lines]]
    text = str(shapely.to_geojson(shapely.geometrycollections(found)))
    if not isinstance(source, Mapping):
        return text
    if any(names := shapes.name_shapes(source)):
        text = f'{text.removesuffix("}")},"names":{json.dumps(names)}}}'
    name = PurePath(next(iter(list_main_files(source) or source))).name
    return text.replace(_EMBEDDED, f'{_EMBEDDED},"name":{json.dumps(name)}', 1)


def name_of(file: str) -> str:
    """Return the name of the file that an overlay came from, or "" if it came from none."""
    if not is_embedded(file):
        return PurePath(file).name
    named = _NAMED.match(file)
    return str(json.loads(named[1])) if named else ""


def _read_modified_time(file: str) -> int:
    try:
        return 0 if is_embedded(file) else Path(file).expanduser().stat().st_mtime_ns
    except (OSError, ValueError):
        return 0  # Reading it says why.


@lru_cache(maxsize=16)
def _read_names(file: str, _changed: int) -> list[str]:
    from labeling.reading import shapes, sources  # Late, to save start-up time.

    if is_embedded(file):
        return list(map(str, json.loads(file).get("names") or ()))
    return shapes.name_shapes(sources.read_files_at(file))


@lru_cache(maxsize=16)
def _read(file: str, _changed: int, places_crs: str) -> tuple[Any, ...]:
    from labeling.reading import shapes, sources  # Late, to save start-up time.

    with sources.blame("The overlay" if is_embedded(file) else f"The overlay {Path(file).name}"):
        files = {"overlay.geojson": file.encode()} if is_embedded(file) else sources.read_files_at(file)
        return tuple(np.concatenate(list(shapes.read_shapes(files, places_crs).values())))
