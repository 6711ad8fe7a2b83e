"""A vector PDF of one page or several, with selectable text, or with outlines.

It is written here because the libraries lose names. With HarfBuzz shaping on, fpdf2 2.9 gives text that is copied
wrongly in Arabic, Thai and Devanagari, and ReportLab 5.1 in Arabic and Hebrew; ReportLab also cannot embed fonts with
PostScript outlines, such as Noto CJK. pydyf knows no fonts, so it would replace only the container in `document`.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from labeling.drawing.index import draw_index_pages, has_long_index, list_entries
from labeling.drawing.scene import Group, Scene, Shape
from labeling.export.job import Job, Link, Page
from labeling.export.pdf.content import Canvas
from labeling.export.pdf.document import Document, text_string
from labeling.export.pdf.operands import numbers, write_color
from labeling.export.picture import choose_fonts, prepare
from labeling.model.label import Box
from labeling.model.page_sizes import PIXELS_PER_UNIT
from labeling.text.font import drawable

_POINTS_PER_PIXEL = 72 / PIXELS_PER_UNIT["in"]


def write(job: Job) -> bytes:
    layout, settings = job.layout, job.layout.problem.settings
    pages = [Page(prepare(job, paged=True))]
    if has_long_index(layout):
        quiet = replace(job, warn=lambda _: None)  # The map has the same names, and has warned of them.
        for at, (scene, boxes) in enumerate(draw_index_pages(list_entries(layout), layout.problem)):
            bookmark = "" if at else settings.page_words.say("index")
            pages.append(Page(choose_fonts(scene, quiet), bookmark, [Link(box, 0) for _, box in boxes]))
    return write_pages(pages, title=settings.title, outlines=settings.outlines)


def write_pages(pages: Iterable[Page], *, title: str = "", outlines: bool = False) -> bytes:
    """Return a PDF whose pages share their fonts and pictures. No scene is kept once it is drawn."""
    document = Document()
    canvas, tree, resources = Canvas(document, outlines=outlines), document.reserve(), document.reserve()
    drawn = [
        (_draw(canvas, scene), [(_to_points(scene, link.box), link.page) for link in links], bookmark)
        for scene, bookmark, links in pages
    ]
    document.define(resources, canvas.finish())
    references = [document.reserve() for _ in drawn]
    for reference, (entries, links, _) in zip(references, drawn, strict=True):
        annotations = " ".join(
            document.add(f"<</Type/Annot/Subtype/Link/Rect[{box}]/Border[0 0 0]/Dest[{references[page]}/Fit]>>")
            for box, page in links
        )
        linked = f"/Annots[{annotations}]" if links else ""
        document.define(reference, f"<</Type/Page/Parent {tree}/Resources {resources}{entries}{linked}>>")
    document.define(tree, f"<</Type/Pages/Kids[{' '.join(references)}]/Count {len(references)}>>")
    bookmarks = [(text, reference) for reference, (*_, text) in zip(references, drawn, strict=True) if text]
    contents = f"/Outlines {_add_bookmarks(document, bookmarks)}" if bookmarks else ""
    titled = f"/Title{text_string(drawable(title))}" if title else ""
    info = document.add(f"<</Producer(balanced-labeling){titled}>>")
    return document.finish(root=document.add(f"<</Type/Catalog/Pages {tree}{contents}>>"), info=info)


def _draw(canvas: Canvas, scene: Scene) -> str:
    """Draw one page, and return its entries for its boxes and its content."""
    height, bleed = scene.height * _POINTS_PER_PIXEL, scene.bleed * _POINTS_PER_PIXEL
    sheet = _to_points(scene, (-scene.bleed, -scene.bleed, scene.width + scene.bleed, scene.height + scene.bleed))
    trim = _to_points(scene, (0, 0, scene.width, scene.height))
    canvas.put(f"{write_color(scene.paper)} {sheet} re f")
    # From here on, lengths are page pixels, with y downwards.
    canvas.put(f"{numbers(_POINTS_PER_PIXEL, 0, 0, -_POINTS_PER_PIXEL, bleed, height + bleed, digits=4)} cm")
    main = Group("map", (Shape(scene.clip, fill=scene.ground), *scene.map_layers), scene.clip)
    canvas.draw(main, *scene.insets, *scene.page_layers)
    return f"/MediaBox[{sheet}]/BleedBox[{sheet}]/TrimBox[{trim}]/Contents {canvas.end_page()}"


def _to_points(scene: Scene, box: Box) -> str:
    """Return a box as PDF writes one: in points from the lower left corner of the paper, with its bleed."""
    left, top, right, bottom = box
    edges = (left, scene.height - bottom, right, scene.height - top)
    return numbers(*((edge + scene.bleed) * _POINTS_PER_PIXEL for edge in edges), digits=4)


def _add_bookmarks(document: Document, bookmarks: Sequence[tuple[str, str]]) -> str:
    """Add a chain of texts, each with the page that it leads to, and return the reference of its head."""
    head, items = document.reserve(), [document.reserve() for _ in bookmarks]
    for at, (text, page) in enumerate(bookmarks):
        before = f"/Prev {items[at - 1]}" if at else ""
        after = f"/Next {items[at + 1]}" if at + 1 < len(items) else ""
        title = text_string(drawable(text))
        document.define(items[at], f"<</Title{title}/Parent {head}{before}{after}/Dest[{page}/Fit]>>")
    return document.define(head, f"<</Type/Outlines/First {items[0]}/Last {items[-1]}/Count {len(items)}>>")
