"""Turns bytes into text, whichever encoding they were saved in."""

import codecs
import re
from collections import Counter
from typing import NamedTuple

import charset_normalizer

from labeling.errors import AmbiguousInputError, InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"), (codecs.BOM_UTF32_BE, "utf-32"), (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"), (codecs.BOM_UTF16_BE, "utf-16"),
)  # fmt: skip

# charset-normalizer tells scripts apart well, but takes most Western place names for Central European.
# So Latin code pages are judged by whether their accented letters all belong to one language.
_WESTERN = ("äöüßé", "éèêàâçîôûëïœÿù", "áéíóúñü", "ãõçáéíóúâêôà", "åäöé", "æøåé", "àèéìòù", "àèéíòóúçï", "áéíóúýþðæö")
_CENTRAL = ("ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áéíóöőúüű", "čćđšž", "ăâîşţ", "áäčďéíľňóôšťúýž")
_LATIN = {
    "cp1252": _WESTERN, "cp850": _WESTERN, "cp1250": _CENTRAL, "cp1254": ("çğıöşüâîİ",), "mac_roman": _WESTERN,
    "iso8859_2": _CENTRAL, "cp1257": ("ąčęėįšųūž", "āčēģīķļņšūž", "äöõüšž"), "cp852": _CENTRAL,
}  # fmt: skip
_OTHERS = (
    "cp932",
    "cp1251",
    "cp866",
    "koi8_r",
    "gb18030",
    "cp950",
    "cp949",
    "euc_jp",
    "cp1253",
    "cp1255",
    "cp1256",
    "cp874",
)
_SIGNS = "°º´’‘“”–—…€£\xa0«»·ª®²"
_WORD = re.compile(rb"[A-Za-z]{0,20}[\x80-\xff][A-Za-z\x80-\xff@\[-`{-~]*")
_SAMPLE_BYTES = 2_000_000


class Decoded(NamedTuple):
    """Text, with a note if its encoding was a guess."""

    text: str
    encoding: str
    notes: tuple[str, ...] = ()


def decode(data: bytes, encoding: str | None) -> Decoded:
    """Decode by the user's `encoding`, else by a byte-order mark, else as UTF-8, else by a guess."""
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None) or _unmarked_utf16(data)
    if chosen := encoding or (marked if marked != "utf-8" else None):
        try:
            return Decoded(data.decode(chosen).lstrip("\ufeff"), chosen)
        except LookupError:
            raise InputError(f"There is no encoding {chosen!r}; give --encoding one such as cp1252.") from None
        except ValueError:
            raise InputError(f"The file is cut short or is not in {chosen}; check it and --encoding.") from None
    text = data.decode("utf-8", "surrogateescape").lstrip("\ufeff")
    stray = 0 if text.isascii() else len(re.findall("[\udc80-\udcff]", text))
    if not stray:
        return Decoded(text, "utf-8")
    if marked or len(text) - len(text.encode("ascii", "ignore")) - stray >= stray:
        mended = re.sub("[\udc80-\udcff]", lambda m: bytes([ord(m[0]) - 0xDC00]).decode("cp1252", "replace"), text)
        return Decoded(mended, "utf-8", ("Some bytes are not UTF-8 and were read as cp1252; check the names.",))
    guess = _guess(data)
    note = f"The text is not UTF-8 and was read as {guess}; if letters look wrong, give --encoding."
    return Decoded(data.decode(guess, "replace"), guess, (note,))


def _unmarked_utf16(data: bytes) -> str | None:
    even, odd = data[0:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) > min(len(data), 2000) / 6 and min(even, odd) * 10 < max(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _guess(data: bytes) -> str:
    lines = b"\n".join(line for line in data.splitlines() if not line.isascii())
    words = sorted(set(_WORD.findall(lines[:_SAMPLE_BYTES])))
    words = words[:: len(words) // 2000 + 1]
    fit = {name: _latin_fit([word.decode(name, "replace") for word in words], name) for name in _LATIN}
    latin = max(fit, key=lambda name: fit[name] - 0.02 * list(_LATIN).index(name))
    if fit[latin] >= 0.6:
        return latin
    # Single accented letters among plain ones are Latin, even from several languages at once.
    joined = b" ".join(words)
    is_latin = len(re.findall(rb"[\x80-\xff]", joined)) < 0.3 * len(joined)
    best = None if is_latin else charset_normalizer.from_bytes(joined, cp_isolation=list(_OTHERS)).best()
    if best is not None:
        return best.encoding
    if is_latin:
        return latin
    raise AmbiguousInputError(
        "The file is not UTF-8 and its encoding cannot be told; name it with --encoding.",
        option="encoding",
        choices=[*_LATIN, *_OTHERS],
    )


def _latin_fit(words: list[str], encoding: str) -> float:
    """The share of non-ASCII characters that suit the best language, with half marks for its neighbours."""
    total, letters, signs = 0, Counter[str](), 0
    for word in words:
        odd = [char for char in word if not char.isascii()]
        total += len(odd)
        if re.search(r"[^\x00-\x7f]{4}", word) or (len(odd) > 1 and not re.search("[A-Za-z]", word)):
            continue
        for before, char, after in zip(f" {word}", word, f"{word[1:]} ", strict=False):
            if char in _SIGNS:
                signs += not after.isalpha() or (char in "’´–\xa0" and before.isalpha() and after.lower() in "saeiouh")
            elif not char.isascii() and not (char.isupper() and before.islower()):
                letters[char if char == "İ" else char.lower()] += 1
    alphabets = _LATIN[encoding]
    own = max(sum(letters[char] for char in alphabet) for alphabet in alphabets)
    near = sum(letters[char] for char in set("".join(alphabets)))
    return (signs + (own + near) / 2) / max(total, 1)
