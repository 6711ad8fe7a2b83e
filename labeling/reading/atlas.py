"""The bundled atlas of the world, as data/build_ground.py packs it.

It has four levels of detail. Each layer of a level is cut into chunks that are compressed one by one, and an index
holds their bounds, so a view reads only what it shows.
"""

import json
import lzma
import zipfile
from collections.abc import Sequence
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import shapely
from numpy.typing import ArrayLike, NDArray

from labeling.model.basemap import Geometries, Name, find_rows_meeting
from labeling.model.clipping import clip_to_box
from labeling.model.places import BBox
from labeling.model.projections import METERS_PER_DEGREE, Floats


class Level(NamedTuple):
    from_meters: float
    """The least meters per pixel at which the level is used."""
    steps_per_degree: int
    cell: float
    """The side of a chunk, in degrees."""


LEVELS = (Level(9000, 50, 360), Level(2200, 200, 45), Level(500, 1000, 15), Level(0, 4000, 3))
HARBORS = len(LEVELS)
"""The level of the layer "harbor": the land of a few small cells, at cities, in the detail of piers."""
GRIDS = (*LEVELS, Level(0, 20_000, 0.0625))
AREAS = ("land", "harbor", "water", "built_up")
SETTLEMENTS = ("town", "district")
COUNTRY_AREAS, COUNTRY_STEPS = "countries.json.xz", 500  # The file counts so many steps to a degree.
_LAKES_FROM, _LARGE_LAKES_FROM = 30, 12  # meters per pixel; their corners are about 600 m apart
_LARGE_LAKE = 0.15  # of the frame
RIVERS_FROM, _RIVERS_TRUE_FROM = 15, 80  # meters per pixel; they can be 700 m off
_ON_THE_BANK = 0.08  # of the places; a river that touches no more would be missed more than it misleads
CODEC: dict[str, Any] = {"format": lzma.FORMAT_RAW, "filters": [{"id": lzma.FILTER_LZMA2, "dict_size": 2**22, "pb": 0}]}


def data_folder(name: str) -> Path:
    """Return a folder of data/, which the wheel holds inside the package."""
    package = Path(__file__).parents[1]
    in_wheel = package / f"_{name}"
    return in_wheel if in_wheel.is_dir() else package.parent / "data" / name


def read_bundled(folder: str, file: str, member: str = "") -> Any:  # noqa: ANN401
    """Return the JSON in a file of data/ that is packed by xz, or in a zip's `member`. A missing member is empty."""
    if not member:
        return json.loads(lzma.decompress((data_folder(folder) / file).read_bytes()))
    with zipfile.ZipFile(data_folder(folder) / file) as archive:
        return json.loads(archive.read(member)) if member in archive.namelist() else {}


def choose_level(meters_per_pixel: float) -> int:
    """Return the coarsest level that is fine enough for a scale."""
    return next(number for number, level in enumerate(LEVELS) if meters_per_pixel >= level.from_meters)


def shapes(layer: str, level: int, boxes: Sequence[BBox]) -> Geometries:
    """Return the polygons or lines whose bounds meet any box. Polygons overlap a little where chunks meet."""
    chunks = map(_read_shapes, _find_chunks(layer, level, boxes))
    return np.concatenate(
        [np.empty(0, dtype=object), *(found[find_rows_meeting(bounds, boxes)] for found, bounds in chunks)]
    )


def drop_rough_lakes(lakes: Geometries, meters_per_pixel: float, frame: Sequence[BBox]) -> Geometries:
    """Leave out the lakes that would be blobs at this scale. One that fills much of the frame bears a closer view."""
    if meters_per_pixel >= _LAKES_FROM:
        return lakes
    shown = np.sum([shapely.area(clip_to_box(lakes, box)) for box in frame], axis=0)
    is_large = shown >= _LARGE_LAKE * sum(shapely.box(*box).area for box in frame)
    kept: Geometries = lakes[is_large & (meters_per_pixel >= _LARGE_LAKES_FROM)]
    return kept


def mark_false_rivers(rivers: Geometries, places: Floats, meters_per_pixel: float) -> NDArray[np.bool_]:
    """Mark the rivers that would be seen to run under the markers of many places, which are given in degrees."""
    if meters_per_pixel >= _RIVERS_TRUE_FROM:
        return np.zeros(len(rivers), bool)
    touching = shapely.STRtree(shapely.points(places)).query(
        rivers, "dwithin", 5 * meters_per_pixel / METERS_PER_DEGREE
    )
    return np.bincount(touching[0], minlength=len(rivers)) > round(_ON_THE_BANK * len(places))


def find_harbor_cells(boxes: Sequence[BBox]) -> Floats:
    """Return the bounds of the cells that meet any box and in which the layer "harbor" has all the land."""
    bounds: Floats = _read_index()["bounds"][_find_chunks("harbor", HARBORS, boxes)].astype(float)
    return bounds


def names(level: int, boxes: Sequence[BBox]) -> list[Name]:
    """Return the names whose bounds meet any box. A name is stored once, in the coarsest level that shows it."""
    chunks = (_read_names(chunk) for up in range(level + 1) for chunk in _find_chunks("names", up, boxes))
    return [found[row] for found, bounds in chunks for row in find_rows_meeting(bounds, boxes).tolist()]


