"""The names that tell the reader of an automatic page where they are, and the language of the page."""

import numpy as np
import pytest
import shapely

from labeling import label
from labeling.drawing.scene import Text
from labeling.drawing.whole_page import scene_of
from labeling.model.languages import guess_language
from labeling.page.focus import find_focus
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
