"""Exported pictures as Chromium shows them."""

import io
import json
from functools import cache
from itertools import combinations, product

import pytest
from PIL import Image
from playwright.sync_api import expect
from shapely import Point, box

from labeling.basemaps.tiles import tile_cache
from labeling.drawing.figure import CONFIG, read_plotly_script, to_figure
from labeling.export.job import Job
from labeling.export.picture import prepare
from labeling.export.web_font import font_faces
from labeling.text.font import drawable, width
from tests.labeling.basemaps.tile_server import serving_tiles
from tests.labeling.export.likeness import DPI, difference
from tests.labeling.export.samples import (
    city,
    export,
    hostile,
    keyed,
    on_map,
    own_typeface,
    picture,
    ring,
    scripts,
    with_ground_name,
)

LABEL_LINES = {".svg": "#labels text", ".html": "#labels text", ".plotly.html": "[class*=tracelabels-] text"}
PHONE = {"width": 375, "height": 667}
TYPE_SIZES = """() => [...document.querySelectorAll("body *")]
    .filter(element => element.checkVisibility() && element.getBoundingClientRect().width)
    .filter(element => [...element.childNodes].some(node => node.nodeType === Node.TEXT_NODE && node.data.trim()))
    .map(element => parseFloat(getComputedStyle(element).fontSize) * (element.getScreenCTM?.().a ?? 1))"""
BOXES = """lines => lines.map(line => {
    line.removeAttribute("textLength"); // It would hide a wrong measure.
    const { left, top, right, bottom } = line.getBoundingClientRect();
    const text = line.textContent.replace(/[\\u2067\\u2069]/g, "");
    return [text, [left, top, right, bottom], line.getComputedTextLength?.()];
})"""


def write_figure(layout):
    """A page with the layout's Plotly figure, and the fonts that it asks for."""
    scene = prepare(Job(layout, DPI, pytest.fail))
    figure = json.dumps({**to_figure(scene), "config": CONFIG}).replace("<", "\\u003c")
    style = font_faces((text.text, text.font) for text in scene.texts)
    return f"""<!doctype html><meta charset="utf-8"><link rel="icon" href="data:,">
        <style>{style} body {{ margin: 0 }} text {{ text-rendering: geometricPrecision }}</style>
        <body><script>{read_plotly_script().decode()}</script><script type="module">
        await Promise.all([...document.fonts].map(font => font.load()));
        await Plotly.newPlot(document.body, {figure});
        document.body.dataset.ready = "";</script>""".encode()


@pytest.fixture
def show(browser, tmp_path):
    """Opens a layout's file in a window of the page's size. It must raise no error and request nothing."""
    context, faults = browser.new_context(device_scale_factor=DPI / 96, offline=True), []

    def show(layout, suffix, window=None):
        path, page = tmp_path / f"map{suffix}", context.new_page()
        path.write_bytes(write_figure(layout) if suffix == ".plotly.html" else export(layout, suffix))
        whole = {"width": round(layout.problem.page.width), "height": round(layout.problem.page.height)}
        page.set_viewport_size(window or whole)
        page.on("pageerror", faults.append)
        page.on("console", lambda message: faults.append(message.text))
        page.on("request", lambda sent: sent.url.startswith((path.as_uri(), "data:")) or faults.append(sent.url))
        page.goto(path.as_uri())
        if suffix.endswith(".html"):
            page.wait_for_selector("body[data-ready]", state="attached")
        page.evaluate("document.fonts.ready")
        return page

    yield show
    context.close()
    assert faults == []


@cache
def png_of(layout):
    return picture(layout, DPI)


def screenshot(page):
    style = "nav { display: none }" if page.url.endswith(".html") else None
    return Image.open(io.BytesIO(page.screenshot(style=style))).convert("RGB")


def lines_on(page, suffix):
    return page.locator(LABEL_LINES[suffix]).evaluate_all(BOXES)


@pytest.mark.parametrize(
    ("make", "suffix"),
    [
        *product([city, scripts, hostile, own_typeface], [".svg", ".plotly.html"]),
        (hostile, ".html"),
        (own_typeface, ".html"),
    ],
)
def test_names_stand_in_their_boxes_and_the_page_equals_the_png(show, make, suffix):
    layout = make()
    page, em = show(layout, suffix), layout.problem.settings.font_size
    # Chromium orders and shapes the text by itself, so this checks the PNG's typesetting too.
    assert difference(screenshot(page), png_of(layout)) < 60
    lines = lines_on(page, suffix)
    for label in layout.labels:
        # The browser's boxes include ink that overhangs, such as Thai tone marks. It must stay in its half of the gap.
        room = box(*label.box).buffer(layout.problem.settings.spacing / 2, join_style="mitre")
        assert tuple(text for text, edges, _ in lines if room.contains(box(*edges))) == label.lines
    for text, _, advance in lines:
        assert advance == pytest.approx(width(text, layout.problem.settings.font) * em, abs=0.01 * em)


