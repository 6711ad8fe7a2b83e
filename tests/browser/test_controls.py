"""The toolbar, the search, the messages and the table of places."""

import re

from playwright.sync_api import expect

from tests.browser.app import Tab, new_profile
from tests.browser.legibility import assert_navigation_in_reach

_ENTER_BEFORE_THE_LIST_OPENS = """(field, text) => {
  field.focus();
  Object.assign(field, {value: text}).dispatchEvent(new Event("input"));
  field.dispatchEvent(new KeyboardEvent("keydown", {key: "Enter"}));
}"""


def test_an_impossible_balance_is_explained_beside_the_nearest_result(tab):
    with tab.redrawn():
        tab.choose("method", "balanced")
    assert len(set(tab.counts().values())) == 1
    with tab.redrawn():
        tab.enter("f", 30)
    expect(tab.warnings).to_contain_text("places are in view, and 30 were asked for. This is the nearest result")
    assert min(tab.counts().values()) > 0


def test_any_two_methods_compare_with_their_differences_marked(tab):
    tab.choose("rival", "greedy")
    expect(tab.page.locator("#bl-rival .bl-header")).to_contain_text("Greedy sweep")
    tab.settle()
    assert set(tab.counts("#bl-rival").values()) == {1}
    ours, theirs = ({label["id"] for label in tab.data(root)["labels"]} for root in ("#bl-main", "#bl-rival"))
    highlights = tab.page.locator("#bl-main [data-layer=highlights] path").get_attribute("d")
    assert highlights.count("m") == len(ours - theirs) > 0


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
    with new_profile(browser) as context:
        page, held = context.new_page(), []

        def hold(route):
            held.append(route)

        page.route(re.compile(r"/(ButtonGroup|NumberInput|Multiselect|Checkbox)\.[\w-]+\.js"), hold)
        tab = Tab(page, app_url)
        with tab.redrawn():
            page.set_viewport_size({"width": 1400, "height": 900})
        assert len(held) == 3
        for route in held:
            route.continue_()
        expect(page.locator(".st-key-labels input")).to_have_value("40")
        expect(page.locator(".st-key-categories")).to_contain_text("Museum")
        expect(page.locator(".st-key-bl-navigation button")).to_have_count(10)
        tab.drag(10, 10)
        assert len(tab.data("#bl-rival")["labels"]) == 40

        tab.go_to("Style")
        tab.press("Reset view")  # Its run of the script overtakes the switches.
        held[3].continue_()
        expect(page.get_by_label("Scale bar")).to_be_checked()
        tab.drag(10, 10)
        assert tab.texts("scale bar")


def test_a_warning_stands_clear_of_the_map_and_goes_when_closed_or_mended(tab):
    with tab.redrawn():
        tab.choose("method", "greedy")
    stage = tab.box("#bl-main .bl-stage")
    tab.pick("placement", "In a key")
    expect(tab.warnings).to_contain_text("greedy needs intervals")
    expect(tab.warnings).to_contain_text("choose from fair")
    assert tab.box("#bl-main .bl-stage") == stage
    assert tab.box("#bl-main .bl-warnings")["y"] >= stage["y"] + stage["height"]
    tab.pick("placement", "In the margin")
    expect(tab.warnings).to_be_empty()

    tab.go_to("Style")
    for _ in range(2):  # Closing a message does not silence the next like it.
        tab.enter("size", "huge")
        tab.warnings.get_by_role("button", name="Close this message").click()
        expect(tab.warnings).to_be_empty()
        tab.settle()
    tab.enter("size", "100x100")
    expect(tab.warnings).to_contain_text("gone back to settings that work")
    assert tab.box("#bl-main .bl-stage") == stage
    tab.drag(10, 10)
    expect(tab.warnings).to_be_empty()


def test_the_caption_is_honest_and_as_many_as_fit_is_a_switch(tab):
    caption = tab.page.locator("#bl-main .bl-caption")
    expect(caption).to_have_text(
        re.compile(r"^40 of 1,\d{3} places are labeled, with \d+% of the importance possible for 40. Proved best")
    )
    expect(tab.page.locator("#bl-main .bl-notes")).to_contain_text("Hotel")
    tab.pick("all", "As many labels as fit")
    assert len(tab.data()["labels"]) > 45
    expect(caption).to_have_text(re.compile(f"^{len(tab.data()['labels'])} of "))
    with tab.redrawn():
        tab.choose("method", "priority")
    expect(caption).to_have_text(re.compile("[Nn]ot proved"))


