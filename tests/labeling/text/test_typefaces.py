"""A typeface of the user's own."""

import io

import pytest
from fontTools import varLib
from fontTools.designspaceLib import DesignSpaceDocument
from fontTools.ttLib import TTCollection, TTFont

import labeling
from labeling.text.font import width
from labeling.text.paragraph import paragraph
from labeling.text.typefaces import font_bytes
from tests.builders import make_places
from tests.labeling.export.samples import wide_font
from tests.labeling.export.test_typesetting import block_font


def test_text_is_measured_in_it_and_in_firago_where_it_has_gaps():
    assert width("iiii", wide_font()) == width("WWWW", wide_font()) == pytest.approx(4 * 0.612)
    assert width("iiКафе", wide_font()) == pytest.approx(2 * 0.612 + width("Кафе"))


def test_a_collection_gives_its_first_face(tmp_path):
    collection = TTCollection()
    collection.fonts = [block_font("First", "a", advance=700), block_font("Second", "a")]
    collection.save(path := tmp_path / "two.ttc")
    assert width("a", str(path)) == 0.7
    assert TTFont(io.BytesIO(font_bytes(str(path))))["name"].getDebugName(6) == "First"


def test_a_variable_font_is_fixed_at_regular_weight(tmp_path):
    space = DesignSpaceDocument()
    space.addAxisDescriptor(name="Weight", tag="wght", minimum=100, default=100, maximum=700)
    for weight, advance in ((100, 500), (700, 900)):
        block_font("Blocks", "a", advance=advance).save(master := tmp_path / f"{weight}.otf")
        space.addSourceDescriptor(path=str(master), location={"Weight": weight})
    varLib.build(space)[0].save(path := tmp_path / "variable.otf")
    assert width("a", str(path)) == 0.7
    assert "fvar" not in TTFont(io.BytesIO(font_bytes(str(path))))


@pytest.mark.parametrize(
    ("name", "complaint"),
    [
        ("Helvetica", "There is no font file"),
        (".", "There is no font file"),
        ("nul\0", "There is no font file"),
        ("empty.ttf", "not a TrueType or OpenType font"),
        ("notes.ttf", "not a TrueType or OpenType font"),
        ("half.ttf", "damaged"),
        ("locked.otf", "forbids embedding"),
    ],
)
def test_a_file_that_cannot_be_used_is_refused_with_the_cause(tmp_path, name, complaint):
    (tmp_path / "empty.ttf").touch()
    (tmp_path / "notes.ttf").write_text("not a font")
    (tmp_path / "half.ttf").write_bytes(font_bytes()[:400_000])
    block_font("Locked", "a", permissions=2).save(tmp_path / "locked.otf")
    with pytest.raises(labeling.InputError, match=complaint):
        labeling.label(make_places([("a", "x", 10, 50)]), font=tmp_path / name)


@pytest.mark.parametrize("text", ["word " * 30, "漢字" * 30, "x" * 120, "word " * 2000])
def test_a_paragraph_keeps_to_its_room_and_is_cut_only_at_its_smallest(text):
    lines, size, _ = paragraph(text, 400, size=18, smallest=9, lines=2, font="")
    assert len(lines) == 2
    assert max(map(width, lines)) * size <= 400
    assert "".join(lines).replace(" ", "") == text.replace(" ", "") or (size == 9 and lines[-1].endswith("…"))
