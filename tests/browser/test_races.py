"""An impatient user, who never presses Enter and never waits for an answer."""

import csv
import json
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect

_KINDS = ("cafe", "bar", "park")
_DROP = """(files) => files.forEach(([name, text]) => {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([text], name));
  document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
})"""

_HOLD = """() => {
  const { fetch } = window;
  const released = new Promise((resolve) => (window.release = () => resolve((window.fetch = fetch) && null)));
  window.fetch = (...request) => released.then(() => fetch(...request));
}"""


@contextmanager
def answers_held_back(tab):
    """No request reaches the server until the block ends."""
    tab.page.evaluate(_HOLD)
    yield
    tab.page.evaluate("release()")
    tab.settle()


@pytest.fixture
def town(tab):
    rows = [
        f"{kind} {n},{kind},{10 + n / 99},{50 + k / 99},{k + n / 3}" for k, kind in enumerate(_KINDS) for n in range(5)
    ]
    tab.page.evaluate(_DROP, [["town.csv", "\n".join(["name,category,lon,lat,weight", *rows])]])
    tab.settle()
    return tab


def test_a_download_holds_what_was_typed_just_before(town, tmp_path):
    town.go_to("Places")
    expect(town.page.get_by_role("button", name="Download corrected places")).to_be_visible()
    for name, category in (("cafe 1", "Tea"), ("cafe 2", "Juice")):
        town.page.locator(".bl-places").get_by_title(name, exact=True).get_by_label("Category").fill(category)
    with town.download("Download corrected places", tmp_path).open(encoding="utf-8-sig") as file:
        categories = {row["name"]: row["category"] for row in csv.DictReader(file)}
    assert (categories["cafe 1"], categories["cafe 2"]) == ("Tea", "Juice")

    town.go_to("Export")
    town.page.get_by_label("Width x height", exact=True).fill("21 x 29,7 cm")
    assert 'viewBox="0 0 793.7 1122.52"' in town.download("Download SVG", tmp_path).read_text(encoding="utf-8")
    town.page.get_by_label("Page margin", exact=True).fill("33")
    assert json.loads(town.download("Download it without the files", tmp_path).read_bytes())["settings"]["margin"] == 33


def test_a_card_keeps_what_is_typed_while_answers_arrive_and_escape_keeps_nothing(town):
    keys = town.page.keyboard

    def type_and_leave(*texts):
        for text in texts:
            keys.type(text)
            keys.press("Tab")

    town.start_adding("A place")
    with town.redrawn():
        town.page.mouse.click(*town.middle())
    expect(town.card.get_by_label("Name", exact=True)).to_be_focused()
    with answers_held_back(town):
        type_and_leave("Kiosk", "Ours")
    type_and_leave("8")  # The answers came while Importance had the focus, with the new category's usual value.
    expect(town.card).to_contain_text("Ours · importance 8")
    town.card.get_by_label("Label text").fill("Half a wo")
    keys.press("Escape")
    expect(town.card).to_be_hidden()
    town.settle()
    assert town.label("Kiosk")["text"] == "Kiosk"


def test_counts_typed_faster_than_they_are_answered_all_count_and_are_undone_as_fast(town):
    town.go_to("Mix")
    before, wanted = town.counts(), {"Cafe": 2, "Bar": 3, "Park": 1}
    with answers_held_back(town):
        for name, count in wanted.items():
            town.page.get_by_label(f"{name}: asked").fill(str(count))
        town.page.keyboard.press("Enter")
    assert town.counts() == wanted
    town.page.locator(".st-key-labels input").fill("4")
    town.page.get_by_role("button", name="Undo", exact=True).click(click_count=4)
    town.settle()
    assert town.counts() == before
    expect(town.page.locator(".st-key-labels input")).to_have_value("")


def test_files_dropped_one_after_another_are_opened_in_turn_and_a_screen_chosen_meanwhile_stays(tab):
    files = [[f"{name}.csv", f"name,lon,lat\n{name} 1,10,50\n{name} 2,11,51\n"] for name in ("Inn", "Mill")]
    with answers_held_back(tab):
        tab.page.evaluate(_DROP, files)
        tab.page.locator(".st-key-bl-navigation").get_by_text("Places", exact=True).click()
        expect(tab.page.locator(".st-key-bl-panel-Places")).to_be_visible()
    assert tab.page.locator(".st-key-bl-panel-Places").is_visible()
    assert tab.names() == {"Mill 1", "Mill 2"}
    tab.press("Undo")
    assert tab.names() == {"Inn 1", "Inn 2"}


def test_an_action_whose_answer_is_lost_is_not_called_saved_and_is_carried_out_once(open_tab):
    tab = open_tab()  # In a shared tab, an earlier test's typing could be reported as lost too.

    def lose_answer_to_undo(route):
        if route.request.post_data_json["kind"] != "undo":
            return route.continue_()
        route.fetch()
        return route.abort()

    # A request that follows at once can slip past a new route, so this one is set up before the drags.
    tab.page.route("**/channel/act", lose_answer_to_undo)
    tab.drag(9, 0)
    view = tab.data()["view"]
    tab.drag(9, 0)
    tab.page.keyboard.press("Control+z")
    expect(tab.warnings).to_contain_text("Your last change is not saved yet")
    tab.page.unroute_all(behavior="wait")
    tab.settle()
    expect(tab.warnings).to_be_empty()
    assert tab.data()["view"] == view


def test_the_enter_that_confirms_a_japanese_word_enters_nothing(tab):
    tab.click_label("Kiasma")
    field = tab.card.get_by_label("Label text")
    field.fill("東京")
    tab.requests.clear()
    for sign in ({"isComposing": True}, {"keyCode": 229}):  # The second is all that Safari gives.
        field.dispatch_event("keydown", {"key": "Enter", **sign})
    tab.settle()
    assert not any(url.endswith("/act") for url in tab.requests)
    with tab.redrawn():
        field.press("Enter")
    assert tab.label("Kiasma")["text"] == "東京"
