"""Finding and starting Chromium, for the browser tests and benchmarks."""

import os
import shutil
from contextlib import contextmanager

from playwright.sync_api import sync_playwright

# The headless shell is the same engine, and takes less time without a browser around it.
_NAMES = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome", "chrome")
_ONLY_LOOPBACK = "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost"
_WITHOUT_GPU = ("--disable-gpu", "--disable-gpu-compositing", "--disable-software-rasterizer", "--in-process-gpu")
_OFFLINE = ("--disable-quic", "--no-proxy-server", f"--host-resolver-rules={_ONLY_LOOPBACK}")
WITH_WEBGL = (*_OFFLINE, "--use-angle=swiftshader", "--enable-unsafe-swiftshader", "--in-process-gpu")
SHORT_LIVED = "--js-flags=--no-turbofan --no-flush-bytecode --min-semi-space-size=64"
"""A test's page is gone before V8's slowest compiler pays. A benchmark should do without this."""


def find_chromium():
    return os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, _NAMES)), None)


@contextmanager
def chromium(path, *flags):
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=[*_WITHOUT_GPU, *_OFFLINE, *flags])
        yield browser
        browser.close()
