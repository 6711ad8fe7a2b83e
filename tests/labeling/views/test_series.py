"""A series of sheets. Positions on a sheet are worked out here from its view, with pyproj."""

import io
import json
import re
from collections import Counter
from dataclasses import replace
from functools import cache
from itertools import combinations

import numpy as np
import pypdfium2
import pyproj
import pytest
import shapely

import labeling
from labeling.cli import main
from labeling.model.basemap import Basemap
from labeling.views.series.request import plan_requested
from tests.builders import make_places, scattered, write_csv

ROWS = scattered({"Café": 70, "Hotel": 40, "Museum": 30}, weights={"Café": 5})
TOWN = make_places(ROWS)
SMALL = {"size": "420x420", "basemap": "none"}
TO_METERS = pyproj.Transformer.from_crs(4326, 3857, always_xy=True)


@cache
def book(placement):
    return labeling.series(TOWN, scale="1:15000", placement=placement, labels=9, title="Town", **SMALL)


def as_json(series):
    series.save(file := io.StringIO(), format="json")
    return json.loads(file.getvalue())


def shown_in(view, box, places):
    """The ids of the places that lie inside a frame."""
    pixels = 256 * 2 ** view["zoom"] / 40_075_016.686
    offsets = np.transpose(TO_METERS.transform(places.lon, places.lat)) - TO_METERS.transform(view["lon"], view["lat"])
    return set(places.ids[(np.abs(offsets) * pixels < np.subtract(box[2:], box[:2]) / 2 - 0.5).all(axis=1)])


def measure_scale(view):
    """The denominator, from the length of one pixel on the ground."""
    step = 360 / 256 / 2 ** view["zoom"]
    meters = pyproj.Geod(a=6_378_137, f=0).inv(view["lon"], view["lat"], view["lon"] + step, view["lat"])[2]
    return meters / (0.0254 / 96)


@pytest.mark.parametrize("placement", ["map", "key", "margin"])
def test_sheets_agree_on_what_they_share_and_each_is_balanced(placement):
    content = as_json(book(placement))
    sheets, index = content["sheets"], {entry["id"]: entry for entry in content["index"]}
    uses = Counter(label["id"] for sheet in sheets for label in sheet["labels"])
    assert max(uses.values()) > 1
    assert len(index) == len(content["index"]) == len(uses)
    for number, sheet in enumerate(sheets, 1):
        shown, labels = shown_in(sheet["view"], sheet["frame"]["box"], TOWN), {x["id"]: x for x in sheet["labels"]}
        assert shown & index.keys() <= labels.keys()
        assert all(label.get("number") == index[key].get("number") for key, label in labels.items())
        assert not any(label["pinned"] for label in labels.values())
        assert all(labels[key]["square"] == entry["square"] for key, entry in index.items() if entry["sheet"] == number)
        stock = Counter(key.split()[0] for key in shown)
        assert all(sheet["counts"][category] for category in stock)
        if min(stock[category] for category in TOWN.categories) > 5:
            assert max(sheet["counts"].values()) - min(sheet["counts"].values()) <= 1
        marks = [shapely.box(*each["box"]) for each in sheet["annotations"]]
        boxes = [shapely.box(*label.get("badge", label["box"])) for label in labels.values()]
        assert len(marks) == len(sheet["neighbors"]) > 0
        assert shapely.union_all(marks).intersection(shapely.union_all(boxes)).area == 0
    assert len({str(sheet.colors) for sheet in book(placement).sheets}) == 1


@pytest.mark.parametrize("order", ["auto", "position"])
def test_a_key_numbers_the_book_without_gaps_and_leaves_most_of_a_sheet_to_the_map(order):
    series = labeling.series(TOWN, scale="1:20000", placement="key", key_order=order, size="A6")
    assert sorted(entry.number for entry in series.index) == list(range(1, len(series.index) + 1))
    for sheet in series.sheets:
        pairs = ((a, b) for a, b in combinations(sheet.labels, 2) if order == "auto" or a.category == b.category)
        assert all(a.number < b.number for a, b in pairs)
        key = shapely.MultiPolygon([shapely.box(*label.box) for label in sheet.labels]).envelope
        assert key.area < shapely.box(*sheet.problem.page.frame.box).area


