"""A style for each layer, so that QGIS shows the GeoPackage as the picture shows the map."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

from labeling.choosing.result import Result
from labeling.drawing.palette import FRAME_COLOR, MUTED, looks
from labeling.drawing.scene import HALO, PAPER, Group, Markers, Scene, Shape, leaves
from labeling.drawing.symbols import outline
from labeling.export.encoding import storable
from labeling.export.geopackage import qml
from labeling.export.geopackage.qml import MM, quoted
from labeling.export.geopackage.scenery import forms
from labeling.export.web_font import installed_as
from labeling.text.font import LINE_HEIGHT, drawable

_TINTED = """set_color_part("color", 'alpha', 255 * "opacity")"""
_BUFFER = 2 * HALO  # QGIS strokes the letters with a pen this wide.
# Wider fonts would make neighbors touch.
_STAND_INS = ("FiraGO", "Fira Sans", "Arial", "Liberation Sans", "Helvetica", "DejaVu Sans Condensed")


def styles(layout: Result, scene: Scene, *, unit: float, meters: float) -> dict[str, str]:
    """The QML of each layer. A page pixel is `unit` in the file's coordinates, and `meters` for the map's scale."""
    families = list(dict.fromkeys([installed_as(layout.problem.settings.font).family, *_STAND_INS]))
    leader = next((item for item in leaves(_layer(scene, "leaders")) if isinstance(item, Shape)), None)
    undrawn = ("Left out of the picture", 'NOT "dot" AND NOT "chosen"', qml.dot(MUTED, 3, opacity=0.5))
    drawn = {
        "places": (qml.by_rules(_place_rules(layout, scene), unticked=[undrawn]), None),
        "labels": (qml.nothing(), _label_text(layout, scene, families, unit)),
        "leaders": (
            qml.single(qml.line(width=leader.stroke_width if leader else 1, outlineColor=_leader_color(scene))),
            None,
        ),
        "frame": (qml.single(qml.line(FRAME_COLOR)), None),
        "lettering": (qml.by_rules(_symbol_rules(layout, scene)), _lettering_text(families)),
        "underlay_lines": (qml.single(qml.line(outlineColor='"color"', outlineWidth=f'"width" * {MM}')), None),
        "underlay_surfaces": (qml.single(qml.fill(fillColor=_TINTED)), None),
    }
    if scene.insets:
        # The underlay has the main map's frame, which goes round the insets.
        drawn["insets"] = drawn["frame"] = (qml.nothing(), None)
    return {name: qml.document(*style, meters) for name, style in drawn.items()}


def _layer(scene: Scene, name: str) -> Group:
    return next((layer for layer in scene.layers if layer.name == name), Group(name, ()))


def _leader_color(scene: Scene) -> str:
    colors = {
        storable(group.name): quoted(item.stroke)
        for group in _layer(scene, "leaders").items
        for item in leaves(group)
        if isinstance(group, Group) and isinstance(item, Shape) and item.stroke
    }
    return _switch("category", colors) if colors else '"color"'


def _place_rules(layout: Result, scene: Scene) -> Iterator[qml.Rule]:
    """A key's badges stand apart from their places, so they are lettering."""
    look, keyed = looks(layout.problem), layout.problem.traits.has_key
    marked = '"chosen" AND "inset" IS NULL' if scene.insets else '"chosen"'
    marked += ' AND NOT "named_inside"' if layout.problem.areas else ""
    for layer, chosen in (("places", False), ("markers", True)):
        for group in _layer(scene, layer).items:
            if not isinstance(group, Group) or group.name not in look or (keyed and chosen):
                continue
            name, ours = drawable(look[group.name].name), f'"category" = ({quoted(storable(group.name))})'
            for at, item in enumerate(leaves(group)):
                if isinstance(item, Markers) and chosen:
                    if at and item.ids:  # The emphasized places, whose larger shapes cover the usual ones.
                        ours += f' AND "id" IN ({", ".join(quoted(storable(key)) for key in item.ids)})'
                    symbol = qml.marker(outline(item.symbol, 1), item.size, item.fill, item.stroke, item.stroke_width)
                    yield name, f"{ours} AND {marked}", symbol
                elif isinstance(item, Markers):
                    yield (
                        f"{name}, unlabeled",
                        f'{ours} AND "dot" AND NOT ({marked})',
                        qml.dot(item.fill, item.size, item.opacity),
                    )


