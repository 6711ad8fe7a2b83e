"""All that is said of a category follows it when it is renamed."""

import pytest

from labeling import label
from labeling.arguments.options import apply_options
from labeling.model.markers import get_chosen_symbol
from labeling.model.renaming import apply_renaming, rename_categories
from labeling.model.settings import Settings
from tests.builders import make_places, scattered

TOWN = make_places(scattered({"cafe": 12, "bar": 8, "museum": 1}))
DRINKS = {"cafe": "Wet", "bar": "Wet"}


def test_merged_categories_share_one_count_which_keeps_its_sum_when_they_part():
    assert label(TOWN, f=4, rename=DRINKS).counts == {"Wet": 4, "museum": 1}
    merged = rename_categories(TOWN, Settings(mix={"cafe": 4, "bar": 1}), DRINKS)
    assert (merged.categories, merged.mix) == (("Wet",), {"Wet": 5})
    assert apply_renaming(TOWN, merged, {}).mix == {"cafe": 3, "bar": 2}


@pytest.mark.parametrize("name", ["cafe", "Café", "Kahvi"])
def test_old_and_new_names_work_in_every_option(name):
    options = {"categories": [name], "mix": {name: 2}, "colors": {name: "#123456"}, "symbols": {name: "star"}}
    layout = label(TOWN, rename={"cafe": "Kahvi"}, **options)
    assert (layout.counts, layout.colors) == ({"Kahvi": 2}, {"Kahvi": "#123456"})
    assert get_chosen_symbol(layout.problem.settings, "Kahvi") == "star"
    again = apply_options(TOWN, {"rename": {name: "Tee"}}, layout.problem.settings)
    assert (again.rename, again.mix) == ({"cafe": "Tee"}, {"Tee": 2})


def test_counts_for_the_parts_of_a_merged_category_add_up():
    assert label(TOWN, rename=DRINKS, mix={"cafe": 2, "bar": 1}).counts == {"Wet": 3}


@pytest.mark.parametrize("new", ["Xyz", "Coffee museums"])
def test_a_renamed_category_keeps_its_pictogram(new):
    by_flags = apply_options(TOWN, {"rename": {"cafe": new}, "symbols": "icons"})
    in_the_app = rename_categories(TOWN, Settings(symbols="icons"), {"cafe": new})
    assert get_chosen_symbol(by_flags, new) == get_chosen_symbol(in_the_app, new) == "cafe"
    assert get_chosen_symbol(rename_categories(TOWN, in_the_app, {new: "bar"}), "bar") == "bar"


def test_a_name_that_differs_only_in_case_is_offered_a_merge():
    said = "The categories “Bar” and “bar” differ only in case. Merge them with --rename cafe=bar."
    assert said in label(TOWN, rename={"cafe": "Bar"}).notes
    assert label(TOWN, rename={"bar": "Bar"}).notes == ()
