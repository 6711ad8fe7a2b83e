"""The languages that a page can be in, and telling one by the places' names."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from labeling.errors import InputError
from labeling.model.place_cache import per_places
from labeling.model.places import NO_CATEGORY, Places

_SHARE = 0.25  # of the places' names, from which a script is usual
_LATIN_SHARE = 0.15  # of the names, which must bear the signs of one language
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
    "bn": Language("বাংলা", "BENGALI"),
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
    "hu": Language("Magyar"),
    "id": Language("Bahasa Indonesia"),
    "it": Language("Italiano"),
    "ja": Language("日本語", "CJK", "shift_jis"),
    "ko": Language("한국어", "HANGUL"),
    "nb": Language("Norsk"),
    "nl": Language("Nederlands"),
    "pl": Language("Polski"),
    "pt": Language("Português"),
    "ru": Language("Русский", "CYRILLIC"),
    "sv": Language("Svenska"),
    "tr": Language("Türkçe"),
    "uk": Language("Українська", "CYRILLIC"),
    "ur": Language("اردو", "ARABIC"),
    "vi": Language("Tiếng Việt"),
    "zh": Language("简体中文", "CJK", "gb2312"),
    "zht": Language("繁體中文", "CJK", "big5"),
}
# Letters that tell a language from the others of its script. The first that matches counts.
_TELLING = {
    "uk": "[їєґ]",
    "ru": "(?s)^(?=.*[ыэ])[^ўәғқңөұүһ]*$",
    "ur": "[ٹڈڑںے]",
    "fa": "[پژگکی]",
    "ja": "[\u3041-\u30fa]",
}
# Common words of place names, and letters, that tell the languages in Latin script from each other.
_LATIN_SIGNS = {
    "en": r"\b(the|of|and|street|road|church|castle|house|hill|bridge|beach|lake|river|market|school|square|food|shops?"
    r"|museums|parks|hotels|bars|other|sights|shopping|drinks?|national park|university|tower)\b",
    "de": r"ß|\b(der|und|am|im|zum|zur|von)\b|(kirche|stra(ss|ß)e|platz|haus|schloss|garten|dorf|schule|brücke|turm)\b",
    "es": r"ñ|ción\b|\b(el|los|las|y|iglesia|playa|plaza|calle|castillo|mirador|puerto|cerro|ermita|puente|río)\b",
    "fr": r"\b(du|des|les|et|sur|aux?|église|musée|château|rue|parc|pont|maison|gare|plage|lac|école|chapelle)\b",
    "hu": r"[őű]|\b(utca|tér|templom|vár|múzeum)\b",
    "id": r"\b(pantai|masjid|desa|jalan|taman|gunung|pasar|terjun|wisata|kantor|puskesmas|rumah|danau|bukit|kopi)\b",
    "it": r"\b(di|della|dei|degli|delle|il|chiesa|piazza|palazzo|castello|parco|rifugio|spiaggia|scuola|teatro)\b",
    "nl": r"\b(het|van|aan)\b|(straat|plein|kerk|gracht|laan|molen|tuin|huis|kasteel|dijk)\b",
    "pl": r"[łśźżęąń]",
    "pt": r"[ãõ]|\b(do|dos|das|igreja|praia|praça|museu|rua|capela|jardim|castelo|miradouro|cachoeira)\b",
    "sv": r"\b(och|kyrka|slott)\b|(gatan|vägen|kyrkan|sjön|gården|torget)\b",
    "tr": r"[ğış]|\b(camii?|müzesi|kalesi)\b",
    "vi": r"[ơưđạ-ỹ]",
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


def guess_language(places: Places) -> str:
    """Return the language that the places' names give away, or "" if it is English or they leave doubt."""
    if not (scripts := find_usual_scripts(places)):
        return _tell_latin_language(_sample_names(places), places.categories[:_SAMPLE])
    return tell_language(" ".join(name for name in _sample_names(places) if find_scripts(name) & scripts), scripts)


def _tell_latin_language(names: Sequence[str], categories: Sequence[str]) -> str:
    """Return the language whose signs many names bear. English categories show that the map is for visitors.

    >>> names = ["Schloss Bellevue", "Haus der Kulturen", "Museumsinsel", "Alexanderplatz"]
    >>> _tell_latin_language(names, ["Kultur"]), _tell_latin_language(names, ["Sights"])
    ('de', '')
    """
    texts = [text.lower() for text in (*names, *categories)]
    counts = Counter({code: sum(bool(re.search(sign, text)) for text in texts) for code, sign in _LATIN_SIGNS.items()})
    (code, most), (_, second) = counts.most_common(2)
    is_for_visitors = any(re.search(_LATIN_SIGNS["en"], name.lower()) for name in categories if name != NO_CATEGORY)
    is_sure = most >= max(_LATIN_SHARE * len(texts), 3 * second, 3)
    return code if is_sure and code != "en" and not is_for_visitors else ""


def tell_language(text: str, scripts: set[str] | None = None) -> str:
    """Return the language that a text's letters in these scripts give away, or "" if they leave doubt.

    >>> [tell_language(text) for text in ("金刀比羅宮 駅", "图书馆", "臺灣大學 溫泉 鄉", "Київ", "София", "Wien")]
    ['ja', 'zh', 'zht', 'uk', '', '']
    """
    scripts, text = scripts or find_scripts(text), text.lower()
    codes = [code for code, language in LANGUAGES.items() if language.script in scripts]
    if "ko" in codes:
        return "ko"
    if told := next((code for code in _TELLING if code in codes and re.search(_TELLING[code], text)), ""):
        return told
    codes = [code for code in codes if LANGUAGES[code].script not in _SHARED_WIDELY]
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
    letters = (letter for letter in unicodedata.normalize("NFKC", text) if letter.isalpha())
    words = {unicodedata.name(letter, "").replace("-", " ").partition(" ")[0] for letter in letters}
    return {"CJK" if word in _JAPANESE else word for word in words} - {"LATIN", "MODIFIER"}


def _sample_names(places: Places) -> list[str]:
    return [name[:200] for name in places.names[:: len(places) // _SAMPLE + 1]]


def _count_lacking(text: str, encoding: str) -> int:
    return text.encode(encoding, "replace").count(b"?") - text.count("?")
