"""Serving the app on loopback only, with nothing sent out."""

import gc
import os
import re
import socket
import time
import tomllib
import webbrowser
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from threading import Thread
from typing import Any

import streamlit as st
import uvicorn
from starlette.middleware import Middleware

from labeling.errors import InputError, Remedy
from labeling.ui import session
from labeling.ui.gate import HOSTS_VARIABLE, LOOPBACK, Gate, host_name
from labeling.ui.live.channel import ROUTES
from labeling.ui.state.work import Work

_USUAL_PORTS = range(8501, 8601)
SCRIPT = Path(__file__).with_name("script.py")
CONFIGURATION = SCRIPT.with_name(".streamlit") / "config.toml"


def serve(work: Work, *, port: int | None, open_browser: bool, hosts: Sequence[str] = ()) -> None:
    """Run until interrupted. `hosts` are the names under which a proxy offers the app."""
    names, port = allow_hosts(hosts), _find_free_port(port)
    address = f"http://127.0.0.1:{port}"
    session.opening.append(work)
    app = st.App(SCRIPT, routes=ROUTES, middleware=[Middleware(Gate, hosts=names or LOOPBACK)])
    options = read_options(CONFIGURATION)
    print(f"The app is at {address} until you press Ctrl+C.", flush=True)
    if open_browser:
        Thread(target=_open_when_ready, args=(address, port), daemon=True).start()
    gc.freeze()  # A collection that walked through all imported code would stall a pan.
    gc.set_threshold(20_000)  # A map makes many lists and few cycles, which the usual threshold looks for too often.
    with suppress(KeyboardInterrupt):
        if all(st.get_option(name) == value for name, value in options.items()):
            # On the socket that Streamlit itself would open, Nagle's algorithm holds back a small answer for 40 ms.
            uvicorn.run(
                app,
                host="127.0.0.1",
                port=port,
                log_level="warning",
                ws_per_message_deflate=False,
                timeout_graceful_shutdown=2,
            )
        else:  # Something in this process made Streamlit read its options before it knew of the script.
            app.run(config=options | {"server.port": port, "logger.hideWelcomeMessage": True})


def allow_hosts(hosts: Sequence[str] = ()) -> list[str]:
    """Return the names that the app answers to, or none if neither `hosts` nor the environment names a proxy.

    Once a proxy is named, everyone who opens the app is a visitor.
    """
    names = [_check_host(host) for host in (*hosts, *os.environ.get(HOSTS_VARIABLE, "").replace(",", " ").split())]
    session.proxy_hosts.extend(names)
    return [*LOOPBACK, *names] if names else []


def read_options(path: Path) -> dict[str, Any]:
    """Return the options in a configuration file of Streamlit, by their dotted names."""

    def flatten(table: Mapping[str, Any], prefix: str) -> Iterator[tuple[str, Any]]:
        for key, value in table.items():
            yield from flatten(value, f"{prefix}{key}.") if isinstance(value, dict) else [(prefix + key, value)]

    return dict(flatten(tomllib.loads(path.read_text(encoding="utf-8")), ""))


def _check_host(address: str) -> str:
    """Return the host name in a proxy's address, or raise InputError if it has none."""
    if re.fullmatch(r"[\w.-]+", name := host_name(address)):
        return name
    raise InputError(f"{address!r} is not a host name. Give the proxy's own, such as maps.example.org.")


def _open_when_ready(address: str, port: int) -> None:
    for _ in range(300):
        with suppress(OSError), socket.create_connection(("127.0.0.1", port)):
            break
        time.sleep(0.1)
    webbrowser.open(address)


def _find_free_port(wanted: int | None) -> int:
    ports = _USUAL_PORTS if wanted is None else [wanted]
    for port in ports:
        with suppress(OSError), socket.create_server(("127.0.0.1", port)):
            return port
    raise InputError(f"Port {ports[0]} is in use or not allowed.", Remedy("Choose another", "port"))
