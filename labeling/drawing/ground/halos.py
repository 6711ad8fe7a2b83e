"""The halos of labels on an automatic page. Each takes the color of the ground under it, where white would glow."""

from labeling.basemaps.source import LAND, WATER
from labeling.choosing.result import Result
from labeling.drawing.ground.style import FOCUS
from labeling.drawing.shades import mix
from labeling.page.terrain import find_terrain, has_terrain

_VEILED = mix(LAND, FOCUS.veil, FOCUS.opacity)
_HALOS = {"sea": WATER, "shore": mix(LAND, WATER, 0.4), "focus": FOCUS.land, "surroundings": _VEILED, "land": LAND}
"""Across a shore, a halo lies between the two colors, and is faint on both."""


def choose_halos(layout: Result) -> dict[str, str]:
    """Return the halo of each label by its id. There are none on streets, on a picture or in a house style's colors."""
    problem, halos = layout.problem, {}
    if problem.traits.names_on_map and has_terrain(problem.places, problem.settings) and not problem.settings.ground:
        for label, inset in zip(layout.labels, problem.inset_of[list(layout.indices)].tolist(), strict=False):
            frame, view = problem.get_map(inset)
            terrain = find_terrain(problem.places, problem.settings, view, frame)
            halos[label.id] = _HALOS[terrain.find_main_ground(label.box)] if terrain else LAND
    return halos
