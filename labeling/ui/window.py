"""The browser's window: its size, and the room in it for a map."""

from dataclasses import dataclass
from typing import Literal

# The pixels that static/app.css puts around the maps.
_SIDE_PADDING, _COLUMN_GAP, _TOOLBAR = 16, 15, 120
AROUND_MAP = _TOOLBAR + 30 + 42

_STACKED_BELOW = 900
_NARROWEST_PANEL = 480


@dataclass(frozen=True)
class BrowserWindow:
    width: int = 1440
    height: int = 900

    @property
    def stacked(self) -> bool:
        return self.width < _STACKED_BELOW

    @property
    def panel_height(self) -> int | Literal["content"]:
        return "content" if self.stacked else max(self.height - _TOOLBAR - 4, 400)

    def page_size(self, font_size: float, *, alone: bool = False) -> tuple[int, int]:
        """Return a page that fills its place. If that is too narrow for labels, a larger one is drawn scaled down."""
        width = self.width - 2 * _SIDE_PADDING
        if not (alone or self.stacked):
            width = (width - _COLUMN_GAP) // 2
        height = min(max(self.height - AROUND_MAP, 380), round(1.3 * width))
        enlarge = max(1, (480 if self.stacked else 600) / width, 34 * font_size / width, 28 * font_size / height)
        return round(width * enlarge), round(height * enlarge)

    def map_share(self, page: tuple[float, float]) -> float:
        """Return the map's share of the width beside a panel: over half for a wide page, if the panel has room."""
        width = self.width - 2 * _SIDE_PADDING - _COLUMN_GAP
        wanted = page[0] * min(1, max(self.height - AROUND_MAP, 380) / page[1])
        return round(max(0.5, min(wanted, width - _NARROWEST_PANEL) / width), 3)
