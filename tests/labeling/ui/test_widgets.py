import sys

import pytest

from labeling.model.categories import spell_out
from labeling.model.settings import Settings
from labeling.ui import session, toolbar, widgets
from labeling.ui.state.opening import open_sample_work
from labeling.ui.state.tab import TabState


class State(dict):
    """A session state that notes what is written, since only that is sent to the browser."""

    def __init__(self):
        self.written = []

    def __setitem__(self, key, value):
        self.written.append((key, value))
        super().__setitem__(key, value)


@pytest.fixture
def state(monkeypatch):
    monkeypatch.setattr(widgets.st, "session_state", State())
    tab = TabState(None)
    tab.widgets_loaded = sys.maxsize  # Until the browser has loaded a widget, its value is sent in every run.
    monkeypatch.setattr(session, "tab", lambda: tab)
    return widgets.st.session_state


def test_a_resent_value_is_no_change_and_is_sent_once_more(state):
    changes = []
    widgets.bind_widget("labels", 40, changes.append)["on_change"]()
    assert changes == []
    for _ in range(2):
        widgets.bind_widget("labels", 40, changes.append)
    assert state.written == [("labels", 40)] * 2


def test_a_change_that_is_undone_before_the_next_drawing_counts_twice(state):
    changes = []
    report = widgets.bind_widget("labels", 40, changes.append)["on_change"]
    for value in (30, 40):
        state.update(labels=value)
        report()
    assert changes == [30, 40]


def test_a_change_that_streamlit_stops_halfway_is_finished_by_the_next_run_and_only_once(state):
    changes, stops = [], [KeyboardInterrupt()]  # Streamlit, too, stops a run with something that is no Exception.

    def change(value):
        if stops:
            raise stops.pop()
        changes.append(value)

    report = widgets.bind_widget("title", "", change)["on_change"]
    state.update(title="Walks")
    with pytest.raises(KeyboardInterrupt):
        report()
    for _ in range(2):
        widgets.carry_out_missed_changes()
    assert changes == ["Walks"]


@pytest.mark.parametrize(("shown", "expected"), [("A4", ["A3"]), ("A3", [])], ids=["chosen", "fallen back on"])
def test_a_change_whose_callback_is_skipped_counts_unless_the_widget_made_it_itself(state, shown, expected):
    changes = []
    widgets.bind_widget("page", "A4", changes.append)
    state.update(page=shown)
    widgets.note_shown_values()
    state.update(page="A3")
    widgets.carry_out_missed_changes()
    assert changes == expected


def test_a_value_from_before_an_undo_is_a_change_only_if_the_user_chose_it_again(state):
    changes = []
    widgets.bind_widget("labels", 24, changes.append)
    report = widgets.bind_widget("labels", 40, changes.append)["on_change"]
    state.update(labels=24, window={"run": 1})
    report()
    assert changes == []
    state.update({"last asked run": 1})
    report()
    assert changes == [24]


def test_a_refused_value_gives_a_message_and_no_traceback(state, monkeypatch, helsinki):
    messages = []
    monkeypatch.setattr(session.tab(), "warn", messages.append)
    control = widgets.bind_widget("kind", "Museum", lambda name: spell_out(helsinki, Settings(categories=(name,))))
    state.update(kind="East")
    control["on_change"]()
    assert [str(message).split(".")[0] for message in messages] == ["There is no category 'East'"]


def test_categories_that_are_resent_from_earlier_data_change_nothing(monkeypatch):
    tab = TabState(open_sample_work())
    monkeypatch.setattr(session, "tab", lambda: tab)
    for categories in (["Museum"], ["East", "West"]):
        toolbar._choose_categories(categories)
        assert tab.work.settings.categories == ("Museum",)
