"""The snapshot: all that the browser needs to show a tab's maps, but for dots and ground. static/map.js draws it."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import PurePath
from typing import Literal
from uuid import uuid4

from labeling.basemaps.source import LAND
from labeling.choosing.result import Result
from labeling.drawing.ground.background import Background
from labeling.drawing.insets import list_inset_maps
from labeling.drawing.scene import PAPER, Group, Scene, Shape, joined
from labeling.drawing.whole_page import scene_of
from labeling.explaining.comparison import list_differences
from labeling.explaining.descriptions import DESCRIPTIONS
from labeling.explaining.notes import list_notes
from labeling.explaining.summary import count_labels, summarize
from labeling.reading import MAX_FILE_BYTES
from labeling.text.category_names import readable
from labeling.ui.live.dots import OVERSCAN, Dots, choose_dots, list_targets
from labeling.ui.live.elements import Json, camera_of, register_fonts, to_svg_layer
from labeling.ui.live.ground_offers import Offer, list_offers
from labeling.ui.live.inset_ground import stamp_insets
from labeling.ui.live.place_facts import describe_card
from labeling.ui.state import actions, annotating, state_folder
from labeling.ui.state.rivals import name_own_map
from labeling.ui.state.series import find_series
from labeling.ui.state.tab import GroundState, TabState
from labeling.ui.state.work import MAKING, Rival, Work
from labeling.ui.window import AROUND_MAP
from labeling.ui.wording import list_map_buttons, word_for_app
from labeling.views.series.marks import draw_plan

Finish = Literal["draft", "finished", "file"]
"""A draft's legend counts the labels. The file is the finished map, with exactly the dots that are exported."""

_FEW = 3000  # places
_RESUMED = Offer("afresh", "Your earlier work is back.", "Start afresh")


def refresh(tab: TabState) -> None:
    """Solve and draw the tab's work, and make the changes since the last time one step of its undo list."""
    with tab.lock:
        tab.maps = tab.refresh(lambda work: _describe_maps(tab, work))


def take_snapshot(tab: TabState) -> Json:
    """Describe the maps that `refresh` last drew, with the tab's messages and offers."""
    with tab.lock:
        assert tab.maps, "Call refresh(tab) first."
        content = {**tab.maps, "maps": {role: dict(each) for role, each in tab.maps["maps"].items()}}
        main = content["maps"]["main"]
        unsaved = f"Your work could not be saved in {state_folder.root()}. Download a project under Export."
        lasting = filter(None, [not tab.is_saved and unsaved, tab.ground.warning])
        main["warnings"] = [*tab.messages, *lasting, *main["warnings"]]
        tab.dismissed &= {text for each in content["maps"].values() for text in each["warnings"]}
        for each in content["maps"].values():
            each["warnings"] = [text for text in dict.fromkeys(each["warnings"]) if text not in tab.dismissed]
        main["offers"] = [offer._asdict() for offer in _collect_offers(tab) if offer.name not in tab.declined]
        state = {"undo": bool(tab.history.past), "redo": bool(tab.history.future), "saved": tab.is_saved}
        return {**content, **state, "tab": tab.id, "revision": tab.next_revision()}


def _collect_offers(tab: TabState) -> list[Offer]:
    work, found = tab.committed, [_RESUMED] * tab.resumed
    if "carry over" in work.offers and work.earlier is not None:
        text = f"These look like the places of {PurePath(work.earlier.source.reading.source).name}."
        found.append(Offer("carry over", text, "Carry my work over"))
    return found + list_offers(work.layout, local=tab.local)


def _describe_maps(tab: TabState, work: Work) -> Json:
    assert work.solved is not None
    layout, solved = work.solved.layout, {"main": work.solved}
    if work.screen == "Compare" and work.rival is not None:
        solved["rival"] = work.rival.solved
    layouts = {role: each.layout for role, each in solved.items()}
    finish = _choose_finish(work)
    key = (*layouts.values(), tab.ground.credit, finish == "file" and tab.ground.layout, finish)
    drawings = tab.remember("drawings", key, lambda: _draw_maps(tab, work, layouts, finish))
    maps = {role: {**drawings[role], "warnings": list(each.warnings)} for role, each in solved.items()}
    maps["main"]["card"] = describe_card(work)
    for role, header in _describe_headers(work, is_pair="rival" in maps).items():
        maps[role] |= header
    return {
        "maps": maps,
        "layouts": tab.remember("drawings' stamp", (*layouts.values(), finish), lambda: uuid4().hex),
        "source": actions.source_stamp(work),
        "screen": work.screen,
        "making": work.screen in MAKING,
        "placement": work.settings.placement,
        "fitsWindow": layout.problem.settings.size == tab.window.page_size(work.settings.font_size),
        "stacked": tab.window.stacked,
        "mostBytes": MAX_FILE_BYTES,
        "reserved": AROUND_MAP,
    }


def _describe_headers(work: Work, *, is_pair: bool) -> dict[str, Json]:
    """Return each map's title and status line. Under Compare, kept scenarios make a title a list to choose from."""
    if not is_pair or work.rival is None:
        return {"main": {"title": name_own_map(work), "caption": summarize(work.layout)}}
    left, right = work.rival.sides
    scenarios = [{"title": name, "scenario": name} for name in work.settings.scenarios]
    methods = [{"title": each.title, "method": method} for method, each in DESCRIPTIONS.items()]
    return {
        "main": {"title": left.title, "caption": summarize(left.layout, right.layout), "choices": scenarios},
        "rival": {"title": right.title, "caption": summarize(right.layout, left.layout)}
        | {"choices": scenarios and scenarios + methods},
    }


