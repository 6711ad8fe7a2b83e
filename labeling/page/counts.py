"""The number of labels where the user names none."""

import numpy as np

from labeling.model.view import Floats

MOST_NAMED_WHOLE = 110
"""About the most places that the usual page can name, on the map or in a key."""

_SMALL_FILE = 1.5  # times the calm count; leaving out the last few places of a file would look like a fault


def calm_count(calm: int, weights: Floats, most: int, *, auto: bool = False) -> int:
    """Return the `calm` count of a page, or the number of places where all should be named.

    That is so for a small file and, up to `most` places, for a file without importance or a page with `auto`.

    >>> calm_count(40, np.arange(88.0), 100), calm_count(40, np.ones(88), 100), calm_count(40, np.arange(50.0), 100)
    (40, 88, 50)
    >>> calm_count(40, np.arange(88.0), 100, auto=True)
    88
    """
    count = len(weights)
    is_whole = count <= _SMALL_FILE * calm or (count <= most and (auto or not np.ptp(weights)))
    return max(count, calm) if is_whole else calm
