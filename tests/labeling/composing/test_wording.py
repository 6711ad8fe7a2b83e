"""The language, the legend and the names of an automatic page."""

from dataclasses import replace
from itertools import pairwise

import pytest

from labeling import label, read_places
from labeling.composing.wording import choose_wording
from labeling.model.categories import spell_out
from labeling.model.places import build_places
from labeling.model.settings import Settings
from labeling.text.category_names import name_categories
from labeling.text.shapes import list_shapes
from labeling.text.tidy_names import find_subject, word_place

AUTO = Settings(auto=True)
PARIS, PRAGUE, SEOUL, RIVNE, YORK = (2.3, 48.8), (14.4, 50.0), (127.0, 37.5), (26.2, 50.6), (-1.1, 53.9)
SURNAMES = [start + end for start in ("Al", "Bel", "Cor", "Dun", "Fer") for end in ("by", "ton", "ham", "wick")]
FARMS = [f"{name} Farm" for name in SURNAMES]


def places_at(town, names, categories=("Place",), step=0.01):
    rows = [
        (str(n), name, categories[n % len(categories)], town[0] + n * step, town[1], 1) for n, name in enumerate(names)
    ]
    places = build_places(rows)
    return replace(places, reading=replace(places.reading, columns={"category": "kind"}))


def legend_of(places, settings=AUTO):
    return sorted(name_categories(places, spell_out(places, choose_wording(places, settings, ()))).values())


def texts_of(places, settings=AUTO):
    return [word_place(places, index, settings) for index in range(len(places))]


@pytest.mark.parametrize(
    ("town", "names", "categories", "language"),
    [
        (PARIS, ["Bastille", "Nation", "Opéra", "Concorde"], ["a"], "fr"),
        (YORK, ["Bastille", "Nation", "Opéra", "Concorde"], ["a"], ""),
        (PARIS, ["Bastille", "Nation", "Opéra", "Concorde"], ["Old churches", "Street food"], ""),
        (PRAGUE, ["Charles Bridge", "Letná Park", "Prague Castle", "Týn Church"], ["a"], ""),
        ((-120, 37), ["San Diego", "Los Angeles", "El Cajon", "Del Mar", "Fresno", "Napa", "Davis"], ["a"], ""),
        ((121, 24.5), ["龍山寺", "士林夜市", "貓の店", "國父紀念館", "西門町"], ["a"], "zht"),
        (YORK, ["Windsor", "Tintagel", "Harlech"], ["Château", "Forteresse", "Remparts"], "fr"),
        ((39.2, 21.5), ["Al-Matbouli", "Beit Al-Rayess", "Beit Al-Sharbatly", "Bab Jadid"], ["a"], ""),
        ((31.2, 30.0), ["El Sawy", "Khan El Khalili", "Darb El Ahmar", "Zamalek"], ["a"], ""),
        (RIVNE, ["Школа", "Парк", "Вокзал"], ["a"], "uk"),
        (YORK, ["วัดโพธิ์", "ตลาดน้อย"], ["a"], "th"),
    ],
)
def test_the_country_helps_to_tell_the_language(town, names, categories, language):
    assert choose_wording(places_at(town, names, categories), AUTO, ()).language == language


@pytest.mark.parametrize(
    ("categories", "legend"),
    [
        (["cafe", "tourist_spots", "Other"], ["기타", "명소", "카페"]),
        (["cafe", "Noodle bars", "Other"], ["기타"]),
        (["cafe"] * 6 + ["park"] * 5 + ["Noodle bars"], ["공원", "기타", "카페"]),
        (["cafe", "bunsik"], ["기타"]),
        (["SIG", "FES"], ["기타"]),
        (["1. 자연 경관", "2. 문화 유산"], ["문화 유산", "자연 경관"]),
    ],
)
def test_a_legend_is_in_one_language_or_left_off(categories, legend):
    assert legend_of(places_at(SEOUL, ["경복궁"] * 12, categories)) == legend


@pytest.mark.parametrize(
    ("categories", "legend"),
    [
        (["none", "streetview"], ["Other"]),
        (list("ABCDEFGHIJ"), ["Other"]),
        (["inn"] * 10 + ["inn (closed)"] + ["mill"] * 9, ["Inn", "Mill"]),
        (["United Kingdom", "York"], ["Other"]),
        (["day-trips", "bmx-tracks", "unknown"], ["BMX tracks", "Day trips", "Other"]),
        (["Bar", "Pub"], ["Bar", "Pub"]),
        (["Flag, Blue", "Summit", "Campground"] * 6 + ["Flag, Blue"] * 2, ["Other"]),
        (["locality", "administrative_area_level_3", "church"], ["Other"]),
        (["other"] * 17 + ["route"] * 3, ["Other"]),
        (["Bar", "Pub", "Okänd"], ["Bar", "Other", "Pub"]),
    ],
)
def test_a_legend_tells_the_reader_something(categories, legend):
    assert legend_of(places_at(YORK, SURNAMES, categories)) == legend


