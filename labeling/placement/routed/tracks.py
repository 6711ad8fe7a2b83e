"""Tracks: the stretches beside the frame along which labels line up.

A position on a track is a page coordinate: y on the left and right, x on the top and bottom. All ports lie on one
convex outline, and all boxes outside it, so no leader runs through a label.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from labeling.model.label import Box
from labeling.model.settings import Settings
from labeling.model.view import Floats
from labeling.page.division import Page
from labeling.page.margins import GAP, sides_in_use
from labeling.text.font import LINE_HEIGHT

_CLOCKWISE = ("left", "top", "right", "bottom")
_END = 4  # pixels; a leader meets a label beside the frame at least this far from the label's ends
_SHOULDER = 0.15  # the same above and below the frame, as a share of the label's width
_CORNER = 3  # pixels kept free of ports at each end of a side
_FILLED = 0.92  # the share of a track that labels can take up
_SHORT_OF_BOX = 2.5  # pixels; on the circle, how far a port may lie from its box


@dataclass(frozen=True)
class Track:
    """A straight side, or a part of one."""

    side: str
    low: float
    high: float
    """Boxes stay between `low` and `high`."""
    first_port: float
    last_port: float
    line: float
    """The other coordinate of the ports."""

    @cached_property
    def axis(self) -> int:
        """The coordinate that runs along the track."""
        return int(self.side in ("left", "right"))

    @cached_property
    def outwards(self) -> int:
        return -1 if self.side in ("left", "top") else 1

    def points(self, ports: Floats) -> Floats:
        points = np.empty((len(ports), 2))
        points[:, self.axis], points[:, 1 - self.axis] = ports, self._across(ports)
        return points

    def feet(self, points: Floats) -> Floats:
        """Return where a leader square to the frame would arrive."""
        return points[:, self.axis]

    def starts(self, ports: Floats, lengths: Floats) -> tuple[Floats, Floats]:
        """Return the earliest and the latest start of a box that has this port, the track's ends aside."""
        inset = self._inset(lengths)
        return ports - lengths + inset, ports - inset

    def ports(self, starts: Floats, lengths: Floats, aims: Floats) -> Floats:
        """Return the port of each box: its aim if the box reaches that far."""
        inset = self._inset(lengths)
        ports = np.minimum(np.maximum(aims, starts + inset), starts + lengths - inset)
        if self.axis:
            # A leader that must slant anyway meets the middle of its label, so that the fan is even.
            ports = np.where(np.abs(ports - aims) < 1, aims, starts + lengths / 2)
        return np.minimum(np.maximum(ports, self.first_port), self.last_port)

    def box(self, start: float, width: float, height: float) -> Box:
        if self.axis:
            edge = self._edge(start, height)
            left = edge - width if self.outwards < 0 else edge
            return left, start, left + width, start + height
        top = self.line - height if self.outwards < 0 else self.line
        return start, top, start + width, top + height

    def between(self, low: float, high: float) -> "Track":
        low, high = max(low, self.low), min(high, self.high)
        return replace(
            self, low=low, high=high, first_port=max(self.first_port, low), last_port=min(self.last_port, high)
        )

    def _across(self, ports: Floats) -> Floats | float:
        return self.line

    def _edge(self, start: float, height: float) -> float:
        return self.line

    def _inset(self, lengths: Floats) -> Floats:
        return np.minimum(_END, lengths / 2) if self.axis else lengths * _SHOULDER


