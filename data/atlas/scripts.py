"""A town's name in its country's own script.

GeoNames' lists give a town's other names without their languages. The local one is written in the country's alphabet,
and sounds most like the Latin name. Where that is in doubt, the town gets none.
"""

import csv
import re
from collections.abc import Iterable
from difflib import SequenceMatcher
from functools import cache
from pathlib import Path

from anyascii import anyascii

_HAN, _KANA = "\u4e00-\u9fff々", "\u3041-\u30ff"
_LANGUAGES = {
    # The countries, their language's column in Natural Earth, its letters, and an encoding that has only its signs
    "RU": ("RU", "А-яЁё", ""),
    "BY KZ KG": ("", "А-яЁё", ""),
    "UA": ("UK", "А-ЩЬЮЯа-щьюяЄєІіЇї’'", ""),
    "BG": ("", "А-ЪЬЮЯа-ъьюя", ""),
    "RS MK": ("", "А-ИК-Ша-ик-шЂђЃѓЅѕЈјЉљЊњЋћЌќЏџ", ""),
    "GR CY": ("EL", "Ά-ώ", ""),
    "GE": ("", "ა-ჰ", ""),
    "IL": ("HE", "א-ת'", ""),
    "AE BH DZ EG IQ JO KW LB LY MA OM PS QA SA SD SY TN YE": ("AR", "ء-ي", ""),
    "IR AF": ("FA", "ء-بت-غفقل-وپچژکگی\u200c", ""),
    "TH": ("", "\u0e01-\u0e4e", ""),
    "KR KP": ("KO", "가-힣", ""),
    "JP": ("JA", _HAN + _KANA, "shift_jis"),
    "CN": ("ZH", _HAN, "gb2312"),
    "TW HK MO": ("ZHT", _HAN, "big5"),
}
_OF_COUNTRY = {country: language for countries, language in _LANGUAGES.items() for country in countries.split()}
_ALIKE = 0.74
_LARGE = 50_000  # people; a village can share its Latin name with a city that is written otherwise
_NOT_RUSSIAN = re.compile("ськ|ць|[вмн]ьск|мьн|ъ$|[Шш]ч")
_UKRAINIAN = str.maketrans({"и": "y", "г": "h", "й": "y", "є": "ye", "ї": "yi"})
_FEW_VOWELS = re.compile("[\u0590-\u0e7f]")  # Hebrew, Arabic and Thai


def language_of(country: str) -> str:
    return _OF_COUNTRY.get(country, ("",))[0]


def local_name(latin: str, others: Iterable[str], country: str, people: int) -> str:
    if country not in _OF_COUNTRY:
        return ""
    if people >= _LARGE and (country, latin) in _known():
        return _known()[country, latin]
    _, letters, encoding = _OF_COUNTRY[country]
    written = [name for name in others if re.fullmatch(f"[{letters} -]+", name)]
    written = [name for name in written if not encoding or b"?" not in name.encode(encoding, "replace")]
    if country == "JP":
        return _japanese(written, latin)
    if _OF_COUNTRY[country][1] == _OF_COUNTRY["RU"][1]:
        written = [name for name in written if not _NOT_RUSSIAN.search(name)]
        sounds = [re.sub(r"\bе", "ye", name.lower()) for name in written]
    else:
        sounds = [name.lower().translate(_UKRAINIAN if country == "UA" else {}) for name in written]
    scores = {name: _likeness(sound, latin) for name, sound in zip(written, sounds, strict=True)}
    # Of two that sound alike, the one with fewer letters, a soft sign or a hyphen is the native one.
    best = max(scores, key=lambda name: (scores[name], -len(name.replace("ь", "")), len(name), "-" in name), default="")
    rivals = {name.replace(" ", "") for name in written if _FEW_VOWELS.search(name) and scores[name] >= _ALIKE / 2}
    return best if best and scores[best] >= _ALIKE and len(rivals) < 2 else ""


@cache
def _known() -> dict[tuple[str, str], str]:
    """Large towns that the rules miss or get wrong."""
    with Path(__file__).with_name("local_names.csv").open(encoding="utf-8") as file:
        return {(row["country"], row["latin"]): row["local"] for row in csv.DictReader(file)}


def _japanese(names: list[str], latin: str) -> str:
    """Its signs do not tell their sound, so the names must agree, but for the word for a city, town or ward."""
    signs = [name for name in names if re.search(f"[{_HAN}]", name) and not name.endswith(("都", "府", "県", "村"))]
    endings = "市区" if anyascii(latin).endswith(("cho", "machi")) else "市区町"
    stems = {re.sub(f"(?<=..)[{endings}]$|(?<=^.)市$", "", name) for name in signs}
    cities = {name[:-1] for name in signs if name.endswith("市")}
    for choice in (stems, cities):
        if len(choice) == 1:
            return choice.pop()
    return ""


def _likeness(name: str, latin: str) -> float:
    """Some scripts write few vowels, so for them only the consonants count."""
    unwritten = "[^a-z]|[aeiouwy]" if _FEW_VOWELS.search(name) else "[^a-z]"
    first, second = (re.sub(unwritten, "", anyascii(text).lower()) for text in (name, latin))
    return SequenceMatcher(None, first, second).ratio()
