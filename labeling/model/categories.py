"""Which categories a map shows, after renaming and merging."""

import unicodedata
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from difflib import get_close_matches

import numpy as np
from numpy.typing import NDArray

from labeling.errors import InputError
from labeling.model.methods import EXACT_COUNT_METHODS
from labeling.model.place_cache import per_places
from labeling.model.places import Places
from labeling.model.settings import Settings

DEFAULT_COUNT = 8
_SMALL_FILE = 60  # places; a file of so few shows all its categories


def census(places: Places, rename: Mapping[str, str]) -> dict[str, int]:
    """The number of places in each category, the commonest first."""
    sizes: Counter[str] = Counter()
    for name, size in zip(places.categories, _sizes(places), strict=True):
        sizes[rename.get(name, name)] += size
    return dict(sorted(sizes.items(), key=lambda item: (-item[1], item[0])))


def category_of(places: Places, index: int, rename: Mapping[str, str]) -> str:
    name = places.categories[places.category_codes[index]]
    return rename.get(name, name)


def spell_out(places: Places, settings: Settings) -> Settings:
    """The same settings with categories spelled as the data spells them, and listed in full."""
    settings.check_for(places)
    rename = {_match(name, places.categories): new.strip() for name, new in settings.rename.items()}
    known = list(census(places, rename))
    straight = settings.placement == "margin" and settings.leaders == "straight"
    # An exact count needs well-stocked categories, which the featured ones may not be.
    commonest = straight or (settings.f is not None and settings.method in EXACT_COUNT_METHODS)
    featured = [name for name in (rename.get(each, each) for each in places.featured) if name in known]
    usual = list(dict.fromkeys([*([] if commonest else featured), *known]))[:DEFAULT_COUNT]
    mix = {_match(name, known): count for name, count in settings.mix.items()}
    colors = {_match(name, known): color for name, color in settings.colors.items()}
    if settings.categories is not None:
        shown = [_match(name, known) for name in settings.categories]
    elif mix:
        shown = []
    else:
        shown = known if len(places) <= _SMALL_FILE and not straight else usual
    pinned = [
        category_of(places, places.index_of[place_id], rename) for place_id in (*settings.pin, *settings.positions)
    ]
    categories = tuple(dict.fromkeys([*shown, *mix, *pinned]))
    order = settings.palette_order or tuple(usual)
    symbols = rekeyed_symbols(settings, lambda name: _match(name, known))
    return replace(
        settings, categories=categories, rename=rename, mix=mix, colors=colors, symbols=symbols, palette_order=order
    )


def renamed(places: Places, settings: Settings, rename: Mapping[str, str]) -> Settings:
    """The settings under another renaming: what was shown stays shown, and merged counts add up."""
    settings = spell_out(places, settings)
    successors: dict[str, dict[str, None]] = {}
    for name in places.categories:
        successors.setdefault(settings.rename.get(name, name), {})[rename.get(name, name)] = None
    mix: Counter[str] = Counter()
    for old, count in settings.mix.items():
        for new in successors[old]:
            mix[new] += -(-count // len(successors[old]))
    return replace(
        settings,
        rename={old: new for old, new in rename.items() if old != new},
        categories=tuple(dict.fromkeys(new for old in settings.categories or () for new in successors[old])),
        mix=dict(mix),
        colors={next(iter(successors[old])): color for old, color in settings.colors.items()},
        symbols=rekeyed_symbols(settings, lambda old: next(iter(successors[old]))),
        palette_order=tuple(next(iter(successors.get(old, [old]))) for old in settings.palette_order),
    )


def rekeyed_symbols(settings: Settings, new_name: Callable[[str], str | None]) -> str | Mapping[str, str]:
    """The symbols under their categories' new names. One without a new name is dropped."""
    if isinstance(settings.symbols, str):
        return settings.symbols
    names = {old: old if old == "*" else new_name(old) for old in settings.symbols}
    return {new: settings.symbols[old] for old, new in names.items() if new is not None}


def shown_codes(places: Places, settings: Settings) -> NDArray[np.intp]:
    """For each place, its category's position in `settings.categories`, or -1."""
    position = {name: code for code, name in enumerate(settings.categories or ())}
    table = [position.get(settings.rename.get(name, name), -1) for name in places.categories]
    return np.array(table, dtype=np.intp)[places.category_codes]


def fold(text: str) -> str:
    """Text without case and accents, for matching what users type.

    >>> fold(" Café")
    'cafe'
    """
    if text.isascii():
        return text.strip().lower()
    decomposed = unicodedata.normalize("NFKD", text.strip().casefold())
    return "".join(character for character in decomposed if not unicodedata.combining(character))


@per_places
def _sizes(places: Places) -> list[int]:
    sizes: list[int] = np.bincount(places.category_codes, minlength=len(places.categories)).tolist()
    return sizes


def _match(name: str, known: Sequence[str]) -> str:
    if name in known:
        return name
    alike = [category for category in known if fold(category) == fold(name)]
    if len(alike) == 1:
        return alike[0]
    offers = list(dict.fromkeys([*alike, *get_close_matches(name, known), *known]))
    more = f" and {len(offers) - 12} more" if len(offers) > 12 else ""
    raise InputError(f"There is no category {name!r}. Choose from {', '.join(offers[:12])}{more}.")
