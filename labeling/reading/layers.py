"""Chooses among the layers, sheets or files of one source."""

from dataclasses import replace

import numpy as np
import pyarrow as pa

from labeling.errors import AmbiguousInputError, InputError
from labeling.places import Places, ReadOptions
from labeling.reading.assembly import assemble
from labeling.reading.limits import check_records
from labeling.reading.records import Layers, Progress, Records, text_column, to_text


def read_layers(layers: Layers, options: ReadOptions, progress: Progress) -> Places:
    """The layer asked for; else the largest that holds points, with any others that have its columns."""
    names = tuple(name for name in layers if name)
    wanted = [name for name in layers if not options.layer or name.casefold() == options.layer.casefold()]
    if not wanted:
        remedy = f"give --layer one of {', '.join(map(repr, names[:20]))}" if names else "leave out --layer"
        raise AmbiguousInputError(f"There is no layer {options.layer!r}; {remedy}.", option="layer", choices=names)

    tables: dict[str, Records] = {}
    results: dict[str, Places | InputError] = {}
    for name in wanted:
        try:
            tables[name] = layers[name]()
            results[name] = assemble(tables[name], options, progress)
        except InputError as error:
            results[name] = error

    def promise(name: str) -> tuple[bool, bool, bool, int]:
        result, table = results[name], tables.get(name)
        option = result.option if isinstance(result, AmbiguousInputError) else None
        has_places = isinstance(result, Places) or option == "crs"
        return (
            has_places,
            bool(option and not has_places),
            bool(table and table.are_points),
            len(table.rows) if table else 0,
        )

    best = max(wanted, key=promise)
    if isinstance(places := results[best], InputError):
        raise places
    used = [
        name for name in tables if isinstance(results[name], Places) and _shape(tables[name]) == _shape(tables[best])
    ]
    if len(used) > 1:
        places = assemble(_joined({name: tables[name] for name in used}), options, progress)
    notes = places.reading.notes
    if len(wanted) > 1:
        listed = ", ".join(map(repr, used))
        notes = (f"Of {len(wanted)} layers or sheets, {listed} gave the places; choose one with --layer.", *notes)
    layer = (best or None) if len(used) == 1 else None
    return replace(places, reading=replace(places.reading, layer=layer, available_layers=names, notes=notes))


def _shape(table: Records) -> object:
    return set(table.columns), table.crs, table.are_points, table.points is None, table.basemap


def _joined(tables: dict[str, Records]) -> Records:
    parts = list(tables.values())
    starts = np.cumsum([0, *(len(part.rows) for part in parts)])
    check_records(starts[-1])
    columns = {}
    for name in parts[0].columns:
        pieces = [part.columns[name] for part in parts]
        columns[name] = pa.concat_arrays(pieces if len({p.type for p in pieces}) == 1 else list(map(to_text, pieces)))
    columns.setdefault("layer", text_column([name for name, part in tables.items() for _ in part.rows]))
    return replace(
        parts[0],
        columns=columns,
        rows=np.concatenate([part.rows for part in parts]),
        points=None if parts[0].points is None else np.concatenate([p.points for p in parts if p.points is not None]),
        faults={int(s + i): why for s, part in zip(starts, parts, strict=False) for i, why in part.faults.items()},
        notes=tuple(dict.fromkeys(note for part in parts for note in part.notes)),
    )
