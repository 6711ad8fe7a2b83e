"""Style: the basemap, its names, and the projection; or for plain positions, a picture and how it lies."""

import re
from collections.abc import Mapping
from dataclasses import replace
from pathlib import PurePath
from typing import Any

import streamlit as st

from labeling.basemaps.checks import FIELDS, check_ground, is_file, is_online, needs_key
from labeling.basemaps.tiles.streets import DEFAULT_URL
from labeling.errors import InputError
from labeling.model.languages import LANGUAGES
from labeling.model.page_words import list_words
from labeling.page.focus import find_focus
from labeling.reading.picture import is_picture, read_picture_size
from labeling.ui import session, uploads
from labeling.ui.live import ground_offers
from labeling.ui.state.attachments import lay_picture, store_file
from labeling.ui.widgets import bind_setting, bind_widget, show_notice

_FILE, _OTHER = "a file", "another"
_BASEMAPS = {
    "auto": "Offline map",
    "streets": "Online: streets",
    _FILE: "A file of your own",
    "countries": "Country outlines",
    "none": "None",
    "OpenStreetMap.Mapnik": "Online: OpenStreetMap",
    "OpenTopoMap": "Online: OpenTopoMap",
    "CartoDB.PositronNoLabels": "Online: CARTO Positron (needs a key)",
    _OTHER: "Online: another provider or address",
}
_PROJECTIONS = {"mercator": "Mercator", "equal-earth": "Equal Earth", "local": "Local, equal-area", _OTHER: "Other"}
_OWNERS_ONLY = "Others can reach this app, so it takes no typed address or path. Upload a file, or pick from the list."
_Y_AXES = {"auto": "Automatic", "up": "Up", "down": "Down"}


def show_controls() -> None:
    if session.current().places.is_plain:
        _show_picture_controls()
    else:
        _show_map_controls()
    _show_language_controls()


def use_files(files: Mapping[str, bytes]) -> None:
    """Make an upload the ground, or say why it cannot be."""
    try:
        for name, content in files.items():
            if not is_file(name):
                raise InputError(
                    f"{name} cannot be a basemap. Choose .osm.pbf, PMTiles, MBTiles, a GeoTIFF or a GIS file."
                )
            _use(basemap=str(store_file(name, content)))
    except InputError as error:
        session.warn(error)


def _show_picture_controls() -> None:
    settings = session.current().settings
    title = "A picture to lay under the places"
    uploads.show_field("ground-file", title, use_files, suffixes=(".png", ".jpg", ".jpeg"))
    if size := read_picture_size(settings):
        with st.container(horizontal=True, vertical_alignment="center"):
            show_notice(f"{PurePath(settings.basemap).name}, {size[0]:,} × {size[1]:,} pixels.")
            st.button("Remove it", on_click=_change_plane, kwargs={"basemap": "none"})
    with st.container(horizontal=True):
        extent = bind_widget("extent", " ".join(f"{edge:.12g}" for edge in settings.extent or ()), _type_extent)
        hint = "The x and y at the edges, if they are not the picture's pixels. For percent: 0 100 100 0."
        st.text_input("Extent: left, bottom, right, top", placeholder="Its pixels" * bool(size), help=hint, **extent)
        direction = bind_widget("y_axis", settings.y_axis, lambda y_axis: _change_plane(y_axis=y_axis))
        st.segmented_control("y runs", _Y_AXES, format_func=_Y_AXES.__getitem__, required=True, **direction)


def _type_extent(text: str) -> None:
    try:
        edges = tuple(map(float, re.findall(r"[^\s,;]+", text)))
    except ValueError:
        raise InputError("An extent is four numbers: left, bottom, right, top. Write decimals with a point.") from None
    _change_plane(extent=edges or None)


def _change_plane(**fields: Any) -> None:  # noqa: ANN401
    """Change settings of the plain plane.

    The picture, its extent and the direction of y all move the places on the page, so the view starts afresh.
    """
    with session.tab().lock:
        session.keep(replace(session.current().changed(**fields).leave_to_composing(), solved=None))


def _show_map_controls() -> None:
    settings = session.current().settings
    basemap = settings.basemap
    kind = _FILE if is_file(basemap) else basemap if basemap in _BASEMAPS else _OTHER
    kind = _get_pending("basemap", basemap) or kind
    projection = settings.projection if settings.projection in _PROJECTIONS else _OTHER
    projection = _get_pending("projection", settings.projection) or projection
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.selectbox("Basemap", _BASEMAPS, format_func=_BASEMAPS.__getitem__, **bind_widget("basemap", kind, _choose))
        chosen = bind_widget("projection", projection, _choose_projection)
        st.selectbox("Projection", _PROJECTIONS, format_func=_PROJECTIONS.__getitem__, width=170, **chosen)
    if projection == _OTHER:
        text = "" if settings.projection in _PROJECTIONS else settings.projection
        crs = bind_widget("map-crs", text, lambda name: session.change(projection=name.strip() or "mercator"))
        st.text_input("Coordinate system", placeholder="EPSG:27700", **crs)
    if kind == _FILE:
        _upload(basemap)
    _show_details(kind)
    focus = find_focus(session.current().places, settings)
    typed = bind_widget("focus", "" if settings.focus == "auto" else settings.focus, _type_focus)
    hint = "Its name, such as Nepal or Bavaria, or none."
    st.text_input("Country or province to pick out", placeholder=focus.full_name if focus else "", help=hint, **typed)
    with st.container(horizontal=True):
        st.toggle("Names of towns, waters and streets", **bind_setting("ground_names"))
        st.toggle("Relief", **bind_widget("relief", settings.has_relief, lambda relief: session.change(relief=relief)))
        st.toggle("Overview", **bind_setting("overview"))


