"""A house style, emphasis and notes in the app."""

import tomllib

import pytest
from playwright.sync_api import expect

SVG = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 40 20"><path d="M0 20 20 0l20 20z" fill="red"/></svg>'


def test_a_style_a_logo_emphasis_and_a_dragged_note_reach_the_map(tab, tmp_path):
    (art := tmp_path / "art.svg").write_text(SVG)
    (style := tmp_path / "own.toml").write_text('logo = "art.svg"\naccent = "#ffb81c"')
    page = tab.page.locator("#bl-main .bl-page")
    tab.go_to("Style")
    tab.press("Dark")
    expect(page.locator("[data-layer=surround] path")).to_have_attribute("fill", "#14171c")
    tab.upload(style, within=".st-key-house-style")
    expect(tab.warnings).to_contain_text("art.svg is missing")
    tab.upload(style, art, within=".st-key-house-style")
    expect(page.locator("[data-layer=logo] image")).to_be_attached()
    with tab.redrawn():
        tab.upload(art, within=".st-key-own-symbol")
    saved = tomllib.loads(tab.download("Download this style", tmp_path).read_text())
    assert saved["paper_color"] == "#14171c"
    assert "own:art:" in [symbol[:8] for symbol in saved["symbols"].values()]

    tab.handle("Kiasma").click()
    tab.press("Emphasize", tab.card)
    expect(page.locator("[data-layer=labels] text[fill='#ffb81c']")).to_have_text("Kiasma")
    tab.press("Add a note")
    with tab.redrawn():
        tab.enter("note-0", "Start here")
    tab.card.get_by_role("button", name="Close").click()
    expect(tab.card).to_be_hidden()
    before = tab.label("Start here")
    tab.drag_label("Start here", 0, 40)
    assert tab.label("Start here")["box"][1] == pytest.approx(before["box"][1] + 40, abs=1)
    assert [each["text"] for each in tab.texts("notes")] == ["Start here"]
