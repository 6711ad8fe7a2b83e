"""Making a series under Export."""

import json

from playwright.sync_api import expect

from labeling.cli import main
from tests.builders import scattered, write_csv


def test_a_series_shows_its_sheets_has_the_pins_and_goes_into_the_project(tab, tmp_path):
    rows = scattered({"Inn": 6, "Mill": 6})
    tab.open_file(write_csv(tmp_path / "town.csv", rows))
    tab.click_label("Inn 0")
    tab.press("Pin", tab.card)
    tab.go_to("Export")
    tab.pick("series-is_on", "Make a series of sheets")
    with tab.redrawn():
        tab.enter("series-scale", "1:8000")
    numbers = [each["text"] for each in tab.texts("sheet numbers")]
    tab.page.get_by_role("button", name=f"Make {len(numbers)} sheets").click()
    expect(tab.page.get_by_text("sheets at 1:8,000 name")).to_be_visible(timeout=30_000)
    book = json.loads(tab.download("Download its layouts as JSON", tmp_path).read_text("utf-8"))
    assert numbers == [str(sheet["sheet"]) for sheet in book["sheets"]]
    assert {label["name"] for sheet in book["sheets"] for label in sheet["labels"] if label["pinned"]} == {"Inn 0"}
    assert tab.download("Download the series", tmp_path).read_bytes().startswith(b"%PDF")

    project = tab.download("Download project", tmp_path)
    again = tmp_path / "again.json"
    assert main(["series", str(project), "-o", str(again)]) == 0
    assert json.loads(again.read_text("utf-8"))["index"] == book["index"]
