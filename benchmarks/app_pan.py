"""From releasing the mouse to new labels, in Chromium: python -m benchmarks.app_pan [SOURCE ...]"""

import sys

import numpy as np

from tests.browser.app import Tab, serving
from tests.chromium import chromium, find_chromium

DRAGS = 20

# Timed inside the page: from the pointer's release to the first frame in which every map shows the new view.
_STOPWATCH = """() => {
  window.laps = [];
  addEventListener("pointerup", (event) => {
    const check = () => document.querySelector(".bl-map[aria-busy=true]")
      ? requestAnimationFrame(check)
      : setTimeout(() => laps.push(performance.now() - event.timeStamp));
    requestAnimationFrame(check);
  }, true);
}"""


def pan(browser, url, screen):
    page, received = browser.new_page(viewport={"width": 1440, "height": 900}), []
    page.on("websocket", lambda socket: socket.on("framereceived", lambda frame: received.append(len(frame))))
    tab = Tab(page, url)
    if screen != "Compare":
        with tab.redrawn():
            tab.go_to(screen)
    page.evaluate(_STOPWATCH)
    received.clear()
    for angle in np.arange(DRAGS) * 2.4:
        tab.hold_and_move(40 * np.cos(angle), 40 * np.sin(angle))
        page.wait_for_timeout(100)
        count = page.evaluate("laps.length")
        page.mouse.up()
        page.wait_for_function(f"laps.length > {count}", polling=200)
    laps = page.evaluate("laps")
    page.close()
    return f"median {np.median(laps):.0f} ms, most {max(laps):.0f} ms, {sum(received) / DRAGS / 1000:.0f} kB a gesture"


def main(sources):
    with chromium(find_chromium()) as browser:
        for source in sources:
            with serving(source) as url:
                for screen in ("Compare", "Map"):
                    print(f"{source}, {screen}: {pan(browser, url, screen)}", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:] or ["sample:helsinki"])
