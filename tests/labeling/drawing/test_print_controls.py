"""Margins, headings, switches and the user's typeface, and how each placement is drawn."""

from itertools import combinations

import numpy as np
import pytest
from shapely import LineString, MultiLineString, Point, box

from labeling import InputError, label
from labeling.drawing.palette import looks
from labeling.drawing.scene import Text, pieces
from labeling.drawing.whole_page import scene_of
from labeling.model.credits import merge_credits
from tests.builders import in_a_ring, make_places, scattered
from tests.labeling.drawing.test_drawing import layer, text_box
from tests.labeling.export.samples import on_map, wide_font

WAYS = [{"leaders": "fan"}, {"leaders": "elbow"}, {"leaders": "straight"}, {"placement": "map"}, {"placement": "key"}]
PLACES = make_places(scattered({"fast_food": 12, "cafe": 12}))


def words(layout, name, *, draft=False):
    return [item.text for item in layer(scene_of(layout, draft=draft), name) if isinstance(item, Text)]


@pytest.mark.parametrize("way", WAYS)
def test_all_text_is_in_the_users_typeface_apart_and_within_the_margin(way):
    texts = {"title": "A long title " * 8, "subtitle": "And more " * 20, "source_line": "Our own survey, " * 12}
    layout = label(PLACES, labels=10, margin="15mm", font=wide_font(), size="A4", **texts, **way)
    scene, margin = scene_of(layout), 15 / 25.4 * 96 - 0.05
    assert {text.font for text in scene.texts} == {wide_font()}
    boxes = [text_box(text) for text in scene.texts]
    assert all(box(margin, margin, scene.width - margin, scene.height - margin).contains(each) for each in boxes)
    assert not any(first.intersects(second) for first, second in combinations(boxes, 2))
    assert " ".join(words(layout, "title")).endswith(texts["subtitle"].strip())
    assert " ".join(words(layout, "attribution")).endswith(texts["source_line"].strip())


@pytest.mark.parametrize("way", WAYS)
def test_labels_can_be_black(way):
    scene = scene_of(label(PLACES, labels=6, text_color="black", **way))
    assert {text.color for text in scene.texts if text.id} == {"#000000"}


@pytest.mark.parametrize(("option", "name"), [("dots", "places"), ("legend", "legend"), ("scale_bar", "scale bar")])
def test_a_switch_takes_away_its_layer(option, name):
    assert layer(scene_of(label(PLACES, labels=4)), name)
    assert not layer(scene_of(label(PLACES, labels=4, **{option: False})), name)


@pytest.mark.parametrize(
    ("options", "margin"),
    [
        ({}, 8),
        ({"size": "A4"}, 26.46),
        ({"size": "Letter-landscape", "placement": "key"}, 26.46),
        ({"size": "A4", "margin": 0}, 0),
        ({"size": "A4", "leaders": "straight"}, 8),
    ],
)
def test_paper_gets_a_margin_that_printers_reach(options, margin):
    page = label(PLACES, labels=0, **options).problem.page
    assert (page.room[0], page.height - page.footer[3]) == pytest.approx((margin, margin))


def test_a_margin_that_leaves_no_room_is_refused():
    with pytest.raises(InputError, match="smaller margin"):
        label(PLACES, margin=345)


def test_the_legend_is_readable_but_keeps_what_the_user_typed():
    layout = label(PLACES, labels=4, rename={"cafe": "my_cafés"})
    assert sorted(words(layout, "legend")) == ["Fast food", "my_cafés"]
    assert set(layout.counts) == {"fast_food", "my_cafés"}


def test_a_drafts_legend_counts_every_category_and_the_finished_one_names_those_on_the_map():
    places = make_places([("A", "Inn", 0, 0), ("B", "Inn", 1, 1), ("C", "Spa", 0, 1), ("D", "Zoo", 50, 50)])
    options = {"categories": ["Inn", "Spa", "Zoo"], "bbox": (-1, -1, 2, 2), "mix": {"Inn": 2, "Spa": 0, "Zoo": 0}}
    layout = label(places, **options)
    assert words(layout, "legend", draft=True) == ["Inn", "2", "Spa", "0", "Zoo", "0"]
    assert words(layout, "legend") == ["Inn", "Spa"]
    assert words(label(places, dots=False, **options), "legend") == ["Inn"]
    symbol, *_, last = layer(scene_of(layout, draft=False), "legend")
    assert (symbol.points[0, 0] - symbol.size / 2 + text_box(last).bounds[2]) / 2 == pytest.approx(500, abs=1)


