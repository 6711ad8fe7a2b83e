"""Wrapping a name in full, onto as many lines as it needs. Widths are in ems."""

from functools import lru_cache, partial
from itertools import accumulate, pairwise

import regex

from labeling.text.breaks import HINTS, SOFT_HYPHEN, cut_line, hint_breaks
from labeling.text.detail import split_lines, split_paragraphs, wrap_caption
from labeling.text.font import QUIET, width
from labeling.text.wrap import ELLIPSIS, list_word_ends, shorten

_UNSPACED = r"[\p{Han}\p{Hiragana}\p{Katakana}ー]"
_SMALL_KANA = "ぁぃぅぇぉっゃゅょゎゕゖァィゥェォッャュョヮヵヶㇰ-ㇿｧ-ｯ"
_NO_START = regex.compile(rf"[\p{{M}}\p{{Pe}}\p{{Pf}}、。，．・･ーｰ〜～！？：；々ゝゞヽヾ゛゜ﾞﾟ!?,.:;{_SMALL_KANA}]")
_BREAK = regex.compile(
    rf"(?<= )(?![-–—/·] )|(?<=[{HINTS}])|(?<=\w[-/–])(?=\w)"
    rf"|(?<={_UNSPACED}|[、。，・）])|(?<!\p{{Ps}})(?={_UNSPACED}|（)|(?<=\p{{Lo}})(?=\()"
)
_SEAM = regex.compile(
    r"(?<=[-/– 、，・）\u200b])|(?=[（(])"
    r"|(?<=[\p{Han}\p{Hiragana}])(?=\p{Katakana})|(?<=[\p{Katakana}\p{Hiragana}ー])(?=\p{Han})"
)
# After an initial or a title such as Saint, between "No." and its number, and inside short brackets.
_MID_UNIT = regex.compile(
    r"(?<=\b(?:\p{Lu}\.|St\.?|Mt\.?|Dr\.|Sv\.|[уи][лм]\.) )|(?<=\b(?i:nr|no|n|nº)\.? |№ )(?=\d)"
    r"|(?<=\b(?:São|San|Sant[aoei]|Sainte?|Sankt|Sint|Dom|Dona?) )"
    r"|(?<=[(（«“][^()（）»”]{1,12})(?=[^()（）«“]{1,12}[)）»”])"
)
# Inside short brackets, a range of numbers or a word in katakana, and before the kana that ends a word.
_LAST_RESORT = regex.compile(
    r"(?<=[(（][^()（）]{1,9})(?=[^()（）]{1,9}[)）])|(?<=\d[-–])\d|(?<=[\p{Katakana}ー])\p{Katakana}|(?<=\p{Han})\p{Hiragana}"
)
_AMID_KANA = regex.compile(r"(?<=[\p{Katakana}\p{Hiragana}ー])[\p{Katakana}\p{Hiragana}]")
_AFTER_PAIRS = regex.compile(r"(?<=(?<!\p{Han})(?:\p{Han}{2})+)\p{Han}{2}")  # Most compounds have two ideographs.
_AFTER_CLAUSE = regex.compile(r"(?<=\p{L}.{2,}(?:[,;:]| [–/]) )(?=.*\p{L}{3})|(?<=.{4} )\(")
# After a short first word, an elided article or a hyphen, between two particles, and before a numeral or a short end.
_AGAINST_SENSE = regex.compile(
    r"(?<=(?:\A|[,:–] )\S{1,3} |\b[dlDL] |\w-)|(?<= \p{Ll}{1,3} )\p{Ll}{1,3} |(?<= )(?:[IVX]+\b|\d{1,3}\b|\S{1,3}\Z)"
    r"|(?<= \p{Lu}\w+ )\p{Ll}{4}"  # A word in small letters goes on from one with a capital, as in "Phổ thông".
)
# The ems of unevenness that it is worth to break at a space, or where the script changes, instead of at these.
_MID_COMPOUNDS, _MID_WORD, _MID_KANA = 1.1, 2.5, 4.0
_MID_CLAUSE, _MID_PHRASE = 3.5, 2.5  # By the sense: to break after a clause, and else not against the sense.

