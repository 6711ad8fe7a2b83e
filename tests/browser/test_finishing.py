"""Dragging labels, undo, and one page on every screen."""

import json
import math
from xml.etree import ElementTree as ET

import pytest
from playwright.sync_api import expect

from labeling.text.typefaces import font_bytes
from tests.browser.legibility import assert_text_is_clear


def middle(box):
    return (box[0] + box[2]) / 2, (box[1] + box[3]) / 2


def state(tab):
    return {name: tab.data()[name] for name in ("size", "view", "labels")}


def test_a_dragged_label_stays_and_its_neighbors_make_room(tab):
    before = tab.label("Kiasma")
    names = tab.names()
    tab.drag_label("Kiasma", 0, 60)
    moved = tab.label("Kiasma")
    assert middle(moved["box"])[1] == pytest.approx(middle(before["box"])[1] + 60, abs=1)
    assert moved["pinned"]
    assert tab.names() == names
    assert_text_is_clear(tab, "#bl-main")
    tab.drag(8, 12)
    assert middle(tab.label("Kiasma")["box"]) == pytest.approx(middle(moved["box"]), abs=1)

    tab.go_to("Style")
    tab.handle("Kiasma").click()
    tab.press("Reset position", tab.card)
    assert math.dist(middle(tab.label("Kiasma")["box"]), middle(moved["box"])) > 5
    expect(tab.card.get_by_role("button", name="Reset position")).to_be_hidden()


def test_the_keyboard_moves_a_label_on_either_map(tab):
    before = tab.label("Kiasma", "#bl-rival")
    tab.handle("Kiasma", "#bl-rival").focus()
    for key in ("Shift+ArrowUp", "ArrowDown"):
        with tab.redrawn():
            tab.page.keyboard.press(key)
    for root in ("#bl-main", "#bl-rival"):
        assert middle(tab.label("Kiasma", root)["box"])[1] == pytest.approx(middle(before["box"])[1] - 32, abs=1)
    expect(tab.handle("Kiasma", "#bl-rival")).to_be_focused()


def test_on_the_map_and_in_a_key_a_dragged_label_follows_its_place(tab):
    for placement in ("On the map", "In a key"):
        tab.pick("placement", placement)
        assert len(tab.data("#bl-rival")["labels"]) == len(tab.data()["labels"]) == 40
        assert min(tab.counts().values()) > min(tab.counts("#bl-rival").values())
        x, y = middle(tab.label("Ateneum")["grip"])
        tab.drag_label("Ateneum", 25, -45)
        assert middle(tab.label("Ateneum")["grip"]) == pytest.approx((x + 25, y - 45), abs=1)
        tab.page.locator("#bl-main .bl-surface").focus()
        with tab.redrawn():
            tab.page.keyboard.press("ArrowLeft")
        assert middle(tab.label("Ateneum")["grip"]) == pytest.approx((x + 65, y - 45), abs=1.5)
        assert len(tab.data()["labels"]) == 40


def test_every_kind_of_change_is_undone_and_redone(tab):
    undo = tab.page.get_by_role("button", name="Undo", exact=True)
    expect(undo).to_be_disabled()
    states = [state(tab)]

    def fewer():
        with tab.redrawn():
            tab.enter("labels", 24)

    for change in (lambda: tab.drag(30, 10), lambda: tab.drag_label("Kiasma", 0, -50), fewer):
        change()
        states.append(state(tab))
    for expected in states[-2::-1]:  # The focus is still in the field.
        with tab.redrawn():
            tab.page.keyboard.press("Control+z")
        assert state(tab) == expected
    expect(undo).to_be_disabled()
    expect(tab.page.locator(".st-key-labels input")).to_have_value("40")
    with tab.redrawn():
        tab.page.keyboard.press("Control+Shift+z")
    for _ in range(2):
        tab.press("Redo")
    assert state(tab) == states[-1]
    expect(tab.page.locator(".st-key-labels input")).to_have_value("24")
    tab.press("Undo")
    assert state(tab) == states[-2]


def test_an_undone_choice_under_more_stays_undone(tab):
    first = state(tab)
    with tab.redrawn():
        tab.choose("method", "greedy")
    tab.press("Undo")
    tab.go_to("Places")
    assert state(tab) == first
    with tab.control("method") as method:
        expect(method.locator("input")).to_have_value("fair")


