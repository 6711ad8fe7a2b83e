"""How `state/` was made: the state folder of the app whose projects have format 2, and `state.json`, what it showed.

It imports that release's modules, so it runs only with that release on the path. It never replaces the folder.

    PYTHONPATH=CHECKOUT python tests/released/record_state.py
"""

import json
import os
from dataclasses import asdict, replace
from importlib import import_module
from pathlib import Path

STATE = Path(__file__).with_name("state")
SHOWN = STATE.with_suffix(".json")

# The command that starts the app, an upload, changes of settings, and the actions on the first labels in turn.
TABS = {
    "a" * 32: ("app", None, {"title": "Helsinki", "labels": 16}, ["pin", "exclude", "edit", "pan"]),
    "b" * 32: ("app", "village.csv", {"placement": "map", "f": 3}, ["pin", "place", "pan"]),
    "c" * 32: ("app", "districts.csv", {"placement": "key", "labels": 8}, ["edit", "place"]),
    "d" * 32: ("app", "summits.gpx", {"leaders": "elbow", "labels": 8}, ["pin"]),
    "e" * 32: ("app", "breaks.csv", {"leaders": "straight"}, ["pin"]),
    "f" * 32: ("app sample:greece --labels 12", None, {"frame": "circle"}, ["place"]),
}


def opening_of(command):
    """The work that the command hands to the server."""
    app, found = import_module("labeling.cli.app"), []
    serve, app.serve = app.serve, lambda work, **_: found.append(work)
    try:
        import_module("labeling.cli").main(command.split())
    finally:
        app.serve = serve
    return found[0]


def _open(tab):
    desks = import_module("labeling.ui.desks").Desks(lambda _: True)
    return desks.open(tab, owner="", session="", opening=opening_of(TABS[tab][0]), adopt=False)


def _layout(desk):
    return desk.settle(lambda work: work.solved.layout)


def _work_in(tab, upload, changes, kinds):
    desk, loading = _open(tab), import_module("labeling.ui.loading")
    _layout(desk)
    if upload:
        order = loading.Order(files={upload: STATE.with_name("fixtures").joinpath(upload).read_bytes()})
        desk.work = replace(loading.fulfil(order, desk.work, lambda _: None)[0], screen="Map")
    desk.change(**changes)
    for number, kind in enumerate(kinds):
        layout = _layout(desk)
        label, view = layout.labels[number], layout.problem.view
        box = label.badge or label.box
        action = {"kind": kind, "id": label.id, "text": "Our favorite", "position": (box[0] + 9, box[1] + 30)}
        camera = {"x": view.center[0] + 25 / view.scale, "y": view.center[1], "scale": view.scale}
        import_module("labeling.ui.actions").act(desk, action | camera | {"projection": view.projection})
    _layout(desk)
    desk.save()


def _shown(tab):
    layout = _layout(_open(tab))
    settings = layout.problem.settings
    return {
        "labels": [asdict(label) for label in layout.labels],
        "frame": layout.problem.page.frame.box,
        "places": len(layout.problem.places),
        "work": {name: getattr(settings, name) for name in ("pin", "exclude", "texts", "positions", "title")},
    }


if __name__ == "__main__" and not STATE.exists():
    os.environ["BALANCED_LABELING_STATE"] = str(STATE)
    for tab, (_, *steps) in TABS.items():
        _work_in(tab, *steps)
    lines = (f"{json.dumps(tab)}: {json.dumps(_shown(tab), ensure_ascii=False)}" for tab in TABS)
    SHOWN.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")
