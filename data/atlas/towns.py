"""GeoNames' towns, checked against an older edition of the list.

Anyone can edit GeoNames, and its commonest fault is a hamlet that was given the people of a namesake, or of the
district around it. The older edition also says which entries are only parts of a town.
"""

import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import shapely

from data.atlas import sources
from data.atlas.scripts import local_name
from labeling.model.basemap import Name, town_radius
from labeling.model.projections import METERS_PER_DEGREE

_FEWEST = 300
_GROWTH = 3  # the most that a town's people may have multiplied between the editions
_WELL_KNOWN = 8  # names in other languages
# The most people that are believed if the older edition gives none: for a town that is neither a seat of government
# nor well known, for one that is either, and for one that is both.
_UNCONFIRMED = (1000, 20_000, 500_000)
_GONE = ("PPLH", "PPLCH", "PPLQ", "PPLW")  # historical, abandoned or destroyed
_OBSCURE = 50_000  # the most for a town that is neither, whatever both editions say
_DOUBTFUL = 200_000  # people in a town that the older edition lacks
_CAPITALS = ("PPLC", "PPLA")  # of a country or a province
_INNER, _OUTER = 4, 50  # times the people of a town that lies within the radius of a larger one, or within twice that


class _Older(NamedTuple):
    code: str = ""
    people: int = 0


class _Town(NamedTuple):
    people: int
    record: dict[str, Any]
    code: str


def towns(folder: Path) -> Iterator[Name]:
    """Towns and their districts, the largest first."""
    rows = (line.split("\t") for line in (folder / "package/dist/cities500.txt").read_text("utf-8").split("\n") if line)
    older = {int(row[0]): _Older(row[7], int(row[14])) for row in rows}
    found = []
    for town in sources.towns(500):
        before = older.get(town["geonameid"], _Older())
        if before.code not in _GONE and (people := _believed(town, before)) >= _FEWEST:
            found.append(_Town(people, town, before.code))
    found.sort(key=lambda entry: -entry.people)
    for (people, town, code), is_part in zip(found, _are_parts(found), strict=True):
        # With a namesake's people often come its other names.
        is_doubtful = not code and town["population"] > _DOUBTFUL
        local = "" if is_doubtful else local_name(town["name"], town["alternatenames"], town["countrycode"], people)
        point = shapely.Point(town["longitude"], town["latitude"])
        yield Name(local or town["name"], "district" if is_part else "town", people, point, town["name"] * bool(local))


def _believed(town: dict[str, Any], before: _Older) -> int:
    standing = before.code.startswith(("PPLA", "PPLC")) + (len(town["alternatenames"]) >= _WELL_KNOWN)
    if before.code == "PPLL":  # a few houses, which can bear the name and the people of a whole island
        most = _UNCONFIRMED[0]
    elif before.people:
        most = _GROWTH * before.people if standing else min(_GROWTH * before.people, _OBSCURE)
    else:
        most = _UNCONFIRMED[standing]
    return int(min(town["population"], most))


def _are_parts(found: list[_Town]) -> list[bool]:
    """Whether each is listed as part of a town, or lies within a capital or a far larger town of its own province."""
    lon, lat = np.array([(town.record["longitude"], town.record["latitude"]) for town in found]).T
    reach = np.array([town_radius(town.people) for town in found]) / METERS_PER_DEGREE
    wide = reach / np.cos(np.radians(lat))
    boxes = shapely.box(lon - 2 * wide, lat - 2 * reach, lon + 2 * wide, lat + 2 * reach)
    parts = [town.code == "PPLX" for town in found]
    for one, other in shapely.STRtree(shapely.points(lon, lat)).query(boxes).T.tolist():
        whole, part = found[one], found[other]
        is_elsewhere = any(whole.record[key] != part.record[key] for key in ("countrycode", "admin1code"))
        if is_elsewhere or part.code in _CAPITALS:
            continue
        radii = math.hypot((lon[one] - lon[other]) / wide[one], (lat[one] - lat[other]) / reach[one])
        is_inner = radii < 1 and (whole.code in _CAPITALS or whole.people >= _INNER * part.people)
        parts[other] |= is_inner or (radii < 2 and whole.people >= _OUTER * part.people)
    return parts