def _show_language_controls() -> None:
    settings = session.current().settings
    names = {"": "Not set"} | {code: language.name for code, language in LANGUAGES.items()}
    usual = list_words(settings.language)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.selectbox("Language", names, format_func=names.__getitem__, **bind_setting("language"))
        key = st.selectbox(
            "Replace a word of the page", usual, None, usual.__getitem__, placeholder="Choose one", key="page-word"
        )
    if key is not None:
        typed = bind_widget(f"word-{key}", settings.words.get(key, ""), lambda text: _replace_word(key, text))
        st.text_input("In its place", placeholder=usual[key], **typed)


def _replace_word(key: str, text: str) -> None:
    words = {**session.current().settings.words, key: text}
    session.change(words={name: word for name, word in words.items() if word})


def _type_focus(text: str) -> None:
    focus = "none" if text.strip().casefold() == "none" else text.strip() or "auto"
    check_ground({"focus": focus})
    session.change(focus=focus)


def _show_details(kind: str) -> None:
    settings, local = session.current().settings, session.is_local()
    typed = "" if settings.basemap in _BASEMAPS or is_file(settings.basemap) != (kind == _FILE) else settings.basemap
    with st.container(horizontal=True):
        if local and kind == "streets":
            address = bind_widget("streets_url", settings.streets_url, lambda text: _type(streets_url=text.strip()))
            st.text_input("Address of the vector tiles", placeholder=DEFAULT_URL, **address)
        elif local and kind in (_FILE, _OTHER):
            title, hint = "Tile address or xyzservices name", "https://…/{z}/{x}/{y}.png"
            if kind == _FILE:
                title, hint = "Or its path, if it is large", "~/maps/country.pmtiles"
            control = bind_widget("tiles", typed, lambda text: _type(basemap=text.strip() or "auto"))
            st.text_input(title, placeholder=hint, **control)
        if needs_key(settings):
            # Where others can reach the app, the key may be its owner's.
            key = bind_widget("tile_key", settings.tile_key * local, lambda text: session.change(tile_key=text))
            st.text_input("Your key from the provider", type="password", autocomplete="off", **key)
        if kind == _FILE or (local and (kind == _OTHER or (kind == "streets" and settings.streets_url))):
            st.text_input("Attribution", **bind_setting("tile_attribution"))
    if kind == _OTHER and not local:
        show_notice(_OWNERS_ONLY)
    if is_online(settings.basemap):
        show_notice("The provider sees which area you look at.")


def _upload(basemap: str) -> None:
    title = ".osm.pbf, PMTiles, MBTiles, a GeoTIFF, or a GIS file of lines and polygons (a shapefile as a zip)"
    uploads.show_field("ground-file", title, use_files)
    if is_file(basemap):
        show_notice(f"The basemap is {PurePath(basemap).name}.")


def _get_pending(name: str, value: str) -> str | None:
    """Return a choice that waits for its file or text. It lapses when the setting changes."""
    choice, then = st.session_state.get(f"pending {name}", (None, None))
    return choice if then == value else None


def _choose(kind: str) -> None:
    now = session.current().settings.basemap
    st.session_state["pending basemap"] = (kind if kind in (_FILE, _OTHER) else None, now)
    if now == "streets" and kind == "auto" and session.is_local():
        ground_offers.remember("")
    if kind in _BASEMAPS.keys() - {_FILE, _OTHER}:
        session.change(basemap=kind, tile_attribution="", tile_key="")  # One provider must not get another's key.


def _choose_projection(name: str) -> None:
    st.session_state["pending projection"] = (name if name == _OTHER else None, session.current().settings.projection)
    if name != _OTHER:
        session.change(projection=name)


def _type(**fields: str) -> None:
    # The field is not shown to other visitors, but a browser can send anything.
    if session.is_local():
        _use(**fields)
    else:
        session.warn(_OWNERS_ONLY)


def _use(**fields: str) -> None:
    """Switch to this ground.

    Raises InputError if the ground cannot be used. A key that is missing is asked for next.
    """
    work = session.current()
    present = {name: getattr(work.settings, name) for name in FIELDS}
    check_ground(present | fields | {"tile_key": "any"}, work.places)
    if work.places.is_plain and is_picture(fields.get("basemap", "")):
        session.keep(lay_picture(work, fields["basemap"]))
    elif work.places.is_plain:
        _change_plane(**fields)
    else:
        session.change(merge=None, **fields, tile_key="")
