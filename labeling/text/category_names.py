"""Categories as readers see them. For display only: settings and data files keep the data's own names."""

from collections import Counter
from collections.abc import Collection, Iterable
from functools import cache
from pathlib import Path

import regex

from labeling.model.categories import fold
from labeling.model.languages import LANGUAGES, bears_signs, list_accented_words
from labeling.model.places import NO_CATEGORY, Places
from labeling.model.settings import Settings
from labeling.text.font import EMOJI

_CODE = regex.compile(r"[\p{Ll}\d][\p{Ll}\p{M}\d _/&,;'’-]*|[\p{L}\p{M}\d]+(?:_+[\p{L}\p{M}\d]+)+")
# Short names with capitals inside, such as FamilyMart and eBay, are more likely brands than codes.
_CAMEL = regex.compile(r"(?:\p{Ll}{3,}|(?=.{15})\p{Lu}\p{Ll}{2,})(?:\p{Lu}\p{Ll}+)+")
_PHRASE = regex.compile(r"\p{Ll}{3,} ")
_HUMP = regex.compile(r"(?<=\p{Ll})(?=\p{Lu})")
_INITIALS = frozenset(("aed", "atm", "bbq", "diy", "ev", "ngo", "rv", "tv", "uk", "usa", "wc"))
_LOUD = regex.compile(r"\p{Lu}{5}|_")
_CAPITALS = regex.compile(r"\p{Lu}[\p{Lu}\p{M}'’]*")
_CODE_NUMBER = regex.compile(r"\A\d{1,2}(?:[.)]|_| ?[-–:]) ?(?=\p{L}{2})")
_SHOUTED = regex.compile(r"(?=.{7})[A-ZÀ-ÞА-Я ]+")
_SHOUTED_IN_ANY_ALPHABET = regex.compile(r"(?V1)(?=.{7})[[\p{Lu}\p{M} ]--[\p{Greek}İ]]+")  # These would lose a sign.
_SLUG = regex.compile(r"(?<=\p{L}{3})-(?=\p{L}{3})")
_APOSTROPHE = regex.compile(r"(?<=\p{L})'(?=\p{L})")
_CONSONANTS = regex.compile("[B-DF-HJ-NP-TV-XZ]+")
_INITIALS_OF_THREE = regex.compile(r"(?i)[b-df-hj-np-tv-xz]{3}(?![\p{L}.])")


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
    text: str = _CAPITALS.sub(
        lambda word: word[0] if word[0].lower() in _INITIALS or _CONSONANTS.fullmatch(word[0]) else word[0].lower(),
        category.replace("_", " "),
    )
    return text[0].upper() + text[1:]


def name_categories(places: Places, settings: Settings) -> dict[str, str]:
    """Return the name of each category shown, as the page prints it.

    A copy-edited page translates English categories if it can translate them all. Any other page translates only the
    names that we gave: that of the leftovers, and those of OpenStreetMap's places.
    """
    shown, typed = settings.categories or (), set(settings.rename.values())
    if settings.is_copy_edited:
        typed -= set(places.categories)  # Merging one category into another gives it no new name.
    names = readable_names(shown, typed)
    own = {category: name for category, name in names.items() if category not in typed and category != NO_CATEGORY}
    other, language = settings.page_words.say("other"), settings.language
    if settings.is_copy_edited:
        names |= _edit_legend(own, settings)
        if is_foreign_legend(own, language) and "other" not in settings.words:
            other = NO_CATEGORY
    elif places.featured and settings.follows_conventions:
        rows = [row for name in reversed(own) if (row := look_up_kind(name)).get("en") == name]
        texts = {row[language]: row["en"] for row in rows if _can_translate(row, language)}  # No two may read alike.
        names |= {name: text for text, name in texts.items()}
    return names | {NO_CATEGORY: other} if NO_CATEGORY in names else names


def is_foreign_legend(categories: Collection[str], language: str) -> bool:
    """Say whether the categories are English, or in Latin letters on a page in another script, and must stay so.

    >>> [is_foreign_legend(each, "it") for each in (["bar", "church"], ["bar", "old church"], ["bar", "chiesa antica"])]
    [False, True, False]
    """
    kinds = set(categories) - {NO_CATEGORY}
    return len(kinds) > 1 and _is_english(kinds, language) and not _translate(kinds, language)


def _is_english(categories: Collection[str], language: str) -> bool:
    if language in ("", "en"):
        return False
    if LANGUAGES[language].script:
        return 2 * sum(map(str.isascii, categories)) > len(categories)
    words = _read_own_words(language)
    others = [name for name in categories if fold(readable(name)) not in words and fold(name)[:-1] not in words]
    english = sum(bool(look_up_kind(name)) or bears_signs(readable(name), "en") for name in others)
    accented = sum(not (name.isascii() or look_up_kind(name)) for name in categories)
    return english > accented and 3 * english >= len(others)


