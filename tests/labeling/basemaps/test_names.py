import csv
import itertools
from pathlib import Path

import numpy as np
import pytest
import shapely

import labeling
from labeling.drawing.ground.background import background, ground_names
from labeling.drawing.scene import Markers, Text, leaves
from labeling.model.extras import Inset
from labeling.model.view import project
from labeling.reading import atlas
from labeling.text.font import width
from tests.builders import make_places
from tests.labeling.basemaps.looking import around, credit, drawn, layer, map_of, names

BRITAIN = around(-3, 54.5, 1300)


def placed(layout):
    return {item.text: item for item in leaves(layer(layout, "ground names")) if isinstance(item, Text)}


def crowd(lon, lat, degrees, count, name="Place"):
    points = np.random.default_rng(1).uniform(-degrees, degrees, (count, 2)) + np.array([lon, lat])
    return make_places([(f"{name} {n}", "a", *point) for n, point in enumerate(points.tolist())])


def test_names_suit_the_scale():
    assert {"London", "Dublin", "North Sea", "IRELAND"} <= names(map_of(BRITAIN))
    assert {"Lausanne", "Lake Geneva"} <= names(map_of(around(6.5, 46.4, 90)))


def test_each_country_is_named_on_its_own_side_of_the_border():
    """The middle of none of the three is in view, and the Rhine parts France from Germany at longitude 7.55."""
    layout = map_of(around(7.6, 47.6, 130))
    texts, problem = placed(layout), layout.problem
    france, germany, switzerland = problem.view.to_degrees(
        [(texts[name].x, texts[name].y) for name in ("FRANCE", "GERMANY", "SWITZERLAND")], problem.page.frame.middle
    )
    assert france[0] < 7.5 < 7.65 < germany[0]
    assert switzerland[1] < 47.45 < 47.6 < min(france[1], germany[1])
    assert "GERMANY" not in names(map_of(around(10, 50, 130)))


def test_a_chief_town_is_named_though_a_label_covers_it():
    places = make_places([("A long name of an inn", "a", 25.1, 54.66)])
    layout = labeling.label(places, bbox=around(24.5, 55, 400), placement="map")
    ((x, y),) = layout.problem.view.locate([25.28], [54.689], layout.problem.page.frame.middle)
    assert shapely.box(*layout.labels[0].box).contains(shapely.Point(x, y))
    assert abs(placed(layout)["Vilnius"].y - y) < 30


def test_the_drava_does_not_flow_in_iceland_or_france():
    boxes = around(-19, 64.5, 200), around(0, 44, 300), around(17, 46, 200)
    assert ["Drava" in {name.text for name in atlas.names(2, [box])} for box in boxes] == [False, False, True]


def test_a_town_is_not_named_beside_a_label_that_names_it():
    def towns(*stations):
        rows = zip(stations, "aa", (11.558, 9.182), (48.14, 48.784), strict=True)
        layout = labeling.label(make_places(list(rows)), bbox=around(10.3, 48.5, 500), placement="map")
        return names(layout) & {"Munich", "Stuttgart"}

    assert towns("München Hbf", "Stuttgart(Mitte)") == set()
    assert towns("Museum", "Station") == {"Munich", "Stuttgart"}


def test_names_can_be_switched_off_and_take_their_credit_along():
    on, off = (map_of(BRITAIN, ground_names=wanted) for wanted in (True, False))
    assert (names(off), "GeoNames" in credit(on), "GeoNames" in credit(off)) == (set(), True, False)


def test_every_named_water_is_water():
    with (Path(__file__).parents[3] / "data/atlas/seas.csv").open(encoding="utf-8") as file:
        rows = [(row["name"], float(row["lon"]), float(row["lat"])) for row in csv.DictReader(file)]

    def within(name, lon, lat):
        return shapely.intersects_xy(atlas.shapes(name, 2, [(lon, lat) * 2]), lon, lat).any()

    assert [name for name, *at in rows if within("land", *at) and not within("water", *at)] == []


