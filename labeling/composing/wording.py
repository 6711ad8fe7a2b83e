"""The language of an automatic page, and the classes of its legend."""

from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import replace

import numpy as np
import regex
import shapely

from labeling.model.categories import count_by_category, fold, gather_rare_categories
from labeling.model.languages import LANGUAGES, guess_language
from labeling.model.places import NO_CATEGORY, Place, Places
from labeling.model.settings import Settings
from labeling.page.counts import MOST_NAMED_WHOLE
from labeling.reading.regions import list_regions_at
from labeling.text.category_names import is_foreign_legend, is_known_kind, tell_legend_language
from labeling.text.short_names import MOST_KINDS_IN_NAMES

_MIX_IS_STATED = frozenset({"categories", "mix", "rename", "colors", "symbols"})
_MOST_KINDS = 200  # categories that are looked at
_PROBES = 9  # places whose country is looked up
_STATES = frozenset(
    """none null unknown n/a yes no true false default active inactive open closed enabled disabled published draft
    pending approved verified unverified valid invalid""".split()  # noqa: SIM905
)
_ABBREVIATION = regex.compile(r"[a-z]{2,3}|[A-Z]{2,3}|\d{1,3}")
_IDENTIFIER = regex.compile(r"[a-z][\w -]*", regex.ASCII)


def choose_wording(places: Places, settings: Settings, stated: Collection[str]) -> Settings:
    """Return the settings with the language of the names, and with a legend that tells a reader something."""
    language = settings.language or guess_language(places, find_country(places))
    language = language or tell_legend_language(places.categories[:_MOST_KINDS])
    if _MIX_IS_STATED.isdisjoint(stated) and not (settings.rename or settings.categories):
        is_guessed = places.reading.options.category is None and places.reading.columns.get("category")
        is_open = is_guessed and settings.has_tidy_names and not (places.featured or settings.has_stated_count)
        if is_open and _is_useless_legend(places, language):
            settings = replace(
                settings, rename={name: NO_CATEGORY for name in places.categories if name != NO_CATEGORY}
            )
        else:
            settings = replace(settings, rename=gather_rare_categories(places))
    shown = [settings.rename.get(name, name) for name in places.categories[:_MOST_KINDS]]
    if not (settings.language or places.featured) and language and not LANGUAGES[language].script:
        language = "" if is_foreign_legend(shown, language) else language  # An English legend is meant for visitors.
    return replace(settings, language=language)


def find_country(places: Places) -> str:
    """Return the ISO code of the country in which most of the places lie, or ""."""
    step = len(places) // _PROBES + 1
    probes = [] if places.is_plain else list(zip(places.lon[::step].tolist(), places.lat[::step].tolist(), strict=True))
    codes = Counter(
        code
        for lon, lat in probes
        for region in list_regions_at(lon, lat)
        if not region.country and shapely.contains_xy(region.territory, lon, lat)
        for code in set(region.other_names)
        if regex.fullmatch("[A-Z]{2}", code)
    )
    return next((code for code, count in sorted(codes.items()) if 2 * count > len(probes)), "")


def _is_useless_legend(places: Places, language: str) -> bool:
    """Say whether the page is better without the categories of a column that we guessed."""
    sizes = {name: size for name, size in count_by_category(places, {}).items() if size}
    kinds = {name: size for name, size in sizes.items() if name != NO_CATEGORY}
    if not 1 < len(sizes) <= _MOST_KINDS:
        return False
    codes = [name for name in kinds if _ABBREVIATION.fullmatch(name) and not is_known_kind(name)]
    if 2 * sum(fold(name) in _STATES for name in kinds) >= len(kinds) or 2 * len(codes) >= max(len(kinds), 4):
        return True
    strays = len(places) - max(sizes.values())
    if strays <= 2 and (len(places) >= 50 or NO_CATEGORY in sizes):
        return True
    if len(places) > MOST_NAMED_WHOLE:  # Where names must be chosen, even odd categories keep the choice varied.
        return False
    is_for_programs = all(map(_IDENTIFIER.fullmatch, kinds)) and bool(language and LANGUAGES[language].script)
    return (is_for_programs and is_foreign_legend(list(kinds), language)) or _are_needless(places, kinds)


def _are_needless(places: Places, kinds: Mapping[str, int]) -> bool:
    """Say whether there are too many categories for so few places, or they repeat what the map or the names say."""
    if len(kinds) > 6 and len(places) < 2.5 * len(kinds):
        return True
    firsts = () if places.is_plain else map(places.__getitem__, np.unique(places.category_codes, return_index=True)[1])
    if 2 * sum(map(_is_sorted_by_region, firsts)) > len(kinds):
        return True
    pairs = zip(places.names.tolist(), places.category_codes.tolist(), strict=True)
    repeating = sum(fold(name).startswith(fold(places.categories[code])) for name, code in pairs)
    return len(kinds) > MOST_KINDS_IN_NAMES and repeating >= 0.85 * len(places)


def _is_sorted_by_region(place: Place) -> bool:
    """Say whether the place's category is the name of its country or province."""
    names = (name for region in list_regions_at(place.lon, place.lat) for name in (region.name, *region.other_names))
    return fold(place.category) in map(fold, names)
