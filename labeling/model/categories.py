"""Which categories a map shows, after renaming and merging."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace
from difflib import get_close_matches

import numpy as np
from numpy.typing import NDArray

from labeling.errors import InputError, join_first
from labeling.model.edits import apply_edits
from labeling.model.natural_order import sort_naturally
from labeling.model.place_cache import per_places
from labeling.model.places import NO_CATEGORY, Places
from labeling.model.settings import Settings

DEFAULT_COUNT = 8
PALETTE_SIZE = 14
"""Up to so many categories, each has a color of its own whichever are shown."""
_SMALL_FILE = 60  # places; a file of so few shows all its categories
_LEFTOVERS = re.compile(
    r"others?|misc(ellaneous)?|unknown|un(classified|categori[sz]ed|specified)|sonstiges?|andere|unbekannt|autres?|divers"
    r"|inconnue?|ou?tr[oa]s?|descon(ocido|hecido)|altr[oi]|sconosciuto|overige?|onbekend|inne|nieznan[ey]|ostatní|neznámé"
    r"|egyéb|övrigt|okänd|annet|ukjent|ukendt|muut?|diğer|diger|bilinmiyor|lainnya|khác|другое|прочее|неизвестно|інше"
    r"|невідомо|други|άλλο|άγνωστο|أخرى|غير معروف|سایر|نامشخص|אחר|อื่น ?ๆ|その他|不明|其他|其它|未知|기타|미상",
    re.IGNORECASE,
)
_QUALIFIER = re.compile(r" ?[(（].*| [-–] .*|: .*")
_MOST_IN_LEGEND, _NAMED_WHOLE = 8, 200  # categories, and places


def count_by_category(places: Places, rename: Mapping[str, str]) -> dict[str, int]:
    """Return the number of places in each category, the commonest first."""
    sizes: Counter[str] = Counter()
    for name, size in zip(places.categories, _count_places(places), strict=True):
        sizes[rename.get(name, name)] += size
    return dict(sorted(sizes.items(), key=lambda item: (-item[1], item[0])))


def category_of(places: Places, index: int, rename: Mapping[str, str]) -> str:
    name = places.categories[places.category_codes[index]]
    return rename.get(name, name)


def spell_out(places: Places, settings: Settings) -> Settings:
    """Return the same settings with categories spelled as the data spells them, and listed in full."""
    settings.check_for(places)
    rename = spell_renaming(places, settings)
    sizes = count_by_category(places, rename)
    known, stocked = list(sizes), [name for name, size in sizes.items() if size]  # Edits can empty a category.
    # An exact count needs well-stocked categories, which the featured ones may not be.
    exact = settings.f is not None and settings.method_traits.counts == "exact"
    featured = [name for name in (rename.get(each, each) for each in places.featured) if name in stocked]
    usual = list(dict.fromkeys([*([] if exact else featured), *stocked]))[:DEFAULT_COUNT]

    def match(name: str) -> str:
        return _find_renamed(name, known, rename) or match_category(name, known)

    mix: dict[str, int] = {}
    for name, count in settings.mix.items():  # Counts for the parts of a merged category add up.
        mix[match(name)] = count + (mix.get(match(name), 0) if _find_spelling(name, known) is None else 0)
    if settings.categories is not None:
        shown = [match(name) for name in settings.categories]
    elif mix and settings.f is None:
        shown = []
    else:
        is_small = len(places) <= _SMALL_FILE
        shown = sort_naturally(stocked if is_small or (settings.auto and len(stocked) <= PALETTE_SIZE) else usual)
        shown = [
            *(sorted(shown, key=lambda name: bool(_LEFTOVERS.fullmatch(name))) if settings.auto else shown),
            *(name for name in settings.emphasize_categories if name in known),
            *(rename.get(each.category, each.category) for each in settings.edits.values() if each.category),
        ]
    pinned = [category_of(places, places.index_of[key], rename) for key in (*settings.pin, *settings.positions)]
    categories = tuple(dict.fromkeys([*shown, *mix, *pinned]))
    owners = list(dict.fromkeys([*usual, *known])) if len(known) <= PALETTE_SIZE else usual
    if settings.auto:  # It is drawn in grey, and so must not take one of the best colors.
        owners = sorted(dict.fromkeys([*owners, *categories]), key=lambda name: name == NO_CATEGORY)
    return replace(
        settings,
        categories=categories,
        rename=rename,
        mix=mix,
        colors={_find_renamed(name, known, rename) or name: color for name, color in settings.colors.items()},
        symbols=rekey_symbols(settings, match),
        palette_order=assign_looks(settings.palette_order or owners, categories, settled=bool(settings.palette_order)),
    )


def gather_rare_categories(places: Places) -> dict[str, str]:
    """Return the renaming that leaves a legend which a reader can take in, by merging kindred and rare categories.

    It is empty if there are few categories, or if a large file has so many that the merged one would swamp the rest.
    It is also empty for places from OpenStreetMap, whose rare categories, such as museums, are the best.
    """
    if places.featured:
        return {}
    sizes = {name: size for name, size in count_by_category(places, {}).items() if size and name != NO_CATEGORY}
    leftovers = dict.fromkeys(filter(_LEFTOVERS.fullmatch, sizes), NO_CATEGORY)
    if 4 * sum(sizes[name] for name in sizes.keys() - leftovers) < len(places) and not places.reading.options.category:
        return dict.fromkeys(sizes, NO_CATEGORY)  # A guessed column that is mostly blank does not sort the places.
    rename = (_merge_kindred(sizes) if len(sizes) <= _NAMED_WHOLE else {}) | leftovers
    merged = {name: size for name, size in count_by_category(places, rename).items() if size}
    kinds = [name for name in merged if name != NO_CATEGORY]
    kept = [name for name in kinds[: _MOST_IN_LEGEND - 1] if merged[name] > 1]
    held = sum(merged[name] for name in kept)
    if len(kinds) <= _MOST_IN_LEGEND or len(places) - held <= 2:
        return rename
    if 4 * held < len(places) > _NAMED_WHOLE:
        return rename
    if 2 * held < len(places) <= _NAMED_WHOLE:
        kept = []  # Such a column describes each place, and does not sort them.
    return rename | {name: NO_CATEGORY for name in sizes if rename.get(name, name) not in kept}


def _merge_kindred(sizes: Mapping[str, int]) -> dict[str, str]:
    """Merge categories that have the same words, and those that qualify one kind if they are rare or too many.

    >>> _merge_kindred({"Town house": 5, "House, town": 4, "Inn": 3, "Inn (closed)": 1, "Inn (historic)": 3})
    {'House, town': 'Town house', 'Inn (closed)': 'Inn'}
    """
    heads = {name: _QUALIFIER.sub("", name) or name for name in sizes}
    families, is_crowded = Counter(heads.values()), len(sizes) > _MOST_IN_LEGEND
    usual: dict[str, str] = {}
    rename = {}
    for name, head in heads.items():
        is_merged = families[head] > 1 and (is_crowded or (head in sizes and sizes[name] <= 2))
        kind = head if is_merged else name
        rename[name] = usual.setdefault(spell_loosely(kind), kind)
    return {old: new for old, new in rename.items() if old != new}


def spell_loosely(text: str) -> str:
    """Return a key that is the same for texts which differ only in case, spacing, commas or the order of two words.

    >>> len({spell_loosely(text) for text in ("Town house", "House, town", "townhouse")})
    1
    """
    letters = re.sub(r"[\s,\u200c]|(?<!\d)[.-]", "", text[:400].casefold())
    if any(map(str.isdigit, letters)) or len(letters) < 8:
        return " ".join(text.casefold().split())
    return min(letters[at:] + letters[:at] for at in range(len(letters)))


def assign_looks(owners: Sequence[str], shown: Sequence[str], *, settled: bool = True) -> tuple[str, ...]:
    """Return the order of the palette, in which each category shown has a look.

    A newcomer takes the first that is unused.

    Unless the order is `settled`, a category counts as unused until it is listed, so that one more at the end of
    the list changes no look.

    >>> assign_looks("abc", "za"), assign_looks("abc", "za", settled=False), assign_looks("a", "az")
    (('a', 'z', 'c'), ('z', 'a', 'c'), ('a', 'z'))
    """
    order, used = list(owners), set(shown if settled else ())
    for name in shown:
        if name not in order:
            slot = next((slot for slot, owner in enumerate(order) if owner not in used), len(order))
            order[slot : slot + 1] = [name]
        used.add(name)
    return tuple(order)


def check_color_names(places: Places, settings: Settings, names: Collection[str]) -> None:
    """Raise InputError for a name that looks like a slip. Colors for a series of maps may name absent categories."""
    places = apply_edits(places, settings.edits)
    rename = spell_renaming(places, settings) if names else {}
    known = list(count_by_category(places, rename)) if names else []
    found = {name: _find_renamed(name, known, rename) for name in names}
    plain = set(known) - set(found.values())
    for name in names:
        if found[name] is None and (len(plain) == len(known) or get_close_matches(name, plain, cutoff=0.8)):
            match_category(name, known)


def rekey_symbols(settings: Settings, new_name: Callable[[str], str | None]) -> str | Mapping[str, str]:
    """Return the symbols under their categories' new names. One without a new name is dropped."""
    if isinstance(settings.symbols, str):
        return settings.symbols
    names = {old: old if old == "*" else new_name(old) for old in settings.symbols}
    return {new: settings.symbols[old] for old, new in names.items() if new is not None}


