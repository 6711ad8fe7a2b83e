"""The ways in which a name can be set on the map. Lengths are in ems."""

from functools import lru_cache
from typing import NamedTuple

import regex

from labeling.text.detail import count_hard_lines
from labeling.text.font import LINE_HEIGHT, drawable, width
from labeling.text.full_wrap import is_against_sense, is_cut, rate_break, wrap_in_full, wrap_narrowly


class _Tuning(NamedTuple):
    short: float = 5.0
    """A name no wider than this is never wrapped."""
    handy: float = 7.0
    """A name no wider than this looks odd on two lines."""
    one_line: float = 10.5
    """A wider name is better on two lines."""
    widest: float = 14.0
    narrower: float = 0.8
    """A further line must shrink the width to this share."""


_TUNING = _Tuning()
_PLAIN = regex.compile(r"(?:[\p{Cased}\d&'’ ]|(?<! )[.,!]){1,60}")


class Wrapping(NamedTuple):
    lines: tuple[str, ...]
    width: float
    scale: float = 1
    """The size of its type. The `width` allows for that."""
    is_awkward: bool = False
    """Whether it is only for want of room, since its breaks are needless or go against the sense."""

    @property
    def half(self) -> complex:
        """Half the diagonal of its box."""
        return complex(self.width, len(self.lines) * LINE_HEIGHT * self.scale) / 2


@lru_cache(maxsize=50_000)
def list_shapes(name: str, room: float, font: str, scale: float = 1, *, by_sense: bool = False) -> tuple[Wrapping, ...]:
    """Return one or two wrappings of a name that are no wider than `room`, the better first, in type of `scale` ems.

    >>> [shape.lines for shape in list_shapes("Old Town Hall", 50, "")]
    [('Old Town Hall',), ('Old Town', 'Hall')]
    """
    if scale != 1:
        shapes = list_shapes(name, room / scale, font, by_sense=by_sense)
        return tuple(each._replace(width=scale * each.width, scale=scale) for each in shapes)
    text = drawable(name) if name.isprintable() else ""
    if _PLAIN.fullmatch(text) and width(text, font) <= min(_TUNING.widest, room):
        return _list_plain_shapes(text, font, by_sense=by_sense)
    fewest = _wrap_in_fewest_lines(name, room, font, by_sense=by_sense)
    lines = fewest.lines
    if fewest.width <= _TUNING.short or len(lines) > 3 or is_cut(name, lines):
        return (fewest,)
    narrow = _measure_lines(wrap_narrowly(name, len(lines) + 1, font, by_sense=by_sense), font)
    shapes = _rank_shapes(fewest, narrow, by_sense=by_sense)
    # Without a space or a hyphen to break at, as in Japanese, a word may be torn apart.
    if " ".join(narrow.lines).replace("- ", "-") != " ".join(lines).replace("- ", "-"):
        return (fewest, narrow) if fewest.width > _TUNING.one_line and len(shapes) > 1 else (fewest,)
    return shapes


def wrap_best(name: str, room: float, font: str, scale: float = 1) -> Wrapping:
    """Return one good wrapping of a name. For the usual names, that is far quicker than finding two.

    >>> wrap_best("Old Town Hall", 50, "").lines, wrap_best("The Old Town Hall and its Clock Tower", 50, "").lines
    (('Old Town Hall',), ('The Old Town Hall', 'and its Clock Tower'))
    """
    if scale == 1 and name.isprintable() and room >= _TUNING.widest:
        whole = _measure_lines((text := drawable(name),), font)
        if whole.width <= (_TUNING.one_line if " " in text else _TUNING.widest):
            return whole
        best = _list_plain_shapes(text, font)[0]
        is_whole = best.lines[-1][0].isalnum() and best.lines[0].count("(") == best.lines[0].count(")")
        if len(best.lines) == 2 and best.width <= _TUNING.widest and is_whole:
            return best
        if whole.width > _TUNING.widest:  # It needs several lines, and then the fewest are best.
            return _wrap_in_fewest_lines(name, room, font)
    return list_shapes(name, room, font, scale)[0]


def _wrap_in_fewest_lines(name: str, room: float, font: str, *, by_sense: bool = False) -> Wrapping:
    for limit, most in ((_TUNING.widest, 4), (1.5 * _TUNING.widest, 6)):
        lines = wrap_in_full(name, min(limit, room), font, lines=most + count_hard_lines(name) - 1, by_sense=by_sense)
        if not is_cut(name, lines):
            break
    return _measure_lines(lines, font)


def _list_plain_shapes(text: str, font: str, *, by_sense: bool = False) -> tuple[Wrapping, ...]:
    """Wrap the usual name, which fits on a line and can break only at spaces, without a search."""
    whole = _measure_lines((text,), font)
    if whole.width <= _TUNING.short or " " not in text:
        return (whole,)
    spaces = (at for at, letter in enumerate(text) if letter == " ")
    # An em holds about two letters, and a move of the break by one makes the lines differ by two.
    middle = min(spaces, key=lambda at: abs(2 * at + 1 - len(text)) + 4 * rate_break(text, at + 1, by_sense=by_sense))
    return _rank_shapes(whole, _measure_lines((text[:middle], text[middle + 1 :]), font), by_sense=by_sense)


def _rank_shapes(fewest: Wrapping, narrow: Wrapping, *, by_sense: bool) -> tuple[Wrapping, ...]:
    if narrow.width > _TUNING.narrower * fewest.width or min(map(len, narrow.lines)) < 3:
        return (fewest,)
    if by_sense and (fewest.width <= _TUNING.handy or is_against_sense(narrow.lines)):
        return fewest, narrow._replace(is_awkward=True)
    return (narrow, fewest) if len(fewest.lines) == 1 and fewest.width > _TUNING.one_line else (fewest, narrow)


def _measure_lines(lines: tuple[str, ...], font: str) -> Wrapping:
    # A name of invisible characters still needs a box.
    return Wrapping(lines, max(0.5, *(width(line, font) for line in lines)))
