"""What labeling.reading.translations reads: names in other languages, the towns' standing, and named areas."""

import csv
import json
import re
from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

import geopandas
import shapely
from anyascii import anyascii
from babel import Locale

from data.atlas import sources
from data.atlas.chunks import save_archive
from data.atlas.names import ENGLISH_RIVERS
from data.atlas.regions import name_country
from data.atlas.scripts import local_name
from labeling.page.world_regions import REGIONS
from labeling.reading.atlas import names as atlas_names
from labeling.reading.regions import list_regions
from labeling.reading.translations import FILE

_LARGE = 150_000  # people
_LIKE = {"ru": "RU", "uk": "UA", "el": "GR", "ko": "KR", "he": "IL", "ar": "EG", "fa": "IR"}
"""For each of these languages, a country by whose rules a town's name is picked from its other names."""
_SHORT = {"中华人民共和国": "中国", "中華人民共和国": "中国", "中華人民共和國": "中國", "중화인민공화국": "중국"}
_CLDR_ONLY = ("bg", "ca", "cs", "da", "fi", "hr", "ka", "nb", "ro", "sk", "sl", "sr", "th")
_ENGLISH_WORDS = r"\b(River|Branch|Fork|Canal|Nile|Vistula|Red|Black|White|Great|Little|Northern|Southern)\b"
_SAY_CITY = ("US", "CA", "GB", "IE", "AU", "NZ", "PH", "BZ", "NG")  # Here, "City" can be part of a town's own name.
_VIETNAMESE = "[a-zà-ãè-êìíò-õùúýăđĩũơưạ-ỹ ]+"
_MISNAMED = (
    "Cruach nam Miseag",
    "Calabria",
    "Appennino Ligure",
    "Ahag",
    "Vatnajökull",
    "Crystal Mountain",
    "Sea of the Hebrides",
)
_LAST_RANKS = {"Island": 7, "Range/mtn": 3, "Desert": 2, "Lake": 6, "Reservoir": 4, "Alkaline Lake": 4}

Tables = dict[str, dict[str, dict[str, Any]]]
"""By language, by kind of name, and by the English name."""


def save(folder: Path) -> None:
    tables: Tables = defaultdict(lambda: defaultdict(dict))
    for language, kind, english, text in (*_list_regions(folder), *_list_waters(folder), *_list_landforms(folder)):
        if isinstance(text, str) and text:
            tables[language][kind][english] = _SHORT.get(text, text.partition(" (")[0])
    for language, town, text in _list_towns():
        # Of namesakes, the largest comes first, and only that has its name translated.
        entry = tables[language]["town"].setdefault(town["name"], [town["population"], text])
        entry[1] = text if entry[0] == town["population"] else entry[1]
    spellings = defaultdict(set)
    for table in tables.values():
        for english, (_, text) in table["town"].items():
            spellings[english].add(text)
    members: dict[str, object] = {"spellings": {english: sorted(texts) for english, texts in spellings.items()}}
    members |= {**tables, "areas": list(_list_areas(folder)), "standing": _rate_towns(folder)}
    members["english"] = _list_english()
    written = {name: json.dumps(rows, ensure_ascii=False, separators=(",", ":")) for name, rows in members.items()}
    save_archive(FILE, {name: text.encode() for name, text in written.items()})


def _list_regions(folder: Path) -> Iterator[tuple[str, str, str, str]]:
    """Yield a language, a kind, an English name and its translation. A later one replaces an earlier one."""
    wanted = {*REGIONS, *(region.name for region in list_regions())}
    for layer in ("geography_regions_polys", "admin_1_states_provinces_lakes"):
        for row in sources.cartopy_layer(folder, layer).rename(columns=str.lower).itertuples():
            if (english := row.name_en) in wanted:
                yield from ((code, "region", english, getattr(row, f"name_{code}")) for code in _list_foreign())
    for code in (*_list_foreign(), *_CLDR_ONLY):
        short, english = _load_locale(code).territories, Locale("en").territories
        yield from ((code, "region", name, short.get(key)) for key, name in english.items() if name in REGIONS)
    for row in sources.natural_earth_countries().itertuples():
        for code in _list_foreign():
            # Natural Earth has some official names, such as "Kingdom of the Netherlands", which CLDR has short.
            full = getattr(row, f"NAME_{code.upper()}")
            usual = _load_locale(code).territories.get(row.ISO_A2[-2:], full)
            yield code, "region", name_country(row), min(usual, full, key=len)
        for code in _CLDR_ONLY:
            yield code, "region", name_country(row), _load_locale(code).territories.get(row.ISO_A2_EH)


