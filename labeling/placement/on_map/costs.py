"""What a candidate costs among the other things on the map. The unit is that of `Candidates.cost`."""

from dataclasses import replace
from functools import cached_property

import numpy as np
import shapely

from labeling.model.ranking import among
from labeling.model.view import Floats
from labeling.page.overlays import overlays_on_page
from labeling.page.terrain import Terrain, find_terrain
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
from labeling.placement.density import Density, Sums
from labeling.placement.on_map.candidates import Candidates, measure_bulge
from labeling.placement.on_map.tuning import COSTS
from labeling.placement.setup import Indices, Setup
from labeling.placement.towns import reserve_room


def discount_weights(weights: Floats, cost: Floats) -> Floats:
    """Return the weights, each less a small share for its candidate's cost."""
    scale = np.maximum(np.abs(weights), 1e-6 * (np.abs(weights).max(initial=0) or 1))
    less: Floats = weights - scale * np.minimum(COSTS.discount * cost, 0.5)
    return less


class _Ground:
    """The shores, borders and rivers under one map."""

    def __init__(self, terrain: Terrain, em: float, meters_per_pixel: float) -> None:
        self._cell, self._em, self._is_wide = terrain.cell, em, meters_per_pixel > COSTS.seaward_from
        self._sea, self._focus = Sums(terrain.sea, terrain.cell, em), Sums(terrain.focus, terrain.cell, em)
        priced = (terrain.shore, COSTS.on_shore), (terrain.border, COSTS.on_border), (terrain.river, COSTS.on_river)
        self._lines = [(Sums(cells, terrain.cell, em), price) for cells, price in priced]

    def price(self, new: Candidates) -> Floats:
        """Price the lines that each box hides, and standing on the wrong side of one."""
        cost = np.zeros(len(new))
        for lines, price in self._lines:
            cost += np.interp(lines.count(new.middle, new.half, 0.2 - 0.05j) * self._cell / self._em, *price)
        around, sea = self._em * (0.6 + 0.6j), self._share(self._sea, new.middle, new.half)
        is_inland = self._share(self._focus, new.point, around) > 0.9
        is_abroad = self._share(self._focus, new.middle, new.half) + sea < 0.5
        cost += COSTS.across_border * (is_inland & is_abroad)
        # On a wide map, a place on the coast has its name in the sea. Elsewhere a name stands on what its place does.
        is_coastal = self._share(self._sea, new.point, around) > (0.1 if self._is_wide else 0.8)
        return cost + COSTS.across_shore * np.where(is_coastal, 1 - sea, sea)

    def _share(self, cells: Sums, middle: Points, half: Points | complex) -> Floats:
        share: Floats = cells.count(middle, half, 0) * self._cell**2 / (4 * half.real * half.imag)
        return share.clip(0, 1)


