"""From a file's coordinates to longitude and latitude."""

from dataclasses import replace

import numpy as np

from labeling.errors import AmbiguousInputError
from labeling.reading.coordinates.positions import Positions, not_degrees
from labeling.reading.table import Table

WGS84 = "EPSG:4326"


def to_degrees(table: Table, positions: Positions, crs: str | None) -> tuple[Positions, str]:
    """The positions in WGS 84, and the name of the system that they were in."""
    name = WGS84
    if crs is not None and crs.upper() != WGS84:
        positions, name = _transformed(positions, crs)
    known = np.isfinite(positions.x) & np.isfinite(positions.y)
    x, y = np.abs(positions.x[known]), np.abs(positions.y[known])
    fitting, swapped = np.count_nonzero((x <= 360) & (y <= 90)), np.count_nonzero((x <= 90) & (y <= 180))
    if 2 * fitting < len(x) and 2 * swapped > len(x) and name == WGS84:
        if not positions.may_be_swapped:
            message = f"the latitudes in {positions.y_column} are beyond 90; swap the coordinates, or use --x and --y"
            raise AmbiguousInputError(message, option="x", choices=[positions.y_column])
        note = f"{positions.y_column} holds values beyond 90, so it was taken as the longitude."
        positions = Positions(
            positions.y, positions.x, positions.y_column, positions.x_column, (*positions.notes, note)
        )
    elif 2 * fitting < len(x) and crs is None:
        from labeling.reading.coordinates.grids import inferred_crs  # Late, to save start-up time.

        crs, note = inferred_crs(table, positions)
        return to_degrees(table, replace(positions, notes=(*positions.notes, note)), crs)
    elif 2 * fitting < len(x):
        raise not_degrees(positions, "as in --crs EPSG:27700")
    east = (positions.x > 180) & (positions.x <= 360)
    return replace(positions, x=np.where(east, positions.x - 360, positions.x)), name


def _transformed(positions: Positions, crs: str) -> tuple[Positions, str]:
    from pyproj import CRS, Transformer  # Late, to save start-up time.
    from pyproj.exceptions import ProjError

    try:
        system = CRS.from_user_input(crs)
        x, y = Transformer.from_crs(system, WGS84, always_xy=True).transform(positions.x.tolist(), positions.y.tolist())
    except (ProjError, UnicodeError):
        message = f"{crs[:60]!r} is no known coordinate system; name one with --crs, as in --crs EPSG:27700"
        raise AmbiguousInputError(message, option="crs") from None
    authority = system.to_authority()
    name = ":".join(authority) if authority else system.name
    notes = positions.notes
    if system.is_projected and (np.nan_to_num(np.abs([positions.x, positions.y])) <= 180).all():
        notes += (f"The coordinates look like degrees, but were read as {name}. If they are, use --crs {WGS84}.",)
    return replace(positions, x=np.array(x), y=np.array(y), notes=notes), WGS84 if name == "OGC:CRS84" else name
