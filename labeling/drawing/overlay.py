"""The places' own areas, and the routes and areas of overlays, over the ground."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from labeling.drawing.dots import GREY, OTHER, is_drawn, points_on
from labeling.drawing.ground.shapes import paths
from labeling.drawing.palette import BLUES, MUTED, Look, looks
from labeling.drawing.scene import PAPER, Group, Shape, joined, rectangle
from labeling.model.basemap import Geometries
from labeling.model.clipping import clip_to_box
from labeling.model.places import Places
from labeling.model.settings import Settings
from labeling.model.view import Floats
from labeling.page.areas import areas_on_plane
from labeling.page.journey import is_journey
from labeling.page.overlays import overlays_on_page
from labeling.placement.problem import Problem

# Far from the ground's colors and from the palette's first ones, whose leaders they must not pass for.
COLORS = ("#c4122f", "#5b3a9e", "#00767f", "#8a5a00")
_CASING, _EDGE = 21 / 11, 0.11  # times a route's width, and ems
_NETWORK = 12  # tracks; more of them are paths to find the way by, and no route to follow
_SPECK = 0.5  # ems; an automatic page leaves out a shorter track, which would pass for a dot
_DASH, _ARROWED = 0.62, 4  # ems of a dash with its gap, and of the shortest leg with an arrowhead
_RETRACED = 0.6  # ems
_HOST_TINT = 0.05  # of an area in which most places lie, since it is their ground
_DRY = "#c9a45c"  # in place of a blue tint, which would make a lake of an area
_TINT = 0.12
_OWN_TINTS = ((0.15, 0.7), (0.24, 0.15))  # The more of the frame the places' areas cover, the paler they are.
_OWN_EDGE = 0.07  # ems
MAX_AREAS = 4000
"""On one map. The largest are drawn, and the others have only their dots."""


class RoutePen(NamedTuple):
    color: str
    width: float
    """In ems."""
    name: str = ""
    """For the legend, which lists only the own tracks of an automatic page."""
    is_dashed: bool = False

    def draw(self, lines: Sequence[shapely.LineString], em: float) -> Shape:
        """Return the lines in this pen. Dashed ones have an arrowhead in their middle, if they are long enough."""
        pieces = (piece for line in lines for piece in (_cut_dashes(line, em) if self.is_dashed else [line.coords]))
        return Shape(joined(pieces), stroke=self.color, stroke_width=round(self.width * em, 2))


def _cut_dashes(line: shapely.LineString, em: float) -> list[Floats]:
    count = max(round(line.length / (_DASH * em)), 1)
    shares = (np.arange(count)[:, None] + (0.22, 0.78)) / count
    dashes = shapely.get_coordinates(shapely.line_interpolate_point(line, shares.ravel(), normalized=True))
    if line.length < _ARROWED * em:
        return list(dashes.reshape(-1, 2, 2))
    tail, tip = dashes.reshape(-1, 2, 2)[count // 2] @ (1, 1j)
    head = tip + (tail - tip) / abs(tail - tip) * 0.45 * em * np.array([np.exp(0.5j), 0, np.exp(-0.5j)])
    return [*dashes.reshape(-1, 2, 2), np.column_stack([head.real, head.imag])]


def usual_pen(places: Places, settings: Settings, number: int) -> RoutePen:
    """Return the pen of an overlay, by its position. An automatic page draws the places' own tracks quietly.

    The position -1 is that of a journey's legs.
    """
    if number < 0:
        return RoutePen(MUTED, 0.1, settings.page_words.say("stops"), is_dashed=True)
    if number or not (places.routes and settings.auto):
        return RoutePen(COLORS[number % len(COLORS)], 0.22)
    if len(places.routes) > _NETWORK:
        return RoutePen("#9b958a", 0.09, settings.page_words.say("path"))
    return RoutePen(
        *(("#737a86", 0.19) if settings.has_calm_signs else ("#c4566a", 0.14)), settings.page_words.say("route")
    )


def own_tracks_pen(problem: Problem) -> RoutePen | None:
    """Return the pen of the places' own tracks, if the legend lists them and the main map shows any."""
    pen = usual_pen(problem.places, problem.settings, -is_journey(problem.places, problem.settings))
    if not pen.name:
        return None
    own = overlays_on_page(problem.places, problem.settings, problem.view, problem.page.frame, 0)[0]
    is_seen = len(_drop_specks(np.array(own.geometries, dtype=object), _SPECK * problem.settings.font_size)) > 0
    return pen._replace(color=own.color or pen.color) if is_seen else None


