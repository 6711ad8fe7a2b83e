"""The size of a fresh install, and the wait for its first map.

    python -m benchmarks.fresh_install [--keep FOLDER]

It is installed by a plain `pip install` of its wheel, and also as `make run` does it. After pip,
every first map starts with an empty cache of kernels. The app is timed from its command to the drawn map, in a browser
that is already open. With --keep, the installs stay in a folder, and a later run reuses them.
"""

import argparse
import os
import resource
import shutil
import subprocess
import tempfile
from collections import Counter
from contextlib import ExitStack
from importlib.metadata import distributions
from pathlib import Path
from time import perf_counter, sleep

from benchmarks.process import timed
from tests.browser.app import serving
from tests.chromium import chromium, find_chromium
from tests.installation import FOR_THE_APP, ROOT, build_wheel, new_environment

OPTIONS = ("", "--placement map", "--placement key", "--labels all", "--labels all --placement map")
LARGEST = 12


def by_pip(source, folder):
    if not folder.exists():
        new_environment(folder, build_wheel(folder, source))
    return folder / "env/bin/python"


def by_make(folder):
    if not folder.exists():
        shutil.copytree(ROOT, folder, ignore=shutil.ignore_patterns(".venv", ".git", ".*_cache", "__pycache__"))
        _, seconds = timed(subprocess.run, ["make", ".venv/runtime"], cwd=folder, check=True, capture_output=True)
        print(f"`make run` sets up in {seconds:.0f} s.\n")
    return folder / ".venv/bin/python"


def megabytes(python):
    """On disk, for each package with its bytecode."""
    (site,) = python.parents[1].glob("lib/*/site-packages")
    sizes = Counter()
    for package in distributions(path=[str(site)]):
        files = (file.locate() for file in package.files)
        sizes[package.name.lower()] = sum(file.stat().st_blocks * 512 for file in files if file.exists()) / 2**20
    return sizes


def print_sizes(pythons):
    sizes = [megabytes(python) for python in pythons.values()]
    largest = [name for name, _ in sizes[0].most_common(LARGEST)]
    rows = {name: [each[name] for each in sizes] for name in largest}
    rows["The others"] = [each.total() - sum(each[name] for name in largest) for each in sizes]
    rows["All"] = [each.total() for each in sizes]
    rows["Without the app"] = [each.total() - sum(each[name] for name in FOR_THE_APP) for each in sizes]
    print(f"| MB | {' | '.join(pythons)} |\n|---|{'--:|' * len(pythons)}")
    for name, values in rows.items():
        print(f"| {name} | {' | '.join(f'{value:.0f}' for value in values)} |")


def on_the_command_line(python, folder, environment, options):
    command = [python.with_name("balanced-labeling"), "label", "sample:helsinki", *options.split(), "-o", "map.pdf"]
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    done, seconds = timed(subprocess.run, command, cwd=folder, env=os.environ | environment, capture_output=True)
    assert done.returncode == 0, done.stderr
    return f"{seconds:.1f} ({sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before:.1f})"


def in_the_app(python, folder, environment):
    with chromium(find_chromium()) as browser:
        page, began = browser.new_page(viewport={"width": 1440, "height": 900}), perf_counter()
        with serving(python=python, cwd=folder, env=environment) as url:
            page.goto(url)
            page.wait_for_selector("#bl-main[aria-busy=false] svg text", timeout=120_000)
            seconds = perf_counter() - began
            if environment:
                sleep(15)  # Compiling in the background must not slow the next measurement.
    return f"{seconds:.1f}"


def print_waits(pythons, folder):
    def row(name, measure, *arguments):
        caches = ({} if "make" in how else {"NUMBA_CACHE_DIR": tempfile.mkdtemp(dir=folder)} for how in pythons)
        cells = [
            measure(python, folder, cache, *arguments) for python, cache in zip(pythons.values(), caches, strict=True)
        ]
        print(f"| {name} | {' | '.join(cells)} |", flush=True)

    print(f"\n| First map, seconds (of CPU) | {' | '.join(pythons)} |\n|---|{'--:|' * len(pythons)}")
    row("The app", in_the_app)
    for options in OPTIONS:
        row(f"`{f'label {options}'.strip()}`", on_the_command_line, options)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--keep", type=Path)
    arguments = parser.parse_args()
    os.environ.pop("PYTHONPATH", None)
    with ExitStack() as stack:
        scratch = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        folder = (arguments.keep or scratch).resolve()
        pythons = {
            "pip": by_pip(ROOT, folder / "now"),
            "`make run`": by_make(folder / "clone"),
        }
        print_sizes(pythons)
        print_waits(pythons, scratch)


if __name__ == "__main__":
    main()
