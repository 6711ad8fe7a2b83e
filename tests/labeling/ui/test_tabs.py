import gc
import os
import weakref
from dataclasses import replace
from uuid import uuid4

import pytest

from labeling import read_places
from labeling.model.page_sizes import parse_size
from labeling.ui.live import ground_layer, search
from labeling.ui.live.snapshot import take_snapshot
from labeling.ui.state import actions, state_folder
from labeling.ui.state.loading import open_data, request_uploads
from labeling.ui.state.tabs import Tabs
from labeling.ui.state.work import Work, opening_settings
from tests.builders import scattered, write_csv
from tests.labeling.ui.driving import show


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("BALANCED_LABELING_STATE", str(tmp_path / "state"))
    return tmp_path / "state"


class Server:
    """Tabs are named by one letter."""

    def __init__(self, source="sample:small"):
        places, self.connected = read_places(source), set()
        self.opening, self.tabs = Work(places, opening_settings(places)), Tabs(self.connected.__contains__)

    def open(self, letter, *, owner="", adopt=True):
        session = uuid4().hex
        self.connected.add(session)
        tab = self.tabs.open(letter * 32, owner=owner, session=session, opening=self.opening, adopt=adopt)
        self.show(tab)
        return tab

    def close(self, tab):
        self.connected.remove(tab.session)

    def show(self, tab, **changes):
        tab.change(**changes)
        shown = show(tab)["maps"]["main"]
        self.tabs.save(tab)
        return shown

    def upload(self, tab, path):
        tab.work, _ = open_data(request_uploads({path.name: path.read_bytes()}, None), tab.work, lambda _: None)
        self.show(tab)


def test_two_tabs_and_a_duplicate_each_get_their_own_work_back():
    server = Server()
    first, second = server.open("a"), server.open("b")
    server.show(first, title="first")
    server.show(second, title="second")
    twin = server.open("a")
    assert twin.work.settings.title == "first"
    server.show(twin, title="twin")
    later = Server()
    assert [later.open(letter, adopt=False).work.settings.title for letter in "ab"] == ["first", "second"]
    assert [later.open(letter).work.settings.title for letter in "cd"] == ["twin", ""]


def test_a_session_that_asks_twice_is_not_taken_for_a_duplicate():
    server = Server()
    tab = server.open("a")
    assert server.tabs.open(tab.id, owner="", session=tab.session, opening=server.opening, adopt=True) is tab


def test_work_taken_up_by_a_new_tab_is_still_there_for_its_own():
    server = Server()
    server.show(server.open("a"), title="old")
    later = Server()
    later.show(later.open("b"), title="new")
    assert later.open("a", adopt=False).work.settings.title == "old"


def test_no_work_passes_to_another_visitor_or_another_command():
    server = Server()
    tab = server.open("a", owner="one")
    server.show(tab, title="private")
    server.close(tab)
    for other in (server.open("a", owner="two"), server.open("b"), Server("sample:world").open("a", owner="one")):
        assert other.work.settings.title == ""
    assert server.open("c", owner="one").work.settings.title == "private"


def test_work_on_a_file_that_has_changed_keeps_its_pins(tmp_path):
    rows = scattered({"cafe": 6})
    server = Server(write_csv(tmp_path / "town.csv", rows))
    server.show(server.open("a"), pin=tuple(server.opening.places.ids[:2]))
    later = Server(write_csv(tmp_path / "town.csv", rows[1:]))
    shown = later.show(later.open("b"))
    assert [label["name"] for label in shown["labels"] if label["pinned"]] == ["cafe 1"]
    assert shown["warnings"] == ["The pinned place “cafe 0” is no longer in the data."]


@pytest.mark.parametrize(
    "damage",
    [
        lambda text: "",
        lambda text: "[]",
        lambda text: text.replace('"font_size": 12', '"font_size": -1'),
        lambda text: text.replace('"pin": []', '"pin": ["nobody"]'),
        lambda text: text.replace('"font": ""', '"font": "gone.ttf"'),
        lambda text: text.replace('"Compare"', '"Nowhere"'),
        lambda text: text.replace('"max-weight"', '"no method"'),
        lambda text: text.replace('"box": [', '"box": ["x", '),
    ],
)
def test_no_damaged_save_stops_a_tab(damage):
    server = Server()
    tab = server.open("a")
    server.show(tab, title="mine")
    text = tab.path.read_text()
    assert damage(text) != text
    tab.path.write_text(damage(text))
    later = Server()
    shown = later.show(later.open("a"))
    assert shown["labels"]
    assert shown["warnings"]


def test_the_state_folder_keeps_within_its_bound_and_is_private(folder, tmp_path, monkeypatch):
    monkeypatch.setattr(state_folder, "MAX_BYTES", 150_000)
    server = Server()
    for number, letter in enumerate("abcdef"):
        tab = server.open(letter, adopt=False)
        server.upload(tab, write_csv(tmp_path / "town.csv", scattered({"cafe": 600 + number})))
        server.close(tab)
    assert sum(path.stat().st_size for path in folder.rglob("*") if path.is_file()) <= 150_000
    assert len(Server().open("0").work.places) == 605
    assert os.name == "nt" or folder.stat().st_mode & 0o077 == 0


@pytest.mark.parametrize("bound", [{"MAX_SAVES": 2}, {"MAX_BYTES": 60_000}])
def test_other_visitors_push_out_only_their_own_work(bound, monkeypatch):
    monkeypatch.setattr(state_folder, *bound.popitem())
    server, paths = Server(), []
    for letter in "abcde":
        tab = server.open(letter, owner="quiet" if letter == "a" else "busy", adopt=False)
        tab.work = replace(tab.work, uploads={"notes.txt": letter.encode() * (letter != "a") * 20_000})
        server.show(tab, title=letter)
        server.close(tab)
        paths.append(tab.path)
    assert [path.exists() for path in (paths[0], paths[1], paths[-1])] == [True, False, True]


