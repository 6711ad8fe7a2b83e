"""The toolbar and the screens beside the map."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.app import Tab


def test_an_impossible_balance_is_explained_beside_the_nearest_result(tab):
    with tab.redrawn():
        tab.choose("method", "balanced")
    assert len(set(tab.counts().values())) == 1
    with tab.redrawn():
        tab.enter("f", 30)
    warning = tab.page.locator("#bl-main .bl-warnings")
    expect(warning).to_contain_text("places are in view, and 30 were asked for. This is the nearest result")
    assert min(tab.counts().values()) > 0


def test_any_two_methods_compare_with_their_differences_marked(tab):
    tab.choose("rival", "greedy")
    expect(tab.page.locator("#bl-rival .bl-header")).to_contain_text("greedy sweep")
    tab.settle()
    assert set(tab.counts("#bl-rival").values()) == {1}
    ours, theirs = ({label["id"] for label in tab.data(root)["labels"]} for root in ("#bl-main", "#bl-rival"))
    outlines = tab.page.locator("#bl-main [data-layer=highlights] path").all()
    assert sum(outline.get_attribute("d").count("M") for outline in outlines) == len(ours - theirs) > 0


def test_a_look_at_the_wide_map_leaves_the_opening_map_as_it_was(tab):
    before = tab.names()
    for screen in ("Map", "Compare"):
        with tab.redrawn():
            tab.go_to(screen)
    assert tab.names() == before


@pytest.mark.parametrize("width", [480, 1440])
def test_every_screen_and_the_theme_menu_are_within_reach(open_tab, width):
    page = open_tab(width).page
    buttons = page.locator(".st-key-screen button").all()
    assert len(buttons) == 10
    for button in (*buttons, page.get_by_role("button", name="Main menu")):
        expect(button).to_be_in_viewport(ratio=0.95)


def test_the_table_finds_pins_and_edits(tab):
    tab.go_to("Places")
    tab.enter("table-search", "cafe bar no9")
    rows = tab.page.locator(".bl-places tr[title]")
    expect(rows).to_have_count(1)
    tab.press("Pin", rows)
    expect(rows).to_contain_text("Pinned")
    with tab.redrawn():
        rows.get_by_label("Label text").fill("Number nine")
        rows.get_by_label("Label text").press("Enter")
    assert "Number nine" in [line["text"] for line in tab.texts()]


def test_controls_whose_code_arrives_late_show_and_keep_the_settings(browser, app_url):
    with browser.new_page(viewport={"width": 1400, "height": 900}) as page:
        held = []

        def hold(route):
            held.append(route)

        page.route(re.compile(r"/(ButtonGroup|NumberInput|Multiselect)\.[\w-]+\.js"), hold)
        tab = Tab(page, app_url)
        with tab.redrawn():
            page.set_viewport_size({"width": 1440, "height": 900})
        assert len(held) == 3
        for route in held:
            route.continue_()
        expect(page.locator(".st-key-labels input")).to_have_value("40")
        expect(page.locator(".st-key-categories")).to_contain_text("Museum")
        expect(page.locator(".st-key-screen button")).to_have_count(10)
        tab.drag(10, 10)
        assert len(tab.data("#bl-rival")["labels"]) == 40