@dataclass(frozen=True)
class Arc(Track):
    """The left or right half of a circle about (`line`, `equator`). A box touches it with its nearest point."""

    equator: float
    radius: float

    def feet(self, points: Floats) -> Floats:
        across, down = (points[:, 0] - self.line) * self.outwards, points[:, 1] - self.equator
        feet: Floats = self.equator + self.radius * np.sin(np.arctan2(down, np.maximum(across, 1e-9)))
        return feet

    def starts(self, ports: Floats, lengths: Floats) -> tuple[Floats, Floats]:
        down = ports - self.equator
        beyond = self._half_width(down) + _SHORT_OF_BOX
        inset = np.where(beyond < self.radius, np.abs(down) - self._half_width(beyond), np.inf)
        inset = np.minimum(inset, lengths / 2)
        starts = np.where(down < 0, ports - lengths + inset, ports - inset)
        return starts, starts

    def ports(self, starts: Floats, lengths: Floats, aims: Floats) -> Floats:
        top = starts - self.equator
        nearest = np.minimum(np.maximum(0, top), top + lengths)
        reach = self._half_width(np.maximum(self._half_width(nearest) - _SHORT_OF_BOX, 0))
        ports: Floats = self.equator + np.minimum(np.maximum(top + lengths / 2, -reach), reach)
        return np.minimum(np.maximum(ports, self.first_port), self.last_port)

    def _across(self, ports: Floats) -> Floats:
        return self.line + self.outwards * self._half_width(ports - self.equator)

    def _edge(self, start: float, height: float) -> float:
        nearest = min(max(self.equator, start), start + height) - self.equator
        return self.line + self.outwards * math.sqrt(max(self.radius**2 - nearest**2, 0))

    def _half_width(self, down: Floats) -> Floats:
        return np.sqrt(np.maximum(self.radius**2 - down**2, 0))


def lay_tracks(page: Page, settings: Settings) -> tuple[Track, ...]:
    x0, y0, x1, y1 = page.frame.box
    left, top, right, bottom = math.ceil(page.room[0]), math.ceil(page.room[1]), int(page.room[2]), int(page.room[3])
    spacing, sides = math.ceil(settings.spacing), sides_in_use(settings)
    if settings.frame == "circle":
        (x, y), radius = page.frame.middle, page.frame.width / 2 + GAP
        # Labels keep off the vertical axis, so two that meet there stay apart. Leaders there would look alike, too.
        off_axis = min(max(spacing / 2 + 2 * _SHORT_OF_BOX, radius / 14), radius)
        reach = math.floor(math.sqrt(radius**2 - off_axis**2)) - 1
        return tuple(Arc(side, top, bottom, y - reach, y + reach, x, y, radius) for side in ("left", "right"))
    # Labels above and below may reach into the page's corners, so those beside the frame keep their distance.
    low, high = y0 - GAP + spacing if "top" in sides else y0, y1 + GAP - spacing if "bottom" in sides else y1
    tracks = {
        "left": Track("left", low, high, y0 + _CORNER, y1 - _CORNER, x0 - GAP),
        "right": Track("right", low, high, y0 + _CORNER, y1 - _CORNER, x1 + GAP),
        "top": Track("top", left, right, x0 + _CORNER, x1 - _CORNER, y0 - GAP),
        "bottom": Track("bottom", left, right, x0 + _CORNER, x1 - _CORNER, y1 + GAP),
    }
    return tuple(tracks[side].between(-math.inf, math.inf) for side in _CLOCKWISE if side in sides)


def estimate_ports(widths: Floats, settings: Settings, page: Page) -> Floats:
    """Return a port for each label that the tracks hold, if names are about so wide. All lengths are in ems.

    No name is wrapped and no leader routed, so composing can ask this of many pages. The ports lie on the frame.
    """
    em, gap, frame = settings.font_size, settings.spacing / settings.font_size, page.frame
    margins = dict(zip(_CLOCKWISE, np.abs(np.subtract(frame.box, page.room)) / em, strict=True))
    ports = [np.zeros((0, 2))]
    for track in lay_tracks(page, settings):
        if track.axis:
            pitch = LINE_HEIGHT * np.ceil(1.1 * widths / max(margins[track.side] - 1.1, 1)).mean() + gap
        else:
            pitch = np.where(widths > 7, 0.6 * widths, widths).mean() + gap + 0.5
        low, high = track.first_port - _CORNER, track.last_port + _CORNER
        count = int(_FILLED * (high - low) / em / pitch)
        ports.append(track.points(np.linspace(low, high, 2 * count + 1)[1::2]))
    x0, y0, x1, y1 = frame.box
    offsets = np.concatenate(ports).clip((x0, y0), (x1, y1)) - frame.middle
    on_frame: Floats = (frame.middle + offsets / frame.reach(*offsets.T)[:, None]) / em
    return on_frame