def list_untranslatable(categories: Iterable[str], language: str) -> list[str]:
    """Return the categories in plain Latin letters that are neither the language's words nor have a translation."""
    unknown = (name for name in categories if not _can_translate(look_up_kind(name), language))
    return [name for name in unknown if name.isascii() and fold(name) not in _read_own_words(language)]


def _translate(categories: Collection[str], language: str) -> dict[str, str]:
    """Return the categories in that language, or nothing if one is unknown or two would read alike."""
    texts = {name: row[language] for name in categories if _can_translate(row := look_up_kind(name), language)}
    return texts if len(set(texts.values())) == len(texts) and not list_untranslatable(categories, language) else {}


def _edit_legend(names: dict[str, str], settings: Settings) -> dict[str, str]:
    """Return the names without code numbers or emoji, with accents and in one language, if they stay distinct."""
    edited, language, shouted = dict(names), settings.language, _SHOUTED
    if settings.is_proofread:
        edited = {old: " ".join(EMOJI.sub("", new).split()) or new for old, new in names.items()}
        shouted = _SHOUTED_IN_ANY_ALPHABET
    if all(map(_CODE_NUMBER.match, names)):
        bare = {category: _CODE_NUMBER.sub("", category) for category in names}
        edited = dict(zip(bare, map(readable_names(bare.values()).get, bare.values(), bare.values()), strict=True))
    if not all(map(str.isupper, edited.values())):
        edited = {old: _lower_capitals(new) if shouted.fullmatch(new) else new for old, new in edited.items()}
    if all(map(str.islower, names)) and not any(" " in category for category in names):  # These are slugs.
        edited = {old: _SLUG.sub(" ", new) for old, new in edited.items()}
    edited = {old: _spell_properly(new, language) for old, new in edited.items()}
    edited |= _translate(names, language) if _is_english(names, language) else {}
    return edited if len(set(edited.values())) == len(names) else names


def _spell_properly(name: str, language: str) -> str:
    """Return the name with the accents and the capitals that a keyword lacks.

    >>> _spell_properly("Sitios historicos", "es"), _spell_properly("Bmx tracks", "")
    ('Sitios históricos', 'BMX tracks')
    """
    accented = {fold(word) + end: word + end for word in list_accented_words(language) for end in ("", "s")}

    def spell(found: regex.Match[str]) -> str:
        word: str = found[0]
        if language in ("", "en") and _INITIALS_OF_THREE.match(name, found.start()):
            return word.upper()
        proper = accented.get(word.lower(), word)
        return proper.capitalize() if word.istitle() else word if word.isupper() else proper

    name = _read_own_words(language).get(name.lower(), name) if name.isascii() else name
    return str(_APOSTROPHE.sub("’", regex.sub(r"\p{L}+", spell, name)))


def tell_legend_language(categories: Collection[str]) -> str:
    """Return the one language in Latin letters that has most of the categories among its words, or else ""."""
    kinds = [fold(name) for name in categories if not look_up_kind(name)]
    latin = (code for code, language in LANGUAGES.items() if not language.script)
    counts = Counter({code: sum(name in _read_own_words(code) for name in kinds) for code in latin})
    (code, most), (_, second) = counts.most_common(2)
    return code if most > second and most >= max(2, len(categories) / 3) else ""


def look_up_kind(category: str) -> dict[str, str]:
    """Return the row of the table that has this English word, or its singular, or else an empty one."""
    word, table = fold(readable(category)).replace("-", " ").replace(" and ", " & "), _read_kinds()
    forms = (word, word.removesuffix("s"), word.removesuffix("es"), word.removesuffix("ies") + "y")
    return next((table[form] for form in forms if form in table), {})


def _can_translate(row: dict[str, str], language: str) -> bool:
    return language != "en" and bool(row.get(language))


@cache
def _read_own_words(language: str) -> dict[str, str]:
    """Return the language's words for kinds of places, under their spelling without accents."""
    rows = _read_kinds().values()
    return {fold(row[language]): row[language] for row in rows if _can_translate(row, language)}


@cache
def _read_kinds() -> dict[str, dict[str, str]]:
    """Return each English word for a kind of place with its translations. The table is model-labelled.

    The first column lists synonyms. Those rows that begin with a capital were translated in format 5 already.
    """
    lines = Path(__file__).with_suffix(".tsv").read_text(encoding="utf-8").splitlines()
    languages, *rows = (line.split("\t") for line in lines)
    return {
        fold(word): dict(zip(languages, [words.partition(",")[0], *texts], strict=False))
        for words, *texts in rows
        for word in words.split(",")
    }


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
