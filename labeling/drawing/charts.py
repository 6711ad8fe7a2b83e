"""Charts about a map, as scenes: its mix, the price of balance, a comparison, and the mix across the map."""

from collections.abc import Mapping, Sequence

import numpy as np
import shapely

from labeling.choosing.result import Result
from labeling.drawing.palette import INK, MUTED, Look, looks
from labeling.drawing.scene import PAPER, Group, Item, Markers, Scene, Shape, Text, joined, rectangle
from labeling.errors import join_first
from labeling.explaining.comparison import Side, list_differences
from labeling.explaining.districts import District, find_dominant
from labeling.explaining.price import Curve
from labeling.explaining.summary import summarize
from labeling.model.credits import write_data_credit
from labeling.model.label import Box
from labeling.text.font import drawable, width
from labeling.text.wrap import shorten

_WIDTH, _MARGIN, _ROW, _EM = 660, 14, 22, 12  # pixels
_RIGHT = _WIDTH - _MARGIN
_RULE, _LINE, _YOURS, _LOPSIDED = "#d9dbde", "#0072b2", "#d55e00", "#fde9b8"
_MOST_ROWS = 40


class _Sheet:
    """A chart that is written from the top down. `y` is the top of what comes next."""

    def __init__(self, title: str = "") -> None:
        self.title, self.y = title, float(_MARGIN)
        self.items: list[Item] = []
        if title:
            self.add_paragraph(title, size=16)

    def add_text(
        self, x: float, y: float, text: str, *, align: str = "left", room: float = _WIDTH, color: str = INK
    ) -> None:
        """Write one line whose middle is at the height `y`, shortened to the `room`."""
        line = shorten(drawable(" ".join(text.split())), room / _EM)
        self.items.append(Text(x, y + 0.35 * _EM, line, _EM, color, align))  # type: ignore[arg-type]

    def add_paragraph(self, text: str, *, size: float = _EM, color: str = INK) -> None:
        lines, limit = [""], (_RIGHT - _MARGIN) / size
        for word in drawable(text).split():
            if lines[-1] and width(f"{lines[-1]} {word}") > limit:
                lines.append("")
            lines[-1] = f"{lines[-1]} {word}".lstrip()
        for line in lines:
            self.y += 1.35 * size
            self.items.append(Text(_MARGIN, self.y - 0.35 * size, shorten(line, limit), size, color))
        self.y += size / 2

    def add_box(self, box: Box, color: str) -> None:
        if box[2] > box[0]:
            self.items.append(Shape(rectangle(box), fill=color))

    def add_line(self, *points: tuple[float, float], color: str = _RULE, thickness: float = 1) -> None:
        self.items.append(Shape(np.array(points, dtype=float), stroke=color, stroke_width=thickness))

    def add_category(self, x: float, y: float, look: Look, room: float) -> None:
        self.items += look.markers(np.array([[x + 6, y]]), 9, 14)
        self.add_text(x + 17, y, look.name, room=room - 17)

    def take_row(self, height: float = _ROW) -> float:
        """Move down a row, and return the height of its middle."""
        self.y += height
        return self.y - height / 2

    def finish(self, layout: Result) -> Scene:
        """Return the scene. One with a title is a file of its own, and so credits the layout's places."""
        problem = layout.problem
        if self.title and (credit := write_data_credit(problem.places.attribution, problem.settings.source_line)):
            self.y += 8
            self.add_paragraph(credit, size=9, color=MUTED)
        height, layers = round(self.y + _MARGIN), (Group("chart", tuple(self.items)),)
        return Scene(
            _WIDTH, height, self.title, rectangle((0, 0, _WIDTH, height)), PAPER, (Group("ground", ()),), layers
        )


def draw_mix(layout: Result, asked: Mapping[str, int | None]) -> Scene:
    """Draw each category's part of the places in view and of the labels, with its counts."""
    sheet, in_view, counts = _Sheet("The mix of labels"), layout.problem.in_view, layout.counts
    sheet.add_paragraph(summarize(layout))
    sheet.add_paragraph(
        "A pale bar is a category's part of the places, and a full bar its part of the labels.", color=MUTED
    )
    columns, y = (_RIGHT - 120, _RIGHT - 60, _RIGHT), sheet.take_row()
    for x, title in zip(columns, ("In view", "Asked", "Labeled"), strict=True):
        sheet.add_text(x, y, title, align="right", color=MUTED)
    parts = {name: [each[name] / max(sum(each.values()), 1) for each in (in_view, counts)] for name in counts}
    scale = 290 / (max(map(max, parts.values()), default=0) or 1)
    for name, look in looks(layout.problem).items():
        y = sheet.take_row()
        _add_bars(sheet, y, look, [part * scale for part in parts[name]], (_tint(look.color), look.color))
        for x, count in zip(columns, (in_view[name], asked[name], counts[name]), strict=True):
            sheet.add_text(x, y, "any" if count is None else f"{count:,}", align="right")
    return sheet.finish(layout)


