"""The labels that a web map could show: each name wrapped once, in the eight positions that MapLibre's anchors give."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from labeling.model.projections import project
from labeling.model.ranking import Indices, among, make_tie_breaks
from labeling.model.settings import Settings
from labeling.model.view import Floats
from labeling.placement.contact import Mask, Points
from labeling.placement.on_map.candidates import list_adjacent, measure_bulge
from labeling.placement.setup import Setup
from labeling.text.shapes import Wrapping

WORLD = 512
"""The width of the world at zoom 0, in pixels."""
ANCHORS = ("bottom-left", "left", "top-left", "bottom-right", "right", "top-right", "bottom", "top")
"""For each position, the part of the box that lies nearest to the point."""


@dataclass(frozen=True)
class Labels:
    """Parallel arrays with a row for each place. Its label has one position or several, each a column of `middle`."""

    place: Indices
    code: Indices
    """The category."""
    importance: Floats
    """Above 0, and at most 1."""
    prominence: Floats
    """The importance as it counts at one zoom. A method that balances raises it for the first places of a window."""
    is_pinned: Mask
    point: Points
    """In pixels at zoom 0."""
    middle: Points
    """From the point to the middle of the box."""
    half: Points
    """Half the diagonal of the box."""
    position: Indices
    """Once it is chosen, the position's place among the `ANCHORS`."""
    minzoom: Indices
    """Once it is chosen, the zoom from which the label is shown."""

    def __len__(self) -> int:
        return len(self.place)

    def __getitem__(self, rows: Indices | Mask | slice) -> "Labels":
        return Labels(*(column[rows] for column in vars(self).values()))

    def __add__(self, other: "Labels") -> "Labels":
        return Labels(*map(np.concatenate, zip(vars(self).values(), vars(other).values(), strict=True)))

    def fix(self, rows: Indices, positions: Indices, minzoom: int) -> "Labels":
        """Return the labels in these rows, each with just that position, shown from that zoom on."""
        middle = self.middle[rows, positions, None]
        return replace(self[rows], middle=middle, position=positions, minzoom=np.full_like(rows, minzoom))


def list_offsets(settings: Settings) -> Points:
    """Return for each position the pixels from the point to the box's anchor."""
    near = list_adjacent(settings)[0][: len(ANCHORS)]
    return near * (1 + measure_bulge(settings) / np.abs(near))


def make_labels(setup: Setup, wrappings: Mapping[int, Wrapping]) -> Labels:
    """Return the labels of the eligible places, each with all its positions, the most important first."""
    places, pool = setup.places, setup.eligible
    ties = make_tie_breaks(places.lon[pool], places.lat[pool])
    pool = pool[np.lexsort((places.ids[pool].astype(str), -ties, -places.weights[pool]))]
    x, y = project(places.lon[pool], places.lat[pool], "mercator")
    half = np.array([wrappings[index].half for index in pool.tolist()], np.complex128) * setup.settings.font_size
    direction = list_adjacent(setup.settings)[1][: len(ANCHORS)]
    outward = direction.real * half.real[:, None] + 1j * direction.imag * half.imag[:, None]
    importance = _make_positive(places.weights[pool])
    return Labels(
        place=pool,
        code=setup.codes[pool],
        importance=importance,
        prominence=importance,
        is_pinned=among(pool, setup.pins),
        point=np.asarray(WORLD * (x + 1j * y), np.complex128),
        middle=list_offsets(setup.settings) + outward,
        half=half,
        position=np.zeros_like(pool),
        minzoom=np.zeros_like(pool),
    )


def _make_positive(weights: Floats) -> Floats:
    """Scale the weights to at most 1. If any is 0 or less, all are raised first: every place is worth its room."""
    if weights.min(initial=1) <= 0:
        weights = weights - weights.min() + (np.ptp(weights) / 100 or 1)
    scaled: Floats = np.maximum(weights / weights.max(initial=0), 1e-12)
    return scaled
