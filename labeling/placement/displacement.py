"""Moving markers that would hide each other a little apart, as a cartographer does on a page that names them all."""

from dataclasses import replace
from typing import NamedTuple, TypeVar

import numpy as np

from labeling.model.markers import marker_size
from labeling.model.ranking import among
from labeling.placement.contact import as_complex
from labeling.placement.setup import Setup

_Setup = TypeVar("_Setup", bound=Setup)

_GOLDEN_ANGLE = 2.39996


class _Tuning(NamedTuple):
    """Distances are in sizes of a marker."""

    most_places: int = 220
    """With more, most places are small dots, which may overlap."""
    apart: float = 1.35
    """The distance that is sought between two middles."""
    farthest: float = 0.9
    """The most that a marker moves from its true position."""
    rounds: int = 12


_TUNING = _Tuning()


def displace_markers(setup: _Setup) -> _Setup:
    """Return the setup with overlapping markers pushed apart, each by less than its own size and within its frame."""
    places = setup.pool[~among(setup.pool, np.array(list(setup.areas), np.intp))]
    if not 1 < len(places) <= _TUNING.most_places:
        return setup
    places, size = places[np.argsort(setup.places.ids[places])], marker_size(setup.settings)
    true = as_complex(setup.points[places])
    first, second = np.nonzero(np.triu(np.abs(true[:, None] - true) < (_TUNING.apart + 2 * _TUNING.farthest) * size, 1))
    # Markers on the very same spot need a direction in which to part.
    shift = 1e-3 * np.exp(1j * _GOLDEN_ANGLE * np.arange(len(places)))
    for _ in range(_TUNING.rounds):
        between = (true + shift)[first] - (true + shift)[second]
        push = between / np.abs(between) * np.maximum(_TUNING.apart * size - np.abs(between), 0) / 2
        np.add.at(shift, first, push)
        np.add.at(shift, second, -push)
        shift *= _TUNING.farthest * size / np.maximum(np.abs(shift), _TUNING.farthest * size)
    points = setup.points.copy()
    moved = np.column_stack([(true + shift).real, (true + shift).imag]).round(2)
    for number, frame in enumerate([setup.page.frame, *(inset.frame for inset in setup.insets)], -1):
        ours = (setup.inset_of[places] == number) & frame.contains(moved) & (np.abs(shift) > 0.1)
        points[places[ours]] = moved[ours]
    displaced = replace(setup, points=points)
    # A second entry for one thing is known by its spot, so it must not be parted from the first.
    return displaced if np.array_equal(displaced.pool, setup.pool) else setup
