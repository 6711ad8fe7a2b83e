"""What holds both for labels on the map and for a numbered key."""

import random

import numpy as np
import pytest
from shapely import LineString, Point, box

import labeling
from labeling.choosing.arrange import arrange
from labeling.errors import InputError
from labeling.model.extras import Inset
from tests.builders import make_places, scattered
from tests.labeling.placement.inside_frame import assert_sound, by_id, laid_out, middle, neighbors, random_request
from tests.random_views import PATTERNS, panned, patterned, samples

pytestmark = pytest.mark.parametrize("placement", ["map", "key"])


@pytest.mark.parametrize("seed", range(20))
def test_a_random_request_gives_a_sound_layout(placement, seed):
    assert_sound(arrange(random_request(placement, seed, samples(), insets=seed % 3)))


def test_an_inset_holds_the_labels_of_its_places_wherever_they_are_dropped(placement):
    before = laid_out(samples()[0], placement=placement, inset=(Inset((24.939, 60.167, 24.945, 60.170)),))
    inner, outer = (next(label for label in before.labels if label.inset == inset) for inset in (0, None))
    positions = {inner.id: outer.point, outer.id: before.problem.insets[0].frame.middle}
    after = laid_out(samples()[0], before, positions=positions)
    for layout in (before, after):
        assert_sound(layout)
    assert positions.keys() <= set(after.ids)


