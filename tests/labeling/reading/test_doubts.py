"""A doubtful guess is worse than none. Each case also shows that the edition before still reads as it did."""

import pytest

from tests.labeling.reading.test_columns import table
from tests.labeling.reading.test_text_files import read

NAMES = [f"Place {a}{b}" for a in "ABCDEF" for b in "uvwxyz"]
KINDS = ["Statue", "Well", "Cross", "Gate"]
TOWNS = {
    "Hamburg": (10, 53.55), "Bremen": (8.8, 53.08), "Leipzig": (12.37, 51.34), "Dresden": (13.74, 51.05),
    "Stuttgart": (9.18, 48.78), "Dortmund": (7.47, 51.51), "Berlin": (13.4, 52.52),
}  # fmt: skip


@pytest.mark.parametrize(
    ("role", "columns", "earlier", "now"),
    [
        ("category", {"Quartier": ["Nord", "Sud"], "Objet": KINDS}, "Quartier", "Objet"),
        ("category", {"borough": ["North", "South"], "what": KINDS}, "borough", "what"),
        ("category", {"part": ["Division 1", "Division 2"], "what": KINDS}, "part", "what"),
        ("category", {"status": ["open", "shut"], "borough": ["North", "South", "West"]}, "borough", "borough"),
        ("category", {"county": [f"{letter}shire" for letter in "ABCDEFGHIJKL"]}, "county", None),
        ("category", {"kind_guess": KINDS}, "kind_guess", None),
        ("category", {"seen": ["by car", "on foot"] * 15 + ["late", "in rain", "twice", "at dusk"]}, "seen", None),
        ("category", {"extras": ["Wifi; Pool", "Pool; Wifi", "Pool"]}, "extras", None),
        ("category", {"payment types": ["Cash|Card", "Card|Cheque", "Cash"]}, "payment types", None),
        ("category", {"cuisine": ["Thai; Pizza", "Pizza", "Thai"]}, "cuisine", "cuisine"),
        ("category", {"type": ["*", "", "**"]}, "type", None),
        ("category", {"styleId": ["pin", "zone"]}, "styleId", None),
        ("category", {"lens": ["None", "Unknown", "Fresnel"]}, "lens", None),
        ("weight", {"visits 2019": ["1", "2"], "visits 2024": ["4", "3"]}, "visits 2019", "visits 2024"),
        ("weight", {"sym": ["Summit"], "ele": ["900", "700"]}, None, "ele"),
        ("weight", {"name": ["Red Pike", "Gable Crag", "Inn"], "ele": ["900", "700"]}, None, "ele"),
        ("weight", {"name": ["Bakery", "Inn"], "ele": ["90", "70"]}, None, None),
    ],
)
def test_the_column_for_a_role(role, columns, earlier, now):
    chosen = [table({"name": NAMES} | columns, rules=rules).reading.columns[role] for rules in (2, 3)]
    assert chosen == [earlier, now]


def test_a_column_that_repeats_itself_gives_way_to_descriptions_that_are_names():
    columns = {"STATE OF": ["OPEN"], "STATUS": ["OPEN"], "DESCRIPTION": [f"{name} Hut" for name in NAMES]}
    assert table(columns).reading.columns["name"] == "DESCRIPTION"


def test_a_sign_among_words_is_no_category():
    columns = {"name": NAMES, "type": ["Top", "*", "🍕"]}
    assert table(columns).categories == ("Other", "Top", "🍕")
    assert table(columns, rules=2).categories == ("*", "Top", "🍕")
    assert table({"name": NAMES, "stars": ["*", "**"]}, category="stars").categories == ("*", "**")


def test_the_order_of_an_unordered_list_means_nothing():
    places = table({"name": NAMES, "pay": ["Cash; Card", "Card; Cash", "Cheque"]}, category="pay")
    assert places.categories == ("Card", "Cheque")


@pytest.mark.parametrize(
    "pair", ["47.3769,8.5417", "(-47.3769, 8.5417)", "47°22'36.8\"N 8°32'30.1\"E", "47,3769 8,5417"]
)
def test_a_pair_of_coordinates_is_no_name(pair):
    columns = {"name": [pair, "7-11", "Inn 24, 25"]}
    assert set(table(columns).names) == {"7-11", "Inn 24, 25"}
    assert pair in table(columns, rules=2).names


def around_towns(ending, others):
    """A place in each of the towns, and a hundred in the country between."""
    lines = [f"{town} {ending(town)},{lon},{lat}" for town, (lon, lat) in TOWNS.items()]
    lines += [f"Hof {n} {others},{11.2 + n / 1e4},52.9" for n in range(100)]
    return "\n".join(["name,lon,lat", *lines])


def test_a_town_lends_its_size_only_where_places_are_named_for_towns():
    shops = around_towns(lambda town: f"{town[::-1]} Shop", "")
    assert read(shops).weights.max() == 1 < read(shops, rules=2).weights.max()
    stations = read(around_towns(lambda _: "Station", "Station") + "\nMunster Cheese Bar,11.58,48.14")
    assert stations.names[stations.weights > 1].tolist() == [f"{town} Station" for town in TOWNS]


def test_the_weights_of_an_old_edition_do_not_follow_the_atlas(monkeypatch):
    monkeypatch.setattr("labeling.reading.atlas.names", lambda *_: [])
    assert read(around_towns(lambda _: "Station", ""), rules=2).weights[:3].tolist() == [21.0, 6.5, 6.0]


def test_invisible_marks_do_not_spoil_a_coordinate():
    content = "name,lat,lon\nA,1°N,2°W\nB,\ufeff3.5°N,4.5\u200e\n"
    assert (read(content)[1][3:5], len(read(content, rules=2))) == ((4.5, 3.5), 1)
