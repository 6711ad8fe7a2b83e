"""The app takes up the work in a state folder that a release wrote. Never edit or regenerate that folder."""

import json
import shutil
from dataclasses import asdict
from functools import cache

import pytest

from labeling.ui.state.tabs import Tabs
from tests.released import record_state
from tests.released.record_state import HERE, RELEASES
from tests.released.test_saved_projects import assert_same_labels

TABS = {tab: steps for tabs in RELEASES.values() for tab, steps in tabs.items()}
EXPECTED = {tab: shown for name in RELEASES for tab, shown in json.loads((HERE / f"{name}.json").read_bytes()).items()}
opening_of = cache(record_state.opening_of)


@pytest.fixture(autouse=True)
def state(tmp_path, monkeypatch):
    for name in RELEASES:
        shutil.copytree(HERE / name, tmp_path / "state", dirs_exist_ok=True)
    monkeypatch.setenv("BALANCED_LABELING_STATE", str(tmp_path / "state"))


def opened(tab_id, command, *, adopt=False):
    return Tabs(lambda _: True).open(tab_id, owner="", session="", opening=opening_of(command), adopt=adopt)


def assert_shows(tab, expected):
    layout = tab.refresh(lambda work: work.solved.layout)
    problem = layout.problem
    work = {name: getattr(problem.settings, name) for name in expected["work"]}
    assert json.loads(json.dumps(work)) == expected["work"]
    assert (list(problem.page.frame.box), len(problem.places)) == (expected["frame"], expected["places"])
    assert_same_labels([asdict(label) for label in layout.labels], expected["labels"])
    assert tab.messages == []


@pytest.mark.parametrize("tab_id", TABS, ids=lambda tab_id: tab_id[:2])
def test_a_tab_shows_its_work_also_when_saved_again(tab_id):
    for _ in range(2):
        tab = opened(tab_id, TABS[tab_id][0])
        assert_shows(tab, EXPECTED[tab_id])
        tab.save()


def test_a_new_tab_goes_on_from_the_work_of_the_same_command():
    assert_shows(opened("0" * 32, TABS["f" * 32][0], adopt=True), EXPECTED["f" * 32])
    assert opened("9" * 32, "app", adopt=True).resumed
