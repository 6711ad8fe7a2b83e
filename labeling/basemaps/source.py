"""What every source of ground offers."""

from typing import Protocol

from labeling.basemaps.window import Window
from labeling.model.basemap import Basemap

LAND, WATER = "#f4f2ee", "#cfe0ec"
NOT_ON_EARTH = "Plain positions are not on the Earth, so their basemap can only be a PNG or JPEG picture."


class Source(Protocol):
    def read(self, window: Window) -> Basemap:
        """Return the ground in the window, at a detail that suits its scale. Raises GroundError or InputError."""


class GroundError(Exception):
    """A source gave less than it should. The message is a sentence that holds no key."""

    def __init__(self, message: str, rest: Basemap | None = None) -> None:
        super().__init__(message)
        self.rest = rest
        """What it did give."""
