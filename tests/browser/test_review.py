"""Settling the towns that are in doubt."""

import pytest
from playwright.sync_api import expect


def test_a_candidate_or_a_click_on_the_map_settles_a_town(tab, tmp_path):
    path = tmp_path / "offices.csv"
    path.write_text("Office,Town\nWorks,Hamburg\nHead,München\nDepot,Dresden\nSales,Frankfurt\nStore,Nirgendwo\n")
    tab.open_file(path)
    rows = tab.page.locator(".bl-review tr[title]")
    expect(rows).to_contain_text(["missing", "doubtful"])
    tab.page.screenshot(path="/tmp/locate/app1.png")
    tab.press("Frankfurt (Oder), Brandenburg, Germany", rows.last)
    assert tab.label("Sales")["lon"] == pytest.approx(14.55, abs=0.05)

    rows.first.get_by_role("button", name="Click on the map").click()
    x, y = (round(each) for each in tab.middle())
    with tab.redrawn():
        tab.page.mouse.click(x, y)
    assert tab.window_point(tab.label("Store")["point"]) == pytest.approx((x, y), abs=1)
    expect(rows).to_contain_text(["settled", "settled"])
    tab.page.screenshot(path="/tmp/locate/app2.png")
    tab.press("Undo")
    assert "Store" not in tab.names()
    expect(rows).to_contain_text(["missing", "settled"])
