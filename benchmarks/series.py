"""Time a series of twenty sheets or more, and check it: python -m benchmarks.series SOURCE [SOURCE …]

For each source and placement, the whole command runs at the smallest round scale that takes twenty A5 sheets. The
checks read only its JSON and `inspect`, and project the places with pyproj.
"""

import json
import resource
import sys
from collections import Counter
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from pyproj import Transformer

import labeling
from benchmarks.process import measure
from labeling.views.series.request import plan_requested

SHEETS = 20
SCALES = [step * 10**power for power in range(7, 1, -1) for step in (7.5, 6, 5, 4, 3, 2.5, 2, 1.5, 1.25, 1)]
COMMAND = [sys.executable, "-m", "labeling"]
EQUATOR = 40_075_016.686  # meters
TO_METERS = Transformer.from_crs(4326, 3857, always_xy=True)


def check(book, places):
    """Count the named places that a sheet shows without their name, and the sheets that lack a category they show."""
    named, broken, lacking = {entry["id"] for entry in book["index"]}, 0, 0
    meters = np.transpose(TO_METERS.transform(*([place[key] for place in places] for key in ("lon", "lat"))))
    for sheet in book["sheets"]:
        view, box = sheet["view"], sheet["frame"]["box"]
        offsets = np.abs(meters - TO_METERS.transform(view["lon"], view["lat"])) * 256 * 2 ** view["zoom"] / EQUATOR
        shown = [places[row] for row in np.flatnonzero((offsets < np.subtract(box[2:], box[:2]) / 2 - 1).all(axis=1))]
        broken += len({place["id"] for place in shown} & named - {label["id"] for label in sheet["labels"]})
        stock = Counter(place["category"] for place in shown)
        lacking += any(stock[category] and not count for category, count in sheet["counts"].items())
    return broken, lacking


def measure_cpu():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def main(sources):
    print("| Source | Placement | Scale | Sheets | Named | Disagreements | Lack a category | CPU, s | s | MB |")
    for source in sources:
        read = labeling.read_places(source)
        places = json.loads(measure([*COMMAND, "inspect", source, "--json"])[0])["places"]
        for placement in ("map", "key", "margin"):
            plans = (plan_requested(read, {"placement": placement, "scale": scale}) for scale in SCALES)
            scale = next(plan.settings.scale for plan in plans if len(plan.sheets) >= SHEETS)
            with TemporaryDirectory() as folder:
                flags = ["--scale", f"1:{scale:.0f}", "--placement", placement, "-o", "book.pdf", "-o", "book.json"]
                began, path = measure_cpu(), source if ":" in source else Path(source).resolve()
                _, seconds, megabytes = measure([*COMMAND, "series", path, *flags], cwd=folder)
                cpu, book = measure_cpu() - began, json.loads(Path(folder, "book.json").read_text("utf-8"))
            cells = [Path(source).name, placement, f"1:{scale:,.0f}", len(book["sheets"]), len(book["index"])]
            cells += [*check(book, places), f"{cpu:.1f}", f"{seconds:.1f}", f"{megabytes:.0f}"]
            print(f"| {' | '.join(map(str, cells))} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
