"""What a locator map needs of its ground: a focus, relief, an overview and the reader's language."""

import io
import json
import sqlite3
from contextlib import closing

import numpy as np
import pypdfium2
import pytest
import shapely
from PIL import Image

import labeling
from labeling.basemaps.source import WATER
from labeling.drawing.ground.style import FOCUS
from labeling.drawing.palette import looks
from labeling.drawing.scene import Shape, Text, leaves, pieces
from labeling.drawing.whole_page import scene_of
from labeling.model.categories import gather_rare_categories
from labeling.model.languages import LANGUAGES
from labeling.model.page_words import check_words, list_words
from labeling.model.settings import Settings
from labeling.page.focus import find_focus
from tests.builders import make_places
from tests.labeling.basemaps.looking import Look, drawn, layer, map_of, names
from tests.labeling.export.samples import export_with_warnings

NEPAL = [
    ("Kathmandu", "City", 85.324, 27.717),
    ("Biratnagar", "City", 87.283, 26.455),
    ("Birgunj", "City", 84.880, 27.010),
    ("Dhangadhi", "City", 80.600, 28.700),
    ("Jumla", "City", 82.183, 29.275),
    ("Mount Everest", "Other", 86.925, 27.988),
]
NEPALS_ENDS = [(80.06, 28.84), (81.6, 30.42), (88.17, 26.75), (87.3, 26.36)]
GANGES_PLAIN, TIBET, TERAI, BAY_OF_BENGAL = (83.6, 26.3), (86, 28.9), (83.2, 27.55), (89, 19)
SOUTHERN_GERMANY = (6, 45, 16, 51)


def list_layers(layout):
    return [group.name for group in scene_of(layout).layers]


def list_texts(layout):
    return {text.text for text in scene_of(layout).texts}


def measure_roughness(image, layout, lon, lat):
    x, y = layout.problem.view.locate([lon], [lat], layout.problem.page.frame.middle)[0].astype(int)
    return np.asarray(image.convert("L"))[y - 7 : y + 7, x - 7 : x + 7].std()


@pytest.fixture(scope="module")
def nepal():
    return labeling.label(make_places(NEPAL), placement="auto", size=(520, 380), overview=True)


def test_an_automatic_page_shows_its_country_whole_and_brighter_than_the_neighbors(nepal):
    problem, look = nepal.problem, Look(nepal)
    assert problem.page.frame.contains(problem.view.locate(*np.transpose(NEPALS_ENDS), problem.page.frame.middle)).all()
    assert sum(look.color(*TERAI)) > sum(look.color(*GANGES_PLAIN)) + 30
    sizes = {text.text: text.size for text in scene_of(nepal).texts if text.text in names(nepal)}
    assert sizes.pop("NEPAL") > max(sizes["INDIA"], sizes["CHINA"])
    assert all(size < sizes["INDIA"] for text, size in sizes.items() if not text.isupper())
    assert not any(text.startswith("Birg") for text in sizes)


def test_no_other_border_runs_along_that_of_the_focus(nepal):
    def trace(group):
        lines = (line for item in leaves(group) if item.stroke for line in pieces(item.points))
        return shapely.MultiLineString([line for line in lines if len(line) > 1])

    others = trace(next(group for group in layer(nepal, "basemap").items if group.name == "border"))
    *_, over_veil, own = map(trace, layer(nepal, "focus").items)
    assert own.length > 500
    for lines in (others, over_veil):
        assert lines.intersection(own.buffer(1.5)).length < 0.02 * own.length
        assert lines.distance(own) < 0.5  # Those between the neighbors reach it.


def test_places_in_one_corner_of_a_country_do_not_pick_it_out():
    rows = [(f"Inn {number}", "Inn", 85.3 + number / 50, 27.7 + number % 2 / 50) for number in range(6)]
    assert find_focus(make_places(rows), Settings(auto=True)) is None


def test_without_auto_a_map_has_only_what_is_asked_for():
    assert {"relief", "focus", "overview"}.isdisjoint(list_layers(map_of(SOUTHERN_GERMANY)))
    asked = map_of(SOUTHERN_GERMANY, focus="Bayern", relief=True)
    assert list_layers(asked)[:3] == ["basemap", "relief", "focus"]
    assert "BAVARIA" in names(asked)
    assert "built_up" not in drawn(asked), "It would muddy the shadows."
    lowland = map_of((4, 50.5, 6, 51.5), relief=True)
    assert ("built_up" in drawn(lowland), "relief" in list_layers(lowland)) == (True, False)
    assert "relief" not in list_layers(map_of((11, 47, 11.1, 47.06), relief=True)), "It spans two of its values."
    with pytest.raises(labeling.InputError, match="Did you mean Nepal"):
        map_of(focus="Nepall")


@pytest.mark.parametrize("projection", ["mercator", "equal-earth", "EPSG:32645"])
def test_relief_lies_on_the_mountains_and_not_on_plains_or_the_sea(projection):
    layout = map_of((78, 17, 94, 32), relief=True, basemap="none", projection=projection, size=(500, 500))
    image = Look(layout).image
    assert measure_roughness(image, layout, 86.5, 28) > 5
    assert max(measure_roughness(image, layout, *spot) for spot in (GANGES_PLAIN, BAY_OF_BENGAL)) < 1


