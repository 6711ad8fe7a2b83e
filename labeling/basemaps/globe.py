"""The part of the globe that a projection can draw without tearing or folding it."""

from functools import lru_cache

import numpy as np
import shapely

from labeling.model.projections import NOWHERE, Projection, family, origin, project

_RADII = (150, 120, 89, 70, 50, 35, 20, 10)  # degrees of arc
_TEAR = 0.04  # on the plane, between points a degree apart
_FARTHEST = 0.75  # on the plane, from the origin


@lru_cache(maxsize=16)
def domain(projection: Projection) -> shapely.Polygon:
    """In degrees, with longitudes within 180 of the central meridian: the whole globe, or a cap about the origin."""
    lon, lat = origin(projection)
    # A change of datum moves a point a little, and must not move it across the projection's cut.
    half = 180 - (1e-7 if family(projection) in ("mercator", "local", "equal-earth") else 0.01)
    whole = [shapely.box(lon - half, -edge, lon + half, edge) for edge in (90, 85)]
    caps = [_cap(lon, lat, radius, half) for radius in _RADII]
    if family(projection) in ("mercator", "local"):  # The far side of an azimuthal projection is a smear.
        return caps[0].segmentize(1)
    candidates = shapely.segmentize([*whole, *caps], 1)
    return next((area for area in candidates if _is_sound(area, projection)), candidates[-1])


def _cap(lon: float, lat: float, radius: float, half: float) -> shapely.Polygon:
    south, north = max(lat - radius, -90), min(lat + radius, 90)
    lats = (south + north) / 2 - (north - south) / 2 * np.cos(np.linspace(0, np.pi, 721))
    phi, home = np.radians(lats), np.radians(lat)
    cosine = (np.cos(np.radians(radius)) - np.sin(phi) * np.sin(home)) / (np.cos(phi) * np.cos(home))
    reach = np.minimum(np.degrees(np.arccos(np.clip(cosine, -1, 1))), half)
    ring = np.vstack([np.column_stack([lon + reach, lats]), np.column_stack([lon - reach, lats])[::-1]])
    return shapely.make_valid(shapely.Polygon(ring), method="structure", keep_collapsed=False)


def _is_sound(area: shapely.Polygon, projection: Projection) -> bool:
    lon, lat = shapely.get_coordinates(area).T
    x, y = project(lon, lat, projection)
    home = project(*origin(projection), projection)
    if (x == NOWHERE).any():
        return False
    return bool(np.hypot(np.diff(x), np.diff(y)).max() < _TEAR and np.hypot(x - home[0], y - home[1]).max() < _FARTHEST)
