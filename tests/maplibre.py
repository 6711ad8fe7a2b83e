"""MapLibre GL JS in Chromium, for a browser test and a benchmark. `make test` installs it if there is npm."""

from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlsplit

from tests.chromium import WITH_WEBGL, find_chromium

MODULES = Path(__file__).parents[1] / "node_modules"
VALIDATOR = MODULES / ".bin/gl-style-validate"
_FOLDER = MODULES / "maplibre-gl/dist"
_PAGE = """<!doctype html><link rel="icon" href="data:,"><body style="margin: 0; height: 100vh"><script type="module">
import { Map } from "./maplibre-gl.mjs";
window.show = async (style, view) => {
    window.map?.remove();
    window.map = new Map({ container: document.body, style, fadeDuration: 0, attributionControl: false, ...view });
    await map.once("idle");
};
window.look = (view) => map.jumpTo(view).once("idle").then(() => {});
</script>"""


def has_maplibre():
    return _FOLDER.is_dir() and VALIDATOR.exists()


@contextmanager
def open_maplibre(browser_type, width, height, *flags):
    """Yield a page with `show(style, view)`, `look(view)` and `map`. It may report no error, and request nothing."""

    def answer(route):
        if route.request.url == "http://127.0.0.1/":
            return route.fulfill(body=_PAGE, content_type="text/html")
        return route.fulfill(path=_FOLDER / Path(urlsplit(route.request.url).path).name, content_type="text/javascript")

    with browser_type.launch(executable_path=find_chromium(), args=[*WITH_WEBGL, *flags]) as browser:
        page, faults = browser.new_page(viewport={"width": width, "height": height}), []
        page.on("pageerror", faults.append)
        page.on("console", lambda message: "GL Driver" in message.text or faults.append(message.text))
        page.context.route("**", lambda route: faults.append(route.request.url) or route.abort())
        page.context.route(lambda url: urlsplit(url).netloc == "127.0.0.1", answer)
        page.goto("http://127.0.0.1/")
        yield page
        assert faults == []
