"""Bounding the work on a crowded view: only a few thousand names are ever measured.

Places of one category whose ports lie within a few pixels compete for one label, so only the most important of
them is kept. A lighter one with a shorter name might have made a better layout, which is why a layout from a
shortlist is never called optimal.
"""

import numpy as np
from numpy.typing import NDArray

from labeling.model.ranking import pick_best_of_each
from labeling.model.view import Floats

LIMIT = 5000


def shortlist(
    ports: Floats, codes: NDArray[np.intp], weights: Floats, nearness_to_frame: Floats, ids: NDArray[np.object_]
) -> NDArray[np.intp]:
    """Return the rows to keep: about `LIMIT` at most, and the same places whatever the order of the rows.

    Ties in weight go to the place nearest the frame, and then to the smallest id.
    """
    if len(ports) <= LIMIT:
        return np.arange(len(ports))
    bucket = _number_buckets(ports.astype(np.intp), codes)
    rows = pick_best_of_each(np.arange(len(ports)), bucket, weights, nearness_to_frame)
    rows = rows[np.argsort(ids[rows])]
    return rows[np.unique(bucket[rows], return_index=True)[1]]


def _number_buckets(pixels: NDArray[np.intp], codes: NDArray[np.intp]) -> NDArray[np.intp]:
    """Number the stretches of the boundary, for each category, as finely as the limit allows."""
    length = int(pixels.max()) + 1
    used_code, used_pixel = np.divmod(np.unique(codes * length + pixels), length)
    stretch = 1
    while stretch < length and len(np.unique(used_code * length + used_pixel // stretch)) > LIMIT:
        stretch += 1 + stretch // 4
    return codes * (length // stretch + 1) + pixels // stretch
