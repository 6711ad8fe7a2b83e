"""An icon's SVG as polygons that fit a disc."""

from itertools import pairwise
from pathlib import Path
from xml.etree.ElementTree import parse

import numpy as np
import shapely
from fontTools.pens.recordingPen import RecordingPen
from fontTools.svgLib.path import parse_path

from labeling.model.pictograms import RADIUS

_FARTHEST, _WIDEST = 0.8, 0.66  # of the disc's radius
_TOLERANCE = 0.003
_STEPS = np.linspace(0, 1, 13)[1:, None]


def outline(icon: Path) -> list[list[list[int]]]:
    """The rings, wound as in the icon, about the middle of a disc of `RADIUS`."""
    pen = RecordingPen()
    for path in parse(icon).iterfind(".//{*}path"):
        parse_path(path.attrib["d"], pen)
    rings: list[list[np.ndarray]] = []
    for operator, points in pen.value:
        if operator == "moveTo":
            rings.append([np.array(points[0])])
        elif points:
            rings[-1].extend(_curve([rings[-1][-1], *map(np.array, points)]))
    everything = np.vstack(rings)
    middle = (everything.min(axis=0) + everything.max(axis=0)) / 2
    scale = min(_FARTHEST / np.hypot(*(everything - middle).T).max(), _WIDEST / np.abs(everything - middle).max())
    lines = [shapely.LineString((np.array(ring) - middle) * scale) for ring in rings if len(ring) > 2]
    return [np.rint(shapely.get_coordinates(line.simplify(_TOLERANCE)) * RADIUS).astype(int).tolist() for line in lines]


def _curve(controls: list[np.ndarray]) -> np.ndarray:
    """Points along a Bézier curve of any degree, by de Casteljau's algorithm."""
    while len(controls) > 1:
        controls = [a + _STEPS * (b - a) for a, b in pairwise(controls)]
    return controls[0]
