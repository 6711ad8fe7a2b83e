"""The user's notes, with their pointers."""

import numpy as np

from labeling.drawing.palette import BLACK, INK
from labeling.drawing.scene import Group, Item, Markers, Shape, Text
from labeling.drawing.theme import adapt_neutral, find_backdrop
from labeling.placement.problem import Problem
from labeling.text.font import ASCENT, LINE_HEIGHT


def draw_notes(problem: Problem) -> Group:
    """Return the layer "notes". They are set in italics, so as not to pass for labels."""
    settings, em = problem.settings, problem.settings.font_size
    halo = find_backdrop(settings, on_map=True)
    ink = adapt_neutral(BLACK if settings.text_color == "black" else INK, halo)
    items: list[Item] = []
    for note in problem.annotations:
        left, top, right, _ = note.box
        if note.path:
            items.append(Shape(np.array(note.path), stroke=ink, stroke_width=round(em / 16, 2)))
            items.append(Markers(np.array([note.point]), "circle", round(em / 4, 2), ink, ink, 0))
        for row, line in enumerate(note.lines):
            y = top + (ASCENT + row * LINE_HEIGHT) * em
            items.append(Text((left + right) / 2, y, line, em, ink, "center", font=settings.italic, halo=halo))
    return Group("notes", tuple(items))
