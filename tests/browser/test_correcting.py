"""Adding, moving and correcting places, and carrying the work over to another file."""

import csv

import pytest
from playwright.sync_api import expect

from tests.builders import scattered, write_csv


def fill(tab, field, text):
    with tab.redrawn():
        field.fill(text)
        field.press("Enter")


def test_a_place_is_added_named_moved_and_downloaded(tab, tmp_path):
    tab.go_to("Places")
    x, y = (round(each) for each in tab.middle())
    tab.start_adding("A place")
    with tab.redrawn():
        tab.page.mouse.click(x, y - 90)
    expect(tab.card.get_by_label("Name", exact=True)).to_be_focused()
    for field, text in (("Name", "Our kiosk"), ("Category", "Kiosks of ours"), ("Importance", "7,5")):
        fill(tab, tab.card.get_by_label(field, exact=True), text)
    assert tab.window_point(tab.label("Our kiosk")["point"]) == pytest.approx((x, y - 90), abs=1)

    tab.card.get_by_role("button", name="Move").click()
    with tab.redrawn():
        tab.page.mouse.click(x + 40, y - 120)
    assert tab.window_point(tab.label("Our kiosk")["point"]) == pytest.approx((x + 40, y - 120), abs=1)
    with tab.download("Download corrected places", tmp_path).open(encoding="utf-8-sig") as file:
        (row,) = (row for row in csv.DictReader(file) if row["name"] == "Our kiosk")
    assert (row["category"], float(row["weight"])) == ("Kiosks of ours", 7.5)
    tab.press("Undo")
    assert tab.window_point(tab.label("Our kiosk")["point"]) == pytest.approx((x, y - 90), abs=1)
    tab.press("Delete", tab.card)
    assert "Our kiosk" not in tab.names()


def test_the_table_corrects_a_place_and_a_renamed_file_takes_the_work_over(tab, tmp_path):
    rows = scattered({"cafe": 6, "bar": 4})
    tab.open_file(write_csv(tmp_path / "town.csv", rows))
    tab.go_to("Places")
    row = tab.page.locator(".bl-places").get_by_title("cafe 1", exact=True)
    fill(tab, row.get_by_label("Category"), "bar")
    tab.press("Pin", row)
    row.get_by_label("Importance").fill("much")
    row.get_by_label("Importance").press("Enter")
    expect(tab.warnings).to_contain_text("“much” is not an importance")

    tab.open_file(write_csv(tmp_path / "town, final.csv", rows[::-1]))
    assert (tab.label("cafe 1")["category"], tab.label("cafe 1")["pinned"]) == ("Cafe", False)
    tab.press("Carry my work over")
    assert (tab.label("cafe 1")["category"], tab.label("cafe 1")["pinned"]) == ("Bar", True)
    expect(tab.page.get_by_role("button", name="Carry my work over")).to_have_count(0)