@pytest.mark.parametrize("suffix", [".svg", ".plotly.html"])
def test_halos_badges_and_turned_names_equal_the_png(show, suffix, monkeypatch):
    for make in (on_map, keyed, lambda: with_ground_name(monkeypatch)):
        layout = make()
        assert difference(screenshot(show(layout, suffix)), png_of(layout)) < 60


def test_hovering_shows_names_as_typed(show):
    layout = hostile()
    page = show(layout, ".html")
    assert page.title() == layout.problem.settings.title
    for label in layout.labels:
        page.mouse.move(*box(*label.box).centroid.coords[0])
        expect(page.locator("#tooltip div")).to_have_text([drawable(label.name), drawable(label.category)])
    page.mouse.move(2, 2)
    expect(page.locator("#tooltip")).to_be_hidden()


def test_zooming_and_panning_move_the_whole_page(show):
    layout = ring(["One", "Two", "Three"], size=(600, 400))
    page, label = show(layout, ".html"), layout.labels[0]
    before = lines_on(page, ".html")
    x, y = map(round, label.point)
    page.mouse.move(x, y)
    page.mouse.wheel(0, -400)
    page.wait_for_function("document.getElementById('page').getBoundingClientRect().width > 900")
    scale = page.locator("#page").bounding_box()["width"] / layout.problem.page.width
    page.mouse.down()
    page.mouse.move(x + 30, y - 20, steps=3)
    page.mouse.up()
    for (_, old, _), (_, new, _) in zip(before, lines_on(page, ".html"), strict=True):
        moved = [(edge - at) * scale + to for edge, at, to in zip(old, (x, y) * 2, (x + 30, y - 20) * 2, strict=True)]
        assert new == pytest.approx(moved, abs=scale)

    page.mouse.move(x + 130, y + 80)
    expect(page.locator("#tooltip")).to_be_hidden()
    page.mouse.move(x + 31, y - 20)
    expect(page.locator("#tooltip")).to_contain_text(label.name)
    expect(page.locator("#tooltip")).to_be_visible()
    page.get_by_role("button", name="Fit").click()
    assert lines_on(page, ".html") == before


def test_on_a_phone_numbers_stand_for_the_names_in_a_list(show):
    layout = city()
    assert len(export(layout, ".html")) < 1_000_000
    page = show(layout, ".html", PHONE)
    assert min(page.evaluate(TYPE_SIZES)) >= 11
    assert sorted(page.locator("aside li [dir]").all_text_contents()) == sorted(label.text for label in layout.labels)
    badges = {number: box(*edges) for number, edges, _ in page.locator("#badges .badge").evaluate_all(BOXES)}
    assert list(badges) == page.locator("aside .badge").all_text_contents()
    assert all(box(0, 0, 375, 667).contains(badge) for badge in badges.values())
    assert min(one.centroid.distance(other.centroid) for one, other in combinations(badges.values(), 2)) > 17.9
    picture, entry = page.locator("#page").bounding_box(), page.get_by_role("button", name="Kiasma")
    [point] = [label.point for label in layout.labels if label.name == "Kiasma"]
    scale, badge = picture["width"] / layout.problem.page.width, badges[entry.locator(".badge").inner_text()]
    assert badge.contains(Point(picture["x"] + scale * point[0], picture["y"] + scale * point[1]))
    entry.click()
    expect(page.locator("#tooltip div")).to_have_text(["Kiasma", "Museum"])
    page.get_by_role("button", name="Page").click()
    assert page.locator("#page").bounding_box()["width"] == pytest.approx(375)
    expect(page.locator("#legend")).to_be_visible()


def test_on_a_phone_names_on_the_map_open_at_their_size(show):
    page = show(on_map(), ".html", PHONE)
    assert page.locator("#page").bounding_box()["width"] == pytest.approx(on_map().problem.page.width)
    assert sum(box(0, 0, 375, 400).contains(box(*edges)) for _, edges, _ in lines_on(page, ".html")) >= 10


@pytest.mark.parametrize("suffix", LABEL_LINES)
def test_tiles_show_without_their_server(show, suffix, tmp_path, monkeypatch):
    monkeypatch.setattr(tile_cache, "folder", lambda: tmp_path / "tiles")
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with serving_tiles() as server:
        layout = ring(["One", "Two"], basemap=server.template, frame="circle", size=(500, 400))
        expected = picture(layout, DPI)
    assert expected.getpixel((500, 300))[2] == 200
    assert difference(screenshot(show(layout, suffix)), expected) < 60
