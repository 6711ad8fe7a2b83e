"""Serving the app on loopback only, with nothing sent out."""

import asyncio
import gc
import re
import socket
import sys
import time
import webbrowser
from collections.abc import Sequence
from contextlib import suppress
from functools import cache
from pathlib import Path
from threading import Thread
from urllib.parse import urlsplit

import streamlit as st
from streamlit import net_util
from uvicorn.protocols.http.auto import AutoHTTPProtocol

from labeling.errors import InputError, Remedy
from labeling.reading import MAX_FILE_BYTES
from labeling.ui import session
from labeling.ui.live.channel import ROUTES
from labeling.ui.state.work import Work

_LOOPBACK = ["127.0.0.1", "localhost"]
OPTIONS = {
    "browser.gatherUsageStats": False,
    "client.toolbarMode": "viewer",
    "runner.magicEnabled": False,
    "runner.postScriptGC": False,  # A full collection after each run would delay the next pan.
    "server.address": "127.0.0.1",
    "server.allowedHosts": _LOOPBACK,
    "server.fileWatcherType": "none",
    "server.maxUploadSize": MAX_FILE_BYTES // 2**20,
    "server.showEmailPrompt": False,
    "theme.baseFontSize": 15,
    "theme.dark.primaryColor": "#3d9bd6",
    "theme.light.primaryColor": "#0072b2",
}

_USUAL_PORTS = range(8501, 8601)
SCRIPT = Path(__file__).with_name("script.py")


def serve(work: Work, *, port: int | None, open_browser: bool, hosts: Sequence[str] = ()) -> None:
    """Run until interrupted. `hosts` are the names under which a proxy offers the app."""
    behind_proxy, port = _proxy_options(hosts), _free_port(port)
    address = f"http://127.0.0.1:{port}"
    session.opening.append(work)
    stop_address_lookups()
    send_without_delay()
    # Streamlit's welcome comes with an advertisement that covers the toolbar, so the address is told here.
    options = {**OPTIONS, "server.port": port, "server.headless": True, "logger.hideWelcomeMessage": True}
    print(f"The app is at {address} until you press Ctrl+C.", flush=True)
    if open_browser:
        Thread(target=_open_when_ready, args=(address, port), daemon=True).start()
    sys.argv = [str(SCRIPT)]  # Streamlit puts the launcher's folder on the import path.
    gc.freeze()  # A collection that walked through all imported code would stall a pan.
    with suppress(KeyboardInterrupt):
        st.App(SCRIPT, routes=ROUTES).run(config=options | behind_proxy)


def _proxy_options(hosts: Sequence[str]) -> dict[str, list[str]]:
    """A proxy passes its name on as the Host, or only in the browser's Origin, and Streamlit checks each."""
    names = [_host_name(host) for host in hosts]
    return {
        "server.allowedHosts": [*_LOOPBACK, *names],
        "server.corsAllowedOrigins": [f"{scheme}://{name}" for name in names for scheme in ("http", "https")],
    }


def _host_name(address: str) -> str:
    """As a browser sends it.

    >>> _host_name("https://Maps.example.org:8443/labels"), _host_name("kartenbüro.example")
    ('maps.example.org', 'xn--kartenbro-w9a.example')
    """
    with suppress(ValueError):
        name = (urlsplit(address if "://" in address else f"//{address}").hostname or "").encode("idna").decode()
        if re.fullmatch(r"[\w.-]+", name):
            return name
    raise InputError(f"{address!r} is not a host name. Give the proxy's own, such as maps.example.org.")


def _open_when_ready(address: str, port: int) -> None:
    for _ in range(300):
        with suppress(OSError), socket.create_connection(("127.0.0.1", port)):
            break
        time.sleep(0.1)
    webbrowser.open(address)


def stop_address_lookups() -> None:
    """A request with a foreign Origin makes Streamlit ask the internet for this machine's address.

    No option turns that off, and a server on loopback has no other address to learn.
    """
    for lookup in ("get_external_ip", "get_internal_ip"):
        setattr(net_util, lookup, lambda: None)


@cache
def send_without_delay() -> None:
    """Turn off Nagle's algorithm, which holds back the body of a small answer for 40 ms.

    Asyncio would do so, but does not recognize the socket that Streamlit opens as TCP.
    """
    accept = AutoHTTPProtocol.connection_made

    def connection_made(protocol: asyncio.Protocol, transport: asyncio.BaseTransport) -> None:
        with suppress(OSError):  # The client has gone, or the socket is not TCP.
            transport.get_extra_info("socket").setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        accept(protocol, transport)

    AutoHTTPProtocol.connection_made = connection_made  # type: ignore[assignment, method-assign]


def _free_port(wanted: int | None) -> int:
    ports = _USUAL_PORTS if wanted is None else [wanted]
    for port in ports:
        with suppress(OSError), socket.create_server(("127.0.0.1", port)):
            return port
    raise InputError(f"Port {ports[0]} is in use or not allowed.", Remedy("Choose another", "port"))
