import pytest

from labeling.model.categories import spell_out
from labeling.model.settings import Settings
from labeling.ui import session, toolbar, widgets
from labeling.ui.state.opening import sample_work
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
    return widgets.st.session_state


def test_a_resent_value_is_no_change_and_is_sent_once_more(state):
    changes = []
    widgets.bound("labels", 40, changes.append)["on_change"]()
    assert changes == []
    for _ in range(2):
        widgets.bound("labels", 40, changes.append)
    assert state.written == [("labels", 40)] * 2


def test_a_change_that_is_undone_before_the_next_drawing_counts_twice(state):
    changes = []
    report = widgets.bound("labels", 40, changes.append)["on_change"]
    for value in (30, 40):
        state.update(labels=value)
        report()
    assert changes == [30, 40]


def test_a_refused_value_gives_a_message_and_no_traceback(state, monkeypatch, helsinki):
    messages = []
    monkeypatch.setattr(session, "warn", messages.append)
    control = widgets.bound("kind", "Museum", lambda name: spell_out(helsinki, Settings(categories=(name,))))
    state.update(kind="East")
    control["on_change"]()
    assert [str(message).split(".")[0] for message in messages] == ["There is no category 'East'"]


def test_categories_that_are_resent_from_earlier_data_change_nothing(monkeypatch):
    tab = TabState(sample_work())
    monkeypatch.setattr(session, "tab", lambda: tab)
    for categories in (["Museum"], ["East", "West"]):
        toolbar._choose_categories(categories)
        assert tab.work.settings.categories == ("Museum",)
