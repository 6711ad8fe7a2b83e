"""Finding the columns that say where each record is."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import product

import numpy as np
import shapely

from labeling.errors import AmbiguousInputError, InputError, Message, Remedy
from labeling.model.places import PLAIN, ReadOptions
from labeling.model.projections import Floats
from labeling.reading.columns.named import add_named_column
from labeling.reading.columns.topics import is_about
from labeling.reading.columns.vocabulary import match, spelling
from labeling.reading.coordinates.axis_order import latitude_comes_first
from labeling.reading.coordinates.geometry import (
    Shapes,
    find_declared_crs,
    find_points_on,
    find_shape_column,
    parse_shapes,
)
from labeling.reading.coordinates.numerals import parse_coordinates
from labeling.reading.editions import Edition
from labeling.reading.table import Table, join_names

IF_PLAIN = Remedy("If they are plain x and y, as on a picture or a plot, say so", "crs", PLAIN)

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
    shapes: Shapes | None = None
    """The shapes that the coordinates lie on, in the file's own system."""
    is_precise: bool = False
    """Whether columns without a telling header have too many decimals to be prices or ratings."""
    routes: tuple[shapely.Geometry, ...] = ()
    """The table's routes, if they were corrected along with the coordinates."""


def find_positions(table: Table, options: ReadOptions) -> Positions | None:
    """Return the coordinates that the user, the format or a header names, or None if nothing does."""
    if options.x or options.y:
        return _read_named_columns(table, options)
    if table.geometry is not None and not shapely.is_missing(table.geometry).all():
        return Positions(*find_points_on(table.geometry), "geometry", "geometry", shapes=table.geometry)
    crs = options.crs
    axes = [("x", "y"), ("lon", "lat")] if _is_projected(crs) else [("lon", "lat")]
    found = next(filter(None, (_find_by_headers(table, *roles) for roles in axes)), None)
    found = found or _find_by_twin_headers(table) or _find_in_shapes(table) or _find_in_pairs(table, options)
    if (found := found or _find_by_headers(table, "x", "y")) is None:
        return None
    is_x_and_y = match(found.x_column, "x") and not match(found.x_column, "lon") and found.may_be_swapped
    return _check_against_the_map(table, found) if is_x_and_y and crs != PLAIN else found


def explain_not_degrees(positions: Positions, grids: Sequence[str] = (), titles: str = "") -> AmbiguousInputError:
    """Return the error for coordinates that are too large for degrees. It offers the grids that would fit."""
    first = (np.isfinite(positions.x + positions.y) & ((abs(positions.x) > 360) | (abs(positions.y) > 90))).argmax()
    cause = f"coordinates such as {positions.x[first]:.10g}, {positions.y[first]:.10g} are not degrees"
    remedy = Remedy(f"If they are on a map grid, such as {titles or 'EPSG:27700'}, name it", "crs")
    return AmbiguousInputError(cause, IF_PLAIN, remedy, option="crs", choices=[PLAIN, *grids])


def _is_projected(crs: str | None) -> bool:
    return crs is not None and not re.search(r"4326|4258|4269|CRS84|WGS ?84$", crs, re.IGNORECASE)


def _read_columns(table: Table, x: str, y: str, *notes: str, may_be_swapped: bool = False) -> Positions:
    return Positions(_read_values(table, x), _read_values(table, y), x, y, notes, may_be_swapped)


def _read_values(table: Table, name: str) -> Floats:
    """Read a column of coordinates. Under a header such as latitudeE7, they have been made whole numbers."""
    values, scaled = (
        parse_coordinates(table.columns[name]),
        re.search(r"(?:lat|lon|lng|long|tude)e([5-7])$", spelling(name)),
    )
    return values / 10 ** int(scaled[1]) if scaled and (np.abs(values) > 360).any() else values


def _is_numeric(table: Table, name: str) -> bool:
    return bool(np.isfinite(parse_coordinates(table.sample(name))).any())


