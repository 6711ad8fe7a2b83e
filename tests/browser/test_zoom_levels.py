"""Zoom levels as MapLibre draws their style, and as their own web page shows them."""

import io
import json
import math
import os
import subprocess
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect
from shapely import LineString, box

import labeling
from labeling.cli import main
from labeling.text.font import drawable
from labeling.views.zooms.levels import render
from tests.builders import make_places, scattered, write_csv
from tests.chromium import SHORT_LIVED
from tests.labeling.basemaps.tile_server import serving_tiles, tile_color
from tests.labeling.export.samples import HOSTILE
from tests.maplibre import VALIDATOR, has_maplibre, open_maplibre

WINDOW = (500, 400)
LON, LAT = 179.999, -16.5  # The places lie on both sides of longitude 180.
LABELS = """groups => groups.map(group => {
    const edges = [...group.querySelectorAll("text")].map(line => line.getBoundingClientRect());
    const [left, top] = ["left", "top"].map(side => Math.min(...edges.map(each => each[side])));
    const [right, bottom] = ["right", "bottom"].map(side => Math.max(...edges.map(each => each[side])));
    return [group.textContent.replace(/[\\u2068\\u2069]/g, ""), [left, top, right, bottom]];
})"""


@cache
def village(names=None, **options):
    names = names or (
        "Tavern Yew",
        "מאפיית העיר",
        *(f"{kind} no. {n}" for n in range(14) for kind in ("Inn", "The Old Mill Museum")),
    )
    east, north = np.random.default_rng(3).uniform(-0.004, 0.004, (2, len(names))).tolist()
    rows = [
        (name, ("inn", "museum")[row % 2], math.remainder(LON + east[row], 360), LAT + 0.7 * north[row])
        for row, name in enumerate(names)
    ]
    return labeling.zoom_levels(
        make_places(rows), zoom=(14, 16), emphasize=[names[0]], **{"basemap": "none", **options}
    )


def locate(point, zoom):
    """The point's pixels in a window that is centered on LON and LAT."""
    scale, north = 512 * 2**zoom / math.tau, lambda lat: math.asinh(math.tan(math.radians(lat)))
    east = math.radians(math.remainder(point.lon - LON, 360))
    return WINDOW[0] / 2 + scale * east, WINDOW[1] / 2 - scale * (north(point.lat) - north(LAT))


def list_boxes(levels, zoom):
    due = [point for point in levels.points if point.minzoom is not None and point.minzoom <= zoom]
    return {point: np.add(point.box, locate(point, zoom) * 2) for point in due}


def test_maplibre_accepts_the_style_and_draws_each_label_in_its_box(browser, tmp_path):
    if not has_maplibre():
        (pytest.fail if os.environ.get("CI") else pytest.skip)("MapLibre is missing. Install npm, and run `make test`.")
    levels = village()
    levels.save(tmp_path / "style.json")
    subprocess.run([VALIDATOR, tmp_path / "style.json"], check=True)
    style = json.loads((tmp_path / "style.json").read_bytes())
    style["layers"] = [layer for layer in style["layers"] if layer["type"] == "symbol"]
    assert levels.counts[14] < levels.counts[15]
    with open_maplibre(browser.browser_type, *WINDOW, SHORT_LIVED) as page:
        page.evaluate("([style, view]) => show(style, view)", [style, {"center": [LON, LAT], "zoom": 14}])
        for zoom in (14.8, 15):
            page.evaluate("view => look(view)", {"zoom": zoom})
            ink = np.asarray(Image.open(io.BytesIO(page.screenshot())).convert("L")) < 200
            y, x = np.nonzero(ink)
            is_explained = np.zeros(len(x), bool)
            for x0, y0, x1, y1 in list_boxes(levels, zoom).values():
                ours = (x >= x0 - 2.5) & (x <= x1 + 1.5) & (y >= y0 - 2.5) & (y <= y1 + 1.5)
                is_explained |= ours
                if box(0, 0, *WINDOW).contains(box(x0, y0, x1, y1)):
                    assert (x[ours].min(), x[ours].max()) == pytest.approx((x0, x1), abs=4)
                    assert (y[ours].min(), y[ours].max()) == pytest.approx((y0, y1), abs=7)
            assert is_explained.all()


@pytest.fixture
def show(browser, tmp_path):
    """Opens a web page with its map in the WINDOW. It must raise no error. `page.requests` lists what it asks for."""
    context, faults = browser.new_context(has_touch=True), []

    def show(content, zoom):
        (path := tmp_path / "map.html").write_bytes(content)
        page = context.new_page()
        page.requests = []
        page.set_viewport_size({"width": WINDOW[0], "height": WINDOW[1]})
        page.on("pageerror", faults.append)
        page.on("console", lambda message: faults.append(message.text))
        page.on("request", lambda sent: sent.url.startswith((path.as_uri(), "data:")) or page.requests.append(sent.url))
        page.goto(f"{path.as_uri()}#{zoom}/{LAT}/{LON}")
        page.wait_for_selector("body[data-ready]", state="attached")
        page.add_style_tag(content="header, aside, footer { display: none }")
        page.evaluate("dispatchEvent(new Event('resize'))")
        return page

    yield show
    context.close()
    assert faults == []


