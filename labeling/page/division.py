"""Dividing the page among title, labels, frame, legend and footer.

Nothing here depends on the view, so the frame stays put while the user pans, and since each part has a band of
its own, legend, scale bar and attribution cannot collide with labels.
"""

from collections.abc import Callable
from dataclasses import dataclass

from labeling.errors import InputError
from labeling.model.label import Box
from labeling.model.logo import measure_logo
from labeling.model.page_sizes import is_paper, parse_length
from labeling.model.settings import FONTS, Settings
from labeling.model.traits import Traits
from labeling.page.frame import Frame, Rectangle
from labeling.page.grid import LETTER_BAND
from labeling.page.legend import LegendEntry, LegendNames, lay_out_legend
from labeling.text.font import LINE_HEIGHT, width
from labeling.text.paragraph import Paragraph, paragraph
from labeling.text.typefaces import font_bytes

FOOTER_SCALE = 0.8

_SCREEN_MARGIN, _PAPER_MARGIN = 8, parse_length("7mm")  # Office printers cannot reach the outer 4 to 6 mm.
_TITLE_SCALES = (1.5, 2.75)  # ems; between them, the title grows with the page
_TITLE_SHARE = 1 / 32  # of the page's shorter side
_SUBTITLE_SCALE, _SUBTITLE_SHARE = 1.08, 0.58  # at least so many ems, and so much of the title
_FOOTER_WIDTH = 36  # ems; the credits need more than a narrower frame has
_LOGO_SHARE, _LOGO_GAP = 0.18, 0.8  # of the page's width at most, and ems beside it
_LEAST_ROOM = 20  # pixels; a way of labeling may need more


@dataclass(frozen=True)
class Page:
    width: float
    height: float
    margin: float
    frame: Frame
    room: Box
    """What the frame and the labels share."""
    legend: tuple[LegendEntry, ...]
    footer: Box
    """For the scale bar, the attribution and, below them, the source line."""
    heading: tuple[Paragraph, Paragraph]
    """The title and the subtitle."""
    source: Paragraph
    logo: Box | None = None
    index: Box | None = None
    """The band for a short index."""


def divide_page(
    settings: Settings,
    traits: Traits,
    names: LegendNames,
    frame_in: Callable[[Box], Frame],
    index_height: Callable[[float], float],
) -> Page:
    """`frame_in` gives the frame for the room that the other parts leave, and `index_height` goes by the width."""
    if settings.frame_box is not None:
        return _bare_page(settings, settings.frame_box)
    fixed = traits.fixed_page
    (page_width, page_height), margin = settings.size, _margin(settings, fixed)
    em, font, across = settings.font_size, settings.font, page_width - 2 * margin
    for name in FONTS:  # A bad file is refused even if there is no text to measure.
        font_bytes(getattr(settings, name))
    _check_room(settings, margin, across, page_height - 2 * margin)

    heading, heading_height, logo = _lay_out_heading(settings, margin, across, fixed)
    footer_height, in_footer = 2 * LINE_HEIGHT * FOOTER_SCALE * em, bool(settings.logo) and logo is None
    logo_width, logo_height = _fit_logo(settings, across, footer_height) if in_footer else (0, 0)
    taken = (logo_width + _LOGO_GAP * em) * in_footer
    letters = LETTER_BAND * em * (settings.has_grid and not traits.in_margin)
    top, small = margin + heading_height, FOOTER_SCALE * em
    source = paragraph(
        settings.source_line, across - taken - 2 * letters, size=small, smallest=small * 0.7, lines=3, font=font
    )
    footer_top = page_height - margin - footer_height - height_of(source)
    left, right = margin + letters, page_width - margin - letters
    index_top = footer_top - (height + em if (height := index_height(right - left)) else 0)
    index = (left, index_top + em, right, footer_top) if height else None
    legend, legend_top = lay_out_legend(settings, traits, names, across, index_top)
    room = (left, top + letters, right, legend_top - em / 2 - letters)
    frame = frame_in(room)
    _check_room(settings, margin, across, room[3] - top)
    needed = max([_FOOTER_WIDTH * em, *(width(line, font) * source.size for line in source.lines)])
    if traits.in_margin and frame.shape == "rectangle" and frame.width >= needed + taken:
        left, _, right, _ = frame.box
    bottom = page_height - margin
    if in_footer:
        logo = (right - logo_width, bottom - logo_height, right, bottom)
    footer = (left, footer_top, right - taken, bottom)
    return Page(page_width, page_height, margin, frame, room, legend, footer, heading, source, logo, index)


