"""Installs the project into new environments outside the checkout, and uses it there.

python -m tests.installation wheel     a wheel built here
python -m tests.installation git       pip install git+file://… (the last commit)
python -m tests.installation lowest    the test suite, with every direct dependency at its lower bound
"""

import json
import os
import re
import subprocess
import sys
import tempfile
import tomllib
import venv
import zipfile
from pathlib import Path

from tests.browser.app import Tab, serving
from tests.chromium import chromium, find_chromium

ROOT = Path(__file__).parents[1]
MOST_WHEEL_BYTES = 35_000_000
# Only the app needs these, and reading data frames and Parquet.
FOR_THE_APP = ("streamlit", "altair", "pydeck", "geopandas", "pandas", "pyarrow")
TOWNS = "name,kind,lat,lon\nBergen,Port,60.39,5.32\nOslo,Capital,59.91,10.75\nTrondheim,Port,63.43,10.40\n"


def pip(python, *arguments):
    subprocess.run([python, "-m", "pip", "--quiet", *arguments], check=True)


def new_environment(folder, *arguments):
    """The Python of an environment where `pip install` has run with the arguments."""
    os.environ.pop("PYTHONPATH", None)  # It could put a checkout in front of what is installed.
    venv.create(folder / "env", with_pip=True)
    python = folder / "env" / ("Scripts" if os.name == "nt" else "bin") / "python"
    pip(python, "install", *arguments)
    return python


def build_wheel(folder, source=ROOT):
    pip(sys.executable, "wheel", "--no-deps", "-w", folder, source)
    (wheel,) = folder.glob("*.whl")
    return wheel


def checked(wheel):
    names = set(zipfile.ZipFile(wheel).namelist())
    assert {name.split("/")[0] for name in names if ".dist-info" not in name} == {"labeling", "solvers"}
    assert {"labeling/py.typed", "solvers/py.typed"} <= names
    for kind in ("ground", "plotly", "samples"):
        bundled = {f"labeling/_{kind}/{file.name}" for file in (ROOT / "data" / kind).iterdir()}
        assert f"labeling/_{kind}/LICENSES.md" in bundled
        assert bundled <= names, f"The wheel lacks {bundled - names}."
    assert wheel.stat().st_size < MOST_WHEEL_BYTES, f"The wheel has grown to {wheel.stat().st_size:,} bytes."
    return wheel


def label(python, folder, source, *options, suffixes=("json",)):
    """The layout's JSON."""
    outputs = (word for suffix in suffixes for word in ("-o", f"map.{suffix}"))
    subprocess.run([python.with_name("balanced-labeling"), "label", source, *options, *outputs], cwd=folder, check=True)
    return json.loads((folder / "map.json").read_text(encoding="utf-8"))


def use_the_app(python, folder):
    path = find_chromium()
    assert path, "Chromium was not found. Put it on PATH, or set CHROMIUM to its executable."
    with serving("sample:world", python=python, cwd=folder) as url, chromium(path) as browser:
        tab = Tab(browser.new_page(viewport={"width": 1440, "height": 900}), url)
        assert len(tab.texts()) >= len(tab.names()) == sum(tab.counts().values()) >= 20
        assert len(tab.counts()) == 6
        assert min(tab.counts().values()) > 0
        assert tab.page.evaluate("[...document.fonts].some((f) => f.family === 'FiraGO' && f.status === 'loaded')")
        assert not tab.errors


def use_the_command_line(python, folder):
    every_kind = ("json", "svg", "pdf", "png", "html", "gpkg", "blproj", "zip")
    assert len(label(python, folder, "sample:helsinki", "--labels", "40", suffixes=every_kind)["labels"]) == 40
    for placement in ("margin", "map"):  # These need the kernels.
        assert len(label(python, folder, "sample:helsinki", "--labels", "all", "--placement", placement)["labels"]) > 50

    (folder / "towns.csv").write_text(TOWNS, encoding="utf-8")
    sizes = []
    for ground in ((), ("--basemap", "none")):
        assert len(label(python, folder, "towns.csv", *ground, suffixes=("json", "svg"))["labels"]) == 3
        sizes.append((folder / "map.svg").stat().st_size)
    assert sizes[0] > sizes[1] + 10_000, "Norway's coast is missing."


def lowest_versions():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    required = project["dependencies"] + project["optional-dependencies"]["osm"]
    assert all(">=" in requirement for requirement in required), "Every dependency needs a lower bound."
    return [re.sub(r">=([\d.]+).*", r"==\1", requirement) for requirement in required]


def main(kind):
    # A kernel that is compiled in the background can outlive the last command, and still write to the environment.
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as name:
        folder = Path(name)
        if kind == "lowest":
            python = new_environment(folder, "--editable", f"{ROOT}[dev]", *lowest_versions())
            subprocess.run([python, "-m", "pytest", "-q", "--numprocesses", "2"], cwd=ROOT, check=True)
        else:
            source = {"wheel": lambda: checked(build_wheel(folder)), "git": lambda: f"git+{ROOT.as_uri()}"}[kind]()
            python = new_environment(folder, "--no-compile", source)
            use_the_app(python, folder)
            pip(python, "uninstall", "--yes", *FOR_THE_APP)
            use_the_command_line(python, folder)
    print(f"The {kind} installation works.")


if __name__ == "__main__":
    main(sys.argv[1])
