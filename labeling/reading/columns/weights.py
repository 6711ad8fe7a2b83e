"""Which column says how important each place is, and its numbers."""

import re
from collections.abc import Collection
from dataclasses import replace

import numpy as np

from labeling.errors import InputError, Remedy
from labeling.model.projections import Floats
from labeling.reading.columns.topics import is_about
from labeling.reading.columns.vocabulary import match, words
from labeling.reading.coordinates.numerals import parse_numbers
from labeling.reading.editions import Edition
from labeling.reading.table import Table

_REVERSED = " (reversed)"
_YEAR = re.compile(r"(?<!\d)(19|20)\d\d(?!\d)")
_SUMMIT = re.compile(
    r"\b(mount|mountain|mt|peak|summit|hill|fell|volcano|mont|monte|pic|pico|cerro|piz|cima|ben)\b"
    r"|(berg|horn|spitze|kogel|gipfel|山|岳|峰|산|봉)$",
    re.IGNORECASE,
)
_HILL_WORDS = re.compile(
    r"\b(pike|knott|tor|ridge|rigg|edge|stickle|dodd|nab|howe?|beinn|sg[uù]rr|carn|meall|stob|moel|mynydd|slieve"
    r"|butte|knob|sommet|aiguille|puy|dent|punta|pizzo|puig|nevado|volc[aá]n|gunung|vrh|hora|g[oó]ra|гора|пик)\b"
    r"|(fell|crags?|kopf|spitz|stock|tind|tinden|fjell|fjellet|toppen|tunturi|dağı)$",
    re.IGNORECASE,
)
_TALLIES = ("cnt", "count", "freq", "frequency")  # as a database names the size of a group
_SUMMIT_HEADERS = frozenset(("peak", "summit", "mountain", "volcano", "gipfel", "sommet"))


def add_reversed_ranks(table: Table) -> Table:
    """Offer each column of ranks the other way round too, since rank 1 is the best."""
    columns = dict(table.columns)
    for name in table.columns:
        if is_about(name, "rank") and _is_numeric(table, name):
            ranks = parse_numbers(table.columns[name], decimal_comma=False)
            columns[name + _REVERSED] = list(map(repr, (np.nanmax(ranks) + 1 - ranks).tolist()))
    return replace(table, columns=columns)


def guess_weight_column(
    table: Table, taken: Collection[str], edition: Edition, *, telling: Collection[str]
) -> tuple[str | None, bool]:
    """Return the column of importance, and whether its header says so. `telling` says what kind of places these are."""
    if "weight" in table.roles:
        return table.roles["weight"], True
    free = [name for name in table.columns if name not in taken and not is_about(name, "address")]
    free = [name for name in free if is_about(name, "fame") or not is_about(name, "other party")]
    plain = [name for name in free if not is_about(name, "rank")]
    if named := [name for name in plain if match(name, "weight") and _is_numeric(table, name)]:
        best = max(named, key=lambda name: match(name, "weight"))
        return _latest(table, best, named) if edition.takes_the_latest_year else best, True
    # Failing that, the larger or higher a place is, the better it is known.
    measures = [name for name in free if name.endswith(_REVERSED)]
    plain = [name for name in plain if not is_about(name, "time") and not {"id", "code"} & set(words(name))]
    topics = ("fame", "acclaim", "size", "extent") if edition.knows_web_maps else ("fame", "size", "extent")
    measures += [name for topic in topics for name in plain if is_about(name, topic)]
    if _holds_summits(table, telling, edition):
        measures += [name for name in plain if is_about(name, "elevation")]
    if edition.weighs_tallies:
        measures += [name for name in plain if name.strip().lower() in _TALLIES]
    measures = [name for name in measures if table.filled(name) >= 0.5 and _is_numeric(table, name)]
    if not (usable := [name for name in measures if len(set(table.sample(name))) > 1]):
        return None, False
    return _latest(table, usable[0], usable) if edition.takes_the_latest_year else usable[0], False


def _latest(table: Table, chosen: str, others: list[str]) -> str:
    """Return the last, among those about as well filled, of the headers that differ from this one only in a year."""
    series = [name for name in others if _YEAR.sub("", name) == _YEAR.sub("", chosen)]
    return max(name for name in series if table.filled(name) >= 0.9 * table.filled(chosen))


def weights_of(cells: list[str], column: str | None, *, decimal_comma: bool) -> tuple[Floats, list[str]]:
    """Return the weights, and a sentence if some are missing."""
    weights = parse_numbers(cells, decimal_comma=decimal_comma)
    missing = np.isnan(weights)
    if missing.all():
        remedies = Remedy("Choose another", "weight"), Remedy("Let all places count alike", "weight", "")
        raise InputError(f"the column {column} holds no numbers", *remedies)
    if not missing.any():
        return weights, []
    least = min(weights[~missing].min(), 1.0)
    note = f"{missing.sum():,} places have no number in {column}, and weigh {least:g}."
    return np.where(missing, least, weights), [note]


def _is_numeric(table: Table, name: str) -> bool:
    sample = table.sample(name)
    return bool(sample) and np.isfinite(parse_numbers(sample, decimal_comma=False)).mean() >= 0.5


def _holds_summits(table: Table, telling: Collection[str], edition: Edition) -> bool:
    patterns = [_SUMMIT]
    if edition.knows_more_summits:
        if any(_SUMMIT_HEADERS & set(words(name)) for name in telling):
            return True
        patterns.append(_HILL_WORDS)
        # A symbol or a type that all places share is not their category, but still tells.
        telling = [*telling, *(name for name in table.columns if name == "sym" or match(name, "category") > 2)]
    return any(
        4 * sum(any(pattern.search(cell[:200]) for pattern in patterns) for cell in sample) > len(sample)
        for sample in map(table.sample, telling)
    )
