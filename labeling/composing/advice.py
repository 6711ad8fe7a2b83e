"""Whether a page that was not composed would gain much from it. This looks at the page alone, to be quick."""

import math

import numpy as np

from labeling.choosing.result import Result
from labeling.composing.areas import find_clusters
from labeling.composing.choices import choose_projection
from labeling.composing.crowding import Crowding
from labeling.composing.inventory import take_inventory
from labeling.model.settings import Settings
from labeling.page.opening_view import shows_the_world, subject_of

_MUCH_RELIEF = 0.8  # in the cost of crowding, by one inset
_MANY = 5  # places
_NARROW = 0.55  # of the frame's width or height


def would_help(layout: Result) -> str:
    """Say what composing would mend on this page. The answer is empty if that is not much."""
    problem = layout.problem
    settings, frame, places = problem.settings, problem.page.frame, problem.places
    if (
        settings.compose
        or settings.view
        or settings.bbox
        or settings.inset
        or settings.scale
        or len(problem.pool) < _MANY
    ):
        return ""
    is_world = shows_the_world(problem.view, frame)
    if is_world and choose_projection(subject_of(places, settings), settings) == "equal-earth":
        return "Mercator gives much of this page to the poles."
    inventory = take_inventory(places, settings, problem.traits)
    points = problem.view.locate(inventory.places.lon, inventory.places.lat, frame.middle)
    free, em = frame.contains(points), settings.font_size
    among = free[inventory.wanted]
    crowding = Crowding.of(inventory, among, points[inventory.wanted[among]] / em, settings, problem.traits)
    found = find_clusters(inventory, points / em, free, math.sqrt(frame.area) / em, crowding, _MUCH_RELIEF)
    if any(np.isin(inventory.wanted, rows).sum() >= _MANY for rows in found):
        return "Many of the places crowd into one part of the map, which an inset could enlarge."
    filled = np.ptp(problem.points[problem.inside], axis=0) / (frame.width, frame.height)
    if settings.size == Settings.size and frame.shape == "rectangle" and filled.min() < _NARROW < filled.max():
        return f"The places fill only {filled.min():.0%} of the frame's {('width', 'height')[filled.argmin()]}."
    return ""