@pytest.mark.parametrize("placement", ["margin", "map", "key"])
@pytest.mark.parametrize("source", ["helsinki", "strewn"])
def test_names_touch_no_label_leader_marker_or_other_name(helsinki, source, placement):
    random = np.random.default_rng(3)
    rows = [(f"Place {n}", "ab"[n % 2], random.uniform(5, 12), random.uniform(46, 51)) for n in range(150)]
    layout = labeling.label(helsinki if source == "helsinki" else make_places(rows), placement=placement, labels=24)
    boxes = []
    for text in (item for item in leaves(layer(layout, "ground names")) if isinstance(item, Text)):
        half = width(text.text, text.font) * text.size / 2
        box = shapely.box(text.x - half, text.y - 0.8 * text.size, text.x + half, text.y + 0.2 * text.size)
        boxes.append(shapely.affinity.rotate(box, text.angle, origin=(text.x, text.y)))
    others = [shapely.box(*box) for label in layout.labels for box in (label.box, label.badge) if box]
    others += [shapely.LineString(label.path) for label in layout.labels if label.path]
    others += [shapely.Point(label.point).buffer(5) for label in layout.labels]
    dots = [item for item in leaves(layer(layout, "places")) if isinstance(item, Markers)]
    others += [shapely.multipoints(item.points).buffer(item.size / 2) for item in dots]
    assert 3 <= len(boxes) <= 16 * max(shapely.box(*layout.problem.page.frame.box).area / 400_000, 1) + 1
    assert not shapely.intersects(np.array(boxes)[:, None], others).any()
    assert not any(one.intersects(other) for one, other in itertools.combinations(boxes, 2))
    assert shapely.box(*layout.problem.page.frame.box).contains(shapely.union_all(boxes))


def test_a_suburb_does_not_stand_in_for_a_city_just_outside_the_frame():
    def towns(east):
        return names(map_of((east - 1.2, 40, east, 40.8)))

    assert "Madrid" in towns(east=-3.4)
    assert not towns(east=-3.72) & {"Madrid", "Móstoles", "Leganés", "Alcorcón"}


def test_dots_do_not_push_names_out():
    assert {"Berlin", "Hamburg", "Munich"} <= names(labeling.label(crowd(10.5, 51, 4, 6000), labels=0))


@pytest.mark.parametrize("km", [1300, 3000])
def test_a_towns_name_stands_at_its_town_however_crowded(km):
    layout = labeling.label(crowd(-0.1, 51.5, 0.9, 150), bbox=around(0, 50, km), labels=3)
    view, text = layout.problem.view, placed(layout)["London"]
    half = width("London") * text.size / 2
    box = shapely.box(text.x - half, text.y - text.size, text.x + half, text.y)
    ((x, y),) = view.to_page(*project([-0.126], [51.509], "mercator"), layout.problem.page.frame.middle)
    assert box.distance(shapely.Point(x, y)) < 1.7 * layout.problem.settings.font_size


def test_a_citys_name_does_not_cross_its_river():
    layout = map_of(around(-74, 40.72, 75))
    frame = layout.problem.page.frame
    under = background(layout.problem, frame.box)
    ((hudson, _),) = layout.problem.view.to_page(*project([-74.026], [40.72], "mercator"), frame.middle)
    new_jersey = ground_names(layout, under, taken=[(hudson, *frame.box[1:])])
    assert "New York City" in names(layout)
    found = {item.text for item in new_jersey.items if isinstance(item, Text)}
    assert found & {"New York City", "Newark"} == {"Newark"}


@pytest.mark.parametrize(
    ("place", "at", "town"),
    [("寺", (133.5, 33.7), "高知"), ("Temple", (133.5, 33.7), "Kochi"), ("寺", (128.5, 35.5), "Busan"),
     ("Музей", (49, 55.5), "Казань"), ("Музей", (30.5, 50.2), "Київ"), ("Ναός", (23.5, 38.2), "Αθήνα")],
)  # fmt: skip
def test_names_are_in_the_local_script_if_the_places_are(place, at, town):
    assert town in names(labeling.label(crowd(*at, 0.1, 2, place), bbox=around(*at, 250), labels=0))


