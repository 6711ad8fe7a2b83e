"""Finding the columns that say where each record is."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import product

import numpy as np
import shapely

from labeling.errors import AmbiguousInputError, InputError
from labeling.model.places import ReadOptions
from labeling.reading.columns.vocabulary import match, spelling
from labeling.reading.coordinates.axis_order import latitude_comes_first
from labeling.reading.coordinates.geometry import declared_crs, points_on, shapes_from_text
from labeling.reading.coordinates.numerals import Floats, coordinates
from labeling.reading.table import Table, listed

_LATITUDE_FIRST = re.compile(r"lat.*(lon|lng)|geopoint")
_TWINS = (("latitude", "longitude"), ("lat", "long"), ("lat", "lon"), ("lat", "lng"))
_LONGITUDE_FIRST = re.compile(r"(lon|lng).*lat|xy$")


@dataclass(frozen=True, eq=False)
class Positions:
    """Coordinates as the file has them, NaN where it has none, and the columns that they came from."""

    x: Floats
    y: Floats
    x_column: str
    y_column: str
    notes: tuple[str, ...] = ()
    may_be_swapped: bool = False
    """Whether only the headers say which is which, so that the values can overrule them."""
    crs: str | None = None
    """The system that the cells themselves declare."""


def find_positions(table: Table, options: ReadOptions) -> Positions:
    if options.x or options.y:
        return _as_told(table, options)
    if table.geometry is not None and not shapely.is_missing(table.geometry).all():
        return Positions(*points_on(table.geometry), "geometry", "geometry")
    axes = [("x", "y"), ("lon", "lat")] if _is_projected(options.crs) else [("lon", "lat")]
    found = next(filter(None, (_by_headers(table, *roles) for roles in axes)), None)
    found = found or _by_twin_headers(table) or _from_shapes(table) or _from_pairs(table)
    return found or _by_headers(table, "x", "y") or _by_values(table)


def not_degrees(positions: Positions, hint: str, choices: Sequence[str] = ()) -> AmbiguousInputError:
    first = (np.isfinite(positions.x + positions.y) & ((abs(positions.x) > 360) | (abs(positions.y) > 90))).argmax()
    cause = f"coordinates such as {positions.x[first]:.10g}, {positions.y[first]:.10g} are not degrees"
    return AmbiguousInputError(f"{cause}; name their system with --crs, {hint}", option="crs", choices=choices)


def _is_projected(crs: str | None) -> bool:
    return crs is not None and not re.search(r"4326|4258|4269|CRS84|WGS ?84$", crs, re.IGNORECASE)


def _columns(table: Table, x: str, y: str, *notes: str, may_be_swapped: bool = False) -> Positions:
    return Positions(_values(table, x), _values(table, y), x, y, notes, may_be_swapped)


def _values(table: Table, name: str) -> Floats:
    """A header such as latitudeE7 says that its degrees have been multiplied into whole numbers."""
    values, scaled = coordinates(table.columns[name]), re.search(r"(?:lat|lon|lng|long|tude)e([5-7])$", spelling(name))
    return values / 10 ** int(scaled[1]) if scaled and (np.abs(values) > 360).any() else values


def _is_numeric(table: Table, name: str) -> bool:
    return bool(np.isfinite(coordinates(table.sample(name))).any())


def _as_told(table: Table, options: ReadOptions) -> Positions:
    x, y = (given and table.column(given, axis) for axis, given in (("x", options.x), ("y", options.y)))
    if x and y and x != y:
        return _columns(table, x, y)
    given = x or y or ""
    if found := _from_shapes(table, [given]):
        return found
    if f"{given}:1" in table.columns:
        return _from_pair(table, given)
    others = [name for name in _likely_coordinates(table) if name != given]
    named = [name for name in table.columns if name != given and _names_an_axis(name) and _is_numeric(table, name)]
    twin = given[:-1] + {"1": "2", "2": "1"}.get(given[-1], "") if given[-2:] in (":1", ":2") else ""
    if not table.has_header and not others:
        others = [name for name in table.columns if name != given and _is_numeric(table, name)]
    others = [twin] if twin in table.columns else named if len(named) == 1 else others
    if len(others) != 1:
        axis = "y" if x else "x"
        message = f"the other coordinate is not clear; name its column with --{axis}"
        raise AmbiguousInputError(message, option=axis, choices=others or list(table.columns))
    return _columns(table, *((given, others[0]) if x else (others[0], given)))


def _names_an_axis(name: str) -> bool:
    return any(match(name, role) for role in ("lon", "lat", "x", "y"))


def _by_headers(table: Table, x_role: str, y_role: str) -> Positions | None:
    def ranked(role: str, other: str) -> list[str]:
        names = [name for name in table.columns if match(name, role) and not match(name, other)]
        return sorted((name for name in names if _is_numeric(table, name)), key=lambda name: -int(match(name, role)))

    xs, ys = ranked(x_role, y_role), ranked(y_role, x_role)
    if not (xs and ys):
        return None
    notes = []
    if len(xs) > 1 or len(ys) > 1:
        notes.append(f"Several columns hold coordinates; {xs[0]} and {ys[0]} were used. Choose with --x and --y.")
    found = _columns(table, xs[0], ys[0], *notes, may_be_swapped=True)
    if x_role == "x" and (np.nan_to_num(np.abs([found.x, found.y])) <= 90).all():
        if (order := latitude_comes_first(table, found.x, found.y, surely=True)) and order[0]:
            guess = f"{xs[0]} was taken as latitude, since {order[1]}. If that is wrong, use --x {xs[0]}."
            return _columns(table, ys[0], xs[0], *notes, guess)
        guess = f"{xs[0]} was taken as longitude and {ys[0]} as latitude. If not, swap them with --x and --y."
        return replace(found, notes=(*notes, guess))
    return found


def _by_twin_headers(table: Table) -> Positions | None:
    """Headers that run their words together and differ only in the axis, such as reclat and reclong."""
    spelled = {spelling(name): name for name in table.columns}
    for y, (latitude, longitude) in product(spelled, _TWINS):
        if latitude in y and (x := y.replace(latitude, longitude)) in spelled and _is_numeric(table, spelled[y]):
            return _columns(table, spelled[x], spelled[y], may_be_swapped=True)
    return None


def _from_shapes(table: Table, names: list[str] | None = None) -> Positions | None:
    for name in names or sorted(table.columns, key=lambda name: -match(name, "position")):
        sample = table.sample(name)[:30]
        if 2 * np.count_nonzero(~shapely.is_missing(shapes_from_text(sample))) >= max(len(sample), 1):
            return Positions(*points_on(shapes_from_text(table.columns[name])), name, name, crs=declared_crs(sample))
    return None


def _from_pairs(table: Table) -> Positions | None:
    """A column of pairs, unless its header says nothing and there are columns called x and y."""
    names = [name for name in table.columns if f"{name}:1" in table.columns]
    named = [name for name in names if match(name, "position") or _names_an_axis(name)]
    if named or (names and not _by_headers(table, "x", "y")):
        return _from_pair(table, (named or names)[0])
    return None


def _from_pair(table: Table, name: str) -> Positions:
    first, second = f"{name}:1", f"{name}:2"
    cells, header = " ".join(table.sample(first)).upper(), spelling(name)
    if re.search(r"\b[NS]|[NS]\b", cells) or _LATITUDE_FIRST.search(header):
        return _columns(table, second, first, may_be_swapped=True)
    if re.search(r"\b[EW]\b|\d[EW]\b", cells) or _LONGITUDE_FIRST.search(header):
        return _columns(table, first, second, may_be_swapped=True)
    if header.endswith("coordinates") and table.sample(name)[0].startswith("["):
        note = f"{name} was read as GeoJSON writes it, longitude first. If not, use --x {second}."
        return _columns(table, first, second, note, may_be_swapped=True)
    # In square brackets, programs write either order.
    return _told_apart(table, first, second, by_custom=not table.sample(name)[0].startswith("["))


def _likely_coordinates(table: Table) -> list[str]:
    """The columns of numbers with several decimals, or of angles."""
    likely = []
    for name in table.columns:
        sample = table.sample(name)
        precise = sum(bool(re.search(r"\d[.,]\d{2}|°", cell)) for cell in sample)
        if sample and min(precise, np.isfinite(coordinates(sample)).sum()) > len(sample) / 2:
            likely.append(name)
    return likely


def _by_values(table: Table) -> Positions:
    likely = _likely_coordinates(table)
    if not table.has_header:
        if len(likely) == 2:
            with suppress(AmbiguousInputError):
                return _told_apart(table, *likely)
        message = "it has no header row; add one, or number the columns with --x, --y and --name, as in --x 3"
        raise AmbiguousInputError(message, option="x", choices=likely or list(table.columns))
    if len(likely) == 2:
        return _told_apart(table, *likely)
    numeric = likely if len(likely) > 2 else [name for name in table.columns if _is_numeric(table, name)]
    if len(numeric) < 2:
        for name in table.columns:
            if _names_an_axis(name) and name not in numeric and table.sample(name):
                raise InputError(f"“{table.sample(name)[0][:40]}” in {name} is no coordinate; write it in degrees")
        raise InputError(f"it has no coordinates among {listed(table.columns)}; add columns of longitude and latitude")
    message = f"no header names the coordinates; choose among {listed(numeric)} with --x and --y"
    raise AmbiguousInputError(message, option="x", choices=numeric)


def _told_apart(table: Table, first: str, second: str, *, by_custom: bool = False) -> Positions:
    """Only a longitude can be beyond 90. Failing that, the map decides."""
    found = _columns(table, first, second)
    beyond = [np.count_nonzero(np.abs(values) > 90) > 0.1 * np.isfinite(values).sum() for values in (found.x, found.y)]
    if beyond[0] != beyond[1]:
        order = bool(beyond[1]), "the other goes beyond 90"
    elif decided := latitude_comes_first(table, found.x, found.y, by_custom=by_custom):
        order = decided
    else:
        message = f"either {first} or {second} could be the latitude; name the longitude (or easting) with --x"
        raise AmbiguousInputError(message, option="x", choices=(first, second))
    x, y = (second, first) if order[0] else (first, second)
    subject = f"{first[:-2]} was read {'latitude' if order[0] else 'longitude'} first"
    subject = subject if first.endswith(":1") else f"The column {y} was taken as latitude"
    return _columns(table, x, y, f"{subject}, since {order[1]}. If that is wrong, use --x {y}.")
