"""Starting the real app, and driving it as a user does. Shared by the browser tests and benchmarks."""

import math
import os
import socket
import subprocess
import sys
import tempfile
import time
from collections import Counter
from contextlib import ExitStack, contextmanager

from playwright.sync_api import expect

from tests.browser.controls import Controls

expect.set_options(timeout=40_000)

WINDOW = {"width": 1440, "height": 900}

# A transparent page is laid out and takes clicks as ever, but is not painted. A test that needs the pixels calls
# `Tab.screenshot`, and one that needs the previews' pictures, which are slow to draw, sets `wantsPreviews`.
_LEAN = """{
  const sheet = new CSSStyleSheet();
  sheet.replaceSync("html { opacity: 0 }");
  document.adoptedStyleSheets = [sheet];
  const { fetch } = window;
  const isSpared = (url) => String(url).endsWith("/channel/preview") && !window.wantsPreviews;
  window.fetch = (url, options) => (isSpared(url) ? Promise.resolve(Response.json({})) : fetch(url, options));
}"""
TEXTS = """([root, layer]) => [...document.querySelectorAll(`${root} [data-layer="${layer}"] text`)].map((node) => {
  const {left, top, right, bottom} = node.getBoundingClientRect();
  return {text: node.textContent.replace(/[\\u2067\\u2069]/g, ""), box: [left, top, right, bottom]};
})"""
_NOT_WAITING = """document.body.dataset.blWaiting !== "true"
  && document.querySelector("[data-testid=stApp]")?.dataset.testScriptState === "notRunning" """
AT_REST = (
    f"""{_NOT_WAITING} && document.querySelector("#bl-main") && !document.querySelector(".bl-map[aria-busy=true]")"""
)
# A place's card can cover the middle of the map, the more so once it has been unfolded.
_BESIDE_THE_CARD = """([x, y]) => [[0, 0], [-90, 0], [90, 0], [0, -90], [0, 90], [-150, -150], [150, 150]]
  .map(([dx, dy]) => [x + dx, y + dy])
  .find((point) => !document.elementFromPoint(...point)?.closest(".bl-card")) ?? [x, y]"""


def new_profile(browser, **options):
    """A browser context for the app, which spares a test the work that it does not look at."""
    context = browser.new_context(viewport=WINDOW, reduced_motion="reduce", **options)
    context.add_init_script(_LEAN)
    return context


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as server:
        return server.getsockname()[1]


@contextmanager
def running(command, port, cwd=None, state=None, env=None, on_start=lambda _: None):
    """The address of a server, until it is killed. It saves work in the folder `state`, or in one of its own."""
    with ExitStack() as stack:
        log = stack.enter_context(tempfile.TemporaryFile("w+"))
        state = state or stack.enter_context(tempfile.TemporaryDirectory())
        env = {**os.environ, "BALANCED_LABELING_STATE": str(state), **(env or {})}
        process = stack.enter_context(subprocess.Popen(command, cwd=cwd, env=env, stdout=log, stderr=log))
        on_start(process)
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


def serving(*arguments, python=sys.executable, port=None, **options):
    port = port or free_port()
    command = [python, "-m", "labeling", "app", *map(str, arguments), "--no-browser", "--port", str(port)]
    return running(command, port, **options)


def _listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


class Tab(Controls):
    """One browser tab on the app. Methods that act wait for the map to answer."""

    def __init__(self, page, url):
        self.page, self.requests, self.errors, self.sockets = page, [], [], []
        page.on("websocket", lambda opened: self.sockets.extend([opened]))
        page.on("request", lambda request: self.requests.append(request.url))
        page.on("pageerror", lambda error: self.errors.append(str(error)))
        page.set_default_timeout(90_000)
        page.goto(url)
        self.settle()

    def settle(self):
        self._wait_until(AT_REST)

    def _wait_until(self, condition):
        """Looking on every frame, as Playwright does by itself, would make the browser draw frames without end."""
        self.page.wait_for_function(f"() => {condition}", polling=25, timeout=120_000)

    def data(self, root="#bl-main"):
        """What the server last sent for a map, without the drawing."""
        return self.page.evaluate(
            "(root) => ({...document.querySelector(root).parentElement.mapView.data, page: null})", root
        )

    @contextmanager
    def redrawn(self):
        self._wait_until(_NOT_WAITING)  # Late ground redraws the map too, with its credit.
        before = self.data()["drawing"]
        yield
        self._wait_until(
            f"{AT_REST} && document.querySelector('#bl-main').parentElement.mapView.data.drawing !== '{before}'"
        )

    def texts(self, layer="labels", root="#bl-main"):
        """Each drawn line of a layer, with the browser's own box for it."""
        return self.page.evaluate(TEXTS, [root, layer])

    def names(self, root="#bl-main"):
        return {label["name"] for label in self.data(root)["labels"]}

    def counts(self, root="#bl-main"):
        """As the legend shows them. That of a finished map has no counts, and a key or a lone category has none."""
        words = [line["text"] for line in self.texts("legend", root)]
        if not any(word.isdigit() for word in words):
            return Counter(label["category"] for label in self.data(root)["labels"])
        return dict(zip(words[::2], map(int, words[1::2]), strict=True))

    def box(self, selector):
        return self.page.locator(selector).first.bounding_box()

    def screenshot(self, selector):
        return self.page.locator(selector).screenshot(style="html { opacity: 1 !important }")

    def middle(self, root="#bl-main"):
        """Found and measured in one step, since an answer may replace the frame at any time."""
        box = self.page.evaluate(
            f"document.querySelector('{root} [data-layer=frame]').getBoundingClientRect().toJSON()"
        )
        return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    def hold_and_move(self, dx, dy, root="#bl-main"):
        x, y = self.page.evaluate(_BESIDE_THE_CARD, self.middle(root))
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

    def targets(self):
        return self.page.evaluate("document.querySelector('#bl-main').parentElement.mapView.targets")

    def dots(self):
        """The window position of every dot, by id."""
        origin = self.box("#bl-main .bl-surface")
        return {key: [origin["x"] + x, origin["y"] + y] for key, _, _, x, y in self.targets()}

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

    def label(self, name, root="#bl-main"):
        return next(label for label in self.data(root)["labels"] if label["name"] == name)

    def handle(self, name, root="#bl-main"):
        return self.page.locator(root).get_by_role(
            "button", name=f"{name}, {self.label(name, root)['category']}", exact=True
        )

    def drag_label(self, name, dx, dy):
        box = self.handle(name).bounding_box()
        x, y = self.point_at([box["x"], box["y"], box["x"] + box["width"], box["y"] + box["height"]])
        self.drag_between((x, y), (x + dx, y + dy))

    def window_point(self, point):
        """Where a point of the page is in the window."""
        surface = self.box("#bl-main .bl-surface")
        scale = surface["width"] / self.data()["size"][0]
        return surface["x"] + point[0] * scale, surface["y"] + point[1] * scale

    def drag_between(self, start, end):
        with self.redrawn():
            self.page.mouse.move(*start)
            self.page.mouse.down()
            self.page.mouse.move(*end, steps=3)
            self.page.mouse.up()

    def places_in_frame(self):
        x0, y0, x1, y1 = self.data()["frame"]["box"]
        return {key for key, _, _, x, y in self.targets() if x0 <= x <= x1 and y0 <= y <= y1}

    @property
    def warnings(self):
        return self.page.locator("#bl-main .bl-warnings")

    @property
    def card(self):
        return self.page.locator("#bl-main .bl-card")
