"""Showing a layout as an interactive map. static/map.js is the other half."""

from collections.abc import Collection, Sequence
from typing import Any
from uuid import uuid4

import streamlit as st

from labeling.choosing.result import Result
from labeling.drawing.compose import compose
from labeling.drawing.figure import CONFIG, to_figure
from labeling.drawing.scene import Markers, leaves
from labeling.explaining.comparison import STATUS_WORDS, importance
from labeling.explaining.why_unlabeled import Reasons
from labeling.model.view import MAX_ZOOM, MIN_ZOOM, TILE_SIZE
from labeling.ui import actions, session
from labeling.ui.components import asset_urls, mount
from labeling.ui.window import AROUND_MAP

METHOD_TITLES = {
    "fair": "Fair mix",
    "balanced": "Strictly balanced",
    "colorful": "Most categories",
    "dp": "Paper: dynamic program",
    "vertex-cover": "Paper: vertex cover",
    "greedy": "Paper: greedy sweep",
    "dominating": "Representatives",
    "max-weight": "Category-blind optimum",
    "priority": "Category-blind priority",
}

_OVERSCAN = 120  # pixels of map drawn past the frame, so that a drag does not start with a blank strip


def show_map(
    layout: Result, *, main: bool, warnings: Sequence[str], notes: Sequence[str], marked: Collection[str] = ()
) -> None:
    """The `main` map leads the view that both maps share, and holds the selected place's card."""
    problem, view, key = layout.problem, layout.problem.view, "main-map" if main else "rival-map"
    frame = problem.page.frame
    data = {
        "main": main,
        "assets": dict(asset_urls()),
        **session.remembered(key, (layout, frozenset(marked)), lambda: _drawing(layout, marked)),
        "reserved": AROUND_MAP,
        "config": CONFIG,
        "frame": {"shape": frame.shape, "box": frame.box},
        "view": {"x": view.center[0], "y": view.center[1], "scale": view.scale, "projection": view.projection},
        "scales": [TILE_SIZE * 2**MIN_ZOOM, TILE_SIZE * 2**MAX_ZOOM],
        "answered": st.session_state.get("gesture", 0),
        "labels": [
            {"id": label.id, "name": label.name, "category": label.category, "box": label.box, "pinned": label.pinned}
            for label in layout.labels
        ],
        "title": METHOD_TITLES[layout.method],
        "caption": _caption(layout),
        "warnings": list(warnings),
        "notes": list(notes),
        "card": _card(layout) if main else None,
    }
    mount("map", key=key, data=data, events={"gesture": actions.move, "action": actions.act})


def describe_place(layout: Result, reasons: Reasons, index: int) -> dict[str, Any]:
    """A place as the card and the table show it."""
    place, settings = layout.problem.places[index], layout.problem.settings
    return {
        "id": place.id,
        "name": place.name,
        "text": layout.problem.text(index),
        "category": settings.rename.get(place.category, place.category),
        "importance": importance(place.weight),
        "reason": reasons.of(index),
        "pinned": place.id in session.current().settings.pin,
        "excluded": place.id in settings.exclude,
    }


def _drawing(layout: Result, marked: Collection[str]) -> dict[str, Any]:
    scene, chosen = compose(layout, overscan=_OVERSCAN, marked=marked), set(layout.ids)
    # The browser does its own pointing: [id, name, category, x, y, whether the place is chosen].
    targets = {
        key: [key, *tooltip, *point, key in chosen]
        for item in leaves(*scene.map_layers, *scene.page_layers)
        if isinstance(item, Markers) and item.ids
        for key, tooltip, point in zip(item.ids, item.tooltips, item.points.tolist(), strict=True)
    }
    # "drawing" lets the browser skip redrawing a figure that it has.
    return {"drawing": uuid4().hex, "figure": to_figure(scene, tooltips=False), "targets": list(targets.values())}


def _caption(layout: Result) -> str:
    noun = "place" if layout.method == "dominating" else "label"
    status = STATUS_WORDS[layout.status]
    if layout.steadied and layout.status == "optimal":
        status = "optimal, held steady"
    count = len(layout.chosen)
    return f"{count} {noun}{'' if count == 1 else 's'} · importance {importance(layout.weight)} · {status}"


def _card(layout: Result) -> dict[str, Any] | None:
    problem, selected = layout.problem, session.current().selected
    if selected is None:
        return None
    index = problem.places.index_of[selected]
    point = problem.points[index].tolist() if problem.inside[index] else None
    return {**describe_place(layout, Reasons(layout), index), "point": point}
