import io
import re
from base64 import b64decode
from xml.etree import ElementTree as ET

import pytest
import shapely
import uharfbuzz as hb
from fontTools.ttLib import TTFont

from labeling.export.web_font import font_face
from labeling.text.font import drawable, font_bytes, width
from tests.labeling.export.samples import (
    HOSTILE,
    MIXED,
    WHOLE_SCRIPTS,
    city,
    export,
    export_with_warnings,
    hostile,
    ring,
    scripts,
)

SVG, INKSCAPE = "{http://www.w3.org/2000/svg}", "{http://www.inkscape.org/namespaces/inkscape}"


def parse(layout):
    return ET.fromstring(export(layout, ".svg"))


def layers(parent):
    return {group.get(f"{INKSCAPE}label"): group for group in parent if group.get(f"{INKSCAPE}groupmode") == "layer"}


def texts(parent):
    return [text.text for text in parent.iter(f"{SVG}text")]


def font_in(css):
    return b64decode(re.search(r"base64,([^)]+)", css)[1])


@pytest.mark.parametrize("make", [city, lambda: city("circle"), scripts, hostile])
def test_each_line_is_whole_in_its_box_and_its_categorys_layer(make):
    layout = make()
    categories = layers(layers(parse(layout))["labels"])
    for label in layout.labels:
        ours = [text for text in categories[drawable(label.category)] if text.get("data-place") == drawable(label.id)]
        assert tuple(text.text for text in ours) == label.lines
        for text in ours:
            assert (
                shapely.box(*label.box).buffer(0.01).contains(shapely.Point(float(text.get("x")), float(text.get("y"))))
            )


def test_layers_hold_the_maps_furniture():
    found = layers(parse(city()))
    assert list(found)[:3] == ["paper", "basemap", "places"]
    assert {"frame", "leaders", "markers"} < found.keys()
    assert texts(found["title"]) == ["Central Helsinki"]
    assert texts(found["legend"]) == list(city().counts)
    assert texts(found["scale bar"])[0].endswith(" m")
    assert "OpenStreetMap" in texts(found["attribution"])[0]


def test_users_text_makes_no_elements_and_ids_stay_unique():
    root = parse(hostile())
    ids = [element.get("id") for element in root.iter() if element.get("id")]
    tags = {"svg", "title", "style", "defs", "clipPath", "g", "rect", "path", "circle", "text", "use"}
    assert {element.tag.removeprefix(SVG) for element in root.iter()} <= tags
    assert root.find(f"{SVG}title").text == hostile().problem.settings.title
    assert set(map(drawable, HOSTILE)) <= set(texts(root))
    assert len(ids) == len(set(ids))


def test_outlines_need_no_font_and_still_name_their_text():
    layout = ring(["One", "Two"], outlines=True, title="Both")
    root = parse(layout)
    assert not texts(root)
    assert root.find(f"{SVG}style") is None
    assert {(path.get("data-place"), path.get("aria-label")) for path in layers(root)["labels"].iter(f"{SVG}path")} == {
        ("One", "One"),
        ("Two", "Two"),
    }


def test_only_lines_of_known_width_are_held_to_it():
    root = ET.fromstring(export_with_warnings(ring(["東京 Cafe", "சென்னை"]), ".svg")[0])
    held = {text.text: text.get("textLength") for text in layers(root)["labels"].iter(f"{SVG}text")}
    assert float(held["東京 Cafe"]) == pytest.approx(12 * width("東京 Cafe"), abs=0.01)
    assert held["சென்னை"] is None


def test_a4_has_its_real_size():
    root = parse(ring(["One", "Two"], size="A4"))
    size = [float(root.get(side).removesuffix("mm")) for side in ("width", "height")]
    assert size == pytest.approx([210, 297], abs=0.005)


def test_the_embedded_subset_keeps_the_license_and_drops_the_reserved_name():
    content = font_in(parse(city()).find(f"{SVG}style").text)
    names = TTFont(io.BytesIO(content))["name"]
    assert len(content) < len(font_bytes()) / 10
    assert "Open Font License" in names.getDebugName(13)
    assert [names.getDebugName(key) for key in (1, 4, 6)] == [None] * 3


@pytest.mark.parametrize("text", [*WHOLE_SCRIPTS, *MIXED, "בית (ישן", "ि"])
def test_the_subset_shapes_as_the_whole_font_does(text):
    def shaped(content):
        font, buffer = hb.Font(hb.Face(content)), hb.Buffer()
        buffer.add_str(text)
        buffer.guess_segment_properties()
        hb.shape(font, buffer)
        glyphs = zip(buffer.glyph_infos, buffer.glyph_positions, strict=True)
        return [(font.get_glyph_extents(info.codepoint), position.position) for info, position in glyphs]

    assert shaped(font_in(font_face([text]))) == shaped(font_bytes())
