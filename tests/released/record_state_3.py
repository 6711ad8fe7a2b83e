"""How `state_3/`, the state folder of the app with project format 3, and `state_3.json`, what it showed, were made.

It imports that release's modules, so it runs only with that release on the path. It never replaces the folder.

    PYTHONPATH=CHECKOUT python tests/released/record_state_3.py
"""

import json
import os
from dataclasses import asdict, replace
from importlib import import_module
from pathlib import Path

STATE = Path(__file__).with_name("state_3")
SHOWN = STATE.with_suffix(".json")

# The command that starts the app, an upload, changes of settings, and the actions on the first labels in turn.
TABS = {
    "1" * 32: ("app", None, {"labels": 12}, ["pin", "drag"]),
    "2" * 32: ("app", "cluster.csv", {}, ["pin", "drag"]),
    "3" * 32: ("app", "cluster.csv", {"placement": "map"}, ["drag", "drag", "edit"]),
    "4" * 32: ("app", "cluster.csv", {"placement": "key", "symbols": "icons"}, ["drag", "pan"]),
    "5" * 32: ("app", "areas.geojson", {"placement": "map"}, ["pin"]),
    "6" * 32: ("app", "numbered.csv", {"placement": "key"}, ["exclude"]),
    "7" * 32: ("app sample:greece --placement key --labels 12", None, {"title": "Greece"}, ["drag"]),
}


def _open(tab):
    tabs = import_module("labeling.ui.state.tabs").Tabs(lambda _: True)
    opening = import_module("record_state").opening_of(TABS[tab][0])
    return tabs.open(tab, owner="", session="", opening=opening, adopt=False)


def _layout(tab):
    return tab.refresh(lambda work: work.solved.layout)


def _work_in(tab_id, upload, changes, kinds):
    tab, loading = _open(tab_id), import_module("labeling.ui.state.loading")
    _layout(tab)
    if upload:
        request = loading.OpenRequest(files={upload: STATE.with_name("fixtures").joinpath(upload).read_bytes()})
        tab.work = replace(loading.open_data(request, tab.work, lambda _: None)[0], screen="Map")
        _layout(tab)
    tab.change(**changes)
    for number, kind in enumerate(kinds):
        layout = _layout(tab)
        label, view = layout.labels[number], layout.problem.view
        box = label.badge or label.box
        action = {"kind": kind, "id": label.id, "text": "Our favorite", "position": (box[0] + 9, box[1] + 30)}
        camera = {"x": view.center[0] + 25 / view.scale, "y": view.center[1], "scale": view.scale}
        import_module("labeling.ui.state.actions").act(tab, action | camera | {"projection": view.projection})
    layout = _layout(tab)
    tab.save()
    settings = layout.problem.settings
    return {
        "labels": [asdict(label) for label in layout.labels],
        "frame": layout.problem.page.frame.box,
        "places": len(layout.problem.places),
        "work": {name: getattr(settings, name) for name in ("pin", "exclude", "texts", "positions", "title", "inset")},
    }


if __name__ == "__main__" and not STATE.exists():
    os.environ["BALANCED_LABELING_STATE"] = str(STATE)
    shown = {tab: _work_in(tab, *steps) for tab, (_, *steps) in TABS.items()}
    lines = (f"{json.dumps(tab)}: {json.dumps(each, ensure_ascii=False)}" for tab, each in shown.items())
    SHOWN.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")
