"""From a file's coordinates to longitude and latitude."""

import re
from dataclasses import replace
from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np

from labeling.errors import AmbiguousInputError, Message, Remedy
from labeling.model.places import PLAIN, WGS84, Caveat
from labeling.reading.atlas import is_on_land
from labeling.reading.columns.vocabulary import match, spelling
from labeling.reading.coordinates.numerals import parse_plain_numbers
from labeling.reading.coordinates.positions import IF_PLAIN, Positions, explain_not_degrees
from labeling.reading.editions import Edition
from labeling.reading.table import Table

if TYPE_CHECKING:
    from pyproj import Transformer

_ON_EARTH = re.compile("lat|lon|lng|geo|gps|wgs|4326")


def to_degrees(table: Table, positions: Positions, crs: str | None, edition: Edition) -> tuple[Positions, str]:
    """Return the positions in WGS 84, unless they are plain, and the name of the system that they were in.

    Their `crs` becomes the definition of that system.
    """
    if crs == PLAIN:
        if positions.x_column != positions.y_column:
            x, y = (parse_plain_numbers(table.columns[axis]) for axis in (positions.x_column, positions.y_column))
            positions = replace(positions, x=x, y=y)
        return replace(positions, crs=PLAIN), PLAIN
    name, is_bare = WGS84, crs is None and _is_bare(table, positions)
    if crs is not None and crs.upper() != WGS84:
        positions, name = _transform(positions, crs)
    known = np.isfinite(positions.x) & np.isfinite(positions.y)
    x, y = np.abs(positions.x[known]), np.abs(positions.y[known])
    fitting, swapped = np.count_nonzero((x <= 360) & (y <= 90)), np.count_nonzero((x <= 90) & (y <= 180))
    # A few records may be mistyped, but fewer than lie outside the corner of a picture.
    enough = len(x) - max(len(x) / 10, 1) if is_bare and edition.doubts_bare_axes else 0
    if fitting < (enough := max(enough, len(x) / 2)):
        if swapped > len(x) / 2 and swapped >= enough and name == WGS84:
            positions = _swap_axes(positions, is_bare=is_bare)
        elif crs is None:
            from labeling.reading.coordinates.grids import infer_crs  # Late, to save start-up time.

            crs, note = infer_crs(table, positions)
            return to_degrees(table, replace(positions, notes=(*positions.notes, note)), crs, edition)
        else:
            raise explain_not_degrees(positions)
    east = (positions.x > 180) & (positions.x <= 360)
    positions = replace(positions, x=np.where(east, positions.x - 360, positions.x), crs=crs or WGS84)
    return replace(positions, notes=(*positions.notes, _doubt_bare_axes(positions))) if is_bare else positions, name


def _is_bare(table: Table, positions: Positions) -> bool:
    """Say whether the coordinates are two columns of numbers of which nothing says that they are on the Earth."""
    axes = positions.x_column, positions.y_column
    if axes[0] == axes[1] or any(re.search("[°º′:NSEW]", cell) for cell in table.sample(axes[1])[:20]):
        return False
    if axes[0].endswith((":1", ":2")) and not any(cell.startswith("[") for cell in table.sample(axes[0][:-2])[:1]):
        return False  # People write only degrees as a pair; programs write any position in square brackets.
    return not any(match(axis, "lon") or match(axis, "lat") or _ON_EARTH.search(spelling(axis)) for axis in axes)


def _doubt_bare_axes(positions: Positions) -> Message:
    """Return the note that bare x and y were read as degrees. It is a warning unless they fall on land."""
    known = np.flatnonzero((np.abs(positions.x) <= 180) & (np.abs(positions.y) <= 90))
    lon, lat = (values[known[:: len(known) // 200 + 1]] for values in (positions.x, positions.y))
    likely = len(lon) and is_on_land(lon, lat).mean() > 0.9
    cause = f"The columns {positions.x_column} and {positions.y_column} were read as degrees on the Earth."
    return (Message if likely else Caveat)(cause, IF_PLAIN)


def _swap_axes(positions: Positions, *, is_bare: bool) -> Positions:
    x, y = positions.y_column, positions.x_column
    if not positions.may_be_swapped:
        remedies = [IF_PLAIN] * is_bare + [Remedy("Swap the coordinates in the file, or name the longitude", "x")]
        raise AmbiguousInputError(f"the latitudes in {x} are beyond 90", *remedies, option="x", choices=[x])
    note = f"{x} holds values beyond 90, so it was taken as the longitude."
    return Positions(positions.y, positions.x, x, y, (*positions.notes, note))


@lru_cache(maxsize=8)
def _find_transformer(crs: str) -> "Transformer":
    """PROJ's search for a datum shift can take longer than reading the file, which the app does again and again."""
    from pyproj import Transformer  # Late, to save start-up time.

    return Transformer.from_crs(crs, WGS84, always_xy=True)


def _transform(positions: Positions, crs: str) -> tuple[Positions, str]:
    from pyproj import CRS  # Late, to save start-up time.
    from pyproj.exceptions import ProjError

    try:
        system = CRS.from_user_input(crs)
        x, y = _find_transformer(crs).transform(positions.x.tolist(), positions.y.tolist())
    except (ProjError, UnicodeError):
        cause = f"{crs[:60]!r} is no known coordinate system for positions on the Earth"
        remedy = Remedy("Otherwise name one, such as EPSG:27700,", "crs")
        raise AmbiguousInputError(cause, IF_PLAIN, remedy, option="crs", choices=[PLAIN]) from None
    authority = system.to_authority()
    name = ":".join(authority) if authority else system.name
    notes = positions.notes
    if system.is_projected and (np.nan_to_num(np.abs([positions.x, positions.y])) <= 180).all():
        cause = f"The coordinates look like degrees, but were read as {name}."
        notes += (Caveat(cause, Remedy("If they are degrees, say so", "crs", WGS84)),)
    return replace(positions, x=np.array(x), y=np.array(y), notes=notes), WGS84 if name == "OGC:CRS84" else name
