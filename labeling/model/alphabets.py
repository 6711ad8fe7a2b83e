"""The alphabetical order of a language, for an index.

pyuca gives the order that Unicode sets for all languages. A language's own rules, such as that Swedish ends in å, ä and
ö, are added here, because PyICU, which has them, has no wheels.
"""

import re
import unicodedata
from functools import cache
from string import ascii_uppercase
from typing import Any

from labeling.model.languages import LANGUAGES, find_scripts

_Element = tuple[float, float, float]
"""The weights of a letter, of its accent and of its case."""

# In each chain, a letter of Unicode's order comes first, and the others follow it directly. Those joined by a slash
# are one letter, and differ as if by an accent.
_CHAINS = {
    "ar": "ا/أ/إ/آ, ت/ة, و/ؤ, ي/ى/ئ",
    "bn": "ঔ ং ঃ ঁ",
    "cs": "c č, h ch, r ř, s š, z ž",
    "da": "d/đ/ð, y/ü/ű, z æ/ä ø/ö/ő å/aa",
    "es": "n ñ",
    "fa": "آ ا ء/أ/إ/ؤ/ئ, ق ک/ك, ن و ه/ة ی/ي/ى",
    "fi": "y/ü, z å ä/æ ö/ø",
    "hi": "ॐ ं/ँ ः",
    "hr": "c č ć, d dž đ, l lj, n nj, s š, z ž",
    "hu": "c cs, d dz dzs, g gy, l ly, n ny, o ö/ő, s sz, t ty, u ü/ű, z zs",
    "nb": "d/đ/ð, y/ü/ű, z æ/ä ø/ö/ő å/aa",
    "pl": "a ą, c ć, e ę, l ł, n ń, o ó, s ś, z ź ż",
    "ro": "a ă â, i î, s ș/ş, t ț/ţ",
    "sk": "a ä, c č, h ch, o ô, r ř, s š, z ž",
    "sv": "d/đ/ð, y/ü/ű, z å ä/æ ö/ø/ő/ô",
    "tr": "c ç, g ğ, h ı, o ö, s ş, u ü",
    "uk": "г ґ, і ї",
    "ur": "ا/أ آ, ن ں و/ؤ ہ/ۂ ھ ۃ ء ی/ئ ے",
    "vi": "a ă â, d đ, e ê, o ô ơ, u ư",
}
_PLAIN, _LOWER_CASE = 0x20, 0x02  # Unicode's weights for no accent and for a small letter
_HAN = 0xFB40  # the weight at which Chinese characters begin
_LONGEST = 200  # characters of a name that count
_DOUBLED = re.compile(r"([cdglnstz])\1(zs|[syz])")  # Hungarian writes sz + sz as ssz.
_DIGRAPHS = ("cs", "dz", "dzs", "gy", "ly", "ny", "sz", "ty", "zs")


def alphabetical_key(text: str, language: str) -> tuple[object, ...]:
    """Return a key that sorts by the language's alphabet. Numbers count by their value, and come first.

    >>> sorted(["Örebro", "Zoo", "Åre", "Oslo", "10 Club", "9 Bar"], key=lambda name: alphabetical_key(name, "sv"))
    ['9 Bar', '10 Club', 'Oslo', 'Zoo', 'Åre', 'Örebro']
    """
    letters = _normalize(text, language)
    own = LANGUAGES[language].script if language in LANGUAGES else ""
    is_foreign = letters[:1].isalpha() and own not in find_scripts(letters[:1])  # The language's own script leads.
    return is_foreign, _load_collator().sort_key_from_collation_elements(_weigh(letters, language))


def find_initial(text: str, language: str) -> str:
    """Return the letter under which an index lists the text, or "" in a script without capitals.

    >>> [find_initial(name, "cs") for name in ("Chomutov", "Český Krumlov", "Ústí", "„U Fleků“", "5. května", "東京")]
    ['Ch', 'Č', 'U', 'U', '0–9', '']
    """
    letters = _normalize(text, language)
    if letters[:1].isdecimal():
        return "0–9"
    if letters[:1].upper() == letters[:1]:
        return ""
    weight = _weigh(letters, language)[0][0]
    candidates = (*_read_chains(language), *ascii_uppercase.lower(), letters[0], _compose(letters)[0])
    initial = next((each for each in candidates if _weigh(each, language)[0][0] == weight), letters[0])
    return "İ" if (initial, language) == ("i", "tr") else _compose(initial).capitalize()


def _compose(text: str) -> str:
    return unicodedata.normalize("NFC", text)


def _normalize(text: str, language: str) -> str:
    """Return the text as it is compared: from its first letter or digit, in lower case, and with accents apart."""
    text = _compose(re.sub(r"^[\W_]+", "", re.sub("[’ʼ׳]", "'", text[:_LONGEST])))
    if language == "tr":
        text = text.replace("I", "ı").replace("İ", "i")
    text = unicodedata.normalize("NFD", text.lower())
    if language == "hu":
        text = _DOUBLED.sub(lambda run: 2 * (run[1] + run[2]) if run[1] + run[2] in _DIGRAPHS else run[0], text)
    # The dot under a Vietnamese ậ is a tone, which must not come between the letter â and its hat.
    text = re.sub("(\u0323)([\u0302\u0306])", r"\2\1", text)
    return re.sub(r"\d+", lambda digits: digits[0].zfill(12), text)


def _weigh(letters: str, language: str) -> list[_Element]:
    own, encoding = _read_chains(language), LANGUAGES[language].encoding if language in LANGUAGES else ""
    special = "|".join([*sorted(own, key=len, reverse=True), "[\u4e00-\u9fff]"])
    elements: list[_Element] = []
    for at, part in enumerate(re.split(f"({special})", letters)):
        if part in own:
            elements.append(own[part])
        elif at % 2 and encoding and (code := part.encode(encoding, "ignore")):
            # National encodings list the common characters by their reading or, for Taiwan, by their strokes.
            elements.append((_HAN - 1 + int.from_bytes(code) / 2**16, _PLAIN, _LOWER_CASE))
        else:
            elements += _load_collator().collation_elements(part)
    return elements


@cache
def _read_chains(language: str) -> dict[str, _Element]:
    """Return the weights of each letter that the language's rules name."""
    weights: dict[str, _Element] = {}
    for chain in unicodedata.normalize("NFD", _CHAINS.get(language, "")).split(","):
        for step, letter in enumerate(chain.split()):
            first = _load_collator().collation_elements(chain.split()[0].partition("/")[0])[0][0]
            for accent, form in enumerate(letter.split("/")):
                weights[form] = (first + step / 10, _PLAIN + accent, _LOWER_CASE)
    return weights


@cache
def _load_collator() -> Any:  # noqa: ANN401
    from pyuca import Collator  # Imported late to save start-up time.

    return Collator()
