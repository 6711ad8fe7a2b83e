"""The ways in which a name can be set on the map. Lengths are in ems."""

from functools import lru_cache
from typing import NamedTuple

import regex

from labeling.text.detail import hard_lines
from labeling.text.font import LINE_HEIGHT, drawable, width
from labeling.text.full_wrap import is_cut, wrap_in_full, wrap_narrowly

_SHORT = 5.0  # Never wrapped.
_ONE_LINE = 10.5  # A longer name is better on two lines.
_WIDEST = 14.0
_NARROWER = 0.8  # A further line must shrink the width to this share.
_PLAIN = regex.compile(r"(?:[\p{Cased}\d&'’ ]|(?<! )[.,!]){1,60}")


class Wrapping(NamedTuple):
    lines: tuple[str, ...]
    width: float

    @property
    def half(self) -> complex:
        """Half the diagonal of its box."""
        return complex(self.width, len(self.lines) * LINE_HEIGHT) / 2


@lru_cache(maxsize=50_000)
def shapes_of(name: str, room: float, font: str) -> tuple[Wrapping, ...]:
    """One or two shapes no wider than `room`, the better first.

    >>> [shape.lines for shape in shapes_of("Old Town Hall", 50, "")]
    [('Old Town Hall',), ('Old Town', 'Hall')]
    """
    if name.isprintable() and _PLAIN.fullmatch(text := drawable(name)) and width(text, font) <= min(_WIDEST, room):
        return _plain_shapes(text, font)
    for limit, most in ((_WIDEST, 4), (1.5 * _WIDEST, 6)):
        lines = wrap_in_full(name, min(limit, room), font, lines=most + hard_lines(name) - 1)
        if not is_cut(name, lines):
            break
    fewest = _measured(lines, font)
    if fewest.width <= _SHORT or len(lines) > 3 or is_cut(name, lines):
        return (fewest,)
    narrow = _measured(wrap_narrowly(name, len(lines) + 1, font), font)
    # Without a space or a hyphen to break at, as in Japanese, a word may be torn apart.
    if " ".join(narrow.lines).replace("- ", "-") != " ".join(lines).replace("- ", "-"):
        is_worth_it = fewest.width > _ONE_LINE and narrow in _ranked(fewest, narrow)
        return (fewest, narrow) if is_worth_it else (fewest,)
    return _ranked(fewest, narrow)


def _plain_shapes(text: str, font: str) -> tuple[Wrapping, ...]:
    """The usual name, which fits on a line and can break only at spaces, needs no search."""
    whole = _measured((text,), font)
    if whole.width <= _SHORT or " " not in text:
        return (whole,)
    middle = min((at for at, letter in enumerate(text) if letter == " "), key=lambda at: abs(2 * at + 1 - len(text)))
    return _ranked(whole, _measured((text[:middle], text[middle + 1 :]), font))


def _ranked(fewest: Wrapping, narrow: Wrapping) -> tuple[Wrapping, ...]:
    if narrow.width > _NARROWER * fewest.width or min(map(len, narrow.lines)) < 3:
        return (fewest,)
    return (narrow, fewest) if len(fewest.lines) == 1 and fewest.width > _ONE_LINE else (fewest, narrow)


def _measured(lines: tuple[str, ...], font: str) -> Wrapping:
    # A name of invisible characters still needs a box.
    return Wrapping(lines, max(0.5, *(width(line, font) for line in lines)))
