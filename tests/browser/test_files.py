"""Uploads, downloads, tiles and users' text in the app."""

import io
import json
import threading
import unicodedata
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from PIL import Image
from playwright.sync_api import expect

from tests.browser.legibility import assert_text_is_clear
from tests.builders import AWKWARD_TEXTS, SCRIPTS, in_a_ring, scattered, write_csv

_SHOWS_ALL = """([where, texts]) => {
  const root = document.querySelector(where);
  if (!root) return false;
  const shown = [root.textContent, ...[...root.querySelectorAll("input, textarea")].map((field) => field.value)];
  return texts.every((text) => shown.some((each) => each.includes(text)));
}"""


def in_window(tab, box):
    """Where a box of the page is shown. A composed page is scaled to fit the window."""
    surface = tab.box("#bl-main .bl-surface")
    scale = surface["width"] / tab.data()["size"][0]
    return [surface[axis] + value * scale for value, axis in zip(box, "xyxy", strict=True)]


@pytest.fixture
def town(tmp_path):
    return write_csv(tmp_path / "town.csv", scattered({"cafe": 60, "bar": 20, "museum": 1}))


@pytest.fixture
def tile_server():
    """Serves a tile for every address under /good/, and fails for the rest."""
    picture = io.BytesIO()
    Image.new("RGB", (256, 256), "#ff00ff").save(picture, "png")

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_response(200 if self.path.startswith("/good/") else 503)
            self.end_headers()
            self.wfile.write(picture.getvalue() if self.path.startswith("/good/") else b"")

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


def test_an_upload_is_private_and_survives_bad_files_and_a_reload(tab, open_tab, town, tmp_path):
    tab.open_file(town)
    tab.click_label("Museum 0")
    tab.press("Pin", tab.card)
    tab.drag(8, 5)
    before = tab.data()
    (tmp_path / "broken.geojson").write_text('{"type": "FeatureCollection", "features": [')
    tab.upload(tmp_path / "broken.geojson")
    expect(tab.page.locator(".bl-warning")).to_contain_text("broken.geojson")
    assert "Kiasma" in open_tab().names()
    tab.page.reload()
    tab.settle()
    assert (tab.data()["view"], tab.data()["labels"]) == (before["view"], before["labels"])


def test_the_app_asks_for_a_missing_crs_and_takes_corrections(tab, tmp_path):
    (tmp_path / "hills.csv").write_text(
        "name,type,region,easting,northing\nBen Nevis,peak,west,216666,771288\nCairn Gorm,top,east,300519,804064\n"
    )
    tab.go_to("Data")
    tab.upload(tmp_path / "hills.csv")
    expect(tab.page.locator(".bl-warning")).to_be_visible()
    with tab.redrawn():
        tab.page.get_by_label("Coordinate system").fill("EPSG:27700")
        tab.page.get_by_label("Coordinate system").press("Enter")
    expect(tab.page.locator(".bl-table").first).to_contain_text("56.7969")
    with tab.redrawn():
        tab.choose("read-category", "region")
    assert tab.counts() == {"East": 1, "West": 1}
    tab.page.keyboard.press("Escape")
    with tab.redrawn():
        tab.choose("read-name", "type")
    assert (tab.names(), tab.counts()) == ({"peak", "top"}, {"East": 1, "West": 1})
    with tab.redrawn():
        tab.choose("read-category", "(none)")
    with tab.redrawn():
        tab.choose("read-name", "(automatic)")
    assert (tab.names(), tab.counts()) == ({"Ben Nevis", "Cairn Gorm"}, {"Place": 2})


