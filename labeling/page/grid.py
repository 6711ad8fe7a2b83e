"""The squares by which an index finds a place, and the room that the page keeps for their letters and a short index.

The squares divide the frame, so they stay put during a pan, and an inset lies in them as the main map does.
"""

import math
from string import ascii_uppercase
from typing import NamedTuple

import numpy as np

from labeling.model.categories import code_shown_categories
from labeling.model.label import Box, Point
from labeling.model.places import Places
from labeling.model.settings import Settings
from labeling.page.counts import MOST_NAMED_WHOLE, count_on_map
from labeling.page.frame import Frame
from labeling.text.font import LINE_HEIGHT, width

LETTER_BAND = 1.2
"""The ems around the frame in which the letters and numbers stand."""
INDEX_SIZE = 0.8
"""The ems of an index that shares its page with the map."""
INDEX_COLUMN, INDEX_GUTTER, ENTRY_PITCH = 15.0, 1.6, 1.4
"""An index's least width of a column, the gap between two, and the height of an entry of one line, in its own ems."""

_SQUARE = 11  # ems; a reader takes in so much of a map at a glance
_FEWEST_SQUARES = 3  # along the frame's longer side
_MOST_INDEX = 0.22  # of the page's height
_BESIDE_NAME = 4.5  # ems of an entry, for its symbol and its square
_MOST_MEASURED = 400


class Grid(NamedTuple):
    """Equal squares, or nearly squares, lettered from the left and numbered from the top."""

    box: Box
    columns: int
    rows: int

    @property
    def edges(self) -> tuple[list[float], list[float]]:
        """The x of each line between or beside the columns, and the y of each for the rows."""
        left, top, right, bottom = self.box
        return np.linspace(left, right, self.columns + 1).tolist(), np.linspace(top, bottom, self.rows + 1).tolist()

    def find_square(self, point: Point) -> str:
        """Name the square that holds a point. One beyond the frame counts to the nearest.

        >>> grid = Grid((10, 10, 410, 310), columns=4, rows=3)
        >>> grid.find_square((215, 20)), grid.find_square((410, 310))
        ('C1', 'D3')
        """
        column, row = (int(np.searchsorted(each[1:-1], at)) for each, at in zip(self.edges, point, strict=True))
        return f"{ascii_uppercase[column]}{row + 1}"


def lay_out_grid(frame: Frame, settings: Settings) -> Grid:
    """Divide the frame into squares of a size that suits the type."""
    longer = max(frame.width, frame.height)
    side = max(min(_SQUARE * settings.font_size, longer / _FEWEST_SQUARES), longer / len(ascii_uppercase))
    return Grid(frame.box, max(round(frame.width / side), 1), max(round(frame.height / side), 1))


def count_index_columns(across: float) -> int:
    """Return the number of columns of an index that is so many of its ems wide."""
    return max(int((across + INDEX_GUTTER) / (INDEX_COLUMN + INDEX_GUTTER)), 1)


def measure_index(places: Places, settings: Settings, across: float) -> float:
    """Return the height of the band that a short index needs on the map's page, or 0 for a long one.

    The page is divided before any label is chosen, so this goes by the labels to be expected, whatever the view.
    """
    if not (settings.index and settings.method_traits.draws_labels):
        return 0
    shown, size = np.flatnonzero(code_shown_categories(places, settings) >= 0), INDEX_SIZE * settings.font_size
    count, columns = min(_expect_labels(places, settings, len(shown)), len(shown)), count_index_columns(across / size)
    room = max((across / size + INDEX_GUTTER) / columns - INDEX_GUTTER - _BESIDE_NAME, 1)
    names = places.names[shown[:: len(shown) // _MOST_MEASURED + 1]]
    more_lines = sum(min(int(width(name[:200], settings.font) / room), 2) for name in names) / max(len(names), 1)
    height = (math.ceil(count / columns) * (ENTRY_PITCH + LINE_HEIGHT * more_lines) + 1) * size
    return math.ceil(height) if count and height <= _MOST_INDEX * settings.size[1] else 0


def _expect_labels(places: Places, settings: Settings, shown: int) -> int:
    caps = [settings.mix.get(name, settings.f) for name in settings.categories or ()]
    if settings.count is not None:
        return settings.count
    if caps and None not in caps:
        return sum(filter(None, caps))
    if settings.labels == "all" or shown <= MOST_NAMED_WHOLE:
        return shown
    return count_on_map(settings)
