"""Counts, scenarios and figures, as the Mix and Compare screens ask for them."""

import csv
import io
from xml.etree.ElementTree import fromstring

import pytest

from labeling.explaining.mixes import explain_short_counts
from labeling.model.places import ReadOptions
from labeling.model.renaming import rename_categories
from labeling.model.settings import Settings
from labeling.projects import project
from labeling.reading import read_upload
from labeling.ui.live.downloads import BUILDERS
from labeling.ui.state import saves
from labeling.ui.state.actions import act
from labeling.ui.state.curves import find_curve
from labeling.ui.state.tab import TabState
from labeling.ui.state.work import Work
from tests.builders import scattered, write_csv
from tests.labeling.ui.driving import show


@pytest.fixture
def tab(tmp_path, monkeypatch):
    monkeypatch.setenv("BALANCED_LABELING_STATE", str(tmp_path / "state"))
    rows = scattered({"=shop": 30, "cafe": 20, "bar": 15, "zoo": 9}, weights={"=shop": 4, "cafe": 2})
    files = {"town.csv": write_csv(tmp_path / "town.csv", rows).read_bytes()}
    tab = TabState(Work(read_upload(files, ReadOptions()), Settings(labels=16), files, screen="Mix"))
    show(tab)
    return tab


def do(tab, kind, **action):
    act(tab, {"kind": kind, **action})
    return show(tab)["maps"]


@pytest.mark.parametrize("counts", [(2, 7, 6, 1), (1, 2, 3, 4), (9, 8, 5, 2)])
def test_counts_that_are_typed_down_the_column_stay(tab, counts):
    wanted = dict(zip(tab.work.layout.counts, counts, strict=True))
    for number, (name, count) in enumerate(wanted.items()):
        do(tab, "mix", category=name, count=count)
        assert number or len(tab.work.layout.labels) == 16
    assert (tab.work.layout.counts, tab.work.settings.labels) == (wanted, sum(counts))


def test_no_room_is_not_said_of_a_total_that_is_used_up(tab):
    tab.change(labels=4, mix={"cafe": 5, "zoo": 10}, categories=("cafe", "zoo"))
    show(tab)
    reasons = explain_short_counts(tab.work.layout, tab.work.settings.mix)
    assert reasons == {"The other categories have used up the total": ["cafe", "zoo"]}


def test_scenarios_are_switched_compared_undone_and_saved(tab, tmp_path):
    even = set(tab.work.layout.ids)
    assert do(tab, "scenario", verb="keep", scenario="Even")["main"]["title"] == "Even"
    assert (set(tab.work.layout.ids), tab.work.layout.status) == (even, "optimal")
    tab.change(categories=("cafe", "zoo"), mix={"cafe": 2, "zoo": 6}, labels=8)
    show(tab)
    do(tab, "scenario", verb="keep", scenario="")
    maps = do(tab, "scenario", verb="compare", scenario="Even")
    assert [each["title"] for each in maps.values()] == ["Mix 1", "Even"]
    assert {each["id"] for each in maps["rival"]["labels"]} == even
    ours, theirs = ({each["name"] for each in shown["labels"]} for shown in maps.values())
    assert {text for text, _ in maps["rival"]["differences"][1]["labels"]} == theirs - ours
    assert maps["main"]["view"] == maps["rival"]["view"]

    kept = tab.work.settings.scenarios
    assert list(kept) == ["Even", "Mix 1"]
    assert project.parse(project.project_text(tab.work.layout_to_keep).encode(), "x").settings.scenarios == kept
    saves.save(saves.store_uploads(tab.work), tmp_path / "save.json")
    loaded, _ = saves.load(tmp_path / "save.json", tab.work)
    assert (loaded.settings.scenarios, loaded.rival_scenario) == (kept, "Even")
    assert do(tab, "scenario", verb="remove", scenario="Even")["rival"]["title"] == "Category-blind optimum"
    assert do(tab, "undo")["rival"]["title"] == "Even"

    tab.update(settings=rename_categories(tab.work.places, tab.work.settings, {"zoo": "park"}))
    show(tab)
    do(tab, "scenario", verb="show", scenario="Even")
    assert (set(tab.work.layout.ids), tab.work.layout.counts["park"]) == (even, 4)


def test_the_curve_holds_the_map_and_the_one_before_and_agrees_with_compare(tab):
    first = find_curve(tab, tab.work.layout)
    tab.update(screen="Compare")
    maps = show(tab)["maps"]
    assert f"costs {first.yours.share.lost} of" in maps["rival"]["lead"]
    assert f"costs {first.yours.share.lost} of" in first.summarize()
    assert f"with {first.yours.share.kept} of" in maps["main"]["caption"]
    do(tab, "mix", category="zoo", count=9)
    curve = find_curve(tab, tab.work.layout)
    assert (curve.yours.layout, curve.before.layout) == (tab.work.layout, first.yours.layout)


@pytest.mark.parametrize(
    ("figure", "column"), [("mix", "labeled"), ("grid", "labels"), ("comparison", "left: Fair mix"), ("curve", None)]
)
def test_figures_download_as_csv_and_svg(tab, figure, column):
    text = BUILDERS[f"{figure}.csv"](tab, tab.work).content.decode("utf-8-sig")
    rows = list(csv.DictReader(io.StringIO(text)))
    assert (sum(int(row[column]) for row in rows) if column else int(rows[-1]["labels"])) == 16
    assert "'=shop" in text
    drawn = " ".join(fromstring(BUILDERS[f"{figure}.svg"](tab, tab.work).content).itertext())
    assert ("Your map: 16 labels" if figure == "curve" else "Zoo") in drawn
