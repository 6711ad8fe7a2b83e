"""The toolbar and the screens beside the map."""

import re

import pytest
from playwright.sync_api import expect

from solvers import METHODS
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
    highlights = tab.page.locator("#bl-main [class*=tracehighlights-] .js-fill").get_attribute("d")
    assert highlights.count("M") == len(ours - theirs) > 0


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


def test_the_mix_sets_one_count_and_shows_what_fits(tab):
    tab.go_to("Mix")
    before = tab.counts()
    with tab.redrawn():
        tab.page.locator(".st-key-mix-0").get_by_test_id("stNumberInputStepDown").click()
    assert tab.counts() == {**before, "Shop": before["Shop"] - 1}
    with tab.redrawn():
        tab.enter("mix-6", 50)
    fits, in_view = map(int, tab.page.locator(".st-key-mix-row-6 .bl-figure").all_inner_texts())
    assert fits == tab.counts()["Museum"] <= in_view < 50
    expect(tab.page.locator(".st-key-price .legend")).to_contain_text("Category-blind")


def test_categories_can_be_merged(tab):
    tab.go_to("Mix")
    tab.page.get_by_text("Rename or merge categories").click()
    # A list of options closes when the panel under it moves, so the fold must have finished opening.
    tab.page.wait_for_function("!document.querySelector('details').getAnimations().length")
    for name in ("Café", "Bar"):
        tab.page.locator(".st-key-rename-old input").click()
        tab.page.get_by_role("option", name=name, exact=True).click()
        expect(tab.page.locator(".st-key-rename-old")).to_contain_text(name)
    tab.page.keyboard.press("Escape")
    with tab.redrawn():
        tab.enter("rename-new", "Drinks")
    assert {"Drinks", "Café", "Bar"} & tab.counts().keys() == {"Drinks"}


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


def test_every_method_has_a_row_and_runs_on_the_small_sample(tab):
    tab.go_to("Methods")
    rows = tab.page.locator(".bl-table tbody:has(td)")
    expect(rows).to_have_count(len(METHODS))
    expect(rows.nth(METHODS.index("vertex-cover"))).to_contain_text("past its limit")
    tab.go_to("Data")
    with tab.redrawn():
        tab.choose("sample", "Ten places in Helsinki")
    tab.go_to("Methods")
    expect(rows.filter(has_text="proved optimal")).to_have_count(len(METHODS))


def test_dominating_shows_as_places_and_as_intervals(tab):
    with tab.redrawn():
        tab.choose("method", "dominating")
    tab.go_to("Intervals")
    assert tab.texts() == []
    chosen = sum(tab.counts().values())
    assert tab.page.locator("#bl-main [class*=tracemarkers-] .point").count() == chosen > 0
    expect(tab.page.get_by_text(f"The {chosen} thick ones were chosen")).to_be_visible()
    expect(tab.page.locator(".st-key-intervals .ytick")).to_have_count(8)


def test_the_sweep_goes_step_by_step(tab):
    tab.go_to("Theory")
    tab.page.get_by_role("button", name="Next", exact=True).click()
    expect(tab.page.get_by_test_id("stText")).to_contain_text("is chosen")
    tab.page.get_by_role("button", name="Next choice").click()
    expect(tab.page.get_by_test_id("stText")).to_contain_text("2 of 3 colors")


@pytest.mark.parametrize(
    ("topic", "intervals", "formula"), [("independent", 11, "1\n-1"), ("dominating", 30, "1 2\n1 -2\n-1 2\n-1 -2")]
)
def test_the_reductions_follow_the_formula(tab, topic, intervals, formula):
    tab.go_to("Theory")
    tab.page.get_by_text(f"3SAT → {topic} set").click()
    expect(tab.page.get_by_text("Satisfiable. The thick intervals say: x1 =")).to_be_visible()
    expect(tab.page.locator(".st-key-reduction .textpoint")).to_have_count(intervals)
    for text, shown in ((formula, "Unsatisfiable"), ("one two", "is not a clause")):
        tab.page.get_by_role("textbox", name="Formula").fill(text)
        tab.page.get_by_role("textbox", name="Formula").press("Control+Enter")
        expect(tab.page.get_by_text(shown)).to_be_visible()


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
