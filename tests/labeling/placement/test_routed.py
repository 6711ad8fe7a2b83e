"""Fan and elbow leaders: the places that matter get labels, and nothing overlaps or crosses."""

import math
import random
from collections import Counter
from dataclasses import replace
from itertools import combinations, pairwise

import numpy as np
import pytest
from shapely import LineString, Point

from labeling import InputError, label
from labeling.choosing.arrange import arrange
from labeling.choosing.labels import place_chosen
from labeling.choosing.solving import make_arguments
from labeling.model.settings import Settings
from labeling.placement.problem import build_candidates, pose
from solvers import solve
from tests.builders import in_a_ring, make_places, scattered
from tests.geometry import assert_legible
from tests.random_views import PATTERNS, panned, patterned, random_problem, samples

STYLES = {"fan": {}, "circle": {"frame": "circle"}, "elbow": {"leaders": "elbow"}}
each_style = pytest.mark.parametrize("style", STYLES.values(), ids=STYLES)


def middle(each):
    return np.reshape(each.box, (2, 2)).mean(axis=0)


@pytest.mark.parametrize("seed", range(80))
def test_random_views_are_legible(seed):
    assert_legible(arrange(random_problem(seed, samples())))


@pytest.mark.parametrize("seed", range(100, 120))
def test_no_leader_runs_over_an_inset_that_is_not_its_own(seed):
    problem = random_problem(seed, samples(), insets=True)
    assert_legible(arrange(problem))
    if not problem.settings.pin:
        assert_legible(arrange(pose(problem.places, replace(problem.settings, leaders="straight", method="priority"))))


@each_style
@pytest.mark.parametrize("seed", range(4))
def test_any_candidates_that_do_not_conflict_can_be_drawn(helsinki, style, seed):
    problem = pose(helsinki, Settings(**style))
    candidates = build_candidates(problem)
    weights = np.random.default_rng(seed).random(len(candidates.owners))
    chosen = np.array(solve(problem.make_instance(candidates, weights), "priority").chosen)
    layout = place_chosen(problem, candidates, chosen)
    assert len(layout.labels) == len(chosen) > 20
    assert_legible(layout)


@pytest.mark.parametrize("method", ["fair", "max-weight"])
@pytest.mark.parametrize("asked", [{}, {"labels": 17}, {"f": 2}, {"mix": {"Café": 5, "Museum": 1}}], ids=str)
def test_a_proved_start_is_what_the_search_finds_without_it(helsinki, method, asked):
    problem = pose(helsinki, Settings(method=method, **asked))
    layout = arrange(problem)
    arguments = make_arguments(problem, layout.candidates, layout.candidates.required)
    assert layout.status == "optimal"
    solution = solve(
        problem.make_instance(layout.candidates),
        method,
        f=arguments.f,
        total=arguments.total,
        required=arguments.required,
    )
    assert (solution.status, len(solution.chosen)) == ("optimal", len(layout.labels))
    assert solution.weight == pytest.approx(problem.merits(np.array(layout.indices)).sum())


