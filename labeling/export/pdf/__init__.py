"""A one-page vector PDF with selectable text, or with outlines.

It is written here because the libraries lose names. With HarfBuzz shaping on, fpdf2 2.9 gives text that is copied
wrongly in Arabic, Thai and Devanagari, and ReportLab 5.1 in Arabic and Hebrew; ReportLab also cannot embed fonts with
PostScript outlines, such as Noto CJK. pydyf knows no fonts, so it would replace only the container in `document`.
"""

from labeling.drawing.scene import Group, Shape
from labeling.export.job import Job
from labeling.export.pdf.content import Canvas
from labeling.export.pdf.document import Document, text_string
from labeling.export.pdf.operands import numbers, write_color
from labeling.export.picture import prepare
from labeling.model.page_sizes import PIXELS_PER_UNIT
from labeling.text.font import drawable

_POINTS_PER_PIXEL = 72 / PIXELS_PER_UNIT["in"]


def write(job: Job) -> bytes:
    scene, document = prepare(job), Document()
    width, height, bleed = (length * _POINTS_PER_PIXEL for length in (scene.width, scene.height, scene.bleed))
    sheet = numbers(0, 0, width + 2 * bleed, height + 2 * bleed, digits=4)
    trim = numbers(bleed, bleed, width + bleed, height + bleed, digits=4)
    canvas = Canvas(document, outlines=job.layout.problem.settings.outlines)
    canvas.put(f"{write_color(scene.paper)} {sheet} re f")
    # From here on, lengths are page pixels, with y downwards.
    canvas.put(f"{numbers(_POINTS_PER_PIXEL, 0, 0, -_POINTS_PER_PIXEL, bleed, height + bleed, digits=4)} cm")
    main = Group("map", (Shape(scene.clip, fill=scene.ground), *scene.map_layers), scene.clip)
    canvas.draw(main, *scene.insets, *scene.page_layers)

    pages = document.reserve()
    boxes = f"/MediaBox[{sheet}]/BleedBox[{sheet}]/TrimBox[{trim}]"
    page = document.add(f"<</Type/Page/Parent {pages}{boxes}{canvas.finish()}>>")
    document.define(pages, f"<</Type/Pages/Kids[{page}]/Count 1>>")
    title = f"/Title{text_string(drawable(scene.title))}" if scene.title else ""
    info = document.add(f"<</Producer(balanced-labeling){title}>>")
    return document.finish(root=document.add(f"<</Type/Catalog/Pages {pages}>>"), info=info)
