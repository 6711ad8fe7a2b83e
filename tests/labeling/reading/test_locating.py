"""Lists without coordinates. The true positions are those of an ordinary atlas, to a tenth of a degree."""

import csv
import json

import openpyxl
import pytest

from labeling import InputError, label, open_project, read_places
from labeling.cli import main
from labeling.reading import atlas
from labeling.reading.locating.town_index import load_towns
from labeling.reading.osm import cache, servers
from tests.labeling.reading.osm.stand_in import StandIn
from tests.labeling.reading.test_text_files import read

OFFICES = "Office,Town\nWorks,Hamburg\nHead,Muenchen\nDepot,Leipzig\nSales,Frankfurt\nShop,Neustadt\nStore,Nirgendwo\n"
ADDRESSES = "Name,Street,Town\nInn,Hauptstr. 5,Leipzig\nHall,Marktgasse 9,Leipzig\nMill,Feldweg 1,Leipzig\n"


def verdicts(places):
    return [match.finding.verdict for match in places.reading.matches]


def test_the_gazetteer_was_built_for_this_atlas():
    assert len(load_towns().provinces) == len(atlas.read_all_towns().texts)


@pytest.mark.parametrize(
    ("text", "lon", "lat"),
    [
        ("KÖLN", 6.95, 50.93), ("Wien", 16.37, 48.21), ("Firenze", 11.25, 43.78), ("Москва", 37.62, 55.75),
        ("京都市", 135.75, 35.02), ("Halle (Saale)", 11.98, 51.48), ("Keswick, Cumbria", -3.13, 54.6),
        ("Paris, Texas", -95.56, 33.66), ("Portland ME", -70.26, 43.66), ("London, Ontario, Canada", -81.23, 42.98),
        ("Saint Louis, MO 63101", -90.2, 38.63), ("Newport, Wales", -3.0, 51.59), ("80331 München", 11.58, 48.14),
        ("Perth, Schottland", -3.43, 56.4), ("Porto", -8.61, 41.15), ("Soho, London", -0.13, 51.51),
        ("12 rue de Rivoli 75001 Paris", 2.35, 48.85), ("1600 Main St, Springfield, IL 62701", -89.64, 39.8),
        ("10 Downing Street, London SW1A 2AA, UK", -0.13, 51.51), ("Rua Nova 4, 4050-161 Porto", -8.61, 41.15),
    ],
)  # fmt: skip
def test_a_town_is_found_however_it_is_written(text, lon, lat):
    places = read(f'Name,Town\nHall,"{text}"\n')
    assert (places.lon[0], places.lat[0]) == pytest.approx((lon, lat), abs=0.1)
    assert places.reading.matches[0].finding.status == "sure"


@pytest.mark.parametrize("text", ["Hamburg, France", "Smallthorpeville, Kansas", "Springfield"])
def test_no_town_is_better_than_a_wrong_one(text):
    assert verdicts(read(f'Name,Town\nA,Tokyo\nB,"{text}"\n')) == ["sure", "missing"]


def test_the_other_rows_and_columns_choose_among_namesakes():
    def longitude(*others):
        return round(read("\n".join(["Name,Town", "A,Birmingham", *(f"B,{town}" for town in others)])).lon[0])

    assert (longitude("Leeds", "Coventry", "Sheffield"), longitude("Atlanta", "Nashville", "Tuscaloosa")) == (-2, -87)
    places = read("Name,City,St,Country\nA,Córdoba,,AR\nB,Córdoba,,ES\nC,Salem,OR,US\nD,Salem,MA,US\n")
    assert places.lon.round().tolist() == [-64, -5, -123, -71]


def test_doubts_are_named_and_the_order_of_rows_has_no_say():
    places = read(OFFICES)
    assert verdicts(places) == ["sure", "sure", "sure", "doubtful", "missing", "missing"]
    assert places.lon[3] == pytest.approx(8.68, abs=0.05)
    assert all(name in places.reading.caveats[0] for name in ("Frankfurt", "Neustadt", "Nirgendwo"))
    assert [row for row, _ in places.reading.skipped] == [6, 7]
    header, *lines = OFFICES.splitlines()
    assert sorted(read("\n".join([header, *lines[::-1]]))) == sorted(places)
    assert verdicts(read("Name,Town\nA,Hamburg\nB,Stutgart\n")) == ["sure", "doubtful"]


