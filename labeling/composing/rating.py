"""How good a page is, estimated without solving it.

With labels in the margin, a cost of 0.1 is as bad as a tenth less scale. With labels on the map, a trial tells what the
scale is good for, so scale by itself counts for less.
"""

import math
from itertools import combinations, product
from typing import NamedTuple

import numpy as np
import shapely

from labeling.composing.crowding import Crowding
from labeling.composing.inventory import Inventory
from labeling.composing.trial import try_labels
from labeling.model.markers import marker_size
from labeling.model.projections import EQUATOR, family
from labeling.model.settings import Settings
from labeling.model.traits import Traits
from labeling.model.view import Floats, View
from labeling.page.division import Page
from labeling.page.fitting import grid_over
from labeling.page.frame import Frame, Rectangle
from labeling.page.insets import Drawn, Ground, mark_places_of
from labeling.page.panels import CLEARANCE, box_around, caption_box, find_panels, grow_box, list_scale_boxes
from labeling.page.room import GAP, meet, price_wrong_side
from labeling.placement.routed.tracks import estimate_ports


class _Costs(NamedTuple):
    """What any page pays, and one with labels in the margin."""

    left_out: float = 8.0
    """With every place off the page."""
    wanted_left_out: float = 4.0
    pointer: tuple[tuple[float, ...], tuple[float, ...]] = ((1.3, 2.1, 3.0), (0.9, 0.25, 0.15))
    """For places so many times as far off as the frame, what a pointer costs. A near one should be on the map."""
    next_door: tuple[tuple[float, float], tuple[float, float]] = ((400, 800), (0.7, 0))
    """What a pointer costs besides, for a place so many meters from the map's middle."""
    past_third: float = 0.4
    few_places: int = 40
    """Those costs are for a file of so many places. In a larger one a place matters less, and so does its pointer."""
    leader: float = 0.055
    """For each em of the mean leader."""
    fair_leader: float = 13
    """The ems of a leader to which nobody objects."""
    astray: float = 20
    """The ems that are added to a leader which leaves its inset for the main map."""
    no_room: float = 4.0
    """With no room in the margin for any label."""
    empty: float = 0.2
    """Times the logarithm of the frame's area over that in use."""
    insets: tuple[float, ...] = (0.16, 0.45, 0.8)
    """For the first enlargement, the second, and any further one."""
    far_insets: tuple[float, ...] = (0.18,)
    covered: float = 0.5
    """With all of the frame given to enlargements."""
    apart: float = 1.5
    """With every place in an inset that lies on a map which does not show its area."""
    most_coarser: float = 1.4
    """The logarithm of how much smaller a far-off inset's scale may be than the main map's."""
    ground: float = 6.0
    """With all the expected ground under insets."""
    bare_main: float = 1.5
    """With no place left on the main map. It ends where that has the share `fair_main` of them."""
    fair_main: float = 0.2
    blank: float = 2.0
    """With all of the frame beside the globe."""
    band: float = 6
    """A whole row above or below the globe counts so many times more."""
    odd_shape: float = 0.25
    """Times the squared logarithm of the page's aspect."""


