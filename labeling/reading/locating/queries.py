"""Which columns say where a record is, in a table without coordinates."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from labeling.reading.columns import contents
from labeling.reading.columns.named import add_named_column
from labeling.reading.columns.topics import is_about
from labeling.reading.columns.values import tidy
from labeling.reading.columns.vocabulary import match
from labeling.reading.locating.regions import load_regions
from labeling.reading.locating.town_choice import TownQuery, list_candidates
from labeling.reading.locating.town_index import load_towns
from labeling.reading.table import Cells, Table

_SAMPLE, _MOST_COLUMNS = 40, 40
_WELL_KNOWN = 20_000  # people; most surnames and many words are also the name of a village
_LONGEST = 300


class Query(NamedTuple):
    """What one record says of where it is."""

    address: str
    town: str
    """This can be a whole address too, if the table holds that in one column."""
    regions: tuple[str, ...]
    name: str = ""
    """The place's own name, if an extract is to be searched for it."""

    @property
    def text(self) -> str:
        return ", ".join(filter(None, (self.address, self.town, *self.regions)))

    @property
    def for_town(self) -> TownQuery:
        return TownQuery(self.town or self.address, self.regions)


class Whereabouts(NamedTuple):
    """The headers of the columns that make the queries."""

    address: tuple[str, ...]
    town: str
    regions: tuple[str, ...]

    def queries(self, table: Table) -> list[Query]:
        def cells(row: int, headers: Sequence[str]) -> list[str]:
            return [
                text for header in headers if (text := tidy(table.columns[header][row][:_LONGEST].replace("\n", ", ")))
            ]

        # In a column of countries, KY is not Kentucky.
        titles = {header: _spell_out_countries(table, header) for header in self.regions}
        table = replace(table, columns={**table.columns, **titles})
        return [
            Query(" ".join(cells(row, self.address)), "".join(cells(row, [self.town])), tuple(cells(row, self.regions)))
            for row in range(len(table.rows))
        ]


def guess_column(table: Table, *, by_header_only: bool = False) -> str | None:
    """Return the column that most likely holds towns or whole addresses, if one does."""
    texts = [header for header in _list_text_columns(table) if not is_about(header, "other party", "code")]
    headed = [header for header in texts if is_about(header, "town") and not is_about(header, "category")]
    headed += [header for header in texts if is_about(header, "address") or match(header, "position")]
    for header in headed:
        if _measure_share_found(table, header, 0) >= 0.3:
            return header
    shares = {} if by_header_only else {header: _measure_share_found(table, header, _WELL_KNOWN) for header in texts}
    shares = {header: share for header, share in shares.items() if share >= 0.6 and len(set(table.sample(header))) > 2}
    return max(shares, key=lambda header: (shares[header], len(set(table.sample(header)))), default=None)


def find_whereabouts(table: Table, wanted: str) -> tuple[Table, Whereabouts]:
    """Return the columns that were asked for, and the table's others that hold towns, streets or regions."""
    is_joined = "+" in wanted and wanted not in table.columns
    given = []
    for part in filter(str.strip, wanted.split("+")) if is_joined else [wanted]:
        table, header = add_named_column(table, part.strip(), "locate")
        given.append(header)
    table, given = (table, given) if given else (add_named_column(table, wanted, "locate")[0], [wanted])
    others = [
        header for header in _list_text_columns(table) if header not in given and not is_about(header, "other party")
    ]
    town = next((header for header in given if is_about(header, "town")), None)
    if town is None and (
        len(given) > 1 or _measure_share_found(table, given[0], 0) < 0.5 or is_about(given[0], "address")
    ):
        town = next(
            (header for header in others if is_about(header, "town") and _measure_share_found(table, header, 0)), None
        )
    town = town or max(given, key=lambda header: _measure_share_found(table, header, 0))
    regions = [header for header in (*given, *others) if header != town and _holds_regions(table, header, town)]
    # Of the given columns, those before the town are its street, and those after it lie around it.
    address = [header for header in given[: given.index(town) if town in given else None] if header not in regions]
    regions += [header for header in given if header not in (town, *address, *regions)]
    return table, Whereabouts(tuple(address or _list_street_columns(table, town)), town, tuple(regions))


def _spell_out_countries(table: Table, header: str) -> Cells:
    regions, cells = load_regions(), table.columns[header]
    codes = {cell: regions.find_country(cell) for cell in set(cells) if len(cell.strip()) == 2}
    if not is_about(header, "country") or None in codes.values():
        return cells
    titles = {cell: regions.country_names[code] for cell, code in codes.items() if code}
    return [titles.get(cell, cell) for cell in cells]


def _list_text_columns(table: Table) -> list[str]:
    headers = list(table.columns)[:_MOST_COLUMNS]
    return [header for header in headers if table.filled(header) >= 0.3 and contents.is_text(table.sample(header))]


def _list_street_columns(table: Table, town: str) -> list[str]:
    """Return the column of streets, and that of their house numbers if they have their own."""
    streets = [header for header in _list_text_columns(table) if is_about(header, "address") and header != town]
    streets = [header for header in streets if not (is_about(header, "town") or contents.is_link(table.sample(header)))]
    numbers = [header for header in table.columns if is_about(header, "house number") and header not in streets]
    return streets[:1] + numbers[:1] if streets else []


def _spread(values: set[str]) -> list[str]:
    return sorted(values)[:: len(values) // _SAMPLE + 1]


def _measure_share_found(table: Table, header: str, people: float) -> float:
    """Return the share of a column's values that name a town of that many people, and not rather a region."""
    index, regions = load_towns(), load_regions()

    def is_town(text: str) -> bool:
        found = list_candidates(TownQuery(text), with_slips=False)
        towns, provinces = list(found.towns) if found.is_possible else [], regions.find(text)
        if people and provinces:  # Hamburg is a town and a state, but Texas is hardly a town.
            towns = [town for town in towns if index.provinces[town] in provinces and not regions.find_country(text)]
        return any(index.people[town] >= people for town in towns)

    return float(np.mean([is_town(tidy(text)) for text in _spread(set(table.sample(header)))] or [False]))


def _holds_regions(table: Table, header: str, town: str) -> bool:
    """Say whether a column names provinces or countries, in which most of the rows' towns can be found."""
    index, regions = load_towns(), load_regions()
    pairs = sorted(
        {(tidy(a), tidy(b)) for a, b in zip(table.columns[town][:5000], table.columns[header], strict=False)}
    )
    pairs = [pair for pair in pairs[:: len(pairs) // _SAMPLE + 1] if pair[1]]
    known = [(text, provinces) for text, region in pairs if region != text and (provinces := regions.find(region))]
    is_headed = is_about(header, "surroundings", "district")
    if len(known) < (0.2 if is_headed else 0.6) * len(pairs):
        return False
    trials = [(list_candidates(TownQuery(text), with_slips=False).towns, provinces) for text, provinces in known]
    agreeing = [any(index.provinces[each] in provinces for each in towns) for towns, provinces in trials if towns]
    return sum(agreeing) >= 0.5 * len(agreeing) > 0 or (bool(known) and is_about(header, "country"))
