"""Cuts layers into the chunks that labeling.reading.atlas reads, and writes them."""

import json
import lzma
import zipfile
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

import numpy as np
import shapely

from labeling.model.basemap import Geometries, Name
from labeling.model.places import BBox
from labeling.reading.atlas import CODEC, GRIDS

FOLDER = Path(__file__).parents[1] / "ground"
TOLERANCES = (0.035, 0.009, 0.002, 0.00022, 0.00005)
"""For each level, in degrees: under half a pixel at the closest view that it serves, or at 30 and 7 km across."""

_INDEX = np.dtype([("layer", "S8"), ("level", "u1"), ("bounds", "<f4", 4), ("start", "<u4"), ("size", "<u4")])


class Chunk(NamedTuple):
    level: int
    bounds: BBox
    content: bytes


def save(layer: str, chunks: Iterable[Chunk]) -> None:
    """Replace one layer's file and its rows of the index."""
    rows = []
    with (FOLDER / f"{layer}.bin").open("wb") as file:
        for level, bounds, content in chunks:
            start = file.tell()
            rows.append((layer, level, bounds, start, file.write(lzma.compress(content, **CODEC))))
    path = FOLDER / "index.npy"
    index = np.load(path) if path.exists() else np.empty(0, _INDEX)
    index = np.concatenate([index[index["layer"] != layer.encode()], np.array(rows, _INDEX)])
    np.save(path, np.sort(index, order=["layer", "start"]))


def save_archive(name: str, members: Mapping[str, bytes]) -> None:
    """Write a zip file that has no dates, so that a rebuild gives the same bytes."""
    with zipfile.ZipFile(FOLDER / name, "w") as archive:
        for member, content in members.items():
            method = zipfile.ZIP_DEFLATED if member.endswith(".jpg") else zipfile.ZIP_LZMA
            archive.writestr(zipfile.ZipInfo(member), content, method)


def cells(shapes: Geometries, level: int, box: BBox = (-180, -90, 180, 90)) -> Iterator[tuple[BBox, Geometries]]:
    """The shapes cut along the level's grid. Polygons overlap there, so that no seam shows."""
    west, south, east, north = box
    cell = GRIDS[level].cell
    overlap = 4 * TOLERANCES[level] if len(shapes) and shapely.get_dimensions(shapes[0]) == 2 else 0
    grown = np.clip(np.add(box, (-overlap, -overlap, overlap, overlap)), (-180, -90) * 2, (180, 90) * 2)
    shapes = shapely.get_parts(shapely.clip_by_rect(shapes, *grown))
    columns, rows = round((east - west) / cell), round((north - south) / cell)
    if not len(shapes):
        return
    if columns > max(rows, 1):
        cut = west + columns // 2 * cell
        halves = [(west, south, cut, north), (cut, south, east, north)]
    elif rows > 1:
        cut = south + rows // 2 * cell
        halves = [(west, south, east, cut), (west, cut, east, north)]
    else:
        yield box, shapes
        return
    for half in halves:
        yield from cells(shapes, level, half)


def simplified(shapes: Geometries, tolerance: float, smallest: float) -> Geometries:
    """Without the shapes whose area, or length if they are lines, is under `smallest` tolerances (squared)."""
    if len(shapes) and shapely.get_dimensions(shapes[0]) == 2:
        shapes = shapes[shapely.area(shapes) >= smallest * tolerance**2]
    else:
        shapes = shapes[shapely.length(shapes) >= smallest * tolerance]
    parts: Geometries = shapely.get_parts(shapely.simplify(shapes, tolerance, preserve_topology=False))
    kept: Geometries = parts[~shapely.is_empty(parts)]
    return kept


def packed(shapes: Geometries, level: int) -> Iterator[Chunk]:
    """The shapes as one chunk, unless nothing is left of them on the level's grid."""
    steps_per_degree = GRIDS[level].steps_per_degree
    is_area = (shapely.get_dimensions(shapes) == 2).any()
    if is_area:
        shapes = shapely.make_valid(shapes, method="structure", keep_collapsed=False)
    mode = "valid_output" if is_area else "pointwise"
    shapes = shapely.get_parts(shapely.set_precision(shapes, 1 / steps_per_degree, mode=mode))
    shapes = shapely.remove_repeated_points(shapes[shapely.length(shapes) > 0])
    if not len(shapes):
        return
    x, y = shapely.get_coordinates(shapely.centroid(shapes)).T
    shapes = shapes[np.lexsort((x, np.floor(y * 40 / GRIDS[level].cell)))]  # Neighbors make short steps.
    runs, owner = shapely.get_rings(shapes, return_index=True) if is_area else (shapes, np.arange(len(shapes)))
    degrees, points = shapely.get_coordinates(runs), shapely.get_num_points(runs)
    if is_area:  # A ring closes by itself.
        degrees, points = np.delete(degrees, points.cumsum() - 1, axis=0), points - 1
    steps = np.diff(np.rint(degrees.T * steps_per_degree), axis=1, prepend=0)
    numbers = np.concatenate([[len(shapes), len(runs)], np.bincount(owner), points, steps.ravel()]).astype("<i4")
    folded = (numbers << 1) ^ (numbers >> 31)
    yield Chunk(level, tuple(shapely.total_bounds(shapes)), folded.view(np.uint8).reshape(-1, 4).T.tobytes())


def level_of(shapes: Geometries, level: int, smallest: float = 0) -> Iterator[Chunk]:
    """All the chunks of one level."""
    for _, inside in cells(simplified(shapes, TOLERANCES[level], smallest), level):
        yield from packed(inside, level)


def packed_names(names: Iterable[Name], level: int) -> Iterator[Chunk]:
    cell = GRIDS[level].cell
    by_cell = defaultdict(list)
    for name in names:
        x, y = name.geometry.bounds[:2]
        by_cell[(x + 180) // cell, (y + 90) // cell].append(name)
    for _, found in sorted(by_cell.items()):
        found.sort(key=lambda name: (name.kind, name.geometry.bounds[1] * 20 // cell, name.geometry.bounds[0]))
        texts, kinds, ranks, geometries, latin = zip(*found, strict=True)
        steps = np.diff(np.rint(shapely.get_coordinates(geometries).T * 1000).astype(int), axis=1, prepend=0)
        columns = [texts, latin, kinds, ranks, shapely.get_num_coordinates(geometries).tolist(), *steps.tolist()]
        content = json.dumps(columns, ensure_ascii=False, separators=(",", ":")).encode()
        yield Chunk(level, tuple(shapely.total_bounds(geometries)), content)
