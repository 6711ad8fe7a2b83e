"""The browser's window: its size, its identity, and the room in it for a map."""

from dataclasses import dataclass
from typing import Any, Literal

import streamlit as st

from labeling.ui import session
from labeling.ui.components import mount

# The pixels that static/app.css puts around the maps.
_SIDE_PADDING, _COLUMN_GAP, _TOOLBAR = 16, 15, 120
AROUND_MAP = _TOOLBAR + 30 + 38

_STACKED_BELOW = 900


@dataclass(frozen=True)
class Window:
    width: int = 1440
    height: int = 900

    @property
    def stacked(self) -> bool:
        return self.width < _STACKED_BELOW

    @property
    def panel_height(self) -> int | Literal["content"]:
        return "content" if self.stacked else max(self.height - _TOOLBAR - 4, 400)

    def page_size(self, font_size: float, *, alone: bool) -> tuple[int, int]:
        """A page that fills its place. If that is too narrow for labels, a larger one is drawn scaled down."""
        width = self.width - 2 * _SIDE_PADDING
        if not (alone or self.stacked):
            width = (width - _COLUMN_GAP) // 2
        height = min(max(self.height - AROUND_MAP, 380), round(1.3 * width))
        enlarge = max(1, (480 if self.stacked else 600) / width, 34 * font_size / width, 28 * font_size / height)
        return round(width * enlarge), round(height * enlarge)


def watch_window() -> Window | None:
    """The window, or None until the browser has reported."""
    with st.container(key="bl-hidden"):
        report = mount("window", key="window", events={"report": _resume}).get("report")
    st.session_state["window changed"] = report != st.session_state.get("last window")
    st.session_state["last window"] = report
    if report is None:
        return None
    _resume(report)  # A session that began with a reconnection has a report, but saw no change.
    return Window(min(max(int(report["width"]), 280), 6000), min(max(int(report["height"]), 280), 6000))


def _resume(report: dict[str, Any]) -> None:
    session.resume([str(token) for token in report["tokens"]])
