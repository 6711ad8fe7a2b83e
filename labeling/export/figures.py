"""Figures about a map, to take away: each is a table for a CSV file, and a chart for an SVG file."""

import csv
import io
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from labeling.choosing.result import Result
from labeling.drawing import charts
from labeling.drawing.scene import Scene
from labeling.explaining.comparison import Side
from labeling.explaining.districts import District
from labeling.explaining.price import Curve
from labeling.export.table import inert


class Figure(NamedTuple):
    columns: Sequence[str]
    rows: Sequence[Sequence[object]]
    draw: Callable[[], Scene]


def write_csv(figure: Figure) -> bytes:
    file = io.StringIO()
    rows = (figure.columns, *figure.rows)
    csv.writer(file).writerows([inert(cell) if isinstance(cell, str) else cell for cell in row] for row in rows)
    return file.getvalue().encode("utf-8-sig")  # Without the byte order mark, Excel assumes a legacy encoding.


def write_svg(figure: Figure) -> bytes:
    from labeling.export.svg import write_scene  # Late, to save start-up time.

    return write_scene(figure.draw())


def make_mix_figure(layout: Result, asked: Mapping[str, int | None]) -> Figure:
    """Return the figure with a row for each category."""
    rows = [(name, layout.problem.in_view[name], asked[name], count) for name, count in layout.counts.items()]
    return Figure(("category", "in_view", "asked", "labeled"), rows, partial(charts.draw_mix, layout, asked))


def make_curve_figure(curve: Curve) -> Figure:
    """Return the figure with a row for each map of the curve, and a column for each category's count."""
    columns = ("map", "labels", "evenness", "importance", "share_at_least", "share_at_most", "status")
    rows = [
        (
            title,
            len(layout.labels),
            evenness,
            layout.weight,
            *(share or (None, None)),
            layout.status,
            *layout.counts.values(),
        )
        for title, layout, evenness, share, _ in curve.all_points
    ]
    return Figure((*columns, *curve.yours.layout.counts), rows, partial(charts.draw_curve, curve))


def make_comparison_figure(left: Side, right: Side, sentence: str) -> Figure:
    """Return the figure with a row for each place that either map has, and for each map a column of 1 and 0."""
    ours, theirs = (set(side.layout.ids) for side in (left, right))
    places = {
        key: (problem.text(index), problem.categories[problem.codes[index]], float(problem.places.weights[index]))
        for problem, layout in ((side.layout.problem, side.layout) for side in (left, right))
        for key, index in zip(layout.ids, layout.indices, strict=True)
    }
    rows = [(key, *place, int(key in ours), int(key in theirs)) for key, place in places.items()]
    rows.sort(key=lambda row: (row[4] == row[5], -row[4], -row[3]))
    columns = ("id", "name", "category", "importance", f"left: {left.title}", f"right: {right.title}")
    return Figure(columns, rows, partial(charts.draw_comparison, left, right, sentence))


def make_districts_figure(layout: Result, districts: Sequence[District]) -> Figure:
    """Return the figure with a row for each category in each district."""
    rows = [
        (district.name, *counts)
        for district in districts
        for counts in zip(layout.problem.categories, district.places, district.labels, strict=True)
    ]
    draw = partial(charts.draw_districts, layout, districts, "The mix across the map")
    return Figure(("district", "category", "places", "labels"), rows, draw)
