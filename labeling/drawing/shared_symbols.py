"""The symbols that stand for names which many places share."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from labeling.drawing.palette import COLORS, MUTED, Look
from labeling.drawing.scene import Group, Markers
from labeling.drawing.symbols import SYMBOLS
from labeling.model.pictograms import find_pictogram
from labeling.model.ranking import Indices, among
from labeling.model.shared_names import list_shared_names
from labeling.model.view import Floats
from labeling.placement.problem import Problem

_CROWDS, _SIZES = (60, 600), (1.2, 0.6)  # As the symbols in view grow so many, they shrink to so many ems.


def symbols_in_view(problem: Problem, looks: Mapping[str, Look]) -> dict[str, tuple[Look, Indices]]:
    """The look and the places of each shared name in view. The view does not change a name's look.

    It has the name's pictogram or else a shape, which nothing else on the page has. Its color is its category's, or
    one of its own where there is only one category.
    """
    taken, found = {look.pictogram or look.symbol for look in looks.values()}, {}
    spare_colors = (
        color for color in (*problem.settings.palette, *COLORS) if all(color != look.color for look in looks.values())
    )
    for name in list_shared_names(problem.places, problem.settings):
        text, indices = name.text, name.indices
        first, *others = (looks[problem.categories[code]] for code in np.unique(problem.codes[indices]))
        shape = next((shape for shape in SYMBOLS if shape not in taken), first.symbol)
        pictogram = find_pictogram(text)
        if pictogram in taken and first.name.casefold() != text.casefold():
            pictogram = ""
        taken.add(pictogram or shape)
        color = MUTED if others else first.color if len(looks) > 1 else next(spare_colors)
        if len(shown := indices[among(indices, problem.symbolized)]):
            is_stated = color in (*problem.settings.palette, *problem.settings.colors.values())
            look = Look(color, shape, False, text, pictogram=pictogram, is_stated=is_stated, backdrop=first.backdrop)
            found[text] = look, shown
    return found


def symbol_markers(look: Look, points: Floats, size: float) -> tuple[Markers, ...]:
    """A pictogram's disc has the diameter `size`, and a shape is drawn smaller."""
    return look.markers(points, 0.7 * size, size)


def symbols_layer(problem: Problem, looks: Mapping[str, Look]) -> Group:
    """The layer "symbols", with a group for every shared name."""
    size = round(float(np.interp(len(problem.symbolized), _CROWDS, _SIZES)) * problem.settings.font_size, 2)
    groups = []
    for text, (look, indices) in symbols_in_view(problem, looks).items():
        # Of those that would hide each other, one is enough.
        seen = indices[np.unique((problem.points[indices] / (size / 2)).round(), axis=0, return_index=True)[1]]
        first, *above = symbol_markers(look, problem.points[seen], size)
        tooltips = tuple((problem.places.names[at], looks[problem.categories[problem.codes[at]]].name) for at in seen)
        groups.append(Group(text, (replace(first, ids=tuple(problem.places.ids[seen]), tooltips=tooltips), *above)))
    return Group("symbols", tuple(groups))
