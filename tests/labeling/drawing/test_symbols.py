"""Pictograms, chosen shapes, and looks that stay."""

from itertools import permutations

import numpy as np
import pytest

from labeling.drawing.palette import looks
from labeling.drawing.symbols import SYMBOLS, outline
from labeling.errors import InputError
from labeling.model import pictograms
from labeling.model.markers import marker_size
from labeling.model.settings import Settings
from labeling.placement.problem import pose
from tests.builders import make_places, scattered


def looks_of(counts, **settings):
    return looks(pose(make_places(scattered(counts)), Settings(**settings)))


@pytest.mark.parametrize(
    ("pictogram", "names"),
    {
        "museum": ["Museum", "MUSEOS", "Musées", "Museen", "Музеи", "博物館", "박물관", "Museo de arte", "Art museums"],
        "hotel": ["Hôtels", "guest_house", "Hoteles"],
        "cafe": ["Café", "Кафе", "coffee shops", "Cafés & bars"],
        "parking": ["Car park", "Parkplatz"],
        "": ["Place", "Other", "Spain", "Plaza", "Tours", "Food bank", "Church Street", "Non-hotel", "TOP", "", "*"],
    }.items(),
)
def test_a_name_gets_its_pictogram_or_none(pictogram, names):
    assert {name: pictograms.find_pictogram(name) for name in names} == dict.fromkeys(names, pictogram)


def test_every_pictogram_fills_its_disc_and_has_a_name_of_its_own():
    assert not set(pictograms.names()) & {*SYMBOLS, "icons", "shapes"}
    assert all(0.6 < np.nanmax(np.hypot(*outline(name, 2).T)) < 0.85 for name in pictograms.names())


def test_a_choice_wins_and_a_category_without_a_match_keeps_its_shape():
    counts = {"cafe": 4, "hotel": 3, "misc": 2, "zoo": 1}
    plain, chosen = looks_of(counts), looks_of(counts, symbols={"hotel": "castle", "zoo": "star", "*": "icons"})
    assert [look.pictogram for look in chosen.values()] == ["cafe", "castle", "", ""]
    assert (chosen["misc"], chosen["zoo"].symbol) == (plain["misc"], "star")


def test_a_chosen_shape_is_not_left_to_another_category():
    assert len({look.symbol for look in looks_of({"a": 2, "b": 1}, symbols={"b": "circle"}).values()}) == 2


def test_an_unknown_symbol_is_refused_with_a_near_one():
    with pytest.raises(InputError, match="museum"):
        looks_of({"a": 1}, symbols={"a": "musuem"})


def test_markers_need_more_room_only_if_there_is_a_pictogram():
    sizes = [marker_size(Settings(symbols="icons", categories=(name,))) for name in ("misc", "cafe")]
    assert sizes[0] == marker_size(Settings()) < sizes[1]


@pytest.mark.parametrize("many", [12, 30])
def test_adding_a_category_recolors_no_other(many):
    counts = {f"c{rank}": many - rank for rank in range(many)}
    for names in permutations(["c0", "c9", "c11"], 3):
        before, after = looks_of(counts, categories=names[:2]), looks_of(counts, categories=names)
        assert before.items() < after.items()
        assert len({look.color for look in after.values()}) == 3


def test_a_series_of_maps_shares_its_colors():
    first = {name: look.color for name, look in looks_of({"a": 5, "b": 1}).items()}
    second = looks_of({"b": 5, "c": 3, "d": 1}, colors=first)
    assert second["b"].color == first["b"]
    assert len({*first.values(), second["c"].color, second["d"].color}) == 4
