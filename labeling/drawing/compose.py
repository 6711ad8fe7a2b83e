"""Composing a layout's scene."""

from collections.abc import Collection

import numpy as np

from labeling.choosing.result import Result
from labeling.drawing import furniture, labels
from labeling.drawing.background import Background, background, ground_names
from labeling.drawing.dots import dots
from labeling.drawing.key import key_layers
from labeling.drawing.legend import legend
from labeling.drawing.palette import FRAME_COLOR, looks
from labeling.drawing.scene import Group, Scene, Shape, joined
from labeling.model.label import Box, Label

HIGHLIGHT, HIGHLIGHT_ON_GROUND = "#fdf5d8", "#ffe27a"


def compose(
    layout: Result,
    *,
    overscan: float = 4,
    marked: Collection[str] = (),
    under: Background | None = None,
    draft: bool = False,
) -> Scene:
    """`overscan` is how far past the frame the map is drawn, ready for a pan. `marked` labels are highlighted.

    A caller that draws the ground on its own passes `under`, which is then not made here. A `draft` is for working
    on: its legend counts the labels, and it has fewer dots, to be quick.
    """
    problem, page = layout.problem, layout.problem.page
    window = window_of(layout, overscan)
    look, under = looks(problem), under or background(problem, window)
    outline = page.frame.outline()
    covered = [label.badge or label.box for label in layout.labels if problem.settings.placement != "margin"]
    if problem.settings.placement == "key":
        labeled = key_layers(layout, look)
    else:
        labeled = (labels.leaders(layout, look), labels.markers(layout, look), labels.names(layout, look))
    page_layers = (
        Group("frame", (Shape(np.vstack([outline, outline[:1]]), stroke=FRAME_COLOR),)),
        _highlights([label for label in layout.labels if label.id in marked], problem.settings.placement),
        *labeled,
        furniture.title(problem),
        legend(layout, look, draft=draft),
        furniture.scale_bar(problem),
        furniture.attribution(problem, [problem.places.attribution, under.attribution]),
    )
    return Scene(
        page.width,
        page.height,
        problem.settings.title,
        outline,
        under.ground,
        (under.layer, dots(problem, look, window, covered, draft=draft), ground_names(layout, under)),
        tuple(layer for layer in page_layers if layer.items),
        under.warning,
    )


def window_of(layout: Result, overscan: float) -> Box:
    """The part of the page that the map is drawn for."""
    x0, y0, x1, y1 = layout.problem.page.frame.box
    return x0 - overscan, y0 - overscan, x1 + overscan, y1 + overscan


def _highlights(marked: list[Label], placement: str) -> Group:
    boxes = [((x0, y0), (x1, y0), (x1, y1), (x0, y1)) for x0, y0, x1, y1 in (label.box for label in marked)]
    # On the map, halos cover most of a box.
    paint = (HIGHLIGHT_ON_GROUND, HIGHLIGHT_ON_GROUND, 3.0) if placement == "map" else (HIGHLIGHT, None, 0.0)
    return Group("highlights", (Shape(joined(boxes), *paint),) if boxes else ())
