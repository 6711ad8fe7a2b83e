"""The snapshot: all that the browser needs to show a tab's maps, but for the figures. static/map.js draws it."""

from typing import Any, Literal
from uuid import uuid4

from labeling.choosing.result import Result
from labeling.drawing.background import Background
from labeling.drawing.compose import compose
from labeling.drawing.scene import PAPER, Group, Scene, Shape, joined
from labeling.explaining.comparison import STATUS_WORDS, importance
from labeling.explaining.notes import notes_on
from labeling.explaining.summary import headline
from labeling.explaining.why_unlabeled import Reasons
from labeling.model.settings import Settings
from labeling.text.category_names import readable
from labeling.ui.live.elements import Json, camera_of, layer, served
from labeling.ui.live.figures import OVERSCAN, Dots, dots_for, targets
from labeling.ui.live.ground_offers import offers
from labeling.ui.state.tab import TabState
from labeling.ui.state.work import Work
from labeling.ui.window import AROUND_MAP
from labeling.ui.wording import for_app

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

Finish = Literal["draft", "finished", "file"]
"""A draft's legend counts the labels. The file is the finished map, with exactly the dots that are exported."""

_FEW = 3000  # places
_RESUMED = {"text": "Your earlier work is back.", "title": "Start afresh", "accept": "afresh", "decline": "carry on"}


def snapshot(tab: TabState) -> Json:
    """Bring the tab's work up to date, and describe it."""
    with tab.lock:
        content = tab.refresh(lambda work: _maps(tab, work))
        main = content["maps"]["main"]
        main["warnings"] = [*tab.messages, *filter(None, [tab.ground.warning]), *main["warnings"]]
        tab.dismissed &= {text for each in content["maps"].values() for text in each["warnings"]}
        for each in content["maps"].values():
            each["warnings"] = [text for text in dict.fromkeys(each["warnings"]) if text not in tab.dismissed]
        main["offers"] = [_RESUMED] * tab.resumed + _ground_offers(tab)
        state = {"undo": bool(tab.history.past), "redo": bool(tab.history.future)}
        return {**content, **state, "tab": tab.id, "revision": tab.next_revision()}


def describe_place(work: Work, layout: Result, reasons: Reasons, index: int) -> dict[str, Any]:
    """A place as the card and the table show it."""
    place, settings = layout.problem.places[index], layout.problem.settings
    return {
        "id": place.id,
        "name": place.name,
        "text": layout.problem.text(index),
        "category": category_title(settings, place.category),
        "importance": importance(place.weight),
        "reason": reasons.of(index),
        "pinned": place.id in work.settings.pin,
        "moved": place.id in work.settings.positions,
        "excluded": place.id in settings.exclude,
    }


def category_title(settings: Settings, category: str) -> str:
    """A category of the data as the legend names it."""
    return settings.rename.get(category) or readable(category)


def _ground_offers(tab: TabState) -> list[dict[str, str]]:
    assert tab.work.solved is not None
    return [
        {"text": text, "title": title, "accept": f"accept {name}", "decline": f"decline {name}"}
        for name, text, title in offers(tab.work.solved.layout, local=tab.local)
        if name not in tab.declined
    ]


def _maps(tab: TabState, work: Work) -> Json:
    assert work.solved is not None
    layout, solved = work.solved.layout, {"main": work.solved}
    if work.screen == "Compare" and work.rival is not None:
        solved["rival"] = work.rival[2]
    layouts = {role: each.layout for role, each in solved.items()}
    finish = _finish(work)
    key = (*layouts.values(), tab.ground.credit, finish)
    drawings = tab.remembered("drawings", key, lambda: _drawings(tab, layouts, finish))
    maps = {role: {**drawings[role], "warnings": list(each.warnings)} for role, each in solved.items()}
    maps["main"]["card"] = _card(work, layout)
    return {
        "maps": maps,
        "layouts": tab.remembered("drawings' stamp", (*layouts.values(), finish), lambda: uuid4().hex),
        "screen": work.screen,
        "fitsWindow": layout.problem.settings.size == tab.window.page_size(work.settings.font_size),
        "stacked": tab.window.stacked,
        "reserved": AROUND_MAP,
    }


def _finish(work: Work) -> Finish:
    """A finished map of many places has too many dots to be redrawn at every zoom."""
    if work.screen == "Export":
        return "file"
    return "finished" if work.screen in ("Map", "Style") and len(work.places) <= _FEW else "draft"


def _drawings(tab: TabState, layouts: dict[str, Result], finish: Finish) -> dict[str, Json]:
    shared = set.intersection(*(set(layout.ids) for layout in layouts.values()))
    # The ground is drawn on its own, later.
    under = Background(Group("basemap", ()), PAPER, tab.ground.credit)
    # Dots past the frame would change how those inside it are thinned.
    reach = {} if finish == "file" else {"overscan": OVERSCAN}
    drawings: dict[str, Json] = {}
    dots: list[Dots] = []
    for role, layout in layouts.items():
        marked = set(layout.ids) - shared
        scene = compose(layout, marked=marked, under=under, draft=finish == "draft", **reach)
        places = next(group for group in scene.map_layers if group.name == "places")
        dots.append(dots_for(layout, places, (*dots, *tab.dots), lasting=finish != "file"))
        difference = f"Labels that only one map has are highlighted: {len(marked)} of {len(layout.ids)} here."
        notes = [for_app(note) for note in notes_on(layout)] if role == "main" else [difference] * bool(layout.labels)
        drawings[role] = {**_drawing(layout, scene), "dots": dots[-1].stamp, "notes": notes}
        drawings[role]["caption"] = _caption(layout, compared=len(layouts) > 1)
    tab.dots = tuple(dots)
    return drawings


def _drawing(layout: Result, scene: Scene) -> Json:
    problem, frame = layout.problem, layout.problem.page.frame
    around = [(-2, -2), (-2, scene.height + 2), (scene.width + 2, scene.height + 2), (scene.width + 2, -2)]
    surround = Group("surround", (Shape(joined([around, scene.clip.tolist()]), fill=PAPER),))
    labels: list[Json] = [
        {"id": label.id, "name": label.name, "box": label.box, "grip": label.badge or label.box, "point": label.point}
        | {"category": readable(label.category), "pinned": label.pinned, "text": label.text, "number": label.number}
        for label in layout.labels
    ]
    return {
        "drawing": uuid4().hex,  # lets the browser skip a drawing that it has
        "size": problem.settings.size,
        "page": [layer(group) for group in (surround, *scene.page_layers)],
        "fonts": served(scene.fonts),
        "targets": targets(*scene.page_layers),
        "labels": labels,
        "frame": {"shape": frame.shape, "box": frame.box},
        "view": camera_of(problem.view),
        "title": METHOD_TITLES[layout.method],
    }


def _caption(layout: Result, *, compared: bool) -> str:
    steady = ", held steady" if layout.steadied and layout.status == "optimal" else ""
    total = f" · total {importance(layout.weight)}" if compared else ""
    return f"{headline(layout)}{total} · {STATUS_WORDS[layout.status]}{steady}"


def _card(work: Work, layout: Result) -> Json | None:
    problem = layout.problem
    index = problem.places.index_of.get(work.selected or "")
    if index is None:
        return None
    point = problem.points[index].tolist() if problem.inside[index] else None
    return {**describe_place(work, layout, Reasons(layout), index), "point": point}
