"""The contents that are worth a draft."""

import math
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np
import shapely

from labeling.composing.areas import Split, drop_outliers, find_clusters, find_knots, find_splits, surround
from labeling.composing.arranging import Group
from labeling.composing.choices import choose_projection
from labeling.composing.crowding import Crowding
from labeling.composing.drafts import Content, Draft, Drafter
from labeling.composing.expected_ground import shows_land
from labeling.composing.inventory import Mask, Rows, pick_one_per_cell
from labeling.model.projections import wrap_longitude
from labeling.model.settings import Settings
from labeling.model.view import Floats
from labeling.page.areas import area_corners
from labeling.page.far_off import flat
from labeling.page.fitting import outline_of
from labeling.page.focus import add_whole_land, mark_islanders
from labeling.page.opening_view import Subject, subject_of, view_on
from labeling.page.panels import find_panels
from labeling.page.plain import opening_bounds
from labeling.reading import atlas
from labeling.reading.overlays import read_overlays

MOST_INSETS = 3


class _Tuning(NamedTuple):
    least_of_dots: float = 0.1
    """On a distribution map, the least share of the places that is worth an enlargement."""
    clusters_tried: int = 4
    least_nested: float = 1.0
    """The trouble in an inset for which a part of it may be enlarged again."""
    handful: int = 6
    """So few places get an enlargement only if half of the page's trouble is theirs."""
    displaced: int = 4
    """So few get none on an automatic page, which moves their markers apart."""
    least_far_share: float = 0.02
    """The share of the places, with the wanted ones counted more, that earns an inset of far-off ones."""
    far_scale: float = 8
    """Such an inset has at most so many times the main map's scale, since its places need their surroundings."""
    lone_scale: float = 1.5
    """The same for an inset of one or two places."""
    most_pointed: int = 2
    """So few places get pointers instead, where the page has those."""
    least_strip_share: float = 0.1
    """The share of the places that far-off insets must hold to stand beside the map."""
    fringe: float = 0.012
    """The share of a large file's places that may lie past each edge."""
    overlay_growth: tuple[float, float] = (1.3, 4)
    """The most by which an overlay may widen a view of `fewest_to_crop` places, and one that runs to another place."""
    fewest_to_crop: int = 10
    on_route: float = 0.03
    """A place so near a line, as a share of the places' extent, lies on it."""


_TUNING = _Tuning()


def list_first_contents(drafter: Drafter, *, keep_projection: bool, add_insets: bool) -> Iterator[Content]:
    """Yield what the page shows without composing, and then other subjects, with insets for what lies far off them."""
    settings, inventory, sample = drafter.settings, drafter.inventory, drafter.inventory.places

    def make_content(subject: Subject, *, is_given: bool = False) -> Content:
        is_kept = keep_projection or sample.is_plain or settings.view is not None
        projection = settings.projection if is_kept else choose_projection(subject, settings)
        return Content(None if is_given else subject, projection)

    is_stated = settings.view or settings.bbox or settings.inset or opening_bounds(sample, settings)
    if is_stated or sample.home is not None:
        lon, lat = subject_of(sample, settings)
        yield make_content((lon if sample.is_plain else wrap_longitude(lon), lat), is_given=True)
    if is_stated:
        return
    every = np.ones(len(sample), dtype=bool)
    # An island is not cropped for the sake of pointers.
    pointers = drafter.most_pointers
    kept = mark_islanders(sample) if pointers else ~every
    bodies = [inventory.near, every, *(body for body in drop_outliers(inventory, every, pointers) if body[kept].all())]
    if settings.shows_distribution and inventory.counted.any():  # A crowd's thin fringe is not worth half the page.
        x, y = flat(sample)
        rows = np.flatnonzero(inventory.counted)
        (x0, x1), (y0, y1) = (np.quantile(each[rows], (_TUNING.fringe, 1 - _TUNING.fringe)) for each in (x, y))
        bodies.append((x >= x0) & (x <= x1) & (y >= y0) & (y <= y1))
    for body in (tried := {each.tobytes(): each for each in bodies}).values():
        subject = _make_subject(drafter, body)
        if body.all() or (body == inventory.near).all() or choose_projection(subject, Settings()) != "equal-earth":
            yield make_content(subject)
    for split in find_splits(inventory, pointers) if add_insets and not sample.is_plain else ():
        if not split.is_towns and (settings.journey or not split.body[kept].all()):  # Nor is a route torn apart.
            continue
        subject = _make_subject(drafter, split.body)
        if choose_projection(subject, Settings()) != "equal-earth":  # Nothing is far off on a map of the world.
            for groups in _arrange_far_groups(drafter, split, subject):
                if groups or split.body.tobytes() not in tried:
                    yield make_content(subject)._replace(groups=groups)