Lines = tuple[str, ...]
_Setting = tuple[float, float, float, Lines]
"""The widest line plus the breaks' awkwardness, the sum of squared widths, that awkwardness, and the lines."""


@lru_cache(maxsize=50_000)
def wrap_in_full(caption: str, limit: float, font: str = "", *, lines: int = 4, by_sense: bool = False) -> Lines:
    """Return the fewest lines of at most `limit`, as even as possible. What `lines` cannot hold is cut between words.

    >>> wrap_in_full("The Museum of Contemporary Art and Architecture of Finland", 11)
    ('The Museum of', 'Contemporary Art and', 'Architecture of Finland')
    >>> wrap_in_full("The Museum of Contemporary Art and Architecture of Finland", 11, lines=2)
    ('The Museum of', 'Contemporary Art and…')
    """
    return wrap_caption(caption, limit, lines, partial(_wrap_paragraph, font=font, by_sense=by_sense))


def _wrap_paragraph(text: str, limit: float, lines: int, font: str, *, by_sense: bool) -> Lines:
    if width(cut_line(text), font) <= limit:
        return (cut_line(text),)
    text = hint_breaks(text)
    breaks = _list_breaks(text, limit, font)
    ends = [0]
    while ends[-1] < len(text) and len(ends) <= lines:
        fitting = _list_line_ends(text, ends[-1], breaks, limit, font)
        if not fitting:
            break
        ends.append(fitting[-1])
    if ends[-1] == len(text):
        return _break_evenly(text, breaks, len(ends) - 1, limit, font, by_sense=by_sense)
    ends = ends[:lines]
    return (*(cut_line(text, *span) for span in pairwise(ends)), _cut(text, ends[-1], breaks, limit, font))


def wrap_narrowly(caption: str, lines: int, font: str = "", *, by_sense: bool = False) -> Lines:
    """Wrap as narrowly as whole words allow, on at most `lines` lines unless the caption has more paragraphs.

    >>> wrap_narrowly("Old Town Hall", 2)
    ('Old Town', 'Hall')
    """
    name, detail = split_paragraphs(caption)
    texts = [("", text) for text in name] + [(QUIET, text) for text in detail]
    blocks = [[start + cut_line(text)] for start, text in texts]
    for _ in range(lines - len(texts)):
        at = max(range(len(texts)), key=lambda at: max(width(line, font) for line in blocks[at]))
        start, text = texts[at][0], hint_breaks(texts[at][1])
        breaks, count = _list_breaks(text, float("inf"), font), len(blocks[at]) + 1
        longest = max(width(cut_line(text, *span), font) for span in pairwise([0, *breaks]))
        limit = width(text, font) / count + 2 * longest + _MID_KANA
        narrow = _break_evenly(text, breaks, min(count, len(breaks)), limit, font, by_sense=by_sense)
        blocks[at] = [start + line for line in narrow]
    return tuple(line for block in blocks for line in block)


def is_cut(caption: str, lines: tuple[str, ...]) -> bool:
    """Say whether the lines lack some of the caption."""
    name, detail = split_paragraphs(caption)
    if detail and not split_lines(lines)[1]:
        return True
    whole = " ".join(map(cut_line, name + detail))
    return any(line.endswith(ELLIPSIS) and line.lstrip(QUIET) not in whole for line in lines)