def is_on_land(lon: ArrayLike, lat: ArrayLike) -> NDArray[np.bool_]:
    """Say for each position whether it is on land or within about 5 km of it.

    >>> is_on_land([2.35, -30], [48.85, 40]).tolist()
    [True, False]
    """
    points = shapely.points(np.atleast_1d(lon), np.atleast_1d(lat))
    found = np.zeros(len(points), dtype=bool)
    corners = np.unique(np.floor(np.nan_to_num(shapely.get_coordinates(points)) / 3) * 3, axis=0).tolist()
    land = shapes("land", 2, [(x - 0.05, y - 0.05, x + 3.05, y + 3.05) for x, y in corners])
    found[shapely.STRtree(points).query(land, "dwithin", 0.05)[1]] = True
    return found


class Towns(NamedTuple):
    texts: list[str]
    latin: list[str]
    """Each name's Latin form, or "" if it is in Latin letters already."""
    people: Floats
    lon: Floats
    lat: Floats


def read_all_towns() -> Towns:
    """Return every town and district in the order of the file. No shapes are made, which would take seconds."""
    texts, latin, numbers = [], [], []
    for chunk in np.flatnonzero(_read_index()["layer"] == b"names").tolist():
        own, forms, kinds, ranks, points, *steps = json.loads(_read_chunk(chunk))
        rows = [row for row, kind in enumerate(kinds) if kind in SETTLEMENTS]
        texts += [own[row] for row in rows]
        latin += [forms[row] for row in rows]
        numbers.append(np.vstack([ranks, np.cumsum(steps, axis=1)[:, np.cumsum(points) - 1] / 1000])[:, rows])
    return Towns(texts, latin, *np.hstack(numbers))


def find_country_areas(boxes: Sequence[BBox]) -> list[Name]:
    """Return the names of the countries whose bounds meet any box, each with the area in which it may stand."""
    found, bounds = _read_country_areas()
    return [found[row] for row in find_rows_meeting(bounds, boxes).tolist()]


@cache
def _read_country_areas() -> tuple[list[Name], Floats]:
    """Read the countries' areas, with their bounds.

    A row holds a text, its Latin form, a rank, and for each ring of each polygon the steps in x and y by turns.
    """
    found = []
    for text, latin, rank, parts in read_bundled("ground", COUNTRY_AREAS):
        polygons = [[np.reshape(steps, (-1, 2)).cumsum(axis=0) / COUNTRY_STEPS for steps in part] for part in parts]
        found.append(
            Name(text, "country", rank, shapely.MultiPolygon([(shell, holes) for shell, *holes in polygons]), latin)
        )
    return found, shapely.bounds([name.geometry for name in found])


@cache
def _read_index() -> NDArray[np.void]:
    index: NDArray[np.void] = np.load(data_folder("ground") / "index.npy")
    return index


def _find_chunks(layer: str, level: int, boxes: Sequence[BBox]) -> list[int]:
    chunks, bounds = _list_chunks(layer, level)
    met: list[int] = chunks[find_rows_meeting(bounds, boxes)].tolist()
    return met


@cache
def _list_chunks(layer: str, level: int) -> tuple[NDArray[np.intp], Floats]:
    """Return the chunks of a layer at one level, with their bounds."""
    index = _read_index()
    chunks = np.flatnonzero((index["layer"] == layer.encode()) & (index["level"] == level))
    return chunks, index["bounds"][chunks].astype(float, order="F")


def _read_chunk(chunk: int) -> bytes:
    entry = _read_index()[chunk]
    with (data_folder("ground") / f"{entry['layer'].decode()}.bin").open("rb") as file:
        file.seek(entry["start"])
        return lzma.decompress(file.read(entry["size"]), **CODEC)


@lru_cache(maxsize=400)
def _read_shapes(chunk: int) -> tuple[Geometries, Floats]:
    """Read a chunk's shapes, with their bounds.

    A chunk is a row of whole numbers: how many shapes and how many runs (rings or lines) it has, each shape's
    runs, each run's points, and then the steps in x and in y from point to point.

    A number's sign is its lowest bit. All first bytes come first, then all second bytes, which compresses well.
    """
    entry = _read_index()[chunk]
    folded = np.frombuffer(_read_chunk(chunk), np.uint8).reshape(4, -1).T.copy().view("<i4").ravel()
    numbers = (folded >> 1) ^ -(folded & 1)
    runs, points, steps = np.split(numbers[2:], np.cumsum(numbers[:2]))
    degrees = steps.reshape(2, -1).cumsum(axis=1).T / GRIDS[entry["level"]].steps_per_degree
    run_of = np.repeat(np.arange(len(points)), points)
    if entry["layer"].decode() in AREAS:
        rings = shapely.linearrings(degrees, indices=run_of)
        found: Geometries = shapely.polygons(rings, indices=np.repeat(np.arange(len(runs)), runs))
    else:
        found = shapely.linestrings(degrees, indices=run_of)
    return found, shapely.bounds(found)


@lru_cache(maxsize=200)
def _read_names(chunk: int) -> tuple[list[Name], Floats]:
    """Read a chunk's names, with their bounds.

    A chunk is JSON columns: texts, Latin forms, kinds, ranks, numbers of points, and steps in 0.001°.
    """
    texts, latin, kinds, ranks, points, *steps = json.loads(_read_chunk(chunk))
    degrees, owner = np.cumsum(steps, axis=1).T / 1000, np.repeat(np.arange(len(texts)), points)
    geometries = shapely.points(degrees[np.cumsum(points) - 1])
    on_line = np.array(points)[owner] > 1
    if on_line.any():
        shapely.linestrings(degrees[on_line], indices=owner[on_line], out=geometries)
    return list(map(Name, texts, kinds, ranks, geometries, latin)), shapely.bounds(geometries)
