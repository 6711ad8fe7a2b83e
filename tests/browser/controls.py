from contextlib import contextmanager, suppress

from playwright.sync_api import TimeoutError as PlaywrightTimeout
from playwright.sync_api import expect

_LINK = "import(new URL('channel/static/link.js', document.baseURI))"
_FOLDS_AT_REST = "[...document.querySelectorAll('details')].every((fold) => !fold.getAnimations().length)"
_UNDER_MORE = ("method", "rival", "f", "all")


class Controls:
    """The part of a `Tab` that works what lies around the map: screens, widgets and files."""

    def press(self, name, within=None):
        with self.redrawn():
            (within or self.page).get_by_role("button", name=name, exact=True).click()

    def unfold(self, title):
        """Opens an expander. While it grows, a click on what it holds can miss."""
        self.page.get_by_text(title).click()
        self.page.wait_for_timeout(50)
        self.page.wait_for_function(_FOLDS_AT_REST)

    def resize(self, width, height):
        if self.page.viewport_size != (size := {"width": width, "height": height}):
            with self.redrawn():
                self.page.set_viewport_size(size)

    def start_afresh(self):
        self.page.locator(".st-key-bl-more button:visible").click()
        self.page.get_by_test_id("stPopoverBody").get_by_role("button", name="Start afresh").click()
        self.press("Delete and start afresh")
        expect(self.page.get_by_role("dialog")).to_have_count(0)

    def back_to_opening(self, window):
        """Starts afresh by the shortest way, in a window of that size."""
        self.page.keyboard.press("Escape")
        if not self.page.locator("#bl-main").count():
            self.go_to("Map")
        if self.page.viewport_size != window:
            if not self.page.evaluate(f"{_LINK}.then(({{ link }}) => link.snapshot.fitsWindow)"):
                self.back_to_opening(self.page.viewport_size)
            self.resize(**window)
        with self.redrawn():
            self.page.evaluate(f"{_LINK}.then(({{ link }}) => link.startAfresh({{ isSure: true }}))")
        self.requests.clear()

    def go_to(self, screen):
        self.page.locator(".st-key-bl-navigation").get_by_text(screen, exact=True).click()
        if screen in ("Compare", "Map"):
            expect(self.page.locator("[class*=st-key-bl-panel]")).to_have_count(0)
            expect(self.page.locator("#bl-rival")).to_have_count(int(screen == "Compare"))
        elif screen != "Theory":
            expect(self.page.locator(f".st-key-bl-panel-{screen}")).to_be_visible()
        if screen != "Theory":
            self.settle()

    @contextmanager
    def control(self, key):
        """A widget by its key, with the toolbar's popover open meanwhile if the widget lies in it."""
        more = self.page.locator(".st-key-bl-more button:visible")
        if key in _UNDER_MORE:
            more.click()
        yield self.page.locator(f"[class*=st-key-{key}--]" if key in _UNDER_MORE else f".st-key-{key}")
        if key in _UNDER_MORE:
            more.click()
            expect(self.page.get_by_test_id("stPopoverBody")).to_be_hidden()

    def choose(self, key, option):
        def click(entry):
            with self.sockets[-1].expect_event("framesent", timeout=10_000):
                entry.click(timeout=5000)

        with self.control(key) as control:
            self._take_from_list(option, control.locator("input").click, click)

    def choose_also(self, key, option):
        """In a form's list of several choices, which sends nothing yet."""
        control = self.page.locator(f".st-key-{key}")
        field = control.locator("input")

        def look_up():
            field.click()
            if field.input_value():  # Clearing an empty field would take back the last choice.
                field.fill("")
            field.press_sequentially(option)

        def click(entry):
            entry.click(timeout=5000)
            control.get_by_text(option, exact=True).first.wait_for(timeout=10_000)

        self._take_from_list(option, look_up, click)

    def _take_from_list(self, option, open_list, click):
        """A list closes when its panel scrolls, as a click or a control that loads late can make it do. That can
        happen between press and release too, so `click` times out unless the choice is taken."""
        entry = self.page.get_by_role("option", name=option, exact=True)
        self.page.wait_for_function(_FOLDS_AT_REST)
        for _ in range(8):
            if not entry.is_visible():
                open_list()
            with suppress(PlaywrightTimeout):
                entry.wait_for(timeout=3000)
                self.page.wait_for_timeout(50)
                click(entry)
                return
        raise AssertionError(f"The list does not offer {option!r}")

    def pick(self, key, text):
        """Click a toggle, or one segment of a control."""
        with self.redrawn(), self.control(key) as control:
            control.get_by_text(text, exact=True).click()

    def enter(self, key, text):
        with self.control(key) as control:
            control.locator("input").fill(str(text))
            control.locator("input").press("Enter")

    def upload(self, *paths, within=""):
        self.page.locator(f"{within} input[type=file]").set_input_files(paths)

    def open_file(self, *paths):
        self.go_to("Data")
        with self.redrawn():
            self.upload(*paths)

    def start_adding(self, what):
        for name in ("Add", what):
            self.page.locator("#bl-main").get_by_role("button", name=name, exact=True).click()

    def download(self, button, folder):
        with self.page.expect_download() as started:
            self.page.get_by_role("button", name=button).click()
        started.value.save_as(path := folder / started.value.suggested_filename)
        return path
