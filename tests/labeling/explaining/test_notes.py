"""What cannot be seen on a map is said, and nothing else."""

import pytest

from labeling import label, read_places
from labeling.choosing.arrange import arrange
from labeling.explaining.notes import list_notes
from labeling.explaining.why_unlabeled import Reasons
from labeling.model.extras import Inset
from labeling.model.settings import Settings
from labeling.placement.problem import pose
from tests.builders import in_a_ring, make_places, scattered
from tests.labeling.explaining.town import TOWN, every_way


def test_a_map_that_has_all_that_was_asked_for_has_no_note():
    assert label(TOWN).notes == label(TOWN, labels=12).notes == label(TOWN, f=2).notes == ()


def test_the_categories_left_out_are_named_with_their_places():
    note = label(make_places(scattered({f"kind {n}": 20 - n for n in range(12)}))).notes[-1]
    assert note.endswith("kind 8 (12), kind 9 (11), kind 10 (10), kind 11 (9). Add them with --categories.")


def test_a_leading_place_that_lies_under_another_marker_is_named_and_the_remedy_works():
    places = make_places([("A", "x", 10, 50, 6), ("B", "y", 10, 50, 3), ("C", "x", 10.01, 50.01, 1)])
    (note,) = label(places, labels=2, categories=["x", "y"], pin=["A"]).notes
    assert note == "Leading place without a label: “B” (blocked by “A”). Zoom in, or pin “B” with --pin B."
    remedied = label(places, labels=2, pin=["A", note.remedies[0].value])
    assert (set(remedied.ids), remedied.notes) == ({"A", "B"}, ())


def test_a_namesake_is_told_why_it_has_no_label():
    places = make_places([("A", "x", 10, 50, 6), ("B", "x", 10.01, 50, 3), ("C", "x", 10.01, 50.01, 1)])
    assert Reasons(label(places, labels=2, texts={"B": "A"})).of(1) == "Another place of this name is labeled"


@every_way
def test_a_count_that_finds_no_room_is_explained(way):
    layout = label(TOWN, labels=90, size=(420, 320), **way)
    assert layout.notes[0].startswith(f"Only {len(layout.labels)} of the 90 labels asked for found room")


@pytest.mark.parametrize(
    ("options", "note"),
    [
        ({}, "9 labels were asked for, but this view has only 5 places to label."),
        ({"f": 1}, "The counts per category allow only 2 of the 9 labels asked for."),
        ({"f": 2}, "Only 1 y is in view, and 2 were asked for."),
        ({"method": "balanced"}, "Only 1 y is in view, so equal counts allow 2 of the 9 labels asked for."),
        ({"method": "greedy"}, "The method greedy labels one place per category, whatever count is asked."),
        ({"method": "max-weight"}, "The other places would add no importance, so there are 4 of the 9 labels"),
    ],
)
def test_a_count_that_the_request_rules_out_is_explained(options, note):
    weights = (4, 3, 2, -1, 1)
    places = make_places([(*row, weight) for row, weight in zip(in_a_ring("ABCDE", "xxxxy"), weights, strict=True)])
    (said,) = label(places, labels=9, **options).notes
    assert said.startswith(note)


def test_far_off_places_are_named_by_importance():
    far = [(f"Isle {number}", "cafe", 40 + number, 10, number) for number in range(4)]
    notes = label(make_places([*scattered({"cafe": 96}), *far])).notes
    assert notes[0] == "4 of 100 places lie outside the opening view: “Isle 3”, “Isle 2”, “Isle 1” and 1 more."


def test_a_place_under_an_inset_is_named():
    places = make_places([("A", "x", 10.01, 50.006), ("B", "x", 10.001, 50.001)])
    before = label(places, bbox=(10, 50, 10.02, 50.012)).problem
    x, y = before.points[0].tolist()
    inset = Inset((10, 50, 10.002, 50.002), (x - 50, y - 50, x + 50, y + 50))
    layout = arrange(pose(places, Settings(view=before.view, inset=(inset,))))
    assert list_notes(layout) == ("Hidden under an inset: “A”. Move the inset, or the view.",)
    assert Reasons(layout).of(0) == "Under an inset"


def test_a_count_that_covered_markers_rule_out_is_not_blamed_on_the_frame():
    places = make_places([("A", "x", 10, 50, 2), ("Twin", "x", 10, 50, 1), ("B", "x", 10.01, 50.01, 1)])
    note = label(places, labels=2, exclude=["B"]).notes[0]
    assert note.startswith("Only 1 of the 2 labels asked for are shown, since the other markers would cover these.")


def test_an_option_that_has_no_effect_is_named(tmp_path):
    path = tmp_path / "stops.csv"
    path.write_text("name,category,stop,lat,lon\nPier,qq,4,50,10\nMill,zz,7,50.1,10.1\n")
    first, second = label(read_places(path), number="stop", symbols="icons").notes
    assert first.endswith("--placement key.")
    assert second.startswith("No pictogram fits")


def test_a_fixed_scale_names_the_places_that_it_leaves_out():
    places = make_places(scattered({"cafe": 30}))
    assert any("of 30 places lie outside" in note for note in label(places, scale=2000, compose=True).notes)
