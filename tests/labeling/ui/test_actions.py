import math

import pytest

from labeling import read_places
from labeling.drawing.palette import looks
from labeling.model.extras import Inset
from labeling.projects.corrected import write_places_csv
from labeling.ui.state import saves
from labeling.ui.state.actions import act, reconcile_changes
from labeling.ui.state.loading import OpenRequest, open_data
from labeling.ui.state.opening import open_work
from labeling.ui.state.tab import TabState
from labeling.ui.state.work import opening_settings
from tests.builders import scattered, write_csv
from tests.labeling.ui.driving import show


@pytest.fixture
def tab(tmp_path):
    places = read_places(write_csv(tmp_path / "town.csv", scattered({"cafe": 9, "bar": 6, "park": 5})))
    tab = TabState(open_work(places, opening_settings(places)))
    show(tab)
    return tab


def do(tab, kind, **details):
    act(tab, {"kind": kind, **details})
    return show(tab)["maps"]["main"]


def label(tab, name):
    return next(label for label in tab.work.layout.labels if label.name == name)


def middle(box):
    return (box[0] + box[2]) / 2, (box[1] + box[3]) / 2


def test_dragged_positions_survive_another_placement_and_a_restart(tab, tmp_path):
    boxes, key = {}, label(tab, "cafe 1").id
    for placement in ("margin", "map"):
        do(tab, "placement", placement=placement)
        assert tab.work.settings.positions == {}
        x, y = middle(label(tab, "cafe 1").box)
        do(tab, "drag", id=key, position=[x + 20, y + 25])
        boxes[placement] = label(tab, "cafe 1").box
    do(tab, "placement", placement="key")
    saves.save(tab.work, tmp_path / "save.json")
    tab = TabState(saves.load(tmp_path / "save.json", tab.work)[0])
    for placement, box in boxes.items():
        do(tab, "placement", placement=placement)
        assert label(tab, "cafe 1").box == pytest.approx(box, abs=0.5)


def test_a_correction_moves_nothing_else_and_is_undone(tab):
    before = do(tab, "look")
    key = label(tab, "bar 0").id
    after = do(tab, "correct", id=key, position="50,2 10,3")
    assert tab.work.places[tab.work.places.index_of[key]][3:5] == (10.3, 50.2)
    assert [after[name] for name in ("view", "frame", "size")] == [before[name] for name in ("view", "frame", "size")]
    assert {each["id"] for each in after["labels"]} == {each["id"] for each in before["labels"]}
    assert [tab.work.places.ids[pointer.place] for pointer in tab.work.layout.problem.pointers] == [key]
    assert do(tab, "undo")["labels"] == before["labels"]
    assert tab.work.places is tab.work.source


@pytest.mark.parametrize(
    "typed",
    [{"position": text} for text in ("95, 10", "50", "50,2", "50 N, 10 S", "50° N, 10° O")]
    + [{"weight": text} for text in ("1e999", "nan", "85.000", "1,234")],
)
def test_a_refused_correction_names_the_place_and_changes_nothing(tab, typed):
    (warning,) = do(tab, "correct", id=label(tab, "bar 0").id, **typed)["warnings"]
    assert "“bar 0”" in warning
    assert (tab.work.settings.edits, tab.history.past) == ({}, [])


def test_numbers_and_positions_are_read_as_people_write_them(tab):
    key = label(tab, "bar 0").id
    for weight, position in (("85,000", "50.25° N, 10.5° E"), ("85 000", "10°30′ Ost; 50°15′ Nord")):
        do(tab, "correct", id=key, weight=weight, position=position)
        assert tab.work.settings.edits[key].stated() == {"lon": 10.5, "lat": 50.25, "weight": 85_000}
        do(tab, "restore", id=key)


def test_the_map_stays_for_a_place_that_can_be_seen_and_for_any_change_of_an_inset():
    places = read_places("sample:small")
    tab = TabState(open_work(places, opening_settings(places)))
    first = do(tab, "look")
    for each in first["labels"]:
        assert do(tab, "find", id=each["id"])["view"] == first["view"]
    x, y = first["labels"][0]["point"]
    drawn = do(tab, "draw inset", box=[x - 20, y - 20, x + 20, y + 20])
    (inset,), (x0, y0, _, _) = drawn["insetIds"], first["frame"]["box"]
    moved = do(tab, "move inset", inset=inset, box=[x0 + 9, y0 + 9, x0 + 99, y0 + 99])
    assert moved["insets"] != drawn["insets"]
    assert drawn["view"] == moved["view"] == do(tab, "remove inset", inset=inset)["view"] == first["view"]


