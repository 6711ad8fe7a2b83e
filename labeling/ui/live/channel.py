"""The map's own way to the server. A pan or a click is answered here, without a run of Streamlit's script.

A request names its tab by a secret id, and no cookie counts, so another site cannot make one.
"""

import json
from collections.abc import Callable
from importlib.resources import files
from typing import Any

from starlette.background import BackgroundTask
from starlette.concurrency import run_in_threadpool
from starlette.requests import ClientDisconnect, Request
from starlette.responses import FileResponse, Response
from starlette.routing import Route

from labeling.text.typefaces import font_bytes
from labeling.ui.live import ground_layer, previews, search
from labeling.ui.live.elements import Json, fonts
from labeling.ui.live.snapshot import snapshot
from labeling.ui.session import tabs
from labeling.ui.state import actions
from labeling.ui.state.tab import TabState

_MAX_BYTES = 100_000
_CACHED = {"Cache-Control": "max-age=86400"}


def _act(tab: TabState, message: Json) -> Json:
    with tab.lock:
        actions.act(tab, message)
        answer = snapshot(tab)
    if message["kind"] != "pan":  # A pan is saved once its answer is on the way.
        tabs.save(tab)
    return answer


_VERBS: dict[str, Callable[[TabState, Json], object]] = {
    "act": _act,
    "dots": lambda tab, message: {each.stamp: each.described() for each in tab.dots if each.stamp in message["stamps"]},
    "ground": lambda tab, message: ground_layer.ground(tab, message["held"], str(message["insets"])),
    "ahead": ground_layer.ground_ahead,
    "preview": lambda tab, message: previews.preview(tab, str(message["placement"])),
    "search": lambda tab, message: search.listing(tab.work, str(message["query"])),
}


async def _answer(request: Request) -> Response:
    try:
        if int(request.headers["content-length"]) > _MAX_BYTES:
            return Response(status_code=413)
        message = await request.json()
        tab = tabs.find(message["tab"])
        if tab is None:
            return Response(status_code=404)
        answer = await run_in_threadpool(_VERBS[request.path_params["verb"]], tab, message)
    except (KeyError, TypeError, ValueError, ArithmeticError, ClientDisconnect):
        return Response(status_code=400)
    return Response(encoded(answer), 200, _headers(request), "application/json", BackgroundTask(tabs.save, tab))


def _headers(request: Request) -> dict[str, str]:
    """Compressing would take longer than sending does on one machine."""
    return {"Content-Encoding": "identity"} if request.url.hostname in ("127.0.0.1", "localhost") else {}


def encoded(answer: Any) -> str:  # noqa: ANN401
    return json.dumps(answer, separators=(",", ":"), default=lambda number: number.item())


def _font(request: Request) -> Response:
    font = fonts.get(request.path_params["family"])
    if font is None:
        return Response(status_code=404)
    return Response(font_bytes(font), 200, _headers(request) | _CACHED, "font/ttf")


def _plotly(request: Request) -> Response:
    path = str(files("plotly") / "package_data" / "plotly.min.js")
    return FileResponse(path, 200, _headers(request) | _CACHED, "text/javascript")


# `base` is the option server.baseUrlPath, if it is set.
ROUTES = (
    Route("/{base:path}channel/plotly.js", _plotly),
    Route("/{base:path}channel/fonts/{family}.ttf", _font),
    Route("/{base:path}channel/{verb}", _answer, methods=["POST"]),
)
