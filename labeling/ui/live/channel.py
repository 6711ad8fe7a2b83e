"""The page's own way to the server. Actions, uploads and downloads are answered here, without Streamlit's script.

A request names its tab by a secret id, and no cookie counts, so another site cannot make one. static/link.js is the
other end.
"""

import json
from collections.abc import Callable
from typing import Any
from urllib.parse import quote

from starlette.background import BackgroundTask
from starlette.concurrency import run_in_threadpool
from starlette.datastructures import UploadFile
from starlette.requests import ClientDisconnect, Request
from starlette.responses import JSONResponse, Response
from starlette.routing import Route

from labeling.drawing.figure import read_plotly_script
from labeling.errors import InputError
from labeling.reading import MAX_FILE_BYTES
from labeling.text.typefaces import font_bytes
from labeling.ui.components import STATIC
from labeling.ui.live import downloads, ground_layer, previews, search
from labeling.ui.live.elements import Json, fonts
from labeling.ui.live.snapshot import refresh, take_snapshot
from labeling.ui.session import tabs
from labeling.ui.state import actions
from labeling.ui.state.tab import TabState, explain

_MAX_MESSAGE_BYTES = 100_000
_CACHED = {"Cache-Control": "max-age=86400"}
_SCRIPTS = {path.relative_to(STATIC).as_posix(): path for path in STATIC.rglob("*.js")}


def _act(tab: TabState, message: Json) -> Json:
    with tab.lock:
        if not tab.is_repeated(message.get("ticket")):
            actions.act(tab, message)
        refresh(tab)
    if message["kind"] != "pan":  # A pan is saved once its answer is on the way.
        tabs.save(tab)
    return take_snapshot(tab)


def _upload(tab: TabState, message: Json) -> Json:
    with tab.lock:
        if not tab.is_repeated(message["ticket"]):
            tab.inbox.append((message["field"], message["files"]))
    return {}


def _note_loaded(tab: TabState, message: Json) -> Json:
    tab.widgets_loaded = max(tab.widgets_loaded, int(message["stamp"]))
    return {}


def _download(tab: TabState, message: Json) -> downloads.Download:
    with tab.lock:
        refresh(tab)
        work = tab.work
    return downloads.BUILDERS[message["what"]](tab, work)


_VERBS: dict[str, Callable[[TabState, Json], object]] = {
    "act": _act,
    "upload": _upload,
    "download": _download,
    "loaded": _note_loaded,
    "ping": lambda tab, _: {"connected": tabs.is_open(tab), "saved": tab.is_saved},
    "dots": lambda tab, message: {each.stamp: each.describe() for each in tab.dots if each.stamp in message["stamps"]},
    "ground": lambda tab, message: ground_layer.describe_ground(tab, message["held"], str(message["insets"])),
    "ahead": ground_layer.describe_ground_ahead,
    "preview": lambda tab, message: previews.draw_preview(tab, str(message["placement"])),
    "search": lambda tab, message: search.list_matches(tab.work, str(message["query"])),
}


async def _answer(request: Request) -> Response:
    """Answer a verb. A failure is answered with a sentence for the user, and an unexpected one is also logged."""
    verb, tab = request.path_params["verb"], tabs.find(request.headers.get("x-tab", ""))
    if tab is None or verb not in _VERBS:
        return Response(status_code=404)
    try:
        message = await (_read_files(request) if verb == "upload" else _read_message(request))
        answer = await run_in_threadpool(_VERBS[verb], tab, message)
    except ClientDisconnect:
        return Response(status_code=400)
    except Exception as error:  # noqa: BLE001
        return JSONResponse({"failure": explain(error)}, 422 if isinstance(error, InputError) else 500)
    if isinstance(answer, downloads.Download):
        return Response(answer.content, 200, _make_headers(request) | {"X-File-Name": quote(answer.name)}, answer.mime)
    return Response(
        encode_answer(answer), 200, _make_headers(request), "application/json", BackgroundTask(tabs.save, tab)
    )


async def _read_message(request: Request) -> Json:
    if not _fits(request, _MAX_MESSAGE_BYTES):
        raise InputError("That text is too long, so it was not taken.")
    message: Json = await request.json()
    return message


async def _read_files(request: Request) -> Json:
    if not _fits(request, MAX_FILE_BYTES + _MAX_MESSAGE_BYTES):
        raise InputError(f"An upload can hold {MAX_FILE_BYTES // 2**20} MB. Leave out what the map does not need.")
    async with request.form() as form:
        uploaded = [each for each in form.getlist("files") if isinstance(each, UploadFile)]
        contents = {each.filename or "file": await each.read() for each in uploaded}
        return {"field": str(form["field"]), "ticket": str(form["ticket"]), "files": contents}


def _fits(request: Request, most_bytes: int) -> bool:
    return "content-length" in request.headers and int(request.headers["content-length"]) <= most_bytes


def _make_headers(request: Request) -> dict[str, str]:
    """Return headers that turn off compression on loopback.

    Compressing would take longer than sending does on one machine.
    """
    return {"Content-Encoding": "identity"} if request.url.hostname in ("127.0.0.1", "localhost") else {}


def encode_answer(answer: Any) -> str:  # noqa: ANN401
    return json.dumps(answer, separators=(",", ":"), default=lambda number: number.item())


def _serve_font(request: Request) -> Response:
    font = fonts.get(request.path_params["family"])
    if font is None:
        return Response(status_code=404)
    return Response(font_bytes(font), 200, _make_headers(request) | _CACHED, "font/ttf")


def _serve_plotly(request: Request) -> Response:
    return Response(read_plotly_script(), 200, _make_headers(request) | _CACHED, "text/javascript")


async def _script(request: Request) -> Response:
    path = _SCRIPTS.get(request.path_params["name"])
    if path is None:
        return Response(status_code=404)
    return Response(path.read_bytes(), 200, _make_headers(request) | {"Cache-Control": "no-cache"}, "text/javascript")


# `base` is the option server.baseUrlPath, if it is set.
ROUTES = (
    Route("/{base:path}channel/plotly.js", _serve_plotly),
    Route("/{base:path}channel/static/{name:path}", _script),
    Route("/{base:path}channel/fonts/{family}.ttf", _serve_font),
    Route("/{base:path}channel/{verb}", _answer, methods=["POST"]),
)
