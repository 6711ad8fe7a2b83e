"""House styles, logos, the user's own symbols, and files for the press."""

import io
import re
import tomllib

import numpy as np
import pytest
import shapely
from fontTools.ttLib import TTFont
from pdfminer.pdftypes import resolve1
from PIL import Image, ImageColor

import labeling
from labeling.drawing.scene import Markers, leaves, pieces
from labeling.drawing.symbols import outline
from labeling.drawing.whole_page import scene_of
from labeling.errors import InputError
from tests.builders import in_a_ring, make_places
from tests.labeling.export.samples import export, picture, ring, wide_font
from tests.labeling.export.test_pdf import first_page

SVG = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 40 20">{}</svg>'
FRAME = '<script>alert(1)</script><path d="M2 2h16v16H2z" fill="none" stroke="#ff00ff" stroke-width="4"/>'


def small(**options):
    return ring(["Aster", "Briar", "Cedar"], ["Shop", "Park", "Lake"], **{"size": (420, 320), **options})


def write(path, text):
    path.write_text(text)
    return str(path)


def count_pixels(image, color):
    return int((np.asarray(image) == ImageColor.getrgb(color)).all(axis=-1).sum())


@pytest.mark.parametrize("options", [{"placement": "key"}, {"symbols": "icons"}, {"style": "dark", "placement": "map"}])
@pytest.mark.parametrize("color", ["#ffb81c", "#ffffff"])
def test_a_stated_color_is_kept_on_markers(options, color):
    scene = scene_of(small(colors={"Park": color}, basemap="none", **options))
    markers = [each for each in leaves(*scene.page_layers) if isinstance(each, Markers) and each.tooltips]
    assert [each.fill for each in markers if each.tooltips[0][1] == "Park"] == [color]


def test_an_automatic_page_has_green_parks_and_blue_lakes():
    places = make_places(in_a_ring(["Aster", "Briar", "Cedar"], ["Bar", "Parks", "Waterfall"]))
    colors = labeling.label(places, placement="auto", size=(420, 320)).colors
    assert [np.argmax(ImageColor.getrgb(colors[name])) for name in ("Parks", "Waterfall")] == [1, 2]
    assert len(set(colors.values())) == 3


def test_the_dark_style_leaves_no_dark_text_and_no_white_paper():
    layout = small(style="dark", title="Night", placement="map")
    assert min(max(ImageColor.getrgb(text.color)) for text in scene_of(layout).texts) > 140
    assert np.quantile(np.asarray(picture(layout)), 0.9) < 80


def test_a_saved_style_gives_another_map_the_same_look(tmp_path):
    art = write(tmp_path / "art.svg", SVG.format(FRAME))
    text = f"""font-size = "10pt"\nlogo = "art.svg"\nbold_font = '{wide_font()}'\n[ground]\nland = "#fedcba"\n"""
    text += """[colors]\npark = "teal"\nZoo = "red"\n[symbols]\nShop = "art.svg"\nZoo = "star"\n"""
    first = small(style=write(tmp_path / "first.toml", text), colors={"Lake": "navy"}, title="One")
    assert (first.colors["Park"], first.colors["Lake"]) == ("#008080", "#000080")
    assert {text.font for text in scene_of(first).texts if text.text == "One"} == {wide_font()}
    first.save(tmp_path / "house.toml")
    first.save(tmp_path / "work.zip")
    (tmp_path / art).unlink()
    assert "title" not in tomllib.loads((tmp_path / "house.toml").read_text())
    image = picture(first)
    assert count_pixels(image, "#ff00ff") > 50
    assert count_pixels(image, "#fedcba") > 5000
    assert picture(small(style=tmp_path / "house.toml", title="One")) == image
    assert picture(labeling.open_project(tmp_path / "work.zip")) == image
    assert b"alert" not in export(first, ".svg")


@pytest.mark.parametrize("title", ["", "Short", "A title that is as wide as the whole page"])
def test_no_text_touches_the_logo(tmp_path, title):
    options = {"title": title, "source_line": "Source: a survey of all the parks, lakes and shops that we could find"}
    logo = write(tmp_path / "logo.svg", SVG.format('<rect width="40" height="20" fill="#ff00ff"/>'))
    rows, columns = np.nonzero((np.asarray(picture(small(logo=logo, **options))) == (255, 0, 255)).all(axis=-1))
    assert len(rows) == (np.ptp(rows) + 1) * (np.ptp(columns) + 1) > 300
    assert (rows.max() < 50) == (title == "Short")


def test_a_symbol_keeps_its_hole(tmp_path):
    layout = small(symbols={"Shop": write(tmp_path / "frame.svg", SVG.format(FRAME))})
    outer, hole = map(shapely.Polygon, pieces(outline(layout.problem.settings.symbols["Shop"], 2)))
    assert hole.area / outer.area == pytest.approx((12 / 20) ** 2, abs=0.01)
    assert outer.exterior.is_ccw != hole.exterior.is_ccw
    assert shapely.Point(0, 0).buffer(1).contains(outer)


@pytest.mark.parametrize(
    ("option", "name", "text", "cause"),
    [
        ("logo", "a.svg", SVG.format('<image href="other.png" width="9" height="9"/>'), "refers to another file"),
        ("logo", "a.svg", '<!DOCTYPE svg [<!ENTITY a "b">]>' + SVG.format(FRAME), "entities"),
        ("logo", "a.svg", SVG.format(""), "shows nothing"),
        ("logo", "a.svg", "<svg", "damaged"),
        ("logo", "a.png", "text", "not a PNG"),
        pytest.param("logo", "a.png", "x" * 5_000_001, "larger than 5 MB", id="large"),
        ("style", "a.toml", "font_size = ", "not valid TOML"),
        ("style", "a.toml", "fontsize = 9", "Did you mean font_size"),
        ("style", "a.toml", "font_size = 900", "In a.toml: The font size"),
        ("style", "a.toml", "[ground]\nsea = 'blue'", "Choose from land, water"),
        ("style", "a.toml", "logo = 'data:image/png;base64,AAAA'", "logo is damaged"),
    ],
)
def test_a_bad_file_is_refused_with_its_cause(tmp_path, option, name, text, cause):
    with pytest.raises(InputError, match=cause):
        small(**{option: write(tmp_path / name, text)})


def test_the_ground_runs_into_the_bleed_and_the_page_is_the_trim():
    options = {"margin": 0, "placement": "map", "basemap": "none", "ground": {"land": "#fedcba"}}
    layout = small(bleed=12, **options)
    boxes = first_page(export(layout, ".pdf")).attrs
    assert (boxes["MediaBox"], boxes["TrimBox"]) == ([0, 0, 333, 258], [9, 9, 324, 249])
    image = Image.open(io.BytesIO(export(layout, ".png", dpi=96))).convert("RGB")
    assert image.size == (444, 344)
    assert count_pixels(image.crop((0, 0, 444, 12)), "#fedcba") == 444 * 12
    assert image.crop((15, 15, 429, 250)) == picture(small(**options)).crop((3, 3, 417, 238))


def test_the_newspaper_style_needs_only_black_ink():
    page = first_page(export(small(style="newspaper", title="News"), ".pdf"))
    assert not re.search(rb" (rg|RG)\b", resolve1(page.contents[0]).get_data())
    font = resolve1(resolve1(page.resources["Font"]["F0"])["DescendantFonts"][0])
    assert "cmap" not in TTFont(io.BytesIO(resolve1(resolve1(font["FontDescriptor"])["FontFile2"]).get_data()))
