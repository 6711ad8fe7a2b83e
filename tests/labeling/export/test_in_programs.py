"""Exports as Inkscape and QGIS draw them. Each test is skipped where its program is not installed."""

import json
import os
import shutil
import subprocess
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from labeling.text.typefaces import font_bytes, styled
from tests.labeling.export.likeness import DPI, difference
from tests.labeling.export.samples import (
    HOSTILE,
    city,
    export,
    hostile,
    keyed,
    leaflet,
    on_map,
    picture,
    ring,
    with_ground_name,
)

SYSTEM_PYTHON = "/usr/bin/python3"

needs_inkscape = pytest.mark.skipif(not shutil.which("inkscape"), reason="Inkscape is not installed.")


@cache
def has_qgis():
    check = [SYSTEM_PYTHON, "-c", "import qgis"]
    return Path(SYSTEM_PYTHON).exists() and subprocess.run(check, capture_output=True, check=False).returncode == 0


def run(folder, *command):
    """The program's output. It keeps its settings in the folder."""
    environment = {"HOME": str(folder), "PATH": os.environ["PATH"], "LANG": "C.UTF-8"}
    return subprocess.run(command, cwd=folder, env=environment, capture_output=True, check=True).stdout


def in_inkscape(content, folder):
    (folder / "map.svg").write_bytes(content)
    run(folder, "inkscape", "map.svg", "-o", "map.png", "--export-dpi", str(DPI))
    return Image.open(folder / "map.png").convert("RGB")


def in_qgis(layout, folder):
    if not has_qgis():
        pytest.skip("QGIS is not installed.")
    for suffix in (".gpkg", ".json"):
        (folder / f"map{suffix}").write_bytes(export(layout, suffix))
    fonts = {"regular.ttf": "", "bold.ttf": styled("", "bold"), "italic.ttf": styled("", "italic")}
    for name, font in fonts.items():
        (folder / name).write_bytes(font_bytes(font))
    script = Path(__file__).with_name("draw_in_qgis.py")
    texts = json.loads(run(folder, SYSTEM_PYTHON, script, "map.gpkg", "map.json", "map.png", *fonts))
    return Image.open(folder / "map.png").convert("RGB"), texts


@needs_inkscape
def test_in_a_wider_font_inkscape_keeps_each_label_in_its_box(tmp_path):
    layout = ring(["Little Lilliputian Villa", "Fifth Distillery"], size=(600, 400), leaders="straight")
    content = export(layout, ".svg").replace(b'font-family="FiraGO', b'font-family="monospace')
    ink = np.asarray(in_inkscape(content, tmp_path).convert("L")) < 200
    for label in layout.labels:
        x0, y0, x1, y1 = (round(edge * DPI / 96) for edge in label.box)
        outer, beyond = (x0, slice(0, x0 - 2)) if label.side == "left" else (x1, slice(x1 + 2, None))
        assert ink[y0:y1, outer - 8 : outer + 8].any()
        assert not ink[y0:y1, beyond].any()


@needs_inkscape
def test_inkscape_draws_outlines_and_halos_as_the_png_has_them(tmp_path):
    layout = ring(["One", "Кафе", "مطعم السلام"], size=(500, 400), placement="map", outlines=True)
    assert difference(in_inkscape(export(layout, ".svg"), tmp_path), picture(layout, DPI)) < 60


@pytest.mark.parametrize("make", [city, on_map, keyed, leaflet, with_ground_name])
def test_qgis_shows_the_map(make, tmp_path, monkeypatch):
    layout = make(monkeypatch) if make is with_ground_name else make()
    image, texts = in_qgis(layout, tmp_path)
    assert {"\n".join(label.lines) for label in layout.labels} <= set(texts)
    # QGIS rounds font sizes and baselines its own way, so the pictures are compared from afar.
    assert difference(image.reduce(3), picture(layout, DPI).reduce(3)) < 45


def test_qgis_takes_any_category_as_text(tmp_path):
    layout = hostile()
    image, _ = in_qgis(layout, tmp_path)
    expected = picture(layout, DPI)
    assert len(layout.labels) == len(HOSTILE)
    for label in layout.labels:
        point = tuple(round(value * DPI / 96) for value in label.point)
        assert image.getpixel(point) == pytest.approx(expected.getpixel(point), abs=40), label.category
