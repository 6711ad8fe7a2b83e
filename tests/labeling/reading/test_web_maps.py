"""The files behind web maps: scripts, and columns that are meant for a program. Older projects read as they did."""

import json

import pytest

from labeling import InputError, read_places
from tests.labeling.reading.test_columns import NAMES, table
from tests.labeling.reading.test_text_files import read, rows

INN = "{name: 'Ship\\'s \"Inn\"', lat: 50.25, lng: -4.5}"
MILL = "{name: `Old ` + 'M\\u00fchle', /* ] */ lat: +50.5, lng: -4.25, url: link('a//b'), open() { return [1] },}"
BOTH = [('Ship\'s "Inn"', -4.5, 50.25), ("Old Mühle", -4.25, 50.5)]


@pytest.mark.parametrize(
    "script",
    [
        f"[{INN}, {MILL}]",
        f"import x from 'y'\nexport const PLACES: Place[] = [{INN}, // it's {{\n{MILL},] as const",
        f"window.PLACES = Object.freeze([{INN}, {MILL}]); text.replace(/['(]/g, '')",
        f"function start() {{\n  const center = {{lat: 1.25, lng: 2.25}}\n  let spots = [{INN}, {MILL}]\n}}",
        f"const route = [{'{lat: 1.25, lng: 2.25},' * 3}], tabs = [{'{name: `Map`},' * 3}], spots = [{INN}, {MILL}]",
        f"module.exports = {{title: 'Coast', spots: [{INN}, {MILL}]}}",
    ],
)
def test_the_places_in_a_script_are_found(script):
    assert [(name, lon, lat) for name, _, lon, lat in rows(read(script, "in.js"))] == BOTH


@pytest.mark.parametrize(
    "script",
    [
        f"const inns = [{INN}]\nconst mills = [{MILL}]\nconst all = [...inns, ...mills]",
        f"export default[{{id: 1, name: 'inns', list: [{INN}]}}, {{id: 2, name: 'mills', list: [{MILL}]}}]",
        f"all = {{a: {{label: 'inns', items: [{INN}]}}, b: {{label: 'mills', items: [{MILL}, {MILL}]}}}}",
        f"all = [{{name: 'W', kinds: [{{name: 'inns', at: [{INN}]}}, {{name: 'mills', at: [{MILL}, {MILL}]}}]}}]",
        f"var all = [{INN[:-1]}, kind: Kind.inns}}, {MILL[:-1]} kind: Kind.mills}}]",
    ],
)
def test_a_scripts_groups_are_categories(script):
    assert [place.category for place in read(script, "in.js")] == ["inns", "mills"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (f"var all = [{INN}, {MILL[:30]}", "cut short"),
        (f"var all = [{INN} {MILL}]", "comma is missing"),
        ("var all = " + "[" * 5000, "nested more"),
        ("const map = L.map('map').setView([50.25, -4.5], 13)", "without a list of places"),
        ('[{"name": "The "Old" Mill", "lat": 50.25, "lng": -4.5}]', "not valid JSON"),
    ],
    ids=range(5),
)
def test_a_broken_file_is_refused_and_not_read_in_part(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text, "in.js")


def test_places_in_the_open_sea_are_swapped_into_a_small_town():
    text = "name,lon,lat\n" + "".join(f"{name},-32.3{n},-58.0{n}\n" for n, name in enumerate(NAMES[:5]))
    assert rows(read(text))[0][2:] == (-58.0, -32.3)  # Paysandú
    assert rows(read(text, rules=4))[0][2:] == rows(read(text, crs="EPSG:4326"))[0][2:] == (-32.3, -58.0)


def test_the_title_of_a_source_is_no_name():
    columns = {"sources.label": [f"About {name}" for name in NAMES], "spot": NAMES[:8]}
    assert table(columns).reading.columns["name"] == "spot"


def test_waypoints_need_no_file_around_them():
    text = "".join(f'<wpt lat="50.{n}" lon="-4.5"><name>{name}</name></wpt>' for n, name in enumerate(NAMES))
    assert read(text, "in.gpx").names.tolist() == NAMES


@pytest.mark.parametrize("step", [1, -1])
def test_a_pair_in_brackets_is_read_in_the_order_that_lies_among_towns(step):
    """The other order is on land too, in the Ogaden, and neither is near a large city."""
    spots = [(7.63, 46.75), (7.85, 46.68), (8.03, 46.62), (7.36, 46.23)]
    text = json.dumps([{"name": name, "coordinates": spot[::step]} for name, spot in zip(NAMES, spots, strict=False)])
    assert [row[2:] for row in rows(read(text, "in.json"))] == spots
    assert rows(read(text, "in.json", rules=4))[0][2:] == spots[0][::step]


