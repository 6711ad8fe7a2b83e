from itertools import combinations

import numpy as np
import pytest
from shapely import box

from labeling import label, read_places
from labeling.drawing.dots import MAX_DOTS, MAX_DRAFT_DOTS
from labeling.drawing.palette import COLORS, Look, looks
from labeling.drawing.scene import Markers, Text, leaves
from labeling.drawing.whole_page import scene_of
from labeling.text.font import width
from tests.builders import make_places, scattered

# Machado, Oliveira and Fernandes (2009), at full severity, for linear RGB.
DEFICIENCIES = {
    "protanopia": [[0.152286, 1.052583, -0.204868], [0.114503, 0.786281, 0.099216], [-0.003882, -0.048116, 1.051998]],
    "deuteranopia": [[0.367322, 0.860646, -0.227968], [0.280085, 0.672501, 0.047413], [-0.011820, 0.042940, 0.968881]],
    "tritanopia": [[1.255528, -0.076749, -0.178779], [-0.078411, 0.930809, 0.147602], [0.004733, 0.691367, 0.303900]],
}


def layer(scene, name):
    return leaves(*(group for group in scene.map_layers + scene.page_layers if group.name == name))


def text_box(text):
    length = width(text.text, text.font) * text.size
    left = text.x - length * {"left": 0, "center": 0.5, "right": 1}[text.align]
    return box(left, text.y - 0.9 * text.size, left + length, text.y + 0.25 * text.size)


def lab(color, deficiency):
    channels = np.frombuffer(bytes.fromhex(color[1:]), np.uint8) / 255
    linear = np.where(channels < 0.04045, channels / 12.92, ((channels + 0.055) / 1.055) ** 2.4)
    to_xyz = np.array([[0.4124, 0.3576, 0.1805], [0.2126, 0.7152, 0.0722], [0.0193, 0.1192, 0.9505]])
    x, y, z = np.cbrt(to_xyz @ np.clip(np.dot(deficiency, linear), 0, 1) / to_xyz.sum(axis=1))
    return np.array([116 * y - 16, 500 * (x - y), 200 * (y - z)])


@pytest.mark.parametrize("deficiency", DEFICIENCIES)
def test_colors_stay_apart_for_color_blind_readers(deficiency):
    seen = [lab(color, DEFICIENCIES[deficiency]) for color in COLORS]
    assert min(np.linalg.norm(first - second) for first, second in combinations(seen, 2)) > 10


def test_thirty_categories_differ_without_color():
    names = [f"c{number}" for number in range(30)]
    problem = label(make_places(scattered(dict.fromkeys(names, 1))), categories=names, method="priority").problem
    assert len({(look.symbol, look.hollow) for look in looks(problem).values()}) == 30


def test_a_category_keeps_its_look_when_others_are_hidden(helsinki):
    name, look = list(looks(label(helsinki, f=1).problem).items())[4]
    assert looks(label(helsinki, categories=[name]).problem) == {name: look}


@pytest.mark.parametrize("frame", ["rectangle", "circle"])
@pytest.mark.parametrize(("size", "font_size"), [((480, 560), 12), ((1000, 700), 8), ((1000, 700), 20), ("A4", 12)])
def test_no_text_meets_another_or_leaves_the_page(helsinki, frame, size, font_size):
    options = {"categories": helsinki.categories, "title": "A long title " * 20, "method": "priority"}
    scene = scene_of(label(helsinki, frame=frame, size=size, font_size=font_size, **options))
    assert " ".join(text.text for text in layer(scene, "attribution")).startswith(
        "© OpenStreetMap contributors (ODbL, openstreetmap.org/copyright)"
    )
    boxes = [text_box(item) for item in leaves(*scene.page_layers) if isinstance(item, Text)]
    assert all(box(0, 0, scene.width, scene.height).contains(each) for each in boxes)
    assert not any(first.intersects(second) for first, second in combinations(boxes, 2))


def test_the_scale_bar_is_true():
    layout = label(make_places([("a", "x", 10, 60), ("b", "x", 10, 60.01)]))
    bar, caption = layer(scene_of(layout), "scale bar")
    meters_per_pixel = 1113 / np.ptp(layout.problem.points[:, 1])
    assert np.ptp(bar.points[:, 0]) * meters_per_pixel == pytest.approx(
        float(caption.text.removesuffix(" m")), rel=0.01
    )


@pytest.mark.parametrize(("draft", "most"), [(True, MAX_DRAFT_DOTS), (False, MAX_DOTS)])
def test_dots_are_thinned_but_keep_the_most_important(draft, most):
    places = make_places(scattered({"cafe": 20_000}))
    (dots,) = layer(scene_of(label(places, method="priority"), draft=draft), "places")
    assert isinstance(dots, Markers)
    assert 0.99 * most < len(dots.points) <= most
    assert places.ids[places.weights.argmax()] in dots.ids


def test_thinned_dots_still_show_where_the_crowd_is_and_keep_a_lonely_place():
    random = np.random.default_rng(1)
    west, east = random.uniform((0, 0), (1, 1), (16_000, 2)), random.uniform((1, 0), (2, 1), (4000, 2))
    places = make_places([(f"p{n}", "x", *point) for n, point in enumerate([*west, *east, (1, 1.2)])])
    layout = label(places, labels=0, bbox=(0, 0, 2, 1.3), basemap="none")
    (dots,) = layer(scene_of(layout, draft=True), "places")
    assert 0.65 < np.mean(dots.points[:, 0] < layout.problem.page.frame.middle[0]) < 0.8
    assert places.ids[places.lat.argmax()] in dots.ids


def test_markers_shrink_only_where_many_overlap():
    def size(apart):
        rows = [(f"p{n}", "x", n // 2 + n % 2 * apart, n // 2 % 3) for n in range(12)]
        return layer(scene_of(label(make_places(rows), basemap="none")), "markers")[0].size

    assert (size(0.5), size(0.01)) == pytest.approx((9.6, 7.5), abs=0.05)


def test_the_first_eight_categories_differ_in_the_color_of_their_text():
    seen = [lab(Look(color, "circle", hollow=False).text_color, np.eye(3)) for color in COLORS[:8]]
    assert min(np.linalg.norm(first - second) for first, second in combinations(seen, 2)) > 20


def test_the_figure_is_valid_plotly():
    figure = label(read_places("sample:small")).figure()
    assert any(trace.uid.startswith("labels") for trace in figure.data)
