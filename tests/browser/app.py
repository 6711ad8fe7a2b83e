"""Starting the real app, and driving it as a user does. Shared by the browser tests and benchmarks."""

import math
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager

from playwright.sync_api import expect

expect.set_options(timeout=20_000)

_TEXTS = """([root, layer]) => [...document.querySelectorAll(`${root} [class*="trace${layer}-"] text`)].map((node) => {
  const {left, top, right, bottom} = node.getBoundingClientRect();
  return {text: node.textContent.replace(/[\\u2067\\u2069]/g, ""), box: [left, top, right, bottom]};
})"""


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as server:
        return server.getsockname()[1]


@contextmanager
def running(command, port, cwd=None):
    """The address of a server, for as long as it runs."""
    with tempfile.TemporaryFile("w+") as log, subprocess.Popen(command, cwd=cwd, stdout=log, stderr=log) as process:
        try:
            deadline = time.monotonic() + 120
            while not _listening(port):
                log.seek(0)
                assert process.poll() is None, log.read()
                assert time.monotonic() < deadline, "the app did not start"
                time.sleep(0.1)
            yield f"http://127.0.0.1:{port}"
        finally:
            process.kill()


def serving(*arguments, python=sys.executable, cwd=None):
    port = free_port()
    return running(
        [python, "-m", "labeling", "app", *map(str, arguments), "--no-browser", "--port", str(port)], port, cwd
    )


def _listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


class Tab:
    """One browser tab on the app. Methods that act wait for the map to answer."""

    def __init__(self, page, url):
        self.page, self.requests, self.errors = page, [], []
        page.on("request", lambda request: self.requests.append(request.url))
        page.on("pageerror", lambda error: self.errors.append(str(error)))
        page.goto(url)
        self.settle()

    def settle(self):
        self.page.wait_for_selector("#bl-main[aria-busy=false]", timeout=120_000)
        self.page.wait_for_function(
            """() => !document.querySelector(".bl-map[aria-busy=true]")
                && document.querySelector("[data-testid=stApp]").dataset.testScriptState === "notRunning" """
        )

    def data(self, root="#bl-main"):
        """What the server last sent for a map, without the figure."""
        return self.page.evaluate(
            "(root) => ({...document.querySelector(root).parentElement.mapView.data, figure: null})", root
        )

    @contextmanager
    def redrawn(self):
        before = self.data()["drawing"]
        yield
        self.page.wait_for_function(
            """(before) =>
                (document.querySelector("#bl-main")?.parentElement.mapView.data.drawing ?? before) !== before""",
            arg=before,
        )
        self.settle()

    def texts(self, layer="labels", root="#bl-main"):
        """Each drawn line of a layer, with the browser's own box for it."""
        return self.page.evaluate(_TEXTS, [root, layer])

    def names(self, root="#bl-main"):
        return {label["name"] for label in self.data(root)["labels"]}

    def counts(self, root="#bl-main"):
        """As the legend shows them."""
        words = [line["text"] for line in self.texts("legend", root)]
        return dict(zip(words[::2], map(int, words[1::2]), strict=True))

    def box(self, selector):
        return self.page.locator(selector).first.bounding_box()

    def middle(self, root="#bl-main"):
        box = self.box(f"{root} [class*=traceframe-]")
        return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    def hold_and_move(self, dx, dy, root="#bl-main"):
        x, y = self.middle(root)
        self.page.mouse.move(x, y)
        self.page.mouse.down()
        self.page.mouse.move(x + dx, y + dy, steps=4)

    def drag(self, dx, dy, root="#bl-main"):
        with self.redrawn():
            self.hold_and_move(dx, dy, root)
            self.page.mouse.up()

    def point_at(self, box):
        x, y = (box[0] + box[2]) / 2, (box[1] + box[3]) / 2
        self.page.mouse.move(x - 1, y)
        self.page.mouse.move(x, y)
        return x, y

    def dots(self):
        """The window position of every dot, by id."""
        origin = self.box("#bl-main .bl-surface")
        return {key: [origin["x"] + x, origin["y"] + y] for key, _, _, x, y, _ in self.data()["targets"]}

    def marker_of(self, key):
        return self.dots()[key] * 2

    def lonely_dot(self):
        """An unlabeled place near the middle that has no other dot close by."""
        dots, labeled = self.dots(), {label["id"] for label in self.data()["labels"]}
        alone = (key for key in dots if sum(math.dist(dots[key], other) < 12 for other in dots.values()) == 1)
        middle = self.middle()
        return min((key for key in alone if key not in labeled), key=lambda key: math.dist(dots[key], middle))

    def click_label(self, text):
        self.page.mouse.click(*self.point_at(next(line["box"] for line in self.texts() if line["text"] == text)))
        expect(self.card.get_by_label("Label text")).to_have_value(text)
        self.settle()

    @property
    def card(self):
        return self.page.locator("#bl-main .bl-card")

    def press(self, name, within=None):
        with self.redrawn():
            (within or self.page).get_by_role("button", name=name, exact=True).click()

    def go_to(self, screen):
        self.page.locator(".st-key-screen").get_by_text(screen, exact=True).click()
        if screen in ("Compare", "Map"):
            expect(self.page.locator("[class*=st-key-bl-panel]")).to_have_count(0)
            expect(self.page.locator("#bl-rival")).to_have_count(int(screen == "Compare"))
        elif screen != "Theory":
            expect(self.page.locator(f".st-key-bl-panel-{screen}")).to_be_visible()
        if screen != "Theory":
            self.settle()

    def choose(self, key, option):
        self.page.locator(f".st-key-{key} input").click()
        self.page.get_by_role("option", name=option, exact=True).click()

    def enter(self, key, text):
        field = self.page.locator(f".st-key-{key} input")
        field.fill(str(text))
        field.press("Enter")

    def upload(self, *paths):
        self.page.locator("input[type=file]").set_input_files(paths)
