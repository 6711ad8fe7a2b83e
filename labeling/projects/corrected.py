"""The corrected places as a file of their own, which reads back as the same places."""

import csv
import io

from labeling.export.table import inert
from labeling.model.places import Places

_MOST_COLUMNS = 100  # An extract of OpenStreetMap has one for each of thousands of tags.


def places_csv(places: Places) -> bytes:
    """Every place, in the source's order and with its further columns. Positions are in degrees, unless plain."""
    header = ["id", "name", "category", *(("x", "y") if places.is_plain else ("lon", "lat")), "weight"]
    used = {*header, *(column.casefold() for column in places.reading.columns.values() if column)}
    further = {}
    if places.cells is not None:
        columns = [name for name in places.reading.available_columns if name.casefold() not in used]
        further = {name: places.cells(name).tolist() for name in columns[:_MOST_COLUMNS]}
    if places.attribution:
        further["attribution"] = [places.attribution] * len(places)
    file = io.StringIO()
    writer = csv.writer(file)
    writer.writerow([*header, *map(inert, further)])
    for index in range(len(places)) if places.rows is None else places.rows.argsort(kind="stable").tolist():
        row = [*places[index], *(cells[index] for cells in further.values())]
        writer.writerow(inert(cell) if isinstance(cell, str) else cell for cell in row)
    return file.getvalue().encode("utf-8-sig")  # Without the byte order mark, Excel assumes a legacy encoding.
