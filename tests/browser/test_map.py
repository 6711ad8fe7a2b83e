"""The map itself, with real mouse events."""

import math
import re
from itertools import pairwise

import pytest
from playwright.sync_api import expect

from tests.browser.legibility import assert_navigation_in_reach, assert_text_is_clear

_DOTS = """(paths) => paths.flatMap((path) => [...path.getAttribute("d").matchAll(/M([^,]+),([^L]+)L/g)]
  .map(([, x, y]) => new DOMPoint(x, y).matrixTransform(path.getScreenCTM()))
  .map(({x, y}) => [x, y]))"""


@pytest.mark.parametrize(("width", "height"), [(1440, 900), (1100, 800), (1920, 1080)])
def test_the_opening_screen_has_two_clear_maps_that_fit_the_window(tab, width, height):
    tab.resize(width, height)
    assert_navigation_in_reach(tab)
    expect(tab.page.locator("#bl-rival[aria-busy=false]")).to_be_visible()
    ours, theirs = tab.counts(), tab.counts("#bl-rival")
    assert sum(ours.values()) == sum(theirs.values()) == 40
    assert min(ours.values()) > min(theirs.values())
    for root in ("#bl-main", "#bl-rival"):
        assert len(tab.texts("labels", root)) >= 40
        assert_text_is_clear(tab, root)
        whole = tab.box(root)
        assert whole["x"] + whole["width"] <= width
        assert whole["y"] + whole["height"] <= height
        credit = " ".join(line["text"] for line in tab.texts("attribution", root))
        assert credit == "© OpenStreetMap contributors (ODbL, openstreetmap.org/copyright)"


def test_categories_that_do_not_fit_unfold_under_the_pointer_and_move_nothing(tab):
    field, stage = tab.page.locator(".st-key-categories"), tab.box("#bl-main .bl-stage")
    last = field.get_by_role("button", name="Remove Shop")
    expect(last).not_to_be_in_viewport()
    field.hover()
    expect(last).to_be_in_viewport(ratio=1)
    assert tab.box("#bl-main .bl-stage") == stage
    tab.page.mouse.move(1, 1)


def test_a_narrow_window_stacks_the_maps(tab):
    tab.resize(600, 900)
    expect(tab.page.locator("#bl-rival[aria-busy=false]")).to_be_attached()
    assert tab.box("#bl-rival")["y"] > tab.box("#bl-main")["y"] + 400
    assert tab.box("#bl-main .bl-stage")["width"] <= 600
    assert_text_is_clear(tab, "#bl-main")


def test_hover_shows_name_and_category(tab):
    label = next(label for label in tab.data()["labels"] if label["name"] == "Kiasma")
    tab.point_at(next(line["box"] for line in tab.texts() if line["text"] == "Kiasma"))
    expect(tab.page.locator("#bl-main .bl-tooltip")).to_have_text(f"Kiasma{label['category']}")
    tab.page.mouse.move(1, 1)
    expect(tab.page.locator("#bl-main .bl-tooltip")).to_be_hidden()
    tab.point_at(tab.marker_of(label["id"]))
    expect(tab.page.locator("#bl-main .bl-tooltip:visible")).to_have_text(f"Kiasma{label['category']}")


def test_a_drag_moves_both_maps_and_leaves_the_frame(tab):
    before, frame = tab.data(), tab.box("#bl-main [data-layer=frame]")
    tab.drag(60, -40, "#bl-rival")
    view = tab.data()["view"]
    moved = [(before["view"][axis] - view[axis]) * view["scale"] for axis in "xy"]
    assert moved == pytest.approx([60, -40], abs=0.5)
    assert tab.data("#bl-rival")["view"] == view
    assert tab.box("#bl-main [data-layer=frame]") == frame
    assert_text_is_clear(tab, "#bl-main")
    tab.press("Reset view")
    assert (tab.data()["view"], tab.data()["labels"]) == (before["view"], before["labels"])