def draw_curve(curve: Curve) -> Scene:
    """Draw the price of balance: what each map keeps, against how even it is."""
    sheet, points = _Sheet("The price of balance"), curve.all_points
    sheet.add_paragraph(curve.summarize())
    sheet.add_text(_MARGIN, sheet.take_row(), curve.axis, color=MUTED)
    left, right, top, bottom = _MARGIN + 46, _RIGHT - 90, sheet.y + 24, sheet.y + 244
    values = np.array([[100 * point.evenness for point in points], curve.measure_heights()])
    xs, ys = _choose_ticks([*values[0], 100]), _choose_ticks(values[1].tolist())
    for y, tick in zip(np.linspace(bottom, top, len(ys)), ys, strict=True):
        sheet.add_line((left, y), (right, y))
        sheet.add_text(left - 12, y, f"{tick:g}{'%' * (curve.axis == 'Importance kept')}", align="right", color=MUTED)
    for x, tick in zip(np.linspace(left, right, len(xs)), xs, strict=True):
        sheet.add_text(x, bottom + 20, f"{tick:g}%", align="center", color=MUTED)
    spots = np.column_stack(
        [np.interp(values[0], (xs[0], xs[-1]), (left, right)), np.interp(values[1], (ys[0], ys[-1]), (bottom, top))]
    )
    count = len(curve.points)
    sheet.add_line(*spots[:count][[point.is_on_line for point in curve.points]], color=_LINE, thickness=2)
    for point, spot in zip(curve.points, spots[:count, None], strict=True):
        sheet.items.append(Markers(spot, "circle", 9, _LINE if point.layout.status == "optimal" else PAPER, _LINE, 2))
    sheet.add_text(spots[0, 0] - 5, spots[0, 1] - 18, points[0].title)
    if count > 1:
        sheet.add_text(spots[count - 1, 0] + 15, spots[count - 1, 1], points[count - 1].title)
    sheet.y = bottom + 30
    sheet.add_text(
        (left + right) / 2, sheet.take_row(), "Evenness: 100% is as many of each", align="center", color=MUTED
    )
    ring = np.array([(np.cos(angle), np.sin(angle)) for angle in np.linspace(0, 2 * np.pi, 33)])
    for point, spot in zip(points[count:], spots[count:], strict=True):
        y, color = sheet.take_row(), _YOURS if point is curve.yours else MUTED
        sheet.add_line(*(spot + 9 * ring), color=color, thickness=2.5)
        sheet.add_line(*((_MARGIN + 6, y) + 5 * ring), color=color, thickness=2)
        sheet.add_text(_MARGIN + 18, y, f"{point.title}: {point.describe()}")
    if any(point.layout.status != "optimal" for point in curve.points):
        sheet.add_paragraph("Hollow points have no proof.", color=MUTED)
    return sheet.finish(curve.yours.layout)


def draw_comparison(left: Side, right: Side, sentence: str) -> Scene:
    """Draw the counts of two maps, and list the labels that only one of them has."""
    sheet, look_of = _Sheet(f"{left.title} and {right.title}"), looks(right.layout.problem) | looks(left.layout.problem)
    sheet.add_paragraph(sentence)
    sheet.add_paragraph(f"Full bars: {left.title}. Pale bars: {right.title}.", color=MUTED)
    counts = {name: [side.layout.counts.get(name, 0) for side in (left, right)] for name in look_of}
    scale = 380 / max([1, *map(max, counts.values())])
    for name, look in look_of.items():
        y = sheet.take_row()
        _add_bars(sheet, y, look, [count * scale for count in counts[name]], (look.color, _tint(look.color)))
        sheet.add_text(_RIGHT, y, " and ".join(map(str, counts[name])), align="right")
    top, bottom, half = sheet.y + 10, sheet.y, (_RIGHT - _MARGIN) / 2
    for x, (heading, labels) in zip((_MARGIN, _MARGIN + half), list_differences(left, right), strict=True):
        sheet.y = top
        sheet.add_text(x, sheet.take_row(), f"{heading} ({len(labels)})", room=half - 12)
        sheet.add_line((x, sheet.y), (x + half - 12, sheet.y))
        for label in labels:
            y = sheet.take_row(18)
            sheet.items += look_of[label.category].markers(np.array([[x + 6, y]]), 9, 14)
            sheet.add_text(x + 17, y, label.text, room=half - 29)
        bottom = max(bottom, sheet.y)
    sheet.y = bottom
    return sheet.finish(left.layout)


