"""Checks of a layout's geometry with Shapely, independent of the intervals that produced it."""

from shapely import LineString, Point, STRtree, box

_ROUNDING = 0.02


def shapes(label):
    """The box and the leader of a Label or a StraightLabel."""
    (x0, y0, x1, y1), leader = label.box, LineString(getattr(label, "path", label.leader))
    return box(x0 + _ROUNDING, y0 + _ROUNDING, x1 - _ROUNDING, y1 - _ROUNDING), leader


def collide(first, second):
    """Two leaders that start at one point have to meet there."""
    (box_1, leader_1), (box_2, leader_2) = shapes(first), shapes(second)
    twins = first.leader[0] == second.leader[0] and first.leader[1] != second.leader[1]
    pairs = [(box_1, box_2), (box_1, leader_2), (leader_1, box_2), *([] if twins else [(leader_1, leader_2)])]
    return any(ours.intersects(theirs) for ours, theirs in pairs)


def assert_legible(layout):
    problem, page, frame = layout.problem, layout.problem.page, layout.problem.page.frame
    inside = Point(frame.middle).buffer(frame.width / 2, quad_segs=128) if frame.shape == "circle" else box(*frame.box)
    lowest = min([page.footer[1], *(entry.y for entry in page.legend)])
    for label in layout.labels:
        area, leader = shapes(label)
        assert box(0, 0, page.width, lowest).contains(area), f"{label.name} leaves the labels' part of the page"
        assert not area.intersects(inside), f"{label.name} covers the map"
        assert inside.distance(Point(label.point)) < _ROUNDING
        for number, inset in enumerate(problem.insets):
            crosses = box(*inset.frame.box).buffer(-_ROUNDING).intersects(leader)
            assert number == label.inset or not crosses, f"the leader of {label.name} runs over an inset"
        assert leader.coords[0] == label.point
        assert area.distance(Point(leader.coords[-1])) < 3.1, f"the leader of {label.name} misses it"
    spaced = problem.settings.leaders != "straight" or frame.shape == "rectangle"
    spacing = problem.settings.spacing - 2 * _ROUNDING if spaced else 0
    extents = [box(*label.box).union(shapes(label)[1]) for label in layout.labels]
    for one, other in STRtree(extents).query(extents, "dwithin", max(spacing, 0)).T.tolist() if extents else ():
        first, second = layout.labels[one], layout.labels[other]
        if one < other:
            assert not collide(first, second), f"{first.name} meets {second.name}"
            assert box(*first.box).distance(box(*second.box)) >= spacing, f"{first.name} is too near {second.name}"
    assert len({label.id for label in layout.labels}) == len(layout.labels)
