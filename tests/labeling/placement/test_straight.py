"""Two candidates' intervals meet whenever their boxes or leaders would."""

from functools import cache
from itertools import combinations, product

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from labeling.model.settings import SIDES
from labeling.page.margins import GAP
from labeling.placement.straight.boundary import StraightLabel
from labeling.placement.straight.circle import CircleBoundary
from labeling.placement.straight.rectangle import RectangleBoundary
from tests.geometry import collide

LINE = 14.4
BOX = (150, 50, 450, 290)

sides = st.sets(st.sampled_from(SIDES), min_size=1).map(tuple)
spacings = st.sampled_from([0, 1, 2.5, 4, 12])
nudges = st.just(0) | st.integers(-6000, 6000).map(lambda hundredths: hundredths / 100)
sizes = st.tuples(st.floats(5, 130), st.sampled_from([LINE, 2 * LINE]))


@cache
def coordinates(low, high):
    """Hundredths of a pixel, with the ends, the middle and round numbers (so, ties) made likely."""
    special = st.sampled_from([low, high, (low + high) / 2, low + 0.01, low + 10, high - 10])
    return special | st.integers(low * 100, high * 100).map(lambda hundredths: hundredths / 100)


@st.composite
def neighbors(draw, box, count):
    x, y = draw(coordinates(box[0], box[2])), draw(coordinates(box[1], box[3]))
    points = [(x + draw(nudges), y + draw(nudges)) for _ in range(count)]
    return np.clip(points, box[:2], box[2:]).round(2), np.array([draw(sizes) for _ in range(count)])


def meet(candidates, first, second):
    return candidates.start[first] <= candidates.end[second] and candidates.start[second] <= candidates.end[first]


def drawn_at(frame, point, size, start):
    """A rectangle's candidate on the page, worked out from the model's definition."""
    (x, y), (width, height), (x0, y0, x1, y1) = point, size, frame.box
    side, (origin, _) = next(item for item in frame.stretches().items() if item[1][0] <= start <= item[1][1])
    distances = {"left": x - x0, "right": x1 - x, "top": y - y0, "bottom": y1 - y}
    assert distances[side] == pytest.approx(min(distances[name] for name in frame.sides), abs=1e-5)
    along = start - origin
    if side in ("left", "right"):
        edge = x0 - GAP if side == "left" else x1 + GAP
        left = edge - width if side == "left" else edge
        assert y0 <= y0 + along <= y <= y0 + along + np.ceil(height) <= y1
        return StraightLabel((left, y0 + along, left + width, y0 + along + height), ((x, y), (edge, y)), side, None)
    edge = y0 - GAP if side == "top" else y1 + GAP
    top = edge - height if side == "top" else edge
    assert x0 <= x0 + along <= x <= x0 + along + np.ceil(width) <= x1
    return StraightLabel((x0 + along, top, x0 + along + width, top + height), ((x, y), (x, edge)), side, None)


@settings(max_examples=500)
@given(sides, spacings, neighbors(BOX, 2), st.sampled_from([0, 1, (1, 6)]))
def test_rectangle_intervals_meet_whenever_the_labels_would(sides, spacing, labels, steps):
    frame, (points, sizes) = RectangleBoundary(BOX, spacing, sides), labels
    candidates = frame.candidates(points, sizes, steps)
    assert set(candidates.owner) == {0, 1}
    drawn = [drawn_at(frame, points[row], sizes[row], start) for row, start, _ in zip(*candidates, strict=True)]
    for first, second in combinations(range(len(drawn)), 2):
        if candidates.owner[first] == candidates.owner[second] or collide(drawn[first], drawn[second]):
            assert meet(candidates, first, second)


@settings(max_examples=200)
@given(sides, spacings, neighbors(BOX, 8), st.randoms())
def test_centering_keeps_chosen_labels_apart(sides, spacing, labels, random):
    frame, (points, sizes) = RectangleBoundary(BOX, spacing, sides), labels
    candidates, chosen = frame.candidates(points, sizes), []
    for candidate in random.sample(range(len(candidates.owner)), len(candidates.owner)):
        if not any(meet(candidates, candidate, other) for other in chosen):
            chosen.append(candidate)
    rows = candidates.owner[chosen]
    placements = frame.place(points[rows], sizes[rows])
    assert not any(collide(*pair) for pair in combinations(placements, 2))
    for (x0, y0, x1, y1), (_, (x, y)), *_ in placements:
        assert x0 - 1e-6 <= x <= x1 + 1e-6
        assert y0 - 1e-6 <= y <= y1 + 1e-6


def test_a_lone_label_is_centered_on_its_port():
    (placement,) = RectangleBoundary(BOX, 4, SIDES).place(np.array([[160.0, 170.0]]), np.array([[60.0, 16.0]]))
    assert placement.box == (82, 162, 142, 178)


@settings(max_examples=1000)
@given(spacings, neighbors((100, 100, 400, 400), 2))
def test_circle_intervals_meet_whenever_the_labels_would(spacing, labels):
    frame, (points, sizes) = CircleBoundary((100, 100, 400, 400), spacing, LINE), labels
    assume(frame.contains(points).all())
    if collide(*frame.place(points, sizes)):
        assert meet(frame.candidates(points, sizes), 0, 1)


@pytest.mark.parametrize("heights", list(product([LINE, 2 * LINE], repeat=2)))
def test_circle_misses_no_overlap_all_the_way_round_and_invents_few(heights):
    frame, random = CircleBoundary((100, 100, 400, 400), 1, LINE), np.random.default_rng(0)
    collisions = conflicts = 0
    for angle in np.linspace(0, 2 * np.pi, 1201):
        angles = np.array([angle, angle + random.uniform(0, 0.5)])
        points = (250 + 100 * np.column_stack([np.cos(angles), np.sin(angles)])).round(2)
        sizes = np.column_stack([random.uniform(20, 130, 2), heights])
        collided, conflict = collide(*frame.place(points, sizes)), meet(frame.candidates(points, sizes), 0, 1)
        assert conflict or not collided
        collisions, conflicts = collisions + collided, conflicts + conflict
    assert 0.8 * conflicts < collisions
