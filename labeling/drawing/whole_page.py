"""A layout's scene: all that is drawn on its page."""

from collections.abc import Collection, Mapping, Sequence

from labeling.choosing.result import Result
from labeling.drawing import furniture, labels
from labeling.drawing.annotations import draw_notes
from labeling.drawing.dots import dots
from labeling.drawing.grid import draw_grid
from labeling.drawing.ground.background import Background, background, ground_names
from labeling.drawing.ground.halos import choose_halos
from labeling.drawing.ground.name_placing import boxes_of
from labeling.drawing.index import draw_short_index
from labeling.drawing.insets import InsetFrames, inset_frames, list_inset_maps
from labeling.drawing.key import key_layers
from labeling.drawing.legend import legend
from labeling.drawing.overlay import overlay
from labeling.drawing.overview import draw_overviews
from labeling.drawing.palette import FRAME_COLOR, Look, looks
from labeling.drawing.representation import marker_boxes
from labeling.drawing.scene import Group, Scene, Shape, joined, rectangle
from labeling.drawing.shared_symbols import symbols_layer
from labeling.drawing.theme import repaint_page
from labeling.model.credits import merge_credits
from labeling.model.label import Box, Label
from labeling.page.panels import grow_box
from labeling.placement.problem import Problem

HIGHLIGHT, HIGHLIGHT_ON_GROUND = "#fdf5d8", "#ffe27a"
OVERSCAN = 4


def scene_of(
    layout: Result,
    *,
    overscan: float = OVERSCAN,
    marked: Collection[str] = (),
    under: Background | None = None,
    under_insets: Sequence[Background] | None = None,
    draft: bool = False,
) -> Scene:
    """`overscan` is how far past the frame the map is drawn, ready for a pan. `marked` labels are highlighted.

    A caller that makes the ground on its own passes `under` and `under_insets`. A `draft` is for working on: its
    legend counts the labels, and it has fewer dots, to be quick.
    """
    problem, page, window = layout.problem, layout.problem.page, window_of(layout, overscan)
    look, outline, frames = looks(problem), page.frame.outline(), inset_frames(layout)
    under = under or background(problem, window)
    under_insets = inset_backgrounds(problem) if under_insets is None else under_insets
    grounds = (under, *under_insets)
    attribution = merge_credits(problem.places.attribution, *(each.attribution for each in grounds), frames.credit)
    frames = frames._replace(taken=[*frames.taken, *marker_boxes(layout)])
    main = _map_layers(layout, look, under, frames, overscan, draft=draft)
    insets = []
    for number, ground in enumerate(under_insets):
        edge = rectangle(problem.insets[number].frame.box)
        bottom, *others = _map_layers(layout, look, ground._replace(inset=number), frames, 0, draft=draft)
        layers = (Group(bottom.name, (Shape(edge, fill=ground.ground), *bottom.items)), *others)
        insets.append(Group(f"inset {number + 1}", tuple(layer for layer in layers if layer.items), edge))
    halos = choose_halos(layout)
    grid, grid_letters = draw_grid(layout)
    page_layers = (
        grid,
        frames.layer,
        grid_letters,
        Group("frame", (Shape(frames.outline, stroke=FRAME_COLOR),)),
        draw_overviews(problem),
        _highlights([label for label in layout.labels if label.id in marked], problem),
        draw_notes(problem),
        symbols_layer(layout, look),
        *(key_layers(layout, look) if problem.traits.has_key else labels.label_layers(layout, look, halos)),
        furniture.title(problem),
        furniture.draw_logo(problem),
        draw_short_index(layout),
        legend(layout, look, draft=draft),
        *furniture.footer(layout, look, attribution),
    )
    return Scene(
        page.width,
        page.height,
        problem.settings.title,
        outline,
        under.ground,
        main,
        tuple(repaint_page(layer, problem.settings) for layer in page_layers if layer.items),
        " ".join(dict.fromkeys(filter(None, [*(each.warning for each in grounds), under.remark]))),
        tuple(insets),
        attribution,
        problem.settings.paper_color,
        language=problem.settings.language_tag,
    )


def window_of(layout: Result, overscan: float = OVERSCAN) -> Box:
    """The part of the page that the map is drawn for."""
    return grow_box(layout.problem.page.frame.box, overscan)


def inset_backgrounds(problem: Problem, *, embed: bool = False) -> list[Background]:
    return [
        background(problem, grow_box(inset.frame.box, OVERSCAN), embed=embed, inset=number)
        for number, inset in enumerate(list_inset_maps(problem))
    ]


def _map_layers(
    layout: Result, look: Mapping[str, Look], under: Background, frames: InsetFrames, overscan: float, *, draft: bool
) -> tuple[Group, ...]:
    """Of the main map or the inset that `under` lies under."""
    problem, names = layout.problem, ground_names(layout, under, frames.taken, frames.captions)
    covered = [label.badge or label.box for label in layout.labels if problem.traits.covers_map]
    covered += [note.box for note in problem.annotations if under.inset is None]
    covered += [(each.point.real, each.point.imag) * 2 for each in problem.pointers]  # An arrow has no dot.
    window = grow_box(problem.get_map(under.inset)[0].box, overscan)
    places = dots(problem, look, window, [*covered, *boxes_of(names)], draft=draft, inset=under.inset)
    return *under.layers, repaint_page(overlay(problem, overscan, under.inset), problem.settings), places, names


def _highlights(marked: list[Label], problem: Problem) -> Group:
    # On the map, halos cover most of a box.
    paint = (HIGHLIGHT_ON_GROUND, HIGHLIGHT_ON_GROUND, 3.0) if problem.traits.names_on_map else (HIGHLIGHT, None, 0.0)
    return Group("highlights", (Shape(joined(rectangle(label.box) for label in marked), *paint),) if marked else ())
