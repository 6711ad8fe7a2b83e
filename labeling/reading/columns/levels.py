"""Categories that are lists ("Pizza, Bars") or paths ("Food > Grill"), cut down to one part each."""

import re
import unicodedata
from collections import Counter
from collections.abc import Mapping
from difflib import get_close_matches
from itertools import combinations
from typing import NamedTuple

from labeling.errors import AmbiguousInputError, Message, Remedy
from labeling.model.places import NO_CATEGORY
from labeling.reading.columns.values import tidy
from labeling.reading.editions import LATEST, Edition
from labeling.reading.limits import MAX_NAME_LENGTH
from labeling.reading.table import Cells, Listed

Parts = Mapping[str, list[str]]
"""The parts of each different cell."""

NAMED_LEVELS = ("last", "commonest", "noun", "whole")

_SURE = r"->|=>|::|(?<![\s(])>(?!\s?[\d=])|\s>(?!\s?[\d=])|[›»→|;；\\]"
# These also stand in real names, such as "Pub/bar/nightclub", and divide only where parts recur.
_DOUBTFUL = (r"[,，、،](?!\d{3})(?![^()]*\))", r"(?<!/)/(?!/)(?![^()]*\))", r"(?<=[a-z]{2})\.(?=[a-z]{2})")
_CONJUNCTION = re.compile(r"(^|\s)(and|or|&|und|oder|et|ou|y|e|o|en|och|og|ja|i|ve|и)\s", re.IGNORECASE)
_BRACKETED = re.compile(r"\[(.*)\]|\{([^:]*)\}")
_ADDRESS = re.compile(r"(https?:/)?(/[^/\s]+){2,}/?")
_MARKUP = re.compile(r"</?[A-Za-z!][^<>]*+>")
_PLURALS = ((r"(?<=\w{3})ies$", "y"), (r"(?<=\w\w[^s\W])s$", ""), (r"(?<=\w{3}[hosxlr])es$", ""))
_UNNAMED_LAYER = re.compile("Untitled layer|Unbenannte Ebene|Calque sans titre|Capa sin nombre|Camada sem título")
_SHOWN = 8  # About as many categories as a map shows.


class Leveled(NamedTuple):
    cells: Cells
    level: str = "whole"
    deepest: int = 1
    notes: tuple[str, ...] = ()


def check_level(level: str | None) -> None:
    """Refuse a level that is neither a number nor one of `NAMED_LEVELS`."""
    if level is not None and level not in NAMED_LEVELS and not re.fullmatch("[1-9][0-9]?", level):
        remedy = Remedy(f"Give a number from 1, or one of {', '.join(NAMED_LEVELS)},", "level")
        raise AmbiguousInputError(
            f"{level[:20]!r} is no level", remedy, option="level", choices=["1", "2", *NAMED_LEVELS]
        )


def cut_to_level(cells: Cells, level: str | None, edition: Edition = LATEST) -> Leveled:
    """Cut each category to its part at a level, or at the level that makes the best legend.

    >>> cut_to_level(["Food > Grill", "Food > Bakery", "Bar, pub and inn"], None)[:2]
    (['Food', 'Food', 'Bar, pub and inn'], '1')
    """
    cells = _spell_out_lists(cells)
    counts = Counter(cells)
    parts = _parts(counts, insist=level not in (None, "whole"))
    deepest = max(map(len, parts.values()))
    if level == "noun":
        return Leveled(list(map(_take_nouns(parts, counts).__getitem__, cells)), level, deepest)
    if level is None and edition.checks_itself and _needs_nouns(parts, counts):
        nouns = _take_nouns(parts, counts)
        example = min(cell for cell in nouns if nouns[cell].casefold() != tidy(cell).casefold())
        cause = f"Few places share a category, so its noun was used: “{tidy(example)[:60]}” is “{nouns[example]}”."
        note = Message(cause, Remedy("Keep the whole category", "level", "whole"))
        return Leveled(list(map(nouns.__getitem__, cells)), "noun", deepest, (note,))
    if level == "whole" or (deepest == 1 and not any(_BRACKETED.fullmatch(cell) for cell in counts)):
        return Leveled(cells, "whole", deepest)
    unordered = edition.doubts_categories and level in (None, "commonest") and _is_unordered(parts, counts)
    parts = {cell: sorted(each, key=str.casefold) for cell, each in parts.items()} if unordered else parts
    chosen = level or ("commonest" if unordered else _best_level(parts, counts))
    part_of = _at_level(parts, counts, chosen)
    notes = []
    if level is None and deepest > 1:
        example = min(cell for cell in parts if len(parts[cell]) > 1)
        cause = f"Categories with several parts were cut to one: “{tidy(example)[:60]}” is “{part_of[example]}”."
        other = Remedy("Choose another part (1, 2, …, last or commonest)", "level")
        notes.append(Message(cause, other, Remedy("Keep all parts", "level", "whole")))
    return Leveled(list(map(part_of.__getitem__, cells)), chosen, deepest, tuple(notes))


