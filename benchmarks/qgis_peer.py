"""Labels on the map beside QGIS's: python -m benchmarks.qgis_peer [SOURCE ...]

Both get the same places, frame and font, and label as many as fit with no spacing. QGIS tries its eight cartographic
positions, wraps at 24 characters, ranks by weight, and may cover any marker. Times are CPU seconds, the least of
three runs, from places in memory to drawn labels. QGIS_PYTHON names a Python that has QGIS (Debian: python3-qgis).
"""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from time import process_time

import numpy as np

import labeling
from labeling.drawing import labels
from labeling.drawing.palette import looks
from labeling.model.categories import census
from labeling.placement.on_map.shapes import shapes_of
from labeling.text.font import font_bytes, width
from labeling.text.full_wrap import wrap_in_full

RUNS = 3


def ours(places, method, categories):
    times = []
    for _ in range(RUNS):
        for remembered in (shapes_of, wrap_in_full, width):  # QGIS measures its texts anew in each run too.
            remembered.cache_clear()
        began = process_time()
        layout = labeling.label(places, placement="map", labels="all", spacing=0, method=method, categories=categories)
        labels.names(layout, looks(layout.problem))
        times.append(process_time() - began)
    return layout, min(times)


def theirs(problem):
    names, weights = problem.places.names[problem.pool], problem.places.weights[problem.pool].tolist()
    places = [
        {"name": name, "weight": weight, "x": x, "y": y}
        for name, weight, (x, y) in zip(names, weights, problem.points[problem.pool].tolist(), strict=True)
    ]
    with tempfile.TemporaryDirectory() as folder:
        font = Path(folder, "font.ttf")
        font.write_bytes(font_bytes())
        task = {"places": places, "frame": problem.page.frame.box, "font": str(font), "runs": RUNS}
        task["font_size"] = problem.settings.font_size
        command = [os.environ.get("QGIS_PYTHON", "/usr/bin/python3"), "-I", Path(__file__).with_name("qgis_engine.py")]
        done = subprocess.run(command, input=json.dumps(task), capture_output=True, text=True, check=False)
    if done.returncode:
        sys.exit(f"QGIS did not run. Set QGIS_PYTHON to a Python that has it.\n{done.stderr}")
    answer = json.loads(done.stdout)
    return problem.pool[answer["rows"]], answer["seconds"], answer["version"]


def row(source, tool, problem, indices, seconds):
    sizes = np.array(list(problem.in_view.values()))
    smallest = np.bincount(problem.codes[indices], minlength=len(sizes))[sizes > 0].min()
    where = f"{Path(source).name.split('.')[0]} ({len(problem.pool):,}; {sizes[sizes > 0].min()})"
    weight = problem.places.weights[indices].sum()
    return f"| {where} | {tool} | {len(indices)} | {smallest} | {weight:,.0f} | {seconds:.2f} |"


def race(sources, commonest):
    print("| Places (in view; in the rarest category) | Tool | Labels | Smallest count | Weight | Seconds |")
    print("|---|---|--:|--:|--:|--:|")
    for source in sources:
        places = labeling.read_places(source)
        categories = list(census(places, {}))[:8] if commonest else None
        for method in ("fair", "max-weight"):
            layout, seconds = ours(places, method, categories)
            print(row(source, f"`{method}`", layout.problem, layout.indices, seconds), flush=True)
        indices, seconds, version = theirs(layout.problem)
        print(row(source, f"QGIS {version.split('-')[0]}", layout.problem, indices, seconds), flush=True)


def main(sources):
    for commonest in (False, True):
        print(f"\nIn the {'eight commonest' if commonest else 'default'} categories:\n")
        race(sources, commonest)


if __name__ == "__main__":
    main(sys.argv[1:] or ["sample:helsinki"])
