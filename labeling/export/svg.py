"""SVG with live text, for finishing in a drawing program."""

from xml.etree.ElementTree import Element, indent, tostring

from labeling.drawing.scene import Text
from labeling.export.encoding import number
from labeling.export.job import Job
from labeling.export.picture import lines_of, prepare
from labeling.export.svg_drawing import draw
from labeling.export.web_font import FONT_STACK, font_face
from labeling.model.page_sizes import PIXELS_PER_UNIT
from labeling.text.font import drawable, is_right_to_left, width

_ANCHORS = {"left": "start", "center": "middle", "right": "end"}
_TO_MIDDLE = {"left": 0.5, "center": 0.0, "right": -0.5}


def write(job: Job) -> bytes:
    scene = prepare(job)
    root = draw(scene, _text)
    # Programs disagree on the size of a pixel, but not of a millimeter.
    for name, pixels in (("width", scene.width), ("height", scene.height)):
        root.set(name, number(pixels / PIXELS_PER_UNIT["mm"], 4) + "mm")
    root.attrib |= {"font-family": FONT_STACK, "text-rendering": "geometricPrecision"}
    for tag, content in (("style", font_face(lines_of(scene))), ("title", drawable(scene.title))):
        if content:
            root.insert(0, Element(tag))
            root[0].text = content
    indent(root, " ")
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(root, "unicode")}\n'.encode()


def _text(text: Text) -> Element:
    element = Element("text", {"x": number(text.x), "y": number(text.y), "text-anchor": _ANCHORS[text.align]})
    element.attrib |= {"font-size": number(text.size), "fill": text.color}
    element.text = drawable(text.text)
    if is_right_to_left(text.text):
        # The direction swaps "start" and "end" only in programs that know it. The middle is the same in all.
        middle = text.x + _TO_MIDDLE[text.align] * width(text.text) * text.size
        element.attrib |= {"x": number(middle), "text-anchor": "middle", "direction": "rtl"}
    if text.id:
        element.set("data-place", drawable(text.id))
    return element
