import labeling
from labeling.drawing.dots import GREY
from labeling.drawing.scene import leaves
from labeling.drawing.whole_page import scene_of
from tests.builders import make_places, scattered


def colors(layout):
    (places,) = (group for group in scene_of(layout).map_layers if group.name == "places")
    return {key: dots.fill for dots in leaves(places) for key in dots.ids}


def test_left_out_categories_stay_grey_and_an_excluded_place_leaves_no_dot():
    places = make_places(scattered({"cafe": 4, "bank": 3}))
    cafes, banks = ([place.id for place in places if place.category == name] for name in ("cafe", "bank"))
    drawn = colors(labeling.label(places, categories=["cafe"], exclude=[cafes[0], banks[0]], basemap="none"))
    assert {key: color == GREY for key, color in drawn.items()} == dict.fromkeys(cafes[1:], False) | dict.fromkeys(
        banks[1:], True
    )


def test_a_whole_town_shows_only_the_chosen_categories(helsinki):
    assert GREY not in colors(labeling.label(helsinki, categories=["cafe"], f=2, basemap="none")).values()
