"""Which columns hold the name, the category, the weight and the id."""

import re
from collections.abc import Collection

import numpy as np

from labeling.errors import AmbiguousInputError
from labeling.reading.numerals import numbers
from labeling.reading.table import MISSING, Table, listed
from labeling.reading.vocabulary import match, words

# A header such as street_name or file_type is about something other than the place.
_ELSEWHERE = {"street", "road", "via", "vial", "addr", "address", "file", "owner", "contact", "user", "geometry", "num"}
# A header such as country_name names the places only if no other column does it better.
_SURROUNDINGS = {"admin", "country", "state", "province", "region", "county", "district", "borough", "ward", "city"}
_YES_OR_NO = {"yes", "no", "y", "n", "true", "false", "ja", "nein", "si", "oui", "non"}
_MOST_GROUPS, _MOST_NAMED_GROUPS = 25, 60


def name_column(table: Table, taken: Collection[str]) -> tuple[str, bool]:
    """The column, and whether its header says so."""
    free = [name for name in table.columns if name not in taken]
    named = _named(table, "name", free)
    if named := [name for name in named if len(words(name)) > 2 or not _SURROUNDINGS.intersection(words(name))]:
        # Of site_name and chain_name, the one with more different values names the places.
        return max(named, key=lambda name: (max(match(name, "name"), 1.99), _variety(table, name))), True
    texts = [name for name in free if _is_text(table, name) and not _has_other_role(name)]
    if not texts:
        message = f"no column of {listed(table.columns)} holds names; add one, or choose one with --name"
        raise AmbiguousInputError(message, option="name", choices=list(table.columns))
    return max(texts, key=lambda name: (not _is_code(table, name), round(_variety(table, name), 1))), False


def category_column(table: Table, taken: Collection[str]) -> tuple[str | None, bool]:
    """The column, and whether its header says so."""
    free = [name for name in table.columns if name not in taken and table.sample(name)]
    if "category" in table.roles and not any(match(name, "category") > 2.8 for name in free):
        return table.roles["category"], True
    if named := _named(table, "category", free):
        # Words make a better legend than codes, and one value alone makes none.
        return max(
            named, key=lambda name: (len(_values(table, name)) > 1, _is_text(table, name), match(name, "category"))
        ), True
    groupings = {name: values for name in free if _can_group(table, name, values := _values(table, name))}
    if not groupings:
        return None, True
    best = max(groupings, key=lambda name: (match(name, "grouping"), -len(groupings[name])))
    # Columns with the same values are a series, such as one for each year, in which the last is the current one.
    return [name for name, values in groupings.items() if values == groupings[best]][-1], False


def weight_column(table: Table, taken: Collection[str]) -> str | None:
    named = _named(table, "weight", [name for name in table.columns if name not in taken])
    numeric = [name for name in named if np.isfinite(numbers(table.sample(name), decimal_comma=False)).mean() >= 0.5]
    return max(numeric, key=lambda name: match(name, "weight"), default=None)


def id_column(table: Table) -> str | None:
    if "id" in table.roles:
        return table.roles["id"]
    named = [name for name in table.columns if match(name, "id") > 2 and "." not in name]
    return next((name for name in named if _variety(table, name) > 0.9), None)


def _named(table: Table, role: str, free: list[str]) -> list[str]:
    names = [name for name in free if match(name, role) and not _ELSEWHERE.intersection(words(name))]
    if role == "name":
        names = [name for name in names if not match(name, "category") or (match(name, "name") > 2 and "." not in name)]
    return [name for name in names if table.sample(name)]


def _has_other_role(name: str) -> bool:
    return any(match(name, role) > 2 for role in ("category", "id"))


def _variety(table: Table, name: str) -> float:
    sample = table.sample(name)
    return len(set(sample)) / max(len(sample), 1)


def _is_text(table: Table, name: str) -> bool:
    """Mostly short words: not numbers, addresses on the web, or descriptions."""
    sample = table.sample(name)
    wordy = sum(
        len(cell) < 100 and "://" not in cell and bool(re.search(r"[^\W\d_]{2}|^[^\W\d_]+$", cell)) for cell in sample
    )
    return wordy > 0.7 * len(sample)


def _is_code(table: Table, name: str) -> bool:
    sample = table.sample(name)
    return 2 * sum(bool(re.fullmatch(r"[A-Z]{1,4}|[A-Z_-]*\d[A-Z\d_-]*", cell)) for cell in sample) > len(sample)


def _values(table: Table, name: str) -> set[str]:
    return {cell.strip().casefold() for cell in set(table.columns[name]) if cell.strip() not in MISSING}


def _can_group(table: Table, name: str, values: set[str]) -> bool:
    most = _MOST_NAMED_GROUPS if match(name, "grouping") else _MOST_GROUPS
    if not 2 <= len(values) <= min(most, len(table.rows) / 2) or values <= _YES_OR_NO:
        return False
    filled = sum(cell not in MISSING for cell in table.columns[name])
    is_time = any(re.search(r"\d:\d\d", value) for value in values)
    return filled >= 0.6 * len(table.rows) and _is_text(table, name) and not is_time
