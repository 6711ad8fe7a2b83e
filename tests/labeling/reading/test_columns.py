"""Which columns give the names, the categories and the importance."""

import csv
import io
import json

import pandas as pd
import pytest
import shapely

from labeling import InputError, label, open_project, read_places
from tests.labeling.reading.test_text_files import read

NAMES = [f"{first} {second}" for first in ("Alder", "Brook", "Cliff", "Dale") for second in ("Court", "Hall", "Yard")]
ADDRESSES = [f"{number + 1} Quarry Lane" for number in range(12)]


def table(columns, **options):
    """Twelve places or more, with the given columns. Short columns are repeated."""
    text, count = io.StringIO(), max(12, *map(len, columns.values()))
    records = [[*(cells[n % len(cells)] for cells in columns.values()), 5 + n / 100, 45.5] for n in range(count)]
    csv.writer(text).writerows([[*columns, "lon", "lat"], *records])
    return read(text.getvalue(), **options)


def categories(cells, **options):
    places = table({"name": NAMES, "category": cells}, **options)
    return [place.category for place in places][: len(cells)]


@pytest.mark.parametrize(
    ("address", "authority", "name", "category"),
    [
        ("소재지지번주소", "관리기관명", "도서관명", "도서관유형"),
        ("도로명", "시군구명", "체육시설명", "업종명"),
        ("所在地_連結表記", "市区町村名", "観光地名", "施設区分"),
        ("收容處所地址", "管理人姓名", "收容處所名稱", "災害類別"),
        ("详细地址", "区县名称", "景区名称", "景区类别"),
        ("ที่อยู่", "ชื่อจังหวัด", "ชื่อแหล่งท่องเที่ยว", "ประเภทแหล่งท่องเที่ยว"),
        ("العنوان", "اسم المنطقة", "اسم المتحف", "نوع المتحف"),
        ("ADRES", "İLÇE_ADI", "TESİS ADI", "TESİS TÜRÜ"),
        ("Strassenname", "Gemeindename", "Haltestellenname", "Anlagentyp"),
        ("straatnaam", "gemeentenaam", "locatienaam", "locatiesoort"),
        ("adresse", "nom_commune", "nom_etablissement", "type_etablissement"),
        ("NOMBRE_VIA", "NOMBRE_DISTRITO", "NOMBRE_CENTRO", "TIPO_CENTRO"),
        ("Адрес объекта", "Район", "Наименование объекта", "Вид объекта"),
        ("osoite", "kunta", "toimipaikannimi", "palvelutyyppi"),
        ("STREETNAME", "OWNERNAME", "SITENAME", "SITETYPE"),
    ],
)
def test_headers_are_matched_by_their_parts(address, authority, name, category):
    # The names repeat and the decoys do not, so the content alone would choose wrongly.
    decoys = {address: [f"{each} Lane" for each in NAMES], authority: [f"{each} Board" for each in NAMES]}
    places = table({**decoys, name: NAMES[:9], "x1": ["Red", "Blue"], category: ["Inn", "Mill", "Farm"]})
    assert (places.reading.columns["name"], places.reading.columns["category"]) == (name, category)
    assert places.reading.notes == ()


@pytest.mark.parametrize(
    "decoy",
    [
        ADDRESSES,
        [f"AB-{number}" for number in range(12)],
        [f"A fine old house that stands by {each}." for each in NAMES],
        [f"2024-03-{number + 10} at noon" for number in range(12)],
    ],
)
def test_without_a_telling_header_the_content_decides(decoy):
    assert table({"a": decoy, "b": NAMES[:10]}).reading.columns["name"] == "b"


def test_a_principal_is_not_the_main_name():
    places = table({"School Name": NAMES, "Principal Name": [f"Ann {each}" for each in NAMES]})
    assert places.reading.columns["name"] == "School Name"


