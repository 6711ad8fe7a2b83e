"""The user's corrections to places. The source file is never touched."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cache
from itertools import count
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary, WeakValueDictionary

import numpy as np
from numpy.typing import NDArray

from labeling.errors import InputError
from labeling.model.checks import check_degrees, check_number
from labeling.model.places import NO_CATEGORY, Places


class Edit(NamedTuple):
    """What is changed of one place; None leaves a value as it is. An id that the data lacks adds a place."""

    name: str | None = None
    category: str | None = None
    lon: float | None = None
    lat: float | None = None
    weight: float | None = None

    @property
    def can_add(self) -> bool:
        return None not in (self.name, self.lon, self.lat)

    def stated(self) -> dict[str, Any]:
        return {field: value for field, value in self._asdict().items() if value is not None}

    def check(self, key: str) -> None:
        for field, value in self.stated().items():
            if field not in ("name", "category"):
                check_number(f"The {field} of {key!r}", value)
            elif not isinstance(value, str) or not value.strip():
                raise InputError(f"The {field} of {key!r} must be some text, not {value!r}.")


# Corrected places keep their source alive, and are themselves kept only while a map shows them.
_sources: WeakKeyDictionary[Places, Places] = WeakKeyDictionary()
_corrected: WeakValueDictionary[tuple[int, tuple[tuple[str, Edit], ...]], Places] = WeakValueDictionary()


def apply_edits(places: Places, edits: Mapping[str, Edit]) -> Places:
    """Return the places as they were read, with just these corrections. Added places come last."""
    source = undo_edits(places)
    if not edits:
        return source
    key = (id(source), tuple(edits.items()))
    if (corrected := _corrected.get(key)) is None:
        corrected = _corrected[key] = _apply(source, edits)
        _sources[corrected] = source
    return corrected


def undo_edits(places: Places) -> Places:
    """Return the places as they were read."""
    return _sources.get(places, places)


def list_placed_by_user(edits: Mapping[str, Edit]) -> set[str]:
    """Return the ids of the places whose position the user has given."""
    return {key for key, edit in edits.items() if edit.lon is not None}


def make_new_id(places: Places, edits: Mapping[str, Edit]) -> str:
    """Return an id for a place to be added."""
    ids = (f"added-{number}" for number in count(1))
    return next(key for key in ids if key not in edits and key not in places.index_of)


def _apply(source: Places, edits: Mapping[str, Edit]) -> Places:
    added = {key: len(source) + row for row, key in enumerate(key for key in edits if key not in source.index_of)}
    codes = {name: code for code, name in enumerate(source.categories)}
    names = _pad_texts(source.names, len(added))
    lon, lat, weights = (np.pad(values, (0, len(added))) for values in (source.lon, source.lat, source.weights))
    category_codes = np.pad(source.category_codes, (0, len(added)))
    for key, stated in edits.items():
        edit = _complete_edit(source, key, stated) if key in added else stated
        if not source.is_plain:
            check_degrees(f"The place {key!r}", edit.lon, edit.lat)
        index = added[key] if key in added else source.index_of[key]
        code = None if edit.category is None else codes.setdefault(edit.category, len(codes))
        changes = ((names, edit.name), (category_codes, code), (lon, edit.lon), (lat, edit.lat), (weights, edit.weight))
        for values, value in changes:
            if value is not None:
                values[index] = value
    rows = source.rows
    return replace(
        source,
        reading=source.reading.settle(list_placed_by_user(edits)) if source.reading.matches else source.reading,
        ids=np.append(source.ids, np.array(list(added), dtype=object)),
        names=names,
        category_codes=category_codes,
        categories=tuple(codes),
        lon=lon,
        lat=lat,
        weights=weights,
        rows=None if rows is None else np.append(rows, rows.max(initial=-1) + 1 + np.arange(len(added))),
        cells=_pad_cells(source.cells, len(added)) if source.cells and added else source.cells,
    )


def _complete_edit(source: Places, key: str, edit: Edit) -> Edit:
    """Fill in what the edit of a new place leaves out. It is as important as is usual in its category."""
    if not edit.can_add:
        raise InputError(f"No place has the id {key!r}. To add one, give its name, lon and lat.")
    category = edit.category or (source.categories[0] if len(source.categories) == 1 else NO_CATEGORY)
    peers = source.weights
    if category in source.categories:
        peers = peers[source.category_codes == source.categories.index(category)]
    usual = float(np.median(peers)) if len(peers) else 1.0
    return edit._replace(category=category, weight=usual if edit.weight is None else edit.weight)


def _pad_texts(texts: NDArray[np.object_], more: int) -> NDArray[np.object_]:
    return np.append(texts, np.full(more, "", dtype=object))


def _pad_cells(cells: Callable[[str], NDArray[np.object_]], more: int) -> Callable[[str], NDArray[np.object_]]:
    return cache(lambda column: _pad_texts(cells(column), more))
