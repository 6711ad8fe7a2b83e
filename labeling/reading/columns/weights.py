"""Which column says how important each place is, and its numbers."""

import re
from collections.abc import Collection
from dataclasses import replace

import numpy as np

from labeling.errors import InputError, Remedy
from labeling.reading.columns.topics import is_about
from labeling.reading.columns.vocabulary import match, words
from labeling.reading.coordinates.numerals import Floats, numbers
from labeling.reading.table import Table

_REVERSED = " (reversed)"
_SUMMIT = re.compile(
    r"\b(mount|mountain|mt|peak|summit|hill|fell|volcano|mont|monte|pic|pico|cerro|piz|cima|ben)\b"
    r"|(berg|horn|spitze|kogel|gipfel|山|岳|峰|산|봉)$",
    re.IGNORECASE,
)


def with_ranks_reversed(table: Table) -> Table:
    """Rank 1 is the best, so a column of ranks is also offered the other way round."""
    columns = dict(table.columns)
    for name in table.columns:
        if is_about(name, "rank") and _is_numeric(table, name):
            ranks = numbers(table.columns[name], decimal_comma=False)
            columns[name + _REVERSED] = list(map(repr, (np.nanmax(ranks) + 1 - ranks).tolist()))
    return replace(table, columns=columns)


def weight_column(table: Table, taken: Collection[str], *, telling: Collection[str]) -> tuple[str | None, bool]:
    """The column, and whether its header says so. The `telling` columns say what kind of places these are."""
    if "weight" in table.roles:
        return table.roles["weight"], True
    free = [name for name in table.columns if name not in taken and not is_about(name, "address")]
    free = [name for name in free if is_about(name, "fame") or not is_about(name, "other party")]
    plain = [name for name in free if not is_about(name, "rank")]
    if named := [name for name in plain if match(name, "weight") and _is_numeric(table, name)]:
        return max(named, key=lambda name: match(name, "weight")), True
    # Failing that, the larger or higher a place is, the better it is known.
    measures = [name for name in free if name.endswith(_REVERSED)]
    plain = [name for name in plain if not is_about(name, "time") and not {"id", "code"} & set(words(name))]
    measures += [name for topic in ("fame", "size", "extent") for name in plain if is_about(name, topic)]
    if any(_names_summits(table.sample(name)) for name in telling):
        measures += [name for name in plain if is_about(name, "elevation")]
    usable = (name for name in measures if table.filled(name) >= 0.5 and _is_numeric(table, name))
    best = next((name for name in usable if len(set(table.sample(name))) > 1), None)
    return best, False


def weights_of(cells: list[str], column: str | None, *, decimal_comma: bool) -> tuple[Floats, list[str]]:
    """The weights, and a sentence if some are missing."""
    weights = numbers(cells, decimal_comma=decimal_comma)
    missing = np.isnan(weights)
    if missing.all():
        remedies = Remedy("Choose another", "weight"), Remedy("Let all places count alike", "weight", "")
        raise InputError(f"the column {column} holds no numbers", *remedies)
    if not missing.any():
        return weights, []
    least = min(weights[~missing].min(), 1.0)
    return np.where(missing, least, weights), [
        f"{missing.sum():,} places have no number in {column}, and weigh {least:g}."
    ]


def _is_numeric(table: Table, name: str) -> bool:
    sample = table.sample(name)
    return bool(sample) and np.isfinite(numbers(sample, decimal_comma=False)).mean() >= 0.5


def _names_summits(sample: list[str]) -> bool:
    return 4 * sum(bool(_SUMMIT.search(cell[:200])) for cell in sample) > len(sample)