def _take_nouns(parts: Parts, counts: Counter[str]) -> dict[str, str]:
    """Return each cell's noun, such as "Museum" of "Art museum": its last word or its first, as the language has it."""
    words = {cell: each[0].partition("(")[0].split() or [""] for cell, each in parts.items()}
    trials = ({cell: each[end][:1].upper() + each[end][1:] for cell, each in words.items()} for end in (-1, 0))
    return max(trials, key=lambda trial: coverage(_sizes(trial, counts)))


def _needs_nouns(parts: Parts, counts: Counter[str]) -> bool:
    """Say whether the cells are descriptions that few places share, but whose nouns would make a legend."""
    whole = _sizes(_at_level(parts, counts, "1"), counts)
    if len(whole) < max(3 * _SHOWN, whole.total() / 2):
        return False
    nouns = _sizes(_take_nouns(parts, counts), counts)
    return len(nouns) >= _SHOWN and coverage(nouns) >= max(0.5, coverage(whole) + 0.15)


def holds_lists(sample: Cells) -> bool:
    """Say whether many cells are lists of equals. In paths, a later part is never the first of another.

    >>> holds_lists(["Cash; Card", "Card"]), holds_lists(["Food > Grill", "Food", "Shop > Books"])
    (True, False)
    """
    counts = Counter(_spell_out_lists(sample))
    parts = {cell: _folded(each) for cell, each in _parts(counts, insist=False).items()}
    firsts = {each[0] for each in parts.values()}
    return 4 * sum(counts[cell] for cell, each in parts.items() if firsts & set(each[1:]) - {each[0]}) > counts.total()


def _spell_out_lists(cells: Cells) -> Cells:
    if Listed not in set(map(type, cells)):
        return cells
    return ["; ".join(cell.items) if isinstance(cell, Listed) else cell for cell in cells]


def _is_unordered(parts: Parts, counts: Counter[str]) -> bool:
    """Say whether items that are listed together often stand the other way round too."""
    pairs: Counter[tuple[str, str]] = Counter()
    for cell, each in parts.items():
        pairs.update(dict.fromkeys(combinations(dict.fromkeys(_folded(each[:6])), 2), counts[cell]))
    met_again = {pair: count for pair, count in pairs.items() if count + pairs[pair[::-1]] > 1}
    turned = sum(min(count, pairs[pair[::-1]]) for pair, count in met_again.items())
    return turned > max(sum(met_again.values()) / 3, 2)


def _parts(counts: Counter[str], *, insist: bool) -> Parts:
    texts = {cell: tidy(cell)[:MAX_NAME_LENGTH] for cell in counts}
    if all(_ADDRESS.fullmatch(text) for text in texts.values() if text) and not insist:
        # An address in a vocabulary, whose last part is the term.
        return {cell: [text] for cell, text in texts.items()}
    parts = {cell: _items(text) or _split([text], _SURE) for cell, text in texts.items()}
    for separator in _DOUBTFUL:
        trial = {cell: _split(each, separator) for cell, each in parts.items()}
        uses = Counter(part for each in {_folded(each) for each in trial.values()} for part in set(each))
        divided = {
            cell: each for cell, each in trial.items() if len(each) > len(parts[cell]) and not _is_phrase(each, uses)
        }
        # Where another sign already divides a cell, this one belongs to the names of its parts.
        divided = {cell: each for cell, each in divided.items() if len(parts[cell]) == 1}
        shared = sum(any(uses[part] > 1 for part in _folded(each)) for each in divided.values())
        rivals = sum(len(each) > 1 for each in parts.values())
        if len(divided) > rivals and (insist or (shared > 1 and 2 * shared >= len(divided))):
            parts |= divided
    return parts


def _items(text: str) -> list[str]:
    """Return the items of a list as Python, JSON or PostgreSQL prints it."""
    if not (found := _BRACKETED.fullmatch(text)):
        return []
    items = re.findall(r"""\s*+(?:u?"([^"]*)"|u?'([^']*)'|([^,]+))""", found[1] or found[2] or "")
    return ["".join(item).strip() for item in items] or [""]


def _split(texts: list[str], separator: str) -> list[str]:
    if any(map(_MARKUP.search, texts)):
        return texts
    # The semicolon that ends &amp; divides nothing.
    pieces = (piece for text in texts for piece in re.split(f"(?<!&amp)(?:{separator})", text))
    return [piece.strip() for piece in pieces if piece.strip()] or [""]


def _folded(parts: list[str]) -> tuple[str, ...]:
    return tuple(part.casefold() for part in parts)


def _is_phrase(parts: list[str], uses: Counter[str]) -> bool:
    """Say whether the parts read as one name, such as "Bar, pub and inn" or "Arts, Crafts, and Hobbies"."""
    if not (joined := _CONJUNCTION.search(parts[-1])):
        return False
    runs_on = not joined[1] or (parts[0][0].isupper() and parts[1][0].islower())
    return runs_on or all(uses[part] == 1 for part in _folded(parts))