def test_every_screen_shows_one_map_and_another_page_keeps_it(tab, tmp_path):
    first = state(tab)
    for screen in ("Map", "Export"):
        tab.go_to(screen)
        assert state(tab) == first
    names, dots = tab.names(), tab.places_in_frame()
    with tab.redrawn():
        tab.choose("page", "A4 landscape")
    assert tab.names() == names
    assert len(dots - tab.places_in_frame()) <= 2  # Views are rounded to a pixel.

    tab.go_to("Map")
    tab.press("Fit the window")
    tab.press("Widen the page")
    wide = state(tab)
    assert wide["size"][0] > 1300
    assert tab.names() == names
    tab.go_to("Export")
    assert state(tab) == wide
    tab.page.locator(".st-key-format").get_by_text("Layout").click()
    exported = json.loads(tab.download("Download JSON", tmp_path).read_text(encoding="utf-8"))["labels"]
    assert [each["box"] for each in exported] == [each["box"] for each in wide["labels"]]
    tab.page.locator(".st-key-format").get_by_text("SVG").click()
    written = ET.parse(tab.download("Download SVG", tmp_path)).iterfind(".//{*}text")
    on_screen = tab.page.locator("#bl-main .bl-layer text").all_text_contents()
    assert {"".join(text.itertext()) for text in written} == set(on_screen)


def test_the_print_controls_reach_the_page_and_the_file(tab, tmp_path):
    tab.go_to("Style")
    for key, text in (("title", "Walks"), ("subtitle", "In town"), ("source_line", "Our survey"), ("margin", "10mm")):
        with tab.redrawn():
            tab.enter(key, text)
    assert min(label["box"][0] for label in tab.data()["labels"]) >= 37.7
    dots = tab.page.locator("#bl-main .bl-dots .shapelayer path")
    expect(dots.first).to_be_attached()
    for key, text in (("leaders", "elbow"), ("text_color", "Black"), ("dots", "Unlabeled dots")):
        tab.pick(key, text)
    tab.pick("legend", "Legend")
    tab.pick("scale_bar", "Scale bar")
    page = tab.page.locator("#bl-main .bl-page")
    for text in ("Walks", "In town", "Our survey"):
        expect(page).to_contain_text(text)
    assert tab.texts("legend") == tab.texts("scale bar") == []
    expect(dots).to_have_count(0)
    assert (
        len(set(page.locator("[data-layer=labels] text").evaluate_all("all => all.map(t => t.getAttribute('fill'))")))
        == 1
    )

    (tmp_path / "broken.ttf").write_text("no font")
    tab.upload(tmp_path / "broken.ttf", within=".st-key-typeface")
    expect(tab.warnings).to_contain_text("broken.ttf is not a TrueType or OpenType font")
    expect(tab.page.locator(".st-key-typeface")).not_to_contain_text("broken.ttf")  # A new uploader takes its place.
    (tmp_path / "own.ttf").write_bytes(font_bytes("<italic>"))
    with tab.redrawn():
        tab.upload(tmp_path / "own.ttf", within=".st-key-typeface")
    assert tab.page.evaluate("[...document.fonts].some((f) => f.family.startsWith('Own-') && f.status === 'loaded')")
    assert_text_is_clear(tab, "#bl-main")

    tab.go_to("Export")
    assert "</text>" in tab.download("Download SVG", tmp_path).read_text(encoding="utf-8")
    labels = tab.data()["labels"]
    tab.pick("outlines", "Text as outlines")
    assert tab.data()["labels"] == labels
    assert "</text>" not in tab.download("Download SVG", tmp_path).read_text(encoding="utf-8")


def test_the_leaflet_controls_reach_the_page_and_the_project(tab, tmp_path):
    rows = [
        f"Stop {n},{('museum', 'park')[n % 2]},{10 + n / 500},{50 + n % 3 / 300},from {n} am,{10 + n}" for n in range(6)
    ]
    (tmp_path / "walk.csv").write_text("\n".join(["name,category,lon,lat,hours,stop", *rows]))
    (tmp_path / "route.geojson").write_text('{"type": "LineString", "coordinates": [[10, 50], [10.01, 50.006]]}')
    tab.open_file(tmp_path / "walk.csv")
    tab.go_to("Style")
    for key, text in (("symbols", "Pictograms"), ("north_arrow", "North arrow"), ("units", "Miles")):
        tab.pick(key, text)
    with tab.redrawn():
        tab.upload(tmp_path / "route.geojson", within=".st-key-overlay")
    expect(tab.page.locator("#bl-main .bl-routes path").first).to_be_attached()
    tab.pick("placement", "In a key")
    for key, option in (("symbol", "square"), ("detail", "hours"), ("number", "From the column stop")):
        with tab.redrawn():
            tab.choose(key, option)
    with tab.redrawn():
        tab.enter("scale", "1:20,000")
    assert str(tab.label("Stop 3")["number"]) == "13"
    expect(tab.page.locator("#bl-main .bl-page")).to_contain_text("from 3 am")
    tab.go_to("Export")
    saved = json.loads(tab.download("Download it without the files", tmp_path).read_bytes())["settings"]
    assert saved["symbols"] == {"*": "icons", "museum": "square"}
    assert (saved["north_arrow"], saved["units"], saved["scale"], len(saved["overlay"])) == (True, "miles", 20_000, 1)
