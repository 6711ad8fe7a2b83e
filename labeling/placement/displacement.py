"""Moving markers that would hide each other a little apart, as a cartographer does on a page that names them all."""

from dataclasses import replace
from typing import TypeVar

import numpy as np

from labeling.model.markers import marker_size
from labeling.model.ranking import among
from labeling.placement.contact import as_complex
from labeling.placement.setup import Setup

_Setup = TypeVar("_Setup", bound=Setup)

_MOST_PLACES = 220  # With more, most places are small dots, which may overlap.
_APART, _FARTHEST = 1.35, 0.9  # times the marker's size: between two middles, and from a marker to its true position
_ROUNDS = 12
_GOLDEN_ANGLE = 2.39996


def displace_markers(setup: _Setup) -> _Setup:
    """Return the setup with overlapping markers pushed apart, each by less than its own size and within its frame."""
    places = setup.pool[~among(setup.pool, np.array(list(setup.areas), np.intp))]
    if not 1 < len(places) <= _MOST_PLACES:
        return setup
    places, size = places[np.argsort(setup.places.ids[places])], marker_size(setup.settings)
    true = as_complex(setup.points[places])
    first, second = np.nonzero(np.triu(np.abs(true[:, None] - true) < (_APART + 2 * _FARTHEST) * size, 1))
    # Markers on the very same spot need a direction in which to part.
    shift = 1e-3 * np.exp(1j * _GOLDEN_ANGLE * np.arange(len(places)))
    for _ in range(_ROUNDS):
        between = (true + shift)[first] - (true + shift)[second]
        push = between / np.abs(between) * np.maximum(_APART * size - np.abs(between), 0) / 2
        np.add.at(shift, first, push)
        np.add.at(shift, second, -push)
        shift *= _FARTHEST * size / np.maximum(np.abs(shift), _FARTHEST * size)
    points = setup.points.copy()
    moved = np.column_stack([(true + shift).real, (true + shift).imag]).round(2)
    for number, frame in enumerate([setup.page.frame, *(inset.frame for inset in setup.insets)], -1):
        ours = (setup.inset_of[places] == number) & frame.contains(moved) & (np.abs(shift) > 0.1)
        points[places[ours]] = moved[ours]
    displaced = replace(setup, points=points)
    # A second entry for one thing is known by its spot, so it must not be parted from the first.
    return displaced if np.array_equal(displaced.pool, setup.pool) else setup
