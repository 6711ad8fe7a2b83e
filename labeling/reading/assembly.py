"""Turns records into places, and lists those that give none."""

from collections import Counter

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from labeling.errors import InputError
from labeling.places import Places, Reading, ReadOptions, Skipped
from labeling.reading.categories import ONLY_CATEGORY, categorize
from labeling.reading.columns import choose_columns
from labeling.reading.ids import place_ids
from labeling.reading.limits import MAX_NAME_LENGTH
from labeling.reading.numbers import decimal_mark, is_unclear, numbers
from labeling.reading.positions import Positions, locate
from labeling.reading.records import Column, Floats, Progress, Records, to_text
from labeling.reading.tags import with_tag_category

_ALWAYS_MISSING = ("nan", "<NA>", "#N/A", "\\N")
_MISSING_IF_REPEATED = ("NULL", "null", "NaN", "None", "N/A", "n/a")


def assemble(records: Records, options: ReadOptions, progress: Progress) -> Places:
    """The places in one table."""
    if not len(records.rows):
        raise InputError("The file has no records; check that the export finished.")
    if len(records.faults) == len(records.rows):
        raise _nothing_usable(list(records.faults.values()))
    records = with_tag_category(records)
    progress(f"Placing {len(records.rows):,} records")
    positions = locate(records, options)
    x, y = positions.pair.x, positions.pair.y
    columns, notes = choose_columns(records, options, {x.column, y.column})

    def text(role: str) -> Column:
        return _without_markers(to_text(records.columns[columns[role] or ""]))

    reasons = _reasons(records, text("name"), positions)
    kept = np.flatnonzero(reasons == "")
    skipped = tuple(Skipped(int(records.rows[i]), reasons[i]) for i in np.flatnonzero(reasons != ""))
    if not len(kept):
        raise _nothing_usable([reason for _, reason in skipped])

    progress(f"Naming {len(kept):,} places")
    names, lon, lat = text("name").take(kept).to_pylist(), positions.lon[kept], positions.lat[kept]
    categories, codes = (
        categorize(text("category").take(kept))
        if columns["category"]
        else ((ONLY_CATEGORY,), np.zeros(len(kept), np.int32))
    )
    weights = np.ones(len(kept))
    if weight := columns["weight"]:
        mark = decimal_mark(records.columns[x.column]) if x.column in records.columns else None
        weights = _weights(weight, records.columns[weight].take(kept), mark or ".", notes)

    def content(indices: list[int]) -> list[str]:
        rows = kept[indices]
        cells = [records.columns[name].take(rows).to_pylist() for name in sorted(records.columns)]
        return [repr(row) for row in zip(lon[indices], lat[indices], *cells, strict=True)]

    ids = place_ids(text("id").take(kept).to_pylist() if columns["id"] else None, names, lon, lat, content)
    halves = () if x.label == x.column else tuple(sorted((x.label, y.label)))
    reading = Reading(
        options=options,
        columns={**columns, "x": x.label, "y": y.label},
        crs=positions.crs,
        encoding=records.encoding,
        available_columns=(*records.columns, *halves),
        skipped=skipped,
        notes=(*records.notes, *positions.notes, *notes),
    )
    return Places(
        np.array(ids, dtype=object), np.array(names, dtype=object), codes, categories, lon, lat, weights,
        reading, records.basemap, records.attribution, records.home,
    )  # fmt: skip


def _nothing_usable(reasons: list[str]) -> InputError:
    reason = Counter(reasons).most_common(1)[0][0]
    return InputError(f"No record gives a place (most often: {reason}); check the file, --name, --x and --y.")


def _without_markers(column: Column) -> Column:
    """Programs write words for empty cells. A lone "None" or any "NA" is more likely a real name."""
    repeated = [word for word in _MISSING_IF_REPEATED if (pc.sum(pc.equal(column, word)).as_py() or 0) > 1]
    return pc.if_else(pc.is_in(column, pa.array([*_ALWAYS_MISSING, *repeated], pa.large_string())), None, column)


def _reasons(records: Records, names: Column, positions: Positions) -> NDArray[np.object_]:
    lon, lat = positions.lon, positions.lat
    reasons = np.full(len(lon), "", dtype=object)
    at_zero = (lon == 0) & (lat == 0)
    if not at_zero.all() and not (~at_zero & (abs(lon) <= 5) & (abs(lat) <= 5)).any():
        reasons[at_zero] = "coordinates are 0, 0, which stands for unknown"
    reasons[(abs(lon) > 180) | (abs(lat) > 90)] = "coordinates are out of range"
    reasons[np.isnan(lon + lat)] = "coordinates are missing or unreadable"
    lengths = pc.utf8_length(names).fill_null(0).to_numpy()
    reasons[lengths > MAX_NAME_LENGTH] = f"name is longer than {MAX_NAME_LENGTH:,} characters"
    reasons[lengths == 0] = "no name"
    reasons[list(records.faults)] = list(records.faults.values())
    return reasons


def _weights(name: str, column: Column, mark: str, notes: list[str]) -> Floats:
    values = numbers(column, mark)
    usable = values >= 0
    if not usable.any():
        raise InputError(f"The column {name!r} holds no numbers of 0 or more; choose another with --weight.")
    if is_unclear(column):
        notes.append(f"In {name!r}, {mark!r} was read as the decimal mark, like that of the coordinates.")
    lowest = values[values > 0].min(initial=1)
    if not usable.all():
        notes.append(
            f"Places whose {name!r} is missing, negative or not a number ({(~usable).sum():,}) weigh {lowest:g}."
        )
    return np.where(usable, values, lowest)
