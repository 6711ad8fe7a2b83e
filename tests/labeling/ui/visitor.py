"""A visitor who uses the app through the calls that its screens and its channel make, without a browser."""

from dataclasses import replace
from functools import cache

from labeling import read_places
from labeling.ui.live.downloads import BUILDERS
from labeling.ui.screens.reading_report import correct_options
from labeling.ui.state.actions import act
from labeling.ui.state.loading import open_data, request_again, request_uploads
from labeling.ui.state.opening import open_work
from labeling.ui.state.tabs import Tabs
from labeling.ui.state.work import opening_settings, solve_map
from tests.labeling.ui.driving import show


@cache
def _opening():
    places = read_places("sample:small")
    return solve_map(replace(open_work(places, opening_settings(places)), screen="Map"), (700, 500))


class Visitor:
    def __init__(self, tab_id="a" * 32):
        self._tab_id = tab_id
        self.restart_server()

    def restart_server(self):
        self.tab = Tabs(lambda _: True).open(self._tab_id, owner="", session="", opening=_opening(), adopt=False)
        self._show()

    @property
    def layout(self):
        return self.tab.work.layout

    @property
    def settings(self):
        return self.tab.work.settings

    def do(self, kind, **details):
        act(self.tab, {"kind": kind, **details})
        self._show()

    def change(self, **settings):
        self.tab.change(**settings)
        self._show()

    def drop(self, files, waiting=None):
        self._open(request_uploads(files, waiting))

    def choose(self, option, value):
        """Correct how the file is read, as under Data."""
        self._open(request_again(self.tab.work, correct_options(self.tab.work.source.reading, option, value)))

    def download(self, what):
        file = BUILDERS[what](self.tab, self.tab.work)
        return {file.name: file.content}

    def label(self, name):
        return next(label for label in self.layout.labels if label.name == name)

    def drag(self, label, dx, dy):
        left, top, right, bottom = label.badge or label.box
        self.do("drag", id=label.id, position=((left + right) / 2 + dx, (top + bottom) / 2 + dy))

    def pan(self, dx, zoom=1.0):
        view = self.layout.problem.view
        x, y = view.center
        self.do("pan", x=x + dx / view.scale, y=y, scale=view.scale * zoom, projection=view.projection)

    def _open(self, request):
        self.tab.work, messages = open_data(request, self.tab.work, lambda _: None)
        for message in messages:
            self.tab.warn(message)
        self._show()

    def _show(self):
        main = show(self.tab)["maps"]["main"]
        self.warnings, self.offers = main["warnings"], [offer["name"] for offer in main["offers"]]
        self.tab.save()