def _list_waters(folder: Path) -> Iterator[tuple[str, str, str, str]]:
    wanted = {name.text for name in atlas_names(2, [(-180, -90, 180, 90)]) if name.kind == "water"}
    for layer in ("lakes", "rivers_lake_centerlines", "geography_marine_polys"):
        table = _read_layer(folder, layer).fillna("").sort_values("scalerank", ascending=False)
        found = defaultdict(list)
        for row in table.itertuples():
            spellings = {row.name, row.name_en, row.name_en.removesuffix(" River")}
            for english in sorted(spellings & wanted | ({row.name_en} if "river" not in layer else set())):
                found[english].append(row)
        for english, namesakes in found.items():
            # Namesakes share an entry, so a translation must suit them all: only one Morava is the Great Morava.
            rows = [row for row in namesakes if row.name_en == english] or namesakes
            for code in _list_foreign():
                if len(texts := {getattr(row, f"name_{code}") for row in rows} - {""}) == 1:
                    yield code, "water", english, texts.pop()
    with Path(__file__).with_name("water_names.csv").open(encoding="utf-8") as file:
        for entry in csv.DictReader(file):
            yield from ((pair[:2], "water", entry["english"], pair[3:]) for pair in entry["others"].split(";"))


def _list_landforms(folder: Path) -> Iterator[tuple[str, str, str, str]]:
    for row in _read_areas(folder, "geography_regions_polys"):
        yield from ((code, "landform", row.name_en, getattr(row, f"name_{code}")) for code in _list_foreign())


def _list_english() -> list[str]:
    """Return the waters' names that only an English page may show. Most rivers have their local names."""
    waters = [name for name in atlas_names(2, [(-180, -90, 180, 90)]) if name.kind == "water"]
    names = {name.text for name in waters if not name.geometry.length or re.search(_ENGLISH_WORDS, name.text)}
    return sorted({*names, *ENGLISH_RIVERS.values()})


def _rate_towns(folder: Path) -> dict[str, list[tuple[float, float, float, bool]]]:
    """Return by name the towns that count for more than their people: position, factor, and whether it is a capital.

    The factor rises for a seat of government, and with the town's rank and suburbs in Natural Earth.
    """
    lines = (folder / "package/dist/cities500.txt").read_text("utf-8").split("\n")
    codes = {int(row[0]): row[7] for row in (line.split("\t") for line in lines if line)}
    towns, ranks, capitals = sources.towns(1000), {}, set()
    points = shapely.STRtree(shapely.points([(town["longitude"], town["latitude"]) for town in towns]))
    ranked = geopandas.read_file(folder / "usr/share/magics/10m/ne_10m_populated_places_simple.shp", encoding="latin1")
    for row in ranked.sort_values("scalerank", ascending=False).itertuples():
        near = (towns[number] for number in sorted(points.query(row.geometry, "dwithin", 0.2)))
        if town := next(
            (each for each in near if row.nameascii.partition(",")[0] in (each["name"], *each["alternatenames"])), None
        ):
            around = min(max(row.pop_max / max(town["population"], 1), 1), 10) ** 0.3
            ranks[town["geonameid"]] = 2 * 1.25 ** max(8 - row.scalerank, 0) * around
            capitals |= {town["geonameid"]} if row.featurecla.startswith("Admin-0 capital") else set()
    rated = defaultdict(list)
    for town in towns:
        code = codes.get(town["geonameid"], "")
        if code == "PPLC" and town["geonameid"] not in capitals and town["population"] < _LARGE:
            code = "PPLA"  # GeoNames counts every dependent island as a country.
        factor = {"PPLC": 2.5, "PPLA": 1.7}.get(code, 1) * ranks.get(town["geonameid"], 1)
        if factor > 1:
            place = round(town["longitude"], 1), round(town["latitude"], 1)
            rated[town["name"]].append((*place, round(factor, 1), code == "PPLC"))
    return rated


