"""A layout as a notebook shows it: a picture with its summary."""

from collections.abc import Sequence
from html import escape
from typing import NamedTuple

from labeling.choosing.result import Result
from labeling.explaining.summary import summarize
from labeling.export import render
from labeling.export.encoding import data_url

_DPI = 144
_MOST_PIXELS = 2000  # along the longer side; a poster must not swell the notebook


class Preview(NamedTuple):
    png: bytes
    width: int
    """In the pixels of a web page."""
    missing: tuple[str, ...]


def make_preview(layout: Result) -> Preview:
    page, missing = layout.problem.page, list[str]()
    dpi = min(_DPI, 96 * _MOST_PIXELS / max(page.width, page.height))
    png = render(layout, ".png", dpi=dpi, warn=missing.append)
    return Preview(png, round(page.width * min(dpi / 96, 1)), tuple(missing))


def write_html(layout: Result, notes: Sequence[str], preview: Preview | None) -> str:
    summary = summarize(layout)
    counts = ", ".join(f"{name} {count}" for name, count in layout.counts.items()) if len(layout.counts) > 1 else ""
    lines = [f"<b>{_escape_text(summary)}</b>", *map(_escape_text, filter(None, (counts, *notes)))]
    picture = ""
    if preview is not None:
        address = data_url("image/png", preview.png)
        picture = f'<img src="{address}" width="{preview.width}" style="max-width:100%" alt="{escape(summary)}">'
        lines += map(_escape_text, preview.missing)
    # The classes keep MathJax from reading a name with two dollar signs as a formula.
    caption = f'<figcaption class="tex2jax_ignore mathjax_ignore">{"<br>".join(lines)}</figcaption>'
    return f'<figure style="margin:0">{picture}{caption}</figure>'


def _escape_text(text: str) -> str:
    return escape(text.encode(errors="replace").decode())
