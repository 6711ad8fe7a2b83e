"""What a candidate costs among the other things on the map. The unit is that of `Candidates.cost`."""

from dataclasses import replace
from functools import cached_property

import numpy as np
import shapely

from labeling.model.ranking import among
from labeling.model.view import Floats
from labeling.page.focus import find_focus, trace_outline
from labeling.page.overlays import overlays_on_page
from labeling.page.towns import find_chief_towns
from labeling.placement.contact import (
    Mask,
    Points,
    as_complex,
    extents,
    find_meeting_pairs,
    gap,
    middle_of,
    overlap,
    pierces,
)
from labeling.placement.density import Density
from labeling.placement.on_map.candidates import Candidates, measure_bulge
from labeling.placement.on_map.tuning import COSTS
from labeling.placement.setup import Indices, Setup

_STEP = 0.4  # ems between the points at which a border is tested


def discount_weights(weights: Floats, cost: Floats) -> Floats:
    """Return the weights, each less a small share for its candidate's cost."""
    scale = np.maximum(np.abs(weights), 1e-6 * (np.abs(weights).max(initial=0) or 1))
    less: Floats = weights - scale * np.minimum(COSTS.discount * cost, 0.5)
    return less


class Surroundings:
    """The markers, dots and routes of a map that labels these places."""

    def __init__(self, setup: Setup, labeled: Indices) -> None:
        self._setup, self._labeled, self._em = setup, labeled, setup.settings.font_size
        self._markers = as_complex(setup.points[labeled])

    def price(self, new: Candidates) -> Candidates:
        """Return the candidates with the cost of their surroundings added to their own."""
        setup, cost = (
            self._setup,
            self._price_doubt(new) + self._price_brushing(new) + COSTS.unmoved * self.is_unmoved(new),
        )
        if setup.settings.dots and (each := np.interp(len(setup.pool), COSTS.few_dots, [COSTS.on_dot, 0])):
            cost += np.minimum(each * self._dots.count(new.middle, new.half, 0.3 + 0.1j), COSTS.on_dots)
        if len(setup.symbolized):
            cost += COSTS.on_symbol * Density(setup, setup.symbolized).count(new.middle, new.half, 0.7 + 0.6j)
        if setup.artwork:
            gaps = setup.artwork.measure_gaps(new.point, new.middle, new.half, self._em) / self._em
            cost += COSTS.on_drawn_marker * (gaps < 0) + np.interp(gaps, COSTS.drawn_doubt_range, [COSTS.doubt, 0])
            cost += COSTS.on_drawn_line * setup.artwork.covers_line(new.middle, new.half)
        if setup.settings.auto:
            away = gap(new.middle[:, None] - self._towns, new.half[:, None]) / self._em
            cost += np.interp(away, *COSTS.by_town).sum(axis=1) + self._price_frames(new)
        for inset, routes in self._routes.items():
            boxes = shapely.box(*extents(new.middle, new.half + 1))
            cost += COSTS.on_route * (shapely.intersects(routes, boxes) & (setup.inset_of[new.owner] == inset))
        cost += self._price_border(new)
        for index in setup.indices(setup.settings.positions).tolist():
            ours = new.owner == index
            shift = np.abs(new.middle[ours] - complex(*setup.settings.positions[setup.places.ids[index]])) / self._em
            cost[ours] = COSTS.off_drop * (shift > 1e-6) + COSTS.off_drop_em * np.minimum(shift, 1e3)
        return replace(new, cost=new.own_cost + cost)

    def is_unmoved(self, new: Candidates) -> Mask:
        """Tell which candidates stand, seen from their places, where a label stood a moment ago."""
        return np.less(np.abs(new.middle - new.point - self._earlier[new.owner]), 0.05)

    @cached_property
    def _earlier(self) -> Points:
        """For each place, the offset to the middle of its label a moment ago, or NaN."""
        offsets, index_of = np.full(len(self._setup.places), np.nan, np.complex128), self._setup.places.index_of
        for label in (label for label in self._setup.before if label.id in index_of):
            offsets[index_of[label.id]] = middle_of(label.box) - complex(*label.point)
        return offsets

    @cached_property
    def _towns(self) -> Points:
        """The chief towns that the ground of an automatic page will name, but those that a marker stands on."""
        setup = self._setup
        if not setup.settings.ground_names or setup.settings.basemap == "none":
            return self._markers[:0]
        towns = as_complex(find_chief_towns(setup.view, setup.page.frame.box))
        is_free: Mask = np.abs(towns[:, None] - self._markers).min(axis=1, initial=np.inf) > self._em / 2
        return towns[is_free]

    @cached_property
    def _dots(self) -> Density:
        return Density(self._setup, self._setup.pool[~among(self._setup.pool, self._labeled)])

    @cached_property
    def _routes(self) -> dict[int, shapely.Geometry]:
        """The lines of overlays, and the insets' areas, by inset."""
        setup, routes = self._setup, {}
        maps = [(setup.view, setup.page.frame), *((inset.view, inset.frame) for inset in setup.insets)]
        for inset, (view, frame) in enumerate(maps, -1):
            overlays = overlays_on_page(setup.places, setup.settings, view, frame)
            parts = [part.boundary if part.area else part for each in overlays for part in each.geometries]
            parts += [shapely.multipoints(each.area).convex_hull for each in setup.insets if inset < 0]
            if parts:
                routes[inset] = shapely.GeometryCollection(shapely.get_parts(parts).tolist())
                shapely.prepare(routes[inset])
        return routes

    def _price_border(self, new: Candidates) -> Floats:
        """Price the stretch of the focus's outline that a box hides, and standing across it from an inland place."""
        setup = self._setup
        if not (setup.settings.auto and (focus := find_focus(setup.places, setup.settings))):
            return np.zeros(len(new))
        outline = as_complex(trace_outline(focus, setup.view, setup.page.frame, _STEP * self._em))
        rows, _ = find_meeting_pairs(extents(new.middle, new.half + (0.2 - 0.05j) * self._em), extents(outline, 0j))
        cost: Floats = np.interp(_STEP * np.bincount(rows, minlength=len(new)), *COSTS.on_border)
        line, step, is_inland = extents(outline, 0j), _STEP * self._em * (1 + 1j), np.ones(len(new), bool)
        is_inland[find_meeting_pairs(extents(new.point, 1.5 * step), line)[0]] = False
        rows, columns = find_meeting_pairs(extents(new.middle, np.abs(new.middle - new.point) * (1 + 1j)), line)
        across = rows[pierces(new.point[rows], new.middle[rows], outline[columns], step / 2)]
        cost[across] += COSTS.across_border * is_inland[across]
        return cost * (setup.inset_of[new.owner] < 0)

    def _price_frames(self, new: Candidates) -> Floats:
        """Price the boxes that nearly touch their map's frame, or an inset's outline on the main map."""
        setup, boxes = self._setup, extents(new.middle, new.half).T
        maps = setup.inset_of[new.owner]
        own = np.array([*(inset.frame.box for inset in setup.insets), setup.page.frame.box])[maps]
        room = ((boxes - own) * (1, 1, -1, -1)).min(axis=1)
        for area in (inset.area for inset in setup.insets if len(inset.area)):
            apart = np.maximum(area.min(axis=0) - boxes[:, 2:], boxes[:, :2] - area.max(axis=0)).max(axis=1)
            room = np.where(maps < 0, np.minimum(room, apart), room)
        cost: Floats = np.interp(room / self._em, *COSTS.by_frame)
        return cost

    def _price_doubt(self, new: Candidates) -> Floats:
        """Price the other markers that each box is so near to that it could be taken for their label."""
        span = np.multiply(COSTS.doubt_range, self._em) + measure_bulge(self._setup.settings)
        rows, columns = find_meeting_pairs(
            extents(new.middle, new.half + span[1] * (1 + 1j)), extents(self._markers, 0j)
        )
        distance = gap(new.middle[rows] - self._markers[columns], new.half[rows])
        doubt = np.interp(distance, span, [COSTS.doubt, 0]) * (self._labeled[columns] != new.owner[rows])
        cost: Floats = np.bincount(rows, doubt, len(new)).astype(float) * np.where(
            new.has_leader, COSTS.doubt_with_leader, 1
        )
        return cost

    def _price_brushing(self, new: Candidates) -> Floats:
        """Price the other markers that each leader passes closely."""
        near, led = COSTS.brushing_range * self._em * (1 + 1j), np.flatnonzero(new.has_leader)
        start, end = new.point[led], new.end[led]
        half = (np.abs((end - start).real) + 1j * np.abs((end - start).imag)) / 2 + near
        rows, columns = find_meeting_pairs(extents((start + end) / 2, half), extents(self._markers, 0j))
        start, end, markers = start[rows], end[rows], self._markers[columns]
        brushes = pierces(start, end, markers, near) & ~overlap(start - markers, near)
        return np.bincount(led[rows], COSTS.brushing * brushes, len(new)).astype(float)