def _read_named_columns(table: Table, options: ReadOptions) -> Positions:
    x, y = (given and add_named_column(table, given, axis)[1] for axis, given in (("x", options.x), ("y", options.y)))
    if x and y and x != y:
        return _read_columns(table, x, y)
    given = x or y or ""
    if found := _find_in_shapes(table, [given]):
        return found
    if f"{given}:1" in table.columns:
        return _read_pair(table, given, options)
    others = [name for name in _list_likely_coordinates(table) if name != given]
    named = [name for name in table.columns if name != given and _names_an_axis(name) and _is_numeric(table, name)]
    twin = given[:-1] + {"1": "2", "2": "1"}.get(given[-1], "") if given[-2:] in (":1", ":2") else ""
    if not table.has_header and not others:
        others = [name for name in table.columns if name != given and _is_numeric(table, name)]
    others = [twin] if twin in table.columns else named if len(named) == 1 else others
    if len(others) != 1:
        axis = "y" if x else "x"
        cause, remedy = "the other coordinate is not clear", Remedy("Name its column", axis)
        raise AmbiguousInputError(cause, remedy, option=axis, choices=others or list(table.columns))
    return _read_columns(table, *((given, others[0]) if x else (others[0], given)))


def _names_an_axis(name: str) -> bool:
    return any(match(name, role) for role in ("lon", "lat", "x", "y"))


def _find_by_headers(table: Table, x_role: str, y_role: str) -> Positions | None:
    def ranked(role: str, other: str) -> list[str]:
        names = [name for name in table.columns if match(name, role) and not match(name, other)]
        return sorted((name for name in names if _is_numeric(table, name)), key=lambda name: -int(match(name, role)))

    xs, ys = ranked(x_role, y_role), ranked(y_role, x_role)
    if not (xs and ys):
        return None
    notes = []
    if len(xs) > 1 or len(ys) > 1:
        cause = f"Several columns hold coordinates; {xs[0]} and {ys[0]} were used."
        notes.append(Message(cause, Remedy("Choose another longitude", "x"), Remedy("Choose another latitude", "y")))
    return _read_columns(table, xs[0], ys[0], *notes, may_be_swapped=True)


def _check_against_the_map(table: Table, found: Positions) -> Positions:
    """Swap columns called x and y if the map shows that they are latitude and longitude, as they often are."""
    x, y = found.x_column, found.y_column
    if not (np.nan_to_num(np.abs([found.x, found.y])) <= 90).all():
        return found
    if (order := latitude_comes_first(table, found.x, found.y, surely=True)) and order[0]:
        return _read_columns(table, y, x, *found.notes, _note_guess(f"{x} was taken as latitude, since {order[1]}.", x))
    return replace(found, notes=(*found.notes, _note_guess(f"{x} was taken as longitude and {y} as latitude.", y)))


def _note_guess(cause: str, other: str) -> Message:
    return Message(cause, Remedy("If that is wrong, swap them", "x", other))


def _find_by_twin_headers(table: Table) -> Positions | None:
    """Find two headers that run their words together and differ only in the axis, such as reclat and reclong."""
    spelled = {spelling(name): name for name in table.columns}
    for y, (latitude, longitude) in product(spelled, _TWINS):
        if latitude in y and (x := y.replace(latitude, longitude)) in spelled and _is_numeric(table, spelled[y]):
            return _read_columns(table, spelled[x], spelled[y], may_be_swapped=True)
    return None


def _find_in_shapes(table: Table, names: list[str] | None = None) -> Positions | None:
    name = find_shape_column(table, names or sorted(table.columns, key=lambda name: -match(name, "position")))
    if name is None:
        return None
    shapes = parse_shapes(table.columns[name])
    return Positions(*find_points_on(shapes), name, name, crs=find_declared_crs(table.sample(name)[:30]), shapes=shapes)


def _find_in_pairs(table: Table, options: ReadOptions) -> Positions | None:
    """Return a column of pairs, unless its header says nothing and there are columns called x and y."""
    names = [name for name in table.columns if f"{name}:1" in table.columns]
    named = [name for name in names if match(name, "position") or _names_an_axis(name)]
    if Edition(options.rules).checks_itself and any(is_about(header, "town", "address") for header in table.columns):
        names = [name for name in names if f"{name}:1" in _list_likely_coordinates(table)]  # Phone numbers have parts.
    if named or (names and not _find_by_headers(table, "x", "y")):
        return _read_pair(table, (named or names)[0], options)
    return None


