"""Dividing the page among title, labels, frame, legend and footer.

Nothing here depends on the view, so the frame stays put while the user pans, and since each part has a band of
its own, legend, scale bar and attribution cannot collide with labels.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from labeling.errors import InputError
from labeling.model.label import Box
from labeling.model.settings import Settings
from labeling.page.frame import Frame
from labeling.page.legend import LegendEntry, lay_out_legend
from labeling.text.font import LINE_HEIGHT
from labeling.text.paragraph import Paragraph, paragraph
from labeling.text.typefaces import font_bytes, styled

FOOTER_SCALE = 0.8

_TITLE_SCALE, _SUBTITLE_SCALE = 1.5, 1.08
_LEAST_ROOM = 20  # pixels; a way of labeling may need more


@dataclass(frozen=True)
class Page:
    width: float
    height: float
    frame: Frame
    room: Box
    """What the frame and the labels share."""
    legend: tuple[LegendEntry, ...]
    footer: Box
    """For the scale bar, the attribution and, below them, the source line."""
    heading: tuple[Paragraph, Paragraph]
    """The title and the subtitle."""
    source: Paragraph


def divide_page(settings: Settings, categories: Sequence[str], frame_in: Callable[[Box], Frame]) -> Page:
    """`frame_in` gives the frame for the room that the other parts leave."""
    (page_width, page_height), margin = settings.size, settings.margin
    em, font, across = settings.font_size, settings.font, page_width - 2 * margin
    font_bytes(font)  # A bad file is refused even if there is no text to measure.
    _check_room(settings, across, page_height - 2 * margin)

    # With straight leaders a title keeps to one line, so that the frame of a format-1 project stays where it was.
    title_lines = 1 if (settings.placement, settings.leaders) == ("margin", "straight") else 2
    large, small = _TITLE_SCALE * em, FOOTER_SCALE * em
    title = paragraph(settings.title, across, size=large, smallest=em, lines=title_lines, font=styled(font, "bold"))
    subtitle = paragraph(settings.subtitle, across, size=_SUBTITLE_SCALE * em, smallest=small, lines=2, font=font)
    source = paragraph(settings.source_line, across, size=small, smallest=small * 0.7, lines=3, font=font)

    top = margin + height_of(subtitle) + height_of(title._replace(lines=title.lines[1:]))
    top += 1.5 * _TITLE_SCALE * em * bool(settings.title) + em / 2 * bool(subtitle.lines)
    footer_top = page_height - margin - 2 * LINE_HEIGHT * FOOTER_SCALE * em - height_of(source)
    legend, legend_top = lay_out_legend(settings, categories, footer_top)
    room = (margin, top, page_width - margin, legend_top - em / 2)
    frame = frame_in(room)
    _check_room(settings, across, room[3] - top)
    footer = (margin, footer_top, page_width - margin, page_height - margin)
    return Page(page_width, page_height, frame, room, legend, footer, (title, subtitle), source)


def height_of(text: Paragraph) -> float:
    return len(text.lines) * LINE_HEIGHT * text.size


def _check_room(settings: Settings, across: float, down: float) -> None:
    if min(across, down) < _LEAST_ROOM:
        raise InputError(
            f"A page of {settings.size[0]:g}×{settings.size[1]:g} pixels with a margin of {settings.margin:g} leaves "
            "no room for the map. Choose a larger page, a smaller margin or a smaller font."
        )
