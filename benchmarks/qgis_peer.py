"""Labels on the map beside QGIS's: python -m benchmarks.qgis_peer [SOURCE ...]

Both get the same places, frame and font, and label as many as fit with no spacing. QGIS tries its eight cartographic
positions, wraps at 24 characters, ranks by weight, and may cover any marker. It has no leaders, so on equal terms we
have none either. Towns are cut from the first source: its places nearest to the middle.

Times are CPU seconds from places in memory to labels, the least of twelve runs. The two take turns, three runs each.
QGIS also paints its labels, where we stop at the scene. QGIS_PYTHON names a Python that has QGIS
(Debian: python3-qgis).
"""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from time import process_time
from unittest.mock import patch

import numpy as np

import labeling
from labeling.drawing import labels
from labeling.drawing.palette import looks
from labeling.placement.on_map import OnMap
from labeling.placement.ways import WAYS
from labeling.text.font import font_bytes, width
from labeling.text.full_wrap import wrap_in_full
from labeling.text.shapes import list_shapes

TURNS, RUNS = 4, 3
TOWNS = (50, 100, 200)


class WithoutLeaders(OnMap):
    has_leaders = False


def ours(places, way, **options):
    times = []
    for _ in range(RUNS):
        for remembered in (list_shapes, wrap_in_full, width):  # QGIS measures its texts anew in each run too.
            remembered.cache_clear()
        with patch.dict(WAYS, map=lambda _: way):
            began = process_time()
            layout = labeling.label(places, placement="map", labels="all", spacing=0, **options)
            labels.label_layers(layout, looks(layout.problem))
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
    return problem.pool[answer["rows"]], answer["seconds"]


def cells(problem, indices, seconds):
    sizes = np.array(list(problem.in_view.values()))
    smallest = np.bincount(problem.codes[indices], minlength=len(sizes))[sizes > 0].min()
    return str(len(indices)), str(smallest), f"{problem.places.weights[indices].sum():,.0f}", f"{seconds:.3f}"


def race(name, places, **options):
    runs = [(OnMap, "fair"), (WithoutLeaders, "fair"), (WithoutLeaders, "max-weight")]
    seconds = np.inf
    for _ in range(TURNS):
        layouts, times = zip(*(ours(places, way, method=method, **options) for way, method in runs), strict=True)
        problem = layouts[0].problem
        indices, time = theirs(problem)
        seconds = np.minimum(seconds, [*times, time])
    chosen = [*(layout.indices for layout in layouts), indices]
    rows = [cells(problem, *each) for each in zip(chosen, seconds, strict=True)]
    columns = " | ".join(" / ".join(column) for column in zip(*rows, strict=True))
    print(f"| {name} | {len(problem.pool):,} | {columns} | {seconds[-1] / seconds[1]:.1f} |", flush=True)


def town(places, count):
    """The places nearest to the middle, in a view that would hold three times as many: a crowd."""
    problem = labeling.label(places, placement="map").problem
    points = problem.points[problem.pool]
    nearest = problem.pool[np.argsort(np.hypot(*(points - np.median(points, axis=0)).T))[: 3 * count]]
    lon, lat = places.lon[nearest], places.lat[nearest]
    return places[np.sort(nearest[:count])], {"bbox": (lon.min(), lat.min(), lon.max(), lat.max())}


def main(sources):
    print("Each cell: fair with leaders / fair without / max-weight without / QGIS.\n")
    print("| Places | In view | Labels | Smallest count | Weight | Seconds | Times as fast, on equal terms |")
    print("|---|--:|--:|--:|--:|--:|--:|")
    for number, source in enumerate(sources):
        places = labeling.read_places(source)
        for count in TOWNS * (number == 0):
            cut, options = town(places, count)
            race("Town", cut, **options)
        race(Path(source).name.split(".")[0].removeprefix("sample:").title(), places)


if __name__ == "__main__":
    main(sys.argv[1:] or ["sample:helsinki"])
