"""The app in an installed Firefox, driven by Mozilla's own client. Playwright needs a build of its own."""

import os
import shutil

import numpy as np
import pytest
from marionette_driver import By, Wait
from marionette_driver.keys import Keys
from marionette_driver.marionette import Marionette

from tests.browser.app import AT_REST, TEXTS, free_port
from tests.browser.legibility import assert_text_is_clear

# The client turns off Firefox's background services. Besides, no name is resolved and no proxy is used.
_OFFLINE = {"network.dns.disabled": True, "network.trr.mode": 5, "network.proxy.type": 0}
_QUICK = {
    "dom.ipc.processPrelaunch.enabled": False,
    "browser.newtab.preload": False,
    "browser.tabs.remote.separatePrivilegedContentProcess": False,
    "gfx.webrender.software": True,
    "javascript.options.ion": False,
    "layout.frame_rate": 5,
    "ui.prefersReducedMotion": 1,
}


class FirefoxTab:
    """As much of a `Tab` as one short visit needs."""

    def __init__(self, client):
        self.client = client

    def evaluate(self, expression, *arguments):
        return self.client.execute_script(f"return {expression}", arguments, sandbox=None)

    def wait_until(self, condition):
        Wait(self.client, timeout=120, interval=0.25).until(lambda _: self.evaluate(f"!!({AT_REST})") and condition())

    def data(self, root="#bl-main"):
        return self.evaluate(f"{{...document.querySelector('{root}').parentElement.mapView.data, page: null}}")

    def texts(self, layer="labels", root="#bl-main"):
        """Firefox adds a pixel on each side of a text's box, which is taken off here."""
        lines = self.evaluate(f"({TEXTS})(arguments)", root, layer)
        return [line | {"box": np.add(line["box"], [1, 1, -1, -1]).tolist()} for line in lines]

    def box(self, selector):
        return self.client.find_element(By.CSS_SELECTOR, selector).rect

    def drag(self, x, y, dx, dy):
        mouse = self.client.actions.sequence("pointer", "mouse", {"pointerType": "mouse"})
        x, y = round(x), round(y)
        mouse.pointer_move(x, y).pointer_down().pointer_move(x + dx, y + dy).pointer_up().perform()


@pytest.fixture
def firefox(tmp_path, monkeypatch):
    path = os.environ.get("FIREFOX") or shutil.which("firefox-esr") or shutil.which("firefox")
    if path is None:
        missing = "Firefox was not found. Put it on PATH, or set FIREFOX to its executable."
        (pytest.fail if os.environ.get("CI") else pytest.skip)(missing)
    monkeypatch.setenv("MOZ_REMOTE_SETTINGS_DEVTOOLS", "1")  # Else a release ignores that remote settings are off.
    files = {"workspace": str(tmp_path), "gecko_log": str(tmp_path)}
    client = Marionette(app="fxdesktop", bin=path, port=free_port(), headless=True, prefs=_OFFLINE | _QUICK, **files)
    try:
        client.start_session()
        client.timeout.implicit = 60
        yield FirefoxTab(client)
    finally:
        client.cleanup()


def test_firefox_shows_clear_labels_pans_and_takes_a_correction(firefox, app_url):
    firefox.client.navigate(app_url)
    firefox.wait_until(firefox.texts)
    assert len(firefox.texts()) >= 40
    assert_text_is_clear(firefox, "#bl-main")
    assert firefox.box("#bl-main .bl-dots .js-plotly-plot path")["width"] > 100

    before, frame = firefox.data()["view"], firefox.box("#bl-main [data-layer=frame]")
    firefox.drag(frame["x"] + frame["width"] / 2, frame["y"] + 30, 20, 10)
    firefox.wait_until(lambda: firefox.data()["view"] != before)
    view, scale = firefox.data()["view"], firefox.box("#bl-main .bl-surface")["width"] / firefox.data()["size"][0]
    assert [(before[axis] - view[axis]) * view["scale"] * scale for axis in "xy"] == pytest.approx([20, 10], abs=0.5)

    left, top, right, bottom = next(line["box"] for line in firefox.texts() if line["text"] == "Kiasma")
    firefox.drag((left + right) / 2, (top + bottom) / 2, 0, 0)
    firefox.wait_until(lambda: firefox.data()["card"])
    firefox.client.find_element(By.CSS_SELECTOR, ".bl-card textarea").send_keys(Keys.END, " Art", Keys.ENTER)
    firefox.wait_until(lambda: "Kiasma Art" in [line["text"] for line in firefox.texts()])
