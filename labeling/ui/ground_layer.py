"""The ground under a desk's maps. The browser asks for it after the labels, and keeps it across small pans."""

from typing import Any

from labeling.choosing.result import Result
from labeling.drawing.background import background, ground_names
from labeling.drawing.compose import window_of
from labeling.drawing.scene import Text, Tile, leaves
from labeling.ui.desk import Desk, GroundState, explain
from labeling.ui.elements import Json, camera_of, elements, served
from labeling.ui.figures import OVERSCAN, covers, figure

_SETTINGS = ("basemap", "tile_attribution", "tile_key", "streets_url")


def ground(desk: Desk, held: dict[str, Any] | None) -> Json:
    """`held` describes the ground that the browser has. This takes no lock, so a slow source delays no pan."""
    work = desk.work
    if work.solved is None:
        return {}
    layouts = {"main": work.solved.layout}
    if work.screen == "Compare" and work.rival is not None:
        layouts["rival"] = work.rival[2].layout
    try:
        answer, state = _made(layouts, held)
    except Exception as error:  # noqa: BLE001
        answer, state = {"base": {}, "names": {}}, GroundState(warning=f"The map has no ground. {explain(error)}")
    stale, desk.ground = state != desk.ground, state
    return {**answer, "stale": stale}


def _made(layouts: dict[str, Result], held: dict[str, Any] | None) -> tuple[Json, GroundState]:
    layout = layouts["main"]
    problem = layout.problem
    window = window_of(layout, OVERSCAN)
    under = background(problem, window)
    where: Json = {"view": camera_of(problem.view), "middle": problem.page.frame.middle}
    names = {role: ground_names(each, under) for role, each in layouts.items()}
    texts = [item for item in leaves(*names.values()) if isinstance(item, Text)]
    answer: Json = {
        "names": {role: {**where, "items": elements(group)} for role, group in names.items()},
        "fonts": served(text.font for text in texts),
    }
    chosen = [getattr(problem.settings, name) for name in _SETTINGS]
    chosen += [problem.view.projection]
    source = str(hash((problem.places, problem.page.frame.box, under.ground, under.attribution, *chosen)))
    # Tiles may cover only the frame, and a source that has failed may do better next time.
    lasting = not under.warning and not any(isinstance(item, Tile) for item in leaves(under.layer))
    if not (lasting and held and held["source"] == source and covers(held["view"], where["view"])):
        drawn = figure(under.layer, window)
        answer["base"] = {**where, "source": source if lasting else "", "color": under.ground, "figure": drawn}
    return answer, GroundState(under.attribution, under.warning)