class _MapCosts(NamedTuple):
    """What a page with names or badges on the map pays instead."""

    scale: tuple[tuple[float, float], tuple[float, float]] = ((8, 25), (0.1, 0.35))
    """For so many wanted places, the cost of a smaller scale. A few need their surroundings more than room."""
    spread: float = 0.7
    """What it costs besides on the map with most places, which outliers must not squeeze. A country is exempt."""
    most_gain: float = 3.0
    """The logarithm of the enlargement beyond which an inset's places gain no more scale."""
    lost: float = 1.1
    """For a place without a label, over the root of the number that are wanted."""
    left_out: float = 0.9
    """For each place off a page that is to name them all."""
    rims: tuple[tuple[float, float], ...] = ((1, 0.4), (0.6, 2.0))
    """For a place within so many ems of its map's edge, so many times the cost of a lost one."""
    by_outline: tuple[tuple[float, float], ...] = ((0.8, 0.8), (1.7, 0.2))
    """The same for one so near an inset's outline, which then seems to cut a cluster."""
    empty: float = 0.7
    air: float = 3.5
    """The ems around the outermost places that do not count as empty."""
    void: float = 2.4
    """With all of the frame far from every place, and outside the country that is its subject."""
    in_reach: tuple[float, float] = (0.13, 0.08)
    """What is not far on the main map and in an inset, as a share of the root of the frame's area."""
    insets: tuple[float, ...] = (0.3, 0.45, 0.8)
    far_insets: tuple[float, ...] = (0.35, 0.45)
    covered: float = 1.0
    """For the share of the frame that an enlargement takes beyond its share of the places."""
    cramped: float = 1.8
    """For the share of the frame that it lacks, if it holds most places and so is the subject."""
    sliced: float = 0.7
    """For a view that shows only a part of the country that is the subject."""
    dwarfed: float = 2.0
    """For the share beyond `most_beside_focus` that insets take from a country which is the subject."""
    most_beside_focus: float = 0.4
    sliver: float = 0.4
    """Times the logarithm of an inset's aspect over `fair_aspect`."""
    fair_aspect: float = 2.4
    empty_inset: float = 0.35
    """Times the logarithm of an inset's area over that in use."""
    weak: tuple[tuple[float, float], tuple[float, float]] = ((1.5, 3.2), (1.2, 0))
    """For an enlargement by so many times. One that hardly enlarges only cuts the map in two."""
    twins: float = 0.8
    """For two enlargements whose outlines nearly touch, and which should be one."""
    cut: float = 0.3
    """For an enlargement whose outline leaves the main map."""


_COSTS, _MAP_COSTS = _Costs(), _MapCosts()


class Sketch(NamedTuple):
    """A page with its maps and places, but no labels."""

    page: Page
    view: View
    drawn: Drawn
    ground: Ground | None
    """What an inset on the map should not cover, if there is one."""
    unlisted: int
    """The wanted places for which the key has no room."""
    land: shapely.Geometry | None
    """The country or province that is the subject, in degrees."""
    rim: Floats
    """Points of the page around that land. There are none if the view shows only a part of it."""


class Rating(NamedTuple):
    scale: float
    crowding: float
    left_out: float
    leaders: float
    emptiness: float
    insets: float
    shape: float
    troubles: Floats
    """Each wanted place's part in the crowding of labels on the map. It is empty for labels in the margin."""

    @property
    def cost(self) -> float:
        return sum(self[:-1])

    @property
    def trouble(self) -> float:
        """What a reader would object to: crowding, and leaders past a fair length."""
        return self.crowding + max(self.leaders - _COSTS.leader * _COSTS.fair_leader, 0)


def price_enlargement(count: int, traits: Traits) -> float:
    """Return the least that one more enlargement costs a page that has so many."""
    costs = (_COSTS if traits.in_margin else _MAP_COSTS).insets
    return costs[min(count, len(costs) - 1)]


def rate(sketch: Sketch, inventory: Inventory, settings: Settings, traits: Traits) -> Rating:
    """Estimate what a reader would hold against the page once it has its labels."""
    page, view, drawn, _, unlisted, *_ = sketch
    em, frame, shown = settings.font_size, page.frame, drawn.inside[inventory.wanted]
    panels = find_panels(frame, [inset.frame.box for inset in drawn.insets])
    scale = math.log(_measure_pixel(inventory, view))
    left_out = _COSTS.left_out * float(inventory.counted[~drawn.inside].sum())
    left_out += _COSTS.wanted_left_out * float(inventory.worth[~shown].sum())
    if inventory.is_whole and (traits.covers_map or settings.auto):
        left_out += _MAP_COSTS.left_out * int((~shown).sum())
    left_out += _price_pointers(sketch, panels.main, inventory) if drawn.pointers else 0
    left_out += _MAP_COSTS.lost * unlisted / math.sqrt(max(len(shown), 1))
    troubles, leaders, marks = np.zeros(0), 0.0, _list_marks(sketch, panels.main)
    if traits.in_margin:
        points = drawn.points[inventory.wanted[shown]] / em
        crowding = float(Crowding.of(inventory, shown, points, settings, traits).costs().sum())
        boxes = np.array([*(inset.frame.box for inset in drawn.insets), frame.box]) / em
        maps = drawn.inset_of[inventory.wanted[shown]]
        leaders = _price_margin(points, inventory.widths[shown], settings, page, boxes[maps]) if len(points) else 0
        emptiness = _COSTS.empty * _measure_waste(marks, panels.main, em / 2)
    else:
        troubles = _try_all_maps(drawn, panels.main, inventory, settings, traits)
        scale = _price_scale(sketch, panels.main, inventory, is_auto=settings.auto)
        crowding = float(troubles.sum())
        emptiness = _MAP_COSTS.empty * _measure_waste(marks, panels.main, _MAP_COSTS.air * em)
        emptiness += _MAP_COSTS.void * _measure_void(sketch, marks) if settings.auto else 0
        left_out += _MAP_COSTS.sliced * (sketch.land is not None and not len(sketch.rim))
        for number, inset in enumerate(drawn.insets):
            points, sides = _list_inset_marks(drawn, number), (inset.frame.width, inset.frame.height)
            emptiness += _MAP_COSTS.sliver * max(math.log(max(sides) / min(sides) / _MAP_COSTS.fair_aspect), 0)
            emptiness += _MAP_COSTS.empty_inset * _measure_waste(points, inset.frame, _MAP_COSTS.air * em)
    return Rating(
        scale,
        crowding,
        left_out,
        leaders,
        emptiness + _COSTS.blank * _measure_blank(panels.main, view, frame),
        _price_insets(sketch, inventory, settings, traits),
        _COSTS.odd_shape * math.log(page.width / page.height) ** 2,
        troubles,
    )


