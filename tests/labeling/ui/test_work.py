from dataclasses import replace

import pytest

from labeling import read_places
from labeling.ui.state.rivals import solve_rival
from labeling.ui.state.work import Work, opening_settings, solve_map
from tests.geometry import assert_legible


@pytest.mark.parametrize(
    ("sample", "changes"),
    [
        ("world", {}),
        ("helsinki", {"labels": None}),
        ("helsinki", {"labels": None, "frame": "circle", "pin": ("w123525580",)}),
        ("helsinki", {"labels": 0}),
        ("helsinki", {"bbox": (0, 0, 1, 1)}),
        ("small", {"method": "vertex-cover"}),
    ],
)
def test_the_category_blind_map_has_as_many_labels_and_no_less_importance(sample, changes):
    places = read_places(f"sample:{sample}")
    work = solve_map(Work(places, replace(opening_settings(places), **changes)), (696, 712))
    ours = work.solved.layout
    _, theirs, warnings = solve_rival(work).rival.solved
    assert (len(theirs.labels), theirs.method, warnings) == (len(ours.labels), "max-weight", ())
    assert theirs.weight >= ours.weight
    assert set(changes.get("pin", ())) <= set(theirs.ids)
    assert_legible(theirs)