def test_pixels_are_opened_in_one_click_and_get_a_picture_with_its_extent(tab, tmp_path):
    (tmp_path / "plan.csv").write_text("room,name,x,y\nA,Hall,400,300\nB,Lab,1500,950\nC,Gym,1200,500\n")
    Image.new("RGB", (2000, 1000), "#ff00ff").save(tmp_path / "plan.png")

    def hall_is_above_lab():
        return tab.label("Hall")["point"][1] < tab.label("Lab")["point"][1]

    tab.go_to("Data")
    tab.upload(tmp_path / "plan.csv")
    expect(tab.page.locator(".bl-warning")).to_contain_text("say so under “Coordinate system”")
    tab.press("Use plain positions")
    assert not hall_is_above_lab()
    tab.go_to("Style")
    with tab.redrawn():
        tab.upload(tmp_path / "plan.png", within="[class*=st-key-ground-file]")
    assert hall_is_above_lab()
    expect(tab.page.locator("#bl-main image")).to_have_count(1)
    across = tab.label("Lab")["point"][0] - tab.label("Hall")["point"][0]
    tab.enter("extent", "0 2000 wide")
    expect(tab.warnings).to_contain_text("An extent is four numbers")
    with tab.redrawn():
        tab.enter("extent", "0, 2000, 4000, 0")
    assert tab.label("Lab")["point"][0] - tab.label("Hall")["point"][0] == pytest.approx(across / 2, rel=0.1)
    tab.pick("y_axis", "Up")
    assert not hall_is_above_lab()

    tab.start_afresh()
    tab.open_file(tmp_path / "plan.csv", tmp_path / "plan.png")
    assert hall_is_above_lab()
    tab.page.get_by_text("Make the name from several columns").click()
    with tab.redrawn():
        tab.choose("read-joined", "room")
    assert tab.names() == {"Hall A", "Lab B", "Gym C"}


def test_a_file_dropped_on_the_map_is_opened_and_its_categories_can_be_read_another_way(tab):
    rows = [f"Place {row},Food;{kind},{row},50" for row, kind in enumerate(["Cafe", "Bar", "Bar"] * 3)]
    with tab.redrawn():
        tab.page.locator("#bl-main").evaluate(
            """(map, text) => {
              const dataTransfer = new DataTransfer();
              dataTransfer.items.add(new File([text], "food.csv"));
              map.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
            }""",
            "\n".join(["name,category,lon,lat", *rows, rows[0]]),
        )
    panel = tab.page.locator(".st-key-bl-panel-Data")
    expect(panel).to_contain_text("food.csv: 9 places")
    expect(panel).not_to_contain_text("--")
    assert tab.counts() == {"Bar": 6, "Cafe": 3}
    with tab.redrawn():
        tab.choose("read-level", "1")
    assert tab.counts() == {"Food": 9}
    tab.pick("read-repeats", "Keep repeated records")
    expect(panel).to_contain_text("food.csv: 10 places")


def test_downloads_are_the_map_on_screen_and_a_project_reopens(tab, open_tab, town, tmp_path):
    tab.open_file(town)
    tab.click_label("Museum 0")
    tab.press("Pin", tab.card)
    tab.drag(8, 5)
    on_screen = tab.data()["labels"]
    tab.go_to("Export")
    assert "Museum 0" in tab.download("Download SVG", tmp_path).read_text(encoding="utf-8")
    tab.page.locator(".st-key-format label").last.click()
    exported = json.loads(tab.download("Download JSON", tmp_path).read_text(encoding="utf-8"))["labels"]
    assert [(each["id"], each["box"]) for each in exported] == [(each["id"], each["box"]) for each in on_screen]

    project, later = tab.download("Download it without the files", tmp_path), open_tab(1200, 800)
    later.go_to("Data")
    later.upload(project)
    expect(later.page.locator(".bl-warning")).to_contain_text("Upload town.csv")
    with later.redrawn():
        later.upload(town)
    assert later.data()["labels"] == on_screen

    with later.redrawn():
        later.upload(write_csv(tmp_path / "other.csv", in_a_ring(["Pier", "Mill"], ["a", "b"])))
    with later.redrawn():
        later.upload(tab.download("Download project", tmp_path))
    assert later.data()["labels"] == on_screen


