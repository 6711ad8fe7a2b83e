"""Bounding the work on a crowded view: only a few thousand names are ever measured.

Places of one category whose ports lie within a few pixels compete for one label, so only the most important of
them is kept. A lighter one with a shorter name might have made a better layout, which is why a layout from a
shortlist is never called optimal.
"""

import numpy as np
from numpy.typing import NDArray

from labeling.view import Floats

LIMIT = 5000


def shortlist(
    ports: Floats, codes: NDArray[np.intp], weights: Floats, reach: Floats, ids: NDArray[np.object_]
) -> NDArray[np.intp]:
    """The rows to keep: about `LIMIT` at most, and the same places whatever the order of the rows.

    Ties in weight go to the place nearest the frame, and then to the smallest id.
    """
    if len(ports) <= LIMIT:
        return np.arange(len(ports))
    per_category = max(LIMIT // int(np.count_nonzero(np.bincount(codes))), 1)
    stretch = np.minimum((ports / (ports.max() + 1) * per_category).astype(np.intp), per_category - 1)
    bucket = codes * per_category + stretch
    rows = np.arange(len(ports))
    for merit in (weights, reach):
        best = np.full(bucket.max() + 1, -np.inf)
        np.maximum.at(best, bucket[rows], merit[rows])
        rows = rows[merit[rows] == best[bucket[rows]]]
    rows = rows[np.argsort(ids[rows])]
    return rows[np.unique(bucket[rows], return_index=True)[1]]
