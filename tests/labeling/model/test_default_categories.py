import random
from dataclasses import replace

import pytest

from labeling import InputError, label
from labeling.model.categories import spell_out
from labeling.model.settings import Settings
from tests.builders import make_places, scattered

TOWN = make_places(scattered({"a": 12, "b": 8, "c": 6}))


def test_the_way_of_labeling_does_not_change_the_categories(helsinki):
    ways = [{}, {"leaders": "straight"}, {"leaders": "elbow"}, {"placement": "map"}, {"placement": "key"}]
    few = make_places(scattered(dict.fromkeys("abcdefghijkl", 2)))
    for places in (helsinki, few):
        assert len({spell_out(places, Settings(**way)).categories for way in ways}) == 1


def test_f_covers_the_categories_that_a_mix_leaves_out():
    assert label(TOWN, mix={"a": 5}, f=2).counts == {"a": 5, "b": 2, "c": 2}
    assert label(TOWN, mix={"a": 5}).counts == {"a": 5}


@pytest.mark.parametrize("seed", range(20))
def test_one_more_category_changes_no_look(helsinki, seed):
    def slots(settings):
        return {name: settings.palette_order.index(name) for name in settings.categories}

    chance = random.Random(seed)
    names = [*helsinki.featured, *chance.sample(sorted(set(helsinki.categories) - set(helsinki.featured)), 8)]
    new, *shown = chance.sample(names, chance.randint(2, 12))
    first = spell_out(helsinki, Settings(categories=tuple(shown)))
    afresh = spell_out(helsinki, Settings(categories=(*shown, new)))
    going_on = spell_out(helsinki, replace(first, categories=(new, *shown)))
    assert slots(afresh).items() > slots(first).items() < slots(going_on).items()


def test_colors_hold_over_a_series_but_a_slip_is_refused():
    colors = label(TOWN, labels=3).colors
    rest = make_places(scattered({"b": 3, "c": 9}))
    assert label(rest, labels=3, colors=colors).colors == {"b": colors["b"], "c": colors["c"]}
    with pytest.raises(InputError, match="no category 'musem'"):
        label(make_places(scattered({"museum": 1, "b": 1})), colors={"b": "red", "musem": "blue"})
