"""Seeded requests for labels on the map or in a key, and checks of their geometry with Shapely."""

import random
from dataclasses import replace

import numpy as np
from shapely import LineString, Point, STRtree, box

from labeling.choosing.arrange import arrange
from labeling.model.extras import Inset
from labeling.model.settings import Settings
from labeling.placement.problem import pose
from tests.random_views import PATTERNS, panned, patterned

_ROUNDING = 0.02
_BESIDE = 10  # pixels from a place to a label without a leader


def laid_out(places, after=None, **options):
    """`after` is the layout of a moment ago."""
    earlier = {"shown": after.ids, "before": after.labels} if after else {}
    return arrange(pose(places, replace(after.problem.settings if after else Settings(), **options), **earlier))


def by_id(layout):
    return {label.id: label for label in layout.labels}


def middle(label):
    """Of what stands on the map."""
    return np.reshape(label.badge or label.box, (2, 2)).mean(axis=0)


def random_request(placement, seed, sources, insets=0):
    dice = random.Random(seed)
    real = dice.random() < 0.7
    places = dice.choice(sources) if real else patterned(dice.choice(list(PATTERNS)), dice.choice([12, 30]), dice)
    settings = Settings(
        placement=placement,
        frame=dice.choice(["rectangle"] * 3 + ["circle"]),
        size=dice.choice([(1000, 700), (793.7, 1122.52), (700, 500), (700, 500)]),
        font_size=dice.choice([12, 12, 10, 16, 24]),
        spacing=dice.choice([0, 2.5, 4, 4, 12]),
        labels=dice.choice([None] * 4 + [12, 24, 40, "all"]),
        method=dice.choice(["fair"] * 6 + ["balanced", "max-weight", "priority"]),
        time_limit=0.3,
    )
    settings = panned(pose(places, settings), dice.uniform(-0.3, 0.3), dice.uniform(-0.3, 0.3), dice.uniform(-1, 1.5))
    if insets:
        settings = replace(settings, inset=tuple(inset_around(pose(places, settings), dice) for _ in range(insets)))
    problem, extra = pose(places, settings), dice.random()
    if settings.method != "fair" or not len(problem.pool) or extra > 0.5:
        return problem
    if extra < 0.25:
        return pose(places, replace(settings, pin=neighbors(problem, dice.choice(problem.pool.tolist()), 12)))
    before = arrange(problem)
    dragged = dice.sample(before.ids, min(len(before.ids), dice.randint(1, 3)))
    positions = {key: (dice.uniform(0, settings.size[0]), dice.uniform(0, settings.size[1])) for key in dragged}
    return pose(places, replace(settings, positions=positions), shown=before.ids, before=before.labels)


def inset_around(problem, dice):
    places, index = problem.places, dice.choice(problem.pool.tolist() or [0])
    lon, lat, reach = places.lon[index], places.lat[index], min(max(np.ptp(places.lat) / 12, 1e-4), 3)
    return Inset((max(lon - reach, -180), lat - reach / 2, min(lon + reach, 180), lat + reach / 2))


def neighbors(problem, index, count):
    distances = np.hypot(*(problem.points[problem.pool] - problem.points[index]).T)
    return tuple(problem.places.ids[problem.pool[np.argsort(distances, kind="stable")[:count]]])


def pairs(these, those, within=0.0):
    found = STRtree(those).query(these, "dwithin", within).T.tolist() if these else []
    return [(one, other) for one, other in found if one != other]


def assert_sound(layout):
    problem, labels = layout.problem, layout.labels
    frame, on_map = problem.page.frame, problem.settings.placement == "map"
    inside = Point(frame.middle).buffer(frame.width / 2, quad_segs=256) if frame.shape == "circle" else box(*frame.box)
    boxes = [box(*label.box).buffer(-_ROUNDING) for label in labels]
    marks = boxes if on_map else [box(*label.badge).buffer(-_ROUNDING) for label in labels]
    points, leaders = [Point(label.point) for label in labels], [LineString(label.path) for label in labels]
    assert len(by_id(layout)) == len(labels)
    insets = [box(*inset.frame.box) for inset in problem.insets]
    for label, mark, point, leader in zip(labels, marks, points, leaders, strict=True):
        assert (inside if label.inset is None else insets[label.inset]).contains(mark), f"{label.name} leaves its frame"
        for other in (inset.buffer(-_ROUNDING) for number, inset in enumerate(insets) if number != label.inset):
            assert not other.intersects(mark.union(leader)), f"{label.name} runs over an inset"
        if label.path:
            assert label.path[0] == label.point
            assert mark.distance(Point(label.path[-1])) < 4, f"the leader of {label.name} misses it"
        else:
            assert mark.distance(point) < _BESIDE, f"{label.name} stands apart with no leader"
    assert not [(one, other) for one, other in pairs(leaders, leaders) if points[one] != points[other]]
    assert not pairs(marks, marks, problem.settings.spacing * on_map)
    if on_map:
        assert not any(area.intersects(point) for area, point in zip(boxes, points, strict=True))
        assert not pairs(points, boxes, problem.settings.font_size / 6), "a label covers a marker"
        assert not pairs(leaders, boxes)
    else:
        assert all(box(*problem.page.room).contains(area) and not area.intersects(inside) for area in boxes)
        assert not pairs(boxes, boxes)
        has_own_numbers = problem.settings.number or problem.settings.key_order in ("names", "rows")
        assert has_own_numbers or [label.number for label in labels] == list(range(1, len(labels) + 1))
