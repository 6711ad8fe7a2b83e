"""Projections: from degrees to the plane on which a map is panned, and back.

The plane has y downwards, and its unit is the length of the equator. A projection's name says all about it:

- `mercator`: Web Mercator.
- `north`, `south`: azimuthal equidistant, about that pole.
- `equal-earth`, or `equal-earth@150` about another meridian.
- `local@10.5,51.2`: Lambert's azimuthal equal-area projection about that longitude and latitude.
- `plain@0,0,800,-800`: no projection, for positions that are not on the Earth. The plane has its origin at that x and
  y, and its unit is so much of each. Below zero, the last makes y run up the page.
- Anything else is a coordinate system that PROJ knows, such as `EPSG:27700`.
"""

import math
import re
from contextlib import suppress
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from labeling.errors import InputError, Remedy

if TYPE_CHECKING:
    from pyproj import CRS, Transformer

Floats = NDArray[np.float64]
Projection = str
_Degrees = TypeVar("_Degrees", float, Floats)

RADIUS = 6_378_137
"""Of Web Mercator's sphere, in meters."""
EQUATOR = math.tau * RADIUS
METERS_PER_DEGREE = EQUATOR / 360
ANTARCTIC = -60.0
"""The latitude south of which no town lies."""
NOWHERE = 1000.0
"""Both coordinates, on the plane, of a position that a projection cannot show."""

_POLES = {"north": 1, "south": -1}
_MERCATOR_LIMIT = 89.999  # The poles themselves lie at infinity.
_NUMBER = r"(-?\d{1,3}(?:\.\d+)?)"
_ROUND_TRIP = 0.01  # degrees; a formula that misses by more is used outside its range


class _System(NamedTuple):
    crs: "CRS"
    transformer: "Transformer"
    units: tuple[float, float]
    """The system's x and y for one unit of the plane's."""


class PlainAxes(NamedTuple):
    x: float
    y: float
    x_unit: float
    y_unit: float

    @property
    def projection(self) -> Projection:
        return "plain@" + ",".join(repr(float(value)) for value in self)


def family(projection: Projection) -> str:
    """Return the `projection` setting that gives views in this projection.

    >>> family("south"), family("local@10.5,51.2"), family("EPSG:27700")
    ('mercator', 'local', 'EPSG:27700')
    """
    if projection in _POLES:
        return "mercator"
    return projection.partition("@")[0] if projection.startswith(("local@", "equal-earth@", "plain@")) else projection


def check_projection(name: str) -> None:
    """Raise InputError unless the name is that of a projection, or is `local`."""
    if not isinstance(name, str):
        raise InputError(f"A projection is a name such as equal-earth or EPSG:27700, not {name!r}.")
    if name == "plain":
        raise InputError("Plain positions have no projection.", Remedy("Say that they are plain", "crs", "plain"))
    if name not in ("mercator", "local", *_POLES) and not parse_plain_axes(name):
        _load_system(name)


def parse_plain_axes(projection: Projection) -> PlainAxes | None:
    """Return the axes that a plain projection names, or None for a projection of the Earth."""
    if not projection.startswith("plain@"):
        return None
    with suppress(TypeError, ValueError):
        axes = PlainAxes(*map(float, projection.removeprefix("plain@").split(",")))
        if all(map(math.isfinite, axes)) and axes.x_unit and axes.y_unit:
            return axes
    raise InputError(f"{projection!r} is not the projection of a plain view. Reset the view.")


def wrap_longitude(lon: _Degrees, around: float = 0) -> _Degrees:
    """Return the same longitude within 180 degrees of the meridian `around`.

    >>> wrap_longitude(190), wrap_longitude(-170, around=150)
    (-170, 190)
    """
    return (lon - around + 180) % 360 - 180 + around


def project(lon: ArrayLike, lat: ArrayLike, projection: Projection) -> tuple[Floats, Floats]:
    """Convert degrees to the plane. What the projection cannot show lands at `NOWHERE`."""
    lon, lat = np.asarray(lon, dtype=float), np.asarray(lat, dtype=float)
    if projection == "mercator":
        phi = np.radians(np.clip(lat, -_MERCATOR_LIMIT, _MERCATOR_LIMIT))
        return lon / 360, -np.arcsinh(np.tan(phi)) / math.tau
    if axes := parse_plain_axes(projection):
        return (lon - axes.x) / axes.x_unit, (lat - axes.y) / axes.y_unit
    if sign := _POLES.get(projection):
        radius = (90 - sign * lat) / 360
        return radius * np.sin(np.radians(lon)), sign * radius * np.cos(np.radians(lon))
    system = _load_system(projection)
    x, y = (np.asarray(values) for values in system.transformer.transform(lon, lat))
    shown = np.isfinite(x) & np.isfinite(y)
    if family(projection) not in ("local", "equal-earth"):
        back = np.asarray(system.transformer.transform(x, y, direction="INVERSE"))
        with np.errstate(invalid="ignore"):
            east = wrap_longitude(back[0] - lon) * np.cos(np.radians(lat))
            shown &= np.hypot(east, back[1] - lat) < _ROUND_TRIP
    return np.where(shown, x / system.units[0], NOWHERE), np.where(shown, y / system.units[1], NOWHERE)


