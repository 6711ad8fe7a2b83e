"""The ground under a tab's maps. The browser asks for it after the labels, and keeps it across small pans.

Nothing here takes the tab's lock, so a slow source delays no pan.
"""

from dataclasses import replace

import numpy as np

from labeling.basemaps.checks import BUILT_IN_BASEMAPS
from labeling.choosing.result import Result
from labeling.drawing.ground.background import Background, background, ground_names
from labeling.drawing.insets import inset_frames
from labeling.drawing.scene import Group, Item, Shape, Text, Tile, leaves
from labeling.drawing.whole_page import inset_backgrounds, window_of
from labeling.model.credits import merge_credits
from labeling.placement.problem import Problem
from labeling.ui.live import inset_ground
from labeling.ui.live.dots import OVERSCAN, covers
from labeling.ui.live.elements import Json, camera_of, register_fonts, to_svg_elements
from labeling.ui.live.inset_ground import stamp_ground_choice, stamp_insets
from labeling.ui.state.actions import read_camera
from labeling.ui.state.tab import GroundState, TabState, explain
from labeling.ui.wording import word_for_app

_PASSING = "passing"
_CELL = 256  # pixels
_FEW = 2000  # points


def describe_ground(tab: TabState, held: Json | None, held_insets: str = "") -> Json:
    """Return the ground that the browser lacks.

    `held` describes the ground that the browser has, and `held_insets` is the stamp of that in its insets.
    """
    work = tab.work
    if work.solved is None:
        return {}
    layouts = {"main": work.layout}
    if work.screen == "Compare" and work.rival is not None:
        layouts["rival"] = work.rival.solved.layout
    try:
        answer, under = _draw_main(work.layout, held)
        unders, stamp = [], stamp_insets(work.layout)
        if not answer["more"]:
            unders = tab.remember("inset ground", stamp, lambda: inset_backgrounds(work.layout.problem))
            answer |= {} if stamp == held_insets else {"insets": inset_ground.describe_insets(work.layout, unders)}
        answer |= _draw_names(layouts, under, unders)
        state = GroundState(
            merge_credits(*(each.attribution for each in (under, *unders))), word_for_app(under.warning or under.remark)
        )
        if work.screen == "Export" and not answer["more"]:
            state = replace(state, layout=work.layout, backgrounds=(under, *unders))
    except Exception as error:  # noqa: BLE001
        answer, state = {"base": {}, "names": {}}, GroundState(warning=f"The map has no ground. {explain(error)}")
    stale, tab.ground = state != replace(tab.ground, layout=state.layout and tab.ground.layout), state
    return {**answer, "stale": stale}


def describe_ground_ahead(tab: TabState, camera: Json) -> Json:
    """Return the ground for a view that a drag has reached, so that it is ready when the drag ends.

    No server is asked.
    """
    if (solved := tab.work.solved) is None:
        return {}
    problem, view = solved.layout.problem, read_camera(camera, solved.layout.problem.view)
    if view is None or problem.settings.basemap not in BUILT_IN_BASEMAPS:
        return {}
    return {
        "base": _draw_base(replace(solved.layout, problem=replace(problem, view=view)), stamp_ground_choice(problem))[0]
    }


def _draw_main(layout: Result, held: Json | None) -> tuple[Json, Background]:
    problem, view = layout.problem, camera_of(layout.problem.view)
    # A file or a server can take seconds, so a frame that would be bare meanwhile gets the offline ground first.
    is_slow = problem.settings.basemap not in BUILT_IN_BASEMAPS and not problem.places.is_plain
    if more := is_slow and not (held and _is_near(held["view"], view)):
        problem = replace(problem, settings=replace(problem.settings, basemap="auto"))
    choice = stamp_ground_choice(problem)
    if held and held["source"].startswith(choice) and covers(held["view"], view):
        under = background(problem, window_of(layout, OVERSCAN), shapes=False)
        # Ground that has the atlas around a street map also does for a frame that lies wholly on the streets.
        if {*_name_source(under, choice).split(" · ")} <= {*held["source"].split(" · ")}:
            return {"more": more}, under
    base, under = _draw_base(replace(layout, problem=problem), choice)
    return {"more": more, "base": base}, under


def _draw_base(layout: Result, choice: str) -> tuple[Json, Background]:
    under = background(layout.problem, window_of(layout, OVERSCAN))
    drawn = {
        "source": _name_source(under, choice),
        "color": under.ground,
        "items": to_svg_elements(*map(cut_into_batches, under.layers)),
    }
    return _describe_view(layout.problem) | drawn, under


def _draw_names(layouts: dict[str, Result], under: Background, in_insets: list[Background]) -> Json:
    names: Json = {}
    groups: list[Group] = []
    for role, layout in layouts.items():
        frames = inset_frames(layout)
        main, *fixed = (ground_names(layout, each, frames.taken, frames.captions) for each in (under, *in_insets))
        names[role] = {
            **_describe_view(layout.problem),
            "items": to_svg_elements(main),
            "insets": {"items": to_svg_elements(*fixed)},
        }
        groups += [main, *fixed]
    return {"names": names, "fonts": register_fonts(item.font for item in leaves(*groups) if isinstance(item, Text))}


def _describe_view(problem: Problem) -> Json:
    return {"view": camera_of(problem.view), "middle": problem.page.frame.middle}


def _name_source(under: Background, choice: str) -> str:
    # Tiles may cover only the frame, and a source that has failed may do better next time.
    passing = under.warning or any(isinstance(item, Tile) for item in leaves(under.layer))
    return _PASSING if passing else " · ".join(filter(None, [choice, under.attribution]))


def _is_near(held: Json, view: Json) -> bool:
    """Say whether ground that was drawn for the view `held` still fills much of the frame."""
    moved = max(abs(held[axis] - view[axis]) for axis in "xy") * view["scale"]
    is_alike = held["projection"] == view["projection"] and 1 / 4 < view["scale"] / held["scale"] < 16
    return bool(is_alike and moved < 3 * OVERSCAN)


def cut_into_batches(group: Group) -> Group:
    """Return the group with its lines and buildings in batches. Other areas would show seams, and stay whole."""
    items: list[Item] = []
    for item in group.items:
        if isinstance(item, Shape) and len(item.points) > _FEW and (item.fill is None or group.name == "building"):
            items += _cut_shape(item)
        else:
            items.append(cut_into_batches(item) if isinstance(item, Group) else item)
    return replace(group, items=tuple(items))


def _cut_shape(shape: Shape) -> list[Shape]:
    """Return a shape for the lines or rings that start in each cell. A hole stays with the outer ring before it."""
    points = np.vstack([shape.points, (np.nan, np.nan)])
    ends = np.flatnonzero(np.isnan(points[:, 0])) + 1
    starts = np.append(0, ends[:-1])
    leads = np.arange(len(starts))
    if shape.fill:
        x, y = points.T
        areas = np.add.reduceat(np.nan_to_num(x * np.roll(y, -1) - y * np.roll(x, -1)), starts)
        leads = np.maximum.accumulate(leads * (areas * areas.sum() > 0))
    column, row = (points[starts[leads]] // _CELL).T
    cells = np.unique(column + 1j * row, return_inverse=True)[1].repeat(ends - starts)
    batches = np.split(points[np.argsort(cells, kind="stable")], np.bincount(cells).cumsum()[:-1])
    return [replace(shape, points=batch[:-1]) for batch in batches]
