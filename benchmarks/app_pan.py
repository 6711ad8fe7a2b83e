"""From releasing the mouse to new labels, and to the whole map, in Chromium.

    python -m benchmarks.app_pan [--beside FOLDER] [--placement NAME] [--drags N] [SOURCE ...]

The window is 1440×900; on the screen Map, a sample's map fills its width. A short drag stays on the ground that the
browser has, and a long one needs new ground. The hand rests for 0.1 s before it lets go. With `--beside`, the app of
another checkout runs at the same time, and the two take the same drags in turn.
"""

import argparse
from contextlib import ExitStack

import numpy as np

from tests.browser.app import Tab, serving
from tests.chromium import chromium, find_chromium

WARM_UPS = 2
LENGTHS = (40, 180)  # pixels

# Timed inside the page: from the release until a frame is painted with new labels on every map, and one with all else.
_STOPWATCH = """() => {
  window.laps = [];
  addEventListener("pointerup", (event) => {
    const without = (selector) => new Promise((done) => {
      const check = () => document.querySelector(selector)
        ? requestAnimationFrame(check)
        : setTimeout(() => done(performance.now() - event.timeStamp));
      requestAnimationFrame(check);
    });
    const busy = ".bl-map[aria-busy=true]";
    Promise.all([without(busy), without(`${busy}, [data-bl-waiting=true]`)]).then((lap) => laps.push(lap));
  }, true);
}"""
_IS_LABEL = """(point) => Boolean(document.elementFromPoint(...point).closest(".bl-handle, .bl-inset"))"""


class Runner:
    def __init__(self, browser, url, screen):
        self.page, self.received = browser.new_page(viewport={"width": 1440, "height": 900}), []
        self.page.on("websocket", lambda socket: socket.on("framereceived", self._count))
        self.page.on("requestfinished", lambda request: self.received.append(request.sizes()["responseBodySize"]))
        self.tab = Tab(self.page, url)
        self.tab.go_to(screen)  # A sample opens on Compare, and a file on Map.
        self.page.wait_for_timeout(1000)
        self.tab.settle()
        for name in ("Fit the window", "Widen the page") if screen == "Map" else ():
            if self.page.get_by_role("button", name=name, exact=True).is_visible():
                self.tab.press(name)
        self.width = self.tab.box("#bl-main .bl-stage")["width"]
        self.page.evaluate(_STOPWATCH)

    def _count(self, frame):
        self.received.append(len(frame))

    def drag(self, dx, dy):
        """The milliseconds to new labels and to the whole map, and the bytes received meanwhile."""
        self.received.clear()
        page = self.tab.box("#bl-main .bl-stage")
        x, y = page["x"] + page["width"] / 2, page["y"] + page["height"] / 2
        while self.page.evaluate(_IS_LABEL, [x, y]):  # A drag from there would move the label.
            x += 7
        self.page.mouse.move(x, y)
        self.page.mouse.down()
        self.page.mouse.move(x + dx, y + dy, steps=4)
        self.page.wait_for_timeout(100)
        count = self.page.evaluate("laps.length")
        self.page.mouse.up()
        self.page.wait_for_function(f"laps.length > {count}", polling=200)
        self.tab.settle()
        return *self.page.evaluate("laps.at(-1)"), sum(self.received)


def race(runners, length, drags):
    """Each drag is followed by one back, so the places stay in view."""
    turns = np.arange(WARM_UPS + drags)
    moves = length * (-1) ** turns * np.exp(2.4j * (turns // 2))
    laps = np.array([[runner.drag(move.real, move.imag) for runner in runners] for move in moves])
    labels, wholes, sizes = laps[WARM_UPS:].T
    return "\n".join(
        f"  {name:6} labels: median {np.median(times):.0f} ms, most {times.max():.0f} ms; "
        f"whole map: median {np.median(whole):.0f} ms; {size.mean() / 1000:.0f} kB a gesture"
        for name, times, whole, size in zip(("this", "beside"), labels, wholes, sizes, strict=False)
    )


def main(command_line=None):
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sources", nargs="*", default=["sample:helsinki"], help="samples or absolute paths")
    parser.add_argument("--beside", help="another checkout, to compare with")
    parser.add_argument("--placement", default="margin")
    parser.add_argument("--drags", type=int, default=16)
    arguments = parser.parse_args(command_line)
    checkouts = [{}, {"cwd": arguments.beside, "env": {"PYTHONPATH": arguments.beside}}][: 1 + bool(arguments.beside)]
    with chromium(find_chromium()) as browser:
        for source in arguments.sources:
            with ExitStack() as stack:
                urls = [
                    stack.enter_context(serving(source, "--placement", arguments.placement, **checkout))
                    for checkout in checkouts
                ]
                for screen in ("Compare", "Map"):
                    runners = [Runner(browser, f"{url}/?afresh", screen) for url in urls]
                    if screen == "Map" and source.startswith("sample:"):  # A file keeps its composed page.
                        assert all(runner.width > 1400 for runner in runners)
                    title = f"{source}, {screen}, {runners[0].width:.0f} px wide"
                    for length in LENGTHS:
                        print(f"{title}, drags of {length} px:\n{race(runners, length, arguments.drags)}", flush=True)
                    for runner in runners:
                        runner.page.close()


if __name__ == "__main__":
    main()
