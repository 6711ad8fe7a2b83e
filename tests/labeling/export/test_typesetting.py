"""Direction, and the fonts that stand in for the label font. The tests bring their own installed fonts."""

import numpy as np
import pypdfium2
import pytest
from bidi import get_display
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.t2CharStringPen import T2CharStringPen
from fontTools.ttLib import TTCollection
from hypothesis import given, settings
from hypothesis import strategies as st

from labeling.export.typesetting import fonts
from labeling.export.typesetting.bidi import levels, visual_order
from tests.labeling.export.likeness import DPI, pdf_picture
from tests.labeling.export.samples import export, export_with_warnings, picture, ring


@settings(max_examples=1500)
@given(st.text("abאבمن12٣٤ ,.+-%$()[]!:«（）\u05b8\u200e\u200f", min_size=1, max_size=14).map(str.strip), st.booleans())
def test_visual_order_agrees_with_another_implementation(text, right_to_left):
    ordered = "".join(text[at] for at in visual_order(levels(text, right_to_left=right_to_left)))
    assert ordered == get_display(text, base_dir="R" if right_to_left else "L")


def block_font(name, characters, *, advance=1000, weight=400, permissions=0):
    """A CFF font that draws each of the characters as a filled block."""
    pen = T2CharStringPen(advance, None)
    pen.moveTo((0, 0))
    for corner in ((advance, 0), (advance, 700), (0, 700)):
        pen.lineTo(corner)
    pen.closePath()
    builder = FontBuilder(1000, isTTF=False)
    builder.setupGlyphOrder([".notdef", "block"])
    builder.setupCharacterMap(dict.fromkeys(map(ord, characters), "block"))
    builder.setupCFF(name, {}, {".notdef": T2CharStringPen(0, None).getCharString(), "block": pen.getCharString()}, {})
    builder.setupHorizontalMetrics({".notdef": (0, 0), "block": (advance, 0)})
    builder.setupHorizontalHeader(ascent=800, descent=-200)
    builder.setupNameTable({"psName": name})
    builder.setupOS2(usWeightClass=weight, fsType=permissions)
    builder.setupPost()
    return builder.font


@pytest.fixture
def font_folder(tmp_path, monkeypatch):
    (folder := tmp_path / "Jürgen").mkdir()
    monkeypatch.setattr(fonts, "font_folders", lambda: (folder, tmp_path / "absent"))
    return folder


def inked_ems(image, layout):
    """The width of solid ink along the middle of the only label."""
    x0, y0, x1, y1 = (round(edge * DPI / 96) for edge in layout.labels[0].box)
    row = np.asarray(image.convert("L"))[(y0 + y1) // 2, x0 + 3 : x1 - 3]
    return (row < 200).sum() * 96 / DPI / layout.problem.settings.font_size


@pytest.mark.parametrize("advance", [1000, 1600])
def test_a_font_in_a_collection_fills_the_room_kept_for_it(font_folder, advance):
    collection = TTCollection()
    collection.fonts = [block_font("Other", "北"), block_font("Blocks", "東京𠮷", advance=advance)]
    collection.save(font_folder / "both.TTC")
    (font_folder / "broken.ttf").write_bytes(b"not a font")
    (font_folder / "gone.otf").symlink_to("nowhere")
    layout = ring(["東京𠮷"], size=(500, 300))
    content = export(layout, ".pdf")
    assert "東京𠮷" in pypdfium2.PdfDocument(content)[0].get_textpage().get_text_range()
    assert b"+Blocks" in content
    for image in (pdf_picture(content), picture(layout, DPI)):
        assert inked_ems(image, layout) == pytest.approx(3, abs=0.2)


def test_a_name_takes_one_regular_font_that_may_be_embedded(font_folder):
    block_font("A-Bold", "東京", weight=700).save(font_folder / "a.otf")
    block_font("B-Locked", "東京", permissions=2).save(font_folder / "b.otf")
    block_font("C-Partial", "東").save(font_folder / "c.otf")
    block_font("D-Right", "東京x").save(font_folder / "d.otf")
    assert list(map(fonts.postscript_name, fonts.font_of_each("東京x"))) == ["D-Right", "D-Right", "FiraGO-Regular"]


@pytest.mark.parametrize(
    ("names", "language", "wanted"),
    [(["北京", "图书馆"], "", "SC"), (["北京"], "zh", "SC"), (["北京"], "ja", "JP")],
)
def test_one_typeface_sets_all_chinese_characters_of_a_page(font_folder, names, language, wanted):
    block_font("BlocksJP", "北京").save(font_folder / "a.otf")
    block_font("BlocksSC", "北京图书馆").save(font_folder / "b.otf")
    content = export(ring(names, size=(500, 300), language=language, ground_names=False, scale_bar=False), ".pdf")
    assert [kind for kind in ("JP", "SC") if f"+Blocks{kind}".encode() in content] == [wanted]


@pytest.mark.parametrize("suffix", [".pdf", ".png", ".svg", ".html"])
def test_characters_that_no_font_has_are_named_once(font_folder, suffix):
    block_font("Blocks", "京").save(font_folder / "blocks.otf")
    _, (warning,) = export_with_warnings(ring(["東京 Cafe", "東\u200d東"]), suffix, dpi=30)
    assert "東 (U+6771)" in warning
    assert warning.count("U+") == 1
