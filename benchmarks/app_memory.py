"""The server's memory as one upload replaces another, beside the first release. Needs Linux.

python -m benchmarks.app_memory [--released FOLDER]
"""

import argparse
import re
import tempfile
from contextlib import ExitStack
from pathlib import Path

import numpy as np

from benchmarks.app_pan import unpack_release
from tests.browser.app import Tab, serving
from tests.chromium import chromium, find_chromium

UPLOADS, ROWS = 8, 40_000
REMARK = "A long description. " * 50  # makes a file of 42 MB


def write_places(path, seed):
    points = np.random.default_rng(seed).normal((10, 50), 1, (ROWS, 2))
    rows = (f"Place {seed}-{row},kind {row % 6},{x:.5f},{y:.5f},{REMARK}\n" for row, (x, y) in enumerate(points))
    path.write_text("name,category,lon,lat,description\n" + "".join(rows))
    return path


def resident_megabytes(process):
    return int(re.search(r"VmRSS:\s*(\d+)", Path(f"/proc/{process.pid}/status").read_text())[1]) / 1024


def growth(browser, files, **options):
    processes, sizes = [], []
    with serving(on_start=processes.append, **options) as url, browser.new_page() as page:
        tab = Tab(page, url)
        tab.go_to("Data")
        for file in files:
            with tab.redrawn():
                tab.upload(file)
            sizes.append(resident_megabytes(processes[0]))
    return ", ".join(f"{size:.0f}" for size in sizes)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--released", help="a checkout of the first release")
    arguments = parser.parse_args()
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        released = arguments.released or unpack_release(stack.enter_context(tempfile.TemporaryDirectory()))
        browser = stack.enter_context(chromium(find_chromium()))
        files = [write_places(folder / f"places-{seed}.csv", seed) for seed in range(UPLOADS)]
        print(f"MB in use after each of {UPLOADS} uploads of {files[0].stat().st_size / 1e6:.0f} MB")
        print(f"  now       {growth(browser, files)}", flush=True)
        print(f"  released  {growth(browser, files, cwd=released, env={'PYTHONPATH': released})}")


if __name__ == "__main__":
    main()
