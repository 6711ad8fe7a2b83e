import re

import numpy as np
import pytest
import shapely

from labeling.drawing.scene import Group, Shape, joined, pieces
from labeling.ui.live.elements import to_svg_elements
from labeling.ui.live.ground_layer import cut_into_batches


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
    ((_, attributes, _),) = to_svg_elements(Group("ground", (Shape(joined(lines), fill, "#000000"),)))
    assert attributes["d"].count("z") == (len(lines) if fill else 0)
    for drawn, line in zip(follow_path(attributes["d"]), lines, strict=True):
        assert drawn == pytest.approx(line, abs=0.0501)


@pytest.mark.parametrize("clockwise", [False, True])
def test_batches_of_buildings_keep_each_courtyard_with_its_building(clockwise):
    corners = np.random.default_rng(2).uniform(-240, 1200, (300, 2))
    houses = [shapely.box(x, y, x + 90, y + 90) - shapely.box(x + 40, y + 40, x + 50, y + 50) for x, y in corners]
    rings = shapely.get_rings(shapely.orient_polygons(houses, exterior_cw=clockwise))
    shape = Shape(joined(map(shapely.get_coordinates, rings)), "#112233")
    batches = [pieces(batch.points) for batch in cut_into_batches(Group("building", (shape,))).items]
    rebuilt = [
        shapely.Polygon(outer, [hole]) for each in batches for outer, hole in zip(each[::2], each[1::2], strict=True)
    ]
    assert len(batches) > 20
    assert sorted(shapely.to_wkt(shapely.normalize(rebuilt))) == sorted(shapely.to_wkt(shapely.normalize(houses)))
    assert cut_into_batches(Group("land", (shape,))).items == (shape,)
