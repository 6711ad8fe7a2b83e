"""Serving the app on loopback only, with nothing sent out."""

import gc
import socket
import sys
import time
import webbrowser
from contextlib import suppress
from pathlib import Path
from threading import Thread

import streamlit as st
from streamlit import net_util

from labeling.errors import InputError
from labeling.reading import MAX_FILE_BYTES
from labeling.ui import session
from labeling.ui.live.channel import ROUTES
from labeling.ui.state.work import Work

OPTIONS = {
    "browser.gatherUsageStats": False,
    "client.toolbarMode": "viewer",
    "runner.magicEnabled": False,
    "runner.postScriptGC": False,  # A full collection after each run would delay the next pan.
    "server.address": "127.0.0.1",
    "server.allowedHosts": ["127.0.0.1", "localhost"],
    "server.fileWatcherType": "none",
    "server.maxUploadSize": MAX_FILE_BYTES // 2**20,
    "server.showEmailPrompt": False,
    "theme.baseFontSize": 15,
    "theme.dark.primaryColor": "#3d9bd6",
    "theme.light.primaryColor": "#0072b2",
}

_USUAL_PORTS = range(8501, 8601)
SCRIPT = Path(__file__).with_name("script.py")


def serve(work: Work, *, port: int | None, open_browser: bool) -> None:
    """Run until interrupted."""
    port = _free_port(port)
    address = f"http://127.0.0.1:{port}"
    session.opening.append(work)
    stop_address_lookups()
    # Streamlit's welcome comes with an advertisement that covers the toolbar, so the address is told here.
    options = {**OPTIONS, "server.port": port, "server.headless": True, "logger.hideWelcomeMessage": True}
    print(f"The app is at {address} until you press Ctrl+C.", flush=True)
    if open_browser:
        Thread(target=_open_when_ready, args=(address, port), daemon=True).start()
    sys.argv = [str(SCRIPT)]  # Streamlit puts the launcher's folder on the import path.
    gc.freeze()  # A collection that walked through all imported code would stall a pan.
    with suppress(KeyboardInterrupt):
        st.App(SCRIPT, routes=ROUTES).run(config=options)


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


def _free_port(wanted: int | None) -> int:
    ports = _USUAL_PORTS if wanted is None else [wanted]
    for port in ports:
        with suppress(OSError), socket.create_server(("127.0.0.1", port)):
            return port
    raise InputError(f"Port {ports[0]} is in use or not allowed. Choose another with --port.")
