"""From a table to places: every record becomes a place, or is listed with the reason why not."""

from itertools import compress

import numpy as np

from labeling.errors import InputError
from labeling.model.places import Places, Reading, ReadOptions, Skipped
from labeling.reading import roles
from labeling.reading.degrees import to_degrees
from labeling.reading.hemispheres import with_hemispheres_in_english
from labeling.reading.limits import MAX_NAME_LENGTH
from labeling.reading.numerals import Floats, numbers
from labeling.reading.positions import Positions, find_positions
from labeling.reading.regrouping import with_angles_joined, with_pairs_split
from labeling.reading.table import Progress, Table
from labeling.reading.tagged import KIND, with_tags_read
from labeling.reading.values import categories_of, ids_of, tidy


def assemble(table: Table, options: ReadOptions, progress: Progress) -> Places:
    if not len(table.rows):
        raise InputError("it holds no records; check that the export finished")
    progress(f"Locating {len(table.rows):,} records…")
    if table.geometry is None or options.x:
        table = with_angles_joined(with_pairs_split(with_hemispheres_in_english(table)))
    table = with_tags_read(table)
    positions = find_positions(table, options)
    positions, crs = to_degrees(positions, options.crs or table.crs or positions.crs)
    columns, guesses = _choose_columns(table, options, positions)

    progress(f"Checking {len(table.rows):,} records…")
    names = list(map(tidy, table.columns[columns["name"] or ""]))
    reasons = _reasons(table, positions, names)
    usable = np.ones(len(names), dtype=bool)
    usable[list(reasons)] = False
    if not usable.any():
        position, reason = min(reasons.items())
        raise InputError(f"no record is usable (row {table.rows[position]}: {reason}); check its columns")

    def cells(role: str) -> list[str] | None:
        return list(compress(table.columns[name], usable.tolist())) if (name := columns[role]) else None

    names, lon, lat = list(compress(names, usable.tolist())), positions.x[usable], positions.y[usable]
    codes, categories = categories_of(cells("category") or ["Place"] * len(names))
    decimal_comma = (
        any("," in cell for cell in table.sample(positions.x_column)[:20]) if columns["x"] != columns["y"] else False
    )
    weights, weight_notes = _weights(cells("weight") or ["1"] * len(names), columns["weight"], decimal_comma)
    ids = ids_of(cells("id"), names, lon, lat, codes, weights)
    if columns["category"] == KIND:
        columns["category"] = table.roles["main key"]
        guesses.append(f"Categories come from the tag {columns['category']}, or else from other OpenStreetMap tags.")
    reading = Reading(
        options=options,
        columns=columns,
        crs=crs,
        encoding=table.encoding,
        level="whole",
        available_columns=tuple(table.columns),
        skipped=tuple(Skipped(table.rows[position], reason) for position, reason in sorted(reasons.items())),
        notes=(*table.notes, *positions.notes, *guesses, *weight_notes),
    )
    arrays = (np.array(ids, dtype=object), np.array(names, dtype=object), codes, categories, lon, lat, weights)
    return Places(*arrays, reading, table.basemap, table.attribution, table.home)


def _choose_columns(
    table: Table, options: ReadOptions, positions: Positions
) -> tuple[dict[str, str | None], list[str]]:
    """The column for each role, and a sentence for each that no header gave away."""
    given = {role: getattr(options, role) for role in ("name", "category", "weight")}
    columns: dict[str, str | None] = {role: table.column(name, role) for role, name in given.items() if name}
    axes = (positions.x_column, positions.y_column)
    taken = {*axes, *(axis.rpartition(":")[0] for axis in axes), *filter(None, columns.values())}
    guesses = []
    if "name" not in columns:
        name, certain = (table.roles["name"], True) if "name" in table.roles else roles.name_column(table, taken)
        columns["name"] = name
        taken.add(name)
        guesses += [] if certain else [f"Names were taken from the column {name}. Choose another with --name."]
    if given["category"] is None:
        category, certain = roles.category_column(table, taken)
        columns["category"] = category
        guesses += [] if certain else [f"Categories were taken from {category}. Choose another column with --category."]
    if given["weight"] is None:
        columns["weight"] = table.roles.get("weight") or roles.weight_column(table, taken)
    chosen = {role: columns.get(role) for role in given}
    return {"id": roles.id_column(table), **chosen, "x": axes[0], "y": axes[1]}, guesses


def _reasons(table: Table, positions: Positions, names: list[str]) -> dict[int, str]:
    lon, lat = positions.x, positions.y
    lengths = np.fromiter(map(len, names), np.intp, len(names))
    reasons: dict[int, str] = {}
    for failing, reason in (
        ((lon == 0) & (lat == 0), "coordinates of 0, 0, which stand for a missing position"),
        ((np.abs(lon) > 180) | (np.abs(lat) > 90), "coordinates out of range"),
        (lengths > MAX_NAME_LENGTH, f"a name longer than {MAX_NAME_LENGTH:,} characters"),
        (lengths == 0, "unnamed"),
    ):
        reasons |= dict.fromkeys(np.flatnonzero(failing).tolist(), reason)
    for position in np.flatnonzero(np.isnan(lon + lat) & (lengths > 0)).tolist():
        column = positions.x_column if np.isnan(lon[position]) else positions.y_column
        cell = tidy(table.columns[column][position])[:40] if column in table.columns else ""
        reasons[position] = f"unreadable coordinate “{cell}” in {column}" if cell else "no coordinates"
    return reasons | dict(table.faults)


def _weights(cells: list[str], column: str | None, decimal_comma: bool) -> tuple[Floats, list[str]]:
    weights = numbers(cells, decimal_comma=decimal_comma)
    missing = np.isnan(weights)
    if missing.all():
        raise InputError(
            f"the column {column} holds no numbers; choose another with --weight, or none with --weight ''"
        )
    if not missing.any():
        return weights, []
    least = min(weights[~missing].min(), 1.0)
    return np.where(missing, least, weights), [
        f"{missing.sum():,} places have no number in {column}, and weigh {least:g}."
    ]