def test_places_beyond_an_extracts_streets_get_a_sheet_only_if_they_are_pinned():
    ground = Basemap(extent=shapely.box(10, 50, 10.02, 50.012))
    places = replace(make_places([*ROWS, ("Pier", "Café", 10.1, 50, 1)]), basemap=ground)
    usual, pinned = (plan_requested(places, {"scale": 30_000, "pin": pin}) for pin in ([], ["Pier"]))
    assert (len(usual.sheets), len(pinned.sheets)) == (1, 2)


@pytest.mark.parametrize(
    ("west", "south", "span", "scale"),
    [(10, 50, 0.02, 5000), (5, 55, 15, 3_000_000), (179.9, -17, 0.2, 100_000), (0, 20, 60, 1e7)],
)
def test_the_sheets_cover_every_place_at_one_true_scale_and_none_is_empty(west, south, span, scale):
    random = np.random.default_rng(int(scale))
    points = (west, south) + span * np.vstack([random.random((40, 2)), (1.6, -0.9)])
    places = make_places([(f"p{n}", "A", (lon + 180) % 360 - 180, lat) for n, (lon, lat) in enumerate(points)])
    plan = plan_requested(places, {"scale": scale})
    # Positions are compared about the first place's meridian, so that longitude 180 cuts nothing.
    turned = make_places([(f"p{n}", "A", lon - west, lat) for n, (lon, lat) in enumerate(points)])
    views = [vars(sheet.view) | {"lon": (sheet.view.lon - west + 180) % 360 - 180} for sheet in plan.sheets]
    shown = [shown_in(view, plan.frame.box, turned) for view in views]
    assert all(shown)
    assert set.union(*shown) == set(places.ids)
    assert [measure_scale(view) for view in views] == pytest.approx([scale] * len(views), rel=0.005)


def test_the_pdf_has_an_overview_the_sheets_and_an_index_that_links_to_them():
    series = book("map")
    series.save(file := io.BytesIO(), format="pdf")
    document, count = pypdfium2.PdfDocument(file.getvalue()), len(series.sheets)
    bookmarks = [(each.get_title().split(" · ")[0], each.get_dest().get_index()) for each in document.get_toc()]
    assert bookmarks == [("Overview", 0), *((f"Map {n}", n) for n in range(1, count + 1)), ("Index", count + 1)]

    def follow(number, text):
        """Where a click on that text of a page leads."""
        page = document[number]
        search = page.get_textpage().search(text, match_whole_word=True)
        while found := search.get_next():
            left, bottom, right, top = search.textpage.get_charbox(found[0])
            if link := pypdfium2.raw.FPDFLink_GetLinkAtPoint(page, (left + right) / 2, (bottom + top) / 2):
                return pypdfium2.PdfDest(pypdfium2.raw.FPDFLink_GetDest(document, link), document).get_index()
        return None

    assert [follow(0, str(number)) for number in range(1, count + 1)] == list(range(1, count + 1))
    assert follow(1, "2") == 2
    assert [follow(count + 1, entry.name) for entry in series.index[:8]] == [e.sheet for e in series.index[:8]]


