"""A one-page vector PDF with selectable text, or with outlines.

It is written here because the libraries lose names. With HarfBuzz shaping on, fpdf2 2.9 gives text that is copied
wrongly in Arabic, Thai and Devanagari, and ReportLab 5.1 in Arabic and Hebrew; ReportLab also cannot embed fonts with
PostScript outlines, such as Noto CJK. pydyf knows no fonts, so it would replace only the container in `document`.
"""

from labeling.drawing.scene import PAPER, Group, Shape
from labeling.export.encoding import number
from labeling.export.job import Job
from labeling.export.pdf.content import Canvas
from labeling.export.pdf.document import Document, text_string
from labeling.export.picture import prepare
from labeling.model.page_sizes import PIXELS_PER_UNIT
from labeling.text.font import drawable

_POINTS_PER_PIXEL = 72 / PIXELS_PER_UNIT["in"]


def write(job: Job) -> bytes:
    scene, document = prepare(job), Document()
    width, height = (number(length * _POINTS_PER_PIXEL, 4) for length in (scene.width, scene.height))
    canvas = Canvas(document, outlines=job.layout.problem.settings.outlines)
    canvas.put(f"{_POINTS_PER_PIXEL} 0 0 {-_POINTS_PER_PIXEL} 0 {height} cm")  # page pixels, y downwards
    canvas.fill_page(scene.width, scene.height, PAPER)
    main = Group("map", (Shape(scene.clip, fill=scene.ground), *scene.map_layers), scene.clip)
    canvas.draw(main, *scene.insets, *scene.page_layers)

    pages = document.reserve()
    page = document.add(f"<</Type/Page/Parent {pages}/MediaBox[0 0 {width} {height}]{canvas.finish()}>>")
    document.define(pages, f"<</Type/Pages/Kids[{page}]/Count 1>>")
    title = f"/Title{text_string(drawable(scene.title))}" if scene.title else ""
    info = document.add(f"<</Producer(balanced-labeling){title}>>")
    return document.finish(root=document.add(f"<</Type/Catalog/Pages {pages}>>"), info=info)
