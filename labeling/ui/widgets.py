"""Widgets that follow the work, and text that is shown as typed. Streamlit reads Markdown nearly everywhere."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from html import escape
from itertools import count, zip_longest
from typing import Any, Literal, TypeVar

import numpy as np
import streamlit as st

from labeling.drawing.palette import Look
from labeling.drawing.scene import PAPER
from labeling.drawing.symbols import relative_path
from labeling.ui import session
from labeling.ui.components import mount
from labeling.ui.state.jobs import Job
from labeling.ui.state.tab import explain

_Value = TypeVar("_Value")
_REMEMBERED_VALUES = 20  # more than can be undone before the browser has caught up
_stamps = count(1)


@dataclass
class _Binding:
    """What the server knows of one widget."""

    value: object
    """The last value that it was given, or that the user chose."""
    overwritten: list[object] = field(default_factory=list)
    """What it has shown since the user last changed it. The browser may still hold any of these."""
    must_resend: bool = False
    appeared: int = 0
    """The stamp of the moment when it last came onto the page."""
    is_in_step: bool = False
    """Whether Streamlit is known to have taken `value`, so that any other value is from the browser."""
    report: Callable[[], None] = lambda: None


def bind_widget(
    key: str, value: _Value, on_change: Callable[[_Value], object], *, folded: bool = False
) -> dict[str, Any]:
    """Return the arguments that make a widget show `value` and report the user's changes to it.

    A `folded` widget lies in a popover. While that is closed it takes no new value, and the browser goes on
    reporting the old one, so a change from elsewhere, such as an undo, replaces the widget.
    """
    state = st.session_state
    bindings: dict[str, _Binding] = state.setdefault("bindings", {})
    if folded:
        editions: dict[str, int] = state.setdefault("editions", {})
        if bindings.get(f"{key}--{editions.setdefault(key, 0)}", _Binding(value)).value != value:
            editions[key] += 1
        key = f"{key}--{editions[key]}"
    binding = bindings.setdefault(key, _Binding(value))

    def report() -> None:
        binding.is_in_step = True
        tab = session.tab()
        with tab.lock:  # The channel must not change the work between the reading and the writing of `on_change`.
            reported = state.get(key, binding.value)
            # With each event the browser sends every widget's value, and Streamlit takes an outdated one for a change.
            if reported == binding.value or (reported in binding.overwritten and session.is_asked_run()):
                binding.must_resend, binding.is_in_step = True, False
            else:
                try:
                    on_change(reported)
                except Exception as error:  # noqa: BLE001
                    tab.warn(explain(error))
                binding.value, binding.overwritten = reported, []

    if key not in state:
        binding.appeared = next(_stamps)
    # Writing an unchanged value would wipe out what the user is typing. But a value is sent only in the run that writes
    # it. If the next run overtook a widget that is still loading, that would show its default, and report a change.
    is_loading = binding.appeared > session.tab().widgets_loaded
    if folded or key not in state or state[key] != value or binding.must_resend or is_loading:
        state[key] = value
    if binding.value != value:
        binding.overwritten = [*binding.overwritten[-_REMEMBERED_VALUES:], binding.value]
        binding.is_in_step = False
    binding.value, binding.must_resend, binding.report = value, False, report
    return {"key": key, "on_change": report}


def carry_out_missed_changes() -> None:
    """Call this as a run begins. When the next event comes at once, Streamlit stops a callback halfway or skips it."""
    state = st.session_state
    for key, binding in list(state.get("bindings", {}).items()):
        if binding.is_in_step and state.get(key, binding.value) != binding.value:
            binding.report()


def note_shown_values() -> None:
    """Call this as a run ends. A widget may have refused its value, and must not seem to have been changed for that."""
    state = st.session_state
    for key, binding in list(state.get("bindings", {}).items()):
        binding.is_in_step = key in state and state[key] == binding.value


def stamp_loading_widgets() -> int | None:
    """Return a stamp for the page to send back once its widgets have loaded, or None if they are known to have."""
    newest = max((binding.appeared for binding in st.session_state.get("bindings", {}).values()), default=0)
    return next(_stamps) if newest > session.tab().widgets_loaded else None


def show_download_button(title: str, what: str, *, primary: bool = False) -> None:
    """Show a button for one of the files in `live.downloads.BUILDERS`."""
    mount("download", key=f"download-{what}", data={"title": title, "what": what, "primary": primary}, width="content")


@st.fragment(run_every=0.5)
def show_progress(job: Job) -> None:
    """Show a bar that follows a running job, and run the script again when that ends."""
    if not job.is_running:
        st.rerun()
    share, what = job.step
    st.progress(share, f"{what}…")


def show_downloads(figure: str) -> None:
    """Show the two buttons for one of `live.downloads.FIGURES`."""
    with st.container(horizontal=True, gap="xsmall", width="content", key=f"bl-downloads-{figure}"):
        for suffix in ("csv", "svg"):
            show_download_button(f"Download {suffix.upper()}", f"{figure}.{suffix}")


def bind_setting(name: str) -> dict[str, Any]:
    """Return the arguments that bind a widget to the setting of that name."""
    return bind_widget(name, getattr(session.current().settings, name), lambda value: session.change(**{name: value}))


def escape_markdown(text: str) -> str:
    r"""Return text for a widget's label, with Markdown's punctuation escaped.

    >>> print(escape_markdown("**x** 2"))
    \*\*x\*\* 2
    """
    return re.sub(r"[!-/:-@\[-`{-~]", r"\\\g<0>", " ".join(text.split()))


def show_notice(text: str, kind: Literal["hint", "warning"] = "hint") -> None:
    role = "alert" if kind == "warning" else "note"
    st.html(f'<p class="bl-{kind}" role="{role}" dir="auto">{escape(text)}</p>')


def show_heading(text: str) -> None:
    st.html(f'<h2 class="bl-heading">{escape(text)}</h2>')


def show_table(
    columns: Sequence[str], rows: Iterable[Sequence[object]], *, figures: Sequence[int] = (), notes: Sequence[str] = ()
) -> None:
    """Show a table of plain text. The columns in `figures` are aligned to the right; a row's note runs under it."""

    def cells(tag: str, row: Sequence[object]) -> str:
        kinds = ("bl-figure" if column in figures else "" for column in range(len(row)))
        return "".join(
            f'<{tag} class="{kind}"><bdi>{escape(str(cell))}</bdi></{tag}>'
            for kind, cell in zip(kinds, row, strict=True)
        )

    body = ""
    for row, note in zip_longest(rows, notes, fillvalue=""):
        under = f'<tr><td></td><td class="bl-hint" colspan="{len(columns) - 1}">{escape(note)}</td></tr>'
        body += f"<tbody><tr>{cells('td', row)}</tr>{under if note else ''}</tbody>"
    st.html(f'<div class="bl-scroll"><table class="bl-table"><tr>{cells("th", columns)}</tr>{body}</table></div>')


def show_category_name(name: str, look: Look) -> None:
    """Show a category with its symbol. Streamlit's sanitizer drops SVG, so the symbol is a clipped box."""
    symbol = ""
    for each in look.markers(np.zeros((1, 2)), 12, 17):
        paint = each.stroke if look.hollow and each.fill == PAPER else each.fill
        clip = f"path('M9 9{relative_path(each.symbol, each.size)}')"
        symbol += f'<span class="bl-symbol" style="background: {paint}; clip-path: {clip}"></span>'
    chip = f'<span class="bl-chip">{symbol}</span>'
    st.html(f'<div class="bl-category">{chip}<bdi>{escape(name)}</bdi></div>')
