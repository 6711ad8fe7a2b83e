"""Making a series under Export."""

import pypdfium2

from tests.builders import scattered, write_csv


def test_the_map_shows_the_sheets_that_the_pdf_then_has(tab, tmp_path):
    tab.open_file(write_csv(tmp_path / "town.csv", scattered({"Inn": 4, "Mill": 4})))
    tab.go_to("Export")
    tab.pick("series-is_on", "Make a series of sheets")
    assert [each["text"] for each in tab.texts("sheet numbers")] == ["1", "2"]
    tab.page.get_by_role("button", name="Make 2 sheets").click()
    book = pypdfium2.PdfDocument(tab.download("Download the series", tmp_path).read_bytes())
    assert [each.get_title().split(" · ")[0] for each in book.get_toc()] == ["Overview", "Map 1", "Map 2", "Index"]