@each_style
def test_a_cluster_gets_its_most_important_places(style):
    knot = [(f"Museum number {n}", "x", 10 + n % 6 * 0.0004, 50 + n // 6 * 0.00027 + n * 1e-6, n) for n in range(48)]
    places = make_places([*knot, ("West", "x", 9.99, 49.995, -1), ("East", "x", 10.01, 50.007, -1)])
    layout = label(places, labels=24, **style)
    assert sorted(each.weight for each in layout.labels) == list(range(24, 48))
    assert_legible(layout)


def test_the_default_world_has_its_great_cities():
    layout = label(samples()[1])
    assert len(layout.labels) == 40
    assert {"London", "Moscow", "Cairo"} <= {each.name for each in layout.labels}


@each_style
def test_leaders_keep_clear_of_other_markers(style):
    layouts = [label(places, **style) for places in samples()]
    through = sum(
        any(LineString(each.path).distance(Point(other.point)) <= 2 for other in layout.labels if other is not each)
        for layout in layouts
        for each in layout.labels
    )
    assert through <= 0.02 * sum(len(layout.labels) for layout in layouts)


def test_a_twin_or_a_namesake_waits_until_no_other_place_is_left():
    rows = [
        ("Best", "x", 10, 50, 9),
        ("Twin", "x", 10, 50, 8),
        ("Chain", "x", 10.01, 50, 7),
        ("Light", "x", 10, 50.01, 1),
    ]
    places = make_places([*rows, ("Branch", "x", 10.01, 50.01, 6)])
    assert set(label(places, labels=3, texts={"Branch": "Chain"}).ids) == {"Best", "Chain", "Light"}
    assert len(label(places, texts={"Branch": "Chain"}).labels) == 5


def test_a_suburb_whose_turn_comes_first_does_not_hide_its_city():
    cities = [("Capital", "city", 10, 50, 900), ("Port", "city", 11, 51, 300), ("Fort", "city", 10, 51, 100)]
    towns = [("Suburb", "town", 11.001, 51, 20), ("Market", "town", 11, 50, 19), ("Spa", "town", 10.5, 50.5, 18)]
    assert set(label(make_places(cities + towns), labels=4).ids) == {"Capital", "Port", "Market", "Spa"}


def test_a_leader_with_room_is_square_to_the_frame():
    for each in label(make_places(in_a_ring("ABCDEF", "xxxxxx"))).labels:
        (x, y), (port_x, port_y) = each.path
        assert y == port_y if each.side in ("left", "right") else x == port_x


def test_elbows_run_along_and_then_square_to_the_left_and_right(helsinki):
    labels = label(helsinki, leaders="elbow").labels
    assert {each.side for each in labels} == {"left", "right"}
    assert any(len(each.path) == 3 for each in labels)
    for each in labels:
        assert all(a[0] == b[0] or a[1] == b[1] for a, b in pairwise(each.path))
        assert each.path[-2][1] == each.path[-1][1]
        assert each.leader == (each.path[0], each.path[-1])


@pytest.mark.parametrize(("options", "message"), [({"frame": "circle"}, "rectangle"), ({"sides": ["top"]}, "left and")])
def test_elbows_need_an_upright_side(helsinki, options, message):
    with pytest.raises(InputError, match=message):
        label(helsinki, leaders="elbow", **options)


def test_the_spacing_holds_on_a_full_circle(helsinki):
    layout = label(helsinki, frame="circle", spacing=12, labels="all")
    assert len(layout.labels) > 30
    assert_legible(layout)


@each_style
@pytest.mark.parametrize("pattern", PATTERNS)
def test_any_twelve_pins_are_shown(style, pattern):
    places = patterned(pattern, 30, random.Random(0))
    layout = label(places, pin=places.ids[:12], **style)
    assert set(places.ids[:12]) <= set(layout.ids)
    assert_legible(layout)


def test_pins_that_cannot_fit_are_named():
    places = make_places(scattered({"a restaurant": 30}))
    layout = label(places, pin=places.ids, sides=["top"])
    assert 8 <= len(layout.labels) < 30
    unshown = set(places.ids) - set(layout.ids)
    assert all(any(f"“{key}”" in note for note in layout.notes) for key in unshown)


def test_long_names_are_drawn_in_full_and_a_cut_is_told():
    names = [
        f"The {word} Museum of Contemporary Art, Architecture and Design of the Northern Provinces" for word in "ABC"
    ]
    layout = label(make_places(in_a_ring(names, "xxx")))
    assert sorted(" ".join(each.lines) for each in layout.labels) == names
    assert layout.notes == ()
    endless = label(make_places(in_a_ring(["many words " * 35], "x")), sides=["left"])
    assert endless.labels[0].lines[-1].endswith(("many…", "words…"))
    assert endless.notes[0].startswith("Too long to draw in full")


def test_names_with_line_breaks_keep_them_and_stay_on_the_page():
    names = [f"Stop {n}\nLine two\nLine three" for n in range(12)]
    places = make_places(in_a_ring(names, "x" * 12))
    layout = label(places, texts=dict.fromkeys(names[2:5], "A\nB\nC\nD\nE"))
    assert {len(each.lines) for each in layout.labels if each.text == each.name} == {3}
    assert {each.side for each in layout.labels} == {"left", "right", "top", "bottom"}
    assert_legible(layout)


def test_short_names_leave_the_map_more_of_the_page():
    short, long = (label(make_places(in_a_ring([name * n for name in "AB"], "xx"))) for n in (4, 30))
    assert short.problem.page.frame.width > long.problem.page.frame.width + 100


def test_a_small_file_is_labeled_whole_in_all_its_categories():
    layout = label(make_places(scattered({f"c{n}": 4 for n in range(12)})))
    assert (len(layout.labels), len(layout.counts)) == (48, 12)


def test_all_is_fuller_than_calm_and_keeps_the_stars(helsinki):
    full, stars = label(helsinki, labels="all"), label(helsinki, labels=24)
    assert len(full.labels) >= len(label(helsinki, leaders="straight").labels) > len(label(helsinki).labels) == 40
    # Of equally important places, any will do.
    assert not Counter((e.category, e.weight) for e in stars.labels) - Counter(
        (e.category, e.weight) for e in full.labels
    )


def test_straight_leaders_step_in_where_only_they_meet_the_request():
    # Straight leaders cut a name to two lines, so more such names fit on one side.
    places = make_places([(f"{n} " + "long words " * 8, "x", 10, 50 + n * 0.001) for n in range(16)])
    layout = label(places, labels=16, sides=["left"])
    assert (len(layout.labels), layout.problem.settings.leaders) == (16, "straight")
    assert "the leaders are straight" in layout.notes[0]


@each_style
def test_labels_stay_near_where_they_were_after_a_small_pan(helsinki, style):
    before, moves, in_view = arrange(pose(helsinki, Settings(**style))), [], 0
    for angle in range(0, 360, 60):
        settings = panned(before.problem, 0.02 * math.cos(math.radians(angle)), 0.02 * math.sin(math.radians(angle)))
        after = arrange(pose(helsinki, settings, shown=before.ids, before=before.labels))
        now = {each.id: each for each in after.labels}
        moves += [math.dist(middle(each), middle(now[each.id])) for each in before.labels if each.id in now]
        in_view += after.problem.inside[before.indices].sum()
    assert len(moves) >= 0.95 * in_view
    assert np.quantile(moves, 0.95) < 40


@pytest.mark.parametrize("style", [*STYLES.values(), {"leaders": "straight"}], ids=[*STYLES, "straight"])
def test_a_dragged_label_stays_where_it_is_dropped_and_none_is_lost(helsinki, style):
    before = label(helsinki, labels=24, **style)
    dragged, target = next(
        pair
        for pair in combinations(before.labels, 2)
        if pair[0].side == pair[1].side == "left" and abs(pair[0].box[1] - pair[1].box[1]) > 60
    )
    settings = replace(before.problem.settings, positions={dragged.id: tuple(middle(target))})
    after = arrange(pose(helsinki, settings, shown=before.ids, before=before.labels))
    (moved,) = (each for each in after.labels if each.id == dragged.id)
    assert (moved.side, moved.pinned) == ("left", True)
    assert middle(moved)[1] == pytest.approx(middle(target)[1], abs=0.5)
    assert set(after.ids) == set(before.ids)
    assert_legible(after)


def test_of_two_labels_dropped_on_one_spot_the_newer_stays(helsinki):
    first, second = label(helsinki, labels=2).ids
    layout = label(helsinki, positions={first: (50, 300), second: (50, 300)})
    by_id = {each.id: each for each in layout.labels}
    assert middle(by_id[second])[1] == pytest.approx(300, abs=0.5)
    assert by_id[first].pinned
    assert_legible(layout)


@each_style
def test_a_short_drag_moves_few_other_labels(helsinki, style):
    before, moved = label(helsinki, **style), []
    for dragged in before.labels[::4]:
        along = (0, 25) if dragged.side in ("left", "right") else (25, 0)
        settings = replace(before.problem.settings, positions={dragged.id: tuple(middle(dragged) + along)})
        after = arrange(pose(helsinki, settings, shown=before.ids, before=before.labels))
        assert set(after.ids) == set(before.ids)
        moved.append(len({each.box for each in after.labels} - {each.box for each in before.labels}) - 1)
    assert np.median(moved) <= 3, moved


@pytest.mark.parametrize("count", [50, 120], ids=["a small file, labeled whole", "the calm count"])
def test_a_leader_dragged_over_another_place_costs_only_that_label(count):
    rows = [(f"P{n}", "x", 10 + n % 10 * 0.002, 50 + n // 10 * 0.001, 1 + n % 7) for n in range(count)]
    before = label(make_places(rows))
    dragged, covered = next(
        (one, other)
        for one in before.labels
        for other in before.labels
        if one.point[1] == other.point[1] and one.point[0] > other.point[0]
    )
    settings = replace(before.problem.settings, positions={dragged.id: (20, dragged.point[1])})
    after = arrange(pose(before.problem.places, settings, shown=before.ids, before=before.labels))
    in_the_way = {each.id for each in before.labels if each.point[1] == dragged.point[1]}
    assert covered.id in set(before.ids) - set(after.ids) <= in_the_way
    assert_legible(after)