def test_which_columns_are_used():
    assert read("Stop,Nights\nLisbon,2\nMadrid,3\nBarcelona,1\n").names.tolist() == ["Lisbon", "Madrid", "Barcelona"]
    assert len(set(read("Name,Town\nAldi,Bonn\nAldi,Bonn\n").ids)) == 2
    assert read("Name,Town,Price,Stars\nA,Bonn,12.50,4.25\nB,Mainz,11.00,3.75\n").lat.round().tolist() == [51, 50]
    assert read("Name,From,To,lon,lat\nA,Bonn,Rome,1,47\n", locate="To").lat.round().tolist() == [42]
    for content, options in [("Name,Country\nA,France\nB,Peru\nC,Mexico\n", {}), (OFFICES, {"locate": ""})]:
        with pytest.raises(InputError, match=r"no coordinates .* --locate"):
            read(content, **options)


def test_what_resembles_coordinates_does_not_hide_the_towns():
    lines = ["A,North Road,Lewes,East Sussex,+44 1273 628000", "B,Mill Lane,Brighton,East Sussex,+44 1273 100200"]
    assert read("\n".join(["Pub,Street,Town,County,Phone", *lines])).lat.round().tolist() == [51, 51]
    assert read("Town\nBonn\nNew York\nSan Francisco\n").lon.round().tolist() == [7, -74, -122]


def test_a_sheet_with_coordinates_comes_before_one_with_towns(tmp_path):
    book = openpyxl.Workbook()
    for row in (["Name", "Town"], ["A", "Bonn"]):
        book.active.append(row)
    sheet = book.create_sheet("Exact")
    for row in (["name", "lon", "lat"], ["B", 8.5, 47.3]):
        sheet.append(row)
    book.save(tmp_path / "two.xlsx")
    assert read_places(tmp_path / "two.xlsx").names.tolist() == ["B"]


def test_inspect_lists_the_missing_before_the_doubtful(tmp_path, capsys):
    (tmp_path / "in.csv").write_text(OFFICES)
    assert main(["inspect", str(tmp_path / "in.csv"), "--locate", "Town"]) == 0
    text = capsys.readouterr().out
    assert text.index("Row 6, missing") < text.index("Row 5, doubtful") < text.index("or Frankfurt (Oder)")


@pytest.fixture
def extract(tmp_path):
    def node(number, lon, lat, tags):
        inner = "".join(f'<tag k="{key}" v="{value}"/>' for key, value in tags.items())
        return f'<node id="{number}" lon="{lon}" lat="{lat}">{inner}</node>'

    nodes = [
        node(1, 12.37, 51.34, {}),
        node(2, 12.372, 51.34, {}),
        node(3, 12.38, 51.341, {"addr:street": "Hauptstraße", "addr:housenumber": "3-7"}),
        node(4, 12.3705, 51.3402, {"name": "Old Hall", "tourism": "museum"}),
        node(5, 12.39, 51.35, {"addr:street": "Saint Mary's Road", "addr:housenumber": "12a"}),
        node(6, 13.74, 51.05, {"addr:street": "Feldweg", "addr:housenumber": "1"}),  # in Dresden
    ]
    way = '<way id="9"><nd ref="1"/><nd ref="2"/><tag k="highway" v="residential"/><tag k="name" v="Marktgasse"/></way>'
    (tmp_path / "town.osm").write_text(f'<osm version="0.6">{"".join(nodes)}{way}</osm>', encoding="utf-8")
    return tmp_path / "town.osm"


