"""How wide the margins are for a file's names, and how each name is set in them."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from labeling.errors import InputError
from labeling.model.label import Box
from labeling.model.place_cache import per_places
from labeling.model.places import Places
from labeling.model.ranking import make_tie_breaks, pick_best_rows
from labeling.model.settings import Settings
from labeling.page.division import Page
from labeling.page.emphasis import measure_emphasized_word
from labeling.page.frame import Frame
from labeling.page.margins import GAP, TEXT_INSET, frame_inside, sides_in_use, usual_wrap_width
from labeling.text.font import LINE_HEIGHT, drawable, width
from labeling.text.full_wrap import is_cut, wrap_in_full, wrap_narrowly


class _Tuning(NamedTuple):
    """Widths are in ems."""

    sample: int = 100
    """So many of the most important names are measured, and so many by chance."""
    most_lines: int = 6
    """For a label beside the frame."""
    most_lines_above: int = 4
    """For a label above or below it."""
    narrowest: int = 7
    """The least width of a margin beside the frame."""
    widest: int = 20
    page_share: float = 0.19
    """The most that one such margin takes of the page's width."""
    portrait_share: float = 0.15
    """The most that it takes of a tall page, which has room for more lines."""
    handy: tuple[int, int] = (7, 12)
    """Above and below the frame, a name wider than these gets a second line, and a third."""


_TUNING = _Tuning()


class Lettering(NamedTuple):
    """A name as it is set on one kind of side. Sizes are whole pixels."""

    lines: tuple[str, ...]
    width: int
    height: int


class Typesetter(NamedTuple):
    """The measures of one page's margins. Widths are in ems."""

    font: str
    em: float
    beside: float
    above: float
    lines_above: int
    lines_beside: int

    @classmethod
    def of(cls, page: Page, settings: Settings) -> "Typesetter":
        em, room, box = settings.font_size, page.room, page.frame.box
        beside = (max(box[0] - room[0], room[2] - box[2]) - GAP - TEXT_INSET) / em
        above = max(box[1] - room[1], room[3] - box[3]) - GAP
        return cls(
            settings.font,
            em,
            math.floor(min(beside, _TUNING.widest) * 8) / 8,
            page.frame.width / em,
            max(int(above / (LINE_HEIGHT * em) + 1e-6), 1),
            min(_TUNING.most_lines, max(int(page.frame.height / (LINE_HEIGHT * em)) - 1, 1)),
        )

    def enlarge(self, font: str, scale: float) -> "Typesetter":
        """Return the measures of the same margins for another font, so many times as large."""
        above, beside = (max(int(lines / scale), 1) for lines in (self.lines_above, self.lines_beside))
        return Typesetter(font, self.em * scale, self.beside / scale, self.above / scale, above, beside)


@lru_cache(maxsize=20_000)
def lettering(name: str, axis: int, setter: Typesetter) -> Lettering:
    """Wrap and measure a name for a track along this axis: 0 above or below the frame, and 1 beside it."""
    font = setter.font
    if axis:
        lines = wrap_in_full(name, setter.beside, font, lines=setter.lines_beside)
    else:
        lines = wrap_narrowly(name, 1, font)
        for count, handy in enumerate(_TUNING.handy[: setter.lines_above - 1], start=2):
            if max(width(line, font) for line in lines) > handy:
                lines = wrap_narrowly(name, count, font)
        if (
            max(width(line, font) for line in lines) > setter.above
            or len(lines) > setter.lines_above
            or is_cut(name, lines)
        ):
            lines = wrap_in_full(name, setter.above, font, lines=setter.lines_above)
    wide = max(width(line, font) for line in lines) * setter.em + TEXT_INSET
    return Lettering(lines, math.ceil(wide - 1e-6), math.ceil(len(lines) * LINE_HEIGHT * setter.em - 1e-6))


def frame_for_names(room: Box, places: Places, settings: Settings) -> Frame:
    """Short names leave the map more of the page, and long ones get wider margins."""
    usual = usual_wrap_width(settings)
    common, long, longest, word = settings.name_widths or name_widths(places, settings.font)
    share = _TUNING.portrait_share if settings.size[1] > 1.2 * settings.size[0] else _TUNING.page_share
    widest = max(share * settings.size[0] / settings.font_size, usual)
    word = max(word, measure_emphasized_word(places, settings))
    wanted = max(min(long, 12), 0.58 * long, 0.3 * longest, word, _TUNING.narrowest)
    beside = math.ceil(min(wanted, widest, _TUNING.widest))
    lines = 3 if common > 18 or (longest > 40 and not {"left", "right"} & set(sides_in_use(settings))) else 2
    lines = max(lines, _lines_of_names(places)) + bool(settings.detail)
    try:
        return frame_inside(room, settings, wrap_width=beside, lines=lines)
    except InputError:
        return frame_inside(room, settings, wrap_width=min(beside, usual), lines=2)


@per_places
def _lines_of_names(places: Places) -> int:
    """Return the lines that a name's own breaks make, in all but a few names."""
    lines = [name.count("\n") + 1 for name in places.names[:: len(places) // _TUNING.sample + 1]]
    return min(int(np.quantile(lines or [1], 0.9, method="higher")), _TUNING.most_lines_above)


@per_places
def name_widths(places: Places, font: str) -> tuple[float, float, float, float]:
    """Measure a common name, a long one, the longest and a long word, each on one line. The view plays no part."""
    if not len(places):
        return 0, 0, 0, 0
    rows, ties = np.arange(len(places)), make_tie_breaks(places.lon, places.lat)
    sample = np.union1d(
        pick_best_rows(rows, places.weights, ties, _TUNING.sample), pick_best_rows(rows, ties, ties, _TUNING.sample)
    )
    names = [drawable(name[:200]) for name in sorted(set(places.names[sample]))[: 4 * _TUNING.sample]]
    widths = [width(name, font) for name in names]
    words = [min(width(max(name.split() or [""], key=len), font), 12) for name in names]
    common, long, longest = np.quantile(widths, [0.7, 0.9, 0.99], method="higher").tolist()
    return (
        round(common, 2),
        round(long, 2),
        round(longest, 2),
        round(float(np.quantile(words, 0.99, method="higher")), 2),
    )
