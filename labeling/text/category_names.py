"""Categories as readers see them. For display only: settings and data files keep the data's own names."""

from collections import Counter
from collections.abc import Collection, Iterable
from functools import cache
from pathlib import Path

import regex

from labeling.model.places import NO_CATEGORY, Places
from labeling.model.settings import Settings

_CODE = regex.compile(r"[\p{Ll}\d][\p{Ll}\p{M}\d _/&,;'’-]*|[\p{L}\p{M}\d]+(?:_+[\p{L}\p{M}\d]+)+")
# Short names with capitals inside, such as FamilyMart and eBay, are more likely brands than codes.
_CAMEL = regex.compile(r"(?:\p{Ll}{3,}|(?=.{15})\p{Lu}\p{Ll}{2,})(?:\p{Lu}\p{Ll}+)+")
_PHRASE = regex.compile(r"\p{Ll}{3,} ")
_HUMP = regex.compile(r"(?<=\p{Ll})(?=\p{Lu})")
_INITIALS = frozenset(("aed", "atm", "bbq", "diy", "ev", "ngo", "rv", "tv", "uk", "usa", "wc"))
_LOUD = regex.compile(r"\p{Lu}{5}|_")
_CAPITALS = regex.compile(r"\p{Lu}[\p{Lu}\p{M}'’]*")
_CONSONANTS = regex.compile("[B-DF-HJ-NP-TV-XZ]+")


def readable(category: str) -> str:
    """Turn a code such as fast_food into words. Whatever was written for readers stays as it is.

    >>> [readable(name) for name in ("fast_food", "FAST_FOOD", "café", "atm", "iPhone shop", "NHS", "24h")]
    ['Fast food', 'Fast food', 'Café', 'ATM', 'iPhone shop', 'NHS', '24h']
    >>> [readable(name) for name in ("fastFood", "TouristAttraction", "FamilyMart")]
    ['Fast food', 'Tourist Attraction', 'FamilyMart']
    """
    if _CAMEL.fullmatch(category):
        spaced: str = _HUMP.sub(" ", category)
        return spaced if category[0].isupper() else spaced.capitalize()
    if not _CODE.fullmatch(category):
        return category
    words = (category.lower() if category.isupper() else category).replace("_", " ").split()
    text = " ".join(word.upper() if word in _INITIALS else word for word in words)
    return text[0].title() + text[1:]


def _lower_capitals(category: str) -> str:
    """Return the name without its capitals, but for the first and those of initials."""

    def word(found: regex.Match[str]) -> str:
        text: str = found[0]
        return text if text.lower() in _INITIALS or _CONSONANTS.fullmatch(text) else text.lower()

    text: str = _CAPITALS.sub(word, category.replace("_", " "))
    return text[0].upper() + text[1:]


def name_categories(places: Places, settings: Settings) -> dict[str, str]:
    """Return the name of each category shown, as the page prints it.

    The names that we gave are in the page's language: that of the leftovers, and those of OpenStreetMap's places.
    """
    typed, ours = settings.rename.values(), {NO_CATEGORY: settings.page_words.say("other")}
    if places.featured and settings.follows_conventions:
        translations = _read_translations().get(settings.language, {})
        ours |= {name: text for name, text in translations.items() if name not in typed}
    names = readable_names(settings.categories or (), typed)
    return {category: ours.get(category, name) for category, name in names.items()}


@cache
def _read_translations() -> dict[str, dict[str, str]]:
    """Return the commonest categories of OpenStreetMap in each language. The table is model-labelled."""
    lines = Path(__file__).with_suffix(".tsv").read_text(encoding="utf-8").splitlines()
    (_, *english), *rows = (line.split("\t") for line in lines)
    return {language: dict(zip(english, texts, strict=True)) for language, *texts in rows}


def readable_names(categories: Iterable[str], typed: Collection[str] = ()) -> dict[str, str]:
    """Return each category's name for display. Names that the user `typed` stay, and so do two that would look alike.

    >>> readable_names(["fast_food", "bar", "Bar", "pub"], typed=["pub"])
    {'fast_food': 'Fast food', 'bar': 'bar', 'Bar': 'Bar', 'pub': 'pub'}

    Capitals are initials, unless the data is mostly in capitals and has long words in them.

    >>> list(readable_names(["MAST_COMMUNICATION", "CHIMNEY", "DAM", "NHS SITE"]).values())
    ['Mast communication', 'Chimney', 'Dam', 'NHS site']
    >>> list(readable_names(["MUN", "TOP"]).values()), list(readable_names(["UNESCO", "Park", "Inn"]).values())
    (['MUN', 'TOP'], ['UNESCO', 'Park', 'Inn'])
    """
    names = {category: category if category in typed else readable(category) for category in categories}
    loud = [category for category in names if category.isupper() and category not in typed]
    if len(loud) > 1 and 2 * len(loud) >= len(names) and any(map(_LOUD.search, loud)):
        names |= {category: _lower_capitals(category) for category in loud}
    if 2 * sum(name[:1].isupper() for name in names.values()) > len(names):  # The few others lost their capital.
        names |= {
            old: new[0].title() + new[1:] for old, new in names.items() if old not in typed and _PHRASE.match(new)
        }
    uses = Counter(names.values())
    return {category: name if uses[name] == 1 else category for category, name in names.items()}