def test_a_name_column_that_is_nearly_empty_gives_way():
    assert table({"name": ["One", *[""] * 11], "title": NAMES}).reading.columns["name"] == "title"


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("when", ["Mo-Fr 9-17", "Sa-Su 10-16", "By appointment"]),
        ("visit", ["9am to 5pm", "Daily 8-20"]),
        ("Öffnungszeiten", ["ganztägig", "vormittags"]),
        ("wifi", ["Oui", "Non"]),
        ("parking", ["있음", "없음"]),
        ("step free", ["yes", "no", "limited"]),
        ("zone", ["ZN01", "ZN02", "ZN03"]),
        ("fill", ["#ffaa00", "#00aaff"]),
        ("access_type", ["0", "1", "2"]),
        ("type", ["TRUE", "FALSE"]),
    ],
)
def test_hours_flags_and_codes_are_no_categories_unless_asked_for(header, cells):
    assert table({"name": NAMES, header: cells}).categories == ("Place",)
    assert len(table({"name": NAMES, header: cells}, category=header).categories) == len(cells)


@pytest.mark.parametrize("sign", [" > ", ">", "/", "|", ";", " » ", "::", " / "])
def test_a_path_is_cut_at_the_level_asked(sign):
    paths = [sign.join(parts.split()) for parts in ("Eat Cafe Tea", "Eat Diner", "Stay Camp", "Stay Inn", "See")]
    assert categories(paths) == ["Eat", "Eat", "Stay", "Stay", "See"]
    assert categories(paths, level="2") == ["Cafe", "Diner", "Camp", "Inn", "See"]
    assert categories(paths, level="last") == ["Tea", "Diner", "Camp", "Inn", "See"]
    assert categories(paths, level="whole") == paths
    assert "--level" in table({"name": NAMES, "category": paths}).reading.notes[0]


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["Eat > Cafe", "Eat > Diner"], ["Cafe", "Diner"]),
        (["Noodles, Bars", "Bars, Music", "Bar, pub and inn", "Bar"], ["Noodles", "Bar", "Bar, pub and inn", "Bar"]),
        (["Tea, Bed & Breakfast", "Tea, Cakes", "Cakes"], ["Tea", "Tea", "Cakes"]),
        (["['Tea', 'Cakes']", "['Books']", "[]"], ["Tea", "Books", "Other"]),
        (["catering.cafe", "catering.pub", "leisure.park"], ["catering", "catering", "leisure"]),
        (["Eat > Bar/Pub", "Stay > Bar/Inn"], ["Eat", "Stay"]),
    ],
)
def test_lists_and_paths_become_something_worth_balancing(cells, expected):
    assert categories(cells) == expected


@pytest.mark.parametrize(
    "cells",
    [
        ["Bar, pub and inn", "Bar", "Museum"],
        ["Arts, Crafts, and Hobbies", "Food, Drink & Tobacco"],
        ["Restaurant/Cafe/Canteen", "Pub/bar/nightclub", "Takeaway/sandwich shop", "N/A"],
        ["A<br>B", "A<br/>C", "<b>Inn</b>", "<b>Mill</b>"],
        ["> 1,000 seats", "Age > 65", "Shop (food, drink)", "Stall (food, drink)", "B&amp;B"],
    ],
)
def test_real_names_stay_whole(cells):
    assert categories(cells) == cells


def test_lists_that_start_with_anything_go_by_their_commonest_item():
    cells = [
        f"Dish {chr(65 + n % 26)}{chr(97 + n // 26)}, Food, {('Bars', 'Cafes', 'Delis')[n % 3]}" for n in range(40)
    ]
    assert set(categories(cells)) == {"Bars", "Cafes", "Delis"}


def test_a_list_in_json_has_levels_too():
    text = json.dumps([{"name": "A", "types": ["Eat", "Cafe"], "lon": 1, "lat": 2}])
    assert read(text, "in.json", level="2").categories == ("Cafe",)


@pytest.mark.parametrize("options", [{"level": "0"}, {"level": "deep"}, {"repeats": "drop"}])
def test_a_wrong_option_lists_the_right_ones(options):
    with pytest.raises(InputError, match=f"Give .* with --{next(iter(options))}"):
        table({"name": NAMES}, **options)


@pytest.mark.parametrize(
    ("columns", "best"),
    [
        ({"Height (m)": ["3", "90", "4"]}, 1),
        ({"annual passengers": ["10", "20", "3,000"]}, 2),
        ({"stars": ["5", "4", "3"], "number_of_reviews": ["1", "2", "300"]}, 2),
        ({"review_id": ["9", "8", "7"], "ACRES": ["1", "40", "3"]}, 1),
        ({"Rank": ["3", "1", "2"]}, 1),
        ({"wikipedia": ["", "", "en:Alder Yard"]}, 2),
        ({"type": ["Peak"], "elevation": ["800", "2100", "950"]}, 1),
    ],
)
def test_a_sign_of_importance_is_used_and_told(columns, best):
    places = table({"name": NAMES, **columns})
    assert places.weights.argmax() == best
    assert "--weight" in places.reading.notes[0]
    again = table({"name": NAMES, **columns}, weight=places.reading.columns["weight"])
    assert again.weights.tolist() == places.weights.tolist()


