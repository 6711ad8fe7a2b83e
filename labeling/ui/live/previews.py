"""Small pictures of the open places in each placement, for static/previews.js."""

from dataclasses import replace

from labeling.basemaps.checks import is_online
from labeling.errors import InputError
from labeling.export import MIN_DPI, render
from labeling.export.encoding import data_url
from labeling.model.page_sizes import PIXELS_PER_UNIT
from labeling.ui.live.elements import Json
from labeling.ui.state.actions import change_placement
from labeling.ui.state.tab import TabState
from labeling.ui.state.work import solve_map

_LONGER_SIDE = 480  # pixels, enough for a dense screen


def draw_preview(tab: TabState, placement: str) -> Json:
    """Draw the work as it was opened, in one placement. This takes no lock, so it holds up no action."""
    work = change_placement(tab.remember("previewed", tab.work.source, lambda: tab.work), placement)

    def picture() -> Json:
        try:
            layout = solve_map(work, tab.window.page_size(work.settings.font_size)).layout
        except InputError:  # Picking it says why.
            return {}
        problem = layout.problem
        if is_online(problem.settings.basemap):
            layout = replace(layout, problem=replace(problem, settings=replace(problem.settings, basemap="auto")))
        dpi = max(PIXELS_PER_UNIT["in"] * _LONGER_SIDE / max(problem.settings.size), MIN_DPI)
        return {"url": data_url("image/png", render(layout, ".png", dpi=dpi, warn=lambda _: None))}

    return tab.remember(f"preview {placement}", work.source, picture)
