"""Layouts and helpers that the tests of every format share."""

import io
from functools import cache

import pytest
from PIL import Image

import labeling
from labeling.export import render
from tests.builders import AWKWARD_TEXTS, SCRIPTS, in_a_ring, make_places

HOSTILE = (*AWKWARD_TEXTS, "</script><!--", "]]>", "=1+1", "a) Tj \\(", "Bell\x07\x00x", "half \ud83d")
MIXED = ("السلام Hotel 5 (أ)", "Cafe שָׁלוֹם 12")
WHOLE_SCRIPTS = ("مطعم السلام", "קפה נמרוד", "किताब घर", "ร้านน้ำชา", "Кафе Пушкинъ", "Office fjord", *SCRIPTS[2:4])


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
