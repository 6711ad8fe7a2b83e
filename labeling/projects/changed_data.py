"""Carrying work over to data that has changed since: corrected, reordered, renumbered, added to or thinned out."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import TypeVar

from labeling.errors import InputError
from labeling.model.categories import count_by_category, rekey_symbols
from labeling.model.edits import apply_edits, undo_edits
from labeling.model.places import Places
from labeling.model.settings import Settings
from labeling.projects.recognizing import Known as Known
from labeling.projects.recognizing import mark_changed, recognize
from labeling.projects.recognizing import resembles as resembles
from labeling.reading.overlays import read_overlays
from labeling.text.font import FAMILY, font_bytes

_Value = TypeVar("_Value")


def remember(places: Places, settings: Settings, shown: Iterable[str] = ()) -> dict[str, Known]:
    """Return each place that the work refers to, by id, as the data has it.

    Those that the user added are not in the data.
    """
    source = undo_edits(places)
    keys = (*_list_mentioned(settings), *shown)
    return {key: Known.of(source[source.index_of[key]]) for key in keys if key in source.index_of}


def edit_known(known: Mapping[str, Known], settings: Settings) -> dict[str, Known]:
    """Return the places as the map showed them, with the added ones."""
    shown = dict(known)
    for key, edit in settings.edits.items():
        if key in known or edit.can_add:
            stated = {name: value for name, value in edit.stated().items() if name in Known._fields}
            shown[key] = Known(**(known[key]._asdict() if key in known else {}) | stated)
    return shown


def find_todays_ids(
    settings: Settings, places: Places, known: Mapping[str, Known], checksums: str = ""
) -> dict[str, str]:
    """Return the id that each place of the work has now. Those that have gone are left out.

    A file may since have been given the user's own corrections, so a place is also sought as it was edited.
    """
    source, shown = undo_edits(places), edit_known(known, settings)
    changed = mark_changed(checksums, source)
    ids = recognize(known, source, changed)
    if changed is not None:
        again = recognize({key: shown[key] for key in settings.edits if key in shown.keys() - ids}, source, changed)
        ids |= {key: new for key, new in again.items() if new not in ids.values() and changed[source.index_of[new]]}
    own = (key for key in _list_mentioned(settings) if key not in known and (key in shown or key in source.index_of))
    return {key: key for key in own} | ids


def carry_over(
    settings: Settings, places: Places, known: Mapping[str, Known], checksums: str = ""
) -> tuple[Settings, list[str]]:
    """Return the settings in the ids and categories of `places`, and a sentence for each thing that has gone."""
    ids = find_todays_ids(settings, places, known, checksums)
    work = {
        "pinned": (*settings.pin, *settings.positions),
        "excluded": settings.exclude,
        "edited": (*settings.texts, *settings.edits),
    }
    losses = [
        f"The {what} place “{name_of(key, known)}” is no longer in the data."
        for what, keys in work.items()
        for key in dict.fromkeys(keys)
        if key not in ids
    ]
    pin, positions = _translate_keys(settings.pin, ids), _rekey(settings.positions, ids)
    settings = replace(
        settings,
        pin=pin,
        positions=positions,
        emphasize=_translate_keys(settings.emphasize, ids),
        exclude=tuple(key for key in _translate_keys(settings.exclude, ids) if key not in (*pin, *positions)),
        texts=_rekey(settings.texts, ids),
        edits=_rekey(settings.edits, ids),
    )
    settings = _update_categories(settings, apply_edits(places, settings.edits), losses)
    return _drop_missing_files(settings, places, losses), losses


def name_of(key: str, known: Mapping[str, Known]) -> str:
    return known[key].name if key in known else key


def _list_mentioned(settings: Settings) -> tuple[str, ...]:
    changed = (*settings.texts, *settings.positions, *settings.edits)
    return *settings.pin, *settings.exclude, *settings.emphasize, *changed


def _update_categories(settings: Settings, places: Places, losses: list[str]) -> Settings:
    rename = _rekey(settings.rename, _find_todays_spellings(settings.rename, places.categories))
    symbols = () if isinstance(settings.symbols, str) else settings.symbols
    mentioned = (*(settings.categories or ()), *settings.mix, *settings.colors, *symbols, *settings.palette_order)
    spellings = _find_todays_spellings(mentioned, count_by_category(places, rename))
    categories = settings.categories
    if categories:
        losses += [f"The category {name} is no longer in the data." for name in categories if name not in spellings]
        categories = _translate_keys(categories, spellings) or None
    return replace(
        settings,
        rename=rename,
        categories=categories,
        mix=_rekey(settings.mix, spellings),
        colors={spellings.get(name, name): color for name, color in settings.colors.items()},
        symbols=rekey_symbols(settings, spellings.get),
        palette_order=tuple(spellings.get(name, name) for name in settings.palette_order),
    )


def _drop_missing_files(settings: Settings, places: Places, losses: list[str]) -> Settings:
    """Drop a font, a column or an overlay that has gone, and add that to the `losses`."""
    try:
        font_bytes(settings.font)
    except InputError as error:
        losses.append(f"The text is set in {FAMILY} for want of its own font. {error}")
        settings = replace(settings, font="", name_widths=())
    for option in ("detail", "number"):
        try:
            Settings(**{option: getattr(settings, option)}).check_for(places)
        except InputError:
            losses.append(f"The column {getattr(settings, option)} is no longer in the data.")
            settings = replace(settings, **{option: ""})  # type: ignore[arg-type]
    for overlay in settings.overlay:
        try:
            read_overlays(places, Settings(overlay=(overlay,)))
        except InputError as error:
            losses.append(f"An overlay is left out. {error}")
            settings = replace(settings, overlay=tuple(each for each in settings.overlay if each != overlay))
    return settings


def _find_todays_spellings(names: Iterable[str], present: Iterable[str]) -> dict[str, str]:
    """Return today's spelling of each name. A category goes by its commonest spelling, which more rows can change."""
    exact = set(present)
    folded = {name.casefold(): name for name in sorted(exact)}
    return {name: name if name in exact else folded[name.casefold()] for name in names if name.casefold() in folded}


def _translate_keys(keys: Iterable[str], today: Mapping[str, str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(today[key] for key in keys if key in today))


def _rekey(values: Mapping[str, _Value], today: Mapping[str, str]) -> dict[str, _Value]:
    return {today[key]: value for key, value in values.items() if key in today}
