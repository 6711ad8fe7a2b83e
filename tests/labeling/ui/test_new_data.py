"""A place keeps its identity, and the user's reading choices stay, whenever the data is read again."""

import io
import json

import pytest
from openpyxl import Workbook

from labeling import label
from labeling.model.places import ReadOptions
from labeling.reading import read_upload
from labeling.reading.overlays import name_of
from labeling.text.font import font_bytes
from labeling.ui.state.loading import MissingDataError, request_uploads
from tests.labeling.ui.visitor import Visitor
from tests.released.record import FIXTURES

SHOPS = b"""name,sign,type,trade,lat,lon
Ash Ltd,The Castle,Member,Inn,55.948,-3.199
Elm Ltd,Old Mill,Guest,Mill,55.949,-3.190
Oak Ltd,The Last Drop,Member,Inn,55.946,-3.181
Fir Ltd,New Mill,Guest,Mill,55.952,-3.172
"""
LINE = [[-3.195, 55.947], [-3.18, 55.951]]
TRACK = "".join(f'<trkpt lon="{lon}" lat="{lat}"/>' for lon, lat in LINE)
WAYPOINT = '<wpt lon="-3.195" lat="55.947"><name>Start</name></wpt>'
ROUTES = {
    "walk.geojson": json.dumps({"type": "LineString", "coordinates": LINE}).encode(),
    "walk.gpx": f"<gpx>{WAYPOINT}<trk><name>Walk</name><trkseg>{TRACK}</trkseg></trk></gpx>".encode(),
}


@pytest.fixture
def app(tmp_path, monkeypatch):
    monkeypatch.setenv("BALANCED_LABELING_STATE", str(tmp_path))
    return Visitor()


def fixtures(*names):
    return {name: (FIXTURES / name).read_bytes() for name in names}


def pinned(app):
    return [each.name for each in app.layout.labels if each.pinned]


def offset(each):
    return [(each.box[axis] + each.box[axis + 2]) / 2 - each.point[axis] for axis in (0, 1)]


def test_chosen_columns_pins_and_drags_stay_when_the_file_is_dropped_again(app):
    app.drop({"shops.csv": SHOPS})
    app.drag(app.label("Elm Ltd"), 20, 40)
    dragged = offset(app.label("Elm Ltd"))
    app.choose("name", "sign")
    app.choose("category", "trade")
    assert (pinned(app), app.warnings) == (["Old Mill"], [])
    assert offset(app.label("Old Mill")) == pytest.approx(dragged, abs=1)
    labels = app.layout.labels
    app.drop({"shops.csv": SHOPS})
    assert (app.layout.labels, app.warnings) == (labels, [])
    app.drop({"shops (1).csv": SHOPS})
    app.do("accept", offer="carry over")
    assert app.layout.labels == labels


@pytest.mark.parametrize("what", ["project", "bare project"])
def test_a_project_holds_the_drags_of_every_placement(app, what):
    app.drop({"shops.csv": SHOPS})
    app.do("placement", placement="map")
    app.drag(app.label("Elm Ltd"), 20, 40)
    dragged = offset(app.label("Elm Ltd"))
    app.do("placement", placement="margin")
    other = Visitor("b" * 32)
    other.drop({"shops.csv": SHOPS} | app.download(what))
    other.do("placement", placement="map")
    assert offset(other.label("Elm Ltd")) == pytest.approx(dragged, abs=1)


def test_the_previews_stay_until_they_are_closed_and_the_pick_while_the_places_are_the_same(app):
    app.drop({"shops.csv": SHOPS})
    pick = app.tab.work.pick
    app.drop({"shops.csv": SHOPS})
    assert (app.tab.work.offers, app.tab.work.pick) == ({"previews"}, pick)
    app.do("decline", offer="previews")
    app.choose("name", "sign")
    assert (app.tab.work.offers, app.tab.work.pick, app.tab.declined) == ({"previews"}, ("", ""), {"previews"})
    app.drop({"other.csv": SHOPS})
    assert app.tab.declined == set()


