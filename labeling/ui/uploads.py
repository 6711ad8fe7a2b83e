"""Fields for files. The files come over the app's own channel, and wait in the tab's inbox for the script."""

from collections.abc import Callable, Sequence

import streamlit as st

from labeling.errors import InputError
from labeling.ui import session
from labeling.ui.components import mount
from labeling.ui.state.tab import explain

Receiver = Callable[[dict[str, bytes]], object]
"""A function that uses the files of one upload, by name. It may raise InputError."""

DATA_FIELD = "upload"
"""The field under Data, which also gets the files that are dropped anywhere else on the page."""

_receivers: dict[str, Receiver] = {}


def show_field(
    name: str, title: str, use: Receiver, *, suffixes: Sequence[str] = (), several: bool = False, hint: str = ""
) -> None:
    """Show a field that hands its files to `use`. All tabs share `use`, so it must find its work in the session."""
    _receivers[name] = use
    data = {"name": name, "title": title, "suffixes": list(suffixes), "several": several, "hint": hint}
    with st.container(key=name):
        mount("file_field", key=f"field-{name}", data=data)


def deliver(receive_data: Receiver) -> None:
    """Hand each upload in the inbox to its field's function, whichever screen is open by now.

    Streamlit may stop a run wherever it reads the session, so an upload leaves the inbox only once it has been used.
    """
    tab, receivers = session.tab(), {**_receivers, DATA_FIELD: receive_data}
    with tab.lock:
        while tab.inbox:
            name, files = tab.inbox[0]
            try:
                if name not in receivers:  # The server has been restarted since it showed the field.
                    raise InputError(f"{', '.join(files)} came too early. Upload it again.")
                receivers[name](files)
            except Exception as error:  # noqa: BLE001
                tab.warn(explain(error))
            del tab.inbox[0]
