"""Which system projected coordinates are in, when the file does not declare it but gives it away.

The numbers alone fit several grids, so a second witness must agree: a header, grid references, or the names of towns.
"""

import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

import numpy as np
from pyproj import CRS, Proj
from pyproj.exceptions import ProjError

from labeling.errors import Message, Remedy
from labeling.model.projections import Floats
from labeling.reading.atlas import is_on_land
from labeling.reading.columns.vocabulary import spelling
from labeling.reading.coordinates.positions import Positions, explain_not_degrees
from labeling.reading.table import Table
from labeling.reading.towns import find_named_towns, list_phrases, sample_records

# The grids in everyday use, by EPSG code, with what a header calls them.
_NATIONAL = {
    27700: "bng|osgb", 2157: "itm", 29903: "irishgrid", 2154: "l93|lamb(ert)?93", 31370: "l72|lamb(ert)?72",
    28992: r"^(rd[xy]|[xy]rd)$", 2169: "luref", 2056: "lv95", 21781: "lv03", 31287: "", 31467: "", 31468: "",
    3006: "sweref(99)?tm", 3067: "tm35", 3301: "lest97", 3059: "lks92", 3346: "lks94", 2180: "puwg(19)?92",
    5514: "jtsk", 23700: "eov", 3844: "stereo70", 3765: "htrs", 3794: "d96", 2100: "egsa|ggrs", 3763: "tm06",
    3003: "", 3004: "", 3057: "isn93", 2039: "itm", 3826: "twd97", 2326: "hk(19)?80", 3414: "svy21", 5179: "utmk",
    5186: "", 2193: "nztm", 2263: "", 3435: "", 2229: "", 2272: "", 26986: "", 3005: "bcalbers", 3857: "mercator",
}  # fmt: skip
_UTM = (*range(32601, 32661), *range(32701, 32761))
_GRID_LETTERS = "ABCDEFGHJKLMNOPQRSTUVWXYZ"


class _Fit(NamedTuple):
    """A system that puts the places on land in the area that it is meant for, and where."""

    code: int
    lon: Floats
    lat: Floats


def infer_crs(table: Table, positions: Positions) -> tuple[str, str]:
    """Return the system and a sentence about it. Without a witness, the error lists the grids that would fit."""
    x, y, records = sample_records(
        table, positions.x, positions.y, np.isfinite(positions.x + positions.y) & (positions.x != 0)
    )
    if (code := _find_stated_code(table, positions)) and _fit(code, x, y):
        return _explain_choice(code, "the file names that system")
    fits = [fit for code in (*_NATIONAL, *_UTM) if (fit := _fit(code, x, y))]
    for code, reason in _find_witnesses(fits, spelling(positions.x_column), records, x, y):
        return _explain_choice(code, reason)
    choices = [f"EPSG:{fit.code}" for fit in fits if fit.code in _NATIONAL and fit.code != 3857]
    titles = " or ".join(f"{choice} ({CRS(choice).name})" for choice in choices[:4])
    raise explain_not_degrees(positions, choices, titles)


def _explain_choice(code: int, reason: str) -> tuple[str, str]:
    name = f"EPSG:{code}"
    cause = f"The coordinates were read as {name} ({CRS(name).name}), since {reason}."
    return name, Message(cause, Remedy("If that is wrong, name their system", "crs"))


def _find_stated_code(table: Table, positions: Positions) -> int | None:
    """Return a code in the header of the coordinates, or in a column of its own."""
    if found := re.search(r"(?:epsg|srid)(\d{4,5})(?!\d)", spelling(positions.x_column)):
        return int(found[1])
    for name in table.columns:
        values = set(table.sample(name)) if re.fullmatch("epsg(code)?|srid|crs|srs|wkid", spelling(name)) else set()
        if len(values) == 1 and (found := re.fullmatch(r"\s*(?:EPSG:)?([0-9]{4,5})\s*", values.pop().upper())):
            return int(found[1])
    return None


def _find_witnesses(
    fits: list[_Fit], header: str, records: list[list[str]], x: Floats, y: Floats
) -> Iterator[tuple[int, str]]:
    """Yield the systems that something in the file speaks for, the surest first, each with the reason."""
    zone = re.search(r"utm(?:zone)?(\d\d)", header)
    names = _NATIONAL | {code: zone[0] for code in _UTM if zone and code % 100 == int(zone[1])}
    named = [fit.code for fit in fits if names.get(fit.code) and re.search(names[fit.code], header)]
    if len(named) == 1:
        yield named[0], "their header says so"
    if any(fit.code == 27700 for fit in fits) and 2 * sum(map(_has_grid_reference, records, x, y)) > len(records):
        yield 27700, "the file's grid references agree"
    texts = list(map(list_phrases, records))
    votes = sorted(((find_named_towns(texts, fit.lon, fit.lat), fit) for fit in fits), key=lambda vote: -len(vote[0]))
    if votes:
        towns, best = votes[0]
        # Two grids can be one: that of Finland is a zone of UTM.
        rivals = [len(others) for others, fit in votes if np.hypot(fit.lon - best.lon, fit.lat - best.lat).max() > 1e-4]
        enough = len(set(towns)) >= max(3, len(records) / 10) or len(towns) >= max(3, len(records) / 2)
        if enough and len(towns) > 3 * max(rivals, default=0):
            yield best.code, "that puts the places in the towns that the file names"


def _has_grid_reference(record: list[str], x: float, y: float) -> bool:
    """Say whether a cell names the square kilometer of the British grid that x and y are in, as NN166712 does."""
    east, north = int(x // 100_000), int(y // 100_000)
    if not (0 <= east < 7 and 0 <= north < 13):
        return False
    square = _GRID_LETTERS[17 + east // 5 - north // 5 * 5] + _GRID_LETTERS[20 + east % 5 - north % 5 * 5]
    reference = re.compile(rf"{square} ?{int(x // 1000 % 100):02}\d{{0,3}} ?{int(y // 1000 % 100):02}\d{{0,3}}")
    return any(reference.fullmatch(cell.strip()) for cell in record)


def _fit(code: int, x: Floats, y: Floats) -> _Fit | None:
    if (grid := _load_grid(code)) is None or not len(x):
        return None
    projection, (west, south, east, north) = grid
    lon, lat = (np.array(values) for values in projection(x.tolist(), y.tolist(), inverse=True))
    # A country keeps to one zone of UTM well beyond the zone's edges.
    margin = 5 if code in _UTM else 0.1
    inside = (west - margin <= lon) & (lon <= east + margin) & (south - 0.1 <= lat) & (lat <= north + 0.1)
    if inside.mean() < 0.9 or is_on_land(lon[inside], lat[inside]).mean() < 0.8:
        return None
    # A stray record stands with the others, and does not widen the search for towns.
    return _Fit(code, np.where(inside, lon, lon[inside][0]), np.where(inside, lat, lat[inside][0]))


@cache
def _load_grid(code: int) -> tuple[Proj, tuple[float, float, float, float]] | None:
    try:
        system = CRS.from_epsg(code)
        return (Proj(system), system.area_of_use.bounds) if system.area_of_use and system.is_projected else None
    except ProjError:
        return None
