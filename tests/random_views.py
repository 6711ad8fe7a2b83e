"""Seeded random requests for labels in the margin, on real and on degenerate places."""

import random
from dataclasses import replace
from functools import cache

import numpy as np

from labeling import read_places
from labeling.choosing.arrange import arrange
from labeling.model.extras import Inset
from labeling.model.settings import SIDES, Settings
from labeling.model.view import View
from labeling.page.insets import bbox_of
from labeling.placement.problem import pose
from tests.builders import make_places

PATTERNS = {
    "grid": lambda n, _: (n % 6 * 0.002, n // 6 * 0.001),
    "one spot": lambda *_: (0, 0),
    "row": lambda n, _: (n * 0.0003, 0),
    "column": lambda n, _: (0, n * 0.0002),
    "knot": lambda _, dice: (dice.gauss(0, 3e-5), dice.gauss(0, 3e-5)),
}


@cache
def samples():
    return tuple(read_places(f"sample:{name}") for name in ("helsinki", "world", "greece"))


def patterned(pattern, count, dice):
    """Names of one to four lines in three categories, and one place far off, which keeps the view wide."""
    rows = [
        (f"P{n}{' word' * dice.choice([0, 0, 1, 2, 5, 9])}", "abc"[n % 3], 10 + east, 50 + north, dice.randint(1, 3))
        for n in range(count)
        for east, north in [PATTERNS[pattern](n, dice)]
    ]
    return make_places([*rows, ("far", "a", 10.02, 50.01, 1)])


def panned(problem, east, south, zoom=0.0):
    """The settings after a pan by these shares of the frame."""
    view, frame = problem.view, problem.page.frame
    lon, lat = view.to_degrees([np.add(frame.middle, (east * frame.width, south * frame.height))], frame.middle)[0]
    return replace(problem.settings, view=View((lon + 180) % 360 - 180, lat, view.zoom + zoom, view.projection))


def with_insets(problem, dice):
    """The settings with one or two insets around places in view: in a corner, along a side, or amid the map."""
    frame, insets = problem.page.frame, []
    for index in dice.sample(problem.pool.tolist(), min(dice.randint(1, 2), len(problem.pool))):
        reach, side = dice.uniform(15, 60), dice.uniform(0.2, 0.35) * min(frame.width, frame.height)
        bbox = bbox_of((*(problem.points[index] - reach), *(problem.points[index] + reach)), problem.view, frame.middle)
        x, y = (
            low + dice.choice([0, 1, dice.random()]) * (high - low - side)
            for low, high in zip(frame.box[:2], frame.box[2:], strict=True)
        )
        if bbox:
            insets.append(Inset(bbox, dice.choice([None, (x, y, x + side, y + side)])))
    return replace(problem.settings, inset=tuple(insets))


def random_problem(seed, sources, *, insets=False):
    dice = random.Random(seed)
    real = dice.random() < 0.7
    places = dice.choice(sources) if real else patterned(dice.choice(list(PATTERNS)), dice.choice([12, 30]), dice)
    leaders, frame = dice.choice([("fan", "rectangle")] * 2 + [("fan", "circle"), ("elbow", "rectangle")])
    sides = SIDES if dice.random() < 0.6 else tuple(dice.sample(SIDES, dice.randint(1, 3)))
    settings = Settings(
        leaders=leaders,
        frame=frame,
        sides=sides if leaders == "fan" or {"left", "right"} & set(sides) else SIDES,
        size=dice.choice([(1000, 700), (1000, 700), (793.7, 1122.52), (700, 500)]),
        font_size=dice.choice([12, 12, 9, 16]),
        spacing=dice.choice([0, 2.5, 4, 4, 12]),
        labels=dice.choice([None] * 4 + [12, 24, 24, 40, 40, "all"]),
        method=dice.choice(["fair"] * 6 + ["balanced", "max-weight", "priority", "greedy", "colorful"]),
        time_limit=0.3,
    )
    settings = panned(pose(places, settings), dice.uniform(-0.3, 0.3), dice.uniform(-0.3, 0.3), dice.uniform(-1, 1.5))
    if insets:
        settings = with_insets(pose(places, settings), dice)
    problem, extra = pose(places, settings), dice.random()
    if settings.method != "fair" or not len(problem.pool) or extra > 0.5:
        return problem
    if extra < 0.3:  # Twelve neighbors are pinned.
        distances = np.hypot(*(problem.points[problem.pool] - problem.points[dice.choice(problem.pool.tolist())]).T)
        return pose(places, replace(settings, pin=tuple(places.ids[problem.pool[np.argsort(distances)[:12]]])))
    before = arrange(problem)
    dragged = dice.sample(before.ids, min(len(before.ids), dice.randint(1, 2)))
    positions = {key: (dice.uniform(0, settings.size[0]), dice.uniform(0, settings.size[1])) for key in dragged}
    return pose(places, replace(settings, positions=positions), shown=before.ids, before=before.labels)
