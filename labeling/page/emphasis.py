"""Which labels are emphasized, and the room that margins and keys must keep for their larger type."""

import numpy as np
from numpy.typing import NDArray

from labeling.model.categories import code_shown_categories
from labeling.model.places import Places
from labeling.model.ranking import Indices
from labeling.model.settings import Settings
from labeling.text.font import EMPHASIS, drawable, width

_SAMPLE = 100  # of the most important emphasized places
_FAMOUS, _MOST_SIGHTS = 8, 12  # on the scale of 1 to 10 that OpenStreetMap's places are weighed by
_LEAST_SIGHTS = 2
_LONGEST_WORD = 14  # ems; a longer one may be broken


def mark_emphasized(places: Places, settings: Settings, codes: Indices) -> NDArray[np.bool_]:
    """Say for each place whether its label is larger and bold. `codes` are the places' categories, or -1."""
    chosen = {settings.rename.get(name, name) for name in settings.emphasize_categories}
    is_emphasized: NDArray[np.bool_] = np.array([*(name in chosen for name in settings.categories or ()), False])[codes]
    is_emphasized[[places.index_of[key] for key in settings.emphasize if key in places.index_of]] = True
    return is_emphasized


def choose_chief_sights(places: Places) -> tuple[str, ...]:
    """Return the ids of the few sights that a town from OpenStreetMap is known for, to set them off from its shops."""
    if not (places.featured and places.reading.options.weight is None):
        return ()
    rows = np.flatnonzero(places.weights >= _FAMOUS)
    if len(rows) < _LEAST_SIGHTS or len(places.categories) == 1:  # A reader would ask why just these are bold.
        return ()
    return tuple(places.ids[rows[np.argsort(-places.weights[rows], kind="stable")[:_MOST_SIGHTS]]])


def measure_emphasized_word(places: Places, settings: Settings) -> float:
    """Return the ems of the longest word in the likeliest emphasized names, or 0 if there are none."""
    if not (settings.emphasize or settings.emphasize_categories):
        return 0
    rows = np.flatnonzero(mark_emphasized(places, settings, code_shown_categories(places, settings)))
    names = places.names[rows[np.argsort(-places.weights[rows], kind="stable")[:_SAMPLE]]]
    widths = (EMPHASIS * width(word, settings.bold) for name in names for word in drawable(name[:200]).split())
    return min(max(widths, default=0), _LONGEST_WORD)
