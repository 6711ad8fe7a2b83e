"""The series of a tab's work."""

import json
from dataclasses import replace

import labeling
from labeling.cli import main
from labeling.model.series_request import SeriesRequest
from labeling.ui.live.downloads import BUILDERS
from labeling.ui.state.series import find_series
from labeling.ui.state.tab import TabState
from labeling.ui.state.work import Work
from tests.builders import scattered, write_csv
from tests.labeling.ui.driving import show


def test_a_series_follows_the_work_and_goes_into_its_project(tmp_path):
    source = write_csv(tmp_path / "town.csv", scattered({"Inn": 6, "Mill": 6}))
    layout = labeling.label(source, placement="map", labels=2, basemap="none")
    tab = TabState(replace(Work.from_layout(layout), screen="Export"))
    tab.change(series=SeriesRequest(is_on=True, size="A6", scale=20_000, placement="key"))
    show(tab)
    _, job = find_series(tab, tab.work)

    tab.change(view=replace(layout.problem.view, zoom=12))
    show(tab)
    assert find_series(tab, tab.work)[1] is job
    pin = min(layout.problem.places, key=lambda place: place.weight).id
    tab.change(pin=(pin,), texts={pin: "Ours"})
    show(tab)
    assert not job.is_current()

    book = json.loads(BUILDERS["series.json"](tab, tab.work).content)
    assert (book["scale"], book["sheets"][0]["placement"]) == (20_000, "key")
    assert "Ours" in [entry["name"] for entry in book["index"]]
    project, again = tmp_path / "work.zip", tmp_path / "again.json"
    project.write_bytes(BUILDERS["project"](tab, tab.work).content)
    assert main(["series", str(project), "-o", str(again)]) == 0
    assert json.loads(again.read_text("utf-8"))["index"] == book["index"]
