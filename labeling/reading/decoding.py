"""From bytes to text. A legacy code page is a guess, so the user is always told of it."""

import codecs
import re
import unicodedata
from functools import cache
from itertools import islice
from typing import NamedTuple

from labeling.errors import AmbiguousInputError, InputError, Message, Remedy

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_WESTERN = ("äöüßé", "àâçéèêëîïôùûœ", "áéíóúñüàèòç", "ãõáàâéêíóôúç", "àèéìòù", "åäöæøé", "áéíóúðþæö")
_CENTRAL = ("ąćęłńóśźż", "áčďéěíňóřšťúůýžľôä", "áéíóöőúüű", "čćđšž", "ăâîşţ")
_RUSSIAN = ("оеаинтсрвлкмдпуяі",)
# For each code page, the likeliest first: the special or frequent letters of each language that is written in it.
_LETTERS = {
    "cp1252": _WESTERN,
    "cp1251": _RUSSIAN,
    "cp850": _WESTERN,
    "cp1250": _CENTRAL,
    "cp1254": ("çğıöşüâi",),
    "mac_roman": _WESTERN,
    "cp866": _RUSSIAN,
    "koi8_r": _RUSSIAN,
    "cp852": _CENTRAL,
    "iso8859_2": _CENTRAL,
    "cp1257": ("ąčęėįšųūž", "āčēģīķļņšūž", "õäöüšž"),
    "cp1253": ("αοιετσνηυρπκμλςάέίό",),
    "cp1255": ("יוהלארתמבשנ",),
    "cp1256": ("اليمونرتبةعدس",),
    "cp874": ("านรอกเงมยลวดทสตะปบคหแพขจใไชโำ\u0e31\u0e34\u0e35\u0e38\u0e39\u0e48\u0e49\u0e4c",),
}
# The lead bytes of the characters in everyday use.
_EVERYDAY = {
    "cp949": (0xB0, 0xC8),
    "cp932": (0x81, 0x98),
    "gb18030": (0xB0, 0xD7),
    "big5": (0xA1, 0xC6),
    "euc_jp": (0xA1, 0xCF),
}
_USUAL_FINALS = (0, 1, 4, 8, 16, 17, 21)
_PUNCTUATION = "°’‘“”–—«»€ºª\u00a0´·…®©№"
# A vowel sign needs a consonant before it, and a leading vowel one after it. Digits do not stand inside words.
_NOT_THAI = re.compile("(?<![ก-ฮ])[\u0e31\u0e34-\u0e3a]|[เ-ไ](?![ก-ฮ])|[ก-ฮ]{7}|[ก-ฮ][๐-๙]|[ฃฅฦ๏๚๛]")
_WORD = re.compile(rb"[^\x00-\x2f:;]*[\x80-\xff][^\x00-\x2f:;]*")


class Decoded(NamedTuple):
    text: str
    encoding: str
    notes: tuple[str, ...] = ()


def decode(content: bytes, encoding: str | None = None) -> Decoded:
    """Return the text in the given encoding, or else in the one that its mark, or its words, give away."""
    marked = next((name for mark, name in _MARKS.items() if content.startswith(mark)), None)
    if encoding is None and marked is None and content[:400].count(0) > min(len(content), 400) // 4:
        marked = "utf-16-le" if content[1:400:2].count(0) > content[:400:2].count(0) else "utf-16-be"
    if encoding is None and marked in (None, "utf-8"):
        decoded = _decode_unmarked(content.removeprefix(codecs.BOM_UTF8))
    else:
        decoded = _decode_as(content, encoding or marked or "")
    start = decoded.text[:2000]
    if len(re.findall(r"[\x00-\x08\x0e-\x19]", start)) > len(start) / 20 + 1:
        raise InputError("it is not text, nor any format that can be read; save it as CSV, xlsx or GeoJSON")
    return decoded


def _decode_as(content: bytes, encoding: str) -> Decoded:
    try:
        return Decoded(content.decode(encoding).removeprefix("\ufeff"), encoding)
    except (LookupError, ValueError) as error:
        cause = f"{encoding!r} is no text encoding" if isinstance(error, LookupError) else f"it is not in {encoding}"
        remedy = Remedy("Name another, such as cp1252,", "encoding")
        raise AmbiguousInputError(cause, remedy, option="encoding", choices=["utf-8", *_LETTERS, *_EVERYDAY]) from None


