"""A shapefile's .cpg file, which names its encoding in whatever way its writer liked."""

import codecs
import re

from labeling.reading.decoding import Decoded, decode

_WINDOWS_NUMBERS = {"65001": "utf-8", "20866": "koi8_r", "21866": "koi8_u", "51932": "euc_jp", "51949": "euc_kr"}
# Files that name these hold the characters that Windows adds to them too.
_SUPERSETS = {"iso8859-1": "cp1252", "shift_jis": "cp932", "euc_kr": "cp949", "gb2312": "gb18030", "gbk": "gb18030"}
_CUT_LETTER = re.compile(rb"(?:[\xc2-\xdf]|[\xe0-\xef][\x80-\xbf]?|[\xf0-\xf4][\x80-\xbf]{0,2})$", re.MULTILINE)
_NARROW_FIELD = 10  # bytes


def decode_declared(content: bytes, cpg: bytes) -> Decoded:
    """Decode text as a .cpg says, unless it is valid UTF-8, which no other encoding is by chance."""
    try:
        return Decoded(content.decode(), "utf-8")
    except UnicodeDecodeError:
        encoding = declared_encoding(cpg)
    if encoding is not None and encoding != "utf-8":
        text = content.decode(encoding, "replace")
        # A field's width can cut its last character in two.
        if text.replace("\ufffd\n", "").count("\ufffd") <= len(text) / 50:
            return Decoded(text, encoding)
    return decode(content)


def drop_cut_letters(content: bytes) -> bytes:
    """Return lines of UTF-8 without the half letters that a field's width has left at their ends."""
    return _CUT_LETTER.sub(b"", content)


def is_cut_utf8(content: bytes, cpg: bytes) -> bool:
    """Say whether lines are UTF-8 but for half letters at their ends. "Café" in cp1252 also ends in such a byte."""
    try:
        text = drop_cut_letters(content).decode()
    except UnicodeDecodeError:
        return False
    are_long = all(len(line) >= _NARROW_FIELD for line in content.split(b"\n") if _CUT_LETTER.search(line))
    return not text.isascii() or (declared_encoding(cpg) == "utf-8" and are_long)


def declared_encoding(cpg: bytes) -> str | None:
    """Return Python's name for the encoding in a .cpg file, or None if it names none that can be used.

    >>> [declared_encoding(text) for text in (b"65001", b"ANSI 1251\\r\\n", b"88592", b"SJIS", b"System", b"")]
    ['utf-8', 'cp1251', 'iso8859-2', 'cp932', None, None]
    """
    name = re.sub(r"[^\w -]", "", cpg[:100].decode("ascii", "ignore")).strip().lower()
    if part := re.fullmatch(r"(?:iso)?[ _-]?(?:8859[ _-]?(\d+)|2859(\d))", name):
        name = f"iso8859-{part[1] or part[2]}"
    elif number := re.fullmatch(r"(?:ansi|oem|cp|windows|win)?[ _-]?(\d+)", name):
        name = _WINDOWS_NUMBERS.get(number[1], f"cp{number[1]}")
    try:
        found = codecs.lookup(name).name
        b"\xe9".decode(found, "replace")  # This fails for codecs that are no encodings of text.
        # Some names stand for whatever the reader's own system uses.
        usable = found not in ("mbcs", "oem", "ascii") and "Ab.\\".encode(found) == b"Ab.\\"
    except (LookupError, ValueError):
        return None
    return _SUPERSETS.get(found, found) if usable else None
