import io
import re

import numpy as np
import pytest
from PIL import Image, ImageColor

from labeling.drawing.palette import looks
from labeling.drawing.scene import HALO
from labeling.errors import InputError
from labeling.export.png import MAX_PIXELS
from labeling.text.font import width
from tests.labeling.export.likeness import DPI, difference, pdf_picture
from tests.labeling.export.samples import (
    city,
    export,
    keyed,
    leaflet,
    on_map,
    own_typeface,
    picture,
    ring,
    scripts,
    with_ground_name,
)

RED, GREEN = (255, 0, 0), (0, 255, 0)


def test_size_and_resolution_follow_the_paper():
    image = Image.open(io.BytesIO(export(ring(["One", "Two"], size="A4"), ".png", dpi=150)))
    assert image.size == (1240, 1754)
    assert image.info["dpi"] == pytest.approx((150, 150), abs=0.02)
    assert image.convert("RGBA").getextrema()[3] == (255, 255)


def test_each_box_is_filled_with_text_in_its_categorys_color():
    layout, zoom = city("circle"), 3
    image, look = picture(layout, 96 * zoom), looks(layout.problem)
    for label in layout.labels:
        without_bracket = np.add(label.box, (0, 0, -1, 0) if label.side == "left" else (1, 0, 0, 0))
        pixels = np.asarray(image.crop([round(edge * zoom) for edge in without_bracket]), dtype=int)
        assert tuple(pixels.min(axis=(0, 1))) == ImageColor.getrgb(look[label.category].text_color)
        columns = np.flatnonzero((pixels < 220).any(axis=(0, 2)))
        # Side bearings are blank, and a few letters overhang.
        assert -3 < (np.ptp(columns) + 1) / zoom - 12 * max(map(width, label.lines)) < 1


@pytest.mark.parametrize("make", [city, scripts, on_map, keyed, own_typeface, leaflet])
def test_png_and_pdf_show_the_same(make):
    assert difference(picture(make(), DPI), pdf_picture(export(make(), ".pdf"))) < 60


@pytest.mark.parametrize("suffix", [".png", ".pdf"])
def test_a_halo_rims_turned_text_without_covering_it(suffix, monkeypatch):
    layout = with_ground_name(monkeypatch)
    content = export(layout, suffix, dpi=DPI)
    image = pdf_picture(content) if suffix == ".pdf" else Image.open(io.BytesIO(content)).convert("RGB")
    letters, halo = (np.argwhere((np.asarray(image) == color).all(axis=2)) * 96 / DPI for color in (RED, GREEN))
    assert letters.mean(axis=0) == pytest.approx((186, 253), abs=4)
    assert np.degrees(np.arctan(np.polyfit(letters[:, 1], letters[:, 0], 1)[0])) == pytest.approx(30, abs=3)
    assert np.ptp(halo[:, 1]) - np.ptp(letters[:, 1]) == pytest.approx(2 * HALO * 30, abs=1.5)


def test_one_wrong_letter_would_be_noticed():
    assert difference(*(picture(ring([name], size=(500, 300)), DPI) for name in ("Cafe 8", "Cafe 7"))) > 60


def test_too_many_pixels_are_refused_with_a_resolution_that_fits():
    with pytest.raises(InputError, match="dpi or less") as refusal:
        export(city(), ".png", dpi=2000)
    offered = int(re.search(r"Choose (\d+)", str(refusal.value))[1])
    assert 0.99 * MAX_PIXELS < 1000 * 700 * (offered / 96) ** 2 <= MAX_PIXELS
