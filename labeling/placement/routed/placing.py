"""From spots to the boxes and leaders that are drawn."""

from labeling.model.label import Point
from labeling.placement.routed.margin import Margin, Spot
from labeling.placement.way import Placement


def placements(margin: Margin, spots: list[Spot]) -> list[Placement]:
    """Side by side, and along each side."""
    order = [side.side for side in margin.sides]
    free = [spot for spot in spots if spot.place not in margin.fixed]
    fixed = [spot for spot in spots if spot.place in margin.fixed]
    # As they were judged: the free leaders dodge each other, and the fixed ones stay as they are.
    paths = [*margin.paths(free, apart=True).round(2).tolist(), *margin.paths(fixed, apart=False).round(2).tolist()]
    placed = []
    for spot, corners in zip([*free, *fixed], paths, strict=True):
        lines, width, height = margin.lettering(spot.place, spot.track.axis)
        path, box = _without_repeats(corners), spot.track.box(spot.start, width, height)
        placement = Placement(spot.place, lines, box, (path[0], path[-1]), path, spot.track.side)
        placed.append((order.index(placement.side), spot.start, placement))
    return [placement for *_, placement in sorted(placed)]


def _without_repeats(corners: list[list[float]]) -> tuple[Point, ...]:
    points = tuple(dict.fromkeys((x, y) for x, y in corners))
    return (points[0], points[-1]) if all(y == points[0][1] for _, y in points) else points