def _price_scale(sketch: Sketch, main: Frame, inventory: Inventory, *, is_auto: bool) -> float:
    """Price the scale at which each place is seen, and besides that of the map which holds most of them."""
    each = most = math.log(_measure_pixel(inventory, sketch.view))
    for number, inset in enumerate(sketch.drawn.insets):
        if inset.parent >= 0 or main.contains(inset.area).any():
            gain = math.log(sketch.view.meters_per_pixel / inset.view.meters_per_pixel)
            each -= float(inventory.counted[sketch.drawn.inset_of == number].sum()) * min(gain, _MAP_COSTS.most_gain)
            share = float(inventory.counted[mark_places_of(number, sketch.drawn.insets, sketch.drawn.inset_of)].sum())
            most -= gain * (share > 0.5 and inset.parent < 0)
    weight = float(np.interp(len(inventory.wanted), *_MAP_COSTS.scale))
    return weight * each + _MAP_COSTS.spread * most * (is_auto and sketch.land is None)


def _try_all_maps(drawn: Drawn, main: Frame, inventory: Inventory, settings: Settings, traits: Traits) -> Floats:
    """Return what each wanted place costs after a trial of the labels on its map."""
    em, costs = settings.font_size, np.zeros(len(inventory.wanted))
    marker = marker_size(settings) / em * traits.names_on_map
    off_main = [grow_box(inset.frame.box, GAP + CLEARANCE * em) for inset in drawn.insets]
    off_main += [box for each in drawn.pointers for box in each.list_obstacles(has_badge=traits.has_key)]
    maps = [(main, off_main)]
    maps += [(each.frame, [caption_box(each.frame, em), list_scale_boxes(each.frame, em)[0]]) for each in drawn.insets]
    for number, (frame, obstacles) in enumerate(maps, -1):
        ours = np.flatnonzero((drawn.inside & (drawn.inset_of == number))[inventory.wanted])
        points = drawn.points[inventory.wanted[ours]]
        positions = [inventory.positions[place] for place in ours.tolist()]
        outlines = [box_around(each.area, em) for each in drawn.insets if len(each.area) and each.parent == number]
        costs[ours] = try_labels(points, positions, frame, [*obstacles, *outlines], em, marker=marker)
        for ems, cost in _MAP_COSTS.rims:
            inner = type(frame)(grow_box(frame.box, -min(ems * em, frame.width / 4, frame.height / 4)))
            costs[ours] += cost * ~inner.contains(points)
        for outline, (ems, cost) in product(outlines, _MAP_COSTS.by_outline):
            costs[ours] += cost * Rectangle(grow_box(outline, ems * em)).contains(points)
    weighted: Floats = costs * inventory.need * inventory.worth * _MAP_COSTS.lost * math.sqrt(len(costs))
    return weighted