def check_labels(page, levels, zoom, shift=(0, 0)):
    """The labels in the window must be those that are due, each in its box."""
    window, drawn = box(0, 0, *WINDOW), dict(page.locator("#labels > g").evaluate_all(LABELS))
    due = {point.text.replace("\n", ""): np.add(edges, shift * 2) for point, edges in list_boxes(levels, zoom).items()}
    assert {text for text, edges in due.items() if window.intersects(box(*edges))} <= drawn.keys() <= due.keys()
    for text, edges in drawn.items():
        assert edges == pytest.approx(due[text], abs=1.5), text


def test_the_page_follows_keys_mouse_and_fingers_and_asks_for_nothing(show):
    levels = village()
    page = show(render(levels, ".html", warn=pytest.fail), 14)
    check_labels(page, levels, 14)
    page.keyboard.press("+")
    check_labels(page, levels, 15)
    page.mouse.move(100, 100)
    page.mouse.down()
    page.mouse.move(160, 100)
    page.mouse.up()
    check_labels(page, levels, 15, shift=(60, 0))
    page.keyboard.press("ArrowRight")
    fingers = page.context.new_cdp_session(page)
    for kind, spread in (("touchStart", 100), ("touchMove", 70), ("touchEnd", 0)):
        points = [{"id": side + 1, "x": 250 + side * spread, "y": 200} for side in (-1, 1) if spread]
        fingers.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
    page.wait_for_url(lambda url: "#14.48/" in url)
    check_labels(page, levels, 15 + math.log2(0.7))
    assert page.locator(".legend bdi").all_text_contents() == ["Inn", "Museum"]
    assert page.requests == []


def test_the_ground_lies_true_under_a_town_whose_file_has_a_far_off_place(show):
    rows = [(f"Hut {n}", "hut", LON + 0.002 - 360, LAT + n / 20_000) for n in range(60)] + [("Far", "hut", 10, 50)]
    route = LineString([(LON + 0.0005, LAT - 0.001), (LON + 0.0005, LAT + 0.001)])
    levels = labeling.zoom_levels(replace(make_places(rows), routes=(route,)), zoom=(15, 16), basemap="none")
    picture = Image.open(io.BytesIO(show(render(levels, ".html", warn=pytest.fail), 16).screenshot())).convert("RGB")
    is_red = [x for x in range(WINDOW[0]) if picture.getpixel((x, 200)) == (0xC4, 0x12, 0x2F)]
    assert np.mean(is_red) + 0.5 == pytest.approx(250 + 0.0005 / 360 * 512 * 2**16, abs=1)


def test_names_stay_text_and_only_the_chosen_tiles_are_fetched(show):
    with serving_tiles() as server:
        levels, warnings = village(HOSTILE, basemap=server.template, title="</title><b>&amp;"), []
        content = render(levels, ".html", warn=warnings.append)
        assert (server.requests, ["your key" in warning for warning in warnings]) == ([], [True])
        page = show(content, 14)
        assert (page.title(), page.locator("h1").text_content()) == (levels.settings.title,) * 2
        assert "Tiles: 127.0.0.1" in page.locator("footer").text_content()
        for point, (x0, y0, x1, y1) in list_boxes(levels, 14).items():
            page.touchscreen.tap((x0 + x1) / 2, (y0 + y1) / 2)
            expect(page.locator("#tooltip div").first).to_have_text(drawable(point.name))
        page.wait_for_load_state("networkidle")
        # The window's left edge lies in the last column of tiles, and its right edge in the first.
        row = int(2**15 * (0.5 - math.asinh(math.tan(math.radians(LAT))) / math.tau))
        picture = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
        assert [picture.getpixel((x, 200)) for x in (30, 470)] == [tile_color(x, row) for x in (2**15 - 1, 0)]
        assert {url.partition("/15/")[0] for url in page.requests} == {server.template.partition("/{z}")[0]}


def test_the_app_previews_a_web_map_with_the_corrections_and_keeps_its_zooms(tab, tmp_path):
    tab.open_file(write_csv(tmp_path / "town.csv", scattered({"Inn": 6, "Mill": 6})))
    tab.click_label("Inn 0")
    tab.press("Pin", tab.card)
    tab.card.get_by_label("Label text").fill("The <b>Swan")
    tab.go_to("Export")
    tab.pick("web-map", "Label each zoom of a web map")
    handles = tab.page.locator(".st-key-web_zoom").get_by_role("slider")
    expect(handles).to_have_count(2)
    first, last = map(int, tab.page.locator(".st-key-web_zoom").inner_text().split()[1:3])
    with tab.redrawn():
        handles.first.press("ArrowLeft")
    tab.page.get_by_role("button", name="Make the web map").click()
    expect(tab.page.frame_locator("iframe").locator("#labels")).to_contain_text("The <b>Swan")
    points = json.loads(tab.download("Download its points as GeoJSON", tmp_path).read_bytes())
    zooms = {each["properties"]["text"]: each["properties"]["minzoom"] for each in points["features"]}
    assert (points["zoom"], zooms["The <b>Swan"]) == ([first - 1, last], first - 1)
    assert main(["zooms", str(tab.download("Download project", tmp_path)), "-o", str(tmp_path / "again.geojson")]) == 0
    assert json.loads((tmp_path / "again.geojson").read_bytes()) == points
