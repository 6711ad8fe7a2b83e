"""The language of an automatic page, and the classes of its legend."""

from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import replace

import numpy as np
import regex

from labeling.model.categories import PALETTE_SIZE, count_by_category, fold, gather_rare_categories
from labeling.model.languages import LANGUAGES, guess_language
from labeling.model.places import NO_CATEGORY, Place, Places
from labeling.model.settings import Settings
from labeling.page.counts import MOST_NAMED_WHOLE
from labeling.reading.regions import list_hosts, list_regions_at
from labeling.text.category_names import is_foreign_legend, list_untranslatable, look_up_kind, tell_legend_language
from labeling.text.short_names import MOST_KINDS_IN_NAMES

_MIX_IS_STATED = frozenset({"categories", "mix", "rename", "colors", "symbols"})
_MOST_KINDS = 200  # categories that are looked at
_FEW = 0.15  # of the places
_PROBES = 9  # places whose country is looked up
_JARGON = regex.compile(  # The states of a record, the symbols of a GPS device, and the types of a geocoder
    r"none|null|n/a|yes|no|true|false|default|(in)?active|open|closed|(en|dis)abled|published|draft|pending|approved"
    r"|(un)?verified|(in)?valid|(flag|pin|dot|block|circle|diamond|triangle|navaid|waypoint)(,? (red|green|blue))?"
    r"|city \(\w+\)|fishing hot spot.*|(sub)?locality.*|establishment|political|premise|administrative area level.*"
)
_ABBREVIATION = regex.compile(r"[a-z]{2,3}|[A-Z]{2,3}|\d{1,3}")


def choose_wording(places: Places, settings: Settings, stated: Collection[str]) -> Settings:
    """Return the settings with the language of the names, and with a legend that tells a reader something."""
    language = settings.language or guess_language(places, find_country(places))
    language = language or tell_legend_language(places.categories[:_MOST_KINDS])
    if _MIX_IS_STATED.isdisjoint(stated) and not (settings.rename or settings.categories):
        is_guessed = places.reading.options.category is None and places.reading.columns.get("category")
        rename = gather_rare_categories(places)
        if is_guessed and settings.has_tidy_names and not settings.has_stated_count:
            rename |= {name: NO_CATEGORY for name in _list_unfit(places, rename, language) if name != NO_CATEGORY}
        settings = replace(settings, rename=rename)
    shown = [settings.rename.get(name, name) for name in places.categories[:_MOST_KINDS]]
    if not (settings.language or places.featured) and language and not LANGUAGES[language].script:
        language = "" if is_foreign_legend(shown, language) else language  # An English legend is meant for visitors.
    return replace(settings, language=language)


def find_country(places: Places) -> str:
    """Return the ISO code of the country in which most of the places lie, or ""."""
    probes = np.column_stack([places.lon, places.lat])[:: len(places) // _PROBES + 1].tolist() * (not places.is_plain)
    hosts = (host for point in probes for host in list_hosts(*point) if not host.country)
    codes = Counter(code for host in hosts for code in set(host.other_names) if regex.fullmatch("[A-Z]{2}", code))
    return next((code for code, count in sorted(codes.items()) if 2 * count > len(probes)), "")


def _list_unfit(places: Places, rename: Mapping[str, str], language: str) -> Collection[str]:
    """Return the categories of a guessed column that the legend is better without. They may be all."""
    if not places.featured and _is_useless_legend(places):
        return places.categories
    sizes = count_by_category(places, rename)
    if len(sizes) > (PALETTE_SIZE if places.featured else _MOST_KINDS) or not is_foreign_legend(sizes, language):
        return ()
    unknown = list_untranslatable(sizes.keys() - {NO_CATEGORY}, language)
    if unknown and sum(sizes[name] for name in unknown) <= _FEW * len(places):  # Without them, it can be translated.
        return [name for name in places.categories if rename.get(name, name) in unknown]
    return places.categories if LANGUAGES[language].script and not places.featured else ()


def _is_useless_legend(places: Places) -> bool:
    """Say whether the categories are jargon, lopsided or too many, or repeat what the map or the names say."""
    sizes = {name: size for name, size in count_by_category(places, {}).items() if size}
    kinds = {name: size for name, size in sizes.items() if name != NO_CATEGORY}
    if not 1 < len(sizes) <= _MOST_KINDS:
        return False
    codes = [name for name in kinds if _ABBREVIATION.fullmatch(name) and not look_up_kind(name)]
    jargon = [size for name, size in kinds.items() if _JARGON.fullmatch(fold(name).replace("_", " "))]
    if 2 * len(jargon) >= len(kinds) or 3 * sum(jargon) >= len(places) or 2 * len(codes) >= max(len(kinds), 4):
        return True
    if len(places) - max(sizes.values()) <= 2 and (len(places) >= 50 or NO_CATEGORY in sizes):
        return True
    if len(places) > MOST_NAMED_WHOLE:  # Where names must be chosen, even odd categories keep the choice varied.
        return False
    firsts = () if places.is_plain else map(places.__getitem__, np.unique(places.category_codes, return_index=True)[1])
    if len(kinds) > max(6, len(places) / 2.5) or 2 * sum(map(_is_sorted_by_region, firsts)) > len(kinds):
        return True
    pairs = zip(places.names.tolist(), places.category_codes.tolist(), strict=True)
    repeating = sum(fold(name).startswith(fold(places.categories[code])) for name, code in pairs)
    return len(kinds) > MOST_KINDS_IN_NAMES and repeating >= 0.85 * len(places)


def _is_sorted_by_region(place: Place) -> bool:
    """Say whether the place's category is the name of its country or province."""
    names = (name for region in list_regions_at(place.lon, place.lat) for name in (region.name, *region.other_names))
    return fold(place.category) in map(fold, names)
