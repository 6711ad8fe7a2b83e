"""What another program has drawn on the map, such as the markers and lines of a plot."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from labeling.model.view import Floats
from labeling.placement.contact import Mask, Points, extents, find_meeting_pairs, gap

SAME_SPOT = 1.0
"""A marker within so many pixels of a place is its own."""


@dataclass(frozen=True, eq=False)
class Artwork:
    """Markers and lines that labels should leave uncovered, in page pixels."""

    radius_of: Floats
    """For each place, the radius of the marker on it, or 0."""
    markers: Points
    radii: Floats
    segments: Floats
    """The pieces of all lines, each as its two ends."""

    def measure_gaps(self, point: Points, middle: Points, half: Points, most: float) -> Floats:
        """Return the pixels from each box to the nearest marker that is not on its own `point`, up to `most`.

        The gap is negative if the box reaches into a marker.
        """
        reach = np.asarray((self.radii + most) * (1 + 1j), np.complex128)
        rows, columns = find_meeting_pairs(extents(middle, half), extents(self.markers, reach))
        rows, columns = np.compress(np.abs(point[rows] - self.markers[columns]) > SAME_SPOT, [rows, columns], axis=1)
        gaps = np.full(len(middle), most)
        np.minimum.at(gaps, rows, gap(middle[rows] - self.markers[columns], half[rows]) - self.radii[columns])
        return gaps

    def covers_line(self, middle: Points, half: Points) -> Mask:
        """Tell which of these boxes a line runs through."""
        is_met: Mask = shapely.intersects(self._lines, shapely.box(*extents(middle, half)))
        return is_met

    @cached_property
    def _lines(self) -> shapely.Geometry:
        lines = shapely.multilinestrings(shapely.linestrings(self.segments))
        shapely.prepare(lines)
        return lines