def draw_districts(layout: Result, districts: Sequence[District], title: str = "") -> Scene:
    """Draw a small map of the districts, and beside it how the places and the labels of each divide."""
    sheet, styles = _Sheet(title), list(looks(layout.problem).values())
    dominant = {each.name: find_dominant(each, layout) for each in districts}
    lopsided = [
        f"{each.name} ({each.labels[code]} of {sum(each.labels)} labels are {styles[code].name})"
        for each in districts
        if (code := dominant[each.name]) is not None
    ]
    sheet.add_paragraph(f"Lopsided: {join_first(lopsided, 5)}." if lopsided else "No part of the map is lopsided.")
    largest = {
        each.name for each in sorted(districts, key=lambda each: (-sum(each.labels), -sum(each.places)))[:_MOST_ROWS]
    }
    listed = [each for each in districts if each.name in largest]
    is_short = all(len(each.name) <= 3 or each.outline.is_empty for each in listed)
    marks = {each.name: each.name if is_short else str(number) for number, each in enumerate(listed, 1)}
    map_bottom = _add_small_map(sheet, layout, districts, marks)
    names, bar = 236, 128 if is_short else 96
    columns, y = (_RIGHT - 2 * bar - 44, _RIGHT - bar), sheet.take_row()
    for x, heading in zip(columns, ("Places", "Labels"), strict=True):
        sheet.add_text(x, y, heading, color=MUTED)
    most = max((sum(each.labels) for each in listed), default=0)
    for each in listed:
        y = sheet.take_row(20)
        if dominant[each.name] is not None:
            sheet.add_box((names - 4, y - 10, _RIGHT + 4, y + 10), _LOPSIDED)
        name = each.name if is_short else f"{marks[each.name]}  {each.name}"
        sheet.add_text(names, y, name, room=columns[0] - names - 40)
        # Places vary too much in number for one scale, but one label must not look like twelve.
        for x, counts, whole in zip(columns, (each.places, each.labels), (sum(each.places), most), strict=True):
            sheet.add_text(x - 5, y, f"{sum(counts):,}", align="right")
            edges = x + bar * np.cumsum([0, *counts]) / max(whole, 1)
            for look, start, end in zip(styles, edges[:-1], edges[1:], strict=True):
                sheet.add_box((start, y - 6, end, y + 6), look.color)
    sheet.y = max(sheet.y, map_bottom) + 4
    if len(listed) < len(districts):
        sheet.add_paragraph(f"The CSV file also has the other {len(districts) - len(listed):,}.", color=MUTED)
    for number, look in enumerate(styles):
        y = sheet.take_row(18) if number % 4 == 0 else sheet.y - 9
        sheet.add_category(_MARGIN + number % 4 * 158, y, look, 152)
    return sheet.finish(layout)


def _add_small_map(sheet: _Sheet, layout: Result, districts: Sequence[District], marks: Mapping[str, str]) -> float:
    """Draw the districts and the labeled places at the sheet's left, and return the height at which they end."""
    problem, frame = layout.problem, layout.problem.page.frame
    scale = min(205 / frame.width, 280 / frame.height)
    offset = (_MARGIN, sheet.y + 4) - scale * np.array(frame.box[:2])
    sheet.items.append(Shape(frame.outline() * scale + offset, fill=PAPER, stroke=_RULE))
    drawn = [each for each in districts if each.outline.area]
    for each in sorted(drawn, key=lambda each: -each.outline.area):
        parts = shapely.get_parts(shapely.orient_polygons(shapely.simplify(each.outline, 0.3 / scale)))
        if rings := [shapely.get_coordinates(ring) * scale + offset for ring in shapely.get_rings(parts)]:
            fill = PAPER if find_dominant(each, layout) is None else _LOPSIDED
            sheet.items.append(Shape(joined(rings), fill=fill, stroke="#9a9ea5", stroke_width=0.7))
    for each in drawn:
        if each.name in marks:
            x, y = shapely.get_coordinates(each.outline.point_on_surface())[0] * scale + offset
            sheet.items.append(Text(x, y + 4, drawable(marks[each.name]), 11, MUTED, "center", halo=PAPER))
    chosen = np.array(layout.indices, dtype=np.intp)
    points = problem.view.locate(problem.places.lon[chosen], problem.places.lat[chosen], frame.middle)
    for code, look in enumerate(looks(problem).values()):
        if (own := (problem.codes[chosen] == code) & frame.contains(points)).any():
            sheet.items += look.markers(points[own] * scale + offset, 6, 9)
    return sheet.y + 8 + frame.height * scale


def _add_bars(sheet: _Sheet, y: float, look: Look, lengths: Sequence[float], colors: Sequence[str]) -> None:
    """Draw a row with a category's name and two bars, one above the other."""
    sheet.add_line((_MARGIN, y - _ROW / 2), (_RIGHT, y - _ROW / 2), thickness=0.5)
    sheet.add_category(_MARGIN, y, look, 150)
    for top, length, color in zip((y - 7.5, y + 0.5), lengths, colors, strict=True):
        sheet.add_box((170, top, 170 + length, top + 7), color)


def _tint(color: str) -> str:
    return "#" + bytes(round(255 - 0.35 * (255 - channel)) for channel in bytes.fromhex(color[1:])).hex()


def _choose_ticks(values: Sequence[float]) -> list[float]:
    """Return a handful of round numbers that span the values.

    >>> _choose_ticks([71.5, 100])
    [70.0, 80.0, 90.0, 100.0]
    """
    low, high = min(values), max(values)
    span = max(high - low, abs(high) / 10) or 1
    power = 10 ** np.floor(np.log10(span / 4))
    step = next(float(factor * power) for factor in (1, 2, 5, 10) if span / (factor * power) <= 5)
    last = int(np.ceil(high / step - 1e-9))
    return [index * step for index in range(min(int(np.floor(low / step + 1e-9)), last - 1), last + 1)]