def _list_towns() -> Iterator[tuple[str, dict[str, Any], str]]:
    """Yield a language, a town and its name there. For one town, a later name is more trusted."""
    with Path(__file__).with_name("exonyms.csv").open(encoding="utf-8") as file:
        exonyms = {row["english"]: row for row in csv.DictReader(file)}
    zones: dict[str, list[tuple[str, str]]] = defaultdict(list)
    for code in (*_list_foreign(), *_CLDR_ONLY):
        for zone, words in _load_locale(code).time_zones.items():
            zones[zone.rpartition("/")[2].replace("_", " ")].append((code, words.get("city", "")))
    zones |= {"New York City": zones["New York"], "Kyiv": zones["Kiev"], "Kathmandu": zones["Katmandu"]}
    for town in sources.towns(1000):
        name, others, row = town["name"], town["alternatenames"], exonyms.pop(town["name"], None)
        if town["population"] >= _LARGE:
            picked = {code: local_name(name, others, country, 0) for code, country in _LIKE.items()}
            picked["ja"] = _pick_only(others, "[\u30a1-\u30fc・]+", "shift_jis") * (town["countrycode"] != "JP")
            picked["zh"] = _pick_only(others, "[\u4e00-\u9fff]+", "gb2312")
            picked["zht"] = _pick_only(others, "[\u4e00-\u9fff]+", "big5")
            picked["ko"] = picked["ko"].removesuffix(" 시")
            yield from ((code, town, text) for code, text in picked.items() if text)
            yield from ((code, town, text) for code, text in zones.pop(name, ()) if text)
        if local := _spell_locally(town):
            yield "local", town, local
        if row:
            yield "local", town, row["local"]
            yield from ((pair[:2], town, pair[3:]) for pair in row["others"].split(";") if pair)
    if exonyms:
        print("GeoNames has no towns called", *exonyms)


def _spell_locally(town: dict[str, Any]) -> str:
    """Return the name without an English "City" and with its Vietnamese accents, or "" if that changes nothing."""
    name = town["name"] if town["countrycode"] in _SAY_CITY else town["name"].removesuffix(" City")
    if town["countrycode"] == "VN":
        key = anyascii(name).lower().replace(" ", "")
        written = (other for other in (name, *town["alternatenames"]) if re.fullmatch(_VIETNAMESE, other.lower()))
        alike = (other for other in written if anyascii(other).lower().replace(" ", "") == key)
        name = max(alike, key=lambda other: (len(other.encode()), other.istitle()), default=name)
    return str(name) if name != town["name"] else ""


def _pick_only(names: list[str], letters: str, encoding: str) -> str:
    """Return the one name that is written in these letters, without the word for a city, or "" if there are several."""
    written = [name for name in names if re.fullmatch(letters, name) and b"?" not in name.encode(encoding, "replace")]
    stems = {re.sub("(?<=..)市$", "", name) for name in written}
    return stems.pop() if len(stems) == 1 else ""


def _list_areas(folder: Path) -> Iterator[tuple[str, str, str]]:
    """Yield the name, the kind and the rough shape of each sea, lake, island, mountain range and desert."""
    for layer, kind in (("geography_marine_polys", "sea"), ("lakes", "lake"), ("geography_regions_polys", "range")):
        for row in _read_areas(folder, layer):
            area = shapely.make_valid(row.geometry, method="structure")
            parts = [shapely.Polygon(part.exterior) for part in shapely.get_parts(area)]
            rough = shapely.set_precision(shapely.union_all(parts).simplify(min(area.area**0.5 / 40, 0.08)), 0.01)
            if not rough.is_empty:
                yield row.name_en, "island" if row.featurecla == "Island" else kind, rough.wkt


def _read_areas(folder: Path, layer: str) -> Iterator[Any]:
    for row in _read_layer(folder, layer).dropna(subset="name_en").itertuples():
        last = 99 if "marine" in layer and row.featurecla != "reef" else _LAST_RANKS.get(row.featurecla, -1)
        if row.scalerank <= last and row.name_en not in _MISNAMED:
            yield row


def _read_layer(folder: Path, layer: str) -> geopandas.GeoDataFrame:
    """Read a layer. Many lakes' English names lack the word "Lake", which their usual names have."""
    table = sources.cartopy_layer(folder, layer).rename(columns=str.lower)
    return table.assign(name_en=table["name"]) if layer == "lakes" else table


def _list_foreign() -> list[str]:
    return [code for code in sources.LANGUAGES if code != "en"]


@cache
def _load_locale(code: str) -> Locale:
    return Locale.parse({"zht": "zh_Hant"}.get(code, code))
