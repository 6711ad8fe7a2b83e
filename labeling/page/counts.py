"""The number of labels where the user names none."""

import numpy as np

from labeling.model.view import Floats

_SMALL_FILE = 1.5  # times the calm count; leaving out the last few places of a file would look like a fault


def calm_count(calm: int, weights: Floats, most: int) -> int:
    """The `calm` count of a page, or all places: of a small file, or of one without importance, up to `most`.

    >>> calm_count(40, np.arange(88.0), 100), calm_count(40, np.ones(88), 100), calm_count(40, np.arange(50.0), 100)
    (40, 88, 50)
    """
    count = len(weights)
    is_whole = count <= _SMALL_FILE * calm or (count <= most and not np.ptp(weights))
    return max(count, calm) if is_whole else calm