def test_addresses_are_found_in_an_extract(extract):
    more = "Old Hall,Marktgasse 2,Leipzig\nShop,12A ST MARYS RD.,Leipzig\nBar,Haubtstraße 5,Leipzig\n"
    places = read(ADDRESSES + more, gazetteer=str(extract))
    assert verdicts(places) == ["sure", "rough", "rough", "sure", "sure", "doubtful"]
    assert places.lon.tolist() == [12.38, 12.371, pytest.approx(12.37, abs=0.01), 12.3705, 12.39, 12.38]
    assert places.attribution == "© OpenStreetMap contributors"
    at_their_town = read(ADDRESSES + more)
    assert (set(verdicts(at_their_town)), at_their_town.ids.tolist()) == ({"rough"}, places.ids.tolist())
    town_first = 'Name,Address\nInn,"Leipzig, Hauptstr., 5"\nHall,"Leipzig, Hauptstr."\n'
    assert verdicts(read(town_first, gazetteer=str(extract))) == ["sure", "rough"]
    assert verdicts(read("Name,Address\nInn,Hauptstr. 5\n", gazetteer=str(extract))) == ["sure"]
    assert read("Name\nOld Hall\n", locate="Name", gazetteer=str(extract)).lon.tolist() == [12.3705]
    with pytest.raises(InputError, match=r"the gazetteer none.pbf cannot be used .* --gazetteer"):
        read(ADDRESSES, gazetteer="none.pbf")


def test_a_project_keeps_what_was_found_and_settled(extract, tmp_path):
    (tmp_path / "in.csv").write_text(ADDRESSES + "Hut,,Nirgendwo\n")
    places = read_places(tmp_path / "in.csv", gazetteer=extract)
    edits = {places.reading.matches[-1].id: {"name": "Hut", "lon": 12.36, "lat": 51.33}}
    layout = label(places, edits=edits, basemap="none")
    assert (len(places.reading.caveats), layout.problem.places.reading.caveats) == (1, ())
    layout.save(tmp_path / "work.blproj")
    extract.unlink()
    stored = json.loads((tmp_path / "work.blproj").read_text(encoding="utf-8"))
    stored["reading"]["gazetteer"] = "gone.pbf"  # Only the user may name one.
    (tmp_path / "work.blproj").write_text(json.dumps(stored))
    reopened = open_project(tmp_path / "work.blproj")
    assert reopened.labels == layout.labels
    reopened.save_places(tmp_path / "out.csv")
    with (tmp_path / "out.csv").open(encoding="utf-8-sig") as file:
        rows = {row["name"]: (row["lon"], row["Street"], row["position match"]) for row in csv.DictReader(file)}
    assert (rows["Inn"], rows["Hut"][0]) == (("12.38", "Hauptstr. 5", "sure"), "12.36")


def test_nominatim_is_asked_only_with_consent_and_a_stopped_run_goes_on(monkeypatch, tmp_path, request):
    server = StandIn()
    request.addfinalizer(server.stop)
    monkeypatch.setenv("BALANCED_LABELING_NOMINATIM_URL", server.url)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setattr(cache, "folder", lambda: tmp_path)
    monkeypatch.setattr(servers, "PAUSE", 0)
    read(ADDRESSES)
    assert not server.asked

    def result(lon, rank):
        return 200, [{"display_name": "There", "lon": str(lon), "lat": "51.34", "place_rank": rank}]

    server.answers["/search"] = [result(12.38, 30), (429, b""), result(12.39, 26), result(2.35, 30)]
    with pytest.raises(InputError, match=r"limiting requests.* after the 1 answered"):
        read(ADDRESSES, gazetteer="nominatim")
    places = read(ADDRESSES, gazetteer="nominatim")
    streets = ["Hauptstr. 5", "Marktgasse 9", "Marktgasse 9", "Feldweg 1"]
    assert [form["q"] for _, form in server.asked] == [f"{street}, Leipzig" for street in streets]
    assert verdicts(places) == ["sure", "rough", "rough"]
    assert places.lon.tolist() == [12.38, 12.39, pytest.approx(12.37, abs=0.01)]  # The last answer is not in Leipzig.
