"""What it costs that wanted places stand in each other's way. Distances are in ems."""

from typing import NamedTuple

import numpy as np

from labeling.composing.inventory import Inventory, Mask
from labeling.model.markers import marker_size
from labeling.model.settings import Settings
from labeling.model.traits import Traits
from labeling.model.view import Floats

_KNOTTED = 2.2  # with the marker of every wanted place next to another
_CRAMPED = 1.1  # for each halving of the room that they all need
_HIDDEN = 0.16  # for each of two leading places whose markers cover each other, so that one loses its label


class Crowding(NamedTuple):
    """For some wanted places: how far the nearest is, and the nearest leading one if both lead."""

    nearest: Floats
    nearest_leading: Floats
    worth: Floats
    marker: float
    room: float
    """The distance from which labels do not hinder each other."""

    @classmethod
    def of(cls, inventory: Inventory, among: Mask, points: Floats, settings: Settings, traits: Traits) -> "Crowding":
        """`among` picks the wanted places that stand at the `points`."""
        distances, leads = np.hypot(*(points[:, None] - points).T), inventory.is_leading[among]
        np.fill_diagonal(distances, np.inf)
        nearest = distances.min(axis=0, initial=np.inf)
        nearest_leading = distances.min(axis=0, initial=np.inf, where=leads[:, None] & leads)
        marker = marker_size(settings) / settings.font_size
        room = marker + (1 if traits.in_margin else 1.8)
        return cls(nearest, nearest_leading, (inventory.worth * inventory.rigidity)[among], marker, room)

    def costs(self, enlargement: Floats | float = 1) -> Floats:
        """Of each place. A column of enlargements gives a row for each."""
        nearest = self.nearest * enlargement
        knotted = np.clip((self.marker + 1 - nearest) / 0.6, 0, 1)
        # This goes on growing where a knot only gets tighter, so that any enlargement of a crowd counts.
        cramped = np.log2(self.room / np.clip(nearest, self.room / 8, self.room))
        hidden = np.clip((1.15 - self.nearest_leading * enlargement / self.marker) / 0.15, 0, 1)
        costs: Floats = self.worth * (_KNOTTED * knotted + _CRAMPED * cramped) + _HIDDEN * hidden
        return costs