def _list_marks(sketch: Sketch, main: Frame) -> Floats:
    """Return the points of the main map's places, of the insets' outlines on it, and around the subject's land."""
    drawn = sketch.drawn
    on_main = drawn.inside & (drawn.inset_of < 0)
    on_main[[pointer.place for pointer in drawn.pointers]] = False
    outlines = np.vstack([sketch.rim, *(inset.area for inset in drawn.insets if inset.parent < 0)])
    return np.vstack([drawn.points[on_main], outlines[main.contains(outlines)]])


def _list_inset_marks(drawn: Drawn, number: int) -> Floats:
    """Return the points of an inset's places, and of the outlines on it."""
    outlines = (each.area for each in drawn.insets if each.parent == number)
    return np.vstack([drawn.points[drawn.inset_of == number], *outlines])


def _measure_void(sketch: Sketch, on_main: Floats) -> float:
    """Return the share of the frame that is far from every place of its map, and outside the subject's land."""
    frame, drawn = sketch.page.frame, sketch.drawn
    grid = np.column_stack(grid_over(grow_box(frame.box, -min(frame.width, frame.height) / 28), 14))

    def measure(marks: Floats, reach: float) -> Floats:
        apart = np.abs((grid @ (1, 1j))[:, None] - marks[:: len(marks) // 300 + 1] @ (1, 1j))
        # A lone place fills its surroundings less than a group does, so the three nearest count.
        nearest = np.sort(apart, axis=1)[:, :3] if len(marks) else np.full((len(grid), 1), np.inf)
        shares: Floats = np.clip(nearest / (reach * math.sqrt(frame.area)) - 1, 0, 1).mean(axis=1)
        return shares

    void = measure(on_main, _MAP_COSTS.in_reach[0])
    if len(sketch.rim):
        void[shapely.contains_xy(sketch.land, sketch.view.to_degrees(grid, frame.middle))] = 0
    for number, inset in enumerate(drawn.insets):
        own = measure(_list_inset_marks(drawn, number), _MAP_COSTS.in_reach[1])
        void = np.where(inset.frame.contains(grid), own, void)
    return float(void.mean())


def _measure_waste(points: Floats, frame: Frame, air: float) -> float:
    """Return the logarithm of a map's area over that of the box around its points, with so many pixels of air."""
    used = np.minimum(np.ptp(points, axis=0) + 2 * air, (frame.width, frame.height)).prod() if len(points) else 1
    return math.log(frame.area / used)


def _measure_pixel(inventory: Inventory, view: View) -> float:
    """Return a pixel's meters where the places are, which the view's middle need not be."""
    if view.is_plain:
        return view.meters_per_pixel
    shrink = math.cos(math.radians(inventory.latitude)) if view.projection == "mercator" else 1
    return EQUATOR * max(shrink, 1e-3) / view.scale


def _price_pointers(sketch: Sketch, main: Frame, inventory: Inventory) -> float:
    rows, places = [pointer.place for pointer in sketch.drawn.pointers], inventory.places
    x, y = (sketch.view.locate(places.lon[rows], places.lat[rows], sketch.page.frame.middle) - main.middle).T
    each = np.interp(main.reach(x, y), *_COSTS.pointer) * math.sqrt(min(_COSTS.few_places / len(places), 1))
    each += np.interp(np.hypot(x, y) * sketch.view.meters_per_pixel, *_COSTS.next_door)
    return float(each.sum()) + _COSTS.past_third * max(len(rows) - 3, 0)


def _price_insets(sketch: Sketch, inventory: Inventory, settings: Settings, traits: Traits) -> float:
    """A reader must find where an inset belongs, which is harder if the main map does not show that."""
    frame, view, drawn, places = sketch.page.frame, sketch.view, sketch.drawn, inventory.places
    if not drawn.insets:
        return 0
    main, beside = find_panels(frame, [inset.frame.box for inset in drawn.insets])
    costs, em = _COSTS if traits.in_margin else _MAP_COSTS, settings.font_size
    total, enlarged, enlargements = 0.0, 0.0, 0
    for number, inset in enumerate(drawn.insets):
        own = mark_places_of(number, drawn.insets, drawn.inset_of)
        share = float(inventory.counted[own].sum())
        there = view.locate(places.lon[own], places.lat[own], frame.middle)
        if inset.parent >= 0 or not len(there) or main.contains(there).mean() > 0.5:
            total += price_enlargement(enlargements, traits)
            times = (
                view if inset.parent < 0 else drawn.insets[inset.parent].view
            ).meters_per_pixel / inset.view.meters_per_pixel
            total += float(np.interp(times, *_MAP_COSTS.weak)) * traits.covers_map
            total += _MAP_COSTS.cut * (traits.covers_map and inset.parent < 0 and not main.contains(inset.area).all())
            total += costs.covered * max(inset.frame.area / frame.area - share * traits.covers_map, 0)
            if settings.auto and traits.covers_map and share > 0.55 and not len(sketch.rim):
                total += _MAP_COSTS.cramped * max(0.8 * share - inset.frame.area / frame.area, 0)
            enlarged, enlargements = enlarged + share * (inset.parent < 0), enlargements + 1
        else:
            coarser = max(math.log(inset.view.meters_per_pixel / _measure_pixel(inventory, view)), 0)
            total += costs.far_insets[min(number - enlargements, len(costs.far_insets) - 1)]
            total += max(coarser - _COSTS.most_coarser, 0)
            if number not in beside:
                total += share * (_COSTS.apart + coarser)
                total += float(price_wrong_side(main, np.array([inset.frame.box]), there.mean(axis=0))[0])
        if number not in beside and (ground := sketch.ground) is not None:
            spots = view.locate(ground.lon, ground.lat, frame.middle)
            is_covered = Rectangle(grow_box(inset.frame.box, GAP)).contains(spots)
            total += _COSTS.ground * float(ground.weights[is_covered].sum())
    outlines = [grow_box(box_around(each.area, em), em) for each in drawn.insets if frame.contains(each.area).any()]
    total += _MAP_COSTS.twins * sum(bool(meet(*np.array(pair))) for pair in combinations(outlines, 2)) * settings.auto
    if len(sketch.rim) and traits.covers_map:
        taken = sum(inset.frame.area for inset in drawn.insets) / frame.area
        total += _MAP_COSTS.dwarfed * max(taken - _MAP_COSTS.most_beside_focus, 0)
    on_main = float(inventory.counted[drawn.inside & (drawn.inset_of < 0)].sum())
    return total + _COSTS.bare_main * max(1 - on_main / max(on_main + enlarged, 1e-9) / _COSTS.fair_main, 0) ** 2


def _measure_blank(main: Frame, view: View, frame: Frame) -> float:
    """Return the share of the main map that lies beside the globe. A band above or below it counts several times."""
    if family(view.projection) != "equal-earth":
        return 0
    points = np.column_stack(grid_over(main.box, 14))
    is_off = (np.isnan(view.to_degrees(points, frame.middle)[:, 0]) & main.contains(points)).reshape(14, 14)
    return float(is_off.mean() + _COSTS.band * is_off[1:-1].all(axis=1).mean())


def _price_margin(points: Floats, widths: Floats, settings: Settings, page: Page, boxes: Floats) -> float:
    """Each label takes a port of its own, where the nearest go to those who would lose the most without them.

    `boxes` has the map of each point. A leader from an inset counts as far longer where it would cross the main map.
    """
    ports = estimate_ports(widths, settings, page)
    if not len(ports):
        return _COSTS.no_room
    lengths = np.hypot(*(ports[:, None] - points).T)
    fitting = min(len(ports) / len(points), 1)
    if page.frame.shape == "rectangle":
        astray = np.abs(ports - ports.clip(boxes[:, None, :2], boxes[:, None, 2:])).sum(axis=2)
        lengths += _COSTS.astray * (astray > 0.5)
        sharing = (boxes[:, None] == boxes).all(axis=2).sum(axis=1)
        fitting = min(fitting, np.minimum((astray <= 0.5).sum(axis=1) / sharing, 1).mean())
    # Sinkhorn's scaling, with each port good for one label or, where they are too few, for its share.
    capacity, likelihood, price = max(len(points) / len(ports), 1), np.exp(-lengths / lengths.mean() * 14), 1.0
    for _ in range(25):
        shares = likelihood * price
        shares /= shares.sum(axis=1, keepdims=True)
        price = np.minimum(price * capacity / np.maximum(shares.sum(axis=0), 1e-30), 1)
    mean = float((shares * lengths).sum()) / len(points)
    return _COSTS.leader * mean + _COSTS.no_room * float(1 - fitting)
