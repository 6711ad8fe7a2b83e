"""Turning away requests from other sites before Streamlit sees them.

To judge an Origin that it does not know, Streamlit asks the internet for this machine's address, and no option turns
that off. So the Origin is judged here, and is not passed on.
"""

from collections.abc import Collection
from dataclasses import dataclass
from urllib.parse import urlsplit

import streamlit as st
from starlette.datastructures import Headers
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Receive, Scope, Send
from starlette.websockets import WebSocketClose

LOOPBACK = ("127.0.0.1", "localhost")
HOSTS_VARIABLE = "BALANCED_LABELING_HOSTS"
_REFUSAL = f"The app does not answer to this address. Name its host with --allow-host, or in {HOSTS_VARIABLE}."


@dataclass(frozen=True)
class Gate:
    """ASGI middleware. `hosts` are the app's names; without any, Streamlit's own options say who may connect."""

    app: ASGIApp
    hosts: Collection[str] = ()

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] in ("http", "websocket"):
            if not self._admits(Headers(scope=scope)):
                refusal = PlainTextResponse(_REFUSAL, 403) if scope["type"] == "http" else WebSocketClose()
                return await refusal(scope, receive, send)
            scope = {**scope, "headers": self._rewrite_headers(scope)}
        return await self.app(scope, receive, send)

    def _rewrite_headers(self, scope: Scope) -> list[tuple[bytes, bytes]]:
        """Return the headers that Streamlit gets to see, which never hold an Origin."""
        headers = [header for header in scope["headers"] if header[0] != b"origin"]
        if self.hosts and scope["type"] == "websocket" and host_name(Headers(scope=scope)["host"]) not in LOOPBACK:
            # Streamlit checks a WebSocket's Host again, by a list that is fixed before `streamlit run` loads the app.
            return [(name, b"localhost" if name == b"host" else value) for name, value in headers]
        return headers

    def _admits(self, headers: Headers) -> bool:
        """Say whether the request may pass. A proxy passes its name on as the Host, or only in the browser's Origin."""
        host, origin = headers.get("host", ""), headers.get("origin")
        if self.hosts and host_name(host) not in self.hosts:
            return False
        if origin is None or origin.partition("://")[2] == host:
            return True
        return host_name(origin) in self.hosts if self.hosts else _is_configured(origin)


def host_name(address: str) -> str:
    """Return the host in an address or a Host header, as a browser sends it. The result is empty if there is none.

    >>> host_name("https://Maps.example.org:8443/labels"), host_name("kartenbüro.example"), host_name("[oops")
    ('maps.example.org', 'xn--kartenbro-w9a.example', '')
    """
    try:
        return (urlsplit(address if "://" in address else f"//{address}").hostname or "").encode("idna").decode()
    except ValueError:
        return ""


def _is_configured(origin: str) -> bool:
    """Say whether the options given to `streamlit run` allow this origin."""
    named = (*LOOPBACK, st.get_option("browser.serverAddress"), *st.get_option("server.corsAllowedOrigins"))
    return not st.get_option("server.enableCORS") or host_name(origin) in filter(None, map(host_name, named))
