"""The manual's screenshots, taken by following docs/tutorial.md in the real app."""

from collections.abc import Iterator

from tests.browser.app import Tab, serving
from tests.chromium import chromium, find_chromium


def take_screenshots() -> Iterator[tuple[str, bytes]]:
    """Do the tutorial's steps, and yield the file name and the PNG of each screenshot on the way."""
    if (program := find_chromium()) is None:
        raise SystemExit("Chromium was not found. Put it on PATH, or set CHROMIUM to its executable.")
    with serving() as address, chromium(program) as browser:
        tab = Tab(browser.new_page(viewport={"width": 1440, "height": 900}, reduced_motion="reduce"), address)
        yield "app-compare.png", _capture(tab)
        _choose_mix(tab)
        _style_page(tab)
        yield "app-style.png", _capture(tab)
        _correct_choice(tab)
        yield "app-card.png", _capture(tab)
        tab.go_to("Export")
        tab.page.locator(".st-key-format").get_by_text("PDF", exact=True).click()
        tab.page.get_by_role("button", name="Download PDF").wait_for()
        yield "app-export.png", _capture(tab)


def _choose_mix(tab: Tab) -> None:
    tab.go_to("Map")
    for category in ("Monument", "Shop"):
        with tab.redrawn():
            tab.page.locator(".st-key-categories").get_by_role("button", name=f"Remove {category}").click()
    with tab.redrawn():
        tab.enter("labels", 36)
    tab.pick("placement", "In a key")


def _style_page(tab: Tab) -> None:
    tab.go_to("Style")
    with tab.redrawn():
        tab.choose("page", "A4")
    with tab.redrawn():
        tab.enter("title", "A day in Helsinki")
    with tab.redrawn():
        tab.page.get_by_text("Pictograms", exact=True).click()
    tab.press("Reset view")


def _correct_choice(tab: Tab) -> None:
    tab.go_to("Map")
    for name, action in (("Zetor", "Exclude"), ("Kappeli", "Pin")):
        search = tab.page.get_by_placeholder("Find a place")
        search.fill(name)
        tab.page.get_by_role("option", name=name).first.click()
        tab.settle()
        tab.press(action, tab.card)


def _capture(tab: Tab) -> bytes:
    tab.page.mouse.move(0, 0)
    tab.settle()
    return bytes(tab.page.screenshot())
