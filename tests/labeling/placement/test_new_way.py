"""A new way of labeling is a subclass and a line, and then works all the way to a file."""

import json

import pytest

from labeling import label, open_project
from labeling.model.traits import Traits
from labeling.page.frame import frame_within
from labeling.placement.candidate_sets import GraphSet, list_required
from labeling.placement.way import Placement, Way
from labeling.placement.ways import WAYS


class Flags(Way):
    """Each name stands to the right of its place, and two conflict if they are at about one height."""

    traits = Traits("beside their places", names_on_map=True)
    usual_count, capacity = 6, 50

    @staticmethod
    def frame(room, places, settings):
        return frame_within(room, settings.frame)

    def build_candidates(self, selection):
        owners = selection.places
        heights = list(enumerate(self.setup.points[owners, 1]))
        edges = [(i, j) for i, y in heights for j, other in heights[:i] if abs(y - other) < 3]
        required = list_required(self.setup, selection, owners)
        return GraphSet(selection=selection, owners=owners, required=required, edges=edges)

    def place(self, candidates, chosen):
        return [
            Placement(
                index, (self.setup.text(index),), (x + 6, y - 7, x + 106, y + 7), ((x, y), (x + 6, y)), (), "right"
            )
            for index in candidates.owners[chosen].tolist()
            for x, y in [self.setup.points[index].tolist()]
        ]

    def explain_blocking(self, candidates, index, chosen, labels):
        return ""


@pytest.fixture
def layout(monkeypatch, helsinki):
    monkeypatch.setitem(WAYS, "flags", lambda _: Flags)
    return label(helsinki, placement="flags", categories=["Café", "Hotel"], method="fair")


def test_it_is_solved_explained_and_exported(layout, tmp_path):
    assert (layout.counts, layout.status) == ({"Café": 3, "Hotel": 3}, "optimal")
    assert any("left out" in note for note in layout.notes)
    for suffix in ("svg", "json", "csv", "geojson", "blproj"):
        layout.save(tmp_path / f"map.{suffix}")
        assert layout.labels[0].name in (tmp_path / f"map.{suffix}").read_text(encoding="utf-8")
    assert json.loads((tmp_path / "map.json").read_text(encoding="utf-8"))["placement"] == "flags"
    assert open_project(tmp_path / "map.blproj").labels == layout.labels