def list_enlargements(drafter: Drafter, draft: Draft, *, is_single: bool = False) -> Iterator[list[Content]]:
    """Yield, for a few clusters, the draft's content with an inset of it in each position, the likeliest first.

    A single one is to hold the most places.
    """
    yield from _list_enlargements_of(drafter, draft, -1, is_single=is_single)
    if drafter.traits.covers_map and draft.content.groups and not is_single:
        troubles = np.bincount(draft.drawn.inset_of[drafter.inventory.wanted] + 1, draft.rating.troubles, 2)[1:]
        if troubles.max() > _TUNING.least_nested:
            yield from _list_enlargements_of(drafter, draft, int(troubles.argmax()), is_single=False)


def _list_enlargements_of(drafter: Drafter, draft: Draft, parent: int, *, is_single: bool) -> Iterator[list[Content]]:
    """Do so for the clusters of one inset, or of the main map if `parent` is -1."""
    inventory, sample, frame = drafter.inventory, drafter.inventory.places, draft.page.frame
    own_map = draft.drawn.insets[parent] if parent >= 0 else None
    view, middle = (own_map.view, own_map.frame.middle) if own_map else (draft.view, frame.middle)
    em, free = drafter.settings.font_size, draft.drawn.inside & (draft.drawn.inset_of == parent)
    points, among = view.locate(sample.lon, sample.lat, middle), free[inventory.wanted]
    root = math.sqrt(frame.area) / em
    if drafter.traits.in_margin:
        crowding = Crowding.of(inventory, among, points[inventory.wanted[among]] / em, drafter.settings, drafter.traits)
        clusters = find_clusters(inventory, points / em, free, root, crowding)
    else:
        clusters = find_knots(inventory, points / em, free, root, draft.rating.troubles[among])
        own = np.bincount(inventory.wanted, draft.rating.troubles, len(sample))
        clusters = [rows for rows in clusters if len(rows) > _TUNING.handful or 2 * own[rows].sum() > own.sum()]
        clusters = [rows for rows in clusters if len(rows) > _TUNING.displaced or not drafter.settings.auto]
    if drafter.settings.names_by_merit:
        clusters = [rows for rows in clusters if inventory.counted[rows].sum() >= _TUNING.least_of_dots]
    if is_single and clusters:
        clusters = [max(clusters, key=lambda rows: np.isin(inventory.wanted, rows).sum())]
    # Areas that overlap would leave the reader to wonder where a place is drawn. One may hold another, though.
    taken = [shapely.multipoints(each.area).convex_hull for each in draft.drawn.insets if each.parent == parent]
    name = draft.view.projection if sample.is_plain else "mercator"

    def is_apart(group: Group) -> bool:
        area = shapely.Polygon(view.locate(*outline_of(group.bbox), middle))
        return all(area.disjoint(each) or (drafter.traits.covers_map and area.contains(each)) for each in taken)

    apart = filter(is_apart, (Group(rows, surround(sample, rows, name)) for rows in clusters))
    main = find_panels(frame, [inset.frame.box for inset in draft.drawn.insets]).main
    for group in islice(apart, _TUNING.clusters_tried):
        sides: list[int] = []
        if drafter.traits.covers_map and _may_stand_beside(drafter) and draft.content.subject is not None:
            strips = [each.side for each in draft.content.groups if each.side is not None]
            sides = [*dict.fromkeys(strips or _name_sides(points[group.rows].mean(axis=0) - main.middle))]
            if np.argmax(np.ptp(points[group.rows], axis=0) / (main.width, main.height)) == 0:
                sides.reverse()  # A wide cluster suits a strip above or below.
        groups = draft.content.groups
        yield [draft.content._replace(groups=(*groups, group._replace(side=side))) for side in (*sides, None)]


