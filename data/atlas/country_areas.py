"""The room for each country's name: its shape, simplified and shrunk so that all of it lies inside the true one."""

import json
import lzma

import numpy as np
import shapely

from data.atlas.names import countries
from labeling.reading.atlas import COUNTRY_AREAS, COUNTRY_STEPS, data_folder

_COARSEST = 0.02  # degrees
_LEAST_PART = 0.02  # of the country


def save() -> None:
    rows = []
    for name, shape in countries():
        error = min(shape.area**0.5 / 60, _COARSEST)
        room = shapely.set_precision(shape.simplify(error / 2).buffer(-1.5 * error).simplify(error), 1 / COUNTRY_STEPS)
        parts = [part for part in shapely.get_parts(room) if part.area > min(_LEAST_PART * room.area, 1)]
        if parts:
            rows.append(
                [name.text, name.latin, name.rank, [list(map(_steps, shapely.get_rings(part))) for part in parts]]
            )
    content = json.dumps(rows, ensure_ascii=False, separators=(",", ":")).encode()
    (data_folder("ground") / COUNTRY_AREAS).write_bytes(lzma.compress(content))


def _steps(ring: shapely.LinearRing) -> list[int]:
    return [int(step) for step in np.diff(np.rint(np.array(ring.coords) * COUNTRY_STEPS), axis=0, prepend=0).flat]
