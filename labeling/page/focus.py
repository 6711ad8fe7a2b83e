"""The country or province that a map picks out, and the land that a composed page shows whole."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from labeling.model.place_cache import per_places
from labeling.model.places import BBox, Places
from labeling.model.projections import METERS_PER_DEGREE, Floats, wrap_longitude
from labeling.model.settings import Settings
from labeling.page.far_off import near_places
from labeling.page.fitting import short_way_round
from labeling.reading import atlas
from labeling.reading.regions import Region, find_region, list_regions_at
from labeling.reading.translations import list_areas


class _Tuning(NamedTuple):
    nearly_all: float = 0.9
    """The share of the places that must lie in a region."""
    most_faded: float = 0.04
    """The share that may lie on the land of its neighbors, if it is picked out."""
    on_border: float = 0.02
    widest_border: float = 0.08
    """A summit or a town on the border counts too: within that share of the region's width, or so many degrees."""
    fewest_places: int = 4
    sample: int = 500
    air: float = 0.15
    """A view reaches so far past its places, as a share of their extent."""
    mostly: float = 0.55
    """The share of a region's land that this view must show."""
    one_town: float = 0.12
    spanned: float = 0.33
    """Or half of the places lie within `one_town` of their extent, and all span this share of the region."""
    narrowest: float = 60_000
    """The meters across the smallest region that is picked out unasked. The borders are too rough for a closer view."""
    growth: float = 1.55
    """A view grows at most so many times as wide and high, to show land whole."""
    island: tuple[float, float] = (0.5, 2.1)
    """The same for an island of up to so many square degrees."""
    most_growth: float = 4
    """The same for the main part of a focus. One that the user has named is shown whole, whatever it costs."""
    empty_growth: float = 1.3
    """The same for a further part without a place, such as Svalbard."""
    islet_growth: float = 1.04
    """The same for each part that is smaller than `islet`, as a share of the region."""
    islet: float = 0.012


_TUNING = _Tuning()


def find_focus(places: Places, settings: Settings) -> Region | None:
    """Return the region that the settings name or, on an automatic page, the one that the map is of."""
    if places.is_plain or settings.focus == "none":
        return None
    if settings.focus != "auto":
        return find_region(settings.focus)
    return _guess_focus(places, settings.bbox) if settings.auto else None


def add_whole_land(places: Places, settings: Settings, lon: Floats, lat: Floats) -> tuple[Floats, Floats]:
    """Return the positions that a view must show, with the outline of their focus or island if that costs little."""
    focus = find_focus(places, settings)
    if places.is_plain or not len(lon) or not (focus or (settings.auto and settings.focus == "auto")):
        return lon, lat
    points = np.column_stack([wrap_longitude(lon), lat])
    parts = sorted(shapely.get_parts(focus.land), key=lambda part: -part.area) if focus else _find_homeland(places)
    extent = _measure_extent(points)
    for number, part in enumerate(parts):
        more = np.vstack([points, shapely.get_coordinates(part.convex_hull)])
        if not number and focus and (settings.focus != "auto" or _measure_extent(more) <= _TUNING.most_growth * extent):
            points, extent = more, _measure_extent(more)
        elif focus and part.area < _TUNING.islet * focus.land.area:
            most = min(_TUNING.islet_growth * _measure_extent(points), _TUNING.growth * extent)
            points = more if _measure_extent(more) <= most else points
        else:
            is_wanted = not number or (focus and shapely.intersects_xy(part, places.lon, places.lat).any())
            most = (_allow_growth(part) if is_wanted else _TUNING.empty_growth) * extent
            points = more if _measure_extent(more) <= most else points
    return np.append(lon, points[len(lon) :, 0]), points[:, 1]


def mark_islanders(places: Places) -> NDArray[np.bool_]:
    """Mark the places on or by the island that holds nearly all of them, if they span most of it."""
    points = np.column_stack([places.lon, places.lat])
    for island in _find_homeland(places):
        extent = _measure_extent(shapely.get_coordinates(island))
        is_on: NDArray[np.bool_] = shapely.dwithin(island.convex_hull, shapely.points(points), _TUNING.air * extent)
        if is_on.any() and extent <= _allow_growth(island) * _measure_extent(points[is_on]):
            return is_on
    return np.zeros(len(places), dtype=bool)


