"""What orients a reader: the scale bar and the north arrow."""

import math
from typing import NamedTuple

import numpy as np

from labeling.drawing.palette import MUTED
from labeling.drawing.scene import PAPER, Item, Shape, Text
from labeling.model.distances import UNITS, write_length
from labeling.model.page_sizes import PIXELS_PER_UNIT
from labeling.model.page_words import Words
from labeling.model.settings import Settings
from labeling.model.view import View
from labeling.page.frame import Frame
from labeling.text.font import width

_UNEVEN = 1.25  # A scale that varies by this factor over the map must say where it holds.
_WIDE = 8_000_000  # meters across, from where that is so in any projection
_WORLD = 15_000_000  # meters across
_ARROW = np.array([(0, -0.8), (0.36, 0.7), (0, 0.36), (-0.36, 0.7), (0, -0.8)])  # ems


class ScaleBar(NamedTuple):
    length: float
    caption: str
    size: float
    font: str

    @property
    def width(self) -> float:
        return self.length + (0.4 + width(self.caption, self.font)) * self.size

    def at(self, x: float, baseline: float) -> tuple[Item, ...]:
        end, tick = x + self.length, baseline - 0.4 * self.size
        return (
            Shape(np.array([(x, tick), (x, baseline), (end, baseline), (end, tick)]), stroke=MUTED),
            Text(end + 0.4 * self.size, baseline, self.caption, self.size, MUTED, font=self.font),
        )


def scale_bar(settings: Settings, frame: Frame, view: View, *, longest: float, size: float) -> ScaleBar | None:
    """A round distance of at most `longest` pixels, true at the middle of the frame.

    Plain positions have none, and nor has an automatic map of the world, where it would be true nearly nowhere.
    """
    is_world = settings.auto and max(frame.width, frame.height) * view.meters_per_pixel > _WORLD
    if not settings.scale_bar or view.is_plain or (is_world and not settings.scale):
        return None
    large, small = UNITS[settings.units]
    unit, meters = large if longest * view.meters_per_pixel >= large[1] else small
    most = longest * view.meters_per_pixel / meters
    power = 10.0 ** math.floor(math.log10(most))
    count = max(step * power for step in (1, 2, 5) if step * power <= most * (1 + 1e-9))
    words = settings.page_words
    parts = write_length(count, unit, words), _say_where_true(frame, view, words), _write_ratio(settings, view)
    return ScaleBar(count * meters / view.meters_per_pixel, " ".join(filter(None, parts)), size, settings.font)


def north_arrow(settings: Settings, frame: Frame, view: View, left: float, middle: float) -> tuple[Item, ...]:
    """It points as the meridian runs at the middle of the frame. Where a pole is in view, no one way is north."""
    if not settings.north_arrow or view.is_plain or _shows_pole(frame, view):
        return ()
    step = np.diff(
        view.locate([view.lon] * 2, np.clip([view.lat - 0.01, view.lat + 0.01], -90, 90), frame.middle), axis=0
    )
    (x, y), em = step[0] / np.hypot(*step[0]), settings.font_size
    arrow = _ARROW @ np.array([(-y, x), (-x, -y)]) * em
    arrow += (left - arrow[:, 0].min(), middle)
    return (
        Shape(arrow, PAPER, MUTED, round(em / 16, 2)),
        Shape(arrow[:3], MUTED),
        Text(
            arrow[:, 0].max() + 0.1 * em,
            middle + 0.25 * em,
            settings.page_words.say("n"),
            0.8 * em,
            MUTED,
            font=settings.font,
        ),
    )


def _shows_pole(frame: Frame, view: View) -> bool:
    """Whether meridians leave a point inside the frame in all directions."""
    around = view.locate([0, 90, 180, -90], [math.copysign(89.9, view.lat)] * 4, frame.middle)
    diagonals = around[:2] - around[2:]
    return bool(frame.contains(around).any() and abs(np.linalg.det(diagonals)) > 0.5 * np.sum(diagonals**2) / 2)


def _write_ratio(settings: Settings, view: View) -> str:
    """Return the scale that was asked for, if this view has it."""
    true = view.meters_per_pixel * 1000 * PIXELS_PER_UNIT["mm"]
    if not (settings.scale and math.isclose(true, settings.scale, rel_tol=0.005)):
        return ""
    return f"· 1:{settings.page_words.write_number(round(settings.scale))}"


def _say_where_true(frame: Frame, view: View, words: Words) -> str:
    if view.projection != "mercator":
        return words.say("at_center") if max(frame.width, frame.height) * view.meters_per_pixel > _WIDE else ""
    x, _ = frame.middle
    edges = view.to_degrees([(x, frame.box[1]), (x, frame.box[3])], frame.middle)[:, 1]
    scales = np.cos(np.radians([*edges, view.lat]))
    if scales.max() < _UNEVEN * scales.min():
        return ""
    latitude = f"{abs(view.lat):.0f}° {words.say('n' if view.lat > 0 else 's')}"
    return words.say("at_latitude", latitude=latitude) if round(view.lat) else words.say("at_equator")
