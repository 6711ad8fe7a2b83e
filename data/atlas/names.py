"""Names of towns from GeoNames, of countries and rivers from Natural Earth, and of the seas."""

import csv
import math
from collections import Counter
from collections.abc import Iterator
from difflib import SequenceMatcher
from pathlib import Path

import shapely

from data.atlas import sources
from data.atlas.chunks import Chunk, packed_names
from data.atlas.scripts import language_of
from data.atlas.towns import towns
from labeling.model.basemap import Name
from labeling.model.categories import fold
from labeling.model.projections import METERS_PER_DEGREE

_POPULATIONS = (2_000_000, 200_000, 25_000)  # from which a town is in each coarse level
_LONELY = (10, 2, 0.5)  # degrees; so is the largest town in each square of that side
# Large rivers get their English names, as GeoNames' large cities have.
ENGLISH_RIVERS = {
    "Al Furat": "Euphrates", "Amazonas": "Amazon", "Chang Jiang": "Yangtze", "Dicle": "Tigris", "Dnepre": "Dnieper",
    "Dnipro": "Dnieper", "Donau": "Danube", "Drau": "Drava", "El Bahr el Abyad": "White Nile",
    "El Bahr el Azraq": "Blue Nile", "Firat": "Euphrates", "Heilong Jiang": "Amur", "Huang": "Yellow River",
    "Mosel": "Moselle", "Rhein": "Rhine", "Rhin": "Rhine", "Schelde": "Scheldt", "Tajo": "Tagus", "Tejo": "Tagus",
    "Tevere": "Tiber",
}  # fmt: skip
_MISSPELLED = {"Sane": "Saône", "Zncara": "Záncara", "Purificacin": "Purificación"}  # The file lost their accents.
_ALIKE = 0.7  # as difflib rates two spellings
_SHORT = {"中华人民共和国": "中国", "中華民國": "台灣", "조선민주주의인민공화국": "조선"}


def names(folder: Path) -> Iterator[Chunk]:
    levels: list[list[Name]] = [[*(name for name, _ in countries()), *_seas()], [], [], []]
    seen: Counter[tuple[int, float, float]] = Counter()
    for town in towns(folder):
        lon, lat, people = town.geometry.x, town.geometry.y, town.rank
        squares = [(level, lon // side, lat // side) for level, side in enumerate(_LONELY)]
        level = next((key[0] for key in squares if people >= _POPULATIONS[key[0]] or not seen[key]), 3)
        seen.update(squares)
        levels[level if town.kind == "town" else 3].append(town._replace(rank=_rounded(people)))
    rivers = sources.cartopy_layer(folder, "rivers_lake_centerlines")
    rivers = rivers[(rivers.featurecla == "River") & rivers.name.notna()]
    rivers = rivers.replace({"name": _MISSPELLED, "name_en": _MISSPELLED})
    known = set(rivers.name)
    for text, english, rank, lines in rivers[["name", "name_en", "scalerank", "geometry"]].itertuples(index=False):
        # A river whose spelling changes at a border, as the Benue's does, would be named twice.
        is_respelled = english in known and SequenceMatcher(None, fold(text), fold(english)).ratio() > _ALIKE
        name = " ".join((english if is_respelled else text).partition("(")[0].split())
        parts = shapely.get_parts(shapely.line_merge(lines).simplify(0.004))
        # The file gives the Drava's name to a river in Iceland too.
        parts = [part for part in parts if ENGLISH_RIVERS.get(name, name) != "Drava" or part.bounds[0] > 10]
        levels[1 if rank <= 6 else 2] += [
            Name(ENGLISH_RIVERS.get(name, name), "water", 12 - int(rank), part) for part in parts
        ]
    for level, found in enumerate(levels):
        yield from packed_names(found, level)


def countries() -> Iterator[tuple[Name, shapely.Geometry]]:
    """Yield each country's name and shape. The rank is its width in meters, which says from what scale a name fits."""
    for country in sources.natural_earth_countries().itertuples():
        if country.TYPE != "Indeterminate" or country.NAME == "Antarctica":
            area = shapely.area(shapely.get_parts(country.geometry)).max() * math.cos(math.radians(country.LABEL_Y))
            text = min(country.NAME_EN, country.NAME_LONG, key=len)
            point = shapely.Point(country.LABEL_X, country.LABEL_Y)
            local = getattr(country, f"NAME_{language_of(country.ISO_A2_EH)}", "")
            local = _SHORT.get(local, local)
            meters = _rounded(math.sqrt(area) * METERS_PER_DEGREE)
            yield Name(local or text, "country", meters, point, text * bool(local)), country.geometry


def _seas() -> Iterator[Name]:
    with Path(__file__).with_name("seas.csv").open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            yield Name(row["name"], "water", 1000 * int(row["km"]), shapely.Point(float(row["lon"]), float(row["lat"])))


def _rounded(number: float) -> int:
    return int(float(f"{number:.2g}"))
