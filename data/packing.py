"""Writes samples in the forms that labeling.reading.samples loads."""

import json
from collections.abc import Iterable
from importlib.metadata import distribution
from pathlib import Path

import numpy as np
import shapely

from labeling.model.basemap import Basemap
from labeling.model.places import BBox, Place

FOLDER = Path(__file__).parent / "samples"


def packaged(package: str, file: str) -> Path:
    """A data file of an installed package, found without importing the package."""
    return Path(str(distribution(package).locate_file(file)))


def save_places(
    name: str, places: Iterable[Place], *, basemap: str | None = None, attribution: str, home: BBox | None = None
) -> None:
    """Write a sample as JSON with one place a line, so that a rebuild shows as a readable diff."""
    head = json.dumps({"attribution": attribution, "basemap": basemap, "home": home}, ensure_ascii=False)
    rows = ",\n".join(
        json.dumps(place._replace(lon=round(place.lon, 6), lat=round(place.lat, 6)), ensure_ascii=False)
        for place in sorted(places)
    )
    (FOLDER / f"{name}.json").write_bytes(f'{head[:-1]}, "places": [\n{rows}\n]}}\n'.encode())


def save_basemap(name: str, basemap: Basemap, *, steps_per_degree: int) -> None:
    """Write a basemap as the arrays that labeling.reading.samples loads."""
    assert basemap.extent is not None
    names = [(*name[:2], round(name.rank), shapely.to_wkt(name.geometry, 6)) for name in basemap.names]
    arrays = {
        "names": np.frombuffer(json.dumps(list(zip(*names, strict=True))).encode(), np.uint8),
        "extent": np.array(basemap.extent.bounds),
        "layers": np.array(sorted(basemap.layers)),
        "attribution": np.array(basemap.attribution),
        "steps_per_degree": np.array(steps_per_degree),
    }
    for layer, shapes in sorted(basemap.layers.items()):
        snapped = shapely.get_parts(shapely.set_precision(shapes, 1 / steps_per_degree))
        _, coordinates, offsets = shapely.to_ragged_array(snapped[~shapely.is_empty(snapped)])
        grid = np.rint(coordinates.T * steps_per_degree)
        arrays[f"{layer}.steps"] = np.ascontiguousarray(np.diff(grid, axis=1, prepend=0), dtype=np.int32)
        arrays.update(zip((f"{layer}.lines", f"{layer}.polygons"), offsets, strict=False))
    np.savez_compressed(FOLDER / f"{name}.basemap.npz", allow_pickle=False, **arrays)
