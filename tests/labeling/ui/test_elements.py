import re

import numpy as np
import pytest

from labeling.drawing.scene import Group, Shape, joined
from labeling.ui.live.elements import elements


def follow_path(data):
    """Return the lines of SVG path data, by the rules of the SVG specification for `m` and `z`."""
    lines, pen = [], np.zeros(2)
    for numbers, closed in re.findall(r"m([^mz]+)(z?)", data):
        steps = np.array(re.findall(r"-?\d+(?:\.\d+)?", numbers), float).reshape(-1, 2)
        lines.append(pen + steps.cumsum(axis=0))
        pen = lines[-1][0 if closed else -1]
    return lines


@pytest.mark.parametrize("fill", [None, "#112233"])
def test_a_path_of_steps_passes_through_every_point_without_drifting(fill):
    random = np.random.default_rng(1)
    lines = [random.uniform(-2000, 2000, (count, 2)) for count in (3, 2000, 2, 50)]
    ((_, attributes, _),) = elements(Group("ground", (Shape(joined(lines), fill, "#000000"),)))
    assert attributes["d"].count("z") == (len(lines) if fill else 0)
    for drawn, line in zip(follow_path(attributes["d"]), lines, strict=True):
        assert drawn == pytest.approx(line, abs=0.0501)
