"""The automatic page of a file that is too large to name whole."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest
import shapely

import labeling
from labeling.choosing.arrange import arrange
from labeling.drawing.scene import Markers, Text, leaves
from labeling.drawing.whole_page import scene_of
from labeling.explaining.notes import list_notes
from labeling.explaining.summary import summarize_at_length
from labeling.page.merit import rate_merit
from labeling.placement.problem import pose
from tests.builders import make_places

WORDS = ["".join(letters).title() for letters in product("bdkmt", "aeiou", "lnrs", "aio", "x")]
SPOTS = (np.random.default_rng(0).uniform(0, 1, (len(WORDS), 2)) + np.array([2, 47])).tolist()
FARMS = [(f"{word} Farm", "ab"[row % 2], *SPOTS[row], 1) for row, word in enumerate(WORDS)]
PAGE = {"bbox": (1.9, 46.9, 3.1, 48.1), "size": (800, 800), "inset": [], "basemap": "none", "language": "en"}


def items(layout, name, kind):
    layer = next(layer for layer in scene_of(layout).layers if layer.name == name)
    return [item for item in leaves(layer) if isinstance(item, kind)]


@pytest.fixture(scope="module")
def layout():
    return labeling.label(make_places([*FARMS, ("Zorn National Park", "a", 2.5, 47.5, 1)]), placement="auto", **PAGE)


def test_names_reach_every_part_and_every_lone_place_and_hide_hardly_a_dot(layout, tmp_path):
    dots, marks = items(layout, "places", Markers), items(layout, "markers", Markers)
    assert len({key for each in (*dots, *marks) for key in each.ids}) >= 295
    assert len({(each.symbol, each.fill) for each in dots}) == 2
    assert min(each.size for each in marks) > 1.2 * max(each.size for each in dots)
    assert "Zorn National Park" in [label.name for label in layout.labels]
    assert abs(layout.counts["a"] - layout.counts["b"]) < 0.2 * len(layout.labels)
    assert [text.text for text in items(layout, "dot legend", Text)] == [
        f"{len(layout.labels)} of 301 named",
        "Unlabeled place",
    ]
    named = shapely.multipoints(layout.problem.points[layout.indices])
    for row, point in enumerate(shapely.points(layout.problem.points)):
        others = shapely.multipoints(np.delete(layout.problem.points, row, axis=0))
        assert point.distance(named) < (1 if point.distance(others) > 45 else 100)
    unnamed = shapely.multipoints(np.delete(layout.problem.points, layout.indices, axis=0))
    covering = [each.name for each in layout.labels if unnamed.intersects(shapely.box(*each.box))]
    assert set(covering) <= {"Zorn National Park"}, "only a landmark is named without room"
    for each in layout.labels:
        assert len(each.path) < 2 or unnamed.distance(shapely.LineString(each.path)) > dots[0].size / 2
    assert layout.status == "feasible"
    layout.save(tmp_path / "work.blproj")
    reopened = labeling.open_project(tmp_path / "work.blproj", places=layout.problem.places)
    assert (reopened.labels, reopened.problem.settings.shows_distribution) == (layout.labels, True)


def test_codes_are_named_only_on_request_and_stacks_are_explained(layout):
    codes = make_places([(f"K{row}", "a", *SPOTS[max(row, 89)], 1) for row in range(300)])
    settings = replace(layout.problem.settings, categories=None, palette_order=())
    bare = arrange(pose(codes, settings))
    assert not bare.labels
    assert [text.text for text in items(bare, "dot legend", Text)] == ["300 places", "1–19", "20 or more"]
    largest = max(items(bare, "places", Markers), key=lambda each: each.size)
    covered = int((np.hypot(*(bare.problem.points - largest.points[0]).T) < largest.size / 2).sum())
    assert covered >= 90
    assert largest.tooltips[0][0].endswith(f"+ {covered - 1}")
    assert arrange(pose(codes, replace(settings, pin=(codes.ids[99],)))).indices == [99]
    assert len(arrange(pose(codes, replace(settings, labels=7))).labels) == 7


def test_generic_names_and_strays_have_least_merit_and_a_landmark_has_most():
    odd = [("Farm", 2.2, 47.2), ("Gate 7", 2.3, 47.3), ("Lost Farm", -20, 47), ("Velmora Farm", 2.5, 47.5)]
    odd += [(f"Velmora {kind}", 2.501, 47.501) for kind in ("View Lodge", "Boat Hire", "Gift Shop")]
    merits = rate_merit(make_places([*((name, "a", lon, lat, 1) for name, lon, lat in odd), *FARMS]))
    assert 0 < merits[:3].min() <= merits[:3].max() < merits[3:].min()
    assert merits.argmax() == 3


def test_the_first_of_the_villages_does_not_displace_a_city():
    layout = labeling.label("sample:greece", placement="auto", size=(800, 800), bbox=(19, 34.5, 29, 42), inset=[])
    assert {"Αθήνα", "Θεσσαλονίκη", "Πάτρα", "Λάρισα", "Ηράκλειο", "Αλεξανδρούπολη"} <= {
        label.name for label in layout.labels
    }
    gaps = layout.problem.distances(layout.problem.pool, np.array(layout.indices)).min(axis=1)
    assert gaps.max() < 7 * layout.problem.settings.font_size


def test_a_second_entry_for_a_place_has_no_dot_and_the_summary_counts_it(tmp_path):
    (tmp_path / "twins.csv").write_text("name,lon,lat\nMill,2,47\nMill,2,47.015\nInn,2.5,47.2\nFord,2.2,47.5\n")
    layout = labeling.label(tmp_path / "twins.csv", placement="auto")
    assert (len(layout.labels), items(layout, "places", Markers)) == (3, [])
    assert "One is a second entry for a place." in summarize_at_length(layout)


def test_a_note_names_the_last_few_places_that_have_no_label():
    whole = labeling.label(make_places(FARMS[:20]), placement="auto", **PAGE)
    assert not any(note.startswith("Without") for note in list_notes(whole))
    short = replace(whole, labels=whole.labels[1:], candidates=None, chosen=(), findings=())
    assert f"Without a label: “{whole.labels[0].text}”." in list_notes(short)
