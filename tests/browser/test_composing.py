"""One's own file: its composed page, the previews, insets, and reading it closely."""

import json

import pytest
from playwright.sync_api import expect

from tests.builders import write_csv

CATEGORIES = ("museum", "park", "cafe")


@pytest.fixture
def preview_pictures(tab):
    tab.page.evaluate("window.wantsPreviews = true")
    yield
    tab.page.evaluate("window.wantsPreviews = false")


@pytest.fixture
def valley(tab, tmp_path):
    """A tall valley of places, with a knot of them at one end. Frankfurt lies in it, so it needs no locator."""
    rows = [(f"Farm {row}", CATEGORIES[row % 3], 8.6 + row % 4 * 0.02, 50 + row * 0.01) for row in range(24)]
    rows += [(f"Stall {row}", CATEGORIES[row % 3], 8.71 + row % 4 * 4e-4, 50.01 + row // 4 * 3e-4) for row in range(12)]
    tab.open_file(write_csv(tmp_path / "valley.csv", rows))
    return tab


def stalls_in_inset(tab):
    ((x0, y0, x1, y1),) = tab.data()["insets"]
    points = [label["point"] for label in tab.data()["labels"] if label["name"].startswith("Stall")]
    return sum(x0 < x < x1 and y0 < y < y1 for x, y in points)


def test_a_file_opens_composed_with_previews_to_pick_from(preview_pictures, valley):
    assert valley.data()["size"][0] < valley.data()["size"][1]
    assert stalls_in_inset(valley) == 12
    previews = valley.page.locator(".bl-previews")
    expect(previews.get_by_role("button", pressed=True)).to_have_text(
        "On the map★ Suggested. In a trial, every name fit on the map."
    )
    expect(previews.locator("img[src]")).to_have_count(3)
    assert len(set(previews.locator("img").evaluate_all("all => all.map((each) => each.src)"))) == 3
    valley.press("In a key", previews)
    assert all(label["number"] for label in valley.data()["labels"])
    assert stalls_in_inset(valley) == 12
    valley.press("In the margin", previews)
    first = valley.data()
    valley.press("Zoom in")
    assert valley.data()["insets"] == first["insets"]
    valley.press("Reset view")
    assert [valley.data()[name] for name in ("view", "labels")] == [first[name] for name in ("view", "labels")]
    previews.get_by_role("button", name="Close the previews").click()
    expect(previews).to_have_count(0)


def test_an_inset_is_removed_drawn_moved_resized_and_saved(valley, tmp_path):
    valley.press("In the margin", valley.page.locator(".bl-previews"))
    inset = valley.page.get_by_role("group", name="Inset 1")
    with valley.redrawn():
        inset.press("Delete")
    assert valley.data()["insets"] == []
    x, y = valley.window_point(next(label for label in valley.data()["labels"] if "Stall" in label["name"])["point"])
    valley.start_adding("An inset")
    valley.drag_between((x - 9, y - 9), (x + 9, y + 9))
    assert stalls_in_inset(valley) == 12
    expect(valley.page.locator("#bl-main .bl-inset-ground [clip-path] path").first).to_be_attached()

    (drawn,), frame = valley.data()["insets"], valley.data()["frame"]["box"]
    dy = 40 if drawn[1] - frame[1] < frame[3] - drawn[3] else -40
    grip = drawn[0] + 12, drawn[1] + 12
    valley.drag_between(valley.window_point(grip), valley.window_point((grip[0], grip[1] + dy)))
    (moved,) = valley.data()["insets"]
    assert moved == pytest.approx([drawn[0], drawn[1] + dy, drawn[2], drawn[3] + dy], abs=2)
    inset.focus()
    valley.drag_between(valley.window_point(moved[2:]), valley.window_point((moved[2] - 30, moved[3] - 20)))
    assert valley.data()["insets"][0] == pytest.approx([*moved[:2], moved[2] - 30, moved[3] - 20], abs=2)
    valley.press("Undo")
    assert valley.data()["insets"] == [moved]

    x, y = valley.window_point(valley.label("Farm 12")["point"])
    valley.start_adding("An inset")
    valley.drag_between((x - 9, y - 9), (x + 9, y + 9))
    second = valley.data()["insets"][1]
    inset.focus()
    with valley.redrawn():  # Both clicks come before the answer, after which the other inset is the first.
        inset.get_by_role("button", name="Remove this inset").evaluate("(cross) => [cross.click(), cross.click()]")
    assert valley.data()["insets"] == [second]
    for _ in range(2):
        valley.press("Undo")

    valley.go_to("Export")
    project = valley.download("Download it without the files", tmp_path)
    assert [each["box"] for each in json.loads(project.read_bytes())["settings"]["inset"]] == [moved]


def test_a_magnified_page_is_scrolled_and_stays_the_same_map(valley):
    before, small = valley.data(), valley.texts()[0]["box"]
    valley.page.get_by_role("button", name="Magnify").click()
    large = valley.texts()[0]["box"]
    assert large[3] - large[1] > 1.8 * (small[3] - small[1])
    valley.hold_and_move(0, 80)
    valley.page.mouse.up()
    assert valley.texts()[0]["box"][1] == pytest.approx(large[1] + 80, abs=2)
    valley.page.mouse.wheel(0, 200)
    valley.page.get_by_role("button", name="Magnify").click()
    valley.settle()
    assert [valley.data()[name] for name in ("view", "labels")] == [before[name] for name in ("view", "labels")]
    assert valley.texts()[0]["box"] == pytest.approx(small)
