"""The contents that are worth a draft."""

import math
from collections.abc import Iterator
from itertools import islice

import numpy as np
import shapely

from labeling.composing.areas import area_around, bodies, clusters
from labeling.composing.choices import projection_for
from labeling.composing.crowding import Crowding
from labeling.composing.drafts import Content, Draft, Drafter
from labeling.composing.inventory import Mask, one_per_cell
from labeling.model.extras import Inset
from labeling.model.settings import Settings
from labeling.page.areas import area_corners
from labeling.page.far_off import flat
from labeling.page.fitting import outline_of
from labeling.page.opening_view import Subject, subject_of, view_on
from labeling.page.overlays import overlay_positions
from labeling.page.plain import opening_bounds

MOST_INSETS = 3

_CLUSTERS_TRIED = 4
_LEAST_FAR_SHARE = 0.02  # of the places, with the wanted ones counted more, for an inset of far-off ones
_FAR_SCALE = 8  # times the main map's scale at most, for such an inset: its places need their surroundings


def first_contents(drafter: Drafter, *, keep_projection: bool, add_insets: bool) -> Iterator[Content]:
    """What the page shows without composing, and then other subjects, with insets for what lies far off them."""
    settings, inventory, sample = drafter.settings, drafter.inventory, drafter.inventory.places

    def content_of(subject: Subject, *, is_given: bool = False) -> Content:
        is_kept = keep_projection or sample.is_plain or settings.view is not None
        return Content(
            None if is_given else subject, settings.projection if is_kept else projection_for(subject, settings)
        )

    is_stated = settings.view or settings.bbox or settings.inset or opening_bounds(sample, settings)
    if is_stated or sample.home is not None:
        lon, lat = subject_of(sample, settings)
        yield content_of((lon if sample.is_plain else (lon + 180) % 360 - 180, lat), is_given=True)
    if is_stated:
        return
    yield content_of(_subject(drafter, inventory.near))
    if not inventory.near.all():
        yield content_of(_subject(drafter, np.ones(len(sample), dtype=bool)))
    worth = inventory.counted + np.bincount(inventory.wanted, inventory.worth / 2, len(sample))
    for body, groups in bodies(inventory) if add_insets and not sample.is_plain else ():
        subject = _subject(drafter, body)
        if projection_for(subject, Settings()) != "equal-earth":  # Nothing is far off on a map of the world.
            frame = max((page.frame for page in drafter.pages.values()), key=lambda frame: frame.area)
            finest = view_on(subject, "mercator", frame).meters_per_pixel / _FAR_SCALE
            worthy = [rows for rows in groups if worth[rows].sum() > _LEAST_FAR_SHARE][:MOST_INSETS]
            insets = tuple(Inset(area_around(sample, rows, "mercator", finest)) for rows in worthy)
            yield content_of(subject)._replace(insets=insets)


def enlargements(drafter: Drafter, draft: Draft, *, is_single: bool = False) -> Iterator[Content]:
    """The draft's content with one more inset, for each of a few clusters. A single one is to hold the most."""
    inventory, sample, frame = drafter.inventory, drafter.inventory.places, draft.page.frame
    em, free = drafter.settings.font_size, draft.drawn.inside & (draft.drawn.inset_of < 0)
    points, among = draft.view.locate(sample.lon, sample.lat, (0, 0)) / em, free[inventory.wanted]
    crowding = Crowding.of(inventory, among, points[inventory.wanted[among]], drafter.settings, drafter.traits)
    name = draft.view.projection if sample.is_plain else "mercator"
    groups = clusters(inventory, points, free, math.sqrt(frame.area) / em, crowding)
    # Areas that overlap would leave the reader to wonder where a place is drawn.
    taken = shapely.GeometryCollection([shapely.MultiPoint(inset.area).convex_hull for inset in draft.drawn.insets])
    widest = max(groups, key=lambda group: np.isin(inventory.wanted, group[0]).sum(), default=None)
    areas = (area_around(sample, rows, name) for rows, _ in ([widest] if is_single and widest else groups))
    apart = (a for a in areas if taken.disjoint(shapely.Polygon(draft.view.locate(*outline_of(a), frame.middle))))
    for bbox in islice(apart, _CLUSTERS_TRIED):
        yield draft.content._replace(insets=(*draft.content.insets, Inset(bbox)))


def _subject(drafter: Drafter, body: Mask) -> Subject:
    """The overlays, and enough of these places to fit a view to."""
    sample = drafter.inventory.places
    rows = np.flatnonzero(body)[one_per_cell(np.column_stack(flat(sample))[body])]
    lon, lat = np.vstack([overlay_positions(drafter.places, drafter.settings), area_corners(sample, rows)]).T
    return np.append(sample.lon[rows], lon), np.append(sample.lat[rows], lat)
