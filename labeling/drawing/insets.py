"""What sets an inset off and ties it to the main map: gutter, border, caption, scale bar and its area's outline."""

from collections.abc import Mapping
from string import ascii_uppercase
from typing import NamedTuple

import numpy as np
import shapely

from labeling.choosing.result import Result
from labeling.drawing.plates import BORDER, Caption, Plates
from labeling.drawing.pointers import draw_pointers
from labeling.drawing.scene import PAPER, Group, Item, Shape, joined, rectangle
from labeling.drawing.whereabouts import describe_way, name_area, name_part
from labeling.model.credits import GEONAMES_CREDIT
from labeling.model.label import Box
from labeling.model.view import Floats
from labeling.page.insets import InsetMap, needs_title
from labeling.page.panels import GUTTER, find_panels, grow_box, move_middle
from labeling.page.room import GAP
from labeling.placement.problem import Problem

_SMALLEST_AREA = 0.7  # ems across
_TINT = 0.1  # the opacity of the border's color on an inset's area


class InsetFrames(NamedTuple):
    layer: Group
    outline: Floats
    """The boundary of what the insets and their gutters leave of the main map."""
    taken: list[Box]
    """What the ground's names must keep off: notes, captions, scale bars and the areas' outlines."""
    credit: str
    titles: Mapping[int, str] = {}
    """What a key calls each inset."""


def inset_frames(layout: Result) -> InsetFrames:
    """Frame and caption every inset. It shares a letter with its area, or says how far off the main map that lies."""
    problem, em, frame = layout.problem, layout.problem.settings.font_size, layout.problem.page.frame
    on_main, taken = draw_pointers(layout)
    taken += [box for note in problem.annotations for box in note.obstacles]
    insets = list_inset_maps(problem)
    if not insets:
        ring = np.vstack([frame.outline(), frame.outline()[:1]])
        return InsetFrames(Group("inset frames", tuple(on_main)), ring, taken, "")
    panel, beside = find_panels(frame, [inset.frame.box for inset in insets])
    gutters = [grow_box(each.frame.box, GAP if n in beside else GUTTER) for n, each in enumerate(insets)]
    main = shapely.Polygon(panel.outline()).difference(shapely.union_all([shapely.box(*box) for box in gutters]))
    view = move_middle(problem.view, frame, panel)
    home = name_area(problem, panel, view, -1)
    plates, letters, credit = Plates(layout), iter(ascii_uppercase), ""
    groups, titles, words = [], {}, problem.settings.page_words
    for number, inset in enumerate(insets):
        border = Shape(rectangle(inset.frame.box), None, BORDER, round(em / 9, 2))
        if inset.shows_all_of(view, panel):  # The main map's outline says all about it.
            groups.append(Group(f"inset {number + 1}", (border,)))
            continue
        area = _outline_area(inset, em)
        is_enlargement = area.boundary.intersects(main) and main.envelope.contains(area.centroid)
        name = name_area(problem, inset.frame, inset.view, number, home=home, is_far=not is_enlargement)
        credit = GEONAMES_CREDIT if name else credit
        if is_enlargement:
            letter, shown = next(letters, str(number + 1)), area.intersection(main)
            on_main += _draw_area(shown, area.boundary.intersection(main), em)
            on_main += plates.letter_beside(letter, shown.bounds, main)
            taken.append(shown.bounds)
            caption = Caption(
                name or (words.say("detail") if view.is_plain else name_part(inset.area, panel, words)), letter=letter
            )
        else:
            way = "" if view.is_plain else describe_way(view, inset.view, problem.settings)
            caption = Caption(name or way or words.say("outside"), way if name else "")
        titles[number] = " · ".join(filter(None, (caption.letter, caption.name)))
        items = (*plates.caption(caption, inset.frame), *plates.scale(inset.frame, inset.view), border)
        groups.append(Group(f"inset {number + 1}", items))
    if needs_title(frame, insets) and home:
        on_main += plates.caption(Caption(home), panel)
        credit = GEONAMES_CREDIT
    if beside:  # In the footer, the main map's bar could pass for that of an inset.
        on_main += plates.scale(panel, view)
    pairs = zip(gutters, insets, strict=True)
    papers = [Shape(joined([rectangle(gutter), rectangle(inset.frame.box)[::-1]]), PAPER) for gutter, inset in pairs]
    layer = Group("inset frames", (*papers, *on_main, *groups))
    # The frame is drawn last, and must not strike through a caption that stands on top of its inset.
    outline = main.boundary.difference(shapely.union_all([shapely.box(*grow_box(box, -0.1)) for box in plates.boxes]))
    return InsetFrames(layer, _join_lines(outline), [*plates.boxes, *taken], credit, titles)


def list_inset_maps(problem: Problem) -> list[InsetMap]:
    """Return the insets that have ground and a frame, which are all but the overview. Each keeps its position."""
    return [inset for inset in problem.insets if not inset.setting.is_overview]


def _outline_area(inset: InsetMap, em: float) -> shapely.Geometry:
    """Return the inset's area on the main map, grown until it can be seen."""
    if len(inset.area) < 3:
        return shapely.Polygon()
    area = shapely.make_valid(shapely.Polygon(inset.area), method="structure")
    lack = _SMALLEST_AREA * em - np.ptp(inset.area, axis=0).max()
    return area.envelope.buffer(lack / 2, cap_style="square", join_style="mitre") if lack > 0 else area


def _draw_area(area: shapely.Geometry, outline: shapely.Geometry, em: float) -> list[Item]:
    """A tint says that the area is shown elsewhere, so that it does not seem to hold no places."""
    rings = [part.exterior.coords for part in shapely.get_parts(area) if part.area]
    lines = _join_lines(outline)
    tint = Shape(joined(rings), BORDER, opacity=_TINT)
    return [tint, Shape(lines, None, PAPER, em / 4), Shape(lines, None, BORDER, round(em / 10, 2))]


def _join_lines(geometry: shapely.Geometry) -> Floats:
    return joined(part.coords for part in shapely.get_parts(geometry) if part.length)
