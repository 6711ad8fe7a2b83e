"""SVG for finishing in a drawing program, with live text or with outlines."""

import unicodedata
from xml.etree.ElementTree import Element, indent, tostring

from labeling.drawing.scene import Scene, Text
from labeling.export.encoding import number
from labeling.export.job import Job
from labeling.export.picture import prepare
from labeling.export.svg_drawing import draw, outlined
from labeling.export.web_font import font_faces, installed_as
from labeling.model.page_sizes import PIXELS_PER_UNIT
from labeling.text.font import drawable, is_right_to_left, width
from labeling.text.typefaces import GRAPHEME, can_draw, font_stack, shaper

_ANCHORS = {"left": "start", "center": "middle", "right": "end"}
_TO_MIDDLE = {"left": 0.5, "center": 0.0, "right": -0.5}


def write(job: Job) -> bytes:
    return write_scene(prepare(job), outlines=job.layout.problem.settings.outlines)


def write_scene(scene: Scene, *, outlines: bool = False) -> bytes:
    """Return the SVG file of a map or a chart."""
    root = draw(scene, _outlines) if outlines else draw_with_text(scene)
    # Programs disagree on the size of a pixel, but not of a millimeter.
    for name, pixels in (("width", scene.width), ("height", scene.height)):
        root.set(name, number((pixels + 2 * scene.bleed) / PIXELS_PER_UNIT["mm"], 4) + "mm")
    style = "" if outlines else font_faces((text.text, text.font) for text in scene.texts)
    for tag, content in (("style", style), ("title", drawable(scene.title))):
        if content:
            root.insert(0, Element(tag))
            root[0].text = content
    indent(root, " ")
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(root, "unicode")}\n'.encode()


def draw_with_text(scene: Scene) -> Element:
    """Return the root element with live text, still without its size and its fonts."""
    root = draw(scene, _text)
    root.attrib |= {"font-family": font_stack(), "text-rendering": "geometricPrecision"}
    return root


def _outlines(text: Text) -> Element:
    element = outlined(text)
    element.attrib |= {"role": "img", "aria-label": drawable(text.text)}
    return element


def _text(text: Text) -> Element:
    element = Element("text", {"x": number(text.x), "y": number(text.y), "text-anchor": _ANCHORS[text.align]})
    element.attrib |= {"font-size": number(text.size), "fill": text.color}
    element.text = drawable(text.text)
    length = width(element.text, text.font) * text.size
    if text.font:
        name, weight, style = installed_as(text.font)
        stack = f"'{name}', {font_stack(text.font)}"
        element.attrib |= {"font-family": stack, "font-weight": str(weight), "font-style": style}
    if length and _is_measured(text):
        # Whatever font a program puts in place of ours, the line then keeps to its box.
        element.attrib |= {"textLength": number(length), "lengthAdjust": "spacingAndGlyphs"}
    if is_right_to_left(text.text):
        # The direction swaps "start" and "end" only in programs that know it. The middle is the same in all.
        middle = text.x + _TO_MIDDLE[text.align] * length
        element.attrib |= {"x": number(middle), "text-anchor": "middle", "direction": "rtl"}
    return element


def _is_measured(text: Text) -> bool:
    """Whether the line's width is known. Other scripts have generous room, to which they must not be stretched."""
    return can_draw(shaper(text.font), text.text) or all(
        any(can_draw(shaper(font), grapheme) for font in (text.font, ""))
        or (unicodedata.east_asian_width(grapheme[0]) in "WF" and width(grapheme) == 1)
        for grapheme in GRAPHEME.findall(text.text)
    )
