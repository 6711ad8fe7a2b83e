"""Data: opening samples, files, projects and towns, and checking how a file was read."""

from dataclasses import replace
from functools import partial
from importlib.util import find_spec
from pathlib import PurePath

import streamlit as st

from labeling.choosing.result import Result
from labeling.errors import AmbiguousInputError, InputError
from labeling.explaining.comparison import importance
from labeling.model.places import Places, ReadOptions
from labeling.reading import MAX_FILE_BYTES
from labeling.reading.samples import SAMPLES
from labeling.ui import session
from labeling.ui.loading import MissingDataError, Order, fulfil, order_again, order_uploads
from labeling.ui.widgets import bound, heading, notice, table

_OPTION_TITLES = {
    "name": "Name",
    "category": "Category",
    "weight": "Importance",
    "x": "Longitude or easting",
    "y": "Latitude or northing",
    "layer": "Layer or sheet",
    "crs": "Coordinate system",
    "encoding": "Text encoding",
}
_PREVIEW_ROWS = 6
_SKIPPED_ROWS = 200


def show(layout: Result) -> None:
    work = session.current()
    # The uploader gets a new key after each use, which empties it.
    upload_key = f"upload-{st.session_state.get('uploads', 0)}"
    st.file_uploader(
        "Your places, a saved project, or both",
        accept_multiple_files=True,
        key=upload_key,
        on_change=_uploaded,
        args=(upload_key,),
        max_upload_size=MAX_FILE_BYTES // 2**20,
        help="CSV, Excel, GeoJSON, KML, GPX, Shapefile, GeoPackage, GeoParquet, FlatGeobuf or OpenStreetMap.",
    )
    outcome = st.container()
    _other_sources(work.places)
    if work.earlier is not None:
        st.button("Back to the previous data and its pins", on_click=_go_back)
    with outcome:
        _carry_out()
    _reading(layout.problem.places)


def _other_sources(places: Places) -> None:
    source = places.reading.source
    sample = source.removeprefix("sample:") if source.startswith("sample:") else None
    has_osmnx = find_spec("osmnx") is not None
    with st.container(horizontal=True):
        st.selectbox(
            "Or a sample",
            SAMPLES,
            format_func=SAMPLES.__getitem__,
            **bound("sample", sample, partial(_order_named, "sample")),
        )
        st.text_input(
            "Or a town, from OpenStreetMap (online)",
            placeholder="Trastevere, Rome" if has_osmnx else 'Needs: pip install ".[osm]"',
            disabled=not has_osmnx,
            **bound("town", "", partial(_order_named, "osm")),
        )


def _order(order: Order) -> None:
    st.session_state.order = order
    st.session_state.pop("failure", None)


def _order_named(kind: str, name: str | None) -> None:
    if name and name.strip():
        _order(Order(f"{kind}:{name.strip()}"))


def _uploaded(key: str) -> None:
    files = {file.name: file.getvalue() for file in st.session_state[key]}
    if not files:
        return
    st.session_state.uploads = st.session_state.get("uploads", 0) + 1
    waiting, error = st.session_state.get("failure", (None, None))
    try:
        _order(order_uploads(files, waiting if isinstance(error, MissingDataError) else None))
    except InputError as refusal:
        st.session_state.failure = (None, refusal)


def _go_back() -> None:
    work = session.current()
    if work.earlier is not None:
        session.keep(replace(work.earlier, earlier=replace(work, earlier=None), screen=work.screen))


def _carry_out() -> None:
    """Open what was ordered, with progress; or show why that failed, and ask what would settle it."""
    if (order := st.session_state.get("order")) is not None:
        progress = st.empty()
        try:
            with st.spinner("Reading…", show_time=True):
                work, messages = fulfil(order, session.current(), progress.text, local=session.is_local())
        except InputError as error:
            st.session_state.failure = (order, error)
            del st.session_state["order"]
            progress.empty()
        else:
            del st.session_state["order"]
            session.keep(work)
            if messages:
                session.warn(" ".join(messages))
            st.rerun()
    if "failure" in st.session_state:
        failed, failure = st.session_state.failure
        notice(str(failure), "warning")
        if isinstance(failure, AmbiguousInputError):
            _ask(failed, failure)


def _ask(order: Order, question: AmbiguousInputError) -> None:
    def answer(value: str | None) -> None:
        if value:
            _order(replace(order, options=order.options.changed({question.option: value})))

    title = _OPTION_TITLES[question.option]
    if question.choices:
        free = question.option in ("crs", "encoding")
        st.selectbox(title, question.choices, accept_new_options=free, **bound("answer-choice", None, answer))
    else:
        st.text_input(
            title, placeholder="EPSG:27700" if question.option == "crs" else "", **bound("answer", "", answer)
        )


def _reading(places: Places) -> None:
    reading = places.reading
    name = SAMPLES.get(reading.source.removeprefix("sample:"), PurePath(reading.source).name)
    heading(f"{name}: {len(places):,} places in {len(places.categories):,} categories")
    for note in reading.notes:
        notice(note)
    if not reading.source.startswith(("sample:", "osm:")):
        _corrections(places)
    preview = (places[index] for index in range(min(len(places), _PREVIEW_ROWS)))
    table(
        ("Name", "Category", "Longitude", "Latitude", "Importance"),
        [(each.name, each.category, f"{each.lon:.5f}", f"{each.lat:.5f}", importance(each.weight)) for each in preview],
        figures=(2, 3, 4),
    )
    if reading.skipped:
        with st.expander(f"Skipped records: {len(reading.skipped):,}"):
            table(("Row", "Reason"), reading.skipped[:_SKIPPED_ROWS])
            if len(reading.skipped) > _SKIPPED_ROWS:
                notice(f"These are the first {_SKIPPED_ROWS}. `balanced-labeling inspect --json` lists them all.")


def _corrections(places: Places) -> None:
    reading = places.reading

    def correct(option: str, value: str | None) -> None:
        # For these two, no column is a choice. For the others, it hands the choice back to the reader.
        chosen = value or ("" if option in ("category", "weight") else None)
        changes = {option: chosen}
        if option in ("x", "y") and chosen == reading.columns.get(other := "y" if option == "x" else "x"):
            changes[other] = reading.columns.get(option)
        options = ReadOptions(layer=chosen) if option == "layer" else reading.options.changed(changes)
        _order(order_again(session.current(), options))

    choices = {option: (reading.columns.get(option), reading.available_columns) for option in list(_OPTION_TITLES)[:5]}
    if len(reading.available_layers) > 1:
        choices["layer"] = (reading.layer, reading.available_layers)
    with st.container(horizontal=True):
        for option, (used, available) in choices.items():
            offered = list(dict.fromkeys([*([used] if used else []), *available]))
            control = bound(f"read-{option}", used, partial(correct, option))
            st.selectbox(_OPTION_TITLES[option], offered, None, placeholder="None", width=160, **control)
        for option, used in (("crs", reading.crs), ("encoding", reading.encoding)):
            if used:
                control = bound(f"read-{option}", used, partial(correct, option))
                st.text_input(_OPTION_TITLES[option], width=160, **control)
