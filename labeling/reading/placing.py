"""Where the records of a table are: by their coordinates, or else by their towns and addresses."""

from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

from labeling.errors import InputError, Message, Remedy
from labeling.model.places import PLAIN, WGS84, ReadOptions
from labeling.reading.columns.topics import is_about
from labeling.reading.coordinates.cross_check import cross_check
from labeling.reading.coordinates.degrees import to_degrees
from labeling.reading.coordinates.positions import Positions, find_positions, guess_positions
from labeling.reading.editions import Edition
from labeling.reading.table import Progress, Table

if TYPE_CHECKING:
    from labeling.reading.locating.locate import Located

_NOT_NEEDED = Message(
    "The file has coordinates, so the gazetteer was not used.", Remedy("Name the addresses", "locate")
)


class Placed(NamedTuple):
    table: Table
    positions: Positions
    """In degrees, unless they are plain."""
    crs: str
    """The name of the system that they were in."""
    located: "Located | None" = None


def place_records(table: Table, options: ReadOptions, progress: Progress) -> Placed:
    """Return each record's position. Towns are tried after coordinates with a header, and before guessed ones."""
    edition = Edition(options.rules)
    if options.locate:
        if options.x or options.y or options.crs == PLAIN:
            raise InputError("it cannot be located by towns and by coordinates at once; leave one of them out")
        return _locate(table, options.locate, options, progress)
    positions = find_positions(table, options)
    if positions is None:
        may_locate = edition.checks_itself and options.locate is None and options.crs is None
        try:
            positions = guess_positions(table, options.crs)
        except InputError:
            if may_locate and (column := _guess_column(table, options, by_header_only=False)):
                return _locate(table, column, options, progress)
            raise
        # Two columns of decimals can as well be prices and ratings.
        if may_locate and not positions.is_precise and (column := _guess_column(table, options, by_header_only=True)):
            with suppress(InputError):
                return _locate(table, column, options, progress)
    positions, crs = to_degrees(table, positions, options.crs or table.crs or positions.crs, edition)
    if edition.checks_itself and crs == WGS84 and not (options.crs or options.x or options.y):
        positions = cross_check(table, positions, edition)
    if options.gazetteer:
        positions = replace(positions, notes=(*positions.notes, _NOT_NEEDED))
    return Placed(table, positions, crs)


def _guess_column(table: Table, options: ReadOptions, *, by_header_only: bool) -> str | None:
    from labeling.reading.locating.queries import guess_column  # Late, to save start-up time.

    addresses = (header for header in table.columns if is_about(header, "address") and table.sample(header))
    # Addresses without a town can still be found in a gazetteer, or have been.
    fallback = next(addresses, None) if options.gazetteer or options.found else None
    return guess_column(table, by_header_only=by_header_only) or fallback


def _locate(table: Table, column: str, options: ReadOptions, progress: Progress) -> Placed:
    from labeling.reading.locating.locate import locate  # Late, to save start-up time.

    table, positions, located = locate(table, column, options, progress)
    return Placed(table, positions, WGS84, located)
