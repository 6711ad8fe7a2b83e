"""Data: opening samples, files, projects and towns, and checking how a file was read."""

from dataclasses import replace
from functools import partial

import streamlit as st

from labeling.choosing.result import Result
from labeling.errors import AmbiguousInputError, InputError
from labeling.model.places import Places, ReadOptions
from labeling.reading import MAX_FILE_BYTES
from labeling.reading.samples import SAMPLES
from labeling.ui import session, uploads
from labeling.ui.screens import reading_report
from labeling.ui.state.loading import MissingDataError, OpenRequest, open_data, request_again, request_uploads
from labeling.ui.widgets import bound, notice
from labeling.ui.wording import READING_CONTROLS, for_app

_SERVERS = {"nominatim_url": "Nominatim server, to find the town", "overpass_url": "Overpass server, for its places"}
_POLICIES = (
    "The public servers are shared. Keep to the usage policies of "
    "[Nominatim](https://operations.osmfoundation.org/policies/nominatim/) and "
    "[Overpass](https://dev.overpass-api.de/overpass-doc/en/preface/commons.html)."
)


def show(layout: Result) -> None:
    work = session.current()
    # The uploader gets a new key after each use, which empties it.
    upload_key = f"upload-{st.session_state.get('uploads', 0)}"
    st.file_uploader(
        "Your places, a saved project, or both. You can drop them anywhere on the page.",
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
        st.button("Back to the previous data and its pins", on_click=session.tab().back_to_earlier_data)
    with outcome:
        _carry_out()
    reading_report.show(layout.problem.places, lambda options: _order(request_again(session.current(), options)))


def _other_sources(places: Places) -> None:
    source = places.reading.source
    sample = source.removeprefix("sample:") if source.startswith("sample:") else None
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.selectbox("Or a sample", SAMPLES, format_func=SAMPLES.__getitem__, **bound("sample", sample, _order_sample))
        town = bound("town", "", _order_town)
        st.text_input("Or a town, from OpenStreetMap (online)", placeholder="Trastevere, Rome", **town)
        with st.popover("Servers"):
            # This machine makes the request, so only its user may say where to.
            for option, title in _SERVERS.items() if session.is_local() else ():
                typed = bound(option, _servers().get(option, ""), partial(_servers().__setitem__, option), folded=True)
                st.text_input(title, placeholder="The usual one", **typed)
            st.caption(_POLICIES)


def _servers() -> dict[str, str]:
    typed: dict[str, str] = st.session_state.setdefault("servers", {})
    return typed


def _order(order: OpenRequest) -> None:
    st.session_state.order = order
    st.session_state.pop("failure", None)


def _order_sample(name: str | None) -> None:
    if name:
        _order(OpenRequest(f"sample:{name}"))


def _order_town(name: str) -> None:
    if name.strip():
        options = ReadOptions().changed({option: typed.strip() or None for option, typed in _servers().items()})
        _order(OpenRequest(f"osm:{name.strip()}", options=options))


def _uploaded(key: str) -> None:
    files = uploads.take(key)
    if not files:
        return
    st.session_state.uploads = st.session_state.get("uploads", 0) + 1
    waiting, error = st.session_state.get("failure", (None, None))
    try:
        _order(request_uploads(files, waiting if isinstance(error, MissingDataError) else None))
    except InputError as refusal:
        st.session_state.failure = (None, refusal)


def _carry_out() -> None:
    """Open what was ordered, with progress; or show why that failed, and ask what would settle it."""
    if (order := st.session_state.get("order")) is not None:
        progress = st.empty()
        try:
            with st.spinner("Reading…", show_time=True):
                work, messages = open_data(order, session.current(), progress.text, local=session.is_local())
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
        notice(for_app(failure), "warning")
        if isinstance(failure, AmbiguousInputError):
            _ask(failed, failure)


def _ask(order: OpenRequest, question: AmbiguousInputError) -> None:
    def answer(value: str | None) -> None:
        if value:
            _order(replace(order, options=order.options.changed({question.option: value})))

    title = READING_CONTROLS[question.option]
    if question.choices:
        free = question.option in ("crs", "encoding")
        st.selectbox(title, question.choices, accept_new_options=free, **bound("answer-choice", None, answer))
    else:
        st.text_input(
            title, placeholder="EPSG:27700" if question.option == "crs" else "", **bound("answer", "", answer)
        )
