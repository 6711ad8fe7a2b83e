"""The user's notes, with their pointers."""

import numpy as np

from labeling.drawing.palette import BLACK, INK, MUTED
from labeling.drawing.scene import Group, Item, Markers, Shape, Text
from labeling.drawing.theme import adapt_neutral, find_backdrop
from labeling.page.annotations import choose_type, names_an_area
from labeling.placement.problem import Problem
from labeling.text.font import ASCENT, LINE_HEIGHT


def draw_notes(problem: Problem) -> Group:
    """Return the layer "notes"."""
    settings, em = problem.settings, problem.settings.font_size
    halo = find_backdrop(settings, on_map=True)
    ink = adapt_neutral(BLACK if settings.text_color == "black" else INK, halo)
    items: list[Item] = []
    for note in problem.annotations:
        left, top, right, _ = note.box
        if note.path:
            items.append(Shape(np.array(note.path), stroke=ink, stroke_width=round(em / 16, 2)))
            items.append(Markers(np.array([note.point]), "circle", round(em / 4, 2), ink, ink, 0))
        font, size = choose_type(note.note, settings)
        color = adapt_neutral(MUTED, halo) if names_an_area(note.note, settings) else ink
        for row, line in enumerate(note.lines):
            y = top + (ASCENT + row * LINE_HEIGHT) * size
            items.append(Text((left + right) / 2, y, line, size, color, "center", font=font, halo=halo))
    return Group("notes", tuple(items))
