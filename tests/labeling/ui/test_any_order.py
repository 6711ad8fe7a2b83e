"""Whatever the user does, in whatever order, the app holds all that the user has said, and only that.

The model is a few sets and dictionaries. It knows a place by its longitude in the file, and nothing of ids.
"""

import csv
import io
import json
import sys
from copy import deepcopy
from dataclasses import dataclass, field

from hypothesis import Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)

from tests.labeling.ui.visitor import Visitor

TREES = ("Ash", "Birch", "Cedar", "Elm", "Fir", "Hazel", "Larch", "Maple", "Oak", "Pine")
ROWS = [
    {"name": f"{tree} Ltd", "sign": f"The Old {tree}", "type": ("Inn", "Mill")[row % 2], "trade": "ABC"[row % 3] * 3}
    | {"lon": round(10 + 0.002 * row, 3), "lat": round(50 + 0.0013 * (row * 7 % 10), 4)}
    for row, tree in enumerate(TREES)
]
ROUTE = json.dumps({"type": "LineString", "coordinates": [[10.004, 50.004], [10.012, 50.008]]}).encode()
NUMBERS, STEPS = st.integers(0, 11), st.integers(-60, 60)
TEXTS = st.sampled_from(["Our own", "+One, two", "'=Three"])


@dataclass
class Said:
    rows: list
    name: str = "name"
    category: str = "type"
    placement: str = "map"
    style: dict = field(default_factory=lambda: {"title": "", "symbols": "shapes", "north_arrow": False})
    routes: int = 0
    pinned: set = field(default_factory=set)
    excluded: set = field(default_factory=set)
    dragged: set = field(default_factory=set)
    """Pairs of a placement and a place."""
    texts: dict = field(default_factory=dict)
    weights: dict = field(default_factory=dict)
    added: list = field(default_factory=list)
    """The names of new places."""

    def file(self):
        writer = csv.DictWriter(text := io.StringIO(), ROWS[0])
        writer.writeheader()
        writer.writerows(self.rows)
        return {"town.csv": text.getvalue().encode()}

    def free(self, place):
        self.pinned.discard(place)
        self.dragged = {pair for pair in self.dragged if pair[1] != place}


