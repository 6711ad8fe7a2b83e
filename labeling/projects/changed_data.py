"""Carrying work over to data that has changed since: reordered, renumbered, added to or thinned out."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import NamedTuple, TypeVar

import numpy as np

from labeling.errors import InputError
from labeling.model.categories import census
from labeling.model.edits import unedited
from labeling.model.places import Places
from labeling.model.settings import Settings
from labeling.text.font import FAMILY, font_bytes

_Value = TypeVar("_Value")
_SAME_SPOT = 2e-6  # degrees


class Known(NamedTuple):
    """What tells a place again if its id has changed, and names it if it has gone."""

    name: str
    lon: float
    lat: float


def remember(places: Places, settings: Settings, shown: Iterable[str] = ()) -> dict[str, Known]:
    """Each place that the work refers to, by id, as the data has it. The user's own places are not among them."""
    ids = (*settings.pin, *settings.exclude, *settings.texts, *settings.positions, *settings.edits, *shown)
    source = unedited(places)
    found = (source[source.index_of[key]] for key in ids if key in source.index_of)
    return {place.id: Known(place.name, round(place.lon, 7), round(place.lat, 7)) for place in found}


def todays_ids(ids: Iterable[str], places: Places, known: Mapping[str, Known]) -> dict[str, str]:
    """The id that each of these places has now. Those that have gone are left out."""
    found = {key: _find(key, place, places) for key, place in known.items()}
    # An id that now belongs to an unknown place is a corrected place, unless the file has been renumbered.
    renumbered = any(new not in (None, key) and key in places.index_of for key, new in found.items())
    today = {key: found.get(key) or (key if key in places.index_of and not renumbered else None) for key in ids}
    return {key: new for key, new in today.items() if new}


def carry_over(settings: Settings, places: Places, known: Mapping[str, Known]) -> tuple[Settings, list[str]]:
    """The settings in the ids and categories of `places`, and a sentence for each thing that has gone."""
    pinned = dict.fromkeys((*settings.pin, *settings.positions))
    ids = todays_ids((*pinned, *settings.exclude, *settings.texts), places, known)
    losses = [
        f"The {what} place “{name_of(key, known)}” is no longer in the data."
        for what, keys in (("pinned", pinned), ("excluded", settings.exclude), ("edited", settings.texts))
        for key in keys
        if key not in ids
    ]
    rename = _rekeyed(settings.rename, _todays_spellings(settings.rename, places.categories))
    mentioned = (*(settings.categories or ()), *settings.mix, *settings.colors, *settings.palette_order)
    spellings = _todays_spellings(mentioned, census(places, rename))
    categories = settings.categories
    if categories:
        losses += [f"The category {name} is no longer in the data." for name in categories if name not in spellings]
        categories = _translated(categories, spellings) or None
    font, name_widths = settings.font, settings.name_widths
    try:
        font_bytes(font)
    except InputError as error:
        losses.append(f"The text is set in {FAMILY} for want of its own font. {error}")
        font, name_widths = "", ()
    pin, positions = _translated(settings.pin, ids), _rekeyed(settings.positions, ids)
    kept = replace(
        settings,
        font=font,
        name_widths=name_widths,
        pin=pin,
        positions=positions,
        exclude=tuple(key for key in _translated(settings.exclude, ids) if key not in (*pin, *positions)),
        texts=_rekeyed(settings.texts, ids),
        rename=rename,
        categories=categories,
        mix=_rekeyed(settings.mix, spellings),
        colors=_rekeyed(settings.colors, spellings),
        palette_order=tuple(spellings.get(name, name) for name in settings.palette_order),
    )
    return kept, losses


def name_of(key: str, known: Mapping[str, Known]) -> str:
    return known[key].name if key in known else key


def _find(key: str, place: Known, places: Places) -> str | None:
    """The id of the place with this name on this spot: of twins, the one with the old id."""

    def is_at(row: int) -> bool:
        distance = max(abs(places.lon[row] - place.lon), abs(places.lat[row] - place.lat))
        return bool(distance < _SAME_SPOT and places.names[row] == place.name)

    if key in places.index_of and is_at(places.index_of[key]):
        return key
    near = np.flatnonzero(np.abs(places.lon - place.lon) < _SAME_SPOT).tolist()
    return min((str(places.ids[row]) for row in near if is_at(row)), default=None)


def _todays_spellings(names: Iterable[str], present: Iterable[str]) -> dict[str, str]:
    """A category goes by its commonest spelling, which more rows can change."""
    exact = set(present)
    folded = {name.casefold(): name for name in sorted(exact)}
    return {name: name if name in exact else folded[name.casefold()] for name in names if name.casefold() in folded}


def _translated(keys: Iterable[str], today: Mapping[str, str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(today[key] for key in keys if key in today))


def _rekeyed(values: Mapping[str, _Value], today: Mapping[str, str]) -> dict[str, _Value]:
    return {today[key]: value for key, value in values.items() if key in today}
