"""The routes and areas that are drawn over the ground."""

from typing import Any, NamedTuple

from labeling.model.places import Places
from labeling.model.settings import Settings


class Shapes(NamedTuple):
    geometries: tuple[Any, ...]
    """Shapely lines and polygons, in the places' coordinates."""
    color: str = ""


def overlays_of(places: Places, settings: Settings) -> tuple[Shapes, ...]:
    """The places' own tracks, and then each overlay's shapes."""
    return (Shapes(places.routes),) if places.routes else ()