def _arrange_far_groups(drafter: Drafter, split: Split, subject: Subject) -> Iterator[tuple[Group, ...]]:
    """Yield the groups that deserve an inset: once on the map, and once beside it on the sides where they lie."""
    inventory, sample = drafter.inventory, drafter.inventory.places
    worth = inventory.counted + np.bincount(inventory.wanted, inventory.worth / 2, len(sample))
    least = 0 if inventory.is_whole else _TUNING.least_far_share
    meters = view_on(subject, "mercator", drafter.largest_frame).meters_per_pixel

    def make_group(rows: Rows) -> Group:
        finest = meters / (_TUNING.far_scale if len(rows) > 2 else _TUNING.lone_scale)
        return Group(rows, surround(sample, rows, "mercator", finest), is_far=True, finest=finest)

    worthy, pointers = [rows for rows in split.groups if worth[rows].sum() > least], drafter.most_pointers
    while worthy and len(worthy[-1]) <= min(_TUNING.most_pointed, pointers):
        pointers -= len(worthy.pop())
    groups = tuple(map(make_group, worthy[:MOST_INSETS]))
    # Unless the others are at sea too, a place far out there is a slip, and its inset would be a blue square.
    are_afloat = bool(groups) and atlas.is_on_land(sample.lon[split.body], sample.lat[split.body]).mean() < 0.5
    groups = tuple(group for group in groups if (are_afloat and len(group.rows) > 1) or shows_land(group.bbox))
    share = sum(inventory.counted[group.rows].sum() for group in groups)
    is_beside = _may_stand_beside(drafter) and share >= _TUNING.least_strip_share
    if not (is_beside and split.is_towns):
        yield groups
    if groups and is_beside and (split.is_towns or drafter.traits.covers_map):
        points = np.column_stack(flat(sample))
        offsets = [points[group.rows].mean(axis=0) - points[split.body].mean(axis=0) for group in groups]
        for axis in (0, 1):
            if all(abs(offset[axis]) > 0.3 * np.hypot(*offset) for offset in offsets) or (split.is_towns and not axis):
                sides = [_name_sides(offset)[axis] for offset in offsets]
                yield tuple(group._replace(side=side) for group, side in zip(groups, sides, strict=True))


def _may_stand_beside(drafter: Drafter) -> bool:
    return drafter.is_view_open and drafter.largest_frame.shape == "rectangle"


def _name_sides(offset: Floats) -> tuple[int, int]:
    """Return the upright and the level edge of a box toward which an offset on the page points."""
    return 2 if offset[0] > 0 else 0, 3 if offset[1] > 0 else 1


def _make_subject(drafter: Drafter, body: Mask) -> Subject:
    """Return what a view is fitted to: enough of these places, the overlays, and the land that is shown whole."""
    sample = drafter.inventory.places
    rows = np.flatnonzero(body)[pick_one_per_cell(np.column_stack(flat(sample))[body])]
    spots = np.vstack([np.column_stack([sample.lon[rows], sample.lat[rows]]), area_corners(sample, rows)])
    others = shapely.multipoints(np.column_stack([sample.lon, sample.lat])[~body])
    lon, lat = np.vstack([spots, *_list_wanted_overlays(drafter, spots, others)]).T
    return add_whole_land(drafter.places, drafter.settings, lon, lat)


def _list_wanted_overlays(drafter: Drafter, spots: Floats, others: shapely.MultiPoint) -> Iterator[Floats]:
    """Yield the corners of the routes and areas to show whole.

    An automatic page lets one run off the map, if that would take much room and it neither follows the places
    at the `spots` nor runs to one of the `others`.
    """
    own = read_overlays(drafter.places, drafter.settings)
    size, points = np.hypot(*np.ptp(spots, axis=0)), shapely.points(spots[:: len(spots) // 50 + 1])
    for shape in (shape for each in own for shape in each.geometries):
        corners = shapely.get_coordinates(shape)
        growth = _TUNING.overlay_growth[bool(shapely.dwithin(shape.boundary, others, size / 200))]
        if (
            not drafter.settings.auto
            or len(spots) < _TUNING.fewest_to_crop
            or np.hypot(*np.ptp(np.vstack([spots, corners]), axis=0)) <= growth * size
            or (not shape.area and shapely.dwithin(shape, points, _TUNING.on_route * size).mean() > 0.6)
        ):
            yield corners
