"""Works out which columns hold the name, category, weight and id."""

from collections.abc import Mapping

import numpy as np

from labeling.errors import AmbiguousInputError
from labeling.places import ReadOptions
from labeling.reading.numbers import numbers
from labeling.reading.records import Column, Records, distinct, filled, sample, share
from labeling.reading.vocabulary import match, tokens

_LETTER = r"[^\W\d_]"
_NOT_PROSE = r"^https?:|^www\.|@.+\.|^.{120}|^[\[{]"
_NOT_THE_PLACE = {"file", "user", "street", "addr", "address", "via", "owner", "contact", "old", "alt", "geometry"}


def find_column(records: Records, wanted: str, option: str) -> str:
    """The column that the user means: by its header, in any letter case, or by its number."""
    if wanted in records.columns:
        return wanted
    names = list(records.columns)
    alike = [name for name in names if name.casefold() == wanted.strip().casefold()]
    if len(alike) == 1:
        return alike[0]
    if wanted in (numbered := {str(number): name for number, name in enumerate(names, 1)}):
        return numbered[wanted]
    listed = ", ".join(map(repr, names[:20]))
    raise AmbiguousInputError(
        f"There is no column {wanted!r}; give --{option} one of {listed}.", option=option, choices=names
    )


def choose_columns(records: Records, options: ReadOptions, taken: set[str]) -> tuple[dict[str, str | None], list[str]]:
    """The column for each role, and notes on those that no header settled. `taken` hold coordinates."""
    free = {name: column for name, column in records.columns.items() if name not in taken and filled(column)}
    chosen: dict[str, str | None] = {"id": records.roles.get("id") or _id(free)}
    notes = []
    for role, guess in (("name", _name), ("category", _category), ("weight", _weight)):
        wanted = getattr(options, role)
        if wanted or (wanted == "" and role != "name"):
            name = find_column(records, wanted, role) if wanted else None
        elif not (name := records.roles.get(role)):
            name = guess(free)
            found = match(name, role) if name else None
            if name and (not found or (role == "weight" and found[0] > 1)):
                notes.append(f"The {role} was taken from {name!r}; change that with --{role}.")
        chosen[role] = name
        free.pop(name or "", None)
    if chosen["name"] is None:
        raise AmbiguousInputError(
            "No column looks like the places' names; choose one with --name.",
            option="name",
            choices=list(records.columns),
        )
    return chosen, notes


def _headed(free: Mapping[str, Column], role: str) -> list[str]:
    """The columns whose headers name a role, those that say nothing else first."""
    found = {name: hit for name in free if (hit := match(name, role))}
    return sorted(found, key=lambda name: (bool(found[name][1]), found[name][0], name))


def _is_prose(column: Column) -> bool:
    return share(column, _LETTER) > 0.5 and share(column, _NOT_PROSE) < 0.5


def _name(free: Mapping[str, Column]) -> str | None:
    headed = [name for name in _headed(free, "name") if not _NOT_THE_PLACE & set(tokens(name))]
    if headed and len(tokens(headed[0])) == 1 and (match(headed[0], "name") or (0, ()))[1] == ():
        return headed[0]
    texts = [name for name in free if _is_prose(free[name]) and not match(name, "id")]
    named = [name for name in headed if name in texts and not match(name, "category")]
    if named:
        return max(named, key=lambda name: distinct(free[name]) / (1 + bool(match(name, "grouping"))))
    # Codes and addresses are as varied as names, but have digits in them. Of equals, names come first.
    scores = {name: distinct(free[name]) * (1 - share(free[name], r"\d|^[A-Z]{1,4}$") / 2) for name in texts}
    return next((name for name in texts if scores[name] >= 0.8 * max(scores.values())), None)


def _category(free: Mapping[str, Column]) -> str | None:
    def groups(name: str) -> bool:
        return 1 < distinct(free[name]) <= max(filled(free[name]) / 2, 3) and 2 * filled(free[name]) >= len(free[name])

    headed = [name for name in _headed(free, "category") if not _NOT_THE_PLACE & set(tokens(name))]
    headed = [name for name in headed if set(sample(free[name])) - {"Feature", "Point", "node", "way", "relation"}]
    plain = [name for name in headed if (match(name, "category") or (0, ()))[1] == ()]
    worded = [name for name in headed if share(free[name], _LETTER) > 0.5]
    for names in (
        [n for n in plain if n in worded and distinct(free[n]) > 1],
        list(filter(groups, worded)),
        plain,
        worded,
    ):
        if names:
            return names[0]
    if grouping := [name for name in _headed(free, "grouping") if groups(name) and _is_prose(free[name])]:
        return grouping[0]
    flags = r"(?i)^(yes|no|true|false|y|n)$|\d"
    few = [
        n for n in free if _is_prose(free[n]) and share(free[n], flags) < 0.5 and groups(n) and distinct(free[n]) <= 30
    ]
    # Of columns that are filled about equally, such as one for each edition, the last is the newest.
    return next((n for n in reversed(few) if filled(free[n]) >= 0.9 * max(filled(free[m]) for m in few)), None)


def _weight(free: Mapping[str, Column]) -> str | None:
    for name in _headed(free, "weight"):
        if "rank" not in tokens(name) and 2 * np.isfinite(numbers(free[name])).sum() >= filled(free[name]):
            if 4 * filled(free[name]) >= len(free[name]):
                return name
    return None


def _id(free: Mapping[str, Column]) -> str | None:
    for name in _headed(free, "id"):
        column, others = free[name], set((match(name, "id") or (0, ()))[1])
        if others - {"osm", "place", "poi", "stop", "station", "site", "full", "global"}:
            continue
        values = numbers(column)
        known = values[np.isfinite(values)]
        numbers_the_rows = 2 * len(known) > filled(column) and known.min() <= 2 and known.max() <= 2 * len(column)
        if not numbers_the_rows and 2 * distinct(column) > len(column):
            return name
    return None