def _best_level(parts: Parts, counts: Counter[str]) -> str:
    """Return the first level that divides the places.

    Of lists that start with too many different items, the commonest.
    """
    for level in map(str, range(1, min(max(map(len, parts.values())), 9) + 1)):
        sizes = _sizes(_at_level(parts, counts, level), counts)
        if max(sizes.values(), default=0) <= 0.9 * sizes.total():
            break
    else:
        return "1"
    if coverage(sizes) < 0.6:
        shared = _sizes(_at_level(parts, counts, "commonest"), counts)
        return "commonest" if coverage(shared) > coverage(sizes) + 0.1 else level
    return level


def _at_level(parts: Parts, counts: Counter[str], level: str) -> dict[str, str]:
    if level != "commonest":
        return {cell: each[-1 if level == "last" else min(int(level), len(each)) - 1] for cell, each in parts.items()}
    uses: Counter[str] = Counter()
    for cell, each in parts.items():
        uses.update(dict.fromkeys(_folded(each), counts[cell]))
    # An item that most places have, such as "Restaurants", tells them apart no better than none.
    merits = {part: count if count <= 0.6 * counts.total() else 0 for part, count in uses.items()}
    return {cell: max(each, key=lambda part: merits[part.casefold()]) for cell, each in parts.items()}


def _sizes(part_of: Mapping[str, str], counts: Counter[str]) -> Counter[str]:
    sizes: Counter[str] = Counter()
    for cell, part in part_of.items():
        if part:
            sizes[part.casefold()] += counts[cell]
    return sizes


def coverage(sizes: Counter[str]) -> float:
    """Return the share of the places that are in the categories which a map would show."""
    return sum(size for _, size in sizes.most_common(_SHOWN)) / sizes.total() if sizes else 1.0


def merge_variants(kinds: Leveled, edition: Edition) -> Leveled:
    """Make one category of those that differ only by a plural, a question mark, accents, hyphens or a rare slip."""
    counts: Counter[str] = Counter()
    for cell, count in Counter(kinds.cells).items():
        counts[tidy(cell)] += count
    # Of the spellings with one key, that with accents stands, and then the commonest.
    usual = {
        _spell_plainly(text): text for text in sorted(counts, key=lambda text: (not text.isascii(), counts[text], text))
    }

    def find_usual(text: str) -> str:
        key = re.sub(r"(?<=\w) ?(\?|\(\?\)|\(e?s\))$", "", _spell_plainly(text))
        singulars = [re.sub(ending, stem, key) for ending, stem in _PLURALS if re.search(ending, key)]
        slips = [key[: each.start()] + key[each.start() + 1 :] for each in re.finditer(r"([a-hj-w])(?=\1)", key[:60])]
        slips = [slip for slip in slips if len(slip) > 4 and counts[usual.get(slip, text)] >= 8 * counts[text]]
        found = next((usual[form] for form in (*singulars, *slips, key) if form in usual), text)
        # Two words that both have accents, but other ones, are different words.
        is_other = not (text.isascii() or found.isascii()) and not singulars and key == _spell_plainly(text)
        return text if is_other or found.casefold() == text.casefold() else found

    targets = {text: find_usual(text) for text in counts}
    if edition.knows_web_maps:
        corrected = _correct_slips(Counter(map(targets.__getitem__, sorted(counts.elements()))))
        targets = {text: corrected.get(found, found) for text, found in targets.items()}
    merged = {text: found for text, found in targets.items() if found != text}
    if not merged:
        return kinds
    example = min(merged)
    cause = f"Variants of a category were merged: “{example[:60]}” is “{merged[example][:60]}”."
    new = {cell: merged.get(tidy(cell), cell) for cell in set(kinds.cells)}
    note = Message(cause, Remedy("Keep each as it is written", "level", "whole"))
    return kinds._replace(cells=list(map(new.__getitem__, kinds.cells)), notes=(*kinds.notes, note))


def _correct_slips(sizes: Counter[str]) -> dict[str, str]:
    """Correct rare spellings by a common one with the same consonants, small first letters, and unnamed layers."""
    usual: dict[str, str] = {}
    corrected = dict.fromkeys(filter(_UNNAMED_LAYER.fullmatch, sizes), NO_CATEGORY)
    first_words = {text.partition(" ")[0] for text in sizes}
    for text, size in sizes.most_common():
        consonants = re.sub(r"(?<=[a-z]{2})[aeiou]+(?=[a-z])|([a-z])(?=\1)", "", text.casefold())
        common, first = usual.setdefault(consonants, text), text.partition(" ")[0]
        if size <= min(3, sizes[common] / 2) and 5 < len(text) < 60 and get_close_matches(text, [common], 1, 0.85):
            corrected[text] = common
        elif first.islower() and first.capitalize() in first_words and first != text:
            corrected[text] = text[0].upper() + text[1:]
    return corrected


def _spell_plainly(text: str) -> str:
    bare = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", text.casefold()))
    return re.sub(r"(?<=[^\W\d])[ _-](?=[^\W\d])", "", bare)