def test_the_locator_of_a_long_archipelago_shows_the_island_and_leaves_no_strip_at_the_frame():
    places = make_places([(f"Inn {n}", "Inn", 111.6 + n / 20, -7.35 + n / 30) for n in range(4)])
    layout = labeling.label(places, placement="auto", size=(600, 460), ground_names=False)
    card, *rest = layer(layout, "overview").items
    assert [item.text for item in rest if isinstance(item, Text)] == ["Java"]
    assert np.isclose(shapely.MultiPoint(card.points).bounds, layout.problem.page.frame.box).sum() == 2


def test_a_mountain_island_is_too_small_for_relief_and_gets_a_locator_that_covers_nothing():
    spots = [(130.57, 30.42), (130.66, 30.31), (130.55, 30.24), (130.42, 30.4), (130.41, 30.3)]
    places = make_places([(f"Inn {number}", "Inn", *spot) for number, spot in enumerate(spots)])
    options = {"placement": "auto", "size": (520, 460), "ground_names": False}
    layout = labeling.label(places, **options)
    assert "relief" not in list_layers(layout)
    card = shapely.box(*layout.problem.insets[0].frame.box)
    assert [item.text for item in layer(layout, "overview").items if isinstance(item, Text)] == ["Japan"]
    assert len(layout.labels) == len(spots)
    assert not any(card.intersects(shapely.box(*label.box)) for label in layout.labels)
    assert not labeling.label(places, overview=False, **options).problem.insets
    in_tokyo = make_places([(f"Inn {n}", "Inn", lon + 9.2, lat + 5.35) for n, (lon, lat) in enumerate(spots)])
    assert not labeling.label(in_tokyo, **options).problem.insets


@pytest.mark.parametrize(("lon", "lat", "has_locator"), [(14.66, -21.1, True), (106.66, 10.8, False)])
def test_a_site_gets_a_locator_in_a_desert_but_not_on_the_outskirts_of_a_great_city(lon, lat, has_locator):
    places = make_places([(f"Rock {n}", "Rock", lon + n / 300, lat + n / 300) for n in range(4)])
    assert labeling.label(places, placement="auto", size=(520, 460)).problem.settings.overview == has_locator


def test_an_automatic_world_page_is_sea_to_its_corners_without_antarctica_or_a_scale_bar():
    places = make_places([(f"Port {n}", "Port", *at) for n, at in enumerate([(-150, 61), (-70, -33), (170, -45)])])
    layout = labeling.label(places, placement="auto", size=(520, 380), relief=False, ground_names=False)
    look = Look(layout)
    assert layout.problem.page.frame.contains(layout.problem.view.locate([60], [-75], layout.problem.page.frame.middle))
    assert scene_of(layout).ground == WATER
    assert look.color(60, -75) == look.color(-120, -20)
    assert not any("km" in text for text in list_texts(layout))


def test_relief_is_in_the_pdf_and_the_geopackage_and_keeps_files_small(nepal, tmp_path):
    pdf, svg, package = (export_with_warnings(nepal, suffix)[0] for suffix in (".pdf", ".svg", ".gpkg"))
    assert max(len(pdf), len(svg)) < 400_000
    assert all(f'id="{name}"'.encode() in svg for name in ("relief", "focus", "overview"))
    image = pypdfium2.PdfDocument(pdf)[0].render(scale=96 / 72).to_pil()
    assert measure_roughness(image, nepal, *TIBET) > 1.5
    assert np.asarray(image.convert("L")).mean() > 215, "The shadows are clear, and no black picture."
    (path := tmp_path / "map.gpkg").write_bytes(package)
    with closing(sqlite3.connect(path)) as database:
        ((tile,),) = database.execute("SELECT tile_data FROM underlay_relief")
    assert Image.open(io.BytesIO(tile)).getchannel("A").getextrema()[1] > 30


def test_the_overview_covers_no_place_or_label_and_is_kept_by_a_project(nepal, tmp_path):
    rim = next(item for item in layer(nepal, "overview").items if isinstance(item, Shape))
    disc = shapely.Polygon(rim.points)
    assert len(nepal.labels) == len(NEPAL)
    assert not any(disc.intersects(shapely.box(*label.box)) for label in nepal.labels)
    nepal.save(path := tmp_path / "nepal.blproj")
    assert json.loads(path.read_text())["settings"]["overview"] is True
    again = labeling.open_project(path, places=make_places(NEPAL))
    assert np.array_equal(layer(again, "overview").items[0].points, rim.points)


def test_an_inset_wider_than_the_map_shows_the_maps_outline_and_no_distance():
    layout = map_of((80, 26, 88.5, 30.5), inset=[(60, 5, 125, 45)])
    (inset,), (outline,) = layout.problem.insets, layer(layout, "overview").items
    degrees = inset.view.to_degrees(outline.points, inset.frame.middle)
    assert shapely.Polygon(degrees).contains(shapely.Point(85.3, 27.7))
    assert np.ptp(degrees[:, 0]) < 15
    assert not [item for item in leaves(layer(layout, "inset frames")) if hasattr(item, "text")]


