"""What a column holds, judged by a sample of its cells."""

import re
from collections.abc import Sequence
from unicodedata import category

PARTICLE = re.compile(r"(de|del|della|dei|des|du|da|do|dos|das|di|of) |d['’]")
FILE_NAME = re.compile(r"[^\n]+\.(?:jpe?g|png|gif|webp|heic|tiff?|svg|pdf|mp[34]|mov|html?|docx?)", re.IGNORECASE)

_LINK = re.compile(r"://|\bwww\.|\w@\w+\.|^[\w-]+\.(?:com|org|net|info)\b")
_FLAG_WORDS = """
    yes no y n true false t f 0 1 x - ? na n/a none unknown u limited partial ja nein nee nej nei j si sí sì sim não oui
    non tak nie ano ne igen nem kyllä ei evet hayır var yok да нет так ні ναι όχι 有 無 无 有り 無し あり なし
    可 不可 是 否 ○ × 있음 없음 유 무 예 아니오 가능 불가 มี ไม่มี نعم لا כן לא
"""
_FLAGS = frozenset(_FLAG_WORDS.split())
_DAYS = (
    "mo|tu|we|th|fr|sa|su|mon|tues?|wed|thu|thurs?|fri|sat|sun|di|mi|do|so|lun|ven|vie|sam|dim|dom"
    "|пн|пт|сб|вс|월|금|月|金"
)
_TIME = re.compile(
    rf"""\d:\d\d | \d\s?[ap]\.?m\b | \b24\s?(/7|h) | \d\s?(h|uhr|時|时|시|点)\s?\d*\s?[-–~〜]
    | \d\.\d\d\s?[-–]\s?\d+\.\d\d | \b({_DAYS})\.?\s?[-–&]\s?({_DAYS})\b
    | \b({_DAYS}|daily|\w+days?)\b\W+\d+\s?[-–]\s?\d
    | \b\d{{4}}[-/.]\d\d?[-/.]\d | \b\d\d?[-/.]\d\d?[-/.]\d{{4}}""",
    re.IGNORECASE | re.VERBOSE,
)
_ADDRESS = re.compile(
    r"""^\d+\w?,?\s+\w+\s+\w | [^\W\d]{3}\.?,?\s\d+\w?(,|$) | \b\d{5}\b
    | \d(丁目|番地|号|號|번길|번지) | [로길]\s?\d | \d-\d+(-\d+)?$""",
    re.VERBOSE,
)
_WORDY = re.compile(r"[^\W\d_]{2}|^[^\W\d_]+$|[^\0-\u08ff]{2}")
_CODE = re.compile(r"[A-Z]{1,4}|[A-Z_-]*\d[A-Z\d_-]*")
_BARE_CODE = re.compile(r"[A-Za-z]|[A-Za-z]{0,3}[-_ .]?\d[\d\W]*[A-Za-z]?|[A-Z_-]*\d[A-Z\d_-]*|#\w{3,8}|[\da-f-]{16,}")
_ANGLE = r"[NSEW]? ?[-+−]?\d{1,3}(?:[.,]\d{3,}+ ?°?|(?:\.\d+)?[°º][\d .,'′’\"″”]*) ?[NSEW]?"
_COORDINATES = re.compile(rf"\s*+[(\[]?{_ANGLE}[,;/ ] *{_ANGLE}[)\]]?\s*+")

POSITION_AT_END = re.compile(rf"(?<=\S) ?[(\[]{_ANGLE}[,;/ ] *{_ANGLE}[)\]]\s*+\Z")
_MARKER = re.compile(
    r"(?:(?:custom|default|numbered|plain|hidden|user|marker|pin|icon|waypoint|wpt|poi|point|dot|flag|circle|triangle"
    r"|diamond|block|navaid)[, _-]*)+(?:red|green|blue|white)?\d*|#[\da-f]{6}|(?:fa[srb]?|mdi|icon)[- ]\S*-.*|fa-.*",
    re.IGNORECASE,
)


