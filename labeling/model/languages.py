"""The languages that a page can be in, and telling one by the places' names."""

import re
import tomllib
import unicodedata
from collections import Counter
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

from labeling.errors import InputError
from labeling.model.place_cache import per_places
from labeling.model.places import Places

_SHARE = 0.25  # of the places' names, from which a script is usual
_AT_HOME, _ABROAD, _AMONG_ENGLISH = 0.04, 0.15, 0.45  # of the names, which must bear the signs of a language
_SAMPLE = 400
_JAPANESE = ("HIRAGANA", "KATAKANA", "IDEOGRAPHIC")


class Language(NamedTuple):
    name: str
    """In the language itself."""
    script: str = ""
    """As `find_scripts` calls it, or "" for Latin."""
    encoding: str = ""
    """One that has only this language's forms of Chinese characters."""

    def can_write(self, text: str) -> bool:
        """Tell whether the text is in Latin letters or in the language's own."""
        scripts = find_scripts(text)
        return scripts <= {self.script} and not (scripts and self.encoding and _count_lacking(text, self.encoding))


LANGUAGES = {
    "en": Language("English"),
    "ar": Language("العربية", "ARABIC"),
    "bg": Language("Български", "CYRILLIC"),
    "bn": Language("বাংলা", "BENGALI"),
    "ca": Language("Català"),
    "cs": Language("Čeština"),
    "da": Language("Dansk"),
    "de": Language("Deutsch"),
    "el": Language("Ελληνικά", "GREEK"),
    "es": Language("Español"),
    "fa": Language("فارسی", "ARABIC"),
    "fi": Language("Suomi"),
    "fr": Language("Français"),
    "he": Language("עברית", "HEBREW"),
    "hi": Language("हिन्दी", "DEVANAGARI"),
    "hr": Language("Hrvatski"),
    "hu": Language("Magyar"),
    "id": Language("Bahasa Indonesia"),
    "it": Language("Italiano"),
    "ja": Language("日本語", "CJK", "shift_jis"),
    "ko": Language("한국어", "HANGUL"),
    "nb": Language("Norsk"),
    "nl": Language("Nederlands"),
    "pl": Language("Polski"),
    "pt": Language("Português"),
    "ro": Language("Română"),
    "ru": Language("Русский", "CYRILLIC"),
    "sk": Language("Slovenčina"),
    "sv": Language("Svenska"),
    "th": Language("ไทย", "THAI"),
    "tr": Language("Türkçe"),
    "uk": Language("Українська", "CYRILLIC"),
    "ur": Language("اردو", "ARABIC"),
    "vi": Language("Tiếng Việt"),
    "zh": Language("简体中文", "CJK", "gb2312"),
    "zht": Language("繁體中文", "CJK", "big5"),
}
# Letters that tell a language from the others of its script. The first that matches counts.
_TELLING = {
    "uk": "(?s)[їєґ]|^(?=.*[а-я]і)[^ыэўәғқ]*$",
    "ru": "(?s)^(?=.*[ыэ])[^ўәғқңөұүһ]*$",
    "bg": "ъ[бвгдклмнпрстхцчшщ]",
    "ur": "[ٹڈڑںے]",
    "fa": "[پژگکی]",
    "ja": "[\u3041-\u30fa]",
}
_SHARED_WIDELY = ("CYRILLIC", "DEVANAGARI")  # Most languages of these scripts are not on the list.


def parse_language(code: str) -> str:
    """Return the key in `LANGUAGES` of a language code, or "" for none.

    >>> parse_language("pt-BR"), parse_language("zh_TW"), parse_language("DE")
    ('pt', 'zht', 'de')
    """
    first, *others = re.split("[-_]", code.strip().lower())
    if first == "zh" and {"hant", "tw", "hk", "mo"}.intersection(others):
        return "zht"
    if first == "no":
        return "nb"
    if first and first not in LANGUAGES:
        raise InputError(
            f"The page has no words in the language {code[:40]!r}. Choose from {', '.join(LANGUAGES)}. "
            "For another language, leave it out, and give the page's words yourself with the option words."
        )
    return first


def guess_language(places: Places, country: str = "") -> str:
    """Return the language of the places' names, or "" if it is English or they leave doubt.

    The `country` in which the places lie, as its ISO code, lets its own languages win on little evidence.
    """
    local = [code for code, signs in _read_signs().items() if country in signs["countries"].split()]
    names = _sample_names(places)
    if not (scripts := find_usual_scripts(places)):
        return _tell_latin_language([*names, *places.categories[:_SAMPLE]], local)
    names = [name for name in (*names, *places.categories[:_SAMPLE]) if find_scripts(name) & scripts]
    if not (local := [code for code in local if LANGUAGES[code].script in scripts]):
        return tell_language(" ".join(names), scripts)
    votes = Counter(tell_language(name, scripts, local) for name in names)
    return next((code for code, count in votes.most_common() if code not in local and count > len(names) / 4), local[0])


