"""What a candidate costs among the other things on the map. The unit is that of `Candidates.cost`."""

from dataclasses import replace
from functools import cached_property

import numpy as np
import shapely

from labeling.model.ranking import among
from labeling.model.view import Floats
from labeling.page.overlays import overlays_on_page
from labeling.placement.contact import Mask, Points, as_complex, extents, gap, meeting, middle_of, overlap, pierces
from labeling.placement.density import Density
from labeling.placement.on_map.candidates import Candidates, bulge
from labeling.placement.setup import Indices, Setup

_STAYING = 2.5  # taken off the position that a label had a moment ago
_MOVED, _MOVED_EM = 50.0, 5.0  # for a label that does not stand where the user dropped it
_DOUBT = 2.6  # another marker that is as near to a label as its own; with a leader, 0.4 of that
_DOUBT_REACH = (0.5, 1.4)  # ems from the box: where the doubt is whole, and where it ends
_BRUSHING, _BRUSH = 3.0, 0.5  # for each marker that a leader passes within so many ems
_ON_ROUTE = 4.0  # more than a short leader
_ON_SYMBOL = 8.0  # for each symbol of a shared name under the box
_HIDING, _MOST_HIDING = 0.45, 2.4  # for each unlabeled place under the box, and for all
_PRICE = 0.004  # the share of its weight that a candidate loses for each unit of cost, so importance comes first
_FEW_DOTS = (150, 500)  # With more dots in view each matters less, and in the end not at all.


def priced(weights: Floats, cost: Floats) -> Floats:
    scale = np.maximum(np.abs(weights), 1e-6 * (np.abs(weights).max(initial=0) or 1))
    less: Floats = weights - scale * np.minimum(_PRICE * cost, 0.5)
    return less


class Surroundings:
    """The markers, dots and routes of a map that labels these places."""

    def __init__(self, setup: Setup, labeled: Indices) -> None:
        self._setup, self._labeled, self._em = setup, labeled, setup.settings.font_size
        self._markers = as_complex(setup.points[labeled])

    def of(self, new: Candidates) -> Candidates:
        """With the cost of their surroundings."""
        setup, cost = self._setup, self._doubt(new) + self._brushing(new) - _STAYING * self.stays(new)
        if setup.settings.dots and (each := np.interp(len(setup.pool), _FEW_DOTS, [_HIDING, 0])):
            cost += np.minimum(each * self._dots.count(new.middle, new.half, 0.3 + 0.1j), _MOST_HIDING)
        if len(setup.symbolized):
            cost += _ON_SYMBOL * Density(setup, setup.symbolized).count(new.middle, new.half, 0.7 + 0.6j)
        for inset, routes in self._routes.items():
            boxes = shapely.box(*extents(new.middle, new.half + 1))
            cost += _ON_ROUTE * (shapely.intersects(routes, boxes) & (setup.inset_of[new.owner] == inset))
        for index in setup.indices(setup.settings.positions).tolist():
            ours = new.owner == index
            shift = np.abs(new.middle[ours] - complex(*setup.settings.positions[setup.places.ids[index]])) / self._em
            cost[ours] = _MOVED * (shift > 1e-6) + _MOVED_EM * np.minimum(shift, 1e3)
        return replace(new, cost=new.own_cost + cost)

    def stays(self, new: Candidates) -> Mask:
        """Which stand, seen from their places, where a label stood a moment ago."""
        return np.less(np.abs(new.middle - new.point - self._earlier[new.owner]), 0.05)

    @cached_property
    def _earlier(self) -> Points:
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
        maps = [(setup.view, setup.page.frame), *((inset.view, inset.frame) for inset in setup.insets)]
        for inset, (view, frame) in enumerate(maps, -1):
            overlays = overlays_on_page(setup.places, setup.settings, view, frame)
            parts = [part.boundary if part.area else part for each in overlays for part in each.geometries]
            parts += [shapely.multipoints(each.area).convex_hull for each in setup.insets if inset < 0]
            if parts:
                routes[inset] = shapely.GeometryCollection(shapely.get_parts(parts).tolist())
                shapely.prepare(routes[inset])
        return routes

    def _doubt(self, new: Candidates) -> Floats:
        reach = np.multiply(_DOUBT_REACH, self._em) + bulge(self._setup.settings)
        rows, columns = meeting(extents(new.middle, new.half + reach[1] * (1 + 1j)), extents(self._markers, 0j))
        distance = gap(new.middle[rows] - self._markers[columns], new.half[rows])
        doubt = np.interp(distance, reach, [_DOUBT, 0]) * (self._labeled[columns] != new.owner[rows])
        cost: Floats = np.bincount(rows, doubt, len(new)).astype(float) * np.where(new.led, 0.4, 1)
        return cost

    def _brushing(self, new: Candidates) -> Floats:
        near, led = _BRUSH * self._em * (1 + 1j), np.flatnonzero(new.led)
        start, end = new.point[led], new.end[led]
        half = (np.abs((end - start).real) + 1j * np.abs((end - start).imag)) / 2 + near
        rows, columns = meeting(extents((start + end) / 2, half), extents(self._markers, 0j))
        start, end, markers = start[rows], end[rows], self._markers[columns]
        brushes = pierces(start, end, markers, near) & ~overlap(start - markers, near)
        return np.bincount(led[rows], _BRUSHING * brushes, len(new)).astype(float)