def test_a_file_without_importance_is_labeled_whole(placement):
    rows = [(f"Temple {n}", "a", 10 + n % 11 / 100, 50 + n // 11 / 160) for n in range(88)]
    assert len(laid_out(make_places([(*row, 1) for row in rows]), placement=placement).labels) == 88
    assert len(laid_out(make_places([(*row, row[2]) for row in rows]), placement=placement).labels) < 50


def test_a_small_drag_moves_few_other_labels(placement):
    before = laid_out(samples()[0], placement=placement, labels=60)
    for dragged in before.labels[::15]:
        after = by_id(
            laid_out(samples()[0], before, positions={dragged.id: tuple(middle(dragged) + np.array([18, -17]))})
        )
        stayed = [old for old in before.labels if old.id in after and np.allclose(middle(old), middle(after[old.id]))]
        assert len(before.labels) - len(stayed) <= 3


@pytest.mark.parametrize("pattern", PATTERNS)
def test_twelve_pins_are_shown_however_close(placement, pattern):
    places = patterned(pattern, 12, random.Random(3))
    layout = laid_out(places, placement=placement, pin=tuple(places.ids[:12]), bbox=(9.98, 49.99, 10.03, 50.015))
    assert_sound(layout)
    assert set(places.ids[:12]) <= set(layout.ids)


@pytest.mark.parametrize("corner", [(9.99995, 49.99997, 10.04, 50.0158), (9.96, 49.9842, 10.00005, 50.00003)])
def test_twelve_pins_in_a_corner_are_shown(placement, corner):
    places = patterned("one spot", 12, random.Random(3))
    layout = laid_out(places, placement=placement, pin=tuple(places.ids[:12]), bbox=corner)
    assert_sound(layout)
    assert set(places.ids[:12]) <= set(layout.ids)


def test_pins_that_cannot_fit_are_named(placement):
    places = patterned("knot", 40, random.Random(0))
    layout = labeling.label(places, placement=placement, pin=list(places.ids[:40]), size=(400, 300))
    assert_sound(layout)
    left_out = set(places.ids[:40]) - set(layout.ids)
    assert 0 < len(left_out) <= 32
    assert all(any(f"“{key}”" in note for note in layout.notes) for key in left_out)


def test_a_pinned_crowd_leaves_the_rest_of_the_map_labeled(placement):
    before = laid_out(samples()[0], placement=placement)
    pins = neighbors(before.problem, before.indices[10], 12)
    after = laid_out(samples()[0], before, pin=pins)
    assert set(pins) <= set(after.ids)
    assert len(after.labels) >= 0.9 * len(before.labels)


@pytest.mark.parametrize("places", samples(), ids=["helsinki", "world", "greece"])
def test_labels_stay_where_they_are_during_a_pan(placement, places):
    before = laid_out(places, placement=placement)
    after = laid_out(places, before, view=panned(before.problem, 0.03, -0.02).view)
    in_view = [label for label in before.labels if after.problem.inside[places.index_of[label.id]]]
    kept = [(label, by_id(after)[label.id]) for label in in_view if label.id in after.ids]
    still = [np.allclose(middle(old) - old.point, middle(new) - new.point, atol=1) for old, new in kept]
    assert after.problem.page.frame == before.problem.page.frame
    assert len(kept) >= 0.95 * len(in_view)
    assert sum(still) >= 0.9 * len(in_view)


@pytest.mark.parametrize("seed", range(4))
def test_a_label_stays_where_it_is_dropped_and_its_neighbors_make_room(placement, seed):
    before = laid_out(samples()[0], placement=placement)
    moved = random.Random(seed).choice(before.labels)
    others = [label for label in before.labels if label is not moved]
    target = tuple(middle(min(others, key=lambda label: np.hypot(*(middle(label) - moved.point)))).tolist())
    after = laid_out(samples()[0], before, positions={moved.id: target})
    assert_sound(after)
    assert middle(by_id(after)[moved.id]) == pytest.approx(target, abs=0.02)
    assert by_id(after)[moved.id].pinned
    dropped = by_id(after)[moved.id]
    covered = box(*dropped.box).union(LineString(dropped.path)).buffer(14) if placement == "map" else Point()
    assert all(label.id in after.ids or covered.contains(Point(label.point)) for label in before.labels)


def test_positions_outside_the_frame_or_on_each_other_give_way(placement):
    before = laid_out(samples()[0], placement=placement)
    first, second, third = before.ids[:3]
    after = laid_out(samples()[0], before, positions={first: (300, 200), second: (300, 200), third: (-500, 1e6)})
    assert_sound(after)
    assert {first, second, third} <= set(after.ids)
    assert middle(by_id(after)[first]) == pytest.approx((300, 200), abs=0.02)


def test_a_pan_that_carries_a_dropped_label_along_keeps_the_count(placement):
    first = laid_out(samples()[0], placement=placement, labels=40)
    key, target = first.ids[20], middle(first.labels[20]) + np.array([18, -17])
    before = laid_out(samples()[0], first, positions={key: tuple(target)})
    view, index = panned(before.problem, 0.02, 0.15).view, before.problem.places.index_of[key]
    shift = laid_out(samples()[0], before, view=view).problem.points[index] - before.problem.points[index]
    assert len(laid_out(samples()[0], before, view=view, positions={key: tuple(target + shift)}).labels) == 40


def test_a_mix_is_met(placement):
    mix = {"Café": 12, "Hotel": 3, "Bank": 0}
    assert labeling.label(samples()[0], placement=placement, categories=list(mix), mix=mix).counts == mix


def test_balanced_gives_equal_counts_and_max_weight_does_not(placement):
    places = make_places(scattered({"heavy": 40, "light": 40}, weights={"heavy": 10}))
    balanced, blind = (laid_out(places, placement=placement, labels=20, method=m) for m in ("balanced", "max-weight"))
    assert balanced.counts == {"heavy": 10, "light": 10}
    assert blind.counts == {"heavy": 20, "light": 0}


def test_names_and_edits_are_drawn_in_full(placement):
    text = "The Royal Society for the Encouragement of Arts, Manufactures and Commerce, Northern Branch"
    places = make_places(scattered({"a": 10}))
    assert " ".join(by_id(laid_out(places, placement=placement, texts={"a 3": text}))["a 3"].lines) == text


def test_a_project_reopens_with_the_same_labels(placement, tmp_path):
    key = laid_out(samples()[0], placement=placement).ids[5]
    layout = labeling.label(samples()[0], placement=placement, positions={key: (320, 240)})
    layout.save(tmp_path / "work.blproj")
    assert labeling.open_project(tmp_path / "work.blproj").labels == layout.labels


@pytest.mark.parametrize("options", [{"bbox": (100, 10, 101, 11)}, {"labels": 0}, {"categories": ()}])
def test_there_may_be_nothing_to_label(placement, options):
    assert laid_out(samples()[0], placement=placement, **options).labels == ()


@pytest.mark.parametrize("method", ["dp", "greedy", "colorful", "dominating"])
def test_a_method_that_needs_intervals_names_those_that_work(placement, method):
    with pytest.raises(InputError, match=f"{method} needs intervals.*fair, balanced, max-weight, priority"):
        laid_out(samples()[0], placement=placement, method=method)


def test_a_page_that_is_too_small_is_refused(placement):
    with pytest.raises(InputError, match="larger page"):
        laid_out(samples()[0], placement=placement, size=(200, 120), font_size=20)