def overlay(problem: Problem, overscan: float, inset: int | None = None) -> Group:
    """Areas are tinted, so that the ground shows through. Routes lie above all of them, on a white casing."""
    (frame, view), em = problem.get_map(inset), problem.settings.font_size
    areas: list[Shape] = []
    routes: list[Shape] = []
    found = overlays_on_page(problem.places, problem.settings, view, frame, overscan + em)
    for number, shapes in enumerate(found, -is_journey(problem.places, problem.settings)):
        pen = usual_pen(problem.places, problem.settings, number)
        parts, color = shapely.get_parts(np.array(shapes.geometries, dtype=object)), shapes.color or pen.color
        if len(rings := shapely.get_rings(shapely.orient_polygons(parts))):
            areas.append(Shape(joined(ring.coords for ring in rings), color, color, round(_EDGE * em, 2), _TINT))
        lines = parts[shapely.get_dimensions(parts) == 1]
        if len(lines := _drop_specks(lines, _SPECK * em) if pen.name else lines):
            if pen.is_dashed:
                lines = _drop_retraced(lines, em)
            else:
                routes.append(RoutePen(PAPER, _CASING * pen.width).draw(list(lines), em))
            routes.append(pen._replace(color=color).draw(list(lines), em))
    return Group("overlay", (*_draw_own_areas(problem, overscan + em, inset), *areas, *routes))


def area_swatch(look: Look, middle: Floats, em: float) -> Shape:
    """Return the legend's sample of a category whose names mostly stand inside their areas, without markers."""
    (x, y), half = middle, 0.42 * em
    square = rectangle((x - half, y - half, x + half, y + half))
    return Shape(square, _tint_of(look), look.line_color, round(_OWN_EDGE * em, 2), _OWN_TINTS[1][0])


def _tint_of(look: Look) -> str:
    return _DRY if look.color in BLUES and look.is_dry else look.color


def _drop_retraced(legs: Geometries, em: float) -> Geometries:
    """Leave out the legs that run all along an earlier one, as their dashes would blur together."""
    later, earlier = shapely.STRtree(shapely.buffer(legs, _RETRACED * em, quad_segs=2)).query(legs, "within")
    is_long = shapely.length(legs[later]) > _ARROWED * em / 2
    return np.delete(legs, later[(earlier < later) & is_long])


def _drop_specks(lines: Geometries, least: float) -> Geometries:
    """Leave out the lines that are under so many pixels across, even together with those that they touch."""
    clusters = shapely.get_parts(shapely.union_all(shapely.buffer(shapely.envelope(lines), 0.5, quad_segs=1)))
    x0, y0, x1, y1 = shapely.bounds(clusters).T
    large = shapely.STRtree(clusters[np.hypot(x1 - x0, y1 - y0) >= least + 1])
    kept: Geometries = lines[np.unique(large.query(lines)[0])]
    return kept


def _draw_own_areas(problem: Problem, overscan: float, inset: int | None) -> list[Group]:
    """Return a group for each category, in its tint."""
    if not problem.places.areas:
        return []
    (frame, view), look = problem.get_map(inset), looks(problem)
    window = tuple(np.add(frame.box, (-overscan, -overscan, overscan, overscan)))
    plane = areas_on_plane(problem.places, view.projection)
    rows = plane.visible(view, frame, window)
    rows, shapes = plane.on_page(rows[is_drawn(problem)[rows]][:MAX_AREAS], view, frame, window)
    cover = np.nansum(shapely.area(clip_to_box(shapes, frame.box))) / frame.area
    tint, width = round(float(np.interp(cover, *_OWN_TINTS)), 2), round(_OWN_EDGE * problem.settings.font_size, 2)
    if problem.settings.has_calm_signs and len(shapes) and len(problem.pool) > 2 * len(shapes):
        largest = shapes[np.argmax(np.nan_to_num(shapely.area(shapes)))]
        is_host = shapely.contains_xy(largest, *points_on(problem, inset)[problem.pool].T).mean() > 0.5
        tint = _HOST_TINT if is_host else tint
    groups = []
    for code, name in enumerate((OTHER, *problem.categories), -1):
        if len(ours := shapes[problem.codes[rows] == code]):
            fill, edge = (GREY, GREY) if code < 0 else (_tint_of(look[name]), look[name].line_color)
            groups.append(Group(name, (Shape(paths(ours)[0][:-1], fill, edge, width, tint),)))
    return groups
