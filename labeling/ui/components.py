"""Mounting the app's own JavaScript modules, and serving them with Plotly and the font from this machine."""

from collections.abc import Callable, Mapping
from functools import partial
from importlib.resources import files
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import streamlit as st
from streamlit.components.v1 import declare_component
from streamlit.components.v2 import component

from labeling.text.font import font_bytes

STATIC = Path(__file__).with_name("static")

_ENTRY = """
const module = await import(new URL("{url}", document.baseURI));
export default module.default;
"""


def mount(
    module: str, *, key: str, data: object = None, events: Mapping[str, Callable[[Any], None]] | None = None
) -> Mapping[str, Any]:
    """Show static/MODULE.js. Each handler in `events` gets the state or trigger value of its name."""

    def deliver(name: str, handler: Callable[[Any], None]) -> None:
        if (value := st.session_state[key].get(name)) is not None:
            handler(value)

    callbacks: dict[str, Any] = {
        f"on_{name}_change": partial(deliver, name, handler) for name, handler in (events or {}).items()
    }
    entry = _ENTRY.format(url=f"{asset_urls()['static']}/{module}.js")
    return component(f"balanced_labeling_{module}", js=entry, isolate_styles=False)(key=key, data=data, **callbacks)


def asset_urls() -> Mapping[str, str]:
    return _serve_assets()[0]


@st.cache_resource(show_spinner=False)
def _serve_assets() -> tuple[dict[str, str], TemporaryDirectory[str]]:
    """Declaring a folder as a component is Streamlit's one way to serve files from outside the script's folder.

    The font's package holds it as Python code, so it is unpacked into a folder that lives as long as the server.
    """
    fonts = TemporaryDirectory(prefix="balanced-labeling-")
    Path(fonts.name, "FiraGO.ttf").write_bytes(font_bytes())
    folders = {"static": STATIC, "plotly": files("plotly") / "package_data", "fonts": fonts.name}
    urls = {name: f"component/{declare_component(name, path=str(folder)).name}" for name, folder in folders.items()}
    return urls, fonts
