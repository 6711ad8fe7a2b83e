"""The app names its own controls, and a remedy's button does what it says."""

from dataclasses import replace

import pytest

from labeling import InputError, label, read_places
from labeling.choosing.arrange import arrange
from labeling.explaining.notes import list_notes
from labeling.model.settings import Settings
from labeling.placement.problem import pose
from labeling.ui.wording import find_changes, list_map_buttons, list_reading_buttons, word_for_app
from tests.builders import make_places


def test_pixels_are_offered_as_plain_positions_first(tmp_path):
    (tmp_path / "plan.csv").write_text("name,x,y\nHall,400,300\nLab,1500,950\n")
    with pytest.raises(InputError, match="--crs plain") as refusal:
        read_places(tmp_path / "plan.csv")
    assert "--" not in word_for_app(refusal.value)
    title, remedy = next(iter(list_reading_buttons(refusal.value).items()))
    assert title == "Use plain positions"
    assert read_places(tmp_path / "plan.csv", **{remedy.option: remedy.value}).is_plain


def test_pinning_a_leading_place_keeps_the_other_pins():
    places = make_places([("A", "x", 10, 50, 6), ("--weight", "y", 10, 50, 3), ("C", "x", 10.01, 50.01, 1)])
    layout = label(places, labels=2, pin=["A"])
    (note,), settings = list_notes(layout), layout.problem.settings
    assert word_for_app(note).endswith("Zoom in, or pin “--weight”.")
    remedy = list_map_buttons(note)["Pin it"]
    pinned = replace(settings, **find_changes(settings, remedy.option, remedy.value))
    assert set(arrange(pose(places, pinned)).ids) == {"A", "--weight"}


@pytest.mark.parametrize("option", ["basemap", "font", "streets_url"])
def test_a_button_sets_no_path_or_address(option):
    assert find_changes(Settings(), option, "elsewhere") == {}