def _decode_unmarked(content: bytes) -> Decoded:
    try:
        return Decoded(content.decode(), "utf-8")
    except UnicodeDecodeError:
        text = content.decode(errors="surrogateescape")
    strays = len(re.findall("[\udc80-\udcff]", text))
    if len(re.findall("[^\x00-\x7f]", text)) >= 2 * strays:
        mended = re.sub("[\udc80-\udcff]", lambda byte: bytes([ord(byte[0]) & 255]).decode("cp1252", "replace"), text)
        return Decoded(mended, "utf-8", (f"{strays} bytes are not UTF-8, and were read as cp1252.",))

    import charset_normalizer  # Late, to save start-up time.

    # charset-normalizer judges running text well, but a list of names gives it little to go on. So it only
    # tips the balance between code pages whose words look equally like words.
    pieces = (piece for line in content.splitlines() if not line.isascii() for piece in _cut_telling_pieces(line))
    lines = b"\n".join(islice(pieces, 2000))
    found = list(dict.fromkeys(_WORD.findall(lines)))[:500]
    opinion = charset_normalizer.from_bytes(lines[:50_000], cp_isolation=[*_LETTERS, *_EVERYDAY]).best()
    scores = {name: _rate_plausibility(found, name) - 0.002 * rank for rank, name in enumerate([*_LETTERS, *_EVERYDAY])}
    scores["cp1252"] += 0.03
    if min(b"".join(found).translate(None, bytes(range(128)))) >= 0xE0:
        # Hebrew has only these bytes. Names in Cyrillic or Greek would have both capitals and small letters.
        scores["cp1255"] += 0.1
    if opinion is not None and opinion.encoding in scores:
        scores[opinion.encoding] += 0.02
    best = max(scores, key=scores.__getitem__)
    example = max(found[:5], key=len).decode(best, "replace")[:30]
    remedy = Remedy(f"If “{example}” looks wrong, name another", "encoding")
    note = Message(f"The text encoding was guessed as {best}.", remedy)
    return Decoded(content.decode(best, "replace"), best, (note,))


def _cut_telling_pieces(line: bytes) -> list[bytes]:
    """Return a line whole or, if it is as long as a JSON file, its stretches that are not ASCII."""
    if len(line) <= 2000:
        return [line]
    starts = islice(re.finditer(rb'[\x80-\xff][^"<]{0,200}', line), 2000)
    return [re.split(rb"[^A-Za-z]", line[max(each.start() - 20, 0) : each.start()])[-1] + each[0] for each in starts]


def _rate_plausibility(found: list[bytes], encoding: str) -> float:
    """Return how much the words look like those of one language, from 0 to 1."""
    texts = [word.decode(encoding, "replace") for word in found]
    letters = [(character, text) for text in texts for character in text if not character.isascii()]
    if encoding in _EVERYDAY:
        return sum(_rate_character(character, text, encoding) for character, text in letters) / max(len(letters), 1)
    sound = {text: _is_word(text) for text in texts}

    def score(character: str, text: str, alphabet: str) -> float:
        if character in _PUNCTUATION:
            return 0.2 if re.search(rf"\w[{_PUNCTUATION.replace('’', '')}][a-z]", text) else 0.8
        if not ((character.isalpha() or character in alphabet) and sound[text]):
            return 0.0
        return 1.0 if character.lower()[0] in alphabet else 0.5

    return max(sum(score(*each, alphabet) for each in letters) for alphabet in _LETTERS[encoding]) / len(letters)


def _is_word(text: str) -> bool:
    """Say whether text has one script, no capital after a small letter, and in Latin script not mostly accents."""
    if _NOT_THAI.search(text):
        return False
    for word in re.findall(r"[^\W\d_ºª]+", text):
        scripts = set(map(_name_script, word))
        accented = sum(not character.isascii() for character in word)
        if len(scripts) > 1 or (scripts == {"LATIN"} and accented > 2 and accented > 0.75 * len(word)):
            return False
        if accented and not (word[1:].islower() or word.isupper() or word.lower() == word.upper() or len(word) == 1):
            return False
    return True


@cache
def _name_script(character: str) -> str:
    return unicodedata.name(character, "?").split()[0]


def _rate_character(character: str, word: str, encoding: str) -> float:
    code = character.encode(encoding, "ignore")
    low, high = _EVERYDAY[encoding]
    if len(code) != 2 or (encoding in ("cp949", "gb18030") and code[1] < 0xA1):
        return 0.0
    if re.search(f"[A-Za-z]{re.escape(character)}|{re.escape(character)}[a-z]", word):
        return 0.3
    if _name_script(character) == "HANGUL":
        # Chinese bytes also make syllables, but ones that end in any consonant at all.
        return 1.0 if (ord(character) - 0xAC00) % 28 in _USUAL_FINALS else 0.5
    if _name_script(character) in ("HIRAGANA", "KATAKANA"):
        return 1.05 if encoding != "gb18030" else 0.5
    return 0.98 if low <= code[0] <= high else 0.4
