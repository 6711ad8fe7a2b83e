"""Coordinate systems other than longitude and latitude on WGS 84."""

import numpy as np
import pyproj

from labeling.errors import AmbiguousInputError
from labeling.reading.axes import Pair
from labeling.reading.records import Floats

_MARGIN = 3
"""In degrees: how far outside its official area a coordinate system is still commonly used."""


def coordinate_system(text: str) -> pyproj.CRS:
    """The system that a code, a name or WKT describes."""
    try:
        system = pyproj.CRS.from_user_input(text)
    except pyproj.exceptions.CRSError:
        system = None
    if system is None or not (system.is_geographic or system.is_projected):
        raise AmbiguousInputError(
            f"{text[:40]!r} is not a known coordinate system; give --crs one such as EPSG:4326.", option="crs"
        )
    return system


def crs_name(system: pyproj.CRS) -> str:
    """A system's code if it has one, and otherwise its definition."""
    return ":".join(code) if (code := system.to_authority()) else system.to_string()


def to_degrees(pair: Pair, system: pyproj.CRS) -> tuple[Floats, Floats, list[str]]:
    """Longitudes, latitudes, and a note if they lie where the system is not used."""
    if system.is_projected == pair.in_degrees:
        found = "look like degrees" if pair.in_degrees else "are not degrees"
        raise AmbiguousInputError(
            f"The coordinates {found}, which does not suit {system.name}; give the right --crs.", option="crs"
        )
    try:
        transformer = pyproj.Transformer.from_crs(system, "EPSG:4326", always_xy=True)
    except pyproj.exceptions.ProjError:
        raise AmbiguousInputError(f"{system.name} cannot be converted; give another --crs.", option="crs") from None
    lon, lat = (np.array(part) for part in transformer.transform(pair.x.values.tolist(), pair.y.values.tolist()))
    lon[np.isinf(lon) | ((pair.x.values == 0) & (pair.y.values == 0) & (pair.crs is None))] = np.nan
    notes = []
    if area := system.area_of_use:
        span = (area.east - area.west) % 360 or 360
        inside = ((lon - area.west + _MARGIN) % 360 <= span + 2 * _MARGIN) & (
            (area.south - _MARGIN <= lat) & (lat <= area.north + _MARGIN)
        )
        if 2 * inside.sum() < pair.count:
            notes.append(f"Most places lie outside the area of {system.name}; check --crs, --x and --y.")
    if pair.order == "custom" and system.is_projected and system.axis_info[0].direction == "north":
        notes.append(f"{pair.x.label!r} was taken as the easting, though {system.name} puts north first; see --x.")
    return lon, lat, notes
