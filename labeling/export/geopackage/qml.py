"""The pieces of QML, the XML in which QGIS keeps a layer's style. Lengths are page pixels.

Keyword arguments are expressions for QGIS's data-defined properties of those names.
"""

from base64 import b64encode
from collections.abc import Iterable, Mapping, Sequence
from xml.etree.ElementTree import Element, SubElement, tostring

from labeling.drawing.scene import pieces
from labeling.export.encoding import number
from labeling.model.page_sizes import PIXELS_PER_UNIT
from labeling.model.view import Floats

MM = 1 / PIXELS_PER_UNIT["mm"]
"""A page pixel in millimeters, QGIS's usual unit."""
SYMBOL_REACH = 1.8
"""The width of a symbol's picture, as a multiple of the symbol's size."""

_NORMAL = "-1"  # QGIS hands the weight to Qt, whose normal is 50 up to version 5 and 400 since, or any below zero.

Rule = tuple[str, str, Element]
"""A legend's text, a filter and a symbol."""


def document(renderer: Element, labeling: Element | None, meters_per_pixel: float) -> str:
    """With a reference scale, symbols and text grow and shrink with the map, so labels fit at every zoom."""
    root = Element("qgis", version="3.22.0", styleCategories="Symbology|Labeling")
    root.set("labelsEnabled", str(int(labeling is not None)))
    scale = repr(meters_per_pixel * 1000 / MM)
    root.set("symbologyReferenceScale", scale)
    renderer.set("referencescale", scale)
    root.extend([renderer] if labeling is None else [renderer, labeling])
    return tostring(root, "unicode")


def single(symbol: Element) -> Element:
    renderer = Element("renderer-v2", type="singleSymbol")
    symbol.set("name", "0")
    SubElement(renderer, "symbols").append(symbol)
    return renderer


def nothing() -> Element:
    return Element("renderer-v2", type="nullSymbol")


def by_rules(rules: Iterable[Rule], *, unticked: Sequence[Rule] = ()) -> Element:
    """Later rules are drawn on top. The `unticked` ones are there for the user to switch on."""
    renderer = Element("renderer-v2", type="RuleRenderer")
    parent, symbols = SubElement(renderer, "rules", key="rules"), SubElement(renderer, "symbols")
    for count, (text, condition, symbol) in enumerate([*unticked, *rules]):
        rule = SubElement(parent, "rule", key=f"rule-{count}", label=text, filter=condition, symbol=str(count))
        rule.set("checkstate", str(int(count >= len(unticked))))
        symbol.set("name", str(count))
        symbol[0].set("pass", str(count))
        symbols.append(symbol)
    return renderer


def line(color: str = "#000000", width: float = 1, **expressions: str) -> Element:
    options = {"line_color": rgba(color), "line_width": millimeters(width), "capstyle": "round", "joinstyle": "round"}
    return _symbol("line", "SimpleLine", options, expressions)


def fill(**expressions: str) -> Element:
    return _symbol("fill", "SimpleFill", {"outline_style": "no"}, expressions)


def dot(color: str, size: float, opacity: float) -> Element:
    options = {"name": "circle", "color": rgba(color, opacity), "size": millimeters(size), "outline_style": "no"}
    return _symbol("marker", "SimpleMarker", options, {})


def marker(form: Floats, size: float, color: str, stroke: str, stroke_width: float, **expressions: str) -> Element:
    """`form` is the outline at size 1. It is embedded as an SVG, whose colors QGIS can change like any symbol's."""
    rings = pieces(form * 100 / SYMBOL_REACH + 50)
    path = "".join("M" + " ".join(f"{number(x)},{number(y)}" for x, y in ring.tolist()) + "Z" for ring in rings)
    picture = (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 100 100"><path d="{path}" fill-rule="nonzero" '
        'fill="param(fill) #000" stroke="param(outline) #fff" stroke-width="param(outline-width) 1"/></svg>'
    )
    options = {
        "name": f"base64:{b64encode(picture.encode()).decode()}",
        "size": millimeters(size * SYMBOL_REACH),
        "color": rgba(color),
        "outline_color": rgba(stroke),
        "outline_width": millimeters(stroke_width),
    }
    return _symbol("marker", "SvgMarker", options, expressions)


def labels(text: str, families: list[str], size: float, **expressions: str) -> Element:
    """Labels that stand where the expressions put them: QGIS may neither move nor drop one."""
    labeling = Element("labeling", type="simple")
    settings = SubElement(labeling, "settings")
    font = {"fontFamily": families[0], "fontSize": millimeters(size), "fontSizeUnit": "MM", "fontWeight": _NORMAL}
    style = SubElement(settings, "text-style", font, fieldName=text, isExpression="0", multilineHeight="1")
    fallbacks = SubElement(style, "families")
    for family in families:
        SubElement(fallbacks, "family", name=family)
    SubElement(style, "text-buffer", bufferDraw="0", bufferSizeUnits="MM", bufferJoinStyle="128", bufferOpacity="1")
    SubElement(settings, "text-format", wrapChar="")
    SubElement(settings, "placement", placement="1", preserveRotation="1", overlapHandling="AllowOverlapAtNoCost")
    SubElement(settings, "rendering", drawLabels="1", displayAll="1", obstacle="0", upsidedownLabels="2")
    SubElement(settings, "dd_properties").append(_data_defined(expressions))
    return labeling


def quoted(text: str) -> str:
    r"""A string in an expression. Characters that XML cannot hold, or would change, are spelled as numbers.

    >>> print(quoted("Joe's\n\\"))
    'Joe''s' || char(10) || '\\'
    """
    escaped = text.replace("\\", "\\\\").replace("'", "''")
    return "'" + "".join(c if c.isprintable() or c > "\uffff" else f"' || char({ord(c)}) || '" for c in escaped) + "'"


def rgba(color: str, opacity: float = 1) -> str:
    return ",".join(map(str, (*bytes.fromhex(color[1:]), round(255 * opacity))))


def millimeters(pixels: float) -> str:
    return number(pixels * MM, 4)


def _symbol(kind: str, layer_class: str, options: Mapping[str, str], expressions: Mapping[str, str]) -> Element:
    symbol = Element("symbol", type=kind, alpha="1", clip_to_extent="1")
    layer = SubElement(symbol, "layer", {"class": layer_class, "enabled": "1"})
    layer.append(_option(options))
    SubElement(layer, "data_defined_properties").append(_data_defined(expressions))
    return symbol


def _data_defined(expressions: Mapping[str, str]) -> Element:
    properties = {name: {"active": True, "type": 3, "expression": text} for name, text in expressions.items()}
    return _option({"name": "", "properties": properties, "type": "collection"})


def _option(value: object) -> Element:
    if not isinstance(value, Mapping):
        kind = {bool: "bool", int: "int", str: "QString"}[type(value)]
        return Element("Option", type=kind, value=str(value).lower() if kind == "bool" else str(value))
    element = Element("Option", type="Map")
    for name, entry in value.items():
        element.append(child := _option(entry))
        child.set("name", name)
    return element