def unproject(x: ArrayLike, y: ArrayLike, projection: Projection) -> tuple[Floats, Floats]:
    """Convert points of the plane to degrees, or to NaN beside the globe. Mercator's longitudes run on past 180."""
    x, y = np.asarray(x, dtype=float), np.asarray(y, dtype=float)
    if projection == "mercator":
        return x * 360, np.degrees(np.arctan(np.sinh(-y * math.tau)))
    if axes := parse_plain_axes(projection):
        return x * axes.x_unit + axes.x, y * axes.y_unit + axes.y
    if sign := _POLES.get(projection):
        return np.degrees(np.arctan2(x, sign * y)), sign * np.maximum(90 - 360 * np.hypot(x, y), -90)
    transformer = _load_system(projection).transformer
    lon, lat = np.asarray(transformer.transform(*to_crs(x, y, projection), direction="INVERSE"))
    # Beside the globe, some formulas give the longitude of another place.
    back_x, back_y = project(lon, lat, projection)
    on_globe = (np.hypot(back_x - x, back_y - y) < _ROUND_TRIP / 360) & (np.abs(lat) <= 90) & (np.abs(lon) <= 180)
    return np.where(on_globe, lon, np.nan), np.where(on_globe, lat, np.nan)


def crs_of(projection: Projection) -> str:
    """Return the projection as a GIS takes it.

    >>> crs_of("equal-earth"), crs_of("local@10.5,-51")
    ('EPSG:8857', '+proj=laea +lon_0=10.5 +lat_0=-51 +datum=WGS84 +units=m')
    """
    if sign := _POLES.get(projection):
        return f"+proj=aeqd +lat_0={90 * sign} +R={RADIUS} +units=m"
    if match := re.fullmatch(f"local@{_NUMBER},{_NUMBER}", projection):
        return f"+proj=laea +lon_0={match[1]} +lat_0={match[2]} +datum=WGS84 +units=m"
    if match := re.fullmatch(f"equal-earth@{_NUMBER}", projection):
        return f"+proj=eqearth +lon_0={match[1]} +datum=WGS84 +units=m"
    return {"mercator": "EPSG:3857", "equal-earth": "EPSG:8857"}.get(projection, projection)


def to_crs(x: Floats, y: Floats, projection: Projection) -> tuple[Floats, Floats]:
    """Convert points of the plane to `crs_of(projection)`, east before north. It also holds beside the globe."""
    if parse_plain_axes(projection):
        return unproject(x, y, projection)
    units = (EQUATOR, -EQUATOR) if family(projection) == "mercator" else _load_system(projection).units
    return x * units[0], y * units[1]


@lru_cache(maxsize=16)
def origin(projection: Projection) -> tuple[float, float]:
    """Return the central meridian, and a latitude at which the projection is at home."""
    if family(projection) == "mercator":
        return 0, 90 * _POLES.get(projection, 0)
    crs = _load_system(projection).crs
    crs = crs.sub_crs_list[0] if crs.is_compound else crs
    crs = crs.source_crs if crs.is_bound and crs.source_crs else crs
    parameters = crs.coordinate_operation.params if crs.coordinate_operation else []
    degrees = {
        word: math.degrees(float(parameter.value) * parameter.unit_conversion_factor)
        for parameter in reversed(list(parameters))
        if (word := parameter.name.split()[0]) in ("Longitude", "Latitude")
    }
    lon, lat = degrees.get("Longitude", 0.0), degrees.get("Latitude", 0.0)
    if meridian := crs.prime_meridian:
        lon += math.degrees(float(meridian.longitude) * float(meridian.unit_conversion_factor))
    if crs.area_of_use and abs(lat) < 90:
        lat = (crs.area_of_use.south + crs.area_of_use.north) / 2
    return round(lon, 9), round(lat, 9)


@lru_cache(maxsize=16)
def _load_system(projection: Projection) -> _System:
    import pyproj  # Imported late to save start-up time: Mercator does without.

    advice = "Choose mercator, equal-earth, local, or a coordinate system such as EPSG:27700."
    # A name may come from a visitor or from someone's project, and PROJ would open the files that it names.
    if re.search(r"grids|(file|model)\s*[=\[]|\binit\s*=\s*(?!epsg:)", projection, re.IGNORECASE):
        raise InputError(f"A projection cannot name a grid or another file. {advice}")
    try:
        crs = pyproj.CRS.from_user_input(crs_of(projection))
        if not (crs.is_projected or crs.is_geographic):
            raise InputError(f"{projection!r} is not a system for maps. {advice}")
        if family(projection) != projection:  # A search for datum shifts would take 20 ms.
            return _System(crs, pyproj.Transformer.from_pipeline(crs_of(projection)), (EQUATOR, -EQUATOR))
        transformer = pyproj.Transformer.from_crs("EPSG:4326", crs, always_xy=True)
    except (pyproj.exceptions.ProjError, UnicodeError):
        raise InputError(f"Unknown projection {projection!r}. {advice}") from None
    if crs.is_projected and not pyproj.Transformer.from_crs(crs.geodetic_crs, crs).has_inverse:
        raise InputError(f"The projection {projection!r} has no inverse, so its map could not be panned. {advice}")
    units = (math.tau if crs.is_geographic else EQUATOR) / crs.axis_info[0].unit_conversion_factor
    directions = [axis.direction for axis in crs.axis_info[:2]]
    if directions == ["south", "west"]:
        raise InputError(f"The axes of {projection!r} would mirror the map. Choose its east-north form, or local.")
    turn = -1 if directions == ["west", "south"] else 1
    return _System(crs, transformer, (turn * units, -turn * units))


def kilometers_between(lon: float, lat: float, other_lon: ArrayLike, other_lat: ArrayLike) -> Floats:
    """Return the distances on the sphere from one position to others.

    >>> kilometers_between(0, 0, [1, 180], [0, 0]).round().tolist()
    [111.0, 20038.0]
    """
    east, north, other = np.radians(np.subtract(other_lon, lon)), math.radians(lat), np.radians(other_lat)
    haversine = np.sin((other - north) / 2) ** 2 + math.cos(north) * np.cos(other) * np.sin(east / 2) ** 2
    distances: Floats = RADIUS / 500 * np.arcsin(np.sqrt(np.minimum(haversine, 1)))
    return distances