def _read_pair(table: Table, name: str, options: ReadOptions) -> Positions:
    first, second, crs = f"{name}:1", f"{name}:2", options.crs
    cells, header = " ".join(table.sample(first)).upper(), spelling(name)
    if re.search(r"\b[NS]|[NS]\b", cells) or _LATITUDE_FIRST.search(header):
        return _read_columns(table, second, first, may_be_swapped=True)
    if re.search(r"\b[EW]\b|\d[EW]\b", cells) or _LONGITUDE_FIRST.search(header) or crs == PLAIN:
        return _read_columns(table, first, second, may_be_swapped=True)
    is_list = table.sample(name)[0].startswith("[")  # In square brackets, programs write either order.
    if is_list and Edition(options.rules).knows_web_maps and not _is_projected(crs) and "geometry" not in header:
        with suppress(AmbiguousInputError):
            return _tell_axes_apart(table, first, second, crs, by_towns=True)
    if is_list and header.endswith("coordinates"):
        note = _note_guess(f"{name} was read as GeoJSON writes it, longitude first.", second)
        return _read_columns(table, first, second, note, may_be_swapped=True)
    return _tell_axes_apart(table, first, second, crs, by_custom=not is_list)


def _list_likely_coordinates(table: Table) -> list[str]:
    """Return the columns of numbers with several decimals, or of angles."""
    likely = []
    for name in table.columns:
        sample = table.sample(name)
        precise = sum(bool(re.search(r"\d[.,]\d{2}|°", cell)) for cell in sample)
        if sample and min(precise, np.isfinite(parse_coordinates(sample)).sum()) > len(sample) / 2:
            likely.append(name)
    return likely


def guess_positions(table: Table, crs: str | None) -> Positions:
    """Return the only two columns that can be coordinates, in a table whose headers name none."""
    likely = _list_likely_coordinates(table)
    numeric = likely if len(likely) > 2 else [name for name in table.columns if _is_numeric(table, name)]
    if crs == PLAIN and len(pair := likely if len(likely) == 2 else numeric) == 2:
        return _read_columns(
            table, *pair, _note_guess(f"The column {pair[0]} was taken as x, and {pair[1]} as y.", pair[1])
        )
    if len(likely) == 2:
        found = _tell_axes_apart(table, likely[0], likely[1], crs)
        return replace(found, is_precise=any(re.search(r"[.,]\d{3}|°", cell) for cell in table.sample(likely[0])))
    if len(numeric) < 2 and table.has_header:
        for name in table.columns:
            if _names_an_axis(name) and name not in numeric and table.sample(name):
                raise InputError(f"“{table.sample(name)[0][:40]}” in {name} is no coordinate; write it in degrees")
        cause = f"it has no coordinates among {join_names(table.columns)}; add columns of longitude and latitude"
        remedies = [Remedy("Or name a column of towns or addresses", "locate")]
        if any(is_about(header, "address") for header in table.columns):
            remedies.append(Remedy("Look addresses without a town up in an OpenStreetMap extract", "gazetteer"))
        raise AmbiguousInputError(cause, *remedies, option="locate", choices=list(table.columns))
    choices = numeric if table.has_header else likely or list(table.columns)
    raise _explain_unclear(table, "no header names the coordinates, if it has any", choices, crs)


def _explain_unclear(table: Table, cause: str, choices: Sequence[str], crs: str | None) -> AmbiguousInputError:
    cause = cause if table.has_header else f"it has no header row, so its columns go by their numbers, and {cause}"
    remedies = [Remedy(f"Of {join_names(choices)}, name the longitude (or easting)", "x")]
    remedies += [Remedy("Name the other", "y")] * (len(choices) > 2) + [IF_PLAIN] * (crs is None)
    return AmbiguousInputError(cause, *remedies, option="x", choices=choices)


def _tell_axes_apart(
    table: Table, first: str, second: str, crs: str | None, *, by_custom: bool = False, by_towns: bool = False
) -> Positions:
    """Decide which column is the latitude. Only a longitude can be beyond 90, and failing that the map decides."""
    found = _read_columns(table, first, second)
    beyond = [np.count_nonzero(np.abs(values) > 90) > 0.1 * np.isfinite(values).sum() for values in (found.x, found.y)]
    if beyond[0] != beyond[1]:
        order = bool(beyond[1]), "the other goes beyond 90"
    elif decided := latitude_comes_first(table, found.x, found.y, by_custom=by_custom, by_towns=by_towns):
        order = decided
    elif beyond[0] and crs is None:
        raise explain_not_degrees(found)
    else:
        raise _explain_unclear(table, f"either {first} or {second} could be the latitude", (first, second), crs)
    x, y = (second, first) if order[0] else (first, second)
    subject = f"{first[:-2]} was read {'latitude' if order[0] else 'longitude'} first"
    subject = subject if first.endswith(":1") else f"The column {y} was taken as latitude"
    return _read_columns(table, x, y, _note_guess(f"{subject}, since {order[1]}.", y))
