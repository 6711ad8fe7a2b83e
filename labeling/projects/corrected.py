"""The corrected places as a file of their own, which reads back as the same places."""

import csv
import io
from collections.abc import Mapping

import shapely

from labeling.export.features import position_fields
from labeling.export.table import inert
from labeling.model.places import PLAIN, WGS84, Places, ReadOptions

# An extract of OpenStreetMap has a column for each of thousands of tags, the fullest first.
_MOST_COLUMNS = 100
_FEW_COLUMNS, _LEAST_FILLED = 30, 0.1  # Of more columns than this, one must be filled for this share of the places.
_SHAPE = "geometry"


def write_places_csv(places: Places, *, whole: bool = False) -> bytes:
    """Return every place, in the source's order and with its further columns. Positions are in degrees, unless plain.

    With `whole`, the file stands in for the source, so it has all of its columns, and the outlines of its areas.
    """
    header = ["id", "name", "category", *position_fields(places), "weight"]
    further = _collect_further_columns(places, header, whole=whole)
    if places.attribution:
        further["attribution"] = [places.attribution] * len(places)
    if whole and places.areas:
        shapes = list(map(places.areas.get, places.ids, shapely.points(places.lon, places.lat)))
        further[_SHAPE] = shapely.to_wkt(shapes, rounding_precision=-1).tolist()
    file = io.StringIO()
    writer = csv.writer(file)
    writer.writerow([*header, *map(inert, further)])
    for index in range(len(places)) if places.rows is None else places.rows.argsort(kind="stable").tolist():
        row = [*places[index], *(cells[index] for cells in further.values())]
        writer.writerow(inert(cell) if isinstance(cell, str) else cell for cell in row)
    return file.getvalue().encode("utf-8-sig")  # Without the byte order mark, Excel assumes a legacy encoding.


def make_csv_options(places: Places) -> ReadOptions:
    """Return the options that leave nothing to guess about the `whole` file of these places."""
    x, y = (_SHAPE, None) if places.areas else position_fields(places)
    crs = PLAIN if places.is_plain else WGS84
    return ReadOptions("name|", "category", "weight", x, y, crs, level="whole", repeats="keep")


def _collect_further_columns(places: Places, header: list[str], *, whole: bool) -> dict[str, list[str]]:
    """Return the source's other columns that say something. One that is named like a column of ours is renamed."""
    if places.cells is None:
        return {}
    used = {column for column in places.reading.columns.values() if column}
    dropped = {"attribution", *(used.intersection(header) if whole else used)}
    names = [name for name in places.reading.available_columns if name not in dropped]
    least = _LEAST_FILLED * len(places) if len(names) > _FEW_COLUMNS and not whole else 0
    columns: Mapping[str, list[str]] = {name: places.cells(name).tolist() for name in names[:_MOST_COLUMNS]}
    return {
        f"{name} in the source" if name.casefold() in header else name: cells
        for name, cells in columns.items()
        if whole or sum(map(bool, cells)) > least
    }