def test_other_data_takes_over_a_chosen_page_but_not_one_on_which_a_label_was_dragged(app):
    app.drag(app.layout.labels[0], 0, 10)
    app.drop({"shops.csv": SHOPS})
    untouched = Visitor("b" * 32)
    untouched.drop({"shops.csv": SHOPS})
    assert app.settings.size == untouched.settings.size
    app.change(size=(640, 900))
    app.drop({"other.csv": SHOPS})
    assert app.settings.size == (640, 900)


def test_a_column_that_has_gone_costs_only_its_own_choice_and_other_data_inherits_none(app):
    app.drop({"shops.csv": SHOPS})
    app.choose("name", "sign")
    app.choose("category", "trade")
    app.drop({"shops.csv": SHOPS.replace(b"trade", b"craft")})
    assert (app.layout.problem.places.names[0], app.layout.problem.places.reading.options.category) == (
        "The Castle",
        None,
    )
    app.drop({"towns.csv": b"name,sign,lat,lon\nLeeds,L,53.8,-1.5\nYork,Y,53.9,-1.1\n"})
    assert app.layout.problem.places.names.tolist() == ["Leeds", "York"]


def test_a_chosen_sheet_and_plain_positions_stay(app):
    book = Workbook()
    for sheet, names in ((book.active, ("Pier", "Mill")), (book.create_sheet("Rooms"), ("Hall", "Office"))):
        for row in (("name", "lon", "lat"), (names[0], 10, 20), (names[1], 30, 25)):
            sheet.append(row)
    book.save(file := io.BytesIO())
    app.drop({"book.xlsx": file.getvalue()})
    app.choose("layer", "Rooms")
    app.do("pin", id=app.label("Hall").id)
    app.choose("crs", "plain")
    app.drop({"book.xlsx": file.getvalue()})
    assert (app.layout.problem.places.is_plain, pinned(app)) == (True, ["Hall"])


def test_the_data_of_an_old_project_is_still_read_by_its_rules_when_it_is_dropped_again(app):
    app.drop(fixtures("2-summits.blproj", "summits.gpx"))
    labels = app.layout.labels
    app.drop(fixtures("summits.gpx"))
    assert (app.layout.labels, app.warnings) == (labels, [])


@pytest.mark.parametrize("name", ROUTES)
def test_a_route_is_drawn_on_the_open_map_and_with_a_table(app, name):
    route = {name: ROUTES[name]}
    app.drop({"shops.csv": SHOPS})
    points = {each.name: each.point for each in app.layout.labels}
    app.drop(route)
    app.drop(route)
    assert {each.name: each.point for each in app.layout.labels} == points
    assert [name_of(each.file) for each in app.settings.overlay] == [name]
    app.drop({**route, "inns.csv": SHOPS})
    assert (len(app.layout.labels), [name_of(each.file) for each in app.settings.overlay]) == (4, [name])


def test_areas_and_a_track_somewhere_else_are_places(app):
    app.drop(fixtures("village.csv"))
    app.drop(fixtures("areas.geojson"))
    assert len(app.layout.problem.places) == 14
    app.drop({"walk.gpx": ROUTES["walk.gpx"]})
    assert (app.layout.problem.places.names.tolist(), app.settings.overlay) == (["Start"], ())


def test_the_offer_to_carry_work_over_ends_with_the_first_new_work(app):
    app.drop({"shops.csv": SHOPS})
    app.do("pin", id=app.label("Ash Ltd").id)
    app.drop({"copy.csv": SHOPS})
    app.pan(10)
    assert "carry over" in app.offers
    app.do("pin", id=app.label("Oak Ltd").id)
    assert "carry over" not in app.offers
    app.do("accept", offer="carry over")
    assert pinned(app) == ["Oak Ltd"]


