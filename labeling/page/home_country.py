"""The country, or the island of a long archipelago, that a locator shows around a small map."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely

from labeling.model.basemap import Name
from labeling.model.projections import METERS_PER_DEGREE, Floats
from labeling.model.view import View
from labeling.page.fitting import fit_view
from labeling.page.frame import Frame, Rectangle
from labeling.reading.regions import Region, list_hosts
from labeling.reading.translations import list_areas

_ISLET = 0.003  # of the country's land; a smaller part does not widen the locator
_NEAR = 6  # degrees; a part that lies farther from the others is overseas
_LARGEST_MAP = 0.4  # of the country's length; a larger map shows the country by itself
_LONG, _ISLAND = 4_000_000, (0.02, 0.3)  # In a country of so many meters, an island of such a share is shown alone.
_SQUARE = Rectangle((0, 0, 1000, 1000))


class Home(NamedTuple):
    name: Name
    land: shapely.Geometry
    outline: Floats
    """Longitudes and latitudes around its main parts and the map."""

    def fit(self, frame: Frame, share: float) -> View:
        """Return the view in which the outline reaches that share of the way to the frame."""
        return fit_view(self.outline[:, 0], self.outline[:, 1], "local", frame, share)

    @property
    def aspect(self) -> float:
        """Its width over its height."""
        lon, lat = self.outline.T
        width, height = np.ptp(self.fit(_SQUARE, 1).locate(lon, lat, _SQUARE.middle), axis=0)
        return float(width / height)


def find_home(view: View, frame: Frame) -> Home | None:
    """Return the country that the map is a small part of, or None if it is not, or lies far from the mainland."""
    middle = shapely.Point(view.lon, view.lat)
    country = next((each for each in reversed(list_hosts(view.lon, view.lat)) if not each.country), None)
    if country is None or not (mainland := _find_mainland(country)).dwithin(middle, _NEAR):
        return None
    name, land = Name(country.name, "country", 0, shapely.Point()), country.land
    part = min(land.geoms, key=middle.distance)
    if _measure_length(mainland) > _LONG and _ISLAND[0] < part.area / land.area < _ISLAND[1]:
        islands = [each for each in list_areas("island") if each.geometry.contains(part.point_on_surface())]
        if islands and islands[0].rank < 1.5 * part.area:  # The country may have only a part of it.
            name, land, mainland = islands[0], part, part
    length = _measure_length(mainland)
    if max(frame.width, frame.height) * view.meters_per_pixel > _LARGEST_MAP * length:
        return None
    outline = shapely.get_coordinates(mainland.simplify(length / METERS_PER_DEGREE / 200))
    # A map on the mainland adds nothing to the outline, which a pan then leaves as it is.
    return Home(name, land, outline if mainland.envelope.contains(middle) else np.vstack([outline, *middle.coords]))


def _measure_length(land: shapely.Geometry) -> float:
    return float(2 * shapely.minimum_bounding_radius(land) * METERS_PER_DEGREE)


@lru_cache(maxsize=8)
def _find_mainland(country: Region) -> shapely.MultiPolygon:
    """Return the country's largest part, with the large parts that a chain of short crossings links to it."""
    kept, *rest = sorted(country.land.geoms, key=lambda part: -part.area)
    parts, rest = [kept], [part for part in rest if part.area >= _ISLET * country.land.area]
    for part in parts:
        parts += (near := [other for other in rest if other.convex_hull.dwithin(part.convex_hull, _NEAR)])
        rest = [other for other in rest if other not in near]
    return shapely.MultiPolygon(parts)
