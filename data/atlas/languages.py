"""The ground's names in other languages, and the seas as areas, for labeling.reading.translations."""

import csv
import json
import re
from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

import shapely
from babel import Locale

from data.atlas import sources
from data.atlas.chunks import save_archive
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

Tables = dict[str, dict[str, dict[str, Any]]]
"""By language, by kind of name, and by the English name."""


def save(folder: Path) -> None:
    tables: Tables = defaultdict(lambda: defaultdict(dict))
    for language, kind, english, text in (*_list_regions(folder), *_list_waters(folder)):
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
    members |= {**tables, "seas": list(_list_seas(folder))}
    written = {name: json.dumps(rows, ensure_ascii=False, separators=(",", ":")) for name, rows in members.items()}
    save_archive(FILE, {name: text.encode() for name, text in written.items()})


def _list_regions(folder: Path) -> Iterator[tuple[str, str, str, str]]:
    """Yield a language, a kind, an English name and its translation. A later one replaces an earlier one."""
    wanted = {*REGIONS, *(region.name for region in list_regions())}
    for layer in ("geography_regions_polys", "admin_1_states_provinces_lakes"):
        for row in sources.cartopy_layer(folder, layer).rename(columns=str.lower).itertuples():
            if (english := row.name_en) in wanted:
                yield from ((code, "region", english, getattr(row, f"name_{code}")) for code in _list_foreign())
    for code in _list_foreign():
        short, english = _load_locale(code).territories, Locale("en").territories
        yield from ((code, "region", name, short.get(key)) for key, name in english.items() if name in REGIONS)
    for row in sources.natural_earth_countries().itertuples():
        for code in _list_foreign():
            # Natural Earth has some official names, such as "Kingdom of the Netherlands", which CLDR has short.
            full = getattr(row, f"NAME_{code.upper()}")
            usual = _load_locale(code).territories.get(row.ISO_A2[-2:], full)
            yield code, "region", name_country(row), min(usual, full, key=len)


def _list_waters(folder: Path) -> Iterator[tuple[str, str, str, str]]:
    wanted = {name.text for name in atlas_names(2, [(-180, -90, 180, 90)]) if name.kind == "water"}
    for layer in ("lakes", "rivers_lake_centerlines", "geography_marine_polys"):
        table = sources.cartopy_layer(folder, layer).fillna("").sort_values("scalerank", ascending=False)
        for row in table.itertuples():
            spellings = {row.name, row.name_en, row.name_en.removesuffix(" River")}
            for english in sorted(spellings & wanted | ({row.name_en} if "marine" in layer else set())):
                yield from ((code, "water", english, getattr(row, f"name_{code}")) for code in _list_foreign())


def _list_towns() -> Iterator[tuple[str, dict[str, Any], str]]:
    """Yield a language, a town and its name there. For one town, a later name is more trusted."""
    with Path(__file__).with_name("exonyms.csv").open(encoding="utf-8") as file:
        exonyms = {row["english"]: row for row in csv.DictReader(file)}
    zones: dict[str, list[tuple[str, str]]] = defaultdict(list)
    for code in _list_foreign():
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
            yield from ((code, town, text) for code, text in picked.items() if text)
            yield from ((code, town, text) for code, text in zones.pop(name, ()) if text)
        if row:
            yield "local", town, row["local"]
            yield from ((pair[:2], town, pair[3:]) for pair in row["others"].split(";") if pair)
    if exonyms:
        print("GeoNames has no towns called", *exonyms)


def _pick_only(names: list[str], letters: str, encoding: str) -> str:
    """Return the one name that is written in these letters, without the word for a city, or "" if there are several."""
    written = [name for name in names if re.fullmatch(letters, name) and b"?" not in name.encode(encoding, "replace")]
    stems = {re.sub("(?<=..)市$", "", name) for name in written}
    return stems.pop() if len(stems) == 1 else ""


def _list_seas(folder: Path) -> Iterator[tuple[str, str]]:
    for row in sources.cartopy_layer(folder, "geography_marine_polys").dropna(subset="name_en").itertuples():
        if row.featurecla != "reef":
            area = shapely.make_valid(row.geometry, method="structure")
            parts = [shapely.Polygon(part.exterior) for part in shapely.get_parts(area)]
            rough = shapely.union_all(parts).simplify(min(area.area**0.5 / 40, 0.08))
            yield row.name_en, shapely.set_precision(rough, 0.01).wkt


def _list_foreign() -> list[str]:
    return [code for code in sources.LANGUAGES if code != "en"]


@cache
def _load_locale(code: str) -> Locale:
    return Locale.parse({"zht": "zh_Hant"}.get(code, code))
