"""Where on the page each place is drawn: on the main map, or in an inset."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from labeling.model.places import BBox, Places
from labeling.model.settings import Settings
from labeling.model.view import Floats, View
from labeling.page.frame import Frame, Rectangle
from labeling.page.opening_view import bbox_view, plane_of


@dataclass(frozen=True)
class InsetMap:
    """An inset as it stands on the page."""

    frame: Rectangle
    view: View
    bbox: BBox


class Positions(NamedTuple):
    points: Floats
    """Where each place is drawn. Layout files hold hundredths of a pixel, so what is solved is rounded to those."""
    inside: NDArray[np.bool_]
    """Whether the place is on the page at all."""
    inset_of: NDArray[np.intp]
    """The inset that shows the place, or -1 for the main map."""
    insets: tuple[InsetMap, ...]


def positions_of(places: Places, settings: Settings, frame: Frame, view: View) -> Positions:
    points = view.to_page(*plane_of(places, view.projection), frame.middle).round(2)
    inside, inset_of, insets = frame.contains(points), np.full(len(places), -1), []
    for inset in settings.inset:
        if inset.box is not None:
            own = Rectangle(inset.box)
            insets.append(InsetMap(own, bbox_view(inset.bbox, own, settings.projection), inset.bbox))
            inside &= ~own.contains(points)
    for number, shown in enumerate(insets):
        there = shown.view.to_page(*plane_of(places, shown.view.projection), shown.frame.middle).round(2)
        moved = shown.frame.contains(there) & (inset_of < 0)
        points[moved], inset_of[moved], inside[moved] = there[moved], number, True
    return Positions(points, inside, inset_of, tuple(insets))