def test_a_place_under_an_inset_is_revealed_and_an_inset_is_removed_only_once(tab):
    tab.change(inset=(Inset((9.90, 49.90, 9.91, 49.91)), Inset((9.92, 49.92, 9.93, 49.93))), overview=False)
    first = do(tab, "look")
    covered = min(first["labels"], key=lambda each: math.dist(each["point"], middle(first["frame"]["box"])))
    (x, y), (one, other) = covered["point"], first["insetIds"]
    do(tab, "move inset", inset=one, box=[x - 60, y - 60, x + 60, y + 60])
    assert do(tab, "select", id=covered["id"])["card"]["reason"] == "Under an inset"
    found = do(tab, "find", id=covered["id"])
    assert 60 < math.dist(found["card"]["point"], (x, y)) < 120
    assert [do(tab, "remove inset", inset=one)["insetIds"] for _ in range(2)] == [[other]] * 2


def test_an_action_on_the_map_of_other_data_is_not_carried_out(tab):
    stamp, view = show(tab)["source"], do(tab, "look")["view"]
    tab.work, _ = open_data(OpenRequest("sample:small"), tab.work, lambda _: None)
    opened = do(tab, "look")
    assert do(tab, "pan", source=stamp, **view)["view"] == opened["view"]
    assert "previous data" in do(tab, "add", source=stamp, point=middle(opened["frame"]["box"]))["warnings"][0]
    assert tab.work.settings.edits == {}


def test_deleting_an_added_place_takes_its_category_and_its_work_with_it(tab):
    first = do(tab, "look")
    key = do(tab, "add", point=middle(first["frame"]["box"]))["card"]["id"]
    do(tab, "correct", id=key, category="Ours")
    do(tab, "edit", id=key, text="Two\nlines")
    do(tab, "drag", id=key, position=[40, 300])
    tab.change(colors={"Ours": "#123456"}, symbols={"Ours": "star"})
    assert label(tab, "Two\nlines").lines == ("Two", "lines")
    last = do(tab, "restore", id=key)
    assert (last["warnings"], last["card"]) == ([], None)
    assert {each["id"] for each in last["labels"]} == {each["id"] for each in first["labels"]}


def test_a_place_that_is_added_in_an_inset_stands_where_the_click_was(tab):
    tab.change(inset=(Inset((10.008, 50.004, 10.012, 50.007)),))
    point = middle(do(tab, "look")["insets"][0])
    do(tab, "add", point=point)
    added = label(tab, "New place")
    assert (added.inset, math.dist(added.point, point) < 0.1) == (0, True)
    assert (added.lon, added.lat) == pytest.approx((10.01, 50.0055), abs=1e-4)


def test_a_fixed_scale_holds_through_a_pan_and_ends_with_a_zoom(tab):
    tab.change(scale=10_000)
    view = do(tab, "look")["view"]
    view = do(tab, "pan", **view | {"y": view["y"] + 30 / view["scale"]})["view"]
    assert tab.work.layout.problem.view.meters_per_pixel == pytest.approx(10_000 * 0.0254 / 96, rel=0.005)
    assert do(tab, "pan", **view | {"scale": 2 * view["scale"]})["view"]["scale"] == pytest.approx(2 * view["scale"])
    assert tab.work.settings.scale is None


def test_showing_another_category_recolors_none_and_keeps_the_page(tab):
    tab.change(categories=("park",), palette_order=("park",))
    seen, first = {}, do(tab, "look")
    for categories in (("park", "bar"), ("cafe", "park", "bar"), ("bar",)):
        tab.change(categories=categories)
        assert do(tab, "look")["size"] == first["size"]
        for name, look in looks(tab.work.layout.problem).items():
            assert seen.setdefault(name, look.color) == look.color


def test_the_downloaded_corrections_take_the_work_over_and_add_no_place_twice(tab):
    first = do(tab, "look")
    do(tab, "add", point=middle(first["frame"]["box"]))
    do(tab, "correct", id=label(tab, "bar 0").id, name="The Bar")
    files = {"town-corrected.csv": write_places_csv(tab.work.places)}
    tab.work, _ = open_data(OpenRequest(files=files), tab.work, lambda _: None)
    assert "carry over" in [offer["name"] for offer in do(tab, "look")["offers"]]
    shown = do(tab, "accept", offer="carry over")
    assert (len(tab.work.places), shown["warnings"]) == (21, [])
    assert [each["name"] for each in shown["labels"] if each["pinned"]] == ["New place"]


def test_of_elbows_and_the_circle_the_later_choice_wins(tab):
    def after(*changes):
        work = tab.work
        for change in changes:
            work = work.changed(**reconcile_changes(work, **change))
        return work.settings.leaders, work.settings.frame

    elbow, circle = {"leaders": "elbow"}, {"frame": "circle"}
    assert after(elbow, circle) == ("fan", "circle")
    assert after(circle, elbow) == ("elbow", "rectangle")
    assert after({"leaders": "straight"}, circle) == ("straight", "circle")
