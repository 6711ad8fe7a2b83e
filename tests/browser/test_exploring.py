"""The screens for exploring a map: Mix, Methods and Intervals."""

from itertools import pairwise

from playwright.sync_api import expect

from solvers import METHODS

_TEXT_BOXES = """(cells) => cells.map((cell) => {
  const text = new Range();
  text.selectNodeContents(cell);
  return text.getBoundingClientRect().toJSON();
})"""


def test_the_map_follows_counts_shares_presets_and_the_price_plot(tab):
    with tab.redrawn():
        tab.enter("labels", "")  # With a total, the other counts would make room.
    tab.go_to("Mix")
    page, before = tab.page, tab.counts()

    def cell(name, kind):
        return page.get_by_role("group", name=name, exact=True).locator(f".bl-mix-{kind}")

    def answered():
        expect(page.locator(".bl-mix")).to_have_attribute("aria-busy", "false")
        tab.settle()
        return tab.counts()

    handle = page.get_by_label("Shop: drag")
    box, most = handle.bounding_box(), int(handle.get_attribute("max"))
    with tab.redrawn():
        page.mouse.move(box["x"] + 10 + (box["width"] - 20) * 2 / most, box["y"] + box["height"] / 2)
        page.mouse.down()
    assert answered() == {**before, "Shop": 2}, "The map follows before the handle is let go."
    with tab.redrawn():
        page.mouse.move(box["x"] + 10 + (box["width"] - 20) * 3 / most, box["y"] + box["height"] / 2)
        page.mouse.up()
    assert answered()["Shop"] == 3
    tab.press("Undo")
    assert answered() == before, "A whole drag is one step."

    with tab.redrawn():
        page.get_by_label("Theatre: asked").fill("50")
        page.get_by_label("Theatre: asked").press("Enter")
    counts = answered()
    assert int(cell("Theatre", "labeled").inner_text()) == counts["Theatre"] > before["Theatre"]
    assert counts["Theatre"] <= int(cell("Theatre", "in-view").inner_text()) < 50
    expect(page.locator(".bl-mix [role=status]")).to_contain_text("Theatre")

    with tab.redrawn():
        page.get_by_label("Theatre: asked").fill("8")
        page.get_by_label("Theatre: asked").press("Enter")
    total = sum(answered().values())
    page.get_by_role("button", name="Shares").click()
    with tab.redrawn():
        page.get_by_label("Café: asked").fill("50")
        page.get_by_label("Café: asked").press("Enter")
    counts = answered()
    assert (sum(counts.values()), abs(2 * counts["Café"] - total) <= 1) == (total, True)

    tab.press("Proportional")
    counts = answered()
    assert counts["Shop"] > counts["Restaurant"] > counts["Museum"]
    point = page.locator(".bl-price-point").nth(2)
    promised = point.get_attribute("aria-label").split(": ")[1]
    with tab.redrawn():
        point.click()
    expect(page.locator(".bl-price-current")).to_have_attribute("aria-label", f"Your map: {promised}")
    tab.press("Equal")
    counts = answered()
    assert max(counts.values()) - min(counts.values()) <= 1


def test_scenarios_are_kept_compared_and_downloaded(tab, tmp_path):
    tab.go_to("Mix")
    page, equal = tab.page, tab.names()
    page.get_by_label("Name of the scenario").fill("Equal <b>shares")
    tab.press("Keep as a scenario")
    tab.press("Proportional")
    tab.press("Compare with Equal <b>shares")
    expect(page.locator("#bl-rival[aria-busy=false]")).to_be_visible()
    assert tab.names("#bl-rival") == equal != tab.names()
    page.locator("#bl-rival .bl-notes").click()
    expect(page.locator("#bl-rival .bl-differences li")).to_have_count(2 * len(equal - tab.names()))
    assert "right: Equal <b>shares" in tab.download("Download CSV", tmp_path).read_text("utf-8")
    with tab.redrawn():
        page.locator("#bl-main .bl-chooser").select_option("Equal <b>shares")
    assert tab.names() == equal


