"""Testing positions against the land, and against the towns and countries that their own records name.

Headers can be swapped and minus signs lost. Each such slip is undone on trial. It is corrected if that clearly fits the
evidence better, and the user is warned if it only might.
"""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from labeling.errors import Message, Remedy
from labeling.model.places import WGS84, Caveat
from labeling.model.projections import Floats
from labeling.reading.columns.topics import is_about
from labeling.reading.coordinates.axis_order import measure_share_near_cities, measure_share_on_land
from labeling.reading.coordinates.positions import Positions
from labeling.reading.editions import Edition
from labeling.reading.locating.regions import load_regions
from labeling.reading.table import Table, join_names
from labeling.reading.towns import find_named_towns, list_phrases, list_towns_near, sample_records


class _Thresholds(NamedTuple):
    sample: int = 24
    """The records that are tested."""
    most_tested: int = 20_000
    """The records that are tested against their country."""
    fewest: int = 3
    """With fewer records, chance explains too much."""
    borne_out: float = 0.15
    """The share of records in the town that they name at which a reading is right."""
    clear: float = 0.4
    """The share of records in their town, or near a city, that overrules a header."""
    moved: float = 1.0
    """The degrees that a swap must move a town. Records often mention one that lies nearer than that."""
    at_sea: float = 0.1
    ashore: float = 0.8
    """The shares of records on land below which a reading is doubted, and above which another is likely."""


_LIMITS = _Thresholds()
_KEEP = Remedy("Keep them as they are written", "crs", WGS84)


