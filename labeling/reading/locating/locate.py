"""From a table without coordinates to positions: each different query is looked up once, and remembered."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from labeling.errors import AmbiguousInputError, InputError, Message, Remedy
from labeling.model.credits import GEONAMES_CREDIT, OSM_CREDIT
from labeling.model.matches import STATUSES, Finding, Match, Spot
from labeling.model.places import NOMINATIM, Caveat, Places, ReadOptions, Skipped
from labeling.model.projections import kilometers_between
from labeling.reading.columns.contents import variety
from labeling.reading.columns.named import chain_columns
from labeling.reading.columns.roles import guess_name_column
from labeling.reading.columns.topics import is_about
from labeling.reading.columns.values import tidy
from labeling.reading.coordinates.positions import Positions
from labeling.reading.editions import Edition
from labeling.reading.limits import check_size
from labeling.reading.locating.queries import Query, Whereabouts, find_whereabouts
from labeling.reading.locating.town_choice import find_towns
from labeling.reading.table import Progress, Table, join_names

MATCH_COLUMN = "position match"
_MOST_QUERIES = 100_000
_ONE_TOWN = 0.15  # degrees of longitude
_NEARBY = 100  # kilometers
_BETTER = Remedy("Look addresses up in an OpenStreetMap extract, or in nominatim,", "gazetteer")


class _Found(NamedTuple):
    """What `ReadOptions.found` holds as JSON."""

    gazetteer: str
    findings: dict[str, Finding]


class Located(NamedTuple):
    """How the records of a table were found."""

    column: str
    found: str
    """For `ReadOptions.found`, so that reading the table again asks nothing."""
    queries: list[str]
    findings: list[Finding]
    """The query and its finding for each record."""

    @property
    def stand_ins(self) -> Positions:
        """A valid position for every record, found or not."""
        return Positions(np.ones(len(self.queries)), np.ones(len(self.queries)), "", "")

    def set_aside_missing(self, places: Places, row_numbers: Sequence[int]) -> Places:
        """Return the places that were found. Their reading lists the others as skipped, and holds every match."""
        assert places.rows is not None
        matches = tuple(
            Match(
                place.id,
                row_numbers[row],
                place.name,
                place.category,
                place.weight,
                self.queries[row],
                self.findings[row],
            )
            for place, row in zip(map(places.__getitem__, range(len(places))), places.rows.tolist(), strict=True)
        )
        missing = [
            Skipped(match.row, _explain_missing(match)) for match in matches if match.finding.status == "missing"
        ]
        if len(missing) == len(matches):
            cause = f"nothing in the column {self.column} was found"
            remedies = Remedy("Name another column of towns or addresses", "locate"), _BETTER
            raise AmbiguousInputError(cause, *remedies, option="locate", choices=places.reading.available_columns)
        reading = replace(
            places.reading,
            columns={**places.reading.columns, "x": None, "y": None},
            skipped=tuple(sorted((*places.reading.skipped, *missing))),
            located_by=self.column,
            matches=matches,
        )
        found = places[np.isfinite(places.lon)]
        home = None
        if not (np.ptp(found.lon) or np.ptp(found.lat)):  # The middle of one town would open as an empty square.
            lon, lat = found[0][3:5]
            home = (max(lon - _ONE_TOWN, -180), lat - _ONE_TOWN / 2, min(lon + _ONE_TOWN, 180), lat + _ONE_TOWN / 2)
        return replace(found, reading=reading.settle(()), home=home)


def locate(table: Table, column: str, options: ReadOptions, progress: Progress) -> tuple[Table, Positions, Located]:
    """Find each record by the town or address in `column`, and by the other columns that tell of it."""
    progress("Looking up towns…")
    table, where = find_whereabouts(table, column)
    table, names = _settle_names(table, where, options)
    queries = where.queries(table)
    keys = [
        f"{query.text} | {name}" if query.address else query.text for query, name in zip(queries, names, strict=True)
    ]
    by_key = {
        key: query._replace(name=name) for key, query, name in zip(keys, queries, names, strict=True) if query.text
    }
    if len(by_key) > _MOST_QUERIES:
        raise InputError(f"it has more than {_MOST_QUERIES:,} different towns or addresses; give it coordinates")
    found = _look_up(by_key, options, progress)
    findings = [found.findings.get(key, Finding("missing")) for key in keys]
    spots = [(np.nan, np.nan) if each.status == "missing" else each.spots[0][1:] for each in findings]
    lon, lat = np.array(spots, dtype=float).T
    table = replace(
        table,
        tags=chain_columns(table.tags, {MATCH_COLUMN: [finding.verdict for finding in findings]}),
        attribution=table.attribution or (OSM_CREDIT if found.gazetteer else GEONAMES_CREDIT),
    )
    positions = Positions(lon, lat, where.town, where.town, _describe(where, found.gazetteer, findings))
    return table, positions, Located(column, json.dumps(found._asdict()), [query.text for query in queries], findings)


def _explain_missing(match: Match) -> str:
    if not match.query:
        return "no town or address"
    return f"“{match.query[:60]}” {'could be several places' if len(match.finding.spots) > 1 else 'was not found'}"


def _settle_names(table: Table, where: Whereabouts, options: ReadOptions) -> tuple[Table, list[str]]:
    """Return the table with its column of names, and those names. In a list of towns, they are the towns."""
    if "name" not in table.roles:
        own = where.address[0] if where.address else where.town
        try:
            header, is_certain = guess_name_column(
                table, {where.town, *where.address, *where.regions}, Edition(options.rules)
            )
        except InputError:
            header, is_certain = own, True
        headers = list(table.columns)
        comes_first = headers.index(own) < headers.index(header)
        leads = is_about(own, "name") or (comes_first and variety(table.sample(own)) > 0.9)
        if header != own and (is_certain or not leads):
            return table, list(map(tidy, table.columns[header]))
        table = replace(table, roles={**table.roles, "name": own})
    return table, list(map(tidy, table.columns[table.roles["name"]]))


def _look_up(queries: Mapping[str, Query], options: ReadOptions, progress: Progress) -> _Found:
    """Return the remembered findings, and new ones for the other queries. A gazetteer that is named replaces all."""
    kept = _Found("", {}) if options.gazetteer else _parse(options.found)
    if kept.findings.keys() >= queries.keys():
        return kept._replace(findings={key: kept.findings[key] for key in queries})
    asked = sorted({query.for_town for query in queries.values()})
    towns = dict(zip(asked, find_towns(asked), strict=True))
    findings = {}
    for key, query in queries.items():
        town = towns[query.for_town]
        findings[key] = kept.findings.get(key) or town._replace(is_rough=town.is_rough or bool(query.address))
    if not options.gazetteer:
        return kept._replace(findings=findings)
    # A gazetteer has nothing to add to a town that is sure.
    unsure = {key: query for key, query in queries.items() if findings[key].verdict != "sure"}
    if options.gazetteer.strip().lower() == NOMINATIM:
        return _Found("Nominatim", findings | _ask_nominatim(unsure, findings, options, progress))
    return _Found(
        Path(options.gazetteer).name, findings | _search_extract(unsure, findings, options.gazetteer, progress)
    )


def _ask_nominatim(
    queries: Mapping[str, Query], towns: Mapping[str, Finding], options: ReadOptions, progress: Progress
) -> dict[str, Finding]:
    from labeling.reading.locating import nominatim  # Late, to save start-up time.
    from labeling.reading.osm.servers import find_server

    server = find_server("nominatim", options.nominatim_url)
    answers = nominatim.ask_all([query.text for query in queries.values()], server, progress)
    return {
        key: finding
        for key, query in queries.items()
        if (finding := nominatim.judge(answers[query.text], towns[key], has_address=towns[key].is_rough))
    }


def _search_extract(
    queries: Mapping[str, Query], towns: Mapping[str, Finding], file: str, progress: Progress
) -> dict[str, Finding]:
    from labeling.reading.locating.extract_search import Extract  # Late, to save start-up time.
    from labeling.reading.osm.pbf import is_pbf, read_pbf, tidy_xml

    path, remedy = Path(file).expanduser(), Remedy(f"Name an .osm.pbf or .osm file, or {NOMINATIM},", "gazetteer")
    progress(f"Looking up addresses in {path.name}…")
    try:
        check_size(path.stat().st_size)
        content = path.read_bytes()
        extract = Extract(read_pbf(content if is_pbf(content) else tidy_xml(content))[0])
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or str(error).partition(";")[0]
        raise InputError(f"the gazetteer {path.name} cannot be used ({cause[:1].lower()}{cause[1:]})", remedy) from None
    found = {key: finding for key, query in queries.items() if (finding := extract.find(query, towns[key]))}
    # In a list of one town's places, a name that is also a far town's is not that town.
    if 2 * len(found) > len(towns):
        lon, lat = np.median([finding.spots[0][1:] for finding in found.values()], axis=0)
        for key, town in towns.items():
            is_name = key not in found and town.spots and not town.is_rough
            if is_name and kilometers_between(lon, lat, town.spots[0].lon, town.spots[0].lat) > _NEARBY:
                found[key] = town._replace(status="missing")
    return found


def _parse(text: str | None) -> _Found:
    try:
        stored = json.loads(text or '{"gazetteer": "", "findings": {}}')
        findings = {
            key: Finding(status, tuple(Spot(str(title), float(x), float(y)) for title, x, y in spots), bool(is_rough))
            for key, (status, spots, is_rough) in stored["findings"].items()
        }
        if any(
            each.status not in STATUSES or (each.status != "missing" and not each.spots) for each in findings.values()
        ):
            raise ValueError(text)
        return _Found(str(stored["gazetteer"]), findings)
    except (ValueError, TypeError, KeyError, AttributeError, RecursionError):
        raise InputError("the positions that its project holds are damaged; undo any edits to the project") from None


def _describe(where: Whereabouts, gazetteer: str, findings: list[Finding]) -> tuple[str, ...]:
    columns = join_names((*where.address, where.town, *where.regions))
    verdicts = [finding.verdict for finding in findings]
    counts = ", ".join(
        f"{count:,} {word}" for word in ("sure", "rough", "doubtful", "missing") if (count := verdicts.count(word))
    )
    cause = f"Positions were looked up by {columns}{f' in {gazetteer}' if gazetteer else ''}: {counts}."
    notes = [Message(cause, Remedy("Choose another column", "locate"))]
    if "rough" in verdicts and gazetteer:
        notes.append(Message("A rough address stands somewhere on its street, or else at the middle of its town."))
    elif "rough" in verdicts:
        notes.append(Caveat("Addresses stand at the middle of their town.", _BETTER))
    return tuple(notes)
