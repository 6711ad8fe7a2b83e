from itertools import combinations

from playwright.sync_api import expect
from shapely import box


def assert_navigation_in_reach(tab):
    buttons = tab.page.locator(".st-key-bl-navigation button").all()
    assert len(buttons) == 10
    for button in (*buttons, tab.page.get_by_role("button", name="Main menu")):
        expect(button).to_be_in_viewport(ratio=0.95)


def assert_text_is_clear(tab, root):
    """By the browser's own boxes: no text meets another or the map, and none is cut off."""
    stage, frame = (tab.box(f"{root} {part}") for part in (".bl-stage", "[data-layer=frame]"))
    page = box(stage["x"], stage["y"], stage["x"] + stage["width"], stage["y"] + stage["height"])
    inside = box(frame["x"], frame["y"], frame["x"] + frame["width"], frame["y"] + frame["height"])
    if tab.data(root)["frame"]["shape"] == "circle":
        inside = inside.centroid.buffer(frame["width"] / 2)
    lines = [line for layer in ("labels", "legend", "scale bar", "attribution") for line in tab.texts(layer, root)]
    for line in lines:
        assert page.contains(box(*line["box"])), f"{line['text']} is cut off"
        assert not inside.intersects(box(*line["box"])), f"{line['text']} covers the map"
    for first, second in combinations(lines, 2):
        # The two lines of one label touch, and the browser rounds their boxes outwards.
        assert not box(*first["box"]).buffer(-0.75).intersects(box(*second["box"])), (first, second)
