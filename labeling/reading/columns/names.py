"""Names as a map should show them: without what a database, an export or a wrong encoding has left in them."""

import html
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from labeling.errors import Message, Remedy
from labeling.model.places import Caveat
from labeling.reading.columns import contents
from labeling.reading.columns.values import tidy
from labeling.reading.editions import Edition
from labeling.reading.table import Cells, Table, join_names

_UNNAMED = (
    "un-?named|untitled(?: (?:placemark|point|place|marker|pin))?|no[ _-]?name|nameless|unknown|n/a|undefined"
    "|dropped pin|unbenannt|ohne namen?|namenlos|sans (?:nom|titre)|sin (?:nombre|título)|sem (?:nome|título)"
    "|senza nome|naamloos|bez nazwy|без названия|名称不明|名称未設定|無題|未命名|이름 ?없음"
)
_NO_NAMES = {
    "an id in place of a name": re.compile(
        r"(?:node|way|relation)[/ ]\d{3,}|Q\d{5,}|\{?[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}\}?", re.IGNORECASE
    ),
    "a web address in place of a name": re.compile(r"https?://\S+", re.IGNORECASE),
    "a file's name in place of a name": contents.FILE_NAME,
    "unnamed": re.compile(rf"[(\[<]?(?:{_UNNAMED})[)\]>]?", re.IGNORECASE),
}
_NO_NAME = re.compile("|".join(f"(?:{pattern.pattern})" for pattern in _NO_NAMES.values()), re.IGNORECASE)
# An index files "The Quill" and "Cerro el Cóndor" under their proper part.
_FILED_LAST = (
    "The|La|Le|Les|El|Los|Las|Il|Mount|Mt\\.?|Lake|Loch|Cape|Isle|Mont|Monte|Monts|Morne|Piton|Pic|Pico|Cerros?|Nevados?"
    "|Volc[aá]n|Sierra|Laguna|Islas?|Île|Ilha|Jabal|Jebel|Harrat|Gunung"
)
_INVERTED = re.compile(rf"([^,]+), ((?:{_FILED_LAST})(?: (?:of|the|de|del|des|du|da|do|el|la|las|los))*)")
_STRAY = re.compile(r"\A[*•] ?(?=\w[^*]*\Z)|(?<=\w) ?,+ *\Z")
# A name, and after a separator a street and a postcode.
_WITH_ADDRESS = re.compile(r"(\D.{0,100}?)(?: [-–|] |, )[^,]{1,80},.{0,60}?\b(?:\d{3} ?\d{1,3}|\d[A-Z]{2})\b.*")
_UNDERSCORE = re.compile(r"(?<=[^\W_])_(?=[^\W_])")
# The two or three bytes of a letter in UTF-8, each read as a letter of cp1252.
_FOLLOWER = re.escape(bytes(range(0x80, 0xC0)).decode("cp1252", "ignore")) + "\x80-\x9f"
_READ_TWICE = re.compile(f"[Â-ÅÎ-ÑØÙ][{_FOLLOWER}]|[à-í][{_FOLLOWER}]{{2}}")
_DAMAGED = re.compile(r"\ufffd|[^\W\d_]\?+[a-zà-ÿ]|[a-z]\"[a-z]|\?{3}")
# A bare & shows that it is no HTML.
_ESCAPED = re.compile(r"\A(?>(?:[^&]++|&(?:amp|quot|apos|nbsp|#x?\w{2,5});)+)\Z")
_SHORTEST_ID = 6
_MOST_COLUMNS = 60


class Names(NamedTuple):
    cells: Cells
    faults: dict[int, str]
    """Why a record, by position, has no name although its cell is filled."""
    notes: list[str]


def clean_names(names: Cells, column: str, table: Table, edition: Edition) -> Names:
    """Return the names in a column of the table as they should be drawn, with a note on each kind of change."""
    faults = {record: _why_no_name(name) for record, name in enumerate(names) if _NO_NAME.fullmatch(name.strip()[:300])}
    if len(faults) == sum(map(bool, names)):  # A list of photos has nothing better.
        return Names(names, {}, [])
    notes: list[str] = []
    repairs: dict[str, Callable[[Cells], Cells]] = {
        "Letters that were encoded twice were restored": lambda cells: _map_if(_READ_TWICE, _decode_again, cells),
        "Each record's id was taken out of its name": lambda cells: _remove_own_ids(cells, column, table),
        "Each address was taken out of its name": _remove_addresses,
        "Stray marks were dropped": lambda cells: _map_if(r"(?m)^[*•]|, *$", lambda name: _STRAY.sub("", name), cells),
        "Underscores became spaces": lambda cells: _map_if("_", lambda name: _UNDERSCORE.sub(" ", name), cells),
        "Names that were inverted for an index were turned": lambda cells: _map_if(", ", _turn, cells),
        "Names got a capital": _capitalize,
    }
    if edition.knows_web_maps:
        unescape = partial(_ESCAPED.sub, lambda found: html.unescape(found[0]))
        repairs["HTML's codes became characters"] = partial(_map_if, "&", unescape)
        repairs["Coordinates were dropped"] = partial(_map_if, r"\d[)\]]", partial(contents.POSITION_AT_END.sub, ""))
    names = ["" if record in faults else name for record, name in enumerate(names)] if faults else names
    for what, repair in repairs.items():
        repaired = repair(names)
        if changed := [pair for pair in zip(names, repaired, strict=True) if pair[0] != pair[1]]:
            old, new = (tidy(name)[:60] for name in min(changed))
            keep = Remedy("Keep the names as they are written", "name", f"{column}|")
            notes.append(Message(f"{what}: “{old}” is “{new}”.", keep))
        names = repaired
    return Names(names, faults, notes)


