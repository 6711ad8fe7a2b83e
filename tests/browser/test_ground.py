"""Ground in the app: consent, files, failures, and visitors who are not the app's owner."""

from functools import partial

import pytest
from playwright.sync_api import expect

from tests.browser.app import Tab, new_profile, serving
from tests.builders import in_a_ring, write_csv
from tests.labeling.basemaps import town
from tests.labeling.basemaps.street_server import serving_streets


@pytest.fixture(scope="module")
def streets():
    with serving_streets() as server:
        yield server


@pytest.fixture(scope="module")
def town_url(browser, streets, tmp_path_factory):
    folder = tmp_path_factory.mktemp("ground")
    places = write_csv(folder / "inns.csv", in_a_ring(["One", "Two", "Three"], "aaa"))
    # Should the app turn to the default provider, the request ends at our own server.
    env = {"XDG_CACHE_HOME": str(folder), "no_proxy": "127.0.0.1", "https_proxy": streets.url}
    with serving(places, "--streets-url", f"{streets.url}/openmaptiles", env=env) as url:
        yield f"{url}/?afresh"


def street_name(tab):
    return tab.page.locator("#bl-main text", has_text="High Street")


def test_streets_come_with_one_click_and_the_answer_is_remembered(open_tab, town_url, streets, tmp_path):
    tab = open_tab(url=town_url)
    expect(tab.page.locator("#bl-main .bl-offers")).to_contain_text("Streets come from 127.0.0.1")
    expect(tab.page.locator("[data-offer=streets]")).to_be_in_viewport(ratio=1)
    expect(tab.page.locator("[data-offer=streets]")).to_have_css("background-color", "rgb(0, 114, 178)")
    assert streets.asked() == []
    tab.press("Add streets")
    expect(street_name(tab)).to_be_visible()
    expect(tab.page.locator("#bl-main [data-layer=attribution]")).to_contain_text("© The town")

    tab.go_to("Data")
    with tab.redrawn():
        tab.upload(write_csv(tmp_path / "shops.csv", in_a_ring(["Four", "Five", "Six"], "bbb")))
    assert tab.names() == {"Four", "Five", "Six"}
    expect(street_name(tab)).to_be_visible()

    tab.go_to("Style")
    tab.choose("basemap", "Offline map")
    expect(tab.page.get_by_role("button", name="Add streets")).to_be_visible()
    expect(street_name(tab)).to_have_count(0)


def test_a_pan_does_not_wait_for_the_ground(tab):
    held = []

    def hold(route):
        held.append(route)

    tab.page.route("**/channel/ground", hold)
    for _ in range(2):
        drawing = tab.data()["drawing"]
        tab.hold_and_move(-20, 0)
        tab.page.mouse.up()
        tab.page.wait_for_function(
            "(old) => document.querySelector('#bl-main').parentElement.mapView.data.drawing !== old", arg=drawing
        )
    assert len(held) == 1
    tab.page.unroute("**/channel/ground")  # This lets the held request go.
    tab.settle()


def test_a_provider_that_needs_a_key_asks_for_it_and_locks_nothing(tab):
    tab.go_to("Style")
    tab.choose("basemap", "Online: CARTO Positron (needs a key)")
    expect(tab.warnings).to_contain_text("needs a key")
    tab.page.reload()
    tab.settle()
    expect(tab.page.get_by_label("Your key from the provider")).to_be_visible()
    tab.drag(10, 0)


def test_a_visitor_can_upload_a_basemap_but_type_no_address_or_path(browser, town_url, tmp_path):
    with new_profile(browser, extra_http_headers={"X-Forwarded-For": "127.0.0.1"}) as context:
        tab = Tab(context.new_page(), town_url)
        tab.go_to("Style")
        tab.choose("basemap", "Online: another provider or address")
        expect(tab.page.get_by_text("it takes no typed address or path")).to_be_visible()
        expect(tab.page.locator(".st-key-tiles")).to_have_count(0)
        tab.choose("basemap", "A file of your own")
        uploader = "[class*=st-key-ground-file]"
        expect(tab.page.locator(uploader)).to_be_visible()
        expect(tab.page.locator(".st-key-tiles")).to_have_count(0)
        path = town.write_tiles(tmp_path / "town.pmtiles", partial(town.vector_tile, "protomaps"))
        tab.upload(path, within=uploader)
        expect(street_name(tab)).to_be_visible()
