"""From releasing the mouse to new labels, in Chromium, beside the first release.

    python -m benchmarks.app_pan [--released FOLDER] [SOURCE ...]

Both apps run at once in 1440×900 windows and take the same 40-pixel drags in turn. Without a folder, the first
release is taken from this repository's history. One map fills the window's width in both.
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
DRAGS, WARM_UPS = 20, 2

# Timed inside the page: from the release until a frame is painted in which every map shows the new view.
_STOPWATCH = """() => {
  window.laps = [];
  addEventListener("pointerup", (event) => {
    const check = () => document.querySelector(".bl-map[aria-busy=true]")
      ? requestAnimationFrame(check)
      : setTimeout(() => laps.push(performance.now() - event.timeStamp));
    requestAnimationFrame(check);
  }, true);
}"""


class Runner:
    def __init__(self, browser, url, screen):
        self.page, self.received = browser.new_page(viewport={"width": 1440, "height": 900}), []
        self.page.on("websocket", lambda socket: socket.on("framereceived", self._count))
        self.page.on("requestfinished", lambda request: self.received.append(request.sizes()["responseBodySize"]))
        self.tab = Tab(self.page, url)
        if screen == "Map":
            with self.tab.redrawn():
                self.tab.go_to(screen)
                if (widen := self.page.get_by_role("button", name="Widen the page")).count():
                    widen.click()
        self.page.evaluate(_STOPWATCH)

    def _count(self, frame):
        self.received.append(len(frame))

    def drag(self, angle):
        """The milliseconds to new labels, and the bytes received until the app is at rest."""
        self.received.clear()
        self.tab.hold_and_move(40 * np.cos(angle), 40 * np.sin(angle))
        self.page.wait_for_timeout(100)
        count = self.page.evaluate("laps.length")
        self.page.mouse.up()
        self.page.wait_for_function(f"laps.length > {count}", polling=200)
        self.tab.settle()
        return self.page.evaluate("laps.at(-1)"), sum(self.received)


def race(browser, urls, screen):
    runners = [Runner(browser, url, screen) for url in urls]
    laps = np.array([[runner.drag(angle) for runner in runners] for angle in np.arange(WARM_UPS + DRAGS) * 2.4])
    for runner in runners:
        runner.page.close()
    times, sizes = laps[WARM_UPS:].T
    figures = [
        f"{name}: median {np.median(time):.0f} ms, most {time.max():.0f} ms, {size.mean() / 1000:.0f} kB a gesture"
        for name, time, size in zip(("now", "released"), times, sizes, strict=True)
    ]
    return f"{'; '.join(figures)}; {np.median(times[1]) / np.median(times[0]):.1f} times as fast"


def unpack_release(folder):
    archive = subprocess.run(["git", "archive", RELEASE], capture_output=True, check=True).stdout
    with tarfile.open(fileobj=io.BytesIO(archive)) as tar:
        tar.extractall(folder, filter="data")
    return folder


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sources", nargs="*", default=["sample:helsinki"], help="samples or absolute paths")
    parser.add_argument("--released", help="a checkout of the first release")
    arguments = parser.parse_args()
    with ExitStack() as stack:
        released = arguments.released or unpack_release(stack.enter_context(tempfile.TemporaryDirectory()))
        browser = stack.enter_context(chromium(find_chromium()))
        for source in arguments.sources:
            with serving(source) as now, serving(source, cwd=released, env={"PYTHONPATH": released}) as then:
                for screen in ("Compare", "Map"):
                    print(f"{source}, {screen}: {race(browser, (f'{now}/?afresh', then), screen)}", flush=True)


if __name__ == "__main__":
    main()
