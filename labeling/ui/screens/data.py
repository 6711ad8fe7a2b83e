"""Data: opening samples, files, projects and towns, and checking how a file was read."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import streamlit as st

from labeling.choosing.result import Result
from labeling.errors import AmbiguousInputError, InputError
from labeling.model.places import Places, ReadOptions
from labeling.reading.samples import SAMPLES
from labeling.ui import session, uploads
from labeling.ui.screens import example, reading_report, review
from labeling.ui.state.loading import MissingDataError, OpenRequest, open_data, request_again, request_uploads
from labeling.ui.widgets import bind_widget, show_notice
from labeling.ui.wording import READING_CONTROLS, word_for_app

_SERVERS = {
    "nominatim_url": "Nominatim server, to find a town or addresses",
    "overpass_url": "Overpass server, for its places",
}
_POLICIES = (
    "The public servers are shared. Keep to the usage policies of "
    "[Nominatim](https://operations.osmfoundation.org/policies/nominatim/) and "
    "[Overpass](https://dev.overpass-api.de/overpass-doc/en/preface/commons.html)."
)


def show(layout: Result) -> None:
    work = session.current()
    uploads.show_field(
        uploads.DATA_FIELD,
        "Your places, a saved project, or both. You can drop them anywhere on the page.",
        receive,
        several=True,
        hint="CSV, Excel, GeoJSON, JS, KML, GPX, Shapefile, GeoPackage, GeoParquet, FlatGeobuf or OpenStreetMap. "
        "For a plan or a plot, add the PNG or JPEG in whose pixels the positions are given.",
    )
    outcome = st.container()
    _show_other_sources(work.places)
    if work.earlier is not None:
        st.button("Back to the previous data and its pins", on_click=session.tab().return_to_earlier_data)
    with outcome:
        open_requested()
        _show_failure()
    if "failure" not in st.session_state:
        review.show(work, _look_up_in)
    reading_report.show(layout.problem.places, lambda options: _open(request_again(session.current(), options)))


def _show_other_sources(places: Places) -> None:
    source = places.reading.source
    sample = source.removeprefix("sample:") if source.startswith("sample:") else None
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.selectbox(
            "Or a sample", SAMPLES, format_func=SAMPLES.__getitem__, **bind_widget("sample", sample, _open_sample)
        )
        town = bind_widget("town", "", _open_town)
        st.text_input("Or a town, from OpenStreetMap (online)", placeholder="Trastevere, Rome", **town)
        with st.popover("Servers"):
            # This machine makes the request, so only its user may say where to.
            for option, title in _SERVERS.items() if session.is_local() else ():
                typed = bind_widget(
                    option,
                    _get_typed_servers().get(option, ""),
                    partial(_get_typed_servers().__setitem__, option),
                    folded=True,
                )
                st.text_input(title, placeholder="The usual one", **typed)
            st.caption(_POLICIES)


def _get_typed_servers() -> dict[str, str]:
    typed: dict[str, str] = st.session_state.setdefault("servers", {})
    return typed


def _open(request: OpenRequest) -> None:
    st.session_state.order = request
    st.session_state.pop("failure", None)


def _open_sample(name: str | None) -> None:
    if name:
        _open(OpenRequest(f"sample:{name}"))


def _open_town(name: str) -> None:
    if name.strip():
        options = ReadOptions().changed(
            {option: typed.strip() or None for option, typed in _get_typed_servers().items()}
        )
        _open(OpenRequest(f"osm:{name.strip()}", options=options))


def _look_up_in(gazetteer: str) -> None:
    """Read the file that was refused, or else the open one, with a gazetteer."""
    work = session.current()
    request = st.session_state.get("failure", (None,))[0] or request_again(work, work.source.reading.options)
    server = _get_typed_servers().get("nominatim_url", "").strip() or None
    _open(replace(request, options=replace(request.options, gazetteer=gazetteer, nominatim_url=server)))


def receive(files: dict[str, bytes]) -> None:
    """Ask for uploaded files to be opened."""
    waiting, error = st.session_state.get("failure", (None, None))
    try:
        _open(request_uploads(files, waiting if isinstance(error, MissingDataError) else None))
    except InputError as refusal:
        st.session_state.failure = (None, refusal)


def _correct_request(request: OpenRequest, option: str, value: str | None) -> OpenRequest:
    return replace(request, options=request.options.changed({option: value}))


def open_requested() -> None:
    """Open what was asked for, with progress. If that fails, go to Data, which says why."""
    if (request := st.session_state.get("order")) is not None:
        progress = st.empty()
        try:
            with st.spinner("Reading…", show_time=True):
                work, messages = open_data(request, example.get_own_work(), progress.text, local=session.is_local())
        except InputError as error:
            st.session_state.failure = (request, error)
            del st.session_state["order"]
            progress.empty()
            if session.current().screen != "Data":
                session.update(screen="Data")
                st.rerun()
        else:
            session.keep(replace(work, screen=session.current().screen))
            if messages:
                session.warn(" ".join(map(word_for_app, messages)))
            st.session_state.pop("order", None)  # Last, so that a run which is stopped before this opens it again.
            st.rerun()


def _show_failure() -> None:
    """Say why the last data could not be opened, and ask what would settle it."""
    if "failure" in st.session_state:
        failed, failure = st.session_state.failure
        show_notice(word_for_app(failure), "warning")
        if failed is not None:
            _ask(failed, failure)


def _ask(request: OpenRequest, error: InputError) -> None:
    """Show a button for each remedy that has a value, and a field for each option that the user must choose."""

    def answer(option: str, value: str | None) -> None:
        _open(_correct_request(request, option, value))

    reading_report.show_remedy_buttons(error, answer, key="failure")
    open_options = [each.option for each in error.message.remedies if each.value is None]
    choices: dict[str, Sequence[str]] = {option: () for option in open_options if option in READING_CONTROLS}
    if isinstance(error, AmbiguousInputError):
        choices[error.option] = [choice for choice in error.choices if (error.option, choice) != ("crs", "plain")]
    if request.options.gazetteer or any(each.option == "gazetteer" for each in error.message.remedies):
        review.offer_gazetteers(_look_up_in, expanded=True)
    for option, offered in choices.items():
        title, chosen = READING_CONTROLS[option], partial(_use_unless_empty, partial(answer, option))
        if offered:
            free = option in ("crs", "encoding")
            st.selectbox(title, offered, accept_new_options=free, **bind_widget(f"choice-{option}", None, chosen))
        else:
            hint = "EPSG:27700" if option == "crs" else ""
            st.text_input(title, placeholder=hint, **bind_widget(f"answer-{option}", "", chosen))


def _use_unless_empty(use: Callable[[str], None], value: str | None) -> None:
    if value:
        use(value)