def test_the_keyboard_passes_the_labels_by_and_download_is_near(tab):
    keys, surface = tab.page.keyboard, tab.page.locator("#bl-main .bl-surface")
    on_label = tab.page.locator(".bl-handle:focus")
    surface.press("Enter")
    first = on_label.get_attribute("aria-label")
    keys.press("Tab")
    assert on_label.get_attribute("aria-label") != first
    keys.press("Escape")
    expect(surface).to_be_focused()
    keys.press("Tab")
    expect(tab.page.locator("#bl-main .bl-notes")).to_be_focused()

    tab.go_to("Export")
    for _ in range(2):
        keys.press("Tab")
    expect(tab.page.get_by_role("button", name="Skip to Download")).to_be_focused()
    keys.press("Enter")
    expect(tab.page.get_by_role("button", name="Download SVG")).to_be_focused()


def test_on_a_phone_pinning_is_in_reach_and_the_keyboard_keeps_its_place(tab):
    tab.resize(390, 800)
    assert_navigation_in_reach(tab)
    expect(tab.page.locator("#bl-main .bl-stage")).to_be_in_viewport(ratio=0.98)
    keys = tab.page.keyboard
    tab.handle("Kiasma").focus()
    keys.press("Enter")
    expect(tab.card.get_by_role("button", name="Pin", exact=True)).to_be_focused()
    with tab.redrawn():
        keys.press("Enter")
    expect(tab.card.get_by_role("button", name="Unpin")).to_be_focused()
    expect(tab.card).to_be_in_viewport(ratio=1)
    keys.press("Escape")
    expect(tab.handle("Kiasma")).to_be_focused()

    tab.go_to("Places")
    expect(tab.page.locator(".st-key-table-search")).to_be_in_viewport()
    row = (
        tab.page.locator(".bl-places tr[title]")
        .filter(has=tab.page.get_by_role("button", name="Pin", exact=True))
        .first
    )
    row = tab.page.locator(".bl-places").get_by_title(row.get_attribute("title"), exact=True)
    row.get_by_role("button", name="Pin", exact=True).focus()
    with tab.redrawn():
        keys.press("Enter")
    expect(row.get_by_role("button", name="Unpin")).to_be_focused()
    right = "all => Math.max(...all.map((each) => each.getBoundingClientRect().right))"
    assert tab.page.locator(".bl-places button, .bl-map button, .bl-tools button").evaluate_all(right) <= 390


def test_search_lists_exact_matches_first_and_brings_the_chosen_one_into_view(tab, tmp_path):
    rows = [
        "Springfield,town,10,50,1",
        "Springfield,city,12,51,90",
        "Springfield East,town,11,52,20",
        "Elm,town,9,49,5",
    ]
    (tmp_path / "towns.csv").write_text("\n".join(["name,category,lon,lat,weight", *rows]))
    tab.go_to("Data")
    with tab.redrawn():
        tab.upload(tmp_path / "towns.csv")
    town = min(
        (label for label in tab.data()["labels"] if label["name"] == "Springfield"), key=lambda each: each["point"]
    )
    for _ in range(2):
        tab.drag(0, 220)
    assert town["id"] not in tab.places_in_frame()
    tab.page.get_by_label("Find a place").evaluate(_ENTER_BEFORE_THE_LIST_OPENS, "springfield")
    options = tab.page.locator(".bl-matches").get_by_role("option")
    expect(options).to_have_text([re.compile(f"importance {weight}$") for weight in (90, 1, 20)])
    expect(tab.card).to_be_hidden()
    for _ in range(2):
        tab.page.keyboard.press("ArrowUp")
    with tab.redrawn():
        tab.page.keyboard.press("Enter")
    expect(tab.card).to_contain_text("Town · importance 1")
    assert town["id"] in tab.places_in_frame()