def test_sheets_from_polygons_keep_their_order_and_names_and_a_project_its_work(tmp_path, capsys):
    areas = {"East": shapely.box(10.008, 50, 10.02, 50.008), "West": shapely.box(10, 50, 10.009, 50.006)}
    features = [
        {"type": "Feature", "properties": {"name": name}, "geometry": shapely.geometry.mapping(shape)}
        for name, shape in areas.items()
    ]
    (sheets := tmp_path / "sheets.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    places = labeling.read_places(write_csv(tmp_path / "town.csv", ROWS))
    west = sorted((each for each in places if areas["West"].contains(shapely.Point(each[3:5]))), key=lambda x: x.weight)
    pinned, dragged, excluded = west[0].id, west[1].id, west[-1].id
    work = {"pin": [pinned], "positions": {dragged: (200, 200)}, "exclude": [excluded], "texts": {pinned: "Ours"}}
    labeling.label(places, placement="map", labels=6, **work, **SMALL).save(project := tmp_path / "work.blproj")
    out = tmp_path / "book.json"
    assert main(["series", str(project), "--sheets", str(sheets), "-o", str(out)]) == 0
    content = json.loads(out.read_text("utf-8"))
    assert [sheet["title"] for sheet in content["sheets"]] == ["Map 1 · East", "Map 2 · West"]
    for sheet, shape in zip(content["sheets"], areas.values(), strict=True):
        corners = make_places([(str(corner), "A", *corner) for corner in shape.exterior.coords[:4]])
        assert len(shown_in(sheet["view"], sheet["frame"]["box"], corners)) == 4
        assert measure_scale(sheet["view"]) == pytest.approx(content["scale"], rel=0.005)
    names = {entry["id"]: entry["name"] for entry in content["index"]}
    assert (names[pinned], dragged in names, excluded in names) == ("Ours", True, False)
    assert "On no sheet: " in capsys.readouterr().err


def test_the_index_sends_a_place_to_its_polygons_sheet_and_a_note_names_an_empty_one():
    places = make_places([("Edge", "A", 10.0099, 50.005, 1)])
    wide, beside, far = (
        shapely.box(west, 50, east, 50.01) for west, east in ((10, 10.01), (10.01, 10.011), (11, 11.01))
    )
    series = labeling.series(places, sheets=[beside, wide, far], **SMALL)
    assert [len(sheet.labels) for sheet in series.sheets] == [1, 1, 0]
    assert (series.index[0].sheet, series.notes) == (2, ("No place lies on sheet 3.",))


def test_a_broken_file_of_sheets_is_not_said_to_lack_polygons(tmp_path):
    (sheets := tmp_path / "cut.geojson").write_text('{"type": "Fea')
    with pytest.raises(labeling.InputError, match=r"cut\.geojson cannot be read: .*JSON"):
        labeling.series(TOWN, sheets=sheets)


def test_the_command_names_the_sheets_that_lack_streets(tmp_path, capsys):
    source = write_csv(tmp_path / "town.csv", ROWS[:1])
    assert main(["series", str(source), "-o", str(tmp_path / "book.pdf")]) == 0
    out, err = capsys.readouterr()
    assert "Every sheet: All or part of the map lacks streets." in err
    assert out == "One sheet at 1:1,000 names the one place on it.\n"


def test_a_sheet_that_cannot_meet_exact_counts_says_so():
    places = make_places([*ROWS, ("Zoo", "Zoo", 10.001, 50.001, 1)])
    series = labeling.series(places, scale="1:15000", method="balanced", f=2, **SMALL)
    assert {sheet.method for sheet in series.sheets} == {"balanced", "fair"}
    for number, sheet in enumerate(series.sheets, 1):
        assert max(sheet.counts.values()) <= 2
        assert (sheet.method == "fair") == any(note.startswith(f"Sheet {number}: ") for note in series.notes)


def test_too_many_sheets_are_refused_with_a_scale_that_will_do():
    places = make_places(scattered({"Café": 400}))
    with pytest.raises(labeling.InputError, match="more than 200 sheets") as refusal:
        labeling.series(places, scale="1:100")
    scale = re.search(r"scale='(.*?)'", str(refusal.value))[1]
    assert 100 < len(plan_requested(places, {"scale": scale}).sheets) <= 200


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"sheets": [shapely.box(10, 50, 11, 51)] * 201}, "201 polygons"),
        ({"sheets": [shapely.Point(10, 50)]}, "holds no polygons"),
        ({"sheets": [shapely.box(50, 10, 50.02, 10.02)]}, "No place lies in any of the polygons"),
        ({"sheets": "nowhere.geojson"}, "nowhere.geojson cannot be read"),
        ({"pin": ["nobody"]}, "No place has the id"),
        ({"method": "dominating"}, "names no places"),
        ({"bbox": (0, 0, 1, 1)}, "no place to make sheets of"),
    ],
)
def test_bad_requests(options, message):
    with pytest.raises(labeling.InputError, match=message):
        labeling.series(TOWN, **options)
