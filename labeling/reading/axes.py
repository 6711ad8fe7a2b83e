"""Finds the pairs of columns that could say where each record is."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np
import shapely

from labeling.reading.geometry import anchors
from labeling.reading.numbers import angles, decimal_mark, numbers
from labeling.reading.records import Column, Floats, Records, is_text, sample, share, text_column
from labeling.reading.vocabulary import match, tokens

GEOMETRY = "geometry"
_WKT = r"(?i)^(SRID=\d+;\s*)?(MULTI)?(POINT|LINESTRING|POLYGON|GEOMETRYCOLLECTION)\s*[ZM]*\s*\("
_GEOJSON = r'^\{.*"coordinates"'
_HEX_WKB = r"^0[01][0-9A-Fa-f]{40,}$"
_PAIRS = (
    r"([^;/|]+)[;/|]([^;/|]+)", r"([^,]+),([^,]+)(?:,\s*-?[\d.]+)?", r"(\S+),\s+(\S+)",
    r"(\d.*[NSEW])\s*(\d.*[NSEW])", r"([NSEW].*?)\s*([NSEW].*)", r"(\S+)\s+(\S+)",
)  # fmt: skip


@dataclass(frozen=True, eq=False)
class Axis:
    """One coordinate of every record."""

    label: str
    """What the user calls it: a column, or "column:1" for the first of two numbers in one."""
    column: str
    values: Floats
    letters: str = ""
    """ "lon" or "lat" where hemisphere letters show which it is."""


@dataclass(frozen=True, eq=False)
class Pair:
    """A way to place the records."""

    x: Axis
    y: Axis
    order: str
    """What says that `x` is the x: "stated" by a header or format, "custom" for x and y, or "unknown"."""
    crs: str | None = None

    def swapped(self) -> "Pair":
        """The same axes the other way round."""
        return replace(self, x=self.y, y=self.x)

    @property
    def count(self) -> int:
        """The number of records that have both coordinates."""
        return int(np.isfinite(self.x.values + self.y.values).sum())

    @property
    def in_degrees(self) -> bool:
        """Whether most values are small enough to be degrees."""
        return 2 * int(((abs(self.x.values) <= 360) & (abs(self.y.values) <= 360)).sum()) >= self.count


def column_axis(records: Records, name: str) -> Axis:
    """A column as a coordinate, with any minutes, seconds and hemisphere that stand in columns beside it."""
    axis = _axis(name, name, records.columns[name])
    values, words = axis.values, set(tokens(name))
    role = next((role for role in ("lon", "lat") if match(name, role)), None)
    for other, column in records.columns.items() if role else ():
        if other == name or not (found := match(other, role or "")):
            continue
        for units, per_degree in (({"m", "min", "minutes"}, 60), ({"s", "sec", "seconds"}, 3600)):
            if units & set(found[1]) and words & {"d", "deg", "degrees"}:
                values = values + np.copysign(np.nan_to_num(numbers(column)) / per_degree, values)
    for column in records.columns.values() if role else ():
        if is_text(column) and share(column, "^[EW]$" if role == "lon" else "^[NS]$") == 1 and len(column):
            header = next(key for key, value in records.columns.items() if value is column)
            if match(header, role or "") or "".join(tokens(header)) in ("ns", "ew"):
                values = np.where([cell in ("S", "W") for cell in column.to_pylist()], -abs(values), values)
    if role and words & {"west", "w", "south"} and not (values < 0).any():
        values = -values
    return replace(axis, values=values)


def _axis(label: str, name: str, column: Column) -> Axis:
    values = angles(column)
    # A projected coordinate may be written with thousands marks, which an angle never is.
    is_large = (abs(values) > 360).sum() * 2 > np.isfinite(values).sum()
    if is_text(column) and (is_large or share(column, r"^-?\d{1,3}([., ]\d{3}){2}|\d[., ]\d{3}[.,]\d") > 0.5):
        values = numbers(column, decimal_mark(column) or ".")
    lettered = [role for role, pair in (("lon", "EW"), ("lat", "NS")) if share(column, f"^[{pair}]|[{pair}]$") > 0.5]
    return Axis(label, name, values, "".join(lettered))


def geometry_pair(records: Records) -> Pair | None:
    """The format's own geometry."""
    return None if records.points is None else _of_points(GEOMETRY, records.points, records.crs)


