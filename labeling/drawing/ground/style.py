"""The one quiet style of all vector ground. Nothing in it is as dark as the palest label."""

from typing import NamedTuple

import numpy as np

from labeling.basemaps.source import LAND, WATER
from labeling.model.basemap import Layer


class Pen(NamedTuple):
    color: str
    meters: float = 0
    """A line's true width, which is drawn between `thinnest` and `widest` pixels. Areas have none."""
    thinnest: float = 0
    widest: float = 0
    farthest: float = np.inf
    """The meters per pixel beyond which this layer of a street map is only clutter."""
    casing: str = ""
    """The color of a line's edges, without which a white street would be lost on open land."""
    dash: float = 0
    """The pixels of a dash, and of the gap after it."""

    def width(self, meters_per_pixel: float) -> float:
        return round(min(max(self.meters / meters_per_pixel, self.thinnest), self.widest), 2)


class Focus(NamedTuple):
    """How a country or province is picked out."""

    land: str = "#fdfbf4"
    veil: str = "#e0dfdd"
    """The color that lies over all other land, with the `opacity`."""
    opacity: float = 0.62
    border: str = "#8f858d"
    width: float = 1.2


FOCUS = Focus()
CASING = 1.1  # pixels, both edges together
RIM = Pen("#b4c6d4", 1, 0.7, 0.7)

_WHITE_STREETS_WITHIN = 5  # meters per pixel; farther out, a street and its edges run together
_DASHED_WITHIN = 1100  # meters per pixel; a province's border then runs among roads
_RIVER = "#9cc2e0"  # A thin line needs more color than an area to look the same.
_EDGE = "#dfdad1"
_NEAR: dict[Layer, Pen] = {
    "land": Pen(LAND),
    "focus_land": Pen(FOCUS.land),
    "built_up": Pen("#eeebe4"),
    "area": Pen("#fcfbf9"),
    "park": Pen("#dfebd7", farthest=150),
    "stream": Pen(_RIVER, 330, 0.7, 0.85),
    "river": Pen(_RIVER, 1100, 0.9, 1.7),
    "water": Pen(WATER),
    "path": Pen("#fcfbf9", 2, 0.5, 2.5, 4),
    "street": Pen("#ffffff", 8, 1.2, 16, casing=_EDGE),
    "main_street": Pen("#ffffff", 13, 2.4, 24, casing=_EDGE),
    "road": Pen("#dcd5c7", 200, 0.6, 1.7),
    "building": Pen("#e4e0d9"),
    "rail": Pen("#c6c2bc", 1.2, 0.6, 1.5, 150),
    # Borders have a hue of their own, so as not to pass for roads.
    "province": Pen("#d3c9d0", 1, 0.7, 0.7),
    "line": Pen("#bdb8af", 1, 0.8, 0.8),
    "border": Pen("#b5a9b2", 3000, 0.5, 1.2),
    "disputed": Pen("#b5a9b2", 3000, 0.5, 1.2, dash=4),
}
_FAR: dict[Layer, Pen] = _NEAR | {
    "building": Pen("#e9e5de", farthest=9),
    "street": Pen("#ddd7cb", 8, 0.55, 1.1, 45),
    "main_street": Pen("#d9cfbb", 26, 0.7, 2.4, 700),
}

_LAYERS_OF_PARTS: dict[str, tuple[Layer, ...]] = {
    "land": ("land",),
    "water": ("water", "river"),
    "park": ("park",),
    "building": ("building", "built_up"),
    "street": ("street", "main_street", "path"),
    "road": ("road",),
    "rail": ("rail",),
    "border": ("border", "province"),
    "focus": ("focus_land",),
}
PARTS = {part: tuple(_NEAR[name].color for name in names) for part, names in _LAYERS_OF_PARTS.items()}
"""The usual colors of each part of the ground that a house style can name, its main color first."""
PARTS |= {"water": (*PARTS["water"], RIM.color), "surroundings": (FOCUS.veil,)}


def pens(meters_per_pixel: float, *, street_map: bool) -> dict[Layer, Pen]:
    """From the bottom up."""
    chosen = _NEAR if meters_per_pixel <= _WHITE_STREETS_WITHIN else _FAR
    if street_map:  # It has the banks of wide rivers.
        return chosen | {"stream": Pen(WATER, 5, 0.7, 4, 60), "river": Pen(WATER, 12, 0.9, 4)}
    return chosen | {"province": Pen("#c4b8c1", 200, 0.8, 1.1, dash=3)} if meters_per_pixel < _DASHED_WITHIN else chosen
