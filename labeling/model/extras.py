"""What a user can add to a page besides the places and their labels."""

from typing import NamedTuple

from labeling.model.label import Box
from labeling.model.places import BBox


class Inset(NamedTuple):
    """A second map inside the frame."""

    bbox: BBox
    """The area to show."""
    box: Box | None = None
    """Where it stands on the page, or None for where there is room."""
    frame: Box | None = None
    """The frame for which `box` was chosen, so that it can follow to another. None stands for any."""


class Overlay(NamedTuple):
    """A file of routes and areas."""

    file: str
    color: str = ""
    """As #rrggbb, or "" for the usual one."""