class _Slip(NamedTuple):
    cause: str
    swaps: bool = False
    signs: tuple[int, int] = (1, 1)

    def undo(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        lon, lat = (y, x) if self.swaps else (x, y)
        return lon * self.signs[0], lat * self.signs[1]


_SWAP = _Slip("Longitude and latitude are swapped in the file", swaps=True)
_SLIPS = (
    _SWAP,
    _Slip("The longitudes have the wrong sign", signs=(-1, 1)),
    _Slip("The latitudes have the wrong sign", signs=(1, -1)),
    _Slip("The longitudes and the latitudes have the wrong sign", signs=(-1, -1)),
)


def cross_check(table: Table, positions: Positions, edition: Edition) -> Positions:
    """Return the positions, which are in degrees, corrected or with a warning if the evidence is against them."""
    usable = (np.abs(positions.x) <= 180) & (np.abs(positions.y) <= 90) & ((positions.x != 0) | (positions.y != 0))
    if usable.sum() < _LIMITS.fewest:
        return positions
    x, y, records = sample_records(_keep_columns(table), positions.x, positions.y, usable, _LIMITS.sample)
    slips = [slip for slip in _SLIPS if (np.abs(slip.undo(x, y)[1]) <= 90).all()]
    texts = list(map(list_phrases, records))

    def share_in_towns(lon: Floats, lat: Floats) -> float:
        return len(find_named_towns(texts, lon, lat)) / len(texts) if any(texts) else 0

    countries = _list_countries(table, usable)
    strays = _find_strays(countries, positions.x, positions.y)
    if 2 * len(strays) < len(countries):
        return _warn_of_strays(table, positions, strays, countries)
    fitting = [
        slip
        for slip in slips
        if 5 * len(_find_strays(countries, *slip.undo(positions.x, positions.y))) < len(countries)
    ]
    if len(fitting) == 1:
        return _correct(table, positions, fitting[0], "the countries that its rows name", edition)
    if share_in_towns(x, y) >= _LIMITS.borne_out:
        return positions
    for slip in slips:
        if share_in_towns(*slip.undo(x, y)) >= _LIMITS.clear:
            return _correct(table, positions, slip, "the towns that its rows name", edition)
    if edition.heeds_mentioned_towns and _SWAP in slips and _mentions_swapped_towns(table, positions, usable):
        return _correct(table, positions, _SWAP, "the towns that its rows name", edition)
    # A few places on land settle the matter, and spare the reading of the coasts around the others.
    if measure_share_on_land(x[::8], y[::8]) == 1 or measure_share_on_land(x, y) > _LIMITS.at_sea:
        return positions
    ashore = [slip for slip in slips if measure_share_on_land(*slip.undo(x, y)) >= _LIMITS.ashore]
    urban = [slip for slip in ashore if measure_share_near_cities(*slip.undo(x, y)) >= _LIMITS.clear]
    where = "in Antarctica" if np.median(y) < -60 else "at sea"
    in_one_town = _SWAP in ashore and np.ptp(x) + np.ptp(y) < 1 and list_towns_near(y, x) and not list_towns_near(x, y)
    if urban == [_SWAP] or (edition.knows_web_maps and in_one_town):  # Land alone says nothing against a wreck.
        return _correct(table, positions, _SWAP, f"the cities around them (they would lie {where})", edition)
    if likely := urban or [slip for slip in ashore if slip.swaps]:
        return _warn(positions, likely[0], f"The places lie {where}, and would be on land if")
    return positions


def _keep_columns(table: Table, *topics: str) -> Table:
    """Return the table with only the columns that say where a record is, or that are about these topics."""
    kept = (name for name in table.columns if is_about(name, "town", "surroundings", "address", *topics))
    return replace(table, columns={name: table.columns[name] for name in kept})


def _mentions_swapped_towns(table: Table, positions: Positions, usable: NDArray[np.bool_]) -> bool:
    """Say whether several records mention the town that they lie in if the axes are swapped, and none as they are."""
    x, y, records = sample_records(_keep_columns(table, "name"), positions.x, positions.y, usable)
    texts = list(map(list_phrases, records))
    far = [town for town in find_named_towns(texts, y, x) if abs(town.lon - town.lat) > _LIMITS.moved]
    return len(far) >= _LIMITS.fewest and not find_named_towns(texts, x, y)


def _list_countries(table: Table, usable: NDArray[np.bool_]) -> dict[int, str]:
    """Return the code of the country of each usable record, if a column names nearly all of them."""
    for header in (
        header for header in table.columns if is_about(header, "country") and not is_about(header, "origin")
    ):
        cells, records = table.columns[header], np.flatnonzero(usable)[: _LIMITS.most_tested].tolist()
        codes = {cell: load_regions().find_country(cell) for cell in {cells[record] for record in records}}
        countries = {record: code for record in records if (code := codes[cells[record]])}
        if len(countries) >= max(_LIMITS.ashore * len(records), _LIMITS.fewest):
            return countries
    return {}


def _find_strays(countries: dict[int, str], lon: Floats, lat: Floats) -> list[int]:
    return [record for record, code in countries.items() if not load_regions().is_near(code, lon[record], lat[record])]


def _warn_of_strays(table: Table, positions: Positions, strays: list[int], countries: dict[int, str]) -> Positions:
    """Warn of the records that lie far from their country, and would lie in it but for a slip. Colonies do not."""
    mended = {
        record
        for slip in _SLIPS
        for record in set(strays)
        - set(_find_strays({each: countries[each] for each in strays}, *slip.undo(positions.x, positions.y)))
    }
    if not mended:
        return positions
    rows = join_names(str(table.rows[record]) for record in sorted(mended))
    cause = f"The position in row{'s' * (len(mended) > 1)} {rows} is far from the country that the row names"
    caveat = Caveat(f"{cause}. Check it for a lost minus sign, or for swapped longitude and latitude.")
    return replace(positions, notes=(*positions.notes, caveat))


def _correct(table: Table, positions: Positions, slip: _Slip, evidence: str, edition: Edition) -> Positions:
    x, y = slip.undo(positions.x, positions.y)
    # A track that already runs among the corrected places does not share their slip.
    is_right = shapely.intersects(table.routes, shapely.box(np.nanmin(x), np.nanmin(y), np.nanmax(x), np.nanmax(y)))
    if table.routes and (is_right.any() or not edition.heeds_mentioned_towns):
        return _warn(positions, slip, f"The places would agree with {evidence} if")
    columns = positions.x_column, positions.y_column
    cause = slip.cause
    if slip.swaps and columns[0] != columns[1]:
        cause, columns = f"The headers {columns[0]} and {columns[1]} are swapped", columns[::-1]
    move = partial(shapely.transform, transformation=slip.undo, interleaved=False)
    shapes = None if positions.shapes is None else move(positions.shapes)
    positions = replace(positions, x=x, y=y, shapes=shapes, routes=tuple(map(move, table.routes)))
    note = Message(f"{cause}, to judge by {evidence}. That was corrected.", _KEEP)
    return replace(positions, x_column=columns[0], y_column=columns[1], notes=(*positions.notes, note))


def _warn(positions: Positions, slip: _Slip, start: str) -> Positions:
    cause = f"{start} {'longitude and latitude were swapped' if slip.swaps else 'their signs were corrected'}."
    if slip.swaps and positions.x_column != positions.y_column:
        caveat = Caveat(cause, Remedy("If they belong there, swap them", "x", positions.y_column))
    else:
        caveat = Caveat(f"{cause} If they belong there, correct the file.")
    return replace(positions, notes=(*positions.notes, caveat))
