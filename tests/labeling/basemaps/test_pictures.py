import io
import struct
import zlib

import numpy as np
import pytest
from PIL import Image

import labeling
from labeling.drawing.scene import leaves
from labeling.drawing.whole_page import scene_of
from tests.labeling.basemaps.looking import map_of
from tests.labeling.export.samples import export_with_warnings

RED, GREEN, BLUE, YELLOW = QUARTERS = (200, 0, 0), (0, 160, 0), (0, 0, 200), (220, 220, 0)


def plan():
    """400 by 200 pixels: red and green above, blue and yellow below."""
    return Image.fromarray(np.array([[RED, GREEN], [BLUE, YELLOW]], np.uint8).repeat(100, 0).repeat(200, 1))


def plain(tmp_path, points):
    path = tmp_path / "rooms.csv"
    path.write_text("name,x,y\n" + "".join(f"Room {n},{x},{y}\n" for n, (x, y) in enumerate(points)))
    return labeling.read_places(path, crs="plain")


def colors_at_places(places, picture, **options):
    layout = labeling.label(places, basemap=str(picture), labels=0, dots=False, size=(400, 300), **options)
    content, warnings = export_with_warnings(layout, ".png", dpi=96)
    assert warnings == []
    image = Image.open(io.BytesIO(content)).convert("RGB")
    return [image.getpixel(tuple(map(int, point))) for point in layout.problem.points[np.argsort(places.names)]]


@pytest.mark.parametrize(
    ("points", "options"),
    [
        ([(192, 92), (208, 92), (192, 108), (208, 108)], {}),
        ([(192, 108), (208, 108), (192, 92), (208, 92)], {"y_axis": "up"}),
        ([(48, 46), (52, 46), (48, 54), (52, 54)], {"extent": (0, 100, 100, 0)}),
    ],
    ids=["pixels", "y up", "percent"],
)
def test_a_place_lies_on_its_own_pixel(tmp_path, points, options):
    plan().save(tmp_path / "plan.png")
    assert colors_at_places(plain(tmp_path, points), tmp_path / "plan.png", **options) == list(QUARTERS)


def test_a_photograph_is_turned_as_its_camera_says(tmp_path):
    exif = Image.Exif()
    exif[0x0112] = 6  # A viewer turns it a quarter clockwise.
    plan().rotate(90, expand=True).save(tmp_path / "plan.JPG", exif=exif)
    seen = colors_at_places(plain(tmp_path, [(50, 50), (350, 50), (50, 150), (350, 150)]), tmp_path / "plan.JPG")
    assert seen == [pytest.approx(color, abs=8) for color in QUARTERS]


@pytest.mark.parametrize(
    ("image", "color"),
    [(Image.new("RGBA", (9, 9), (0, 0, 0, 0)), (255,) * 3), (Image.new("I;16", (9, 9), 257 * 100), (100,) * 3)],
    ids=["transparent", "16 bits"],
)
def test_a_picture_looks_as_it_does_in_a_viewer(tmp_path, image, color):
    image.save(tmp_path / "plan.png")
    assert colors_at_places(plain(tmp_path, [(3, 3), (6, 6)]), tmp_path / "plan.png") == [color, color]


def test_plain_positions_have_no_ground_and_take_no_map(tmp_path):
    places = plain(tmp_path, [(10, 50), (12, 52)])
    scene = scene_of(labeling.label(places))
    assert (leaves(scene.map_layers[0]), scene.ground, scene.warning) == ([], "#ffffff", "")
    with pytest.raises(labeling.InputError, match="only be a PNG or JPEG"):
        labeling.label(places, basemap="streets")


def test_a_picture_under_places_on_the_earth_names_the_remedy(tmp_path):
    plan().save(tmp_path / "plan.png")
    with pytest.raises(labeling.InputError, match="crs='plain'"):
        map_of(basemap=str(tmp_path / "plan.png"))


def test_a_vast_picture_is_refused_by_its_header_and_a_damaged_one_clearly(tmp_path):
    places, file = plain(tmp_path, [(1, 1), (2, 2)]), io.BytesIO()
    plan().save(file, "png")
    content = file.getvalue()
    header = b"IHDR" + struct.pack(">II", 30_000, 20_000) + content[24:29]
    vast = content[:12] + header + struct.pack(">I", zlib.crc32(header)) + content[33:]
    cases = [(vast, "30,000 by 20,000 pixels"), (content[:200], "cut short"), (b"<html>", "not a PNG"), (b"", "not a")]
    for number, (bad, cause) in enumerate(cases):
        (path := tmp_path / f"{number}.png").write_bytes(bad)
        with pytest.raises(labeling.InputError, match=cause):
            labeling.label(places, basemap=str(path))
