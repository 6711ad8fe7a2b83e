"""What it costs that wanted places stand in each other's way. Distances are in ems."""

from typing import NamedTuple

import numpy as np

from labeling.composing.inventory import Inventory, Mask
from labeling.model.markers import marker_size
from labeling.model.settings import Settings
from labeling.model.traits import Traits
from labeling.model.view import Floats


class _Tuning(NamedTuple):
    knotted: float = 1.6
    """The cost with the marker of every wanted place next to another."""
    cramped: float = 0.8
    """The cost for each halving of the room that they all need."""
    several: int = 5
    bunch: float = 3
    """`several` others within so many times that room make a starburst of leaders."""
    bunched: float = 1.3
    """The cost for each halving of that distance."""
    hidden: float = 0.15
    """The cost for each of two leading places whose markers cover each other, so that one loses its label."""


_TUNING = _Tuning()


class Crowding(NamedTuple):
    """How far each of some wanted places is from the nearest, and from the nearest leading one if both lead."""

    nearest: Floats
    nearest_leading: Floats
    reach: Floats
    """The distance that holds several others."""
    worth: Floats
    need: Floats
    marker: float
    room: float
    """The distance from which labels do not hinder each other."""

    @classmethod
    def of(cls, inventory: Inventory, among: Mask, points: Floats, settings: Settings, traits: Traits) -> "Crowding":
        """Measure the crowding. `among` picks the wanted places that stand at the `points`."""
        distances, leads = np.hypot(*(points[:, None] - points).T), inventory.is_leading[among]
        np.fill_diagonal(distances, np.inf)
        nearest = distances.min(axis=0, initial=np.inf)
        nearest_leading = distances.min(axis=0, initial=np.inf, where=leads[:, None] & leads)
        reach = (
            np.sort(distances, axis=0)[_TUNING.several - 1]
            if len(points) > _TUNING.several
            else np.full(len(points), np.inf)
        )
        marker = marker_size(settings) / settings.font_size
        room = marker + (1 if traits.in_margin else 1.8)
        return cls(nearest, nearest_leading, reach, inventory.worth[among], inventory.need[among], marker, room)

    def costs(self, enlargement: Floats | float = 1) -> Floats:
        """Return each place's cost. A column of enlargements gives a row for each."""
        nearest = self.nearest * enlargement
        knotted = np.clip((self.marker + 1 - nearest) / 0.6, 0, 1)
        # This goes on growing where a knot only gets tighter, so that any enlargement of a crowd counts.
        cramped = np.log2(self.room / np.clip(nearest, self.room / 8, self.room))
        hidden = np.clip((1.15 - self.nearest_leading * enlargement / self.marker) / 0.15, 0, 1)
        bunched = np.log2(1 / np.clip(self.reach * enlargement / (_TUNING.bunch * self.room), 1 / 8, 1))
        each = self.need * (_TUNING.knotted * knotted + _TUNING.cramped * cramped) + _TUNING.bunched * bunched
        costs: Floats = self.worth * each + _TUNING.hidden * hidden
        return costs