class AnyOrder(RuleBasedStateMachine):
    visits = 0

    @initialize(placement=st.sampled_from(["map", "margin", "key"]))
    def open_a_file(self, placement):
        AnyOrder.visits += 1
        self.app, self.said, self.past = Visitor(f"{self.visits:032x}"), Said(list(ROWS), placement=placement), []
        self.app.drop(self.said.file())
        self.app.do("placement", placement=placement)
        # With some work from the start, every step has something to lose.
        self.drag(3, 20, -30)
        self.edit(4, "Our own", 5)
        self.pin_or_exclude(5, "exclude")

    def step(self, action, *arguments, **details):
        """Do something that Undo must take back. Call it before the model is changed."""
        before, steps = (deepcopy(self.said), self.app.layout.labels), self.app.tab.history.past[-1:]
        action(*arguments, **details)
        if self.app.tab.history.past[-1:] != steps:
            self.past.append(before)

    def pick(self, number):
        """Return the longitude and today's id of one of the file's places."""
        lon, source = self.said.rows[number % len(self.said.rows)]["lon"], self.app.tab.work.source
        return lon, source.ids[source.lon == lon].item()

    def drawn(self):
        return [
            (each.text, each.point, each.box, each.path, each.number, each.badge) for each in self.app.layout.labels
        ]

    def numbers(self):
        return {each.id: each.number for each in self.app.layout.labels}

    @rule(number=NUMBERS, kind=st.sampled_from(["pin", "exclude"]))
    def pin_or_exclude(self, number, kind):
        place, key = self.pick(number)
        is_on = place not in (self.said.pinned if kind == "pin" else self.said.excluded)
        self.step(self.app.do, kind, id=key, on=is_on)
        self.said.free(place)
        self.said.excluded.discard(place)
        if is_on:
            (self.said.pinned if kind == "pin" else self.said.excluded).add(place)

    @rule(number=NUMBERS, text=TEXTS, weight=st.integers(2, 9))
    def edit(self, number, text, weight):
        place, key = self.pick(number)
        self.step(self.app.do, "edit", id=key, text=text)
        self.said.texts[place] = text
        self.step(self.app.do, "correct", id=key, weight=str(weight))
        self.said.weights[place] = weight

    @precondition(lambda self: len(self.said.added) < 2)
    @rule(dx=STEPS)
    def add_a_place(self, dx):
        x, y = self.app.layout.problem.page.frame.middle
        self.step(self.app.do, "add", point=(x + dx, y + 25 * len(self.said.added)))
        self.said.added.append("New place")
        self.step(self.app.do, "edit", id=self.app.tab.work.selected, text=(name := f"Kiosk {len(self.said.added)}"))
        self.said.added[-1] = name

    @rule(number=NUMBERS, dx=STEPS, dy=STEPS)
    def drag(self, number, dx, dy):
        place, key = self.pick(number)
        for label in (each for each in self.app.layout.labels if each.id == key):
            self.step(self.app.drag, label, dx, dy)
            self.said.pinned.add(place)
            self.said.dragged.add((self.said.placement, place))

    @rule(dx=STEPS, zoom=st.sampled_from([1, 0.8, 1.6]))
    def pan(self, dx, zoom):
        self.step(self.app.pan, dx, zoom)

    @rule(placement=st.sampled_from(["map", "margin", "key"]))
    def place_otherwise(self, placement):
        self.step(self.app.do, "placement", placement=placement)
        self.said.placement = placement

    @rule(symbols=st.sampled_from(["shapes", "icons"]), arrow=st.booleans(), title=st.sampled_from(["", "Town"]))
    def restyle(self, symbols, arrow, title):
        drawn, ids, numbers = self.drawn(), set(self.app.layout.ids), self.numbers()
        self.step(self.app.change, symbols=symbols, north_arrow=arrow)
        self.said.style |= {"symbols": symbols, "north_arrow": arrow}
        # A pictogram widens a key's badge, so there only the places and their numbers are sure to stay.
        assert self.drawn() == drawn or (self.said.placement == "key" and self.numbers() == numbers)
        self.step(self.app.change, title=title)
        self.said.style["title"] = title
        # A title leaves the map less room, and at the smaller scale a pinned place can come into view.
        assert ids <= set(self.app.layout.ids) <= {*ids, *self.app.settings.pin}
        assert self.numbers() == numbers or len(self.app.layout.ids) > len(ids)

    @rule(option=st.sampled_from(["name", "category"]))
    def choose_the_other_column(self, option):
        column = {"name": "sign", "sign": "name", "type": "trade", "trade": "type"}[getattr(self.said, option)]
        self.step(self.app.choose, option, column)
        setattr(self.said, option, column)

    @rule()
    def drop_the_same_file_in_another_order(self):
        drawn, rows = self.drawn(), self.said.rows[::-1]
        self.step(self.app.drop, Said(rows).file())
        self.said.rows = rows
        assert self.drawn() == drawn

    @precondition(lambda self: len(self.said.rows) > 7)
    @rule(number=NUMBERS)
    def drop_the_file_without_a_row(self, number):
        place, _ = self.pick(number)
        rows = [row for row in self.said.rows if row["lon"] != place]
        self.step(self.app.drop, Said(rows).file())
        said = self.said
        assert place not in said.pinned or "no longer in the data" in " ".join(self.app.warnings)
        said.rows = rows
        said.free(place)
        said.excluded.discard(place)
        said.texts.pop(place, None)
        said.weights.pop(place, None)

    @rule()
    def drop_a_route(self):
        self.step(self.app.drop, {"walk.geojson": ROUTE})
        self.said.routes = 1

    @precondition(lambda self: self.past and self.app.tab.history.past)
    @rule(redo=st.booleans())
    def undo(self, redo):
        now = self.app.layout.labels
        self.app.do("undo")
        assert self.app.layout.labels == self.past[-1][1]
        if redo:
            self.app.do("redo")
            assert self.app.layout.labels == now
        else:
            self.said = self.past.pop()[0]

    @rule()
    def restart_the_server(self):
        labels, status = self.app.layout.labels, self.app.layout.status
        self.app.restart_server()
        self.past = []
        assert (self.app.layout.labels, self.app.layout.status) == (labels, status)

    @rule()
    def take_the_project_to_another_computer(self):
        drawn, project = self.drawn(), self.app.download("project")
        AnyOrder.visits += 1
        self.app, self.past = Visitor(f"{self.visits:032x}"), []
        self.app.drop(project)
        assert (self.drawn(), self.app.warnings) == (drawn, [])
        # A project holds one map, and so the labels that were dragged on that one.
        self.said.dragged = {pair for pair in self.said.dragged if pair[0] == self.said.placement}

    @rule()
    def download_the_places(self):
        said, other = self.said, Visitor("0" * 32)
        other.drop(self.app.download("places"))
        names = [said.texts.get(row["lon"], row[said.name]) for row in said.rows]
        assert other.tab.work.source.names.tolist() == [*names, *said.added]

    def teardown(self):
        """A short run leaves rules out, so every run ends with those that could lose the most."""
        if hasattr(self, "said") and not sys.exc_info()[0]:
            self.choose_the_other_column("name")
            self.drop_the_same_file_in_another_order()
            self.holds_what_was_said()
            self.take_the_project_to_another_computer()
            self.restart_the_server()
            self.holds_what_was_said()

    @invariant()
    def holds_what_was_said(self):
        said, work = self.said, self.app.tab.work
        now, place_of = work.settings, dict(zip(work.source.ids, work.source.lon.tolist(), strict=True))
        assert [(each.name, each.category) for each in work.source] == [
            (row[said.name], row[said.category]) for row in said.rows
        ]
        assert work.places.names[len(work.source) :].tolist() == said.added
        assert {place_of[key] for key in now.pin if key in place_of} == said.pinned
        assert {place_of[key] for key in now.exclude} == said.excluded
        assert {place_of[key]: text for key, text in now.texts.items()} == said.texts
        assert {place_of[key]: edit.weight for key, edit in now.edits.items() if key in place_of} == said.weights
        assert {place_of[key] for key in now.positions} == {
            place for way, place in said.dragged if way == said.placement
        }
        assert (now.placement, len(now.overlay)) == (said.placement, said.routes)
        assert {name: getattr(now, name) for name in said.style} == said.style
        assert "gone back" not in " ".join(self.app.warnings)
        shown = {place_of[label.id]: label.text for label in work.layout.labels if label.id in place_of}
        assert said.excluded.isdisjoint(shown)
        assert all(shown.get(place, text) == text for place, text in said.texts.items())


def test_the_app_holds_what_the_user_has_said_in_any_order(tmp_path, monkeypatch):
    monkeypatch.setenv("BALANCED_LABELING_STATE", str(tmp_path))
    # Shrinking a failure would take minutes.
    unshrunk = settings(max_examples=4, stateful_step_count=14, phases=[Phase.generate])
    run_state_machine_as_test(AnyOrder, settings=unshrunk)