def test_a_folder_that_cannot_be_written_is_told_until_a_save_succeeds(folder, monkeypatch):
    monkeypatch.setattr("labeling.ui.state.tab._RETRY_SECONDS", 0)
    folder.write_text("in the way")
    server = Server()
    tab = server.open("a")
    server.show(tab, title="mine")
    for change in ({}, {"subtitle": "too"}, {}):
        assert "could not be saved" in server.show(tab, **change)["warnings"][0]
    assert not show(tab)["saved"]
    folder.unlink()
    server.tabs.save(tab)
    assert (show(tab)["saved"], server.show(tab)["warnings"]) == (True, [])
    assert Server().open("a").work.settings.subtitle == "too"


def test_a_snapshot_neither_solves_nor_makes_an_undo_step():
    server = Server()
    tab = server.open("a")
    before = show(tab)
    tab.change(labels=3)
    assert take_snapshot(tab)["maps"] == before["maps"]
    assert (len(tab.work.layout.labels), tab.history.past) == (10, [])
    assert (len(server.show(tab)["labels"]), len(tab.history.past)) == (3, 1)


def test_replaced_uploads_leave_the_memory_and_the_last_can_be_undone(tmp_path):
    server = Server()
    tab, loaded = server.open("a"), []
    for number in range(8):
        server.upload(tab, write_csv(tmp_path / f"{number}.csv", scattered({"cafe": 5 + number})))
        loaded.append(weakref.ref(tab.work.source))
    gc.collect()
    assert [places() for places in loaded[:4]] == [None] * 4
    assert isinstance(tab.work.uploads, state_folder.Stored)
    tab.step(back=True)
    assert len(server.show(tab)["labels"]) == 11


def test_changes_that_are_merged_or_made_together_are_one_step():
    server = Server()
    tab = server.open("a")
    tab.change(title="one")
    server.show(tab, subtitle="step")
    for count in (5, 4, 3):
        server.show(tab, labels=count, merge="drag")
    tab.update(screen="Map")
    server.show(tab)
    assert [(work.settings.title, work.settings.labels) for work in tab.history.past] == [("", None), ("one", None)]


def test_trying_pages_in_turn_comes_back_to_the_same_view_and_position():
    server = Server("sample:helsinki")
    tab = server.open("a")
    first = server.show(tab)
    actions.act(tab, {"kind": "pan", **first["view"]})
    label = first["labels"][0]
    actions.act(tab, {"kind": "drag", "id": label["id"], "position": [label["box"][0], label["box"][1]]})
    server.show(tab)
    before = tab.work.settings
    for size in (parse_size("A4"), parse_size("A3 landscape"), before.size):
        server.show(tab, size=size)
    assert tab.work.settings.view == before.view
    assert tab.work.settings.positions[label["id"]] == pytest.approx(before.positions[label["id"]], abs=0.05)


def test_the_ground_is_sent_again_only_when_the_view_leaves_it():
    server = Server("sample:helsinki")
    tab = server.open("a")
    view = server.show(tab)["view"]
    # Closer in, so that the frame stays on the sample's own streets.
    actions.act(tab, {"kind": "pan", **view, "scale": 3 * view["scale"]})
    view, held = server.show(tab)["view"], ground_layer.describe_ground(tab, None)["base"]
    for pixels, is_sent in ((60, False), (200, True)):
        actions.act(tab, {"kind": "pan", **view, "x": view["x"] + pixels / view["scale"]})
        server.show(tab)
        assert ("base" in ground_layer.describe_ground(tab, held)) is is_sent


def test_layers_that_hold_all_that_a_view_needs_are_kept():
    server = Server("sample:helsinki")
    tab = server.open("a")
    first = server.show(tab)
    view, held, sent = first["view"], ground_layer.describe_ground(tab, None)["base"], []
    for pixels in (60, 0):  # Over the edge of the sample's streets, where the atlas is needed, and back.
        actions.act(tab, {"kind": "pan", **view, "x": view["x"] + pixels / view["scale"]})
        server.show(tab)
        answer = ground_layer.describe_ground(tab, held)
        held = answer.get("base", held)
        sent.append("base" in answer)
    assert sent == [True, False]
    actions.act(tab, {"kind": "pan", **view, "y": view["y"] - 160 / view["scale"]})
    assert server.show(tab)["dots"] == first["dots"]


def test_search_puts_hidden_places_last_and_finds_edited_texts(helsinki):
    work = Work(helsinki, opening_settings(helsinki))
    rows = search.list_matches(work, "KAUPPA")["rows"]
    hidden = ["hidden" in row["details"] for row in rows]
    assert hidden == sorted(hidden)
    assert {True, False} == set(hidden)
    edited = replace(work, settings=replace(work.settings, texts={rows[0]["id"]: "Zzyzx"}))
    assert [row["id"] for row in search.list_matches(edited, "zzyzx")["rows"]] == [rows[0]["id"]]


def test_search_puts_an_exact_match_first(tmp_path):
    (tmp_path / "towns.csv").write_text("name,lon,lat,weight\nNew York,-74,40,90\nYork,-1,54,2\nYorktown,-76,37,5\n")
    places = read_places(tmp_path / "towns.csv")
    rows = search.list_matches(Work(places, opening_settings(places)), "york ")["rows"]
    assert [row["name"] for row in rows] == ["York", "New York", "Yorktown"]