def test_a_legend_stays_as_it_is_if_its_column_was_chosen_or_tidying_is_off():
    places = places_at(YORK, SURNAMES, ["none", "streetview"])
    options = replace(places.reading.options, category="kind")
    assert legend_of(replace(places, reading=replace(places.reading, options=options))) == ["None", "Streetview"]
    assert legend_of(places, replace(AUTO, tidy_names=False)) == ["None", "Streetview"]


@pytest.mark.parametrize(
    ("names", "texts"),
    [
        ([f"Pharmacy {name}" for name in SURNAMES] + ["Pharmacy of Hope"], [*SURNAMES, "Pharmacy of Hope"]),
        ([f"Mount {name}" for name in SURNAMES], [f"Mount {name}" for name in SURNAMES]),
        (["Zuma Rock, Abuja", "Palace, Kano", "Palace, Benin"], ["Zuma Rock", "Palace, Kano", "Palace, Benin"]),
        (["OLD TOWN (3 bikes)", "HARBOUR (12 bikes)", "ZOO LANE (1 bikes)"], ["Old Town", "Harbour", "Zoo Lane"]),
        (["Acme Tyres Ltd.", "Mill Inn (open until", "Bell Inn until"], ["Acme Tyres", "Mill Inn", "Bell Inn"]),
        (["Bell Inn - good for lunch", "Mill (ruin)", "Mill (museum)"], ["Bell Inn", "Mill (ruin)", "Mill (museum)"]),
        ([*FARMS, "RIVERSIDE Hotel", "UNESCO House"], [*FARMS, "Riverside Hotel", "UNESCO House"]),
        (["111 [PID:ChIJBYoKZwTtGg4]", "Farm 'Long Acre'"], ["111", "Farm “Long Acre”"]),
        (
            [f"Bus stop {('at', 'opp', 'near')[n % 3]} {name} (2731{n})" for n, name in enumerate(SURNAMES)],
            [("", "Opp ", "Near ")[n % 3] + name for n, name in enumerate(SURNAMES)],
        ),
        (["ТОО «Алем»; ()", "永興寺（えいこうじ）", "Ujazd (woj. lodzkie)"], ["Алем", "永興寺", "Ujazd"]),
        ([*FARMS, *(f"{n}. {name}" for n, name in enumerate(SURNAMES[:5]))], [*FARMS, *SURNAMES[:5]]),
        ([*FARMS, *(f"{n}. Schule" for n in range(5))], [*FARMS, *(f"{n}. Schule" for n in range(5))]),
        (["Ivanhoe Primary School - Resource Recovery Program, 2019"], ["Ivanhoe Primary School"]),
    ],
)
def test_names_lose_what_a_copy_editor_would_strike(names, texts):
    places = places_at(YORK, names)
    assert texts_of(places) == texts
    assert texts_of(places, replace(AUTO, tidy_names=False)) == names


def test_a_nearby_town_gets_its_letters_back():
    names = ["Gdansk - Wisloujscie", "Port Gda?sk", "Krakow", "Gdanska Street"]
    places = places_at((18.6, 54.35), names)
    assert texts_of(places, replace(AUTO, language="pl")) == ["Gdańsk – Wisloujscie", "Port Gdańsk", *names[2:]]
    assert texts_of(places)[:2] == ["Gdansk – Wisloujscie", "Port Gdańsk"]


def test_placeholders_among_many_real_names_get_no_label_unless_pinned():
    names = [f"{first} {second}" for first in SURNAMES[:6] for second in FARMS] + ["Point 3", "Точка 4", "12"]
    places = places_at(YORK, names, ["Farm"] * 120 + ["Well"] * 3, step=0.001)
    layout = label(places, pin=["122"], placement="map", tidy_names=True, basemap="none")
    assert [each.text for each in layout.labels if each.category == "Well"] == ["12"]


def test_a_distribution_map_drops_the_numbers_of_a_list():
    places = places_at(YORK, [f"Checkpoint No. {number} {name}" for number, name in enumerate(SURNAMES)])
    assert texts_of(places)[3] == "No. 3 Alwick"
    assert texts_of(places, replace(AUTO, is_calm=True, placement="map")) == SURNAMES


def test_the_label_of_a_category_is_read_and_not_its_code(tmp_path):
    rows = ["name,lon,lat,type,type_label", "A,1,1,rel,寺社", "B,1,2,rel,寺社", "C,2,1,grn,公園"]
    (path := tmp_path / "sights.csv").write_text("\n".join(rows), encoding="utf-8")
    assert set(read_places(path).categories) == {"寺社", "公園"}
    assert set(read_places(path, category="type").categories) == {"rel", "grn"}


def test_work_of_format_5_keeps_its_names_whole():
    assert texts_of(places_at(YORK, ["Acme Tyres Ltd"]), replace(AUTO, edition=5)) == ["Acme Tyres Ltd"]


