"""Time and memory from a thousand places to a million: python -m benchmarks.scale"""

import sys
import tempfile
import tracemalloc
from dataclasses import replace
from pathlib import Path
from statistics import median

from benchmarks import app_pan
from benchmarks.datasets import geonames, synthetic, write_csv
from benchmarks.process import measure, timed
from labeling import label
from labeling.placement.routed.lettering import lettering
from labeling.text.font import width
from labeling.text.full_wrap import wrap_in_full
from labeling.text.wrap import wrap
from solvers.compiled import warm_up

COMMAND = Path(sys.executable).with_name("balanced-labeling")


def first_layout(places, **options):
    """Nothing is reused: neither measured text nor projected positions."""
    width.cache_clear()
    for cached in (wrap, wrap_in_full, lettering):
        cached.cache_clear()
    return label(replace(places), **options)


def layouts():
    print("| Places | 40 labels, ms | As many as fit, ms | Peak MB | Status |\n|---|--:|--:|--:|---|")
    for places in (*map(synthetic, (1000, 10_000, 100_000, 1_000_000)), geonames()):
        times = [median(timed(first_layout, places, labels=total)[1] for _ in range(5)) for total in (40, "all")]
        tracemalloc.start()
        layout = first_layout(places, labels=40)
        peak = tracemalloc.get_traced_memory()[1] / 1e6
        tracemalloc.stop()
        cells = [f"{len(places):,}", *(f"{1000 * each:,.0f}" for each in times), f"{peak:.0f}"]
        print(f"| {' | '.join(cells)} | {layout.status} |", flush=True)


def processes(folder):
    million = write_csv(synthetic(1_000_000), folder / "million.csv")
    for arguments, runs in [
        (["--help"], 5),
        (["label", "sample:helsinki", "-o", "out.json"], 5),
        (["label", "sample:helsinki", "-o", "out.pdf"], 5),
        (["label", million.name, "-o", "out.json"], 1),
    ]:
        _, seconds, megabytes = zip(*(measure([COMMAND, *arguments], cwd=folder) for _ in range(runs)), strict=True)
        print(f"{' '.join(arguments)}: {median(seconds):.2f} s, {max(megabytes):.0f} MB", flush=True)


def main():
    warm_up()
    layouts()
    with tempfile.TemporaryDirectory() as name:
        processes(Path(name))
        app_pan.main([write_csv(geonames(), Path(name) / "geonames.csv")])


if __name__ == "__main__":
    main()