def height_of(text: Paragraph) -> float:
    return len(text.lines) * LINE_HEIGHT * text.size


def _bare_page(settings: Settings, box: Box) -> Page:
    """A page that another program draws, which leaves all of it to the frame and the labels."""
    font_bytes(settings.font)
    (page_width, page_height), nothing = settings.size, Paragraph((), settings.font_size, settings.font)
    room, footer = (0, 0, page_width, page_height), (0, page_height, page_width, page_height)
    return Page(page_width, page_height, 0, Rectangle(box), room, (), footer, (nothing, nothing), nothing)


def _margin(settings: Settings, fixed: bool) -> float:
    if settings.margin is not None:
        return settings.margin
    return _PAPER_MARGIN if is_paper(settings.size) and not fixed else _SCREEN_MARGIN


def _fit_logo(settings: Settings, across: float, height: float) -> tuple[float, float]:
    """Return the logo's width and height, in a band of that size."""
    aspect = measure_logo(settings.logo)
    height = min(height, _LOGO_SHARE * across / aspect)
    return aspect * height, height


def _lay_out_heading(
    settings: Settings, margin: float, across: float, fixed: bool
) -> tuple[tuple[Paragraph, Paragraph], float, Box | None]:
    """Return the heading, its height, and the logo's box if the title leaves room for that at its right."""
    heading, height = _heading(settings, across, fixed)
    if not (settings.logo and settings.title):
        return heading, height, None
    logo_width, logo_height = _fit_logo(settings, across, min(height - 0.3 * heading[0].size, 2 * heading[0].size))
    longest = max((width(line, text.font) * text.size for text in heading for line in text.lines), default=0)
    if longest + 2 * (logo_width + _LOGO_GAP * settings.font_size) > across:
        return heading, height, None
    return heading, height, (margin + across - logo_width, margin, margin + across, margin + logo_height)


def _heading(settings: Settings, across: float, fixed: bool) -> tuple[tuple[Paragraph, Paragraph], float]:
    """The title and the subtitle, and the height that they take with the air below them."""
    em, font = settings.font_size, settings.font
    least, most = (scale * em for scale in _TITLE_SCALES)
    large = least if fixed else round(min(max(_TITLE_SHARE * min(settings.size), least), most), 1)
    medium = max(_SUBTITLE_SCALE * em, round(_SUBTITLE_SHARE * large, 1))
    title = paragraph(settings.title, across, size=large, smallest=em, lines=2 - fixed, font=settings.bold)
    subtitle = paragraph(settings.subtitle, across, size=medium, smallest=FOOTER_SCALE * em, lines=2, font=font)
    if fixed:
        height = 1.5 * large * bool(settings.title) + height_of(subtitle) + em / 2 * bool(subtitle.lines)
    else:
        height = height_of(title) + height_of(subtitle) + 0.55 * large * bool(title.lines or subtitle.lines)
    return (title, subtitle), height


def _check_room(settings: Settings, margin: float, across: float, down: float) -> None:
    if min(across, down) < _LEAST_ROOM:
        raise InputError(
            f"A page of {settings.size[0]:g}×{settings.size[1]:g} pixels with a margin of {margin:g} leaves "
            "no room for the map. Choose a larger page, a smaller margin or a smaller font."
        )
