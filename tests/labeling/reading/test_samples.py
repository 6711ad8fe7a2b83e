import unicodedata
from pathlib import Path

import numpy as np
import pytest
import shapely

import labeling
from labeling.errors import InputError
from labeling.model.option_list import OPTIONS
from labeling.reading.atlas import is_on_land
from labeling.reading.samples import SAMPLES, load_sample
from solvers import METHODS

FOLDER = Path(__file__).parents[3] / "data" / "samples"


@pytest.mark.parametrize("name", SAMPLES)
def test_a_sample_keeps_the_promises_of_places(name):
    places = load_sample(name)
    assert len(set(places.ids)) == len(places) > 0
    assert all(name.strip() for name in places.names)
    assert (np.abs(places.lon) <= 180).all()
    assert (np.abs(places.lat) <= 90).all()
    assert (places.weights > 0).all()
    assert places.attribution


def test_helsinki_brings_its_streets_with_their_names():
    basemap = load_sample("helsinki").basemap
    assert basemap.attribution
    assert all(shapely.is_valid(shapes).all() for shapes in basemap.layers.values())
    assert ("Mannerheimintie", "street") in {name[:2] for name in basemap.names}


def test_the_files_are_small_and_each_has_its_licence():
    licences = (FOLDER / "LICENSES.md").read_text(encoding="utf-8")
    assert [file.name for file in FOLDER.iterdir() if f"`{file.name}`" not in licences] == ["LICENSES.md"]
    assert sum(file.stat().st_size for file in FOLDER.iterdir()) < 5_000_000


def test_an_unknown_sample_lists_the_known():
    with pytest.raises(InputError, match="helsinki, world, greece, small"):
        load_sample("atlantis")


def test_helsinki_has_readable_categories():
    categories = set(load_sample("helsinki").categories)
    assert categories >= {"Shop", "Restaurant", "Monument", "Café", "Bar", "Hotel", "Museum", "Theatre"}
    assert not categories & {"Yes", "Elielinaukio"}
    assert not any("_" in category for category in categories)


def test_world_cities_are_weighted_by_population():
    by_name = {place.name: place for place in sorted(load_sample("world"), key=lambda place: place.weight)}
    assert [by_name[name].category for name in ("Tokyo", "Lagos", "Sydney")] == ["Asia", "Africa", "Oceania"]
    assert by_name["Tokyo"].weight > 5_000_000 > by_name["Helsinki"].weight > 500_000


def test_greece_is_in_greek_with_todays_names():
    places = load_sample("greece")
    letters = {sign for text in (*places.names, *places.categories) for sign in text if sign.isalpha()}
    assert {unicodedata.name(letter).split()[0] for letter in letters} == {"GREEK"}
    assert places.names[np.argsort(-places.weights)[:4]].tolist() == ["Αθήνα", "Θεσσαλονίκη", "Πάτρα", "Πειραιάς"]


@pytest.mark.parametrize("name", ["world", "greece"])
def test_towns_stand_on_land(name):
    places = load_sample(name)
    assert is_on_land(places.lon, places.lat).mean() > 0.995


def test_the_sea_is_no_land():
    assert is_on_land([-30, 51, 179.99, 7.59], [30, 42, 0, 47.59]).tolist() == [False, False, False, True]


@pytest.mark.parametrize("frame", OPTIONS["frame"].choices)
@pytest.mark.parametrize("method", METHODS)
def test_every_method_shows_every_category_of_the_small_sample(method, frame):
    counts = labeling.label(load_sample("small"), method=method, frame=frame).counts
    assert sorted(category for category, count in counts.items() if count) == ["Café", "Hotel", "Museum"]


@pytest.mark.parametrize("frame", OPTIONS["frame"].choices)
def test_the_small_sample_is_all_in_view_but_has_a_conflict(frame):
    places = load_sample("small")
    layout = labeling.label(places, method="max-weight", frame=frame, leaders="straight")
    assert len(layout.labels) < sum(layout.problem.in_view.values()) == len(places)
