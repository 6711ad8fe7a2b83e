"""Taking uploaded files out of Streamlit's hands."""

from collections.abc import Callable
from typing import Any

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from labeling.errors import InputError
from labeling.ui import session
from labeling.ui.state import state_folder


def taken_by(name: str, use: Callable[[dict[str, bytes]], object]) -> dict[str, Any]:
    """The arguments that make an uploader hand its files to `use` and then stand empty, under a new key."""
    uses: dict[str, int] = st.session_state.setdefault("uploader uses", {})
    key = f"{name}-{uses.setdefault(name, 0)}"

    def hand_over() -> None:
        if files := take(key):
            uses[name] += 1
            try:
                use(files)
            except InputError as error:
                session.warn(error)

    return {"key": key, "on_change": hand_over}


def take(key: str) -> dict[str, bytes]:
    """The files of the uploader with this key, by name. Give the uploader a new key afterwards, which empties it.

    Streamlit holds a file until its session ends, even when the uploader has gone, and no public name frees it.
    """
    value = st.session_state.get(key) or []
    files = value if isinstance(value, list) else [value]
    context = get_script_run_ctx()
    if context is not None and (remove := getattr(context.uploaded_file_mgr, "remove_file", None)):
        for file in files:
            remove(context.session_id, file.file_id)
    return {file.name: file.getvalue() for file in files}


def as_path(name: str, content: bytes) -> str:
    """A path for an uploaded basemap or font. The file lasts as long as any work names it."""
    try:
        return str(state_folder.store(name, content))
    except OSError as error:
        raise InputError(f"{name} could not be kept in {state_folder.root()}: {error.strerror}.") from None
