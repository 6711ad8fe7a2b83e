"""Settling the towns that are in doubt."""

import pytest
from playwright.sync_api import expect


def test_a_candidate_or_a_click_on_the_map_settles_a_town(tab, tmp_path):
    path = tmp_path / "offices.csv"
    path.write_text("Office,Town\nWorks,Hamburg\nHead,München\nDepot,Dresden\nSales,Frankfurt\nStore,Nirgendwo\n")
    tab.open_file(path)
    rows = tab.page.locator(".bl-review tr[title]")
    expect(rows).to_contain_text(["missing", "doubtful"])
    tab.press("Frankfurt (Oder), Brandenburg, Germany", rows.last)
    assert tab.label("Sales")["point"][0] > tab.label("Depot")["point"][0]  # It is east of Dresden.

    rows.first.get_by_role("button", name="Click on the map").click()
    x, y = (round(each) for each in tab.middle())
    with tab.redrawn():
        tab.page.mouse.click(x, y)
    assert tab.window_point(tab.label("Store")["point"]) == pytest.approx((x, y), abs=1)
    expect(rows).to_contain_text(["settled", "settled"])
    tab.press("Undo")
    assert "Store" not in tab.names()
    expect(rows).to_contain_text(["missing", "settled"])


def test_an_uploaded_extract_finds_the_houses_and_a_reload_keeps_them(tab, tmp_path):
    (tmp_path / "inns.csv").write_text("Name,Street,Town\nSwan,Ring 1,Leipzig\nBell,Ring 9,Leipzig\n")
    house = '<node id="{0}" lon="12.38{0}" lat="51.34{0}"><tag k="addr:street" v="Ring"/>{1}</node>'
    houses = (house.format(number, f'<tag k="addr:housenumber" v="{number}"/>') for number in (1, 9))
    (tmp_path / "town.osm").write_text(f'<osm version="0.6">{"".join(houses)}</osm>')
    tab.open_file(tmp_path / "inns.csv")
    expect(tab.page.locator(".bl-review tr[title]")).to_contain_text(["rough", "rough"])
    with tab.redrawn():
        tab.page.locator(".st-key-gazetteer input[type=file]").set_input_files(tmp_path / "town.osm")
    expect(tab.page.locator(".bl-review")).to_have_count(0)
    tab.page.reload()
    tab.settle()
    assert tab.label("Bell")["point"][0] > tab.label("Swan")["point"][0] + 100
