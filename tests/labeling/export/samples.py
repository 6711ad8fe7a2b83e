"""Layouts and helpers that the tests of every format share."""

import io
from dataclasses import replace
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pymupdf_fonts
import pytest
from PIL import Image
from shapely import LineString

import labeling
from labeling.drawing import whole_page
from labeling.drawing.scene import Group, Text
from labeling.export import render
from labeling.model.extras import Inset
from labeling.model.places import Reading
from tests.builders import AWKWARD_TEXTS, SCRIPTS, in_a_ring, make_places

HOSTILE = (*AWKWARD_TEXTS, "</script><!--", "]]>", "=1+1", "a) Tj \\(", "Bell\x07\x00x", "half \ud83d")
MIXED = ("السلام Hotel 5 (أ)", "Cafe שָׁלוֹם 12")
WHOLE_SCRIPTS = ("مطعم السلام", "קפה נמרוד", "किताब घर", "ร้านน้ำชา", "Кафе Пушкинъ", "Office fjord", *SCRIPTS[2:4])

_FONTS = TemporaryDirectory()


def export(layout, suffix, **options):
    """The file, from which nothing may be missing."""
    return render(layout, suffix, warn=pytest.fail, **options)


def export_with_warnings(layout, suffix, **options):
    warnings = []
    return render(layout, suffix, warn=warnings.append, **options), warnings


def picture(layout, dpi=96):
    return Image.open(io.BytesIO(export(layout, ".png", dpi=dpi))).convert("RGB")


@cache
def city(frame="rectangle"):
    return labeling.label(labeling.read_places("sample:helsinki"), labels=32, frame=frame, title="Central Helsinki")


@cache
def on_map():
    return labeling.label(labeling.read_places("sample:helsinki"), labels=24, placement="map", size=(600, 500))


@cache
def keyed():
    return labeling.label(labeling.read_places("sample:helsinki"), labels=24, placement="key", size=(700, 500))


@cache
def wide_font():
    """The file of Space Mono, which is far wider than FiraGO and has no Cyrillic."""
    path = Path(_FONTS.name, "Wide one.ttf")
    path.write_bytes(pymupdf_fonts.myfont("spacemo"))
    return str(path)


@cache
def own_typeface():
    names = ["Little Italy", "Кафе Pushkin", "Villa Filli"]
    return ring(names, ["a", "b", "b"], font=wide_font(), title="Lilies", source_line="By me", size=(700, 400))


@cache
def leaflet(placement="margin"):
    """Two cafés in an inset, one in a far-off inset, and museums on the main map; with pictograms and a route."""
    rows = [("Aster", "Cafe", 10.0001, 50.0001), ("Briar", "Cafe", 10.0009, 50.0005), ("Cedar", "Cafe", -16.92, 32.65)]
    rows += [("Dune", "Museum", 10.012, 50.004), ("Elm", "Museum", 10.006, 49.996), ("Fern", "Misc", 10.013, 49.997)]
    places = replace(
        make_places(rows),
        attribution="© OpenStreetMap contributors",
        reading=Reading(available_columns=("hours",)),
        cells=lambda _: np.array(["9 to 5", "", "", "closed", "", ""], dtype=object),
        routes=(LineString([(9.9996, 49.9998), (10.001, 50.0002), (10.012, 50.002)]),),
    )
    insets = [Inset((9.9995, 49.9996, 10.0015, 50.001)), Inset((-17.3, 32.5, -16.6, 32.9))]
    options = {"symbols": "icons", "detail": "hours", "size": (700, 480), "north_arrow": True}
    layout = labeling.label(places, bbox=(9.992, 49.994, 10.016, 50.006), inset=insets, placement=placement, **options)
    assert len(layout.labels) == len(rows)
    return layout


def with_ground_name(monkeypatch):
    """A layout on whose ground stands a red name with a green halo, turned by 30 degrees about (250, 195)."""
    name = Text(250, 195, "HHHHHH", 30, "#ff0000", "center", font="<italic>", halo="#00ff00", angle=30)
    monkeypatch.setattr(whole_page, "ground_names", lambda *_: Group("ground names", (name,)))
    return ring(["One", "Two"], size=(500, 400), basemap="none")


def ring(names, categories=None, **options):
    """A layout in which every name has a label."""
    places = make_places(in_a_ring(names, categories or ["place"] * len(names)))
    layout = labeling.label(places, **{"sides": ("left", "right"), "categories": places.categories, **options})
    assert {label.name for label in layout.labels} == set(names)
    return layout


@cache
def hostile():
    return ring(HOSTILE, HOSTILE, title="</title><b>&amp; $x$", frame="circle", size=(1200, 900))


@cache
def scripts():
    return ring((*WHOLE_SCRIPTS, *MIXED, *SCRIPTS[:2]), font_size=16, size=(1300, 700))
