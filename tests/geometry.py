"""Checks of a layout's geometry with Shapely, independent of the intervals that produced it."""

from itertools import combinations

from shapely import LineString, Point, box

_ROUNDING = 0.02


def shapes(label):
    """The box and the leader of a Label or a Placement."""
    return box(*label.box).buffer(-_ROUNDING), LineString(label.leader)


def collide(first, second):
    return any(ours.intersects(theirs) for ours in shapes(first) for theirs in shapes(second))


def assert_legible(layout):
    page, frame = layout.problem.page, layout.problem.page.frame
    inside = Point(frame.middle).buffer(frame.width / 2, quad_segs=128) if frame.shape == "circle" else box(*frame.box)
    lowest = min([page.footer[1], *(entry.y for entry in page.legend)])
    for label in layout.labels:
        area, leader = shapes(label)
        assert box(0, 0, page.width, lowest).contains(area), f"{label.name} leaves the labels' part of the page"
        assert not area.intersects(inside), f"{label.name} covers the map"
        assert inside.distance(Point(label.point)) < _ROUNDING
        assert leader.coords[0] == label.point
        assert area.distance(Point(leader.coords[-1])) < 3.1, f"the leader of {label.name} misses it"
    for first, second in combinations(layout.labels, 2):
        assert not collide(first, second), f"{first.name} meets {second.name}"
    assert len({label.id for label in layout.labels}) == len(layout.labels)
