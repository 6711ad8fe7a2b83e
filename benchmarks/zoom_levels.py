"""Balance in a phone's window, and time, of zoom levels: python -m benchmarks.zoom_levels CITIES

The measure reads only the GeoJSON that a user gets, and shares no code with the product.
"""

import io
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

import numpy as np

import labeling
from benchmarks.datasets import synthetic, write_csv
from benchmarks.process import measure

SAMPLES = {"sample:helsinki": (12, 17), "sample:greece": (5, 10), "sample:world": (1, 6)}


class Windows(NamedTuple):
    """What readers see, over all windows."""

    missed: float
    """Of the categories that have a place in a window, the share without a label there."""
    complete: float
    """The share of windows in which every category has a label."""
    labels: float
    importance: float
    top: float
    """Of a window's three most important places, the share with a label."""


def measure_windows(features, zooms, size=(390, 700), count=2000, seed=0):
    """Look at `count` windows at each zoom, each centered on a random place. A label counts where its point is."""
    lon, lat = np.radians([feature["geometry"]["coordinates"] for feature in features]).T
    x, y = 256 * lon / np.pi, 256 * np.log(np.tan(np.pi / 4 + lat / 2)) / np.pi
    facts = [feature["properties"] for feature in features]
    category = np.unique([each["category"] for each in facts], return_inverse=True)[1]
    minzoom = np.array([np.inf if each["minzoom"] is None else each["minzoom"] for each in facts])
    weight, random, seen = np.array([each["weight"] for each in facts]), np.random.default_rng(seed), []
    for zoom in zooms:
        for center in random.integers(len(features), size=count):
            across, up = np.abs((x - x[center] + 256) % 512 - 256), np.abs(y - y[center])
            inside = (across * 2**zoom <= size[0] / 2) & (up * 2**zoom <= size[1] / 2)
            labeled = inside & (minzoom <= zoom)
            present, named = len(set(category[inside])), len(set(category[labeled]))
            top = labeled[inside][np.argsort(-weight[inside], kind="stable")[:3]].mean()
            seen.append((present, present - named, named == present, labeled.sum(), weight[labeled].sum(), top))
    present, missed, *others = np.mean(seen, axis=0)
    return Windows(missed / present, *others)


def read_features(places, zoom, **options):
    labeling.zoom_levels(places, zoom=zoom, **options).save(file := io.StringIO(), format="geojson")
    return json.loads(file.getvalue())["features"]


def balance(cities):
    print("| | Zooms | Categories missed | Ratio | Windows with all | Labels | Importance | Top three |")
    print("|---|---|" + "--:|" * 6)
    for source, (first, last) in (dict.fromkeys(cities, (12, 17)) | SAMPLES).items():
        places = labeling.read_places(source)
        # At the last zoom nearly every place has its label, whatever the method.
        rank, fair = (
            measure_windows(read_features(places, (first, last), method=method), range(first, last))
            for method in ("priority", "fair")
        )
        cells = [
            Path(source).name.removeprefix("sample:").partition(".")[0].title(),
            f"{first} to {last - 1}",
            f"{rank.missed:.2%} / {fair.missed:.2%}",
            f"{fair.missed / rank.missed:.0%}",
            f"{rank.complete:.0%} / {fair.complete:.0%}",
            f"{fair.labels / rank.labels:.0%}",
            f"{fair.importance / rank.importance:.0%}",
            f"{rank.top:.0%} / {fair.top:.0%}",
        ]
        print(f"| {' | '.join(cells)} |", flush=True)


def speed(folder):
    print("\n| Places | Labeled | CPU seconds | Peak MB |\n|--:|--:|--:|--:|")
    for size in (10_000, 30_000, 100_000):
        source, target = write_csv(synthetic(size), folder / "places.csv"), folder / "out.geojson"
        command = [sys.executable, "-m", "labeling", "zooms", source, "--zoom", 12, 17, "-o", target]
        before = sum(os.times()[2:4])
        _, _, megabytes = measure(command, stderr=subprocess.DEVNULL)
        seconds = sum(os.times()[2:4]) - before
        labeled = sum(each["properties"]["minzoom"] is not None for each in json.loads(target.read_bytes())["features"])
        print(f"| {size:,} | {labeled:,} | {seconds:.1f} | {megabytes:.0f} |", flush=True)


def main(cities):
    balance(cities)
    with tempfile.TemporaryDirectory() as name:
        speed(Path(name))


if __name__ == "__main__":
    main(sys.argv[1:])
