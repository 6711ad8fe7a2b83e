"""What a user can add to a page besides the places and their labels."""

from typing import NamedTuple

from labeling.model.label import Box, Point
from labeling.model.places import BBox

OVERVIEW_AREA: BBox = (-180, -89.5, 180, 89.5)
"""What stands for the area of the overview, which follows the main map."""


class Inset(NamedTuple):
    """A second map inside the frame."""

    bbox: BBox
    """The area to show."""
    box: Box | None = None
    """Where it stands on the page, or None for where there is room."""
    frame: Box | None = None
    """The frame for which `box` was chosen, so that it can follow to another. None stands for any."""

    @property
    def is_overview(self) -> bool:
        """Whether this is the globe of the setting `overview`, which has a box as any inset has, but no places."""
        return self.bbox == OVERVIEW_AREA


class Note(NamedTuple):
    """Free text at a position."""

    lon: float
    lat: float
    text: str
    pointer: bool = False
    """Whether the text stands beside the position, with a line to it."""
    offset: Point | None = None
    """With a pointer: the ems from the position to the middle of the text, or None for where there is room."""


class Overlay(NamedTuple):
    """A file of routes and areas."""

    file: str
    color: str = ""
    """As #rrggbb, or "" for the usual one."""
