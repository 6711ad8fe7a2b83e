"""What sets an inset off and ties it to the main map: gutter, border, caption, scale bar and its area's outline."""

import math
from collections.abc import Iterator, Mapping
from string import ascii_uppercase
from typing import NamedTuple

import numpy as np
import shapely

from labeling.choosing.result import Result
from labeling.drawing.dots import is_drawn
from labeling.drawing.palette import looks
from labeling.drawing.plates import BORDER, Caption, Plates
from labeling.drawing.pointers import draw_pointers
from labeling.drawing.scene import PAPER, Group, Item, Markers, Shape, joined, rectangle
from labeling.model.credits import GEONAMES_CREDIT
from labeling.model.distances import describe_distance
from labeling.model.label import Box
from labeling.model.languages import find_usual_scripts
from labeling.model.view import Floats, View
from labeling.page.frame import Frame
from labeling.page.insets import InsetMap, mark_places_of, needs_title
from labeling.page.panels import GUTTER, box_around, find_panels, grow_box, move_middle
from labeling.page.room import GAP
from labeling.page.whereabouts import find_direction, list_area_names
from labeling.placement.problem import Problem

_DOT = 0.2  # ems across a place in an inset's area
_AROUND_HEAP = 1.7  # times the usual least outline, where one large dot stands for an area's places


class InsetFrames(NamedTuple):
    layer: Group
    outline: Floats
    """The boundary of what the insets and their gutters leave of the main map."""
    taken: list[Box]
    """What the ground's names must keep off: notes, captions, scale bars and the areas' outlines."""
    credit: str
    captions: Mapping[int, str] = {}
    """The name that each map bears, by the inset's number or -1 for the main map."""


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
    title = next(_list_names(problem, panel, view, -1, is_far=True), "") if needs_title(frame, insets) else ""
    plates, letters = Plates(layout), iter(ascii_uppercase)
    captions: dict[int, str] = {}
    # An English word would not suit names in another script.
    is_wordless = not problem.settings.language and find_usual_scripts(problem.places)
    groups, words = [], problem.settings.page_words
    for number, inset in enumerate(insets):
        border = Shape(rectangle(inset.frame.box), None, BORDER, round(em / 9, 2))
        if inset.shows_all_of(view, panel):  # The main map's outline says all about it.
            groups.append(Group(f"inset {number + 1}", (border,)))
            continue
        area = _outline_area(inset, em * (_AROUND_HEAP if problem.settings.shows_distribution else 1))
        parent = main if inset.parent < 0 else shapely.box(*insets[inset.parent].frame.box)
        is_enlargement = area.boundary.intersects(parent) and parent.envelope.contains(area.centroid)
        names = _list_names(problem, inset.frame, inset.view, number, is_far=not is_enlargement)
        # One name for two areas tells neither.
        name = captions[number] = next((each for each in names if each not in (title, *captions.values())), "")
        if is_enlargement:
            letter, shown = next(letters, str(number + 1)), area.intersection(parent)
            on_main += _draw_area(problem, number, area, parent)
            on_main += plates.letter_beside(letter, shown.bounds, parent)
            taken.append(shown.bounds)
            around = panel if inset.parent < 0 else insets[inset.parent].frame
            x, y = 2 * np.subtract(area.centroid.coords[0], around.middle) / (around.width, around.height)
            part = words.say("detail" if view.is_plain else find_direction(complex(x, -y))).capitalize()
            caption = Caption(name or ("" if is_wordless else part), letter=letter)
        elif view.is_plain:
            caption = Caption(words.say("outside"))
        else:
            here, there = (view.lon, view.lat), (inset.view.lon, inset.view.lat)
            east = math.remainder(there[0] - here[0], 360) * math.cos(math.radians((here[1] + there[1]) / 2))
            caption = Caption(name, describe_distance(here, there, problem.settings), complex(east, here[1] - there[1]))
        items = (*plates.caption(caption, inset.frame), *plates.scale(inset.frame, inset.view), border)
        groups.append(Group(f"inset {number + 1}", items))
    if title:
        on_main += plates.caption(Caption(title), panel)
        captions[-1] = title
    if beside:  # In the footer, the main map's bar could pass for that of an inset.
        on_main += plates.scale(panel, view)
    pairs = zip(gutters, insets, strict=True)
    papers = [Shape(joined([rectangle(gutter), rectangle(inset.frame.box)[::-1]]), PAPER) for gutter, inset in pairs]
    layer = Group("inset frames", (*papers, *on_main, *groups))
    # The frame is drawn last, and must not strike through a caption that stands on top of its inset.
    outline = main.boundary.difference(shapely.union_all([shapely.box(*grow_box(box, -0.1)) for box in plates.boxes]))
    credit = GEONAMES_CREDIT if any(captions.values()) else ""
    return InsetFrames(layer, _join_lines(outline), [*plates.boxes, *taken], credit, captions)


def list_inset_maps(problem: Problem) -> list[InsetMap]:
    """Return the insets that have ground and a frame, which are all but the overview. Each keeps its position."""
    return [inset for inset in problem.insets if not inset.setting.is_overview]


def _list_names(problem: Problem, frame: Frame, view: View, number: int, *, is_far: bool) -> Iterator[str]:
    """Yield names for the area of an inset, or of the main map if `number` is -1."""
    if view.is_plain:
        return
    places = problem.places
    own = frame.contains(view.locate(places.lon, places.lat, frame.middle)) & problem.inside
    own &= mark_places_of(number, problem.insets, problem.inset_of) | (number < 0)
    lon, lat = (places.lon[own], places.lat[own]) if own.any() else (np.array([view.lon]), np.array([view.lat]))
    across = max(frame.width, frame.height) * view.meters_per_pixel
    yield from list_area_names(places, problem.settings, lon, lat, across, is_far=is_far)


def _outline_area(inset: InsetMap, em: float) -> shapely.Geometry:
    """Return the inset's area on its parent, grown until it can be seen."""
    if len(inset.area) < 3:
        return shapely.Polygon()
    area, box = shapely.make_valid(shapely.Polygon(inset.area), method="structure"), box_around(inset.area, em)
    return area if np.allclose(area.bounds, box) else shapely.box(*box)


def _draw_area(problem: Problem, number: int, area: shapely.Geometry, parent: shapely.Geometry) -> list[Item]:
    """Draw the outline of an inset's area, with a small dot for each of its places, so that it does not seem empty."""
    places, em, look = problem.places, problem.settings.font_size, looks(problem)
    rows = np.flatnonzero(
        mark_places_of(number, problem.insets, problem.inset_of) & is_drawn(problem) & (problem.codes >= 0)
    )
    rows = rows[:0] if problem.settings.shows_distribution else rows  # Such a page has every dot already.
    frame, view = problem.get_map(problem.insets[number].parent)
    points = view.locate(places.lon[rows], places.lat[rows], frame.middle).round(2)
    kept = np.unique((points / (_DOT * em)).round(), axis=0, return_index=True)[1]
    kept = kept[shapely.contains_xy(parent, points[kept])]
    points, codes, lines = points[kept], problem.codes[rows[kept]], _join_lines(area.boundary.intersection(parent))
    colors = {code: look[problem.categories[code]].color for code in np.unique(codes).tolist()}
    return [
        *(Markers(points[codes == code], "circle", _DOT * em, color, color, 0) for code, color in colors.items()),
        Shape(lines, None, PAPER, em / 5),
        Shape(lines, None, BORDER, round(em / 11, 2)),
    ]


def _join_lines(geometry: shapely.Geometry) -> Floats:
    return joined(part.coords for part in shapely.get_parts(geometry) if part.length)
