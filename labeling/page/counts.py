"""The number of labels where the user names none: the calm count of each placement, and when a file is named whole."""

from typing import NamedTuple

import numpy as np

from labeling.model.label import Box
from labeling.model.settings import Settings
from labeling.model.view import Floats
from labeling.page.margins import sides_in_use

MOST_NAMED_WHOLE = 110
"""About the most places that the usual page can name, on the map or in a key."""


class _Tuning(NamedTuple):
    in_margin: int = 40
    """The labels in the margin of the default page."""
    worth_of_width: float = 0.3
    """A pixel along the top holds so much less label than one down the side."""
    tallest: float = 1.15
    """The most of a page's height that counts, in times its width. The ends of a taller one are far from most data."""
    room_on_map: float = 110
    """The square ems of the page for each name on the map."""
    fewest_ranks: int = 4
    """With more different weights, the places are ranked."""
    room_in_key: float = 95
    """The square ems of the room for each entry of a key."""
    small_file: float = 1.5
    """A file of so many times the calm count is named whole: leaving out its last few would look like a fault."""


_TUNING = _Tuning()


def count_in_margin(settings: Settings) -> int:
    """Return the calm count of labels in the margin. It depends on the page alone, so it holds during a pan.

    >>> count_in_margin(Settings()), count_in_margin(Settings(sides=("left",)))
    (40, 14)
    """
    (width, height), sides = settings.size, sides_in_use(settings)
    if settings.frame == "circle":
        height, sides = min(height, width - 24 * settings.font_size), ("left", "right")
    height = min(height, _TUNING.tallest * width)
    room = sum(height if side in ("left", "right") else _TUNING.worth_of_width * width for side in sides)
    pitch = (3 * settings.font_size + max(settings.spacing - 4, 0)) / 3
    usual_ems = 2 * (Settings.size[1] + _TUNING.worth_of_width * Settings.size[0]) / Settings.font_size
    return max(round(_TUNING.in_margin * room / pitch / usual_ems), 1)


def count_on_map(settings: Settings) -> int:
    """Return the calm count of names on the map.

    >>> count_on_map(Settings())
    44
    """
    return max(round(settings.size[0] * settings.size[1] / settings.font_size**2 / _TUNING.room_on_map), 1)


def is_ranking(weights: Floats) -> bool:
    """Say whether the weights rank the places, and do not merely mark a few."""
    return len(np.unique(weights[:: len(weights) // 20_000 + 1])) > _TUNING.fewest_ranks


def count_in_key(room: Box, settings: Settings) -> int:
    """Return the calm count of entries in a key that shares this room with the map."""
    return max(round((room[2] - room[0]) * (room[3] - room[1]) / settings.font_size**2 / _TUNING.room_in_key), 1)


def calm_count(calm: int, weights: Floats, most: int, *, auto: bool = False) -> int:
    """Return the `calm` count of a page, or the number of places where all should be named.

    That is so for a small file and, up to `most` places, for a file without importance or a page with `auto`.

    >>> calm_count(40, np.arange(88.0), 100), calm_count(40, np.ones(88), 100), calm_count(40, np.arange(50.0), 100)
    (40, 88, 50)
    >>> calm_count(40, np.arange(88.0), 100, auto=True)
    88
    """
    count = len(weights)
    is_whole = count <= _TUNING.small_file * calm or (count <= most and (auto or not np.ptp(weights)))
    return max(count, calm) if is_whole else calm