def _list_breaks(text: str, limit: float, font: str) -> list[int]:
    """Return where a line may end: between words, inside a word only if no line can hold it, and at the text's end."""
    between = {match.start() for match in _BREAK.finditer(text) if not _NO_START.match(text, match.start())}
    edges = sorted({0, len(text), *(at for at in between if text[at : at + 1] != " ")})
    firm = [at for at in edges if at in (0, len(text)) or not _LAST_RESORT.match(text, at)]
    wide = [range(*span) for span in pairwise(firm) if width(text[slice(*span)].rstrip(), font) > limit]
    edges = [at for at in edges if at in firm or any(at in span for span in wide)]
    return [at for at in list_word_ends(text, edges, limit, font) if at in edges or not _NO_START.match(text, at)] or [
        0
    ]


def _list_line_ends(text: str, start: int, breaks: list[int], limit: float, font: str) -> list[int]:
    """Return where the line that begins at `start` may end."""
    ends = []
    for end in breaks:
        if end > start:
            if width(cut_line(text, start, end), font) > limit:
                break
            ends.append(end)
    return ends


def _break_evenly(text: str, breaks: list[int], count: int, limit: float, font: str, *, by_sense: bool) -> Lines:
    """Break into exactly `count` lines, with the widest as narrow as can be, then the least sum of squared widths."""
    best: dict[int, _Setting] = {0: (0.0, 0.0, 0.0, ())}
    for left in reversed(range(count)):
        reached: dict[int, _Setting] = {}
        for start, (felt, squares, awkward, lines) in best.items():
            for end in _list_line_ends(text, start, breaks, limit, font) if left else [len(text)]:
                line = cut_line(text, start, end)
                wide = width(line, font)
                if wide <= limit and (end < len(text) or not left):
                    more = awkward + (rate_break(text, end, by_sense=by_sense) if left else 0)
                    option = (max(felt - awkward, wide) + more, squares + wide**2, more, (*lines, line))
                    reached[end] = min(option, reached.get(end, option))
        best = reached
    return best[len(text)][-1] if best else (text,)


def rate_break(text: str, end: int, *, by_sense: bool = False) -> float:
    """Return the ems of unevenness that it is worth not to begin a line at this position.

    >>> rate_break("Camping nr 41", 8), rate_break("Camping nr 41", 11), rate_break("Mill (old town)", 10)
    (0, 4.0, 4.0)
    >>> wrap_in_full("Igreja de São José das Taipas", 11)
    ('Igreja de São José', 'das Taipas')
    >>> wrap_in_full("사쿠라노미야공원(불꽃 발사지)", 12), wrap_in_full("Lost film 1914-1916", 8)
    (('사쿠라노미야공원', '(불꽃 발사지)'), ('Lost film', '1914-1916'))
    """
    if by_sense and not _AFTER_CLAUSE.match(text, end):
        return _MID_CLAUSE + max(rate_break(text, end), _MID_PHRASE * bool(_AGAINST_SENSE.match(text, end)))
    if _MID_UNIT.match(text, end):
        return _MID_KANA
    if _SEAM.match(text, end):
        return 0
    if text[end - 1] == SOFT_HYPHEN:
        return _MID_COMPOUNDS
    if _AMID_KANA.match(text, end):
        return _MID_KANA
    return _MID_COMPOUNDS if _AFTER_PAIRS.match(text, end) else _MID_WORD


def is_against_sense(lines: Lines) -> bool:
    """Say whether a name's lines part what belongs together."""
    text = " ".join(split_lines(lines)[0])
    ends = [end for end in accumulate(len(line) + 1 for line in lines) if end < len(text)]
    usual = 0 if _AFTER_CLAUSE.search(text) and len(ends) == 1 else _MID_CLAUSE
    return any(text[end - 2] == "-" or rate_break(text, end, by_sense=True) > usual for end in ends)


def _cut(text: str, start: int, breaks: list[int], limit: float, font: str) -> str:
    ends = _list_line_ends(text, start, breaks, limit - width(ELLIPSIS, font), font)
    if not ends:
        return shorten(cut_line(text, start), limit, font)
    return cut_line(text[start : ends[-1]]).strip(" ,;:-–(·") + ELLIPSIS
