"""textalloc, adjustText and Labella on the same places: python -m benchmarks.labeling_peers

textalloc and adjustText meet `annotate` on the same Matplotlib axes, and all three are judged by the extents that
Matplotlib renders. Labella meets our labels in the margin. Every tool gets the same frame, font and points, and shows
as many as it can. Times are the CPU seconds of one call.
"""

import sys
import tempfile
from collections import Counter
from pathlib import Path
from time import process_time
from typing import NamedTuple

import numpy as np
import pandas as pd
import shapely
import textalloc
from adjustText import adjust_text
from labella.force import Force
from labella.node import Node
from matplotlib import font_manager, rcParams
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from benchmarks.scale import first_layout
from labeling import annotate, label
from labeling.model.settings import Settings
from labeling.placement.problem import pose
from labeling.reading.samples import load_sample
from labeling.text.font import FAMILY, font_bytes, width

CAP = 150  # adjustText and Labella each take minutes on all places, so they get the most important.
ADJUST_TEXT_ROUNDS = 50  # Its own limit is a second on the clock, which would make its result depend on the machine.
EM = 12


class Placed(NamedTuple):
    index: int
    box: tuple
    leader: tuple | None


def with_label(problem, indices):
    others = np.setdiff1d(np.arange(len(problem.places)), indices)
    options = {"placement": problem.settings.placement, "labels": "all", "spacing": 0}
    layout = first_layout(
        problem.places, categories=problem.categories, exclude=problem.places.ids[others].tolist(), **options
    )
    return [
        Placed(index, each.box, each.path or None) for index, each in zip(layout.indices, layout.labels, strict=True)
    ]


def page_axes(problem):
    """Axes that fill the frame, and whose data coordinates are the page's pixels."""
    across, down, (x0, y0, x1, y1) = problem.page.width, problem.page.height, problem.page.frame.box
    figure = Figure((across / 72, down / 72), dpi=72)
    FigureCanvasAgg(figure)
    return figure.add_axes((x0 / across, y0 / down, (x1 - x0) / across, (y1 - y0) / down), xlim=(x0, x1), ylim=(y0, y1))


def with_annotate(problem, indices):
    places, (x, y) = problem.places, problem.points[indices].T
    kinds = np.array(problem.categories)[problem.codes[indices]]
    columns = {"name": places.names[indices], "category": kinds, "weight": places.weights[indices], "x": x, "y": y}
    options = {"labels": "all", "spacing": 0, "font_size": f"{EM}pt", "repeats": "keep"}
    layout = annotate(page_axes(problem), pd.DataFrame(columns, index=indices), **options)
    chosen = layout.to_geopandas()
    extents = {
        each.id: text.get_window_extent().extents for each, text in zip(layout.labels, layout.artists, strict=True)
    }
    return [Placed(row.Index, extents[row.id], row.leader and row.leader.coords) for row in chosen.itertuples()]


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
    adjust_text(texts, ax=axes, iter_lim=ADJUST_TEXT_ROUNDS)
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
    markers = shapely.points(problem.points[[each.index for each in placed]])
    covered = len(set(shapely.STRtree(boxes).query(markers, "intersects")[0]))
    counts = Counter(problem.codes[each.index] for each in placed)
    smallest = min(counts[code] for code, size in enumerate(problem.in_view.values()) if size)
    return len(placed), meeting_pairs(boxes), meeting_pairs(leaders), covered, smallest


def main():
    sys.setrecursionlimit(100_000)  # Labella recurses along each run of touching labels.
    places = load_sample("helsinki")
    rivals = {
        "map": {
            "annotate": with_annotate,
            "textalloc": with_textalloc,
            "adjustText": with_adjust_text,
        },
        "margin": {"label": with_label, "Labella": with_labella},
    }
    print(
        "| Placement | Places given | Tool | Seconds | Labels shown | Overlaps | Crossing leaders | Covered markers "
        "| Smallest count |\n|---|--:|---|--:|--:|--:|--:|--:|--:|"
    )
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "font.ttf").write_bytes(font_bytes())
        font_manager.fontManager.addfont(Path(folder, "font.ttf"))
        rcParams["font.family"] = FAMILY
        for placement, tools in rivals.items():
            label(places, placement=placement, labels="all")  # Loads the compiled code.
            problem = pose(places, Settings(placement=placement, labels="all", spacing=0))
            heaviest_first = problem.pool[np.argsort(-places.weights[problem.pool], kind="stable")]
            for tool in tools.values():  # Each loads its code on other places.
                tool(problem, heaviest_first[-5:])
            for indices in (heaviest_first[:40], heaviest_first):
                for name, tool in tools.items():
                    began = process_time()
                    placed = tool(problem, indices)
                    seconds, figures = process_time() - began, " | ".join(map(str, judge(problem, placed)))
                    print(f"| {placement} | {len(indices)} | {name} | {seconds:.3f} | {figures} |", flush=True)


if __name__ == "__main__":
    main()