@pytest.mark.parametrize(
    ("role", "columns", "earlier", "now"),
    [
        ("category", {"Marker Color": ["sea", "sand"]}, "Marker Color", None),
        ("category", {"icon": ["red", "darkblue"]}, "icon", None),
        ("category", {"set": ["Red", "Green", "Blue"]}, "set", None),
        ("category", {"line": ["Red", "Blue"]}, "line", "line"),
        ("category", {"type": ["marker", "circle"]}, "type", None),
        ("category", {"Marker": ["Sculpture", "Painting"]}, "Marker", "Marker"),
        ("category", {"type": [f"kind{letter}" for letter in "abcdefghijklmn"]}, "type", None),
        ("name", {"name": [name.replace(" ", "") for name in NAMES], "title": NAMES}, "name", "title"),
        ("category", {"sources.type": ["streetview", "book"]}, "sources.type", None),
        ("weight", {"評価": ["4.5", "3.9"]}, None, "評価"),
    ],
)
def test_the_column_for_a_role(role, columns, earlier, now):
    assert [table({"name": NAMES} | columns, rules=rules).reading.columns[role] for rules in (4, 5)] == [earlier, now]


@pytest.mark.parametrize(("symbols", "count"), [(["Waypoint", "Flag, Blue", "Lodging"], 1), (["Summit", "Lodging"], 2)])
def test_a_receivers_symbols_are_categories_only_if_they_tell_what_a_place_is(symbols, count):
    points = (
        f'<wpt lat="50.{n}" lon="-4.5"><name>{NAMES[n]}</name><sym>{s}</sym></wpt>' for n, s in enumerate(symbols)
    )
    assert len(read(f"<gpx>{''.join(points)}</gpx>", "in.gpx").categories) == count


@pytest.mark.parametrize(
    ("usual", "rare", "expected"),
    [
        ("Restaurant", "Resturant", {"Restaurant"}),
        ("Accommodation", "Accomodation", {"Accommodation"}),
        ("Until 19:00", "until 19:30", {"Until 19:00", "Until 19:30"}),
        ("Museums", "Untitled layer", {"Museums", "Other"}),
        ("Ireland", "Iceland", {"Ireland", "Iceland"}),
        ("Ferretería", "Frutería", {"Ferretería", "Frutería"}),
        ("Hostel", "Hostal", {"Hostel", "Hostal"}),
    ],
)
def test_a_rare_misspelling_joins_its_category(usual, rare, expected):
    columns = {"name": NAMES, "type": [usual] * 5 + [rare]}
    assert set(table(columns).categories) == expected
    assert rare in table(columns, rules=4).categories
    assert rare in table(columns, level="whole").categories


@pytest.mark.parametrize("column", [{"isFavorite": ["true", "false"]}, {"priority": ["Must see", "optional"]}])
def test_favorites_weigh_more(column):
    assert table({"name": NAMES} | column).weights[:2].tolist() == [2, 1]
    assert set(table({"name": NAMES} | column, rules=4).weights) == {1}


def test_a_hidden_marker_is_no_place_and_leftovers_are_no_part_of_a_name():
    columns = {"name": ["Welcome", "B&amp;B (51.2375, 19.5372)", *NAMES], "Marker": ["Hidden", *["Plain"] * 13]}
    assert table(columns).names.tolist() == ["B&B", *NAMES]
    assert table({"Chapter": ["Introduction", *NAMES, "CONCLUSION"]}).names.tolist() == list(NAMES)
    assert table({"name": ["R&D &amp; more"]}).names[0] == "R&D &amp; more"
    assert table(columns, rules=4).names.tolist() == columns["name"]


def test_a_script_may_pair_each_position_with_a_title(tmp_path):
    stops = [("Bell Rock", 34.7977, -111.7615), ("Airport Mesa", 34.8559, -111.7804), ("Red Pass", 34.8791, -111.8265)]
    rows = ", ".join(f'[{{lat: {lat}, lng: {lon}}}, "{name}"]' for name, lat, lon in stops)
    (tmp_path / "stops.js").write_text(f"const stops = [{rows}];")
    places = read_places(tmp_path / "stops.js")
    assert list(zip(places.names, places.lat, places.lon, strict=True)) == stops
