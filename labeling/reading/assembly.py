"""From a table to places: every record becomes a place, or is listed with the reason why not."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import compress

import numpy as np

from labeling.errors import InputError, Message
from labeling.model.places import PLAIN, WGS84, Caveat, Place, Places, Reading, ReadOptions, Skipped
from labeling.reading.caveats import warn_of_closed_places
from labeling.reading.columns.apostrophes import strip_apostrophes
from labeling.reading.columns.balloons import read_balloons
from labeling.reading.columns.choice import choose_columns
from labeling.reading.columns.levels import Leveled, cut_to_level, merge_variants
from labeling.reading.columns.named import Packed, PlaceCells, chain_columns
from labeling.reading.columns.names import warn_of_damaged_letters
from labeling.reading.columns.tagged import KIND, read_tags
from labeling.reading.columns.values import categories_of, ids_of, tidy, tidy_lines
from labeling.reading.columns.weights import add_reversed_ranks, weights_of
from labeling.reading.coordinates.areas import locate_on_shapes
from labeling.reading.coordinates.hemispheres import translate_hemispheres
from labeling.reading.coordinates.numerals import parse_numbers
from labeling.reading.coordinates.positions import Positions
from labeling.reading.coordinates.regrouping import drop_invisible_marks, join_angles, split_pairs
from labeling.reading.editions import Edition
from labeling.reading.limits import MAX_NAME_LENGTH
from labeling.reading.osm.credit import find_credit
from labeling.reading.osm.doubles import find_doubles
from labeling.reading.osm.importance import feature_categories
from labeling.reading.placing import place_records
from labeling.reading.repeats import (
    KEEP_THEM,
    explain_tracks,
    explain_unnamed_paths,
    find_repeats,
    fold_stations,
    skip_directions,
    skip_hidden_markers,
)
from labeling.reading.table import Progress, Table


def assemble(table: Table, options: ReadOptions, progress: Progress) -> Places:
    """Turn a table into places: find the positions, choose the columns, and skip the unusable records."""
    if not len(table.rows):
        caveats = (note for note in table.notes if isinstance(note, Caveat))
        raise InputError(next(caveats, "it holds no records; check that the export finished"))
    progress(f"Locating {len(table.rows):,} records…")
    edition, plain = Edition(options.rules), (options.crs or "").strip().lower() == PLAIN
    options = replace(options, crs=PLAIN) if plain else options
    merging = options.repeats == "merge" or (options.repeats is None and edition.merges_repeats)
    table = _derive_columns(table, options, edition, merging=merging)
    table, positions, crs, located = place_records(table, options, progress)
    table, columns, written, unnamed, notes = choose_columns(table, options, positions)

    progress(f"Checking {len(table.rows):,} records…")
    # Line breaks have no say in ids and repeats.
    names = list(map(tidy, written))
    # A record that was not found goes on until it has an id, a category and a weight, so that the user can place it.
    reasons = _explain_unusable(table, located.stand_ins if located else positions, names, edition)
    reasons |= {record: why for record, why in unnamed.items() if reasons[record] == "unnamed"}
    usable = np.ones(len(names), dtype=bool)
    usable[list(reasons)] = False
    if not usable.any():
        position, reason = min(reasons.items())
        raise InputError(f"no record is usable (row {table.rows[position]}: {reason}); check its columns")
    merging &= not located or options.repeats == "merge"  # Two branches in one town are two places.
    if merging and (repeated := _explain_repeats(table, columns, positions, names, usable, edition)):
        reasons |= repeated
        usable[list(repeated)] = False
        notes.append(Message("Records that repeat a name on the same spot became one place.", KEEP_THEM))

    def cells(role: str) -> list[str] | None:
        return list(compress(table.columns[name], usable.tolist())) if (name := columns[role]) else None

    names, lon, lat = list(compress(names, usable.tolist())), positions.x[usable], positions.y[usable]
    kinds = Leveled(cells("category") or ["Place"] * len(names))
    if edition.divides_categories or options.level not in (None, "whole"):
        kinds = cut_to_level(kinds.cells, options.level, edition)
    if edition.checks_itself and options.level != "whole":
        kinds = merge_variants(kinds, edition)
    codes, categories = categories_of(kinds.cells, edition)
    weights, weight_notes = weights_of(
        cells("weight") or ["1"] * len(names), columns["weight"], decimal_comma=_has_decimal_comma(table, positions)
    )
    if located:  # The ids must outlive a better position.
        texts = [f"{name} {query}" for name, query in zip(names, compress(located.queries, usable), strict=True)]
        ids = ids_of(cells("id"), texts, np.zeros(len(texts)), np.zeros(len(texts)), codes, weights)
    else:
        ids = ids_of(cells("id"), names, lon, lat, codes, weights, plain=plain)
    if edition.keeps_line_breaks and not all(map(str.isprintable, written)):
        pairs = zip(names, compress(written, usable.tolist()), strict=True)
        names = [name if cell.isprintable() else tidy_lines(cell) for name, cell in pairs]
    appeal = table.appeal if columns["category"] == table.roles.get("category") else {}
    if columns["category"] == KIND:
        columns["category"] = table.roles["main key"]
        notes.append(f"Categories come from the tag {columns['category']}, or else from other OpenStreetMap tags.")
    if table.routes:
        notes.append(
            f"The file's {'track is drawn as a route' if len(table.routes) == 1 else 'tracks are drawn as routes'}."
        )
    kept, rows = chain_columns(Packed({**table.columns, **table.formatted}), table.tags), np.flatnonzero(usable)
    areas = {}
    if edition.keeps_areas and positions.shapes is not None:  # This comes after the ids, which must not change.
        lon, lat, shapes = locate_on_shapes(positions.shapes[rows], lon, lat, positions.crs)
        areas = {key: shape for key, shape in zip(ids, shapes, strict=True) if shape is not None}
    warnings = (*warn_of_closed_places(table, rows, names), *warn_of_damaged_letters(names))
    reading = Reading(
        options=replace(
            options, gazetteer=None, nominatim_url=None, overpass_url=None, found=located.found if located else None
        ),
        columns=columns,
        crs=crs,
        encoding=table.encoding,
        level=kinds.level,
        deepest_level=kinds.deepest,
        available_columns=tuple(kept),
        skipped=tuple(Skipped(table.rows[position], reason) for position, reason in sorted(reasons.items())),
        notes=(*table.notes, *positions.notes, *notes, *kinds.notes, *weight_notes, *warnings),
        crs_definition=positions.crs or WGS84,
    )
    places = Places(
        *(np.array(ids, dtype=object), np.array(names, dtype=object), codes, categories, lon, lat, weights),
        reading=reading,
        basemap=None if plain else table.basemap,
        attribution=table.attribution or find_credit(table),
        home=None if plain else table.home,
        rows=rows,
        cells=PlaceCells(kept, rows),
        routes=(positions.routes or table.routes) if crs in (WGS84, PLAIN) else (),
        areas=areas,
    )
    places = located.set_aside_missing(places, table.rows) if located else places
    return feature_categories(places, appeal) if appeal else places


def _derive_columns(table: Table, options: ReadOptions, edition: Edition, *, merging: bool) -> Table:
    """Return the table with the columns that can be derived from its own."""
    table = strip_apostrophes(table) if edition.strips_own_apostrophes else table
    if table.geometry is None or options.x:
        table = drop_invisible_marks(table) if edition.ignores_invisible_marks else table
        table = join_angles(split_pairs(translate_hemispheres(table), plain=options.crs == PLAIN))
    table = read_tags(read_balloons(table) if edition.knows_dialects else table, edition)
    table = skip_directions(table) if edition.checks_itself else table
    table = skip_hidden_markers(table) if edition.knows_web_maps else table
    table = fold_stations(table, fold=merging) if edition.knows_dialects or merging else table
    return add_reversed_ranks(table) if edition.infers_importance or merging else table


def _explain_unusable(table: Table, positions: Positions, names: list[str], edition: Edition) -> dict[int, str]:
    """Return why each unusable record is so, by its position. Of several reasons, the last stands."""
    lon, lat, on_earth = positions.x, positions.y, positions.crs != PLAIN
    lengths = np.fromiter(map(len, names), np.intp, len(names))
    reasons = explain_unnamed_paths(table, names) if edition.skips_default_names else {}
    for failing, reason in (
        (on_earth & (lon == 0) & (lat == 0), "coordinates of 0, 0, which stand for a missing position"),
        (on_earth & ((np.abs(lon) > 180) | (np.abs(lat) > 90)), "coordinates out of range"),
        (np.isinf(lon + lat), "coordinates out of range"),
        (lengths > MAX_NAME_LENGTH, f"a name longer than {MAX_NAME_LENGTH:,} characters"),
        (lengths == 0, "unnamed"),
    ):
        reasons |= dict.fromkeys(np.flatnonzero(failing).tolist(), reason)
    for position in np.flatnonzero(np.isnan(lon + lat) & (lengths > 0)).tolist():
        column = positions.x_column if np.isnan(lon[position]) else positions.y_column
        cell = tidy(table.columns[column][position])[:40] if column in table.columns else ""
        reasons[position] = f"unreadable coordinate “{cell}” in {column}" if cell else "no coordinates"
    return explain_tracks(table, names) | reasons | dict(table.faults)


def _explain_repeats(
    table: Table,
    columns: Mapping[str, str | None],
    positions: Positions,
    names: list[str],
    usable: np.ndarray,
    edition: Edition,
) -> dict[int, str]:
    """Return a reason for each repeated record but the most important. Their order decides only between equals."""
    category, weight, own_id = (table.columns.get(columns[role] or "") for role in ("category", "weight", "id"))
    weights = np.zeros(len(names))
    if weight:
        weights = np.nan_to_num(parse_numbers(weight, decimal_comma=_has_decimal_comma(table, positions)), nan=-np.inf)

    def preference(record: int) -> tuple[object, ...]:
        kind, key = (tidy(cells[record]) if cells else "" for cells in (category, own_id))
        spot = positions.x[record], positions.y[record]
        return -weights[record], not kind, kind, not key, len(key), key, names[record].isupper(), names[record], spot

    x, y = positions.x, positions.y  # On the Earth, a spot is about a meter wide.
    spots = x + 1j * y if positions.crs == PLAIN else np.round(x * 1e5) * 2e7 + np.round(y * 1e5)
    kept_for = find_repeats(names, spots, usable, preference)
    if edition.tidies_sights and table.appeal and category:
        records = [record for record in np.flatnonzero(usable).tolist() if record not in kept_for]
        found = find_doubles([Place(str(at), names[at], category[at], x[at], y[at], weights[at]) for at in records])
        kept_for |= {records[double]: records[first] for double, first in found.items()}
    return {record: f"a repeat of row {table.rows[kept]}" for record, kept in kept_for.items()}


def _has_decimal_comma(table: Table, positions: Positions) -> bool:
    x = positions.x_column
    return x != positions.y_column and any("," in cell for cell in table.sample(x)[:20])