def test_other_comes_last_in_the_legend():
    names = ["Other", "Zoo", "Inn"]
    assert words(label(make_places(in_a_ring(names, names)), categories=names), "legend") == ["Zoo", "Inn", "Other"]


def test_a_legend_of_several_rows_stands_in_columns():
    names = ["Boat ramps and slipways", "Camping", "Food and convenience", "Gauges", "River mouths", "Outfitters"]
    layout = label(make_places(in_a_ring(names, names)), categories=names, size=(600, 500))
    texts = [item for item in layer(scene_of(layout), "legend") if isinstance(item, Text)]
    assert [text.text for text in sorted(texts, key=lambda text: (text.x, text.y))] == names
    assert (len({text.x for text in texts}), len({text.y for text in texts})) == (3, 2)


def test_the_scale_bar_and_the_credits_line_up_with_the_frame(helsinki):
    layout = label(helsinki, labels=8, source_line="Our survey")
    scene, (left, _, right, _) = scene_of(layout), layout.problem.page.frame.box
    assert layer(scene, "scale bar")[0].points[0, 0] == left
    assert [(text.x, text.align) for text in layer(scene, "attribution")] == [(right, "right")] * 2


def test_the_title_grows_with_the_page():
    papers = ("A5", "A4", "A3", "Letter")
    sizes = [label(PLACES, labels=0, title="Walks", size=size).problem.page.heading[0].size for size in papers]
    assert sizes == [18, 24.8, 33, 25.5]


def test_a_lone_category_has_no_legend_and_with_straight_leaders_keeps_its_frame():
    def frame(**options):
        return label(PLACES, labels=4, **options).problem.page.frame

    assert not words(label(PLACES, categories=["cafe"]), "legend")
    assert not words(label(PLACES, categories=["cafe"], leaders="straight"), "legend")
    assert frame(categories=["cafe"], leaders="straight") == frame(leaders="straight")
    assert frame(categories=["cafe"], placement="map").height > frame(placement="map").height


def test_readable_names_never_add_a_row_to_a_straight_maps_legend():
    names = [f"tv_wc_{letter}" for letter in "abcd"]
    places = make_places(in_a_ring(names, names))
    for page_width in range(400, 440, 2):
        options = {"leaders": "straight", "size": (page_width, 500), "labels": 0}
        readable, raw = label(places, **options), label(places, rename=dict(zip(names, names, strict=True)), **options)
        assert (words(readable, "legend")[0], words(raw, "legend")[0]) == ("TV WC a", "tv_wc_a")
        assert readable.problem.page.frame == raw.problem.page.frame


@pytest.mark.parametrize(
    ("options", "bracketed"),
    [({"leaders": "elbow"}, True), ({"frame": "circle"}, True), ({"frame": "circle", "leaders": "straight"}, False)],
)
def test_leaders_follow_their_paths_and_end_on_a_bracket(options, bracketed):
    layout = label(PLACES, labels=12, **options)
    drawn = MultiLineString(
        [part for shape in layer(scene_of(layout), "leaders") for part in pieces(shape.points)]
    ).buffer(0.01)
    for each in layout.labels:
        assert drawn.contains(LineString(each.path))
    inner_edges = [Point(each.path[-1][0], (each.box[1] + each.box[3]) / 2) for each in layout.labels]
    assert all(drawn.contains(point) for point in inner_edges) == bracketed


def test_on_the_map_text_has_a_halo_and_no_dot_lies_under_it():
    layout = on_map()
    scene = scene_of(layout)
    dots = np.vstack([markers.points for markers in layer(scene, "places")])
    assert {text.halo for text in layer(scene, "labels")} == {"#ffffff"}
    assert not any(box(*each.box).contains(Point(dot)) for each in layout.labels for dot in dots)


def test_a_source_that_both_data_and_ground_name_is_credited_once():
    assert (
        merge_credits("GeoNames · Us", "", "GSHHG · GeoNames (CC BY 4.0) · Us") == "Us · GSHHG · GeoNames (CC BY 4.0)"
    )


def test_fourteen_categories_differ_in_color():
    names = [f"c{number}" for number in range(14)]
    problem = label(make_places(in_a_ring(names, names)), categories=names).problem
    assert len({look.color for look in looks(problem).values()}) == 14


def test_the_scale_bar_of_a_continent_says_where_it_is_true():
    places = make_places([("Tromsø", "x", 19, 70), ("Malta", "x", 14.5, 36)])
    layout = label(places, basemap="none")
    assert words(layout, "scale bar")[0].endswith(f"km at {layout.problem.view.lat:.0f}° N")
