"""The names that tell the reader of an automatic page where they are, and the language of the page."""

import numpy as np
import pytest
import shapely

from labeling import label
from labeling.choosing.arrange import arrange
from labeling.drawing.scene import Markers, Shape, Text
from labeling.drawing.whole_page import scene_of
from labeling.model.basemap import Name
from labeling.model.languages import guess_language
from labeling.model.settings import Settings
from labeling.model.view import View
from labeling.page.focus import find_focus
from labeling.page.name_wording import word_name
from labeling.placement.problem import pose
from tests.builders import make_places
from tests.labeling.drawing.test_drawing import layer, text_box


def around(lon, lat, spread, count, name="Site", seed=0):
    offsets = np.random.default_rng(seed).uniform(-spread, spread, (count, 2))
    return [(f"{name} {n}", "a", lon + x, lat + y, 1) for n, (x, y) in enumerate(offsets.tolist())]


def ground_names(layout):
    return [item.text for item in layer(scene_of(layout), "ground names") if isinstance(item, Text)]


def test_a_part_of_a_large_country_is_named_by_its_provinces():
    names = ground_names(label(make_places(around(-85.3, 35, 1.4, 14)), placement="auto"))
    assert {"TENNESSEE", "GEORGIA"} <= set(names)
    assert "UNITED STATES" not in names


def test_a_label_steps_aside_for_the_chief_town():
    places = make_places([("Long Meadow Farm", "a", -4.05, 40.37, 1), ("X", "a", -6, 39, 1), ("Y", "a", -1.5, 42, 1)])
    for placement, is_covered in (("map", True), ("auto", False)):
        layout = label(places, placement=placement, size=(800, 600), bbox=(-6.5, 38.5, -1, 42.5))
        (madrid,) = layout.problem.view.locate([-3.703], [40.416], layout.problem.page.frame.middle)
        assert any(shapely.box(*each.box).contains(shapely.Point(madrid)) for each in layout.labels) is is_covered
    assert "Madrid" in ground_names(layout)


def test_a_province_is_picked_out_with_an_enclave_that_holds_places():
    layout = label(make_places(around(13.4, 52.5, 0.05, 5) + around(13.3, 52.4, 0.8, 6)), placement="auto")
    focus = find_focus(layout.problem.places, layout.problem.settings)
    assert focus.name == "Brandenburg"
    assert shapely.contains_xy(focus.territory, 13.4, 52.52)


@pytest.mark.parametrize(
    ("names", "category", "language"),
    [
        (["Iglesia Mayor", "Playa Blanca", "Mirador del Río", "Teguise"], "Cultura", "es"),
        (["Los Angeles", "El Paso", "The Alamo", "Mill Road", "Denver", "Town of Bath"], "a", ""),
        (["Zamek Królewski", "Łazienki", "Kościół św. Anny", "Pałac Kultury"], "a", "pl"),
    ],
)
def test_the_language_of_names_in_latin_letters_is_told_by_their_words(names, category, language):
    assert guess_language(make_places([(name, category, n, 0, 1) for n, name in enumerate(names)])) == language


def test_a_hebrew_key_runs_from_the_right():
    layout = label(make_places(around(34.8, 32, 0.1, 60, "קפה")), placement="key", language="he", basemap="none")
    assert layout.labels[0].box[0] > layout.labels[-1].box[0]
    texts = [item for item in layer(scene_of(layout), "labels") if isinstance(item, Text)]
    first = layout.labels[0]
    number, name = (
        next(
            text_box(each) for each in texts if each.text == text and shapely.box(*first.box).intersects(text_box(each))
        )
        for text in (str(first.number), first.text)
    )
    assert first.box[0] <= name.bounds[0] < name.bounds[2] < number.bounds[0] < first.box[2]


def test_the_capital_is_bold_and_every_town_has_a_sign_that_gives_way_to_a_marker():
    towns = [(21.012, 52.23), (19.937, 50.061), (18.646, 54.352), (17.033, 51.1), (16.93, 52.407)]
    places = make_places([(f"Kemping {n}", "a", *at, 1) for n, at in enumerate(towns)])
    layout = label(places, placement="auto", language="pl", focus="Poland")
    items = layer(scene_of(layout), "ground names")
    fonts = {item.text: item.font for item in items if isinstance(item, Text)}
    assert {"Kraków", "Gdańsk", "Wrocław", "Poznań", "Morze Bałtyckie"} <= fonts.keys()
    assert [text for text, font in fonts.items() if font == "<bold>"] == ["Warszawa"]
    assert "Berlin" not in fonts
    signs = shapely.multipoints(np.vstack([item.points for item in items if isinstance(item, Markers)]))
    assert all(4 < signs.distance(shapely.Point(each.point)) < 14 for each in layout.labels)
    (lodz,) = layout.problem.view.locate([19.47], [51.77], layout.problem.page.frame.middle)
    assert signs.distance(shapely.Point(lodz)) < 2


def test_a_town_amid_dots_keeps_its_sign_and_has_its_name_on_a_leader():
    crowd = around(19.47, 51.77, 0.22, 500) + around(19.47, 51.77, 1.5, 20)
    layout = label(make_places(crowd), placement="auto", bbox=(16, 50, 23, 54), inset=[], language="pl")
    items = layer(scene_of(layout), "ground names")
    (lodz,) = shapely.points(layout.problem.view.locate([19.47], [51.77], layout.problem.page.frame.middle))
    (name,) = (text_box(item) for item in items if isinstance(item, Text) and item.text == "Łódź")
    (leader,) = (shapely.LineString(item.points[:2]) for item in items if isinstance(item, Shape))
    assert max(leader.distance(lodz), leader.distance(name)) < 3 < 15 < name.distance(lodz)


@pytest.mark.parametrize(("placement", "name"), [("map", "Poznan – Zamek Wilhelma"), ("key", "Poznan")])
def test_a_town_is_not_named_where_a_label_or_a_key_says_its_name(placement, name):
    places = make_places([(name, "a", 16.92, 52.408, 1), ("Rynek", "a", 17.033, 51.11, 1)])
    names = ground_names(label(places, placement=placement, bbox=(15, 50.5, 19, 53), language="pl"))
    assert {"Poznań", "Wrocław"} & set(names) == {"Wrocław"}


def test_a_map_of_one_town_names_neither_that_nor_its_districts():
    assert ground_names(label(make_places(around(12.49, 41.9, 0.03, 6)), placement="auto")) == []


@pytest.mark.parametrize(
    ("name", "kind", "language", "expected"),
    [("Celtic Sea", "water", "cs", ""), ("Poland", "country", "cs", "Polsko"), ("Morava", "water", "pl", "Morawa"),
     ("Da Nang", "town", "vi", "Đà Nẵng"), ("Jambi City", "town", "id", "Jambi"), ("Vltava", "water", "cs", "Vltava")],
)  # fmt: skip
def test_no_english_name_stands_on_a_page_in_another_language(name, kind, language, expected):
    named = Name(name, kind, 2e6, shapely.Point())
    assert word_name(named, make_places(around(0, 0, 1, 1)), Settings(language=language), "") == expected


def test_a_sea_is_named_though_the_projection_makes_an_outline_cross_itself():
    view = View(-119.38723, 50.81854, 4.37098, "local@-119.27,50.25")
    settings = Settings(view=view, projection="local", size=(1530, 846), placement="map")
    assert "Pacific Ocean" in ground_names(arrange(pose(make_places([("Denali", "a", -151, 63)]), settings)))