def test_a_language_sets_the_grounds_names_and_the_pages_words():
    rows = [(f"Inn {number}", "Inn" if number % 2 else "Other", 6.5, 45.5 + number / 2) for number in range(6)]
    options = {"bbox": SOUTHERN_GERMANY, "labels": 2, "north_arrow": True}
    german = list_texts(labeling.label(make_places(rows), language="de-AT", words={"other": "Rest"}, **options))
    assert {"München", "DEUTSCHLAND", "ÖSTERREICH", "Ort ohne Beschriftung", "Rest"} <= german
    russian = list_texts(labeling.label(make_places(rows), language="ru", **options))
    assert {"Мюнхен", "ГЕРМАНИЯ", "Прочее", "С"} <= russian
    assert any(text.endswith(" км") for text in russian)


def test_an_automatic_page_in_another_script_has_no_latin_names():
    spots = [(141.3, 43.1), (139.7, 35.7), (135.5, 34.7), (130.4, 33.6), (140.9, 38.3)]
    places = make_places([(f"さくら灯台{number}", "灯台", *spot) for number, spot in enumerate(spots)])
    found = names(labeling.label(places, placement="auto"))
    assert {"日本", "韓国"} <= found
    assert not any(letter.isascii() and letter.isalpha() for letter in "".join(found))
    "".join(found).encode("shift_jis")  # It has no simplified Chinese.


def test_every_language_has_words_with_the_blanks_of_the_english_ones():
    english = list_words("en")
    for code in LANGUAGES.keys() - {"en"}:
        check_words(words := list_words(code))
        assert words["unlabeled"] != english["unlabeled"]
        assert all(text.count("{") == english[key].count("{") for key, text in words.items())


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"language": "tlh"}, "Choose from en, ar"),
        ({"words": {"legend": "x"}}, "no word called 'legend'"),
        ({"words": {"near": "{city}"}}, "no blank {city}"),
    ],
)
def test_a_wrong_language_or_word_is_refused(options, message):
    with pytest.raises(labeling.InputError, match=message):
        map_of(**options)


def test_names_keep_off_the_border_and_categories_get_the_shapes_that_readers_expect():
    rows = [*NEPAL[:5], ("Annapurna", "Peak", 83.82, 28.6), ("Sindhuli", "Epicentre", 85.95, 27.25)]
    layout = labeling.label(make_places(rows), placement="auto", size=(600, 400), relief=False)
    border = shapely.MultiLineString(pieces(layer(layout, "focus").items[-1].points))
    hidden = sum(shapely.box(*label.box).buffer(-2).intersection(border).length for label in layout.labels)
    assert hidden < 2 * layout.problem.settings.font_size  # A town on a winding border cannot avoid all of it.
    shapes = {name: look.symbol for name, look in looks(layout.problem).items()}
    assert shapes == {"City": "circle", "Peak": "triangle-up", "Epicentre": "star"}


def test_a_town_from_openstreetmap_is_in_the_readers_language_with_its_chief_sights_set_off():
    town = labeling.read_places("sample:helsinki")
    options = {"placement": "auto", "size": (640, 560), "basemap": "none", "language": "pt", "symbols": "icons"}
    layout = labeling.label(town, **options, bbox=(24.938, 60.165, 24.954, 60.172), rename={"Shop": "Bar"}, labels=20)
    assert {"Museu", "Local de culto", "Bar"} <= list_texts(layout)
    assert gather_rare_categories(town) == {}
    bold = [place.weight for place in town if place.id in layout.problem.settings.emphasize]
    assert 0 < len(bold) <= 12
    assert sum(place.weight > min(bold) for place in town) < len(bold)
    inner = shapely.box(*layout.problem.page.frame.box).buffer(-8)
    assert shapely.contains_xy(inner, layout.problem.points[layout.problem.pool]).all()
    own = labeling.label(make_places([("Ateneum", "Museum", 5, 50), ("Kiasma", "Park", 5, 51)]), language="pt")
    assert "Museum" in list_texts(own)


def test_relief_and_focus_go_on_past_longitude_180():
    rows = [("Petropavlovsk", "a", 158.6, 53), ("Anadyr", "a", 177.5, 64.7), ("Nome", "a", -165.4, 64.5)]
    options = {"size": (420, 320), "bbox": (140, 51, -130, 70), "relief": True, "focus": "Russia", "labels": 0}
    layout = labeling.label(make_places(rows), placement="map", ground_names=False, dots=False, **options)
    image = Image.open(io.BytesIO(export_with_warnings(layout, ".png", dpi=96)[0]))
    assert measure_roughness(image, layout, 150, 55.5) < 0.5 < measure_roughness(image, layout, 150, 63)
    assert all(shape.stroke != FOCUS.border for shape in layer(layout, "focus").items)
