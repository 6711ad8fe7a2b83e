"""Time and memory from a thousand places to a million: python -m benchmarks.scale"""

import subprocess
import sys
import tempfile
import tracemalloc
from dataclasses import replace
from pathlib import Path
from statistics import median

from benchmarks import app_pan
from benchmarks.datasets import geonames, synthetic, write_csv
from benchmarks.process import measure, timed
from benchmarks.views import opening
from labeling import label
from labeling.choosing.arrange import arrange
from labeling.page.lettering import lettering
from labeling.placement.problem import pose
from labeling.reading.samples import load_sample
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


def opening_view():
    places = load_sample("helsinki")
    settings = opening(places)
    seconds = median(timed(lambda: arrange(pose(places, settings)))[1] for _ in range(21))
    print(f"The app's opening view, from places to a layout: {1000 * seconds:.0f} ms\n")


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
        laps = (measure([COMMAND, *arguments], cwd=folder, stderr=subprocess.DEVNULL) for _ in range(runs))
        _, seconds, megabytes = zip(*laps, strict=True)
        print(f"{' '.join(arguments)}: {median(seconds):.2f} s, {max(megabytes):.0f} MB", flush=True)


def refusal(folder):
    table = folder / "too-long.csv"
    table.write_text("name,category,lon,lat\n" + "A place,Museum,13.40495,52.52001\n" * 6_000_000)
    done, seconds = timed(subprocess.run, [COMMAND, "inspect", table], capture_output=True, text=True)
    assert "5,000,000" in done.stderr, done.stderr
    print(f"Refusing a table of 6 million rows: {seconds:.2f} s", flush=True)


def main():
    warm_up()
    opening_view()
    layouts()
    with tempfile.TemporaryDirectory() as name:
        processes(Path(name))
        refusal(Path(name))
        app_pan.main([str(write_csv(geonames(), Path(name) / "geonames.csv"))])


if __name__ == "__main__":
    main()