def test_the_elevation_of_a_town_is_not_its_importance():
    places = table({"name": NAMES * 6, "elevation": ["5", "900"]})
    assert set(places.weights) == {1}
    assert "all places count alike" in places.reading.notes[0]


def test_of_a_countrys_stations_the_large_cities_own_come_first():
    cities = {"Roma": (12.5, 41.9), "Milano": (9.19, 45.47), "Napoli": (14.26, 40.85)}
    cities |= {"Palermo": (13.36, 38.11), "Bologna": (11.34, 44.5)}
    lines = [f"{city}{end},{x + len(end) / 1e3},{y}" for city, (x, y) in cities.items() for end in (" Centro", "-Sud")]
    lines += [f"Halt {number},{9 + number / 50},44" for number in range(100)]
    places = read("\n".join(["name,lon,lat", *lines]))
    assert {place.name for place in places if place.weight > 1} == {f"{city} Centro" for city in cities}
    assert places.names[places.weights.argmax()] == "Roma Centro"


def test_a_station_with_a_record_for_each_line_is_a_hub_but_a_chain_is_not():
    def weights(step):
        lines = [f"Stop {n},{5 + n / 200},45" for n in range(100)]
        lines += [f"Hub {n},{5 + n / 20},{45.1 + line * step}" for n in range(10) for line in range(3)]
        return sorted(place.weight for place in read("\n".join(["name,lon,lat", *lines])) if place.name == "Hub 0")

    assert (weights(0.001), weights(0.02)) == ([1, 1, 3], [1, 1, 1])


def test_the_larger_of_many_areas_matter_more():
    parks = [shapely.box(n / 10, 60, n / 10 + (n + 1) / 1000, 60.01) for n in range(20)]
    places = read_places(pd.DataFrame({"name": [f"Park {n}" for n in range(20)], "geometry": parks}))
    assert places.weights[[0, 19]] == pytest.approx([6.18, 123.6], rel=0.01)


@pytest.mark.parametrize(
    ("columns", "role", "chosen"),
    [
        ({"name_en": NAMES, "name_fr": NAMES}, "name", "name_en"),
        ({"city": NAMES, "admin_name": NAMES[::-1]}, "name", "city"),
        ({"name": NAMES, "Status": ["Open", "Shut"], "Era": ["Old", "New", "Mixed"]}, "category", "Era"),
        ({"name": NAMES, "City": ["Ayr", "Ely"], "Ownership Type": ["Own", "Let"]}, "category", "Ownership Type"),
        ({"name": NAMES, "CALLE": ADDRESSES, "ALTURA": ["120", "3400"]}, "weight", None),
    ],
)
def test_the_better_of_two_columns(columns, role, chosen):
    assert table(columns).reading.columns[role] == chosen


def test_a_project_keeps_its_level_when_more_rows_would_change_the_guess(tmp_path):
    town = tmp_path / "town.csv"
    town.write_text("name,type,lon,lat\nA,Eat > Cafe,5.01,45\nB,Eat > Diner,5.02,45.01\n")
    label(read_places(town)).save(tmp_path / "work.blproj")
    town.write_text(town.read_text() + "C,Stay > Inn,5.015,45.005\n")
    assert read_places(town).categories == ("Eat", "Stay")
    assert open_project(tmp_path / "work.blproj").counts == {"Cafe": 1, "Diner": 1, "Inn": 1}


def test_the_sights_of_an_extract_are_featured_before_its_many_banks():
    tags = [("amenity", "bank")] * 12 + [("tourism", "museum")] * 3
    nodes = "".join(
        f'<node id="{n + 1}" lon="{8 + n / 1000}" lat="47"><tag k="{key}" v="{value}"/><tag k="name" v="P{n}"/></node>'
        for n, (key, value) in enumerate(tags)
    )
    assert read(f'<osm version="0.6">{nodes}</osm>').featured == ("Museum", "Bank")
