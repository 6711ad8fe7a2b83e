"""One HTML file around a map, with its fonts, its style and its script. Both kinds of web page are made of it."""

import re
from collections.abc import Iterable, Mapping, Sequence
from html import escape
from importlib.resources import files
from string import Template

import numpy as np

from labeling.drawing.palette import INK, MUTED, Look
from labeling.drawing.symbols import relative_path
from labeling.drawing.theme import adapt_neutral
from labeling.export.encoding import json_bytes
from labeling.export.web_font import font_faces
from labeling.model.credits import write_printed_credit
from labeling.model.settings import Settings
from labeling.text.font import drawable
from labeling.text.typefaces import font_stack

_IMPORT = re.compile(r"^import .*\n", re.MULTILINE)


def write_document(
    kind: str,
    settings: Settings,
    *,
    markup: str,
    content: Mapping[str, object],
    texts: Iterable[tuple[str, str]],
    attribution: str,
    servers: Sequence[str] = (),
) -> bytes:
    """Return the page on which the script and the style sheet called `kind`, in static/, show the `content`.

    `markup` stands in the map's window. `texts` pairs all that the script or the markup may show with its font. The
    browser is forbidden every request, but for pictures from the `servers`.
    """
    credit, paper = write_printed_credit(attribution), settings.paper_color
    own = {
        "title": settings.title,
        "subtitle": settings.subtitle,
        "credit": credit,
        "source_line": settings.source_line,
    }
    own = {key: drawable(text) for key, text in own.items()}
    faces = font_faces([*texts, (own["title"], settings.bold), *((text, settings.font) for text in own.values())])
    colors = f"--paper: {paper}; --ink: {adapt_neutral(INK, paper)}; --muted: {adapt_neutral(MUTED, paper)};"
    theme = f":root {{ {colors} --regular: {font_stack(settings.font)}; --bold: {font_stack(settings.bold)}; }}"
    page = Template(_read_static("page.html")).substitute(
        {key: escape(text) for key, text in own.items()},
        language=f' lang="{settings.language_tag}"' if settings.language else "",
        name=escape(own["title"] or "Map"),
        pictures=escape(" ".join(["data:", *servers])),
        style="\n".join([faces, theme, _read_static("viewer.css"), _read_static(f"{kind}.css")]),
        map=markup,
        # With no "<" in it, no name can end the script element or open a comment.
        content=json_bytes(content, compact=True).decode().replace("<", "\\u003c"),
        script=_read_static("viewer.js") + _IMPORT.sub("", _read_static(f"{kind}.js")),
    )
    return page.encode()


def describe_marker(look: Look, size: float, disc: float, paper: str) -> list[dict[str, str | float]]:
    """Return the attributes of the SVG paths that draw a category's marker about (0, 0), as `Look.markers` sizes it."""
    return [
        {
            "d": relative_path(part.symbol, part.size),
            "fill": adapt_neutral(part.fill, paper),
            "stroke": adapt_neutral(part.stroke, paper),
            "stroke-width": round(part.stroke_width, 2),
        }
        for part in look.markers(np.zeros((1, 2)), size, disc)
    ]


def _read_static(name: str) -> str:
    return (files(__package__) / "static" / name).read_text("utf-8")
