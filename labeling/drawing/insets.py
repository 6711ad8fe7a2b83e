"""What sets an inset off and ties it to the main map: its border, its area's outline, a caption and a scale bar."""

from string import ascii_uppercase
from typing import NamedTuple

import numpy as np
import shapely

from labeling.choosing.result import Result
from labeling.drawing.plates import BORDER, Plates
from labeling.drawing.scene import PAPER, Group, Item, Shape, joined, rectangle
from labeling.drawing.whereabouts import GAZETTEER, whereabouts
from labeling.model.label import Box
from labeling.model.view import Floats
from labeling.page.insets import InsetMap

_LINK = "#8b8f96"
_GUTTER = 0.35  # ems of paper around an inset, or its ground would seem to go on in the main map's
_LONGEST_LINK = 14  # ems; a longer one would pass for a leader
_SMALLEST_AREA = 0.7  # ems across


class InsetFrames(NamedTuple):
    layer: Group
    taken: list[Box]
    """What the ground's names must keep off: captions, scale bars and the areas' outlines."""
    credit: str


def inset_frames(layout: Result) -> InsetFrames:
    """An inset and its area share a letter. One whose area is off the map says where it is."""
    problem, em = layout.problem, layout.problem.settings.font_size
    if not problem.insets:
        return InsetFrames(Group("inset frames", ()), [], "")
    boxes = [shapely.box(*inset.frame.box) for inset in problem.insets]
    frame = shapely.Polygon(problem.page.frame.outline())
    main = frame.difference(shapely.union_all(boxes))
    plates, letters, credit = Plates(layout), iter(ascii_uppercase), ""
    links: list[Item] = []
    sides: list[Box] = []
    groups = []
    for number, (inset, box) in enumerate(zip(problem.insets, boxes, strict=True)):
        gutter = Shape(_lines(box.buffer(_GUTTER * em / 2, join_style="mitre").boundary), None, PAPER, _GUTTER * em)
        border = Shape(rectangle(inset.frame.box), None, BORDER, round(em / 9, 2))
        area = _area(inset, em)
        outline = area.boundary.intersection(main)
        if outline.length and frame.contains(area.centroid):
            letter = next(letters, str(number + 1))
            links += [*_links(area, box, main, em), *_outline(_lines(outline), em)]
            links += plates.letter_beside(letter, outline.bounds, main)
            x0, y0, x1, y1 = outline.bounds
            sides += [(x, y0, x + 1, y1) for x in (x0, x1 - 1)] + [(x0, y, x1, y + 1) for y in (y0, y1 - 1)]
            caption = plates.letter(letter, inset)
        else:
            name, way, from_gazetteer = whereabouts(problem, number)
            credit = GAZETTEER if from_gazetteer else credit
            caption = plates.caption(name, way, inset)
        groups.append(Group(f"inset {number + 1}", (gutter, *caption, *plates.scale(inset), border)))
    return InsetFrames(Group("inset frames", (*links, *groups)), [*plates.boxes, *sides], credit)


def _area(inset: InsetMap, em: float) -> shapely.Geometry:
    """Its outline on the main map, grown until it can be seen."""
    if len(inset.area) < 3:
        return shapely.Polygon()
    area = shapely.make_valid(shapely.Polygon(inset.area), method="structure")
    lack = _SMALLEST_AREA * em - np.ptp(inset.area, axis=0).max()
    return area.envelope.buffer(lack / 2, cap_style="square", join_style="mitre") if lack > 0 else area


def _links(area: shapely.Geometry, box: shapely.Polygon, main: shapely.Geometry, em: float) -> list[Item]:
    """The two outer tangents of the area and the inset, unless they would run far, or across another inset."""
    both = shapely.union(area.convex_hull, box)
    tangents = both.convex_hull.boundary.difference(both.buffer(0.01))
    if tangents.length > 2 * _LONGEST_LINK * em or not main.buffer(1).contains(tangents):
        return []
    return [Shape(_lines(tangents), stroke=_LINK, stroke_width=round(em / 20, 2))]


def _lines(geometry: shapely.Geometry) -> Floats:
    return joined(part.coords for part in shapely.get_parts(geometry) if part.length)


def _outline(points: Floats, em: float) -> list[Item]:
    return [Shape(points, None, PAPER, em / 4), Shape(points, None, BORDER, round(em / 10, 2))]