def test_corrected_places_read_back_as_they_were(app):
    names = ["@Home Café", "+One Bar", "-196°C", "'=Quoted", "Rock;=Roll", "Plain"]
    tags = [f"tag {number}" for number in range(120)]
    rows = [",".join(["name,lon,lat,hours", *tags])]
    rows += [f'"{name}",10.{row},50.{row % 3},-9{"," * len(tags)}' for row, name in enumerate(names)]
    app.drop({"signs.csv": "\n".join(rows).encode()})
    app.do("edit", id=app.label("Plain").id, text="Renamed")
    app.do("add", point=app.layout.problem.page.frame.middle)
    app.do("edit", id=app.tab.work.selected, text="Kiosk")
    file = app.download("places")
    assert file["signs-corrected.csv"].decode("utf-8-sig").splitlines()[0] == "id,name,category,lon,lat,weight,hours"
    assert b",'@Home" in file["signs-corrected.csv"]
    places = read_upload(file, ReadOptions())
    assert (places.names.tolist(), places.cells("hours")[0]) == ([*names[:-1], "Renamed", "Kiosk"], "-9")


def test_a_corrected_importance_outweighs_the_tags_beside_it(app):
    app.drop({"osm.csv": b"@id,name,amenity,lon,lat\nn1,Pier,cafe,10,50\nn2,Mill,bar,10.1,50.1\nn3,Keep,pub,10.2,50\n"})
    app.do("correct", id=app.label("Pier").id, weight="9", category="Inn")
    assert list(read_upload(app.download("places"), ReadOptions())) == list(app.layout.problem.places)


@pytest.fixture
def plan(app):
    """The labels and the bare project of a floor plan that was zoomed into."""
    app.drop(fixtures("plan.csv", "plan.png"))
    app.pan(30, zoom=1.3)
    return app.layout.labels, app.download("bare project")


def test_a_plan_keeps_its_zoom_with_its_table_and_picture_or_from_a_zip(app, plan):
    labels, project = plan
    for number, files in enumerate((project | fixtures("plan.csv", "plan.png"), app.download("project"))):
        other = Visitor(str(number) * 32)
        other.drop(files)
        assert (other.layout.labels, other.warnings) == (labels, [])
        assert other.settings.basemap.endswith("plan.png")
    app.drop(fixtures("plan.csv", "plan.png"))
    assert app.layout.labels == labels


def test_a_plan_without_its_picture_is_upright_and_takes_it_later(plan):
    (labels, project), other = plan, Visitor("b" * 32)
    with pytest.raises(MissingDataError):
        other.drop(project)
    other.drop(fixtures("plan.csv"), waiting=request_uploads(project, None))
    assert (other.layout.labels, other.warnings) == (labels, ["Upload the project's basemap under Style: plan.png"])
    other.drop(fixtures("plan.png"))
    assert (other.layout.labels, other.settings.basemap.endswith("plan.png")) == (labels, True)


def test_a_zip_from_the_command_line_opens_with_its_font_and_route(app, tmp_path):
    (tmp_path / "my #1 font.ttf").write_bytes(font_bytes("<bold>"))
    layout = label(
        FIXTURES / "village.csv", labels=5, font=tmp_path / "my #1 font.ttf", overlay=FIXTURES / "walk.geojson"
    )
    layout.save(file := io.BytesIO(), format="zip")
    (tmp_path / "my #1 font.ttf").unlink()
    app.drop({"work.zip": file.getvalue()})
    app.restart_server()
    assert (app.layout.labels, app.layout.status, app.warnings) == (layout.labels, layout.status, [])
    assert (font_bytes(app.settings.font), name_of(app.settings.overlay[0].file)) == (
        font_bytes("<bold>"),
        "walk.geojson",
    )


def test_a_pinned_place_that_is_moved_beside_another_leaves_it_its_label(app):
    app.drop({"shops.csv": SHOPS})
    app.do("placement", placement="map")
    app.do("pin", id=(moved := app.label("Elm Ltd")).id)
    x, y = app.label("Oak Ltd").point
    dx, dy = offset(moved)
    app.do("move", id=moved.id, point=(x - dx, y - dy))  # Where its label stood, it would cover the other's marker.
    assert (len(app.layout.labels), pinned(app)) == (4, ["Elm Ltd"])
