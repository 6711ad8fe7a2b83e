"""The vector map that is drawn under the places."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

AreaLayer = Literal["land", "park", "water", "building"]
LineLayer = Literal["border", "stream", "rail", "path", "street", "main_street"]


@dataclass(frozen=True, eq=False)
class Basemap:
    """Arrays of Shapely geometries in longitude and latitude: Polygons for areas, LineStrings for lines.

    A basemap with a "land" layer is drawn on sea, and any other on land.
    """

    layers: Mapping[AreaLayer | LineLayer, NDArray[np.object_]]
    attribution: str = ""
