"""Views that are labeled in turn."""

from types import SimpleNamespace

import numpy as np
import pytest

from labeling.views.sequence import label_views


def test_a_label_is_required_in_the_later_views_that_show_its_place():
    required, steps = [], []

    def add_one(turn):
        required.append(turn.required.tolist())
        return SimpleNamespace(indices=[*turn.required, np.setdiff1d(turn.places, turn.required)[0]])

    views = [np.array(places) for places in ([0, 1, 2], [0, 1], [1, 2, 3])]
    labeled = label_views(views, add_one, place_count=4, progress=lambda *step: steps.append(step))
    assert required == [[], [0], [1]]
    assert labeled.first_view.tolist() == [0, 1, 2, -1]
    assert steps == [(1, 3), (2, 3), (3, 3)]


@pytest.mark.parametrize("seed", range(10))
def test_unanimous_views_agree_even_if_some_have_no_room_for_what_is_required(seed):
    random = np.random.default_rng(seed)
    views = [np.sort(random.choice(30, 12, replace=False)) for _ in range(6)]
    room = random.integers(2, 10, len(views))

    def fill(turn):
        free = np.setdiff1d(turn.places, [*turn.required, *turn.barred])
        return SimpleNamespace(indices=[*turn.required, *free][: room[turn.view]])

    outcomes = label_views(views, fill, place_count=30, unanimous=True).outcomes
    named = {place for outcome in outcomes for place in outcome.indices}
    assert named
    for places, outcome in zip(views, outcomes, strict=True):
        assert set(outcome.indices) == named & set(places)
