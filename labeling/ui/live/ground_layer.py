"""The ground under a tab's maps. The browser asks for it after the labels, and keeps it across small pans."""

from dataclasses import replace
from typing import Any

from labeling.basemaps.checks import BUILT_IN_BASEMAPS, FIELDS
from labeling.choosing.result import Result
from labeling.drawing.background import Background, background, ground_names
from labeling.drawing.compose import window_of
from labeling.drawing.scene import Text, Tile, leaves
from labeling.ui.live.elements import Json, camera_of, elements, served
from labeling.ui.live.figures import OVERSCAN, covers, figure
from labeling.ui.state.tab import GroundState, TabState, explain

_PASSING = "passing"


def ground(tab: TabState, held: dict[str, Any] | None) -> Json:
    """`held` describes the ground that the browser has. This takes no lock, so a slow source delays no pan."""
    work = tab.work
    if work.solved is None:
        return {}
    layouts = {"main": work.solved.layout}
    if work.screen == "Compare" and work.rival is not None:
        layouts["rival"] = work.rival[2].layout
    try:
        answer, state = _made(layouts, held)
    except Exception as error:  # noqa: BLE001
        answer, state = {"base": {}, "names": {}}, GroundState(warning=f"The map has no ground. {explain(error)}")
    stale, tab.ground = state != tab.ground, state
    return {**answer, "stale": stale}


def _made(layouts: dict[str, Result], held: Json | None) -> tuple[Json, GroundState]:
    layout = layouts["main"]
    problem, window = layout.problem, window_of(layout, OVERSCAN)
    where: Json = {"view": camera_of(problem.view), "middle": problem.page.frame.middle}
    # A file or a server can take seconds, so a frame that would be bare meanwhile gets the offline ground first.
    more = problem.settings.basemap not in BUILT_IN_BASEMAPS and not (held and _is_near(held["view"], where["view"]))
    if more:
        problem = replace(problem, settings=replace(problem.settings, basemap="auto"))
    chosen = [getattr(problem.settings, name) for name in FIELDS]
    choice = str(hash((problem.places, problem.page.frame.box, problem.view.projection, *chosen)))

    def source_of(under: Background) -> str:
        # Tiles may cover only the frame, and a source that has failed may do better next time.
        passing = under.warning or any(isinstance(item, Tile) for item in leaves(under.layer))
        return _PASSING if passing else " · ".join(filter(None, [choice, under.attribution]))

    answer: Json = {"more": more}
    may_stay = held and held["source"].startswith(choice) and covers(held["view"], where["view"])
    under = background(problem, window, shapes=False) if may_stay else None
    # Ground that has the atlas around a street map also does for a frame that lies wholly on the streets.
    if under is None or held is None or not {*source_of(under).split(" · ")} <= {*held["source"].split(" · ")}:
        under = background(problem, window)
        drawn = figure(under.layer, window)
        answer["base"] = {**where, "source": source_of(under), "color": under.ground, "figure": drawn}
    names = {role: ground_names(each, under) for role, each in layouts.items()}
    answer["names"] = {role: {**where, "items": elements(group)} for role, group in names.items()}
    answer["fonts"] = served(item.font for item in leaves(*names.values()) if isinstance(item, Text))
    return answer, GroundState(under.attribution, under.warning)


def _is_near(held: Json, view: Json) -> bool:
    """Whether ground that was drawn for the view `held` still fills much of the frame."""
    moved = max(abs(held[axis] - view[axis]) for axis in "xy") * view["scale"]
    is_alike = held["projection"] == view["projection"] and 1 / 4 < view["scale"] / held["scale"] < 16
    return bool(is_alike and moved < 3 * OVERSCAN)
