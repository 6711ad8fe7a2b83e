"""The halos of labels on an automatic page. Each takes the color of the ground under it, where white would glow."""

from collections.abc import Sequence

import numpy as np

from labeling.basemaps.shores import Areas, Shores
from labeling.basemaps.source import LAND, WATER
from labeling.choosing.result import Result
from labeling.drawing.dots import map_of
from labeling.drawing.ground.background import Background
from labeling.drawing.ground.style import FOCUS
from labeling.drawing.shades import mix
from labeling.model.projections import wrap_longitude
from labeling.page.fitting import grid_over
from labeling.page.focus import find_focus

_STEPS = 4  # The ground is looked at in so many rows and columns of each box.
_VEILED = mix(LAND, FOCUS.veil, FOCUS.opacity)


def choose_halos(layout: Result, grounds: Sequence[Background]) -> dict[str, str]:
    """Return the halo of each label by its id, but for those on streets, on a picture or in a house style's colors."""
    problem, halos = layout.problem, dict[str, str]()
    if not (problem.settings.auto and problem.traits.names_on_map) or problem.settings.ground:
        return {}
    for under in grounds:
        number = -1 if under.inset is None else under.inset
        labels = [
            each for each, at in zip(layout.labels, layout.indices, strict=False) if problem.inset_of[at] == number
        ]
        if not labels or len(under.basemaps) != 1 or problem.settings.basemap != "auto" or problem.places.basemap:
            continue
        frame, view = map_of(problem, under.inset)
        points = np.vstack([np.column_stack(grid_over(label.box, _STEPS)) for label in labels])
        lon, lat = np.nan_to_num(view.to_degrees(points, frame.middle)).T
        degrees, lands = np.column_stack([wrap_longitude(lon), lat]), [LAND] * len(labels)
        if (focus := find_focus(problem.places, problem.settings)) and any(
            each.name == "focus" for each in under.finish
        ):
            held = Areas(np.array([focus.territory])).hold(degrees).reshape(len(labels), -1).mean(axis=1)
            lands = [mix(_VEILED, FOCUS.land, share) for share in held.round().tolist()]
        # Across a shore, a halo lies between the two colors, and is faint on both.
        wet = Shores(under.basemaps).is_water(degrees).reshape(len(labels), -1).mean(axis=1)
        shares = np.select([wet > 0.8, wet > 0.3], [1, 0.4], 0).tolist()
        halos |= {label.id: mix(land, WATER, share) for label, land, share in zip(labels, lands, shares, strict=True)}
    return halos