class Surroundings:
    """The markers, dots and routes of a map that labels these places."""

    def __init__(self, setup: Setup, labeled: Indices) -> None:
        self._setup, self._labeled, self._em = setup, labeled, setup.settings.font_size
        self._markers = as_complex(setup.points[labeled])
        self._maps = {inset: setup.get_map(inset) for inset in range(-1, len(setup.insets))}

    def price(self, new: Candidates) -> Candidates:
        """Return the candidates with the cost of their surroundings added to their own."""
        setup, cost = (
            self._setup,
            self._price_doubt(new) + self._price_brushing(new) + COSTS.unmoved * self.is_unmoved(new),
        )
        if setup.settings.shows_distribution:
            each = np.interp(len(setup.pool), *COSTS.on_solid_dots)
            cost += each * np.sqrt(self._dots.count(new.middle, new.half, 0.3 + 0.15j))
            cost += COSTS.leader_among_dots * new.has_leader
        elif setup.settings.dots and (each := np.interp(len(setup.pool), COSTS.few_dots, [COSTS.on_dot, 0])):
            cost += np.minimum(each * self._dots.count(new.middle, new.half, 0.3 + 0.1j), COSTS.on_dots)
        if len(setup.symbolized):
            cost += COSTS.on_symbol * Density(setup, setup.symbolized).count(new.middle, new.half, 0.7 + 0.6j)
        if setup.artwork:
            gaps = setup.artwork.measure_gaps(new.point, new.middle, new.half, self._em) / self._em
            cost += COSTS.on_drawn_marker * (gaps < 0) + np.interp(gaps, COSTS.drawn_doubt_range, [COSTS.doubt, 0])
            cost += COSTS.on_drawn_line * setup.artwork.covers_line(new.middle, new.half)
        if setup.settings.auto:
            cost += self._price_towns(new) + self._price_frames(new)
        for pointer in setup.pointers if setup.settings.says_whereabouts else ():  # The name stands behind its arrow.
            turn = np.abs(np.angle((new.point - new.middle) * (pointer.tip - pointer.tail).conjugate()))
            cost += (new.owner == pointer.place) * (turn + COSTS.leader_to_arrow * new.has_leader)
        for inset, routes in self._routes.items():
            boxes = shapely.box(*extents(new.middle, new.half + 1))
            cost += COSTS.on_route * (shapely.intersects(routes, boxes) & (setup.inset_of[new.owner] == inset))
        for inset, ground in self._grounds.items():
            ours = setup.inset_of[new.owner] == inset
            cost[ours] += ground.price(new[ours])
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
    def _dots(self) -> Density:
        return Density(self._setup, self._setup.pool[~among(self._setup.pool, self._labeled)])

    @cached_property
    def _routes(self) -> dict[int, shapely.Geometry]:
        """The lines of overlays, and the insets' areas, by inset."""
        setup, routes = self._setup, {}
        for inset, (frame, view) in self._maps.items():
            overlays = overlays_on_page(setup.places, setup.settings, view, frame)
            parts = [part.boundary if part.area else part for each in overlays for part in each.geometries]
            parts += [shapely.multipoints(each.area).convex_hull for each in setup.insets if each.parent == inset]
            if parts:
                routes[inset] = shapely.GeometryCollection(shapely.get_parts(parts).tolist())
                shapely.prepare(routes[inset])
        return routes

    @cached_property
    def _grounds(self) -> dict[int, "_Ground"]:
        """The terrain of each map that has one, by inset."""
        setup = self._setup
        return {
            inset: _Ground(terrain, self._em, view.meters_per_pixel)
            for inset, (frame, view) in self._maps.items()
            if (terrain := find_terrain(setup.places, setup.settings, view, frame))
        }

    def _price_towns(self, new: Candidates) -> Floats:
        """Price the boxes and leaders that take the room of a town's sign or name."""
        middles, halves, weights = reserve_room(self._setup)
        near = extents(new.middle, new.half + np.abs(new.middle - new.point) * new.has_leader * (1 + 1j))
        rows, towns = find_meeting_pairs(near, extents(middles, halves + self._em * (1 + 1j)))
        away = gap(new.middle[rows] - middles[towns], new.half[rows] + halves[towns]) / self._em
        away[new.has_leader[rows] & pierces(new.point[rows], new.end[rows], middles[towns], halves[towns])] = 0
        cost = np.zeros(len(new))
        np.maximum.at(cost, rows, np.interp(away, *COSTS.by_town) * weights[towns])
        return cost

    def _price_frames(self, new: Candidates) -> Floats:
        """Price the boxes that nearly touch their map's frame, or an inset's outline on it."""
        setup, boxes = self._setup, extents(new.middle, new.half).T
        maps = setup.inset_of[new.owner]
        own = np.array([*(inset.frame.box for inset in setup.insets), setup.page.frame.box])[maps]
        room = ((boxes - own) * (1, 1, -1, -1)).min(axis=1)
        for area, parent in ((inset.area, inset.parent) for inset in setup.insets if len(inset.area)):
            apart = np.maximum(area.min(axis=0) - boxes[:, 2:], boxes[:, :2] - area.max(axis=0)).max(axis=1)
            room = np.where(maps == parent, np.minimum(room, apart), room)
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
