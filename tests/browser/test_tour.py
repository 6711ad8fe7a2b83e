"""The guided tour, as a presenter and a student use it."""

from playwright.sync_api import expect

from labeling.ui.tour.board import CELLS
from solvers import METHODS


def open_tour(tab):
    tab.go_to("Theory")
    expect(tab.page.locator(".bl-tour[aria-busy=false]")).to_be_visible(timeout=120_000)
    return tab.page


def narration(page):
    return page.locator(".bl-tour[aria-busy=false] .bl-tour-narration")


def drag(page, start, end):
    """From one (cell, row) of the board to another."""
    box = page.locator(".bl-board").bounding_box()
    (x0, y0), (x1, y1) = (
        (box["x"] + cell * box["width"] / CELLS, box["y"] + (row + 0.5) * box["height"] / 3)
        for cell, row in (start, end)
    )
    page.mouse.move(x0, y0)
    page.mouse.down()
    page.mouse.move(x1, y1, steps=3)
    page.mouse.up()


def test_the_keys_walk_through_the_whole_tour(open_tab):
    page = open_tour(open_tab())  # A tab keeps its place in the tour, so only a new one starts at the beginning.
    boxes = page.locator(".bl-lens-label:visible")
    assert boxes.count() == page.locator(".bl-lens-label").count()
    for _ in range(5):
        page.keyboard.press("ArrowRight")
    expect(boxes).to_have_count(0)
    expect(page.locator(".bl-lens")).to_have_attribute("data-unrolled", "1")
    assert page.evaluate("document.querySelector('.bl-lens-frame').getBBox().height") < 1
    arc = page.locator(".bl-lens-arc.bl-faded").first
    box = arc.bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    assert arc.text_content().startswith(page.locator(".bl-lens-pointed text").first.text_content())
    page.mouse.move(0, 0)
    page.locator(".bl-lens-pointed rect").wait_for(state="detached")

    marks = []
    for _ in range(7):
        page.keyboard.press("PageDown")
        marks.append(page.locator(".bl-mark.bl-new").count())
    assert marks == [1, 2, 3, 4, 6, 8, 9]
    page.locator(".bl-goal .bl-mark").hover()
    expect(page.locator(".bl-bar.bl-chosen")).to_have_text(["A1", "B4", "A5", "B6"])
    said = []
    while page.locator(".bl-tour-next").is_enabled():
        page.keyboard.press("ArrowRight")
        said.append(narration(page).inner_text())
    for words in (
        "only half",
        "τ = 2",
        "share a color",
        "satisfies the formula",
        *(f"{method} looks for" for method in METHODS),
    ):
        assert any(words in text for text in said), words

    page.set_viewport_size({"width": 390, "height": 800})
    for chapter in page.locator(".bl-tour-tabs button").all():
        chapter.click()
        assert page.locator(".bl-tour").evaluate("(tour) => tour.scrollWidth") <= 390


def test_edits_are_solved_and_outlast_a_reload(tab):
    page = open_tour(tab)
    page.get_by_role("button", name="4 Greedy").click()
    drag(page, (4.5, 1), (6.5, 1))  # B2 moves clear of A1.
    expect(narration(page)).to_contain_text("missed color (D5)")
    drag(page, (14.1, 1), (16.1, 1))  # D5 gets shorter at its start.
    expect(narration(page)).to_have_text("Greedy has 4 colors, and no set has more.")
    page.get_by_role("button", name="Color A").click()
    expect(narration(page)).to_contain_text("Greedy has 3 colors")
    drag(page, (17.5, 2), (19.5, 2))
    page.get_by_role("button", name="Color E").click()
    expect(narration(page)).to_contain_text("Greedy has 4 colors")
    page.reload()
    expect(page.get_by_role("button", name="E6, from 17 to 19")).to_be_visible(timeout=120_000)
    page.get_by_role("button", name="E6, from 17 to 19").press("Delete")
    expect(narration(page)).to_contain_text("Greedy has 3 colors")
    page.get_by_role("button", name="Restore the example").click()
    expect(page.locator(".bl-bar")).to_have_text(["A1", "B2", "A3", "C4", "D5", "C6"])
    page.locator(".bl-bar", has_text="D5").click()
    page.keyboard.press("e")
    expect(page.locator(".bl-bar")).to_have_text(["A1", "B2", "A3", "C4", "E5", "C6"])
    page.keyboard.press("Delete")
    expect(page.locator(".bl-bar")).to_have_text(["A1", "B2", "A3", "C4", "C5"])

    page.get_by_role("button", name="8 Your turn").click()
    page.keyboard.press("ArrowRight")
    f = page.get_by_role("combobox", name="f", exact=True)
    f.focus()
    f.select_option("3")
    page.keyboard.press("ArrowLeft")
    expect(page.get_by_text("Step 1 of")).to_be_visible()
    expect(f).to_have_value("3")

    page.get_by_role("button", name="7 Dominating set").click()
    expect(page.get_by_text("Step 1 of 7")).to_be_visible()
    expect(page.locator(".bl-gadgets .bl-bar")).to_have_count(30)
    for formula, words in (("1 2\n1 -2\n-1 2\n-1 -2", "unsatisfiable"), ("<b>x^2</b>", "“<b>x^2</b>” is not")):
        page.get_by_role("textbox", name="Formula").fill(formula)
        expect(narration(page)).to_contain_text(words)
