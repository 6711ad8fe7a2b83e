"""How each release's state folder was made, and the `.json` beside it, which says what its tabs showed.

Run it with the newest of these releases on the path. It never replaces a folder.

    PYTHONPATH=CHECKOUT python tests/released/record_state.py
"""

import json
import os
from dataclasses import asdict, replace
from pathlib import Path

from labeling import cli
from labeling.cli import app
from labeling.ui.state import actions, annotating, loading
from labeling.ui.state.tabs import Tabs

HERE = Path(__file__).parent

# For each folder and tab: the command that starts the app, an upload, changes of settings, and the actions on the
# first labels in turn. "state" is of the release with project format 2.
RELEASES = {
    "state": {
        "a" * 32: ("app", None, {"title": "Helsinki", "labels": 16}, ["pin", "exclude", "edit", "pan"]),
        "b" * 32: ("app", "village.csv", {"placement": "map", "f": 3}, ["pin", "place", "pan"]),
        "c" * 32: ("app", "districts.csv", {"placement": "key", "labels": 8}, ["edit", "place"]),
        "d" * 32: ("app", "summits.gpx", {"leaders": "elbow", "labels": 8}, ["pin"]),
        "e" * 32: ("app", "breaks.csv", {"leaders": "straight"}, ["pin"]),
        "f" * 32: ("app sample:greece --labels 12", None, {"frame": "circle"}, ["place"]),
    },
    "state_3": {
        "1" * 32: ("app", None, {"labels": 12}, ["pin", "drag"]),
        "2" * 32: ("app", "cluster.csv", {}, ["pin", "drag"]),
        "3" * 32: ("app", "cluster.csv", {"placement": "map"}, ["drag", "drag", "edit"]),
        "4" * 32: ("app", "cluster.csv", {"placement": "key", "symbols": "icons"}, ["drag", "pan"]),
        "5" * 32: ("app", "areas.geojson", {"placement": "map"}, ["pin"]),
        "6" * 32: ("app", "numbered.csv", {"placement": "key"}, ["exclude"]),
        "7" * 32: ("app sample:greece --placement key --labels 12", None, {"title": "Greece"}, ["drag"]),
    },
    "state_4": {
        "81" * 16: ("app", "two-towns.csv", {"title": "Two towns"}, ["emphasize", "drag", "note"]),
        "82" * 16: ("app", "towns.csv", {"overview": True, "language": "pt", "paper_color": "#202020"}, ["edit"]),
        "83" * 16: ("app", "outlier.csv", {"placement": "key", "symbols": "icons"}, ["drag", "pin"]),
        "84" * 16: ("app sample:greece --style newspaper --labels 12", None, {"focus": "Greece"}, ["pan", "drag"]),
    },
    "state_5": {
        "91" * 16: ("app", "untidy.csv", {"title": "Playgrounds"}, ["drag", "edit"]),
        "92" * 16: ("app", "untidy.csv", {"placement": "key", "grid": True}, ["pin", "pan"]),
        "93" * 16: ("app", "outlier.csv", {}, ["drag"]),
    },
    "state_6": {
        "a1" * 16: ("app", "unedited.csv", {"title": "Inns and mills"}, ["drag", "edit"]),
        "a2" * 16: ("app", "springs.csv", {}, ["pin", "pan"]),
        "a3" * 16: ("app", "tour.csv", {"overview": True}, ["drag"]),
    },
}
_WORK = ("pin", "exclude", "texts", "positions", "title", "inset", "note", "emphasize", "language", "paper_color")


def opening_of(command):
    """The work that the command hands to the server."""
    found = []
    serve, app.serve = app.serve, lambda work, **_: found.append(work)
    try:
        cli.main(command.split())
    finally:
        app.serve = serve
    return found[0]


def _layout(tab):
    return tab.refresh(lambda work: work.solved.layout)


def _work_in(tab_id, command, upload, changes, kinds):
    tab = Tabs(lambda _: True).open(tab_id, owner="", session="", opening=opening_of(command), adopt=False)
    _layout(tab)
    if upload:
        request = loading.OpenRequest(files={upload: (HERE / "fixtures" / upload).read_bytes()})
        tab.work = replace(loading.open_data(request, tab.work, lambda _: None)[0], screen="Map")
        _layout(tab)
    tab.change(**changes)
    for number, kind in enumerate(kinds):
        layout = _layout(tab)
        label, view = layout.labels[number], layout.problem.view
        box = label.badge or label.box
        action = {"kind": kind, "id": label.id, "text": "Our favorite", "position": (box[0] + 9, box[1] + 30)}
        camera = {"x": view.center[0] + 25 / view.scale, "y": view.center[1], "scale": view.scale}
        if kind == "note":
            tab.work = annotating.add_note(tab.work, "Closed on Mondays")
        else:
            actions.act(tab, action | camera | {"projection": view.projection})
    layout = _layout(tab)
    tab.save()
    return {
        "labels": [asdict(label) for label in layout.labels],
        "frame": layout.problem.page.frame.box,
        "places": len(layout.problem.places),
        "work": {name: getattr(layout.problem.settings, name) for name in _WORK},
    }


def record(folder, tabs):
    os.environ["BALANCED_LABELING_STATE"] = str(folder)
    lines = [f'"{tab}": {json.dumps(_work_in(tab, *steps), ensure_ascii=False)}' for tab, steps in tabs.items()]
    folder.with_suffix(".json").write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")
    (folder / ".gitattributes").write_text("* -text\n")


if __name__ == "__main__":
    for name, tabs in RELEASES.items():
        if not (HERE / name).exists():
            record(HERE / name, tabs)