def _of_points(name: str, points: Floats, crs: str | None) -> Pair:
    return Pair(Axis(f"{name}:1", name, points[:, 0]), Axis(f"{name}:2", name, points[:, 1]), "stated", crs)


def single_column_pair(name: str, column: Column) -> Pair | None:
    """A column of WKT, WKB, GeoJSON or two numbers."""
    if not is_text(column):
        return None
    with np.errstate(all="ignore"):
        if share(column, _WKT) > 0.5:
            cells = [cell and cell.split(";")[-1] for cell in column.to_pylist()]
            srid = re.match(r"(?i)SRID=(\d+)", sample(column)[0])
            return _of_points(name, anchors(shapely.from_wkt(cells, on_invalid="fix")), srid and f"EPSG:{srid[1]}")
        for pattern, parse in ((_GEOJSON, shapely.from_geojson), (_HEX_WKB, shapely.from_wkb)):
            if share(column, pattern) > 0.5:
                return _of_points(name, anchors(parse(column.to_pylist(), on_invalid="ignore")), None)
    if share(column, r"^[^a-z]*\d[.,°][^a-z]*[,;/|\sNSEW][^a-z]*\d[.,°][^a-z]*$") < 0.5:
        return None
    halves = [_split(cell or "") for cell in column.to_pylist()]
    first, second = (_axis(f"{name}:{i + 1}", name, text_column([half[i] for half in halves])) for i in (0, 1))
    found = re.search(r"lat.*?(lon|lng)|(geopoint)|(lon|lng).*?lat", "".join(tokens(name)))
    if not found:
        return Pair(second, first, "unknown")
    return Pair(first, second, "stated") if found[3] else Pair(second, first, "stated")


def _split(cell: str) -> tuple[str | None, str | None]:
    cell = cell.strip("()[] ")
    for pattern in _PAIRS if len(cell) < 100 else ():
        if found := re.fullmatch(pattern, cell):
            return found[1], found[2]
    return None, None


def named_pairs(records: Records, x_role: str, y_role: str) -> list[Pair]:
    """Columns whose headers differ only in naming the two roles, such as stop_lon and stop_lat."""
    xs, ys = (
        {name: found[1] for name in records.columns if (found := match(name, role)) and not match(name, other)}
        for role, other in ((x_role, y_role), (y_role, x_role))
    )
    parts = {"m", "min", "minutes", "sec", "seconds"} if x_role == "lon" else set()
    names = [(x, y) for x in xs for y in ys if xs[x] == ys[y] and not parts & set(xs[x]) and xs[x] != ("s",)]
    if not names and len(xs) == len(ys) == 1:
        names = [(*xs, *ys)]
    if not names and x_role == "x":
        lowered = {name.lower(): name for name in records.columns}
        names = [(x, y) for low, x in lowered.items() if "x" in low and (y := lowered.get(low.replace("x", "y")))]
    # A bare "lat" is the record's own, where "entrance_lat" is something else's.
    names = [pair for pair in names if xs.get(pair[0]) == ()] or names
    order = "stated" if x_role == "lon" else "custom"
    return [Pair(column_axis(records, x), column_axis(records, y), order) for x, y in names]


def single_column_pairs(records: Records) -> list[Pair]:
    """The columns that each hold a whole position."""
    pairs = [pair for name, column in records.columns.items() if (pair := single_column_pair(name, column))]
    return [pair for pair in pairs if pair.order == "stated"] or pairs


def unnamed_pairs(records: Records) -> Iterator[Pair]:
    """Pairs of columns whose values alone look like degrees."""
    likely = [name for name, column in records.columns.items() if share(column, r"^-?\d{1,3}([.,]\d{2}|°)") > 0.5]
    for first, second in combinations([column_axis(records, name) for name in likely[:12]], 2):
        yield Pair(second, first, "unknown")
