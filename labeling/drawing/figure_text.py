"""A scene's text in a Plotly figure."""

from html import escape
from math import ceil, cos, radians, sin, tau
from typing import Any

import numpy as np

from labeling.drawing.scene import HALO, Text
from labeling.text.font import drawable, is_right_to_left
from labeling.text.typefaces import font_stack

Json = dict[str, Any]

_BASELINE_BELOW_MIDDLE = 0.25  # ems; where Plotly puts the baseline of "middle" text
_POSITIONS = {"left": "middle right", "center": "middle center", "right": "middle left"}


def literal(text: str) -> str:
    """Text that Plotly shows as it is, and in its own direction.

    >>> literal('A<br>B & "C"')
    'A&lt;br&gt;B &amp; "C"'
    """
    # Plotly does not decode &quot;, and reads $...$ as mathematics wherever MathJax is loaded.
    escaped = escape(drawable(text), quote=False).replace("$", "&#36;")
    return f"\u2067{escaped}\u2069" if is_right_to_left(text) else escaped


def _font(text: Text) -> Json:
    """Plotly cannot outline text, so a halo is a ring of sharp shadows."""
    font: Json = {"size": text.size, "color": text.color}
    if text.font:
        font["family"] = font_stack(text.font)
    if text.halo:
        reach = HALO * text.size
        turns = np.linspace(0, tau, max(12, ceil(tau * reach)), endpoint=False)
        font["shadow"] = ",".join(f"{reach * cos(t):z.1f}px {reach * sin(t):z.1f}px {text.halo}" for t in turns)
    return font


def text_shape(text: Text) -> Json:
    """The label of an empty shape: it can be turned, and it lies on the ground."""
    x, y = text.x + text.size * sin(radians(text.angle)), text.y - text.size * cos(radians(text.angle))
    label = {"text": literal(text.text), "font": _font(text), "textangle": text.angle, "padding": 0}
    return {
        "type": "line",
        "layer": "below",
        "x0": x,
        "x1": x,
        "y0": y,
        "y1": y,
        "line": {"width": 0},
        "label": {**label, "xanchor": text.align, "yanchor": "top"},
    }


def text_trace(texts: list[Text]) -> Json:
    """The texts must share their font and halo."""
    return {
        "x": [round(text.x, 2) for text in texts],
        "y": [round(text.y - _BASELINE_BELOW_MIDDLE * text.size, 2) for text in texts],
        "mode": "text",
        "text": [literal(text.text) for text in texts],
        "customdata": [text.id for text in texts],
        "textposition": [_POSITIONS[text.align] for text in texts],
        "textfont": {**_font(texts[0]), "size": [text.size for text in texts], "color": [text.color for text in texts]},
    }
