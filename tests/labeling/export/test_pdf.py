"""PDF, read back with pdfminer and with PDFium."""

import io
import re
from dataclasses import replace

import numpy as np
import pypdfium2
import pytest
from bidi import get_display
from pdfminer.converter import PDFPageAggregator
from pdfminer.layout import LTChar
from pdfminer.pdfinterp import PDFPageInterpreter, PDFResourceManager
from pdfminer.pdfpage import PDFPage
from pdfminer.pdftypes import resolve1

from labeling.drawing.whole_page import scene_of
from labeling.export.pdf import Link, Page, write_pages
from labeling.text.font import width
from tests.labeling.export.likeness import difference, pdf_picture
from tests.labeling.export.samples import WHOLE_SCRIPTS, city, export, hostile, on_map, own_typeface, ring, scripts

PIXELS_PER_POINT = 96 / 72


def first_page(content):
    return next(PDFPage.get_pages(io.BytesIO(content)))


def characters(content):
    """Each character as drawn, with its left and right edge and its baseline in page pixels."""
    resources, page = PDFResourceManager(), first_page(content)
    device = PDFPageAggregator(resources)
    PDFPageInterpreter(resources, device).process_page(page)
    return [
        (item.get_text(), *(np.array([item.x0, item.x1, page.mediabox[3] - item.matrix[5]]) * PIXELS_PER_POINT))
        for item in device.get_result()
        if isinstance(item, LTChar)
    ]


@pytest.mark.parametrize("make", [city, lambda: city("circle"), scripts, hostile, own_typeface])
def test_every_box_holds_its_lines_at_their_measured_width(make):
    layout = make()
    drawn, em = characters(export(layout, ".pdf")), layout.problem.settings.font_size
    for label in layout.labels:
        x0, y0, x1, y1 = label.box
        inside = [each for each in drawn if x0 - 0.5 <= each[1] and each[2] <= x1 + 0.5 and y0 < each[3] < y1]
        for baseline, line in zip(sorted({each[3] for each in inside}), label.lines, strict=True):
            row = [each for each in inside if each[3] == baseline]
            assert "".join(each[0] for each in row) == get_display(line)
            assert row[-1][2] - row[0][1] == pytest.approx(
                width(line, layout.problem.settings.font) * em, abs=0.05 * em
            )


@pytest.mark.parametrize("name", WHOLE_SCRIPTS)
def test_a_viewer_copies_the_name_as_typed(name):
    document = pypdfium2.PdfDocument(export(ring([name]), ".pdf"))
    assert name in document[0].get_textpage().get_text_range()


@pytest.mark.parametrize(("size", "points"), [("A4", (595.28, 841.89)), ("Letter-landscape", (792, 612))])
def test_the_page_has_its_real_size(size, points):
    assert first_page(export(ring(["One", "Two"], size=size), ".pdf")).mediabox[2:] == pytest.approx(points, abs=0.01)


def test_fonts_are_embedded_and_nothing_is_rasterized():
    resources = first_page(export(city(), ".pdf")).resources
    fonts = [resolve1(resolve1(font)["DescendantFonts"][0]) for font in resources["Font"].values()]
    descriptors = [resolve1(font["FontDescriptor"]) for font in fonts]
    assert {"FiraGO-Regular", "FiraGO-Bold"} <= {each["FontName"].name.split("+")[1] for each in descriptors}
    assert all(resolve1(each["FontFile2"]).get_data().startswith(b"\0\1\0\0") for each in descriptors)
    assert all(resolve1(each)["Subtype"].name == "Form" for each in resources["XObject"].values())


def test_a_halo_does_not_double_the_text():
    layout = on_map()
    text = pypdfium2.PdfDocument(export(layout, ".pdf"))[0].get_textpage().get_text_range()
    line = max((line for label in layout.labels for line in label.lines), key=len)
    assert text.count(line) == 1


def test_an_own_typeface_is_embedded_and_firago_fills_its_gaps():
    content = export(own_typeface(), ".pdf")
    assert set(re.findall(rb"/FontName/\w+\+([\w-]+)", content)) == {b"SpaceMono-Regular", b"FiraGO-Regular"}


def test_the_title_is_kept_and_no_date():
    metadata = pypdfium2.PdfDocument(export(hostile(), ".pdf")).get_metadata_dict()
    assert (metadata["Title"], metadata["CreationDate"]) == (hostile().problem.settings.title, "")


def test_outlines_need_no_font_and_look_like_the_text():
    names, options = ["One more", "Кафе", "مطعم السلام"], {"size": (500, 400), "placement": "map", "title": "Walks"}
    live, traced = (export(ring(names, outlines=outlines, **options), ".pdf") for outlines in (False, True))
    assert characters(live)
    assert not characters(traced)
    assert not first_page(traced).resources["Font"]
    assert difference(pdf_picture(traced), pdf_picture(live)) < 60


def test_several_pages_share_their_fonts_and_have_bookmarks_and_links():
    scene = replace(scene_of(scripts()), bleed=8)
    pages = [Page(scene, "Map (1)"), Page(scene), Page(scene, "Índice", [Link((40, 20, 120, 60), page=1)])]
    content = write_pages(iter(pages))
    assert content.count(b"/FontFile2") == write_pages(pages[:1]).count(b"/FontFile2")
    document = pypdfium2.PdfDocument(content)
    assert len({page.get_textpage().get_text_range() for page in document}) == 1
    bookmarks = [(each.get_title(), each.get_dest().get_index()) for each in document.get_toc()]
    assert bookmarks == [("Map (1)", 0), ("Índice", 2)]

    def follow(x, y):
        x, y = (x + 8) / PIXELS_PER_POINT, (scene.height + 8 - y) / PIXELS_PER_POINT
        link = pypdfium2.raw.FPDFLink_GetLinkAtPoint(last := document[2], x, y)
        return link and pypdfium2.PdfDest(pypdfium2.raw.FPDFLink_GetDest(document, link), last.pdf).get_index()

    assert follow(42, 22) == follow(118, 58) == 1
    assert not follow(38, 22)
    assert not follow(42, 62)