def _allow_growth(land: shapely.Polygon) -> float:
    return _TUNING.island[1] if land.area < _TUNING.island[0] else _TUNING.growth


@per_places
def _guess_focus(places: Places, bbox: BBox | None) -> Region | None:
    """Return the largest region that holds nearly all places, and that a view of them or of the `bbox` mostly shows."""
    if len(places) < _TUNING.fewest_places:
        return None
    points = np.column_stack([places.lon, places.lat])[near_places(places)]
    air = _TUNING.air * _measure_extent(points)
    seen = shapely.box(*(bbox or (*points.min(axis=0) - air, *points.max(axis=0) + air)))
    # Where most places crowd into one town, the main map is an overview, and may as well show all of the region.
    spread = np.median(np.hypot(*(points - np.median(points, axis=0)).T))
    is_overview = bbox is None and spread < _TUNING.one_town * _measure_extent(points)
    for region in _list_hosts(places):
        extent = _measure_extent(shapely.get_coordinates(region.land))
        if (
            extent * METERS_PER_DEGREE >= _TUNING.narrowest
            and not _would_fade(region, points)
            and (
                region.land.intersection(seen).area >= _TUNING.mostly * region.land.area
                or (is_overview and _measure_extent(points) >= _TUNING.spanned * extent)
            )
        ):
            return region
    return None


def _would_fade(region: Region, points: Floats) -> bool:
    """Say whether so many positions lie on land outside the region that it would be wrong to fade that."""
    points = points[:: len(points) // _TUNING.sample + 1]
    outside = points[~_mark_held(region, points)]
    return len(outside) > 1 and atlas.is_on_land(*outside.T).sum() > max(_TUNING.most_faded * len(points), 1)


@per_places
def _find_homeland(places: Places) -> list[shapely.Polygon]:
    """Return the one part of their country on which nearly all places lie, or else the island that countries share."""
    if len(places) < _TUNING.fewest_places:
        return []
    country, points = next(_list_hosts(places), None), shapely.points(_sample(places))
    parts = shapely.get_parts(country.land if country else [island.geometry for island in list_areas("island")])
    nearest = shapely.STRtree(parts).query_nearest(
        points, None if country else _TUNING.widest_border, all_matches=False
    )
    counts = np.bincount(nearest[1], minlength=1)
    return [parts[counts.argmax()]] if counts.max() >= _TUNING.nearly_all * len(points) else []


def _list_hosts(places: Places) -> Iterator[Region]:
    """Yield the regions that hold nearly all places, countries first."""
    points = _sample(places)
    for region in list_regions_at(*np.median(points, axis=0).tolist()):
        if _mark_held(region, points).mean() >= _TUNING.nearly_all:
            filled = replace(region, has_enclaves=True)
            has_holes = shapely.get_num_interior_rings(region.territory.geoms).any()
            is_needed = has_holes and shapely.intersects_xy(filled.territory - region.territory, points).any()
            yield filled if is_needed else region


def _mark_held(region: Region, points: Floats) -> NDArray[np.bool_]:
    """Mark the positions that lie in the region, on its border or in an enclave."""
    outer = shapely.multipolygons(shapely.polygons(shapely.get_exterior_ring(region.territory.geoms)))
    shapely.prepare(outer)
    near = min(_TUNING.on_border * region.land.area**0.5, _TUNING.widest_border)
    return np.asarray(shapely.dwithin(outer, shapely.points(points), near))


def _sample(places: Places) -> Floats:
    return np.column_stack([places.lon, places.lat])[:: len(places) // _TUNING.sample + 1]


def _measure_extent(points: Floats) -> float:
    """Return the side, in degrees of latitude, of a square as large as the page that these positions would fill."""
    width = 360 * np.ptp(short_way_round(points[:, 0] / 360)) * np.cos(np.radians(points[:, 1].mean()))
    height = np.ptp(points[:, 1])
    return float(np.sqrt(max(width, height / 1.6) * max(height, width / 1.8)))
