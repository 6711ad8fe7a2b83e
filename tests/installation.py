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


def new_environment(folder, *requirements):
    venv.create(folder / "env", with_pip=True)
    python = folder / "env" / ("Scripts" if os.name == "nt" else "bin") / "python"
    subprocess.run([python, "-m", "pip", "install", "--quiet", "--no-compile", *requirements], check=True)
    return python


def build_wheel(folder):
    subprocess.run([sys.executable, "-m", "pip", "wheel", "--quiet", "--no-deps", "-w", folder, ROOT], check=True)
    (wheel,) = folder.glob("*.whl")
    names = zipfile.ZipFile(wheel).namelist()
    assert {name.split("/")[0] for name in names if ".dist-info" not in name} == {"labeling", "solvers"}
    assert {"labeling/py.typed", "solvers/py.typed"} <= set(names)
    return wheel


def use(python, folder):
    outputs = [f"map.{suffix}" for suffix in ("json", "svg", "pdf", "png", "html", "gpkg", "blproj")]
    command = [python.with_name("balanced-labeling"), "label", "sample:helsinki", "--labels", "40"]
    subprocess.run([*command, *(word for output in outputs for word in ("-o", output))], cwd=folder, check=True)
    assert len(json.loads((folder / "map.json").read_text(encoding="utf-8"))["labels"]) == 40
    path = find_chromium()
    assert path, "Chromium was not found. Put it on PATH, or set CHROMIUM to its executable."
    with serving("sample:world", python=python, cwd=folder) as url, chromium(path) as browser:
        tab = Tab(browser.new_page(viewport={"width": 1440, "height": 900}), url)
        with tab.redrawn():
            tab.go_to("Map")  # Half a window has room for few labels around the whole world.
        assert len(tab.texts()) >= 20
        assert len(tab.texts()) >= len(tab.names()) == sum(tab.counts().values())
        assert len(tab.counts()) == 6
        assert min(tab.counts().values()) > 0
        assert tab.page.evaluate("[...document.fonts].some((f) => f.family === 'FiraGO' && f.status === 'loaded')")


def lowest_versions():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    required = project["dependencies"] + project["optional-dependencies"]["osm"]
    assert all(">=" in requirement for requirement in required), "Every dependency needs a lower bound."
    return [re.sub(r">=([\d.]+).*", r"==\1", requirement) for requirement in required]


def main(kind):
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        if kind == "lowest":
            python = new_environment(folder, "--editable", f"{ROOT}[dev]", *lowest_versions())
            subprocess.run([python, "-m", "pytest", "-q", "--numprocesses", "2"], cwd=ROOT, check=True)
        else:
            source = {"wheel": lambda: build_wheel(folder), "git": lambda: f"git+{ROOT.as_uri()}"}[kind]()
            use(new_environment(folder, source), folder)
    print(f"The {kind} installation works.")


if __name__ == "__main__":
    main(sys.argv[1])
