"""The chart of the Intervals screen: the unrolled frame, with a lane for each category."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from heapq import heappop, heappush
from itertools import cycle

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from labeling.drawing.figure import Json, literal
from labeling.drawing.palette import looks
from labeling.model.view import Floats
from labeling.placement.problem import Problem
from labeling.text.wrap import shorten

_MARGIN = {"l": 0, "r": 8, "t": 26, "b": 0}
_MAX_THIN = 1500  # intervals in a lane; more would only blacken it


@dataclass(frozen=True)
class Lane:
    """The intervals of one color."""

    name: str
    color: str
    start: Floats
    end: Floats
    captions: Sequence[str]
    chosen: Collection[int] = ()
    faded: Collection[int] = ()


def show_chart(figure: Json, *, key: str) -> None:
    config = {"displayModeBar": False, "typesetMath": False, "showSendToCloud": False}
    st.plotly_chart(go.Figure(figure), key=key, config=config, height=figure["layout"]["height"])


def boundary_chart(problem: Problem, chosen: Collection[int], faded: Collection[int] = ()) -> Json:
    """A view's candidates, a lane for each category, under the names of the frame's sides."""
    way = problem.interval_way
    _, start, end = way.candidates
    codes, look, lanes = problem.codes[problem.owners], looks(problem), []
    for code, name in enumerate(problem.categories):
        if len(rows := np.flatnonzero(codes == code)):
            captions = [problem.text(index) for index in problem.owners[rows]]
            marks = (set(np.flatnonzero(np.isin(rows, list(group))).tolist()) for group in (chosen, faded))
            lanes.append(Lane(look[name].name, look[name].color, start[rows], end[rows], captions, *marks))
    figure = _lanes_chart(lanes, lane_height=min(max(560 // max(len(lanes), 1), 26), 90))
    stretches = way.stretches()
    figure["layout"]["shapes"] = [
        {"type": "rect", "x0": low, "x1": high, "y0": 0, "y1": 1, "yref": "paper", "layer": "below"}
        | {"line": {"width": 0}, "fillcolor": f"rgba(136,136,136,{shade})"}
        for (low, high), shade in zip(stretches.values(), cycle((0.05, 0.12)))
    ]
    figure["layout"]["xaxis"] |= {
        "side": "top",
        "showticklabels": True,
        "tickvals": [sum(stretch) / 2 for stretch in stretches.values()],
        "ticktext": list(stretches),
    }
    return figure


def _lanes_chart(lanes: Sequence[Lane], *, lane_height: int) -> Json:
    """Intervals as lines, stacked within their lane so that none hides another. The chosen are thick."""
    traces = []
    for number, lane in enumerate(lanes):
        levels = _levels(lane.start, lane.end)
        y = number + (levels + 0.5) / (levels.max(initial=0) + 1) * 0.76 - 0.38
        thin = float(np.clip(0.4 * lane_height / (levels.max(initial=0) + 1), 1, 3))
        rest = [row for row in range(0, len(y), len(y) // _MAX_THIN + 1) if row not in lane.chosen]
        for rows, width, opacity in (
            ([row for row in rest if row in lane.faded], thin, 0.15),
            ([row for row in rest if row not in lane.faded], thin, 0.5),
            (sorted(lane.chosen), 9, 1),
        ):
            ends = [(lane.start[row], (lane.start[row] + lane.end[row]) / 2, lane.end[row], None) for row in rows]
            captions = [literal(lane.captions[row]) for row in rows]
            traces.append(
                {
                    "x": [x for line in ends for x in line],
                    "y": np.repeat(y[rows], 4).tolist(),
                    "mode": "lines",
                    "line": {"color": _visible(lane.color), "width": width},
                    "opacity": opacity,
                    "hovertext": [caption for caption in captions for _ in range(4)],
                    "hoverinfo": "text",
                }
            )
    layout = {
        "height": 40 + lane_height * len(lanes),
        "margin": _MARGIN,
        "showlegend": False,
        "hovermode": "closest",
        "xaxis": {"showticklabels": False, "showgrid": False, "zeroline": False},
        "yaxis": {
            "range": [len(lanes) - 0.5, -0.5],
            "tickvals": list(range(len(lanes))),
            "ticktext": [literal(shorten(lane.name, 12)) for lane in lanes],
            "showgrid": False,
            "zeroline": False,
            "fixedrange": True,
        },
    }
    return {"data": traces, "layout": layout}


def _visible(color: str) -> str:
    """The palette is made for paper. On the dark theme, its darkest colors need lightening."""
    if st.context.theme.type != "dark":
        return color
    return "#" + bytes(round(channel * 0.72 + 71) for channel in bytes.fromhex(color[1:])).hex()


def _levels(start: Floats, end: Floats) -> Floats:
    """The lowest free level for each interval, from left to right."""
    levels = np.zeros(len(start))
    busy: list[tuple[float, int]] = []
    free: list[int] = []
    for row in np.argsort(start, kind="stable").tolist():
        while busy and busy[0][0] < start[row]:
            heappush(free, heappop(busy)[1])
        level = heappop(free) if free else len(busy)
        levels[row] = level
        heappush(busy, (end[row], level))
    return levels
