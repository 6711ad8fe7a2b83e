"""Mounting the app's own JavaScript modules."""

from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import Any, Literal

import streamlit as st
from streamlit.components.v2 import component

STATIC = Path(__file__).with_name("static")

_ENTRY = """
const module = await import(new URL("{url}", document.baseURI));
export default module.default;
"""


def mount(
    module: str,
    *,
    key: str,
    data: object = None,
    events: Mapping[str, Callable[[Any], None]] | None = None,
    width: Literal["stretch", "content"] = "stretch",
) -> Mapping[str, Any]:
    """Show static/MODULE.js. Each handler in `events` gets the state or trigger value of its name."""

    def deliver(name: str, handler: Callable[[Any], None]) -> None:
        if (value := st.session_state[key].get(name)) is not None:
            handler(value)

    callbacks: dict[str, Any] = {
        f"on_{name}_change": partial(deliver, name, handler) for name, handler in (events or {}).items()
    }
    entry = _ENTRY.format(url=f"channel/static/{module}.js")
    return component(f"balanced_labeling_{module}", js=entry, isolate_styles=False)(
        key=key, data=data, width=width, **callbacks
    )