def test_users_text_appears_as_typed_everywhere(tab, tmp_path):
    tab.open_file(write_csv(tmp_path / "odd.csv", in_a_ring(AWKWARD_TEXTS, AWKWARD_TEXTS)))
    tab.press("In the margin", tab.page.locator(".bl-previews"))
    typed, page = set(AWKWARD_TEXTS), tab.page
    tab.go_to("Mix")  # With a category for each place, the page opens without a legend.
    tab.unfold("Rename or merge categories")
    tab.press("Undo all renaming")
    assert tab.counts().keys() == typed
    drawn = " ".join(line["text"] for line in tab.texts())
    tidied = {'R&D "&amp;" </b>': "R&D “&amp;” </b>", ":red[x] :smile:": ":red[x] :smile"}
    assert [text for text in typed if tidied.get(text, text) not in drawn] == []
    for label in tab.data()["labels"]:
        tab.point_at(in_window(tab, label["point"] * 2))
        expect(page.locator("#bl-main .bl-tooltip")).to_have_text(label["name"] * 2)
    tab.click_label("![](x)")
    expect(tab.card.locator("strong")).to_have_text("![](x)")
    for screen, where in [
        ("Data", ".st-key-categories"),
        ("Data", ".bl-table"),
        ("Places", ".bl-places"),
        ("Mix", ".bl-mix"),
        ("Intervals", ".st-key-intervals"),
        ("Style", ".st-key-bl-panel-Style"),
    ]:
        tab.go_to(screen)
        page.wait_for_function(_SHOWS_ALL, arg=[where, list(typed)], timeout=40_000)
        assert page.locator("[data-testid=stMain] :is(img:not(.bl-previews *), .katex)").count() == 0
    with tab.redrawn():
        tab.enter("f", 2)
    for text in typed:
        expect(page.locator("#bl-main .bl-notes")).to_contain_text(f"Only 1 {text} is in view")
    assert not any(url.endswith("/x") for url in tab.requests)


def test_every_script_is_drawn_whole_inside_its_box(tab, tmp_path):
    tab.open_file(write_csv(tmp_path / "scripts.csv", in_a_ring(SCRIPTS, "x" * len(SCRIPTS))))
    tab.press("In the margin", tab.page.locator(".bl-previews"))
    assert_text_is_clear(tab, "#bl-main")
    lines = tab.texts()
    assert tab.names() == {unicodedata.normalize("NFC", name) for name in SCRIPTS}
    for label in tab.data()["labels"]:
        x0, y0, x1, y1 = in_window(tab, label["box"])
        ours = [line for line in lines if x0 - 1 <= line["box"][0] and line["box"][2] <= x1 + 1]
        ours = [line["text"] for line in ours if y0 < (line["box"][1] + line["box"][3]) / 2 < y1]
        assert "".join(ours).replace(" ", "") == label["name"].replace(" ", "")
    # In a right-to-left name, the first letter stands to the right of the last.
    first, last = tab.page.locator("#bl-main text", has_text="مقهى").evaluate(
        "(node) => [1, node.getNumberOfChars() - 2].map((at) => node.getExtentOfChar(at).x)"
    )
    assert first > last


def test_tiles_are_drawn_and_a_failing_server_is_reported(tab, tile_server):
    tab.go_to("Style")
    tab.choose("basemap", "Online: another provider or address")
    with tab.redrawn():
        tab.enter("tiles", f"{tile_server}/good/{{z}}/{{x}}/{{y}}.png")
    tab.page.wait_for_load_state("networkidle")
    picture = Image.open(io.BytesIO(tab.screenshot("#bl-main .bl-stage"))).convert("RGB")
    colors = {color: count for count, color in picture.getcolors(2**24)}
    assert colors.get((255, 0, 255), 0) > 100_000
    assert picture.getpixel((20, 20)) == (255, 255, 255)
    assert "127.0.0.1" in " ".join(line["text"] for line in tab.texts("attribution"))
    with tab.redrawn():
        tab.enter("tiles", f"{tile_server}/bad/{{z}}/{{x}}/{{y}}.png")
    expect(tab.page.locator("#bl-main .bl-warnings")).to_contain_text("tiles could not be loaded")
    assert len(tab.data()["labels"]) == 40