def warn_of_damaged_letters(names: Sequence[str]) -> tuple[Caveat, ...]:
    """Return a warning if names hold the sign that a program writes for a letter which it has lost."""
    if not any(map("".join(names).__contains__, '\ufffd?"')):  # This is many times quicker than asking each name.
        return ()
    if not (damaged := sorted({tidy(name) for name in names if _DAMAGED.search(name)})):
        return ()
    count = "1 name holds" if len(damaged) == 1 else f"{len(damaged):,} names hold"
    return (
        Caveat(f"{count} a damaged letter: {join_names(damaged)}. Correct the spelling, or export the file again."),
    )


def _why_no_name(name: str) -> str:
    return next(reason for reason, pattern in _NO_NAMES.items() if pattern.fullmatch(name.strip()[:300]))


def _map_if(sign: str | re.Pattern[str], change: Callable[[str], str], names: Cells) -> Cells:
    """Change each name, unless none has the sign, which is many times quicker to ask of all at once."""
    return list(map(change, names)) if re.search(sign, "\n".join(names)) else names


def _decode_again(name: str) -> str:
    """Undo a reading of UTF-8 as cp1252.

    >>> _decode_again("CafÃ© MÃ¶we"), _decode_again("SÃO JOÃO")
    ('Café Möwe', 'SÃO JOÃO')
    """
    if _READ_TWICE.search(name):
        with suppress(UnicodeError):
            return b"".join(each.encode("latin-1" if each < "\xa0" else "cp1252") for each in name).decode()
    return name


def _turn(name: str) -> str:
    """Put an article or a generic term back in front.

    >>> _turn("Quill, The"), _turn("Cóndor, Cerro el"), _turn("Baton Rouge, LA")
    ('The Quill', 'Cerro el Cóndor', 'Baton Rouge, LA')
    """
    return f"{found[2]} {found[1]}" if (found := _INVERTED.fullmatch(name.strip())) else name


def _remove_addresses(names: Cells) -> Cells:
    """Take off the postal addresses that nearly all names end in, unless only those tell the places apart."""
    some = [name for name in names[:: len(names) // 100 + 1] if name]
    starts = [found[1] for name in some if (found := _WITH_ADDRESS.fullmatch(name[:300]))]
    if len(set(starts)) <= 0.7 * len(some):
        return names
    return [found[1] if (found := _WITH_ADDRESS.fullmatch(name[:300])) else name for name in names]


def _capitalize(names: Cells) -> Cells:
    """Capitalize the names if most are written as in a running text, such as "musée Guimet"."""
    small = {name for name in names if name[:1].islower() and name.partition(" ")[0].islower() and " " in name}
    small = {name for name in small if not contents.PARTICLE.match(name)}  # These lack their first word instead.
    if 2 * len(small) <= len(names) or 5 * sum(not name.islower() for name in small) <= len(small):
        return names
    return [name[0].title() + name[1:] if name in small else name for name in names]


def _remove_own_ids(names: Cells, column: str, table: Table) -> Cells:
    """Take out of the names what another column holds as a long code, if most of them contain it."""
    some = range(0, len(names), len(names) // 100 + 1)
    for header in list(table.columns)[:_MOST_COLUMNS]:
        ids = table.columns[header]
        holding = sum(_is_id(ids[record]) and ids[record].strip() in names[record] for record in some)
        # Whoever joins a column to the name wants to see it.
        if header not in map(str.strip, column.split("+")) and 2 * holding > len(some):
            names = [
                _remove_id(name, key.strip()) if _is_id(key) else name for name, key in zip(names, ids, strict=True)
            ]
    return names


def _is_id(cell: str) -> bool:
    text = cell.strip()
    return _SHORTEST_ID <= len(text) < 100 and text.isascii() and " " not in text and any(map(str.isdigit, text))


def _remove_id(name: str, key: str) -> str:
    """Remove the id with its brackets, its label and its separator, unless no word would be left.

    >>> _remove_id("Old Mill [PID:a1b2c3]", "a1b2c3"), _remove_id("100234 - Old Mill", "100234")
    ('Old Mill', 'Old Mill')
    """
    before, found, after = name.partition(key)
    if not found or before[-1:].isalnum() or after[:1].isalnum():
        return name
    if after[:1] in (")", "]", "）") and (opening := re.search(r"[(\[（][^(\[（]{0,12}$", before)):
        before, after = before[: opening.start()], after[1:]
    rest = f"{before.rstrip(' -–_:#|,')} {after.lstrip(' -–_:#|,.')}".strip()
    return rest if any(map(str.isalpha, rest)) else name
