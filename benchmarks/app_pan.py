"""From releasing the mouse to new labels, in Chromium, beside the first release.

    python -m benchmarks.app_pan [--released FOLDER] [SOURCE ...]

Both apps run at once in 1440×900 windows and take the same drags in turn. A short drag stays on the ground that the
browser has, and a long one needs new ground. Without a folder, the first release is taken from this repository's
history. On the screen Map, one map fills the window's width in both.
"""

import argparse
import io
import subprocess
import tarfile
import tempfile
from contextlib import ExitStack

import numpy as np

from tests.browser.app import Tab, serving
from tests.chromium import chromium, find_chromium

RELEASE = "3ddc1c9"
DRAGS, WARM_UPS = 16, 2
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
        assert screen != "Map" or self.tab.box("#bl-main .bl-stage")["width"] > 1400
        self.page.evaluate(_STOPWATCH)

    def _count(self, frame):
        self.received.append(len(frame))

    def drag(self, dx, dy):
        """The milliseconds to new labels and to the whole map, and the bytes received meanwhile."""
        self.received.clear()
        page = self.tab.box("#bl-main .bl-stage")
        x, y = page["x"] + page["width"] / 2, page["y"] + page["height"] / 2
        self.page.mouse.move(x, y)
        self.page.mouse.down()
        self.page.mouse.move(x + dx, y + dy, steps=4)
        self.page.wait_for_timeout(100)
        count = self.page.evaluate("laps.length")
        self.page.mouse.up()
        self.page.wait_for_function(f"laps.length > {count}", polling=200)
        self.tab.settle()
        return *self.page.evaluate("laps.at(-1)"), sum(self.received)


def race(runners, length):
    """Each drag is followed by one back, so the places stay in view."""
    turns = np.arange(WARM_UPS + DRAGS)
    moves = length * (-1) ** turns * np.exp(2.4j * (turns // 2))
    laps = np.array([[runner.drag(move.real, move.imag) for runner in runners] for move in moves])
    labels, wholes, sizes = laps[WARM_UPS:].T
    lines = [
        f"  {name:9} labels: median {np.median(times):.0f} ms, most {times.max():.0f} ms; "
        f"whole map: median {np.median(whole):.0f} ms; {size.mean() / 1000:.0f} kB a gesture"
        for name, times, whole, size in zip(("now", "released"), labels, wholes, sizes, strict=True)
    ]
    return "\n".join([*lines, f"  {np.median(labels[1]) / np.median(labels[0]):.1f} times as fast to new labels"])


def unpack_release(folder):
    archive = subprocess.run(["git", "archive", RELEASE], capture_output=True, check=True).stdout
    with tarfile.open(fileobj=io.BytesIO(archive)) as tar:
        tar.extractall(folder, filter="data")
    return folder


def main(command_line=None):
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sources", nargs="*", default=["sample:helsinki"], help="samples or absolute paths")
    parser.add_argument("--released", help="a checkout of the first release")
    arguments = parser.parse_args(command_line)
    with ExitStack() as stack:
        released = arguments.released or unpack_release(stack.enter_context(tempfile.TemporaryDirectory()))
        browser = stack.enter_context(chromium(find_chromium()))
        for source in arguments.sources:
            with serving(source) as now, serving(source, cwd=released, env={"PYTHONPATH": released}) as then:
                for screen in ("Compare", "Map"):
                    runners = [Runner(browser, f"{url}/?afresh", screen) for url in (now, then)]
                    for length in LENGTHS:
                        print(f"{source}, {screen}, drags of {length} px:\n{race(runners, length)}", flush=True)
                    for runner in runners:
                        runner.page.close()


if __name__ == "__main__":
    main()
