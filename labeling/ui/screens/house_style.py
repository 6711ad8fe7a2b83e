"""The part of Style that applies, adjusts and saves a house style."""

from functools import partial
from pathlib import PurePath
from typing import Any

import streamlit as st

from labeling.arguments import house_style
from labeling.drawing.ground.style import PARTS
from labeling.drawing.theme import adapt_ground
from labeling.errors import InputError
from labeling.model.settings import FONTS
from labeling.projects.zips import make_plain_name
from labeling.text.typefaces import font_bytes
from labeling.ui import session, uploads
from labeling.ui.state.attachments import store_file
from labeling.ui.widgets import bind_setting, bind_widget, show_download_button, show_heading

_PICTURES = (".png", ".jpg", ".jpeg", ".svg")


def show() -> None:
    settings = session.current().settings
    show_heading("House style")
    with st.container(horizontal=True):
        for name in house_style.SHIPPED:
            st.button(name.capitalize(), key=f"style-{name}", on_click=_apply_shipped, args=[name])
        show_download_button("Download this style", "style")
    with st.container(horizontal=True):
        st.color_picker("Paper", **bind_setting("paper_color"))
        accent = bind_widget("accent", settings.accent or "#000000", lambda color: session.change(accent=color))
        st.color_picker("Emphasis", **accent)
        for part in ("land", "water", "park"):
            color = adapt_ground(PARTS[part][0], settings)
            st.color_picker(part.capitalize(), **bind_widget(f"ground-{part}", color, partial(_recolor_ground, part)))
    with st.container(horizontal=True):
        suffixes = (house_style.SUFFIX, ".ttf", ".otf", ".ttc", *_PICTURES)
        uploads.show_field(
            "house-style", "Your style, with the files that it names", _apply, suffixes=suffixes, several=True
        )
        uploads.show_field("logo", "Logo", _set_logo, suffixes=_PICTURES)
    if settings.logo:
        st.button("Remove the logo", on_click=lambda: session.change(logo=""))


def _apply_shipped(name: str) -> None:
    _change_style(house_style.load_style(name))


def _apply(files: dict[str, bytes]) -> None:
    """Apply an uploaded house style.

    An upload must not make the app read a path, so a style gets only the files that came with it.
    """

    def locate(file: str) -> str:
        if (name := make_plain_name(file)) not in files:
            raise InputError(f"{name} is missing. Choose it together with the style.")
        return str(store_file(name, files[name]))

    styles = [name for name in files if PurePath(name).suffix.lower() == house_style.SUFFIX]
    if len(styles) != 1:
        raise InputError(f"Choose one {house_style.SUFFIX} file, together with any fonts and pictures that it names.")
    _change_style(house_style.parse_style(styles[0], files[styles[0]], locate))


def _change_style(style: dict[str, Any]) -> None:
    work = session.current()
    changes = house_style.merge_style(style, {}, work.places, work.settings)
    for font in (changes[name] for name in FONTS if name in changes):
        font_bytes(font)
    if changes.get("font", work.settings.font) != work.settings.font:
        changes["name_widths"] = ()
    session.change(**changes)
    if "size" in changes:
        session.update(fit_window=False)


def _set_logo(files: dict[str, bytes]) -> None:
    from labeling.reading.artwork import read_logo  # Imported late to save start-up time.

    for name, content in files.items():
        session.change(logo=read_logo(name, content))


def _recolor_ground(part: str, color: str) -> None:
    session.change(ground={**session.current().settings.ground, part: color})
