"""Where a raster lies on the Earth, as its GeoTIFF tags or the files beside it say."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from labeling.errors import InputError
from labeling.model.projections import Floats, check_projection

_SCALE, _TIE_POINTS, _MATRIX, _KEYS = 33550, 33922, 34264, 34735  # TIFF tags
_RASTER_TYPE, _GEOGRAPHIC, _PROJECTED = 1025, 2048, 3072  # GeoTIFF keys
_PIXEL_IS_POINT, _USER_DEFINED = 2, 32767
_LONGEST = 100_000  # bytes that are read of a file beside the raster


class Georeference(NamedTuple):
    matrix: Floats
    """Two rows, which take a pixel's column, row and 1 to x and y. The picture's top left corner is at 0, 0."""
    crs: str


def find_world_file(path: Path) -> Path | None:
    """Return the picture's world file, such as map.pgw for map.png, if it has one."""
    ending = path.suffix[1:]
    return _find_beside(path, (f"{ending[:1]}{ending[-1:]}w", f"{ending}w", "wld"))


def list_companions(path: Path) -> list[Path]:
    """Return the files beside a picture that say where it lies."""
    return list(filter(None, [find_world_file(path), _find_system_file(path)]))


def read_georeference(path: Path, tags: Mapping[int, Any], size: tuple[int, int]) -> Georeference:
    """Read the position from the tags, or else from a world file. Raises InputError with the end of a sentence."""
    entries = np.reshape(tags.get(_KEYS, ()), (-1, 4))[1:].tolist()
    keys = {key: value for key, elsewhere, _, value in entries if not elsewhere}
    matrix, is_centered = _read_tags(tags), keys.get(_RASTER_TYPE) == _PIXEL_IS_POINT
    if matrix is None:
        matrix, is_centered = _read_world_file(path), True
    if not np.isfinite(matrix).all() or not np.linalg.det(matrix[:, :2]):
        raise InputError("its pixels have no size on the ground; georeference it again")
    matrix[:, 2] -= is_centered * matrix[:, :2].sum(axis=1) / 2
    code = keys.get(_PROJECTED, keys.get(_GEOGRAPHIC))
    if code not in (None, _USER_DEFINED):
        crs = f"EPSG:{code}"
    elif file := _find_system_file(path):
        crs = _read_start(file).strip()
    elif code is None and (np.abs(matrix @ [(0, size[0]), (0, size[1]), (1, 1)]).T <= (360.5, 90.5)).all():
        crs = "EPSG:4326"
    else:
        raise InputError(f"it names no known coordinate system; put its EPSG code in {path.stem}.prj, as in EPSG:25832")
    try:
        check_projection(crs)
    except InputError:
        raise InputError("its coordinate system is unknown; save it with an EPSG code, such as EPSG:3857") from None
    return Georeference(matrix, crs)


def _read_tags(tags: Mapping[int, Any]) -> Floats | None:
    if _MATRIX in tags:
        return np.array(tags[_MATRIX], dtype=float).reshape(4, 4)[:2, [0, 1, 3]]
    if _SCALE not in tags or _TIE_POINTS not in tags:
        return None
    (across, down, *_), (column, row, _, x, y, *_) = tags[_SCALE], tags[_TIE_POINTS]
    return np.array([(across, 0, x - column * across), (0, -down, y + row * down)], dtype=float)


def _read_world_file(path: Path) -> Floats:
    if (file := find_world_file(path)) is None:
        raise InputError("it does not say where it lies; save it as a GeoTIFF, or put its world file beside it")
    try:
        return (
            np.array([float(each) for each in re.split(r"\s+", _read_start(file).replace(",", ".").strip())])
            .reshape(3, 2)
            .T.copy()
        )
    except ValueError:
        raise InputError(f"its world file {file.name} is not six numbers, one to a line; write it again") from None


def _find_system_file(path: Path) -> Path | None:
    return _find_beside(path, ("prj",))


def _find_beside(path: Path, endings: tuple[str, ...]) -> Path | None:
    files = (path.with_suffix(f".{each}") for ending in endings for each in (ending.lower(), ending.upper()))
    return next((file for file in files if file.is_file()), None)


def _read_start(file: Path) -> str:
    with file.open(encoding="utf-8-sig", errors="replace") as text:
        return text.read(_LONGEST)