def test_a_japanese_map_leaves_out_the_rivers_that_have_only_latin_names():
    latin, japanese = (
        names(labeling.label(crowd(140, 36, 0.1, 2, name), bbox=around(140, 36.2, 200), labels=0))
        for name in ("Temple", "寺")
    )
    assert "Tone" in latin - japanese


def test_the_gazetteer_gives_no_hamlet_the_people_of_a_namesake():
    """Each of these has a ward of Tokyo's name, far from Tokyo."""
    for wanted, lon, lat in [("Shinagawa", 133.0, 33.6), ("Kotō", 130.7, 32.8), ("Suginami", 140.3, 36.2)]:
        found = atlas.names(3, [around(lon, lat, 40)])
        assert [name.rank <= 20_000 for name in found if wanted in (name.text, name.latin)] == [True]


def test_the_gazetteer_tells_districts_from_towns_and_keeps_accents():
    kinds = {name.text: name.kind for name in atlas.names(3, [around(-3.7, 40.4, 70), around(-69, 12.2, 200)])}
    assert [kinds[text] for text in ("Madrid", "Latina", "Móstoles", "Curaçao")] == [
        "town",
        "district",
        "town",
        "country",
    ]


def test_an_inset_has_its_own_ground_and_the_main_maps_names_keep_off_it():
    places = make_places([("Inn", "a", 13.3, 52.45), ("Mill", "a", 7, 48), ("Dock", "a", 8, 54)])
    box = (330, 230, 630, 480)
    layout = labeling.label(places, inset=[Inset(around(13.4, 52.5, 60), box)], labels=0)
    assert not any(shapely.box(*box).contains(shapely.Point(text.x, text.y)) for text in placed(layout).values())
    under = background(layout.problem, box, inset=0)
    assert "road" in {group.name for group in under.layer.items} - drawn(layout)
    assert "Berlin" in {item.text for item in ground_names(layout, under).items if isinstance(item, Text)}


@pytest.mark.parametrize(("half_width", "is_large"), [(0.001, True), (0.00005, False)])
def test_a_wide_river_is_named_large_and_a_district_does_not_echo_a_label(tmp_path, half_width, is_large):
    corners = [(9.98, 0), (10.02, 0), (9.98, -1), (10.02, -1), (10.02, 1), (9.98, 1)]
    text = "".join(f'<node id="{n}" lon="{x}" lat="{50 + y * half_width}"/>' for n, (x, y) in enumerate(corners, 1))
    suburb = '<tag k="place" v="suburb"/>'
    points = [("Saint Anne Inn", 9.997, '<tag k="amenity" v="pub"/>'), ("Saint Anne", 9.9975, suburb)]
    for key, (name, lon, tag) in enumerate([*points, ("Elmfield", 10.004, suburb)], 10):
        text += f'<node id="{key}" lon="{lon}" lat="50.002"><tag k="name" v="{name}"/>{tag}</node>'
    text += '<way id="1"><nd ref="1"/><nd ref="2"/><tag k="waterway" v="river"/><tag k="name" v="Wend"/></way>'
    text += f'<way id="2">{"".join(f"<nd ref={str(n)!r}/>" for n in (3, 4, 5, 6, 3))}<tag k="natural" v="water"/></way>'
    (path := tmp_path / "town.osm").write_text(f'<osm version="0.6">{text}</osm>')
    inn = make_places([("Saint Anne Inn", "a", 9.997, 50.002)])
    texts = placed(labeling.label(inn, basemap=path, bbox=(9.993, 49.997, 10.007, 50.004), placement="map"))
    assert (texts["Wend"].size > 12) == is_large
    assert texts.keys() & {"SAINT ANNE", "ELMFIELD"} == {"ELMFIELD"}