def test_categories_can_be_merged(tab):
    tab.go_to("Mix")
    tab.unfold("Rename or merge categories")
    for name in ("Café", "Restaurant"):
        tab.choose_also("rename-old", name)
        expect(tab.page.locator(".st-key-rename-old")).to_contain_text(name)
    tab.page.keyboard.press("Escape")
    with tab.redrawn():
        tab.enter("rename-new", "Food")
    assert {"Food", "Café", "Restaurant"} & tab.counts().keys() == {"Food"}


def test_a_mix_keeps_the_total_that_was_asked_for(tab):
    with tab.redrawn():
        tab.enter("labels", 24)
    tab.go_to("Mix")
    tab.page.get_by_role("button", name="Counts", exact=True).click()
    with tab.redrawn():
        tab.page.get_by_label("Shop: asked").fill("10")
        tab.page.get_by_label("Shop: asked").press("Enter")
    assert (tab.counts()["Shop"], sum(tab.counts().values())) == (10, 24)
    tab.press("Proportional")
    assert sum(tab.counts().values()) == 24
    expect(tab.page.locator(".st-key-labels input")).to_have_value("24")


def test_one_click_runs_every_method_and_each_row_is_the_map_that_it_opens(tab):
    tab.pick("placement", "In a key")
    tab.go_to("Intervals")
    expect(tab.page.get_by_text("Only labels in the margin are intervals")).to_be_visible()
    tab.go_to("Methods")
    rows = tab.page.locator(".bl-table tbody:has(td)")
    expect(rows).to_have_count(4)
    expect(tab.page.get_by_text("need intervals")).to_be_visible()

    tab.press("Open a map on which all nine run and differ")
    expect(rows).to_have_count(len(METHODS))
    results = dict(zip(METHODS, rows.locator("td:nth-child(7)").all_inner_texts(), strict=True))
    assert [method for method in METHODS if results[method] != "proved optimal"] == ["greedy", "priority"]
    expect(rows.nth(METHODS.index("greedy"))).to_contain_text("Spieksma")
    panel = tab.page.locator(".st-key-bl-panel-Methods .bl-scroll")
    panel.evaluate("(panel) => (panel.style.width = '468px')")  # As beside a wide page.
    heads = panel.locator("th:visible").evaluate_all(_TEXT_BOXES)
    assert min(right["left"] - left["right"] for left, right in pairwise(heads)) >= 6
    for method in ("max-weight", "greedy", "dominating"):
        tab.pick("method-shown", method)
        assert sum(tab.counts().values()) == int(rows.nth(METHODS.index(method)).locator("td").nth(1).inner_text())
    tab.go_to("Intervals")
    assert tab.texts() == []
    expect(tab.page.get_by_text(f"The {sum(tab.counts().values())} thick ones were chosen")).to_be_visible()

    tab.go_to("Data")
    with tab.redrawn():
        tab.choose("sample", "Ten places in Helsinki")
    assert tab.data()["frame"]["shape"] == "rectangle", "The example's circle must not be handed on."


def test_intervals_and_labels_point_at_each_other_and_the_sweep_goes_step_by_step(tab):
    tab.go_to("Intervals")
    page, words = tab.page, tab.page.locator(".bl-intervals-words")
    expect(page.locator(".bl-lanes-names bdi")).to_have_text(["Chosen", *tab.counts()])
    tab.handle("Kiasma").hover()
    expect(words).to_contain_text("“Kiasma” (Museum)")
    band = tab.box(".bl-lanes rect")
    page.mouse.move(0, 0)
    expect(page.locator(".bl-intervals-rings > div")).to_have_count(0)
    page.mouse.click(band["x"] + band["width"] / 2, band["y"] + 10)
    expect(tab.card.get_by_label("Label text")).to_have_value("Kiasma")
    expect(page.locator(".bl-intervals-rings > div")).to_have_count(2)
    page.locator(".bl-lanes-sides").get_by_text("left").click()
    expect(page.locator(".bl-lanes-sides button")).to_have_text(["left"])

    page.get_by_role("button", name="Step through the greedy sweep").click()
    page.get_by_role("button", name="Next", exact=True).click()
    expect(words).to_contain_text("take it")
    page.get_by_role("button", name="Next choice").click()
    expect(words).to_contain_text("2 of 8 categories")
    tab.go_to("Map")
    expect(page.locator(".bl-intervals-rings")).to_have_count(0)