def code_shown_categories(places: Places, settings: Settings) -> NDArray[np.intp]:
    """Return for each place its category's position in `settings.categories`, or -1."""
    position = {name: code for code, name in enumerate(settings.categories or ())}
    table = [position.get(settings.rename.get(name, name), -1) for name in places.categories]
    return np.array(table, dtype=np.intp)[places.category_codes]


def fold(text: str) -> str:
    """Return the text without case and accents, for matching what users type.

    >>> fold(" Café")
    'cafe'
    """
    if text.isascii():
        return text.strip().lower()
    decomposed = unicodedata.normalize("NFKD", text.strip().casefold())
    return "".join(character for character in decomposed if not unicodedata.combining(character))


@per_places
def _count_places(places: Places) -> list[int]:
    sizes: list[int] = np.bincount(places.category_codes, minlength=len(places.categories)).tolist()
    return sizes


def spell_renaming(places: Places, settings: Settings) -> dict[str, str]:
    """Return the renaming with the old names spelled as the data spells them."""
    return {match_category(name, places.categories): new.strip() for name, new in settings.rename.items()}


def _find_spelling(name: str, known: Sequence[str]) -> str | None:
    alike = [name] if name in known else [category for category in known if fold(category) == fold(name)]
    return alike[0] if len(alike) == 1 else None


def _find_renamed(name: str, known: Sequence[str], rename: Mapping[str, str]) -> str | None:
    """Return the category that goes by this name, or else the one that went by it before it was renamed."""
    if name not in known and name in rename:
        return rename[name]
    return _find_spelling(name, known) or rename.get(_find_spelling(name, list(rename)) or "")


def match_category(name: str, known: Sequence[str]) -> str:
    """Return the known category that a user means by the name. Raises InputError if there is none."""
    if (spelling := _find_spelling(name, known)) is not None:
        return spelling
    offers = list(dict.fromkeys([*get_close_matches(name, known), *known]))
    raise InputError(f"There is no category {name!r}. Choose from {join_first(offers, 12)}.")
