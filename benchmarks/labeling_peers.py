"""textalloc, adjustText and Labella on the same places: python -m benchmarks.labeling_peers

Every tool gets the same page, font and points, and is judged by the same code from its boxes and leaders.
"""

import sys
import tempfile
from collections import Counter
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np
import shapely
import textalloc
from adjustText import adjust_text
from labella.force import Force
from labella.node import Node
from matplotlib import font_manager, rcParams
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from benchmarks.process import timed
from benchmarks.scale import first_layout
from benchmarks.views import opening
from labeling.placement.problem import pose
from labeling.reading.samples import load_sample
from labeling.text.font import FAMILY, font_bytes, width
from solvers.compiled import warm_up

CAP = 150  # adjustText and Labella each take minutes on all places, so they get the most important.
ADJUST_TEXT_SECONDS = 20
EM = 12


class Placed(NamedTuple):
    index: int
    box: tuple
    leader: tuple | None


def ours(problem, indices):
    others = np.setdiff1d(np.arange(len(problem.places)), indices)
    layout = first_layout(problem.places, categories=problem.categories, exclude=problem.places.ids[others].tolist())
    return [Placed(index, each.box, each.leader) for index, each in zip(layout.indices, layout.labels, strict=True)]


def page_axes(problem):
    """Axes whose data coordinates are the page's pixels."""
    figure = Figure((problem.page.width / 72, problem.page.height / 72), dpi=72)
    FigureCanvasAgg(figure)
    return figure.add_axes((0, 0, 1, 1), xlim=(0, problem.page.width), ylim=(0, problem.page.height))


def with_textalloc(problem, indices):
    x, y = problem.points[indices].T
    options = {
        "draw_all": False,
        "avoid_label_lines_overlap": True,
        "avoid_crossing_label_lines": True,
        "margin": 0.002,
    }
    names = problem.places.names[indices].tolist()
    _, _, texts, lines = textalloc.allocate(page_axes(problem), x, y, names, textsize=EM, **options)
    return [
        Placed(index, text.get_window_extent().extents, None if line is None else np.ravel(line)[0].get_xydata())
        for index, text, line in zip(indices, texts, lines, strict=True)
        if text is not None
    ]


def with_adjust_text(problem, indices):
    axes, indices = page_axes(problem), indices[:CAP]
    texts = [axes.text(*problem.points[index], problem.places.names[index], size=EM) for index in indices]
    adjust_text(texts, ax=axes, time_lim=ADJUST_TEXT_SECONDS)
    boxes = [text.get_window_extent().extents for text in texts]
    # Its arrows run to the middle of each text and are cut at the text's edge.
    return [
        Placed(index, box, (problem.points[index], (box[:2] + box[2:]) / 2))
        for index, box in zip(indices, boxes, strict=True)
    ]


def with_labella(problem, indices):
    """One axis on each side of the frame. Only its first layer is on the page."""
    (x0, y0, x1, y1), placed = problem.page.frame.box, []
    for edge, outwards in ((x0, -1), (x1, 1)):
        side = [index for index in indices[:CAP] if (problem.points[index, 0] > (x0 + x1) / 2) == (outwards > 0)]
        force = Force({"minPos": y0, "maxPos": y1})
        force.nodes([Node(problem.points[index, 1], 1.2 * EM, index) for index in side])
        force.compute()
        for node in force.nodes():
            near = edge + outwards * (24 + 200 * node.layerIndex)
            far = near + outwards * width(problem.places.names[node.data]) * EM
            box = (min(near, far), node.currentPos - 0.6 * EM, max(near, far), node.currentPos + 0.6 * EM)
            if node.layerIndex == 0:
                point = problem.points[node.data]
                placed.append(Placed(node.data, box, (point, (edge, point[1]), (near, node.currentPos))))
    return placed


def meeting_pairs(shapes):
    first, second = shapely.STRtree(shapes).query(np.array(shapes, dtype=object), "intersects")
    return int((first < second).sum())


def judge(problem, placed):
    boxes = [shapely.box(*each.box).buffer(-0.5) for each in placed]
    leaders = [shapely.LineString(each.leader) for each in placed if each.leader is not None]
    counts = Counter(problem.codes[each.index] for each in placed)
    return (
        len(placed),
        meeting_pairs(boxes),
        meeting_pairs(leaders),
        min(counts[n] for n in range(len(problem.categories))),
    )


def main():
    warm_up()
    sys.setrecursionlimit(100_000)  # Labella recurses along each run of touching labels.
    places = load_sample("helsinki")
    problem = pose(places, replace(opening(places), size=(1000, 700)))
    heaviest_first = problem.way.contenders[np.argsort(-places.weights[problem.way.contenders], kind="stable")]
    tools = {
        "balanced-labeling": ours,
        "textalloc": with_textalloc,
        "adjustText": with_adjust_text,
        "Labella": with_labella,
    }
    print("| Places given | Tool | Seconds | Labels shown | Overlaps | Crossing leaders | Smallest count |")
    print("|---|---|--:|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "font.ttf").write_bytes(font_bytes())
        font_manager.fontManager.addfont(Path(folder, "font.ttf"))
        rcParams["font.family"] = FAMILY
        for indices in (heaviest_first[:40], heaviest_first):
            for name, tool in tools.items():
                placed, seconds = timed(tool, problem, indices)
                figures = " | ".join(map(str, judge(problem, placed)))
                print(f"| {len(indices)} | {name} | {seconds:.3f} | {figures} |", flush=True)


if __name__ == "__main__":
    main()