def _symbol_rules(layout: Result, scene: Scene) -> Iterator[qml.Rule]:
    look = {"fillColor": '"color"', "outlineColor": '"outline"', "outlineWidth": f'"outline_width" * {MM}'}
    yield "text", "\"text\" != ''", qml.dot(PAPER, 1, opacity=0)  # QGIS labels only what it draws.
    for symbol, form in forms(layout, scene).items():
        marker = qml.marker(form, 1, PAPER, PAPER, 1, width=f'"size" * {MM * qml.SYMBOL_REACH}', **look)
        yield symbol, f'"symbol" = {quoted(symbol)}', marker


def _label_text(layout: Result, scene: Scene, families: list[str], unit: float) -> Element | None:
    """The text is placed from its box, so it follows a box that the user moves."""
    labels = {label.id: label for label in layout.labels}
    lines = [text for text in scene.texts if text.id in labels and text.text in labels[text.id].lines]
    if not lines:
        return None
    problem, starts, aligns, colors = layout.problem, {}, {}, {}
    loud = [text for text in lines if problem.is_emphasized[problem.places.index_of[text.id]]]
    lines = sorted(lines, key=loud.__contains__)
    for text in reversed(lines):  # A category's color is that of its plain labels.
        label = labels[text.id]
        left, _, right, _ = label.box
        share = {"left": 0, "center": 0.5, "right": 1}[text.align]
        inset = (text.x - left - share * (right - left)) * abs(unit)
        starts[label.side] = f"x_min($geometry) + {share} * bounds_width($geometry) + {inset:.9g}"
        aligns[label.side], colors[storable(label.category)] = quoted(text.align.title()), quoted(text.color)
    # The detail is lettering, and the name stands above it.
    details = (
        """length("detail_lines" || '.') - length(replace("detail_lines", char(10), '')) - ("detail_lines" = '')"""
    )
    rise = f"({details}) * {LINE_HEIGHT * lines[0].size * abs(unit) / 2:.9g}" if layout.problem.settings.detail else "0"
    _, weight, style = installed_as(lines[0].font)
    look = {"Color": _switch("category", colors), "Bold": str(weight > 500)}
    if loud:
        size, accent = (
            qml.millimeters(loud[0].size),
            quoted(loud[0].color) if problem.settings.accent else look["Color"],
        )
        pairs = {"Color": (accent, look["Color"]), "Bold": ("True", look["Bold"])}
        pairs["Size"] = size, qml.millimeters(lines[0].size)
        look = {name: f'if("emphasized", {yes}, {no})' for name, (yes, no) in pairs.items()}
    return qml.labels(
        "lines",
        families,
        lines[0].size,
        PositionX=_switch("side", starts),
        PositionY=f"(y_min($geometry) + y_max($geometry)) / 2 + {rise}",
        Hali=_switch("side", aligns),
        MultiLineAlignment=_switch("side", aligns),
        Vali="'Half'",
        **look,
        Italic=str(style == "italic"),
        BufferDraw=str(bool(lines[0].halo)),
        BufferColor=quoted(lines[0].halo or PAPER),
        BufferSize=qml.millimeters(_BUFFER * lines[0].size),
    )


def _lettering_text(families: list[str]) -> Element:
    return qml.labels(
        "text",
        families,
        12,
        PositionX="$x",
        PositionY="$y",
        Hali='"align"',
        Vali="'Base'",
        LabelRotation='"angle"',
        Size=f'"size" * {MM}',
        Color='"color"',
        Bold='"bold"',
        Italic='"italic"',
        BufferDraw="\"outline\" != ''",
        BufferColor='"outline"',
        BufferSize=f'"size" * {_BUFFER * MM}',
    )


def _switch(field: str, cases: dict[str, str]) -> str:
    return "CASE " + "".join(f'WHEN "{field}" = ({quoted(key)}) THEN {value} ' for key, value in cases.items()) + "END"
