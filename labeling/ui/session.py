"""The work of the tab whose script is running. Every change made here can be undone, and is saved."""

import ipaddress
import re
import secrets
from collections.abc import Callable, Hashable, Mapping
from typing import Any, TypeVar
from urllib.parse import urlsplit

import streamlit as st

from labeling.errors import InputError
from labeling.ui.components import mount
from labeling.ui.state.opening import open_sample_work
from labeling.ui.state.tab import TabState
from labeling.ui.state.tabs import Tabs
from labeling.ui.state.work import Work
from labeling.ui.window import BrowserWindow

_Value = TypeVar("_Value")
_PROXY_HEADERS = ("Forwarded", "X-Forwarded-For", "X-Forwarded-Host", "X-Real-Ip")

_connections: set[str] = set()
tabs = Tabs(_connections.__contains__)

opening: list[Work] = []
"""The map that each new tab starts from, if the command line named one. Streamlit's script takes no arguments."""

proxy_hosts: list[str] = []
"""The names under which a proxy offers the app, if the command line or the environment gave any."""


def tab() -> TabState:
    if "tab" not in st.session_state:  # A reconnected page can report changes before it has said who it is.
        st.session_state.tab = TabState(_get_opening_work())
    found: TabState = st.session_state.tab
    return found


def current() -> Work:
    return tab().work


def keep(work: Work) -> Work:
    with tab().lock:
        tab().work = work
    return work


def update(**fields: Any) -> None:  # noqa: ANN401
    """Change fields of the work."""
    tab().update(**fields)


def change(*, merge: str | None = None, **fields: Any) -> None:  # noqa: ANN401
    """Change settings. If they are unusable, say so and keep the old ones.

    Changes in a row with the same `merge`, such as those of one drag, are undone as one.
    """
    tab().change(merge=merge, **fields)


def warn(message: str | InputError) -> None:
    """Show a message under the map until the user's next action."""
    tab().warn(message)


def remember(name: str, key: Hashable, compute: Callable[[], _Value]) -> _Value:
    """Return the result of `compute`, kept for this tab until `key` changes."""
    return tab().remember(name, key, compute)


def get_asked_run() -> int | None:
    """Return the number of the last run of the script that the page has asked for. static/runs.js waits for it."""
    number: int | None = st.session_state.get("window", {}).get("run")
    return number


def is_asked_run() -> bool:
    """Say, in a widget's callback, whether the page asked for this run, as opposed to the user working a widget."""
    return get_asked_run() != st.session_state.get("last asked run")


def is_local() -> bool:
    """Say whether only this machine can reach the app, so that the visitor is the user who started it."""
    headers = st.context.headers
    # A proxy can pass on a loopback Host and none of its own headers, so a host that is allowed counts too.
    host = urlsplit(f"//{headers.get('Host', '')}").hostname
    names = (st.get_option("server.address"), host, *proxy_hosts, *st.get_option("server.allowedHosts"))
    return all(map(_is_loopback, names)) and not any(name in headers for name in _PROXY_HEADERS)


def connect() -> TabState | None:
    """Return the tab's state, or None until the browser has said which tab it is and how large."""
    with st.container(key="bl-hidden"):
        report = mount("window", key="window", events={"report": lambda _: None, "run": lambda _: None}).get("report")
    if report is None:
        return None
    if not tab().id:
        st.session_state.tab = _open(report)
    tab().session = _name_connection()
    tabs.hold(tab())
    tab().local = is_local()
    tab().window = BrowserWindow(*(min(max(int(report[side]), 280), 6000) for side in ("width", "height")))
    return tab()


def start_afresh() -> None:
    st.session_state.tab = tabs.clear(tab(), _get_opening_work())
    for name in ("order", "failure", "servers"):  # What Data holds of an upload that has not been opened.
        st.session_state.pop(name, None)


def _open(report: Mapping[str, Any]) -> TabState:
    tab_id, visitor = (
        report[name] if re.fullmatch("[0-9a-f]{32}", str(report.get(name))) else secrets.token_hex(16)
        for name in ("tab", "visitor")
    )
    adopt = bool(report.get("new")) and "afresh" not in st.query_params
    owner = "" if is_local() else visitor
    return tabs.open(tab_id, owner=owner, session=_name_connection(), opening=_get_opening_work(), adopt=adopt)


@st.cache_resource(scope="session", on_release=_connections.discard, show_spinner=False)
def _name_connection() -> str:
    """Return a name for the page's connection, which stays in `_connections` until the page disconnects."""
    name = secrets.token_hex(8)
    _connections.add(name)
    return name


def _get_opening_work() -> Work:
    return opening[0] if opening else open_sample_work()


def _is_loopback(name: str | None) -> bool:
    try:
        return name == "localhost" or ipaddress.ip_address(name or "").is_loopback
    except ValueError:
        return False
