"""The map that is drawn under the places."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

Geometries = NDArray[np.object_]

AreaLayer = Literal["land", "focus_land", "built_up", "park", "water", "building", "area"]
LineLayer = Literal[
    "border", "disputed", "province", "river", "stream", "rail", "path", "street", "main_street", "road", "line"
]
Layer = AreaLayer | LineLayer
"""`area` and `line` are the shapes of a user's file, whose meaning is not known."""

NameKind = Literal["focus", "country", "town", "district", "water", "landform", "street"]


def find_rows_meeting(bounds: NDArray[np.float64], boxes: Iterable[Sequence[float]]) -> NDArray[np.intp]:
    """Return the rows of `shapely.bounds` that meet any of the boxes."""
    x0, y0, x1, y1 = np.reshape(list(boxes), (-1, 4)).T[..., None]
    met = (bounds[:, 0] <= x1) & (bounds[:, 1] <= y1) & (bounds[:, 2] >= x0) & (bounds[:, 3] >= y0)
    return np.flatnonzero(met.any(axis=0))


class Name(NamedTuple):
    """A name that helps readers find their way."""

    text: str
    kind: NameKind
    rank: float
    """Higher comes first in its kind. For a town, its people; for a country or a sea, its width in meters."""
    geometry: shapely.Geometry
    """A Point, the LineString that the name runs along, or the area in which a country's name may stand."""
    latin: str = ""
    """For a map whose places are not named in the script of `text`."""


TOWNS_APART = 48
"""Pixels within which a town yields to a larger one. Names are read that far beyond the frame."""


def town_radius(people: float) -> float:
    """Return the meters from its middle within which one is surely in a town of that size."""
    return 3.5 * math.sqrt(people)


class Picture(NamedTuple):
    """A raster image: a tile in Web Mercator, or a picture that is made for one view."""

    url: str
    box: tuple[float, float, float, float]
    """Left, top, right and bottom on the projection's plane."""


@dataclass(frozen=True, eq=False)
class Basemap:
    """Arrays of Shapely geometries in longitude and latitude: Polygons for areas, LineStrings for lines.

    A basemap with a "land" layer is drawn on sea, and any other on land.
    """

    layers: Mapping[Layer, Geometries] = field(default_factory=dict)
    attribution: str = ""
    names: tuple[Name, ...] = ()
    pictures: tuple[Picture, ...] = ()
    extent: shapely.Geometry | None = None
    """The area that it shows in full, where it hides any coarser ground. None if it hides nothing."""
    is_cut: bool = False
    """Whether its shapes are to be drawn only inside the bounds of `extent`."""
    relief: Picture | None = None
    """Shadows from a user's heights, which take the place of the bundled relief."""