def test_plotly_draws_the_places_and_keeps_them_across_a_small_pan(tab):
    def offsets():
        """From each labeled marker to the nearest dot that Plotly has drawn."""
        dots = tab.page.locator("#bl-main .bl-dots .js-plotly-plot .shapelayer path").evaluate_all(_DOTS)
        markers = tab.dots()
        return [min(math.dist(markers[label["id"]], dot) for dot in dots) for label in tab.data()["labels"]]

    expect(tab.page.locator("#bl-main .bl-base path").first).to_be_attached()
    for _ in range(2):
        tab.press("Zoom in")
    assert max(offsets()) < 0.5
    for dx, dy, is_sent in ((10, 30, False), (-10, 170, True)):
        tab.requests.clear()
        tab.drag(dx, dy)
        assert any(url.endswith("/dots") for url in tab.requests) is is_sent
        assert max(offsets()) < 0.5


def test_the_wheel_zooms_about_the_pointer(tab):
    before, (x, y) = tab.data()["view"], tab.middle()
    with tab.redrawn():
        tab.page.mouse.move(x + 100, y)
        tab.page.mouse.wheel(0, -300)
    view = tab.data()["view"]
    assert view["scale"] == pytest.approx(2 * before["scale"])
    assert (view["x"] - before["x"]) * before["scale"] == pytest.approx(50, abs=1)


def test_quick_gestures_never_jump_back_and_end_on_the_last(tab):
    start = tab.data()["view"]
    # On every frame, note where the map that is on screen puts one fixed point of the world.
    tab.page.evaluate(
        """(start) => {
          window.trail = [];
          const note = () => {
            const root = document.querySelector("#bl-main");
            const drawn = root.parentElement.mapView.ground.content.view;
            const shift = new DOMMatrix(getComputedStyle(root.querySelector(".bl-base")).transform).e;
            trail.push((start.x - drawn.x) * drawn.scale + shift);
            window.nextNote = requestAnimationFrame(note);
          };
          note();
        }""",
        start,
    )
    for pause in (0, 30, 120, 0, 250, 0):
        tab.hold_and_move(20, 0)
        tab.page.mouse.up()
        tab.page.wait_for_timeout(pause)
    tab.settle()
    trail = tab.page.evaluate("cancelAnimationFrame(nextNote), trail")
    assert all(later > earlier - 0.1 for earlier, later in pairwise(trail))
    assert (start["x"] - tab.data()["view"]["x"]) * start["scale"] == pytest.approx(120, abs=0.5)


def test_a_label_can_be_excluded_pinned_and_edited(tab):
    tab.click_label("Kiasma")
    tab.press("Exclude", tab.card)
    assert "Kiasma" not in tab.names()
    expect(tab.card).to_contain_text("Excluded")
    tab.press("Pin", tab.card)
    with tab.redrawn():
        tab.card.get_by_label("Label text").fill("Modern art")
        tab.card.get_by_label("Label text").press("Enter")
    assert "Modern art" in [line["text"] for line in tab.texts()]
    expect(tab.page.locator(".bl-pinned").first).to_be_visible()


def test_a_dot_says_why_it_has_no_label_and_can_be_pinned(tab):
    key = tab.lonely_dot()
    tab.page.mouse.click(*tab.point_at(tab.marker_of(key)))
    expect(tab.card.locator(".bl-reason")).to_have_text(re.compile("Blocked by “|Category full"))
    counts = tab.counts()
    tab.press("Pin", tab.card)
    assert [label["id"] for label in tab.data()["labels"] if label["pinned"]] == [key]
    assert sum(tab.counts().values()) == sum(counts.values())


def test_search_brings_a_place_into_view(tab):
    tab.drag(0, 200)
    tab.drag(0, 200)
    with tab.redrawn():
        tab.enter("search", "hotelli torni")
    expect(tab.card).to_contain_text("Hotelli Torni")
    assert tab.data()["card"]["point"] is not None
    expect(tab.page.get_by_label("Find a place")).to_have_value("")  # It is ready for the next name.
    tab.enter("search", "no such place")
    expect(tab.page.locator(".bl-matches")).to_contain_text("No place has “no such place”")


def test_the_lens_pans_and_pins_like_the_rectangle(tab):
    tab.go_to("Style")
    with tab.redrawn():
        tab.page.locator(".st-key-frame").get_by_text("circle").click()
    tab.drag(-30, -50)
    assert tab.data()["frame"]["shape"] == "circle"
    assert len(tab.names()) >= 20
    assert_text_is_clear(tab, "#bl-main")
    name = next(line["text"] for line in tab.texts() if line["text"] in tab.names())
    tab.click_label(name)
    tab.press("Pin", tab.card)
    assert [label["name"] for label in tab.data()["labels"] if label["pinned"]] == [name]