def _describe_comparison(rival: Rival) -> Json:
    """Return the sentence under the right-hand map, and the labels that only one of the two maps has."""
    differences = list_differences(*rival.sides)
    count = sum(len(each.labels) for each in differences)
    note = f"Highlighted: {count_labels(count)} that only one map has. Click for the list." if count else ""
    lists = [
        {"heading": heading, "labels": [[label.text, readable(label.category)] for label in labels]}
        for heading, labels in differences
    ]
    return {"lead": rival.sentence, "notes": [_describe_note(note)] * bool(note), "differences": lists}


def _choose_finish(work: Work) -> Finish:
    """Choose how far the map is finished.

    A finished map of many places has too many dots to be redrawn at every zoom.
    """
    if work.screen == "Export":
        return "file"
    return "finished" if work.screen in ("Map", "Style") and len(work.places) <= _FEW else "draft"


def _draw_maps(tab: TabState, work: Work, layouts: dict[str, Result], finish: Finish) -> dict[str, Json]:
    shared = set.intersection(*(set(layout.ids) for layout in layouts.values()))
    # Dots past the frame would change how those inside it are thinned.
    reach = {} if finish == "file" else {"overscan": OVERSCAN}
    drawings: dict[str, Json] = {}
    dots: list[Dots] = []
    for role, layout in layouts.items():
        marked = set(layout.ids) - shared
        under, *under_insets = _list_backgrounds(tab.ground, layout, finish)
        scene = scene_of(
            layout, marked=marked, under=under, under_insets=under_insets, draft=finish == "draft", **reach
        )
        places = next(group for group in scene.map_layers if group.name == "places")
        dots.append(choose_dots(layout, places, (*dots, *tab.dots), lasting=finish != "file"))
        drawings[role] = {**_describe_drawing(layout, scene), "dots": dots[-1].stamp}
        if finish == "file" and work.settings.series.is_on and (plan := find_series(tab, work).plan):
            outlines, numbers = draw_plan(plan, layout.problem.view, layout.problem.page.frame)
            drawings[role]["routes"].append(to_svg_layer(outlines))
            drawings[role]["page"].append(to_svg_layer(numbers))
        if role == "main":
            drawings[role]["notes"] = [
                *map(_describe_caveat, layout.problem.places.reading.caveats),
                *map(_describe_note, list_notes(layout)),
            ]
        elif work.rival is not None:
            drawings[role] |= _describe_comparison(work.rival)
    tab.dots = tuple(dots)
    return drawings


def _list_backgrounds(ground: GroundState, layout: Result, finish: Finish) -> Sequence[Background]:
    """Return the background of the main map and of each inset.

    The ground is drawn on its own, later, so blank ones will do.
    """
    if finish == "file" and ground.layout is layout:
        return ground.backgrounds
    return [Background(Group("basemap", ()), PAPER, ground.credit)] * (1 + len(list_inset_maps(layout.problem)))


def _describe_drawing(layout: Result, scene: Scene) -> Json:
    problem, frame = layout.problem, layout.problem.page.frame
    around = [(-2, -2), (-2, scene.height + 2), (scene.width + 2, scene.height + 2), (scene.width + 2, -2)]
    surround = Group("surround", (Shape(joined([around, scene.clip.tolist()]), fill=scene.paper),))
    land = problem.settings.ground.get("land", LAND)
    blanks = (Shape(inset.frame.outline(), fill=land) for inset in list_inset_maps(problem))
    # An inset's ground and its names come later, in layers under this.
    in_insets = [
        replace(inset, items=tuple(item for item in inset.items if getattr(item, "name", "") in ("overlay", "places")))
        for inset in scene.insets
    ]
    labels: list[Json] = [
        {"id": label.id, "name": label.name, "box": label.box, "grip": label.badge or label.box, "point": label.point}
        | {"category": readable(label.category), "pinned": label.pinned, "text": label.text, "number": label.number}
        for label in layout.labels
    ]
    return {
        "drawing": uuid4().hex,  # lets the browser skip a drawing that it has
        "size": problem.settings.size,
        "page": [to_svg_layer(group) for group in (*in_insets, surround, *scene.page_layers)],
        "routes": [to_svg_layer(group) for group in scene.map_layers if group.name == "overlay"],
        "insets": [inset.frame.box for inset in problem.insets],
        "insetIds": [actions.inset_id(inset) for inset in problem.insets],
        "blankInsets": {"items": [to_svg_layer(Group("inset ground", tuple(blanks)))]},
        "insetsStamp": stamp_insets(layout),
        "fonts": register_fonts(scene.fonts),
        "targets": list_targets(*scene.insets, *scene.page_layers),
        "labels": [*labels, *annotating.describe_handles(problem)],
        "frame": {"shape": frame.shape, "box": frame.box},
        "view": camera_of(problem.view),
        "notes": [],
    }


def _describe_caveat(caveat: str) -> Json:
    return {"text": word_for_app(caveat), "buttons": [{"title": "See Data", "kind": "open"}]}


def _describe_note(note: str) -> Json:
    buttons = [
        {"title": title, "kind": "remedy", "option": each.option, "value": each.value}
        for title, each in list_map_buttons(note).items()
    ]
    return {"text": word_for_app(note), "buttons": buttons}