def blank_coordinates(names: Sequence[str]) -> Sequence[str]:
    """Blank the names that are only a position, as that of a dropped pin is, unless there are no others.

    >>> blank_coordinates(["40.5115,-95.3194", "48°51′N 2°21′E", "24/7", "1.5, 2.5"])
    ['', '', '24/7', '1.5, 2.5']
    """
    if not re.search(r"\d[.,°º] ?\d", "\n".join(names)):  # Many times quicker than asking each name.
        return names
    kept = ["" if len(name) < 60 and _COORDINATES.fullmatch(name) else name for name in names]
    return kept if any(kept) else names


def variety(sample: Sequence[str]) -> float:
    """Return the number of different cells as a share of all."""
    return len(set(sample)) / max(len(sample), 1)


def is_text(sample: Sequence[str]) -> bool:
    """Say whether most cells are short words, and not numbers, addresses on the web, or descriptions."""
    wordy = sum(
        len(cell) < 100 and not re.search(r"://|\w@\w+\.", cell) and bool(_WORDY.search(cell)) for cell in sample
    )
    return wordy > 0.7 * len(sample)


def is_link(sample: Sequence[str]) -> bool:
    """Say whether most cells are names of files or hold addresses on the web."""
    links = sum(bool(_LINK.search(cell[:300]) or FILE_NAME.fullmatch(cell.strip()[:300])) for cell in sample)
    return 2 * links > len(sample)


def is_styling(sample: Sequence[str]) -> bool:
    """Say whether most cells tell how a marker is drawn, such as "Flag, Blue", "#ff0000" or "fa-coffee"."""
    return 2 * sum(bool(_MARKER.fullmatch(cell.strip()[:60])) for cell in sample) > len(sample)


def is_identifier(sample: Sequence[str]) -> bool:
    """Say whether most cells are words run together for a program, such as old-mill or OldMill."""
    return 2 * sum(bool(re.fullmatch(r"\w*[a-z]([A-Z]|[-_][a-z])[\w-]*", cell[:60])) for cell in sample) > len(sample)


def is_code(sample: Sequence[str]) -> bool:
    """Say whether most cells are abbreviations or serial numbers."""
    return 2 * sum(bool(_CODE.fullmatch(cell[:60])) for cell in sample) > len(sample)


def is_bare_code(sample: Sequence[str]) -> bool:
    """Say whether most cells are codes such as 3, B or A12, which tell the reader of a legend nothing."""
    return 2 * sum(bool(_BARE_CODE.fullmatch(cell.strip()[:60])) for cell in sample) > len(sample)


def is_sign(cell: str) -> bool:
    """Say whether a cell is a sign such as * or ?, which does not say what a place is. A pictograph does."""
    return (cell.isascii() and not any(map(str.isalnum, cell))) or all(category(each)[0] in "PZ" for each in cell)


def is_numbered(sample: Sequence[str]) -> bool:
    """Say whether the cells are one word with different numbers, as districts and zones are."""
    return len({re.sub(r"\d+", "", cell) for cell in sample}) == 1 < len(set(sample))


def is_flag(sample: Sequence[str]) -> bool:
    """Say whether nearly all cells are a word for yes or no."""
    return sum(cell.strip().casefold() in _FLAGS for cell in sample) > 0.9 * len(sample)


def is_time(sample: Sequence[str]) -> bool:
    """Say whether the cells are opening hours or dates, among which may stand remarks such as "Closed"."""
    values = set(sample)
    return 4 * sum(bool(_TIME.search(cell[:200])) for cell in values) > len(values)


def is_address(sample: Sequence[str]) -> bool:
    """Say whether most cells hold a house number or a postcode."""
    return sum(bool(_ADDRESS.search(cell[:200])) for cell in sample) > 0.6 * len(sample)


def is_prose(sample: Sequence[str]) -> bool:
    """Say whether most cells are sentences."""
    sentences = sum(
        len(cell) > 70 or (cell.count(" ") > 3 and cell.endswith((".", "!"))) or "。" in cell for cell in sample
    )
    return 2 * sentences > len(sample)