def test_twins_on_one_spot_get_one_label_and_a_note_says_what_was_cut():
    rows = [("Acme Tyres Ltd", -1.1, 53.9), ("Acme Tyres", -1.10001, 53.9), ("Mill Bakery Ltd", -1, 54)]
    places = build_places((name, name, "Shop", lon, lat, 1) for name, lon, lat in rows)
    layout = label(places, placement="map", tidy_names=True, basemap="none")
    assert sorted(each.text for each in layout.labels) == ["Acme Tyres", "Mill Bakery"]
    assert any("shortened" in note and "tidy" in note for note in layout.notes)


def test_tags_are_dropped_where_most_names_have_them_and_are_text_elsewhere():
    names = ["Mill", "Well", "Gate", "Ford"]
    assert texts_of(places_at(PARIS, [f"<b>{name}</b>" for name in names])) == names
    assert texts_of(places_at(PARIS, ["<b>Mill</b>", *names[1:]]))[0] == "<b>Mill</b>"


@pytest.mark.parametrize(
    ("written", "printed", "language"),
    [
        ("Tomb Of Lihyan Son Of Kuza", "Tomb of Lihyan Son of Kuza", ""),
        ("Days Inn By The Falls", "Days Inn by the Falls", ""),
        ("Museum Of Chinese In America", "Museum of Chinese in America", ""),
        ("Ma On Shan Drive In Cinema", None, ""),
        ("- Trsteno", "Trsteno", ""),
        ("林家ˍ萊園", "林家 萊園", ""),
        ("Ask old_mill@example.org", None, ""),
        ("Bunmahon dunes", "Bunmahon Dunes", ""),
        ("Lapin au soleil", None, "fr"),
        ("Jardin d Alleray", "Jardin d’Alleray", "fr"),
        ("Block d East", None, ""),
    ],
)
def test_slips_are_mended_but_not_in_work_of_format_6(written, printed, language):
    places, settings = places_at(YORK, [written, *FARMS]), replace(AUTO, language=language)
    assert texts_of(places, settings)[0] == (printed or written)
    assert texts_of(places, replace(settings, edition=6))[0] == written


def test_sentence_case_stays_where_it_is_usual():
    names = [*FARMS[:10], "Bunmahon dunes", "Quartz waymarker"]
    assert texts_of(places_at(YORK, names)) == names


def test_a_category_does_not_shout_among_others_in_any_alphabet():
    places = places_at(YORK, FARMS, ["ĐIỂM THI", "Nhà hàng", "Nhà nghỉ", "Chợ", "ΜΟΥΣΕΙΟ"])
    assert legend_of(places) == ["Chợ", "Nhà hàng", "Nhà nghỉ", "Điểm thi", "ΜΟΥΣΕΙΟ"]
    assert "ĐIỂM THI" in legend_of(places, replace(AUTO, edition=6))


def test_the_legend_drops_emoji_unless_they_tell_its_entries_apart():
    assert legend_of(places_at(YORK, FARMS, ["We go here 🙂", "🤢 Never again"])) == ["Never again", "We go here"]
    assert legend_of(places_at(YORK, FARMS, ["Farm 🐄", "Farm 🐑"])) == ["Farm 🐄", "Farm 🐑"]


def test_the_word_before_a_running_number_goes_to_the_legend():
    places = places_at(YORK, [f"Plaque {number} {name}" for number, name in enumerate(FARMS[:6], 1)])
    assert (texts_of(places)[2], find_subject(places, AUTO)) == ("3. Alham Farm", "Plaque")
    diners = [f"Route 66 {name}" for name in FARMS[:6]]
    assert texts_of(places_at(YORK, diners)) == diners


@pytest.mark.parametrize("share", [0, 0.5, 1])
def test_stages_are_named_for_the_stop_at_which_they_lie(share):
    towns = {"Lille": 3.06 + 50.63j, "Amiens": 2.3 + 49.89j, "Rouen": 1.1 + 49.44j, "Caen": -0.37 + 49.18j}
    towns |= {"Rennes": -1.68 + 48.11j, "Nantes": -1.55 + 47.22j}
    spots = {f"{start} – {end}": (1 - share) * towns[start] + share * towns[end] for start, end in pairwise(towns)}
    places = build_places((name, name, "Stage", spot.real, spot.imag, 1) for name, spot in spots.items())
    assert texts_of(places) == {0: list(towns)[:-1], 0.5: list(spots), 1: list(towns)[1:]}[share]


@pytest.mark.parametrize(
    ("name", "shapes"),
    [
        ("Beasts of Holm, Stornoway", ["Beasts of Holm,|Stornoway", "Beasts of Holm, Stornoway"]),
        ("Mortagne-au-Perche – La Roche Mabille", ["Mortagne-au-Perche –|La Roche Mabille"]),
        ("Dom Luís I Bridge", ["Dom Luís I Bridge", "Dom Luís I|Bridge"]),
        ("Rio Choapa", ["Rio Choapa"]),
        ("The Metropolitan", ["The Metropolitan"]),
    ],
)
def test_lines_break_by_the_sense(name, shapes):
    assert ["|".join(each.lines) for each in list_shapes(name, 40, "", by_sense=True) if not each.is_awkward] == shapes
