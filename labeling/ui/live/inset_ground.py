"""The ground in a layout's insets. A pan leaves it as it is, so it is made and sent once."""

from labeling.basemaps.checks import FIELDS
from labeling.choosing.result import Result
from labeling.drawing.ground.background import Background
from labeling.drawing.insets import list_inset_maps
from labeling.drawing.scene import Group, Shape
from labeling.model.edits import undo_edits
from labeling.page.focus import find_focus
from labeling.placement.problem import Problem
from labeling.ui.live.elements import Json, to_svg_layer


def stamp_ground_choice(problem: Problem) -> str:
    """Return a stamp that changes whenever the same view needs other ground."""
    chosen = [getattr(problem.settings, name) for name in (*FIELDS, "extent", "y_axis", "has_relief")]
    chosen += [
        find_focus(problem.places, problem.settings),
        problem.settings.paper_color,
        *problem.settings.ground.items(),
    ]
    return str(hash((undo_edits(problem.places), problem.page.frame.box, problem.view.projection, *chosen)))


def stamp_insets(layout: Result) -> str:
    problem = layout.problem
    return str(hash((stamp_ground_choice(problem), *((inset.frame.box, inset.view) for inset in problem.insets))))


def describe_insets(layout: Result, unders: list[Background]) -> Json:
    outlines = [inset.frame.outline() for inset in list_inset_maps(layout.problem)]
    groups = [
        Group("inset ground", (Shape(outline, fill=under.ground), *under.layers), outline)
        for outline, under in zip(outlines, unders, strict=True)
    ]
    return {"stamp": stamp_insets(layout), "items": [to_svg_layer(group) for group in groups]}
