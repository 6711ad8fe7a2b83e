"""From a table to places: every record becomes a place, or is listed with the reason why not."""

from collections.abc import Mapping
from itertools import compress

import numpy as np

from labeling.errors import InputError
from labeling.model.places import Places, Reading, ReadOptions, Skipped
from labeling.reading.columns import roles
from labeling.reading.columns.balloons import with_balloons_read
from labeling.reading.columns.levels import Leveled, leveled
from labeling.reading.columns.renown import SIGNS, with_renown
from labeling.reading.columns.tagged import KIND, with_tags_read
from labeling.reading.columns.values import categories_of, ids_of, tidy
from labeling.reading.columns.weights import weight_column, weights_of, with_ranks_reversed
from labeling.reading.coordinates.degrees import to_degrees
from labeling.reading.coordinates.hemispheres import with_hemispheres_in_english
from labeling.reading.coordinates.numerals import numbers
from labeling.reading.coordinates.positions import Positions, find_positions
from labeling.reading.coordinates.regrouping import with_angles_joined, with_pairs_split
from labeling.reading.limits import MAX_NAME_LENGTH
from labeling.reading.osm.featured import with_featured
from labeling.reading.repeats import repeats, unnamed_paths, with_stations
from labeling.reading.table import Progress, Table

Columns = dict[str, str | None]

_ALL_FIT = 60  # places; with no more than these, importance decides little


def assemble(table: Table, options: ReadOptions, progress: Progress) -> Places:
    if not len(table.rows):
        raise InputError("it holds no records; check that the export finished")
    progress(f"Locating {len(table.rows):,} records…")
    merging = options.repeats == "merge" or (options.repeats is None and options.rules > 1)
    table = _prepared(table, options, merging=merging)
    positions = find_positions(table, options)
    positions, crs = to_degrees(table, positions, options.crs or table.crs or positions.crs)
    table, columns, notes = _choose_columns(table, options, positions)

    progress(f"Checking {len(table.rows):,} records…")
    names = list(map(tidy, table.columns[columns["name"] or ""]))
    reasons = (unnamed_paths(table, names) if options.rules > 1 else {}) | _reasons(table, positions, names)
    usable = np.ones(len(names), dtype=bool)
    usable[list(reasons)] = False
    if not usable.any():
        position, reason = min(reasons.items())
        raise InputError(f"no record is usable (row {table.rows[position]}: {reason}); check its columns")
    if merging and (repeated := _repeats(table, columns, positions, names, usable)):
        reasons |= repeated
        usable[list(repeated)] = False
        notes.append("Records that repeat a name on the same spot became one place. Keep them with --repeats keep.")

    def cells(role: str) -> list[str] | None:
        return list(compress(table.columns[name], usable.tolist())) if (name := columns[role]) else None

    names, lon, lat = list(compress(names, usable.tolist())), positions.x[usable], positions.y[usable]
    kinds = Leveled(cells("category") or ["Place"] * len(names))
    if options.rules > 1 or options.level not in (None, "whole"):
        kinds = leveled(kinds.cells, options.level)
    codes, categories = categories_of(kinds.cells, options.rules)
    weights, weight_notes = weights_of(
        cells("weight") or ["1"] * len(names), columns["weight"], decimal_comma=_has_decimal_comma(table, positions)
    )
    ids = ids_of(cells("id"), names, lon, lat, codes, weights)
    appeal = table.appeal if columns["category"] == table.roles.get("category") else {}
    if columns["category"] == KIND:
        columns["category"] = table.roles["main key"]
        notes.append(f"Categories come from the tag {columns['category']}, or else from other OpenStreetMap tags.")
    reading = Reading(
        options=options,
        columns=columns,
        crs=crs,
        encoding=table.encoding,
        level=kinds.level,
        deepest_level=kinds.deepest,
        available_columns=tuple(table.columns),
        skipped=tuple(Skipped(table.rows[position], reason) for position, reason in sorted(reasons.items())),
        notes=(*table.notes, *positions.notes, *notes, *kinds.notes, *weight_notes),
    )
    arrays = (np.array(ids, dtype=object), np.array(names, dtype=object), codes, categories, lon, lat, weights)
    places = Places(*arrays, reading, table.basemap, table.attribution, table.home)
    return with_featured(places, appeal) if appeal else places


def _prepared(table: Table, options: ReadOptions, *, merging: bool) -> Table:
    """The table with the columns that can be derived from its own."""
    if table.geometry is None or options.x:
        table = with_angles_joined(with_pairs_split(with_hemispheres_in_english(table)))
    table = with_balloons_read(table) if options.rules > 1 else table
    table = with_tags_read(table, options.rules)
    return with_ranks_reversed(with_stations(table, fold=merging)) if options.rules > 1 or merging else table


def _choose_columns(table: Table, options: ReadOptions, positions: Positions) -> tuple[Table, Columns, list[str]]:
    """The table with any column made for a role, the column for each role, and a sentence for each guess."""
    given = {role: getattr(options, role) for role in ("name", "category", "weight")}
    columns: Columns = {
        role: table.column(name, role)
        for role, name in given.items()
        if name and not (role == "weight" and name in SIGNS)
    }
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
    names = table.columns[columns["name"] or ""]
    if given["weight"] in SIGNS:
        table = with_renown(table, names, positions, [given["weight"]])[0]
        columns["weight"] = table.column(given["weight"], "weight")
    elif given["weight"] is None:
        telling = [name for role in ("name", "category") if (name := columns.get(role) or "")]
        weight, certain = weight_column(table, taken, telling=telling)
        if weight is None and options.rules > 1:
            table, weight = with_renown(table, names, positions, SIGNS)
        if weight and not certain:
            guesses.append(f"Importance was taken from “{weight}”. Choose another column with --weight.")
        elif not weight and len(names) > _ALL_FIT:
            guesses.append("No column gives importance, so all places count alike. Name one with --weight.")
        columns["weight"] = weight
    chosen = {role: columns.get(role) for role in given}
    return table, {"id": roles.id_column(table), **chosen, "x": axes[0], "y": axes[1]}, guesses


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


def _repeats(
    table: Table, columns: Mapping[str, str | None], positions: Positions, names: list[str], usable: np.ndarray
) -> dict[int, str]:
    """Of repeated records the most important stays. Their order decides only between equal ones."""
    category, weight, own_id = (table.columns.get(columns[role] or "") for role in ("category", "weight", "id"))
    weights = np.zeros(len(names))
    if weight:
        weights = np.nan_to_num(numbers(weight, decimal_comma=_has_decimal_comma(table, positions)), nan=-np.inf)

    def preference(record: int) -> tuple[object, ...]:
        kind, key = (tidy(cells[record]) if cells else "" for cells in (category, own_id))
        spot = positions.x[record], positions.y[record]
        return -weights[record], not kind, kind, not key, len(key), key, names[record].isupper(), names[record], spot

    kept_for = repeats(names, positions.x, positions.y, usable, preference)
    return {record: f"a repeat of row {table.rows[kept]}" for record, kept in kept_for.items()}


def _has_decimal_comma(table: Table, positions: Positions) -> bool:
    x = positions.x_column
    return x != positions.y_column and any("," in cell for cell in table.sample(x)[:20])