def _tell_latin_language(names: Sequence[str], local: Sequence[str]) -> str:
    """Return the language whose signs the most names bear. A name with any English word counts as English.

    >>> names = ["Kleť", "Kotel", "Kupa", "Amálka"]
    >>> _tell_latin_language(names, ["cs"]), _tell_latin_language([*names, "Kleť Tower", "Kupa Hill"], ["cs"])
    ('cs', '')
    """
    foreign = [name for name in names if not bears_signs(name, "en")]
    english = len(names) - len(foreign)
    counts = Counter({code: sum(bears_signs(name, code) for name in foreign) for code in _read_signs()})
    (code, most), (_, second) = counts.most_common(2)
    trials = ((sum(bears_signs(name, each, is_at_home=True) for name in foreign), each) for each in local)
    weakly, at_home = max(trials, key=lambda trial: trial[0] + counts[trial[1]], default=(0, ""))
    if weakly >= max(_AT_HOME * len(names), 1.5 * english, most / 2):
        return at_home
    share = _AMONG_ENGLISH if "en" in local else _ABROAD
    signs = set(_compile_signs(code, is_at_home=False).findall(" ".join(foreign).lower()))  # "El" alone is no proof.
    return code if len(signs) > 1 and most >= max(share * len(names), 1.25 * second, 3 * english, 3) else ""


def bears_signs(text: str, language: str, *, is_at_home: bool = False) -> bool:
    """Tell whether the text has a word, an ending or a letter that is typical of a language in Latin script."""
    text = unicodedata.normalize("NFC", text.lower()).replace("café", "")  # Every language has cafés.
    return bool(_compile_signs(language, is_at_home=is_at_home).search(text))


def list_accented_words(language: str) -> list[str]:
    """Return the language's common words for kinds of place that lose an accent in a program's keywords."""
    return _read_signs().get(language, {}).get("accented", "").split()


@cache
def _compile_signs(language: str, *, is_at_home: bool) -> re.Pattern[str]:
    signs = _read_signs().get(language, {})
    words = "|".join(signs.get("words", "").split()).replace("*", r"\w*") or "(?!)"
    letters = signs.get("letters", "").split() + signs.get("at_home", "").split() * is_at_home
    return re.compile("|".join([rf"\b(?:{words})\b", *letters]))


@cache
def _read_signs() -> dict[str, dict[str, str]]:
    return tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))


def tell_language(text: str, scripts: set[str] | None = None, local: Sequence[str] = ()) -> str:
    """Return the language that a text's letters in these scripts give away, or else the `local` one, or else "".

    >>> [tell_language(text) for text in ("金刀比羅宮 駅", "图书馆", "臺灣大學 溫泉 鄉", "Київ", "София", "Wien")]
    ['ja', 'zh', 'zht', 'uk', '', '']
    """
    scripts, text = scripts or find_scripts(text), text.lower()
    codes = [code for code, language in LANGUAGES.items() if language.script in scripts]
    if "ko" in codes:
        return "ko"
    if told := next((code for code in _TELLING if code in codes and re.search(_TELLING[code], text)), ""):
        return told
    codes = [*local, *(code for code in codes if LANGUAGES[code].script not in _SHARED_WIDELY)]
    return min(codes, key=lambda code: _count_lacking(text, LANGUAGES[code].encoding or "utf-8"), default="")


@per_places
def find_usual_scripts(places: Places) -> set[str]:
    """Return the scripts other than Latin in which many of the places are named."""
    names = _sample_names(places)
    counts = Counter(script for name in names for script in find_scripts(name))
    return {script for script, count in counts.items() if count >= _SHARE * len(names)}


def find_scripts(text: str) -> set[str]:
    """Return the text's scripts other than Latin, by the first word of the letters' Unicode names.

    >>> find_scripts("São Bento"), find_scripts("Кафе No. 1"), find_scripts("さいたま市")
    (set(), {'CYRILLIC'}, {'CJK'})
    """
    if text.isascii():
        return set()
    letters = (letter for letter in unicodedata.normalize("NFKC", text) if letter.isalpha())
    words = {unicodedata.name(letter, "").replace("-", " ").partition(" ")[0] for letter in letters}
    return {"CJK" if word in _JAPANESE else word for word in words} - {"LATIN", "MODIFIER"}


def _sample_names(places: Places) -> list[str]:
    return [name[:200] for name in places.names[:: len(places) // _SAMPLE + 1]]


def _count_lacking(text: str, encoding: str) -> int:
    return text.encode(encoding, "replace").count(b"?") - text.count("?")
